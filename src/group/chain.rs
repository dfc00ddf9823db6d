//! The stabiliser chain of a matrix group's action on its sections (Sims 1970).
//!
//! The base is the line of e_0, then e_0, then the line of e_1, and so on, each within its section.
//! The product of the orbit lengths never exceeds the order of the group that the sifted matrices
//! generate. So when it reaches an order that is known, they generate everything, however they were
//! found. An order that is not known is proved by Schreier's lemma.

use std::cell::OnceCell;
use std::ops::Range;

use malachite::Natural;
use malachite::base::num::basic::traits::One;

use super::{Element, Linear, Orbit, Shuffle, general_order};
use crate::context::Random;
use crate::error::internal;
use crate::finite::{Field, Matrix};
use crate::{Context, Result};

/// After so many products of the generators have told nothing new, another one is drawn. From 1
/// to 8, orbits on subspaces and lists of p-groups take the same time.
const PATIENCE: usize = 3;

/// After so many random elements have told nothing new, the proof of an order begins.
const CONFIDENCE: usize = 12;

/// If so many random elements tell nothing new, then an order that was given is too large.
const DESPAIR: usize = 10_000;

struct Chain {
    levels: Vec<Level>,
    order: Natural,
}

struct Level {
    row: usize,
    section: Range<usize>,
    is_projective: bool,
    transversal: Option<Box<Transversal>>,
}

struct Transversal {
    /// The generators that this level caught, each with its inverse.
    generators: Vec<(Matrix, Matrix)>,
    /// Their actions on the section.
    actions: Vec<Matrix>,
    orbit: Orbit<Matrix>,
    /// For each point but the first, a matrix that takes it back to the first.
    back: Vec<OnceCell<Box<Matrix>>>,
}

/// A matrix that has been sifted as far as it goes, and the level that stopped it, if one did.
struct Residue(Matrix, Option<usize>);

fn normalised(mut vector: Matrix, is_projective: bool) -> Matrix {
    if let Some(first) = vector.leading(0).filter(|_| is_projective) {
        vector.scale_row(0, vector.field().inv(vector.get(0, first)));
    }
    vector
}

impl Transversal {
    fn back(&self, number: usize) -> Option<&Matrix> {
        let known = |point: usize| self.back[point].get().map(|matrix| &**matrix);
        let (mut missing, mut point) = (Vec::new(), number);
        while let (None, Some((parent, label))) = (known(point), self.orbit.edge(point)) {
            missing.push((point, parent, &self.generators[label].1));
            point = parent;
        }
        for (point, parent, inverse) in missing.into_iter().rev() {
            let back = known(parent).map_or_else(|| inverse.clone(), |back| inverse * back);
            self.back[point].get_or_init(|| Box::new(back));
        }
        known(number)
    }
}

impl Chain {
    fn new(field: Field, sections: &[Range<usize>]) -> Self {
        let kinds: &[bool] = if field.order() == 2 { &[false] } else { &[true, false] };
        let mut levels = Vec::new();
        for (section, row) in
            sections.iter().flat_map(|rows| rows.clone().map(move |row| (rows, row)))
        {
            let level = |&is_projective| Level {
                row,
                section: section.clone(),
                is_projective,
                transversal: None,
            };
            levels.extend(kinds.iter().map(level));
        }
        Self { levels, order: Natural::ONE }
    }

    fn sift(&self, mut g: Matrix, from: usize) -> Residue {
        for (number, level) in self.levels.iter().enumerate().skip(from) {
            let Level { row, section, is_projective, transversal } = level;
            let point = normalised(g.block(*row..row + 1, section.clone()), *is_projective);
            if point.support(0).eq([(row - section.start, 1)]) {
                continue;
            }
            match transversal.as_ref().and_then(|known| known.back(known.orbit.position(&point)?)) {
                Some(back) => g = &g * back,
                None => return Residue(g, Some(number)),
            }
        }
        Residue(g, None)
    }

    /// Adds `g` to the group, and tells whether the chain grew.
    fn absorb(&mut self, g: Matrix, context: &Context) -> Result<bool> {
        let Residue(g, Some(number)) = self.sift(g, 0) else { return Ok(false) };
        let Level { row, section, is_projective, transversal } = &mut self.levels[number];
        let (field, place) = (g.field(), *row - section.start);
        let Transversal { generators, actions, orbit, back } = &mut **transversal
            .get_or_insert_with(|| {
                let start = Matrix::from_fn(field, 1, section.len(), |_, j| (j == place).into());
                let (generators, actions, back) = Default::default();
                Box::new(Transversal { generators, actions, orbit: Orbit::new(start), back })
            });
        let bytes = size_of::<Matrix>() as u64 + Matrix::bytes(field, g.rows() + 1, g.rows());
        actions.push(g.block(section.clone(), section.clone()));
        let inverse = g.inverted();
        generators.push((g, inverse));
        self.order /= Natural::from(orbit.len());
        orbit.close(
            actions,
            |point, g| Ok(normalised(point * g, *is_projective)),
            bytes,
            context,
        )?;
        self.order *= Natural::from(orbit.len());
        back.resize_with(orbit.len(), OnceCell::new);
        Ok(true)
    }

