//! The parser's position in the text, and the smallest steps that it takes.

use super::super::fault::{Place, Reading, refuse};
use super::super::value::{MAX_NESTING, too_deep};
use super::{Gap, Parser};

impl Gap {
    pub(super) fn all_commas(self) -> u8 {
        self.commas.saturating_add(self.leading_commas)
    }

    pub(super) fn all_semicolons(self) -> u8 {
        self.semicolons.saturating_add(self.leading_semicolons)
    }

    pub(super) fn is_empty(self) -> bool {
        !self.has_blanks && self.line_ends == 0 && self.commas == 0 && self.semicolons == 0
    }

    pub(super) fn has_blank_line(self) -> bool {
        self.line_ends > 1
    }
}

impl<'p> Parser<'p> {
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
                (b' ' | b'\t', _) => {
                    gap.has_blanks = true;
                    self.at += 1;
                    continue;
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
                    (gap.leading_commas, gap.leading_semicolons) = (0, 0);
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
            Some('#') => refuse!(place, "this is a spreadsheet's error value; write a number"),
            Some('‐'..='―') => refuse!(place, "this is a dash; write - for a minus sign"),
            Some('“' | '”' | '‘' | '’') => {
                refuse!(place, "write a straight quotation mark")
            }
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

pub(super) fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t')
}

pub(super) fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\n')
}

pub(super) fn is_digit(byte: u8) -> bool {
    byte.is_ascii_digit()
}

pub(super) fn first_line(text: &str) -> &str {
    text.split_once('\n').map_or(text, |(line, _)| line)
}

/// The name that `text` starts with, which may be empty.
pub(super) fn leading_name(text: &str) -> &str {
    if !text.starts_with(|first: char| first.is_alphabetic() || first == '_' || first == '$') {
        return "";
    }
    let is_part = |next: char| next.is_alphanumeric() || next == '_' || next == '$';
    &text[..text.find(|next| !is_part(next)).unwrap_or(text.len())]
}
