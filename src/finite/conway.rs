//! Conway polynomials, computed from their definition.
//!
//! Write a monic polynomial over GF(p) as x^k - a_1 x^(k-1) + a_2 x^(k-2) - ..., and order such
//! polynomials by the words a_1 a_2 ... a_k. The Conway polynomial is the least primitive one whose
//! root z has, for each divisor m of k, a root of the Conway polynomial of degree m as its norm
//! z^((p^k - 1)/(p^m - 1)). The search tests at most p^(k-1) candidates, as m = 1 fixes a_k.

use malachite::base::num::arithmetic::traits::ModPow;
use malachite::base::num::factorization::traits::Factor;

/// No field of at most 65,536 elements has a higher degree.
const DEGREE: usize = 16;

/// A residue modulo a polynomial, by its coefficients, lowest first.
type Residue = [u32; DEGREE];

fn constant(value: u32) -> Residue {
    std::array::from_fn(|i| if i == 0 { value } else { 0 })
}

/// The ring GF(p)\[x\] modulo x^k - `top`.
struct Quotient {
    prime: u32,
    degree: usize,
    top: Residue,
}

impl Quotient {
    fn mul(&self, a: &Residue, b: &Residue) -> Residue {
        let k = self.degree;
        let mut sums = [0; 2 * DEGREE];
        let add = |sums: &mut [u32], scalar: u32, terms: &Residue| {
            sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum += scalar * term);
        };
        (0..k).for_each(|i| add(&mut sums[i..], a[i], b));
        for i in (0..k - 1).rev() {
            let scalar = sums[i + k] % self.prime;
            add(&mut sums[i..], scalar, &self.top);
        }
        std::array::from_fn(|i| if i < k { sums[i] % self.prime } else { 0 })
    }

    /// x^`exponent`, for a positive exponent.
    fn power_of_x(&self, exponent: u32) -> Residue {
        let x = std::array::from_fn(|i| u32::from(i == 1));
        (0..exponent.ilog2()).rev().fold(x, |power, bit| {
            let square = self.mul(&power, &power);
            if exponent >> bit & 1 == 1 { self.mul(&square, &x) } else { square }
        })
    }

    fn is_root(&self, point: &Residue, polynomial: &[u32]) -> bool {
        let value = polynomial.iter().rev().fold(constant(0), |value, coefficient| {
            let mut value = self.mul(&value, point);
            value[0] = (value[0] + coefficient) % self.prime;
            value
        });
        value == constant(0)
    }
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
        let mut word = n * prime + root;
        let mut top = constant(0);
        for (i, coefficient) in top.iter_mut().enumerate().take(degree) {
            let a = word % prime;
            *coefficient = if (degree - i) % 2 == 1 { a } else { (prime - a) % prime };
            word /= prime;
        }
        Quotient { prime, degree, top }
    };
    // If x has order p^k - 1, then every nonzero residue is a unit, so the ring is a field.
    let ring = (0..=units(degree - 1))
        .map(candidate)
        .filter(|ring| norms.iter().all(|(e, lower)| ring.is_root(&ring.power_of_x(*e), lower)))
        .filter(|ring| ring.power_of_x(units(degree)) == constant(1))
        .find(|ring| exponents.iter().all(|&e| ring.power_of_x(e) != constant(1)))
        .expect("Conway polynomials exist");
    ring.top[..degree].iter().map(|c| (prime - c) % prime).chain([1]).collect()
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
