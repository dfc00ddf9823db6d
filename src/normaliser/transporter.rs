//! An isomorphism between two systems of subspaces, or the proof that there is none.
//!
//! Decompose the direct sum of the two systems, each on its own half of the space. By the
//! Krull-Schmidt theorem they are isomorphic exactly when every class of indecomposables has equally
//! many copies in the two halves. Then any matching of the copies is an isomorphism.

use super::adapted::Adapted;
use super::endomorphisms::Endomorphisms;
use super::summands::{Copies, decompose};
use crate::context::Random;
use crate::finite::{Matrix, Subspace};
use crate::{Context, Result};

/// An invertible matrix that takes each of `subspaces`, to which `adapted` belongs, to its image.
pub(super) fn transporter(
    (subspaces, adapted): (&[Subspace], &Adapted),
    images: &[Subspace],
    random: &mut Random,
    context: &Context,
) -> Result<Option<Matrix>> {
    let (field, size) = (adapted.basis.field(), adapted.basis.rows());
    if subspaces.iter().zip(images).any(|(u, w)| u.dimension() != w.dimension()) {
        return Ok(None);
    }
    // The patterns are invariants, and they are the only ones when every subspace has joined.
    let theirs = Adapted::new(field, size, images, context)?;
    if adapted.patterns != theirs.patterns {
        return Ok(None);
    } else if adapted.is_complete && theirs.is_complete {
        return Ok(Some(&adapted.inverse * &theirs.basis));
    }

    let in_half = |rows: &Matrix, half: usize| {
        let mut wide = Matrix::zero(field, rows.rows(), 2 * size);
        wide.set_block(0, half * size, rows);
        wide
    };
    let sum = |(u, w): (&Subspace, &Subspace)| in_half(u.basis(), 0).above(&in_half(w.basis(), 1));
    let sums: Vec<Subspace> = subspaces.iter().zip(images).map(sum).map(Subspace::span).collect();
    let both = Adapted::new(field, 2 * size, &sums, context)?;
    let mut endomorphisms = Endomorphisms::new(&sums, &both, random, context)?;
    let halves = [0, 1].map(|half| Copies::single(in_half(&Matrix::identity(field, size), half)));
    let mut bases = [(); 2].map(|()| Matrix::zero(field, 0, size));
    for class in decompose(halves.into(), &mut endomorphisms, random, context)?.classes {
        for copy in (0..class.count()).map(|index| class.copy(index)) {
            let half = usize::from(copy.leading(0) >= Some(size));
            bases[half].append(&copy.block(0..class.size, half * size..(half + 1) * size));
        }
        if bases[0].rows() != bases[1].rows() {
            return Ok(None);
        }
    }
    Ok(Some(&bases[0].inverse().expect("the sum is direct") * &bases[1]))
}
