//! Sums and products of rational matrices.

use std::ops::{Add, Mul, Neg, Sub};

use malachite::base::num::arithmetic::traits::{AddMulAssign, DivExact, Lcm};
use malachite::base::num::basic::traits::{NegativeOne, One, Zero};
use malachite::{Integer, Natural, Rational};

use super::kernel::{self, dense_combination};
use super::matrix::{Matrix, Position};
use crate::Result;
use crate::error::invalid;

impl Matrix {
    /// The product, or a refusal unless this matrix has as many columns as `right` has rows.
    ///
    /// ```
    /// use stabgen::{Context, RationalMatrix};
    ///
    /// let a = RationalMatrix::from_rows([[1, 2], [0, 2]])?;
    /// let inverse = a.inverse(&Context::default())?;
    /// assert_eq!(a.product(&inverse)?, RationalMatrix::identity(2));
    /// assert_eq!(inverse.transpose().to_string(), "[[1, 0], [-1, 1/2]]");
    /// # Ok::<(), stabgen::Error>(())
    /// ```
    pub fn product(&self, right: &Self) -> Result<Self> {
        match (self.columns(), right.rows()) {
            (columns, rows) if columns == rows => Ok(self * right),
            (columns, rows) => Err(invalid!(
                "the left factor has {columns} columns, but the right has {rows} rows"
            )),
        }
    }

    /// The sum of the matrices, which have this shape, each times its coefficient.
    pub(crate) fn combination<'a>(
        shape: (usize, usize),
        terms: impl IntoIterator<Item = (Rational, &'a Self)>,
    ) -> Self {
        let terms = terms.into_iter().filter(|(c, m)| {
            assert_eq!(m.shape(), shape, "the summands differ in shape");
            *c != 0 && !m.is_zero()
        });
        let terms: Vec<_> = terms.map(|(c, m)| (c / Rational::from(m.denominator()), m)).collect();
        let denominator = terms.iter().fold(Natural::ONE, |d, (c, _)| d.lcm(c.denominator_ref()));
        let scale = |c: &Rational| {
            let size = (&denominator).div_exact(c.denominator_ref()) * c.numerator_ref();
            Integer::from_sign_and_abs(*c > 0, size)
        };
        let factors: Vec<_> = terms.iter().map(|(c, _)| scale(c)).collect();

        let count = terms.iter().map(|(_, matrix)| matrix.numerators().len()).sum();
        // With more summands than places, a sum for every place costs less than sorting them.
        if terms.len() > 2 && count > shape.0 * shape.1 {
            let matrices: Vec<_> = terms.iter().map(|term| term.1).collect();
            if let Some(sums) = dense_combination(shape, &factors, &matrices) {
                return Self::new(shape, sums, denominator);
            }
        }
        let mut summands = Vec::with_capacity(count);
        for ((_, matrix), factor) in terms.iter().zip(&factors) {
            summands.extend(matrix.numerators().iter().map(|(at, x)| (*at, x, factor)));
        }
        // The stable sort merges the runs that are already in order.
        summands.sort_by_key(|summand| summand.0);
        let sums = summands.chunk_by(|a, b| a.0 == b.0).filter_map(|group| {
            let mut sum = group[0].1 * group[0].2;
            group[1..].iter().for_each(|&(_, x, factor)| sum.add_mul_assign(x, factor));
            (sum != 0).then_some((group[0].0, sum))
        });
        Self::new(shape, sums.collect(), denominator)
    }

    /// The combination of `matrices`, which have this shape, with this row as coefficients.
    pub(crate) fn combine_by_row(
        &self,
        row: usize,
        shape: (usize, usize),
        matrices: &[Self],
    ) -> Self {
        Self::combination(shape, self.row_entries(row).map(|(j, c)| (c, &matrices[j])))
    }

    pub(crate) fn scaled(&self, factor: impl Into<Rational>) -> Self {
        Self::combination(self.shape(), [(factor.into(), self)])
    }

    pub(crate) fn divided(&self, divisor: &Natural) -> Self {
        Self::new(self.shape(), self.numerators().to_vec(), self.denominator() * divisor)
    }

    /// This square matrix plus a multiple of the identity.
    pub(crate) fn plus_scalar(&self, scalar: impl Into<Rational>) -> Self {
        let identity = Self::identity(self.rows());
        Self::combination(self.shape(), [(Rational::ONE, self), (scalar.into(), &identity)])
    }

    /// The Lie bracket ab − ba.
    pub(crate) fn bracket(&self, other: &Self) -> Self {
        let (forwards, backwards) = (self * other, other * self);
        if forwards == backwards { Self::zero(self.shape()) } else { &forwards - &backwards }
    }

    /// The trace of the product with `other`, without forming it.
    pub(crate) fn trace_of_product(&self, other: &Self) -> Rational {
        let mut sum = Integer::ZERO;
        for (at, x) in self.numerators() {
            if let Some(y) = other.numerator(Position::new(at.column(), at.row())) {
                sum.add_mul_assign(x, y);
            }
        }
        Rational::from_integers(sum, Integer::from(self.denominator() * other.denominator()))
    }
}

/// The sum. It panics unless the shapes agree.
impl Add for &Matrix {
    type Output = Matrix;

    fn add(self, other: Self) -> Matrix {
        Matrix::combination(self.shape(), [(Rational::ONE, self), (Rational::ONE, other)])
    }
}

/// The difference. It panics unless the shapes agree.
impl Sub for &Matrix {
    type Output = Matrix;

    fn sub(self, other: Self) -> Matrix {
        Matrix::combination(self.shape(), [(Rational::ONE, self), (Rational::NEGATIVE_ONE, other)])
    }
}

impl Neg for &Matrix {
    type Output = Matrix;

    fn neg(self) -> Matrix {
        self.scaled(-1)
    }
}

/// The product. It panics unless the left has as many columns as the right has rows.
impl Mul for &Matrix {
    type Output = Matrix;

    fn mul(self, other: Self) -> Matrix {
        assert_eq!(self.columns(), other.rows(), "the shapes of the factors do not fit");
        let shape = (self.rows(), other.columns());
        Matrix::new(shape, kernel::product(self, other), self.denominator() * other.denominator())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Context;
    use crate::rational::random_matrix;

    #[test]
    fn products_agree_with_the_definition_on_both_sides_of_the_word_size() {
        let mut random = Context::default().random();
        for shift in [
            0u32, 19, 20, 21, 22, 23, 24, 50, 55, 56, 57, 58, 59, 60, 61, 62, 104, 111, 112, 200,
            448, 2000,
        ] {
            let scale = (Integer::ONE << shift) - Integer::from(shift % 2);
            let a = random_matrix(&mut random, (5, 40), 2).scaled(&scale);
            let b = random_matrix(&mut random, (40, 30), 1).scaled(&scale);
            let dot = |i, j| (0..40).map(|k| a.entry(i, k) * b.entry(k, j)).sum::<Rational>();
            let expected = Matrix::from_rows((0..5).map(|i| (0..30).map(move |j| dot(i, j))));
            assert_eq!(&a * &b, expected.unwrap(), "entries near 2^{shift}");
        }
    }
}
