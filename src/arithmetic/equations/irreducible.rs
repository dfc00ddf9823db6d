//! A proof without Gröbner bases that some equations generate a prime ideal over C.
//!
//! A factor of f over Q gives a factor of the same degree of f on a line modulo a prime, provided
//! that f keeps its degree there. So f is irreducible over Q if no degree suits several lines. If
//! it also has a smooth rational zero, it is irreducible over C: the Galois group permutes its
//! factors transitively, and fixes the only one through that zero. Hypersurfaces that depend on
//! independent sets of linear forms meet in their product, which is irreducible too.

use std::collections::BTreeMap;

use super::chart::{Chart, gradient_matrix};
use crate::finite::{self, Field};
use crate::rational::{Matrix, Span};
use crate::{Context, Polynomial, Result};

const PRIME: u64 = (1 << 31) - 1;
/// A line rules out a given degree with a chance that is seldom below a third.
const LINES: usize = 30;

/// Whether it is proved that the chart's equations, each of which is smooth at the identity,
/// generate a prime ideal over C.
pub(super) fn generate_a_prime(chart: &Chart, context: &Context) -> Result<bool> {
    if chart.equations().len() > 1 && !are_independent(chart, context)? {
        return Ok(false);
    }
    for f in chart.equations() {
        if !is_irreducible_over_q(f, context)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Whether the spaces of linear forms that the equations depend on have a direct sum.
fn are_independent(chart: &Chart, context: &Context) -> Result<bool> {
    let index: BTreeMap<_, _> = chart.coordinates().zip(0..).collect();
    let mut all = Span::default();
    for f in chart.equations() {
        let (variables, partials) = gradient_matrix(f)?;
        let shape = (partials.columns(), index.len());
        let forms: Matrix = partials.rearranged(shape, |i, j| Some((j, index[&variables[i]])));
        if Span::of_rows(&forms, context)?.basis().any(|form| all.insert(form).is_none()) {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Whether some random lines prove `f` irreducible.
fn is_irreducible_over_q(f: &Polynomial, context: &Context) -> Result<bool> {
    let (field, degree, mut random) = (Field::new(PRIME)?, f.degree() as usize, context.random());
    let mut possible: Vec<_> = (1..degree).collect();
    for _ in 0..LINES {
        let (mut line, mut sum) = (BTreeMap::new(), finite::Polynomial::constant(field, 0));
        for (monomial, c) in f.terms() {
            context.check()?;
            let Some(c) = field.residue(c) else { return Ok(false) };
            let mut term = finite::Polynomial::constant(field, c);
            for &(variable, exponent) in monomial.powers() {
                let draw = || {
                    finite::Polynomial::new(
                        field,
                        vec![field.random(&mut random), field.random(&mut random)],
                    )
                };
                let coordinate = &*line.entry(variable).or_insert_with(draw);
                (0..exponent).for_each(|_| term = &term * coordinate);
            }
            sum = &sum + &term;
        }
        if sum.degree() == degree {
            let divisors = divisor_degrees(&sum, context)?;
            possible.retain(|&d| divisors[d]);
        }
        if possible.is_empty() {
            return Ok(true);
        }
    }
    Ok(false)
}

/// For each degree, whether `f` has a divisor of it.
fn divisor_degrees(f: &finite::Polynomial, context: &Context) -> Result<Vec<bool>> {
    let mut occurs = vec![false; f.degree() + 1];
    occurs[0] = true;
    for (factor, multiplicity) in f.factor(context)? {
        for _ in 0..multiplicity {
            (factor.degree()..occurs.len())
                .rev()
                .for_each(|d| occurs[d] |= occurs[d - factor.degree()]);
        }
    }
    Ok(occurs)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_irreducible_polynomials_are_certified() {
        for (text, expected) in [
            ("c1^3 + 2*c2^3 + 4*c3^3 - 6*c1*c2*c3 - 1", true),
            ("c1^7*c2^4 - 1", true),
            ("c1^6*c2^4 - 1", false),
            ("(c1^2 - 3*c2^2)^2 - 1", false),
            ("(2147483647*c1 + 1)*(c2 - 1)", false),
        ] {
            let verdict = is_irreducible_over_q(&text.parse().unwrap(), &Context::default());
            assert_eq!(verdict, Ok(expected), "{text}");
        }
    }
}
