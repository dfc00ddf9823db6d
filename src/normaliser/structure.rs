//! The algebra of a system of subspaces, and isomorphisms of systems, for other algorithms.

use std::collections::BTreeMap;
use std::ops::Range;

use super::adapted::Adapted;
use super::endomorphisms::Endomorphisms;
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
        let whole = vec![Copies::single(Matrix::identity(field, size))];
        let summands = decompose(whole, &mut endomorphisms, random, context)?;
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
