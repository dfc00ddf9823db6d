//! Kernels for the primes from 257 to 2^31, whose entries take half a word each.
//!
//! They use only products of two half words, so that the compiler can turn them into whichever
//! vector instructions their caller has enabled.

use super::{Kernel, Product};

const LOW: u64 = u32::MAX as u64;
/// The words of a row whose sums are held at one time.
const STRIP: usize = 64;

/// Uses Shoup's multiplication, in which one division serves the whole row.
#[inline(always)]
pub(super) fn add_multiple(kernel: &Kernel, target: &mut [u64], source: &[u64], scalar: u32) {
    let (prime, scalar) = (u64::from(kernel.prime), u64::from(scalar));
    let scaled = ((scalar << 32) / prime) & LOW;
    let lower = |x: u32| x.min(x.wrapping_sub(kernel.prime));
    let entry = |t: u64, s: u64| {
        let multiple = s * scalar - ((s * scaled) >> 32) * prime;
        u64::from(lower(t as u32 + lower(multiple as u32)))
    };
    for (t, s) in target.iter_mut().zip(source) {
        *t = entry(*t & LOW, s & LOW) | entry(*t >> 32, s >> 32) << 32;
    }
}

#[inline(always)]
pub(super) fn add_product(kernel: &Kernel, product: Product<'_>) {
    let Product { target, left, right, width, .. } = product;
    // Sums stay below this multiple of p, which exceeds every product and is at most 2^63.
    let bound = u64::from(kernel.prime) << 32;
    let add = |sum: u64, term: u64| (sum + term).min((sum + term).wrapping_sub(bound));
    let (mut low, mut high) = ([0; STRIP], [0; STRIP]);
    for start in (0..width).step_by(STRIP) {
        let strip = STRIP.min(width - start);
        for i in 0..product.rows {
            let target = &mut target[i * product.target_stride + start..][..strip];
            for (j, t) in target.iter().enumerate() {
                (low[j], high[j]) = (t & LOW, t >> 32);
            }
            for k in 0..product.inner {
                let scalar = u64::from(kernel.get(&left[i * product.left_stride..], k));
                if scalar != 0 {
                    let row = &right[k * product.right_stride + start..][..strip];
                    for ((low, high), s) in low.iter_mut().zip(&mut high).zip(row) {
                        *low = add(*low, scalar * (s & LOW));
                        *high = add(*high, scalar * (s >> 32));
                    }
                }
            }
            for (j, t) in target.iter_mut().enumerate() {
                *t = u64::from(kernel.reduce(low[j])) | u64::from(kernel.reduce(high[j])) << 32;
            }
        }
    }
}
