//! Vectors over GF(p) in one machine word, for spaces whose vectors are listed.
//!
//! The *index* of a vector is its value in base p, lowest coordinate first. On GF(3)^8 a map is
//! applied twelve times as fast as by a product in [`crate::finite`].

use smallvec::SmallVec;

use crate::pc::linear::{Digit, Prime, Vector};

/// A vector, with a field of [`Packing::width`] bits for each coordinate.
pub(crate) type Packed = u64;

pub(crate) struct Packing {
    pub(crate) prime: Prime,
    pub(crate) dimension: usize,
    /// A power of 2, which for odd p leaves each field a spare bit.
    width: u32,
    /// The lowest bit of each field.
    ones: u64,
    /// The masks and multipliers that join fields in pairs, until one holds the index.
    joins: SmallVec<[(u64, u64); 4]>,
}

impl Packing {
    /// The packing of GF(p)^dimension, if its vectors fit a word.
    pub(crate) fn new(prime: Prime, dimension: usize) -> Option<Self> {
        let p = prime.get();
        let width: u32 = if p == 2 { 1 } else { (p.ilog2() + 2).next_power_of_two() };
        if dimension > (63 / width + 1) as usize {
            return None;
        }
        let every = |bits: u32| (u128::from(u64::MAX) / ((1 << bits) - 1)) as u64;
        let join = |step: u32| {
            let bits = width << step;
            (every(2 * bits) * ((1u64 << bits) - 1), u64::from(p).pow(1 << step))
        };
        let steps = if p == 2 { 0 } else { dimension.next_power_of_two().ilog2() };
        let (ones, joins) =
            (if p == 2 { u64::MAX } else { every(width) }, (0..steps).map(join).collect());
        Some(Self { prime, dimension, width, ones, joins })
    }

    /// The vector with these coordinates, and zeros after them.
    pub(crate) fn pack(&self, coordinates: impl IntoIterator<Item = Digit>) -> Packed {
        let fields = coordinates.into_iter().zip((0..).step_by(self.width as usize));
        fields.fold(0, |packed, (digit, shift): (Digit, u32)| packed | u64::from(digit) << shift)
    }

    pub(crate) fn unpack(&self, vector: Packed) -> Vector {
        let field = |i| (vector >> (i * self.width) & ((1 << self.width) - 1)) as Digit;
        (0..self.dimension as u32).map(field).collect()
    }

    #[inline]
    pub(crate) fn add(&self, a: Packed, b: Packed) -> Packed {
        if self.width == 1 {
            return a ^ b;
        }
        let (p, spare) = (u64::from(self.prime.get()), self.width - 1);
        let reached = (a + b + self.ones * ((1 << spare) - p)) >> spare & self.ones;
        a + b - reached * p
    }

    #[inline]
    pub(crate) fn index(&self, mut vector: Packed) -> usize {
        self.index_all(std::slice::from_mut(&mut vector));
        vector as usize
    }

    /// Replaces each vector by its index. A step is taken for all at once, so that they overlap.
    #[inline(always)]
    pub(crate) fn index_all(&self, vectors: &mut [Packed]) {
        let mut bits = self.width;
        for &(mask, multiplier) in &self.joins {
            vectors.iter_mut().for_each(|v| *v = (*v & mask) + (*v >> bits & mask) * multiplier);
            bits *= 2;
        }
    }

    /// The nonzero multiples of a vector, itself first.
    pub(crate) fn multiples(&self, vector: Packed) -> impl Iterator<Item = Packed> {
        let multiples = std::iter::successors(Some(vector), move |&v| Some(self.add(v, vector)));
        multiples.take(self.prime.get() as usize - 1)
    }

    /// All combinations of `rows`, in the order of the indices of their coefficients.
    pub(crate) fn span(&self, rows: &[Packed]) -> Vec<Packed> {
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

    /// The last coordinate that is not zero, of a vector that is not.
    #[inline]
    pub(crate) fn last(&self, vector: Packed) -> Digit {
        (vector >> (vector.ilog2() & !(self.width - 1))) as Digit
    }

    /// A multiple by a positive `factor`.
    #[inline]
    pub(crate) fn multiple(&self, vector: Packed, factor: Digit) -> Packed {
        // The number of steps depends on p alone, which spares the branches.
        let (mut sum, mut double) = (vector & u64::from(factor & 1).wrapping_neg(), vector);
        for bit in 1..(self.prime.get() - 1).ilog2() + 1 {
            double = self.add(double, double);
            sum = self.add(sum, double & u64::from(factor >> bit & 1).wrapping_neg());
        }
        sum
    }
}

/// An affine map, ready to be applied to one vector after another.
pub(crate) struct Permutation {
    /// The images of the vectors that lie in the first half of the coordinates, and in the second.
    low: Vec<Packed>,
    high: Vec<Packed>,
    low_bits: u32,
    /// ⌈2^64 / l⌉ for the length l of `low`, which divides any number of 32 bits exactly.
    reciprocal: u128,
}

impl Permutation {
    /// The linear map with these rows.
    pub(crate) fn new(packing: &Packing, rows: &[Packed]) -> Self {
        let (low, high) = rows.split_at(rows.len() / 2);
        let low_bits = low.len() as u32 * packing.width;
        let (low, high) = (packing.span(low), packing.span(high));
        Self { reciprocal: u128::from(u64::MAX / low.len() as u64) + 1, low, high, low_bits }
    }

    /// This map, and then a translation.
    pub(crate) fn shifted(mut self, packing: &Packing, shift: Packed) -> Self {
        self.low.iter_mut().for_each(|image| *image = packing.add(*image, shift));
        self
    }

    #[inline]
    pub(crate) fn apply(&self, packing: &Packing, vector: Packed) -> Packed {
        let (low, high) = (vector & ((1 << self.low_bits) - 1), vector >> self.low_bits);
        packing.add(self.low[packing.index(low)], self.high[packing.index(high)])
    }

    /// The image of the vector with this index.
    #[inline]
    pub(crate) fn apply_at(&self, packing: &Packing, index: u32) -> Packed {
        let high = ((u128::from(index) * self.reciprocal) >> 64) as usize;
        packing.add(self.low[index as usize - high * self.low.len()], self.high[high])
    }
}
