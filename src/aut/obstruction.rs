//! Cutting a matrix group down to the matrices that pass one more block of relators.
//!
//! On a group G whose members pass all earlier blocks, the residue c(g) in the next is a 1-cocycle:
//! G acts affinely on the residues, and c(g) is the image of 0. The action is found on the span of
//! the orbit by spinning, in (m + 1) lifts a generator for a span of dimension m. If that is large
//! only its top composition factor is used, and the caller comes back for the rest. So no orbit is
//! longer than an irreducible module is large.

use std::slice;

use rand::RngExt;

use super::lift::{Block, Lifter};
use super::rings::Cocycle;
use super::space::size;
use super::top::MatrixGroup;
use crate::context::Random;
use crate::error::internal;
use crate::finite::{Field, Matrix, Module, Subspace};
use crate::group::{Element, Orbit, Subgroup};
use crate::pc::linear::{Basis, Prime, Vector, from_finite, identity, to_finite};
use crate::{Context, Result};

/// An orbit within this many vectors is listed sooner than its module is split.
const SMALL_MODULE: usize = 256;

/// The map x ↦ x · linear + shift.
struct Affine {
    linear: Vec<Vector>,
    shift: Vector,
}

impl Affine {
    fn apply(&self, prime: Prime, x: &Vector) -> Vector {
        let mut image = prime.combine(x, &self.linear, x.len());
        prime.add_multiple(&mut image, &self.shift, 1);
        image
    }
}

/// The action of a group on an irreducible or small quotient of its residues in one block.
pub(super) struct Residues(Vec<Affine>);

impl Residues {
    /// Some generator must fail in `block`, and none before.
    pub(super) fn new(
        group: &MatrixGroup,
        block: Block,
        lifter: &Lifter<'_>,
        (prime, field): (Prime, Field),
        random: &mut Random,
        context: &Context,
    ) -> Result<Self> {
        let action = Self(affine_action(&group.generators, block, lifter, prime, context)?);
        if size(prime, action.dimension()).is_some_and(|size| size <= SMALL_MODULE) {
            return Ok(action);
        }
        top_factor(&action.0, (prime, field), random, context).map(Self)
    }

    pub(super) fn dimension(&self) -> usize {
        self.0[0].shift.len()
    }
}

/// A proper subgroup of `group` that holds every member whose residue vanishes.
pub(super) fn cut(
    group: &MatrixGroup,
    Residues(action): Residues,
    (prime, field): (Prime, Field),
    random: &mut Random,
    context: &Context,
) -> Result<MatrixGroup> {
    let mut orbit = Orbit::new(Vector::zero(action[0].shift.len()));
    let bytes = size_of_val(&**orbit.point(0)) as u64;
    orbit.close(&action, |x, map| Ok(map.apply(prime, x)), bytes, context)?;
    if orbit.len() == 1 {
        return Err(internal!("a matrix that fails a block has no residue"));
    }

    // The action on the residues is on the left, so transposes act on the right. An element brings
    // its affine map along, as a second block.
    let (rank, width) = (group.generators[0].len(), orbit.point(0).len());
    let with_map = |(matrix, map): (&Vec<Vector>, &Affine)| {
        let linear = to_finite(field, width, &map.linear).direct_sum(&Matrix::identity(field, 1));
        let mut affine = to_finite(field, rank, matrix).transposed().direct_sum(&linear);
        affine.set_block(rank + width, rank, &to_finite(field, width, slice::from_ref(&map.shift)));
        affine
    };
    let whole = Subgroup::new(
        group.generators.iter().zip(&action).map(with_map).collect(),
        group.order.clone(),
        Vec::new(),
    );
    let inverses: Vec<_> = whole.tops.iter().map(Matrix::inverted).collect();
    let bring_back = |g: Matrix| {
        let shift = g.row_entries(rank + width).skip(rank).take(width).collect();
        let point = orbit.position(&shift).ok_or_else(|| internal!("an orbit is not closed"))?;
        Ok(orbit.path(point).fold(g, |g, label| &g * &inverses[label]))
    };
    let stabiliser = whole.stabiliser(
        (orbit.len(), Vec::new()),
        bring_back,
        slice::from_ref(&(0..rank)),
        random,
        context,
    )?;
    let generators =
        stabiliser.tops.iter().map(|g| from_finite(&g.block(0..rank, 0..rank).transposed()));
    Ok(MatrixGroup { generators: generators.collect(), order: stabiliser.top_order })
}

