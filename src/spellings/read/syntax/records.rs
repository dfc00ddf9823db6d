//! Strings, and the records of JSON, Python and GAP.

use std::rc::Rc;

use super::super::fault::{Reading, refuse};
use super::super::text::{is_space, leading_name};
use super::super::value::{Member, Value, key_name};
use super::expression::Signs;
use super::id::leading_json;
use super::parser::Parser;

/// A key that is not quoted has at most so many words.
const KEY_WORDS: usize = 3;

impl<'p> Parser<'p> {
    /// Whether the `{` that comes next opens a record, rather than one of Mathematica's lists.
    pub(super) fn is_at_record(&self) -> bool {
        let start = self.after(self.at() + 1, is_space);
        let end = match self.byte(start) {
            b'}' => return self.depth == 0 && self.flag.is_none(),
            quote @ (b'"' | b'\'') => {
                self.after(start + 1, |byte| byte != quote && byte != b'\n') + 1
            }
            _ => start + leading_words(&self.text[start..]).len(),
        };
        end <= self.text.len() && self.byte(self.after(end, is_space)) == b':'
    }

    pub(super) fn record(&mut self, open: &str, close: &str) -> Reading<Value> {
        let (place, is_outermost) = (self.place(), self.depth == 0);
        self.expect(open)?;
        let members = self.nested(|parser| parser.separated(close, |p| p.member(is_outermost)))?;
        Value::record(place, members)
    }

    fn member(&mut self, is_outermost: bool) -> Reading<Member> {
        self.skip_space();
        let place = self.place();
        let key = match (self.peek(), leading_words(self.rest())) {
            (b'"' | b'\'', _) => key_name(&self.string()?),
            (_, "") => return self.unexpected("a key"),
            (_, words) => key_name(self.take_bytes(words.len())),
        };
        if !(self.eat(":=") || self.eat(":") || self.eat("=")) {
            return self.unexpected("`:` or `:=`");
        }
        self.skip_space();
        let value = if is_outermost && key == "id" {
            self.id()?
        } else {
            self.value_for(self.reader.key(&key), Signs::Join)?
        };
        Ok(Member { place, key, value })
    }

    /// The text of a problem's `id`, which is only echoed, and so may be any JSON.
    fn id(&mut self) -> Reading<Value> {
        let place = self.place();
        let Some((json, length)) = leading_json(self.rest()) else {
            return refuse!(place, "an `id` is a number, a string in double quotes, or other JSON");
        };
        Ok(self.trade((Value::Text(place, Rc::new(json)), length)))
    }

    /// A string in single or double quotes, with JSON's escapes.
    pub(super) fn string(&mut self) -> Reading<String> {
        let (place, quote) = (self.place(), self.peek());
        let (start, mut end) = (self.at() + 1, self.at() + 1);
        loop {
            end = self.after(end, |byte| byte != quote && byte != b'\\' && byte != b'\n');
            match self.byte(end) {
                b'\\' if end + 1 < self.text.len() => end += 2,
                byte if byte == quote => break,
                _ => return refuse!(place, "this string is not closed on its line"),
            }
        }
        let mut string = self.trade((self.text[start..end].to_owned(), end + 2 - start));
        if string.contains('\\') {
            let Ok(unescaped) = serde_json::from_str(&format!("\"{string}\"")) else {
                return refuse!(place, "this string has an escape that JSON does not have");
            };
            string = unescaped;
        }
        Ok(string)
    }
}

/// The name that `text` starts with, and any more that follow it after one blank or `-`.
pub(super) fn leading_words(text: &str) -> &str {
    let mut end = leading_name(text).len();
    for _ in 1..KEY_WORDS {
        match text[end..].strip_prefix([' ', '-']).map(leading_name) {
            Some(word) if end > 0 && !word.is_empty() => end += 1 + word.len(),
            _ => break,
        }
    }
    &text[..end]
}
