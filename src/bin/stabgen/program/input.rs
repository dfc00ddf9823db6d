//! Reads files and standard input, but never much more than the limit on bytes.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use stabgen::{Error, Limits};

use crate::program::failure::Failure;

/// A source of bytes, and its length if that is known.
type Source = (Box<dyn Read + Send>, u64);

/// The argument FILE, which may also be the problem itself.
pub(crate) fn open_problem(file: &Path) -> Result<Source, Failure> {
    if file == "-" || file.symlink_metadata().is_ok() {
        return open(file);
    }
    let text = file.to_string_lossy();
    if is_data(&text) {
        let bytes = file.as_os_str().as_encoded_bytes().to_vec();
        return Ok((Box::new(io::Cursor::new(bytes)), 0));
    }
    open(file).map_err(|failure| match failure {
        Failure::File(tried, error) if text.contains([' ', ',', '(', '*', '+']) => {
            let advice = "if that is the problem itself, pipe it in, and give - as FILE";
            Failure::Usage(format!("{tried}: {error}; {advice}"))
        }
        failure => failure,
    })
}

/// Whether `text` has the marks of a matrix, a record, a presentation or a polynomial, and not the
/// extension of a file's name.
fn is_data(text: &str) -> bool {
    let extension = text.rsplit_once('.').map_or("", |(_, extension)| extension);
    let has_extension =
        extension.starts_with(char::is_alphabetic) && extension.chars().all(char::is_alphanumeric);
    !has_extension && (text.contains(['[', '{', '<', '^', '\n']) || text.ends_with(')'))
}

pub(crate) fn read_problem(file: &Path, limits: &Limits) -> Result<Vec<u8>, Failure> {
    read_all(open_problem(file)?, file, limits)
}

pub(crate) fn read(path: &Path, limits: &Limits) -> Result<Vec<u8>, Failure> {
    read_all(open(path)?, path, limits)
}

/// The file at `path`, or standard input for `-`.
fn open(path: &Path) -> Result<Source, Failure> {
    if path.as_os_str() == "-" {
        return Ok((Box::new(io::stdin()), 0));
    }
    let file = File::open(path).map_err(Failure::reading(path))?;
    let length = file.metadata().map_err(Failure::reading(path))?.len();
    Ok((Box::new(file), length))
}

fn read_all((source, length): Source, path: &Path, limits: &Limits) -> Result<Vec<u8>, Failure> {
    let most = limits.input_bytes;
    let mut bytes = Vec::new();
    if length <= most {
        bytes.reserve_exact(length as usize + 1);
        source
            .take(most.saturating_add(1))
            .read_to_end(&mut bytes)
            .map_err(Failure::reading(path))?;
    }
    if length.max(bytes.len() as u64) > most {
        let path = path.display();
        let cause = format!("{path} is past the limit of {most} bytes; raise --max-input-bytes");
        return Err(Error::Limit(cause).into());
    }
    Ok(bytes)
}
