//! Primitive elements of GF(Q), where Q = q^e may be far too large for a table.
//!
//! An element is primitive if its power (Q - 1)/r is not 1 for any prime r that divides Q - 1. That
//! number is the product of the cyclotomic values Phi_m(p) for m dividing the degree over GF(p), and
//! these are factored with bounded effort. If a part is left over, nothing is proved about it.

use malachite::Natural;
use malachite::base::num::arithmetic::traits::Pow;
use malachite::base::num::basic::traits::One;
use malachite::base::num::factorization::traits::{Factor, RemovePower};

use crate::finite::{Field, Polynomial};
use crate::{Context, Result, pari};

/// An unfactored part has no prime factor below 2^16, and so fewer than 2^13 prime factors. This many
/// random units then fail to generate with a chance below 2^-99.
pub(super) const SPARE_UNITS: usize = 7;

/// The order of the units of GF(q^e).
pub(crate) struct UnitGroup {
    degree: usize,
    order: Natural,
    /// Proved prime divisors of the order, least first.
    primes: Vec<Natural>,
    is_factored: bool,
}

impl UnitGroup {
    pub(crate) fn new(field: Field, degree: usize, context: &Context) -> Result<Self> {
        let (prime, total) = (Natural::from(field.characteristic()), field.degree() * degree);
        let (mut primes, mut is_factored) = (Vec::new(), true);
        let mut cyclotomic: Vec<(usize, Natural)> = Vec::new();
        for m in (1..=total).filter(|m| total % m == 0) {
            context.check()?;
            let lower = cyclotomic.iter().filter(|(k, _)| m % k == 0).map(|(_, value)| value);
            let value = ((&prime).pow(m as u64) - Natural::ONE) / lower.product::<Natural>();
            if let Ok(small) = u64::try_from(&value) {
                primes.extend(small.factor().into_iter().map(|(r, _)| Natural::from(r)));
            } else {
                let found = pari::session(context, |pari| pari.easy_prime_divisors(&value))?;
                let rest = found.iter().fold(value.clone(), |rest, r| rest.remove_power(r).0);
                is_factored &= rest == 1;
                primes.extend(found);
            }
            cyclotomic.push((m, value));
        }
        primes.sort();
        primes.dedup();
        Ok(Self { degree, order: prime.pow(total as u64) - Natural::ONE, primes, is_factored })
    }

    /// The known prime divisors, least first.
    pub(crate) fn primes(&self) -> &[Natural] {
        &self.primes
    }

    /// Whether all prime divisors are known.
    pub(crate) fn is_factored(&self) -> bool {
        self.is_factored
    }

    /// Whether a root of the irreducible `polynomial` generates the field, and is no r-th power in it
    /// for any known prime r.
    pub(crate) fn has_primitive_root(
        &self,
        polynomial: &Polynomial,
        context: &Context,
    ) -> Result<bool> {
        if polynomial.degree() != self.degree {
            return Ok(false);
        }
        for prime in &self.primes {
            context.check()?;
            if Polynomial::x(polynomial.field())
                .pow_mod(&(&self.order / prime), polynomial)
                .is_one()
            {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
