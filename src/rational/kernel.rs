//! The inner loops of products and combinations.
//!
//! A product costs one multiplication for each pair of nonzero entries that meet (Gustavson's
//! method). It is taken in floating point or in 128-bit words whenever the sizes of the entries prove
//! that those are exact, and otherwise in [digits](super::digits).

use std::mem::take;

use malachite::Integer;
use malachite::base::num::arithmetic::traits::AddMulAssign;
use malachite::base::num::basic::traits::Zero;
use malachite::base::num::conversion::traits::WrappingFrom;
use malachite::base::num::logic::traits::SignificantBits;

use super::digits::{Sums, push_digits};
use super::matrix::{Matrix, Position};
use crate::instructions::Instructions;

/// The numerators of ab, over the product of the denominators.
pub(super) fn product(a: &Matrix, b: &Matrix) -> Vec<(Position, Integer)> {
    if !meet(a, b) {
        return Vec::new();
    }
    let (left, right) = (a.bits(), b.bits());
    let carries = u64::from(a.columns().ilog2()) + 1;
    if left + right + carries <= u64::from(f64::MANTISSA_DIGITS) && is_full(b) && reuses_entries(a)
    {
        in_floats(a, b)
    } else if left.max(right) < 64 && left + right + carries < 128 {
        multiply(a, b, InWords(vec![0; b.columns()]))
    } else if let Some(sums) =
        Sums::new(b.columns(), a.columns(), (left, right)).filter(|_| reuses_entries(a))
    {
        multiply(a, b, InDigits { sums, digits: Vec::new() })
    } else {
        multiply(a, b, InIntegers(vec![Integer::ZERO; b.columns()]))
    }
}

/// False only if the product is zero. It spares very sparse or triangular factors all allocation.
fn meet(left: &Matrix, right: &Matrix) -> bool {
    const FEW: usize = 8;
    let (Some((top, _)), Some((bottom, _))) =
        (right.numerators().first(), right.numerators().last())
    else {
        return false;
    };
    let mut columns = left.numerators().iter().map(|(at, _)| at.column());
    match columns.len() {
        ..=FEW => columns.any(|k| !right.row_numerators(k).is_empty()),
        _ => columns.any(|k| (top.row()..=bottom.row()).contains(&k)),
    }
}

/// Whether some row has a few entries. Otherwise cutting numbers into digits does not pay.
fn reuses_entries(left: &Matrix) -> bool {
    left.numerators().windows(3).any(|run| run[0].0.row() == run[2].0.row())
}

/// Whether whole rows are added sooner than their entries: a vector holds 4 or 8 floats.
fn is_full(right: &Matrix) -> bool {
    right.columns() >= 8 && 6 * right.numerators().len() >= right.rows() * right.columns()
}

fn in_floats(left: &Matrix, right: &Matrix) -> Vec<(Position, Integer)> {
    let (width, float) = (right.columns().next_multiple_of(8), |x| i64::wrapping_from(x) as f64);
    let mut rows = vec![0.0; right.rows() * width];
    right.numerators().iter().for_each(|(at, y)| rows[at.row() * width + at.column()] = float(y));
    let (mut product, mut sums) = (Vec::new(), vec![0.0; width]);
    let instructions = Instructions::selected().unwrap_or(Instructions::Portable);
    for row in left.numerators().chunk_by(|a, b| a.0.row() == b.0.row()) {
        instructions.compile(
            #[inline(always)]
            |_| {
                for (at, x) in row {
                    let (x, other) = (float(x), rows[at.column() * width..][..width].as_chunks().0);
                    for (sums, other) in sums.as_chunks_mut::<8>().0.iter_mut().zip(other) {
                        let other: [f64; 8] = *other;
                        (0..8).for_each(|j| sums[j] += x * other[j]);
                    }
                }
            },
        );
        let nonzero = sums.iter_mut().map(take).enumerate().filter(|(_, sum)| *sum != 0.0);
        let i = row[0].0.row();
        product.extend(nonzero.map(|(j, sum)| (Position::new(i, j), Integer::from(sum as i64))));
    }
    product
}

/// A row of sums of products, in one kind of arithmetic.
trait Row<'a> {
    type Entry: Copy;
    fn read(&mut self, x: &'a Integer) -> Self::Entry;
    fn add_multiple(&mut self, x: Self::Entry, row: &[(usize, Self::Entry)]);
    /// Takes out one sum, unless it is 0.
    fn take(&mut self, column: usize) -> Option<Integer>;
}

