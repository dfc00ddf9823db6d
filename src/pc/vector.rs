//! The vector type of p-group arithmetic, which for a small group is a plain array.
//!
//! Most groups that are met have at most 16 pc generators. Their vectors are copied, compared and
//! added as whole arrays, with no allocation and no loop.

use std::hash::{Hash, Hasher};
use std::ops::{Deref, DerefMut};

/// A residue modulo p, in 0..p.
pub(crate) type Digit = u32;

/// The most coordinates in a vector that is held in place.
pub(super) const LANES: usize = 16;

/// A vector over GF(p), or the exponents of a normal word.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Vector(Storage);

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Storage {
    /// The lanes past the length are 0.
    Short(u8, [Digit; LANES]),
    /// More than [`LANES`] coordinates.
    Long(Vec<Digit>),
}

/// As `vec![0; length]`, which calls `calloc`. That passes by the thread's cache in glibc before
/// 2.41, and took a sixth of the time for the groups of order 64.
pub(super) fn zeros<T: Clone + Default>(length: usize) -> Vec<T> {
    let mut zeros = std::hint::black_box(Vec::with_capacity(length));
    zeros.resize(length, T::default());
    zeros
}

impl Vector {
    #[inline]
    pub(crate) fn zero(length: usize) -> Self {
        if length <= LANES {
            Self(Storage::Short(length as u8, [0; LANES]))
        } else {
            Self(Storage::Long(zeros(length)))
        }
    }

    /// The vector with a single 1.
    #[inline]
    pub(crate) fn unit(length: usize, position: usize) -> Self {
        let mut vector = Self::zero(length);
        vector[position] = 1;
        vector
    }

    /// Drops coordinates from the end, or adds zeros there.
    #[inline]
    pub(crate) fn resize(&mut self, length: usize) {
        match &mut self.0 {
            Storage::Short(old, _) if (usize::from(*old)..=LANES).contains(&length) => {
                *old = length as u8;
            }
            _ => {
                let (mut resized, kept) = (Self::zero(length), length.min(self.len()));
                resized[..kept].copy_from_slice(&self[..kept]);
                *self = resized;
            }
        }
    }

    #[inline]
    pub(crate) fn is_zero(&self) -> bool {
        match &self.0 {
            Storage::Short(_, lanes) => *lanes == [0; LANES],
            Storage::Long(digits) => digits.iter().all(|&digit| digit == 0),
        }
    }

    /// The coordinates of a short vector, padded with zeros.
    #[inline]
    pub(super) fn lanes(&self) -> Option<&[Digit; LANES]> {
        if let Storage::Short(_, lanes) = &self.0 { Some(lanes) } else { None }
    }

    /// As [`Self::lanes`]. The padding must stay 0.
    #[inline]
    pub(super) fn lanes_mut(&mut self) -> Option<&mut [Digit; LANES]> {
        if let Storage::Short(_, lanes) = &mut self.0 { Some(lanes) } else { None }
    }
}

impl Default for Vector {
    fn default() -> Self {
        Self::zero(0)
    }
}

impl Deref for Vector {
    type Target = [Digit];

    #[inline]
    fn deref(&self) -> &[Digit] {
        match &self.0 {
            Storage::Short(length, lanes) => &lanes[..usize::from(*length).min(LANES)],
            Storage::Long(digits) => digits,
        }
    }
}

impl DerefMut for Vector {
    #[inline]
    fn deref_mut(&mut self) -> &mut [Digit] {
        match &mut self.0 {
            Storage::Short(length, lanes) => &mut lanes[..usize::from(*length).min(LANES)],
            Storage::Long(digits) => digits,
        }
    }
}

impl Hash for Vector {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        Digit::hash_slice(self, state);
    }
}

impl From<&[Digit]> for Vector {
    #[inline]
    fn from(digits: &[Digit]) -> Self {
        let mut vector = Self::zero(digits.len());
        vector.copy_from_slice(digits);
        vector
    }
}

impl FromIterator<Digit> for Vector {
    #[inline]
    fn from_iter<I: IntoIterator<Item = Digit>>(digits: I) -> Self {
        let (mut digits, mut lanes) = (digits.into_iter(), [0; LANES]);
        let mut length = 0;
        while let Some(digit) = digits.next() {
            if length == LANES {
                return Self(Storage::Long(
                    lanes.into_iter().chain([digit]).chain(digits).collect(),
                ));
            }
            lanes[length] = digit;
            length += 1;
        }
        Self(Storage::Short(length as u8, lanes))
    }
}
