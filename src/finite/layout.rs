//! How one row over GF(p^k) is packed.
//!
//! A row is k planes, one after the other. Plane i is the row over GF(p) of the entries' coordinates
//! at z^i. So the kernels of the prime fields serve all fields, at k^2 operations for one.

use super::Field;

/// The packing of the rows of one length over one field.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Layout {
    pub(super) field: Field,
    /// The words in one plane.
    pub(super) plane: usize,
    /// The words in one row.
    pub(super) stride: usize,
}

impl Layout {
    #[inline]
    pub(super) fn new(field: Field, columns: usize) -> Self {
        let plane = field.kernel().words(columns);
        Self { field, plane, stride: plane * field.degree() }
    }

    #[inline(always)]
    pub(super) fn get(&self, row: &[u64], column: usize) -> u32 {
        let kernel = self.field.kernel();
        if self.plane == self.stride {
            return kernel.get(row, column);
        }
        let digits = (0..self.field.degree()).map(|i| kernel.get(&row[i * self.plane..], column));
        digits.rev().fold(0, |x, digit| x * self.field.characteristic() + digit)
    }

    #[inline(always)]
    pub(super) fn set(&self, row: &mut [u64], column: usize, value: u32) {
        let kernel = self.field.kernel();
        if self.plane == self.stride {
            return kernel.set(row, column, value);
        }
        for (i, digit) in self.field.digits(value).enumerate() {
            kernel.set(&mut row[i * self.plane..], column, digit);
        }
    }

    /// The column of the first nonzero entry.
    #[inline]
    pub(super) fn leading(&self, row: &[u64]) -> Option<usize> {
        let kernel = self.field.kernel();
        if self.plane == self.stride {
            return kernel.leading(row);
        }
        row.chunks_exact(self.plane).filter_map(|plane| kernel.leading(plane)).min()
    }

    /// The first column from `start` on whose entry is not zero.
    pub(super) fn next_nonzero(&self, row: &[u64], start: usize) -> Option<usize> {
        let bits = self.field.kernel().entry_bits();
        let mut mask = u64::MAX << (start * bits % 64);
        (start * bits / 64..self.plane).find_map(|at| {
            let word = (0..self.field.degree()).fold(0, |word, i| word | row[i * self.plane + at]);
            let word = word & std::mem::replace(&mut mask, u64::MAX);
            (word != 0).then(|| (64 * at + word.trailing_zeros() as usize) >> bits.ilog2())
        })
    }

    /// Adds `scalar` times `source` to `target`.
    #[inline(always)]
    pub(super) fn add_multiple(&self, target: &mut [u64], source: &[u64], scalar: u32) {
        if scalar < self.field.characteristic() {
            self.field.kernel().add_multiple(target, source, scalar);
        } else {
            self.mix_planes(target, source, scalar);
        }
    }

    fn mix_planes(&self, target: &mut [u64], source: &[u64], mut scalar: u32) {
        let (field, plane) = (self.field, self.plane);
        for i in 0..field.degree() {
            let source = &source[i * plane..][..plane];
            for (j, digit) in field.digits(scalar).enumerate() {
                field.kernel().add_multiple(&mut target[j * plane..][..plane], source, digit);
            }
            scalar = field.mul(scalar, field.characteristic());
        }
    }

    /// Overwrites `count` entries of `target`, from column `to`, with those of `source`, which has
    /// the layout `theirs`, from column `from`.
    #[inline]
    pub(super) fn copy(
        &self,
        (target, to): (&mut [u64], usize),
        (theirs, source, from): (&Self, &[u64], usize),
        count: usize,
    ) {
        let bits = self.field.kernel().entry_bits();
        for i in 0..self.field.degree() {
            let (to, from) = (64 * i * self.plane + to * bits, 64 * i * theirs.plane + from * bits);
            copy_bits(target, to, source, from, count * bits);
        }
    }
}

#[inline]
fn copy_bits(target: &mut [u64], mut to: usize, source: &[u64], mut from: usize, count: usize) {
    let end = to + count;
    while to < end {
        let length = (64 - to % 64).min(end - to);
        let mut bits = source[from / 64] >> (from % 64);
        if from % 64 + length > 64 {
            bits |= source[from / 64 + 1] << (64 - from % 64);
        }
        let mask = (u64::MAX >> (64 - length)) << (to % 64);
        target[to / 64] = target[to / 64] & !mask | bits << (to % 64) & mask;
        (to, from) = (to + length, from + length);
    }
}
