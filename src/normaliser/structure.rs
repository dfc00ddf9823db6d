//! The algebra of a system of subspaces, and isomorphisms of systems, for other algorithms.

use std::collections::BTreeMap;
use std::ops::Range;

use super::adapted::Adapted;
use super::endomorphisms::Endomorphisms;
pub(crate) use super::endomorphisms::Sampler;
use super::summands::{Copies, decompose};
use super::transporter::transporter;
use crate::context::Random;
use crate::finite::{Matrix, Subspace};
use crate::{Context, Result};

/// The algebra of all matrices that keep some subspaces, in its Krull-Schmidt form.
pub(crate) struct Structure {
    /// The indecomposable summands, class by class, in bases in which those of a class are equal.
    pub(crate) basis: Matrix,
    pub(crate) inverse: Matrix,
    pub(crate) classes: Vec<Isotype>,
    /// Bases of the spaces of homomorphisms that are no isomorphisms, from one class to another or
    /// to itself. Zero spaces are left out.
    pub(crate) radical: BTreeMap<(usize, usize), Vec<Matrix>>,
}

/// The copies of one indecomposable system.
pub(crate) struct Isotype {
    /// Their rows in the basis.
    pub(crate) rows: Range<usize>,
    /// The dimension of one copy.
    pub(crate) size: usize,
    /// A basis of its endomorphisms, which are a local algebra.
    pub(crate) endomorphisms: Vec<Matrix>,
    /// The degree of the residue field of that algebra.
    pub(crate) degree: usize,
}

impl Structure {
    /// The algebra of one or more subspaces.
    pub(crate) fn new(
        subspaces: &[Subspace],
        random: &mut Random,
        context: &Context,
    ) -> Result<Self> {
        let (field, size) = (subspaces[0].field(), subspaces[0].ambient());
        let adapted = Adapted::new(field, size, subspaces, context)?;
        let mut endomorphisms = Endomorphisms::new(subspaces, &adapted, random, context)?;
        Self::of(Matrix::identity(field, size), &mut endomorphisms, random, context)
    }

    /// The form of an algebra that has the given identity matrix.
    pub(crate) fn of(
        identity: Matrix,
        algebra: &mut impl Sampler,
        random: &mut Random,
        context: &Context,
    ) -> Result<Self> {
        let summands = decompose(vec![Copies::single(identity)], algebra, random, context)?;
        let (mut radical, mut classes, mut start) = (summands.maps, Vec::new(), 0);
        for (a, (copies, local)) in summands.classes.iter().zip(summands.locals).enumerate() {
            let endomorphisms = radical.insert((a, a), local.radical).unwrap_or_default();
            let rows = start..start + copies.rows.rows();
            start = rows.end;
            classes.push(Isotype { rows, size: copies.size, endomorphisms, degree: local.degree });
        }
        radical.retain(|_, maps| !maps.is_empty());
        Ok(Self { basis: summands.basis, inverse: summands.inverse, classes, radical })
    }

    /// The number of copies in a class.
    pub(crate) fn copies(&self, class: usize) -> usize {
        self.classes[class].rows.len() / self.classes[class].size
    }

    /// The rows of one copy in the basis.
    pub(crate) fn copy(&self, class: usize, number: usize) -> Range<usize> {
        let Isotype { rows, size, .. } = &self.classes[class];
        rows.start + number * size..rows.start + (number + 1) * size
    }

    /// A basis of the algebra, in the basis of the summands: for each two copies, by their rows, a
    /// basis of the homomorphisms from the first to the second.
    pub(crate) fn blocks(&self) -> impl Iterator<Item = (Range<usize>, Range<usize>, &[Matrix])> {
        let diagonal =
            self.classes.iter().enumerate().map(|(a, class)| ((a, a), &class.endomorphisms));
        let others =
            self.radical.iter().filter(|((a, b), _)| a != b).map(|(&pair, maps)| (pair, maps));
        diagonal.chain(others).flat_map(move |((a, b), maps)| {
            let pairs =
                (0..self.copies(a)).flat_map(move |i| (0..self.copies(b)).map(move |j| (i, j)));
            pairs.map(move |(i, j)| (self.copy(a, i), self.copy(b, j), &maps[..]))
        })
    }

    pub(crate) fn dimension(&self) -> usize {
        self.blocks().map(|(_, _, maps)| maps.len()).sum()
    }

    /// The element that has these coordinates in the basis of the [`Self::blocks`].
    pub(crate) fn element(&self, coordinates: &Matrix) -> Matrix {
        let (size, mut entries) = (self.basis.rows(), coordinates.row_entries(0));
        let mut matrix = Matrix::zero(self.basis.field(), size, size);
        for (from, to, maps) in self.blocks() {
            let mut block = Matrix::zero(matrix.field(), from.len(), to.len());
            maps.iter().zip(&mut entries).for_each(|(map, entry)| block.add_multiple(map, entry));
            matrix.set_block(from.start, to.start, &block);
        }
        &(&self.inverse * &matrix) * &self.basis
    }
}

/// An invertible matrix that takes each of one or more `subspaces` to its image, if there is one.
pub(crate) fn isomorphism(
    subspaces: &[Subspace],
    images: &[Subspace],
    random: &mut Random,
    context: &Context,
) -> Result<Option<Matrix>> {
    let adapted = Adapted::new(subspaces[0].field(), subspaces[0].ambient(), subspaces, context)?;
    transporter((subspaces, &adapted), images, random, context)
}
