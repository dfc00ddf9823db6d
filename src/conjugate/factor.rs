//! The maps modulo the radical: one piece for each simple factor of the commutant.

use std::ops::Range;
use std::rc::Rc;

use super::maps::Maps;
use super::module::{Module, Scalars};
use crate::order::{reducing, short_modulo};
use crate::pari::classes::ClassGroup;
use crate::pari::{NumberField, Pari};
use crate::rational::{Matrix, integral_relations};
use crate::{Context, Result};

/// Up to this rank a lattice of matrices is reduced by LLL. At rank 60 that took from 1 to 8 s.
pub(super) const REDUCED_RANK: usize = 64;

/// The module I of integer maps, with its image in the maps over a maximal order.
pub(super) struct Ideal<'a> {
    /// Its basis starts with lifts of the rows of `image`, and the rest lie in the radical.
    pub(super) maps: Maps<'a>,
    /// The quaternion factors come first.
    pub(super) factors: Vec<Factor<'a>>,
    /// An upper triangular basis of the image, in the coordinates of all factors side by side.
    pub(super) image: Matrix,
    /// A map X here stands for `frames[0]`·X·`frames[1]` in the caller's coordinates.
    pub(super) frames: [Matrix; 2],
}

/// The centre K of a factor, which several may share.
pub(super) struct Centre<'a> {
    pub(super) scalars: Scalars<'a>,
    pub(super) classes: ClassGroup<'a>,
}

/// A simple factor. A map acts on its simple module by a matrix over K.
pub(super) struct Factor<'a> {
    pub(super) centre: Rc<Centre<'a>>,
    pub(super) kind: Kind,
    /// Whether the sign of a determinant over Q has that of the norm of one here as a factor.
    pub(super) is_signed: bool,
    /// The matrix of a map X is `sides[0]`·X·`sides[1]`.
    pub(super) sides: [Matrix; 2],
    /// A basis of an R-lattice, the *hull*, that contains those matrices, each as one row.
    pub(super) hull: Matrix,
    /// The map from such rows to coordinates in the hull.
    pub(super) dual: Matrix,
    /// The ideal that the reduced norm of a conjugator must generate.
    pub(super) norms: Matrix,
}

pub(super) enum Kind {
    /// M_k(K), with the lattices that the two sides give. The hull is all maps between them.
    Split(Rc<[Module; 2]>),
    /// A totally definite quaternion algebra, with the bilinear form of its norm on the hull.
    Quaternion(Vec<Matrix>),
}

impl<'a> Centre<'a> {
    pub(super) fn new(field: NumberField<'a>) -> Result<Rc<Self>> {
        Ok(Rc::new(Self { classes: field.class_group()?, scalars: Scalars::new(field)? }))
    }
}

impl<'a> Factor<'a> {
    pub(super) fn split(
        centre: Rc<Centre<'a>>,
        modules: Rc<[Module; 2]>,
        is_signed: bool,
        context: &Context,
    ) -> Result<Self> {
        let (scalars, [source, target]) = (&centre.scalars, &*modules);
        let entries = scalars.maps([source, target], &scalars.basis[0])?;
        let inverses =
            entries.iter().map(|ideal| ideal.inverse(context)).collect::<Result<Vec<_>>>()?;
        let [above, below] = [target, source].map(|module| Vec::from_iter(&module.ideals));
        Ok(Self {
            sides: [scalars.leading_rows(&source.rows), target.columns.clone()],
            hull: Matrix::block_diagonal(&entries),
            dual: Matrix::block_diagonal(&inverses),
            norms: scalars.field.ideal_quotient(&above, &below)?,
            kind: Kind::Split(modules),
            is_signed,
            centre,
        })
    }

    pub(super) fn is_quaternion(&self) -> bool {
        matches!(self.kind, Kind::Quaternion(_))
    }

