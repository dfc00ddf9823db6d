//! The orbits on only those subspaces that meet an invariant subspace T trivially.
//!
//! Such a subspace is the graph of a map from a subspace of the *head* V/T to the *tail* T. The
//! ladder finds the orbits in the head, on which the normal p-subgroup is trivial. The stabiliser of
//! each then acts on the maps affinely, and these are followed down the blocks of the tail.

use std::ops::{Range, RangeInclusive};
use std::sync::Arc;

use malachite::Natural;
use malachite::base::num::arithmetic::traits::Pow;
use malachite::base::num::basic::traits::One;
use rayon::prelude::*;

use super::fibre::{Fibre, Stem};
use super::frame::Frame;
use super::ladder::{Class, Ladder, Want};
use super::meter::check_estimate;
use super::split::Split;
use crate::context::Random;
use crate::finite::{Matrix, Subspace, check_memory};
use crate::group::{self, Element, Subgroup};
use crate::{Context, Result};

const ORBIT_BYTES: u64 = (size_of::<Matrix>() + 2 * size_of::<Natural>()) as u64;

/// A group of known order on a module with a head and a tail, which follow its sections.
pub(crate) struct Complements<'a> {
    pub(crate) frame: &'a Frame,
    pub(crate) group: &'a Subgroup<Matrix>,
    /// The blocks of the head, of which there is at least one.
    pub(crate) head: &'a [Range<usize>],
    pub(crate) tail: &'a [Range<usize>],
}

/// The orbits of one dimension.
#[derive(Default)]
pub(crate) struct Tally {
    pub(crate) count: Natural,
    /// The sum of their lengths.
    pub(crate) subspaces: Natural,
    /// A basis and the length of each, if they are listed.
    pub(crate) orbits: Vec<(Matrix, Natural)>,
}

impl Complements<'_> {
    fn columns(&self) -> Range<usize> {
        self.head[0].start..self.head[self.head.len() - 1].end
    }

    /// The number of subspaces of this dimension that meet the tail trivially.
    pub(crate) fn total(&self, dimension: usize) -> Natural {
        let (q, tail) = (
            Natural::from(self.frame.field.order()),
            self.tail.iter().map(Range::len).sum::<usize>(),
        );
        group::gaussian(&q, self.columns().len(), dimension) * q.pow((dimension * tail) as u64)
    }

    /// The orbits of each of these dimensions, which are from 1 to that of the head. They are listed
    /// up to the dimension `listed`, and beyond it counted.
    pub(crate) fn orbits(
        &self,
        dimensions: RangeInclusive<usize>,
        listed: usize,
        context: &Context,
    ) -> Result<Vec<Tally>> {
        let (size, order) = (self.columns().len(), self.group.order(self.frame.prime.get()));
        for dimension in dimensions.clone() {
            let heads = group::gaussian(&self.frame.field.order().into(), size, dimension);
            check_estimate(&heads, &self.group.top_order, 2 * ORBIT_BYTES, context)?;
            if dimension <= listed {
                check_estimate(&self.total(dimension), &order, ORBIT_BYTES, context)?;
            }
        }
        let (low, high): (Vec<_>, Vec<_>) = dimensions.partition(|dimension| 2 * dimension <= size);
        let mut tallies = self.side(&low, false, listed, context)?;
        let codimensions: Vec<_> = high.iter().rev().map(|dimension| size - dimension).collect();
        tallies.extend(self.side(&codimensions, true, listed, context)?.into_iter().rev());
        Ok(tallies)
    }

    /// Climbs a ladder through increasing dimensions, in a copy of the head or of its dual.
    fn side(
        &self,
        dimensions: &[usize],
        is_dual: bool,
        listed: usize,
        context: &Context,
    ) -> Result<Vec<Tally>> {
        let Some(&top) = dimensions.last() else { return Ok(Vec::new()) };
        let head = self.columns();
        let start = self.tail.last().map_or(head.start, |last| last.end);
        let end = start + head.len();
        let with_copy = |g: &Matrix| {
            let action = g.block(head.clone(), head.clone());
            let copy = if is_dual { action.inverted().transposed().reversed() } else { action };
            g.block(0..start, 0..start).direct_sum(&copy)
        };
        let group = Subgroup::new(
            self.group.tops.iter().map(with_copy).collect(),
            self.group.top_order.clone(),
            Vec::new(),
        );
        let offsets =
            self.head.iter().map(|block| block.start - head.start..block.end - head.start);
        let blocks: Vec<_> = match is_dual {
            true => offsets.rev().map(|block| end - block.end..end - block.start).collect(),
            false => offsets.map(|block| start + block.start..start + block.end).collect(),
        };

        let (mut ladder, mut tallies) =
            (Ladder::new(self.frame, &blocks, &group, context), Vec::new());
        for dimension in 0..=top {
            if dimension > 0 {
                let at_the_top =
                    if self.tail.is_empty() { Want::Orders } else { Want::Stabilisers };
                ladder.climb(if dimension < top { Want::Fusions } else { at_the_top })?;
            }
            if dimensions.contains(&dimension) {
                let tally = |(number, class): (usize, &Class)| {
                    let rows = class.subspace.basis().block(0..dimension, start..end);
                    let rows = if is_dual { rows.reversed().right_nullspace() } else { rows };
                    self.over(rows, class, listed, &mut context.random_for(number), context)
                };
                let parts: Vec<_> =
                    ladder.classes.par_iter().enumerate().map(tally).collect::<Result<_>>()?;
                tallies.push(parts.into_iter().fold(Tally::default(), Tally::plus));
            }
        }
        Ok(tallies)
    }

    /// The orbits of the graphs over one subspace of the head.
    fn over(
        &self,
        head_rows: Matrix,
        class: &Class,
        listed: usize,
        random: &mut Random,
        context: &Context,
    ) -> Result<Tally> {
        let (field, head) = (self.frame.field, self.columns());
        let size = self.tail.last().map_or(head.end, |last| last.end);
        let mut rows = Matrix::zero(field, head_rows.rows(), size);
        rows.set_block(0, head.start, &head_rows);
        let (pivots, length) = (rows.echelonise(), &self.group.top_order / &class.stabiliser_order);
        let mut descent = Descent {
            frame: self.frame,
            is_listing: rows.rows() <= listed,
            tally: Tally::default(),
            random,
            context,
        };
        match class.stabiliser.as_ref().filter(|_| !self.tail.is_empty()) {
            Some(stabiliser) => {
                let mut group = stabiliser.map(|g| g.block(0..size, 0..size));
                group.base.clone_from(&self.group.base);
                let stem = Stem { rows, pivots, modulus: Arc::new(Subspace::zero(field, size)) };
                descent.follow(stem, group, self.tail, length)?;
            }
            None => descent.add(|| rows, length)?,
        }
        Ok(descent.tally)
    }
}

