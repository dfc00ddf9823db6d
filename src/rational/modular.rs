//! Reduced echelon forms, from their images modulo primes.
//!
//! Elimination over Q passes through minors of every size, and takes a gcd at each step. Here only
//! the final form is ever held over Q, so the cost follows its size. It is guessed, and then proved
//! by one product: a rank cannot rise modulo a prime, so a space of that dimension which holds the
//! rows is their span.

use std::cmp::{Ordering, Reverse};

use malachite::base::num::basic::traits::One;
use malachite::{Integer, Natural};

use super::matrix::{Matrix, Position};
use crate::error::limit;
use crate::finite::{self, Field, Subspace};
use crate::integers::{Residues, primes_below, signed_residue};
use crate::{Context, Error, Result};

/// The largest prime fields, always in the same order.
pub(crate) fn prime_fields() -> impl Iterator<Item = Result<Field>> {
    primes_below(1 << 31).map(|p| Field::new(p.into()))
}

/// Whether several square matrices are so full that work on their span is best done modulo primes,
/// or with random members. The thresholds are estimates, which leave out bases of root vectors.
pub(crate) fn are_dense(matrices: &[Matrix]) -> bool {
    let entries: usize = matrices.iter().map(|x| x.numerators().len()).sum();
    matrices.len() > 1
        && matrices[0].rows() >= 8
        && entries >= 3 * matrices[0].rows() * matrices.len()
}

/// A subspace of Q^n, known by its images modulo some primes.
#[derive(Default)]
pub(crate) struct SubspaceLift {
    pivots: Vec<usize>,
    /// The entries of the basis outside the pivots' columns, and last a 1 to show their denominator.
    residues: Option<Residues>,
    primes: usize,
    next_guess: usize,
}

impl SubspaceLift {
    /// Takes in an image. Now and then it guesses the reduced echelon basis, with that image's pivots.
    pub(crate) fn push(&mut self, image: &Subspace) -> Option<Matrix> {
        let (free, rank) = (image.non_pivots(), image.dimension());
        // A bad prime loses pivots, or has them further to the right.
        let quality =
            (rank, Reverse(image.pivots())).cmp(&(self.pivots.len(), Reverse(&self.pivots[..])));
        match quality {
            Ordering::Less => return None,
            Ordering::Equal => {}
            Ordering::Greater => {
                *self = Self { pivots: image.pivots().to_vec(), ..Self::default() }
            }
        }
        let residues = self.residues.get_or_insert_with(|| Residues::new(rank * free.len() + 1));
        let entries = (0..rank).flat_map(|i| free.iter().map(move |&j| image.basis().get(i, j)));
        residues.push(image.field().order(), entries.chain([1]));
        self.primes += 1;
        if self.primes < self.next_guess {
            return None;
        }
        // So a sixth of the primes are wasted at most, and the guesses cost less than the primes.
        self.next_guess = self.primes + self.primes / 6;

        let mut entries = residues.guess_multiple()?;
        let denominator = entries.pop()?;
        let (mut entries, mut numerators) = (entries.into_iter(), Vec::new());
        for (i, &pivot) in self.pivots.iter().enumerate() {
            let start = numerators.len();
            numerators.push((Position::new(i, pivot), denominator.clone()));
            let row = free.iter().zip(&mut entries).filter(|(_, x)| *x != 0);
            numerators.extend(row.map(|(&j, x)| (Position::new(i, j), x)));
            numerators[start..].sort_by_key(|entry| entry.0);
        }
        let basis =
            Matrix::new((rank, image.ambient()), numerators, Natural::try_from(denominator).ok()?);
        (basis.pivots() == self.pivots).then_some(basis)
    }
}

impl Matrix {
    /// The numerators modulo a prime.
    pub(crate) fn residues(&self, field: Field) -> finite::Matrix {
        let mut image = finite::Matrix::zero(field, self.rows(), self.columns());
        for (at, x) in self.numerators() {
            image.set(at.row(), at.column(), signed_residue(x, field.order()));
        }
        image
    }

    /// Whether elimination is likely to fill the matrix in, so that primes are the quicker way.
    /// The thresholds are estimates, which keep small and sparse matrices away from the primes.
    pub(crate) fn is_dense(&self) -> bool {
        let (rows, entries) = (self.pivots().len(), self.numerators().len());
        rows.min(self.columns()) >= 8
            && entries >= 6 * rows.max(self.columns() / 8)
            && 16 * entries >= self.rows() * self.columns()
    }

    /// The reduced echelon basis of the row space.
    pub(super) fn modular_echelon(&self, context: &Context) -> Result<Self> {
        let mut lift = SubspaceLift::default();
        for field in prime_fields() {
            context.check()?;
            if let Some(basis) = lift.push(&Subspace::span(self.residues(field?)))
                && basis.spans_rows_of(self)
            {
                return Ok(basis);
            }
        }
        Err(too_large())
    }

    /// The increasing indices of some rows that are a basis of the row space, given its dimension.
    pub(crate) fn basis_among_rows(&self, rank: usize, context: &Context) -> Result<Vec<usize>> {
        for field in prime_fields() {
            context.check()?;
            let chosen = self.residues(field?).transposed().echelonise();
            if chosen.len() == rank {
                return Ok(chosen);
            }
        }
        Err(too_large())
    }

    /// Whether this reduced echelon basis spans the rows of `vectors`.
    pub(crate) fn spans_rows_of(&self, vectors: &Self) -> bool {
        let pivots = self.pivots();
        let mut is_free = vec![true; self.columns()];
        pivots.iter().for_each(|&j| is_free[j] = false);
        // Denominators are left out, which spares the gcds.
        let free_part = |x: &Self, factor: &Natural| {
            let (kept, factor) = (
                x.numerators().iter().filter(|(at, _)| is_free[at.column()]),
                Integer::from(factor),
            );
            Self::new(x.shape(), kept.map(|(at, x)| (*at, x * &factor)).collect(), Natural::ONE)
        };
        let coordinates = vectors.select_columns(&pivots).scaled(vectors.denominator());
        &coordinates * &free_part(self, &Natural::ONE) == free_part(vectors, self.denominator())
    }
}

fn too_large() -> Error {
    limit!("a linear system is too large for all primes below 2^31")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rational::{Span, random_matrix};

    #[test]
    fn echelon_forms_agree_with_elimination_even_after_a_bad_prime() {
        let context = Context::default();
        let mut random = context.random();
        let first = prime_fields().next().unwrap().unwrap().order();
        for (rows, rank, columns) in (0..120).map(|k| (1 + k % 11, 1 + k % 7, 1 + k % 13)) {
            let scales =
                (0..rank).map(|i| Integer::from(if i % 3 == rows % 3 { first } else { 1 }));
            let left =
                &random_matrix(&mut random, (rows, rank), 5) * &Matrix::diagonal(scales.collect());
            let a = &left * &random_matrix(&mut random, (rank, columns), 5);
            let plain = Span::of_rows(&a, &context).unwrap().to_matrix(columns);
            assert_eq!(a.modular_echelon(&context).unwrap(), plain);
        }
    }
}
