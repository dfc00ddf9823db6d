//! GF(p)^d, small enough to list, with each vector in one machine word.
//!
//! The *index* of a vector is its value in base p, lowest coordinate first. The *points* are the
//! zero vector, numbered 0, and then the lines, each represented by its vector whose last nonzero
//! coordinate is 1. A linear map is applied to all points at once, by one addition each.

use crate::pc::linear::{Digit, Prime, Vector};

/// The most vectors in a space that is listed.
const MAX_SIZE: usize = 1 << 24;

/// A vector, with a field of [`Space::width`] bits for each coordinate.
pub(super) type Packed = u64;

pub(super) struct Space {
    pub(super) prime: Prime,
    pub(super) dimension: usize,
    /// A power of 2, which for odd p leaves each field a spare bit.
    width: u32,
    /// The lowest bit of each field.
    ones: u64,
    /// The masks and multipliers that join fields in pairs, until one holds the index.
    joins: Vec<(u64, u64)>,
    /// The vector of each point.
    pub(super) points: Vec<Packed>,
    /// The point of each index.
    pub(super) point_of: Vec<u32>,
}

/// The number of vectors in GF(p)^dimension, if they can be listed.
pub(super) fn size(prime: Prime, dimension: usize) -> Option<usize> {
    let size = (prime.get() as usize).checked_pow(dimension.try_into().ok()?)?;
    (size <= MAX_SIZE).then_some(size)
}

impl Space {
    /// The space, if it can be listed.
    pub(super) fn new(prime: Prime, dimension: usize) -> Option<Self> {
        let (size, p) = (size(prime, dimension)?, prime.get());
        let width: u32 = if p == 2 { 1 } else { (p.ilog2() + 2).next_power_of_two() };
        let every = |bits: u32| (u128::from(u64::MAX) / ((1 << bits) - 1)) as u64;
        let join = |step: u32| {
            let bits = width << step;
            (every(2 * bits) * ((1u64 << bits) - 1), u64::from(p).pow(1 << step))
        };
        let steps = if p == 2 { 0 } else { dimension.next_power_of_two().ilog2() };
        let (ones, joins) =
            (if p == 2 { u64::MAX } else { every(width) }, (0..steps).map(join).collect());
        let (points, point_of) = (Vec::new(), vec![0; size]);
        let mut space = Self { prime, dimension, width, ones, joins, points, point_of };

        let units: Vec<_> = (0..dimension as u32).map(|i| 1 << (i * width)).collect();
        space.points = space.images(&units);
        for (point, &vector) in (0..).zip(&space.points).skip(1) {
            let mut multiple = vector;
            for _ in 1..p {
                let index = space.index(multiple);
                space.point_of[index] = point;
                multiple = space.add(multiple, vector);
            }
        }
        Some(space)
    }

    /// The number of vectors.
    pub(super) fn size(&self) -> usize {
        self.point_of.len()
    }

    /// The vector with these coordinates, and zeros after them.
    pub(super) fn pack(&self, coordinates: impl IntoIterator<Item = Digit>) -> Packed {
        let fields = coordinates.into_iter().zip((0..).step_by(self.width as usize));
        fields.fold(0, |packed, (digit, shift): (Digit, u32)| packed | u64::from(digit) << shift)
    }

    pub(super) fn unpack(&self, vector: Packed) -> Vector {
        let field = |i| (vector >> (i * self.width) & ((1 << self.width) - 1)) as Digit;
        (0..self.dimension as u32).map(field).collect()
    }

    #[inline]
    pub(super) fn add(&self, a: Packed, b: Packed) -> Packed {
        if self.width == 1 {
            return a ^ b;
        }
        let (p, spare) = (u64::from(self.prime.get()), self.width - 1);
        let reached = (a + b + self.ones * ((1 << spare) - p)) >> spare & self.ones;
        a + b - reached * p
    }

    #[inline]
    pub(super) fn index(&self, mut vector: Packed) -> usize {
        let mut bits = self.width;
        for &(mask, multiplier) in &self.joins {
            vector = (vector & mask) + (vector >> bits & mask) * multiplier;
            bits *= 2;
        }
        vector as usize
    }

    #[inline]
    pub(super) fn point(&self, vector: Packed) -> usize {
        if self.width == 1 { vector as usize } else { self.point_of[self.index(vector)] as usize }
    }

    /// The nonzero multiples of a vector, itself first.
    pub(super) fn multiples(&self, vector: Packed) -> impl Iterator<Item = Packed> {
        let multiples = std::iter::successors(Some(vector), move |&v| Some(self.add(v, vector)));
        multiples.take(self.prime.get() as usize - 1)
    }

    /// All combinations of `rows`, in the order of the indices of their coefficients.
    pub(super) fn span(&self, rows: &[Packed]) -> Vec<Packed> {
        let p = self.prime.get() as usize;
        let mut span = vec![0; p.pow(rows.len() as u32)];
        let mut filled = 1;
        for &row in rows {
            for start in (0..p - 1).map(|multiple| multiple * filled) {
                let (from, to) = span[start..start + 2 * filled].split_at_mut(filled);
                to.iter_mut().zip(from).for_each(|(sum, vector)| *sum = self.add(*vector, row));
            }
            filled *= p;
        }
        span
    }

    /// The image of each point of GF(p)^k, under the map that takes its basis to the k `rows`.
    pub(super) fn images(&self, rows: &[Packed]) -> Vec<Packed> {
        if self.width == 1 || rows.is_empty() {
            return self.span(rows);
        }
        let lower = self.span(&rows[..rows.len() - 1]);
        let (mut images, mut count) = (Vec::with_capacity(lower.len() * 3 / 2 + 2), 1);
        images.push(0);
        for &row in rows {
            images.extend(lower[..count].iter().map(|&vector| self.add(vector, row)));
            count *= self.prime.get() as usize;
        }
        images
    }
}

/// A matrix, ready to be applied to one vector after another.
pub(super) struct Permutation {
    /// The images of the vectors that lie in the first half of the coordinates, and in the second.
    low: Vec<Packed>,
    high: Vec<Packed>,
    low_bits: u32,
}

impl Permutation {
    pub(super) fn new(space: &Space, rows: &[Packed]) -> Self {
        let (low, high) = rows.split_at(rows.len() / 2);
        let low_bits = low.len() as u32 * space.width;
        Self { low: space.span(low), high: space.span(high), low_bits }
    }

    #[inline]
    pub(super) fn apply(&self, space: &Space, vector: Packed) -> Packed {
        let (low, high) = (vector & ((1 << self.low_bits) - 1), vector >> self.low_bits);
        space.add(self.low[space.index(low)], self.high[space.index(high)])
    }
}
