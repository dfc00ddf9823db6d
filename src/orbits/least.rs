//! A canonical subspace in an orbit of those that meet an invariant subspace trivially.
//!
//! It is fixed a block at a time, and within a block by one small quotient after another, each under
//! the stabiliser of all before. The quotients are chosen by a rule that sees only the group and the
//! coordinates, so the result depends on the orbit alone. `docs/pgroup.md` states the rule, on which
//! stored standard forms rest.

use std::cell::LazyCell;
use std::ops::Range;
use std::sync::Arc;

use super::fibre::{Fibre, Stem};
use super::frame::Frame;
use crate::context::Random;
use crate::error::internal;
use crate::finite::{Matrix, Subspace};
use crate::group::{Linear, Orbit, Subgroup};
use crate::{Context, Result};

/// A subspace on its way to the canonical one of its orbit.
pub(crate) struct Least<E> {
    /// Its basis, in reduced echelon form.
    pub(crate) rows: Matrix,
    /// What has moved it, if anything has.
    pub(crate) transporter: Option<E>,
    /// The stabiliser of what has been fixed.
    pub(crate) group: Subgroup<E>,
}

/// The canonical subspace in the orbit of the span of `rows`, which are independent in the first of
/// the `blocks`. The field is prime, and the group's base is trivial on each block.
pub(crate) fn least<E: Linear>(
    frame: &Frame,
    group: Subgroup<E>,
    rows: Matrix,
    blocks: &[Range<usize>],
    context: &Context,
) -> Result<Least<E>> {
    let (random, size, dimension) = (&mut context.random(), rows.columns(), rows.rows());
    let mut least = Least { rows: Subspace::span(rows).into_basis(), transporter: None, group };
    least.fix(&Block::Head(blocks[0].clone()), frame, random, context)?;
    for block in &blocks[1..] {
        let rest = Matrix::zero(frame.field, dimension, size - block.start);
        let rows = least.rows.block(0..dimension, 0..block.start).beside(&rest);
        let pivots = (0..dimension).filter_map(|row| rows.leading(row)).collect();
        let stem = Stem { rows, pivots, modulus: Arc::new(Subspace::zero(frame.field, size)) };
        let base = std::mem::take(&mut least.group.base);
        let (fibre, base) = Fibre::new(frame.prime, stem, block.clone().collect(), base)?;
        least.group.base = base;
        least.fix(&Block::Tail(&fibre), frame, random, context)?;

        // So far the point has been fixed only modulo the translations.
        fibre.translate(least.rows.clone(), |g| least.apply(g));
        for g in &mut least.group.tops {
            fibre.translate(&least.rows * g.matrix(), |step| *g = g.times(step));
        }
    }
    Ok(least)
}

/// A block, as a module in which a subspace shows as a subspace.
enum Block<'a, E> {
    Head(Range<usize>),
    /// The line of a 1 and the free coordinates.
    Tail(&'a Fibre<E>),
}

impl<E: Linear> Block<'_, E> {
    fn point(&self, rows: Matrix) -> Matrix {
        match self {
            Self::Head(columns) => rows.block(0..rows.rows(), columns.clone()),
            Self::Tail(fibre) => {
                let (field, point) = (rows.field(), fibre.point(rows));
                Matrix::from_fn(field, 1, 1 + point.len(), |_, j| {
                    j.checked_sub(1).map_or(1, |j| point[j])
                })
            }
        }
    }

    fn action(&self, g: &Matrix) -> Matrix {
        match self {
            Self::Head(columns) => g.block(columns.clone(), columns.clone()),
            Self::Tail(fibre) => {
                let origin = self.point(&fibre.stem.rows * g);
                let mut action = origin.clone();
                for i in 0..fibre.free.len() {
                    action.append(&(&self.point(&fibre.unit(i) * g) - &origin));
                }
                action
            }
        }
    }
}

/// The least invariant subspace that holds `inner`, which is invariant, and `rows`; unless its
/// dimension is past `most`.
fn spin(
    mut inner: Subspace,
    rows: &Matrix,
    generators: &[Matrix],
    most: usize,
) -> Option<Subspace> {
    let mut pending = vec![inner.extend(rows)];
    while let Some(new) = pending.pop().filter(|_| inner.dimension() <= most) {
        pending.extend(
            generators.iter().map(|g| inner.extend(&(&new * g))).filter(|new| new.rows() > 0),
        );
    }
    (inner.dimension() <= most).then_some(inner)
}

