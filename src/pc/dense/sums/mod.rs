//! Exponents that are added as integers, a block at a time, and settled when they are read.
//!
//! A method that takes a `set` is for callers under [`Instructions::compile`].

mod carries;

use std::ops::Range;

use self::carries::HIGH;
use super::super::collector::Letter;
use super::row::{Block, Row, places_among};
use super::table::Table;
use crate::finite::counters::{Counters, WIDTH};
use crate::finite::ones;
use crate::instructions::Instructions;

/// The most that is added to a counter at once.
pub(super) const MOST_AT_ONCE: u32 = (u16::MAX - HIGH) as u32;

const ONES: Counters = Counters([1; WIDTH]);

/// The memory of [`Sums`], which a table keeps for the next. Its counters are then zero.
#[derive(Default)]
pub(super) struct Scratch {
    counters: Vec<Counters>,
    blocks: Vec<Block>,
}

/// A word with its generators in order. The exponents in the abelian part may be p or more.
pub(super) struct Sums<'a> {
    pub(super) table: &'a Table,
    /// The largest digit, p - 1.
    largest: u32,
    scratch: Scratch,
    /// Carries from the base that are still to be added, once the counters have been too full.
    spilled: Vec<[u32; WIDTH]>,
    /// A bound for the counters.
    load: u32,
    /// The head is zero from this generator on.
    pub(super) head_end: usize,
    /// The abelian part is zero before this generator.
    pub(super) low: usize,
}

impl Table {
    /// The empty word.
    #[inline]
    pub(super) fn sums(&self) -> Sums<'_> {
        let (largest, count) = (self.prime.get() - 1, self.length.div_ceil(WIDTH));
        let mut scratch = self.scratch.borrow_mut().pop().unwrap_or_default();
        if scratch.counters.len() < count {
            scratch.counters.resize(count, Counters::ZERO);
            scratch.blocks.resize(count, Block::default());
        }
        Sums {
            table: self,
            largest,
            scratch,
            spilled: Vec::new(),
            load: largest,
            head_end: 0,
            low: self.length,
        }
    }
}

