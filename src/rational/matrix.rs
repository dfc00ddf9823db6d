//! Rational matrices, held as sparse integer rows over one denominator.

use malachite::base::num::arithmetic::traits::{DivExact, Lcm};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::{Integer, Natural, Rational};

use crate::Result;
use crate::error::invalid;

/// A matrix over Q. Rows and columns count from 0, and only nonzero entries take memory.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Matrix {
    columns: usize,
    rows: Vec<Vec<(usize, Integer)>>,
    denominator: Natural,
}

impl Matrix {
    /// The matrix with these rows, which must be equally long.
    pub fn from_rows<R, T>(rows: impl IntoIterator<Item = R>) -> Result<Self>
    where
        R: IntoIterator<Item = T>,
        T: Into<Rational>,
    {
        let (mut entries, mut height, mut width) = (Vec::new(), 0, None);
        for (i, row) in rows.into_iter().enumerate() {
            let mut length = 0;
            for value in row.into_iter().map(Into::into) {
                if value != 0 {
                    entries.push((i, length, value));
                }
                length += 1;
            }
            let first = *width.get_or_insert(length);
            if length != first {
                return Err(invalid!("row {} has {length} entries, but row 1 has {first}", i + 1));
            }
            height += 1;
        }
        Self::from_entries(height, width.unwrap_or(0), entries)
    }

    /// The matrix of this shape that is zero but for the given `(row, column, value)`.
    pub fn from_entries(
        rows: usize,
        columns: usize,
        entries: impl IntoIterator<Item = (usize, usize, Rational)>,
    ) -> Result<Self> {
        let mut entries: Vec<_> = entries.into_iter().collect();
        entries.sort_by_key(|&(i, j, _)| (i, j));
        let denominator = entries.iter().fold(Natural::ONE, |d, e| d.lcm(e.2.denominator_ref()));
        let mut sparse = vec![Vec::new(); rows];
        for (_, (i, j, value)) in entries.into_iter().enumerate() {
            if i >= rows || j >= columns {
                return Err(invalid!("entry ({}, {}) is outside the matrix", i + 1, j + 1));
            }
            let factor = (&denominator).div_exact(value.denominator_ref());
            let numerator = Integer::from_sign_and_abs(value > 0, value.into_numerator() * factor);
            if numerator != 0 {
                sparse[i].push((j, numerator));
            }
        }
        Ok(Self { columns, rows: sparse, denominator })
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.rows.len()
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// The nonzero entries of a row as `(column, value)`, from left to right.
    pub fn row_entries(&self, row: usize) -> impl Iterator<Item = (usize, Rational)> {
        let denominator = Integer::from(&self.denominator);
        self.rows[row].iter().map(move |(j, x)| (*j, Rational::from_integers_ref(x, &denominator)))
    }

    /// All entries, row by row.
    pub fn to_rows(&self) -> Vec<Vec<Rational>> {
        let mut rows = vec![vec![Rational::ZERO; self.columns]; self.rows()];
        for (i, row) in rows.iter_mut().enumerate() {
            self.row_entries(i).for_each(|(j, value)| row[j] = value);
        }
        rows
    }
}
