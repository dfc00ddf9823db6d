//! Gives each value of a text to a key: the one that it stands under, or the one for its kind.

use super::entry::unknown_key;
use super::fault::{Place, Reading, refuse};
use super::reader::Reader;
use super::source::Source;
use super::syntax::{self, Datum};
use super::text::{excerpt, is_missing, names};
use super::value::{Member, Shape, Term, Value, Words, key_name};
use crate::Variable;
use crate::pc::Word;
use crate::spellings::key::Bare;
use crate::spellings::{Key, Kind, VERSION};

/// The keys that every command takes, and that are not flags.
const GENERAL_KEYS: [&str; 3] = ["id", "format_version", "$schema"];

/// The values that keys have been given so far.
pub(super) struct Given {
    known: &'static [Key],
    pub(super) values: Vec<(&'static str, Value)>,
    /// The problem's `id`, as JSON.
    pub(super) id: Option<String>,
}

impl Given {
    pub(super) fn new(known: &'static [Key]) -> Self {
        Self { known, values: Vec::new(), id: None }
    }

    pub(super) fn key(&self, name: &str) -> Option<&'static Key> {
        self.known.iter().find(|key| key.name() == name)
    }

    pub(super) fn add_source(&mut self, reader: &Reader<'_>, source: &Source<'_>) -> Reading<()> {
        if let Some(key) = source.flag.and_then(|name| self.key(name)) {
            let value = flag_value(reader, source, key)?;
            reader.note_key(key, &value);
            return self.set(key, value);
        }
        let document = syntax::parse(reader, source)?;
        if document.members.is_empty() && document.data.is_empty() && reader.sources.0.len() == 1 {
            return refuse!(source.place(source.text.len()), "the input holds no data");
        }
        document.members.iter().try_for_each(|member| self.add_member(reader, member))?;
        self.add_data(reader, document.data)
    }

    /// Adds records of keys, and bare data.
    pub(super) fn add_data(&mut self, reader: &Reader<'_>, data: Vec<Datum>) -> Reading<()> {
        let mut shares: Vec<(&Key, Vec<Value>)> = Vec::new();
        for Datum { name, value } in data {
            let records = self.known.iter().find(|key| matches!(key.kind(), Kind::Records(_)));
            let key = match &value {
                Value::Ring(..) => {
                    note_ring(reader, &value)?;
                    continue;
                }
                Value::Words(place, words) if matches!(&words.0, Words::List(one) if matches!(one[..], [Word::Generator(_)])) =>
                {
                    reader.warn(*place, format_args!("no relator uses this generator"));
                    continue;
                }
                Value::Record(_, record) if !record.is_sparse_matrix() => {
                    if records.is_none()
                        || record.members.iter().any(|one| self.key(&one.key).is_some())
                    {
                        record.members.iter().try_for_each(|one| self.add_member(reader, one))?;
                        continue;
                    }
                    records
                }
                _ => records.or_else(|| self.key_for(&value)),
            };
            if let Some((place, name)) = name {
                self.check_name(place, &name, &value, key)?;
            }
            let Some(key) = key else {
                let known: Vec<_> = self.known.iter().map(Key::name).collect();
                return refuse!(
                    value.place(),
                    "this needs a key; write `key := ...` with one of {}",
                    known.join(", ")
                );
            };
            match shares.iter_mut().find(|(owner, _)| owner.name() == key.name()) {
                Some((_, values)) => values.push(value),
                None => shares.push((key, vec![value])),
            }
        }
        shares.into_iter().try_for_each(|(key, values)| self.give(reader, key, values))
    }

