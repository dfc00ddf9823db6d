//! Lattices of square matrices, and short vectors modulo a lattice.

use rand::{RngExt, SeedableRng};
use rustc_hash::FxHashMap;

use crate::context::Random;
use crate::pari::Pari;
use crate::rational::{Matrix, Position};
use crate::{Context, Result};

/// The integer matrices in a rational space, by their Hermite basis.
pub(crate) struct Lattice {
    degree: usize,
    pub(crate) basis: Vec<Matrix>,
    /// The first place at which each basis element is not zero.
    pub(crate) pivots: Vec<Position>,
    numbers: FxHashMap<Position, usize>,
    /// Takes the entries at the pivots to the coordinates.
    inverse: Matrix,
}

impl Lattice {
    /// The integer matrices in the span of `matrices`, with places taken row by row.
    pub(crate) fn in_span(matrices: &[Matrix], degree: usize, context: &Context) -> Result<Self> {
        Self::in_span_by(matrices, degree, |at| at, context)
    }

    /// As [`Self::in_span`], with places taken in the order of `rank`.
    pub(crate) fn in_span_by<K: Ord>(
        matrices: &[Matrix],
        degree: usize,
        rank: impl Fn(Position) -> K,
        context: &Context,
    ) -> Result<Self> {
        let entries = matrices.iter().flat_map(Matrix::numerators);
        let mut places: Vec<_> = entries.map(|entry| entry.0).collect();
        places.sort_unstable();
        places.dedup();
        places.sort_by_key(|&at| rank(at));
        let columns = numbered(&places);
        let rows = Matrix::assembled((matrices.len(), places.len()), matrices, |k, i, j| {
            Some((k, columns[&Position::new(i, j)]))
        });
        let rows = rows.saturation(context)?;
        let unfold = |row: Matrix| {
            row.rearranged((degree, degree), |_, j| Some((places[j].row(), places[j].column())))
        };
        let pivots: Vec<_> = rows.pivots().into_iter().map(|j| places[j]).collect();
        Ok(Self {
            degree,
            basis: rows.nonzero_rows().map(unfold).collect(),
            numbers: numbered(&pivots),
            pivots,
            inverse: rows.select_columns(&rows.pivots()).inverse(context)?,
        })
    }

    pub(crate) fn rank(&self) -> usize {
        self.basis.len()
    }

    /// The coordinates of a matrix in the span, as a row.
    pub(crate) fn coordinates(&self, x: &Matrix) -> Matrix {
        let place = |i, j| Some((0, *self.numbers.get(&Position::new(i, j))?));
        &x.rearranged((1, self.rank()), place) * &self.inverse
    }

    /// The coordinates of matrices in the span, a row for each.
    pub(crate) fn all_coordinates(&self, matrices: impl IntoIterator<Item = Matrix>) -> Matrix {
        let rows: Vec<_> = matrices.into_iter().map(|x| self.coordinates(&x)).collect();
        Matrix::stack(self.rank(), &rows)
    }

    /// The matrix with these coordinates. Those that a short row leaves out are zero.
    pub(crate) fn element(&self, coordinates: &Matrix) -> Matrix {
        coordinates.combine_by_row(0, (self.degree, self.degree), &self.basis)
    }

    /// The matrices whose coordinates are the rows.
    pub(crate) fn elements(&self, rows: &Matrix) -> Vec<Matrix> {
        combinations(rows, &self.basis, self.degree)
    }

    pub(crate) fn contains(&self, x: &Matrix) -> bool {
        x.is_integral() && self.element(&self.coordinates(x)) == *x
    }
}

fn numbered(places: &[Position]) -> FxHashMap<Position, usize> {
    places.iter().copied().zip(0..).collect()
}

/// For each row, the combination of square matrices of this degree that has it as coefficients.
pub(crate) fn combinations(rows: &Matrix, matrices: &[Matrix], degree: usize) -> Vec<Matrix> {
    (0..rows.rows()).map(|i| rows.combine_by_row(i, (degree, degree), matrices)).collect()
}

/// An LLL-reduced basis of the lattice that independent square matrices span.
pub(crate) fn short_basis(matrices: &[Matrix], pari: &Pari<'_>) -> Result<Vec<Matrix>> {
    let Some(first) = matrices.first() else { return Ok(Vec::new()) };
    Ok(combinations(&reducing(&Matrix::flatten(matrices), pari)?, matrices, first.rows()))
}

/// A unimodular matrix that makes these independent rows LLL-reduced.
///
/// Each step of LLL costs the length of a row. So long rows are first reduced through a sketch, in
/// which each column is added with a sign to one of a few. That nearly keeps all lengths (Clarkson
/// and Woodruff, 2013), and leaves few steps for the rows themselves.
pub(crate) fn reducing(rows: &Matrix, pari: &Pari<'_>) -> Result<Matrix> {
    let (rank, length) = rows.shape();
    let (buckets, mut random) = (2 * rank + 8, Random::seed_from_u64(0));
    if length > 2 * buckets {
        let signed =
            |j| (j, random.random_range(0..buckets), [1, -1][random.random_range(0..2)].into());
        let sketch = rows * &Matrix::from_entries(length, buckets, (0..length).map(signed))?;
        let rough = pari.lll(&sketch)?;
        // PARI leaves rows out if the sketch has lost rank.
        if rough.rows() == rank {
            return Ok(&pari.lll(&(&rough * rows))? * &rough);
        }
    }
    pari.lll(rows)
}

/// The coefficients of the orthogonal projection of each row on the span of `basis`.
pub(crate) fn shadows(rows: &Matrix, basis: &Matrix, context: &Context) -> Result<Matrix> {
    let columns = basis.transpose();
    (basis * &columns).coordinates(&(rows * &columns), context)
}

/// Short representatives of the rows modulo the lattice with a reduced basis, by Babai's rounding.
pub(crate) fn short_modulo(rows: &Matrix, basis: &Matrix, context: &Context) -> Result<Matrix> {
    Ok(rows - &(&shadows(rows, basis, context)?.rounded() * basis))
}

/// The traces of the products of each matrix on the left with each on the right.
pub(crate) fn trace_form(left: &[Matrix], right: &[Matrix]) -> Matrix {
    let parts: Vec<_> = left.iter().cloned().chain(right.iter().map(Matrix::transpose)).collect();
    let rows = Matrix::flatten(&parts);
    &rows.row_range(0..left.len()) * &rows.row_range(left.len()..parts.len()).transpose()
}
