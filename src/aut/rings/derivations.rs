//! The derivations of the tensors, and the subspaces and fields that they single out.
//!
//! The derivations are a Lie algebra that the automorphisms normalise. So each space is a module
//! for it whose socle series is characteristic, and the automorphisms permute the homogeneous
//! components of each layer. Idempotents of the centroid give derivations, so the direct factors
//! are among those components. On a simple component the automorphisms act semilinearly over its
//! field of endomorphisms, which is the field of definition of the tensor.

use super::fact::Fact;
use super::frame::{Frame, ONE, Part, Pencil, Space, V, dual, restricted, stacked, unflattened};
use crate::context::Random;
use crate::finite::{Cyclic, Matrix, Module, Simple, Subspace};
use crate::{Context, Result};

/// Tensors are taken while the derivations have at most so many entries. Elimination in that many
/// unknowns takes seconds.
const MOST_UNKNOWNS: usize = 6000;

/// So many random elements nearly always generate what all do, so they are put first.
const RANDOM_ELEMENTS: usize = 3;

/// The linear equations for the derivations of some pencils.
struct Equations<'a> {
    frame: &'a Frame,
    pencils: Vec<&'a Pencil>,
    /// The sorts that the pencils touch, each with the place of its first unknown.
    sorts: Vec<(Space, usize)>,
    unknowns: usize,
}

impl<'a> Equations<'a> {
    fn new(frame: &'a Frame) -> Self {
        let mut equations = Self { frame, pencils: Vec::new(), sorts: Vec::new(), unknowns: 0 };
        // Of the pencils of a tensor, this is the one whose source is the sort that it defines.
        let is_first = |p: &&Pencil| p.source > p.from.max(p.to) && p.is_forward();
        for pencil in frame.pencils.iter().filter(is_first) {
            let (mut sorts, mut unknowns) = (equations.sorts.clone(), equations.unknowns);
            for sort in [pencil.source, pencil.from, pencil.to].map(|space| space & !1) {
                if sorts.iter().all(|&(known, _)| known != sort) {
                    sorts.push((sort, unknowns));
                    unknowns += frame.dimension(sort).pow(2);
                }
            }
            if unknowns <= MOST_UNKNOWNS {
                (equations.sorts, equations.unknowns) = (sorts, unknowns);
                equations.pencils.push(pencil);
            }
        }
        equations
    }

    /// The unknown that, up to the sign, is entry (i, j) of a derivation on a space.
    fn unknown(&self, space: Space, i: usize, j: usize) -> (usize, bool) {
        let start = self.sorts.iter().find(|(sort, _)| *sort == space & !1).map_or(0, |s| s.1);
        let (size, is_dual) = (self.frame.dimension(space), space % 2 == 1);
        (start + if is_dual { j * size + i } else { i * size + j }, is_dual)
    }

    /// The product rule for the i-th basis vector of the source, with a column for each equation.
    fn product_rule(&self, pencil: &Pencil, i: usize) -> Matrix {
        let (field, map) = (self.frame.field, &pencil.maps[i]);
        let (rows, columns) = (map.rows(), map.columns());
        let mut equations = Matrix::zero(field, self.unknowns, rows * columns);
        for (j, k) in (0..rows).flat_map(|j| (0..columns).map(move |k| (j, k))) {
            let mut add = |(unknown, is_negated): (usize, bool), value: u32| {
                let value = if is_negated { field.neg(value) } else { value };
                let sum = field.add(equations.get(unknown, j * columns + k), value);
                equations.set(unknown, j * columns + k, sum);
            };
            (0..pencil.maps.len())
                .for_each(|l| add(self.unknown(pencil.source, i, l), pencil.maps[l].get(j, k)));
            (0..rows).for_each(|l| add(self.unknown(pencil.from, j, l), map.get(l, k)));
            (0..columns).for_each(|l| add(self.unknown(dual(pencil.to), k, l), map.get(j, l)));
        }
        equations
    }

    /// Rows that span the derivations.
    fn solve(&self, random: &mut Random, context: &Context) -> Result<Matrix> {
        let mut solutions = Matrix::identity(self.frame.field, self.unknowns);
        for pencil in &self.pencils {
            for i in 0..pencil.maps.len() {
                context.report("derivation", self.unknowns - solutions.rows(), None)?;
                solutions = match solutions.rows() == self.unknowns {
                    true => self.product_rule(pencil, i).nullspace(),
                    false => &(&solutions * &self.product_rule(pencil, i)).nullspace() * &solutions,
                };
            }
        }
        let mixing = Matrix::random(self.frame.field, RANDOM_ELEMENTS, solutions.rows(), random);
        Ok((&mixing * &solutions).above(&solutions))
    }
}

/// A basis of the maps that intertwine two lists of matrices.
fn homomorphisms(source: &[Matrix], target: &[Matrix], context: &Context) -> Result<Vec<Matrix>> {
    let (rows, columns) = (source[0].rows(), target[0].rows());
    let mut basis = Matrix::identity(source[0].field(), rows * columns);
    for (g, h) in source.iter().zip(target) {
        context.check()?;
        basis = restricted(basis, |vector| {
            let map = unflattened(vector, rows, columns);
            (&(g * &map) - &(&map * h)).flattened()
        });
    }
    Ok((0..basis.rows()).map(|i| unflattened(&basis.row(i), rows, columns)).collect())
}

