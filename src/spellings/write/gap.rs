//! Answers as GAP programs, which assign one global variable: the record `answer`.

use super::grid::{Grid, RowWriter, Spelling};
use super::item::{MatrixGroup, spell_word};
use super::script::{Needs, are_numbers};
use super::{Item, Out, PcGroup, PcRelation, Record};

const LIST: [&str; 2] = ["[", "]"];

pub(super) fn answer(out: &mut Out<'_>, record: &Record<'_>) {
    let needs = Needs::of(record);
    let variables = needs.variable_names();
    let pc = record.0.iter().find_map(|(_, item)| match item {
        Item::Pc(group) => Some(group),
        _ => None,
    });
    let mut locals = vec!["answer", "F"];
    locals.extend(needs.field.map(|_| "w"));
    locals.extend(pc.iter().flat_map(|_| ["free", "g", "collector", "P", "automorphism"]));
    locals.extend(variables.iter().map(String::as_str));
    writeln!(out, "answer := CallFuncList(function()\n  local {};", locals.join(", "));

    match needs.field {
        Some(field) => {
            let (p, k) = (field.characteristic(), field.degree());
            writeln!(out, "  F := GF({p}, {k});\n  w := Z({p}, {k});");
        }
        None => out.push("  F := Rationals;\n"),
    }
    for name in &variables {
        writeln!(out, "  {name} := Indeterminate(F, \"{name}\" : old);");
    }
    if let Some(group) = pc {
        pc_group(out, group);
    }
    out.push("  answer := rec(\n    ");
    components(out, ",\n    ", record);
    out.push(");\n");
    record.0.iter().for_each(|(key, item)| generated_group(out, key, item));
    out.push("  return answer;\nend, []);;\n");
}

fn components(out: &mut Out<'_>, separator: &str, record: &Record<'_>) {
    out.join(separator, &record.0, |out, (key, value)| {
        write!(out, "{key} := ");
        item(out, value);
    });
}

fn item(out: &mut Out<'_>, value: &Item<'_>) {
    match value {
        Item::Null => out.push("fail"),
        Item::Bool(value) => write!(out, "{value}"),
        Item::Number(value) => out.number(value, Spelling::Script),
        Item::Order(order) => write!(out, "{order}"),
        Item::Text(text) => out.script_string(text),
        Item::Polynomial(polynomial, field) => {
            out.script_polynomial(polynomial, *field);
        }
        Item::Vector(grid) => rows(out, grid, ["", ""]),
        Item::Matrix(grid) => rows(out, grid, LIST),
        Item::List(items) => out.script_list(LIST, are_numbers(items), items, item),
        Item::Record(record) => {
            out.push("rec(");
            components(out, ", ", record);
            out.push(")");
        }
        Item::Group(group) => {
            out.script_list(LIST, false, &group.generators, |out, grid| rows(out, grid, LIST));
        }
        Item::Pc(_) => out.push("P"),
        Item::Automorphisms(group) => {
            out.script_list(LIST, false, &group.images(), |out, images| {
                out.push("automorphism(");
                out.exponent_vectors(images);
                out.push(")");
            })
        }
    }
}

fn rows(out: &mut Out<'_>, grid: &Grid<'_>, [open, close]: [&str; 2]) {
    out.push(open);
    RowWriter::new(grid, Spelling::Script).rows(out, ["[", "]", ","]);
    out.push(close);
    if grid.field().is_some() {
        out.push(" * One(F)");
    }
}

/// Defines the pc group `P`, and a function from exponent vectors to its automorphisms.
fn pc_group(out: &mut Out<'_>, &PcGroup { prime, length, ref relations }: &PcGroup) {
    if length == 0 {
        return out.push("  P := TrivialGroup(IsPcGroup);\n");
    }
    writeln!(out, "  free := FreeGroup(IsSyllableWordsFamily, {length}, \"g\");");
    out.push("  g := GeneratorsOfGroup(free);\n");
    writeln!(out, "  collector := SingleCollector(free, List(g, x -> {prime}));");
    let spell = |word| spell_word(word, "One(free)", |i| format!("g[{i}]"));
    for relation in relations {
        match relation {
            PcRelation::Power(i, word) => {
                writeln!(out, "  SetPower(collector, {}, {});", i + 1, spell(word));
            }
            PcRelation::Commutator(j, i, word) => {
                let (j, i) = (j + 1, i + 1);
                writeln!(out, "  SetCommutator(collector, {j}, {i}, {});", spell(word));
            }
        }
    }
    out.push(
        "  P := GroupByRwsNC(collector);
  automorphism := function(images)
    local pcgs, map;
    pcgs := FamilyPcgs(P);
    images := List(images, exponents -> PcElementByExponents(pcgs, exponents));
    map := GroupHomomorphismByImagesNC(P, P, pcgs, images);
    SetIsBijective(map, true);
    return map;
  end;
",
    );
}

/// If `item` holds generators, adds the group that they generate, with its order.
fn generated_group(out: &mut Out<'_>, key: &str, item: &Item<'_>) {
    let order = match item {
        Item::Group(MatrixGroup { degree, order, .. }) => {
            writeln!(out, "  answer.group := Group(answer.{key}, IdentityMat({degree}, F));");
            order.as_ref().map_or("infinity".to_owned(), ToString::to_string)
        }
        Item::Automorphisms(group) => {
            writeln!(out, "  answer.group := Group(answer.{key}, IdentityMapping(P));");
            out.push("  SetIsGroupOfAutomorphismsFiniteGroup(answer.group, true);\n");
            group.order.to_string()
        }
        _ => return,
    };
    writeln!(out, "  SetSize(answer.group, {order});");
}
