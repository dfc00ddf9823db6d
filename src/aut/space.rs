//! GF(p)^d, small enough to list.
//!
//! The *points* are the zero vector, numbered 0, and then the lines, each represented by its vector
//! whose last nonzero coordinate is 1. A linear map is applied to all points at once, by one
//! addition each.

use std::ops::Deref;

use crate::group::{Packed, Packing};
use crate::pc::linear::Prime;

/// The most vectors in a space that is listed.
const MAX_SIZE: usize = 1 << 24;

pub(super) struct Space {
    packing: Packing,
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

impl Deref for Space {
    type Target = Packing;

    #[inline]
    fn deref(&self) -> &Packing {
        &self.packing
    }
}

impl Space {
    /// The space, if it can be listed.
    pub(super) fn new(prime: Prime, dimension: usize) -> Option<Self> {
        let (size, p) = (size(prime, dimension)?, prime.get());
        let packing = Packing::new(prime, dimension)?;
        let mut space = Self { packing, points: Vec::new(), point_of: vec![0; size] };

        let units: Vec<_> =
            (0..dimension).map(|i| space.pack((0..=i).map(|j| (j == i).into()))).collect();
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

    #[inline]
    pub(super) fn point(&self, vector: Packed) -> usize {
        if self.prime.get() == 2 {
            vector as usize
        } else {
            self.point_of[self.index(vector)] as usize
        }
    }

    /// The image of each point of GF(p)^k, under the map that takes its basis to the k `rows`.
    pub(super) fn images(&self, rows: &[Packed]) -> Vec<Packed> {
        if self.prime.get() == 2 || rows.is_empty() {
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