/// The residues in `block` of the generators of a group that passes all earlier blocks.
pub(super) fn cocycle(
    group: &MatrixGroup,
    block: Block,
    lifter: &Lifter<'_>,
    (prime, field): (Prime, Field),
    random: &mut Random,
    context: &Context,
) -> Result<Cocycle> {
    let (errors, cleared) = lifter.clearable(block);
    let with_residue = |matrix: &Vec<Vector>| {
        let residue = match lifter.lift(matrix, Some(block), context)? {
            Ok(_) => Matrix::zero(field, 1, errors),
            Err(obstruction) => to_finite(field, errors, &[obstruction.residue]),
        };
        Ok((to_finite(field, matrix.len(), matrix), residue))
    };
    let generators = &group.generators;
    let letters =
        (0..2 * generators.len()).map(|_| &generators[random.random_range(0..generators.len())]);
    let word = letters.fold(generators[0].clone(), |word, g| prime.matrix_product(&word, g));
    Ok(Cocycle {
        class: block.class,
        weight: block.weight(),
        ambiguity: Subspace::span(to_finite(field, errors, &cleared)),
        values: generators.iter().map(with_residue).collect::<Result<_>>()?,
        witness: with_residue(&word)?,
    })
}

/// For each generator T, the map that takes c(S) to c(TS), on a basis of the span of the residues.
fn affine_action(
    generators: &[Vec<Vector>],
    block: Block,
    lifter: &Lifter<'_>,
    prime: Prime,
    context: &Context,
) -> Result<Vec<Affine>> {
    let mut basis: Option<Basis> = None;
    // The identity, and then a matrix for each basis vector that has it as its residue.
    let mut sources = vec![identity(generators[0].len())];
    let mut images: Vec<Vec<Vector>> = vec![Vec::new(); generators.len()];
    let mut done = 0;
    while done < sources.len() {
        for (generator, images) in generators.iter().zip(&mut images) {
            let matrix = prime.matrix_product(generator, &sources[done]);
            let Err(obstruction) = lifter.lift(&matrix, Some(block), context)? else {
                images.push(Vector::default());
                continue;
            };
            if obstruction.block != block {
                return Err(internal!("the matrices that pass a block do not form a group"));
            }
            let basis = basis.get_or_insert_with(|| Basis::new(prime, obstruction.residue.len()));
            images.push(basis.express_or_add(&obstruction.residue).unwrap_or_else(|| {
                sources.push(matrix);
                Vector::unit(basis.len(), basis.len() - 1)
            }));
        }
        done += 1;
    }
    let affine = |mut linear: Vec<Vector>| {
        linear.iter_mut().for_each(|image| image.resize(sources.len() - 1));
        let shift = linear.remove(0);
        linear.iter_mut().for_each(|image| prime.add_multiple(image, &shift, prime.negate(1)));
        Affine { linear, shift }
    };
    Ok(images.into_iter().map(affine).collect())
}

/// The action on an irreducible quotient of the module.
fn top_factor(
    action: &[Affine],
    (prime, field): (Prime, Field),
    random: &mut Random,
    context: &Context,
) -> Result<Vec<Affine>> {
    let dimension = action[0].shift.len();
    let matrices = action.iter().map(|map| to_finite(field, dimension, &map.linear)).collect();
    let series = Module::new(field, dimension, matrices).composition_series(random, context)?;
    let (basis, top) = (from_finite(&series.basis), series.blocks[0].len());
    let inverse = prime.matrix_inverse(&basis).ok_or_else(|| internal!("a singular basis"))?;
    let project = |x: &Vector| Vector::from(&prime.combine(x, &inverse, dimension)[..top]);
    let quotient = |map: &Affine| {
        let image = |x: &Vector| project(&prime.combine(x, &map.linear, dimension));
        Affine { linear: basis[..top].iter().map(image).collect(), shift: project(&map.shift) }
    };
    Ok(action.iter().map(quotient).collect())
}
