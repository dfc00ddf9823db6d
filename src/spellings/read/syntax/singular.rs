//! Singular's listings: `[k]:` before each item of a list, `_[i,j]=value` for each entry of a
//! matrix, and `I[k]=polynomial` for each generator of an ideal.

use super::super::fault::{Place, Reading, refuse};
use super::super::text::{is_digit, leading_name};
use super::super::value::{Shape, Value};
use super::expression::Signs;
use super::parser::Parser;

enum Label {
    Item(usize),
    Generator(usize),
    Entry(usize, usize),
}

impl Parser<'_> {
    pub(super) fn is_at_singular_label(&self) -> bool {
        self.singular_label().is_some()
    }

    /// The label that comes next, and its length.
    fn singular_label(&self) -> Option<(Label, usize)> {
        let name = leading_name(self.rest());
        // `x[1,1] = 1` is an equation, and `m[1,1] = 1` changes a matrix that was assigned.
        if (name == "x" && self.reads_polynomials()) || self.names.contains_key(name) {
            return None;
        }
        let inside = self.rest()[name.len()..].strip_prefix('[')?;
        let (indices, rest) =
            inside.split_at(inside.bytes().take_while(|&b| is_digit(b) || b == b',').count());
        let label = match (name, indices.split_once(',')) {
            ("", None) if rest.starts_with("]:") => Label::Item(indices.parse().ok()?),
            _ if name.is_empty() || !rest.starts_with("]=") || indices.is_empty() => return None,
            (_, None) => Label::Generator(indices.parse().ok()?),
            (_, Some((row, column))) => Label::Entry(row.parse().ok()?, column.parse().ok()?),
        };
        Some((label, self.rest().len() - rest.len() + 2))
    }

    /// The list of all the polynomials or matrices that are listed here.
    pub(super) fn singular(&mut self) -> Reading<Value> {
        let (place, mut items, mut rows) = (self.place(), Vec::new(), Vec::<Vec<Value>>::new());
        let (mut end, mut item, mut generator) = (self.at(), 0, 0);
        while let Some((label, length)) = self.singular_label() {
            let at = self.place();
            let label = self.trade((label, length));
            let is_in_order = match label {
                Label::Item(number) => {
                    (item, generator) = (item + 1, 0);
                    number == item
                }
                Label::Generator(number) => {
                    number.checked_sub(1) == Some(std::mem::replace(&mut generator, number))
                }
                Label::Entry(..) => true,
            };
            if !is_in_order {
                self.reader
                    .warn(at, format_args!("this label is out of order; is a line missing?"));
            }
            if !matches!(label, Label::Entry(row, column) if (row, column) != (1, 1)) {
                items.extend(finished(&mut rows)?);
            }
            end = self.at();
            self.skip_space();
            if !matches!(label, Label::Item(_))
                || !(self.is_at_singular_label() || self.is_at_end())
            {
                let value = self.sum(Signs::JoinOnOneLine)?;
                match label {
                    Label::Entry(row, column) => add_entry(&mut rows, at, (row, column), value)?,
                    _ => items.push(value),
                }
                end = self.at();
                self.gap();
            }
        }
        self.move_to(end);
        items.extend(finished(&mut rows)?);
        match &items[..] {
            [Value::List(..)] => Ok(items.remove(0)),
            _ => Value::list(place, Shape::Plain, items),
        }
    }
}

fn add_entry(
    rows: &mut Vec<Vec<Value>>,
    place: Place,
    index: (usize, usize),
    value: Value,
) -> Reading<()> {
    let height = rows.len();
    match rows.last_mut() {
        Some(row) if index == (height, row.len() + 1) => row.push(value),
        _ if index == (height + 1, 1) => rows.push(vec![value]),
        _ => {
            return refuse!(
                place,
                "entries are missing before this one; list them all, row by row"
            );
        }
    }
    Ok(())
}

/// Takes the matrix that `rows` hold, if they hold one.
fn finished(rows: &mut Vec<Vec<Value>>) -> Reading<Option<Value>> {
    let Some(place) = rows.first().map(|row| row[0].place()) else { return Ok(None) };
    let rows = rows.drain(..).map(|row| Value::list(row[0].place(), Shape::Plain, row));
    Value::list(place, Shape::Matrix(None), rows.collect::<Reading<_>>()?).map(Some)
}
