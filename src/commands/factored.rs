//! Group orders with their prime factors, for text.

use malachite::Natural;
use malachite::base::num::factorization::traits::RemovePowerAssign;

use crate::integers::trial_division;
use crate::{Context, Result, pari, words};

/// Up to here trial division costs less than starting PARI, which takes about a millisecond.
const TRIAL_BOUND: u32 = 1 << 10;

/// Primes in increasing order, by which the divisors of one order are shown.
pub(super) struct Primes(Vec<Natural>);

impl Primes {
    /// The prime divisors of a positive `n` that are easily found, and the `known` primes.
    pub(super) fn of(n: &Natural, known: &[u32], context: &Context) -> Result<Self> {
        let mut primes: Vec<_> = known.iter().map(|&prime| Natural::from(prime)).collect();
        let mut rest = n.clone();
        primes.iter().for_each(|prime| _ = rest.remove_power_assign(prime));
        let (small, rest) = trial_division(&rest, TRIAL_BOUND);
        primes.extend(small.into_iter().map(|(prime, _)| Natural::from(prime)));
        if rest >= TRIAL_BOUND * TRIAL_BOUND {
            primes.extend(pari::session(context, |pari| pari.easy_prime_divisors(&rest))?);
        } else if rest > 1 {
            primes.push(rest);
        }
        primes.sort_unstable();
        Ok(Self(primes))
    }

    /// A positive `n` as a product, such as `2^3*3`. What these primes leave of it stands last.
    pub(super) fn factors(&self, n: &Natural) -> String {
        let mut rest = n.clone();
        let mut powers: Vec<_> = self.0.iter().map(|p| (p, rest.remove_power_assign(p))).collect();
        powers.push((&rest, u64::from(rest > 1)));
        words::product(powers).to_string()
    }

    /// A positive `n` and its factors, such as `24 = 2^3*3`.
    pub(super) fn equation(&self, n: &Natural) -> String {
        let (digits, factors) = (n.to_string(), self.factors(n));
        if factors == digits { digits } else { format!("{digits} = {factors}") }
    }
}
