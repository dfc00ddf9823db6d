//! The p-quotient algorithm for long presentations and small primes.
//!
//! It finds the very presentations that [`super::cover`] does, but grows one table in place. Tails
//! are added from the heaviest relators down, and each weight's relations remove most of them at
//! once, so words stay about as long as the new layer is wide. `docs/pgroup.md` proves that this
//! order is sound, and that few overlaps have to be resolved in the abelian part.

mod overlaps;
mod product;
mod relations;
mod row;
mod sums;
mod table;
mod tails;

use rustc_hash::{FxHashMap, FxHashSet};

use self::row::Row;
use self::table::Table;
use self::relations::Relations;
use super::collector::{Group, Letter, MAX_LENGTH, letters};
use super::element::Element;
use super::exponent::Law;
use super::linear::Digit;
use super::weighted::{Grading, Relator, Weighted};
use super::word::{Arithmetic, Word};
use crate::error::limit;
use crate::instructions::Instructions;
use crate::{Context, Result};

/// Up to this prime a product of three residues is under half of what a sum holds.
pub(super) const MAX_PRIME: Digit = 31;

/// Up to this exponent e, a test word is conjugated e times sooner than it is raised by squaring.
const SHORT_EXPONENT: u64 = 32;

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
    /// Takes over a quotient that is not trivial, with the images of the generators.
    pub(super) fn new(quotient: &Weighted, images: &[Element], instructions: Instructions) -> Self {
        let (group, grading) = (&quotient.group, Grading::clone(quotient));
        let (n, class) = (group.len(), grading.class());
        let commutator = |j, i| group.conjugate_word(j, i).iter().skip(1).copied().collect();
        let of =
            |i| (i + 1..grading.end(class - grading.weight(i))).map(|j| commutator(j, i)).collect();
        let mut table = Table::elementary(group.prime(), n, instructions);
        table.powers = (0..n).map(|j| group.power_word(j).iter().copied().collect()).collect();
        table.commutators = (0..grading.end(class / 2)).map(of).collect();
        let defined = (grading.rank()..n).map(|j| (grading.definition(j), j)).collect();
        let images = images.iter().map(|x| letters(x).collect()).collect();
        Self { table, grading, defined, tails: Vec::new(), essential: None, images }
    }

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
            let relations = self.resolve_overlaps(weight, context)?;
            self.remove_tails(relations);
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
        self.remove_tails(relations);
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
        Ok(())
    }

    /// The right side of a relation.
    fn value(&self, relator: Relator) -> &Row {
        match relator {
            Relator::Power(j) => &self.table.powers[j],
            Relator::Commutator(j, i) => self.table.commutator(j, i),
        }
    }

    /// Passes to the quotient by the e-th powers, unless nothing is left before that.
    fn impose(&mut self, law: Law, base: &Weighted, context: &Context) -> Result<()> {
        let mut relations = Relations::new(&self.table);
        law.test_words(base, context, &mut |word| {
            relations.push(&self.power_relation(law, word));
            if relations.are_many() {
                self.remove_tails(std::mem::replace(&mut relations, Relations::new(&self.table)));
                relations = Relations::new(&self.table);
            }
            !self.tails.is_empty()
        })?;
        self.remove_tails(relations);
        Ok(())
    }

    /// The e-th power of a test word, modulo that of the word without its last letter.
    fn power_relation(&self, law: Law, word: &[Letter]) -> Row {
        let (table, e) = (&self.table, law.exponent());
        match (word, u64::try_from(&e)) {
            // (uz)^e = u^e z^(u^(e-1)) ... z^u z, in which no letter is lighter than z.
            ([before @ .., second_last, last], Ok(e @ ..=SHORT_EXPONENT)) => {
                let conjugate =
                    |x, letter: &Letter| table.conjugate(x, letter.index(), letter.exponent);
                (1..e).fold(Row::letter(last.index(), last.exponent), |x, _| {
                    let x = before.iter().fold(x, conjugate);
                    let mut product =
                        table.sums().times_conjugate(&x, second_last.index(), second_last.exponent);
                    product.push(last.index(), last.exponent);
                    product.finish()
                })
            }
            _ => table.integer_power(&word.iter().copied().collect(), &e),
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
        self.table.refresh();
        Ok(tails.len())
    }

    fn weighted(&self) -> Weighted {
        let table = &self.table;
        let mut group = Group::new(table.prime, table.length, 0);
        for i in (0..table.length).rev() {
            group.set_power(i, table.powers[i].letters());
            for (j, row) in (i + 1..).zip(table.commutators.get(i).into_iter().flatten()) {
                if !row.is_empty() {
                    group.set_conjugate(
                        j,
                        i,
                        std::iter::once(Letter::new(j, 1)).chain(row.letters()),
                    );
                }
            }
            group.close(i);
        }
        Weighted { group, grading: self.grading.clone() }
    }

    /// The quotient, and the images of the generators.
    pub(super) fn finish(self) -> (Weighted, Vec<Element>) {
        let quotient = self.weighted();
        let element = |row: &Row| quotient.group.element(&row.letters().collect::<Vec<_>>());
        let images = self.images.iter().map(element).collect();
        (quotient, images)
    }
}
