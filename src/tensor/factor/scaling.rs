//! From a table of roots to two factors over the base field, if it has any.
//!
//! The first column and row have elementary symmetric functions ±a_i and ±b_j, and the
//! factors have the roots λc and μr, for some λ and μ with λμγ = 1. Let d and e be the greatest
//! common divisors of the indices of the nonzero a_i and b_j, and l their least common multiple.
//! Euclid's algorithm gives Laurent monomials s in the a_i and t in the b_j of weights d and e.
//!
//! The values a_i/s^(i/d), b_j/t^(j/e) and w = s^(l/d) t^(l/e) / γ^l do not change under scaling,
//! so they lie in the base field if any factors do. Take u and v with ul/d + vl/e = 1, and set
//! λ^d = w^u/s and μ^e = w^v/t. The factors then have coefficients that are products of those
//! values, and λμγ is an l-th root of unity, which permutes the roots. So this one scaling succeeds
//! if any does.

use malachite::base::num::arithmetic::traits::{ExtendedGcd, Lcm};

/// A commutative ring that holds the roots.
pub(super) trait RootRing {
    type Element: Clone;

    fn one(&self) -> Self::Element;
    fn sub(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    /// The inverse of a unit.
    fn inverse(&self, a: &Self::Element) -> Self::Element;

    /// A power, which is of a unit if the exponent is negative.
    fn pow(&self, a: &Self::Element, exponent: i64) -> Self::Element {
        if exponent < 0 {
            return self.pow(&self.inverse(a), -exponent);
        }
        (0..i64::BITS - exponent.leading_zeros()).rev().fold(self.one(), |power, bit| {
            let square = self.mul(&power, &power);
            if exponent >> bit & 1 == 1 { self.mul(&square, a) } else { square }
        })
    }

    /// The series ∏(1 - αt) over these roots α.
    fn expand(&self, roots: impl Iterator<Item = Self::Element>) -> Vec<Self::Element> {
        let mut f = vec![self.one()];
        for root in roots {
            f.push(self.sub(&root, &root));
            for i in (1..f.len()).rev() {
                f[i] = self.sub(&f[i], &self.mul(&f[i - 1], &root));
            }
        }
        f
    }
}

/// The scaling for the tables in which a given set of coefficients is nonzero.
pub(super) struct Scaling {
    /// The numbers d and e.
    steps: [usize; 2],
    /// λ^d and μ^e, as Laurent monomials.
    units: [Vec<(Letter, i64)>; 2],
}

#[derive(Clone, Copy)]
enum Letter {
    /// Of the column (side 0) or the row (side 1).
    Coefficient {
        side: usize,
        index: usize,
    },
    Corner,
}

impl Scaling {
    /// The scaling for the series of a first column and a first row.
    pub(super) fn new<T>(sides: &[Vec<T>; 2], is_zero: impl Fn(&T) -> bool) -> Self {
        let [(d, s), (e, t)] = [0, 1].map(|side| {
            let (mut step, mut monomial) = (0_i64, Vec::<(Letter, i64)>::new());
            for (index, _) in sides[side].iter().enumerate().skip(1).filter(|c| !is_zero(c.1)) {
                let (divisor, old, new) = step.extended_gcd(index as i64);
                if divisor as i64 != step {
                    monomial.iter_mut().for_each(|power| power.1 *= old);
                    monomial.push((Letter::Coefficient { side, index }, new));
                    step = divisor as i64;
                }
            }
            (step as usize, monomial)
        });
        let l = d.lcm(e);
        let [l_by_d, l_by_e] = [l / d, l / e].map(|quotient| quotient as i64);
        let (_, u, v) = l_by_d.extended_gcd(l_by_e);
        let monomial = |of_s: i64, of_t: i64, of_corner: i64| -> Vec<_> {
            let s = s.iter().map(|&(letter, exponent)| (letter, exponent * of_s));
            let t = t.iter().map(|&(letter, exponent)| (letter, exponent * of_t));
            s.chain(t).chain([(Letter::Corner, of_corner)]).filter(|power| power.1 != 0).collect()
        };
        let lambda = monomial(u * l_by_d - 1, u * l_by_e, -u * l as i64);
        let mu = monomial(v * l_by_d, v * l_by_e - 1, -v * l as i64);
        Self { steps: [d, e], units: [lambda, mu] }
    }

    /// Each coefficient of the factors is a quotient of two forms of at most this degree in the
    /// roots.
    pub(super) fn degree(&self, degrees: [usize; 2]) -> u64 {
        let of_side = |side: usize| {
            let weighted = self.units[side].iter().map(|&(letter, exponent)| match letter {
                Letter::Coefficient { index, .. } => exponent * index as i64,
                Letter::Corner => exponent,
            });
            let (above, below): (Vec<_>, Vec<_>) = weighted.partition(|&weight| weight > 0);
            let unit = above.iter().sum::<i64>().max(-below.iter().sum::<i64>()) as u64;
            degrees[side] as u64 + (degrees[side] / self.steps[side]) as u64 * unit
        };
        of_side(0).max(of_side(1))
    }

    /// The two factors, unless `descend` finds a coefficient outside the base field.
    pub(super) fn factors<R: RootRing, T>(
        &self,
        ring: &R,
        sides: &[Vec<R::Element>; 2],
        corner: &R::Element,
        descend: impl Fn(&R::Element) -> Option<T>,
    ) -> Option<[Vec<T>; 2]> {
        let factor = |side: usize| -> Option<Vec<T>> {
            let unit = self.units[side].iter().fold(ring.one(), |product, &(letter, exponent)| {
                let value = match letter {
                    Letter::Coefficient { side, index } => &sides[side][index],
                    Letter::Corner => corner,
                };
                ring.mul(&product, &ring.pow(value, exponent))
            });
            let mut power = ring.one();
            let scaled = sides[side].iter().enumerate().map(|(i, c)| {
                if i > 0 && i % self.steps[side] == 0 {
                    power = ring.mul(&power, &unit);
                }
                descend(&ring.mul(c, &power))
            });
            Some(scaled.collect::<Option<Vec<_>>>()?.into_iter().rev().collect())
        };
        Some([factor(0)?, factor(1)?])
    }
}
