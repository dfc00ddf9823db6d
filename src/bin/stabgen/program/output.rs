//! Where the answer goes. A file is replaced only by a whole answer.

use std::fs::{self, File};
use std::io;
use std::os::fd::AsFd;
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::TempPath;

use crate::program::failure::Failure;

/// The file that is being written. It is here so that the watchdog can remove it.
static UNFINISHED: Mutex<Option<TempPath>> = Mutex::new(None);

pub(crate) enum Output {
    Standard,
    /// A device or a named pipe, which cannot be replaced.
    Stream(PathBuf),
    File(PathBuf),
}

impl Output {
    /// Checks that `path` can be written, so that no long computation is lost to a slip, and that
    /// it is none of the `inputs`.
    pub(crate) fn new<'a>(
        path: Option<&Path>,
        mut inputs: impl Iterator<Item = &'a Path>,
    ) -> Result<Self, Failure> {
        let Some(path) = path.filter(|path| path.as_os_str() != "-") else {
            return Ok(Self::Standard);
        };
        let mut target = path.to_owned();
        if let Ok(existing) = fs::metadata(path) {
            if existing.is_dir() {
                return Err(writing(path)(io::ErrorKind::IsADirectory.into()));
            }
            if !existing.is_file() || path.starts_with("/dev/fd") || path == "/dev/stdout" {
                return Ok(Self::Stream(target));
            }
            let identity = |file: &fs::Metadata| (file.dev(), file.ino());
            if inputs
                .any(|input| fs::metadata(input).is_ok_and(|i| identity(&i) == identity(&existing)))
            {
                let path = path.display();
                return Err(Failure::Usage(format!(
                    "{path} is an input; write the answer to another file"
                )));
            }
            File::options().append(true).open(path).map_err(writing(path))?;
            // Replacing a link would leave the file that it points to as it was.
            target = fs::canonicalize(path).map_err(writing(path))?;
        }
        tempfile::tempfile_in(folder_of(&target)).map_err(writing(path))?;
        Ok(Self::File(target))
    }

    /// Runs `write` on the destination, which is not buffered.
    pub(crate) fn write<T>(
        &self,
        write: impl FnOnce(&mut File) -> io::Result<T>,
    ) -> Result<T, Failure> {
        match self {
            // `Stdout` would search every block for a line end.
            Self::Standard => io::stdout()
                .as_fd()
                .try_clone_to_owned()
                .and_then(|descriptor| write(&mut descriptor.into()))
                .map_err(writing(Path::new("the output"))),
            Self::Stream(path) => {
                let file = File::options().append(true).open(path);
                file.and_then(|mut file| write(&mut file)).map_err(writing(path))
            }
            Self::File(path) => {
                let written = replace(path, write);
                drop(discard_unfinished());
                written.map_err(writing(path))
            }
        }
    }
}

/// Removes the file that is being written, if there is one. No other can be begun or finished
/// while the result is held.
pub(crate) fn discard_unfinished() -> impl Sized {
    let mut unfinished = unfinished();
    *unfinished = None;
    unfinished
}

fn unfinished() -> MutexGuard<'static, Option<TempPath>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

fn replace<T>(path: &Path, write: impl FnOnce(&mut File) -> io::Result<T>) -> io::Result<T> {
    let mut file = {
        let mut unfinished = unfinished();
        let mut builder = tempfile::Builder::new();
        builder.prefix(".stabgen-").permissions(fs::Permissions::from_mode(0o666));
        let (file, temporary) = builder.tempfile_in(folder_of(path))?.into_parts();
        *unfinished = Some(temporary);
        file
    };
    if let Ok(existing) = fs::metadata(path) {
        file.set_permissions(existing.permissions())?;
    }
    let written = write(&mut file)?;
    unfinished().take().ok_or(io::ErrorKind::Interrupted)?.persist(path)?;
    Ok(written)
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn writing(path: &Path) -> impl Fn(io::Error) -> Failure {
    move |error| Failure::File(format!("cannot write {}", path.display()), error)
}
