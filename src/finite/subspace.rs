//! Subspaces of GF(q)^d, held by their one basis in reduced row echelon form.
//!
//! So equal subspaces are equal values, and the coordinates of a member are its entries at the
//! pivots. Sums, images and annihilators cost O(d^3) field operations.

use super::echelon::non_pivots;
use super::{Field, Matrix};
use crate::context::Random;

/// A subspace of the row vectors of one length.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Subspace {
    basis: Matrix,
    pivots: Vec<usize>,
}

impl Subspace {
    /// The span of the rows.
    pub(crate) fn span(mut rows: Matrix) -> Self {
        // Elimination may pass over all rows for each pivot. Taken in slices that stay in the cache,
        // the radical for two forms on GF(3)^41 takes half the time.
        let (height, slice) = (rows.rows(), 2 * rows.columns().max(128));
        if height > 2 * slice {
            let mut span = Self::zero(rows.field(), rows.columns());
            for start in (0..height).step_by(slice) {
                span.extend(&rows.row_range(start..height.min(start + slice)));
            }
            return span;
        }
        let pivots = rows.echelonise();
        Self { basis: rows, pivots }
    }

    pub(crate) fn zero(field: Field, ambient: usize) -> Self {
        Self { basis: Matrix::zero(field, 0, ambient), pivots: Vec::new() }
    }

    pub(crate) fn whole(field: Field, ambient: usize) -> Self {
        Self { basis: Matrix::identity(field, ambient), pivots: (0..ambient).collect() }
    }

    pub(crate) fn field(&self) -> Field {
        self.basis.field()
    }

    pub(crate) fn dimension(&self) -> usize {
        self.pivots.len()
    }

    /// The length d of the vectors.
    pub(crate) fn ambient(&self) -> usize {
        self.basis.columns()
    }

    /// Whether this is neither zero nor the whole space.
    pub(crate) fn is_proper(&self) -> bool {
        0 < self.dimension() && self.dimension() < self.ambient()
    }

    pub(crate) fn basis(&self) -> &Matrix {
        &self.basis
    }

    pub(crate) fn into_basis(self) -> Matrix {
        self.basis
    }

    /// The leading columns of the basis, which increase.
    pub(crate) fn pivots(&self) -> &[usize] {
        &self.pivots
    }

    /// The other columns. Their unit vectors span a complement.
    pub(crate) fn non_pivots(&self) -> Vec<usize> {
        non_pivots(&self.pivots, self.ambient())
    }

    /// Replaces each row by the one vector of its coset that is zero at the pivots.
    pub(crate) fn reduce(&self, rows: &mut Matrix) {
        if rows.rows() > 4 {
            return rows.add_product(&self.coordinates(rows).negated(), &self.basis);
        }
        for i in 0..rows.rows() {
            for (k, &pivot) in self.pivots.iter().enumerate() {
                rows.add_row_multiple(i, &self.basis, k, self.field().neg(rows.get(i, pivot)));
            }
        }
    }

    /// The rows, reduced as by [`Self::reduce`].
    pub(crate) fn residues(&self, rows: &Matrix) -> Matrix {
        let mut residues = rows.clone();
        self.reduce(&mut residues);
        residues
    }

    /// Whether every row is a member.
    pub(crate) fn contains(&self, rows: &Matrix) -> bool {
        self.residues(rows).is_zero()
    }

    /// A random vector that is not a member. The subspace must not be the whole space.
    pub(crate) fn random_outside(&self, random: &mut Random) -> Matrix {
        loop {
            let vector = Matrix::random(self.field(), 1, self.ambient(), random);
            if !self.contains(&vector) {
                return vector;
            }
        }
    }

    /// The coordinates, in the basis, of rows that are members.
    pub(crate) fn coordinates(&self, rows: &Matrix) -> Matrix {
        rows.select_columns(&self.pivots)
    }

    /// The coordinates of the rows' cosets, in the unit vectors at the [`Self::non_pivots`].
    pub(crate) fn quotient_coordinates(&self, rows: &Matrix) -> Matrix {
        self.residues(rows).select_columns(&self.non_pivots())
    }

    /// Adds the rows to the subspace, and returns a basis of a complement to the old one in the new.
    pub(crate) fn extend(&mut self, rows: &Matrix) -> Matrix {
        let new = Self::span(self.residues(rows));
        if new.dimension() > 0 {
            new.reduce(&mut self.basis);
            self.basis.append(&new.basis);
            self.pivots.extend(&new.pivots);
            self.basis.sort_by_pivot(&mut self.pivots);
        }
        new.basis
    }

    /// The rows of the basis that span a complement to `inner`, which this subspace contains.
    pub(crate) fn complement_of(&self, inner: &Self) -> Matrix {
        let is_new = |&row: &usize| inner.pivots.binary_search(&self.pivots[row]).is_err();
        self.basis.select_rows((0..self.dimension()).filter(is_new))
    }

    /// The image under a linear map.
    pub(crate) fn image(&self, map: &Matrix) -> Self {
        Self::span(&self.basis * map)
    }

    /// A uniformly random vector whose dot product with every member is zero.
    pub(crate) fn random_solution(&self, random: &mut Random) -> Matrix {
        let (field, mut vector) =
            (self.field(), Matrix::random(self.field(), 1, self.ambient(), random));
        let products = &self.basis * &vector.transposed();
        for (row, &pivot) in self.pivots.iter().enumerate() {
            vector.set(0, pivot, field.sub(vector.get(0, pivot), products.get(row, 0)));
        }
        vector
    }

    /// A basis of the vectors whose dot product with every member is zero.
    pub(crate) fn annihilator(&self) -> Matrix {
        self.basis.solutions(&self.pivots)
    }
}
