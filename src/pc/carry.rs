//! Arithmetic in the abelian tail of a pc group, where exponents are added as integers.
//!
//! An exponent of p or more is *settled* by carrying a power of g_j^p into the later exponents. For
//! a small p that waits until the exponent is read. For a large p it is done whenever a product of
//! exponents is added, so that between such steps an exponent is a short sum of residues.

use super::collector::{Group, Letter, Word, empty_cells};
use super::linear::Digit;

/// Up to this prime, 2^32 products of three residues add up to less than 2^62.
const LAZY_PRIME: Digit = 1 << 10;

/// A carry of more bits than this is split, since carries can double from letter to letter.
const CARRY_BITS: u32 = 16;

impl Group {
    /// Whether products of exponents may be added with no regard for overflow.
    #[inline]
    pub(super) fn is_lazy(&self) -> bool {
        self.prime.get() <= LAZY_PRIME
    }

    /// Multiplies `x` by a power of a word in the abelian tail, for `times` below p².
    #[inline]
    pub(super) fn add_power(&self, x: &mut [u64], word: &[Letter], times: u64) {
        if self.is_lazy() {
            add_word(x, word, times);
        } else {
            self.add_settled_power(x, word.iter().copied(), times);
        }
    }

    /// As [`Self::add_power`], for any prime.
    #[cold]
    pub(super) fn add_settled_power(
        &self,
        x: &mut [u64],
        word: impl Iterator<Item = Letter>,
        times: u64,
    ) {
        let p = u128::from(self.prime.get());
        for letter in word {
            let j = letter.index();
            let sum = u128::from(x[j]) + u128::from(times) * u128::from(letter.exponent);
            x[j] = (sum % p) as u64;
            if !self.power_word(j).is_empty() {
                self.add_carry(x, j, (sum / p) as u64);
                self.settle_from(x, j + 1);
            }
        }
    }

    /// Brings the exponent of g_j below p. Only those in the abelian tail can be larger.
    #[inline]
    pub(super) fn settle(&self, x: &mut [u64], j: usize) {
        if x[j] >= u64::from(self.prime.get()) {
            if self.is_lazy() { self.carry_from(x, j) } else { self.settle_from(x, j) }
        }
    }

    fn settle_from(&self, x: &mut [u64], start: usize) {
        for j in start..self.length {
            if x[j] >= u64::from(self.prime.get()) {
                self.carry_from(x, j);
            }
        }
    }

    #[inline]
    fn carry_from(&self, x: &mut [u64], j: usize) {
        let p = u64::from(self.prime.get());
        let carry = if p == 2 { x[j] / 2 } else { x[j] / p };
        x[j] -= carry * p;
        self.add_carry(x, j, carry);
    }

    /// Multiplies `x` by the p-th power of g_j, `carry` times.
    #[inline]
    fn add_carry(&self, x: &mut [u64], j: usize, carry: u64) {
        if carry >> CARRY_BITS == 0 {
            add_word(x, self.power_word(j), carry);
        } else if !self.power_word(j).is_empty() {
            self.add_long_carry(x, j, carry);
        }
    }

    #[cold]
    fn add_long_carry(&self, x: &mut [u64], j: usize, mut carry: u64) {
        let cells = self.long_carries.get_or_init(|| empty_cells(self.length));
        let multiples = cells[j].get_or_init(|| {
            let mut word = Word::from(self.power_word(j));
            std::array::from_fn(|_| {
                let mut x = vec![0; self.length];
                add_word(&mut x, &word, 1 << CARRY_BITS);
                word = self.settled_letters(&mut x, j + 1).collect();
                word.clone()
            })
        });
        for word in [self.power_word(j), &multiples[0], &multiples[1], &multiples[2]] {
            add_word(x, word, carry % (1 << CARRY_BITS));
            carry >>= CARRY_BITS;
        }
    }

    /// The normal word of `x`, from g_start on.
    pub(super) fn settled_letters(
        &self,
        x: &mut [u64],
        start: usize,
    ) -> impl Iterator<Item = Letter> {
        (start..self.length).filter_map(move |j| {
            self.settle(x, j);
            (x[j] != 0).then(|| Letter::new(j, x[j] as Digit))
        })
    }
}

#[inline]
fn add_word(x: &mut [u64], word: &[Letter], times: u64) {
    for letter in word {
        x[letter.index()] += times * u64::from(letter.exponent);
    }
}