    /// Absorbs random elements until so many in a row tell nothing new, or until it has `order`.
    fn fill(
        &mut self,
        shuffle: &mut Shuffle<Matrix>,
        (patience, order): (usize, &Natural),
        random: &mut Random,
        context: &Context,
    ) -> Result<()> {
        let mut calm = 0;
        while calm < patience && self.order < *order {
            context.check()?;
            calm = if self.absorb(shuffle.next(random), context)? { 0 } else { calm + 1 };
        }
        Ok(())
    }

    /// A Schreier generator that does not pass the chain. What is left of those that pass, and of
    /// the group's own `generators`, goes to `kernel`.
    fn failure(
        &self,
        generators: &[Matrix],
        kernel: &mut impl FnMut(Matrix) -> Result<()>,
        context: &Context,
    ) -> Result<Option<Matrix>> {
        let mut test = |g: Matrix, from: usize| match self.sift(g, from) {
            Residue(g, None) => kernel(g).map(|()| None),
            Residue(g, Some(_)) => Ok(Some(g)),
        };
        for g in generators {
            if let Some(failure) = test(g.clone(), 0)? {
                return Ok(Some(failure));
            }
        }
        let first = self.levels.iter().position(|level| level.transversal.is_some());
        let mut strong = Vec::new();
        for (number, level) in self.levels.iter().enumerate().rev() {
            let Some(transversal) = &level.transversal else { continue };
            strong.extend(transversal.generators.iter().map(|(g, _)| g.clone()));
            let movers = if first == Some(number) { generators } else { &strong };
            let length = transversal.orbit.len();
            for point in 0..length {
                context.report("Schreier generator", point, Some(length))?;
                let there = transversal.back(point).map(Matrix::inverted);
                for g in movers {
                    let moved = there.as_ref().map_or_else(|| g.clone(), |there| there * g);
                    if let Some(failure) = test(moved, number)? {
                        return Ok(Some(failure));
                    }
                }
            }
        }
        Ok(None)
    }
}

/// A few generators of a group whose top has the given order, from a stream of its elements in which
/// each comes sooner or later.
pub(crate) fn generators<E: Linear>(
    sections: &[Range<usize>],
    order: &Natural,
    mut draw: impl FnMut(&mut Random) -> Result<E>,
    random: &mut Random,
    context: &Context,
) -> Result<Vec<E>> {
    let (mut kept, mut tops, mut chain) = (Vec::new(), Vec::new(), None);
    let (size, mut reached) = (sections.last().map_or(0, |last| last.end), Natural::ONE);
    for _ in 0..DESPAIR {
        if reached >= *order {
            break;
        }
        context.check()?;
        let g = draw(random)?;
        let top = g.matrix().block(0..size, 0..size);
        let chain = chain.get_or_insert_with(|| Chain::new(top.field(), sections));
        if chain.absorb(top.clone(), context)? {
            kept.push(g);
            tops.push(top);
            if chain.order < *order && tops.len() > 1 {
                chain.fill(&mut Shuffle::new(&tops), (PATIENCE, order), random, context)?;
            }
            reached.clone_from(&chain.order);
        }
    }
    if reached != *order {
        return Err(internal!("a group of order {order} was expected, and {reached} was reached"));
    }
    Ok(kept)
}

/// The order of the top of the group that one or more `generators` generate. The matrices that are
/// passed to `kernel` generate the kernel as a normal subgroup.
pub(crate) fn proved_order(
    generators: &[Matrix],
    sections: &[Range<usize>],
    mut kernel: impl FnMut(Matrix) -> Result<()>,
    random: &mut Random,
    context: &Context,
) -> Result<Natural> {
    let (field, size) = (generators[0].field(), generators[0].rows());
    let (mut chain, mut shuffle) = (Chain::new(field, sections), Shuffle::warm(generators, random));
    let most = general_order(&field.order().into(), size);
    loop {
        chain.fill(&mut shuffle, (CONFIDENCE, &most), random, context)?;
        if chain.order == most {
            return Ok(most);
        }
        match chain.failure(generators, &mut kernel, context)? {
            Some(g) => _ = chain.absorb(g, context)?,
            None => return Ok(chain.order),
        }
    }
}
