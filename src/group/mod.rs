//! Finite groups of matrices and of permutations: orbits, random elements and stabiliser chains.
//!
//! The matrices are block upper triangular. The *top* of a group is its action on some diagonal
//! blocks, the *sections*, and the kernel of that action is a p-group. A stabiliser chain gives the
//! order of the top, and a base gives that of the kernel.

mod chain;
mod orbit;
mod packing;
mod shuffle;
mod subgroup;

use std::borrow::Cow;

use malachite::Natural;
use malachite::base::num::arithmetic::traits::Pow;

pub(crate) use chain::{generators, proved_order};
pub(crate) use orbit::Orbit;
pub(crate) use packing::{Packed, Packing, Permutation};
pub(crate) use shuffle::Shuffle;
pub(crate) use subgroup::Subgroup;

use crate::finite::Matrix;

/// An element of a group.
pub(crate) trait Element: Clone {
    /// This element, and then the other.
    fn times(&self, other: &Self) -> Self;

    fn inverted(&self) -> Self;

    /// A positive power.
    fn power(&self, exponent: u32) -> Cow<'_, Self> {
        if exponent == 1 {
            return Cow::Borrowed(self);
        }
        let half = self.power(exponent / 2);
        let square = half.times(&half);
        Cow::Owned(if exponent % 2 == 1 { square.times(self) } else { square })
    }
}

/// An element that acts by a matrix, and may know more of itself than that.
pub(crate) trait Linear: Element {
    fn matrix(&self) -> &Matrix;
}

impl Linear for Matrix {
    fn matrix(&self) -> &Matrix {
        self
    }
}

/// A permutation, as the images of 0, 1, and so on.
impl Element for Vec<u32> {
    fn times(&self, other: &Self) -> Self {
        self.iter().map(|&point| other[point as usize]).collect()
    }

    fn inverted(&self) -> Self {
        let mut inverse = vec![0; self.len()];
        (0..).zip(self).for_each(|(point, &image)| inverse[image as usize] = point);
        inverse
    }
}

impl Element for Matrix {
    fn times(&self, other: &Self) -> Self {
        self * other
    }

    fn inverted(&self) -> Self {
        self.inverse().expect("an element of a group is invertible")
    }
}

/// The number of lists of `length` independent vectors in GF(q)^`dimension`.
fn independent_lists(q: &Natural, dimension: usize, length: usize) -> Natural {
    let all = q.pow(dimension as u64);
    (0..length as u64).map(|known| &all - q.pow(known)).product()
}

/// The order of GL(`dimension`, q).
pub(crate) fn general_order(q: &Natural, dimension: usize) -> Natural {
    independent_lists(q, dimension, dimension)
}

/// The number of subspaces of the given dimension in GF(q)^`ambient`, which is no smaller.
pub(crate) fn gaussian(q: &Natural, ambient: usize, dimension: usize) -> Natural {
    let dimension = dimension.min(ambient - dimension);
    independent_lists(q, ambient, dimension) / general_order(q, dimension)
}
