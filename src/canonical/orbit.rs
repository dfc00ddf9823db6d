//! The least point of an orbit of a unitriangular group (Schwingel, sections 3.3 and 3.4).
//!
//! The group fixes the standard flag, so it keeps the pivots of a subspace. The echelon basis is
//! taken from its last row up. With W the span of the rows that are done, the stabiliser of W moves
//! the next row v triangularly modulo W, and each pivot of that action makes one coordinate zero.
//!
//! The point is never moved: its own stabiliser is found, and the transporter is built beside it. So
//! an element's displacement vg - v is computed once for each row, and then rides along as an extra
//! row of the matrix.

use std::cell::OnceCell;

use super::multiplier::{Multiplier, square_part};
use super::stabilise::{Moves, Pivot, stabilise};
use crate::finite::Matrix;
use crate::{Context, Result};

/// What is known of a point's orbit.
pub(crate) struct Least {
    /// The rows of the least point.
    pub(crate) form: Matrix,
    pub(crate) transporter: Matrix,
    /// A base of the stabiliser of the point that was given.
    pub(crate) stabiliser: Vec<Matrix>,
}

/// A member of the base, with its displacement as a last row.
struct Element {
    matrix: Matrix,
    multiplier: OnceCell<Box<Multiplier>>,
}

impl Element {
    fn multiplier(&self) -> &Multiplier {
        self.multiplier.get_or_init(|| Box::new(Multiplier::new(self.matrix.clone().minus_one())))
    }
}

/// The rows of an echelon basis that are done, indexed by their pivots.
struct Done<'a> {
    /// Row j leads with 1 in column j, or is zero.
    rows: Matrix,
    context: &'a Context,
}

impl Done<'_> {
    fn insert(&mut self, source: &Matrix, row: usize) {
        if let Some(pivot) = source.leading(row) {
            self.rows.set_row(pivot, source, row);
        }
    }

    /// Makes the last row of `matrix` zero in `column`, if that is a pivot.
    fn clear(&self, matrix: &mut Matrix, column: usize) -> bool {
        let (last, is_pivot) = (matrix.columns(), self.rows.digit(column, column, 0) != 0);
        if is_pivot {
            let scalar = matrix.field().neg(matrix.get(last, column));
            matrix.add_row_multiple(last, &self.rows, column, scalar);
        }
        is_pivot
    }

    /// Multiplies `transporter`, whose last row is the image of the current row, by powers of the
    /// pivots until that image is least modulo the rows that are done.
    fn minimise(&self, transporter: &mut Matrix, pivots: &[Pivot<Element>]) {
        let (field, size) = (transporter.field(), transporter.columns());
        let mut pivots = pivots.iter().peekable();
        for column in 0..size {
            self.clear(transporter, column);
            while let Some(pivot) = pivots.next_if(|pivot| pivot.weight / field.degree() == column)
            {
                let coordinate = transporter.digit(size, column, pivot.weight % field.degree());
                let exponent = field.neg(field.div(coordinate, pivot.change));
                pivot.element.multiplier().apply(transporter, exponent);
            }
        }
    }
}

impl Moves for Done<'_> {
    type Element = Element;

    fn weight(&mut self, g: &mut Element) -> Result<Option<(usize, u32)>> {
        let (g, last, degree) = (&mut g.matrix, self.rows.rows(), self.rows.field().degree());
        while let Some(column) = g.leading(last) {
            if !self.clear(g, column) {
                let mut digits =
                    (0..degree).map(|k| (column * degree + k, g.digit(last, column, k)));
                return Ok(digits.find(|&(_, change)| change != 0));
            }
        }
        self.context.check().map(|()| None)
    }

    fn multiply(&mut self, g: &mut Element, h: &Element, exponent: u32) -> Result<()> {
        h.multiplier().apply(&mut g.matrix, exponent);
        Ok(())
    }
}

/// The least point in the orbit of a vector, or of a subspace in reduced row echelon form.
pub(crate) fn least(base: &[Matrix], point: &Matrix, context: &Context) -> Result<Least> {
    let (field, size) = (point.field(), point.columns());
    let extended = |g: &Matrix| g.above(&Matrix::zero(field, 1, size));
    let element = |g| Element { matrix: extended(g), multiplier: OnceCell::new() };
    let mut base: Vec<Element> = base.iter().map(element).collect();
    let mut transporter = extended(&Matrix::identity(field, size));
    let [mut given, mut least] =
        [(); 2].map(|()| Done { rows: Matrix::zero(field, size, size), context });
    let mut form = point.clone();
    let padded = point.beside(&Matrix::zero(field, point.rows(), 1));
    for row in (0..point.rows()).rev() {
        context.report("basis vector", point.rows() - 1 - row, Some(point.rows()))?;
        let (vector, negative) = (padded.row(row), point.row(row).negated());
        for Element { matrix, .. } in &mut base {
            let mut displacement = negative.clone();
            displacement.add_product(&vector, matrix);
            matrix.set_row(size, &displacement, 0);
        }
        let split = stabilise(field, base, &mut given)?;
        base = split.stabiliser;
        transporter.set_row(size, &(&vector * &transporter), 0);
        least.minimise(&mut transporter, &split.pivots);
        form.set_row(row, &transporter, size);
        given.insert(point, row);
        least.insert(&form, row);
    }
    let stabiliser = base.into_iter().map(|mut g| {
        g.matrix.truncate(size);
        g.matrix
    });
    Ok(Least { form, transporter: square_part(&transporter), stabiliser: stabiliser.collect() })
}
