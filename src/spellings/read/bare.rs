//! Finds the key for data that the input gives under none.

use super::entry::unknown_key;
use super::fault::{Reading, refuse};
use super::keys::Given;
use super::reader::Reader;
use super::source::{Place, excerpt};
use super::syntax::Datum;
use super::value::{Shape, Value, key_name};
use crate::spellings::{Key, Kind};

const MATRIX_KINDS: [Kind; 2] = [Kind::Matrices, Kind::Matrix];
const POLYNOMIAL_KINDS: [Kind; 2] = [Kind::Polynomials, Kind::Polynomial];

impl Given {
    pub(super) fn add_bare(&mut self, reader: &Reader<'_>, data: Vec<Datum>) -> Reading<()> {
        let takes_matrices = reader.bare_keys(&MATRIX_KINDS).next().is_some();
        let kinds: &[Kind] = match reader.bare_keys(&POLYNOMIAL_KINDS).next() {
            Some(_) if !takes_matrices || data.iter().any(|d| holds_polynomial(&d.value)) => {
                &POLYNOMIAL_KINDS
            }
            _ if takes_matrices => &MATRIX_KINDS,
            _ => &[Kind::Text],
        };
        let main = reader.bare_keys(kinds).next();
        let mut values = Vec::new();
        for Datum { name, value } in data {
            match (&value, name) {
                (Value::Ring(_, None), _) => continue,
                (Value::Ring(place, _), _) => {
                    reader.name_field(*place, reader.field_from(&value)?);
                    continue;
                }
                (_, Some((place, name))) => check_name(reader, place, &name, &value, main)?,
                (_, None) => {}
            }
            values.push(value);
        }
        self.give(reader, main, values)
    }

    /// Gives all `values` to `main`, as one.
    fn give(
        &mut self,
        reader: &Reader<'_>,
        main: Option<&Key>,
        mut values: Vec<Value>,
    ) -> Reading<()> {
        let Some(place) = values.first().map(Value::place) else { return Ok(()) };
        let Some(main) = main else {
            let names: Vec<_> = reader.keys.iter().map(Key::name).collect();
            return refuse!(
                place,
                "this needs a key; write `key := ...` with one of {}",
                names.join(", ")
            );
        };
        let value = match (values.len(), main.kind()) {
            (1, _) => values.remove(0),
            (_, Kind::Polynomials) => {
                let parts = |value: &Value| match value.as_list() {
                    Some(list) => list.items.clone(),
                    None => vec![value.clone()],
                };
                Value::list(place, Shape::Plain, values.iter().flat_map(parts).collect())?
            }
            (_, Kind::Matrices) => Value::list(place, Shape::Parts, values)?,
            _ => {
                return refuse!(
                    values[1].place(),
                    "`{}` takes one value, not several",
                    main.name()
                );
            }
        };
        self.set(main, value);
        Ok(())
    }
}

/// Refuses a name that was more likely meant for a key than for bare data.
fn check_name(
    reader: &Reader<'_>,
    place: Place,
    name: &str,
    value: &Value,
    main: Option<&Key>,
) -> Reading<()> {
    let (name, mut known) = (key_name(name), reader.keys.iter().map(Key::name));
    let is_data = matches!(value, Value::List(..) | Value::Record(..)) || holds_polynomial(value);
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

/// Whether `name` is so like `key` that it is more likely a slip than the name of bare data.
fn is_slip(name: &str, key: &str) -> bool {
    key.len() >= 5 && name.len().abs_diff(key.len()) <= 1 && strsim::osa_distance(name, key) == 1
}

/// Whether `value` is a polynomial, or a list with one among its items.
fn holds_polynomial(value: &Value) -> bool {
    let is_one = |value: &Value| match value {
        Value::Text(_, text) => text.contains(['x', '<']),
        _ => value.is_polynomial(),
    };
    is_one(value) || value.children().any(is_one)
}
