//! What a name stands for: an earlier value, a constant, a variable, or nothing yet.

use super::super::fault::{Place, Reading, refuse};
use super::super::text::{excerpt, is_blank, is_digit, is_missing, leading_name};
use super::super::value::{Term, Value};
use super::parser::{Parser, refuse_missing};
use crate::Variable;
use crate::spellings::Kind;

/// Words that only a program has.
const KEYWORDS: [&str; 14] = [
    "for",
    "while",
    "repeat",
    "do",
    "if",
    "in",
    "function",
    "func",
    "procedure",
    "lambda",
    "def",
    "local",
    "import",
    "using",
];
const RATIONAL_RINGS: [&str; 6] =
    ["Rationals", "RationalField", "Integers", "IntegerRing", "QQ", "ZZ"];
/// The types that Julia prints before a matrix.
const JULIA_TYPES: [&str; 9] =
    ["Any", "BigInt", "Float64", "Int", "Int32", "Int64", "Int128", "QQFieldElem", "ZZRingElem"];
/// A polynomial will be multiplied out, so to repeat one is charged this many times its size.
const REPEATED_POLYNOMIAL: u64 = 256;
/// Python's modules, before a wrapper or a number type.
const MODULES: [&str; 4] = ["np.", "numpy.", "sympy.", "fractions."];

impl<'p> Parser<'p> {
    /// An atom that starts with a name.
    pub(super) fn named(&mut self) -> Reading<Value> {
        let place = self.place();
        if self.is_at_space_heading() {
            return self.vector_space();
        }
        if self.is_at_group_heading() {
            return self.group_heading();
        }
        self.skip(
            MODULES.iter().find(|name| self.rest().starts_with(**name)).map_or(0, |m| m.len()),
        );
        let start = self.at();
        let name = leading_name(self.rest());
        self.skip(name.len());

        if self.peek() == b'.' && is_digit(self.byte(self.at() + 1)) {
            let end = self.after(self.at() + 1, is_digit);
            let whole = self.trade((&self.text[start..end], end - self.at()));
            return self.magma_generator(place, name, whole);
        }
        if let Some(value) = self.value_of(place, name)? {
            return self.quotient(value);
        }
        if RATIONAL_RINGS.contains(&name) {
            if self.peek() == b'(' {
                self.skip(1);
                self.expect(")")?;
            }
            return Ok(Value::Ring(place, None));
        }
        match (name, self.peek()) {
            ("true" | "True", _) => Ok(Value::Bool(place, true)),
            ("false" | "False", _) => Ok(Value::Bool(place, false)),
            ("null" | "None" | "fail", _) => Ok(Value::Null(place)),
            ("x", _) if self.reads_polynomials() => self.variable(place),
            _ if KEYWORDS.contains(&name) => refuse_program(place, name),
            _ if is_missing(name) => refuse_missing(place, name),
            ("N", b'/') if self.rest().starts_with("/A") => refuse_missing(place, "N/A"),
            ("Rational", b'{')
                if self.eat("{BigInt}") || self.eat("{Int64}") || self.eat("{Int}") =>
            {
                Ok(Value::Ring(place, None))
            }
            (_, b'[') if JULIA_TYPES.contains(&name) => Ok(Value::Ring(place, None)),
            ("Group" | "FPGroup", b'<') => self.angle_presentation(),
            ("Finitely", _) if self.eat("presented group") => self.angle_presentation(),
            ("quo", _) if self.eat("<") => self.nested(|parser| parser.magma_quotient(place)),
            ("MatrixGroup" | "PermutationGroup" | "sub", _) if self.eat("<") => {
                self.nested(|parser| parser.magma_group(place, name))
            }
            (_, b'[') => refuse_program(place, name),
            _ if self.byte(self.after(self.at(), is_blank)) == b'(' => self.call(place, name),
            _ => Term::Name(name.to_owned()).at(place),
        }
    }

    /// The value that `name` was last assigned, which now counts as used.
    pub(super) fn value_of(&mut self, place: Place, name: &str) -> Reading<Option<Value>> {
        let Some((value, index)) = self.names.get(name) else { return Ok(None) };
        let is_repeat = index.is_none_or(|index| std::mem::replace(&mut self.used[index], true));
        let factor = if is_repeat && self.has_variable(value) { REPEATED_POLYNOMIAL } else { 1 };
        self.reader.charge(place, value.size().weight.saturating_mul(factor))?;
        if let Value::Ring(_, Some(_)) = value {
            self.reader.name_field(place, self.reader.field_from(value)?);
        }
        if self.peek() == b'(' || (self.peek() == b'[' && !matches!(value, Value::Ring(..))) {
            return refuse_program(place, name);
        }
        Ok(Some(value.clone().moved_to(place)))
    }

    /// Magma's `F.1`, which is Z(q) if `F` is known to be GF(q), and otherwise just a name.
    fn magma_generator(&mut self, place: Place, owner: &str, whole: &str) -> Reading<Value> {
        match self.value_of(place, owner)? {
            None => Term::Name(whole.to_owned()).at(place),
            Some(ring @ Value::Ring(_, Some(_))) if whole.ends_with(".1") => self.root_of(&ring),
            Some(_) => refuse_program(place, whole),
        }
    }

    /// What Magma and Sage call the generator of a field: Z(q), but 1 if q is prime.
    pub(super) fn root_of(&self, ring: &Value) -> Reading<Value> {
        let field = self.reader.field_from(ring)?;
        let root = if field.degree() > 1 { field.generator() } else { 1 };
        self.reader.element(ring.place(), field, root)
    }

    pub(super) fn reads_polynomials(&self) -> bool {
        self.reader.wants(&[Kind::Polynomial, Kind::Polynomials])
    }

    /// The rest of `x`, `x[i,j]`, `x[i][j]` or Singular's `x(i)(j)`.
    fn variable(&mut self, place: Place) -> Reading<Value> {
        if self.is_quoted {
            self.skip_space();
        }
        let (open, close) = match self.peek() {
            b'[' => ("[", "]"),
            b'(' => ("(", ")"),
            _ => return Term::Variable(Variable::X).at(place),
        };
        self.expect(open)?;
        let row = self.row_or_column()?;
        if !self.eat(",") {
            self.expect(close)?;
            self.expect(open)?;
        }
        let column = self.row_or_column()?;
        self.expect(close)?;
        Term::Variable(Variable::Entry(row, column)).at(place)
    }

    fn row_or_column(&mut self) -> Reading<u16> {
        let place = self.place();
        match self.index()?.try_into() {
            Ok(0) => refuse!(place, "rows and columns count from 1"),
            Ok(index) => Ok(index),
            Err(_) => refuse!(place, "this index is larger than the degree of any matrix"),
        }
    }
}

pub(super) fn refuse_program<T>(place: Place, name: &str) -> Reading<T> {
    refuse!(
        place,
        "stabgen reads literal data, and does not evaluate `{}`; run this in its own system, and \
         paste the result",
        excerpt(name)
    )
}
