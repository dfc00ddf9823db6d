//! The hyperplanes of a space with a basis.

use crate::finite::Matrix;

/// The kernel of a form that is 0 on the rows before `row`, and not on that one.
///
/// It has a basis in which that row has changed places with the last, and multiples of it have been
/// added to the rows from `row` on. So hyperplanes that share their first digits share their first
/// rows.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Hyperplane {
    pub(super) row: usize,
    /// The multiples, as the digits of a number in base q.
    pub(super) digits: u64,
}

impl Hyperplane {
    /// All but the span of the first rows.
    pub(super) fn others(basis: &Matrix) -> impl Iterator<Item = Self> + use<> {
        let (q, last) = (u64::from(basis.field().order()), basis.rows() - 1);
        (0..last).flat_map(move |row| {
            (0..q.saturating_pow((last - row) as u32)).map(move |digits| Self { row, digits })
        })
    }

    /// A basis of the space, of which all but the last row span the hyperplane.
    pub(super) fn basis(mut self, space: &Matrix) -> Matrix {
        let (q, last, mut basis) =
            (u64::from(space.field().order()), space.rows() - 1, space.clone());
        basis.swap_rows(self.row, last);
        for row in (self.row..last).rev() {
            basis.add_own_row(row, last, (self.digits % q) as u32);
            self.digits /= q;
        }
        basis
    }
}
