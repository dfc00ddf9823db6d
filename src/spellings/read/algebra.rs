//! The arithmetic that literals need: of scalars, and of a scalar with a list.
//!
//! Matrices are neither added nor multiplied. The size of a result is checked before it is formed.

use std::rc::Rc;

use malachite::Rational;
use malachite::base::num::arithmetic::traits::Pow;
use malachite::base::num::logic::traits::SignificantBits;

use super::fault::{Place, Reading, refuse, too_large};
use super::reader::Reader;
use super::value::{List, Shape, Term, Value};
use crate::spellings::Kind;

/// What a word of a computed number is charged, against 1 for an entry that is only copied.
const CHARGE_PER_WORD: u64 = 64;
/// A number of up to so many bits is computed for nothing, since its text is no shorter than that.
const FREE_BITS: u64 = 512;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Operation {
    Add,
    Multiply,
}

impl Reader<'_> {
    /// The sum or product of `operands`, of which there is at least one.
    pub(super) fn combine(&self, operation: Operation, mut operands: Vec<Value>) -> Reading<Value> {
        let place = operands[0].place();
        let is_formula = |operand: &Value| self.is_symbolic(operand);
        let is_operand = |operand: &Value| is_formula(operand) || is_number_or_formula(operand);
        // `Z(5)*(1,2)` is a vector, though `2*(1,2)` may lie in a group ring.
        let scales_vector = matches!(
            operands[..],
            [Value::Element(..), Value::List(..)] | [Value::List(..), Value::Element(..)]
        );
        if operands.iter().any(is_formula) && operands.iter().all(is_operand) && !scales_vector {
            // One node for all the operands keeps a long polynomial shallow.
            return match operation {
                Operation::Add => Term::Sum(operands).at(place),
                Operation::Multiply => Term::Product(operands).at(place),
            };
        }
        let first = operands.remove(0);
        operands.into_iter().try_fold(first, |left, right| self.binary(operation, left, right))
    }

    /// Whether arithmetic on `value` must wait until it is known what ring that lies in.
    fn is_symbolic(&self, value: &Value) -> bool {
        matches!(value, Value::Formula(..))
            || (value.is_permutation() && self.wants(&[Kind::Permutations]))
    }

    pub(super) fn binary(&self, operation: Operation, left: Value, right: Value) -> Reading<Value> {
        let (place, is_sum) = (left.place(), operation == Operation::Add);
        match (&left, &right) {
            (Value::Small(_, a) | Value::Scaled(_, a), Value::Small(_, b))
                if let Some(result) =
                    if is_sum { a.checked_add(*b) } else { a.checked_mul(*b) } =>
            {
                Ok(Value::Small(place, result))
            }
            (Value::List(..), _) if !is_sum && is_number_or_formula(&right) => {
                self.scale(left, &right)
            }
            (_, Value::List(..)) if !is_sum && is_number_or_formula(&left) => {
                Ok(self.scale(right, &left)?.moved_to(place))
            }
            _ if !is_number_or_formula(&left) || !is_number_or_formula(&right) => refuse!(
                place,
                "stabgen reads literal data, and does not {} {} and {}; write out the result",
                if is_sum { "add" } else { "multiply" },
                left.describe(),
                right.describe()
            ),
            (Value::Formula(..), _) | (_, Value::Formula(..)) => {
                self.combine(operation, vec![left, right])
            }
            (Value::Element(at, element), other) | (other, Value::Element(at, element)) => {
                let mut field = self.field_of_order(*at, element.order.into())?;
                if let Value::Element(at, other) = other {
                    let own = self.field_of_order(*at, other.order.into())?;
                    field = self.compositum(*at, field, own)?;
                }
                let (a, b) = (self.reduce(&left, field)?, self.reduce(&right, field)?);
                self.element(place, field, if is_sum { field.add(a, b) } else { field.mul(a, b) })
            }
            _ => {
                let (a, b) = (self.rational(&left)?, self.rational(&right)?);
                let bits = if is_sum && a.denominator_ref() == b.denominator_ref() {
                    bits(&a).max(bits(&b))
                } else {
                    bits(&a) + bits(&b)
                };
                self.charge_bits(place, bits)?;
                Ok(Value::number(place, if is_sum { a + b } else { a * b }))
            }
        }
    }

    pub(super) fn negate(&self, place: Place, value: Value) -> Reading<Value> {
        match value {
            _ if self.is_symbolic(&value) => Term::Negative(value).at(place),
            Value::Scaled(_, integer) if integer > 0 => Ok(Value::Scaled(place, -integer)),
            Value::Rational(_, number) => Ok(Value::number(place, -Rc::unwrap_or_clone(number))),
            _ => self.binary(Operation::Multiply, Value::Small(place, -1), value),
        }
    }

    /// The quotient of two numbers as they are written, which needs no budget.
    pub(super) fn fraction(&self, above: &Value, below: &Value) -> Reading<Value> {
        match (self.rational(above)?, self.rational(below)?) {
            (_, zero) if zero == 0 => refuse!(above.place(), "the denominator is zero"),
            (numerator, denominator) => Ok(Value::number(above.place(), numerator / denominator)),
        }
    }

    pub(super) fn raise(&self, base: Value, exponent: &Value) -> Reading<Value> {
        let place = base.place();
        let exponent = match exponent {
            Value::Small(_, exponent) | Value::Scaled(_, exponent) => *exponent,
            Value::Rational(at, exponent) if *exponent.denominator_ref() == 1 => {
                return too_large!(*at, "this exponent is past the limit of 2^63");
            }
            _ => return refuse!(exponent.place(), "an exponent must be a literal integer"),
        };
        match base {
            Value::Scaled(_, base) => {
                self.raise(Value::Small(place, base), &Value::Small(place, exponent))
            }
            Value::Formula(..) => Term::Power(base, exponent).at(place),
            Value::Element(_, element) => {
                let field = self.field_of_order(place, element.order.into())?;
                self.element(place, field, self.power(place, field, element.number, exponent)?)
            }
            Value::Small(_, 0) if exponent < 0 => refuse!(place, "the denominator is zero"),
            Value::Small(_, base)
                if let Some(result) =
                    u32::try_from(exponent).ok().and_then(|small| base.checked_pow(small)) =>
            {
                Ok(Value::Small(place, result))
            }
            Value::Small(_, base @ -1..=1) => {
                Ok(Value::Small(place, if exponent % 2 == 0 { base.abs() } else { base }))
            }
            Value::Small(..) | Value::Rational(..) => {
                let base = self.rational(&base)?;
                let height = base.numerator_ref().max(base.denominator_ref());
                let bits = height.approx_ln() / std::f64::consts::LN_2 * (exponent as f64).abs();
                self.charge_bits(place, bits as u64)?;
                Ok(Value::number(place, base.pow(exponent)))
            }
            _ => refuse!(
                place,
                "stabgen reads literal data, and takes no power of {}; write out the result",
                base.describe()
            ),
        }
    }

    /// Checks and pays for a number of about so many bits.
    fn charge_bits(&self, place: Place, bits: u64) -> Reading<()> {
        self.check_digits(place, (bits as f64 * std::f64::consts::LOG10_2) as u64)?;
        self.charge(place, bits.saturating_sub(FREE_BITS) / 64 * CHARGE_PER_WORD)
    }

    fn scale(&self, list: Value, scalar: &Value) -> Reading<Value> {
        // A product of formulas or fractions is a new node, as heavy as the scalar.
        let weight = list.size().weight.saturating_mul(scalar.size().weight);
        self.charge(list.place(), weight)?;
        self.map_entries(list, &|entry| match self.binary(
            Operation::Multiply,
            entry,
            scalar.clone(),
        )? {
            Value::Small(place, integer) if integer != 0 => Ok(Value::Scaled(place, integer)),
            product => Ok(product),
        })
    }

    /// Replaces each entry of a vector, matrix or list. What is not shared is changed in place.
    pub(super) fn map_entries(
        &self,
        value: Value,
        change: &impl Fn(Value) -> Reading<Value>,
    ) -> Reading<Value> {
        let Value::List(place, list) = value else {
            return change(value);
        };
        let List { items, shape, .. } = Rc::unwrap_or_clone(list);
        self.advance(place, items.len() as u64)?;
        let items = items.into_iter().map(|item| self.map_entries(item, change));
        Value::list(place, shape, items.collect::<Reading<_>>()?)
    }

    /// gp's postfix `~`.
    pub(super) fn transpose(&self, value: &Value) -> Reading<Value> {
        let place = value.place();
        self.charge(place, value.size().weight)?;
        if let Some(vector) = value.as_list().filter(|_| value.is_vector()) {
            let shape = if vector.shape == Shape::Column { Shape::Plain } else { Shape::Column };
            return Value::list(place, shape, vector.items.clone());
        }
        let table = self.table(value)?;
        let Some(rows) = table.dense_rows() else {
            return refuse!(place, "`~` transposes only a matrix that is written out in rows");
        };
        let column = |j: usize| {
            Value::list(place, Shape::Plain, rows.iter().map(|row| row[j].clone()).collect())
        };
        let columns = (0..table.columns.unwrap_or(0)).map(column).collect::<Reading<_>>()?;
        Value::list(place, Shape::Matrix(Some(rows.len()).filter(|&n| n > 0)), columns)
    }
}

fn is_number_or_formula(value: &Value) -> bool {
    value.is_scalar() && !matches!(value, Value::Text(..))
}

fn bits(number: &Rational) -> u64 {
    number.numerator_ref().max(number.denominator_ref()).significant_bits()
}
