//! AVX2 and AVX-512 kernels for the odd primes below 256.
//!
//! A register is read as 16-bit lanes, each holding two entries. For p up to 7 one 16-bit product
//! multiplies both, and several such products add up before a byte overflows. For larger p the low
//! and high bytes are summed apart. Either way a sum is reduced only when it is about to overflow.

use std::arch::x86_64::*;

use super::{Kernel, Product, bits, words};

/// The operations on one register. All are unsafe, as they need the processor to have them.
pub(super) trait Lanes: Copy {
    const WORDS: usize;
    /// The first words of a slice, as many as there are and as fit, padded with zeros.
    unsafe fn load(words: &[u64]) -> Self;
    /// The inverse of `load`.
    unsafe fn store(self, words: &mut [u64]);
    unsafe fn splat(value: u16) -> Self;
    /// Replaces each byte, which is below 16, by that entry of the table.
    unsafe fn look_up(self, table: &[u8; 16]) -> Self;
    unsafe fn add(self, other: Self) -> Self;
    unsafe fn sub(self, other: Self) -> Self;
    unsafe fn mul_low(self, other: Self) -> Self;
    unsafe fn mul_high(self, other: Self) -> Self;
    unsafe fn min(self, other: Self) -> Self;
    unsafe fn and(self, other: Self) -> Self;
    unsafe fn sub_bytes(self, other: Self) -> Self;
    unsafe fn min_bytes(self, other: Self) -> Self;
    unsafe fn shift_down(self) -> Self;
    unsafe fn shift_up(self) -> Self;
}

/// Defines the methods of [`Lanes`] that are one instruction each.
macro_rules! instructions {
    ($(fn $name:ident($($argument:ident: $type:ty),*) = $body:expr;)*) => {$(
        #[inline(always)]
        unsafe fn $name($($argument: $type),*) -> Self {
            // SAFETY: the caller vouches for the instruction, and memory is read within a slice.
            unsafe { $body }
        }
    )*};
}

impl Lanes for __m256i {
    const WORDS: usize = 4;
    instructions! {
        fn load(words: &[u64]) = if words.len() >= 4 {
            _mm256_loadu_si256(words.as_ptr().cast())
        } else {
            _mm256_maskload_epi64(words.as_ptr().cast(), first_of_four(words.len()))
        };
        fn splat(value: u16) = _mm256_set1_epi16(value as i16);
        fn look_up(self: Self, table: &[u8; 16]) = _mm256_shuffle_epi8(
            _mm256_broadcastsi128_si256(_mm_loadu_si128(table.as_ptr().cast())), self);
        fn add(self: Self, other: Self) = _mm256_add_epi16(self, other);
        fn sub(self: Self, other: Self) = _mm256_sub_epi16(self, other);
        fn mul_low(self: Self, other: Self) = _mm256_mullo_epi16(self, other);
        fn mul_high(self: Self, other: Self) = _mm256_mulhi_epu16(self, other);
        fn min(self: Self, other: Self) = _mm256_min_epu16(self, other);
        fn and(self: Self, other: Self) = _mm256_and_si256(self, other);
        fn sub_bytes(self: Self, other: Self) = _mm256_sub_epi8(self, other);
        fn min_bytes(self: Self, other: Self) = _mm256_min_epu8(self, other);
        fn shift_down(self: Self) = _mm256_srli_epi16(self, 8);
        fn shift_up(self: Self) = _mm256_slli_epi16(self, 8);
    }

    #[inline(always)]
    unsafe fn store(self, words: &mut [u64]) {
        let mut all = [0u64; 4];
        // SAFETY: the caller vouches for the instruction, and either target has 4 words.
        unsafe {
            if words.len() >= 4 {
                return _mm256_storeu_si256(words.as_mut_ptr().cast(), self);
            }
            _mm256_storeu_si256(all.as_mut_ptr().cast(), self);
        }
        words.iter_mut().zip(all).for_each(|(word, value)| *word = value);
    }
}

#[inline]
#[target_feature(enable = "avx2")]
fn first_of_four(count: usize) -> __m256i {
    _mm256_cmpgt_epi64(_mm256_set1_epi64x(count as i64), _mm256_setr_epi64x(0, 1, 2, 3))
}

