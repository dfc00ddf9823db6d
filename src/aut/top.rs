//! The group that Aut(P) induces on V = P/Φ(P).
//!
//! First comes a group of automorphisms of the graded algebra that is known to contain it: the
//! normaliser of the characteristic subspaces if that will do, and otherwise the result of a search.
//! Then, while some generator does not lift to P, the group is cut down by the first obstruction.

use malachite::Natural;

use super::colour::Refiner;
use super::graded::Graded;
use super::lift::{Lifter, Map};
use super::obstruction::cut;
use super::search::{Plan, Test, search};
use super::space::{Space, size};
use crate::error::limit;
use crate::finite::Field;
use crate::pc::linear::{Echelon, Vector, from_finite, to_finite, transpose};
use crate::{Context, Result, normaliser};

/// From this many vectors on, the normaliser is tried before V is listed.
const LARGE_SPACE: usize = 2000;

/// The most operations in a round of refinement before a quick search, and in a thorough one.
const QUICK_REFINEMENT: usize = 1 << 11;
const THOROUGH_REFINEMENT: usize = 1 << 24;

/// The operations that a quick search may waste: a fixed number, and a number for each point. On
/// the groups of order 2^8, 2^9 and 5^6 that is about what a thorough search costs.
const QUICK_PATIENCE: (usize, usize) = (20_000, 200);

/// A subgroup of GL(d,p) whose order is known.
pub(super) struct MatrixGroup {
    pub(super) generators: Vec<Vec<Vector>>,
    pub(super) order: Natural,
}

/// Automorphisms whose actions on V generate the induced group, and the order of that group.
/// It is known to stabilise the spans of `subspaces`.
pub(super) fn induced_group(
    graded: &Graded,
    subspaces: &[Vec<Vector>],
    lifter: &Lifter<'_>,
    field: Field,
    context: &Context,
) -> Result<(Vec<Map>, Natural)> {
    let mut group = first_group(graded, subspaces, field, context)?;
    let mut random = context.random();
    loop {
        let (mut maps, mut first_failure) = (Vec::new(), None);
        for matrix in &group.generators {
            match lifter.lift(matrix, first_failure, context)? {
                Ok(map) => maps.push(map),
                Err(obstruction) => first_failure = Some(obstruction.block),
            }
        }
        let Some(block) = first_failure else { return Ok((maps, group.order)) };
        group = cut(&group, block, lifter, (graded.prime, field), &mut random, context)?;
    }
}

/// The automorphisms of the graded algebra that stabilise the spans of `subspaces`.
fn first_group(
    graded: &Graded,
    subspaces: &[Vec<Vector>],
    field: Field,
    context: &Context,
) -> Result<MatrixGroup> {
    let (prime, d) = (graded.prime, graded.rank);
    let mut characteristic = graded.characteristic_subspaces();
    characteristic.extend_from_slice(subspaces);
    if size(prime, d).is_none_or(|size| size >= LARGE_SPACE) {
        let group = normaliser_of(&characteristic, field, d, context)?;
        if graded.is_preserved_by(&group.generators) {
            return Ok(group);
        }
    }
    // Each level of the search holds two colours for each point.
    let bytes = |size: usize| (size / (prime.get() as usize - 1) * (d + 4) * 16 + size * 16) as u64;
    let fits = size(prime, d).is_some_and(|size| bytes(size) <= context.limits().memory);
    let space = fits.then(|| Space::new(prime, d)).flatten().ok_or_else(|| {
        let p = prime.get();
        limit!("at class 1 the orbits on {p}^{d} vectors are needed, past the memory limit")
    })?;

    let spans: Vec<_> = subspaces.iter().map(|basis| Echelon::spanned(prime, basis)).collect();
    let stabilises = |matrix: &[Vector]| {
        let stays = |v: &Vector, span: &Echelon| span.reduce(prime.combine(v, matrix, d)).is_zero();
        subspaces.iter().zip(&spans).all(|(basis, span)| basis.iter().all(|v| stays(v, span)))
    };

    let refiner = Refiner::new(&space, graded, QUICK_REFINEMENT);
    let mut colouring = refiner.blank();
    characteristic.iter().for_each(|basis| colouring.split_by_subspace(&space, basis));
    refiner.refine_fully(&mut colouring, context)?;
    let patience = QUICK_PATIENCE.0 + QUICK_PATIENCE.1 * space.points.len();
    let plan = Plan { colouring, refiner: None, patience };
    match search(&space, graded, plan, &stabilises, context)? {
        Some(group) => Ok(group),
        None => search_thoroughly(&space, graded, &characteristic, &stabilises, context),
    }
}

