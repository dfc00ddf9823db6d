//! The keys of one problem, with their values from the input and from flags.

use std::cell::RefCell;
use std::fmt::Display;
use std::rc::Rc;

use super::entry::Entry;
use super::given::Given;
use super::reader::Reader;
use super::source::Sources;
use super::text::excerpt;
use super::value::{Shape, Value, key_name};
use crate::error::invalid;
use crate::finite::Field;
use crate::spellings::{Key, Kind, nearest};
use crate::{Action, Context, Result};

/// The texts that give one problem.
#[derive(Clone, Debug)]
pub(crate) struct Texts<'a> {
    pub(crate) input: Option<&'a [u8]>,
    /// The line of its file at which the input starts.
    pub(crate) first_line: usize,
    /// The keys that are given apart from the input, as flags are.
    pub(crate) keys: Vec<(&'a str, &'a [u8])>,
}

/// A problem, as its command sees it.
///
/// A key may have been given more than once. It is then read each time, and the results must be
/// equal, so that `--field 5` agrees with `field := GF(5)`.
pub(crate) struct Keys<'a> {
    reader: Rc<Reader<'a>>,
    given: Given,
    /// The keys that the command has asked about.
    asked: RefCell<Vec<&'static str>>,
}

impl<'a> Keys<'a> {
    pub(crate) fn read(
        known: &'static [Key],
        texts: &Texts<'a>,
        context: &'a Context,
    ) -> Result<Self> {
        let mut sources = Sources::default();
        if let Some(input) = texts.input {
            sources.add(None, texts.first_line, input, known, context.limits())?;
        }
        for &(name, value) in &texts.keys {
            let (name, names) = (key_name(name), || known.iter().map(Key::name));
            let key = names().find(|&known| known == name).ok_or_else(|| {
                let (name, nearest) = (excerpt(&name), nearest(&name, names()).unwrap_or_default());
                invalid!("`{name}` is not a key here; the nearest known key is `{nearest}`")
            })?;
            sources.add(Some(key), 1, value, known, context.limits())?;
        }
        let (reader, mut given) =
            (Rc::new(Reader::new(known, sources, context)), Given::new(known));
        // The field may decide how the input is read.
        let mut sources: Vec<_> = reader.sources.0.iter().collect();
        sources.sort_by_key(|source| source.flag != Some(Key::FIELD.name()));
        for source in sources {
            given.add_source(&reader, source).map_err(|fault| reader.explain(*fault))?;
        }
        Ok(Self { reader, given, asked: RefCell::default() })
    }

    /// The problem's `id` as JSON, and the warnings.
    pub(crate) fn finish(self) -> (Option<String>, Vec<String>) {
        self.warn_of_unused();
        (self.given.id, self.reader.take_warnings())
    }

    fn warn_of_unused(&self) {
        for (key, value) in &self.given.values {
            if !self.asked.borrow().contains(key) {
                self.reader
                    .warn(value.place(), format_args!("`{key}` is not used in this problem"));
            }
        }
    }

    /// Adds a warning at the value of `key`, if that is given.
    pub(crate) fn warn(&self, key: &str, warning: impl Display) {
        if let Some(entry) = self.entries(key).next() {
            self.reader.warn(entry.value.place(), format_args!("{warning}"));
        }
    }

    pub(crate) fn has(&self, key: &str) -> bool {
        self.entries(key).next().is_some()
    }

    /// The value of `key` through `read`, if it is given.
    pub(crate) fn optional<'k, T: PartialEq>(
        &'k self,
        key: &str,
        mut read: impl FnMut(Entry<'k>) -> Result<T>,
    ) -> Result<Option<T>> {
        let mut entries = self.entries(key);
        let Some(first) = entries.next() else { return Ok(None) };
        let value = read(first)?;
        for entry in entries {
            if read(entry)? != value {
                let other = self.reader.sources.describe(first.value.place());
                return Err(entry.refuse(format!(
                    "`{key}` is given twice, and does not agree with {other}; give it once"
                )));
            }
        }
        Ok(Some(value))
    }

    /// The value of `key` through `read`.
    pub(crate) fn required<'k, T: PartialEq>(
        &'k self,
        key: &str,
        read: impl FnMut(Entry<'k>) -> Result<T>,
    ) -> Result<T> {
        self.optional(key, read)?.ok_or_else(|| invalid!("the problem needs `Problem::{key}`"))
    }

