//! The texts of one problem (its input and its flags), and places in them.

use std::borrow::Cow;

use super::clean::clean;
use super::fault::{Place, prefixed};
use super::labels::drop_labels;
use super::session::{Passage, passages};
use super::text::excerpt;
use super::value::key_name;
use crate::error::{invalid, limit};
use crate::spellings::Key;
use crate::{Limits, Result};

/// One text, decoded, with its comments and prompts blanked out.
pub(super) struct Source<'a> {
    /// The key whose flag gave this text, unless it is the input.
    pub(super) flag: Option<&'static str>,
    pub(super) text: Cow<'a, str>,
    /// The parts of the text that are to be read.
    pub(super) passages: Vec<Passage>,
    /// Warnings of what was left out of those, each with its offset.
    pub(super) notes: Vec<(usize, String)>,
    start: u32,
    first_line: usize,
    /// The offsets at which a backslash and a line end were taken out.
    joins: Vec<usize>,
}

#[derive(Default)]
pub(super) struct Sources<'a>(pub(super) Vec<Source<'a>>);

impl Source<'_> {
    #[inline]
    pub(super) fn place(&self, offset: usize) -> Place {
        Place(self.start + offset as u32)
    }

    fn offset(&self, place: Place) -> usize {
        (place.0 - self.start) as usize
    }

    fn describe(&self, offset: usize) -> String {
        let (before, after) = self.text.split_at(self.text.floor_char_boundary(offset));
        let joins = &self.joins[..self.joins.partition_point(|&join| join <= before.len())];
        let line =
            before.bytes().filter(|&byte| byte == b'\n').count() + joins.len() + self.first_line;
        let line_start = before.rfind('\n').map_or(0, |newline| newline + 1);
        let line_start = joins.last().map_or(line_start, |&join| join.max(line_start));
        let column = before[line_start..].chars().count() + 1;
        let flag = self.flag.map(|key| format!("--{}, ", key.replace('_', "-")));
        let flag = flag.unwrap_or_default();
        match excerpt(after.lines().next().unwrap_or_default()) {
            text if text.is_empty() => format!("{flag}line {line}, column {column}"),
            text => format!("{flag}line {line}, column {column}, at `{text}`"),
        }
    }
}

impl<'a> Sources<'a> {
    pub(super) fn add(
        &mut self,
        flag: Option<&'static str>,
        first_line: usize,
        bytes: &'a [u8],
        keys: &[Key],
        limits: &Limits,
    ) -> Result<()> {
        // One place is left after each text, for faults at its end.
        let start = self.0.last().map_or(0, |last| last.start + last.text.len() as u32 + 1);
        if bytes.len() as u64 > limits.input_bytes {
            let most = limits.input_bytes;
            return Err(limit!(
                "the input is past the limit of {most} bytes; raise `Limits::input_bytes`"
            ));
        }
        let name = |error| match flag {
            Some(key) => prefixed(&format!("--{}", key.replace('_', "-")), error),
            None => error,
        };
        let (mut text, joins) = clean(decode(bytes).map_err(name)?);
        if u64::from(start) + text.len() as u64 >= u64::from(u32::MAX) {
            return Err(limit!("a problem cannot have more than 4 GB of text"));
        }
        let is_key = |name: &str| keys.iter().any(|key| key.name() == key_name(name));
        let mut notes = Vec::new();
        let passages = passages(&mut text, &is_key, &mut notes);
        for passage in &passages {
            drop_labels(&mut text, passage.range.clone(), &mut notes);
        }
        self.0.push(Source { flag, text, passages, notes, start, first_line, joins });
        Ok(())
    }

    /// One text, of which nothing is taken out.
    pub(super) fn verbatim(text: &'a str) -> Result<Self> {
        if text.len() >= u32::MAX as usize {
            return Err(limit!("a problem cannot have more than 4 GB of text"));
        }
        let (flag, passages, notes, start, joins) = Default::default();
        Ok(Self(vec![Source {
            flag,
            text: text.into(),
            passages,
            notes,
            start,
            first_line: 1,
            joins,
        }]))
    }

    /// The text from `place` on.
    pub(super) fn text_from(&self, place: Place) -> &str {
        let source = self.0.iter().rfind(|source| source.start <= place.0);
        source.and_then(|source| source.text.get(source.offset(place)..)).unwrap_or_default()
    }

    pub(super) fn bytes(&self) -> u64 {
        self.0.iter().map(|source| source.text.len() as u64).sum()
    }

    /// Words for a place, such as ``line 2, column 7, at `0.333` ``.
    pub(super) fn describe(&self, place: Place) -> String {
        let source = self.0.iter().rfind(|source| source.start <= place.0);
        source.map(|source| source.describe(source.offset(place))).unwrap_or_default()
    }
}

/// Bytes that are not UTF-8 become U+FFFD, which is harmless in a comment and refused elsewhere.
fn decode(bytes: &[u8]) -> Result<Cow<'_, str>> {
    let utf16 = |rest: &[u8], unit: fn([u8; 2]) -> u16| {
        let (pairs, []) = rest.as_chunks() else {
            return Err(invalid!("the text is UTF-16, but its last character is cut short"));
        };
        let characters = char::decode_utf16(pairs.iter().copied().map(unit));
        Ok(characters.map(|decoded| decoded.unwrap_or(char::REPLACEMENT_CHARACTER)).collect())
    };
    let utf8 = |rest| match str::from_utf8(rest) {
        Ok(text) => Cow::Borrowed(text),
        Err(_) => String::from_utf8_lossy(rest),
    };
    match bytes {
        [0x1f, 0x8b, ..] | [b'P', b'K', 3, 4, ..] => {
            Err(invalid!("the input is compressed, or is a workbook; unpack it, or save it as CSV"))
        }
        [0xff, 0xfe, 0, 0, ..] | [0, ..] | [_, 0, ..] => Err(invalid!(
            "the input is neither UTF-8 nor UTF-16 with a byte-order mark; save it as UTF-8"
        )),
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [0xef, 0xbb, 0xbf, rest @ ..] | rest => Ok(utf8(rest)),
    }
}
