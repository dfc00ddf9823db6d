//! The inner loops of linear algebra over a prime field GF(p).
//!
//! A row is a slice of 64-bit words, lowest entry first: 64 entries a word over GF(2), 8 for
//! p < 256, and 2 otherwise. Entries are always reduced and the padding is zero, so equal rows have
//! equal words. Two operations carry everything else: adding a multiple of a row, and adding a
//! product of blocks. Each has a portable form, and faster ones that the processor selects at run
//! time and that give the same words.

#![allow(unsafe_code)]

mod bits;
mod bytes;
pub(crate) mod counters;
#[cfg(target_arch = "x86_64")]
mod gfni;
#[cfg(target_arch = "x86_64")]
mod lanes;
mod panel;
mod short;
#[cfg(test)]
mod tests;
#[cfg(target_arch = "x86_64")]
mod vnni;
mod wide;
mod words;

pub(crate) use self::bits::ones;
use crate::instructions::Instructions;

/// The operands of `target += left * right`. Row i of each starts at word i times its stride.
pub(super) struct Product<'a> {
    pub(super) target: &'a mut [u64],
    pub(super) target_stride: usize,
    pub(super) left: &'a [u64],
    pub(super) left_stride: usize,
    pub(super) right: &'a [u64],
    pub(super) right_stride: usize,
    /// The number of rows of `target` and of `left`.
    pub(super) rows: usize,
    /// The number of rows of `right`, and of entries in a row of `left`.
    pub(super) inner: usize,
    /// The number of words in a row of `target` and of `right`.
    pub(super) width: usize,
}

/// The row operations of one prime field.
#[derive(Clone, Copy, Debug)]
pub(super) struct Kernel {
    prime: u32,
    /// An entry takes 2 to this power of bits.
    log_bits: u32,
    /// The integer part of 2^64 / p, for Barrett's reduction.
    reciprocal: u64,
    instructions: Instructions,
}

impl Kernel {
    /// The kernel for GF(`prime`), where `prime` is below 2^31.
    pub(super) fn new(prime: u32, instructions: Instructions) -> Self {
        let log_bits = match prime {
            2 => 0,
            3..256 => 3,
            _ => 5,
        };
        let reciprocal = ((1u128 << 64) / u128::from(prime)) as u64;
        Self { prime, log_bits, reciprocal, instructions }
    }

    /// `x` modulo p.
    #[inline(always)]
    pub(super) fn reduce(&self, x: u64) -> u32 {
        let quotient = ((u128::from(x) * u128::from(self.reciprocal)) >> 64) as u64;
        let rest = (x - quotient * u64::from(self.prime)) as u32;
        rest.min(rest.wrapping_sub(self.prime))
    }

    /// The number of bits that an entry takes.
    #[inline(always)]
    pub(super) fn entry_bits(&self) -> usize {
        1 << self.log_bits
    }

    /// The number of words that this many entries take.
    #[inline(always)]
    pub(super) fn words(&self, entries: usize) -> usize {
        (entries << self.log_bits).div_ceil(64)
    }

    #[inline(always)]
    fn entry_mask(&self) -> u64 {
        (1 << self.entry_bits()) - 1
    }

    #[inline(always)]
    pub(super) fn get(&self, row: &[u64], column: usize) -> u32 {
        let bit = column << self.log_bits;
        ((row[bit / 64] >> (bit % 64)) & self.entry_mask()) as u32
    }

    #[inline(always)]
    pub(super) fn set(&self, row: &mut [u64], column: usize, value: u32) {
        let bit = column << self.log_bits;
        let word = &mut row[bit / 64];
        *word = *word & !(self.entry_mask() << (bit % 64)) | u64::from(value) << (bit % 64);
    }

    /// The column of the first nonzero entry.
    #[inline(always)]
    pub(super) fn leading(&self, row: &[u64]) -> Option<usize> {
        let at = row.iter().position(|&word| word != 0)?;
        Some((at * 64 + row[at].trailing_zeros() as usize) >> self.log_bits)
    }

    /// Adds `scalar` times `source` to the equally long `target`.
    #[inline(always)]
    pub(super) fn add_multiple(&self, target: &mut [u64], source: &[u64], scalar: u32) {
        // Longer rows over GF(2) repay the call that brings wider registers. Any bound from 16 to
        // 64 words normalises subspaces of GF(2)^400 in the same time.
        if self.prime == 2 && target.len() < 16 {
            bits::add_multiple(target, source, scalar);
        } else if self.is_short(target.len(), 1) {
            short::add_multiple(self, target, source, scalar);
        } else if scalar != 0 {
            match self.instructions {
                Instructions::Portable => self.add_multiple_portably(target, source, scalar),
                // SAFETY: the processor has these instructions.
                #[cfg(target_arch = "x86_64")]
                Instructions::Avx2 => unsafe {
                    lanes::add_multiple_avx2(self, target, source, scalar);
                },
                // SAFETY: the processor has these instructions.
                #[cfg(target_arch = "x86_64")]
                Instructions::Avx512 => unsafe {
                    lanes::add_multiple_avx512(self, target, source, scalar);
                },
            }
        }
    }

    fn add_multiple_portably(&self, target: &mut [u64], source: &[u64], scalar: u32) {
        match self.prime {
            2 => bits::add_multiple(target, source, scalar),
            3..256 => bytes::add_multiple(self, target, source, scalar),
            _ => words::add_multiple(self, target, source, scalar),
        }
    }

    /// Over GF(2), eliminates in the bits `mask` of every `stride`-th word.
    pub(super) fn eliminate_panel(&self, words: &[u64], stride: usize, mask: u64) -> panel::Panel {
        match self.instructions {
            Instructions::Portable => panel::eliminate(words, stride, mask),
            // SAFETY: the processor has these instructions.
            #[cfg(target_arch = "x86_64")]
            Instructions::Avx2 => unsafe { panel::eliminate_avx2(words, stride, mask) },
            // SAFETY: the processor has these instructions.
            #[cfg(target_arch = "x86_64")]
            Instructions::Avx512 => unsafe { panel::eliminate_avx512(words, stride, mask) },
        }
    }

    pub(super) fn add_product(&self, product: Product<'_>) {
        if product.rows == 0 || product.inner == 0 || product.width == 0 {
            return;
        }
        match self.instructions {
            _ if short::pays(self, &product) => short::add_product(self, product),
            // SAFETY: the processor has these instructions.
            #[cfg(target_arch = "x86_64")]
            Instructions::Avx512 if self.prime == 2 && gfni::pays(&product) => unsafe {
                gfni::add_product(product);
            },
            // SAFETY: the processor has these instructions.
            #[cfg(target_arch = "x86_64")]
            Instructions::Avx512 if vnni::pays(self.prime, &product) => unsafe {
                vnni::add_product(self.prime, product);
            },
            _ if self.prime == 2 => bits::add_product(product),
            Instructions::Portable if self.prime < 256 => bytes::add_product(self, product),
            Instructions::Portable => words::add_product(self, product),
            // SAFETY: the processor has these instructions.
            #[cfg(target_arch = "x86_64")]
            Instructions::Avx2 => unsafe { lanes::add_product_avx2(self, product) },
            // SAFETY: the processor has these instructions.
            #[cfg(target_arch = "x86_64")]
            Instructions::Avx512 => unsafe { lanes::add_product_avx512(self, product) },
        }
    }
}
