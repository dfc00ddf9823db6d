//! Linear relations among the tails, each solved for its last tail.
//!
//! They are sparse, and so are the words that they are put into. With the dense matrices of
//! [`crate::finite`] in their place, C_3 * C_3 spent over five times as long on its heaviest ones.

use std::ops::Range;

use super::row::{Block, Row};
use super::table::Table;
use crate::finite::counters::WIDTH;

pub(super) struct Relations {
    /// Adds words in the tails, while the table itself is being rewritten.
    tails: Table,
    base: usize,
    /// For each tail that has been solved for, its value in those before it.
    values: Vec<Row>,
    /// For each block, a bit for each of those tails.
    solved: Vec<u32>,
    count: usize,
}

impl Relations {
    pub(super) fn new(table: &Table) -> Self {
        Self::among(table.base()..table.length, table)
    }

    fn among(tails: Range<usize>, table: &Table) -> Self {
        Self {
            tails: Table::elementary(table.prime, tails.end, table.instructions),
            base: tails.start,
            values: vec![Row::default(); tails.len()],
            solved: vec![0; tails.end.div_ceil(WIDTH)],
            count: 0,
        }
    }

    /// Whether they would remove half of the tails, which pays for rewriting the table.
    pub(super) fn are_many(&self) -> bool {
        2 * self.count >= self.values.len().max(1)
    }

    /// Makes a word in the tails trivial.
    pub(super) fn push(&mut self, word: &Row) {
        if word.is_empty() {
            return;
        }
        let word = self.reduced(word);
        let Some(last) = word.last() else { return };
        let prime = self.tails.prime;
        let mut sums = self.tails.sums().plus(&word, prime.negate(prime.invert(last.exponent)));
        *sums.at(last.index()) = 0;
        self.values[last.index() - self.base] = sums.residues(word.end());
        self.solved[last.index() / WIDTH] |= 1 << (last.index() % WIDTH);
        self.count += 1;
    }

    /// The same word in the tails that are left.
    fn reduced(&self, word: &Row) -> Row {
        let mut sums = self.tails.sums();
        self.tails.instructions.compile(
            #[inline(always)]
            |set| {
                sums.add(word, 1, set);
                for number in (self.base / WIDTH..word.end().div_ceil(WIDTH)).rev() {
                    while let Some(tail) = sums.take_last(number, self.solved[number], set) {
                        sums.add(&self.values[tail.index() - self.base], tail.exponent, set);
                    }
                }
            },
        );
        sums.residues(word.end())
    }

    fn is_solved(&self, tail: usize) -> bool {
        self.solved[tail / WIDTH] >> (tail % WIDTH) & 1 == 1
    }

    /// The map onto the tails that are left, unless that is all of them. The relations begin anew
    /// among those.
    pub(super) fn take_substitution(&mut self) -> Option<Substitution> {
        let (base, length) = (self.base, self.tails.length);
        let first = (base..length).find(|&tail| self.is_solved(tail))?;
        let solved: Vec<_> = (first..length).map(|tail| self.is_solved(tail)).collect();
        let left = Self::among(base..length - self.count, &self.tails);
        let Self { mut tails, mut values, .. } = std::mem::replace(self, left);
        tails.length = self.tails.length;
        let mut substitution = Substitution { tails, base, first, fates: Vec::new() };
        let mut numbers = first..;
        for (value, is_solved) in values.drain(first - base..).zip(solved) {
            let fate = match is_solved {
                true => Fate::Replaced(substitution.tails_of(&value)),
                false => Fate::Renumbered(numbers.next()?),
            };
            substitution.fates.push(fate);
        }
        Some(substitution)
    }
}

enum Fate {
    Renumbered(usize),
    Replaced(Row),
}

pub(super) struct Substitution {
    tails: Table,
    base: usize,
    /// The tails before this generator keep their numbers.
    first: usize,
    fates: Vec<Fate>,
}

impl Substitution {
    /// Whether a generator is left.
    pub(super) fn keeps(&self, tail: usize) -> bool {
        tail < self.first || matches!(self.fates[tail - self.first], Fate::Renumbered(_))
    }

    pub(super) fn apply(&self, row: &mut Row) {
        if row.end() > self.first {
            let tails = self.tails_of(row);
            self.tails.instructions.compile(
                #[inline(always)]
                |set| row.replace_from(self.base, &tails, set),
            );
        }
    }

    /// The image of the tails of a word.
    fn tails_of(&self, row: &Row) -> Row {
        let mut sums = self.tails.sums();
        self.tails.instructions.compile(
            #[inline(always)]
            |set| {
                for block in row.blocks_from(self.base) {
                    if block.start() < self.first {
                        let digits = set.select_places(&block.digits, block.before(self.first));
                        sums.add_from(&[Block { digits, ..*block }], self.base, 1, set);
                    }
                    for letter in block.letters(!block.before(self.first), set) {
                        match &self.fates[letter.index() - self.first] {
                            Fate::Renumbered(tail) => sums.add_letter(*tail, letter.exponent),
                            Fate::Replaced(value) => sums.add(value, letter.exponent, set),
                        }
                    }
                }
            },
        );
        // No tail is replaced by a later one.
        sums.residues(row.end().min(self.tails.length))
    }
}
