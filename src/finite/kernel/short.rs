//! Kernels for rows of a word or two over GF(3), GF(5) and GF(7), in plain registers.
//!
//! A vector register has to be read and written under a mask for such rows, and the next read then
//! waits for the write. This way a product of 4 by 4 matrices takes a little over half the time.

use super::{Kernel, Product};

const BYTES: u64 = u64::MAX / 0xff;
const HALVES: u64 = u64::MAX / 0xffff;

/// The most words in a short row.
const WIDTH: usize = 2;

impl Kernel {
    /// Whether these kernels serve rows of this many words, and sums of this many multiples.
    #[inline(always)]
    pub(super) fn is_short(&self, width: usize, terms: usize) -> bool {
        let largest = self.prime as usize - 1;
        width <= WIDTH && (3..=7).contains(&self.prime) && largest + terms * largest * largest < 256
    }

    /// Each byte modulo p.
    #[inline(always)]
    fn reduce_bytes(&self, word: u64) -> u64 {
        let (p, reciprocal) = (u64::from(self.prime), self.reciprocal >> 56);
        let (low, high) = (word & (0xff * HALVES), word >> 8 & (0xff * HALVES));
        let quotients =
            (low * reciprocal) >> 8 & (0xff * HALVES) | (high * reciprocal) & !(0xff * HALVES);
        let rest = word - quotients * p;
        rest - ((rest + (0x80 - p) * BYTES) >> 7 & BYTES) * p
    }
}

#[inline(always)]
pub(super) fn add_multiple(kernel: &Kernel, target: &mut [u64], source: &[u64], scalar: u32) {
    for (target, source) in target.iter_mut().zip(source) {
        *target = kernel.reduce_bytes(*target + source * u64::from(scalar));
    }
}

/// Whether a product is short, and has at most the terms of one of two 8 by 8 matrices.
#[inline(always)]
pub(super) fn pays(kernel: &Kernel, product: &Product<'_>) -> bool {
    product.rows * product.inner * product.width <= 64
        && kernel.is_short(product.width, product.inner)
}

pub(super) fn add_product(kernel: &Kernel, product: Product<'_>) {
    for column in 0..product.width {
        for i in 0..product.rows {
            let left = &product.left[i * product.left_stride..];
            let target = &mut product.target[i * product.target_stride + column];
            let term = |k: usize| {
                (left[k / 8] >> (8 * (k % 8)) & 0xff)
                    * product.right[k * product.right_stride + column]
            };
            *target = kernel.reduce_bytes(*target + (0..product.inner).map(term).sum::<u64>());
        }
    }
}
