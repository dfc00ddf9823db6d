//! Linear dependencies among rows of values at random points, modulo a prime.
//!
//! The independent rows so far are held as a product LU, with U unitriangular. The points are
//! random, so no pivoting is done: a nonzero row that is zero on the diagonal ends the attempt, which
//! happens about once in p rows. For r rows of length r the cost is r^3/3 multiplications, nearly
//! all of them in products of blocks, and 4r^2 bytes. At r = 1500 that is four times as fast as
//! [`crate::finite`], whose kernels for large primes work in integers.

use std::ops::Range;

use rayon::prelude::*;

use super::floats::{DEPTH, Modulus, Rows, Update};
use crate::{Context, Result};

/// Triangles up to this size are solved one row at a time.
const SMALL: usize = 16;
/// The fewest rows worth a thread: each thread converts all of U to `f64` for itself.
const ROWS_PER_THREAD: usize = 96;

pub(super) struct Elimination<'a> {
    modulus: Modulus,
    width: usize,
    /// L below the diagonal, U above it, and on it the inverse of the diagonal of L.
    factors: Vec<f32>,
    context: &'a Context,
}

impl<'a> Elimination<'a> {
    /// No rows yet, with room for as many as they are long.
    pub(super) fn new(modulus: Modulus, width: usize, context: &'a Context) -> Self {
        Self { modulus, width, factors: Vec::with_capacity(width * width), context }
    }

    fn rank(&self) -> usize {
        self.factors.len() / self.width
    }

    /// Keeps each of `rows` that is independent of those before it, and says which were. Each
    /// other row is left holding its coefficients in the kept rows, followed by zeros.
    /// The result is `None` if the attempt has to be given up.
    pub(super) fn extend(&mut self, rows: &mut [f32]) -> Result<Option<Vec<bool>>> {
        let share = (rows.len() / self.width).div_ceil(rayon::current_num_threads());
        let chunks = rows.par_chunks_mut(share.max(ROWS_PER_THREAD) * self.width);
        chunks.try_for_each(|chunk| self.reduce(chunk, 0..self.rank(), self.width))?;

        let mut independent = Vec::new();
        if !self.absorb(rows, &mut independent)? {
            return Ok(None);
        }

        let flagged = rows.chunks_exact_mut(self.width).zip(&independent);
        let dependent: Vec<_> = flagged.filter(|row| !row.1).map(|row| row.0).collect();
        let mut solved = dependent.concat();
        self.solve(&mut solved, 0..self.rank())?;
        for (row, solution) in dependent.into_iter().zip(solved.chunks_exact(self.width)) {
            row.copy_from_slice(solution);
        }
        Ok(Some(independent))
    }

    /// Takes in rows that are reduced by all of U so far, and says whether it found every pivot.
    fn absorb(&mut self, rows: &mut [f32], independent: &mut Vec<bool>) -> Result<bool> {
        let (count, rank) = (rows.len() / self.width, self.rank());
        if count > 1 {
            let (upper, lower) = rows.split_at_mut(count / 2 * self.width);
            let found = self.absorb(upper, independent)?;
            self.reduce(lower, rank..self.rank(), self.width)?;
            return Ok(found && self.absorb(lower, independent)?);
        }
        let is_independent = rows[rank..].iter().any(|&x| x != 0.0);
        independent.push(is_independent);
        if is_independent {
            if rows[rank] == 0.0 {
                return Ok(false);
            }
            let inverse = self.modulus.inverse(rows[rank]);
            rows[rank] = inverse;
            rows[rank + 1..].iter_mut().for_each(|x| *x = self.modulus.mul(*x, inverse));
            self.factors.extend_from_slice(rows);
        }
        Ok(true)
    }

    /// Subtracts multiples of the rows `pivots` of U, as far as column `end`. The multipliers take
    /// the place of the entries that they clear.
    fn reduce(&self, rows: &mut [f32], pivots: Range<usize>, end: usize) -> Result<()> {
        if pivots.len() <= SMALL {
            self.reduce_small(rows, pivots.clone());
        } else {
            let middle = pivots.start + (pivots.len() / 2).next_multiple_of(SMALL);
            self.reduce(rows, pivots.start..middle, pivots.end)?;
            self.reduce(rows, middle..pivots.end, pivots.end)?;
        }
        self.update(rows, pivots.clone(), pivots.end..end)
    }

