//! Blocks of small digits, and of the 16-bit counters in which multiples of them are summed.
//!
//! These are the steps of collection in a long presentation. Each is a few instructions once it is
//! inlined under [`Instructions::compile`]. Left to the compiler, they made it a half slower.

#[cfg(target_arch = "x86_64")]
use std::arch::x86_64::*;

use crate::instructions::Instructions;

/// The places in a block. A set of them is the bits of a `u32`.
pub(crate) const WIDTH: usize = 32;

pub(crate) type Digits = [u8; WIDTH];

/// One line of the cache. Unaligned, each load would have to wait for the last store.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(align(64))]
pub(crate) struct Counters(pub(crate) [u16; WIDTH]);

impl Counters {
    pub(crate) const ZERO: Self = Self([0; WIDTH]);
}

/// A number from 2 to 127, with what Barrett's reduction needs, in every place.
pub(crate) struct Divisor {
    pub(crate) p: Counters,
    reciprocal: Counters,
}

impl Divisor {
    pub(crate) fn new(p: u8) -> Self {
        let reciprocal = ((1 << 16) / u32::from(p)) as u16;
        Self { p: Counters([p.into(); WIDTH]), reciprocal: Counters([reciprocal; WIDTH]) }
    }
}

/// Defines methods of [`Instructions`], each from the functions of its name in the three modules.
macro_rules! steps {
    ($($(#[$doc:meta])* fn $name:ident($($argument:ident: $type:ty),*) $(-> $result:ty)?;)*) => {
        impl Instructions {$(
            $(#[$doc])*
            #[inline(always)]
            pub(crate) fn $name(self, $($argument: $type),*) $(-> $result)? {
                match self {
                    Self::Portable => portable::$name($($argument),*),
                    // SAFETY: the processor has these instructions.
                    #[cfg(target_arch = "x86_64")]
                    Self::Avx2 => unsafe { avx2::$name($($argument),*) },
                    // SAFETY: the processor has these instructions.
                    #[cfg(target_arch = "x86_64")]
                    Self::Avx512 => unsafe { avx512::$name($($argument),*) },
                }
            }
        )*}
    };
}

steps! {
    /// The places whose digits are not 0. Each is below 128.
    fn support(digits: &Digits) -> u32;
    /// The digits at some places, and zeros.
    fn select_places(digits: &Digits, places: u32) -> Digits;
    /// Adds a multiple of the digits. No counter may overflow.
    fn add_digits(counters: &mut Counters, digits: &Digits, times: u16);
    /// Makes the counters at some places 0.
    fn clear_places(counters: &mut Counters, places: u32);
    /// Takes from both the lesser counter of each place.
    fn cancel(first: &mut Counters, second: &mut Counters);
    /// The places whose counters are at least their bounds.
    fn reaching(counters: &Counters, bounds: &Counters) -> u32;
    /// The counters modulo p.
    fn residues(counters: &Counters, divisor: &Divisor) -> Digits;
    /// Leaves the remainders, and returns the quotients.
    fn divide_counters(counters: &mut Counters, divisor: &Divisor) -> Counters;
}

mod portable {
    use super::{Counters, Digits, Divisor, WIDTH};

    #[inline(always)]
    fn each<T: Copy + Default>(entry: impl Fn(usize) -> T) -> [T; WIDTH] {
        let mut entries = [T::default(); WIDTH];
        entries.iter_mut().enumerate().for_each(|(k, place)| *place = entry(k));
        entries
    }

    #[inline(always)]
    fn quotient(counters: &Counters, divisor: &Divisor, k: usize) -> u16 {
        let (counter, p, reciprocal) = (counters.0[k], divisor.p.0[k], divisor.reciprocal.0[k]);
        let estimate = ((u32::from(counter) * u32::from(reciprocal)) >> 16) as u16;
        estimate + u16::from(counter - estimate * p >= p)
    }

    #[inline(always)]
    pub(super) fn support(digits: &Digits) -> u32 {
        const ONES: u64 = u64::MAX / 0xff;
        digits.as_chunks().0.iter().rev().fold(0, |places, eight| {
            let flags = (u64::from_le_bytes(*eight) + 0x7f * ONES) >> 7 & ONES;
            places << 8 | (flags.wrapping_mul(0x0102_0408_1020_4080) >> 56) as u32
        })
    }

    #[inline(always)]
    pub(super) fn select_places(digits: &Digits, places: u32) -> Digits {
        each(|k| if places & 1 << k == 0 { 0 } else { digits[k] })
    }

    #[inline(always)]
    pub(super) fn add_digits(counters: &mut Counters, digits: &Digits, times: u16) {
        counters.0 = each(|k| counters.0[k] + times * u16::from(digits[k]));
    }

    #[inline(always)]
    pub(super) fn clear_places(counters: &mut Counters, places: u32) {
        counters.0 = each(|k| if places & 1 << k == 0 { counters.0[k] } else { 0 });
    }

    #[inline(always)]
    pub(super) fn cancel(first: &mut Counters, second: &mut Counters) {
        let excess = |a: &Counters, b: &Counters| each(|k| a.0[k].saturating_sub(b.0[k]));
        (first.0, second.0) = (excess(first, second), excess(second, first));
    }

    #[inline]
    pub(super) fn reaching(counters: &Counters, bounds: &Counters) -> u32 {
        support(&std::hint::black_box(each(|k| u8::from(counters.0[k] >= bounds.0[k]))))
    }

    #[inline(always)]
    pub(super) fn residues(counters: &Counters, divisor: &Divisor) -> Digits {
        each(|k| (counters.0[k] - quotient(counters, divisor, k) * divisor.p.0[k]) as u8)
    }

    #[inline(always)]
    pub(super) fn divide_counters(counters: &mut Counters, divisor: &Divisor) -> Counters {
        let quotients = each(|k| quotient(counters, divisor, k));
        counters.0 = each(|k| counters.0[k] - quotients[k] * divisor.p.0[k]);
        Counters(quotients)
    }
}

/// Marks each function as needing some instructions.
#[cfg(target_arch = "x86_64")]
macro_rules! needing {
    ($features:literal $($function:item)*) => {$(
        #[inline]
        #[target_feature(enable = $features)]
        $function
    )*};
}

/// Defines conversions between arrays and registers.
#[cfg(target_arch = "x86_64")]
macro_rules! conversions {
    ($($name:ident: $source:ty => $target:ty,)*) => {$(
        #[inline(always)]
        fn $name(value: $source) -> $target {
            // SAFETY: the sizes are equal, and any bits are a value of either type.
            unsafe { std::mem::transmute::<$source, $target>(value) }
        }
    )*};
}

#[cfg(target_arch = "x86_64")]
conversions! {
    bytes: Digits => __m256i,
    digits: __m256i => Digits,
    halves: Counters => [__m256i; 2],
    of_halves: [__m256i; 2] => Counters,
    whole: Counters => __m512i,
    of_whole: __m512i => Counters,
}

#[cfg(target_arch = "x86_64")]
mod avx2 {
    use super::*;

    needing! { "avx2"
        /// A byte of ones for each place.
        fn spread(places: u32) -> __m256i {
            const ONES: i64 = 0x0101_0101_0101_0101;
            let order = _mm256_setr_epi64x(0, ONES, 2 * ONES, 3 * ONES);
            let bits = _mm256_set1_epi64x(0x8040_2010_0804_0201_u64 as i64);
            let copies = _mm256_shuffle_epi8(_mm256_set1_epi32(places as i32), order);
            _mm256_cmpeq_epi8(_mm256_and_si256(copies, bits), bits)
        }

        /// Signed bytes as signed counters.
        fn widen(bytes: __m256i) -> [__m256i; 2] {
            let high = _mm256_extracti128_si256(bytes, 1);
            [_mm256_cvtepi8_epi16(_mm256_castsi256_si128(bytes)), _mm256_cvtepi8_epi16(high)]
        }

        fn narrow(low: __m256i, high: __m256i) -> __m256i {
            _mm256_permute4x64_epi64(_mm256_packs_epi16(low, high), 0b1101_1000)
        }

        fn is_reaching(half: __m256i, bounds: __m256i) -> __m256i {
            _mm256_cmpeq_epi16(_mm256_max_epu16(half, bounds), half)
        }

        /// The quotients and the remainders.
        fn divide(half: __m256i, divisor: &Divisor) -> (__m256i, __m256i) {
            let p = halves(divisor.p)[0];
            let estimate = _mm256_mulhi_epu16(half, halves(divisor.reciprocal)[0]);
            let rest = _mm256_sub_epi16(half, _mm256_mullo_epi16(estimate, p));
            let quotient = _mm256_sub_epi16(estimate, is_reaching(rest, p));
            (quotient, _mm256_min_epu16(rest, _mm256_sub_epi16(rest, p)))
        }

        pub(super) fn support(digits: &Digits) -> u32 {
            _mm256_movemask_epi8(_mm256_cmpgt_epi8(bytes(*digits), _mm256_setzero_si256())) as u32
        }

        pub(super) fn select_places(all: &Digits, places: u32) -> Digits {
            digits(_mm256_and_si256(bytes(*all), spread(places)))
        }

        pub(super) fn add_digits(counters: &mut Counters, digits: &Digits, times: u16) {
            let (sums, terms) = (halves(*counters), widen(bytes(*digits)));
            let times = _mm256_set1_epi16(times as i16);
            let sum = |k: usize| _mm256_add_epi16(sums[k], _mm256_mullo_epi16(terms[k], times));
            *counters = of_halves([sum(0), sum(1)]);
        }

        pub(super) fn clear_places(counters: &mut Counters, places: u32) {
            let ([low, high], [first, second]) = (halves(*counters), widen(spread(places)));
            *counters = of_halves([_mm256_andnot_si256(first, low), _mm256_andnot_si256(second, high)]);
        }

        pub(super) fn cancel(first: &mut Counters, second: &mut Counters) {
            let (a, b) = (halves(*first), halves(*second));
            *first = of_halves([_mm256_subs_epu16(a[0], b[0]), _mm256_subs_epu16(a[1], b[1])]);
            *second = of_halves([_mm256_subs_epu16(b[0], a[0]), _mm256_subs_epu16(b[1], a[1])]);
        }

        pub(super) fn reaching(counters: &Counters, bounds: &Counters) -> u32 {
            let ([low, high], [first, second]) = (halves(*counters), halves(*bounds));
            _mm256_movemask_epi8(narrow(is_reaching(low, first), is_reaching(high, second))) as u32
        }

        pub(super) fn residues(counters: &Counters, divisor: &Divisor) -> Digits {
            let [low, high] = halves(*counters);
            digits(narrow(divide(low, divisor).1, divide(high, divisor).1))
        }

        pub(super) fn divide_counters(counters: &mut Counters, divisor: &Divisor) -> Counters {
            let [low, high] = halves(*counters);
            let (low, high) = (divide(low, divisor), divide(high, divisor));
            *counters = of_halves([low.1, high.1]);
            of_halves([low.0, high.0])
        }
    }
}

#[cfg(target_arch = "x86_64")]
mod avx512 {
    pub(super) use super::avx2::support;
    use super::*;

    needing! { "avx512bw,avx512vl"
        /// The quotients and the remainders.
        fn divide(sums: __m512i, divisor: &Divisor) -> (__m512i, __m512i) {
            let p = whole(divisor.p);
            let estimate = _mm512_mulhi_epu16(sums, whole(divisor.reciprocal));
            let rest = _mm512_sub_epi16(sums, _mm512_mullo_epi16(estimate, p));
            let short = _mm512_movm_epi16(_mm512_cmpge_epu16_mask(rest, p));
            (_mm512_sub_epi16(estimate, short), _mm512_min_epu16(rest, _mm512_sub_epi16(rest, p)))
        }

        pub(super) fn select_places(all: &Digits, places: u32) -> Digits {
            digits(_mm256_maskz_mov_epi8(places, bytes(*all)))
        }

        pub(super) fn add_digits(counters: &mut Counters, digits: &Digits, times: u16) {
            let terms = _mm512_cvtepu8_epi16(bytes(*digits));
            let terms = _mm512_mullo_epi16(terms, _mm512_set1_epi16(times as i16));
            *counters = of_whole(_mm512_add_epi16(whole(*counters), terms));
        }

        pub(super) fn clear_places(counters: &mut Counters, places: u32) {
            *counters = of_whole(_mm512_maskz_mov_epi16(!places, whole(*counters)));
        }

        pub(super) fn cancel(first: &mut Counters, second: &mut Counters) {
            let (a, b) = (whole(*first), whole(*second));
            (*first, *second) = (of_whole(_mm512_subs_epu16(a, b)), of_whole(_mm512_subs_epu16(b, a)));
        }

        pub(super) fn reaching(counters: &Counters, bounds: &Counters) -> u32 {
            _mm512_cmpge_epu16_mask(whole(*counters), whole(*bounds))
        }

        pub(super) fn residues(counters: &Counters, divisor: &Divisor) -> Digits {
            digits(_mm512_cvtepi16_epi8(divide(whole(*counters), divisor).1))
        }

        pub(super) fn divide_counters(counters: &mut Counters, divisor: &Divisor) -> Counters {
            let (quotients, remainders) = divide(whole(*counters), divisor);
            *counters = of_whole(remainders);
            of_whole(quotients)
        }
    }
}

#[cfg(test)]
mod tests {
    use std::array::from_fn;

    use rand::RngExt;

    use super::*;
    use crate::Context;

    #[test]
    fn every_instruction_set_agrees_with_integer_arithmetic() {
        let (mut random, sets) = (Context::default().random(), Instructions::testable("counters"));
        let places_of = |is_in: &dyn Fn(usize) -> bool| {
            (0..WIDTH).map(|k| u32::from(is_in(k)) << k).sum::<u32>()
        };
        for p in [2u8, 3, 5, 7, 31, 127].into_iter().cycle().take(600) {
            let (divisor, q, places) = (&Divisor::new(p), u16::from(p), random.random::<u32>());
            let sums: [u16; WIDTH] =
                from_fn(|_| random.random::<u16>() >> random.random_range(0..16));
            let digits: Digits = from_fn(|_| random.random_range(0..p));
            let is_in = |k: usize| places >> k & 1 == 1;
            for &set in &sets {
                assert_eq!(set.support(&digits), places_of(&|k| digits[k] != 0));
                assert_eq!(
                    set.select_places(&digits, places),
                    from_fn(|k| digits[k] * u8::from(is_in(k)))
                );
                let mut counters = Counters(sums);
                let (mut first, mut second) = (counters, Counters([300; WIDTH]));
                set.cancel(&mut first, &mut second);
                assert_eq!(first.0, sums.map(|sum| sum.saturating_sub(300)));
                assert_eq!(second.0, sums.map(|sum| 300 - sum.min(300)));
                assert_eq!(set.reaching(&counters, &divisor.p), places_of(&|k| sums[k] >= q));
                assert_eq!(set.residues(&counters, divisor), sums.map(|sum| (sum % q) as u8));
                assert_eq!(set.divide_counters(&mut counters, divisor).0, sums.map(|sum| sum / q));
                set.add_digits(&mut counters, &digits, 500);
                set.clear_places(&mut counters, places);
                let kept = |k: usize| sums[k] % q + 500 * u16::from(digits[k]);
                assert_eq!(counters.0, from_fn(|k| if is_in(k) { 0 } else { kept(k) }));
            }
        }
    }
}
