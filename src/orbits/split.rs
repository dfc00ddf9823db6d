//! The orbits of a group on one fibre, with their stabilisers.

use std::sync::OnceLock;

use malachite::Natural;
use malachite::base::num::arithmetic::traits::Pow;

use super::fibre::{Fibre, Stem};
use super::frame::Frame;
use super::partition::{POINT_BYTES, Partition, Points};
use crate::context::Random;
use crate::finite::Matrix;
use crate::group::{self, Element, Packed, Permutation, Shuffle, Subgroup};
use crate::{Context, Result};

/// From so many points on, fewer generators are looked for: a chain costs a few thousand points.
const LONG_LIST: u32 = 1 << 17;

pub(super) struct Split {
    fibre: Fibre<Matrix>,
    points: Points,
    partition: Partition,
    /// The group's top, and the part of its base that is trivial on the fibre.
    group: Subgroup<Matrix>,
    inverses: OnceLock<Vec<Matrix>>,
}

impl Split {
    /// If nothing is known of the stem, the fibre is made of the lines in these columns.
    pub(super) fn new(
        frame: &Frame,
        (stem, columns): (Stem, Vec<usize>),
        mut group: Subgroup<Matrix>,
        random: &mut Random,
        context: &Context,
    ) -> Result<Self> {
        let scalars = stem.pivots.is_empty().then_some(frame.field);
        let fibre;
        (fibre, group.base) = Fibre::new(frame.prime, stem, columns, group.base)?;
        let points = Points::new(frame.prime, fibre.free.len(), scalars, context)?;
        if points.count >= LONG_LIST && group.tops.len() > 2 {
            let mut shuffle = Shuffle::warm(&group.tops, random);
            let draw = |random: &mut Random| Ok(shuffle.next(random));
            let others =
                group::generators(&frame.sections, &group.top_order, draw, random, context)?;
            group.tops = std::cmp::min_by_key(group.tops, others, Vec::len);
        }
        let partition = loop {
            let movers = group.tops.iter().filter(|_| points.count > 1);
            let maps: Vec<_> = movers.map(|g| permutation(&fibre, &points, g)).collect();
            match Partition::new(&points, &maps, context)? {
                Some(partition) => break partition,
                // Random elements make the trees shallow, even for a cyclic group.
                None => {
                    let mut shuffle = Shuffle::warm(&group.tops, random);
                    group.tops.extend([(); 2].map(|()| shuffle.next(random)));
                }
            }
        };
        Ok(Self { fibre, points, partition, group, inverses: OnceLock::new() })
    }

    /// The number of orbits.
    pub(super) fn len(&self) -> usize {
        self.partition.orbits.len()
    }

    /// About how much memory this holds.
    pub(super) fn bytes(&self) -> u64 {
        let rows = &self.fibre.stem.rows;
        let matrices = 2 * self.group.tops.len() + self.group.base.len() + self.fibre.dimension()
            - self.fibre.free.len();
        let each = size_of::<Matrix>() as u64
            + Matrix::bytes(rows.field(), rows.columns(), rows.columns());
        size_of::<Self>() as u64
            + matrices as u64 * each
            + u64::from(self.points.count) * POINT_BYTES
    }

    /// The representative of an orbit.
    pub(super) fn rows(&self, orbit: usize) -> Matrix {
        self.fibre.rows(self.points.vector(self.partition.orbits[orbit].0).iter().copied())
    }

    /// The representative of an orbit, as the stem of the next fibre.
    pub(super) fn stem(&self, orbit: usize) -> Stem {
        let Stem { pivots, modulus, .. } = &self.fibre.stem;
        let rows = self.rows(orbit);
        let pivots = match rows.support(0).last() {
            Some((last, _)) if pivots.is_empty() => vec![last],
            _ => pivots.clone(),
        };
        Stem { rows, pivots, modulus: modulus.clone() }
    }

    pub(super) fn length(&self, orbit: usize) -> Natural {
        let translations = (self.fibre.dimension() - self.fibre.free.len()) as u64;
        Natural::from(self.partition.orbits[orbit].1)
            * Natural::from(self.fibre.prime.get()).pow(translations)
    }

    pub(super) fn stabiliser_order(&self, orbit: usize) -> Natural {
        self.group.order(self.fibre.prime.get()) / Natural::from(self.partition.orbits[orbit].1)
    }

    pub(super) fn stabiliser(
        &self,
        orbit: usize,
        frame: &Frame,
        random: &mut Random,
        context: &Context,
    ) -> Result<Subgroup<Matrix>> {
        let rows = self.rows(orbit);
        let bring_back = |mut g: Matrix| {
            self.locate(&mut g, |g| &rows * g);
            Ok(g)
        };
        let known = (self.partition.orbits[orbit].1 as usize, self.group.base.clone());
        self.group.stabiliser(known, bring_back, &frame.sections, random, context)
    }

    /// The orbit of the rows that `read` finds in `matrix`, which is multiplied by an element that
    /// takes them to the representative.
    pub(super) fn locate(&self, matrix: &mut Matrix, read: impl Fn(&Matrix) -> Matrix) -> usize {
        let point = self.points.number(packed_point(&self.fibre, &self.points, read(matrix)));
        let orbit = self.partition.walk(point, |label| {
            let inverses = self
                .inverses
                .get_or_init(|| self.group.tops.iter().map(Matrix::inverted).collect());
            *matrix = &*matrix * &inverses[label];
        });
        if self.fibre.has_translations() {
            self.fibre.translate(read(matrix), |g| *matrix = &*matrix * g);
        }
        orbit
    }
}

fn packed_point(fibre: &Fibre<Matrix>, points: &Points, rows: Matrix) -> Packed {
    points.packing.pack(fibre.point(rows).iter().copied())
}

/// The affine map that `g` induces on the free coordinates.
fn permutation(fibre: &Fibre<Matrix>, points: &Points, g: &Matrix) -> Permutation {
    let packing = &points.packing;
    let shift = packed_point(fibre, points, &fibre.stem.rows * g);
    let back = packing.multiple(shift, fibre.prime.get() - 1);
    let row = |i| packing.add(packed_point(fibre, points, &fibre.unit(i) * g), back);
    let rows: Vec<_> = (0..packing.dimension).map(row).collect();
    Permutation::new(packing, &rows).shifted(packing, shift)
}
