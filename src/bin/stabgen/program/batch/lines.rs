//! The lines of a batch, none held longer than the limit on bytes.

use std::io::{self, BufRead, BufReader, Read};

const BUFFER_BYTES: usize = 1 << 16;
const LITTLE_ENDIAN: &[u8] = &[0xff, 0xfe];
const BIG_ENDIAN: &[u8] = &[0xfe, 0xff];

/// A line that is not blank.
pub(super) struct Line {
    /// How many such lines come before it.
    pub(super) index: usize,
    /// Its number in the file, from 1.
    pub(super) number: usize,
    /// Its text. If that is too long, this is only its start, but still too long.
    pub(super) bytes: Vec<u8>,
    /// Whether no more input had arrived, so that the sender may be waiting for this answer.
    pub(super) is_awaited: bool,
}

pub(super) struct Lines {
    source: BufReader<Box<dyn Read + Send>>,
    /// The byte-order mark of UTF-16, which each line is given so that it can be decoded alone.
    mark: &'static [u8],
    most_bytes: usize,
    given: usize,
    number: usize,
    /// How the input ended, once it has.
    end: Option<io::Result<()>>,
}

impl Lines {
    pub(super) fn new(source: Box<dyn Read + Send>, most_bytes: u64) -> io::Result<Self> {
        let mut source = BufReader::with_capacity(BUFFER_BYTES, source);
        let start = source.fill_buf()?;
        let mark = [LITTLE_ENDIAN, BIG_ENDIAN].into_iter().find(|mark| start.starts_with(mark));
        let mark = mark.unwrap_or_default();
        source.consume(mark.len());
        let most_bytes = most_bytes.try_into().unwrap_or(usize::MAX);
        Ok(Self { source, mark, most_bytes, given: 0, number: 0, end: None })
    }

    /// The next line, or if there is none, how many there were.
    pub(super) fn next(&mut self) -> Result<Line, usize> {
        while self.end.is_none() {
            let mut bytes = self.mark.to_vec();
            match self.read_line(&mut bytes) {
                Ok(has_end) => self.end = (!has_end).then_some(Ok(())),
                Err(error) => {
                    self.end = Some(Err(error));
                    break;
                }
            }
            self.number += 1;
            let is_filler = |byte: &u8| byte.is_ascii_whitespace() || *byte == 0;
            let text = &bytes[self.mark.len()..];
            if !text.strip_prefix("\u{feff}".as_bytes()).unwrap_or(text).iter().all(is_filler) {
                let (index, is_awaited) = (self.given, self.source.buffer().is_empty());
                self.given += 1;
                return Ok(Line { index, number: self.number, bytes, is_awaited });
            }
        }
        Err(self.given)
    }

    pub(super) fn take_error(&mut self) -> Option<io::Error> {
        self.end.replace(Ok(()))?.err()
    }

    /// Appends one line, and tells whether a line end followed it, rather than the input's end.
    fn read_line(&mut self, bytes: &mut Vec<u8>) -> io::Result<bool> {
        let room = self.most_bytes.saturating_add(2);
        if self.mark.is_empty() {
            self.source.by_ref().take(room as u64).read_until(b'\n', bytes)?;
            return Ok(bytes.pop_if(|last| *last == b'\n').is_some()
                || (bytes.len() == room && self.source.skip_until(b'\n')? > 0));
        }
        let line_end = if self.mark == LITTLE_ENDIAN { [b'\n', 0] } else { [0, b'\n'] };
        let mut unit = [0; 2];
        while !self.source.fill_buf()?.is_empty() {
            self.source.read_exact(&mut unit)?;
            if unit == line_end {
                return Ok(true);
            } else if bytes.len() < room {
                bytes.extend(unit);
            }
        }
        Ok(false)
    }
}
