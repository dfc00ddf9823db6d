//! The tails that follow from the definitions, and the relations that consistency demands.
//!
//! Both come from conjugating a generator by the two sides of a relation. In a test of weight w each
//! relation of less weight is used equally often on both sides, modulo p, so its tail can wait.

use std::ops::Range;

use super::super::weighted::Relator;
use super::super::word::Arithmetic;
use super::Tower;
use super::relations::Relations;
use super::row::Row;
use super::sums::Sums;
use crate::{Context, Result};

impl Tower {
    /// Gives tails to the commutators of this weight in which both generators are defined ones.
    pub(super) fn derive_tails(&mut self, weight: usize, context: &Context) -> Result<()> {
        for i in self.grading.rank()..self.grading.end(weight / 2) {
            let partners = self.grading.layer(weight - self.grading.weight(i));
            for j in partners.start.max(i + 1)..partners.end {
                context.check()?;
                let lacking = self.action_error(self.grading.definition(i), j);
                self.table.commutators[i][j - i - 1].append(&lacking);
            }
        }
        Ok(())
    }

    /// The relations among the tails that the overlaps of this weight give.
    pub(super) fn resolve_overlaps(&self, weight: usize, context: &Context) -> Result<Relations> {
        let (table, grading) = (&self.table, &self.grading);
        let mut relations = Relations::new(table);
        for j in grading.layer(1).filter(|_| weight == 3) {
            let power = table.sums().times(&table.powers[j]);
            relations.push(&self.conjugate_of_power(j, j).difference(power));
        }
        for j in grading.end(weight.saturating_sub(3))..grading.end(weight - 2) {
            context.check()?;
            (0..grading.rank().min(j)).for_each(|i| relations.push(&self.power_error(j, i)));
        }
        for own in 2..=weight.div_ceil(2).min(weight - 1) {
            for relator in grading.relators(own) {
                for k in self.tested(relator, grading.layer(weight - own)) {
                    context.check()?;
                    relations.push(&self.action_error(relator, k));
                }
            }
        }
        Ok(relations)
    }

    /// The generators in a layer on which the two sides of a relation are not known to act alike.
    fn tested(&self, relator: Relator, layer: Range<usize>) -> Range<usize> {
        let (Relator::Power(j) | Relator::Commutator(j, _)) = relator;
        let is_needed = if layer.contains(&j) {
            relator != Relator::Power(j) || j < self.grading.rank()
        } else if let Some(&defined) = self.defined.get(&relator) {
            // Past the generator that it defines, it has been used to derive a tail.
            return layer.start..layer.end.min(defined + 1);
        } else {
            self.essential.as_ref().is_none_or(|all| all.contains(&relator))
        };
        if is_needed { layer.start.max(j + 1)..layer.end } else { 0..0 }
    }

    /// The tail by which the conjugates of g_k by the two sides of a relation differ. The left
    /// side has only earlier generators.
    fn action_error(&self, relator: Relator, k: usize) -> Row {
        let table = &self.table;
        let (left, mut right) = match relator {
            Relator::Power(i) => {
                let (mut left, mut right) = (table.image(k, i), table.sums());
                left.conjugate(i, table.prime.negate(1));
                right.push(k, 1);
                (left, right)
            }
            Relator::Commutator(j, i) => {
                let (mut left, mut right) = (table.image(k, j), table.image(k, i));
                left.conjugate(i, 1);
                right.conjugate(j, 1);
                (left, right)
            }
        };
        let mut later = Row::default();
        for letter in self.value(relator).letters().take_while(|l| l.index() < table.reach[k]) {
            if letter.index() < k {
                right.conjugate(letter.index(), letter.exponent);
            } else {
                later.push(letter);
            }
        }
        if later.is_empty() {
            return left.difference(right);
        }
        table.sums().times(&later).times(&left.finish()).difference(right.times(&later))
    }

    /// The tail by which conjugation by g_i fails to keep the power relation of g_j.
    fn power_error(&self, j: usize, i: usize) -> Row {
        let (table, p) = (&self.table, self.table.prime.get());
        let image = table.image(j, i).finish();
        let power = if j >= table.head {
            table.sums().plus(&image, p)
        } else {
            let half = table.integer_power(&image, &(p / 2).into());
            let square = table.sums().times(&half).times(&half);
            if p == 2 { square } else { square.times(&image) }
        };
        self.conjugate_of_power(j, i).difference(power)
    }

    fn conjugate_of_power(&self, j: usize, i: usize) -> Sums<'_> {
        let mut conjugate = self.table.sums();
        conjugate.push_conjugate(self.table.powers[j].blocks(), i, 1);
        conjugate
    }
}
