//! Where the answer goes. A file is replaced only by a whole answer, and an input never is.

use std::fs::{self, File, Metadata, Permissions};
use std::io::{self, Seek};
use std::os::fd::AsFd;
use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use tempfile::TempPath;

use crate::program::failure::Failure;
use crate::program::lock;

/// As many links as Linux follows.
const MOST_LINKS: usize = 40;

/// The file that is being written. It is here so that the watchdog can remove it.
static UNFINISHED: Mutex<Option<TempPath>> = Mutex::new(None);

pub(crate) enum Output {
    Standard,
    Errors,
    /// A device, a named pipe or a file that is open already, which is added to.
    Stream(PathBuf),
    /// A file, named without a link.
    File(PathBuf),
}

impl Output {
    /// Checks that `path` can be written, so that no long computation is lost to a slip, and that
    /// it is neither standard input nor one of the `inputs`.
    pub(crate) fn new<'a>(
        path: Option<&Path>,
        inputs: impl Iterator<Item = &'a Path>,
    ) -> Result<Self, Failure> {
        let path = path.filter(|path| path.as_os_str() != "-");
        let existing = path.map_or_else(|| about(io::stdout()), fs::metadata).ok();
        let is_same = |other: io::Result<Metadata>| {
            let identity = |file: &Metadata| (file.dev(), file.ino());
            other.is_ok_and(|other| existing.as_ref().map(identity) == Some(identity(&other)))
        };
        let name = path.unwrap_or(Path::new("the output"));
        let mut inputs = inputs
            .map(|input| if input == "-" { about(io::stdin()) } else { fs::metadata(input) })
            .chain(path.map(|_| about(io::stdin())));
        if existing.as_ref().is_some_and(Metadata::is_file) && inputs.any(is_same) {
            let name = name.display();
            let message = format!("{name} is an input; write the answer to another file");
            return Err(Failure::Usage(message));
        }
        match path {
            Some(_) if is_same(about(io::stdout())) => Ok(Self::Standard),
            Some(_) if is_same(about(io::stderr())) => Ok(Self::Errors),
            Some(path) => Self::named(path, existing).map_err(writing(path)),
            None => Ok(Self::Standard),
        }
    }

    fn named(path: &Path, existing: Option<Metadata>) -> io::Result<Self> {
        if existing.as_ref().is_some_and(Metadata::is_dir)
            || path.as_os_str().as_encoded_bytes().ends_with(b"/")
        {
            return Err(io::ErrorKind::IsADirectory.into());
        }
        if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
            return Ok(Self::Stream(path.to_owned()));
        }
        let target = without_links(path)?;
        if existing.is_some() || target.is_none() {
            File::options().append(true).open(path)?;
        }
        let Some(target) = target else { return Ok(Self::Stream(path.to_owned())) };
        tempfile::tempfile_in(folder_of(&target))?;
        Ok(Self::File(target))
    }

    /// Runs `write` on the destination, which is not buffered.
    pub(crate) fn write<T>(
        &self,
        write: impl FnOnce(&mut File) -> io::Result<T>,
    ) -> Result<T, Failure> {
        let (stream, name) = match self {
            // `Stdout` would search every block for a line end.
            Self::Standard => (duplicate(io::stdout()), Path::new("the output")),
            Self::Errors => (duplicate(io::stderr()), Path::new("the output")),
            Self::Stream(path) => (File::options().append(true).open(path), path.as_path()),
            Self::File(path) => {
                let written = replace(path, write);
                drop(discard_unfinished());
                return written.map_err(writing(path));
            }
        };
        stream.and_then(|mut stream| write(&mut stream)).map_err(writing(name))
    }
}

/// The file that `path` leads to, which need not exist; or `None` if it names an open descriptor.
fn without_links(path: &Path) -> io::Result<Option<PathBuf>> {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let folder = fs::canonicalize(folder_of(&path))?;
        if folder == Path::new("/dev/fd") || (folder.starts_with("/proc") && folder.ends_with("fd"))
        {
            return Ok(None);
        }
        match fs::read_link(&path) {
            Ok(next) => path = folder.join(next),
            Err(_) => return Ok(Some(path)),
        }
    }
    Err(io::Error::other("its links go round in a circle"))
}

/// Removes the file that is being written, if there is one. No other can be begun or finished
/// while the result is held.
pub(crate) fn discard_unfinished() -> impl Sized {
    let mut unfinished = lock(&UNFINISHED);
    *unfinished = None;
    unfinished
}

fn replace<T>(path: &Path, write: impl FnOnce(&mut File) -> io::Result<T>) -> io::Result<T> {
    let mut file = {
        let mut unfinished = lock(&UNFINISHED);
        // The draft of a file that may be private is private.
        let mode = Permissions::from_mode(if path.exists() { 0o600 } else { 0o666 });
        let mut builder = tempfile::Builder::new();
        let draft = builder.prefix(".stabgen-").permissions(mode).tempfile_in(folder_of(path))?;
        let (file, draft) = draft.into_parts();
        *unfinished = Some(draft);
        file
    };
    let written = write(&mut file)?;
    // The slow part of putting it in place, done while the watchdog can still step in.
    file.sync_data()?;
    let mut unfinished = lock(&UNFINISHED);
    let mut draft = unfinished.take().ok_or(io::ErrorKind::Interrupted)?;
    // If this fails the draft stays, since it may be the only whole copy.
    draft.disable_cleanup(true);
    put_in_place(&mut file, &draft, path).map_err(|error| {
        io::Error::new(error.kind(), format!("{error}; the answer is in {}", draft.display()))
    })?;
    Ok(written)
}

/// Gives `target` the contents of the `file` named `draft`, and removes that name. The target keeps
/// its owner, its mode and its other names: by a rename if that can be, and otherwise by a copy.
pub(crate) fn put_in_place(file: &mut File, draft: &Path, target: &Path) -> io::Result<()> {
    let old = fs::metadata(target).ok();
    let takes_over = |old: &Metadata| {
        old.nlink() == 1
            && fchown(&*file, Some(old.uid()), Some(old.gid())).is_ok()
            && file.set_permissions(old.permissions()).is_ok()
    };
    if old.as_ref().is_none_or(takes_over) {
        file.sync_all()?;
        match fs::rename(draft, target) {
            // A file that is mounted by itself, as in a container, cannot be renamed over.
            Err(error) if error.kind() == io::ErrorKind::ResourceBusy => {}
            renamed => {
                // Not every file system can sync a folder.
                File::open(folder_of(target)).and_then(|folder| folder.sync_all()).ok();
                return renamed;
            }
        }
    }
    let mut copy = File::options().write(true).truncate(true).open(target)?;
    file.rewind()?;
    io::copy(file, &mut copy)?;
    copy.sync_all()?;
    fs::remove_file(draft)
}

fn duplicate(stream: impl AsFd) -> io::Result<File> {
    Ok(stream.as_fd().try_clone_to_owned()?.into())
}

fn about(stream: impl AsFd) -> io::Result<Metadata> {
    duplicate(stream)?.metadata()
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn writing(path: &Path) -> impl Fn(io::Error) -> Failure {
    move |error| Failure::File(format!("cannot write {}", path.display()), error)
}