impl Lanes for __m512i {
    const WORDS: usize = 8;
    instructions! {
        fn load(words: &[u64]) =
            _mm512_maskz_loadu_epi64(first_of_eight(words.len()), words.as_ptr().cast());
        fn splat(value: u16) = _mm512_set1_epi16(value as i16);
        fn look_up(self: Self, table: &[u8; 16]) = _mm512_shuffle_epi8(
            _mm512_broadcast_i32x4(_mm_loadu_si128(table.as_ptr().cast())), self);
        fn add(self: Self, other: Self) = _mm512_add_epi16(self, other);
        fn sub(self: Self, other: Self) = _mm512_sub_epi16(self, other);
        fn mul_low(self: Self, other: Self) = _mm512_mullo_epi16(self, other);
        fn mul_high(self: Self, other: Self) = _mm512_mulhi_epu16(self, other);
        fn min(self: Self, other: Self) = _mm512_min_epu16(self, other);
        fn and(self: Self, other: Self) = _mm512_and_si512(self, other);
        fn sub_bytes(self: Self, other: Self) = _mm512_sub_epi8(self, other);
        fn min_bytes(self: Self, other: Self) = _mm512_min_epu8(self, other);
        fn shift_down(self: Self) = _mm512_srli_epi16(self, 8);
        fn shift_up(self: Self) = _mm512_slli_epi16(self, 8);
    }

    #[inline(always)]
    unsafe fn store(self, words: &mut [u64]) {
        let mask = first_of_eight(words.len());
        // SAFETY: the caller vouches for the instruction, and the mask keeps within the slice.
        unsafe { _mm512_mask_storeu_epi64(words.as_mut_ptr().cast(), mask, self) }
    }
}

#[inline(always)]
fn first_of_eight(count: usize) -> u8 {
    ((1u32 << count.min(8)) - 1) as u8
}

/// `MULTIPLES[p][c][x]` is cx modulo p.
static MULTIPLES: [[[u8; 16]; 16]; 16] = {
    let mut table = [[[0; 16]; 16]; 16];
    let mut n = 256;
    while n < 4096 {
        let (p, c, x) = (n / 256, n / 16 % 16, n % 16);
        table[p][c][x] = (c * x % p) as u8;
        n += 1;
    }
    table
};

/// Sums for the low and for the high bytes of a register.
#[derive(Clone, Copy)]
struct Sums<L> {
    low: L,
    high: L,
}

impl<L: Lanes> Sums<L> {
    #[inline(always)]
    unsafe fn split(entries: L) -> Self {
        // SAFETY: the caller vouches for the instructions.
        unsafe { Self { low: entries.and(L::splat(255)), high: entries.shift_down() } }
    }

    #[inline(always)]
    unsafe fn add_multiple(self, entries: L, scalar: L) -> Self {
        // SAFETY: the caller vouches for the instructions.
        unsafe {
            let Self { low, high } = Self::split(entries);
            Self {
                low: self.low.add(low.mul_low(scalar)),
                high: self.high.add(high.mul_low(scalar)),
            }
        }
    }

    /// The sums modulo p, back in their bytes.
    #[inline(always)]
    unsafe fn reduce(self, kernel: &Kernel) -> L {
        // SAFETY: the caller vouches for the instructions.
        unsafe {
            let prime = L::splat(kernel.prime as u16);
            let reciprocal = L::splat((kernel.reciprocal >> 48) as u16);
            let low = self.low.sub(self.low.mul_high(reciprocal).mul_low(prime));
            let high = self.high.sub(self.high.mul_high(reciprocal).mul_low(prime));
            low.min(low.sub(prime)).add(high.min(high.sub(prime)).shift_up())
        }
    }
}

#[inline(always)]
unsafe fn add_multiple<L: Lanes>(kernel: &Kernel, target: &mut [u64], source: &[u64], scalar: u32) {
    if kernel.prime == 2 {
        return bits::add_multiple(target, source, scalar);
    } else if kernel.prime >= 256 {
        return words::add_multiple(kernel, target, source, scalar);
    }
    for start in (0..target.len().div_ceil(L::WORDS)).map(|n| n * L::WORDS) {
        let (target, source) = (&mut target[start..], &source[start..]);
        // SAFETY: the caller vouches for the instructions.
        unsafe {
            let (t, s) = (L::load(target), L::load(source));
            if let Some(multiples) = MULTIPLES.get(kernel.prime as usize) {
                let sum = t.add(s.look_up(&multiples[scalar as usize % 16]));
                sum.min_bytes(sum.sub_bytes(L::splat(257 * kernel.prime as u16))).store(target);
            } else {
                Sums::split(t)
                    .add_multiple(s, L::splat(scalar as u16))
                    .reduce(kernel)
                    .store(target);
            }
        }
    }
}

/// How many terms c x may be added to an entry before the sum can pass `ceiling`.
fn batch(prime: u32, ceiling: u32) -> usize {
    ((ceiling - prime + 1) / (prime - 1).pow(2)) as usize
}

