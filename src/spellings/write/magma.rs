//! Answers as Magma programs, which assign the record `answer`.
//!
//! The syntax follows Magma's handbook. Unlike the GAP and gp forms, no test loads it.

use super::grid::{Grid, RowWriter, Spelling};
use super::item::MatrixGroup;
use super::script::{Needs, are_numbers};
use super::{Item, Out, Record};
use crate::pc::{Listed, Syllables};
use crate::words;

const SEQUENCE: [&str; 2] = ["[", "]"];
/// A list, unlike a sequence, may hold things of different types.
const LIST: [&str; 2] = ["[* ", " *]"];

pub(super) fn answer(out: &mut Out<'_>, record: &Record<'_>) {
    let needs = Needs::of(record);
    out.push("answer := (function()\n");
    match needs.field.map(|field| (field.characteristic(), field.degree())) {
        None => out.push("  F := Rationals();\n"),
        Some((p, 1)) => writeln!(out, "  F := GF({p});"),
        Some((p, k)) => writeln!(out, "  F<w> := ext<GF({p}) | ConwayPolynomial({p}, {k})>;"),
    }
    match needs.variable_names().as_slice() {
        [] => {}
        [name] => writeln!(out, "  R<{name}> := PolynomialRing(F);"),
        names => writeln!(out, "  R<{}> := PolynomialRing(F, {});", names.join(", "), names.len()),
    }
    if let Some((_, group)) = record.acted_on() {
        out.push("  P := ");
        pc_group(out, group);
        out.push(";\n");
    }
    let is_group = |item: &Item<'_>| matches!(item, Item::Group(_) | Item::Automorphisms(_));
    let group = record.0.iter().find(|(_, item)| is_group(item));
    out.push("  answer := ");
    fields(out, "\n    ", record, group.map(|_| "group"));
    out.push(";\n");
    if let Some((key, item)) = group {
        generated_group(out, key, item);
    }
    out.push("  return answer;\nend function)();\n");
}

/// Writes a record, with `space` before each field, and room for one `more` key.
fn fields(out: &mut Out<'_>, space: &str, record: &Record<'_>, more: Option<&str>) {
    let acted_on = record.acted_on().map(|(key, _)| key);
    let keys: Vec<_> = record.0.iter().map(|(key, _)| *key).chain(more).collect();
    write!(out, "rec<recformat<{}> |", keys.join(", "));
    out.join(",", &record.0, |out, (key, value)| {
        write!(out, "{space}{key} := ");
        if acted_on == Some(key) { out.push("P") } else { item(out, value) }
    });
    out.push(">");
}

fn item(out: &mut Out<'_>, value: &Item<'_>) {
    match value {
        Item::Null => out.push("false"),
        Item::Bool(value) => write!(out, "{value}"),
        Item::Number(value) => out.number(value, Spelling::Script),
        Item::Order(order) => write!(out, "{order}"),
        Item::Text(text) => out.script_string(text),
        Item::Polynomial(polynomial, field) => {
            out.push("R!(");
            out.script_polynomial(polynomial, *field);
            out.push(")");
        }
        Item::Vector(grid) => {
            RowWriter::new(grid, Spelling::Script).rows(out, ["Vector(F, [", "])", ""]);
        }
        Item::Matrix(grid) => matrix(out, grid),
        Item::List(items) => {
            let is_mixed =
                |item: &Item<'_>| matches!(item, Item::Null | Item::Matrix(_) | Item::Pc(_));
            let brackets = if items.iter().any(is_mixed) { LIST } else { SEQUENCE };
            out.script_list(brackets, are_numbers(items), items, item);
        }
        Item::Record(record) => fields(out, " ", record, None),
        Item::Group(group) => out.script_list(SEQUENCE, false, &group.generators, matrix),
        Item::Pc(group) => pc_group(out, *group),
        Item::Permutation(images) => {
            write!(out, "Sym({})!", images.len());
            out.image_list(images);
        }
        Item::Stream(stream) => out.stream(LIST, "\n      ", *stream, item),
        Item::Automorphisms(group) => {
            out.script_list(LIST, false, &group.images(), |out, images| {
                out.push("hom<P -> P | [P!e : e in ");
                out.exponent_vectors(images);
                out.push("]>");
            })
        }
    }
}

fn matrix(out: &mut Out<'_>, grid: &Grid<'_>) {
    write!(out, "Matrix(F, {}, {}, [F | ", grid.rows(), grid.columns());
    if grid.columns() > 0 {
        RowWriter::new(grid, Spelling::Script).rows(out, ["", "", ", "]);
    }
    out.push("])");
}

/// Magma wants every power relation, the trivial ones too.
fn pc_group(out: &mut Out<'_>, group: &dyn Listed) {
    let (prime, length) = (group.prime(), group.length());
    if length == 0 {
        return out.push("CyclicGroup(GrpPC, 1)");
    }
    let mut powers: Vec<_> = (1..=length).map(|i| format!("free.{i}^{prime} = Id(free)")).collect();
    let mut commutators = Vec::new();
    let spell = |word: &Syllables| {
        words::product(word.iter().map(|&(k, e)| (format!("free.{}", k + 1), e))).to_string()
    };
    for relation in group.relations() {
        let (left, word) = &*relation;
        match left.generators() {
            (j, i) if i == j => powers[i] = format!("free.{}^{prime} = {}", i + 1, spell(word)),
            (j, i) => {
                commutators.push(format!("(free.{}, free.{}) = {}", j + 1, i + 1, spell(word)))
            }
        }
    }
    out.push("(quo<GrpPC : free |\n    ");
    out.join(",\n    ", powers.iter().chain(&commutators), |out, relation| out.push(relation));
    write!(out, "> where free is FreeGroup({length}))");
}

/// Adds the group that the generators in `item` generate.
fn generated_group(out: &mut Out<'_>, key: &str, item: &Item<'_>) {
    if let Item::Group(MatrixGroup { degree, order, .. }) = item {
        writeln!(out, "  G := MatrixGroup<{degree}, F | answer`{key}>;");
        if let Some(order) = order {
            writeln!(out, "  AssertAttribute(G, \"Order\", {order});");
        }
    } else {
        out.push("  g := [P | P.i : i in [1..NPCgens(P)]];\n");
        writeln!(out, "  G := AutomorphismGroup(P, g, [[f(x) : x in g] : f in answer`{key}]);");
    }
    out.push("  answer`group := G;\n");
}
