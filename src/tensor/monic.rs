//! Monic polynomials as lists of coefficients: checking and conversion.

use malachite::base::num::arithmetic::traits::{Abs, Lcm, Pow};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::{Integer, Natural, Rational};

use crate::error::{invalid, limit};
use crate::finite::Field;
use crate::{Context, Polynomial, Result, Variable};

/// The coefficients of a monic polynomial over Q. Messages call it `name`.
pub(super) fn over_rationals(
    f: &Polynomial,
    name: &str,
    context: &Context,
) -> Result<Vec<Rational>> {
    checked(dense(f, name, context)?, name)
}

/// The coefficients of a monic polynomial over GF(q). Messages call it `name`.
pub(super) fn over_field(
    f: &Polynomial,
    field: Field,
    name: &str,
    context: &Context,
) -> Result<Vec<u32>> {
    let read = |c: &Rational| {
        let (top, prime) = (field.order() - 1, field.characteristic());
        element(c, field).ok_or_else(|| match field.degree() {
            1 => invalid!("{name}: the coefficient {c} has a denominator divisible by {prime}"),
            _ => invalid!("{name}: the coefficient {c} is not in {field}, numbered 0 to {top}"),
        })
    };
    checked(dense(f, name, context)?.iter().map(read).collect::<Result<_>>()?, name)
}

/// The element that a number stands for: its residue in a prime field, else the one so numbered.
fn element(c: &Rational, field: Field) -> Option<u32> {
    if field.degree() == 1 {
        return field.residue(c);
    }
    let number = u32::try_from(&c.abs()).ok().filter(|&number| number < field.order())?;
    Some(if *c < 0 { field.neg(number) } else { number })
}

fn dense(f: &Polynomial, name: &str, context: &Context) -> Result<Vec<Rational>> {
    if let Some(variable) = f.variables().find(|&variable| variable != Variable::X) {
        return Err(invalid!("{name}: unknown variable {variable}; the variable must be x"));
    }
    let (degree, most) = (f.degree() as usize, context.limits().dimension);
    if degree > most {
        return Err(limit!(
            "{name}: the degree is {degree}, and the limit is {most}; raise `Limits::dimension`"
        ));
    }
    let mut coefficients = vec![Rational::ZERO; degree + 1];
    for (monomial, c) in f.terms() {
        coefficients[monomial.degree() as usize] = c.clone();
    }
    Ok(coefficients)
}

fn checked<T: PartialEq<u32> + ToString>(mut coefficients: Vec<T>, name: &str) -> Result<Vec<T>> {
    while coefficients.pop_if(|c| *c == 0).is_some() {}
    match coefficients.as_slice() {
        [] | [_] => Err(invalid!("{name}: a constant is not monic of degree at least 1")),
        [.., leading] if *leading != 1 => {
            Err(invalid!("{name} is not monic: its leading coefficient is {}", leading.to_string()))
        }
        _ => Ok(coefficients),
    }
}

pub(super) fn common_denominator(f: &[Rational]) -> Natural {
    f.iter().fold(Natural::ONE, |d, c| d.lcm(c.denominator_ref()))
}

/// The polynomial whose roots are those of `f` times `factor`.
pub(super) fn scale_roots(f: &[Rational], factor: &Rational) -> Vec<Rational> {
    (0..f.len() as u64).rev().zip(f).map(|(weight, c)| c * factor.pow(weight)).collect()
}

/// A number d, and the polynomial over Z whose roots are d times those of `f`.
pub(super) fn with_integral_roots(f: &[Rational]) -> (Rational, Vec<Integer>) {
    // Taking each denominator only as far as it is still needed keeps d small.
    let mut factor = Rational::ONE;
    for (i, c) in (0_u64..).zip(f.iter().rev()) {
        factor *= Rational::from((c * (&factor).pow(i)).into_denominator());
    }
    let integer = |c: Rational| Integer::from_sign_and_abs(c >= 0, c.into_numerator());
    let scaled = scale_roots(f, &factor).into_iter().map(integer).collect();
    (factor, scaled)
}

/// Undoes [`with_integral_roots`].
pub(super) fn with_roots_divided(f: Vec<Integer>, divisor: &Rational) -> Vec<Rational> {
    scale_roots(&f.into_iter().map(Rational::from).collect::<Vec<_>>(), &(Rational::ONE / divisor))
}
