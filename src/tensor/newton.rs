//! The tensor product through power sums, which multiply (Schwingel, Appendix C, §2).
//!
//! Newton's identities pass between the series ∏(1 - αt) over the roots α and their power sums, in
//! O(N^2) ring operations for degree N.
//!
//! On the way back they divide by 1, ..., N, so over GF(p^k) the work is done in the
//! unramified ring modulo p^K, where p^K > 2N, and any quotient is taken. The result then has the
//! right power sums modulo p^K, so it differs from the true product by a factor
//! exp(Σ d_i x^i / i) in which p^K divides each d_i. That factor is 1 modulo p.

use malachite::Integer;
use malachite::base::num::arithmetic::traits::{DivExact, ModInverse};
use smallvec::SmallVec;

use crate::error::limit;
use crate::polynomial::Quotient;
use crate::{Context, Field, Polynomial, Rational, Result};

/// What Newton's identities need of a ring.
pub(super) trait Ring {
    type Element: Clone;

    fn integer(&self, n: usize) -> Self::Element;

    /// The sum of the products of `a`, read forwards, with the equally long `b`, read backwards.
    fn convolve(&self, a: &[Self::Element], b: &[Self::Element]) -> Self::Element;

    /// Some y with x + ny = 0. There is one.
    fn negated_quotient(&self, x: Self::Element, n: usize) -> Self::Element;

    /// The tensor product of two monic polynomials.
    fn tensor(
        &self,
        factors: [&[Self::Element]; 2],
        context: &Context,
    ) -> Result<Vec<Self::Element>> {
        let [f, g] = factors.map(|f| Vec::from_iter(f.iter().rev().cloned()));
        let series = self.tensor_series([&f, &g], (f.len() - 1) * (g.len() - 1), context)?;
        Ok(series.into_iter().rev().collect())
    }

    /// The series of f ⊗ g up to t^`last`, from those of f and g, which are needed only so far.
    fn tensor_series(
        &self,
        [f, g]: [&[Self::Element]; 2],
        last: usize,
        context: &Context,
    ) -> Result<Vec<Self::Element>> {
        let [left, right] = [f, g].map(|f| self.power_sums(f, last));
        let sums = (0..=last).map(|k| self.convolve(&left[k..=k], &right[k..=k]));
        let (sums, mut product): (Vec<_>, _) = (sums.collect(), vec![self.integer(1)]);
        for k in 1..=last {
            if k % 16 == 0 {
                context.check()?;
            }
            product.push(self.negated_quotient(self.convolve(&product, &sums[1..=k]), k));
        }
        Ok(product)
    }

    /// The k-th power sum of the roots at each index k from 1 to `last`.
    fn power_sums(&self, f: &[Self::Element], last: usize) -> Vec<Self::Element> {
        let mut sums = vec![self.integer(0)];
        for k in 1..=last {
            // The k-th identity has k where the pattern would have the sum of 0-th powers.
            sums[0] = self.integer(k);
            let terms = k.min(f.len() - 1);
            sums.push(self.negated_quotient(self.convolve(&f[1..=terms], &sums[k - terms..]), 1));
        }
        sums
    }
}

/// The ring Z.
pub(super) struct Integers;

impl Ring for Integers {
    type Element = Integer;

    fn integer(&self, n: usize) -> Integer {
        n.into()
    }

    fn convolve(&self, a: &[Integer], b: &[Integer]) -> Integer {
        a.iter().zip(b.iter().rev()).fold(Integer::default(), |sum, (x, y)| sum + x * y)
    }

    fn negated_quotient(&self, x: Integer, n: usize) -> Integer {
        -x.div_exact(Integer::from(n))
    }
}

/// The ring of polynomials over Q, for factors whose coefficients are unknowns.
pub(super) struct Symbolic;

impl Ring for Symbolic {
    type Element = Polynomial;

    fn integer(&self, n: usize) -> Polynomial {
        Rational::from(n).into()
    }

