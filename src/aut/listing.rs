//! The automorphisms of the graded algebra, by a search that lists V.
//!
//! A quick search with few colours comes first. If it wastes too much, a thorough one follows.

use super::colour::Refiner;
use super::graded::Graded;
use super::search::{Plan, Test, search};
use super::space::{Space, size};
use super::top::MatrixGroup;
use crate::error::internal;
use crate::pc::linear::{Echelon, Vector, transpose};
use crate::{Context, Result};

/// The most operations in a round of refinement before a quick search, and in a thorough one.
const QUICK_REFINEMENT: usize = 1 << 11;
const THOROUGH_REFINEMENT: usize = 1 << 24;

/// The operations that a quick search may waste: a fixed number, and a number for each point. On
/// the groups of order 2^8, 2^9 and 5^6 that is about what a thorough search costs.
const QUICK_PATIENCE: (usize, usize) = (20_000, 200);

/// Searches that take turns are given so many times more patience in each round.
pub(super) const GROWTH: usize = 4;

/// Another method, which gets a turn whenever the search has run out of patience.
pub(super) type Rival<'a> = &'a mut dyn FnMut() -> Result<Option<MatrixGroup>>;

/// Whether the search has room to list V.
pub(super) fn can_list(graded: &Graded, context: &Context) -> bool {
    let (prime, d) = (graded.prime, graded.rank);
    // Each level of the search holds two colours for each point.
    let bytes = |size: usize| (size / (prime.get() as usize - 1) * (d + 4) * 16 + size * 16) as u64;
    size(prime, d).is_some_and(|size| bytes(size) <= context.limits().memory)
}

/// The automorphisms of the graded algebra that stabilise the spans of `subspaces`. Those of
/// `characteristic` are known to be stabilised.
pub(super) fn stabiliser(
    graded: &Graded,
    (subspaces, characteristic): (&[Vec<Vector>], &[Vec<Vector>]),
    rival: Option<Rival<'_>>,
    context: &Context,
) -> Result<MatrixGroup> {
    let (prime, d) = (graded.prime, graded.rank);
    let space = &Space::new(prime, d).ok_or_else(|| internal!("V cannot be listed"))?;
    let spans: Vec<_> = subspaces.iter().map(|basis| Echelon::spanned(prime, basis)).collect();
    let stabilises = |matrix: &[Vector]| {
        let stays = |v: &Vector, span: &Echelon| span.reduce(prime.combine(v, matrix, d)).is_zero();
        subspaces.iter().zip(&spans).all(|(basis, span)| basis.iter().all(|v| stays(v, span)))
    };

    let refiner = Refiner::new(space, graded, QUICK_REFINEMENT);
    let mut colouring = refiner.blank();
    characteristic.iter().for_each(|basis| colouring.split_by_subspace(space, basis));
    refiner.refine_fully(&mut colouring, context)?;
    let patience = QUICK_PATIENCE.0 + QUICK_PATIENCE.1 * space.points.len();
    let plan = Plan { colouring, refiner: None, patience };
    match search(space, graded, plan, &stabilises, context)? {
        Some(group) => Ok(group),
        None => search_thoroughly(space, graded, characteristic, &stabilises, rival, context),
    }
}

/// Searches with all the colours there are, refined at each node, on V or on its dual. Where it is
/// not clear which is better they take turns, with ever more patience.
fn search_thoroughly(
    space: &Space,
    graded: &Graded,
    characteristic: &[Vec<Vector>],
    test: &Test<'_>,
    mut rival: Option<Rival<'_>>,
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
    let is_alone = sides.len() == 1 && rival.is_none();
    let mut patience = if is_alone { usize::MAX } else { 1000 * space.points.len() };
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
        if let Some(rival) = &mut rival
            && let Some(group) = rival()?
        {
            return Ok(group);
        }
        patience = patience.saturating_mul(GROWTH);
    }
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
                search_thoroughly(&space, &graded, &subspaces, &|_| true, None, &context).unwrap();
            assert_eq!(group.order, plain.order, "seed {seed}");
            assert!(graded.is_preserved_by(&group.generators));
        }
    }
}
