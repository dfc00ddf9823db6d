//! The units of the algebra that keep the pairing, as they act on V: classical groups over a p-group.
//!
//! Every automorphism that keeps the facts is such a unit. So if the generators found here are
//! automorphisms that keep the facts, the two groups are equal, and the search ends. Then any one
//! isometry to another system decides whether an automorphism takes these facts to those.

use malachite::Natural;
use malachite::base::num::arithmetic::traits::Pow;

use super::certificate::Step;
use super::classical::Classical;
use super::fact::Fact;
use super::factor::{Factor, dual_class};
use super::frame::{Blocks, V, stacked};
use super::radical::Radical;
use super::ring::{Local, Ring};
use crate::context::Random;
use crate::finite::Matrix;
use crate::{Context, Result};

pub(super) struct Isometries {
    factors: Vec<Factor>,
    radical: Radical,
    /// Fixed vectors in the sort of quadratic forms.
    quadratic: Vec<Matrix>,
    pub(super) order: Natural,
    pub(super) generators: Vec<Blocks>,
    pub(super) steps: Vec<Step>,
}

/// The quadratic forms that are the images of some vectors of their sort.
fn quadratic_forms(ring: &Ring<'_>, vectors: &[Matrix], x: &Blocks) -> Vec<Matrix> {
    let Some((space, basis)) = ring.frame.quadratic_forms() else { return Vec::new() };
    vectors.iter().map(|vector| Matrix::combination(basis, &(vector * &x[space]))).collect()
}

impl Isometries {
    /// The group, if `accept` takes all of it. `quadratic` lists fixed quadratic forms whose polar
    /// forms are facts.
    pub(super) fn new(
        ring: &Ring<'_>,
        quadratic: &[Matrix],
        accept: impl Fn(&Matrix) -> Option<Blocks>,
        random: &mut Random,
        context: &Context,
    ) -> Result<Option<Self>> {
        let forms = quadratic_forms(ring, quadratic, &ring.frame.identity());
        let radical = Radical::new(ring, &forms, context)?;
        let Some(generators) = radical.generators.iter().map(&accept).collect() else {
            return Ok(None);
        };
        let order = Natural::from(ring.frame.field.order()).pow(radical.generators.len() as u64);
        let (factors, steps, quadratic) = (Vec::new(), Vec::new(), quadratic.to_vec());
        let mut group = Self { factors, radical, quadratic, order, generators, steps };

        let mut done = Vec::new();
        for socle in ring.locals_in(V).filter(|local| !ring.is_rigid(local.class)) {
            if done.contains(&socle.class) {
                continue;
            }
            done.extend([socle.class, dual_class(ring, socle.class)?.0]);
            let Some(factor) = Factor::new(ring, socle, &forms, random, context)? else {
                return Ok(None);
            };
            let classical = factor.group(ring, random, context)?;
            for matrix in classical.generators.iter().filter(|&g| !g.clone().minus_one().is_zero())
            {
                let lift = group.radical.lift(&factor.unit(ring, matrix), &forms, context)?;
                let Some(generator) = lift.as_ref().and_then(&accept) else { return Ok(None) };
                group.generators.push(generator);
            }
            group.order *= &classical.order;
            group.steps.extend(steps_of(ring, socle, &factor, classical));
            group.factors.push(factor);
        }
        Ok(Some(group))
    }

    /// The action on V of an isometry to the system to which `x` is an isomorphism, if there is one.
    pub(super) fn transporter(
        &self,
        ring: &Ring<'_>,
        x: &Blocks,
        random: &mut Random,
        context: &Context,
    ) -> Result<Option<Matrix>> {
        let (forms, mut actions) = (quadratic_forms(ring, &self.quadratic, x), Vec::new());
        for factor in &self.factors {
            let Some(action) = factor.correction(ring, (x, &forms), random, context)? else {
                return Ok(None);
            };
            actions.push((factor.class, action));
        }
        let corrected = ring.unit(actions).iter().zip(x).map(|(a, x)| a * x).collect();
        self.radical.lift(&corrected, &forms, context)
    }
}

/// The base of a classical group, in the section of V that is its natural module.
fn steps_of(ring: &Ring<'_>, socle: &Local, factor: &Factor, group: Classical) -> Vec<Step> {
    let natural = ring.in_each_copy(factor.class, &factor.residue.line, V);
    let first = |count: usize| {
        let vectors = group.flag[..count].iter().map(|u| u * &natural);
        stacked(natural.field(), natural.columns(), vectors).above(socle.radical.basis())
    };
    let flag = (1..=group.flag.len()).map(|count| Step::Cells(Fact::subspace(V, first(count))));
    let cycles = group.cycles.iter().map(|(vector, count, period)| {
        Step::Cycle(Fact::vector(V, &(&vector.row(0) * &natural), &first(*count)), period.clone())
    });
    flag.chain(cycles).collect()
}