    fn add_member(&mut self, reader: &Reader<'_>, member: &Member) -> Reading<()> {
        let Member { place, key, value } = member;
        match (self.key(key), key.as_str()) {
            (Some(key), _) => self.set(key, value.clone())?,
            (None, "id") if let Value::Text(_, json) = value => self.id = Some(json.to_string()),
            (None, "format_version") if reader.count(value)? > VERSION as usize => {
                return refuse!(
                    *place,
                    "this stabgen reads format versions up to {VERSION}; update it"
                );
            }
            (None, general) if GENERAL_KEYS.contains(&general) => {}
            (None, _) => return unknown_key(*place, key, self.known.iter().map(Key::name)),
        }
        Ok(())
    }

    fn set(&mut self, key: &Key, value: Value) -> Reading<()> {
        if key.bare == Bare::All
            && is_group(&value)
            && let Some(other) = self.bare_keys(key.kind(), Bare::Groups).next()
        {
            let (key, other) = (key.name(), other.name());
            return refuse!(value.place(), "a group's generators are `{other}`, not `{key}`");
        }
        // Programs that write JSON often put null for a key that they mean to leave out.
        if !matches!(value, Value::Null(_)) {
            self.values.push((key.name(), value));
        }
        Ok(())
    }

    fn bare_keys(&self, kind: Kind, bare: Bare) -> impl Iterator<Item = &'static Key> + use<> {
        self.known.iter().filter(move |key| key.kind() == kind && key.bare == bare)
    }

    /// The key that takes `value` as bare data.
    fn key_for(&self, value: &Value) -> Option<&'static Key> {
        use Kind::{Matrices, Matrix, Permutations, Polynomial, Polynomials, Text};
        let likely: &[Kind] = match value {
            Value::Words(_, words) if matches!(words.0, Words::Pc(_)) => {
                return self.known.iter().find(|key| key.kind() == Kind::Pc);
            }
            Value::Words(..) => &[Text],
            _ if value.holds_cycles() => &[Permutations],
            Value::Text(_, text) if text.contains('<') => &[Text],
            _ if has_matrix_entry(value) => &[Polynomials, Polynomial],
            _ if is_polynomial(value) => &[Polynomial, Polynomials],
            _ if value.children().any(is_polynomial) => &[Polynomials, Polynomial],
            _ => &[],
        };
        let ways = if is_group(value) { &[Bare::Groups, Bare::All][..] } else { &[Bare::All] };
        let mut kinds =
            likely.iter().chain(&[Matrices, Matrix, Polynomials, Polynomial, Permutations, Text]);
        kinds.find_map(|&kind| ways.iter().find_map(|&way| self.bare_keys(kind, way).next()))
    }

    /// Gives all `values` to `key`, as one. Where two keys take matrices, each gets half.
    fn give(&mut self, reader: &Reader<'_>, key: &Key, mut values: Vec<Value>) -> Reading<()> {
        let place = values[0].place();
        let twin = self
            .bare_keys(Kind::Matrices, Bare::All)
            .nth(1)
            .filter(|_| key.kind() == Kind::Matrices);
        if let Some(twin) = twin {
            let is_given = |key: &Key| {
                self.values.iter().any(|(name, _)| *name == key.name())
                    || reader.sources.0.iter().any(|source| source.flag == Some(key.name()))
            };
            if is_given(key) || is_given(twin) {
                let other = if is_given(key) { twin } else { key };
                return self.set(other, Value::list(place, Shape::Parts, values)?);
            }
            if let [both] = &values[..] {
                let tables = reader.square_tables(both)?;
                values = tables.iter().map(|table| table.to_value()).collect::<Reading<_>>()?;
            }
            let Ok([first, second]) = <[Value; 2]>::try_from(values) else {
                let (key, twin) = (key.name(), twin.name());
                return refuse!(
                    place,
                    "give two matrices or two lists, or name `{key}` and `{twin}`"
                );
            };
            return self.set(key, first).and_then(|()| self.set(twin, second));
        }
        let value = match (values.len(), key.kind()) {
            (1, _) => values.remove(0),
            (_, Kind::Polynomials) => {
                let parts = |value: &Value| match value.as_list() {
                    Some(list) => list.items.clone(),
                    None => vec![value.clone()],
                };
                Value::list(place, Shape::Plain, values.iter().flat_map(parts).collect())?
            }
            (_, Kind::Matrices | Kind::Permutations | Kind::Records(_)) => {
                Value::list(place, Shape::Parts, values)?
            }
            _ => {
                return refuse!(values[1].place(), "`{}` takes one value, not several", key.name());
            }
        };
        self.set(key, value)
    }

    /// Refuses a name that was more likely meant for a key than for bare data.
    fn check_name(
        &self,
        place: Place,
        name: &str,
        value: &Value,
        main: Option<&Key>,
    ) -> Reading<()> {
        let (name, mut known) = (key_name(name), self.known.iter().map(Key::name));
        let is_data = !value.is_scalar() || is_polynomial(value);
        let is_data = is_data && !matches!(value, Value::Null(_) | Value::Bool(..));
        let Some(main) = main.filter(|_| is_data).map(Key::name) else {
            return unknown_key(place, &name, known);
        };
        match known.find(|&key| key != main && is_slip(&name, key)) {
            Some(near) => refuse!(
                place,
                "`{}` is not a key; write `{near}`, or a name less like it if this is part of `{main}`",
                excerpt(&name)
            ),
            None => Ok(()),
        }
    }
}

