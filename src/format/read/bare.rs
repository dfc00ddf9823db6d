//! Finds the key for data that the input gives under none.

use super::entry::unknown_key;
use super::fault::{Reading, refuse};
use super::keys::Given;
use super::reader::Reader;
use super::source::excerpt;
use super::syntax::Datum;
use super::table::is_lone_matrix;
use super::value::{Shape, Value, key_name};
use crate::format::{Key, Kind};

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
        let keys: Vec<_> = reader.bare_keys(kinds).collect();
        let mut values = Vec::new();
        for Datum { name, value } in data {
            match (&value, name) {
                (Value::Ring(_, None), _) => continue,
                (Value::Ring(place, _), _) => {
                    reader.name_field(*place, reader.field_from(&value)?);
                    continue;
                }
                (_, Some((place, name))) => {
                    let (name, known) =
                        (key_name(&name), reader.command.keys.iter().map(Key::name));
                    if keys.is_empty() || !(value.as_list().is_some() || is_data(&value)) {
                        return unknown_key(place, &name, known);
                    }
                    let mut others = known.filter(|known| *known != keys[0].name());
                    if let Some(near) = others.find(|known| is_slip(&name, known)) {
                        let (name, main) = (excerpt(&name), keys[0].name());
                        return refuse!(
                            place,
                            "`{name}` is not a key; write `{near}`, or a name less like it if \
                             this is part of `{main}`"
                        );
                    }
                }
                (_, None) => {}
            }
            values.push(value);
        }
        self.share_out(reader, &keys, values)
    }

    /// Gives all `values` to the first of `keys`, or one to each if they take one matrix each.
    fn share_out(
        &mut self,
        reader: &Reader<'_>,
        keys: &[&Key],
        mut values: Vec<Value>,
    ) -> Reading<()> {
        let Some(place) = values.first().map(Value::place) else { return Ok(()) };
        let Some(first) = keys.first() else {
            let names: Vec<_> = reader.command.keys.iter().map(Key::name).collect();
            return refuse!(
                place,
                "this needs a key; write `key := ...` with one of {}",
                names.join(", ")
            );
        };
        if keys.len() > 1 && first.kind() == Kind::Matrix {
            if let [list] = &values[..]
                && !is_lone_matrix(list)
                && list.children().count() <= keys.len()
            {
                values = list.children().cloned().collect();
            }
            let free: Vec<_> = keys.iter().filter(|key| !self.has(key)).collect();
            if values.len() <= free.len() {
                free.into_iter().zip(values).for_each(|(key, value)| self.set(key, value));
                return Ok(());
            }
        }
        let value = match (values.len(), first.kind()) {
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
                    first.name()
                );
            }
        };
        self.set(first, value);
        Ok(())
    }
}

/// Whether a value that is not a list can be bare data. A number under an unknown name cannot.
fn is_data(value: &Value) -> bool {
    holds_polynomial(value) || matches!(value, Value::Record(..))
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
