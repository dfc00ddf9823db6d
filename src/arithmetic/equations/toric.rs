//! A proof without Gröbner bases that some equations define a torus T.
//!
//! If they span all polynomials up to their degree that vanish on T, which is a matter of counting,
//! then their zeros are the common kernel of the characters that those polynomials hold.

use malachite::Natural;
use malachite::base::num::arithmetic::traits::BinomialCoefficient;
use rustc_hash::FxHashMap;

use super::chart::Chart;
use crate::arithmetic::torus::Monomials;
use crate::order::commute;
use crate::rational::Matrix;
use crate::{Context, Polynomial, Result};

/// The most monomials to list. It admits quadrics in 200 variables, and quartics in 23.
const MOST_MONOMIALS: u64 = 20_301;

/// Whether it is proved that all solutions lie in the group with these tangents, which is known to
/// consist of solutions.
pub(super) fn leave_only_a_torus(
    chart: &Chart,
    tangents: &[Matrix],
    context: &Context,
) -> Result<bool> {
    let Some(degree) = chart.equations().iter().map(Polynomial::degree).min() else {
        return Ok(false);
    };
    let variables = chart.coordinates().len();
    let count = Natural::binomial_coefficient(
        Natural::from(variables as u64 + degree),
        Natural::from(degree),
    );
    let is_affine_space = chart.entries().iter().all(|entry| entry.degree() <= 1);
    if count > MOST_MONOMIALS || tangents.is_empty() || !is_affine_space {
        return Ok(false);
    }
    if !commute(tangents, context)? {
        return Ok(false);
    }
    let Some(monomials) = Monomials::of_hull(tangents, context)? else { return Ok(false) };
    // Then the chart is the affine span of T, and lies in its algebra.
    if monomials.up_to(1, context)?.0 != variables + 1 {
        return Ok(false);
    }
    let (functions, define_the_torus) = monomials.up_to(degree, context)?;
    let lowest: Vec<_> = chart.equations().iter().filter(|f| f.degree() == degree).collect();
    Ok(define_the_torus && count == functions + rank(&lowest, context)?)
}

/// The dimension of the span.
fn rank(polynomials: &[&Polynomial], context: &Context) -> Result<usize> {
    let (mut columns, mut entries) = (FxHashMap::default(), Vec::new());
    for (row, f) in polynomials.iter().enumerate() {
        for (monomial, c) in f.terms() {
            let next = columns.len();
            entries.push((row, *columns.entry(monomial).or_insert(next), c.clone()));
        }
    }
    Ok(Matrix::from_entries(polynomials.len(), columns.len(), entries)?.echelon(context)?.rows())
}
