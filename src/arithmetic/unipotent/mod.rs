//! The integral points of a unipotent group U, as a T-sequence.
//!
//! Everything here is written in a [`Frame`]. The Lie algebra has a basis in reduced echelon form
//! for the order of places by band. Its pivots give a central series of U, on whose factors the
//! entry at the pivot is additive, so an element is determined by its entries at the pivots.

mod bands;
mod derived;
mod element;
mod sequence;

pub(super) use bands::{Band, by_bands};
pub(super) use derived::by_derived_representations;
pub(super) use element::Element;
pub(super) use sequence::TSequence;

use super::frame::Frame;
use crate::rational::{Matrix, Position, Span};
use crate::{Context, Result};

/// A basis element of the Lie algebra: 1 at its pivot, and 0 before it and at every other pivot.
#[derive(Clone)]
pub(super) struct Direction {
    pivot: Position,
    matrix: Matrix,
}

/// A unipotent group, by the echelon basis of its Lie algebra.
pub(super) struct Unipotent {
    directions: Vec<Direction>,
}

impl Unipotent {
    /// The group with this Lie algebra, whose pivots were chosen by [`Frame::rank`].
    pub(super) fn new(algebra: &Span, frame: &Frame) -> Self {
        let direction = |(pivot, x): (_, &Matrix)| Direction { pivot, matrix: x.clone() };
        let mut directions: Vec<_> = algebra.pivoted().map(direction).collect();
        directions.sort_by_key(|direction| frame.rank(direction.pivot));
        Self { directions }
    }

    pub(super) fn dimension(&self) -> usize {
        self.directions.len()
    }

    /// The identity with zeros in the rows that hold no pivot. Times it, an element keeps all that
    /// determines it, and is cheaper to multiply on the right.
    pub(super) fn pivot_rows(&self, degree: usize) -> Matrix {
        let mut has_pivot = vec![false; degree];
        self.directions.iter().for_each(|direction| has_pivot[direction.pivot.row()] = true);
        Matrix::identity(degree).masked(|i, _| has_pivot[i])
    }

    /// Whether `x` is unitriangular and passes for an element of the group on the rows of `probe`,
    /// which include the [pivot rows](Self::pivot_rows).
    ///
    /// It takes a logarithm, or peels off one exponential for each pivot, whichever touches fewer
    /// entries.
    pub(super) fn contains(
        &self,
        x: &Matrix,
        probe: &Matrix,
        frame: &Frame,
        context: &Context,
    ) -> Result<bool> {
        if !frame.is_unitriangular(x) {
            return Ok(false);
        }
        let mut rest = probe * x;
        let met =
            self.directions.iter().filter(|direction| rest.numerator(direction.pivot).is_some());
        let entries = |x: &Matrix| x.numerators().len();
        let peeling: usize = met.map(|direction| entries(&rest) + entries(&direction.matrix)).sum();
        if peeling > frame.depth() * (entries(x) - x.rows()) {
            let log = probe.times_log(x, context)?;
            let terms = self.directions.iter().filter_map(|Direction { pivot, matrix }| {
                Some((log.value(log.numerator(*pivot)?), matrix))
            });
            return Ok(probe * &Matrix::combination(x.shape(), terms) == log);
        }
        for Direction { pivot, matrix } in &self.directions {
            if let Some(numerator) = rest.numerator(*pivot) {
                rest = rest.times_exp(&-rest.value(numerator), matrix, context)?;
            }
        }
        Ok(rest == *probe)
    }
}
