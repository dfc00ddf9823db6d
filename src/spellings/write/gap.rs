//! Answers as GAP programs, which assign one global variable: the record `answer`.

use super::grid::{Grid, RowWriter, Spelling};
use super::item::MatrixGroup;
use super::script::{Needs, are_numbers};
use super::{Item, Out, Record};
use crate::pc::Listed;

const LIST: [&str; 2] = ["[", "]"];

/// The pc group with relations `[j, i, word]`: for a power if j = i, and otherwise a commutator.
const PC: &str = "  pc := function(p, n, relations)
    local free, collector, relation, word;
    if n = 0 then return TrivialGroup(IsPcGroup); fi;
    free := FreeGroup(IsSyllableWordsFamily, n, \"g\");
    collector := SingleCollector(free, ListWithIdenticalEntries(n, p));
    for relation in relations do
      word := ObjByExtRep(FamilyObj(One(free)), relation[3]);
      if relation[1] = relation[2] then
        SetPower(collector, relation[1], word);
      else
        SetCommutator(collector, relation[1], relation[2], word);
      fi;
    od;
    return GroupByRwsNC(collector);
  end;
";

/// The automorphism of `P` with these exponent vectors for its images.
const AUTOMORPHISM: &str = "  automorphism := function(images)
    local pcgs, map;
    pcgs := FamilyPcgs(P);
    images := List(images, exponents -> PcElementByExponents(pcgs, exponents));
    map := GroupHomomorphismByImagesNC(P, P, pcgs, images);
    SetIsBijective(map, true);
    return map;
  end;
";

pub(super) fn answer(out: &mut Out<'_>, record: &Record<'_>) {
    let needs = Needs::of(record);
    let variables = needs.variable_names();
    let acted_on = record.acted_on();
    let mut locals = vec!["answer", "F"];
    locals.extend(needs.field.map(|_| "w"));
    locals.extend(needs.pc_groups.then_some("pc"));
    locals.extend(acted_on.iter().flat_map(|_| ["P", "automorphism"]));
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
    if needs.pc_groups {
        out.push(PC);
    }
    if let Some((_, group)) = acted_on {
        out.push("  P := ");
        pc_group(out, group);
        write!(out, ";\n{AUTOMORPHISM}");
    }
    out.push("  answer := rec(\n    ");
    components(out, ",\n    ", record);
    out.push(");\n");
    record.0.iter().for_each(|(key, item)| generated_group(out, key, item));
    out.push("  return answer;\nend, []);;\n");
}

fn components(out: &mut Out<'_>, separator: &str, record: &Record<'_>) {
    let acted_on = record.acted_on().map(|(key, _)| key);
    out.join(separator, &record.0, |out, (key, value)| {
        write!(out, "{key} := ");
        if acted_on == Some(key) { out.push("P") } else { item(out, value) }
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
        Item::Pc(group) => pc_group(out, *group),
        Item::Permutation(images) => {
            out.push("PermList(");
            out.image_list(images);
            out.push(")");
        }
        Item::Stream(stream) => out.stream(LIST, "\n      ", *stream, item),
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

fn pc_group(out: &mut Out<'_>, group: &dyn Listed) {
    write!(out, "pc({}, {}, [", group.prime(), group.length());
    out.join(",", group.relations(), |out, relation| {
        let (left, word) = &*relation;
        let (j, i) = left.generators();
        write!(out, "[{},{},[", j + 1, i + 1);
        out.join(",", word, |out, (k, exponent)| write!(out, "{},{exponent}", k + 1));
        out.push("]]");
    });
    out.push("])");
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
