//! Answers as gp programs, which assign one global variable: the `Map` `answer`.

use super::grid::{Grid, RowWriter, Spelling};
use super::script::{Needs, are_numbers, element_in_w};
use super::{Item, Out, Record};
use crate::finite::Field;

const VECTOR: [&str; 2] = ["[", "]"];

pub(super) fn answer(out: &mut Out<'_>, record: &Record<'_>) {
    let needs = Needs::of(record);
    out.push("{\n");
    for name in needs.variable_names() {
        writeln!(out, "  my({name} = '{name});");
    }
    if let Some(field) = needs.field {
        define_field(out, field);
    }
    out.push("  answer = ");
    map(out, "\n    ", record);
    out.push(";\n}\n");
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
        Item::Pc(group) => map(out, " ", &group.to_record()),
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
