//! Expressions in names that have no value: polynomials, and field elements such as `w^2 + 1`.
//!
//! What they stand for is known only once the field is, so they are kept as trees until a command
//! asks for them.

use super::fault::{Reading, refuse};
use super::reader::Reader;
use super::text::excerpt;
use super::value::{Term, Value};
use crate::finite::Field;

/// Refuses a formula that stands where a number must, by the first name in it.
pub(super) fn refuse_formula<T>(value: &Value) -> Reading<T> {
    let term = match value {
        Value::Formula(_, formula) => &formula.term,
        _ => return refuse!(value.place(), "expected a number, but found {}", value.describe()),
    };
    let refuse_name = |name: &str| {
        refuse!(
            value.place(),
            "the name `{}` has no value here; assign it first, or write a literal number",
            excerpt(name)
        )
    };
    match term {
        Term::Variable(variable) => refuse_name(&variable.to_string()),
        Term::Name(name) => refuse_name(name),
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
}
