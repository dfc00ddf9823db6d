//! Collection from the left in a [`Table`].

use smallvec::SmallVec;

use super::super::collector::Letter;
use super::super::linear::{Digit, Prime};
use super::super::word::Arithmetic;
use super::row::{Block, Row, places_among};
use super::sums::Sums;
use super::table::Table;
use crate::finite::counters::WIDTH;
use crate::instructions::Instructions;

type Lifted = SmallVec<[Block; 24]>;

impl Arithmetic for Table {
    type Element = Row;

    fn prime(&self) -> Prime {
        self.prime
    }

    fn identity(&self) -> Row {
        Row::default()
    }

    fn letter(&self, i: usize, e: Digit) -> Row {
        Row::letter(i, e)
    }

    fn exponents(&self, x: &Row) -> Vec<Digit> {
        let mut exponents = vec![0; self.length];
        x.letters().for_each(|letter| exponents[letter.index()] = letter.exponent);
        exponents
    }

    fn multiply(&self, x: &Row, y: &Row) -> Row {
        self.sums().times(x).times(y).finish()
    }

    fn divide(&self, x: &Row, y: &Row) -> Row {
        let (mut product, mut wanted) = (self.sums().times(x), y.letters().peekable());
        let mut quotient = Row::default();
        for j in x.depth().min(y.depth())..self.length {
            let target = wanted.next_if(|letter| letter.index() == j).map_or(0, |l| l.exponent);
            let e = self.prime.subtract(target, product.exponent(j));
            if e != 0 {
                product.push(j, e);
                quotient.push(Letter::new(j, e));
            }
        }
        quotient
    }
}

impl Sums<'_> {
    /// The exponent of g_j, once that of each generator before it has been read.
    fn exponent(&mut self, j: usize) -> Digit {
        // A letter may just have been added to the generator before.
        for k in j.saturating_sub(1).max(self.table.head)..self.table.base().min(j + 1) {
            self.settle_block(k / WIDTH, self.table.instructions);
        }
        Digit::from(*self.at(j)) % self.table.prime.get()
    }

    pub(super) fn times(mut self, row: &Row) -> Self {
        self.push_row(row);
        self
    }

    pub(super) fn push_row(&mut self, row: &Row) {
        let head = self.table.head;
        self.table.instructions.compile(
            #[inline(always)]
            |set| {
                let mut blocks = row.blocks();
                while let [block, rest @ ..] = blocks {
                    for letter in block.letters(block.before(head), set) {
                        self.push(letter.index(), letter.exponent);
                    }
                    if block.start() + WIDTH > head {
                        break;
                    }
                    blocks = rest;
                }
                self.add_from(blocks, head, 1, set);
            },
        );
    }

    /// Multiplies by g_i^e, for 0 < e < p.
    #[inline(always)]
    pub(super) fn push(&mut self, i: usize, e: Digit) {
        if i >= self.table.head {
            self.add_letter(i, e);
        } else if i >= self.head_end && self.low >= self.table.reach[i] {
            (*self.at(i), self.head_end) = (e as u16, i + 1);
        } else {
            self.push_through(i, e);
        }
    }

    #[inline(never)]
    fn push_through(&mut self, i: usize, e: Digit) {
        let (table, mut lifted) = (self.table, Lifted::new());
        self.lift(i, table.reach[i], &mut lifted);
        let (sum, p) = (Digit::from(*self.at(i)) + e, table.prime.get());
        (*self.at(i), self.head_end) = ((if sum < p { sum } else { sum - p }) as u16, i + 1);
        if sum >= p {
            self.push_row(&table.powers[i]);
        }
        self.push_conjugate(&lifted, i, e);
    }

    /// Conjugates by g_i^e a word in the later generators.
    pub(super) fn conjugate(&mut self, i: usize, e: Digit) {
        if i < self.table.head && (self.head_end > 0 || self.low < self.table.reach[i]) {
            let mut lifted = Lifted::new();
            self.lift(i, self.table.reach[i], &mut lifted);
            self.head_end = 0;
            self.push_conjugate(&lifted, i, e);
        }
    }

    /// Conjugates a word in the Frattini subgroup by a letter of weight 1, except that the letters
    /// from `last_layer` on are only added to `owed`.
    pub(super) fn conjugate_owing(&mut self, by: Letter, last_layer: usize, owed: &mut Self) {
        let (i, e, mut lifted) = (by.index(), by.exponent, Lifted::new());
        self.lift(i, last_layer, &mut lifted);
        owed.add_part(self, last_layer..self.table.base(), e);
        self.head_end = 0;
        self.push_conjugate(&lifted, i, e);
    }

    /// Multiplies by the commutators with g_i that [`Self::conjugate_owing`] has left out.
    pub(super) fn pay(&mut self, i: usize, owed: Self) {
        let owed = owed.residues(self.table.base());
        self.low = self.low.min(self.table.base());
        self.table.instructions.compile(
            #[inline(always)]
            |set| self.add_commutators(owed.blocks(), i, 1, set),
        );
    }

    /// Takes off the letters after g_i, in the head, and before `reach`.
    fn lift(&mut self, i: usize, reach: usize, lifted: &mut Lifted) {
        self.table.instructions.compile(
            #[inline(always)]
            |set| {
                let start = if self.head_end > i + 1 { i + 1 } else { self.low };
                let end = if self.low < reach { reach } else { self.head_end };
                self.settle(end, set);
                self.take(start..end, set, |block| lifted.push(block));
            },
        );
        self.low = self.low.max(reach);
    }

    /// Multiplies by the conjugate of a word in the later generators under g_i^e, in the head.
    pub(super) fn push_conjugate(&mut self, mut blocks: &[Block], i: usize, e: Digit) {
        let (table, head) = (self.table, self.table.head);
        table.instructions.compile(
            #[inline(always)]
            |set| {
                while let [block, rest @ ..] = blocks {
                    for letter in block.letters(block.before(head), set) {
                        self.push(letter.index(), letter.exponent);
                        match table.letter_commutator(letter, i, e) {
                            (row, times) if row.depth() >= head => self.add(row, times, set),
                            (row, _) => self.push_row(row),
                        }
                    }
                    if block.start() + WIDTH > head {
                        break;
                    }
                    blocks = rest;
                }
                self.add_from(blocks, head, 1, set);
                self.add_commutators(blocks, i, e, set);
            },
        );
    }

    /// Multiplies by the commutators with g_i^e of the letters that lie in the abelian part.
    #[inline(always)]
    fn add_commutators(&mut self, blocks: &[Block], i: usize, e: Digit, set: Instructions) {
        let (table, rows) = (self.table, &self.table.commutators[i][..]);
        let (head, reach) = (table.head, table.reach[i]);
        for block in blocks.iter().take_while(|block| block.start() < reach) {
            let places =
                set.support(&block.digits) & places_among(&(head..reach), block.number as usize);
            let (start, digit) = (block.start(), |k: usize| block.digits[k % WIDTH].into());
            if e == 1 {
                self.add_each(places, set, move |k| (&rows[start + k - i - 1], digit(k)));
            } else {
                self.add_each(
                    places,
                    set,
                    #[inline(always)]
                    |k| table.linear_commutator(Letter::new(start + k, digit(k)), i, e),
                );
            }
        }
    }
}
