//! An extension of GF(q) of degree L, and the roots in it of polynomials over GF(q).
//!
//! An element is a polynomial of degree below L. One root of an irreducible polynomial of degree d
//! is found by splitting with traces, in O(d^2 L^2 log q) field operations; the rest are its
//! conjugates.

use super::scaling::RootRing;
use crate::context::Random;
use crate::finite::{Factors, Field, Matrix, Polynomial};
use crate::{Context, Result};

/// A polynomial over the extension, from the constant term up, with a nonzero last coefficient.
type Upper = Vec<Polynomial>;

pub(super) struct Extension {
    /// Monic and irreducible.
    modulus: Polynomial,
    /// The q-th power map, on rows of coefficients.
    frobenius: Matrix,
}

impl Extension {
    /// The field of an irreducible polynomial.
    pub(super) fn new(modulus: Polynomial, context: &Context) -> Result<Self> {
        let (field, degree) = (modulus.field(), modulus.degree());
        let image = Polynomial::x(field).pow_mod(&field.order().into(), &modulus);
        let mut power = Polynomial::constant(field, 1);
        let mut frobenius = Matrix::zero(field, 0, degree);
        for _ in 0..degree {
            context.check()?;
            frobenius.append(&as_row(&power, degree));
            power = power.mul_mod(&image, &modulus);
        }
        Ok(Self { modulus, frobenius })
    }

    /// The field of some irreducible polynomial of this degree.
    pub(super) fn of_degree(field: Field, degree: usize, context: &Context) -> Result<Self> {
        let mut random = context.random();
        loop {
            let lower: Vec<_> = (0..degree).map(|_| field.random(&mut random)).collect();
            let candidate = Polynomial::new(field, [lower, vec![1]].concat());
            if Factors::new(&candidate).next(degree / 2, &mut random, context)?.is_none() {
                return Self::new(candidate, context);
            }
        }
    }

    pub(super) fn modulus(&self) -> &Polynomial {
        &self.modulus
    }

    pub(super) fn field(&self) -> Field {
        self.modulus.field()
    }

    /// The element `a`, its q-th power, the q-th power of that, and so on.
    pub(super) fn conjugates(&self, a: Polynomial) -> impl Iterator<Item = Polynomial> {
        std::iter::successors(Some(a), |a| {
            let image = &as_row(a, self.modulus.degree()) * &self.frobenius;
            Some(Polynomial::new(self.field(), image.row_entries(0).collect()))
        })
    }

    /// A root of a monic irreducible polynomial over GF(q) whose degree divides L.
    pub(super) fn root(&self, f: &Polynomial, context: &Context) -> Result<Polynomial> {
        let (field, mut random) = (self.field(), context.random());
        if *f == self.modulus {
            return Ok(&Polynomial::x(field) % f);
        }
        let powers = std::iter::successors(Some(&Polynomial::x(field) % f), |power| {
            Some(power.pow_mod(&field.order().into(), f))
        });
        let powers: Vec<_> = powers.take(f.degree()).collect();
        let mut factor: Upper = f.coefficients().iter().map(|&c| self.constant(c)).collect();
        while factor.len() > 2 {
            let trace = self.random_trace(&powers, &mut random, context)?;
            let trace = self.divide(trace, &factor, context)?.1;
            let splitter = self.vanishing_on_half(trace, &factor, context)?;
            let divisor = self.gcd(factor.clone(), splitter, context)?;
            if (2..factor.len()).contains(&divisor.len()) {
                let cofactor = self.divide(factor, &divisor, context)?.0;
                factor = std::cmp::min_by_key(divisor, cofactor, Vec::len);
            }
        }
        Ok(&self.constant(0) - &factor[0])
    }

    /// A polynomial whose value at each root x is c + Tr(θx), for random c and θ, given the
    /// residues of x, x^q, x^(q^2), ...
    fn random_trace(
        &self,
        powers: &[Polynomial],
        random: &mut Random,
        context: &Context,
    ) -> Result<Upper> {
        let (field, degree) = (self.field(), self.modulus.degree());
        let theta = Polynomial::new(field, (0..degree).map(|_| field.random(random)).collect());
        let mut trace = vec![self.constant(0); powers.len()];
        trace[0] = self.constant(field.random(random));
        for (conjugate, power) in self.conjugates(theta).zip(powers.iter().cycle()).take(degree) {
            context.check()?;
            for (sum, &c) in trace.iter_mut().zip(power.coefficients()) {
                *sum = &*sum + &conjugate.scaled(c);
            }
        }
        Ok(trace)
    }