/// Searches with all the colours there are, refined at each node, on V or on its dual. Where it is
/// not clear which is better they take turns, with ever more patience.
fn search_thoroughly(
    space: &Space,
    graded: &Graded,
    characteristic: &[Vec<Vector>],
    test: &Test<'_>,
    context: &Context,
) -> Result<MatrixGroup> {
    let (prime, d) = (graded.prime, graded.rank);
    let dual = graded.dual().filter(|dual| dual.layers[0].next < graded.layers[0].next);
    let needs_primal = dual.is_none() || graded.layers.len() > 1;
    let mut sides = Vec::new();
    for side in dual.iter().chain(needs_primal.then_some(graded)) {
        let refiner = Refiner::new(space, side, THOROUGH_REFINEMENT);
        let mut colouring = refiner.blank();
        for basis in characteristic {
            let forms = side.is_dual.then(|| prime.annihilator(basis, d));
            colouring.split_by_subspace(space, forms.as_ref().unwrap_or(basis));
        }
        // In class 2 a round of refinement with the forms tells more than the profiles, and sooner.
        if graded.layers.len() > 1 || !refiner.has_forms() {
            colouring.add_profiles(space, graded, side.is_dual, context)?;
        }
        refiner.refine_fully(&mut colouring, context)?;
        if let Some(layer) =
            side.layers.first().filter(|_| !refiner.has_forms() && colouring.colours() <= d)
        {
            colouring.add_radicals(space, &layer.independent_forms(prime), context)?;
            refiner.refine_fully(&mut colouring, context)?;
        }
        sides.push((side, refiner, colouring));
    }

    let transposed_test = |matrix: &[Vector]| {
        let matrix = transpose(matrix, d);
        test(&matrix) && (graded.layers.len() == 1 || graded.is_preserved_by(&[matrix]))
    };
    let mut patience = if sides.len() == 1 { usize::MAX } else { 1000 * space.points.len() };
    loop {
        for (side, refiner, colouring) in &sides {
            let plan = Plan { colouring: colouring.clone(), refiner: Some(refiner), patience };
            let test = if side.is_dual { &transposed_test } else { test };
            if let Some(mut group) = search(space, side, plan, test, context)? {
                if side.is_dual {
                    group.generators.iter_mut().for_each(|matrix| *matrix = transpose(matrix, d));
                }
                return Ok(group);
            }
        }
        patience = patience.saturating_mul(4);
    }
}

fn normaliser_of(
    subspaces: &[Vec<Vector>],
    field: Field,
    dimension: usize,
    context: &Context,
) -> Result<MatrixGroup> {
    let subspaces = subspaces.iter().map(|basis| to_finite(field, dimension, basis)).collect();
    let answer =
        normaliser::solve(&normaliser::Problem::new(field, dimension, subspaces), context)?;
    let generators = answer.generators.iter().map(from_finite).collect();
    Ok(MatrixGroup { generators, order: answer.order })
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::aut::{LeftSide, PcPresentation};
    use crate::pc::weigh;

    /// The graded algebra of a random group of class 2, with about one constant in `sparsity` set.
    fn random_algebra(p: u64, rank: usize, next: usize, sparsity: u32, seed: u64) -> Graded {
        let context = Context::default().with_seed(seed);
        let mut random = context.random();
        let commutators = (0..rank).flat_map(|j| (0..j).map(move |i| LeftSide::Commutator(j, i)));
        let powers = (0..rank).map(LeftSide::Power).filter(|_| seed.is_multiple_of(2));
        let relations = commutators.chain(powers).map(|left| {
            let mut exponent =
                || random.random_range(1..p as i64) * i64::from(random.random_ratio(1, sparsity));
            (left, (rank..rank + next).map(|k| (k, exponent())).collect())
        });
        let group =
            PcPresentation::new(p, rank + next, relations.collect()).group(&context).unwrap();
        Graded::new(&weigh(&group, &context).unwrap().0)
    }

    #[test]
    fn refinement_and_duality_find_what_the_plain_search_does() {
        let context = Context::default();
        let shapes = [(2, 4, 2), (2, 4, 5), (2, 4, 8), (2, 5, 3), (3, 3, 4), (3, 4, 2), (5, 3, 2)];
        for (seed, (p, rank, next)) in (0..140).zip(shapes.into_iter().cycle()) {
            let graded = random_algebra(p, rank, next, 2 + seed as u32 % 3, seed);
            let space = Space::new(graded.prime, graded.rank).unwrap();
            if space.size() > 256 {
                continue;
            }
            let colouring = Refiner::new(&space, &graded, 0).blank();
            let plan = Plan { colouring, refiner: None, patience: usize::MAX };
            let plain = search(&space, &graded, plan, &|_| true, &context).unwrap().unwrap();
            let subspaces = graded.characteristic_subspaces();
            let group =
                search_thoroughly(&space, &graded, &subspaces, &|_| true, &context).unwrap();
            assert_eq!(group.order, plain.order, "seed {seed}");
            assert!(graded.is_preserved_by(&group.generators));
        }
    }
}
