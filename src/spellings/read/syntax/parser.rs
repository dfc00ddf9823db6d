//! The parser's position in the text, and the smallest steps that it takes.

use rustc_hash::FxHashMap;

use super::super::fault::{Place, Reading, refuse};
use super::super::reader::Reader;
use super::super::text::{excerpt, first_line, is_space, numbers};
use super::super::value::{MAX_NESTING, Value, too_deep};
use super::parts::{Cell, Document, Gap};

/// The state of reading one text.
///
/// Only this module can move the position, and it offers three ways forward: over space and fixed
/// tokens; over text that is handed to the caller, or traded for a value; and by [`Self::skip`],
/// which warns of any number that it passes. So no spelling can lose a number in silence.
pub(super) struct Parser<'p> {
    pub(super) reader: &'p Reader<'p>,
    /// The place of the start of `text`.
    pub(super) start: Place,
    /// The key whose flag gave the text.
    pub(super) flag: Option<&'static str>,
    pub(super) text: &'p str,
    /// The offset of the next byte.
    at: usize,
    /// How many brackets are open.
    pub(super) depth: u32,
    /// Whether a statement has had `:=`, which tells Magma from Sage.
    pub(super) has_free_form: bool,
    /// Whether the text is that of a string, which holds one value.
    pub(super) is_quoted: bool,
    /// Whether a name with no value is more likely a variable than an entry of a matrix.
    pub(super) names_are_variables: bool,
    /// The generators of the free group that was last declared, by name.
    pub(super) letters: Option<FxHashMap<String, usize>>,
    /// The cells of all the lists that are open.
    pub(super) cells: Vec<Cell>,
    pub(super) document: Document,
    /// For each of the document's data, whether a later statement uses it.
    pub(super) used: Vec<bool>,
    /// The value of each name, and its index among the data if it is there.
    pub(super) names: FxHashMap<&'p str, (Value, Option<usize>)>,
}

impl<'p> Parser<'p> {
    pub(super) fn new(
        reader: &'p Reader<'p>,
        start: Place,
        text: &'p str,
        flag: Option<&'static str>,
    ) -> Self {
        let (at, depth, has_free_form, cells, document, used, names) = Default::default();
        let (is_quoted, names_are_variables, letters) = Default::default();
        Self {
            reader,
            start,
            flag,
            text,
            at,
            depth,
            has_free_form,
            is_quoted,
            names_are_variables,
            letters,
            cells,
            document,
            used,
            names,
        }
    }

    /// Reads all the `text` of a string through `parse`.
    pub(super) fn quoted<T>(
        reader: &'p Reader<'p>,
        start: Place,
        text: &'p str,
        parse: impl FnOnce(&mut Self) -> Reading<T>,
    ) -> Reading<T> {
        let mut parser = Self::new(reader, start, text, None);
        (parser.is_quoted, parser.names_are_variables) = (true, true);
        parser.skip_space();
        let value = parse(&mut parser)?;
        parser.skip_space();
        if parser.is_at_end() { Ok(value) } else { parser.unexpected("the end") }
    }

    /// Goes to one passage of `whole`. The session has accounted for what lies between them.
    pub(super) fn enter(&mut self, whole: &'p str, passage: &std::ops::Range<usize>) {
        (self.text, self.at) = (&whole[..passage.end], passage.start);
    }

    #[inline]
    pub(super) fn at(&self) -> usize {
        self.at
    }

    /// Moves over the `length` bytes that `value` was read from.
    #[inline]
    #[must_use]
    pub(super) fn trade<T>(&mut self, (value, length): (T, usize)) -> T {
        self.at += length;
        value
    }

