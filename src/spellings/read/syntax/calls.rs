//! The calls that other systems print around literal data.

use super::super::algebra::Operation;
use super::super::fault::{Place, Reading, refuse};
use super::super::text::leading_name;
use super::super::value::{Element, Member, Shape, Term, Value};
use super::expression::Signs;
use super::lists::as_matrix;
use super::names::refuse_program;
use super::parser::Parser;

/// Makes a call's value from its place and arguments, or `None` if they do not fit its usage.
type Builder<'p> = fn(&Parser<'p>, Place, Vec<Value>) -> Reading<Option<Value>>;

impl<'p> Parser<'p> {
    /// The call of `name`, whose `(` comes next.
    pub(super) fn call(&mut self, place: Place, name: &str) -> Reading<Value> {
        let (build, usage): (Builder<'p>, &str) = match name {
            "rec" => return self.record("(", ")"),
            "MatrixGroup" if self.is_before_degree() => {
                return self.matrix_group(place);
            }
            "Permutation" | "PermList" => return self.permutation_call(place),
            "Id" | "Sym" | "SymmetricGroup" if self.reads_permutations() => {
                return self.magma_permutation(place, name);
            }
            "FreeGroup" => return self.free_group(place, &[]),
            "SmallGroup" => {
                return refuse!(
                    place,
                    "stabgen does not hold the library of small groups; in GAP, run \
                     CodePcGroup(SmallGroup(n, k)), and write PcGroupCode(code, n) here"
                );
            }
            "Z" => (Self::root, "(q)"),
            "GF" | "FiniteField" => (Self::finite_field, "(q)"),
            "One" => (|parser, _, ring| parser.constant(1, &ring), "(GF(q))"),
            "Zero" => (|parser, _, ring| parser.constant(0, &ring), "(GF(q))"),
            "Mod" | "ZmodpZObj" => (Self::residue, "(n, p)"),
            "Fraction" | "Rational" => (Self::fraction, "(numerator, denominator)"),
            "Group"
            | "GroupWithGenerators"
            | "MatrixGroup"
            | "matrix_group"
            | "PermutationGroup" => {
                (|_, at, all| Value::list(at, Shape::Group, all).map(Some), "(generators)")
            }
            "LieObject" | "array" => {
                (|_, _, mut one| Ok(one.pop().filter(|_| one.is_empty())), "(rows)")
            }
            "VectorSpace" => (Self::span, "(field, rows)"),
            "Mat" => (Self::gp_matrix, "(row)"),
            "Matrix" => (|parser, at, all| parser.matrix(at, all, false), "(ring, m, n, entries)"),
            "matrix" => (|parser, at, all| parser.matrix(at, all, true), "(ring, m, n, entries)"),
            "PcGroupCode" => (Self::pc_group_code, "(code, order)"),
            // Among blanks, `w (w + 1)` is two entries.
            _ if self.peek() != b'(' && name.len() < 3 => {
                return Term::Name(name.to_owned()).at(place);
            }
            _ => return refuse_program(place, name),
        };
        let arguments = self.nested(Self::arguments)?;
        match build(self, place, arguments)? {
            Some(value) => Ok(value.moved_to(place)),
            None => refuse!(place, "stabgen reads only the literal form {name}{usage}"),
        }
    }

    pub(super) fn arguments(&mut self) -> Reading<Vec<Value>> {
        self.expect("(")?;
        let mut arguments = Vec::new();
        while !self.eat(")") {
            if self.eat("dtype=") {
                self.move_to(self.after(self.at(), |byte| !b",)\n".contains(&byte)));
            } else {
                self.skip_space();
                arguments.push(self.sum(Signs::Join)?);
            }
            if !self.eat(",") {
                self.expect(")")?;
                break;
            }
        }
        Ok(arguments)
    }

    /// Whether `(` and a digit come next, as in Magma's heading and not in Sage's call.
    fn is_before_degree(&self) -> bool {
        self.rest().trim_start_matches(['(', ' ']).starts_with(|next: char| next.is_ascii_digit())
    }

