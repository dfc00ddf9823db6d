//! A basis that grows one vector at a time.
//!
//! Each row is 1 at its pivot and 0 at the pivots of the rows before it. Nothing is ever moved or
//! reduced again, so a vector costs at most one row operation for each row.

use super::{Field, Matrix};

/// Rows in semi-echelon form.
#[derive(Clone, Debug)]
pub(crate) struct Sifter {
    rows: Matrix,
    pivots: Vec<usize>,
}

impl Sifter {
    pub(crate) fn new(field: Field, columns: usize) -> Self {
        Self { rows: Matrix::zero(field, 0, columns), pivots: Vec::new() }
    }

    pub(crate) fn rank(&self) -> usize {
        self.pivots.len()
    }

    /// The rows, which are a basis of what was inserted.
    pub(crate) fn rows(&self) -> &Matrix {
        &self.rows
    }

    /// Makes `vector` zero at the pivots, and returns its leading column.
    pub(crate) fn sift(&self, vector: &mut Matrix) -> Option<usize> {
        let (layout, words) = (self.rows.layout, vector.row_words_mut(0));
        for (row, &pivot) in self.rows.words.chunks_exact(layout.stride.max(1)).zip(&self.pivots) {
            layout.add_multiple(words, row, layout.field.neg(layout.get(words, pivot)));
        }
        layout.leading(words)
    }

    /// Appends a vector that has been sifted and leads at `pivot`.
    pub(crate) fn push(&mut self, mut vector: Matrix, pivot: usize) {
        vector.scale_row(0, vector.field().inv(vector.get(0, pivot)));
        self.rows.append(&vector);
        self.pivots.push(pivot);
    }

    /// Adds `vector` to the span, and tells whether it was new.
    pub(crate) fn insert(&mut self, mut vector: Matrix) -> bool {
        self.sift(&mut vector).map(|pivot| self.push(vector, pivot)).is_some()
    }
}
