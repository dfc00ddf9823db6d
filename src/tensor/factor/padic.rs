//! The unramified extension of the p-adic integers with a given residue field, modulo p^k.
//!
//! Roots and inverses are lifted by Newton's method, which doubles k at each step. A product costs
//! O(L^2) products of integers, for a residue field of degree L.

use malachite::base::num::arithmetic::traits::{Mod, Pow, UnsignedAbs};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::{Integer, Natural, Rational};

use super::extension::Extension;
use super::scaling::RootRing;
use crate::finite::Polynomial;
use crate::integers::{bounded_fraction, signed_residue};
use crate::polynomial::Quotient;
use crate::{Context, Result};

/// The L coordinates of an element, each in 0..p^k.
pub(super) type Element = Vec<Integer>;

pub(super) struct Unramified<'a> {
    residue_field: &'a Extension,
    precision: u64,
    /// Its modulus is p^`precision`.
    ring: Quotient<Integer>,
}

impl<'a> Unramified<'a> {
    /// The ring with a modulus of at least 2^`bits`.
    pub(super) fn new(residue_field: &'a Extension, bits: u64) -> Self {
        let precision = bits.div_ceil(residue_field.field().order().ilog2().into());
        Self::with_precision(residue_field, precision)
    }

    fn with_precision(residue_field: &'a Extension, precision: u64) -> Self {
        let modulus = Integer::from(residue_field.field().order()).pow(precision);
        let (f, negated) = (residue_field.modulus(), |&c: &u32| -Integer::from(c));
        let overflow = f.coefficients()[..f.degree()].iter().map(negated).collect();
        Self { residue_field, precision, ring: Quotient { modulus, overflow } }
    }

    /// The ring of half the precision, rounded up, unless this is the residue field.
    fn coarser(&self) -> Option<Self> {
        let half = self.precision.div_ceil(2);
        (self.precision > 1).then(|| Self::with_precision(self.residue_field, half))
    }

    fn embed(&self, a: &Polynomial) -> Element {
        (0..self.ring.degree()).map(|i| a.coefficient(i).into()).collect()
    }

    /// The root of `f` above a simple root in the residue field.
    pub(super) fn lift_root(
        &self,
        f: &[Integer],
        root: &Polynomial,
        context: &Context,
    ) -> Result<Element> {
        let Some(coarser) = self.coarser() else { return Ok(self.embed(root)) };
        let x = coarser.lift_root(f, root, context)?;
        // Horner's rule for the value and the derivative together.
        let (mut value, mut slope) = (self.one(), self.sub(&x, &x));
        for c in f.iter().rev().skip(1) {
            context.check()?;
            slope = self.mul(&slope, &x).into_iter().zip(&value).map(|(a, b)| a + b).collect();
            value = self.mul(&value, &x);
            value[0] += c;
        }
        Ok(self.sub(&x, &self.mul(&value, &coarser.inverse(&slope))))
    }

    /// The fraction with parts below 2^`bits` that `a` is, if it is one; else another or none.
    pub(super) fn to_rational(&self, a: &Element, bits: u64) -> Option<Rational> {
        a[1..].iter().all(|x| *x == 0).then_some(())?;
        let modulus: &Natural = self.ring.modulus.unsigned_abs_ref();
        bounded_fraction(&(&a[0]).unsigned_abs(), modulus, bits)
    }
}

impl RootRing for Unramified<'_> {
    type Element = Element;

    fn one(&self) -> Element {
        let mut one = vec![Integer::ZERO; self.ring.degree()];
        one[0] = Integer::ONE;
        one
    }

    fn sub(&self, a: &Element, b: &Element) -> Element {
        a.iter().zip(b).map(|(x, y)| (x - y).mod_op(&self.ring.modulus)).collect()
    }

    fn mul(&self, a: &Element, b: &Element) -> Element {
        self.ring.mul(a, b)
    }

    fn inverse(&self, a: &Element) -> Element {
        let Some(coarser) = self.coarser() else {
            let field = self.residue_field.field();
            let residues = a.iter().map(|x| signed_residue(x, field.order())).collect();
            return self.embed(&self.residue_field.inverse(&Polynomial::new(field, residues)));
        };
        let x = coarser.inverse(&a.iter().map(|x| x.mod_op(&coarser.ring.modulus)).collect());
        self.sub(&x, &self.mul(&x, &self.sub(&self.mul(a, &x), &self.one())))
    }
}
