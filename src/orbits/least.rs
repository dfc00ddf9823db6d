//! The least subspace in an orbit of those that meet an invariant subspace trivially.
//!
//! Subspaces are compared by their reduced echelon bases: block by block, and within a block by the
//! entries, row after row. So the least one is found a block at a time, by the stabiliser of the
//! blocks before. Only the orbits of its top are listed.

use std::hash::Hash;
use std::ops::Range;
use std::sync::Arc;

use super::fibre::{Fibre, Stem};
use super::frame::Frame;
use crate::context::Random;
use crate::error::internal;
use crate::finite::{Matrix, Subspace};
use crate::group::{Linear, Orbit, Subgroup};
use crate::{Context, Result};

/// A subspace on its way to the least one of its orbit.
pub(crate) struct Least<E> {
    /// Its basis, in reduced echelon form.
    pub(crate) rows: Matrix,
    /// What has moved it, if anything has.
    pub(crate) transporter: Option<E>,
    /// The stabiliser of the blocks that are done.
    pub(crate) group: Subgroup<E>,
}

/// The least subspace in the orbit of the span of `rows`, which are independent in the first of the
/// `blocks`. The group's base is trivial on each block.
pub(crate) fn least<E: Linear>(
    frame: &Frame,
    group: Subgroup<E>,
    rows: Matrix,
    blocks: &[Range<usize>],
    context: &Context,
) -> Result<Least<E>> {
    let (random, size) = (&mut context.random(), rows.columns());
    let mut least = Least { rows: Subspace::span(rows).into_basis(), transporter: None, group };
    let (head, dimension) = (&blocks[0], least.rows.rows());
    let padded = |rows: &Matrix, start: usize| {
        let mut wide = Matrix::zero(frame.field, dimension, size);
        wide.set_block(0, start, rows);
        wide
    };
    let in_head = Feature {
        of: |rows: Matrix| Subspace::span(rows.block(0..dimension, head.clone())).into_basis(),
        rows: |point: &Matrix| padded(point, head.start),
        key: Matrix::to_rows,
        fibre: None,
    };
    least.minimise(&in_head, frame, random, context)?;
    for block in &blocks[1..] {
        let rows = padded(&least.rows.block(0..dimension, 0..block.start), 0);
        let pivots = (0..dimension).filter_map(|row| rows.leading(row)).collect();
        let stem = Stem { rows, pivots, modulus: Arc::new(Subspace::zero(frame.field, size)) };
        let (base, fibre) = (std::mem::take(&mut least.group.base), block.clone().collect());
        let (fibre, base) = Fibre::new(frame.prime, stem, fibre, base)?;
        least.group.base = base;
        let in_fibre = Feature {
            of: |rows| fibre.point(rows),
            rows: |point: &crate::pc::linear::Vector| fibre.rows(point.iter().copied()),
            key: Clone::clone,
            fibre: Some(&fibre),
        };
        least.minimise(&in_fibre, frame, random, context)?;
    }
    Ok(least)
}

/// What one block shows of a subspace, modulo the translations of its fibre.
struct Feature<'a, E, Of, Rows, Key> {
    of: Of,
    /// Rows that show a given point.
    rows: Rows,
    /// Points are compared by this.
    key: Key,
    fibre: Option<&'a Fibre<E>>,
}

impl<E: Linear> Least<E> {
    fn apply(&mut self, g: &E) {
        self.rows = Subspace::span(&self.rows * g.matrix()).into_basis();
        self.transporter =
            Some(self.transporter.as_ref().map_or_else(|| g.clone(), |so_far| so_far.times(g)));
    }

    fn minimise<P: Hash + Eq, K: Ord>(
        &mut self,
        feature: &Feature<'_, E, impl Fn(Matrix) -> P, impl Fn(&P) -> Matrix, impl Fn(&P) -> K>,
        frame: &Frame,
        random: &mut Random,
        context: &Context,
    ) -> Result<()> {
        let Feature { of, rows, key, fibre } = feature;
        let mut orbit = Orbit::new(of(self.rows.clone()));
        orbit.close(&self.group.tops, |point, g| Ok(of(&rows(point) * g.matrix())), 0, context)?;
        let best = (0..orbit.len()).min_by_key(|&number| key(orbit.point(number))).unwrap_or(0);
        let there = orbit
            .path(best)
            .map(|label| self.group.tops[label].clone())
            .reduce(|later, g| g.times(&later));
        there.iter().for_each(|g| self.apply(g));
        fibre.iter().for_each(|fibre| fibre.translate(self.rows.clone(), |g| self.apply(g)));

        let inverses = std::cell::LazyCell::new(|| {
            self.group.tops.iter().map(E::inverted).collect::<Vec<_>>()
        });
        let bring_back = |mut g: E| {
            if orbit.len() > 1 {
                let point = orbit.position(&of(&self.rows * g.matrix()));
                let path = orbit.path(point.ok_or_else(|| internal!("an orbit is not closed"))?);
                g = path
                    .map(|label| &inverses[label])
                    .chain(&there)
                    .fold(g, |g, step| g.times(step));
            }
            fibre.iter().for_each(|fibre| {
                fibre.translate(&self.rows * g.matrix(), |step| g = g.times(step))
            });
            Ok(g)
        };
        let known = (orbit.len(), Vec::new());
        let Subgroup { tops, top_order, .. } =
            self.group.stabiliser(known, bring_back, &frame.sections, random, context)?;
        (self.group.tops, self.group.top_order) = (tops, top_order);
        Ok(())
    }
}
