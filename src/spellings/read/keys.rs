//! The keys of one problem, with their values from the input and from flags.

use super::Entry;
use super::entry::unknown_key;
use super::fault::{Reading, refuse};
use super::reader::Reader;
use super::source::{Source, Sources, excerpt};
use super::syntax::{self, Datum};
use super::value::{Member, Shape, Value, key_name};
use crate::error::invalid;
use crate::finite::Field;
use crate::spellings::{Key, Kind, VERSION, nearest};
use crate::{Action, Context, Result};

/// The keys that every command takes, and that are not flags.
const GENERAL_KEYS: [&str; 3] = ["id", "format_version", "$schema"];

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
    reader: Reader<'a>,
    given: Given,
}

/// The values that keys have been given so far.
#[derive(Default)]
pub(super) struct Given {
    values: Vec<(&'static str, Value)>,
    /// The problem's `id`, as JSON.
    id: Option<String>,
}

impl<'a> Keys<'a> {
    pub(crate) fn read(
        known: &'static [Key],
        texts: &Texts<'a>,
        context: &'a Context,
    ) -> Result<Self> {
        let mut sources = Sources::default();
        if let Some(input) = texts.input {
            sources.add(None, texts.first_line, input, context.limits())?;
        }
        for &(name, value) in &texts.keys {
            let (name, names) = (key_name(name), || known.iter().map(Key::name));
            let key = names().find(|&known| known == name).ok_or_else(|| {
                let (name, nearest) = (excerpt(&name), nearest(&name, names()).unwrap_or_default());
                invalid!("`{name}` is not a key here; the nearest known key is `{nearest}`")
            })?;
            sources.add(Some(key), 1, value, context.limits())?;
        }
        let (reader, mut given) = (Reader::new(known, sources, context), Given::default());
        for source in &reader.sources.0 {
            given.add_source(&reader, source).map_err(|fault| reader.explain(*fault))?;
        }
        Ok(Self { reader, given })
    }

    /// The problem's `id` as JSON, and the warnings.
    pub(crate) fn finish(self) -> (Option<String>, Vec<String>) {
        (self.given.id, self.reader.into_warnings())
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
        self.optional(key, read)?.ok_or_else(|| {
            let flag = key.replace('_', "-");
            invalid!("the key `{key}` is missing; give it in the input, or as --{flag}")
        })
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
        let words = match self.reader.key(key).map(Key::kind) {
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
            let cause = "no finite field is named, and no entry shows one; add --field q";
            match self.given.values.first() {
                Some((key, value)) => self.entry(key, value).refuse(cause),
                None => invalid!("{cause}"),
            }
        })
    }

    fn entries<'k>(&'k self, key: &str) -> impl Iterator<Item = Entry<'k>> {
        debug_assert!(self.reader.key(key).is_some(), "`{key}` is not in the command's table");
        let values = self.given.values.iter().filter(move |(name, _)| *name == key);
        values.map(|(key, value)| self.entry(key, value))
    }

    fn entry<'k>(&'k self, key: &'static str, value: &'k Value) -> Entry<'k> {
        Entry { reader: &self.reader, key, root: value, value }
    }
}

impl Given {
    pub(super) fn set(&mut self, key: &Key, value: Value) {
        // Programs that write JSON often put null for a key that they mean to leave out.
        if !matches!(value, Value::Null(_)) {
            self.values.push((key.name(), value));
        }
    }

    fn add_source(&mut self, reader: &Reader<'_>, source: &Source<'_>) -> Reading<()> {
        if let Some(key) = source.flag.and_then(|name| reader.key(name)) {
            self.set(key, flag_value(reader, source, key)?);
            return Ok(());
        }
        let document = syntax::parse(reader, source)?;
        if document.members.is_empty() && document.data.is_empty() && reader.sources.0.len() == 1 {
            return refuse!(source.place(source.text.len()), "the input holds no data");
        }
        document.members.iter().try_for_each(|member| self.add_member(reader, member))?;
        let mut bare = Vec::new();
        for datum in document.data {
            match &datum.value {
                Value::Record(_, record) if !record.is_sparse_matrix() => {
                    record.members.iter().try_for_each(|one| self.add_member(reader, one))?;
                }
                _ => bare.push(datum),
            }
        }
        self.add_bare(reader, bare)
    }

    fn add_member(&mut self, reader: &Reader<'_>, member: &Member) -> Reading<()> {
        let Member { place, key, value } = member;
        match (reader.key(key), key.as_str()) {
            (Some(key), _) => self.set(key, value.clone()),
            (None, "id") if let Value::Text(_, json) = value => self.id = Some(json.to_string()),
            (None, "format_version") if reader.count(value)? > VERSION as usize => {
                return refuse!(
                    *place,
                    "this stabgen reads format versions up to {VERSION}; update it"
                );
            }
            (None, general) if GENERAL_KEYS.contains(&general) => {}
            (None, _) => {
                return unknown_key(*place, key, reader.keys.iter().map(Key::name));
            }
        }
        Ok(())
    }
}

/// The value that the text of a flag stands for.
fn flag_value(reader: &Reader<'_>, source: &Source<'_>, key: &Key) -> Reading<Value> {
    let place = source.place(0);
    let is_quoted = source.text.trim_start().starts_with(['"', '\'']);
    if matches!(key.kind(), Kind::Text | Kind::Choice(_)) && !is_quoted {
        return Ok(Value::text(place, source.text.trim()));
    }
    let mut values = Vec::new();
    for Datum { value, .. } in syntax::parse(reader, source)?.data {
        match (&value, key.kind()) {
            (Value::Ring(place, Some(_)), kind) if kind != Kind::Field => {
                reader.name_field(*place, reader.field_from(&value)?);
            }
            _ => values.push(value),
        }
    }
    match values.len() {
        0 => refuse!(place, "the flag has no value"),
        1 => Ok(values.remove(0)),
        _ => Value::list(place, Shape::Parts, values),
    }
}