    /// Which of these keys is given. Exactly one must be.
    pub(crate) fn one_of(&self, keys: &[&'static str]) -> Result<&'static str> {
        let mut entries = keys.iter().filter_map(|key| self.entries(key).next());
        let choices = || keys.iter().map(|key| format!("`{key}`")).collect::<Vec<_>>().join(", ");
        match (entries.next(), entries.next()) {
            (Some(only), None) => Ok(only.key),
            (Some(first), Some(second)) => Err(second.refuse(format!(
                "`{}` is given too; give only one of {}",
                first.key,
                choices()
            ))),
            (None, _) => Err(invalid!("the problem needs one of the keys {}", choices())),
        }
    }

    /// Whether a [`Kind::Switch`] is on.
    pub(crate) fn switch(&self, key: &str) -> Result<bool> {
        let read = |entry: Entry<'_>| match entry.value {
            Value::Bool(_, value) => Ok(*value),
            _ => Err(entry.refuse("expected true or false")),
        };
        Ok(self.optional(key, read)?.unwrap_or(false))
    }

    /// The word that a [`Kind::Choice`] is given, if it is.
    pub(crate) fn choice(&self, key: &str) -> Result<Option<&'static str>> {
        let words = match self.given.key(key).map(Key::kind) {
            Some(Kind::Choice(words)) => words,
            _ => &[],
        };
        self.optional(key, |entry| {
            let text = entry.text().unwrap_or_default().trim();
            let word = words.iter().copied().find(|word| word.eq_ignore_ascii_case(text));
            word.ok_or_else(|| entry.refuse(format!("write one of: {}", words.join(", "))))
        })
    }

    /// The value of [`Key::ACTION`].
    pub(crate) fn action(&self) -> Result<Action> {
        let is_column = self.choice(Key::ACTION.name())? == Some("column");
        Ok(if is_column { Action::Column } else { Action::Row })
    }

    /// The finite field: the one named, or else the least that holds every entry. It is `None` if
    /// nothing shows one, or if [`Key::FIELD`] is the rationals.
    pub(crate) fn optional_field(&self) -> Result<Option<Field>> {
        let given = self.optional(Key::FIELD.name(), |entry| match entry.value {
            Value::Ring(_, None) => Ok(None),
            _ => entry.read(|value| self.reader.field_from(value)).map(Some),
        })?;
        if given == Some(None) {
            return Ok(None);
        }
        let values = self.given.values.iter().map(|(_, value)| value);
        let field = self.reader.problem_field(given.flatten(), values);
        field.map_err(|fault| self.reader.explain(*fault))
    }

    /// As [`Self::optional_field`], where a finite field is needed.
    pub(crate) fn field(&self) -> Result<Field> {
        self.optional_field()?.ok_or_else(|| {
            let cause = "no finite field is named, and no entry shows one; give `Problem::field`";
            match self.given.values.first() {
                Some((key, value)) => self.entry(key, value).refuse(cause),
                None => invalid!("{cause}"),
            }
        })
    }

    fn entries<'k>(&'k self, key: &str) -> impl Iterator<Item = Entry<'k>> {
        debug_assert!(self.given.key(key).is_some(), "`{key}` is not in the command's table");
        self.asked.borrow_mut().extend(self.given.key(key).map(Key::name));
        let values = self.given.values.iter().filter(move |(name, _)| *name == key);
        values.map(|(key, value)| self.entry(key, value))
    }

    fn entry<'k>(&'k self, key: &'static str, value: &'k Value) -> Entry<'k> {
        Entry { reader: &self.reader, key, root: value, value }
    }
}

impl<'k> Entry<'k> {
    /// Each item of a [`Kind::Records`], through `read`. An item is read as a whole input is, so
    /// it may be bare data.
    pub(crate) fn records<T>(self, mut read: impl FnMut(&Keys<'k>) -> Result<T>) -> Result<Vec<T>> {
        let Some(Kind::Records(known)) = self.reader.key(self.key).map(Key::kind) else {
            return Err(self.refuse("this holds no records"));
        };
        let record = |item: Self| {
            let mut given = Given::new(known);
            item.read(|value| given.add_data(self.reader, vec![value.clone().into()]))?;
            let keys = Keys { reader: Rc::clone(self.reader), given, asked: RefCell::default() };
            read(&keys).inspect(|_| keys.warn_of_unused())
        };
        if self.value.has_shape(Shape::Group) {
            [self].into_iter().map(record).collect()
        } else {
            self.list(record)
        }
    }
}
