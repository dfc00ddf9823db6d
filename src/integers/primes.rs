//! Word-sized primes, and the part of a number that they divide.

use malachite::Natural;
use malachite::base::num::factorization::traits::{IsPrime, Primes, RemovePowerAssign};

/// The primes below `bound`, from the largest down.
pub(crate) fn primes_below(bound: u32) -> impl Iterator<Item = u32> {
    (2..bound).rev().filter(|n| n.is_prime())
}

/// The primes below `bound` that divide a positive `n`, in increasing order and each with its
/// exponent, and what they leave of it. That is 1 or a prime if it is below the square of `bound`.
pub(crate) fn trial_division(n: &Natural, bound: u32) -> (Vec<(u32, u64)>, Natural) {
    let (mut powers, mut rest) = (Vec::new(), n.clone());
    for prime in u32::primes_less_than(&bound) {
        if rest == 1 {
            break;
        }
        let exponent = rest.remove_power_assign(Natural::from(prime));
        powers.extend((exponent > 0).then_some((prime, exponent)));
    }
    (powers, rest)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn trial_division_stops_at_its_bound() {
        let n = Natural::from(8 * 49 * 11 * 13_u32);
        assert_eq!(trial_division(&n, 11), (vec![(2, 3), (7, 2)], 143_u32.into()));
        assert_eq!(trial_division(&n, 14).1, 1);
    }
}
