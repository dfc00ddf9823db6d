//! A basis of the lattice through the flag V > Vu > Vuu > … of a nilpotent Lie algebra u.
//!
//! In it the lattice is Z^n, u is strictly block upper triangular, and whatever normalises u is
//! block upper triangular. *Band k* is the set of blocks (i, i + k).

use crate::rational::{Matrix, Position, Span, are_dense, random_combination};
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
        if are_dense(generators)
            && let Some(verdict) = Self::by_combinations(generators, context)?
        {
            return Ok(verdict);
        }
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

    /// The flag of the same algebra in other coordinates, in which these have this basis.
    fn moved(self, basis: &Matrix, context: &Context) -> Result<Self> {
        let (degree, moved) = (self.layers.len(), &self.basis * basis);
        let (mut rows, mut deeper, mut start) = (Vec::new(), Vec::new(), degree);
        for layer in self.layers.chunk_by(PartialEq::eq).rev() {
            start -= layer.len();
            let space = moved.row_range(start..degree).echelon(context)?;
            let pivoted = space.nonzero_rows().zip(space.pivots());
            let new = pivoted.filter(|(_, pivot)| !deeper.contains(pivot)).map(|(row, _)| row);
            rows.splice(..0, new);
            deeper = space.pivots();
        }
        Ok(Self { basis: Matrix::stack(degree, &rows), layers: self.layers })
    }

    /// As [`Self::new`], from the images under a few random combinations, unless those were unlucky.
    ///
    /// Each space found lies in the true one. If the generators move each into the next, as is
    /// checked, it also holds the true one.
    fn by_combinations(generators: &[Matrix], context: &Context) -> Result<Option<Option<Self>>> {
        let (degree, mut random) = (generators[0].rows(), context.random());
        let mut combinations: Vec<Matrix> = Vec::new();
        let (mut rows, mut layers, mut space) = (Vec::new(), Vec::new(), Matrix::identity(degree));
        while space.rows() > 0 {
            context.report("flag", degree - space.rows(), Some(degree))?;
            let mut image = Matrix::zero((0, degree));
            for k in 0.. {
                if k == combinations.len() {
                    combinations.push(random_combination(generators, &mut random));
                }
                let product = &space * &combinations[k];
                if image.spans_rows_of(&product) {
                    break;
                }
                image = Matrix::stack(degree, &[image, product.primitive()]).echelon(context)?;
            }
            if image == space {
                return Ok(Some(None));
            } else if image.rows() >= space.rows() || !space.spans_rows_of(&image) {
                return Ok(None);
            }
            let (kept, layer) = (image.pivots(), layers.last().map_or(0, |layer| layer + 1));
            let pivoted = space.nonzero_rows().zip(space.pivots());
            rows.extend(pivoted.filter(|(_, pivot)| !kept.contains(pivot)).map(|(row, _)| row));
            layers.resize(rows.len(), layer);
            space = image;
        }
        let integral =
            Matrix::stack(degree, &rows.iter().map(Matrix::primitive).collect::<Vec<_>>());
        let inverse = integral.inverse(context)?.primitive();
        for x in generators {
            context.check()?;
            let x = &(&integral * &x.primitive()) * &inverse;
            if x.numerators().iter().any(|(at, _)| layers[at.row()] >= layers[at.column()]) {
                return Ok(None);
            }
        }
        Ok(Some(Some(Self { basis: Matrix::stack(degree, &rows), layers })))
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

    /// The lattice's frame for a flag that is written in this frame: in the caller's coordinates,
    /// and in these.
    pub(super) fn refined(
        &self,
        flag: Flag,
        lattice: &Matrix,
        context: &Context,
    ) -> Result<(Self, Self)> {
        let flag = if self.basis.is_identity() { flag } else { flag.moved(&self.basis, context)? };
        let frame = Self::new(flag, lattice, context)?;
        let (basis, inverse) = (&frame.basis * &self.inverse, &self.basis * &frame.inverse);
        let inner = Self { basis, inverse, layers: frame.layers.clone() };
        Ok((frame, inner))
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
        // A unipotent generator is often 1 plus a matrix of small rank.
        let ones = x.numerators().iter().filter(|(at, y)| at.row() == at.column() && *y == 1);
        if !self.basis.is_identity() && x.is_integral() && ones.count() == x.rows() {
            return conjugate(&self.inverse, &x.plus_scalar(-1), &self.basis).plus_scalar(1);
        }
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
