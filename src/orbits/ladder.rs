//! The orbits on subspaces of each dimension, from those of the dimension before (Schmalz 1993).
//!
//! Each orbit of flags U < W gives an orbit of spaces W. Two give the same one exactly when another
//! hyperplane of the first W is taken to the second U. So the hyperplanes of W are *recognised*, by
//! climbing the ladder through a chain of their subspaces. Those that come back to W's own flag are
//! one orbit of its stabiliser, and so give its order and its generators.

use std::ops::Range;

use malachite::Natural;
use malachite::base::num::arithmetic::traits::Pow;
use rand::RngExt;
use rayon::prelude::*;

use super::flags::Flags;
use super::frame::Frame;
use super::hyperplanes::Hyperplane;
use super::meter::Meter;
use crate::context::Random;
use crate::error::internal;
use crate::finite::{Matrix, Subspace, check_memory};
use crate::group::{self, Element, Shuffle, Subgroup};
use crate::{Context, Result, canonical};

/// So many flags are tried at once. Those of one batch cannot spare each other the work, but
/// from 32 to 4096 the binary [12,4] codes take the same time on one thread.
const BATCH: usize = 512;

/// The least work that is handed to another thread, in flags.
const SHARE: usize = 8;

/// One orbit of subspaces.
#[derive(Clone)]
pub(super) struct Class {
    pub(super) subspace: Subspace,
    pub(super) stabiliser_order: Natural,
    /// It is left out where only the count is wanted.
    pub(super) stabiliser: Option<Subgroup<Matrix>>,
}

/// What is wanted of the orbits of a dimension, in increasing order of cost.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Want {
    Orders,
    Stabilisers,
    /// The means to recognise them, as the next dimension needs.
    Fusions,
}

/// A flag's orbit: the number of its smaller space's class, and its number under that.
type Flag = (usize, usize);

struct Rung {
    subspace: Subspace,
    flags: Flags,
    fusions: Vec<Option<Fusion>>,
}

/// The class of a flag's larger space, and what takes it to the representative if it is not that.
#[derive(Clone)]
struct Fusion(u32, Option<Box<Matrix>>);

/// A new class, and the other flags that lead to it.
struct Fused(Class, Vec<(Flag, Option<Box<Matrix>>)>);

pub(super) struct Ladder<'a> {
    frame: &'a Frame,
    /// The blocks of the invariant subspace in which the subspaces lie.
    blocks: &'a [Range<usize>],
    group: &'a Subgroup<Matrix>,
    identity: Matrix,
    /// For each dimension, a rung for each class.
    levels: Vec<Vec<Rung>>,
    /// The classes of the greatest dimension so far.
    pub(super) classes: Vec<Class>,
    meter: Meter,
    context: &'a Context,
}

impl<'a> Ladder<'a> {
    /// The ladder at dimension 0.
    pub(super) fn new(
        frame: &'a Frame,
        blocks: &'a [Range<usize>],
        group: &'a Subgroup<Matrix>,
        context: &'a Context,
    ) -> Self {
        let size = blocks.last().map_or(0, |last| last.end);
        let zero = Class {
            subspace: Subspace::zero(frame.field, size),
            stabiliser_order: group.order(frame.prime.get()),
            stabiliser: Some(group.clone()),
        };
        let (identity, meter) = (Matrix::identity(frame.field, size), Meter::default());
        Self {
            frame,
            blocks,
            group,
            identity,
            levels: Vec::new(),
            classes: vec![zero],
            meter,
            context,
        }
    }

    fn rung(&self, class: &Class, number: usize) -> Result<Rung> {
        let group =
            class.stabiliser.as_ref().ok_or_else(|| internal!("a rung has no stabiliser"))?;
        let random = &mut self.context.random_for((class.subspace.dimension(), number));
        let flags = Flags::new(
            (self.frame, self.blocks),
            (&class.subspace, group),
            &self.meter,
            random,
            self.context,
        )?;
        Ok(Rung { subspace: class.subspace.clone(), flags, fusions: Vec::new() })
    }

