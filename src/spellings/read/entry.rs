//! One value of a problem, which a command reads in the type that it needs.

use std::fmt::Display;
use std::rc::Rc;

use malachite::{Integer, Natural, Rational};

use super::fault::{Fault, Place, Reading, prefixed, refuse, too_large};
use super::formula::refuse_formula;
use super::reader::Reader;
use super::syntax::{PcRelations, parse_quoted, quoted_number};
use super::text::excerpt;
use super::value::{Record, Term, Value, Words};
use crate::error::invalid;
use crate::finite::Field;
use crate::pc::{FinitePresentation, PcPresentation};
use crate::spellings::nearest;
use crate::{Error, Polynomial, Result};

/// The value of a key, or a part of it. Each refusal names the line, the column and the key.
#[derive(Clone, Copy)]
pub(crate) struct Entry<'k> {
    pub(super) reader: &'k Rc<Reader<'k>>,
    pub(super) key: &'static str,
    /// The whole value of the key.
    pub(super) root: &'k Value,
    pub(super) value: &'k Value,
}

impl<'k> Entry<'k> {
    pub(crate) fn rational(self) -> Result<Rational> {
        self.read(|value| self.reader.rational(value))
    }

    pub(crate) fn integer(self) -> Result<Integer> {
        self.read(|value| self.reader.integer(value))
    }

    pub(crate) fn natural(self) -> Result<Natural> {
        Natural::try_from(self.integer()?).map_err(|_| self.refuse("this must not be negative"))
    }

    /// A natural number that fits a word. A larger one is past a limit.
    pub(crate) fn count(self) -> Result<usize> {
        self.read(|value| self.reader.count(value))
    }

    /// A count that is within [`Limits::dimension`](crate::Limits::dimension).
    pub(crate) fn dimension(self) -> Result<usize> {
        self.read(|value| self.reader.check_dimension(value.place(), self.reader.count(value)?))
    }

    /// A string, or a bare word.
    pub(crate) fn text(self) -> Result<&'k str> {
        self.read(|value| match value {
            Value::Text(_, text) => Ok(text.as_str()),
            Value::Formula(_, formula) if let Term::Name(word) = &formula.term => Ok(word),
            _ => refuse!(value.place(), "expected a string, but found {}", value.describe()),
        })
    }

    /// A polynomial, quoted or not. Over a finite `field` its coefficients are still to be read as
    /// the numbers of elements, or to be reduced if the field is prime.
    pub(crate) fn polynomial(self, field: Option<Field>) -> Result<Polynomial> {
        self.read(|value| self.reader.polynomial(value, field))
    }

    /// A finite presentation, quoted or not.
    pub(crate) fn presentation(self) -> Result<FinitePresentation> {
        self.read(|value| self.reader.presentation(value))
    }

    /// A pc presentation: its relations, or a record of `prime`, `length` and `relations`.
    pub(crate) fn pc(self) -> Result<PcPresentation> {
        let [prime, length, relations] = match self.value {
            Value::Words(_, words) if let Words::Pc(pc) = &words.0 => return Ok(pc.clone()),
            Value::Text(..) | Value::List(..) => [None, None, Some(self)],
            _ => self.record(["prime", "length", "relations"])?,
        };
        let prime = prime.map(Entry::count).transpose()?.map(|prime| prime as u64);
        let mut pc = PcRelations::new(prime, length.map(Entry::count).transpose()?);
        if let Some(relations) = relations {
            relations.list(|entry| {
                let text = entry.text()?;
                entry.read(|value| pc.add_quoted(self.reader, Place(value.place().0 + 1), text))
            })?;
        }
        self.read(|value| pc.finish(value.place()))
    }

    /// Each item of a list, through `read`. A value that is no list is a list of one.
    pub(crate) fn list<T>(self, read: impl FnMut(Self) -> Result<T>) -> Result<Vec<T>> {
        let items = self.value.as_list().map_or(std::slice::from_ref(self.value), |l| &l.items);
        items.iter().map(|value| Self { value, ..self }).map(read).collect()
    }

    /// The values of these keys of a record, which may have no others.
    pub(crate) fn record<const N: usize>(self, keys: [&str; N]) -> Result<[Option<Self>; N]> {
        self.read(|value| match value {
            Value::Record(_, record) => {
                self.reader.check_members(record, &keys)?;
                Ok(keys.map(|key| record.get(key).map(|value| Self { value, ..self })))
            }
            _ => refuse!(
                value.place(),
                "expected a record of {}, but found {}",
                keys.join(", "),
                value.describe()
            ),
        })
    }

    /// The error that refuses this value for `cause`.
    pub(crate) fn refuse(self, cause: impl Display) -> Error {
        self.locate(invalid!("{cause}"))
    }

    /// `error`, with the place of this value in front of its message.
    pub(crate) fn locate(self, error: Error) -> Error {
        self.explain(Fault { place: self.value.place(), error })
    }

    pub(super) fn read<T>(self, read: impl FnOnce(&'k Value) -> Reading<T>) -> Result<T> {
        read(self.value).map_err(|fault| self.explain(*fault))
    }

    pub(super) fn explain(self, fault: Fault) -> Error {
        let path =
            path_to(self.root, fault.place).or_else(|| path_to(self.root, self.value.place()));
        let path = path.unwrap_or_default();
        let place = self.reader.sources.describe(fault.place);
        prefixed(&format!("{place}, in {}{path}", self.key), fault.error)
    }
}