    /// `GF(q)` or `GF(p, k)`, perhaps with Sage's name for the generator.
    fn finite_field(&self, place: Place, arguments: Vec<Value>) -> Reading<Option<Value>> {
        let order = match &arguments[..] {
            [.., Value::Text(_, name)] if leading_name(name).is_empty() => return Ok(None),
            [order] | [order, Value::Text(..)] => order.clone(),
            [prime, degree] | [prime, degree, Value::Text(..)] => {
                self.reader.raise(prime.clone(), degree)?
            }
            _ => return Ok(None),
        };
        Ok(Some(Value::Ring(place, Some(self.reader.field_from(&order)?.order()))))
    }

    fn root(&self, place: Place, arguments: Vec<Value>) -> Reading<Option<Value>> {
        let Some(ring) = self.finite_field(place, arguments)? else { return Ok(None) };
        let field = self.reader.field_from(&ring)?;
        self.reader.element(place, field, field.generator()).map(Some)
    }

    /// `One(ring)` or `Zero(ring)`. The problem's field will contain the ring, and may be larger.
    fn constant(&self, number: u32, arguments: &[Value]) -> Reading<Option<Value>> {
        match arguments {
            [Value::Ring(place, None)] => Ok(Some(Value::Small(*place, number.into()))),
            [ring @ Value::Ring(place, _)] => {
                let field = self.reader.field_from(ring)?;
                self.reader.mention_field(*place, field);
                self.reader.element(*place, field, number).map(Some)
            }
            _ => Ok(None),
        }
    }

    fn residue(&self, place: Place, arguments: Vec<Value>) -> Reading<Option<Value>> {
        let Ok([value, modulus]) = <[Value; 2]>::try_from(arguments) else { return Ok(None) };
        let field = self.reader.field_from(&modulus)?;
        if field.degree() > 1 {
            let order = field.order();
            return refuse!(
                place,
                "the integers mod {order} are not a field; write powers of Z({order})"
            );
        }
        self.reader
            .binary(Operation::Multiply, value, self.reader.element(place, field, 1)?)
            .map(Some)
    }

    fn fraction(&self, place: Place, arguments: Vec<Value>) -> Reading<Option<Value>> {
        match &arguments[..] {
            [whole] => self.reader.fraction(whole, &Value::Small(place, 1)).map(Some),
            [above, below] => self.reader.fraction(above, below).map(Some),
            _ => Ok(None),
        }
    }

    /// `VectorSpace(field, rows)`, perhaps with GAP's zero vector or the word "basis".
    fn span(&self, _: Place, arguments: Vec<Value>) -> Reading<Option<Value>> {
        let [ring @ Value::Ring(..), rows @ Value::List(..), more @ ..] = &arguments[..] else {
            return Ok(None);
        };
        let is_zero = |entry: &Value| {
            matches!(entry, Value::Small(_, 0) | Value::Element(_, Element { number: 0, .. }))
        };
        let length = match more {
            [] | [Value::Text(..)] => None,
            [zero] | [zero, Value::Text(..)]
                if zero.is_vector() && zero.children().all(is_zero) =>
            {
                Some(zero.children().count())
            }
            _ => return Ok(None),
        };
        self.over_ring(Some(ring), as_matrix(rows.clone(), length)?).map(Some)
    }

    fn gp_matrix(&self, place: Place, arguments: Vec<Value>) -> Reading<Option<Value>> {
        let Ok([mut value]) = <[Value; 1]>::try_from(arguments) else { return Ok(None) };
        if value.is_scalar() {
            value = Value::list(place, Shape::Plain, vec![value])?;
        }
        let is_column = |value: &Value| value.as_list().is_some_and(|l| l.shape == Shape::Column);
        let has_columns = is_column(&value) || value.children().next().is_some_and(is_column);
        let matrix = as_matrix(value, None)?;
        if has_columns { self.reader.transpose(&matrix) } else { Ok(matrix) }.map(Some)
    }

