//! Expressions in names that have no value: polynomials, and field elements such as `w^2 + 1`.
//!
//! What they stand for is known only once the field is, so they are kept as trees until a command
//! asks for them.

use std::fmt::Write;

use super::fault::{Reading, refuse};
use super::reader::Reader;
use super::source::excerpt;
use super::value::{Term, Value};
use crate::finite::Field;

/// Refuses a formula that stands where a number must, by the first name in it.
pub(super) fn refuse_formula<T>(value: &Value) -> Reading<T> {
    let term = match value {
        Value::Formula(_, formula) => &formula.term,
        _ => return refuse!(value.place(), "expected a number, but found {}", value.describe()),
    };
    match term {
        Term::Variable(name) | Term::Name(name) => refuse!(
            value.place(),
            "the name `{}` has no value here; assign it first, or write a literal number",
            excerpt(name)
        ),
        _ => {
            let inner = term.operands().iter().find(|inner| matches!(inner, Value::Formula(..)));
            refuse_formula(inner.unwrap_or(&Value::Null(value.place())))
        }
    }
}

impl Reader<'_> {
    /// The element of `field` that `value` stands for, if its integers are reduced mod p.
    pub(super) fn evaluate(&self, value: &Value, field: Field) -> Reading<u32> {
        let Value::Formula(place, formula) = value else {
            return self.reduce(value, field);
        };
        let mut operands = formula.term.operands().iter().map(|inner| self.evaluate(inner, field));
        match &formula.term {
            Term::Variable(_) => refuse_formula(value),
            Term::Name(name) => self.generator_named(*place, name, field),
            Term::Sum(_) => operands.try_fold(0, |sum, next| Ok(field.add(sum, next?))),
            Term::Product(_) => operands.try_fold(1, |so_far, next| Ok(field.mul(so_far, next?))),
            Term::Negative(inner) => Ok(field.neg(self.evaluate(inner, field)?)),
            Term::Power(base, exponent) => {
                self.power(*place, field, self.evaluate(base, field)?, *exponent)
            }
        }
    }

    /// Writes `value` as the polynomial parser reads it, with field elements as their numbers.
    pub(super) fn spell(
        &self,
        value: &Value,
        field: Option<Field>,
        text: &mut String,
    ) -> Reading<()> {
        let term = match (value, field) {
            (Value::Formula(_, formula), _) if formula.has_variable => &formula.term,
            (Value::Small(..) | Value::Scaled(..) | Value::Rational(..), _) => {
                text.extend(value.as_rational().map(|number| number.to_string()));
                return Ok(());
            }
            (_, Some(field)) => {
                text.push_str(itoa::Buffer::new().format(self.evaluate(value, field)?));
                return Ok(());
            }
            (Value::Element(place, _), None) => {
                return refuse!(*place, "the coefficients must be rational, not in a finite field");
            }
            (_, None) => return refuse_formula(value),
        };
        match term {
            Term::Variable(name) | Term::Name(name) => text.push_str(name),
            Term::Sum(operands) | Term::Product(operands) => {
                let is_sum = matches!(term, Term::Sum(_));
                let operands = self.with_one_constant(operands, is_sum, field)?;
                for (index, operand) in operands.iter().enumerate() {
                    text.extend((index > 0).then_some(if is_sum { '+' } else { '*' }));
                    self.spell_operand(operand, field, text)?;
                }
            }
            Term::Negative(operand) => {
                text.push('-');
                self.spell_operand(operand, field, text)?;
            }
            Term::Power(base, exponent) => {
                text.push('(');
                self.spell(base, field, text)?;
                write!(text, ")^{exponent}").expect("writing to memory cannot fail");
            }
        }
        Ok(())
    }

    fn spell_operand(&self, value: &Value, field: Option<Field>, text: &mut String) -> Reading<()> {
        let is_sum =
            matches!(value, Value::Formula(_, inner) if matches!(inner.term, Term::Sum(_)));
        text.extend(is_sum.then_some('('));
        self.spell(value, field, text)?;
        text.extend(is_sum.then_some(')'));
        Ok(())
    }

    /// Gathers the constants of a sum or product such as `x + w + 1` into one operand, since the
    /// numbers of the elements of GF(p^k) neither add nor multiply as integers do.
    fn with_one_constant(
        &self,
        operands: &[Value],
        is_sum: bool,
        field: Option<Field>,
    ) -> Reading<Vec<Value>> {
        let (mut others, constants): (Vec<_>, Vec<_>) =
            operands.iter().cloned().partition(Value::is_polynomial);
        if field.is_none() || constants.iter().all(|constant| constant.as_rational().is_some()) {
            return Ok(operands.to_vec());
        }
        let place = constants[0].place();
        let constant = if is_sum { Term::Sum(constants) } else { Term::Product(constants) };
        others.insert(0, constant.at(place)?);
        Ok(others)
    }
}
