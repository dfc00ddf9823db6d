//! Sums Σ c_i·M/p_i over primes p_i with product M, as the Chinese remainder theorem needs them.

use malachite::Natural;

/// So many cofactors fill 16 kB, and stay in the first cache. More are split in halves.
const MOST_IN_A_TABLE: usize = 64;

/// The numbers M/p_i.
pub(super) struct Cofactors {
    product: Natural,
    count: usize,
    parts: Parts,
}

enum Parts {
    /// The lowest limb of each cofactor, then the next of each, and so on.
    Table(Vec<u64>),
    Halves(Box<[Cofactors; 2]>),
}

impl Cofactors {
    pub(super) fn new(primes: &[u32]) -> Self {
        let count = primes.len();
        if count > MOST_IN_A_TABLE {
            let halves = [&primes[..count / 2], &primes[count / 2..]].map(Self::new);
            let product = &halves[0].product * &halves[1].product;
            return Self { product, count, parts: Parts::Halves(Box::new(halves)) };
        }
        let product: Natural = primes.iter().copied().map(Natural::from).product();
        let mut table = vec![0; count * product.limb_count() as usize];
        for (i, &prime) in primes.iter().enumerate() {
            for (k, limb) in (&product / Natural::from(prime)).limbs().enumerate() {
                table[k * count + i] = limb;
            }
        }
        Self { product, count, parts: Parts::Table(table) }
    }

    /// The sum for these coefficients, which are below 2^48.
    pub(super) fn combine(&self, coefficients: &[u64]) -> Natural {
        match &self.parts {
            Parts::Halves(halves) => {
                let ([low, high], (left, right)) =
                    (&**halves, coefficients.split_at(halves[0].count));
                low.combine(left) * &high.product + high.combine(right) * &low.product
            }
            Parts::Table(table) => {
                let mut limbs = Vec::with_capacity(self.count / 2 + 3);
                let (mut sum, coefficients) = (0u128, &coefficients[..self.count]);
                for row in table.chunks_exact(self.count.max(1)) {
                    for i in 0..row.len() {
                        sum += u128::from(row[i]) * u128::from(coefficients[i]);
                    }
                    limbs.push(sum as u64);
                    sum >>= 64;
                }
                limbs.push(sum as u64);
                Natural::from_owned_limbs_asc(limbs)
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::integers::primes_below;

    #[test]
    fn sums_agree_with_the_definition_in_one_table_and_in_several() {
        for count in [0, 1, 2, 63, 64, 65, 200] {
            let primes: Vec<_> = primes_below(1 << 31).take(count).collect();
            let coefficients: Vec<_> = (0..count as u64).map(|i| (1 << 48) - 1 - i * i).collect();
            let cofactors = Cofactors::new(&primes);
            let term = |(&p, &c)| &cofactors.product / Natural::from(p) * Natural::from(c);
            let expected: Natural = primes.iter().zip(&coefficients).map(term).sum();
            assert_eq!(cofactors.combine(&coefficients), expected, "{count} primes");
        }
    }
}
