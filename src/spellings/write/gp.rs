//! Answers as gp programs, which assign one global variable: the `Map` `answer`.
//!
//! gp compiles and runs each statement on its stack, of 8 MB by default, and keeps variables on the
//! heap. So a large answer is filled in by many statements.

use malachite::Rational;
use malachite::base::num::logic::traits::SignificantBits;

use super::grid::{Grid, RowWriter, Spelling};
use super::item::pc_record;
use super::script::{Needs, are_numbers, element_in_w};
use super::{Item, Out, Record};
use crate::Polynomial;
use crate::finite::Field;

const VECTOR: [&str; 2] = ["[", "]"];
/// The weight of one statement, counted in small entries. One of GF(p^k) takes gp about 100 bytes,
/// in each of a few copies.
const STATEMENT: usize = 8000;
/// The weight of a polynomial's term. gp's compiler recurses once for each term of a sum.
const TERM: usize = 16;
/// So many characters of a long number, or of a text, weigh as much as a small entry.
const CHARACTERS: usize = 100;

pub(super) fn answer(out: &mut Out<'_>, record: &Record<'_>) {
    let mut script = Script { out, needs: &Needs::of(record), weight: 0, spares: 0 };
    script.open();
    if total(record.0.iter().map(|(_, value)| weight(value))) <= STATEMENT {
        script.out.push("  answer = ");
        map(script.out, "\n    ", record);
        script.out.push(";\n");
    } else {
        script.fill_map("answer", 0, record);
    }
    script.out.push("}\n");
    (1..=script.spares).for_each(|number| writeln!(script.out, "kill({});", spare(number)));
}

/// A run of statements, the last of which is open.
struct Script<'s, 'o> {
    out: &'s mut Out<'o>,
    needs: &'s Needs,
    /// The weight of the open statement.
    weight: usize,
    /// How many spare variables have been used.
    spares: usize,
}

fn spare(number: usize) -> String {
    format!("stabgen_part{number}")
}

impl Script<'_, '_> {
    fn open(&mut self) {
        self.out.push("{\n");
        for name in self.needs.variable_names() {
            writeln!(self.out, "  my({name} = '{name});");
        }
        if let Some(field) = self.needs.field {
            define_field(self.out, field);
        }
    }

