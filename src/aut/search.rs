//! A backtrack search for the matrices on V that extend to the graded algebra and pass a test.
//!
//! A base v_0, v_1, ... of V is chosen, each from the rarest colour that the earlier ones leave.
//! Images w_0, w_1, ... are pursued while they generate an isomorphic subalgebra and leave the same
//! census of colours. As in Sims's method the stabilisers of the base are found from the smallest
//! up, one image is tried in each orbit of the group so far, and the order is the product of the
//! orbit lengths. Nothing is left to chance: only branches that hold no solution are cut.

use malachite::Natural;
use rustc_hash::FxHashSet;

use super::colour::{Colouring, Refiner};
use super::graded::{Graded, Subalgebra, Trace};
use super::space::Space;
use super::top::MatrixGroup;
use crate::error::internal;
use crate::group::{Packed, Permutation};
use crate::pc::linear::Vector;
use crate::{Context, Result};

/// The test that whole matrices must pass. Those that pass form a group.
pub(super) type Test<'a> = dyn Fn(&[Vector]) -> bool + 'a;

/// How a search is run.
pub(super) struct Plan<'a> {
    /// An invariant of the group that is sought.
    pub(super) colouring: Colouring,
    /// Refines the colours at each node, if given.
    pub(super) refiner: Option<&'a Refiner<'a>>,
    /// The search gives up after about this many operations on branches that fail.
    pub(super) patience: usize,
}

/// About the operations that it takes to compare subalgebras.
const NODE_COST: usize = 100;

/// With refinement, this many cells are tried for each base vector.
const CHOICES: usize = 3;

/// A base vector, and what its image has to match.
struct Step {
    vector: Packed,
    colour: u64,
    trace: Trace,
    /// The census once it is fixed, and after each round of refinement. None is taken if the
    /// colours were all different before.
    censuses: Vec<u64>,
    /// The length of its orbit under the stabiliser of the earlier vectors, once that is known.
    orbit_length: usize,
    /// The vectors of that orbit in the span of the base up to it, as indices of coordinates.
    orbit_in_span: Vec<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mark {
    Unknown,
    Reached,
    Failed,
}

struct Search<'a> {
    space: &'a Space,
    graded: &'a Graded,
    refiner: Option<&'a Refiner<'a>>,
    test: &'a Test<'a>,
    context: &'a Context,
    patience: usize,
    steps: Vec<Step>,
    /// The inverse of the matrix of the base.
    to_base: Vec<Vector>,
    /// The images chosen so far, and their subalgebra.
    images: Vec<Packed>,
    subalgebra: Subalgebra<'a>,
}

/// The group of matrices that preserve `graded` and pass `test`, unless patience runs out.
pub(super) fn search(
    space: &Space,
    graded: &Graded,
    plan: Plan<'_>,
    test: &Test<'_>,
    context: &Context,
) -> Result<Option<MatrixGroup>> {
    let Plan { colouring, refiner, patience } = plan;
    let (steps, to_base, images) = (Vec::new(), Vec::new(), Vec::new());
    let subalgebra = Subalgebra::new(graded);
    let mut search = Search {
        space,
        graded,
        refiner,
        test,
        context,
        patience,
        steps,
        to_base,
        images,
        subalgebra,
    };
    let colourings = search.choose_base(colouring)?;

    let (mut generators, mut permutations) = (Vec::new(), Vec::new());
    let mut marks = vec![Mark::Unknown; space.size()];
    let mut order = Natural::from(1u32);
    for level in (0..space.dimension).rev() {
        let colouring = &colourings[level.min(colourings.len() - 1)];
        let mut orbit = vec![search.steps[level].vector];
        marks.fill(Mark::Unknown);
        marks[space.index(orbit[0])] = Mark::Reached;
        for image in search.cell(level, colouring).into_iter().flat_map(|v| space.multiples(v)) {
            if marks[space.index(image)] != Mark::Unknown {
                continue;
            }
            if let Some(matrix) = search.pursue(level, image, colouring)? {
                let rows: Vec<_> =
                    matrix.iter().map(|row| space.pack(row.iter().copied())).collect();
                permutations.push(Permutation::new(space, &rows));
                generators.push(matrix);
                close_orbit(space, &permutations, &mut orbit, &mut marks, Mark::Reached);
            } else if search.patience == 0 {
                return Ok(None);
            } else {
                marks[space.index(image)] = Mark::Failed;
                close_orbit(space, &permutations, &mut vec![image], &mut marks, Mark::Failed);
            }
        }
        order *= Natural::from(orbit.len());
        search.record_orbit(level, orbit.len(), &marks);
    }
    Ok(Some(MatrixGroup { generators, order }))
}