    /// Given `a` with values in GF(q) at the roots of `f`, one that is zero for half those values.
    fn vanishing_on_half(&self, a: Upper, f: &Upper, context: &Context) -> Result<Upper> {
        let (field, mut result) = (self.field(), a.clone());
        let multiply = |x: &Upper, y: &Upper| -> Result<Upper> {
            Ok(self.divide(self.product(x, y, context)?, f, context)?.1)
        };
        if field.characteristic() == 2 {
            // The trace to GF(2).
            for _ in 1..field.degree() {
                result = self.difference(multiply(&result, &result)?, &a);
            }
            return Ok(result);
        }
        let half = field.order() / 2;
        for bit in (0..half.ilog2()).rev() {
            result = multiply(&result, &result)?;
            if half >> bit & 1 == 1 {
                result = multiply(&result, &a)?;
            }
        }
        Ok(self.difference(result, &[self.one()]))
    }

    fn constant(&self, c: u32) -> Polynomial {
        Polynomial::constant(self.field(), c)
    }

    fn difference(&self, mut a: Upper, b: &[Polynomial]) -> Upper {
        a.resize(a.len().max(b.len()), self.constant(0));
        a.iter_mut().zip(b).for_each(|(x, y)| *x = &*x - y);
        trimmed(a)
    }

    /// The product, with its coefficients left for [`Self::divide`] to reduce.
    fn product(&self, a: &Upper, b: &Upper, context: &Context) -> Result<Upper> {
        let mut product = vec![self.constant(0); a.len() + b.len()];
        for (i, x) in a.iter().enumerate() {
            context.check()?;
            product[i..].iter_mut().zip(b).for_each(|(sum, y)| *sum = &*sum + &(x * y));
        }
        Ok(product)
    }

    /// The quotient and the remainder on division by a monic polynomial.
    fn divide(&self, mut a: Upper, divisor: &Upper, context: &Context) -> Result<(Upper, Upper)> {
        let degree = divisor.len() - 1;
        for i in (0..a.len()).rev() {
            context.check()?;
            let top = &a[i] % &self.modulus;
            if i >= degree {
                a[i - degree..i].iter_mut().zip(divisor).for_each(|(x, y)| *x = &*x - &(&top * y));
            }
            a[i] = top;
        }
        let quotient = a.split_off(degree.min(a.len()));
        Ok((trimmed(quotient), trimmed(a)))
    }

    /// The monic greatest common divisor of a monic `a` and any `b`.
    fn gcd(&self, mut a: Upper, mut b: Upper, context: &Context) -> Result<Upper> {
        while let Some(leading) = b.last() {
            let inverse = self.inverse(leading);
            let monic = b.iter().map(|c| self.mul(c, &inverse)).collect();
            b = self.divide(a, &monic, context)?.1;
            a = monic;
        }
        Ok(a)
    }
}

impl RootRing for Extension {
    type Element = Polynomial;

    fn one(&self) -> Polynomial {
        self.constant(1)
    }

    fn sub(&self, a: &Polynomial, b: &Polynomial) -> Polynomial {
        a - b
    }

    fn mul(&self, a: &Polynomial, b: &Polynomial) -> Polynomial {
        a.mul_mod(b, &self.modulus)
    }

    fn inverse(&self, a: &Polynomial) -> Polynomial {
        // Each remainder of Euclid's algorithm is paired with the multiple of `a` that it is.
        let (mut before, mut now) =
            ((self.modulus.clone(), self.constant(0)), (a.clone(), self.one()));
        while now.0.degree() > 0 {
            let (quotient, remainder) = before.0.div_rem(&now.0);
            let next = (remainder, &before.1 - &(&quotient * &now.1));
            before = std::mem::replace(&mut now, next);
        }
        now.1.scaled(self.field().inv(now.0.coefficient(0)))
    }
}

fn as_row(a: &Polynomial, length: usize) -> Matrix {
    Matrix::from_fn(a.field(), 1, length, |_, j| a.coefficient(j))
}

fn trimmed(mut a: Upper) -> Upper {
    while a.pop_if(|top| top.is_zero()).is_some() {}
    a
}
