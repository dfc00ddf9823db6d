//! The proof that generators lifted from a prime are minimal generators over Q.
//!
//! 1. They are relations: [`are_relations`].
//! 2. They generate. Modulo the prime, their multiples and the standard monomials span all
//!    polynomials of each weight, and the standard monomials are independent on the variety. Both
//!    statements say that a minor is not zero, so they hold over Q.
//! 3. None is redundant: [`are_minimal`].

use std::collections::BTreeSet;

use malachite::base::num::basic::traits::{One, Zero};
use malachite::{Integer, Natural};
use rustc_hash::FxHashSet;

use super::floats::{Modulus, PRIME_BOUND, Rows, Update};
use super::modular::{self, Profile, Terms};
use super::partitions::{self, Partition};
use super::points::Points;
use crate::integers::{Residues, primes_below, signed_residue};
use crate::{Context, Field, Result};

/// How many points are substituted together. From 32 to 512, I_32 takes times within 20%.
const BATCH: usize = 128;

/// Whether every polynomial is exactly zero on a grid that determines it. The values are taken
/// modulo primes, until the product of the primes exceeds a bound on their size.
pub(super) fn are_relations(
    polynomials: &[Terms<Integer>],
    degrees: [usize; 2],
    context: &Context,
) -> Result<bool> {
    let Some(weight) = polynomials.iter().map(|f| partitions::weight(&f[0].0)).max() else {
        return Ok(true);
    };
    let grid = Points::grid(degrees, weight, context)?;
    let monomials: BTreeSet<_> = polynomials.iter().flatten().map(|term| &term.0).collect();
    let monomials: Vec<Partition> = monomials.into_iter().cloned().collect();
    let rows: Vec<Vec<_>> = polynomials
        .iter()
        .map(|f| f.iter().map(|(m, c)| (monomials.partition_point(|other| other < m), c)).collect())
        .collect();

    let bounds = grid.bounds();
    let size = |m: &Partition| m.iter().map(|&i| &bounds[usize::from(i)]).product();
    let sizes: Vec<Natural> = monomials.iter().map(size).collect();
    let bound = |row: &Vec<(usize, &Integer)>| -> Natural {
        row.iter().map(|(j, c)| c.unsigned_abs_ref() * &sizes[*j]).sum()
    };
    let (bound, mut checked) = (rows.iter().map(bound).max().unwrap_or_default(), Natural::ONE);

    for (done, prime) in primes_below(PRIME_BOUND).enumerate() {
        if checked > bound {
            return Ok(true);
        }
        context.report("prime of the proof", done, None)?;
        if !vanish_modulo(prime, &rows, &monomials, &grid, context)? {
            break;
        }
        checked *= Natural::from(prime);
    }
    Ok(false)
}