/// The smallest invariant space of forms that holds the `known` one and a further coordinate. The
/// first coordinate wins a tie.
fn further_forms(known: &Subspace, transposes: &[Matrix]) -> Option<Subspace> {
    let (units, mut best) = (Matrix::identity(known.field(), known.ambient()), None::<Subspace>);
    for unit in (0..units.rows()).map(|j| units.row(j)).filter(|unit| !known.contains(unit)) {
        match best.as_ref().map_or(usize::MAX, |best| best.dimension() - 1) {
            most if most == known.dimension() => break,
            most => best = spin(known.clone(), &unit, transposes, most).or(best),
        }
    }
    best
}

/// A map onto a quotient of the span of an orbit, and the action on that quotient.
struct Quotient {
    span: Subspace,
    map: Matrix,
    actions: Vec<Matrix>,
}

impl Quotient {
    /// The first quotient in which the orbit of `point` is more than a point, if there is one.
    fn first(point: &Matrix, actions: &[Matrix]) -> Option<Self> {
        let span =
            spin(Subspace::zero(point.field(), point.columns()), point, actions, usize::MAX)?;
        let actions: Vec<_> =
            actions.iter().map(|g| span.coordinates(&(span.basis() * g))).collect();
        let transposes: Vec<_> = actions.iter().map(Matrix::transposed).collect();
        let mut forms = Subspace::zero(point.field(), span.dimension());
        loop {
            forms = further_forms(&forms, &transposes)?;
            let map = forms.basis().transposed();
            let shown = Subspace::span(&span.coordinates(point) * &map);
            if shown.dimension() < forms.dimension() {
                let actions = actions
                    .iter()
                    .map(|g| &g.select_rows(forms.pivots().iter().copied()) * &map)
                    .collect();
                return Some(Self { span, map, actions });
            }
        }
    }

    fn of(&self, point: &Matrix) -> Matrix {
        Subspace::span(&self.span.coordinates(point) * &self.map).into_basis()
    }
}

impl<E: Linear> Least<E> {
    fn apply(&mut self, g: &E) {
        self.rows = Subspace::span(&self.rows * g.matrix()).into_basis();
        self.transporter =
            Some(self.transporter.as_ref().map_or_else(|| g.clone(), |so_far| so_far.times(g)));
    }

    /// Moves the subspace, and cuts the top down, until that keeps what the block shows.
    fn fix(
        &mut self,
        block: &Block<'_, E>,
        frame: &Frame,
        random: &mut Random,
        context: &Context,
    ) -> Result<()> {
        loop {
            let point = Subspace::span(block.point(self.rows.clone()));
            if self.group.tops.iter().all(|g| point.contains(&block.point(&self.rows * g.matrix())))
            {
                return Ok(());
            }
            context.check()?;
            let actions: Vec<_> =
                self.group.tops.iter().map(|g| block.action(g.matrix())).collect();
            let quotient = Quotient::first(point.basis(), &actions)
                .ok_or_else(|| internal!("a point is not moved"))?;
            let mut orbit = Orbit::new(quotient.of(point.basis()));
            orbit.close(
                &quotient.actions,
                |rows, g| Ok(Subspace::span(rows * g).into_basis()),
                0,
                context,
            )?;

            let entries = |number: usize| {
                let rows = orbit.point(number);
                (0..rows.rows()).flat_map(|row| rows.row_entries(row))
            };
            let best = (0..orbit.len()).min_by(|&a, &b| entries(a).cmp(entries(b))).unwrap_or(0);
            let there = orbit
                .path(best)
                .map(|label| self.group.tops[label].clone())
                .reduce(|later, g| g.times(&later));
            there.iter().for_each(|g| self.apply(g));
            let inverses =
                LazyCell::new(|| self.group.tops.iter().map(E::inverted).collect::<Vec<_>>());
            let bring_back = |g: E| {
                let point = orbit.position(&quotient.of(&block.point(&self.rows * g.matrix())));
                let path = orbit.path(point.ok_or_else(|| internal!("an orbit is not closed"))?);
                Ok(path
                    .map(|label| &inverses[label])
                    .chain(&there)
                    .fold(g, |g, step| g.times(step)))
            };
            let stabiliser = self.group.stabiliser(
                (orbit.len(), Vec::new()),
                bring_back,
                &frame.sections,
                random,
                context,
            )?;
            (self.group.tops, self.group.top_order) = (stabiliser.tops, stabiliser.top_order);
        }
    }
}
