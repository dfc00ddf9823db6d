//! The choice of scale between two factors over Q, for the reader's sake.
//!
//! Multiplying the roots of one factor by λ and dividing those of the other leaves the product as
//! it is. The first factor is made integral with coefficients as small as can be seen without
//! factoring them: greatest common divisors split them over a base of coprime numbers.

use malachite::base::num::arithmetic::traits::{DivExact, Gcd, Pow};
use malachite::base::num::basic::traits::One;
use malachite::base::num::factorization::traits::{ExpressAsPower, RemovePower};
use malachite::{Natural, Rational};

use crate::integers::primes_below;

/// Primes below this are split off by trial division.
const SMALL_PRIMES: u32 = 200;

pub(super) fn balance([f, g]: [Vec<Rational>; 2]) -> [Vec<Rational>; 2] {
    // Only the indices that are multiples of `step` occur, so only λ^step need be rational.
    let nonzero =
        |f| (0_u64..).zip(<[Rational]>::iter(f).rev()).skip(1).filter(|term| *term.1 != 0);
    let step = nonzero(&f).chain(nonzero(&g)).fold(0, |step, term| step.gcd(term.0));
    let parts = nonzero(&f).flat_map(|(_, c)| [c.to_numerator(), c.to_denominator()]);
    let mut unit = Rational::ONE;
    for base in coprime_base(parts.chain(primes_below(SMALL_PRIMES).map(Natural::from))) {
        let order = |c: &Rational| {
            let valuation = |n: &Natural| n.remove_power(&base).1 as i64;
            valuation(c.numerator_ref()) - valuation(c.denominator_ref())
        };
        let excess = nonzero(&f).map(|(i, c)| order(c).div_euclid((i / step) as i64)).min();
        unit *= Rational::from(base).pow(-excess.unwrap_or(0));
    }
    let scaled = |f: &[Rational], sign: i64| -> Vec<_> {
        (0..f.len() as i64)
            .rev()
            .zip(f)
            .map(|(i, c)| c * (&unit).pow(sign * (i / step as i64)))
            .collect()
    };
    [scaled(&f, 1), scaled(&g, -1)]
}

/// Pairwise coprime numbers, none a perfect power, whose products give all the `numbers`.
fn coprime_base(numbers: impl Iterator<Item = Natural>) -> Vec<Natural> {
    let (mut pending, mut base): (Vec<_>, Vec<Natural>) = (numbers.collect(), Vec::new());
    while let Some(n) = pending.pop() {
        if n == 1 {
            continue;
        }
        match base.iter().map(|b| b.gcd(&n)).enumerate().find(|common| common.1 != 1) {
            Some((i, common)) => {
                let other = base.swap_remove(i);
                pending.extend([n.div_exact(&common), other.div_exact(&common), common]);
            }
            None => base.push(n),
        }
    }
    let root =
        |b: Natural| std::iter::successors(Some(b), |b| Some(b.express_as_power()?.0)).last();
    base.into_iter().filter_map(root).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tensor::monic::scale_roots;

    #[test]
    fn a_scale_with_large_prime_factors_is_undone() {
        let [f, g] = [[5, -3, 0, 1], [2, 0, 7, 1]].map(|f| f.map(Rational::from).to_vec());
        let scale = Rational::from_unsigneds(1_000_003_u32 * 12, 999_983 * 5);
        let skewed = [scale_roots(&f, &scale), scale_roots(&g, &(Rational::ONE / &scale))];
        assert_eq!(balance(skewed), [f, g]);
    }
}
