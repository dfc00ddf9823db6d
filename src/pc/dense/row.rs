//! Normal words in a long pc presentation, held as blocks of exponents.

use std::ops::Range;

use super::super::collector::Letter;
use super::super::linear::Digit;
use super::super::presentation::Syllables;
use crate::finite::counters::{Digits, WIDTH};
use crate::finite::ones;
use crate::instructions::Instructions::{self, Portable};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Block {
    /// Its first exponent is that of the generator `number * WIDTH`.
    pub(super) number: u32,
    pub(super) digits: Digits,
}

/// A normal word: the blocks that are not zero, in order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(in crate::pc) struct Row {
    /// The first generator, or `u32::MAX` in the empty word.
    depth: u32,
    /// The generator after the last, or 0 in the empty word.
    end: u32,
    blocks: Vec<Block>,
}

impl Default for Row {
    fn default() -> Self {
        Self { depth: u32::MAX, end: 0, blocks: Vec::new() }
    }
}

impl Row {
    #[inline(always)]
    pub(super) fn from_blocks(blocks: Vec<Block>, set: Instructions) -> Self {
        let (Some(first), Some(last)) = (blocks.first(), blocks.last()) else {
            return Self::default();
        };
        let depth = first.start() as u32 + set.support(&first.digits).trailing_zeros();
        let end = (last.start() + WIDTH) as u32 - set.support(&last.digits).leading_zeros();
        Self { depth, end, blocks }
    }

    pub(super) fn letter(generator: usize, exponent: Digit) -> Self {
        std::iter::once(Letter::new(generator, exponent)).collect()
    }

    #[inline]
    pub(super) fn depth(&self) -> usize {
        self.depth as usize
    }

    #[inline]
    pub(super) fn end(&self) -> usize {
        self.end as usize
    }

    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.blocks.is_empty()
    }

    #[inline]
    pub(super) fn blocks(&self) -> &[Block] {
        &self.blocks
    }

    /// The blocks that hold generators from `start` on.
    #[inline]
    pub(super) fn blocks_from(&self, start: usize) -> &[Block] {
        let before = self.blocks.iter().rposition(|block| block.start() + WIDTH <= start);
        &self.blocks[before.map_or(0, |last| last + 1)..]
    }

    pub(super) fn syllables(&self, instructions: Instructions) -> Syllables {
        instructions.compile(
            #[inline(always)]
            |set| {
                let counts =
                    self.blocks.iter().map(|block| set.support(&block.digits).count_ones());
                let mut syllables = Vec::with_capacity(counts.sum::<u32>() as usize);
                for block in &self.blocks {
                    for letter in block.letters(u32::MAX, set) {
                        syllables.push((letter.index(), letter.exponent.into()));
                    }
                }
                syllables
            },
        )
    }

    pub(super) fn last(&self) -> Option<Letter> {
        let (block, last) = (self.blocks.last()?, self.end() - 1);
        Some(Letter::new(last, block.digits[last % WIDTH].into()))
    }

    pub(super) fn letters(&self) -> impl Iterator<Item = Letter> {
        self.blocks.iter().flat_map(|block| block.letters(u32::MAX, Portable))
    }

    /// Appends a letter, whose generator is after all the others.
    pub(super) fn push(&mut self, letter: Letter) {
        let mut block = Block { number: (letter.index() / WIDTH) as u32, ..Block::default() };
        block.digits[letter.index() % WIDTH] = letter.exponent as u8;
        self.extend(letter.index() as u32..letter.index() as u32 + 1, &[block]);
    }

    /// Appends a word, whose generators are after all the others.
    pub(super) fn append(&mut self, later: &Self) {
        self.extend(later.depth..later.end, &later.blocks);
    }

    fn extend(&mut self, generators: Range<u32>, mut blocks: &[Block]) {
        if let (Some(last), [first, rest @ ..]) = (self.blocks.last_mut(), blocks)
            && last.number == first.number
        {
            last.digits.iter_mut().zip(first.digits).for_each(|(digit, other)| *digit |= other);
            blocks = rest;
        }
        self.blocks.reserve_exact(blocks.len());
        self.blocks.extend_from_slice(blocks);
        (self.depth, self.end) = (self.depth.min(generators.start), self.end.max(generators.end));
    }

    /// Replaces the letters from the generator `start` on by a word in those generators.
    #[inline(always)]
    pub(super) fn replace_from(&mut self, start: usize, later: &Self, set: Instructions) {
        let kept = self.blocks.len() - self.blocks_from(start).len();
        let mut blocks = std::mem::take(&mut self.blocks);
        blocks.truncate(kept + 1);
        if let Some(shared) = blocks.get_mut(kept) {
            shared.digits = set.select_places(&shared.digits, shared.before(start));
            let is_left = set.support(&shared.digits) != 0;
            blocks.truncate(kept + usize::from(is_left));
        }
        *self = Self::from_blocks(blocks, set);
        self.append(later);
    }
}

impl FromIterator<Letter> for Row {
    fn from_iter<I: IntoIterator<Item = Letter>>(letters: I) -> Self {
        let mut row = Self::default();
        letters.into_iter().for_each(|letter| row.push(letter));
        row
    }
}

impl Block {
    #[inline(always)]
    pub(super) fn start(&self) -> usize {
        self.number as usize * WIDTH
    }

    /// A bit for each of its places that lies before the generator `end`.
    #[inline(always)]
    pub(super) fn before(&self, end: usize) -> u32 {
        places_before(end, self.number as usize)
    }

    /// The letters at some places.
    #[inline(always)]
    pub(super) fn letters(&self, places: u32, set: Instructions) -> impl Iterator<Item = Letter> {
        let letter = |k: usize| Letter::new(self.start() + k, self.digits[k % WIDTH].into());
        ones(set.support(&self.digits) & places).map(letter)
    }
}

/// The places in a block that lie before the generator `end`.
#[inline(always)]
fn places_before(end: usize, number: usize) -> u32 {
    ((1u64 << end.saturating_sub(number * WIDTH).min(WIDTH)) - 1) as u32
}

/// The places in a block of those of some generators that lie in it.
#[inline(always)]
pub(super) fn places_among(generators: &Range<usize>, number: usize) -> u32 {
    places_before(generators.end, number) & !places_before(generators.start, number)
}
