//! A buffer in front of a sink, whose methods cannot fail.

use std::{fmt, io};

/// The buffer is handed on at this size, so that it stays in the cache.
const CHUNK: usize = 1 << 16;

/// Where an answer is written. `write!` and `writeln!` work on it and return nothing: the first
/// failure of the sink is kept for the end, and later output is dropped.
pub(crate) struct Out<'a> {
    pub(super) buffer: Vec<u8>,
    sink: &'a mut dyn io::Write,
    status: io::Result<()>,
    /// Whether the text has said what the numbers of a finite field stand for.
    pub(super) has_numbering: bool,
}

impl<'a> Out<'a> {
    /// Runs `write`, and passes all that it wrote to `sink`.
    pub(super) fn to(sink: &'a mut dyn io::Write, write: impl FnOnce(&mut Self)) -> io::Result<()> {
        let buffer = Vec::with_capacity(1 << 10);
        let mut out = Self { buffer, sink, status: Ok(()), has_numbering: false };
        write(&mut out);
        out.drain();
        out.status
    }

    /// What `write` writes.
    pub(crate) fn string(write: impl FnOnce(&mut Out<'_>)) -> String {
        let mut bytes = Vec::new();
        Out::to(&mut bytes, write).expect("writing to memory cannot fail");
        String::from_utf8(bytes).expect("only text is written")
    }

    #[inline]
    pub(crate) fn push(&mut self, text: &str) {
        self.buffer.extend_from_slice(text.as_bytes());
        self.drain_if_full();
    }

    /// The method that `write!` calls.
    pub(crate) fn write_fmt(&mut self, text: fmt::Arguments<'_>) {
        io::Write::write_fmt(&mut self.buffer, text).expect("writing to memory cannot fail");
        self.drain_if_full();
    }

    /// Writes each of `items` through `write`, with `separator` between them.
    pub(crate) fn join<T>(
        &mut self,
        separator: &str,
        items: impl IntoIterator<Item = T>,
        mut write: impl FnMut(&mut Self, T),
    ) {
        for (index, item) in items.into_iter().enumerate() {
            if index > 0 {
                self.push(separator);
            }
            write(self, item);
        }
    }

    /// Drops all later output, and makes the writing end in `error`.
    pub(crate) fn fail(&mut self, error: io::Error) {
        if self.status.is_ok() {
            self.status = Err(error);
        }
    }

    /// Whether output is being dropped, so that there is no use in making more.
    pub(crate) fn has_failed(&self) -> bool {
        self.status.is_err()
    }

    pub(super) fn integer(&mut self, value: impl itoa::Integer) {
        self.push(itoa::Buffer::new().format(value));
    }

    #[inline]
    fn drain_if_full(&mut self) {
        if self.buffer.len() >= CHUNK {
            self.drain();
        }
    }

    fn drain(&mut self) {
        if self.status.is_ok() {
            self.status = self.sink.write_all(&self.buffer);
        }
        self.buffer.clear();
    }
}
