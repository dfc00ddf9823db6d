//! The group that Aut(P) induces on V = P/Φ(P).
//!
//! First comes a group of automorphisms of the graded algebra that is known to contain it: the
//! normaliser of the characteristic subspaces if that will do, and otherwise the result of a search,
//! which lists V only if that is small. Then, while some generator does not lift to P, the group is
//! cut down by the first obstruction: as a further tensor if the group is large, or by an orbit.

use malachite::Natural;
use malachite::base::num::arithmetic::traits::Pow;

use super::graded::Graded;
use super::lift::{Lifter, Map};
use super::listing::{self, can_list};
use super::obstruction::{Residues, cocycle, cut};
use super::rings::{self, Certificate, Tensors};
use super::space::size;
use crate::error::internal;
use crate::finite::Field;
use crate::pc::Weighted;
use crate::pc::linear::{Vector, from_finite, to_finite};
use crate::{Context, Error, Result, normaliser};

/// From this many vectors on, the normaliser is tried before V is listed. It then takes less time
/// than the listing does.
const LARGE_SPACE: usize = 2000;

/// Up to this rank, the rings take the place of the normaliser where V cannot be listed. They take
/// milliseconds there, and leave a certificate.
const SMALL_RANK: usize = 8;

/// A point of an orbit of residues takes about this fraction of the time of a vector in a search.
const RESIDUES_PER_VECTOR: usize = 8;

/// The sizes at which the methods change.
#[derive(Clone, Copy)]
pub(super) struct Cutoffs {
    /// V is listed at once if it has at most so many vectors.
    pub(super) vectors: usize,
    /// An obstruction is then met by an orbit if it has at most so many residues, or the group at
    /// most so many members.
    pub(super) orbit: usize,
    /// The rings are given at least the time in which so many vectors are listed.
    pub(super) patience: usize,
}

/// The rings take some milliseconds at least, and so does listing this many vectors.
pub(super) const CUTOFFS: Cutoffs = Cutoffs { vectors: 1 << 14, orbit: 1 << 14, patience: 1 << 14 };

/// A subgroup of GL(d,p) whose order is known.
pub(super) struct MatrixGroup {
    pub(super) generators: Vec<Vec<Vector>>,
    pub(super) order: Natural,
}

/// The induced group.
pub(super) struct Induced {
    /// Automorphisms whose actions on V generate it.
    pub(super) maps: Vec<Map>,
    pub(super) order: Natural,
    /// The means to check that, unless the order was counted from the generators to begin with.
    pub(super) certificate: Option<Certificate>,
}

/// What is known of P.
struct Top<'a> {
    weighted: &'a Weighted,
    graded: &'a Graded,
    field: Field,
    characteristic: Vec<Vec<Vector>>,
    least_patience: usize,
    tensors: Option<Tensors<'a>>,
    certificate: Option<Certificate>,
    context: &'a Context,
}

/// The induced group, which is known to stabilise the spans of `subspaces`.
pub(super) fn induced_group(
    weighted: &Weighted,
    subspaces: &[Vec<Vector>],
    lifter: &Lifter<'_>,
    (field, cutoffs): (Field, Cutoffs),
    context: &Context,
) -> Result<Induced> {
    let (graded, prime) = (&Graded::new(weighted), weighted.prime());
    let mut characteristic = graded.characteristic_subspaces();
    characteristic.extend_from_slice(subspaces);
    let (least_patience, tensors, certificate) = (cutoffs.patience, None, None);
    let mut top = Top {
        weighted,
        graded,
        field,
        characteristic,
        least_patience,
        tensors,
        certificate,
        context,
    };
    let is_past = |dimension, most| size(prime, dimension).is_none_or(|size| size > most);
    let is_large = is_past(graded.rank, cutoffs.vectors);
    let mut group = top.first_group(subspaces, is_large)?;
    // After a cut by an orbit, the group is no longer the stabiliser of the tensors.
    let (mut random, mut is_stabiliser) = (context.random(), true);
    loop {
        let (mut maps, mut first_failure) = (Vec::new(), None);
        for matrix in &group.generators {
            match lifter.lift(matrix, first_failure, context)? {
                Ok(map) => maps.push(map),
                Err(obstruction) => first_failure = Some(obstruction.block),
            }
        }
        let Some(block) = first_failure else {
            return Ok(Induced { maps, order: group.order, certificate: top.certificate });
        };
        // For small p the composition factors of the residues are small as well.
        let is_costly = is_large || group.order > cutoffs.orbit && is_past(4, cutoffs.orbit);
        let mut is_tensor = false;
        if is_stabiliser && is_costly {
            let cocycle = cocycle(&group, block, lifter, (prime, field), &mut random, context)?;
            is_tensor = top.tensors().add_obstruction(&cocycle, context)?;
        }
        let mut smaller = if is_tensor { top.try_rings(top.patience())? } else { None };
        if smaller.is_none() {
            let residues =
                Residues::new(&group, block, lifter, (prime, field), &mut random, context)?;
            let points = Natural::from(prime.get()).pow(residues.dimension() as u64);
            let points = usize::try_from((&points).min(&group.order)).unwrap_or(usize::MAX);
            if is_tensor && points / RESIDUES_PER_VECTOR > top.patience() {
                smaller = top.try_rings(points / RESIDUES_PER_VECTOR)?;
            }
            if smaller.is_none() {
                (is_stabiliser, top.certificate) = (false, None);
                smaller = Some(cut(&group, residues, (prime, field), &mut random, context)?);
            }
        }
        group = (smaller.filter(|smaller| smaller.order < group.order))
            .ok_or_else(|| internal!("an obstruction in class {} cuts nothing", block.class))?;
    }
}

