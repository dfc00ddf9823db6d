//! Polynomials in a matrix, and power series in a nilpotent one.

use malachite::base::num::basic::traits::One;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Rational};

use super::Matrix;
use crate::error::limit;
use crate::{Context, Result};

impl Matrix {
    /// This matrix times Σ c_k x^k, for the given c_0, c_1, …
    ///
    /// The sum ends with the coefficients, or when the powers of x have killed this matrix.
    pub(crate) fn times_series(
        &self,
        x: &Self,
        coefficients: impl IntoIterator<Item = Rational>,
        context: &Context,
    ) -> Result<Self> {
        let mut terms: Vec<(Rational, Self)> = Vec::new();
        let mut bytes = 0;
        for coefficient in coefficients {
            context.check()?;
            let term = terms.last().map_or_else(|| self.clone(), |(_, last)| last * x);
            if term.is_zero() {
                break;
            }
            bytes +=
                term.numerators().len() as u64 * (term.bits() + coefficient.significant_bits()) / 8;
            if bytes > context.limits().memory {
                return Err(limit!(
                    "a matrix needs more than the memory limit of {} bytes; raise `Limits::memory`",
                    context.limits().memory
                ));
            }
            terms.push((coefficient, term));
        }
        Ok(Self::combination(self.shape(), terms.iter().map(|(c, term)| (c.clone(), term))))
    }

    /// This matrix times f(x), where f has these coefficients, lowest first.
    pub(crate) fn times_polynomial(
        &self,
        f: &[Integer],
        x: &Self,
        context: &Context,
    ) -> Result<Self> {
        self.times_series(x, f.iter().map(Rational::from), context)
    }

    /// This matrix times exp(t·x), for a nilpotent x.
    pub(crate) fn times_exp(&self, t: &Rational, x: &Self, context: &Context) -> Result<Self> {
        let coefficients = recurrence(|c, k| c * t / Rational::from(k));
        self.times_series(x, coefficients, context)
    }

    /// This matrix times (1 + x)^e, for a nilpotent x, by the binomial series.
    pub(crate) fn times_binomial(&self, x: &Self, e: &Integer, context: &Context) -> Result<Self> {
        let step = |k: usize| Rational::from(e - Integer::from(k - 1)) / Rational::from(k);
        self.times_series(x, recurrence(|c, k| c * step(k)), context)
    }

    /// The exponential of a nilpotent matrix.
    pub(crate) fn exp(&self, context: &Context) -> Result<Self> {
        Self::identity(self.rows()).times_exp(&Rational::ONE, self, context)
    }

    /// The logarithm of a unipotent matrix.
    pub(crate) fn log(&self, context: &Context) -> Result<Self> {
        Self::identity(self.rows()).times_log(self, context)
    }

    /// This matrix times the logarithm of a unipotent one.
    pub(crate) fn times_log(&self, unipotent: &Self, context: &Context) -> Result<Self> {
        let x = unipotent.plus_scalar(-1);
        let coefficients = (1..).map(|k: i64| Rational::from_signeds(2 * (k % 2) - 1, k));
        (self * &x).times_series(&x, coefficients, context)
    }
}

/// c_0 = 1 and c_k = `next`(c_(k−1), k), up to the first zero.
fn recurrence(next: impl Fn(&Rational, usize) -> Rational) -> impl Iterator<Item = Rational> {
    let mut k = 0;
    std::iter::successors(Some(Rational::ONE), move |c| {
        k += 1;
        Some(next(c, k)).filter(|c| *c != 0)
    })
}
