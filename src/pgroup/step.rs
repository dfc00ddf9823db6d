//! The immediate descendants of one group: the orbits of its automorphisms on the spaces of forms
//! that are independent on the nucleus (O'Brien 1990; Schwingel, section 1.2).

use std::ops::{Range, RangeInclusive};

use malachite::Natural;
use malachite::base::num::arithmetic::traits::{DivMod, Pow};

use super::classes;
use super::multiplicator::Multiplicator;
use crate::error::internal;
use crate::finite::Matrix;
use crate::group::{Element, Subgroup};
use crate::orbits::{Complements, Frame, Tally, triangular_basis};
use crate::{Context, Result, aut};

/// A block with at most so many points is listed sooner than it is split. At 2^9, counting the groups
/// of order 3^7 and rank 4 takes twice as long.
const SMALL_BLOCK: u64 = 1 << 14;

/// A descendant that is not yet built.
pub(super) struct Child {
    pub(super) forms: Matrix,
    pub(super) aut_order: Natural,
}

/// The descendants of some steps.
#[derive(Default)]
pub(super) struct Offspring {
    pub(super) listed: Vec<Child>,
    /// The number of the others.
    pub(super) counted: Natural,
}

/// The descendants of these steps, which are from 1 to the rank of the nucleus. They are listed up
/// to the step `listed`. The parent's automorphism group must have `aut_order`, if that is known.
pub(super) fn offspring(
    module: &Multiplicator<'_>,
    steps: RangeInclusive<usize>,
    listed: usize,
    aut_order: Option<&Natural>,
    context: &Context,
) -> Result<Offspring> {
    let (parent, (first, mut last)) = (module.cover.base(), steps.into_inner());
    let (prime, mut offspring) = (parent.prime().get(), Offspring::default());
    while last >= first
        && last > listed
        && parent.class() == 1
        && classes::are_cheaper(module, last)
    {
        offspring.counted += classes::count(module, last, context)?;
        last -= 1;
    }
    if last < first {
        return Ok(offspring);
    }

    let automorphisms = aut::of_weighted(parent, &context.quiet())?;
    let order = automorphisms.order(prime);
    if let Some(expected) = aut_order.filter(|&expected| *expected != order) {
        return Err(internal!(
            "an orbit gives a group {expected} automorphisms, but it has {order}"
        ));
    }
    let (frame, mut group) = (module.frame()?, automorphisms.map(|images| module.matrix(images)));
    let identity = Matrix::identity(module.field, module.size);
    group.base.retain(|g| *g != identity);
    let Refined { basis, blocks } = refine(module, &frame, &mut group, last, context)?;
    let nucleus = module.start + module.cover.nucleus_rank();
    let (head, tail) = blocks.split_at(blocks.partition_point(|block| block.end <= nucleus));
    let complements = Complements { frame: &frame, group: &group, head, tail };

    for (step, Tally { count, subspaces, orbits }) in
        (first..).zip(complements.orbits(first..=last, listed, context)?)
    {
        if subspaces != complements.total(step) {
            return Err(internal!(
                "the descendants of step {step} account for {subspaces} allowable subgroups"
            ));
        } else if step > listed {
            offspring.counted += count;
        }
        // Schwingel's Theorem 1.1: each member of the stabiliser has p^(ds) extensions.
        let extensions = &order * Natural::from(prime).pow((parent.rank() * step) as u64);
        for (rows, length) in orbits {
            let (aut_order, rest) = (&extensions).div_mod(&length);
            if rest != 0 {
                return Err(internal!("an orbit of length {length} in a group of order {order}"));
            }
            offspring.listed.push(Child {
                forms: basis.iter().fold(rows, |rows, basis| &rows * basis),
                aut_order,
            });
        }
    }
    Ok(offspring)
}

struct Refined {
    /// The new basis, if it is one.
    basis: Option<Matrix>,
    blocks: Vec<Range<usize>>,
}

/// Rewrites `group` so that the blocks of each weight are irreducible, where they are large for
/// this step.
fn refine(
    module: &Multiplicator<'_>,
    frame: &Frame,
    group: &mut Subgroup<Matrix>,
    step: usize,
    context: &Context,
) -> Result<Refined> {
    let (mut refined, random) =
        (Refined { basis: None, blocks: Vec::new() }, &mut context.random());
    for block in module.blocks() {
        let rows = if block.start == module.start { 1 } else { step };
        if group.tops.is_empty() || frame.has_at_most(rows * block.len(), SMALL_BLOCK) {
            refined.blocks.push(block);
            continue;
        }
        let actions: Vec<_> =
            group.tops.iter().map(|g| g.block(block.clone(), block.clone())).collect();
        let (basis, parts) =
            triangular_basis(module.field, block.len(), &actions, random, context)?;
        refined
            .blocks
            .extend(parts.iter().map(|part| block.start + part.start..block.start + part.end));
        let whole =
            refined.basis.get_or_insert_with(|| Matrix::identity(module.field, module.size));
        whole.set_block(block.start, block.start, &basis);
    }
    if let Some(basis) = &refined.basis {
        let inverse = basis.inverted();
        *group = group.map(|g| &(basis * g) * &inverse);
    }
    Ok(refined)
}
