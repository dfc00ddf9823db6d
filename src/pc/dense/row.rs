//! Normal words in a long pc presentation, held as blocks of exponents, and sums of such words.

use super::super::collector::Letter;
use super::super::linear::Digit;

/// Exponents in a block. A block of sums is two AVX2 registers, or four of SSE2.
pub(super) const WIDTH: usize = 32;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Block {
    /// Its first exponent is that of the generator `number * WIDTH`.
    pub(super) number: u32,
    pub(super) digits: [u8; WIDTH],
}

/// A normal word: the blocks that are not zero, in order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Row {
    /// The first generator, or `usize::MAX` in the empty word.
    depth: usize,
    blocks: Vec<Block>,
}

impl Default for Row {
    fn default() -> Self {
        Self { depth: usize::MAX, blocks: Vec::new() }
    }
}

impl Row {
    pub(super) fn from_blocks(blocks: Vec<Block>) -> Self {
        let mut row = Self { depth: usize::MAX, blocks };
        let depth = row.letters().next().map_or(usize::MAX, Letter::index);
        row.depth = depth;
        row
    }

    pub(super) fn letter(generator: usize, exponent: Digit) -> Self {
        std::iter::once(Letter::new(generator, exponent)).collect()
    }

    #[inline]
    pub(super) fn depth(&self) -> usize {
        self.depth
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
        &self.blocks[self.blocks.partition_point(|block| (block.number as usize) < start / WIDTH)..]
    }

    /// Whether it has a block that could hold generators from `start` on.
    pub(super) fn reaches(&self, start: usize) -> bool {
        self.blocks.last().is_some_and(|last| last.start() + WIDTH > start)
    }

    pub(super) fn letters(&self) -> impl Iterator<Item = Letter> {
        self.blocks.iter().flat_map(Block::letters)
    }

    pub(super) fn letters_from(&self, start: usize) -> impl Iterator<Item = Letter> {
        let letters = self.blocks_from(start).iter().flat_map(Block::letters);
        letters.skip_while(move |letter| letter.index() < start)
    }

    /// Appends a letter, whose generator is after all the others.
    pub(super) fn push(&mut self, letter: Letter) {
        let number = (letter.index() / WIDTH) as u32;
        if self.blocks.last().is_none_or(|last| last.number != number) {
            self.blocks.push(Block { number, digits: [0; WIDTH] });
        }
        let last = self.blocks.len() - 1;
        self.blocks[last].digits[letter.index() % WIDTH] = letter.exponent as u8;
        self.depth = self.depth.min(letter.index());
    }

    /// Drops the letters from the generator `end` on.
    pub(super) fn truncate(&mut self, end: usize) {
        self.blocks.retain_mut(|block| {
            let kept = end.saturating_sub(block.start()).min(WIDTH);
            block.digits[kept..].fill(0);
            block.digits != [0; WIDTH]
        });
        self.depth = if self.depth < end { self.depth } else { usize::MAX };
    }

    /// Appends a word, whose generators are after all the others.
    pub(super) fn append(&mut self, later: &Self) {
        let mut blocks = &later.blocks[..];
        if let (Some(last), [first, rest @ ..]) = (self.blocks.last_mut(), blocks)
            && last.number == first.number
        {
            last.digits.iter_mut().zip(first.digits).for_each(|(digit, other)| *digit |= other);
            blocks = rest;
        }
        self.blocks.extend_from_slice(blocks);
        self.depth = self.depth.min(later.depth);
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
    #[inline]
    pub(super) fn start(&self) -> usize {
        self.number as usize * WIDTH
    }

    #[inline]
    pub(super) fn letters(&self) -> impl Iterator<Item = Letter> {
        let letter = |k: usize| Letter::new(self.start() + k, self.digits[k % WIDTH].into());
        bits(support(&self.digits)).map(letter)
    }
}

/// A bit for each digit, below 128, that is not 0. No branch depends on the digits.
#[inline]
pub(super) fn support(digits: &[u8; WIDTH]) -> u32 {
    const ONES: u64 = u64::MAX / 0xff;
    let mut mask = 0;
    for (k, eight) in digits.as_chunks().0.iter().enumerate() {
        let flags = (u64::from_le_bytes(*eight) + 0x7f * ONES) >> 7 & ONES;
        mask |= ((flags.wrapping_mul(0x0102_0408_1020_4080) >> 56) as u32) << (8 * k);
    }
    mask
}

/// The positions of the bits that are set.
#[inline]
pub(super) fn bits(mut mask: u32) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (mask != 0).then(|| mask.trailing_zeros() as usize);
        mask &= mask.wrapping_sub(1);
        lowest
    })
}

/// Adds a multiple of some blocks to `sums`, which must not overflow.
#[inline(always)]
pub(super) fn add_blocks(sums: &mut [[u16; WIDTH]], blocks: &[Block], times: u16) {
    for block in blocks {
        let sum = &mut sums[block.number as usize];
        // The copy shows that the two do not overlap.
        let digits = block.digits;
        for k in 0..WIDTH {
            sum[k] += times * u16::from(digits[k]);
        }
    }
}

/// The digits that `digit` makes of a block of sums and their places. Unlike `array::map`, this is
/// sure to be inlined, and so to use vector instructions.
#[inline(always)]
pub(super) fn digits_of<T: Copy>(sums: &[T; WIDTH], digit: impl Fn(u8, T) -> u8) -> [u8; WIDTH] {
    let mut digits = [0; WIDTH];
    for k in 0..WIDTH {
        digits[k] = digit(k as u8, sums[k]);
    }
    digits
}
