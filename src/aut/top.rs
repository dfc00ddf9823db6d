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
use super::search::{Plan, search};
use super::space::{Space, size};
use crate::error::limit;
use crate::finite::{Field, Matrix};
use crate::pgroup::linear::{Digit, Echelon, Vector};
use crate::{Context, Result, normaliser};

/// From this many vectors on, the normaliser is tried before V is listed.
const LARGE_SPACE: usize = 2000;

/// The most operations in a round of refinement before a quick search, and in a thorough one.
const QUICK_REFINEMENT: usize = 1 << 11;
const THOROUGH_REFINEMENT: usize = 1 << 24;

/// A subgroup of GL(d,p) whose order is known.
pub(super) struct MatrixGroup {
    pub(super) generators: Vec<Vec<Vector>>,
    pub(super) order: Natural,
}

pub(super) fn to_finite(field: Field, columns: usize, rows: &[Vector]) -> Matrix {
    Matrix::from_fn(field, rows.len(), columns, |i, j| rows[i][j].into())
}

pub(super) fn from_finite(matrix: &Matrix) -> Vec<Vector> {
    (0..matrix.rows()).map(|i| matrix.row_entries(i).map(|e| e as Digit).collect()).collect()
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
    let bytes =
        |size: usize| (size / usize::from(prime.get() - 1) * (d + 4) * 16 + size * 16) as u64;
    let fits = size(prime, d).is_some_and(|size| bytes(size) <= context.limits().memory);
    let space = fits.then(|| Space::new(prime, d)).flatten().ok_or_else(|| {
        let p = prime.get();
        limit!("at class 1 the orbits on {p}^{d} vectors are needed, past the memory limit")
    })?;

    let spans: Vec<_> = subspaces.iter().map(|basis| Echelon::spanned(prime, basis)).collect();
    let mut stabilises = |matrix: &[Vector]| {
        let stays = |vector: &Vector, span: &Echelon| {
            span.reduce(prime.combine(vector, matrix, d)).is_zero()
        };
        Ok(subspaces.iter().zip(&spans).all(|(basis, span)| basis.iter().all(|v| stays(v, span))))
    };
    let coloured = |refiner: &Refiner<'_>| {
        let mut colouring = refiner.blank();
        characteristic.iter().for_each(|basis| colouring.split_by_subspace(&space, basis));
        colouring
    };

    let refiner = Refiner::new(&space, graded, QUICK_REFINEMENT);
    let mut colouring = coloured(&refiner);
    refiner.refine_fully(&mut colouring, context)?;
    let patience = 20_000 + 200 * space.points.len();
    let plan = Plan { colouring, refiner: None, patience, test_cost: 100 };
    if let Some(group) = search(&space, graded, plan, &mut stabilises, context)? {
        return Ok(group);
    }

    let refiner = Refiner::new(&space, graded, THOROUGH_REFINEMENT);
    let mut colouring = coloured(&refiner);
    refiner.add_profiles(&mut colouring, graded, context)?;
    refiner.refine_fully(&mut colouring, context)?;
    let plan = Plan { colouring, refiner: Some(&refiner), patience: usize::MAX, test_cost: 100 };
    search(&space, graded, plan, &mut stabilises, context)?
        .ok_or_else(|| limit!("the search at class 1 is past the limit on its length"))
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
