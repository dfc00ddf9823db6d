//! A matrix over Q or GF(q), seen by the writers as rows of printed entries.
//!
//! Nearly all the bytes of a large answer pass through [`RowWriter`]. Runs of zeros are copied
//! in one piece, and a row of single digits is one loop without branches.

use std::borrow::Cow;
use std::fmt::Write;

use malachite::Rational;

use super::Out;
use super::script::element_in_w;
use crate::RationalMatrix;
use crate::finite::{self, Field};

/// JSON's numbers are exact below this size, and larger integers are written as strings.
const JSON_INTEGERS: u64 = 1 << 53;

#[derive(Debug)]
pub(crate) enum Grid<'a> {
    Rational(Cow<'a, RationalMatrix>),
    Finite(Cow<'a, finite::Matrix>),
}

/// How entries are spelled.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Spelling {
    /// Fractions and long integers as strings, and elements of GF(q) by their numbers.
    Json,
    /// Numbers as they are, and elements of GF(q) as polynomials in `w`.
    Script,
}

impl Grid<'_> {
    pub(super) fn rows(&self) -> usize {
        match self {
            Self::Rational(matrix) => matrix.rows(),
            Self::Finite(matrix) => matrix.rows(),
        }
    }

    pub(super) fn columns(&self) -> usize {
        match self {
            Self::Rational(matrix) => matrix.columns(),
            Self::Finite(matrix) => matrix.columns(),
        }
    }

    /// The field, or `None` for Q.
    pub(super) fn field(&self) -> Option<Field> {
        match self {
            Self::Rational(_) => None,
            Self::Finite(matrix) => Some(matrix.field()),
        }
    }

    /// Shows `visit` the column and the text of each nonzero entry of a row, from left to right.
    pub(super) fn visit_row(&self, row: usize, mut visit: impl FnMut(usize, &str)) {
        match self {
            Self::Rational(matrix) => {
                let mut text = String::new();
                for (column, value) in matrix.row_entries(row) {
                    text.clear();
                    write!(text, "{value}").expect("writing to memory cannot fail");
                    visit(column, &text);
                }
            }
            Self::Finite(matrix) => {
                let mut elements = vec![0; matrix.columns()];
                matrix.read_row(row, &mut elements);
                for (column, &element) in elements.iter().enumerate().filter(|(_, x)| **x != 0) {
                    visit(column, itoa::Buffer::new().format(element));
                }
            }
        }
    }
}

/// Writes the rows of one matrix, each as its entries with commas between them.
pub(super) struct RowWriter<'g> {
    grid: &'g Grid<'g>,
    spelling: Spelling,
    /// Over Q, the text `0,` once for each column.
    zeros: Vec<u8>,
    /// Over GF(q), room for one row.
    elements: Vec<u32>,
}

impl<'g> RowWriter<'g> {
    pub(super) fn new(grid: &'g Grid<'g>, spelling: Spelling) -> Self {
        let (zeros, elements) = match grid {
            Grid::Rational(matrix) => (b"0,".repeat(matrix.columns()), Vec::new()),
            Grid::Finite(matrix) => (Vec::new(), vec![0; matrix.columns()]),
        };
        Self { grid, spelling, zeros, elements }
    }

    /// Writes all rows, each between `open` and `close`, with `separator` between them.
    pub(super) fn rows(mut self, out: &mut Out<'_>, [open, close, separator]: [&str; 3]) {
        out.join(separator, 0..self.grid.rows(), |out, row| {
            out.push(open);
            self.row(out, row);
            out.push(close);
        });
    }

    fn row(&mut self, out: &mut Out<'_>, row: usize) {
        match self.grid {
            Grid::Rational(matrix) => self.rational_row(out, matrix, row),
            Grid::Finite(matrix) => {
                let field = matrix.field();
                matrix.read_row(row, &mut self.elements);
                if self.spelling == Spelling::Json || field.degree() == 1 {
                    out.small_integers(&self.elements);
                } else {
                    out.join(",", &self.elements, |out, &x| element_in_w(out, field, x));
                }
            }
        }
    }

    fn rational_row(&self, out: &mut Out<'_>, matrix: &RationalMatrix, row: usize) {
        let mut written = 0;
        for (position, numerator) in matrix.row_numerators(row) {
            let column = position.column();
            out.buffer.extend_from_slice(&self.zeros[2 * written..2 * column]);
            match i32::try_from(numerator) {
                Ok(small) if matrix.is_integral() => out.integer(small),
                _ => out.number(&matrix.value(numerator), self.spelling),
            }
            out.buffer.push(b',');
            written = column + 1;
        }
        out.buffer.extend_from_slice(&self.zeros[2 * written..]);
        if matrix.columns() > 0 {
            out.buffer.pop();
        }
    }
}

impl Out<'_> {
    /// Writes `values` with commas between them.
    pub(super) fn small_integers(&mut self, values: &[u32]) {
        if values.is_empty() || values.iter().fold(false, |long, &value| long | (value > 9)) {
            return self.join(",", values, |out, &value| out.integer(value));
        }
        let start = self.buffer.len();
        self.buffer.resize(start + 2 * values.len(), 0);
        for (pair, &digit) in self.buffer[start..].as_chunks_mut().0.iter_mut().zip(values) {
            *pair = (u16::from_le_bytes(*b"0,") + digit as u16).to_le_bytes();
        }
        self.buffer.pop();
    }

    pub(super) fn number(&mut self, value: &Rational, spelling: Spelling) {
        match i64::try_from(value) {
            Ok(small) if small.unsigned_abs() < JSON_INTEGERS => self.integer(small),
            _ if spelling == Spelling::Json => write!(self, "\"{value}\""),
            _ => write!(self, "{value}"),
        }
    }
}

impl<'a> From<&'a RationalMatrix> for Grid<'a> {
    fn from(matrix: &'a RationalMatrix) -> Self {
        Self::Rational(Cow::Borrowed(matrix))
    }
}

impl From<RationalMatrix> for Grid<'_> {
    fn from(matrix: RationalMatrix) -> Self {
        Self::Rational(Cow::Owned(matrix))
    }
}

impl<'a> From<&'a finite::Matrix> for Grid<'a> {
    fn from(matrix: &'a finite::Matrix) -> Self {
        Self::Finite(Cow::Borrowed(matrix))
    }
}

impl From<finite::Matrix> for Grid<'_> {
    fn from(matrix: finite::Matrix) -> Self {
        Self::Finite(Cow::Owned(matrix))
    }
}
