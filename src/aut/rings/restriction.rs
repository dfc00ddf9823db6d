//! The homomorphisms between two systems that each have a few more facts than before.
//!
//! Let A be the algebra of the first system before, and x an isomorphism to the second. Then the
//! homomorphisms are the maps ax that take the new facts to their images, which is linear in a. In
//! the basis of the summands each equation involves few unknowns, and deep in the search there are
//! few unknowns in all.

use super::fact::Fact;
use super::frame::{Blocks, Frame, dual, stacked};
use crate::context::Random;
use crate::finite::{Matrix, Subspace};
use crate::normaliser::structure::{Sampler, Structure};
use crate::{Context, Result};

/// With more unknowns than this, elimination is slower than the spinning of [`crate::normaliser`],
/// as measured on pairs of forms of rank 20 to 60 over GF(3).
const MOST_UNKNOWNS: usize = 1500;

/// After so many draws, and as many as there are classes, it is asked whether any draw can succeed.
/// Over GF(2) each has a chance of a quarter or so for each class.
const DRAWS: usize = 8;

pub(super) struct Restriction<'a> {
    structure: &'a Structure,
    /// The coordinates of a that some equation involves, and a basis of their solutions.
    involved: Vec<usize>,
    solutions: Matrix,
    unknowns: usize,
}

/// The condition that `rows` times a times `columns` is zero, for a in the basis of the summands.
struct Condition {
    rows: Matrix,
    columns: Matrix,
}