    /// `Matrix(ring, m, n, entries)`, with any parts left out that the rest shows. One size alone
    /// counts the rows in Sage, which has `matrix` and `QQ`, but the columns in Magma, which has `:=`.
    fn matrix(
        &self,
        place: Place,
        mut arguments: Vec<Value>,
        is_sage: bool,
    ) -> Reading<Option<Value>> {
        let ring = matches!(arguments.first(), Some(Value::Ring(..))).then(|| arguments.remove(0));
        let is_sage = is_sage || ring.as_ref().is_some_and(|ring| self.is_sage_ring(ring));
        let entries = arguments.pop_if(|last| last.as_list().is_some());
        let mut sizes = Vec::new();
        for size in &arguments {
            let Value::Small(at, _) = size else { return Ok(None) };
            sizes.push(self.reader.check_dimension(*at, self.reader.count(size)?)?);
        }
        let matrix = match (entries, &sizes[..]) {
            (None, &[rows, columns]) => {
                self.reader.charge(place, (rows as u64).saturating_mul(columns as u64 + 4) * 2)?;
                cut(place, &vec![Value::Small(place, 0); rows * columns], rows, columns)?
            }
            (Some(entries), []) => as_matrix(entries, None)?,
            (Some(flat), [_] | [_, _]) if flat.children().next().is_none_or(Value::is_scalar) => {
                let flat = flat.as_list().map_or(&[][..], |list| &list.items);
                let (rows, columns) = match sizes[..] {
                    [rows, columns] => (rows, columns),
                    [size] if is_sage || size * size == flat.len() => {
                        (size, flat.len().div_ceil(size.max(1)))
                    }
                    [size] if self.has_free_form => (flat.len().div_ceil(size.max(1)), size),
                    _ => return refuse!(place, "give the numbers of both rows and columns"),
                };
                cut(place, flat, rows, columns)?
            }
            (Some(rows), [_] | [_, _]) => {
                let table = self.reader.table(&rows)?;
                let found = [table.rows, table.columns.unwrap_or(0)];
                if sizes != found && !(sizes.len() == 1 && found.contains(&sizes[0])) {
                    let [rows, columns] = found;
                    return refuse!(
                        place,
                        "these sizes do not fit the {rows} rows of length {columns}"
                    );
                }
                as_matrix(rows, None)?
            }
            _ => return Ok(None),
        };
        self.over_ring(ring.as_ref(), matrix).map(Some)
    }

    fn is_sage_ring(&self, ring: &Value) -> bool {
        let text = &self.text[self.offset(ring.place())..];
        text.starts_with("QQ") || text.starts_with("ZZ")
    }

    fn pc_group_code(&self, place: Place, arguments: Vec<Value>) -> Reading<Option<Value>> {
        let Ok(values) = <[Value; 2]>::try_from(arguments) else { return Ok(None) };
        let member = |(key, value): (&str, Value)| Member { place, key: key.to_owned(), value };
        Value::record(place, ["code", "order"].into_iter().zip(values).map(member).collect())
            .map(Some)
    }

    /// `contents` inside a wrapper that names `ring`: over a finite field, integers are reduced.
    pub(super) fn over_ring(&self, ring: Option<&Value>, contents: Value) -> Reading<Value> {
        let Some(ring @ Value::Ring(place, Some(_))) = ring else { return Ok(contents) };
        let (reader, field) = (self.reader, self.reader.field_from(ring)?);
        reader.name_field(*place, field);
        reader.charge(*place, contents.size().weight)?;
        let reduce =
            |entry: Value| reader.element(entry.place(), field, reader.evaluate(&entry, field)?);
        reader.map_entries(contents, &reduce)
    }
}

/// The matrix of this shape whose entries, row by row, are `flat`.
pub(super) fn cut(place: Place, flat: &[Value], rows: usize, columns: usize) -> Reading<Value> {
    if rows.checked_mul(columns) != Some(flat.len()) {
        let found = flat.len();
        return refuse!(
            place,
            "{rows} rows of length {columns} cannot be filled with {found} entries"
        );
    }
    let row = |entries: &[Value]| Value::list(entries[0].place(), Shape::Plain, entries.to_vec());
    let rows = flat.chunks(columns.max(1)).map(row).collect::<Reading<_>>()?;
    Value::list(place, Shape::Matrix(Some(columns)), rows)
}