struct InWords(Vec<i128>);

impl Row<'_> for InWords {
    type Entry = i64;

    fn read(&mut self, x: &Integer) -> i64 {
        i64::wrapping_from(x)
    }

    fn add_multiple(&mut self, x: i64, row: &[(usize, i64)]) {
        row.iter().for_each(|&(j, y)| self.0[j] += i128::from(x) * i128::from(y));
    }

    fn take(&mut self, column: usize) -> Option<Integer> {
        (self.0[column] != 0).then(|| take(&mut self.0[column]).into())
    }
}

struct InDigits {
    sums: Sums,
    digits: Vec<i64>,
}

impl Row<'_> for InDigits {
    type Entry = (usize, usize);

    fn read(&mut self, x: &Integer) -> Self::Entry {
        let start = self.digits.len();
        push_digits(x, &mut self.digits);
        (start, self.digits.len())
    }

    fn add_multiple(&mut self, x: Self::Entry, row: &[(usize, Self::Entry)]) {
        let x = &self.digits[x.0..x.1];
        row.iter().for_each(|&(j, y)| self.sums.add_product(j, x, &self.digits[y.0..y.1]));
    }

    fn take(&mut self, column: usize) -> Option<Integer> {
        self.sums.take(column)
    }
}

struct InIntegers(Vec<Integer>);

impl<'a> Row<'a> for InIntegers {
    type Entry = &'a Integer;

    fn read(&mut self, x: &'a Integer) -> &'a Integer {
        x
    }

    fn add_multiple(&mut self, x: &Integer, row: &[(usize, &Integer)]) {
        row.iter().for_each(|&(j, y)| self.0[j].add_mul_assign(x, y));
    }

    fn take(&mut self, column: usize) -> Option<Integer> {
        (self.0[column] != 0).then(|| take(&mut self.0[column]))
    }
}

/// The numerators of a combination, unless its numbers are too long for [`Sums`].
pub(super) fn dense_combination(
    (rows, columns): (usize, usize),
    factors: &[Integer],
    matrices: &[&Matrix],
) -> Option<Vec<(Position, Integer)>> {
    let left = factors.iter().map(SignificantBits::significant_bits).max()?;
    let right = matrices.iter().map(|matrix| matrix.bits()).max()?;
    let mut sums = Sums::new(rows * columns, factors.len(), (left, right))?;
    let (mut own, mut other) = (Vec::new(), Vec::new());
    for (factor, matrix) in factors.iter().zip(matrices) {
        own.clear();
        push_digits(factor, &mut own);
        for (at, x) in matrix.numerators() {
            other.clear();
            push_digits(x, &mut other);
            sums.add_product(at.row() * columns + at.column(), &own, &other);
        }
    }
    let sum = |k| Some((Position::new(k / columns, k % columns), sums.take(k)?));
    Some((0..rows * columns).filter_map(sum).collect())
}

fn multiply<'a>(
    left: &'a Matrix,
    right: &'a Matrix,
    mut sums: impl Row<'a>,
) -> Vec<(Position, Integer)> {
    let entries: Vec<_> =
        right.numerators().iter().map(|(at, y)| (at.column(), sums.read(y))).collect();
    let mut starts = vec![0; right.rows() + 1];
    right.numerators().iter().for_each(|(at, _)| starts[at.row() + 1] += 1);
    (0..right.rows()).for_each(|k| starts[k + 1] += starts[k]);
    let right_row = |at: &Position| &entries[starts[at.column()]..starts[at.column() + 1]];

    let (mut product, mut touched) = (Vec::new(), Vec::new());
    for row in left.numerators().chunk_by(|a, b| a.0.row() == b.0.row()) {
        let mut work = 0;
        for (at, x) in row {
            let (x, others) = (sums.read(x), right_row(at));
            sums.add_multiple(x, others);
            work += others.len();
        }
        touched.clear();
        if 8 * work < right.columns() {
            touched.extend(row.iter().flat_map(|(at, _)| right_row(at)).map(|&(j, _)| j));
            touched.sort_unstable();
        } else {
            touched.extend(0..right.columns());
        }
        for &j in &touched {
            product.extend(sums.take(j).map(|sum| (Position::new(row[0].0.row(), j), sum)));
        }
    }
    product
}