    /// Finds all the classes of the next dimension, and checks that their lengths add up.
    pub(super) fn climb(&mut self, want: Want) -> Result<()> {
        let (level, below) = (self.levels.len(), std::mem::take(&mut self.classes));
        let rungs = below.par_iter().enumerate().map(|(number, class)| self.rung(class, number));
        self.levels.push(rungs.collect::<Result<_>>()?);
        let mut is_fused: Vec<_> =
            self.levels[level].iter().map(|rung| vec![false; rung.flags.len()]).collect();
        let counts: Vec<_> = is_fused.iter().map(Vec::len).collect();
        let (total, mut done) = (counts.iter().sum(), 0);
        let mut flags =
            (0..).zip(counts).flat_map(|(rung, count)| (0..count).map(move |flag| (rung, flag)));
        let stage = format!("flag in dimension {}", level + 1);
        while done < total {
            self.context.report(&stage, done, Some(total))?;
            let open =
                flags.by_ref().inspect(|_| done += 1).filter(|&(rung, flag)| !is_fused[rung][flag]);
            let batch: Vec<_> = open.take(BATCH).collect();
            let tried = batch
                .par_iter()
                .with_min_len(SHARE)
                .map(|&flag| self.fuse(level, flag, true, want));
            let tried: Vec<_> = tried.collect::<Result<_>>()?;
            for (flag, Fused(class, others)) in
                batch.into_iter().zip(tried).filter_map(|(flag, fused)| Some((flag, fused?)))
            {
                others.iter().for_each(|&((rung, other), _)| is_fused[rung][other] = true);
                if want == Want::Fusions {
                    self.record(level, flag, others, self.classes.len());
                }
                self.classes.push(class);
            }
        }
        self.check_lengths(level + 1)
    }

    fn check_lengths(&self, dimension: usize) -> Result<()> {
        let (order, ambient) =
            (self.group.order(self.frame.prime.get()), self.blocks.iter().map(Range::len).sum());
        let sum: Natural = self.classes.iter().map(|class| &order / &class.stabiliser_order).sum();
        let all = group::gaussian(&self.frame.field.order().into(), ambient, dimension);
        if sum != all {
            return Err(internal!(
                "the orbits of dimension {dimension} hold {sum} subspaces, not {all}"
            ));
        }
        Ok(())
    }

    fn record(
        &mut self,
        level: usize,
        own: Flag,
        others: Vec<(Flag, Option<Box<Matrix>>)>,
        class: usize,
    ) {
        for ((rung, flag), transporter) in others.into_iter().chain([(own, None)]) {
            let Rung { flags, fusions, .. } = &mut self.levels[level][rung];
            fusions.resize(flags.len(), None);
            fusions[flag] = Some(Fusion(class as u32, transporter));
        }
    }

    /// A basis of a flag's larger space, whose last row is outside the smaller one.
    fn basis(&self, level: usize, (rung, flag): Flag) -> Matrix {
        let Rung { subspace, flags, .. } = &self.levels[level][rung];
        let (split, orbit) = flags.get(flag);
        subspace.basis().above(&split.rows(orbit))
    }

    /// Follows the first rows of `matrix` up to the flag of the first `level` of them in one more,
    /// or to an earlier flag that is not fused. It is multiplied by an element that takes them there.
    fn recognise(&self, matrix: &mut Matrix, level: usize) -> (usize, Flag) {
        let mut rung = 0;
        for row in 0..level {
            match self.step(matrix, row, rung) {
                Ok(next) => rung = next,
                Err(flag) => return (row, flag),
            }
        }
        (level, (rung, self.levels[level][rung].flags.locate(matrix, level)))
    }

