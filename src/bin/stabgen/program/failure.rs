//! Why the program ends without an answer, what it says, and its exit status.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::path::Path;

use stabgen::Error;

use crate::program::respell;

const INTERNAL: u8 = 1;
const BAD_INPUT: u8 = 2;
pub(crate) const LIMIT: u8 = 3;

#[derive(Debug)]
pub(crate) enum Failure {
    Library(Error),
    /// A file that could not be read or written: what was tried, and why it failed.
    File(String, io::Error),
    Usage(String),
    /// Arguments that are wrong, or that ask for help or the version.
    Arguments(clap::Error),
}

impl Failure {
    pub(crate) fn reading(path: &Path) -> impl Fn(io::Error) -> Self {
        move |error| Self::File(format!("cannot read {}", path.display()), error)
    }

    /// Says what went wrong, and returns the exit status.
    pub(crate) fn report(self) -> u8 {
        match self {
            // Whoever closed the pipe has all that they want.
            Self::File(_, error) if error.kind() == io::ErrorKind::BrokenPipe => 0,
            Self::Arguments(error) => {
                error.print().and_then(|()| io::stdout().flush()).ok();
                if error.use_stderr() { BAD_INPUT } else { 0 }
            }
            _ => {
                let (status, message) = self.explain();
                say("error", "1;31", respell::with_flags(message));
                status
            }
        }
    }

    /// The exit status and the message.
    pub(crate) fn explain(self) -> (u8, String) {
        match self {
            Self::File(tried, error) => {
                use io::ErrorKind::{FileTooLarge, OutOfMemory, QuotaExceeded, StorageFull};
                let is_limit =
                    [FileTooLarge, OutOfMemory, QuotaExceeded, StorageFull].contains(&error.kind());
                (if is_limit { LIMIT } else { BAD_INPUT }, format!("{tried}: {error}"))
            }
            Self::Library(error) => (error.exit_status(), error.to_string()),
            Self::Usage(message) => (BAD_INPUT, message),
            Self::Arguments(error) => {
                let text = error.to_string();
                let cause = text.split("\n\nUsage:").next().unwrap_or_default();
                (BAD_INPUT, cause.trim_start_matches("error: ").trim_end().to_owned())
            }
        }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Library(error)
    }
}

/// The worse of two exit statuses: the higher, except that a fault of our own is worst of all.
pub(crate) fn worse(first: u8, second: u8) -> u8 {
    if first == INTERNAL || second == INTERNAL { INTERNAL } else { first.max(second) }
}

pub(crate) fn warn(message: impl Display) {
    say("warning", "1;33", respell::with_flags(message));
}

/// Writes one line to standard error. If that is closed, there is nobody to tell.
fn say(label: &str, style: &str, message: impl Display) {
    let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    let is_dumb = std::env::var_os("TERM").is_some_and(|name| name == "dumb");
    let line = if io::stderr().is_terminal() && !is_set("NO_COLOR") && !is_dumb {
        format!("\x1b[{style}m{label}:\x1b[0m {message}\n")
    } else {
        format!("{label}: {message}\n")
    };
    io::stderr().write_all(line.as_bytes()).ok();
}
