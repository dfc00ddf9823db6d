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

/// Whether interleaving the right factor costs less than it saves.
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

#[target_feature(enable = "avx512bw,avx512vl,avx512vnni")]
pub(super) fn add_product(prime: u32, product: Product<'_>) {
    let Product { target, left, right, rows, inner, width, .. } = product;
    let zero = _mm512_setzero_si512();
    // For each word of a row of the left factor, the interleaved rows that its two halves multiply.
    let mut packed =
        SmallVec::<[[[__m512i; 4]; 2]; 8]>::with_capacity(inner.min(DEPTH).div_ceil(8));
    for first in (0..inner).step_by(DEPTH) {
        let end = inner.min(first + DEPTH);
        for start in (0..width).step_by(8) {
            let strip = 8.min(width - start);
            packed.clear();
            for k in (first..end).step_by(8) {
                let mut eight = [[zero; 4]; 2];
                for (k, row) in (k..end).zip(eight.as_flattened_mut()) {
                    // SAFETY: this function's target features cover the type.
                    *row =
                        unsafe { Lanes::load(&right[k * product.right_stride + start..][..strip]) };
                }
                packed.push([interleave(eight[0]), interleave(eight[1])]);
            }
            for top in (0..rows).step_by(ROWS) {
                // Past the last row, that row is computed again and dropped.
                let lefts: [&[u64]; ROWS] = std::array::from_fn(|r| {
                    &left[(top + r).min(rows - 1) * product.left_stride + first / 8..]
                        [..packed.len()]
                });
                let mut sums = [[zero; 4]; ROWS];
                for (k, halves) in packed.iter().enumerate() {
                    if lefts.iter().fold(0, |any, left| any | left[k]) == 0 {
                        continue;
                    }
                    for (sums, left) in sums.iter_mut().zip(lefts) {
                        for (half, entries) in halves.iter().enumerate() {
                            let scalars = _mm512_set1_epi32((left[k] >> (32 * half)) as i32);
                            for (sum, &entries) in sums.iter_mut().zip(entries) {
                                *sum = _mm512_dpbusd_epi32(*sum, scalars, entries);
                            }
                        }
                    }
                }
                for (r, &sums) in sums.iter().enumerate() {
                    if top + r < rows {
                        let target =
                            &mut target[(top + r) * product.target_stride + start..][..strip];
                        // SAFETY: this function's target features cover the type.
                        unsafe { add_reduced(Lanes::load(target), sums, prime).store(target) };
                    }
                }
            }
        }
    }
}
