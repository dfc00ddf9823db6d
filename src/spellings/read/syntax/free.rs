//! Presentations that GAP, Magma and Sage build from a free group, over several statements.

use super::super::fault::{Place, Reading, refuse};
use super::super::text::leading_name;
use super::super::value::{Value, Words};
use super::names::refuse_program;
use super::parser::Parser;
use super::words::{Alphabet, declare, leading_letter};
use crate::pc::{FinitePresentation, Word};

/// `F.1`, the names that were assigned words, and the generators of the last free group.
struct Assigned;

impl Alphabet for Assigned {
    const ADVICE: &str = "write F.1, F.2, ... for those of the free group F";
    // GAP may read a pair as an equation.
    const HAS_SQUARE_BRACKETS: bool = false;

    fn letter(
        &mut self,
        parser: &mut Parser<'_>,
        place: Place,
        name: &str,
    ) -> Reading<Option<Word>> {
        let (owner, index) = name.split_once('.').unwrap_or((name, ""));
        let Some(value) = parser.value_of(place, owner)? else {
            let letters = parser.letters.as_ref();
            return Ok(letters.and_then(|all| all.get(name)).copied().map(Word::Generator));
        };
        Ok(match (value.as_words(), index.parse::<usize>()) {
            (Some(Words::List(words)), _) if index.is_empty() && words.len() == 1 => {
                Some(words[0].clone())
            }
            (Some(Words::Group(group)), Ok(index))
                if (1..=group.generators.len()).contains(&index) =>
            {
                Some(Word::Generator(index - 1))
            }
            _ => None,
        })
    }
}

impl Parser<'_> {
    /// The rest of `FreeGroup(n)`, `FreeGroup("a", "b")` or Sage's `FreeGroup("a, b")`. The left
    /// side of the statement may have `declared` the names.
    pub(super) fn free_group(&mut self, place: Place, declared: &[&str]) -> Reading<Value> {
        let mut arguments = self.nested(Self::arguments)?;
        if let [Value::List(_, list)] = &arguments[..] {
            arguments = list.items.clone();
        }
        let mut names: Vec<_> = declared.iter().map(|&name| name.to_owned()).collect();
        match &arguments[..] {
            [Value::Small(_, rank)] if names.len() as i64 == *rank => {}
            [rank @ Value::Small(..)] if names.is_empty() => {
                let rank = self.reader.check_pc_length(place, self.reader.count(rank)?)?;
                self.reader.charge(place, rank as u64 * 8)?;
                names.extend((1..=rank).map(|number| format!("f{number}")));
            }
            texts => {
                for text in texts {
                    let Value::Text(_, text) = text else {
                        return refuse_program(place, "FreeGroup");
                    };
                    names.extend(text.split(',').map(|name| name.trim().to_owned()));
                }
            }
        }
        if names.iter().any(|name| name.is_empty() || leading_letter(name) != name) {
            return refuse!(place, "name each generator by a letter, and then letters or digits");
        }
        self.letters = Some(declare(place, &names)?);
        self.quotient(Value::words(
            place,
            Words::Group(FinitePresentation::new(names, Vec::new())),
        )?)
    }

    /// `value`, or if it is a group that `/` and relators follow, its quotient by those.
    pub(super) fn quotient(&mut self, value: Value) -> Reading<Value> {
        if !matches!(value.as_words(), Some(Words::Group(_))) || !self.eat("/") {
            return Ok(value);
        }
        self.skip_space();
        let relators = match self.peek() {
            b'(' => return refuse!(self.place(), "write the relators in square brackets"),
            _ => self.words()?,
        };
        with_relators(&value, relators)
    }

    /// The rest of Magma's `quo< F | relations >`.
    pub(super) fn magma_quotient(&mut self, place: Place) -> Reading<Value> {
        self.skip_space();
        let name = self.take_bytes(leading_name(self.rest()).len());
        let Some(group) = self.value_of(place, name)? else { return refuse_program(place, "quo") };
        self.expect("|")?;
        with_relators(&group, self.relators(">", &mut Assigned)?)
    }

    /// Whether a word in a free group comes next, or a list of them.
    pub(super) fn is_at_words(&self) -> bool {
        let Some(letters) = &self.letters else { return false };
        let name = leading_letter(self.rest().trim_start_matches(['[', '(', ' ', '\n']));
        match self.names.get(leading_name(name)).map(|(value, _)| value.as_words()) {
            Some(Some(Words::Group(_))) => name.contains('.'),
            Some(words) => matches!(words, Some(Words::List(_))),
            None => name == "Comm" || letters.contains_key(name),
        }
    }

    pub(super) fn word_list(&mut self) -> Reading<Value> {
        Value::words(self.place(), Words::List(self.words()?))
    }

    /// A list of words, the name of one, or a lone word.
    fn words(&mut self) -> Reading<Vec<Word>> {
        let (place, name) = (self.place(), leading_letter(self.rest()));
        if self.eat("[") {
            return self.nested(|parser| parser.relators("]", &mut Assigned));
        }
        match self.names.get(name).and_then(|(value, _)| value.as_words()) {
            Some(Words::List(words)) if words.len() != 1 => {
                let words = words.clone();
                self.skip(name.len());
                self.value_of(place, name).map(|_| words)
            }
            _ => Ok(vec![self.word(&mut Assigned)?]),
        }
    }
}

fn with_relators(group: &Value, relators: Vec<Word>) -> Reading<Value> {
    let Some(Words::Group(presentation)) = group.as_words() else {
        return refuse!(group.place(), "expected a free group, but found {}", group.describe());
    };
    let mut presentation = presentation.clone();
    presentation.relators.extend(relators);
    Value::words(group.place(), Words::Group(presentation))
}