/// The value that the text of a flag stands for.
fn flag_value(reader: &Reader<'_>, source: &Source<'_>, key: &Key) -> Reading<Value> {
    let place = source.place(0);
    let is_quoted = source.text.trim_start().starts_with(['"', '\'']);
    if matches!(key.kind(), Kind::Choice(_)) && !is_quoted {
        return Ok(Value::text(place, source.text.trim()));
    }
    let mut values = Vec::new();
    for Datum { value, .. } in syntax::parse(reader, source)?.data {
        match (&value, key.kind()) {
            (Value::Ring(..), kind) if kind != Kind::Field => note_ring(reader, &value)?,
            _ => values.push(value),
        }
    }
    match values.len() {
        0 => refuse!(place, "the flag has no value"),
        1 => Ok(values.remove(0)),
        _ => Value::list(place, Shape::Parts, values),
    }
}

/// A ring that stands alone names the problem's field.
fn note_ring(reader: &Reader<'_>, ring: &Value) -> Reading<()> {
    if let Value::Ring(place, Some(_)) = *ring {
        if !reader.wants(&[Kind::Field]) {
            return refuse!(place, "this problem is not over a finite field");
        }
        reader.name_field(place, reader.field_from(ring)?);
    }
    Ok(())
}

/// Whether `name` is so like `key` that it is more likely a slip than the name of bare data.
fn is_slip(name: &str, key: &str) -> bool {
    key.len() >= 5 && name.len().abs_diff(key.len()) <= 1 && strsim::osa_distance(name, key) == 1
}

fn is_group(value: &Value) -> bool {
    value.has_shape(Shape::Group)
        || (value.has_shape(Shape::Parts) && value.children().any(is_group))
}

/// Whether `value` reads as a polynomial. A name alone has more likely lost its value.
fn is_polynomial(value: &Value) -> bool {
    match value {
        Value::Text(_, text) => !is_missing(text) && names(text).next().is_some(),
        Value::Formula(_, formula) => !matches!(formula.term, Term::Name(_)),
        _ => false,
    }
}

/// Whether `value` is a polynomial in some `x[i,j]`.
fn has_matrix_entry(value: &Value) -> bool {
    match value {
        Value::Text(_, text) => text
            .match_indices('x')
            .any(|(at, _)| text[at + 1..].trim_start().starts_with(['[', '('])),
        Value::Formula(_, formula) => match &formula.term {
            Term::Variable(variable) => *variable != Variable::X,
            term => term.operands().iter().any(has_matrix_entry),
        },
        _ => false,
    }
}