    fn convolve(&self, a: &[Polynomial], b: &[Polynomial]) -> Polynomial {
        a.iter().zip(b.iter().rev()).map(|(x, y)| x * y).sum()
    }

    fn negated_quotient(&self, x: Polynomial, n: usize) -> Polynomial {
        &x * &(-Rational::from_unsigneds(1, n)).into()
    }
}

/// The integers modulo a power of a prime.
#[derive(Clone, Copy)]
struct PrimePower {
    prime: u64,
    modulus: u64,
}

impl Ring for PrimePower {
    type Element = u32;

    fn integer(&self, n: usize) -> u32 {
        (n as u64 % self.modulus) as u32
    }

    fn convolve(&self, a: &[u32], b: &[u32]) -> u32 {
        // Two narrow sums vectorise, and one wide sum does not.
        let products = a.iter().zip(b.iter().rev()).map(|(&x, &y)| u64::from(x) * u64::from(y));
        let (high, low) = products.fold((0, 0), |(h, l), x| (h + (x >> 32), l + (x << 32 >> 32)));
        ((((high % self.modulus) << 32) % self.modulus + low) % self.modulus) as u32
    }

    fn negated_quotient(&self, x: u32, n: usize) -> u32 {
        let (mut x, mut n) = (self.modulus - u64::from(x), n as u64);
        while n.is_multiple_of(self.prime) {
            (x, n) = (x / self.prime, n / self.prime);
        }
        let inverse = if n == 1 { 1 } else { n.mod_inverse(self.modulus).expect("n is a unit") };
        (x * inverse % self.modulus) as u32
    }
}

/// The ring (Z/p^K)\[z\] that reduces to GF(p^k). An element is its k coordinates.
struct GaloisRing {
    base: PrimePower,
    ring: Quotient<u32>,
}

impl Ring for GaloisRing {
    type Element = SmallVec<[u32; 16]>;

    fn integer(&self, n: usize) -> Self::Element {
        (0..self.ring.degree()).map(|i| if i == 0 { self.base.integer(n) } else { 0 }).collect()
    }

    fn convolve(&self, a: &[Self::Element], b: &[Self::Element]) -> Self::Element {
        self.ring.dot(a.iter().zip(b.iter().rev()).map(|(x, y)| (&x[..], &y[..])))
    }

    fn negated_quotient(&self, x: Self::Element, n: usize) -> Self::Element {
        x.into_iter().map(|coordinate| self.base.negated_quotient(coordinate, n)).collect()
    }
}

/// The tensor product over GF(q).
pub(super) fn tensor_over(
    field: Field,
    [f, g]: [&[u32]; 2],
    context: &Context,
) -> Result<Vec<u32>> {
    let (degree, k, prime) =
        ((f.len() - 1) * (g.len() - 1), field.degree(), field.characteristic());
    let mut base = PrimePower { prime: prime.into(), modulus: prime.into() };
    while base.modulus <= 2 * degree as u64 {
        base.modulus *= base.prime;
    }
    let products_per_sum = if k == 1 { 1 } else { (degree + 1) * k };
    if u128::from(base.modulus).pow(2) * products_per_sum as u128 >= 1 << 64 {
        return Err(limit!("a product of degree {degree} is too large to form over {field}"));
    }
    if k == 1 {
        return Ok(base.tensor([f, g], context)?.iter().map(|c| c % prime).collect());
    }
    let overflow = field.digits(field.pow(field.generator(), k as u64)).collect();
    let ring = Quotient { modulus: base.modulus as u32, overflow };
    let lift = |f: &[u32]| f.iter().map(|&c| field.digits(c).collect()).collect::<Vec<_>>();
    let product = GaloisRing { base, ring }.tensor([&lift(f), &lift(g)], context)?;
    Ok(product.iter().map(|c| c.iter().rfold(0, |x, digit| x * prime + digit % prime)).collect())
}
