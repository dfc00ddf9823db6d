//! Adding tails to a table, and removing those that linear relations give in terms of the others.

use super::super::collector::Letter;
use super::super::weighted::Relator;
use super::Tower;
use super::row::Row;
use super::table::Table;
use crate::Result;
use crate::finite::{Field, Matrix, Subspace};

/// Relations wait until there are this many, since elimination is fastest on whole matrices.
const BATCH: usize = 64;

/// Words in the tails that are to be trivial. The columns run from the last tail to the first.
pub(super) struct Relations {
    /// The number of generators, with the tails.
    length: usize,
    span: Subspace,
    waiting: Matrix,
    count: usize,
}

impl Relations {
    pub(super) fn new(table: &Table) -> Result<Self> {
        let (field, tails) = (Field::new(table.prime.get().into())?, table.length - table.base());
        let (span, waiting) = (Subspace::zero(field, tails), Matrix::zero(field, BATCH, tails));
        Ok(Self { length: table.length, span, waiting, count: 0 })
    }

    pub(super) fn emptied(&self) -> Self {
        let (field, length) = (self.span.field(), self.length);
        Self {
            length,
            span: Subspace::zero(field, 0),
            waiting: Matrix::zero(field, 0, 0),
            count: 0,
        }
    }

    pub(super) fn push(&mut self, word: &Row) {
        for letter in word.letters() {
            self.waiting.set(self.count, self.length - 1 - letter.index(), letter.exponent);
        }
        self.count += usize::from(!word.is_empty());
        if self.count == BATCH {
            self.flush();
        }
    }

    fn flush(&mut self) {
        if self.count > 0 {
            let fresh = Matrix::zero(self.span.field(), BATCH, self.span.ambient());
            let mut rows = std::mem::replace(&mut self.waiting, fresh);
            rows.truncate(std::mem::take(&mut self.count));
            self.span.extend(&rows);
        }
    }

    /// Whether they would remove a quarter of the tails, which pays for rewriting the table.
    pub(super) fn are_many(&self) -> bool {
        4 * self.span.dimension() >= self.span.ambient().max(1)
    }
}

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
        self.table.kept.get_mut().clear();
    }

    pub(super) fn remove_tails(&mut self, mut relations: Relations) {
        relations.flush();
        let (span, length, table) = (relations.span, self.table.length, &mut self.table);
        let Some(&last) = span.pivots().last() else { return };
        let (first, base) = (length - 1 - last, table.base());

        // The new word for each tail, by its column.
        let mut values = vec![Row::default(); span.ambient()];
        let mut numbers = vec![0; span.ambient()];
        let free = span.non_pivots();
        for (number, &column) in (base..).zip(free.iter().rev()) {
            (values[column], numbers[column]) = (Row::letter(number, 1), number);
        }
        let mut entries = vec![0; span.ambient()];
        for (row, &pivot) in span.pivots().iter().enumerate() {
            span.basis().read_row(row, &mut entries);
            let used = free.iter().rev().filter(|&&column| entries[column] != 0);
            values[pivot] =
                used.map(|&k| Letter::new(numbers[k], table.prime.negate(entries[k]))).collect();
        }
        self.tails =
            free.iter().rev().map(|column| self.tails[span.ambient() - 1 - column]).collect();

        table.length = base + free.len();
        table.kept.get_mut().clear();
        let blank = table.elementary();
        let rows = table.commutators.iter_mut().flatten().chain(&mut table.powers);
        for row in rows.chain(&mut self.images).filter(|row| row.reaches(first)) {
            let mut product = blank.product();
            for letter in row.letters_from(first) {
                product.add(&values[length - 1 - letter.index()], letter.exponent);
            }
            row.truncate(first);
            product.add_from(row, base, 1);
            row.truncate(base);
            row.append(&product.finish());
        }
    }
}
