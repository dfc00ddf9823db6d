//! Products over GF(2) with the Galois field instructions.
//!
//! One instruction multiplies eight pairs of 8 by 8 bit matrices. Both factors are first cut into
//! such tiles, a word each; then a register takes 8 rows by 64 columns of the product.

use std::arch::x86_64::*;

use smallvec::SmallVec;

use super::Product;

/// The rows of the left factor that are tiled at one time.
const BLOCK: usize = 64;

/// Whether cutting the right factor into tiles costs less than it saves. Bounds from 2 to 24
/// normalise five subspaces of GF(2)^400 in times within 10%.
pub(super) fn pays(product: &Product<'_>) -> bool {
    product.rows >= 6 && product.inner >= 6
}

/// The byte permutation that transposes 8 words, and then reverses each if `reversed`.
const fn transposition(reversed: bool) -> [u8; 64] {
    let mut order = [0; 64];
    let mut n = 0;
    while n < 64 {
        let byte = if reversed { 7 - n % 8 } else { n % 8 };
        order[n] = (8 * byte + n / 8) as u8;
        n += 1;
    }
    order
}

#[inline]
#[target_feature(enable = "avx512bw,avx512vbmi")]
fn transpose<const REVERSED: bool>(bytes: __m512i) -> __m512i {
    // SAFETY: both types are 64 bytes without invalid values.
    let order: __m512i = unsafe { std::mem::transmute(const { transposition(REVERSED) }) };
    _mm512_permutexvar_epi8(order, bytes)
}

/// One word from each of `count` rows, at most 8, and zero for the others.
#[inline]
#[target_feature(enable = "avx512bw")]
fn gather(words: &[u64], stride: usize, count: usize) -> __m512i {
    if stride == 1 {
        let (words, mask) = (&words[..count], ((1u32 << count) - 1) as u8);
        // SAFETY: the mask keeps within the slice.
        return unsafe { _mm512_maskz_loadu_epi64(mask, words.as_ptr().cast()) };
    }
    let word = |r: usize| if r < count { words[r * stride] as i64 } else { 0 };
    _mm512_setr_epi64(word(0), word(1), word(2), word(3), word(4), word(5), word(6), word(7))
}

#[inline]
fn to_words(register: __m512i) -> [u64; 8] {
    // SAFETY: both types are 64 bytes without invalid values.
    unsafe { std::mem::transmute(register) }
}

#[target_feature(enable = "avx512bw,avx512vl,avx512vbmi,gfni")]
pub(super) fn add_product(product: Product<'_>) {
    let Product { target, target_stride, left, right, rows, inner, width, .. } = product;
    let (depth, left_words) = (inner.div_ceil(8), inner.div_ceil(64));

    // The instruction wants its matrix by columns, last first, and can itself transpose a tile.
    let identity = _mm512_set1_epi64(0x0102_0408_1020_4080);
    let mut right_tiles = SmallVec::<[__m512i; 16]>::from_elem(identity, width * depth);
    for k in 0..depth {
        for j in 0..width {
            let words = &right[8 * k * product.right_stride + j..];
            let tiles =
                transpose::<true>(gather(words, product.right_stride, 8.min(inner - 8 * k)));
            right_tiles[j * depth + k] = _mm512_gf2p8affine_epi64_epi8(identity, tiles, 0);
        }
    }

    let mut left_tiles = SmallVec::<[[u64; 8]; 16]>::new();
    for block in (0..rows).step_by(BLOCK) {
        let bands = (block..rows.min(block + BLOCK)).step_by(8);
        left_tiles.clear();
        for i in bands.clone() {
            for k in 0..left_words {
                let words = &left[i * product.left_stride + k..];
                let band = gather(words, product.left_stride, 8.min(rows - i));
                left_tiles.push(to_words(transpose::<false>(band)));
            }
        }
        for (j, right_tiles) in right_tiles.chunks_exact(depth).enumerate() {
            for (i, left_tiles) in bands.clone().zip(left_tiles.chunks_exact(left_words)) {
                let mut sum = _mm512_setzero_si512();
                let left_tiles = &left_tiles.as_flattened()[..right_tiles.len()];
                for k in 0..right_tiles.len() {
                    let left = _mm512_set1_epi64(left_tiles[k] as i64);
                    let term = _mm512_gf2p8affine_epi64_epi8(left, right_tiles[k], 0);
                    sum = _mm512_xor_si512(sum, term);
                }
                let band = to_words(transpose::<false>(sum));
                let target = &mut target[i * target_stride + j..];
                if target_stride == 1 && rows - i >= 8 {
                    let target = &mut target[..8];
                    (0..8).for_each(|r| target[r] ^= band[r]);
                } else {
                    (0..8.min(rows - i)).for_each(|r| target[r * target_stride] ^= band[r]);
                }
            }
        }
    }
}