    /// Takes one more row of `matrix` into a representative, whose class is returned; or else
    /// returns the flag that is not fused.
    fn step(
        &self,
        matrix: &mut Matrix,
        row: usize,
        rung: usize,
    ) -> std::result::Result<usize, Flag> {
        let Rung { flags, fusions, .. } = &self.levels[row][rung];
        let flag = flags.locate(matrix, row);
        let Some(Some(Fusion(class, transporter))) = fusions.get(flag) else {
            return Err((rung, flag));
        };
        transporter.iter().for_each(|g| *matrix = &*matrix * g);
        Ok(*class as usize)
    }

    /// Recognises the other hyperplanes whose first `row` rows are those of `matrix`, which span the
    /// representative of a rung, and which begin as `start` does. Tells whether all their flags are
    /// at least `least`, and stops if not.
    fn survey(
        &self,
        (mut matrix, row, rung): (Matrix, usize, usize),
        start: Option<Hyperplane>,
        least: Flag,
        met: &mut Vec<(Flag, Hyperplane)>,
    ) -> Result<bool> {
        let (last, q) = (matrix.rows() - 1, self.frame.field.order());
        if row == last {
            let Some(hyperplane) = start else { return Ok(true) };
            let flag = (rung, self.levels[row][rung].flags.locate(&mut matrix, row));
            met.push((flag, hyperplane));
            if met.len().is_multiple_of(1 << 12) {
                let bytes = (met.len() * size_of::<(Flag, Hyperplane)>()) as u64;
                check_memory(bytes, "the hyperplanes of one subspace", self.context)?;
                self.context.check()?;
            }
            return Ok(flag >= least);
        }
        let mut go_on = |mut matrix: Matrix, start| {
            let next =
                self.step(&mut matrix, row, rung).map_err(|_| internal!("a flag has no class"))?;
            self.survey((matrix, row + 1, next), start, least, met)
        };
        if start.is_none() {
            if row + 1 < last && !go_on(matrix.clone(), None)? {
                return Ok(false);
            }
            matrix.swap_rows(row, last);
        }
        let start = start.unwrap_or(Hyperplane { row, digits: 0 });
        for digit in 0..q {
            let (mut other, digits) =
                (matrix.clone(), start.digits * u64::from(q) + u64::from(digit));
            other.add_own_row(row, last, digit);
            if !go_on(other, Some(Hyperplane { digits, ..start }))? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The element by which [`Self::recognise`] moves a basis.
    fn transporter(&self, basis: &Matrix) -> Matrix {
        let mut both = basis.above(&self.identity);
        self.recognise(&mut both, basis.rows() - 1);
        both.row_range(basis.rows()..both.rows())
    }

    /// The class of a flag's larger space. With `if_least`, there is none if it has an earlier flag.
    fn fuse(&self, level: usize, own: Flag, if_least: bool, want: Want) -> Result<Option<Fused>> {
        let (basis, context) = (self.basis(level, own), self.context);
        let mut met = Vec::new();
        if !self.survey(
            (basis.clone(), 0, 0),
            None,
            if if_least { own } else { (0, 0) },
            &mut met,
        )? {
            return Ok(None);
        }
        let transporter = |hyperplane: Hyperplane| self.transporter(&hyperplane.basis(&basis));
        let ties: Vec<_> = met
            .extract_if(.., |(flag, _)| *flag == own)
            .map(|(_, hyperplane)| hyperplane)
            .collect();
        met.sort_unstable();
        met.dedup_by_key(|(flag, _)| *flag);
        let fusion = |hyperplane| {
            (want == Want::Fusions).then(|| Box::new(transporter(hyperplane).inverted()))
        };
        let others: Vec<_> =
            met.into_iter().map(|(flag, hyperplane)| (flag, fusion(hyperplane))).collect();

        let (split, orbit) = self.levels[level][own.0].flags.get(own.1);
        let stabiliser_order = split.stabiliser_order(orbit) * Natural::from(ties.len() + 1);
        let mut class =
            Class { subspace: Subspace::span(basis.clone()), stabiliser_order, stabiliser: None };
        if want > Want::Orders {
            let random = &mut context.random_for((level, own));
            let of_flag = split.stabiliser(orbit, self.frame, random, context)?;
            let tie = |random: &mut Random| {
                ties.get(random.random_range(0..=ties.len())).map(|&tie| transporter(tie))
            };
            class.stabiliser = Some(if ties.is_empty() {
                of_flag
            } else {
                self.extend(of_flag, &class, tie, random)?
            });
        }
        let generators =
            class.stabiliser.as_ref().map_or(0, |group| group.tops.len() + group.base.len());
        let matrices = 1 + generators + if want == Want::Fusions { others.len() } else { 0 };
        let each = size_of::<Matrix>() as u64
            + Matrix::bytes(self.frame.field, basis.columns(), basis.columns());
        self.meter.spend(matrices as u64 * each, context)?;
        Ok(Some(Fused(class, others)))
    }

    /// The stabiliser of a class, from that of its flag and random representatives of its left cosets.
    fn extend(
        &self,
        of_flag: Subgroup<Matrix>,
        class: &Class,
        coset: impl Fn(&mut Random) -> Option<Matrix>,
        random: &mut Random,
    ) -> Result<Subgroup<Matrix>> {
        let base = match &self.group.base[..] {
            [] => Vec::new(),
            base => {
                canonical::least(base, class.subspace.basis(), &self.context.quiet())?.stabiliser
            }
        };
        let order =
            &class.stabiliser_order / Natural::from(self.frame.prime.get()).pow(base.len() as u64);
        let mut shuffle = (!of_flag.tops.is_empty()).then(|| Shuffle::new(&of_flag.tops));
        let draw = |random: &mut Random| {
            let factors = [coset(random), shuffle.as_mut().map(|shuffle| shuffle.next(random))];
            Ok(factors
                .into_iter()
                .flatten()
                .reduce(|g, h| &g * &h)
                .unwrap_or_else(|| self.identity.clone()))
        };
        let tops = group::generators(&self.frame.sections, &order, draw, random, self.context)?;
        Ok(Subgroup::new(tops, order, base))
    }

    /// The class of one subspace, and an element that takes it to the representative. Only the
    /// classes of its own subspaces are found on the way. All calls must be for one dimension.
    pub(super) fn discover(&mut self, basis: &Matrix) -> Result<(usize, Matrix)> {
        let Some(top) = basis.rows().checked_sub(1) else { return Ok((0, self.identity.clone())) };
        if self.levels.is_empty() {
            self.levels.resize_with(top + 1, Vec::new);
            let zero = self.classes.remove(0);
            let rung = self.rung(&zero, 0)?;
            self.levels[0].push(rung);
        }
        let (rung, flag) = self.reach(basis, top)?;
        let Some(Fusion(class, last)) = &self.levels[top][rung].fusions[flag] else {
            return Err(internal!("a flag has no class"));
        };
        Ok((*class as usize, last.iter().fold(self.transporter(basis), |g, last| &g * last)))
    }

    /// The flag of the first rows of `basis` at a level, which is fused if it was not.
    fn reach(&mut self, basis: &Matrix, top: usize) -> Result<Flag> {
        loop {
            self.context.check()?;
            let (level, flag) = self.recognise(&mut basis.clone(), top);
            if let Some(Some(_)) = self.levels[level][flag.0].fusions.get(flag.1) {
                return Ok(flag);
            }
            let larger = self.basis(level, flag);
            for other in Hyperplane::others(&larger) {
                self.reach(&other.basis(&larger), level - 1)?;
            }
            let fused = self.fuse(level, flag, false, Want::Fusions)?;
            let Fused(class, others) = fused.ok_or_else(|| internal!("a flag has no class"))?;
            let number = self.levels.get(level + 1).map_or(self.classes.len(), Vec::len);
            self.record(level, flag, others, number);
            if level + 1 < self.levels.len() {
                let rung = self.rung(&class, number)?;
                self.levels[level + 1].push(rung);
            } else {
                self.classes.push(class);
            }
        }
    }
}
