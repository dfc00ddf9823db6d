//! Dense polynomials in one variable over GF(q).
//!
//! Products and quotients take O(n^2) field operations. Each coefficient of either is one dot
//! product, so over a prime field it is reduced once.

use std::ops::{Add, Mul, Rem, Sub};

use malachite::Natural;
use malachite::base::num::logic::traits::BitIterable;

use crate::finite::{Field, Matrix};

/// A polynomial, by its coefficients from the constant term up to the last that is not zero.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Polynomial {
    field: Field,
    coefficients: Vec<u32>,
}

impl Polynomial {
    /// The polynomial with these coefficients, lowest first.
    pub(crate) fn new(field: Field, mut coefficients: Vec<u32>) -> Self {
        coefficients.truncate(coefficients.iter().rposition(|&c| c != 0).map_or(0, |top| top + 1));
        Self { field, coefficients }
    }

    pub(crate) fn constant(field: Field, value: u32) -> Self {
        Self::new(field, vec![value])
    }

    pub(crate) fn x(field: Field) -> Self {
        Self::new(field, vec![0, 1])
    }

    pub(crate) fn field(&self) -> Field {
        self.field
    }

    /// The coefficients, lowest first. The zero polynomial has none.
    pub(crate) fn coefficients(&self) -> &[u32] {
        &self.coefficients
    }

    pub(crate) fn coefficient(&self, power: usize) -> u32 {
        self.coefficients.get(power).copied().unwrap_or(0)
    }

    /// The degree, which is 0 for every constant.
    pub(crate) fn degree(&self) -> usize {
        self.coefficients.len().saturating_sub(1)
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.coefficients.is_empty()
    }

    pub(crate) fn is_one(&self) -> bool {
        self.coefficients == [1]
    }

    pub(crate) fn scaled(&self, scalar: u32) -> Self {
        Self::new(
            self.field,
            self.coefficients.iter().map(|&c| self.field.mul(c, scalar)).collect(),
        )
    }

    /// The multiple with leading coefficient 1, or zero.
    pub(crate) fn monic(&self) -> Self {
        self.scaled(self.coefficients.last().map_or(1, |&top| self.field.inv(top)))
    }

    pub(crate) fn derivative(&self) -> Self {
        let field = self.field;
        let terms = (0..).zip(&self.coefficients).skip(1);
        Self::new(field, terms.map(|(n, &c)| field.mul(field.integer(n), c)).collect())
    }

    /// `rows` times this polynomial's value at a square matrix.
    pub(crate) fn apply(&self, rows: &Matrix, matrix: &Matrix) -> Matrix {
        let top = rows.scaled(self.coefficient(self.degree()));
        self.coefficients.iter().rev().skip(1).fold(top, |value, &c| {
            let mut next = rows.scaled(c);
            next.add_product(&value, matrix);
            next
        })
    }

    /// The quotient and the remainder, for a divisor that is not zero.
    pub(crate) fn div_rem(&self, divisor: &Self) -> (Self, Self) {
        let (field, n) = (self.field, divisor.degree());
        let inverse = field.inv(divisor.coefficient(n));
        let mut quotient = vec![0; self.coefficients.len().saturating_sub(n)];
        for i in (0..quotient.len()).rev() {
            let known = convolution(field, &quotient, &divisor.coefficients, i + n);
            quotient[i] = field.mul(field.sub(self.coefficients[i + n], known), inverse);
        }
        let rest = |i| {
            field.sub(self.coefficient(i), convolution(field, &quotient, &divisor.coefficients, i))
        };
        let remainder = Self::new(field, (0..n).map(rest).collect());
        (Self::new(field, quotient), remainder)
    }

    /// The monic greatest common divisor.
    pub(crate) fn gcd(&self, other: &Self) -> Self {
        let (mut a, mut b) = (self.clone(), other.clone());
        while !b.is_zero() {
            (b, a) = (&a % &b, b);
        }
        a.monic()
    }

    pub(crate) fn mul_mod(&self, other: &Self, modulus: &Self) -> Self {
        &(self * other) % modulus
    }

    pub(crate) fn pow_mod(&self, exponent: &Natural, modulus: &Self) -> Self {
        let one = &Self::constant(self.field, 1) % modulus;
        exponent.bits().rev().fold(one, |power, bit| {
            let square = power.mul_mod(&power, modulus);
            if bit { square.mul_mod(self, modulus) } else { square }
        })
    }

    fn termwise(&self, other: &Self, operation: fn(Field, u32, u32) -> u32) -> Self {
        let length = self.coefficients.len().max(other.coefficients.len());
        let term = |i| operation(self.field, self.coefficient(i), other.coefficient(i));
        Self::new(self.field, (0..length).map(term).collect())
    }
}

/// The coefficient of x^`power` in the product of two lists of coefficients.
#[inline]
fn convolution(field: Field, a: &[u32], b: &[u32], power: usize) -> u32 {
    let end = a.len().min(power + 1);
    let start = (power + 1).saturating_sub(b.len());
    if start >= end {
        return 0;
    }
    let (a, b) = (&a[start..end], &b[power + 1 - end..power + 1 - start]);
    field.dot(a.iter().copied().zip(b.iter().rev().copied()))
}

impl Add for &Polynomial {
    type Output = Polynomial;

    fn add(self, other: Self) -> Polynomial {
        self.termwise(other, Field::add)
    }
}

impl Sub for &Polynomial {
    type Output = Polynomial;

    fn sub(self, other: Self) -> Polynomial {
        self.termwise(other, Field::sub)
    }
}

impl Mul for &Polynomial {
    type Output = Polynomial;

    fn mul(self, other: Self) -> Polynomial {
        let term = |power| convolution(self.field, &self.coefficients, &other.coefficients, power);
        let degree = [self, other].map(Polynomial::degree).iter().sum();
        Polynomial::new(self.field, (0..=degree).map(term).collect())
    }
}

impl Rem for &Polynomial {
    type Output = Polynomial;

    fn rem(self, divisor: Self) -> Polynomial {
        self.div_rem(divisor).1
    }
}