    /// Adds a line to the open statement, or to a new one if that is full.
    fn line(&mut self, weight: usize, start: &str, rest: impl FnOnce(&mut Out<'_>)) {
        if self.weight > 0 && self.weight + weight > STATEMENT {
            self.out.push("}\n");
            self.open();
            self.weight = 0;
        }
        self.weight += weight + 1;
        write!(self.out, "  {start}");
        rest(self.out);
        self.out.push(";\n");
    }

    fn assign(&mut self, place: &str, weight: usize, value: impl FnOnce(&mut Out<'_>)) {
        self.line(weight, &format!("{place} = "), value);
    }

    /// Gives `place` its value, with the help of the spare variables after the first `used`.
    fn fill(&mut self, place: &str, used: usize, value: &Item<'_>) {
        match (value, weight(value)) {
            (Item::List(items), STATEMENT..) => {
                self.fill_vector(place, items, |script, place, item| {
                    script.fill(place, used, item)
                });
            }
            (Item::Stream(stream), STATEMENT..) => {
                self.assign(place, STATEMENT, |out| write!(out, "vector({})", stream.len()));
                let Self { out, needs, weight, spares } = self;
                stream.each(out, &mut |out, number, item| {
                    let mut script = Script { out, needs, weight: *weight, spares: *spares };
                    script.fill(&format!("{place}[{}]", number + 1), used, item);
                    (*weight, *spares) = (script.weight, script.spares);
                });
            }
            (Item::Group(group), STATEMENT..) => {
                self.fill_vector(place, &group.generators, Self::fill_matrix);
            }
            (Item::Automorphisms(group), STATEMENT..) => {
                self.fill_vector(place, &group.images(), |script, place, images| {
                    script
                        .assign(place, images.exponents.len(), |out| out.exponent_vectors(images));
                });
            }
            (Item::Matrix(grid), STATEMENT..) => self.fill_matrix(place, grid),
            (Item::Polynomial(polynomial, field), STATEMENT..) => {
                self.assign(place, 1, |out| out.push("0"));
                for terms in polynomial.terms().chunks(STATEMENT / TERM) {
                    let part = Polynomial::from_terms(terms.iter().cloned());
                    let part = Item::polynomial(&part, *field);
                    self.line(STATEMENT, &format!("{place} += "), |out| item(out, &part));
                }
            }
            (Item::Pc(group), STATEMENT..) => self.fill(place, used, &pc_record(*group).into()),
            (Item::Record(record), STATEMENT..) => {
                let map = spare(used + 1);
                self.fill_map(&map, used + 1, record);
                self.assign(place, STATEMENT, |out| out.push(&map));
            }
            (_, weight) => self.assign(place, weight, |out| item(out, value)),
        }
    }

    fn fill_map(&mut self, map: &str, used: usize, record: &Record<'_>) {
        let part = spare(used + 1);
        self.spares = self.spares.max(used + 1);
        self.assign(map, 1, |out| out.push("Map()"));
        for (key, value) in &record.0 {
            self.fill(&part, used + 1, value);
            self.line(1, &format!("mapput(~{map}, \"{key}\", {part})"), |_| {});
        }
    }

    fn fill_vector<T>(&mut self, place: &str, items: &[T], fill: impl Fn(&mut Self, &str, &T)) {
        self.assign(place, items.len(), |out| write!(out, "vector({})", items.len()));
        (1..).zip(items).for_each(|(i, item)| fill(self, &format!("{place}[{i}]"), item));
    }

    fn fill_matrix(&mut self, place: &str, grid: &Grid<'_>) {
        let (rows, columns, weight) = (grid.rows(), grid.columns(), grid_weight(grid));
        if weight < STATEMENT {
            return self.assign(place, weight, |out| matrix(out, grid));
        }
        self.assign(place, STATEMENT, |out| write!(out, "matrix({rows}, {columns})"));
        for row in 0..rows {
            let mut cells = vec![String::new(); columns];
            grid.visit_row(row, |column, text| text.clone_into(&mut cells[column]));
            let weight = cells.iter().map(|cell| 1 + cell.len() / CHARACTERS).sum();
            self.assign(&format!("{place}[{},]", row + 1), weight, |out| {
                out.push(if grid.field().is_some() { "one * [" } else { "[" });
                out.join(",", &cells, |out, cell| match (grid.field(), cell.parse()) {
                    (Some(field), Ok(element)) => element_in_w(out, field, element),
                    _ => out.push(if cell.is_empty() { "0" } else { cell }),
                });
                out.push("]");
            });
        }
    }
}

/// About how many small entries `value` is worth, counted until that is more than a statement.
fn weight(value: &Item<'_>) -> usize {
    match value {
        Item::Number(number) => number_weight(number),
        Item::Text(text) => 1 + text.len() / CHARACTERS,
        Item::Polynomial(polynomial, _) => {
            total(polynomial.terms().iter().map(|(_, number)| TERM + number_weight(number)))
        }
        Item::Vector(grid) | Item::Matrix(grid) => grid_weight(grid),
        Item::List(items) => total(items.iter().map(weight)),
        Item::Record(record) => total(record.0.iter().map(|(_, value)| 1 + weight(value))),
        Item::Group(group) => total(group.generators.iter().map(grid_weight)),
        Item::Permutation(images) => images.len(),
        Item::Stream(stream) => stream.len().min(1) * (STATEMENT + 1),
        Item::Pc(group) => group.count() * (1 + group.length() / CHARACTERS),
        Item::Automorphisms(group) => total(group.images().iter().map(|map| map.exponents.len())),
        _ => 1,
    }
}

fn grid_weight(grid: &Grid<'_>) -> usize {
    let entries = grid.rows() * grid.columns();
    let Grid::Rational(matrix) = grid else { return entries };
    let values = (0..grid.rows()).flat_map(|row| matrix.row_entries(row));
    entries + total(values.map(|(_, value)| number_weight(&value) - 1))
}

fn number_weight(number: &Rational) -> usize {
    // A digit holds a little over three bits.
    1 + number.significant_bits() as usize / (3 * CHARACTERS)
}

fn total(mut weights: impl Iterator<Item = usize>) -> usize {
    let add = |sum: usize, weight| Some(sum + weight).filter(|&sum| sum <= STATEMENT);
    weights.try_fold(0, add).unwrap_or(STATEMENT + 1)
}

/// Defines `one`, and over GF(p^k) also `w`.
fn define_field(out: &mut Out<'_>, field: Field) {
    let (p, k) = (field.characteristic(), field.degree());
    if k == 1 {
        return writeln!(out, "  my(one = Mod(1, {p}));");
    }
    // The Conway polynomial is w^k less the lower powers that w^k equals in the field.
    write!(out, "  my(w = 'w);\n  w = ffgen(Mod(1, {p}) * (w^{k} - (");
    element_in_w(out, field, field.pow(field.generator(), k as u64));
    out.push(")), 'w);\n  my(one = w^0);\n");
}

fn map(out: &mut Out<'_>, space: &str, record: &Record<'_>) {
    // `Mat` makes a record of one key a matrix too.
    out.push("Map(Mat([");
    out.join(";", &record.0, |out, (key, value)| {
        write!(out, "{space}\"{key}\", ");
        item(out, value);
    });
    out.push("]))");
}

fn item(out: &mut Out<'_>, value: &Item<'_>) {
    match value {
        Item::Null => out.push("0"),
        Item::Bool(value) => out.integer(u8::from(*value)),
        Item::Number(value) => out.number(value, Spelling::Script),
        Item::Order(order) => write!(out, "{order}"),
        Item::Text(text) => out.script_string(text),
        Item::Polynomial(polynomial, field) => {
            out.push(if field.is_some() { "one * (" } else { "(" });
            out.script_polynomial(polynomial, *field);
            out.push(")");
        }
        Item::Vector(grid) => entries(out, grid),
        Item::Matrix(grid) => matrix(out, grid),
        Item::List(items) => out.script_list(VECTOR, are_numbers(items), items, item),
        Item::Record(record) => map(out, " ", record),
        Item::Group(group) => out.script_list(VECTOR, false, &group.generators, matrix),
        Item::Pc(group) => map(out, " ", &pc_record(*group)),
        Item::Permutation(images) => {
            out.push("Vecsmall(");
            out.image_list(images);
            out.push(")");
        }
        Item::Stream(stream) => out.stream(VECTOR, "\n      ", *stream, item),
        Item::Automorphisms(group) => {
            out.script_list(VECTOR, false, &group.images(), |out, images| {
                out.exponent_vectors(images);
            });
        }
    }
}

fn matrix(out: &mut Out<'_>, grid: &Grid<'_>) {
    match (grid.rows(), grid.columns()) {
        (rows @ 0, columns) | (rows, columns @ 0) => write!(out, "matrix({rows}, {columns})"),
        (1, _) => {
            out.push("Mat(");
            entries(out, grid);
            out.push(")");
        }
        _ => entries(out, grid),
    }
}

fn entries(out: &mut Out<'_>, grid: &Grid<'_>) {
    out.push(if grid.field().is_some() { "one * [" } else { "[" });
    RowWriter::new(grid, Spelling::Script).rows(out, ["", "", ";"]);
    out.push("]");
}
