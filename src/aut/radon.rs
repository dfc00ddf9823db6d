//! Sums of colours over all hyperplanes at once.
//!
//! If f is constant on the lines of GF(p)^d, its Fourier transform at a linear form λ is
//! (p Σ_(λx=0) f(x) - Σ f(x)) / (p - 1), which tells the sum over the hyperplane. Over the integers
//! modulo a prime q ≡ 1 (mod p) it takes d p^(d+1) products, where the sums would take p^(2d-3).

use malachite::base::num::arithmetic::traits::ModPow;
use malachite::base::num::factorization::traits::IsPrime;

use super::space::Space;

/// The modulus is the first suitable prime after this. A sum of p products then fits a word.
const LEAST_MODULUS: u64 = 1 << 22;

pub(super) struct Radon {
    modulus: u64,
    /// The powers of a p-th root of unity.
    roots: Vec<u32>,
}

impl Radon {
    pub(super) fn new(p: u64) -> Self {
        if p == 2 {
            return Self { modulus: 0, roots: Vec::new() };
        }
        let mut modulus = LEAST_MODULUS / p * p + 1;
        while !modulus.is_prime() {
            modulus += p;
        }
        let mut candidates = (2..modulus).map(|a| a.mod_pow((modulus - 1) / p, modulus));
        let root = candidates.find(|&root| root != 1).unwrap_or(1);
        let powers = std::iter::successors(Some(1), |power| Some(power * root % modulus));
        Self { modulus, roots: powers.take(p as usize).map(|power| power as u32).collect() }
    }

    /// About how many operations a transform takes.
    pub(super) fn cost(space: &Space) -> usize {
        space.dimension * space.size() * usize::from(space.prime.get()) / 2
    }

    /// For each point of the dual space, a number that depends only on the sum of `values` over
    /// the points in its kernel, and on their total.
    pub(super) fn transform(&self, space: &Space, values: &[u64]) -> Vec<u64> {
        if self.roots.is_empty() {
            return hadamard(values.to_vec());
        }
        let (p, reciprocal) = (self.roots.len(), u64::MAX / self.modulus);
        let reduce = |sum: u64| {
            let rest =
                sum - ((u128::from(sum) * u128::from(reciprocal)) >> 64) as u64 * self.modulus;
            rest.min(rest.wrapping_sub(self.modulus)) as u32
        };
        let value = |&point: &u32| reduce(values[point as usize]);
        let mut table: Vec<u32> = space.point_of.iter().map(value).collect();
        let (mut next, mut sums) = (table.clone(), vec![0u64; table.len() / p]);
        // Each pass transforms the highest coordinate and makes it the lowest.
        for _ in 0..space.dimension {
            for frequency in 0..p {
                sums.fill(0);
                for (digit, slab) in table.chunks_exact(sums.len()).enumerate() {
                    let root = u64::from(self.roots[digit * frequency % p]);
                    sums.iter_mut().zip(slab).for_each(|(sum, &x)| *sum += root * u64::from(x));
                }
                let places = next[frequency..].iter_mut().step_by(p);
                places.zip(&sums).for_each(|(place, &sum)| *place = reduce(sum));
            }
            std::mem::swap(&mut table, &mut next);
        }
        space.points.iter().map(|&form| table[space.index(form)].into()).collect()
    }
}

fn hadamard(mut values: Vec<u64>) -> Vec<u64> {
    for half in (0..values.len().ilog2()).map(|bit| 1 << bit) {
        for block in values.chunks_exact_mut(2 * half) {
            let (low, high) = block.split_at_mut(half);
            for (a, b) in low.iter_mut().zip(high) {
                (*a, *b) = (a.wrapping_add(*b), a.wrapping_sub(*b));
            }
        }
    }
    values
}