/// The way from `value` to its outermost part at `place`, such as `[2][1]`, counted from 1.
fn path_to(value: &Value, place: Place) -> Option<String> {
    if value.place() == place {
        return Some(String::new());
    }
    value.children().enumerate().find_map(|(index, child)| {
        let rest = path_to(child, place)?;
        Some(match value {
            Value::Record(_, record) => format!(".{}{rest}", excerpt(&record.members[index].key)),
            _ => format!("[{}]{rest}", index + 1),
        })
    })
}

/// Refuses a key that is not among `known`, and names the nearest that is.
pub(super) fn unknown_key<'a, T>(
    place: Place,
    key: &str,
    known: impl IntoIterator<Item = &'a str>,
) -> Reading<T> {
    let key = excerpt(key);
    let nearest = nearest(&key, known).unwrap_or_default();
    refuse!(place, "`{key}` is not a key here; the nearest known key is `{nearest}`")
}

impl Reader<'_> {
    /// What the `text` of the string at `place` would stand for without its quotes.
    pub(super) fn unquote(&self, place: Place, text: &str) -> Reading<Value> {
        match parse_quoted(self, Place(place.0.saturating_add(1)), text)? {
            Value::Text(place, _) => refuse!(place, "this is in two pairs of quotes; drop one"),
            value => Ok(value),
        }
    }

    pub(super) fn presentation(&self, value: &Value) -> Reading<FinitePresentation> {
        match (value, value.as_words()) {
            (Value::Text(place, text), _) => self.presentation(&self.unquote(*place, text)?),
            (_, Some(Words::Group(group))) => Ok(group.clone()),
            _ => refuse!(value.place(), "expected a presentation, such as <a, b | a^4, b^2>"),
        }
    }

    pub(super) fn rational(&self, value: &Value) -> Reading<Rational> {
        match value {
            Value::Small(_, integer) | Value::Scaled(_, integer) => Ok((*integer).into()),
            Value::Rational(_, number) => Ok(Rational::clone(number)),
            Value::Text(place, text) => self.rational(&quoted_number(self, *place, text)?),
            Value::Element(place, _) => {
                refuse!(*place, "expected a rational number, not an element of a finite field")
            }
            _ => refuse_formula(value),
        }
    }

    fn integer(&self, value: &Value) -> Reading<Integer> {
        match self.rational(value)?.try_into() {
            Ok(integer) => Ok(integer),
            Err(_) => refuse!(value.place(), "expected an integer, but found a fraction"),
        }
    }

    pub(super) fn count(&self, value: &Value) -> Reading<usize> {
        if let Value::Small(_, count @ 0..) = *value {
            return Ok(count as usize);
        }
        match self.integer(value)? {
            integer if integer < 0 => refuse!(value.place(), "this must not be negative"),
            integer if let Ok(count) = usize::try_from(&integer) => Ok(count),
            _ => too_large!(value.place(), "this number is past the limit of 2^64"),
        }
    }

    /// Refuses a record with a key that is not `known`, or with one key twice.
    pub(super) fn check_members(&self, record: &Record, known: &[&str]) -> Reading<()> {
        for (index, member) in record.members.iter().enumerate() {
            if !known.contains(&member.key.as_str()) {
                return unknown_key(member.place, &member.key, known.iter().copied());
            }
            if record.members[..index].iter().any(|earlier| earlier.key == member.key) {
                return refuse!(member.place, "`{}` is given twice", member.key);
            }
        }
        Ok(())
    }
}