    /// Does as [`Self::reduce`] within the columns of at most [`SMALL`] pivots.
    fn reduce_small(&self, rows: &mut [f32], pivots: Range<usize>) {
        // Several rows go together, as each step within one row has to wait for the one before.
        const LANES: usize = 8;
        for rows in rows.chunks_mut(LANES * self.width) {
            let mut columns = [[0.0; LANES]; SMALL];
            for (lane, row) in rows.chunks_exact(self.width).enumerate() {
                (0..pivots.len()).for_each(|j| columns[j][lane] = row[pivots.start + j].into());
            }
            for j in 0..pivots.len() {
                let mut column: [f64; LANES] = columns[j];
                for (i, earlier) in columns[..j].iter().enumerate() {
                    let above = self.factors[(pivots.start + i) * self.width + pivots.start + j];
                    (0..LANES).for_each(|lane| column[lane] -= earlier[lane] * f64::from(above));
                }
                columns[j] = column.map(|x| self.modulus.reduce(x).into());
            }
            for (lane, row) in rows.chunks_exact_mut(self.width).enumerate() {
                (0..pivots.len()).for_each(|j| row[pivots.start + j] = columns[j][lane] as f32);
            }
        }
    }

    /// Divides the columns `pivots` of `rows`, on the right, by that diagonal block of L.
    fn solve(&self, rows: &mut [f32], pivots: Range<usize>) -> Result<()> {
        if pivots.len() <= SMALL {
            for j in pivots.clone().rev() {
                let lower = &self.factors[j * self.width..];
                for row in rows.chunks_exact_mut(self.width) {
                    row[j] = self.modulus.mul(row[j], lower[j]);
                    let (multiplier, left) = (row[j], pivots.start..j);
                    self.modulus.subtract_multiple(
                        &mut row[left.clone()],
                        multiplier,
                        &lower[left],
                    );
                }
            }
            return Ok(());
        }
        let middle = pivots.start + pivots.len() / 2;
        self.solve(rows, middle..pivots.end)?;
        self.update(rows, middle..pivots.end, pivots.start..middle)?;
        self.solve(rows, pivots.start..middle)
    }

    /// Subtracts from the columns `targets` the rows of the factors, times the columns `sources`.
    fn update(&self, rows: &mut [f32], sources: Range<usize>, targets: Range<usize>) -> Result<()> {
        if rows.is_empty() || targets.is_empty() {
            return Ok(());
        }
        let width = self.width;
        for start in sources.clone().step_by(DEPTH) {
            let (multipliers, targets) = (start..sources.end.min(start + DEPTH), targets.clone());
            let right =
                Rows { entries: &self.factors[start * width + targets.start..], stride: width };
            self.modulus.subtract_product(Update { rows, width, multipliers, targets, right });
            self.context.check()?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;

    #[test]
    fn planted_dependencies_are_found_with_their_coefficients() {
        let (modulus, width) = (Modulus::new(8_000_009).unwrap(), 90);
        let context = Context::default();
        let mut random = context.random();
        let mut draw = |count| -> Vec<f32> {
            (0..count).map(|_| random.random_range(-999_999..999_999) as f32).collect()
        };
        let (mut elimination, mut kept) = (Elimination::new(modulus, width, &context), Vec::new());
        for count in [1, 50, 2, 61] {
            let (mut rows, mut planted) = (Vec::new(), Vec::new());
            for i in 0..count {
                let coefficients = (i % 3 == 1).then(|| draw(kept.len()));
                let mut row = vec![0.0; width];
                if let Some(coefficients) = &coefficients {
                    for (&c, other) in coefficients.iter().zip::<&[Vec<f32>]>(&kept) {
                        modulus.subtract_multiple(&mut row, -c, other);
                    }
                } else {
                    row = draw(width);
                    kept.push(row.clone());
                }
                rows.extend(row);
                planted.push(coefficients);
            }
            let independent = elimination.extend(&mut rows).unwrap().unwrap();
            for ((row, flag), coefficients) in rows.chunks(width).zip(independent).zip(planted) {
                assert_eq!(flag, coefficients.is_none());
                assert!(coefficients.is_none_or(|c| row.starts_with(&c)));
            }
        }
        assert_eq!(elimination.rank(), 76);
    }

    #[test]
    fn a_zero_on_the_diagonal_ends_the_attempt() {
        let context = Context::default();
        assert_eq!(
            Elimination::new(Modulus::new(7).unwrap(), 2, &context).extend(&mut [0.0, 1.0]),
            Ok(None)
        );
    }
}