    /// The next `length` bytes, for the caller to read.
    #[must_use]
    pub(super) fn take_bytes(&mut self, length: usize) -> &'p str {
        self.at += length;
        &self.text[self.at - length..self.at]
    }

    /// Moves over `length` bytes that are not read, with a warning if they hold a number.
    #[inline]
    pub(super) fn skip(&mut self, length: usize) {
        let (place, skipped) = (self.place(), self.take_bytes(length));
        if skipped.bytes().any(|byte| byte.is_ascii_digit()) && numbers(skipped).next().is_some() {
            self.reader.warn(place, format_args!("`{}` is skipped", excerpt(skipped.trim())));
        }
    }

    /// Goes back to `offset`, or skips forward to it.
    #[inline]
    pub(super) fn move_to(&mut self, offset: usize) {
        match offset.checked_sub(self.at) {
            Some(length) => self.skip(length),
            None => self.at = offset,
        }
    }

    #[inline]
    pub(super) fn place(&self) -> Place {
        Place(self.start.0.saturating_add(self.at as u32))
    }

    pub(super) fn offset(&self, place: Place) -> usize {
        (place.0 - self.start.0) as usize
    }

    #[inline]
    pub(super) fn rest(&self) -> &'p str {
        &self.text[self.at..]
    }

    /// The rest of the line, without its end.
    pub(super) fn line(&self) -> &'p str {
        first_line(self.rest())
    }

    /// The next byte, or 0 at the end.
    #[inline]
    pub(super) fn peek(&self) -> u8 {
        self.byte(self.at)
    }

    #[inline]
    pub(super) fn byte(&self, offset: usize) -> u8 {
        self.text.as_bytes().get(offset).copied().unwrap_or(0)
    }

    pub(super) fn is_at_end(&self) -> bool {
        self.at == self.text.len()
    }

    /// The offset of the first byte from `offset` on that `is_skipped` does not hold for.
    #[inline]
    pub(super) fn after(&self, offset: usize, is_skipped: impl Fn(u8) -> bool) -> usize {
        offset + self.text.as_bytes()[offset..].iter().take_while(|&&byte| is_skipped(byte)).count()
    }

    #[inline]
    #[must_use]
    pub(super) fn take(&mut self, is_taken: impl Fn(u8) -> bool) -> &'p str {
        let start = self.at;
        self.at = self.after(start, is_taken);
        &self.text[start..self.at]
    }

    #[inline]
    pub(super) fn skip_space(&mut self) {
        self.at = self.after(self.at, is_space);
    }

    /// Takes `token` if it comes next, after any space.
    #[inline]
    pub(super) fn eat(&mut self, token: &str) -> bool {
        let start = self.after(self.at, is_space);
        let is_there = self.text.as_bytes()[start..].starts_with(token.as_bytes());
        if is_there {
            self.at = start + token.len();
        }
        is_there
    }

    pub(super) fn expect(&mut self, token: &str) -> Reading<()> {
        if self.eat(token) { Ok(()) } else { self.unexpected(&format!("`{token}`")) }
    }

    /// Takes all space, commas and semicolons.
    #[inline]
    pub(super) fn gap(&mut self) -> Gap {
        let mut gap = Gap::default();
        loop {
            let count = match (self.peek(), gap.line_ends) {
                (b' ', _) => {
                    gap.has_blanks = true;
                    self.at += 1;
                    continue;
                }
                (b'\t', line_ends) => {
                    gap.has_blanks = true;
                    if line_ends == 0 { &mut gap.tabs } else { &mut gap.leading_tabs }
                }
                (b',', 0) => &mut gap.commas,
                (b';', 0) => &mut gap.semicolons,
                (b',', _) => &mut gap.leading_commas,
                (b';', _) => &mut gap.leading_semicolons,
                (b'\n', _) => {
                    // In a list, a line may hold nothing but the comma or semicolon.
                    if self.depth > 0 {
                        (gap.commas, gap.semicolons) = (gap.all_commas(), gap.all_semicolons());
                    }
                    (gap.leading_commas, gap.leading_semicolons, gap.leading_tabs) = (0, 0, 0);
                    &mut gap.line_ends
                }
                _ => return gap,
            };
            *count = count.saturating_add(1);
            self.at += 1;
        }
    }

    /// Runs `parse` inside one more pair of brackets.
    pub(super) fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Reading<T>) -> Reading<T> {
        if self.depth == MAX_NESTING {
            return too_deep(self.place());
        }
        self.depth += 1;
        let parsed = parse(self)?;
        self.depth -= 1;
        Ok(parsed)
    }

    /// Items that commas part, up to and with `close`.
    pub(super) fn separated<T>(
        &mut self,
        close: &str,
        mut item: impl FnMut(&mut Self) -> Reading<T>,
    ) -> Reading<Vec<T>> {
        let mut items = Vec::new();
        while !self.eat(close) {
            self.skip_space();
            items.push(item(self)?);
            if !self.eat(",") && !self.rest().trim_start().starts_with(close) {
                return self.unexpected(&format!("`,` or `{close}`"));
            }
        }
        Ok(items)
    }

    /// Refuses whatever comes next, where `wanted` should.
    pub(super) fn unexpected<T>(&mut self, wanted: &str) -> Reading<T> {
        self.skip_space();
        let (place, rest) = (self.place(), self.rest());
        match rest.chars().next() {
            None => refuse!(place, "expected {wanted}, but the text ends; is it cut short?"),
            Some(char::REPLACEMENT_CHARACTER) => {
                refuse!(place, "this is not UTF-8; save it as UTF-8")
            }
            Some('#') => {
                refuse!(place, "this is a spreadsheet's error value, as NaN is; write a number")
            }
            Some('‐'..='―') => refuse!(place, "this is a dash; write - for a minus sign"),
            Some('“' | '”' | '‘' | '’') => {
                refuse!(place, "write a straight quotation mark")
            }
            _ if rest.starts_with("<NA>") => refuse_missing(place, "NA"),
            Some('…' | '⋮' | '⋯' | '⋱' | '<') => self.refuse_elision(),
            _ if rest.starts_with("...") => self.refuse_elision(),
            _ if rest.starts_with("/*") || rest.starts_with("(*") => {
                refuse!(place, "this comment is never closed")
            }
            _ => refuse!(
                place,
                "expected {wanted}; stabgen reads literal data, and runs no programs"
            ),
        }
    }

    pub(super) fn refuse_elision<T>(&self) -> Reading<T> {
        refuse!(
            self.place(),
            "this display leaves out the entries; print them all, with GAP's Print, numpy's \
             tolist() or Sage's str()"
        )
    }
}

pub(super) fn refuse_missing<T>(place: Place, word: &str) -> Reading<T> {
    refuse!(place, "`{word}` is no number; for each NaN, NA or Inf write an integer or a fraction")
}
