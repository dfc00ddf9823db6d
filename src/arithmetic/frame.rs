//! A basis of the lattice through the flag V > Vu > Vuu > … of a nilpotent Lie algebra u.
//!
//! In it the lattice is Z^n, u is strictly block upper triangular, and whatever normalises u is
//! block upper triangular. *Band k* is the set of blocks (i, i + k).

use crate::rational::{Matrix, Position, Span};
use crate::{Context, Result};

/// The flag of a nilpotent Lie algebra, by a basis that depends on the algebra alone.
pub(super) struct Flag {
    basis: Matrix,
    layers: Vec<usize>,
}

impl Flag {
    /// The flag of the algebra that these matrices generate; `None` unless it is unipotent.
    pub(super) fn new(
        generators: &[Matrix],
        degree: usize,
        context: &Context,
    ) -> Result<Option<Self>> {
        let (mut rows, mut layers) = (Vec::new(), Vec::new());
        let mut space = Span::of_rows(&Matrix::identity(degree), context)?;
        let mut acting: Vec<_> = generators.iter().collect();
        while space.dimension() > 0 {
            let (basis, mut image) = (space.to_matrix(degree), Span::default());
            let mut still_acting = Vec::new();
            for x in acting {
                let product = &basis * x;
                image.insert_rows(&product, context)?;
                if image.dimension() == space.dimension() {
                    return Ok(None);
                }
                still_acting.extend((!product.is_zero()).then_some(x));
            }
            let layer = layers.last().map_or(0, |layer| layer + 1);
            for (_, row) in space.pivoted().filter(|(pivot, _)| !image.has_pivot(*pivot)) {
                rows.push(row.clone());
                layers.push(layer);
            }
            (space, acting) = (image, still_acting);
        }
        Ok(Some(Self { basis: Matrix::stack(degree, &rows), layers }))
    }
}

/// A basis of the lattice through a flag. It depends on the lattice and the flag alone.
pub(super) struct Frame {
    basis: Matrix,
    inverse: Matrix,
    /// The block to which each basis vector belongs.
    pub(super) layers: Vec<usize>,
}

impl Frame {
    pub(super) fn new(flag: Flag, lattice: &Matrix, context: &Context) -> Result<Self> {
        let basis = lattice.adapted_to(&flag.basis, context)?;
        Ok(Self { inverse: basis.inverse(context)?, basis, layers: flag.layers })
    }

    /// The standard basis of Z^n, for the trivial flag.
    pub(super) fn standard(degree: usize) -> Self {
        let one = Matrix::identity(degree);
        Self { basis: one.clone(), inverse: one, layers: vec![0; degree] }
    }

    pub(super) fn degree(&self) -> usize {
        self.layers.len()
    }

    /// The number of the last band.
    pub(super) fn depth(&self) -> usize {
        self.layers[self.degree() - 1]
    }

    /// A matrix of the caller's, in this basis.
    pub(super) fn enter(&self, x: &Matrix) -> Matrix {
        conjugate(&self.basis, x, &self.inverse)
    }

    /// A matrix in this basis, in the caller's.
    pub(super) fn leave(&self, x: &Matrix) -> Matrix {
        conjugate(&self.inverse, x, &self.basis)
    }

    /// The band of a place on or above the diagonal blocks.
    pub(super) fn band_at(&self, at: Position) -> usize {
        self.layers[at.column()] - self.layers[at.row()]
    }

    /// Orders places by band, then row by row.
    pub(super) fn rank(&self, at: Position) -> (usize, Position) {
        (self.band_at(at), at)
    }

    /// Band k of a matrix, with zeros elsewhere.
    pub(super) fn band(&self, x: &Matrix, k: usize) -> Matrix {
        x.masked(|i, j| self.layers[i] + k == self.layers[j])
    }

    /// Whether x − 1 is strictly block upper triangular.
    pub(super) fn is_unitriangular(&self, x: &Matrix) -> bool {
        x.masked(|i, j| self.layers[i] >= self.layers[j]).is_identity()
    }
}

fn conjugate(left: &Matrix, x: &Matrix, right: &Matrix) -> Matrix {
    if left.is_identity() { x.clone() } else { &(left * x) * right }
}
