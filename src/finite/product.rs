//! Sums, multiples, products and powers of matrices.
//!
//! Over GF(p^k), write A as the sum of z^i A_i with each A_i over GF(p). Then AB is the sum of
//! A_i (z^i B), which is k products over GF(p) whose right factors are k planes wide.

use std::ops::{Add, Mul, Sub};

use malachite::Natural;
use malachite::base::num::logic::traits::BitIterable;

use super::Matrix;
use super::kernel::Product;
use crate::context::Random;

impl Matrix {
    /// Adds `scalar` times `other`.
    #[inline]
    pub(crate) fn add_multiple(&mut self, other: &Self, scalar: u32) {
        let layout = self.layout;
        assert!(layout == other.layout && (self.rows, self.columns) == (other.rows, other.columns));
        if scalar < layout.field.characteristic() {
            layout.field.kernel().add_multiple(&mut self.words, &other.words, scalar);
        } else {
            (0..self.rows).for_each(|i| self.add_row_multiple(i, other, i, scalar));
        }
    }

    /// Adds `scalar` times row `from` of `source` to a row.
    #[inline]
    pub(crate) fn add_row_multiple(&mut self, row: usize, source: &Self, from: usize, scalar: u32) {
        debug_assert!(self.layout == source.layout);
        source.layout.add_multiple(self.row_words_mut(row), source.row_words(from), scalar);
    }

    /// Adds `scalar` times row `from` to another row.
    #[inline]
    pub(crate) fn add_own_row(&mut self, row: usize, from: usize, scalar: u32) {
        let layout = self.layout;
        let (target, source) = self.row_pair(row, from);
        layout.add_multiple(target, source, scalar);
    }

    /// This square matrix minus the identity.
    pub(crate) fn minus_one(mut self) -> Self {
        let (field, stride, words) = (self.field(), self.layout.stride, &mut self.words[..]);
        for i in 0..self.columns {
            let (row, kernel) = (&mut words[i * stride..], field.kernel());
            kernel.set(
                row,
                i,
                kernel.get(row, i).checked_sub(1).unwrap_or(field.characteristic() - 1),
            );
        }
        self
    }

    pub(crate) fn scale_row(&mut self, row: usize, scalar: u32) {
        if scalar != 1 {
            self.add_row_multiple(row, &self.row(row), 0, self.field().sub(scalar, 1));
        }
    }

    pub(crate) fn scaled(&self, scalar: u32) -> Self {
        let mut multiple = Self::zero(self.field(), self.rows, self.columns);
        multiple.add_multiple(self, scalar);
        multiple
    }

    pub(crate) fn negated(&self) -> Self {
        self.scaled(self.field().neg(1))
    }

    /// The sum of the `terms`, of which there is at least one, times the entries of a vector.
    pub(crate) fn combination(terms: &[Self], coefficients: &Self) -> Self {
        let mut sum = Self::zero(terms[0].field(), terms[0].rows, terms[0].columns);
        coefficients.support(0).for_each(|(n, scalar)| sum.add_multiple(&terms[n], scalar));
        sum
    }

    /// A uniformly random vector in the span of the rows.
    pub(crate) fn random_combination(&self, random: &mut Random) -> Self {
        &Self::random(self.field(), 1, self.rows, random) * self
    }

    /// Adds `left` times `right`.
    #[inline]
    pub(crate) fn add_product(&mut self, left: &Self, right: &Self) {
        self.add_product_from(0, left, right);
    }

    /// Adds `left` times `right`, where `right` is known to be zero before `column`.
    pub(super) fn add_product_from(&mut self, column: usize, left: &Self, right: &Self) {
        let field = self.field();
        assert!(field == left.field() && field == right.field(), "the fields differ");
        assert!((self.rows, left.columns, self.columns) == (left.rows, right.rows, right.columns));
        if self.words.is_empty() || left.words.is_empty() {
            return;
        }
        let (stride, skipped) = (self.layout.stride, column * field.kernel().entry_bits() / 64);
        let mut add_plane = |plane: usize, right: &Self| {
            field.kernel().add_product(Product {
                target: &mut self.words[skipped..],
                target_stride: stride,
                left: &left.words[plane * left.layout.plane..],
                left_stride: left.layout.stride,
                right: &right.words[skipped..],
                right_stride: stride,
                rows: left.rows,
                inner: left.columns,
                width: stride - skipped,
            });
        };
        add_plane(0, right);
        let mut shifted: Option<Self> = None;
        for plane in 1..field.degree() {
            let next = shifted.as_ref().unwrap_or(right).times_generator();
            add_plane(plane, shifted.insert(next));
        }
    }

    /// This matrix times z, over a field that is not prime.
    fn times_generator(&self) -> Self {
        let (field, plane, stride) = (self.field(), self.layout.plane, self.layout.stride);
        let overflow = field.mul(field.order() / field.characteristic(), field.characteristic());
        // Every plane moves up by one, and the top one comes back times z^k.
        let mut product = Self::zero(field, self.rows, self.columns);
        let (source, target) = (&self.words[..], &mut product.words[..]);
        target[plane..].copy_from_slice(&source[..source.len() - plane]);
        let mut tops = vec![0; source.len() - (stride - plane)];
        for j in 0..plane {
            for n in (0..self.rows).map(|i| i * stride + j) {
                (target[n], tops[n]) = (0, source[n + stride - plane]);
            }
        }
        for (i, digit) in field.digits(overflow).enumerate() {
            field.kernel().add_multiple(&mut target[i * plane..][..tops.len()], &tops, digit);
        }
        product
    }

    /// A power of a square matrix.
    pub(crate) fn pow(&self, exponent: u64) -> Self {
        let Some(top) = exponent.checked_ilog2() else {
            return Self::identity(self.field(), self.rows);
        };
        (0..top).rev().fold(self.clone(), |power, bit| {
            let square = &power * &power;
            if exponent >> bit & 1 == 1 { &square * self } else { square }
        })
    }

    /// As [`Self::pow`], for an exponent of any size.
    pub(crate) fn big_pow(&self, exponent: &Natural) -> Self {
        exponent.bits().rev().fold(Self::identity(self.field(), self.rows), |power, bit| {
            let square = &power * &power;
            if bit { &square * self } else { square }
        })
    }
}

impl Mul for &Matrix {
    type Output = Matrix;

    #[inline]
    fn mul(self, right: Self) -> Matrix {
        let mut product = Matrix::zero(self.field(), self.rows, right.columns);
        product.add_product(self, right);
        product
    }
}

impl Add for &Matrix {
    type Output = Matrix;

    fn add(self, right: Self) -> Matrix {
        let mut sum = self.clone();
        sum.add_multiple(right, 1);
        sum
    }
}

impl Sub for &Matrix {
    type Output = Matrix;

    fn sub(self, right: Self) -> Matrix {
        let mut difference = self.clone();
        difference.add_multiple(right, self.field().neg(1));
        difference
    }
}
