//! Cutting matrices up and putting them together.

use std::borrow::Borrow;
use std::ops::Range;

use malachite::base::num::arithmetic::traits::{DivExact, Lcm};
use malachite::base::num::basic::traits::One;
use malachite::{Integer, Natural};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Matrix, Position};

impl Matrix {
    /// The matrix of this shape to which `target` moves the entries; `None` drops one.
    pub(crate) fn rearranged(
        &self,
        shape: (usize, usize),
        target: impl Fn(usize, usize) -> Option<(usize, usize)>,
    ) -> Self {
        Self::assembled(shape, &[self], |_, i, j| target(i, j))
    }

    /// The matrix to which `target` moves entry (i, j) of part k, given (k, i, j).
    pub(crate) fn assembled(
        shape: (usize, usize),
        parts: &[impl Borrow<Self>],
        target: impl Fn(usize, usize, usize) -> Option<(usize, usize)>,
    ) -> Self {
        let denominator = parts.iter().fold(Natural::ONE, |d, m| d.lcm(m.borrow().denominator()));
        let mut numerators = Vec::new();
        for (k, part) in parts.iter().map(Borrow::borrow).enumerate() {
            let factor = Integer::from((&denominator).div_exact(part.denominator()));
            numerators.extend(part.numerators().iter().filter_map(|(at, x)| {
                let (i, j) = target(k, at.row(), at.column())?;
                Some((Position::new(i, j), if factor == 1 { x.clone() } else { x * &factor }))
            }));
        }
        numerators.sort_by_key(|entry| entry.0);
        Self::new(shape, numerators, denominator)
    }

    /// The matrix that keeps the entries at the places where `keep` holds.
    pub(crate) fn masked(&self, keep: impl Fn(usize, usize) -> bool) -> Self {
        let kept = self.numerators().iter().filter(|(at, _)| keep(at.row(), at.column()));
        Self::new(self.shape(), kept.cloned().collect(), self.denominator().clone())
    }

    /// The transpose.
    #[must_use]
    pub fn transpose(&self) -> Self {
        self.rearranged((self.columns(), self.rows()), |i, j| Some((j, i)))
    }

    pub(crate) fn submatrix(&self, rows: Range<usize>, columns: Range<usize>) -> Self {
        let start = |row| self.numerators().partition_point(|(at, _)| at.row() < row);
        let inside = self.numerators()[start(rows.start)..start(rows.end)]
            .iter()
            .filter(|(at, _)| columns.contains(&at.column()))
            .map(|(at, x)| {
                (Position::new(at.row() - rows.start, at.column() - columns.start), x.clone())
            });
        Self::new((rows.len(), columns.len()), inside.collect(), self.denominator().clone())
    }

    pub(crate) fn row_range(&self, rows: Range<usize>) -> Self {
        self.submatrix(rows, 0..self.columns())
    }

    pub(crate) fn column_range(&self, columns: Range<usize>) -> Self {
        self.submatrix(0..self.rows(), columns)
    }

    /// One row, as a matrix.
    pub(crate) fn row(&self, row: usize) -> Self {
        self.row_range(row..row + 1)
    }

    /// The rows that are not zero, each as a matrix.
    pub(crate) fn nonzero_rows(&self) -> impl Iterator<Item = Self> {
        self.numerators().chunk_by(|a, b| a.0.row() == b.0.row()).map(|row| {
            let moved = row.iter().map(|(at, x)| (Position::new(0, at.column()), x.clone()));
            Self::new((1, self.columns()), moved.collect(), self.denominator().clone())
        })
    }

    /// The columns with these indices, which increase.
    pub(crate) fn select_columns(&self, columns: &[usize]) -> Self {
        let shape = (self.rows(), columns.len());
        self.rearranged(shape, |i, j| Some((i, columns.binary_search(&j).ok()?)))
    }

    /// The parts one below the other. Each has this many columns.
    pub(crate) fn stack(columns: usize, parts: &[impl Borrow<Self>]) -> Self {
        let starts = running_sums(parts.iter().map(|part| part.borrow().rows()));
        Self::assembled((starts[parts.len()], columns), parts, |k, i, j| Some((starts[k] + i, j)))
    }

    /// The parts side by side. Each has this many rows.
    pub(crate) fn join(rows: usize, parts: &[impl Borrow<Self>]) -> Self {
        let starts = running_sums(parts.iter().map(|part| part.borrow().columns()));
        Self::assembled((rows, starts[parts.len()]), parts, |k, i, j| Some((i, starts[k] + j)))
    }

    pub(crate) fn block_diagonal(parts: &[impl Borrow<Self>]) -> Self {
        let rows = running_sums(parts.iter().map(|part| part.borrow().rows()));
        let columns = running_sums(parts.iter().map(|part| part.borrow().columns()));
        let shape = (rows[parts.len()], columns[parts.len()]);
        Self::assembled(shape, parts, |k, i, j| Some((rows[k] + i, columns[k] + j)))
    }

    /// One row for each part, and one column for each place at which some part is not zero.
    pub(crate) fn flatten(parts: &[impl Borrow<Self>]) -> Self {
        Places::of(parts, |at| at).flatten(parts)
    }
}

/// Some places of matrices of one shape, in an order, as the coordinates of vectors.
pub(crate) struct Places {
    list: Vec<Position>,
    index: FxHashMap<Position, usize>,
}

impl Places {
    /// The places at which some part is not zero, in the order of `rank`.
    pub(crate) fn of<K: Ord>(parts: &[impl Borrow<Matrix>], rank: impl Fn(Position) -> K) -> Self {
        let entries = parts.iter().flat_map(|part| part.borrow().numerators());
        let mut list = Vec::from_iter(entries.map(|entry| entry.0).collect::<FxHashSet<_>>());
        list.sort_by_key(|&at| rank(at));
        Self { index: list.iter().copied().zip(0..).collect(), list }
    }

    pub(crate) fn list(&self) -> &[Position] {
        &self.list
    }

    /// Whether the matrix is zero at every other place.
    pub(crate) fn cover(&self, x: &Matrix) -> bool {
        x.numerators().iter().all(|(at, _)| self.index.contains_key(at))
    }

    /// One row for each part, with its entries at these places.
    pub(crate) fn flatten(&self, parts: &[impl Borrow<Matrix>]) -> Matrix {
        let shape = (parts.len(), self.list.len());
        Matrix::assembled(shape, parts, |k, i, j| Some((k, *self.index.get(&Position::new(i, j))?)))
    }

    /// The matrix of this shape that each nonzero row stands for, with the place of its first entry.
    pub(crate) fn unflatten(
        &self,
        rows: &Matrix,
        shape: (usize, usize),
    ) -> impl Iterator<Item = (Position, Matrix)> {
        rows.nonzero_rows().map(move |row| {
            let matrix =
                row.rearranged(shape, |_, j| Some((self.list[j].row(), self.list[j].column())));
            (self.list[row.numerators()[0].0.column()], matrix)
        })
    }
}

/// 0, then the sum of each initial segment.
fn running_sums(sizes: impl Iterator<Item = usize>) -> Vec<usize> {
    let mut sums = vec![0];
    sizes.for_each(|size| sums.push(sums[sums.len() - 1] + size));
    sums
}