    /// The matrix over K by which a map acts.
    pub(super) fn matrix(&self, x: &Matrix) -> Matrix {
        &(&self.sides[0] * x) * &self.sides[1]
    }

    /// The coordinates in the hull of a matrix over K.
    pub(super) fn coordinates(&self, matrix: &Matrix) -> Matrix {
        &as_row(matrix) * &self.dual
    }

    /// Undoes [`Self::coordinates`].
    pub(super) fn matrix_at(&self, coordinates: &Matrix) -> Matrix {
        from_row(&(coordinates * &self.hull), self.sides[0].rows())
    }

    /// The matrix by which an element of K multiplies coordinates.
    pub(super) fn times(&self, scalar: &Matrix) -> Matrix {
        let (scalar, size) = (self.centre.scalars.times(scalar), self.sides[0].rows());
        &(&self.hull * &Matrix::block_diagonal(&vec![&scalar; size * size])) * &self.dual
    }

    /// The largest ideal of R that takes the hull to where these linear forms are integral.
    pub(super) fn conductor(&self, forms: &Matrix, context: &Context) -> Result<Matrix> {
        let (basis, forms) = (&self.centre.scalars.basis[0], forms.modulo(&1_u32.into()));
        let values: Vec<_> = basis.nonzero_rows().map(|x| &self.times(&x) * &forms).collect();
        integral_relations(&Matrix::flatten(&values), context)
    }
}

impl Ideal<'_> {
    /// The places of one factor's coordinates among all.
    pub(super) fn places(&self, factor: usize) -> Range<usize> {
        let start = self.factors[..factor].iter().map(|earlier| earlier.hull.rows()).sum();
        start..start + self.factors[factor].hull.rows()
    }

    /// The number of quaternion factors, and of their coordinates.
    pub(super) fn quaternions(&self) -> (usize, usize) {
        let factors = self.factors.iter().filter(|factor| factor.is_quaternion());
        (factors.clone().count(), factors.map(|factor| factor.hull.rows()).sum())
    }

    /// The coefficients on the first maps of one whose coordinates start so, if it is an integer map.
    pub(super) fn coefficients(&self, start: &Matrix, context: &Context) -> Result<Option<Matrix>> {
        let corner = self.image.submatrix(0..start.columns(), 0..start.columns());
        Ok(Some(corner.coordinates(start, context)?).filter(Matrix::is_integral))
    }

    /// The map with these coefficients. Those that a short row leaves out are zero.
    pub(super) fn map(&self, coefficients: &Matrix) -> Matrix {
        coefficients.combine_by_row(0, self.frames[0].shape(), &self.maps.basis)
    }

    /// A conjugator in the caller's coordinates. Adding from the radical leaves it one, and that
    /// shortens it where LLL is cheap.
    pub(super) fn shortened(
        &self,
        x: &Matrix,
        pari: &Pari<'_>,
        context: &Context,
    ) -> Result<Matrix> {
        let leave = |x: &Matrix| as_row(&(&(&self.frames[0] * x) * &self.frames[1]));
        let (mut row, radical) = (leave(x), &self.maps.basis[self.image.rows()..]);
        if (1..=REDUCED_RANK).contains(&radical.len()) {
            let radical =
                Matrix::stack(row.columns(), &radical.iter().map(leave).collect::<Vec<_>>());
            row = short_modulo(&row, &(&reducing(&radical, pari)? * &radical), context)?;
        }
        Ok(from_row(&row, x.rows()))
    }
}

/// The entries of a matrix, row after row.
pub(super) fn as_row(x: &Matrix) -> Matrix {
    x.rearranged((1, x.rows() * x.columns()), |i, j| Some((0, i * x.columns() + j)))
}

/// Undoes [`as_row`], for a matrix of so many rows.
pub(super) fn from_row(row: &Matrix, rows: usize) -> Matrix {
    let columns = row.columns() / rows;
    row.rearranged((rows, columns), |_, k| Some((k / columns, k % columns)))
}
