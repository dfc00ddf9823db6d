//! The walk down the tree of descendants (Newman 1977; O'Brien 1990).
//!
//! The work is a stack of *broods*, each a few children of one parent. A fixed number of them are
//! taken at once, so the order of the groups does not depend on the number of threads.

use std::ops::RangeInclusive;

use malachite::Natural;
use malachite::base::num::basic::traits::One;
use rayon::prelude::*;

use super::multiplicator::Multiplicator;
use super::step::{self, Child};
use crate::pc::{Cover, PcPresentation, Weighted};
use crate::{Context, Result};

/// The children in a brood, which share the work of their parent's cover.
const BROOD: usize = 16;

/// The broods that are taken at once.
const BATCH: usize = 128;

/// One group of a list.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Member {
    /// A consistent presentation, whose generators follow the layers. Those of the first layers
    /// present the group's ancestors, just as they are listed themselves.
    pub pc: PcPresentation,
    /// The ranks of the factors of its lower exponent-p central series.
    pub layers: Vec<usize>,
    /// The order of its automorphism group.
    pub aut_order: Natural,
    /// Whether it has immediate descendants.
    pub capable: bool,
}

impl Member {
    /// The order of the group.
    pub fn order(&self) -> Natural {
        self.pc.order()
    }

    pub(super) fn of(group: &Weighted, aut_order: Natural, context: &Context) -> Result<Self> {
        let capable = group.rank() > 0 && Cover::is_capable(group, context)?;
        Ok(Self {
            pc: PcPresentation::of(&group.group),
            layers: group.layer_ranks(),
            aut_order,
            capable,
        })
    }
}

/// Takes each group that is found.
pub(super) type Visit<'a> = &'a mut dyn FnMut(Member) -> Result<()>;

/// The groups that are wanted.
pub(super) struct Goal<'a> {
    /// Their number of pc generators. Without it they are the children of the root.
    pub(super) length: Option<usize>,
    pub(super) class: Option<usize>,
    pub(super) exponent: Option<&'a Natural>,
    /// Whether their number is enough.
    pub(super) is_counting: bool,
    pub(super) context: &'a Context,
}

struct Brood {
    parent: Weighted,
    children: Vec<Child>,
}

/// What some work has given.
#[derive(Default)]
pub(super) struct Harvest {
    members: Vec<Member>,
    /// The number of groups that were wanted, with the members.
    count: Natural,
    broods: Vec<Brood>,
}

impl Goal<'_> {
    fn module<'g>(&self, group: &'g Weighted) -> Result<Multiplicator<'g>> {
        let mut cover = Cover::of(group, self.context)?;
        if let Some(exponent) = self.exponent.filter(|_| cover.nucleus_rank() > 0) {
            cover.impose_exponent(exponent, self.context)?;
        }
        Multiplicator::new(cover)
    }

    /// Takes a group that is wanted, or else its children that may lead to one.
    pub(super) fn reach(
        &self,
        group: Weighted,
        aut_order: Option<Natural>,
        harvest: &mut Harvest,
    ) -> Result<()> {
        let room = self.length.map_or(0, |length| length - group.group.len());
        // Each further class takes a generator.
        let steps = match self.class.map(|class| class.checked_sub(group.class())) {
            None | Some(Some(0)) if room == 0 => return self.take(&group, aut_order, harvest),
            None => 1..=room,
            Some(Some(1)) => room.max(1)..=room,
            Some(Some(more @ 2..)) => 1..=room.saturating_sub(more - 1),
            Some(_) => return Ok(()),
        };
        self.expand(&group, steps, aut_order.as_ref(), harvest)
    }

    fn take(
        &self,
        group: &Weighted,
        aut_order: Option<Natural>,
        harvest: &mut Harvest,
    ) -> Result<()> {
        harvest.count += Natural::ONE;
        if !self.is_counting {
            let aut_order = match aut_order {
                Some(order) => order,
                None if group.rank() == 0 => Natural::ONE,
                None => crate::aut::of_weighted(group, self.context)?.order(group.prime().get()),
            };
            harvest.members.push(Member::of(group, aut_order, self.context)?);
        }
        Ok(())
    }

    /// Takes the children of these steps.
    pub(super) fn expand(
        &self,
        group: &Weighted,
        steps: RangeInclusive<usize>,
        aut_order: Option<&Natural>,
        harvest: &mut Harvest,
    ) -> Result<()> {
        if steps.is_empty() || group.rank() == 0 {
            return Ok(());
        }
        let module = self.module(group)?;
        let steps = *steps.start()..=module.cover.nucleus_rank().min(*steps.end());
        let listed = match self.length {
            _ if !self.is_counting => usize::MAX,
            Some(length) => length - group.group.len() - 1,
            None => 0,
        };
        // The progress of one large parent is worth seeing, and that of many small ones is not.
        let context = if aut_order.is_some() { &self.context.quiet() } else { self.context };
        let offspring = step::offspring(&module, steps, listed, aut_order, context)?;
        harvest.count += offspring.counted;
        let mut children = offspring.listed.into_iter().peekable();
        while children.peek().is_some() {
            harvest.broods.push(Brood {
                parent: group.clone(),
                children: children.by_ref().take(BROOD).collect(),
            });
        }
        Ok(())
    }

    fn hatch(&self, Brood { parent, children }: Brood) -> Result<Harvest> {
        let (module, mut harvest) = (self.module(&parent)?, Harvest::default());
        for Child { forms, aut_order } in children {
            self.reach(module.descendant(&forms), Some(aut_order), &mut harvest)?;
        }
        Ok(harvest)
    }

    /// Follows `harvest` to its end, and adds the groups to `count`.
    pub(super) fn finish(
        &self,
        harvest: Harvest,
        count: &mut Natural,
        visit: Visit<'_>,
    ) -> Result<()> {
        let (mut harvests, mut stack) = (vec![harvest], Vec::new());
        while !harvests.is_empty() {
            for harvest in &mut harvests {
                *count += &harvest.count;
                harvest.members.drain(..).try_for_each(&mut *visit)?;
            }
            self.context.report("group", usize::try_from(&*count).unwrap_or(usize::MAX), None)?;
            stack.extend(harvests.into_iter().flat_map(|harvest| harvest.broods).rev());
            let batch = stack.par_drain(stack.len().saturating_sub(BATCH)..).rev().with_max_len(1);
            harvests = batch.map(|brood| self.hatch(brood)).collect::<Result<_>>()?;
        }
        Ok(())
    }
}