impl<'a> Top<'a> {
    /// The automorphisms of the graded algebra that stabilise the spans of `subspaces`.
    fn first_group(&mut self, subspaces: &[Vec<Vector>], is_large: bool) -> Result<MatrixGroup> {
        let (graded, context) = (self.graded, self.context);
        if size(graded.prime, graded.rank).map_or(graded.rank > SMALL_RANK, |n| n >= LARGE_SPACE) {
            let group = self.normaliser()?;
            if graded.is_preserved_by(&group.generators) {
                return Ok(group);
            }
        }
        if !can_list(graded, context) {
            return self.by_rings(usize::MAX)?.ok_or_else(|| internal!("the search gave up"));
        }
        if !is_large {
            return listing::stabiliser(graded, (subspaces, &self.characteristic), None, context);
        }
        let (characteristic, mut patience) = (self.characteristic.clone(), self.patience());
        let mut rival = || {
            let group = self.try_rings(patience);
            patience = patience.saturating_mul(listing::GROWTH);
            group
        };
        match rival()? {
            Some(group) => Ok(group),
            None => {
                listing::stabiliser(graded, (subspaces, &characteristic), Some(&mut rival), context)
            }
        }
    }

    fn normaliser(&self) -> Result<MatrixGroup> {
        let (field, d) = (self.field, self.graded.rank);
        let subspaces =
            self.characteristic.iter().map(|basis| to_finite(field, d, basis)).collect();
        let answer =
            normaliser::solve(&normaliser::Problem::new(field, d, subspaces), self.context)?;
        let generators = answer.generators.iter().map(from_finite).collect();
        Ok(MatrixGroup { generators, order: answer.order })
    }

    fn tensors(&mut self) -> &mut Tensors<'a> {
        let new = || Tensors::new(self.weighted, self.graded, &self.characteristic, self.field);
        self.tensors.get_or_insert_with(new)
    }

    /// The time that the rings are given at first, as a number of vectors that could be listed in it.
    fn patience(&self) -> usize {
        let vectors = size(self.graded.prime, self.graded.rank);
        vectors.map_or(usize::MAX, |n| n.max(self.least_patience))
    }

    /// As [`Self::by_rings`], where another method is left if this one meets a limit.
    fn try_rings(&mut self, patience: usize) -> Result<Option<MatrixGroup>> {
        match self.by_rings(patience) {
            Err(Error::Limit(_)) => Ok(None),
            outcome => outcome,
        }
    }

    /// The stabiliser of the tensors, unless `patience` runs out.
    fn by_rings(&mut self, patience: usize) -> Result<Option<MatrixGroup>> {
        let context = self.context;
        Ok(rings::stabiliser(self.tensors(), patience, context)?.map(|found| {
            self.certificate = Some(found.certificate);
            MatrixGroup {
                generators: found.generators.iter().map(from_finite).collect(),
                order: found.order,
            }
        }))
    }
}
