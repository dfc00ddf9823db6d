//! What the search fixes next, when linear algebra has nothing more to tell.
//!
//! It may be a point of a small submodule, a vector on a line over a field, or a member of a family
//! of facts that the automorphisms permute. The one with the fewest possible images is taken.

use malachite::Natural;
use malachite::base::num::basic::traits::One;

use super::classical::{Period, norm_one_scalars};
use super::fact::Fact;
use super::factor::Factor;
use super::frame::{Blocks, Frame, Space, V};
use super::palette::Palette;
use super::points::{self, Points};
use super::ring::{Local, Ring};
use crate::context::Random;
use crate::finite::{Matrix, Subspace};
use crate::{Context, Result};

/// About as many points are coloured in the time of one node of the search. Measured on groups of
/// rank 6 to 14 it is 30 to 300, and nodes are often saved by orbits.
pub(super) const POINTS_PER_NODE: usize = 32;

/// A finite set that the automorphisms permute.
pub(super) enum Set {
    Points(Box<Points>),
    Family(Vec<Fact>),
}

impl Set {
    /// That the member with this number is fixed, in the system to which `x` is an isomorphism.
    pub(super) fn fact(&self, number: usize, x: &Blocks) -> Fact {
        match self {
            Self::Points(points) => points.fact(number, x),
            Self::Family(facts) => facts[number].clone(),
        }
    }

    /// The colours of the members, in a system to which `x` is an isomorphism.
    pub(super) fn colours(
        &self,
        frame: &Frame,
        (system, x): (&[Fact], &Blocks),
        context: &Context,
    ) -> Result<Vec<u64>> {
        let place = |fact| system.iter().take_while(|&known| known != fact).count() as u64;
        match self {
            Self::Points(points) => points.colours(frame, x, context),
            Self::Family(facts) => Ok(facts.iter().map(place).collect()),
        }
    }

    pub(super) fn permutation<'a>(&'a self, g: &'a Blocks) -> Box<dyn Fn(usize) -> usize + 'a> {
        match self {
            Self::Points(points) => Box::new(points.permutation(g)),
            Self::Family(facts) => Box::new(move |number| {
                let image = facts[number].moved(g);
                facts.iter().position(|fact| *fact == image).expect("the family is characteristic")
            }),
        }
    }
}

/// A member of a set, whose image has its colour.
pub(super) struct Member {
    pub(super) set: Set,
    pub(super) colours: Vec<u64>,
    pub(super) base: usize,
}

/// A vector whose image, modulo a submodule, is that under a power of one unit.
pub(super) struct Multiple {
    pub(super) factor: Factor,
    pub(super) space: Space,
    pub(super) vector: Matrix,
    modulus: Matrix,
    pub(super) unit: Matrix,
    pub(super) period: Period,
    pub(super) palette: Palette,
}

impl Multiple {
    fn new(
        ring: &Ring<'_>,
        class: usize,
        random: &mut Random,
        context: &Context,
    ) -> Result<Option<Self>> {
        let locals = || ring.locals.iter().filter(|local| local.class == class);
        let (Some(socle), Some(local)) =
            (locals().next(), locals().min_by_key(|l| l.radical.dimension()))
        else {
            return Ok(None);
        };
        let Some(factor) = Factor::new(ring, socle, &[], random, context)? else { return Ok(None) };
        let k = &factor.residue.scalars;
        let all = || (k.primitive.clone(), Period::new(k.order() - Natural::ONE, &k.primes));
        let (scalar, period) = factor.form().map_or_else(all, norm_one_scalars);
        Ok((period.length > 1).then(|| Self {
            space: local.space,
            vector: ring.in_each_copy(class, &local.generator, local.space),
            modulus: local.radical.basis().clone(),
            unit: factor.unit(ring, &scalar).swap_remove(local.space),
            palette: Palette::new(ring, local.space, &local.radical),
            period,
            factor,
        }))
    }

    /// That the image of `vector` under `x` is fixed.
    pub(super) fn fact(&self, vector: &Matrix, x: &Blocks) -> Fact {
        Fact::vector(self.space, &(vector * &x[self.space]), &(&self.modulus * &x[self.space]))
    }
}

pub(super) enum Choice {
    Member(Box<Member>),
    Multiple(Box<Multiple>),
}

impl Choice {
    fn space(&self) -> Space {
        match self {
            Self::Member(member) => match &member.set {
                Set::Points(points) => points.space(),
                Set::Family(facts) => facts[0].first,
            },
            Self::Multiple(multiple) => multiple.space,
        }
    }
}

