//! The hyperplanes of a subspace, by number.

use crate::finite::Matrix;

/// The hyperplanes of a space, each as a basis of the space whose last row is outside it.
pub(super) struct Hyperplanes<'a> {
    basis: &'a Matrix,
    q: u64,
}

impl<'a> Hyperplanes<'a> {
    pub(super) fn of(basis: &'a Matrix) -> Self {
        Self { basis, q: basis.field().order().into() }
    }

    /// All but the span of the first rows.
    pub(super) fn others(self) -> impl Iterator<Item = Matrix> {
        let count = (1..self.basis.rows())
            .fold(0u64, |count, _| count.saturating_add(1).saturating_mul(self.q));
        (0..count).map(move |number| self.get(number))
    }

    /// The kernel of a form that is 1 on one row, 0 on those before, and anything on those after.
    pub(super) fn get(&self, mut number: u64) -> Matrix {
        let last = self.basis.rows() - 1;
        let (mut row, mut count) = (last - 1, self.q);
        while number >= count {
            (row, number, count) = (row - 1, number - count, count.saturating_mul(self.q));
        }
        let mut basis = self.basis.clone();
        for later in row + 1..=last {
            basis.add_own_row(later, row, (number % self.q) as u32);
            number /= self.q;
        }
        basis.swap_rows(row, last);
        basis
    }
}
