//! Sums of products of integers of a few words, with no carry or allocation until the end.
//!
//! An integer is cut into digits of 56 bits, each with the integer's sign. A product of two digits
//! has 112 bits, so 2^15 of them can be added in 128.

use malachite::Integer;

const DIGIT_BITS: u64 = 56;
const DIGIT_MASK: u64 = (1 << DIGIT_BITS) - 1;
/// About 32 digits, the length from which big-number libraries turn to Karatsuba's method.
const LONGEST: u64 = 1800;

fn length(bits: u64) -> usize {
    bits.div_ceil(DIGIT_BITS).max(1) as usize
}

/// Appends the digits of `x`, lowest first.
pub(super) fn push_digits(x: &Integer, digits: &mut Vec<i64>) {
    let (limbs, sign) = (x.unsigned_abs_ref().as_limbs_asc(), if *x < 0 { -1 } else { 1 });
    let (mut held, mut bits) = (0u128, 0);
    for (index, &limb) in limbs.iter().enumerate() {
        (held, bits) = (held | u128::from(limb) << bits, bits + 64);
        let is_last = index + 1 == limbs.len();
        while if is_last { held != 0 } else { bits >= DIGIT_BITS } {
            digits.push(sign * (held as u64 & DIGIT_MASK) as i64);
            (held, bits) = (held >> DIGIT_BITS, bits.saturating_sub(DIGIT_BITS));
        }
    }
}

/// Some sums, each 0 at first.
pub(super) struct Sums {
    places: Vec<i128>,
    width: usize,
}

impl Sums {
    /// Room for `count` sums of `terms` products of numbers of these sizes, if this method suits them.
    pub(super) fn new(count: usize, terms: usize, (left, right): (u64, u64)) -> Option<Self> {
        let (shorter, width) = (length(left.min(right)), length(left) + length(right) - 1);
        let suits = left.min(right) <= LONGEST
            && left.max(right) <= 4 * LONGEST
            && terms * shorter < 1 << 14;
        suits.then(|| Self { places: vec![0; count * width], width })
    }

    #[inline(always)]
    pub(super) fn add_product(&mut self, index: usize, x: &[i64], y: &[i64]) {
        let sum = &mut self.places[index * self.width..][..self.width];
        // The inner loop runs over the longer number.
        let (short, long) = if x.len() <= y.len() { (x, y) } else { (y, x) };
        for shift in 0..short.len() {
            let (digit, places) = (i128::from(short[shift]), &mut sum[shift..][..long.len()]);
            for k in 0..long.len() {
                places[k] += digit * i128::from(long[k]);
            }
        }
    }

    /// Takes out one sum, unless it is 0.
    pub(super) fn take(&mut self, index: usize) -> Option<Integer> {
        let sum = &mut self.places[index * self.width..][..self.width];
        let used = sum.iter().rposition(|&place| place != 0)? + 1;
        if used == 1 {
            return Some(std::mem::take(&mut sum[0]).into());
        }
        let mut limbs = Vec::with_capacity(used + 3);
        let (mut carry, mut held, mut bits) = (0i128, 0u128, 0);
        // Two more digits take up the carry, and a whole limb after them shows the sign.
        for place in sum[..used].iter_mut().map(std::mem::take).chain([0; 4]) {
            carry += place;
            held |= u128::from(carry as u64 & DIGIT_MASK) << bits;
            (carry, bits) = (carry >> DIGIT_BITS, bits + DIGIT_BITS);
            if bits >= 64 {
                limbs.push(held as u64);
                (held, bits) = (held >> 64, bits - 64);
            }
        }
        Some(Integer::from_owned_twos_complement_limbs_asc(limbs)).filter(|sum| *sum != 0)
    }
}
