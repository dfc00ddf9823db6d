//! The matrices on V = P/Φ(P) that keep the graded algebra, found without listing V.
//!
//! Commutators, powers, relations and obstructions are all tensors on a few spaces ([`frame`]).
//! Fixing a vector turns a tensor into a linear map, and the maps that keep linear maps and
//! subspaces are an algebra with an involution ([`ring`]), whose isometries are known
//! ([`isometries`]). So the search fixes points in the smallest submodules ([`choice`]), on
//! whichever side they are, only until those isometries are automorphisms. Where no submodule is
//! small the [`derivations`] are consulted. The proofs are in docs/aut.md.

mod certificate;
mod choice;
mod classical;
mod derivations;
mod descent;
mod fact;
mod factor;
mod form;
mod frame;
mod isometries;
mod palette;
mod plan;
mod points;
mod radical;
mod restriction;
mod ring;
mod scalars;
mod tensors;

use malachite::Natural;

pub(super) use self::certificate::Certificate;
use self::choice::Bias;
use self::frame::{Frame, V};
use self::plan::Plan;
pub(super) use self::tensors::{Cocycle, Tensors};
use crate::finite::Matrix;
use crate::pc::linear::from_finite;
use crate::{Context, Result};

/// Once the other spaces are fixed, linear algebra deals with V; but the scalars on V determine all
/// others. No one bias suits all groups, so the plans take turns, with ever more patience.
const BIASES: [Bias; 3] = [
    Bias { in_v: 2, elsewhere: 1 },
    Bias { in_v: 1, elsewhere: 2 },
    Bias { in_v: 64, elsewhere: 1 },
];

/// The nodes that the first plan may take. A product of eleven groups of order 8 needs fewer.
const FIRST_PATIENCE: usize = 3000;

/// About as many vectors are listed and searched in the time of one node, in a frame of this size.
/// Fitted roughly to frames of dimension 20 to 120, where a node takes 0.2 to 5 ms.
fn vectors_per_node(frame: &Frame) -> usize {
    (frame.size().pow(2) / 16).max(32)
}

/// The matrices on V that keep some tensors.
pub(super) struct Stabiliser {
    pub(super) generators: Vec<Matrix>,
    pub(super) order: Natural,
    pub(super) certificate: Certificate,
}

/// The stabiliser of the tensors, unless the search takes longer than listing so many `vectors`.
pub(super) fn stabiliser(
    tensors: &Tensors<'_>,
    vectors: usize,
    context: &Context,
) -> Result<Option<Stabiliser>> {
    let (mut frame, mut families, mut random) =
        (tensors.frame.clone(), None::<Vec<_>>, context.random());
    let test = |matrix: &Matrix| {
        tensors.is_whole() || tensors.graded.is_preserved_by(&[from_finite(matrix)])
    };
    let (mut round, mut nodes, mut patience) =
        (0, FIRST_PATIENCE, vectors / vectors_per_node(&frame));
    let outcome = loop {
        let mut system = fact::links(&frame);
        let alone =
            families.iter().flatten().filter(|family: &&Vec<_>| family.len() == 1).flatten();
        system.extend(tensors.facts.iter().chain(alone).cloned());
        let policy = (families.as_deref(), BIASES[round % BIASES.len()]);
        let plan = Plan::new(&frame, system, policy, &test, &mut patience, &mut random, context)?;
        if let Some(plan) = plan {
            let outcome = descent::search(&plan, &test, nodes.min(patience), &mut random, context)?;
            if outcome.is_some() {
                break outcome;
            }
            (round, patience, nodes) =
                (round + 1, patience.saturating_sub(nodes), nodes.saturating_mul(2));
        }
        // The derivations take about a node for each dimension.
        if patience <= frame.size() {
            break None;
        }
        if families.is_none() {
            families = Some(derivations::families(&mut frame, &mut random, context)?);
        }
    };
    Ok(outcome.map(|outcome| Stabiliser {
        generators: outcome.generators.into_iter().rev().map(|mut g| g.swap_remove(V)).collect(),
        order: outcome.order,
        certificate: Certificate { frame, steps: outcome.steps },
    }))
}
