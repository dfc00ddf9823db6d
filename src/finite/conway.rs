//! Conway polynomials, computed from their definition.
//!
//! Write a monic polynomial over GF(p) as x^k - a_1 x^(k-1) + a_2 x^(k-2) - ..., and order such
//! polynomials by the words a_1 a_2 ... a_k. The Conway polynomial is the least primitive one whose
//! root z has, for each divisor m of k, a root of the Conway polynomial of degree m as its norm
//! z^((p^k - 1)/(p^m - 1)). The search tests at most p^(k-1) candidates, as m = 1 fixes a_k.

use malachite::base::num::arithmetic::traits::ModPow;
use malachite::base::num::factorization::traits::Factor;
use smallvec::SmallVec;

use crate::polynomial::Quotient;

/// An element of a ring. No field of at most 65,536 elements has a degree above 16.
type Residue = SmallVec<[u32; 16]>;

/// The power x^`exponent`, for an exponent below the ring's degree.
fn monomial(ring: &Quotient<u32>, exponent: usize) -> Residue {
    (0..ring.degree()).map(|i| u32::from(i == exponent)).collect()
}

/// x^`exponent`, for a positive exponent.
fn power_of_x(ring: &Quotient<u32>, exponent: u32) -> Residue {
    let x = monomial(ring, 1);
    (0..exponent.ilog2()).rev().fold(x.clone(), |power, bit| {
        let square: Residue = ring.mul(&power, &power);
        if exponent >> bit & 1 == 1 { ring.mul(&x[..2], &square) } else { square }
    })
}

fn is_root(ring: &Quotient<u32>, point: &[u32], polynomial: &[u32]) -> bool {
    let value = polynomial.iter().rev().fold(Residue::new(), |value, coefficient| {
        let mut value: Residue = ring.mul(&value, point);
        value[0] = (value[0] + coefficient) % ring.modulus;
        value
    });
    value.iter().all(|&coordinate| coordinate == 0)
}

/// The exponents n/r for the primes r that divide n. An element whose order divides n has order n
/// exactly when none of them kills it.
fn maximal_divisors(n: u32) -> Vec<u32> {
    n.factor().into_iter().map(|(r, _)| n / r).collect()
}

/// The least generator of the units modulo `prime`.
pub(super) fn primitive_root(prime: u32) -> u32 {
    let exponents = maximal_divisors(prime - 1);
    let generates = |z: &u32| exponents.iter().all(|&e| z.mod_pow(e.into(), prime) != 1);
    (1..prime).find(generates).expect("the units modulo a prime are cyclic")
}

/// The coefficients of the Conway polynomial, lowest first and with the leading 1.
pub(super) fn conway(prime: u32, degree: usize) -> Vec<u32> {
    let root = primitive_root(prime);
    if degree == 1 {
        return vec![prime - root, 1];
    }
    let units = |m: usize| prime.pow(m as u32) - 1;
    let norms: Vec<(u32, Vec<u32>)> = (maximal_divisors(degree as u32).into_iter())
        .map(|m| (units(degree) / units(m as usize), conway(prime, m as usize)))
        .collect();
    let exponents = maximal_divisors(units(degree));
    let candidate = |n: u32| {
        let word = std::iter::successors(Some(n * prime + root), |word| Some(word / prime));
        let signed =
            |(i, a): (usize, u32)| if (degree - i) % 2 == 1 { a } else { prime - a % prime };
        Quotient {
            modulus: prime,
            overflow: (0..degree).zip(word).map(|a| signed(a) % prime).collect(),
        }
    };
    let is_one = |ring: &Quotient<u32>, exponent| power_of_x(ring, exponent) == monomial(ring, 0);
    // If x has order p^k - 1, then every nonzero residue is a unit, so the ring is a field.
    let ring = (0..=units(degree - 1))
        .map(candidate)
        .filter(|ring| norms.iter().all(|(e, lower)| is_root(ring, &power_of_x(ring, *e), lower)))
        .filter(|ring| is_one(ring, units(degree)))
        .find(|ring| exponents.iter().all(|&e| !is_one(ring, e)))
        .expect("Conway polynomials exist");
    ring.overflow.iter().map(|c| (prime - c) % prime).chain([1]).collect()
}

#[cfg(test)]
mod tests {
    use super::conway;

    #[test]
    fn known_polynomials() {
        assert_eq!(conway(2, 1), [1, 1]);
        assert_eq!(conway(7, 1), [4, 1]);
        assert_eq!(conway(3, 2), [2, 2, 1]);
        assert_eq!(conway(5, 3), [3, 3, 0, 1]);
        assert_eq!(conway(2, 8), [1, 0, 1, 1, 1, 0, 0, 0, 1]);
        // x^6 + x + 1 is primitive and comes first, but does not fit the subfields.
        assert_eq!(conway(2, 6), [1, 1, 0, 1, 1, 0, 1]);
        assert_eq!(conway(3, 10), [2, 1, 0, 0, 2, 2, 2, 0, 0, 0, 1]);
    }
}