fn close_orbit(
    space: &Space,
    permutations: &[Permutation],
    orbit: &mut Vec<Packed>,
    marks: &mut [Mark],
    mark: Mark,
) {
    let mut done = 0;
    while let Some(&vector) = orbit.get(done) {
        for permutation in permutations {
            let image = permutation.apply(space, vector);
            if std::mem::replace(&mut marks[space.index(image)], mark) != mark {
                orbit.push(image);
            }
        }
        done += 1;
    }
}

impl Search<'_> {
    /// Fills in the steps. Returns the colouring before each, as long as that changes.
    fn choose_base(&mut self, root: Colouring) -> Result<Vec<Colouring>> {
        let (space, mut colours) = (self.space, root.colours());
        let mut colourings = vec![root];
        for level in 0..space.dimension {
            let colouring = &colourings[colourings.len() - 1];
            let is_settled = colours == space.points.len() || level + 1 == space.dimension;
            let choices = self.choices(colouring, is_settled);
            let mut point = choices[0].1;
            let mut best: Option<(u64, Colouring, Vec<u64>)> = None;
            for &(size, choice) in choices.iter().filter(|_| !is_settled) {
                let (child, censuses) = self.try_base_point(level, choice, colouring)?;
                // The bits of colour that are gained for each bit of branching.
                let bits = |n: usize| u64::from((n as u128).pow(4).ilog2());
                let branches = size * (space.prime.get() as usize - 1);
                let gain = match choices.len() {
                    1 => 0,
                    _ => {
                        (bits(child.colours()).saturating_sub(bits(colours)) << 16)
                            / (bits(branches) + 1)
                    }
                };
                if best.as_ref().is_none_or(|(most, ..)| gain > *most) {
                    (point, best) = (choice, Some((gain, child, censuses)));
                }
            }
            let (vector, colour) = (space.points[point], colouring.points[point]);
            let trace = self.subalgebra.trace(level, &space.unpack(vector));
            self.images.truncate(level);
            self.images.push(vector);
            let censuses = best.map_or_else(Vec::new, |(_, child, censuses)| {
                colours = child.colours();
                colourings.push(child);
                censuses
            });
            let (orbit_length, orbit_in_span) = (1, Vec::new());
            self.steps.push(Step { vector, colour, trace, censuses, orbit_length, orbit_in_span });
        }
        let base: Vec<_> = self.images.iter().map(|&vector| space.unpack(vector)).collect();
        self.to_base =
            space.prime.matrix_inverse(&base).ok_or_else(|| internal!("the base is dependent"))?;
        Ok(colourings)
    }

    /// Points outside the span of the images that are worth trying as the next in the base, each
    /// with the size of its cell. The rarest colour comes first.
    fn choices(&self, colouring: &Colouring, is_settled: bool) -> Vec<(usize, usize)> {
        let mut is_spanned = vec![false; colouring.points.len()];
        for vector in self.space.images(&self.images) {
            is_spanned[self.space.point(vector)] = true;
        }
        let outside = (0..is_spanned.len()).filter(|&point| !is_spanned[point]);
        if is_settled && self.images.len() + 1 < self.space.dimension {
            return outside.take(1).map(|point| (1, point)).collect();
        }
        let mut outside: Vec<_> = outside.map(|point| (colouring.points[point], point)).collect();
        outside.sort_unstable();
        let cells = outside.chunk_by(|a, b| a.0 == b.0);
        let mut cells: Vec<_> = cells.map(|cell| (cell.len(), cell[0].1)).collect();
        cells.sort_unstable();
        if self.refiner.is_none() || cells[0].0 == 1 {
            cells.truncate(1);
        }
        cells.dedup_by_key(|(size, _)| *size);
        if cells.len() > CHOICES {
            cells.drain(CHOICES - 1..cells.len() - 1);
        }
        cells
    }

    /// The colouring that a base point would leave, and its censuses.
    fn try_base_point(
        &mut self,
        level: usize,
        point: usize,
        colouring: &Colouring,
    ) -> Result<(Colouring, Vec<u64>)> {
        self.context.check()?;
        self.images.truncate(level);
        self.images.push(self.space.points[point]);
        let mut child = self.fix_last_image(colouring);
        let mut censuses = vec![child.census()];
        if let Some(refiner) = self.refiner {
            censuses.extend(refiner.refine_fully(&mut child, self.context)?);
        }
        Ok((child, censuses))
    }

    /// The colouring that the last image leaves: by coordinates within the span, by lines through
    /// it, and by commutators with it.
    fn fix_last_image(&self, colouring: &Colouring) -> Colouring {
        let (space, level) = (self.space, self.images.len() - 1);
        let mut child = colouring.clone();
        child.single_out(space, &self.images);
        let image = space.unpack(self.images[level]);
        if !self.graded.layers.is_empty() {
            child.split_by_kernel(space, &self.graded.adjoint(0, &image));
        }
        child.split_by_subspace(space, &[image]);
        child
    }

    /// The points that have the colour of a base vector.
    fn cell(&self, level: usize, colouring: &Colouring) -> Vec<Packed> {
        let points = self.space.points.iter().zip(&colouring.points);
        points.filter(|(_, colour)| **colour == self.steps[level].colour).map(|(&v, _)| v).collect()
    }

    fn record_orbit(&mut self, level: usize, length: usize, marks: &[Mark]) {
        self.steps[level].orbit_length = length;
        if level > 0 && length > 1 {
            let base: Vec<_> = self.steps[..=level].iter().map(|step| step.vector).collect();
            let span = self.space.span(&base);
            let is_reached = |&index: &usize| marks[self.space.index(span[index])] == Mark::Reached;
            self.steps[level].orbit_in_span = (0..span.len()).filter(is_reached).collect();
        }
    }

    fn waste(&mut self, operations: usize) -> Result<Option<Vec<Vector>>> {
        let before = self.patience;
        self.patience = before.saturating_sub(operations);
        if before >> 14 != self.patience >> 14 {
            self.context.check()?;
        }
        Ok(None)
    }

    /// A matrix of the group that keeps the images before `level`, and has `image` there.
    fn pursue(
        &mut self,
        level: usize,
        image: Packed,
        colouring: &Colouring,
    ) -> Result<Option<Vec<Vector>>> {
        let space = self.space;
        self.images.truncate(level);
        self.images.push(image);
        if !self.subalgebra.follows(level, &space.unpack(image), &self.steps[level].trace) {
            return self.waste(NODE_COST);
        }
        if level + 1 == space.dimension {
            let images: Vec<_> = self.images.iter().map(|&image| space.unpack(image)).collect();
            let matrix = space.prime.matrix_product(&self.to_base, &images);
            return if (self.test)(&matrix) { Ok(Some(matrix)) } else { self.waste(NODE_COST) };
        }
        let found = match self.steps[level].censuses.split_first() {
            None => self.complete(level + 1, colouring)?,
            Some((&first, later)) => {
                let mut child = self.fix_last_image(colouring);
                let mut matches = child.census() == first;
                for (&census, refiner) in later.iter().zip(self.refiner.iter().cycle()) {
                    if matches {
                        self.context.check()?;
                        refiner.refine(&mut child);
                        matches = child.census() == census;
                    }
                }
                if matches { self.complete(level + 1, &child)? } else { None }
            }
        };
        if found.is_some() { Ok(found) } else { self.waste(NODE_COST + 2 * space.points.len()) }
    }

    /// A matrix of the group that keeps the images before `level`.
    ///
    /// The stabiliser of the earlier base vectors is known by now. It permutes the solutions, so
    /// their images at `level` are none or as many as an orbit, and they succeed or fail by orbits.
    fn complete(&mut self, level: usize, colouring: &Colouring) -> Result<Option<Vec<Vector>>> {
        let (space, cell) = (self.space, self.cell(level, colouring));
        if self.space.points.len() > 1 << 12 {
            self.context.check()?;
        }
        let mut failed = FxHashSet::default();
        let count = cell.len() * (space.prime.get() as usize - 1);
        let enough = (count + 1).saturating_sub(self.steps[level].orbit_length);
        let span_size = (space.prime.get() as usize).pow(level as u32 + 1);
        let candidates = cell.into_iter().flat_map(|vector| space.multiples(vector));
        for (left, image) in (0..enough).rev().zip(candidates) {
            if self.patience == 0 {
                break;
            }
            if failed.contains(&image) {
                continue;
            }
            if let Some(matrix) = self.pursue(level, image, colouring)? {
                return Ok(Some(matrix));
            }
            let orbit = &self.steps[level].orbit_in_span;
            let was_costly = self.images.len() > level + 1 || level + 1 == space.dimension;
            if orbit.len() > 1 && was_costly && span_size <= left * NODE_COST {
                let span = self.space.span(&self.images[..=level]);
                failed.extend(orbit.iter().map(|&index| span[index]));
            }
        }
        Ok(None)
    }
}
