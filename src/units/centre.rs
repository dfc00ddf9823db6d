//! The units of the centres, and those that occur as the determinants of an element of the group.

use std::ops::Range;

use malachite::Natural;

use super::completion::Completion;
use super::short::Generators;
use crate::error::limit;
use crate::order::{Embedding, Residues};
use crate::pari::{Pari, UnitGroup};
use crate::rational::{Matrix, integral_relations};
use crate::{Context, Result};

/// Logarithms serve only to choose short units and to foresee their size.
const LOG_BITS: u64 = 64;

/// The unit groups of the centres. An exponent vector has, for each factor that is a matrix algebra,
/// the exponents of its fundamental units and then that of its root of unity.
pub(super) struct Centres<'a> {
    embedding: &'a Embedding<'a>,
    /// The units modulo the conductor that are 1 in the quaternion factors.
    pub(super) split: &'a Residues<'a>,
    /// One for each factor.
    pub(super) groups: Vec<UnitGroup<'a>>,
    places: Vec<Range<usize>>,
    /// The logarithms of the generators modulo the conductor.
    pub(super) logs: Matrix,
    /// Their real logarithms.
    sizes: Matrix,
}

impl<'a> Centres<'a> {
    pub(super) fn new(
        embedding: &'a Embedding<'a>,
        split: &'a Residues<'a>,
        context: &Context,
    ) -> Result<Self> {
        let (mut groups, mut places) = (Vec::new(), Vec::<Range<usize>>::new());
        let (mut residues, mut sizes) = (Vec::new(), Vec::new());
        for (factor, conductor) in embedding.factors.iter().zip(&embedding.conductors) {
            context.report("unit group", groups.len(), Some(embedding.factors.len()))?;
            let (group, count) = (factor.field.unit_group()?, factor.field.unit_rank() + 1);
            if !factor.is_quaternion {
                let start = places.last().map_or(0, |last| last.end);
                places.push(start..start + count);
                residues.push(match *conductor == 1 {
                    true => Matrix::zero((count, factor.field.degree)),
                    false => group.products(&Matrix::identity(count), Some(conductor))?,
                });
                sizes.push(group.logs(LOG_BITS)?.sizes);
            }
            groups.push(group);
        }
        let [logs, sizes] =
            [split.logs_of(&residues)?, sizes].map(|all| Matrix::block_diagonal(&all));
        Ok(Self { embedding, split, groups, places, logs, sizes })
    }

    /// The unit with these exponents, factor by factor.
    pub(super) fn values(&self, exponents: &Matrix, context: &Context) -> Result<Vec<Matrix>> {
        require_size(&(exponents * &self.sizes), context)?;
        let parts = self.groups[self.split.first..].iter().zip(&self.places);
        parts
            .map(|(group, places)| group.products(&exponents.column_range(places.clone()), None))
            .collect()
    }

    /// The generators of the units of a quaternion factor's centre: the fundamental ones, then −1.
    pub(super) fn multiplied_out(&self, factor: usize, context: &Context) -> Result<Matrix> {
        let sizes = self.groups[factor].logs(LOG_BITS)?.sizes;
        require_size(&sizes, context)?;
        self.groups[factor].products(&Matrix::identity(sizes.rows()), None)
    }

    /// Adds elements that are 1 in the quaternion factors, and give all determinants that such
    /// elements have. Returns the number of those determinants that have finite order.
    pub(super) fn generate(
        &self,
        found: &mut Generators,
        pari: &Pari<'_>,
        context: &Context,
    ) -> Result<Natural> {
        let (count, first) = (self.logs.rows(), self.split.first);
        let characters = integral_relations(&self.split.logs.transpose(), context)?.transpose();
        let roots: Vec<_> = self.places.iter().map(|places| places.end - 1).collect();
        // With the roots of unity last, the Hermite basis ends with the torsion.
        let sorted: Vec<_> =
            (0..count).filter(|i| !roots.contains(i)).chain(roots.clone()).collect();
        let sorting =
            Matrix::identity(count).rearranged((count, count), |i, _| Some((i, sorted[i])));
        let relations = integral_relations(&(&(&sorting * &self.logs) * &characters), context)?;
        let (rank, lattice) = (count - roots.len(), &relations * &sorting);

        let (mut torsion, mut wanted) = (Natural::from(1u32), Vec::new());
        for (i, factor) in (rank..count).zip(&self.embedding.factors[first..]) {
            let order =
                Natural::from(factor.field.torsion) / relations.entry(i, i).into_numerator();
            wanted.extend((order > 1).then(|| lattice.row(i)));
            torsion *= order;
        }
        wanted.reverse();
        let free = lattice.row_range(0..rank);
        let free = if rank > 1 { &pari.lll(&(&free * &self.sizes))? * &free } else { free };
        let completion = Completion::new(self.embedding, first, self.split, Some(self), context)?;
        for exponents in wanted.into_iter().chain(free.nonzero_rows()) {
            found.push_short(completion.with_determinants(self, &exponents, context)?, context)?;
        }
        Ok(torsion)
    }

    /// Whether the unit groups are proved. With `insist`, they are or this fails.
    pub(super) fn certify(&self, insist: bool, context: &Context) -> Result<bool> {
        let mut open = Vec::new();
        for group in &self.groups {
            match group.hypothesis()? {
                Some(hypothesis) if !hypothesis.is_to_be_proved(insist)? => return Ok(false),
                Some(_) => open.push(group),
                None => {}
            }
        }
        for (done, group) in open.iter().enumerate() {
            context.report("certifying", done, Some(open.len()))?;
            group.certify()?;
        }
        Ok(true)
    }
}

/// Refuses units with these real logarithms if they are too large to be multiplied out.
fn require_size(sizes: &Matrix, context: &Context) -> Result<()> {
    // 1/log(10) is 0.434…
    let digits = sizes.scaled(434).divided(&1000u32.into()).rounded();
    let digits = digits.numerators().iter().map(|(_, x)| x.unsigned_abs_ref()).max();
    match (digits, context.limits().digits) {
        (Some(digits), most) if *digits > most => Err(limit!(
            "the generators need numbers of about {digits} digits, and the limit is {most}; \
             raise `Limits::digits`"
        )),
        _ => Ok(()),
    }
}
