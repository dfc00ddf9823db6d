//! The image Λ of an order modulo its radical, within the product M of the orders of its factors.
//!
//! Elements are block diagonal matrices. For a level m, the lattice I = mΛ is closed under products,
//! and contains the ideal f = ⊕ N_i·M_i of M. Its Hermite basis is triangular, so the rows from any
//! factor on span the part of I that is zero in the earlier factors.

use std::ops::Range;

use malachite::Natural;

use super::factor::Factor;
use super::filtered::Order;
use crate::rational::Matrix;
use crate::{Context, Result};

/// The lattice I = mΛ in M.
pub(crate) struct Embedding<'a> {
    pub(crate) factors: Vec<Factor<'a>>,
    /// Where each factor's rows start in a matrix, and where the last ends.
    rows: Vec<usize>,
    /// The same for its coordinates.
    places: Vec<usize>,
    /// The Hermite basis of I, in the coordinates of M.
    pub(crate) ideal: Matrix,
    /// The least N_i for which N_i·M_i lies in I.
    pub(crate) conductors: Vec<Natural>,
    /// Takes coordinates in M to coordinates in O/(O ∩ J).
    to_order: Matrix,
}

impl<'a> Embedding<'a> {
    pub(crate) fn new(
        order: &Order,
        factors: Vec<Factor<'a>>,
        level: &Natural,
        context: &Context,
    ) -> Result<Self> {
        let starts = |size: fn(&Factor<'_>) -> usize| -> Vec<usize> {
            (0..=factors.len()).map(|i| factors[..i].iter().map(size).sum()).collect()
        };
        let (rows, places) =
            (starts(|factor| factor.degree()), starts(|factor| factor.ring.rank()));
        let images = factors.iter().map(|factor| {
            factor.ring.all_coordinates(order.quotient.iter().map(|x| factor.image(x)))
        });
        let images = Matrix::join(order.quotient.len(), &images.collect::<Vec<_>>());
        let to_order = images.inverse(context)?;
        let conductor = |ends: &[usize]| {
            to_order.row_range(ends[0]..ends[1]).divided(level).denominator().clone()
        };
        Ok(Self {
            ideal: images.hermite_basis(context)?.scaled(level),
            conductors: places.windows(2).map(conductor).collect(),
            factors,
            rows,
            places,
            to_order,
        })
    }

    pub(crate) fn one(&self) -> Matrix {
        Matrix::identity(self.rows[self.factors.len()])
    }

    /// The coordinates that belong to these factors.
    pub(crate) fn places(&self, factors: Range<usize>) -> Range<usize> {
        self.places[factors.start]..self.places[factors.end]
    }

    /// The component of an element in one factor.
    pub(crate) fn block(&self, x: &Matrix, factor: usize) -> Matrix {
        let rows = self.rows[factor]..self.rows[factor + 1];
        x.submatrix(rows.clone(), rows)
    }

    /// The element that is x in one factor, and 0 in the others.
    pub(crate) fn placed(&self, x: &Matrix, factor: usize) -> Matrix {
        let (start, size) = (self.rows[factor], self.rows[self.factors.len()]);
        x.rearranged((size, size), |i, j| Some((start + i, start + j)))
    }

    /// The element that is g in one factor, and 1 in the others.
    pub(crate) fn placed_unit(&self, g: &Matrix, factor: usize) -> Matrix {
        self.placed(&g.plus_scalar(-1), factor).plus_scalar(1)
    }

    /// The coordinates of an element that belong to these factors.
    pub(crate) fn coordinates(&self, x: &Matrix, factors: Range<usize>) -> Matrix {
        let parts = factors.map(|i| self.factors[i].ring.coordinates(&self.block(x, i)));
        Matrix::join(1, &parts.collect::<Vec<_>>())
    }

    /// The element with these coordinates in all of M.
    pub(crate) fn element(&self, coordinates: &Matrix) -> Matrix {
        let blocks = self.factors.iter().enumerate().map(|(i, factor)| {
            factor.ring.element(&coordinates.column_range(self.places(i..i + 1)))
        });
        Matrix::block_diagonal(&blocks.collect::<Vec<_>>())
    }

    /// A basis of the part of I that is zero before this factor.
    pub(crate) fn ideal_from(&self, factor: usize) -> Vec<Matrix> {
        self.places(factor..self.factors.len()).map(|i| self.element(&self.ideal.row(i))).collect()
    }

    /// The coordinates in O/(O ∩ J) of an element. They are integers exactly if it lies in Λ.
    pub(crate) fn preimage(&self, x: &Matrix) -> Matrix {
        &self.coordinates(x, 0..self.factors.len()) * &self.to_order
    }

    /// The element with the least x − 1 among those that agree with x modulo each factor's modulus.
    pub(crate) fn reduced(&self, x: &Matrix, moduli: &[Natural]) -> Matrix {
        let (x, factors) = (x.plus_scalar(-1), self.factors.iter().zip(moduli).enumerate());
        let blocks =
            factors.map(|(i, (factor, modulus))| factor.reduced(&self.block(&x, i), modulus));
        Matrix::block_diagonal(&blocks.collect::<Vec<_>>()).plus_scalar(1)
    }
}