impl Sums<'_> {
    #[inline(always)]
    pub(super) fn at(&mut self, j: usize) -> &mut u16 {
        &mut self.scratch.counters[j / WIDTH].0[j % WIDTH]
    }

    /// Multiplies by g_j^e in the abelian part.
    #[inline(always)]
    pub(super) fn add_letter(&mut self, j: usize, e: u32) {
        self.make_room(e);
        self.low = self.low.min(j);
        *self.at(j) += e as u16;
    }

    /// The product with a power of a word in the abelian part.
    pub(super) fn plus(mut self, row: &Row, times: u32) -> Self {
        self.table.instructions.compile(
            #[inline(always)]
            |set| self.add(row, times, set),
        );
        self
    }

    #[inline(always)]
    pub(super) fn add(&mut self, row: &Row, times: u32, set: Instructions) {
        self.low = self.low.min(row.depth());
        self.add_blocks(row.blocks(), times, set);
    }

    /// Adds the letters from `start` on, which is in the abelian part. No block lies wholly before.
    #[inline(always)]
    pub(super) fn add_from(
        &mut self,
        blocks: &[Block],
        start: usize,
        times: u32,
        set: Instructions,
    ) {
        let [first, rest @ ..] = blocks else { return };
        let digits = set.select_places(&first.digits, !first.before(start));
        self.low = self.low.min(first.start() + set.support(&digits).trailing_zeros() as usize);
        self.add_blocks(rest, times, set);
        set.add_digits(&mut self.scratch.counters[first.number as usize], &digits, times as u16);
    }

    /// Adds a multiple of some exponents of `other`, modulo p.
    pub(super) fn add_part(&mut self, other: &Self, generators: Range<usize>, times: u32) {
        self.make_room(times * self.largest);
        self.low = self.low.min(generators.start);
        self.table.instructions.compile(
            #[inline(always)]
            |set| {
                for number in generators.start / WIDTH..generators.end.div_ceil(WIDTH) {
                    let digits = set.residues(&other.scratch.counters[number], &self.table.divisor);
                    let places = places_among(&generators, number);
                    set.add_digits(
                        &mut self.scratch.counters[number],
                        &set.select_places(&digits, places),
                        times as u16,
                    );
                }
            },
        );
    }

    /// Adds a word that is no lower than what is there.
    #[inline(always)]
    pub(super) fn add_blocks(&mut self, blocks: &[Block], times: u32, set: Instructions) {
        self.make_room(times * self.largest);
        let counters = &mut self.scratch.counters[..];
        for block in blocks {
            set.add_digits(&mut counters[block.number as usize], &block.digits, times as u16);
        }
    }

    /// Adds a multiple of a word for each of some places. None is lower than what is there.
    #[inline(always)]
    pub(super) fn add_each<'a>(
        &mut self,
        places: u32,
        set: Instructions,
        term: impl Fn(usize) -> (&'a Row, u32),
    ) {
        for k in ones(places) {
            let (row, times) = term(k);
            self.add_blocks(row.blocks(), times, set);
        }
    }

    /// Makes sure that each counter has room for `most`.
    #[inline(always)]
    fn make_room(&mut self, most: u32) {
        if self.load + most > u32::from(u16::MAX) {
            self.unload();
        }
        self.load += most;
    }

    /// Takes out the last counter that is not zero at some places of a block. It is that of a tail.
    #[inline(always)]
    pub(super) fn take_last(
        &mut self,
        number: usize,
        places: u32,
        set: Instructions,
    ) -> Option<Letter> {
        let counters = &mut self.scratch.counters[number];
        let k = (set.reaching(counters, &ONES) & places).checked_ilog2()? as usize;
        let exponent = set.residues(counters, &self.table.divisor)[k].into();
        set.clear_places(counters, 1 << k);
        Some(Letter::new(number * WIDTH + k, exponent))
    }

    /// Takes out the letters of some settled generators, and passes on each block of them.
    #[inline(always)]
    pub(super) fn take(
        &mut self,
        generators: Range<usize>,
        set: Instructions,
        mut keep: impl FnMut(Block),
    ) {
        let (divisor, counters) = (&self.table.divisor, &mut self.scratch.counters[..]);
        let numbers = generators.start / WIDTH..generators.end.div_ceil(WIDTH);
        for_each_used(
            counters,
            numbers,
            set,
            #[inline(always)]
            |number, counters| {
                let places = places_among(&generators, number);
                let digits = set.select_places(&set.residues(counters, divisor), places);
                set.clear_places(counters, places);
                keep(Block { number: number as u32, digits });
            },
        );
    }

    /// The blocks that may be used before the generator `end`.
    #[inline(always)]
    fn numbers(&self, end: usize) -> Range<usize> {
        (if self.head_end > 0 { 0 } else { self.low / WIDTH })..end.div_ceil(WIDTH)
    }

    /// The tails by which it differs from a word that is equal to it in the base. What the two have
    /// in common is cancelled first, which spares half of the carries.
    pub(super) fn difference(mut self, mut other: Self) -> Row {
        let (table, base, low) = (self.table, self.table.base(), self.low.min(other.low));
        (self.low, other.low) = (low, low);
        table.instructions.compile(
            #[inline(always)]
            |set| {
                for number in low / WIDTH..base.div_ceil(WIDTH) {
                    set.cancel(
                        &mut self.scratch.counters[number],
                        &mut other.scratch.counters[number],
                    );
                    self.settle_block(number, set);
                    other.settle_block(number, set);
                }
                self.make_room(self.largest * self.largest);
                let (numbers, own) = (other.numbers(table.length), &mut self.scratch.counters[..]);
                for_each_used(
                    &mut other.scratch.counters,
                    numbers,
                    set,
                    #[inline(always)]
                    |number, counters| {
                        let digits = set.residues(counters, &table.divisor);
                        set.add_digits(&mut own[number], &digits, self.largest as u16);
                        *counters = Counters::ZERO;
                    },
                );
            },
        );
        table.scratch.borrow_mut().push(other.scratch);
        let difference = self.residues(table.length);
        debug_assert!(difference.depth() >= base);
        difference
    }

    /// The normal form.
    pub(super) fn finish(mut self) -> Row {
        self.table.instructions.compile(
            #[inline(always)]
            |set| self.settle(self.table.base(), set),
        );
        let length = self.table.length;
        self.residues(length)
    }

    /// The word of the exponents modulo p, which are zero from the generator `end` on.
    pub(super) fn residues(mut self, end: usize) -> Row {
        let (table, numbers) = (self.table, self.numbers(end));
        let (counters, blocks) = (&mut self.scratch.counters[..], &mut self.scratch.blocks[..]);
        let row = table.instructions.compile(
            #[inline(always)]
            |set| {
                let mut count = 0;
                for_each_used(
                    counters,
                    numbers,
                    set,
                    #[inline(always)]
                    |number, counters| {
                        let digits = set.residues(counters, &table.divisor);
                        *counters = Counters::ZERO;
                        blocks[count] = Block { number: number as u32, digits };
                        count += usize::from(set.support(&digits) != 0);
                    },
                );
                Row::from_blocks(blocks[..count].to_vec(), set)
            },
        );
        table.scratch.borrow_mut().push(self.scratch);
        row
    }
}

/// Visits those of some blocks that are not zero. They are few, and are first sought with no branch.
#[inline(always)]
fn for_each_used(
    counters: &mut [Counters],
    numbers: Range<usize>,
    set: Instructions,
    mut visit: impl FnMut(usize, &mut Counters),
) {
    let mut start = numbers.start;
    while start < numbers.end {
        let stretch = &mut counters[start..numbers.end.min(start + WIDTH)];
        let mut used = 0;
        for block in stretch.iter().rev() {
            used = 2 * used + u32::from(set.reaching(block, &ONES) != 0);
        }
        for k in ones(used) {
            visit(start + k, &mut stretch[k]);
        }
        start += WIDTH;
    }
}
