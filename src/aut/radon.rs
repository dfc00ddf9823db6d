//! Sums of colours over all hyperplanes at once.
//!
//! If f is constant on the lines of GF(p)^d, its Fourier transform at a linear form λ is
//! (p Σ_(λx=0) f(x) - Σ f(x)) / (p - 1), which tells the sum over the hyperplane. Over the integers
//! modulo a prime q ≡ 1 (mod p) it takes about d p^d products, where the sums would take p^(2d-3).

use malachite::base::num::arithmetic::traits::ModPow;
use malachite::base::num::factorization::traits::IsPrime;

use super::space::Space;

/// The modulus is the first suitable prime after this. A sum of p products then fits a word.
const LEAST_MODULUS: u64 = 1 << 22;

pub(super) struct Radon {
    modulus: u64,
    /// ⌊2^64 / modulus⌋, for Barrett reduction.
    reciprocal: u64,
    /// The powers of a p-th root of unity. None are needed for p = 2.
    roots: Vec<u32>,
}

impl Radon {
    pub(super) fn new(p: u64) -> Self {
        if p == 2 {
            return Self { modulus: 0, reciprocal: 0, roots: Vec::new() };
        }
        let mut modulus = LEAST_MODULUS / p * p + 1;
        while !modulus.is_prime() {
            modulus += p;
        }
        let mut candidates = (2..modulus).map(|a| a.mod_pow((modulus - 1) / p, modulus));
        let root = candidates.find(|&root| root != 1).unwrap_or(1);
        let powers = std::iter::successors(Some(1), |power| Some(power * root % modulus));
        let roots = powers.take(p as usize).map(|power| power as u32).collect();
        Self { modulus, reciprocal: u64::MAX / modulus, roots }
    }

    /// About how many operations a transform takes.
    pub(super) fn cost(space: &Space) -> usize {
        space.dimension * space.size()
    }

    /// For each point of the dual space, a number that depends only on the sum of `values` over
    /// the points in its kernel, and on their total.
    pub(super) fn transform(&self, space: &Space, values: &[u64]) -> Vec<u64> {
        if self.roots.is_empty() {
            return hadamard(values.to_vec());
        }
        // The transform of the function that is 0 except at the vectors that represent points.
        // Those whose last coordinate is the k-th form an affine space of dimension k.
        let (mut spectrum, mut rest) = (vec![0u32], &values[1..]);
        for _ in 0..space.dimension {
            let (chart, later) = rest.split_at(spectrum.len());
            let chart = self.fourier(chart.iter().map(|&value| self.reduce(value)).collect());
            let mut extended = Vec::with_capacity(chart.len() * self.roots.len());
            for &root in &self.roots {
                let term = |(&a, &b): (&u32, &u32)| u64::from(a) + u64::from(root) * u64::from(b);
                extended.extend(spectrum.iter().zip(&chart).map(|pair| self.reduce(term(pair))));
            }
            (spectrum, rest) = (extended, later);
        }
        let mut sums = vec![0u64; values.len()];
        for (&point, value) in space.point_of.iter().zip(spectrum) {
            sums[point as usize] += u64::from(value);
        }
        sums.into_iter().map(|sum| self.reduce(sum).into()).collect()
    }

    #[inline]
    fn reduce(&self, sum: u64) -> u32 {
        let quotient = ((u128::from(sum) * u128::from(self.reciprocal)) >> 64) as u64;
        let rest = sum - quotient * self.modulus;
        rest.min(rest.wrapping_sub(self.modulus)) as u32
    }

    /// The Fourier transform of any function on GF(p)^k.
    fn fourier(&self, mut table: Vec<u32>) -> Vec<u32> {
        let p = self.roots.len();
        let (mut next, mut sums) = (table.clone(), vec![0u64; table.len() / p]);
        // Each pass transforms the highest coordinate and makes it the lowest.
        for _ in 0..table.len().ilog(p) {
            for frequency in 0..p {
                sums.fill(0);
                for (digit, slab) in table.chunks_exact(sums.len()).enumerate() {
                    let root = u64::from(self.roots[digit * frequency % p]);
                    sums.iter_mut().zip(slab).for_each(|(sum, &x)| *sum += root * u64::from(x));
                }
                let places = next[frequency..].iter_mut().step_by(p);
                places.zip(&sums).for_each(|(place, &sum)| *place = self.reduce(sum));
            }
            std::mem::swap(&mut table, &mut next);
        }
        table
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
