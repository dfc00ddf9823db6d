//! The inner loops of products and combinations.
//!
//! A product costs one multiplication for each pair of nonzero entries that meet (Gustavson's
//! method), in 128-bit words whenever the sizes of the entries prove that nothing can overflow, and
//! otherwise in [digits](super::digits).

use std::mem::take;

use malachite::Integer;
use malachite::base::num::arithmetic::traits::AddMulAssign;
use malachite::base::num::basic::traits::Zero;
use malachite::base::num::conversion::traits::WrappingFrom;
use malachite::base::num::logic::traits::SignificantBits;

use super::digits::{Sums, push_digits};
use super::matrix::{Matrix, Position};

/// The numerators of ab, over the product of the denominators.
pub(super) fn product(a: &Matrix, b: &Matrix) -> Vec<(Position, Integer)> {
    if !meet(a, b) {
        return Vec::new();
    }
    let (left, right) = (a.bits(), b.bits());
    let carries = u64::from(a.columns().ilog2()) + 1;
    if left.max(right) < 64 && left + right + carries < 128 {
        multiply(a, b, InWords(vec![0; b.columns()]))
    } else if let Some(sums) =
        Sums::new(b.columns(), a.columns(), (left, right)).filter(|_| reuses_entries(a))
    {
        multiply(a, b, InDigits { sums, digits: Vec::new() })
    } else {
        multiply(a, b, InIntegers(vec![Integer::ZERO; b.columns()]))
    }
}

/// False only if the product is zero. It spares very sparse factors all allocation.
fn meet(left: &Matrix, right: &Matrix) -> bool {
    const FEW: usize = 8;
    left.numerators().len() > FEW
        || left.numerators().iter().any(|(at, _)| !right.row_numerators(at.column()).is_empty())
}

/// Whether some row has a few entries. Otherwise cutting numbers into digits does not pay.
fn reuses_entries(left: &Matrix) -> bool {
    left.numerators().windows(3).any(|run| run[0].0.row() == run[2].0.row())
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