/// Adds to `target`, which fills `N` registers but for part of the last, the sum over k of
/// `scalars[k]` times the row that starts at `rows[k * stride]`.
#[inline(always)]
unsafe fn combine<L: Lanes, const N: usize>(
    kernel: &Kernel,
    target: &mut [u64],
    (scalars, batch): (&[u8], usize),
    (rows, stride): (&[u64], usize),
) {
    let width = target.len();
    assert!(width > (N - 1) * L::WORDS && (scalars.len() - 1) * stride + width <= rows.len());
    // SAFETY: the caller vouches for the instructions, and the assertion for the ranges.
    unsafe {
        let part = |k: usize, n: usize| {
            let length = if n + 1 < N { L::WORDS } else { width - n * L::WORDS };
            std::slice::from_raw_parts(rows.as_ptr().add(k * stride + n * L::WORDS), length)
        };
        let mut entries = [L::splat(0); N];
        for (n, entries) in entries.iter_mut().enumerate() {
            *entries = L::load(&target[n * L::WORDS..]);
        }
        let mut sums = [Sums::split(entries[0]); N];
        let mut start = 0;
        while start < scalars.len() {
            let terms = (start..).zip(&scalars[start..scalars.len().min(start + batch)]);
            if kernel.prime <= 7 {
                for (k, &scalar) in terms {
                    for (n, entries) in entries.iter_mut().enumerate() {
                        *entries =
                            entries.add(L::load(part(k, n)).mul_low(L::splat(scalar.into())));
                    }
                }
                for n in 0..N {
                    sums[n] = Sums::split(entries[n]);
                }
            } else {
                for n in 0..N {
                    sums[n] = Sums::split(entries[n]);
                }
                for (k, &scalar) in terms {
                    for (n, sums) in sums.iter_mut().enumerate() {
                        *sums = sums.add_multiple(L::load(part(k, n)), L::splat(scalar.into()));
                    }
                }
            }
            for n in 0..N {
                entries[n] = sums[n].reduce(kernel);
            }
            start += batch;
        }
        for (n, entries) in entries.iter().enumerate() {
            entries.store(&mut target[n * L::WORDS..]);
        }
    }
}

#[inline(always)]
unsafe fn add_product<L: Lanes>(kernel: &Kernel, product: Product<'_>) {
    if kernel.prime >= 256 {
        return words::add_product(kernel, product);
    }
    let Product { target, left, right, right_stride, inner, width, .. } = product;
    let batch = batch(kernel.prime, if kernel.prime <= 7 { 255 } else { 65535 });
    for start in (0..width).step_by(4 * L::WORDS) {
        let strip = (4 * L::WORDS).min(width - start);
        for i in 0..product.rows {
            let left = &left[i * product.left_stride..][..inner.div_ceil(8)];
            // Triangular and sparse factors gain from skipping the zeros at both ends.
            let Some(first) = kernel.leading(left) else { continue };
            let last = left.iter().rposition(|&word| word != 0).unwrap_or(0);
            let end = inner.min(8 * last + 8 - left[last].leading_zeros() as usize / 8);
            let target = &mut target[i * product.target_stride + start..][..strip];
            let rows = (&right[first * right_stride + start..], right_stride);
            // SAFETY: the caller vouches for the instructions, and any words may be read as bytes.
            unsafe {
                let scalars = (&left.align_to::<u8>().1[first..end], batch);
                match strip.div_ceil(L::WORDS) {
                    1 => combine::<L, 1>(kernel, target, scalars, rows),
                    2 => combine::<L, 2>(kernel, target, scalars, rows),
                    3 => combine::<L, 3>(kernel, target, scalars, rows),
                    _ => combine::<L, 4>(kernel, target, scalars, rows),
                }
            }
        }
    }
}

#[target_feature(enable = "avx2")]
pub(super) fn add_multiple_avx2(kernel: &Kernel, target: &mut [u64], source: &[u64], scalar: u32) {
    // SAFETY: this function's target features cover the type.
    unsafe { add_multiple::<__m256i>(kernel, target, source, scalar) }
}

#[target_feature(enable = "avx2")]
pub(super) fn add_product_avx2(kernel: &Kernel, product: Product<'_>) {
    // SAFETY: this function's target features cover the type.
    unsafe { add_product::<__m256i>(kernel, product) }
}

#[target_feature(enable = "avx512bw,avx512vl")]
pub(super) fn add_multiple_avx512(
    kernel: &Kernel,
    target: &mut [u64],
    source: &[u64],
    scalar: u32,
) {
    // SAFETY: this function's target features cover the type.
    unsafe { add_multiple::<__m512i>(kernel, target, source, scalar) }
}

#[target_feature(enable = "avx512bw,avx512vl")]
pub(super) fn add_product_avx512(kernel: &Kernel, product: Product<'_>) {
    // SAFETY: this function's target features cover the type.
    unsafe { add_product::<__m512i>(kernel, product) }
}
