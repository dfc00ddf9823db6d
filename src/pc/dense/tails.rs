//! Adding tails to a table, and removing those that linear relations give in terms of the others.

use super::super::collector::Letter;
use super::super::weighted::Relator;
use super::Tower;
use super::relations::Relations;

impl Tower {
    pub(super) fn new_tail(&mut self, relator: Option<Relator>) -> Letter {
        self.tails.push(relator);
        self.table.length += 1;
        Letter::new(self.table.length - 1, 1)
    }

    /// Gives a tail to each relator of this weight that is no definition.
    pub(super) fn add_tails(&mut self, weight: usize) {
        let proper = self.grading.relators(weight).filter(|r| !self.defined.contains_key(r));
        let mut relators: Vec<_> = proper.collect();
        if weight < self.class() {
            relators.reverse();
        }
        for relator in relators {
            let tail = self.new_tail(Some(relator));
            match relator {
                Relator::Power(j) => self.table.powers[j].push(tail),
                Relator::Commutator(j, i) => self.table.commutators[i][j - i - 1].push(tail),
            }
        }
        let grading = &self.grading;
        self.table.refresh(|j, i, _| grading.weight(j) + grading.weight(i) > weight);
    }

    pub(super) fn remove_tails(&mut self, relations: &mut Relations) {
        let Some(substitution) = relations.take_substitution() else { return };
        let (mut numbers, table) = (self.table.base().., &mut self.table);
        self.tails.retain(|_| numbers.next().is_some_and(|tail| substitution.keeps(tail)));
        table.length = table.base() + self.tails.len();
        let rows = table.commutators.iter_mut().flatten().chain(&mut table.powers);
        rows.chain(&mut self.images).for_each(|row| substitution.apply(row));
        table.refresh(|_, _, row| {
            substitution.apply(row);
            true
        });
    }
}
