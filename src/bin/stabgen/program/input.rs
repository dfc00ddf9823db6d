//! Reads files and standard input, but never much more than the limit on bytes.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use stabgen::{Error, Limits};

use crate::program::failure::Failure;

/// The file at `path`, or standard input for `-`, and its length if that is known.
pub(crate) fn open(path: &Path) -> Result<(Box<dyn Read + Send>, u64), Failure> {
    if path.as_os_str() == "-" {
        return Ok((Box::new(io::stdin()), 0));
    }
    let file = File::open(path).map_err(Failure::reading(path))?;
    let length = file.metadata().map_err(Failure::reading(path))?.len();
    Ok((Box::new(file), length))
}

pub(crate) fn read(path: &Path, limits: &Limits) -> Result<Vec<u8>, Failure> {
    let (most, (source, length)) = (limits.input_bytes, open(path)?);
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
