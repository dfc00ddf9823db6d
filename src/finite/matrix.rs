//! Packed matrices over GF(q): building them, and moving rows and blocks.
//!
//! A vector is a matrix with one row. Up to 16 words are held without allocation, which is 16 rows of
//! 64 entries over GF(2), or of 8 entries over the other primes below 256.

use std::fmt;
use std::ops::Range;

use rand::Rng;
use smallvec::SmallVec;

use super::Field;
use super::layout::Layout;
use crate::Result;
use crate::context::Random;
use crate::error::invalid;

/// A matrix over a finite [`Field`]. Rows and columns count from 0.
///
/// `+`, `-` and `*` work on references, and panic if the fields or the shapes do not fit.
///
/// ```
/// use stabgen::{Field, FiniteMatrix};
///
/// let g = FiniteMatrix::from_rows(Field::new(5)?, 2, &[[1, 3], [0, 1]])?;
/// assert_eq!((&g * &g).to_rows(), [[1, 1], [0, 1]]);
/// # Ok::<(), stabgen::Error>(())
/// ```
#[derive(PartialEq, Eq, Hash)]
pub struct Matrix {
    pub(super) layout: Layout,
    pub(super) rows: usize,
    pub(super) columns: usize,
    pub(super) words: SmallVec<[u64; 16]>,
}

impl Matrix {
    /// The zero matrix. With no rows it spans the zero subspace.
    #[inline]
    pub fn zero(field: Field, rows: usize, columns: usize) -> Self {
        let layout = Layout::new(field, columns);
        let words = match rows * layout.stride {
            length @ ..=16 => SmallVec::from_buf_and_len([0; 16], length),
            length => SmallVec::from_vec(vec![0; length]),
        };
        Self { layout, rows, columns, words }
    }

    /// The identity matrix.
    pub fn identity(field: Field, size: usize) -> Self {
        let mut identity = Self::zero(field, size, size);
        (0..size).for_each(|i| field.kernel().set(identity.row_words_mut(i), i, 1));
        identity
    }

    /// The matrix with these rows, each of which must be `columns` elements of the field.
    pub fn from_rows(field: Field, columns: usize, rows: &[impl AsRef<[u32]>]) -> Result<Self> {
        for (i, row) in (1..).zip(rows) {
            let row = row.as_ref();
            if row.len() != columns {
                return Err(invalid!("row {i} has length {}, not {columns}", row.len()));
            }
            if let Some(x) = row.iter().find(|&&x| x >= field.order()) {
                let last = field.order() - 1;
                return Err(invalid!("row {i} has the entry {x}, but {field} is 0..{last}"));
            }
        }
        Ok(Self::from_fn(field, rows.len(), columns, |i, j| rows[i].as_ref()[j]))
    }

    /// The matrix whose entry (i, j) is the field element `entry(i, j)`, asked for row by row.
    pub(crate) fn from_fn(
        field: Field,
        rows: usize,
        columns: usize,
        mut entry: impl FnMut(usize, usize) -> u32,
    ) -> Self {
        let mut matrix = Self::zero(field, rows, columns);
        let layout = matrix.layout;
        for i in 0..rows {
            let row = matrix.row_words_mut(i);
            (0..columns).for_each(|j| layout.set(row, j, entry(i, j)));
        }
        matrix
    }

    /// A uniformly random matrix.
    pub(crate) fn random(field: Field, rows: usize, columns: usize, random: &mut Random) -> Self {
        if field.characteristic() > 2 || columns == 0 {
            return Self::from_fn(field, rows, columns, |_, _| field.random(random));
        }
        let mut matrix = Self::zero(field, rows, columns);
        for plane in matrix.words.chunks_exact_mut(matrix.layout.plane) {
            plane.fill_with(|| random.next_u64());
            plane[(columns - 1) / 64] >>= columns.wrapping_neg() % 64;
        }
        matrix
    }

    /// The memory that a matrix of this shape takes.
    pub(crate) fn bytes(field: Field, rows: usize, columns: usize) -> u64 {
        (8 * Layout::new(field, columns).stride as u64).saturating_mul(rows as u64)
    }

    /// The field of the entries.
    #[inline]
    pub fn field(&self) -> Field {
        self.layout.field
    }

    /// The number of rows.
    #[inline]
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    #[inline]
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// One entry.
    ///
    /// # Panics
    /// If the place is outside the matrix.
    #[inline]
    pub fn get(&self, row: usize, column: usize) -> u32 {
        assert!(column < self.columns);
        self.layout.get(self.row_words(row), column)
    }

    #[inline]
    pub(crate) fn set(&mut self, row: usize, column: usize, value: u32) {
        debug_assert!(column < self.columns && value < self.field().order());
        let layout = self.layout;
        layout.set(self.row_words_mut(row), column, value);
    }

    /// The packed words of one row. Over GF(2), bit j of the row is entry j.
    #[inline(always)]
    pub(crate) fn row_words(&self, row: usize) -> &[u64] {
        &self.words[row * self.layout.stride..][..self.layout.stride]
    }

    #[inline(always)]
    pub(super) fn row_words_mut(&mut self, row: usize) -> &mut [u64] {
        &mut self.words[row * self.layout.stride..][..self.layout.stride]
    }

    /// The column of a row's first nonzero entry.
    #[inline]
    pub(crate) fn leading(&self, row: usize) -> Option<usize> {
        self.layout.leading(self.row_words(row))
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.words.iter().all(|&word| word == 0)
    }

    /// One row, as a vector.
    pub(crate) fn row(&self, row: usize) -> Self {
        self.row_range(row..row + 1)
    }

