//! Integer points of the variety of tensor products at which c1 = 1, and monomials' values there.

use std::ops::Range;

use malachite::{Integer, Natural};
use rand::RngExt;

use super::floats::{Modulus, PRIME_BOUND};
use super::partitions::{self, Partition};
use crate::context::Random;
use crate::tensor::newton::{Integers, Ring};
use crate::{Context, Result};

/// The value of each ci at every point, for i up to the weight that is wanted.
pub(super) struct Points(Vec<Vec<Integer>>);

/// The same, modulo a prime.
pub(super) struct ReducedPoints {
    modulus: Modulus,
    coordinates: Vec<Vec<f32>>,
}

impl Points {
    pub(super) fn random(
        degrees: [usize; 2],
        weight: usize,
        count: usize,
        random: &mut Random,
        context: &Context,
    ) -> Result<Self> {
        let mut draw = |m| factor(m, |_| random.random_range(0..PRIME_BOUND).into());
        Self::of_products((0..count).map(|_| degrees.map(&mut draw)), degrees, weight, context)
    }

    /// Points at which no polynomial of at most this weight vanishes unless it is a relation.
    ///
    /// Such a polynomial has at most that weight in the coefficients of each factor. The exponents
    /// that can occur form a lower set, and interpolation on a lower set in a grid is unique.
    pub(super) fn grid(degrees: [usize; 2], weight: usize, context: &Context) -> Result<Self> {
        let node = |exponent: i64| if exponent % 2 == 0 { -exponent / 2 } else { exponent / 2 + 1 };
        let [left, right] = degrees.map(|m| {
            let monomials = (0..=weight).flat_map(|w| partitions::of_weight(w, m));
            let exponent = |parts: &Partition, i| parts.iter().filter(|&&p| p == i as u16).count();
            Vec::from_iter(monomials.map(|parts| factor(m, |i| node(exponent(&parts, i) as i64))))
        });
        // Where the degrees are equal, swapping the factors gives the same point.
        let pairs = left.iter().enumerate().flat_map(|(i, f)| {
            let first = if degrees[0] == degrees[1] { i } else { 0 };
            right[first..].iter().map(|g| [f.clone(), g.clone()])
        });
        Self::of_products(pairs, degrees, weight, context)
    }

    fn of_products(
        pairs: impl Iterator<Item = [Vec<Integer>; 2]>,
        [m, n]: [usize; 2],
        weight: usize,
        context: &Context,
    ) -> Result<Self> {
        let last = weight.min(m * n);
        let mut coordinates = vec![Vec::new(); last + 1];
        for [f, g] in pairs {
            context.check()?;
            for (i, c) in Integers.tensor_series([&f, &g], last, context)?.into_iter().enumerate() {
                coordinates[i].push(if i % 2 == 0 { c } else { -c });
            }
        }
        Ok(Self(coordinates))
    }

    pub(super) fn len(&self) -> usize {
        self.0[0].len()
    }

    /// For each i, the largest size of ci.
    pub(super) fn bounds(&self) -> Vec<Natural> {
        let largest =
            |values: &Vec<Integer>| values.iter().map(Integer::unsigned_abs_ref).max().cloned();
        self.0.iter().map(|values| largest(values).unwrap_or_default()).collect()
    }

    pub(super) fn reduced(&self, modulus: Modulus) -> ReducedPoints {
        let reduce = |c| modulus.residue(c);
        let coordinates = self.0.iter().map(|values| values.iter().map(reduce).collect()).collect();
        ReducedPoints { modulus, coordinates }
    }
}

impl ReducedPoints {
    /// The values of the monomials at some of the points, a row for each monomial.
    pub(super) fn values(&self, monomials: &[Partition], points: Range<usize>) -> Vec<f32> {
        let mut rows = Vec::with_capacity(monomials.len() * points.len());
        for monomial in monomials {
            let mut factors = monomial.iter().map(|&i| &self.coordinates[usize::from(i)]);
            let start = rows.len();
            rows.extend(&factors.next().unwrap_or(&self.coordinates[0])[points.clone()]);
            for factor in factors {
                self.modulus.multiply_pointwise(&mut rows[start..], &factor[points.clone()]);
            }
        }
        rows
    }
}

/// The series ∏(1 - αt) of roots α that add up to 1, with the given further coefficients.
fn factor(degree: usize, coefficient: impl FnMut(usize) -> i64) -> Vec<Integer> {
    [1, -1].into_iter().chain((2..=degree).map(coefficient)).map(Integer::from).collect()
}
