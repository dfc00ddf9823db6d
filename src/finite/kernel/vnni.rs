//! Products over the odd primes below 128 with AVX-512's dot products of bytes.
//!
//! One instruction adds four terms to each of 16 entries. The right factor is first interleaved, four
//! rows at a time, and sums are reduced once in single precision, where they are exact.

use std::arch::x86_64::*;

use smallvec::SmallVec;

use super::Product;
use super::lanes::Lanes;

/// The terms in one sum. They keep it below 2^24, and the interleaved rows within a level 1 cache.
const DEPTH: usize = 256;
/// The rows of the product whose sums are held in registers together.
const ROWS: usize = 4;

/// Whether interleaving the right factor costs less than it saves. Inner bounds from 2 to 32
/// solve the example `five-subspaces 200` in times within 5%.
pub(super) fn pays(prime: u32, product: &Product<'_>) -> bool {
    (3..128).contains(&prime) && product.rows >= ROWS && product.inner >= 8
}

#[inline]
#[target_feature(enable = "avx512bw")]
fn interleave([a, b, c, d]: [__m512i; 4]) -> [__m512i; 4] {
    let low = (_mm512_unpacklo_epi8(a, b), _mm512_unpacklo_epi8(c, d));
    let high = (_mm512_unpackhi_epi8(a, b), _mm512_unpackhi_epi8(c, d));
    [
        _mm512_unpacklo_epi16(low.0, low.1),
        _mm512_unpackhi_epi16(low.0, low.1),
        _mm512_unpacklo_epi16(high.0, high.1),
        _mm512_unpackhi_epi16(high.0, high.1),
    ]
}

/// `entries` plus the sums modulo p. Packing the sums into bytes undoes the interleaving.
#[inline]
#[target_feature(enable = "avx512bw")]
fn add_reduced(entries: __m512i, mut sums: [__m512i; 4], prime: u32) -> __m512i {
    let (modulus, reciprocal) = (_mm512_set1_ps(prime as f32), _mm512_set1_ps(1.0 / prime as f32));
    for sum in &mut sums {
        let exact = _mm512_cvtepi32_ps(*sum);
        let nearest = _mm512_roundscale_ps(_mm512_mul_ps(exact, reciprocal), _MM_FROUND_NO_EXC);
        *sum = _mm512_cvttps_epi32(_mm512_fnmadd_ps(nearest, modulus, exact));
    }
    let [a, b, c, d] = sums;
    let signed = _mm512_packs_epi16(_mm512_packs_epi32(a, b), _mm512_packs_epi32(c, d));
    let prime = _mm512_set1_epi8(prime as i8);
    let total = _mm512_add_epi8(entries, _mm512_min_epu8(signed, _mm512_add_epi8(signed, prime)));
    _mm512_min_epu8(total, _mm512_sub_epi8(total, prime))
}

/// For each word of a row of the left factor, the interleaved rows that its two halves multiply.
type Packed = [[[__m512i; 4]; 2]];

/// The sums for the rows of the left factor that start at these words.
#[inline]
#[target_feature(enable = "avx512bw,avx512vnni")]
fn sums(left: &[u64], starts: [usize; ROWS], packed: &Packed) -> [[__m512i; 4]; ROWS] {
    let mut sums = [[_mm512_setzero_si512(); 4]; ROWS];
    let [a, b, c, d] = starts;
    let length = packed.len();
    let (a, b, c, d) =
        (&left[a..][..length], &left[b..][..length], &left[c..][..length], &left[d..][..length]);
    for k in 0..length {
        if a[k] | b[k] | c[k] | d[k] != 0 {
            add_word(&mut sums[0], a[k], &packed[k]);
            add_word(&mut sums[1], b[k], &packed[k]);
            add_word(&mut sums[2], c[k], &packed[k]);
            add_word(&mut sums[3], d[k], &packed[k]);
        }
    }
    sums
}

#[inline]
#[target_feature(enable = "avx512bw,avx512vnni")]
fn add_word(sums: &mut [__m512i; 4], word: u64, [low, high]: &[[__m512i; 4]; 2]) {
    let (first, second) = (_mm512_set1_epi32(word as i32), _mm512_set1_epi32((word >> 32) as i32));
    for j in 0..4 {
        sums[j] = _mm512_dpbusd_epi32(_mm512_dpbusd_epi32(sums[j], first, low[j]), second, high[j]);
    }
}

#[target_feature(enable = "avx512bw,avx512vl,avx512vnni")]
pub(super) fn add_product(prime: u32, product: Product<'_>) {
    let Product { target, left, right, rows, inner, width, .. } = product;
    let mut packed = SmallVec::<[_; 8]>::with_capacity(inner.min(DEPTH).div_ceil(8));
    for first in (0..inner).step_by(DEPTH) {
        let end = inner.min(first + DEPTH);
        for start in (0..width).step_by(8) {
            let strip = 8.min(width - start);
            packed.clear();
            for k in (first..end).step_by(8) {
                let mut eight = [[_mm512_setzero_si512(); 4]; 2];
                for n in 0..8.min(end - k) {
                    let row = &right[(k + n) * product.right_stride + start..][..strip];
                    // SAFETY: this function's target features cover the type.
                    eight[n / 4][n % 4] = unsafe { Lanes::load(row) };
                }
                packed.push([interleave(eight[0]), interleave(eight[1])]);
            }
            // Past the last row, that row is computed again and dropped.
            let row = |i: usize| i.min(rows - 1) * product.left_stride + first / 8;
            for top in (0..rows).step_by(ROWS) {
                let sums =
                    sums(left, [row(top), row(top + 1), row(top + 2), row(top + 3)], &packed);
                for i in top..rows.min(top + ROWS) {
                    let target = &mut target[i * product.target_stride + start..][..strip];
                    // SAFETY: this function's target features cover the type.
                    unsafe { add_reduced(Lanes::load(target), sums[i - top], prime).store(target) };
                }
            }
        }
    }
}