impl Tally {
    fn plus(mut self, other: Self) -> Self {
        self.count += other.count;
        self.subspaces += other.subspaces;
        self.orbits.extend(other.orbits);
        self
    }
}

struct Descent<'a> {
    frame: &'a Frame,
    is_listing: bool,
    tally: Tally,
    random: &'a mut Random,
    context: &'a Context,
}

impl Descent<'_> {
    fn add(&mut self, rows: impl FnOnce() -> Matrix, length: Natural) -> Result<()> {
        self.tally.count += Natural::ONE;
        self.tally.subspaces += &length;
        if self.is_listing {
            self.tally.orbits.push((rows(), length));
            check_memory(
                self.tally.orbits.len() as u64 * ORBIT_BYTES,
                "a list of orbits",
                self.context,
            )?;
        }
        Ok(())
    }

    /// Adds the orbits that continue a stem, whose own orbit has this length.
    fn follow(
        &mut self,
        stem: Stem,
        group: Subgroup<Matrix>,
        blocks: &[Range<usize>],
        length: Natural,
    ) -> Result<()> {
        self.context.check()?;
        let (frame, rows) = (self.frame, stem.rows.rows());
        let (columns, rest) = frame.next_columns(blocks, (rows, &stem.modulus), &group);
        if !self.is_listing && group.tops.is_empty() && (rest.is_empty() || group.base.is_empty()) {
            // Only translations are left, so the orbits are all of one length.
            let columns = blocks.iter().cloned().flatten().collect();
            let (fibre, _) = Fibre::new(frame.prime, stem, columns, group.base)?;
            let power = |exponent: usize| Natural::from(frame.prime.get()).pow(exponent as u64);
            self.tally.count += power(fibre.free.len());
            self.tally.subspaces += length * power(fibre.dimension());
            return Ok(());
        }
        let split = Split::new(frame, (stem, columns), group, self.random, self.context)?;
        for orbit in 0..split.len() {
            let length = &length * split.length(orbit);
            if rest.is_empty() {
                self.add(|| split.rows(orbit), length)?;
            } else {
                let group = split.stabiliser(orbit, frame, self.random, self.context)?;
                self.follow(split.stem(orbit), group, rest, length)?;
            }
        }
        Ok(())
    }
}