/// The factors by which the costs of choices are weighed.
#[derive(Clone, Copy)]
pub(super) struct Bias {
    pub(super) in_v: usize,
    pub(super) elsewhere: usize,
}

/// The best choice so far, and about how many nodes it will cost.
pub(super) struct Best {
    bias: Bias,
    pub(super) found: Option<(usize, Choice)>,
    /// How many points have been coloured.
    listed: usize,
}

impl Best {
    pub(super) fn new(bias: Bias) -> Self {
        Self { bias, found: None, listed: 0 }
    }

    pub(super) fn cost(&self) -> usize {
        self.found.as_ref().map_or(usize::MAX, |(cost, _)| *cost)
    }

    fn offer(&mut self, cost: usize, choice: Choice) {
        let Bias { in_v, elsewhere } = self.bias;
        let cost = cost.saturating_mul(if choice.space() / 2 == V / 2 { in_v } else { elsewhere });
        if self.found.is_none() || cost < self.cost() {
            self.found = Some((cost, choice));
        }
    }

    pub(super) fn try_families(
        &mut self,
        (ring, system): (&Ring<'_>, &[Fact]),
        families: &[Vec<Fact>],
        context: &Context,
    ) -> Result<()> {
        for family in families {
            let moved: Vec<_> = (0..family.len()).filter(|&i| !ring.keeps(&family[i])).collect();
            if let Some(&base) = moved.first() {
                let set = Set::Family(family.clone());
                let colours = set.colours(ring.frame, (system, &ring.frame.identity()), context)?;
                self.offer(moved.len(), Choice::Member(Box::new(Member { set, colours, base })));
            }
        }
        Ok(())
    }

    pub(super) fn try_multiples(
        &mut self,
        ring: &Ring<'_>,
        random: &mut Random,
        context: &Context,
    ) -> Result<()> {
        for class in 0..ring.structure.classes.len() {
            if ring.structure.copies(class) == 1
                && !ring.is_rigid(class)
                && let Some(multiple) = Multiple::new(ring, class, random, context)?
            {
                let cost = usize::try_from(&multiple.period.length).unwrap_or(usize::MAX);
                self.offer(cost, Choice::Multiple(Box::new(multiple)));
            }
        }
        Ok(())
    }

    /// Colours sections of at most `most` points, smallest first, while that may pay.
    pub(super) fn try_points(
        &mut self,
        ring: &Ring<'_>,
        most: usize,
        context: &Context,
    ) -> Result<()> {
        let field = ring.frame.field;
        let locals = || ring.locals.iter().filter(|local| local.space >= V);
        let zero = |local: &Local| Subspace::zero(field, local.whole.ambient());
        let tops = locals().filter(|local| local.radical.dimension() > 0);
        let sections =
            locals().map(|l| (l, zero(l))).chain(tops.clone().map(|l| (l, l.radical.clone())));
        self.try_sections(ring, sections.collect(), most, context)?;
        if self.cost() > (field.order() as usize).pow(2) {
            self.try_sections(
                ring,
                tops.map(|l| (l, ring.nearly_radical(l))).collect(),
                most,
                context,
            )?;
        }
        Ok(())
    }

    fn try_sections(
        &mut self,
        ring: &Ring<'_>,
        sections: Vec<(&Local, Subspace)>,
        most: usize,
        context: &Context,
    ) -> Result<()> {
        let count = |(local, modulus)| {
            Some((points::count(ring.frame.field, local, &modulus)?, local, modulus))
        };
        let mut sections: Vec<_> = sections.into_iter().filter_map(count).collect();
        sections.retain(|(count, ..)| (2..=most).contains(count));
        let pencils = |space| ring.frame.pencils.iter().filter(|p| p.source == space).count();
        sections.sort_by_key(|(count, local, _)| (*count, pencils(local.space) == 0));
        for (count, local, modulus) in sections {
            if (self.listed + count) / POINTS_PER_NODE >= self.cost() {
                break;
            }
            self.listed += count;
            let points = Points::new(ring, local, &modulus);
            let colours = points.colours(ring.frame, &ring.frame.identity(), context)?;
            let mut sorted: Vec<_> = colours.iter().zip(0..).collect();
            sorted.sort_unstable();
            let cells = sorted.chunk_by(|a, b| a.0 == b.0).map(|cell| (cell.len(), cell[0].1));
            let (size, base) = cells.min().expect("there are points");
            let member = Member { set: Set::Points(Box::new(points)), colours, base };
            self.offer(size + count / POINTS_PER_NODE, Choice::Member(Box::new(member)));
        }
        Ok(())
    }
}
