//! The ring (Z/m)\[x\]/(f), for a monic f of degree k. An element is its k coordinates, each in 0..m.
//!
//! A sum of products costs O(k^2) for each product, and is reduced once.

use malachite::Integer;
use malachite::base::num::arithmetic::traits::Mod;
use smallvec::{SmallVec, smallvec};

/// The type of a coordinate: `u32` where the caller knows that no sum reaches 2^64, or `Integer`.
pub(crate) trait Coordinate: Sized {
    type Sum: Clone + Default;

    fn add_product(sum: &mut Self::Sum, a: &Self, b: &Self);

    fn reduce(sum: Self::Sum, modulus: &Self) -> Self;

    /// Something congruent to `sum` that can be multiplied again.
    fn carry(sum: Self::Sum, modulus: &Self) -> Self {
        Self::reduce(sum, modulus)
    }
}

impl Coordinate for u32 {
    type Sum = u64;

    #[inline]
    fn add_product(sum: &mut u64, &a: &u32, &b: &u32) {
        *sum += u64::from(a) * u64::from(b);
    }

    #[inline]
    fn reduce(sum: u64, &modulus: &u32) -> u32 {
        (sum % u64::from(modulus)) as u32
    }
}

impl Coordinate for Integer {
    type Sum = Integer;

    fn add_product(sum: &mut Integer, a: &Integer, b: &Integer) {
        *sum += a * b;
    }

    fn reduce(sum: Integer, modulus: &Integer) -> Integer {
        sum.mod_op(modulus)
    }

    fn carry(sum: Integer, _: &Integer) -> Integer {
        sum
    }
}

pub(crate) struct Quotient<C> {
    pub(crate) modulus: C,
    /// The coordinates of x^k.
    pub(crate) overflow: Vec<C>,
}

impl<C: Coordinate> Quotient<C> {
    pub(crate) fn degree(&self) -> usize {
        self.overflow.len()
    }

    pub(crate) fn mul<E: FromIterator<C>>(&self, a: &[C], b: &[C]) -> E {
        self.dot([(a, b)])
    }

    /// The sum of the products of the pairs.
    pub(crate) fn dot<'a, E: FromIterator<C>>(
        &'a self,
        pairs: impl IntoIterator<Item = (&'a [C], &'a [C])>,
    ) -> E {
        let add = |sums: &mut [C::Sum], x: &C, ys: &[C]| {
            sums.iter_mut().zip(ys).for_each(|(sum, y)| C::add_product(sum, x, y));
        };
        let k = self.degree();
        let mut buffer: SmallVec<[C::Sum; 32]> = smallvec![C::Sum::default(); 2 * k - 1];
        let sums = &mut buffer[..];
        for (xs, ys) in pairs {
            xs.iter().enumerate().for_each(|(i, x)| add(&mut sums[i..], x, ys));
        }
        for i in (0..k - 1).rev() {
            let top = C::carry(std::mem::take(&mut sums[i + k]), &self.modulus);
            add(&mut sums[i..], &top, &self.overflow);
        }
        sums[..k].iter_mut().map(|sum| C::reduce(std::mem::take(sum), &self.modulus)).collect()
    }
}
