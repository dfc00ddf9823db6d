//! From the text of a problem to an answer that can be written.

use std::{fmt, io};

use super::Command;
use crate::spellings::{Format, Keys, Report, Texts, id_in_line, write};
use crate::{Context, Error, Result};

/// A command, and the text of a problem for it.
#[derive(Clone, Debug)]
pub struct Request<'a> {
    pub(crate) command: &'static Command,
    texts: Texts<'a>,
}

/// An answer, ready to be written in any format.
pub struct Solved {
    command: &'static Command,
    id: Option<String>,
    report: Box<dyn Report>,
    warnings: Vec<String>,
}

impl<'a> Request<'a> {
    /// A request with no input and no keys.
    pub fn new(command: &'static Command) -> Self {
        Self { command, texts: Texts { input: None, first_line: 1, keys: Vec::new() } }
    }

    /// Sets the problem's text, in any spelling and encoding of `docs/input.md`.
    #[must_use]
    pub fn with_input(mut self, input: &'a (impl AsRef<[u8]> + ?Sized)) -> Self {
        self.texts.input = Some(input.as_ref());
        self
    }

    /// Says at which line of its file the input starts, for the sake of messages.
    #[must_use]
    pub fn with_first_line(mut self, first_line: usize) -> Self {
        self.texts.first_line = first_line;
        self
    }

    /// Gives one key a value, in any spelling. If the input has the key too, the two must agree.
    #[must_use]
    pub fn with_key(mut self, name: &'a str, value: &'a (impl AsRef<[u8]> + ?Sized)) -> Self {
        self.texts.keys.push((name, value.as_ref()));
        self
    }

    /// Reads the problem and solves it.
    pub fn solve(&self, context: &Context) -> Result<Solved> {
        let keys = Keys::read(self.command.keys, &self.texts, context)?;
        let report = (self.command.solve)(&keys, context)?;
        let (id, warnings) = keys.finish();
        Ok(Solved { command: self.command, id, report, warnings })
    }

    /// Writes one line of JSON that reports `error`, with the problem's `id` if that can be read.
    pub fn write_error_line(&self, error: &Error, mut sink: impl io::Write) -> io::Result<()> {
        write::error_line(self.texts.input.and_then(id_in_line).as_deref(), error, &mut sink)
    }
}

impl Solved {
    /// Writes the answer. The writing is buffered here, so `sink` need not be.
    pub fn write(&self, format: Format, mut sink: impl io::Write) -> io::Result<()> {
        write::answer(self.command.name, self.id.as_deref(), &*self.report, format, &mut sink)
    }

    /// Writes the answer as one line of JSON.
    pub fn write_line(&self, mut sink: impl io::Write) -> io::Result<()> {
        write::answer_line(self.id.as_deref(), &*self.report, &mut sink)
    }

    /// What was assumed or skipped in reading the problem.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}

impl fmt::Debug for Solved {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Solved")
            .field("command", &self.command.name)
            .field("warnings", &self.warnings)
            .finish_non_exhaustive()
    }
}
