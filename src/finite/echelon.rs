//! Gauss-Jordan elimination, and the ranks, inverses and nullspaces that it gives.
//!
//! The columns are taken a panel at a time. A few rows that lead in the panel are reduced among
//! themselves, and one product then clears their pivots from all other rows. So nearly all of the
//! O(mn min(m, n)) field operations are spent in the product kernel.

use std::ops::Range;

use super::Matrix;

/// After so many rows in which a panel has no new pivot, the rest are left to a product. From 2 to
/// 32, five subspaces of GF(2)^400 or GF(3)^200 are normalised in the same time.
const MISSES: usize = 8;

impl Matrix {
    /// Brings the matrix to reduced row echelon form, drops its zero rows, and returns the pivots.
    pub(crate) fn echelonise(&mut self) -> Vec<usize> {
        let pivots = self.eliminate(self.columns);
        self.truncate(pivots.len());
        pivots
    }

    /// Brings the first `columns` columns to reduced row echelon form by operations on whole rows,
    /// and returns the pivots. The rows after the pivots' rows are zero in those columns.
    pub(crate) fn eliminate(&mut self, columns: usize) -> Vec<usize> {
        let mut pivots = Vec::with_capacity(self.rows.min(columns));
        let panels =
            |width: usize| (0..columns).step_by(width).map(move |j| j..columns.min(j + width));
        // The cut-offs are where the times crossed, for random square matrices.
        match (self.field().order(), self.rows) {
            (2, ..=32) if self.layout.stride == 1 => {
                eliminate_words(&mut self.words, columns, &mut pivots)
            }
            (2, 12..) => panels(64).for_each(|panel| self.eliminate_bits(panel, &mut pivots)),
            (_, ..=24) => self.find_pivots(columns, (usize::MAX, usize::MAX), &mut pivots),
            (_, ..=400) => panels(16).for_each(|panel| self.eliminate_panel(panel, &mut pivots)),
            _ => panels(32).for_each(|panel| self.eliminate_panel(panel, &mut pivots)),
        }
        self.sort_by_pivot(&mut pivots);
        pivots
    }

    /// Over GF(2) a panel is one word of each row, and the kernel eliminates in it.
    fn eliminate_bits(&mut self, panel: Range<usize>, pivots: &mut Vec<usize>) {
        let (field, stride, at, known) =
            (self.field(), self.layout.stride, panel.start / 64, pivots.len());
        let (rest, mask) = (self.words.get(known * stride + at..), u64::MAX >> (64 - panel.len()));
        let Some(found) = rest.map(|rest| field.kernel().eliminate_panel(rest, stride, mask))
        else {
            return;
        };
        let rank = found.chosen.len();
        if rank == 0 {
            return;
        }
        let mut terms = Self::zero(field, panel.len(), rank);
        for (n, &row) in found.chosen.iter().enumerate() {
            let pivot = found.pivots[n / 8][n % 8].trailing_zeros() as usize;
            self.swap_rows(known + n, known + row);
            terms.words[pivot] = found.terms[n / 8][n % 8];
            pivots.push(panel.start + pivot);
        }
        let mut reduced = Self::zero(field, panel.len(), self.columns);
        reduced.add_product_from(panel.start, &terms, &self.row_range(known..known + rank));
        let mut multipliers = Self::zero(field, self.rows, panel.len());
        for (multiplier, row) in multipliers.words.iter_mut().zip(self.words.chunks_exact(stride)) {
            *multiplier = row[at] & mask;
        }
        self.add_product_from(panel.start, &multipliers, &reduced);
        pivots[known..].sort_unstable();
        (known..known + rank)
            .for_each(|row| self.set_row(row, &reduced, pivots[row] - panel.start));
    }

    fn eliminate_panel(&mut self, panel: Range<usize>, pivots: &mut Vec<usize>) {
        let first = pivots.len();
        while pivots.len() < self.rows.min(first + panel.len()) {
            let known = pivots.len();
            self.find_pivots(panel.end, (first + panel.len(), MISSES), pivots);
            if pivots.len() == known {
                return;
            }
            let mut multipliers = self.block(0..self.rows, panel.clone());
            let mut negatives = Self::zero(self.field(), panel.len(), self.columns);
            for (row, pivot) in pivots.iter().enumerate().skip(known) {
                multipliers.row_words_mut(row).fill(0);
                negatives.add_row_multiple(pivot - panel.start, self, row, self.field().neg(1));
            }
            self.add_product_from(panel.start, &multipliers, &negatives);
        }
    }

