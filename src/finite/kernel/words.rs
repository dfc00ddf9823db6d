//! Kernels for the primes from 257 to 2^31, whose entries take half a word each.
//!
//! They use only products of two half words, so that the compiler can turn them into whichever
//! vector instructions their caller has enabled.

use super::{Kernel, Product};

const LOW: u64 = u32::MAX as u64;
/// The words of a row whose sums are held at one time.
const STRIP: usize = 128;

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
    if kernel.prime < 1 << 29 { add_by::<8>(kernel, product) } else { add_by::<2>(kernel, product) }
}

/// Adds `TERMS` rows in each pass over the sums. That many products must not exceed 2^32 p.
#[inline(always)]
fn add_by<const TERMS: usize>(kernel: &Kernel, product: Product<'_>) {
    let Product { target, left, right, inner, width, .. } = product;
    // Sums stay below this multiple of p, which is less than 2^63.
    let bound = u64::from(kernel.prime) << 32;
    let add = |sum: u64, terms: u64| (sum + terms).min((sum + terms).wrapping_sub(bound));
    let (mut low, mut high) = ([0; STRIP], [0; STRIP]);
    for start in (0..width).step_by(STRIP) {
        let strip = STRIP.min(width - start);
        for i in 0..product.rows {
            let target = &mut target[i * product.target_stride + start..][..strip];
            let left = &left[i * product.left_stride..][..inner.div_ceil(2)];
            for j in 0..strip {
                (low[j], high[j]) = (target[j] & LOW, target[j] >> 32);
            }
            for (first, words) in (0..).step_by(TERMS).zip(left.chunks(TERMS / 2)) {
                let (mut scalars, mut rows) = ([0; TERMS], [&right[..strip]; TERMS]);
                for k in 0..TERMS.min(inner - first) {
                    scalars[k] = (words[k / 2] >> (k % 2 * 32)) as u32;
                    rows[k] = &right[(first + k) * product.right_stride + start..][..strip];
                }
                if scalars == [0; TERMS] {
                    continue;
                }
                for j in 0..strip {
                    let (mut lows, mut highs) = (0, 0);
                    for k in 0..TERMS {
                        // SAFETY: each of the rows has `strip` words.
                        let word = unsafe { *rows[k].get_unchecked(j) };
                        lows += u64::from(scalars[k]) * (word & LOW);
                        highs += u64::from(scalars[k]) * (word >> 32);
                    }
                    (low[j], high[j]) = (add(low[j], lows), add(high[j], highs));
                }
            }
            for j in 0..strip {
                target[j] =
                    u64::from(kernel.reduce(low[j])) | u64::from(kernel.reduce(high[j])) << 32;
            }
        }
    }
}
