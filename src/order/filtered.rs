//! An order, in a basis of its lattice that runs through the flag V > VJ > VJ² > … of the radical.
//!
//! There the algebra is block upper triangular, and J is the part of it with zero diagonal blocks.
//! *Band k* is the set of blocks (i, i + k). One Hermite form, with places ordered by band, gives a
//! basis of O that starts with lifts of a basis of O/(O ∩ J), and goes on through O ∩ J by bands.

use std::ops::Range;

use super::algebra::Algebra;
use super::lattice::{Lattice, combinations, shadows, short_modulo, trace_form};
use crate::pari::Pari;
use crate::rational::{Matrix, Position};
use crate::{Context, Result};

/// The order O of the matrices of an algebra that map a lattice into itself.
pub(crate) struct Order {
    /// The basis of the lattice in which all else here is written, and its inverse.
    pub(crate) frame: [Matrix; 2],
    /// The block to which each vector of the frame belongs.
    pub(crate) layers: Vec<usize>,
    pub(crate) elements: Lattice,
    /// The diagonal blocks of the first elements: a basis of O/(O ∩ J).
    pub(crate) quotient: Vec<Matrix>,
    /// The diagonal blocks of matrices that generate the algebra.
    pub(crate) generators: Vec<Matrix>,
}

impl Order {
    /// The order of the lattice that has these rows as a basis.
    pub(crate) fn new(
        algebra: &Algebra,
        lattice: &Matrix,
        pari: &Pari<'_>,
        context: &Context,
    ) -> Result<Self> {
        let (n, spanning) = (algebra.degree, algebra.spanning_set(context)?);
        // In characteristic 0 the radical is the kernel of the trace form.
        let radical = trace_form(&spanning, &spanning).kernel(context)?;
        let (basis, layers) = frame(&combinations(&radical, &spanning, n), lattice, pari, context)?;
        let inverse = basis.inverse(context)?;
        let enter = |all: &[Matrix]| -> Result<Vec<_>> {
            all.iter().map(|x| context.check().map(|()| &(&basis * x) * &inverse)).collect()
        };
        let band = |at: Position| layers[at.column()] - layers[at.row()];
        let elements = Lattice::in_span_by(&enter(&spanning)?, n, band, context)?;
        let diagonal = |x: &Matrix| x.masked(|i, j| layers[i] == layers[j]);
        let top = elements.pivots.partition_point(|&at| band(at) == 0);
        let quotient: Vec<_> = elements.basis[..top].iter().map(diagonal).collect();
        let generators = match algebra.generators.len() < top {
            true => enter(&algebra.generators)?.iter().map(diagonal).collect(),
            false => quotient.clone(),
        };
        Ok(Self { frame: [basis, inverse], layers, elements, quotient, generators })
    }

    pub(crate) fn degree(&self) -> usize {
        self.layers.len()
    }

    /// A matrix of the caller's, in the frame.
    pub(crate) fn enter(&self, x: &Matrix) -> Matrix {
        &(&self.frame[0] * x) * &self.frame[1]
    }

    /// A matrix in the frame, in the caller's coordinates.
    pub(crate) fn leave(&self, x: &Matrix) -> Matrix {
        &(&self.frame[1] * x) * &self.frame[0]
    }

    /// Band k of a matrix, with zeros elsewhere.
    pub(crate) fn band(&self, x: &Matrix, k: usize) -> Matrix {
        x.masked(|i, j| self.layers[i] + k == self.layers[j])
    }

    /// The numbers of the basis elements that start in band k.
    pub(crate) fn starting_in(&self, k: usize) -> Range<usize> {
        let band = |at: &Position| self.layers[at.column()] - self.layers[at.row()];
        let before = |k| self.elements.pivots.partition_point(|at| band(at) < k);
        before(k)..before(k + 1)
    }

    /// The coordinates of an element of the algebra modulo the radical.
    pub(crate) fn in_quotient(&self, x: &Matrix) -> Matrix {
        self.elements.coordinates(x).column_range(0..self.quotient.len())
    }

    /// The matrix of multiplication by x, from the right, on O/(O ∩ J): its structure constants.
    pub(crate) fn regular(&self, x: &Matrix) -> Matrix {
        let rows: Vec<_> = self.quotient.iter().map(|b| self.in_quotient(&(b * x))).collect();
        Matrix::stack(rows.len(), &rows)
    }

    /// An element with these coordinates modulo the radical. It lies in 1 + mO if its image does.
    pub(crate) fn lift(&self, coordinates: &Matrix) -> Matrix {
        let one = Matrix::identity(self.degree());
        &one + &self.elements.element(&(coordinates - &self.in_quotient(&one)))
    }
}

/// A short basis of the lattice through the flag of the radical, and the block of each vector.
fn frame(
    radical: &[Matrix],
    lattice: &Matrix,
    pari: &Pari<'_>,
    context: &Context,
) -> Result<(Matrix, Vec<usize>)> {
    let n = lattice.rows();
    let (mut chain, mut acting) = (vec![Matrix::identity(n)], radical.iter().collect::<Vec<_>>());
    while !acting.is_empty() {
        context.report("layer of the radical", chain.len(), None)?;
        let images = acting.iter().map(|&x| (x, &chain[chain.len() - 1] * x));
        let nonzero: Vec<_>;
        (acting, nonzero) = images.filter(|(_, image)| !image.is_zero()).unzip();
        chain.push(Matrix::stack(n, &nonzero).echelon(context)?);
    }
    chain.retain(|subspace| subspace.rows() > 0);
    let adapted = lattice.through(&chain[1..].iter().collect::<Vec<_>>(), context)?;

    let (mut basis, mut layers) = (Matrix::zero((0, n)), vec![0; n]);
    for (layer, subspace) in chain.iter().enumerate().rev() {
        let places = n - subspace.rows()..n - basis.rows();
        let rows = adapted.row_range(places.clone());
        let upright = &rows - &(&shadows(&rows, &basis, context)? * &basis);
        let rows = short_modulo(&(&pari.lll(&upright)? * &rows), &basis, context)?;
        basis = Matrix::stack(n, &[rows, basis]);
        layers[places].fill(layer);
    }
    Ok((basis, layers))
}