    /// Extends `pivots` by rows that lead before column `end`. They move up behind the pivots' rows
    /// and are reduced among themselves. Leaves the other rows alone once there are `enough` pivots,
    /// or once `misses` rows have reduced to zero in those columns.
    fn find_pivots(
        &mut self,
        end: usize,
        (enough, mut misses): (usize, usize),
        pivots: &mut Vec<usize>,
    ) {
        let (field, known) = (self.field(), pivots.len());
        let lead = |matrix: &Self, row| matrix.leading(row).filter(|&j| j < end);
        for row in known..self.rows {
            if misses == 0 || pivots.len() == enough {
                return;
            } else if lead(self, row).is_none() {
                continue;
            }
            for (above, &pivot) in pivots.iter().enumerate().skip(known) {
                self.clear(row, above, pivot);
            }
            let Some(pivot) = lead(self, row) else {
                misses -= 1;
                continue;
            };
            self.scale_row(row, field.inv(self.get(row, pivot)));
            (known..pivots.len()).for_each(|above| self.clear(above, row, pivot));
            self.swap_rows(pivots.len(), row);
            pivots.push(pivot);
        }
    }

    /// Makes `row` zero at `pivot`, where row `by` is 1.
    #[inline(always)]
    fn clear(&mut self, row: usize, by: usize, pivot: usize) {
        let layout = self.layout;
        let (target, source) = self.row_pair(row, by);
        layout.add_multiple(target, source, layout.field.neg(layout.get(target, pivot)));
    }

    pub(super) fn sort_by_pivot(&mut self, pivots: &mut [usize]) {
        if !pivots.is_sorted() {
            let mut order: Vec<usize> = (0..pivots.len()).collect();
            order.sort_unstable_by_key(|&row| pivots[row]);
            let sorted = self.select_rows(order);
            self.words[..sorted.words.len()].copy_from_slice(&sorted.words);
            pivots.sort_unstable();
        }
    }

    /// The rank.
    pub fn rank(&self) -> usize {
        self.clone().echelonise().len()
    }

    /// The inverse, if the matrix is square and not singular.
    pub fn inverse(&self) -> Option<Self> {
        let size = self.rows;
        let mut both = self.beside(&Self::identity(self.field(), size));
        let is_invertible = size == self.columns && both.eliminate(size).len() == size;
        is_invertible.then(|| both.block(0..size, size..2 * size))
    }

    /// A basis of the vectors v with vM = 0.
    pub(crate) fn nullspace(&self) -> Self {
        self.transposed().right_nullspace()
    }

    /// A basis, as rows, of the column vectors v with Mv = 0.
    pub(crate) fn right_nullspace(mut self) -> Self {
        let pivots = self.echelonise();
        self.solutions(&pivots)
    }

    /// The right nullspace of a matrix in reduced row echelon form with these pivots. Its basis is
    /// the identity on the other columns.
    pub(super) fn solutions(&self, pivots: &[usize]) -> Self {
        let free = non_pivots(pivots, self.columns);
        let entries = self.select_columns(&free);
        let mut by_columns = Self::zero(self.field(), self.columns, free.len());
        for (row, &pivot) in pivots.iter().enumerate() {
            by_columns.add_row_multiple(pivot, &entries, row, self.field().neg(1));
        }
        free.iter().enumerate().for_each(|(j, &column)| by_columns.set(column, j, 1));
        by_columns.transposed()
    }
}

/// The columns below `columns` that are not among the increasing `pivots`.
pub(super) fn non_pivots(pivots: &[usize], columns: usize) -> Vec<usize> {
    let mut pivots = pivots.iter().peekable();
    (0..columns).filter(|j| pivots.next_if_eq(&j).is_none()).collect()
}

/// Eliminates over GF(2) in rows of one word, with no branch in the inner loop.
fn eliminate_words(rows: &mut [u64], columns: usize, pivots: &mut Vec<usize>) {
    for row in 0..rows.len() {
        let (word, pivot) = (rows[row], rows[row].trailing_zeros() as usize);
        if pivot < columns {
            rows.iter_mut().for_each(|other| *other ^= word & (*other >> pivot & 1).wrapping_neg());
            rows[row] = rows[pivots.len()];
            rows[pivots.len()] = word;
            pivots.push(pivot);
        }
    }
}
