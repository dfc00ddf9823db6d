//! The p-quotient algorithm for long presentations and small primes.
//!
//! It finds the very presentations that [`super::cover`] does, but grows one table in place. Tails
//! are added from the heaviest relators down, and each weight's relations remove most of them at
//! once, so words stay about as long as the new layer is wide. `docs/pgroup.md` shows which
//! overlaps have to be resolved.

mod forms;
mod law;
mod overlaps;
mod product;
mod relations;
mod row;
mod sums;
mod table;
mod tails;

use rustc_hash::{FxHashMap, FxHashSet};

use self::relations::Relations;
use self::row::Row;
use self::table::Table;
use super::collector::MAX_LENGTH;
use super::exponent::Law;
use super::linear::Digit;
use super::weighted::{Grading, Relator};
use super::word::Word;
use crate::error::limit;
use crate::{Context, Result};

/// Up to this prime the kernels can read a residue as a signed byte.
pub(super) const MAX_PRIME: Digit = 127;

/// A quotient, on its way from one class to the next.
pub(super) struct Tower {
    table: Table,
    grading: Grading,
    /// The generator that each definition gives.
    defined: FxHashMap<Relator, usize>,
    /// The relator of each tail, or `None` for one on the image of a redundant generator. The last
    /// tails are removed first.
    tails: Vec<Option<Relator>>,
    /// Relators that define the quotient of the class before as a p-group, if they are known.
    essential: Option<FxHashSet<Relator>>,
    images: Vec<Row>,
}

impl Tower {
    /// Adds the next layer, and returns its rank.
    pub(super) fn grow(
        &mut self,
        relators: &[Word],
        redundant: &[usize],
        law: Option<Law>,
        context: &Context,
    ) -> Result<usize> {
        let law = law.map(|law| (law, self.weighted()));
        self.make_room(redundant.len(), context)?;
        for weight in (2..=self.class()).rev() {
            self.add_tails(weight);
            self.derive_tails(weight, context)?;
            self.remove_tails(&mut self.resolve_overlaps(weight, context)?);
        }
        self.essential = Some(self.tails.iter().flatten().copied().collect());

        for &generator in redundant {
            let tail = self.new_tail(None);
            self.images[generator].push(tail);
        }
        let mut relations = Relations::new(&self.table);
        for relator in relators {
            relations.push(&relator.evaluate(&self.table, &self.images, context)?);
        }
        self.remove_tails(&mut relations);
        if let Some((law, base)) = law {
            self.impose(law, &base, context)?;
        }
        self.finish_layer()
    }

    /// The class of the cover.
    fn class(&self) -> usize {
        self.grading.class() + 1
    }

    /// Makes the table that of a cover with no tails yet.
    fn make_room(&mut self, spare: usize, context: &Context) -> Result<()> {
        let (class, Self { table, grading, .. }) = (self.class(), self);
        let (n, tails) = (table.length, spare + table.length * (grading.rank() + 1));
        table.head = grading.end(class / 2);
        table.reach = (0..n).map(|i| grading.end(class - grading.weight(i))).collect();
        let partners = |i: usize| table.reach[i].saturating_sub(i + 1);
        let rows = n + (0..table.head).map(partners).sum::<usize>();
        let nucleus = grading.relators(class).count();
        if n + tails > MAX_LENGTH || (rows * (n + nucleus)) as u64 > context.limits().memory {
            return Err(limit!("the p-cover at class {class} is past the memory limit"));
        }
        table.commutators.resize(table.head, Vec::new());
        for (i, rows) in table.commutators.iter_mut().enumerate() {
            rows.resize(table.reach[i] - i - 1, Row::default());
        }
        table.reset();
        Ok(())
    }

    /// The right side of a relation.
    fn value(&self, relator: Relator) -> &Row {
        match relator {
            Relator::Power(j) => &self.table.powers[j],
            Relator::Commutator(j, i) => self.table.commutator(j, i),
        }
    }

    /// Makes the tails that are left the generators of the next layer.
    fn finish_layer(&mut self) -> Result<usize> {
        let (class, base, tails) =
            (self.class(), self.table.base(), std::mem::take(&mut self.tails));
        for (j, tail) in (base..).zip(&tails) {
            let relator = tail.filter(|&relator| self.grading.relator_weight(relator) == class);
            let relator = relator.ok_or_else(|| super::quotient::outside_the_nucleus(class))?;
            self.grading.definitions.push(relator);
            self.defined.insert(relator, j);
        }
        self.grading.ends.extend((!tails.is_empty()).then_some(self.table.length));
        self.table.powers.resize(self.table.length, Row::default());
        self.table.reset();
        Ok(tails.len())
    }
}
