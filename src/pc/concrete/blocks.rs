//! A vector with a short orbit under an irreducible p-group, where p is not the characteristic.
//!
//! Such a group is nearly monomial, but most vectors have an orbit as long as its order. An element
//! of its second centre commutes with its own conjugates, so its primary components are permuted
//! among few subspaces. One of them is taken with its stabiliser, and is split again. Chance
//! decides only how short the orbit is.

use rand::RngExt;

use super::tree::{nontrivial_commutator, not_nilpotent};
use crate::context::Random;
use crate::error::limit;
use crate::finite::{Matrix, Module, Subspace};
use crate::group::{Element, Orbit};
use crate::{Context, Error, Result};

/// So many random subproducts stand for a group. Each escapes a given proper subgroup with
/// probability at least 1/2.
const SAMPLE: usize = 16;

pub(super) fn vector_in_a_block(
    generators: &[Matrix],
    random: &mut Random,
    context: &Context,
) -> Result<Matrix> {
    let (field, size) = (generators[0].field(), generators[0].rows());
    let identity = Matrix::identity(field, size);
    for _ in (0..SAMPLE).filter(|_| size > 1) {
        let z = in_second_centre(subproduct(&identity, generators, random), generators, context)?;
        let parts = z.fitting_split(random, context)?.unwrap_or_default();
        let Some(block) = parts.into_iter().min_by_key(Subspace::dimension) else { continue };
        let Some(stabiliser) = stabiliser(&identity, &block, generators, context)? else {
            continue;
        };
        let restricted = |g: Matrix| block.coordinates(&(block.basis() * &g));
        let sample = (0..SAMPLE).map(|_| restricted(subproduct(&identity, &stabiliser, random)));
        let series = Module::new(field, block.dimension(), sample.collect())
            .composition_series(random, context)?;
        let last = series.blocks.len() - 1;
        let inner = vector_in_a_block(series.factors[last].generators(), random, context)?;
        return Ok(&(&inner * &series.basis.row_range(series.blocks[last].clone())) * block.basis());
    }
    Ok(identity.row(0))
}

fn subproduct(identity: &Matrix, generators: &[Matrix], random: &mut Random) -> Matrix {
    let chosen = generators.iter().filter(|_| random.random());
    chosen.fold(identity.clone(), |product, g| &product * g)
}

/// An iterated commutator of `z` that has a central commutator with some generator, or is central.
fn in_second_centre(mut z: Matrix, generators: &[Matrix], context: &Context) -> Result<Matrix> {
    let Some(mut next) = nontrivial_commutator(&z, generators) else { return Ok(z) };
    // A p-subgroup of GL(d,q) has order at most (4q)^d, which bounds its class.
    for _ in 0..z.rows() * (z.field().order().ilog2() as usize + 3) {
        context.check()?;
        let Some(after) = nontrivial_commutator(&next, generators) else { return Ok(z) };
        (z, next) = (next, after);
    }
    Err(not_nilpotent())
}

/// Schreier generators of the stabiliser of `block`, unless it has more images than there are
/// dimensions.
fn stabiliser(
    identity: &Matrix,
    block: &Subspace,
    generators: &[Matrix],
    context: &Context,
) -> Result<Option<Vec<Matrix>>> {
    let image = |rows: &Matrix, g: &Matrix| Subspace::span(rows * g).into_basis();
    let (mut orbit, mut images) =
        (Orbit::new(block.basis().clone()), 0..block.ambient() * generators.len());
    let counted = |rows: &Matrix, g: &Matrix| {
        images.next().map(|_| image(rows, g)).ok_or_else(|| limit!("too many blocks"))
    };
    match orbit.close(generators, counted, 0, context) {
        Err(Error::Limit(_)) => return Ok(None),
        closed => closed?,
    }
    let way_to = |point| orbit.path(point).fold(identity.clone(), |way, g| &generators[g] * &way);
    let ways: Vec<_> = (0..orbit.len()).map(way_to).collect();
    let mut stabiliser = Vec::new();
    for (point, way) in ways.iter().enumerate() {
        context.check()?;
        for generator in generators {
            let back =
                orbit.position(&image(orbit.point(point), generator)).map(|to| ways[to].inverted());
            stabiliser.extend(back.map(|back| &(way * generator) * &back));
        }
    }
    Ok(Some(stabiliser))
}
