//! Pc relations as GAP and Magma print them.
//!
//! They are only respelled here, as the record that JSON would give: the generators become `g1`,
//! `g2`, ..., and the prime and the length are found. The command reads the words.

use super::super::fault::{Place, Reading, refuse, too_large};
use super::super::value::{Member, Shape, Value};
use super::Parser;
use super::scanner::{is_blank, is_digit, is_space, leading_name};
use crate::spellings::{Key, Kind};

/// What the relations so far have shown.
#[derive(Default)]
struct Survey<'p> {
    /// The `g` of `g1`, or the `P` of `P.1`.
    stem: Option<&'p str>,
    highest: usize,
    prime: Option<usize>,
}

impl<'p> Parser<'p> {
    fn pc_key(&self) -> Option<&'static Key> {
        let mut keys = self.reader.keys.iter().filter(|key| key.kind() == Kind::Pc);
        keys.find(|key| self.flag.is_none_or(|flag| flag == key.name()))
    }

    pub(super) fn is_at_pc_relations(&self) -> bool {
        let text = self.rest().trim_start();
        let first =
            text.trim_start_matches(|next: char| next.is_whitespace() || "[(".contains(next));
        let is_relation = split_generator(first)
            .is_some_and(|(_, _, rest)| rest.trim_start().starts_with(['^', ',']));
        self.pc_key().is_some()
            && (is_relation || text.starts_with("GrpPC") || text.starts_with("PC-Relations"))
    }

    /// The whole text, as the value of the command's pc key.
    pub(super) fn pc_relations(&mut self) -> Reading<Value> {
        self.skip_space();
        let place = self.place();
        let heading = self.pc_heading()?;
        self.eat("PC-Relations:");
        let is_listed =
            self.rest().trim_end().trim_end_matches(';').ends_with(']') && self.eat("[");

        let (mut survey, mut relations) = (Survey::default(), Vec::new());
        while (self.gap(), self.peek()).1 != if is_listed { b']' } else { 0 } && !self.is_at_end() {
            self.reader.advance(self.place(), 1)?;
            relations.push(Value::text(self.place(), self.pc_relation(&mut survey)?));
        }
        if is_listed {
            self.expect("]")?;
        }
        let (prime, length) = match (heading, survey.prime) {
            (Some(heading), _) => heading,
            (None, Some(prime)) => (prime, survey.highest),
            (None, None) => {
                return refuse!(place, "no power shows the prime; add one, such as g1^2 = id");
            }
        };
        let number = |number: usize| Value::number(place, number.into());
        let member = |key: &str, value| Member { place, key: key.to_owned(), value };
        let relations = Value::list(place, Shape::Plain, relations)?;
        let members =
            [("prime", number(prime)), ("length", number(length)), ("relations", relations)];
        let pc = Value::record(place, members.map(|(key, value)| member(key, value)).into())?;
        match (self.flag, self.pc_key()) {
            (None, Some(key)) => Value::record(place, vec![member(key.name(), pc)]),
            _ => Ok(pc),
        }
    }

    /// The prime and length in Magma's `GrpPC : P of order 81 = 3^4`.
    fn pc_heading(&mut self) -> Reading<Option<(usize, usize)>> {
        if !self.eat("GrpPC") {
            return Ok(None);
        }
        self.at += self.line().find("of order").unwrap_or(0);
        self.expect("of order")?;
        self.skip_space();
        let (place, start) = (self.place(), self.at);
        self.take(is_digit);
        if !self.eat("=") {
            self.at = start;
        }
        let prime = self.index()?;
        let length = if self.eat("^") { self.index()? } else { usize::from(prime != 1) };
        if self.eat("*") {
            return refuse!(place, "this order is not a prime power, so this is not a p-group");
        }
        Ok(Some((prime.max(2), length)))
    }

    /// One relation, which ends at a comma or a line end that no bracket or operator holds open.
    fn pc_relation(&mut self, survey: &mut Survey<'p>) -> Reading<String> {
        let (place, mut text, mut brackets) = (self.place(), String::new(), Vec::new());
        loop {
            self.at = self.after(self.at, is_blank);
            let next = self.peek();
            let goes_on = text.ends_with(['*', '=', '^'])
                || matches!(self.byte(self.after(self.at, is_space)), b'*' | b'^' | b'=');
            match next {
                b'\n' if goes_on || !brackets.is_empty() => self.skip_space(),
                b'\n' | b',' | b';' | b']' if brackets.is_empty() => break,
                0 if self.is_at_end() => break,
                b'0'..=b'9' => text.push_str(self.take(is_digit)),
                b'[' | b'(' | b',' | b']' | b')' | b'*' | b'^' | b'=' | b'-' => {
                    self.at += 1;
                    push_mark(&mut text, &mut brackets, char::from(next));
                }
                _ => self.pc_name(survey, &mut text)?,
            }
        }
        let Some((left, _)) = text.split_once('=') else {
            return refuse!(place, "a pc relation has two sides, as in g1^2 = g3 or [g2,g1] = id");
        };
        if let Some(prime) = left.split_once('^').and_then(|(_, power)| power.parse().ok()) {
            survey.prime.get_or_insert(prime);
        }
        Ok(text)
    }

    /// Appends the generator or the identity that comes next.
    fn pc_name(&mut self, survey: &mut Survey<'p>, text: &mut String) -> Reading<()> {
        let place = self.place();
        // Without the blank, `g1 g2` would run together, and the fault would be hard to see.
        text.extend(text.ends_with(|last: char| last.is_ascii_digit()).then_some(' '));
        if let Some((stem, digits, rest)) = split_generator(self.rest()) {
            let number = self.check_generator(place, survey, stem, digits)?;
            self.at = self.text.len() - rest.len();
            text.extend(["g", itoa::Buffer::new().format(number)]);
            return Ok(());
        }
        match leading_name(self.rest()) {
            "id" => self.at += "id".len(),
            "Id" => {
                self.at += "Id".len();
                self.expect("(")?;
                self.skip_space();
                self.at += leading_name(self.rest()).len();
                self.expect(")")?;
            }
            _ if self.eat("<identity> of ...") => {}
            _ => return self.unexpected("a generator such as g1 or P.1, or id"),
        }
        text.push('1');
        Ok(())
    }

    fn check_generator(
        &self,
        place: Place,
        survey: &mut Survey<'p>,
        stem: &'p str,
        digits: &str,
    ) -> Reading<usize> {
        if stem != "$" && *survey.stem.get_or_insert(stem) != stem {
            return refuse!(
                place,
                "name all the generators alike, as g1, g2, ... or P.1, P.2, ..."
            );
        }
        let most = self.reader.limits().pc_length;
        let Some(number) = digits.parse().ok().filter(|&number| number <= most) else {
            return too_large!(
                place,
                "there are more generators than the limit of {most}; raise `Limits::pc_length`"
            );
        };
        survey.highest = survey.highest.max(number);
        Ok(number)
    }
}

/// Appends a bracket or an operator. Magma's commutator `(a, b)` becomes `[a,b]` at its comma.
fn push_mark(text: &mut String, brackets: &mut Vec<usize>, mark: char) {
    match (mark, brackets.last().copied()) {
        ('[' | '(', _) => brackets.push(text.len()),
        (',', Some(open)) => text.replace_range(open..=open, "["),
        (']' | ')', Some(open)) => {
            brackets.pop();
            return text.push(if text[open..].starts_with('[') { ']' } else { ')' });
        }
        _ => {}
    }
    text.push(mark);
}

/// The stem and digits of the `g1` or `P.1` that `text` starts with, and what follows it.
fn split_generator(text: &str) -> Option<(&str, &str, &str)> {
    let name = leading_name(text);
    let (stem, number) = match text[name.len()..].strip_prefix('.') {
        Some(number) => (name, number),
        None => text.split_at(name.trim_end_matches(|last: char| last.is_ascii_digit()).len()),
    };
    let (digits, rest) = number.split_at(number.bytes().take_while(|&byte| is_digit(byte)).count());
    (!stem.is_empty() && !digits.is_empty()).then_some((stem, digits, rest))
}