fn vanish_modulo(
    prime: u32,
    polynomials: &[Vec<(usize, &Integer)>],
    monomials: &[Partition],
    grid: &Points,
    context: &Context,
) -> Result<bool> {
    let modulus = Modulus::new(prime)?;
    let (points, terms) = (grid.reduced(modulus), monomials.len());
    // Each row holds a polynomial's coefficients, then its values at a batch of points.
    let width = terms + BATCH;
    let mut rows = vec![0.0; polynomials.len() * width];
    for (row, polynomial) in rows.chunks_exact_mut(width).zip(polynomials) {
        polynomial.iter().for_each(|&(j, c)| row[j] = modulus.residue(c));
    }
    for start in (0..grid.len()).step_by(BATCH) {
        context.check()?;
        let count = BATCH.min(grid.len() - start);
        let values = points.values(monomials, start..start + count);
        let (multipliers, targets) = (0..terms, terms..terms + count);
        let right = Rows { entries: &values, stride: count };
        modulus.subtract_product(Update { rows: &mut rows, width, multipliers, targets, right });
        if rows.chunks_exact(width).any(|row| row[terms..].iter().any(|&value| value != 0.0)) {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Whether, in each weight, the multiples of lower generators leave room for all the new ones.
///
/// Modulo c1, a relation is determined by its coefficients at the monomials that are not
/// standard. So it is enough that in those columns the multiples have a large enough nullity.
pub(super) fn are_minimal(
    generators: &[Terms<Integer>],
    profile: &Profile,
    variables: usize,
    context: &Context,
) -> Result<bool> {
    let standard: FxHashSet<_> = profile.standard.iter().collect();
    let tops: Vec<_> = generators.iter().map(modular::top_terms).collect();
    let weight = |f: &Terms<Integer>| partitions::weight(&f[0].0);
    let mut lower = 0;
    for new in tops.chunk_by(|f, g| weight(f) == weight(g)) {
        context.report("weight of the proof", weight(&new[0]), tops.last().map(weight))?;
        let mut columns = partitions::of_weight(weight(&new[0]), variables);
        columns.retain(|monomial| !standard.contains(monomial));
        columns.reverse();
        let rows = modular::multiples(&tops[..lower], &columns, variables);
        if !has_nullity(&rows, columns.len(), new.len(), context)? {
            return Ok(false);
        }
        lower += new.len();
    }
    Ok(true)
}

/// Whether the sparse integer rows kill `nullity` independent vectors, and this is shown by
/// finding them. They are known to kill no more.
fn has_nullity(
    rows: &[Vec<(usize, &Integer)>],
    columns: usize,
    nullity: usize,
    context: &Context,
) -> Result<bool> {
    if rows.len() + nullity <= columns {
        return Ok(true);
    }
    let kills = |vector: &[Integer]| {
        let dot = |row: &Vec<(usize, &Integer)>| {
            row.iter().map(|&(j, c)| c * &vector[j]).sum::<Integer>()
        };
        rows.iter().all(|row| dot(row) == Integer::ZERO)
    };
    let (mut best, mut kernel) = (Vec::new(), Vec::new());
    for prime in primes_below(PRIME_BOUND) {
        context.check()?;
        let field = Field::new(prime.into())?;
        let mut matrix = modular::to_matrix(field, rows, columns, |c| signed_residue(c, prime));
        let pivots = matrix.echelonise();
        if pivots.len() + nullity > columns {
            break;
        }
        // An unlucky prime has fewer pivots, or later ones.
        if pivots.len() + nullity == columns && (kernel.is_empty() || pivots < best) {
            (best, kernel) = (pivots.clone(), vec![Residues::new(columns); nullity]);
        }
        if kernel.is_empty() || pivots != best {
            continue;
        }
        let basis = matrix.right_nullspace();
        (0..nullity).for_each(|i| kernel[i].push(prime, basis.row_entries(i)));
        // The guesses are independent, because they keep the zeros and ones of the basis.
        let guesses: Option<Vec<_>> = kernel.iter().map(Residues::guess_multiple).collect();
        if guesses.is_some_and(|vectors| vectors.iter().all(|vector| kills(vector))) {
            return Ok(true);
        }
    }
    Ok(false)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_polynomial_that_is_a_relation_only_modulo_the_first_prime_is_rejected() {
        let prime = primes_below(PRIME_BOUND).next().unwrap();
        let holds = |c: u32| {
            let terms = vec![([3, 3][..].into(), c.into()), ([4][..].into(), Integer::from(-1))];
            are_relations(&[terms], [2, 2], &Context::default()).unwrap()
        };
        assert_eq!([1, 2, 1 + prime].map(holds), [true, false, false]);
    }

    #[test]
    fn a_nullity_that_holds_only_modulo_the_first_prime_is_rejected() {
        let prime = primes_below(PRIME_BOUND).next().unwrap();
        let holds = |corner: u32| {
            let [a, b, c, d] = [2, 3, 4, corner].map(Integer::from);
            let rows = [vec![(0, &a), (1, &b)], vec![(0, &c), (1, &d)]];
            has_nullity(&rows, 2, 1, &Context::default()).unwrap()
        };
        assert_eq!([6, 6 + prime].map(holds), [true, false]);
    }
}