impl<'a> Restriction<'a> {
    /// The a for which ax takes each fact to its image, unless there are too many unknowns.
    pub(super) fn new(
        (frame, structure): (&Frame, &'a Structure),
        (facts, images): (&[Fact], &[Fact]),
        x: &Blocks,
        context: &Context,
    ) -> Result<Option<Self>> {
        let (field, size) = (frame.field, frame.size());
        let transposes: Blocks = frame.spaces().map(|space| x[space].transposed()).collect();
        let mut conditions = Vec::new();
        for (fact, image) in facts.iter().zip(images) {
            for (fact, image) in [(fact, image), (&fact.dual(), &image.dual())] {
                let functionals = image.moved_rows(&image.span.annihilator(), &transposes);
                let rows = &fact.embedded(fact.span.basis(), frame) * &structure.inverse;
                let columns = &structure.basis * &image.embedded(&functionals, frame).transposed();
                conditions.push(Condition { rows, columns });
            }
        }
        let supports = |Condition { rows, columns }: &Condition| {
            let rows = rows.transposed();
            [&rows, columns]
                .map(|side| (0..size).map(|i| side.leading(i).is_some()).collect::<Vec<_>>())
        };
        let supports: Vec<_> = conditions.iter().map(supports).collect();
        let (mut blocks, mut involved, mut unknowns) = (Vec::new(), Vec::new(), 0);
        for (from, to, maps) in structure.blocks() {
            let meets = |[left, right]: &[Vec<bool>; 2]| {
                left[from.clone()].contains(&true) && right[to.clone()].contains(&true)
            };
            if supports.iter().any(meets) {
                involved.extend(unknowns..unknowns + maps.len());
                blocks.push((from, to, maps));
            }
            unknowns += maps.len();
        }
        if involved.len() > MOST_UNKNOWNS {
            return Ok(None);
        }

        let mut solutions = Matrix::identity(field, involved.len());
        for Condition { rows, columns } in &conditions {
            context.check()?;
            let values = blocks.iter().flat_map(|(from, to, maps)| {
                let (left, right) =
                    (rows.block(0..rows.rows(), from.clone()), columns.row_range(to.clone()));
                maps.iter().map(move |map| (&(&left * map) * &right).flattened())
            });
            let values = stacked(field, rows.rows() * columns.columns(), values);
            solutions = match solutions.rows() == involved.len() {
                true => values.nullspace(),
                false => &(&solutions * &values).nullspace() * &solutions,
            };
        }
        Ok(Some(Self { structure, involved, solutions, unknowns }))
    }

    /// The element with the given coordinates in the basis of the solutions, and then of the rest.
    fn element(&self, coordinates: &Matrix) -> Matrix {
        let (field, count) = (coordinates.field(), self.solutions.rows());
        let solution = &coordinates.block(0..1, 0..count) * &self.solutions;
        let mut solution = self.involved.iter().zip(solution.row_entries(0)).peekable();
        let mut free = coordinates.row_entries(0).skip(count);
        let entry = |_, j| match solution.next_if(|(place, _)| **place == j) {
            Some((_, entry)) => entry,
            None => free.next().expect("there is a coordinate for each free unknown"),
        };
        self.structure.element(&Matrix::from_fn(field, 1, self.unknowns, entry))
    }

    /// The homomorphism y = ax, and its adjoint y*, which is one in the other direction.
    fn homomorphism(&self, frame: &Frame, coordinates: &Matrix, x: &Blocks) -> [Blocks; 2] {
        let mut y = frame.split(&self.element(coordinates));
        y.iter_mut().zip(x).for_each(|(a, x)| *a = &*a * x);
        let adjoint = frame.spaces().map(|space| y[dual(space)].transposed()).collect();
        [y, adjoint]
    }

    /// An invertible homomorphism, if there is one. `child` is the algebra of the first system.
    ///
    /// Where yy* is invertible on a class, y embeds that class as a direct summand. By the
    /// Krull-Schmidt theorem such embeddings add up to an isomorphism.
    pub(super) fn isomorphism(
        &self,
        (frame, child): (&Frame, &Structure),
        x: &Blocks,
        random: &mut Random,
        context: &Context,
    ) -> Result<Option<Blocks>> {
        if self.dimension_bound() != child.dimension() {
            return Ok(None);
        }
        let (mut images, mut draws) = (child.basis.clone(), 0);
        let mut waiting: Vec<_> = (0..child.classes.len()).collect();
        while !waiting.is_empty() {
            context.check()?;
            draws += 1;
            if draws == DRAWS + child.classes.len()
                && !self.has_copies((frame, child), &waiting, x, context)?
            {
                return Ok(None);
            }
            let coordinates = Matrix::random(frame.field, 1, self.dimension_bound(), random);
            let [y, adjoint] = self.homomorphism(frame, &coordinates, x);
            let moved = frame.moved(&child.basis, &y);
            let square = &frame.moved(&moved, &adjoint) * &child.inverse;
            waiting.retain(|&class| {
                let rows = &child.classes[class].rows;
                images.copy_block((rows.start, 0), &moved, rows.clone(), 0..frame.size());
                square.block(rows.clone(), rows.clone()).rank() < rows.len()
            });
        }
        Ok(Some(frame.split(&(&child.inverse * &images))))
    }

    /// Whether the second system has as many copies as the first of each of some summands M. Their
    /// number is the rank, over the residue field, of composing maps from M with maps back to M.
    fn has_copies(
        &self,
        (frame, child): (&Frame, &Structure),
        classes: &[usize],
        x: &Blocks,
        context: &Context,
    ) -> Result<bool> {
        let basis = Matrix::identity(frame.field, self.dimension_bound());
        let map = |i| context.check().map(|()| self.homomorphism(frame, &basis.row(i), x));
        let maps = (0..basis.rows()).map(map).collect::<Result<Vec<_>>>()?;
        let has_enough = |&class: &usize| {
            let (copy, radical) = (child.copy(class, 0), child.radical.get(&(class, class)));
            let whole = Matrix::identity(frame.field, copy.len());
            let socle = radical
                .into_iter()
                .flatten()
                .fold(whole, |rows, map| &(&rows * map).nullspace() * &rows);
            let vector = &socle.row(0) * &child.basis.row_range(copy.clone());
            let images = stacked(
                frame.field,
                frame.size(),
                maps.iter().map(|[y, _]| frame.moved(&vector, y)),
            );
            let (images, back) =
                (Subspace::span(images), child.inverse.block(0..frame.size(), copy));
            let returns = maps
                .iter()
                .map(|[_, adjoint]| (&frame.moved(images.basis(), adjoint) * &back).transposed());
            stacked(frame.field, images.dimension(), returns).rank()
                >= child.copies(class) * child.classes[class].degree
        };
        Ok(classes.iter().all(has_enough))
    }
}

impl Sampler for Restriction<'_> {
    fn dimension_bound(&self) -> usize {
        self.unknowns - self.involved.len() + self.solutions.rows()
    }

    fn draw(&mut self, random: &mut Random) -> Result<Matrix> {
        Ok(self.element(&Matrix::random(self.solutions.field(), 1, self.dimension_bound(), random)))
    }
}
