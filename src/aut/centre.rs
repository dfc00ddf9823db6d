//! The centres of P and of its quotients P/P_k, as stabilisers in P of its own generators.
//!
//! A weighted presentation refines a central series. So among the x for which every [x, g_i] lies
//! in G_j, the exponents of g_j in those commutators are homomorphisms, and Schwingel's algorithm
//! applies. It takes O(n²d) commutators at worst.

use crate::canonical::stabilise::{Moves, stabilise};
use crate::finite::Field;
use crate::pc::linear::{Vector, depth};
use crate::pc::{Element, Weighted};
use crate::{Context, Result};

/// What the centres tell about Aut(P).
pub(super) struct Centres {
    /// The index of the centre is p to this power.
    pub(super) inner_length: usize,
    /// Vectors that span the image in P/Φ(P) of the centre of P/P_k, for each k ≥ 4 that adds one.
    pub(super) subspaces: Vec<Vec<Vector>>,
}

struct Conjugation<'a>(&'a Weighted, &'a Context);

impl Moves for Conjugation<'_> {
    type Element = Element;

    fn weight(&mut self, x: &mut Element) -> Result<Option<(usize, u32)>> {
        let (group, rank) = (&self.0.group, self.0.rank());
        if group.len() > 16 {
            self.1.check()?;
        }
        let first = depth(x).unwrap_or(group.len());
        // No commutator can start before the next layer does.
        let least = self.0.end(self.0.weight(first)) * rank;
        let mut found: Option<(usize, u32)> = None;
        for i in (0..rank).filter(|&i| !group.tails_commute(first, i)) {
            let commutator = group.commutator(x, &group.generator(i));
            let change = depth(&commutator).map(|j| (j * rank + i, commutator[j]));
            found = [found, change].into_iter().flatten().min();
            if found.is_some_and(|(weight, _)| weight == least + i) {
                break;
            }
        }
        Ok(found)
    }

    fn multiply(&mut self, x: &mut Element, pivot: &Element, exponent: u32) -> Result<()> {
        *x = self.0.group.starting(x).times_power(pivot, exponent).finish();
        Ok(())
    }
}

pub(super) fn centres(weighted: &Weighted, field: Field, context: &Context) -> Result<Centres> {
    let (group, rank) = (&weighted.group, weighted.rank());
    let base = (0..weighted.end(weighted.class() - 1)).map(|j| group.generator(j)).collect();
    let split = stabilise(field, base, &mut Conjugation(weighted, context))?;

    let mut subspaces: Vec<Vec<Vector>> = Vec::new();
    for class in 3..=weighted.class() {
        let pivots = split.pivots.iter().filter(|pivot| pivot.weight / rank >= weighted.end(class));
        let central = pivots.map(|pivot| &pivot.element).chain(&split.stabiliser);
        let images = central.map(|x| Vector::from(&x[..rank]));
        let basis: Vec<_> = images.filter(|vector| !vector.is_zero()).collect();
        if basis.is_empty() {
            break;
        }
        if subspaces.last().is_none_or(|last| last.len() > basis.len()) {
            subspaces.push(basis);
        }
    }
    Ok(Centres { inner_length: split.pivots.len(), subspaces })
}