    pub(crate) fn row_range(&self, rows: Range<usize>) -> Self {
        let stride = self.layout.stride;
        let words = SmallVec::from_slice(&self.words[rows.start * stride..rows.end * stride]);
        Self { rows: rows.len(), words, ..*self }
    }

    /// The rows with these indices, in this order.
    pub(crate) fn select_rows(&self, rows: impl IntoIterator<Item = usize>) -> Self {
        let mut selection = Self::zero(self.field(), 0, self.columns);
        rows.into_iter().for_each(|i| selection.push_row(self, i));
        selection
    }

    /// The columns with these indices, in this order.
    pub(crate) fn select_columns(&self, columns: &[usize]) -> Self {
        let mut selection = Self::zero(self.field(), self.rows, columns.len());
        let mut to = 0;
        for run in columns.chunk_by(|a, b| a + 1 == *b) {
            selection.copy_block((0, to), self, 0..self.rows, run[0]..run[0] + run.len());
            to += run.len();
        }
        selection
    }

    /// The rows and the columns in the opposite order.
    pub(crate) fn reversed(&self) -> Self {
        let mut reversed = Self::zero(self.field(), self.rows, self.columns);
        for i in 0..self.rows {
            self.support(i).for_each(|(j, entry)| {
                reversed.set(self.rows - 1 - i, self.columns - 1 - j, entry)
            });
        }
        reversed
    }

    /// The block diagonal matrix with this one first.
    pub(crate) fn direct_sum(&self, other: &Self) -> Self {
        let mut sum =
            Self::zero(self.field(), self.rows + other.rows, self.columns + other.columns);
        sum.set_block(0, 0, self);
        sum.set_block(self.rows, self.columns, other);
        sum
    }

    pub(crate) fn block(&self, rows: Range<usize>, columns: Range<usize>) -> Self {
        let mut block = Self::zero(self.field(), rows.len(), columns.len());
        block.copy_block((0, 0), self, rows, columns);
        block
    }

    /// Overwrites the block whose top left corner is (`row`, `column`).
    pub(crate) fn set_block(&mut self, row: usize, column: usize, block: &Self) {
        self.copy_block((row, column), block, 0..block.rows, 0..block.columns);
    }

    /// Overwrites the block whose top left corner is `corner` with a block of `source`.
    pub(crate) fn copy_block(
        &mut self,
        corner: (usize, usize),
        source: &Self,
        rows: Range<usize>,
        columns: Range<usize>,
    ) {
        assert!(corner.1 + columns.len() <= self.columns && columns.end <= source.columns);
        let layout = self.layout;
        for (to, from) in (corner.0..).zip(rows) {
            let from = (&source.layout, source.row_words(from), columns.start);
            layout.copy((self.row_words_mut(to), corner.1), from, columns.len());
        }
    }

    /// The rows one after the other, as one vector.
    pub(crate) fn flattened(&self) -> Self {
        let mut vector = Self::zero(self.field(), 1, self.rows * self.columns);
        for i in 0..self.rows {
            vector.copy_block((0, i * self.columns), self, i..i + 1, 0..self.columns);
        }
        vector
    }

    /// This matrix with `right` to the right of it.
    pub(crate) fn beside(&self, right: &Self) -> Self {
        assert_eq!(self.rows, right.rows);
        let mut joined = Self::zero(self.field(), self.rows, self.columns + right.columns);
        joined.set_block(0, 0, self);
        joined.set_block(0, self.columns, right);
        joined
    }

    /// This matrix with `lower` under it.
    pub(crate) fn above(&self, lower: &Self) -> Self {
        let mut stacked = self.clone();
        stacked.append(lower);
        stacked
    }

    /// Appends all rows of `lower`.
    pub(crate) fn append(&mut self, lower: &Self) {
        assert!(self.layout == lower.layout && self.columns == lower.columns);
        self.words.extend_from_slice(&lower.words);
        self.rows += lower.rows;
    }

    /// Appends one row of `source`.
    pub(crate) fn push_row(&mut self, source: &Self, row: usize) {
        debug_assert!(self.layout == source.layout && self.columns == source.columns);
        self.words.extend_from_slice(source.row_words(row));
        self.rows += 1;
    }

    /// Overwrites a row with row `from` of `source`.
    #[inline]
    pub(crate) fn set_row(&mut self, row: usize, source: &Self, from: usize) {
        self.row_words_mut(row).copy_from_slice(source.row_words(from));
    }

    /// Keeps the first `rows` rows.
    pub(crate) fn truncate(&mut self, rows: usize) {
        self.rows = self.rows.min(rows);
        self.words.truncate(self.rows * self.layout.stride);
    }

    /// The words of two different rows, the first for writing.
    #[inline(always)]
    pub(super) fn row_pair(&mut self, first: usize, second: usize) -> (&mut [u64], &mut [u64]) {
        let stride = self.layout.stride;
        let (low, high) = self.words.split_at_mut(first.max(second) * stride);
        let (low, high) = (&mut low[first.min(second) * stride..][..stride], &mut high[..stride]);
        if first < second { (low, high) } else { (high, low) }
    }

    pub(crate) fn swap_rows(&mut self, first: usize, second: usize) {
        if first != second {
            let (first, second) = self.row_pair(first, second);
            first.swap_with_slice(second);
        }
    }
}

impl Clone for Matrix {
    #[inline]
    fn clone(&self) -> Self {
        // The derived clone would copy word by word.
        Self { words: SmallVec::from_slice(&self.words), ..*self }
    }
}

impl fmt::Debug for Matrix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} over {}", self.to_rows(), self.field())
    }
}