/// The homogeneous components of the socle of a module, each with its simple module.
fn components(
    action: &[Matrix],
    random: &mut Random,
    context: &Context,
) -> Result<Vec<(Simple, Subspace)>> {
    let (field, size) = (action[0].field(), action[0].rows());
    let series = Module::new(field, size, action.to_vec()).composition_series(random, context)?;
    let mut components: Vec<(Simple, Subspace)> = Vec::new();
    for simple in series.factors {
        if components.iter().all(|(known, _)| known.isomorphism(&simple, random).is_none()) {
            let images = match simple.dimension() == size {
                true => Matrix::identity(field, size),
                false => stacked(field, size, homomorphisms(simple.generators(), action, context)?),
            };
            components.push((simple, Subspace::span(images)));
        }
    }
    components.retain(|(_, component)| component.dimension() > 0);
    Ok(components)
}

/// A generator of the endomorphisms of a simple module, and its conjugates, if they are a field of
/// degree more than 1.
fn field_generators(
    (simple, component): &(Simple, Subspace),
    action: &[Matrix],
    random: &mut Random,
    context: &Context,
) -> Result<Vec<Matrix>> {
    let (field, degree) = (component.field(), simple.endomorphism_field(random).degree());
    if degree == 1 || simple.dimension() < component.dimension() {
        return Ok(Vec::new());
    }
    let action: Vec<_> =
        action.iter().map(|g| component.coordinates(&(component.basis() * g))).collect();
    let basis = homomorphisms(&action, &action, context)?;
    loop {
        let element = Matrix::combination(&basis, &Matrix::random(field, 1, degree, random));
        if Cyclic::random(&element, random).order.degree() == degree {
            let conjugates =
                std::iter::successors(Some(element), |x| Some(x.pow(field.order().into())));
            return Ok(conjugates.take(degree).collect());
        }
    }
}

/// Adds the families that the socle series of one space gives.
fn add_families(
    frame: &mut Frame,
    (space, action): (Space, &[Matrix]),
    families: &mut Vec<Vec<Fact>>,
    random: &mut Random,
    context: &Context,
) -> Result<()> {
    let (field, size) = (frame.field, frame.dimension(space));
    let (mut below, mut copy) = (Subspace::zero(field, size), None);
    while below.dimension() < size {
        let (free, floor) = (below.non_pivots(), below.basis().clone());
        let lift = Matrix::identity(field, size).select_rows(free);
        let quotient: Vec<_> =
            action.iter().map(|g| below.quotient_coordinates(&(&lift * g))).collect();
        let mut layer = components(&quotient, random, context)?;
        let shape =
            |(simple, component): &(Simple, Subspace)| (simple.dimension(), component.dimension());
        layer.sort_by_key(shape);
        for alike in layer.chunk_by(|a, b| shape(a) == shape(b)) {
            let preimages: Vec<_> =
                alike.iter().map(|(_, c)| (c.basis() * &lift).above(&floor)).collect();
            let sum = stacked(field, size, preimages.iter().cloned());
            below.extend(&sum);
            families.push(vec![Fact::subspace(space, sum)]);
            match alike {
                [_, _, ..] => families
                    .push(preimages.into_iter().map(|rows| Fact::subspace(space, rows)).collect()),
                [only] if space % 2 == 0 => {
                    let rows = only.1.basis() * &lift;
                    let mut graph = |map: Matrix| {
                        // A fact needs two different spaces.
                        let copy = *copy
                            .get_or_insert_with(|| frame.add_sort(vec![copy_of(frame, space)]));
                        let images = (&map * &rows).above(&floor);
                        Fact::relation((space, &rows.above(&floor)), (copy, &images), &floor)
                    };
                    let conjugates = field_generators(only, &quotient, random, context)?;
                    families.push(conjugates.into_iter().map(&mut graph).collect());
                }
                _ => {}
            }
        }
    }
    Ok(())
}

fn copy_of(frame: &Frame, space: Space) -> Part {
    let identity = Matrix::identity(frame.field, frame.dimension(space));
    Part::new(
        dual(space),
        ONE,
        (0..identity.rows()).map(|i| identity.row(i).transposed()).collect(),
    )
}

/// Lists of facts that the automorphisms permute. The frame gains the sorts that they need.
pub(super) fn families(
    frame: &mut Frame,
    random: &mut Random,
    context: &Context,
) -> Result<Vec<Vec<Fact>>> {
    let equations = Equations::new(frame);
    let (solutions, sorts) = (equations.solve(random, context)?, equations.sorts);
    let mut families = Vec::new();
    for (sort, start) in sorts.into_iter().filter(|&(sort, _)| sort >= V) {
        let size = frame.dimension(sort);
        let matrix =
            |i| unflattened(&solutions.block(i..i + 1, start..start + size * size), size, size);
        let action: Vec<_> = (0..solutions.rows()).map(matrix).collect();
        let on_dual: Vec<_> = action.iter().map(Matrix::transposed).collect();
        add_families(frame, (sort, &action), &mut families, random, context)?;
        add_families(frame, (dual(sort), &on_dual), &mut families, random, context)?;
    }
    let is_proper = |fact: &Fact| fact.span.is_proper();
    families.retain(|family| family.first().is_some_and(is_proper));
    Ok(families)
}
