//! A product that is being collected in a [`Table`].

use smallvec::SmallVec;

use super::super::collector::Letter;
use super::super::linear::Digit;
use super::super::vector::zeros;
use super::super::word::Arithmetic;
use super::row::{Block, Row, WIDTH, add_blocks, bits, digits_of, support};
use super::table::Table;

pub(super) struct Product<'a> {
    table: &'a Table,
    p: u32,
    /// ⌈2^64 / p⌉, which divides any number of 32 bits exactly.
    reciprocal: u64,
    /// The exponents. Those in the abelian part may be p or more.
    sums: Vec<[u16; WIDTH]>,
    /// Multiples of p that belong to the exponents of the base, once `sums` have been about to overflow.
    spilled: Vec<u32>,
    /// A bound for `sums`.
    load: u32,
    /// The abelian part is zero before this generator.
    low: usize,
}

impl Table {
    /// The empty product.
    pub(super) fn product(&self) -> Product<'_> {
        let p = self.prime.get();
        Product {
            table: self,
            p,
            reciprocal: u64::MAX / u64::from(p) + 1,
            sums: zeros(self.length.div_ceil(WIDTH)),
            spilled: Vec::new(),
            load: p,
            low: self.length,
        }
    }
}

impl Arithmetic for Table {
    type Element = Row;

    fn identity(&self) -> Row {
        Row::default()
    }

    fn multiply(&self, x: &Row, y: &Row) -> Row {
        self.product().times(x).times(y).finish()
    }

    fn divide(&self, x: &Row, y: &Row) -> Row {
        let (mut product, mut wanted) = (self.product(), y.letters().peekable());
        product.times(x);
        let letter = |j| {
            let target = wanted.next_if(|letter| letter.index() == j).map_or(0, |l| l.exponent);
            let e = self.prime.subtract(target, product.settle(j));
            (e != 0).then(|| {
                product.push(j, e);
                product.settle(j);
                Letter::new(j, e)
            })
        };
        (0..self.length).filter_map(letter).collect()
    }
}

impl Product<'_> {
    #[inline]
    fn at(&mut self, j: usize) -> &mut u16 {
        &mut self.sums[j / WIDTH][j % WIDTH]
    }

    /// Multiplies by a power of a word in the abelian part.
    #[inline]
    pub(super) fn add(&mut self, row: &Row, times: u32) {
        self.make_room(times * (self.p - 1));
        self.low = self.low.min(row.depth());
        self.add_blocks(row.blocks(), times);
    }

    #[inline(always)]
    fn add_blocks(&mut self, blocks: &[Block], times: u32) {
        let sums = &mut self.sums[..];
        self.table.instructions.compile(
            #[inline(always)]
            || add_blocks(sums, blocks, times as u16),
        );
    }

    #[inline]
    fn make_room(&mut self, most: u32) {
        if self.load + most > u32::from(u16::MAX) {
            self.spill();
        }
        self.load += most;
    }

    #[cold]
    fn spill(&mut self) {
        let (head, base, p) = (self.table.head, self.table.base(), self.p as u16);
        self.spilled.resize(base, 0);
        let (sums, tails) = self.sums.as_flattened_mut().split_at_mut(base);
        for (more, sum) in self.spilled[head..].iter_mut().zip(&mut sums[head..]) {
            let rest = residue(*sum, p);
            *more += u32::from(std::mem::replace(sum, rest) - rest);
        }
        tails.iter_mut().for_each(|sum| *sum = residue(*sum, p));
        self.load = self.p;
    }

    pub(super) fn times(&mut self, row: &Row) -> &mut Self {
        let head = self.table.head;
        if row.depth() >= head {
            self.add(row, 1);
            return self;
        }
        for letter in row.letters().take_while(|letter| letter.index() < head) {
            self.push(letter.index(), letter.exponent);
        }
        self.add_from(row, head, 1);
        self
    }

    /// Multiplies by a power of the letters of a word from `start` on, which is in the abelian part.
    pub(super) fn add_from(&mut self, row: &Row, start: usize, times: u32) {
        let [first, rest @ ..] = row.blocks_from(start) else { return };
        let skipped = start.saturating_sub(first.start()) as u8;
        let digits = digits_of(&first.digits, |k, digit| if k < skipped { 0 } else { digit });
        self.make_room(times * (self.p - 1));
        self.low = self.low.min(start.max(first.start()));
        add_blocks(&mut self.sums, &[Block { digits, ..*first }], times as u16);
        self.add_blocks(rest, times);
    }

    /// Multiplies by g_i^e, for 0 < e < p.
    #[inline]
    pub(super) fn push(&mut self, i: usize, e: Digit) {
        if i < self.table.head {
            return self.push_through(i, e);
        }
        self.make_room(e);
        self.low = self.low.min(i);
        *self.at(i) += e as u16;
    }

    fn push_through(&mut self, i: usize, e: Digit) {
        let (table, reach) = (self.table, self.table.reach[i]);
        let sum = u32::from(*self.at(i)) + e;
        let carry = (sum >= self.p).then(|| &table.powers[i]);
        *self.at(i) = (if sum >= self.p { sum - self.p } else { sum }) as u16;
        // Letters stay in place for as long as all that they leave behind is central.
        let mut stays = carry.is_none_or(|carry| carry.depth() >= reach);
        let mut moved = SmallVec::<[Letter; 64]>::new();
        for j in i + 1..table.head {
            let f = u32::from(*self.at(j));
            if f != 0 {
                stays = stays && table.commutator(j, i).depth() >= reach;
                if stays {
                    self.add(table.commutator(j, i), e * f);
                } else {
                    *self.at(j) = 0;
                    moved.push(Letter::new(j, f));
                }
            }
        }
        if self.low < reach {
            self.settle_up_to(reach);
            for number in self.low / WIDTH..reach.div_ceil(WIDTH) {
                let block = self.block(number, table.head, reach);
                block.letters().for_each(|letter| *self.at(letter.index()) = 0);
                moved.extend(block.letters());
            }
            self.low = reach;
        }
        if let Some(carry) = carry {
            self.times(carry);
        }
        moved.into_iter().for_each(|letter| self.push_conjugate(letter, i, e));
    }

    /// Multiplies by the conjugate under g_i^e of a word in the later generators.
    pub(super) fn times_conjugate(&mut self, row: &Row, i: usize, e: Digit) -> &mut Self {
        let reach = self.table.reach[i].max(i);
        for block in row.blocks().iter().take_while(|block| block.start() < reach) {
            for letter in block.letters().take_while(|letter| letter.index() < reach) {
                self.push_conjugate(letter, i, e);
            }
        }
        self.add_from(row, reach, 1);
        self
    }

    /// Multiplies by the conjugate under g_i^e of a letter within its reach.
    #[inline]
    fn push_conjugate(&mut self, letter: Letter, i: usize, e: Digit) {
        let (table, j, f) = (self.table, letter.index(), letter.exponent);
        self.push(j, f);
        if let Some((row, times)) = table.linear_commutator(letter, i, e) {
            self.add(row, times);
        } else if e == 1 && f == 1 {
            self.times(table.commutator(j, i));
        } else if table.is_inert(table.commutator(j, i), j) {
            self.add(&table.power_commutator(j, 1, i, e), f);
        } else {
            self.times(&table.power_commutator(j, f, i, e));
        }
    }

    /// The exponents in one block of the generators in `start..end`, which are settled.
    #[inline]
    fn block(&self, number: usize, start: usize, end: usize) -> Block {
        let inside = |bound: usize| bound.saturating_sub(number * WIDTH).min(WIDTH) as u8;
        let (sums, start, end) = (&self.sums[number], inside(start), inside(end));
        let digits = digits_of(sums, |k, sum| if start <= k && k < end { sum as u8 } else { 0 });
        Block { number: number as u32, digits }
    }

    /// Settles the generators before `end`, which are in the base.
    fn settle_up_to(&mut self, end: usize) {
        if !self.spilled.is_empty() {
            return (self.low..end).for_each(|j| _ = self.settle(j));
        }
        let (p, mut j) = (self.p as u16, self.low);
        while j < end {
            let (number, sums) = (j / WIDTH, &self.sums[j / WIDTH]);
            let large = support(&digits_of(sums, |_, sum| u8::from(sum >= p))) >> (j % WIDTH);
            let mut next = (number + 1) * WIDTH;
            for k in bits(large).map(|k| j + k).take_while(|&k| k < end) {
                self.settle(k);
                if !self.spilled.is_empty() {
                    return (k + 1..end).for_each(|j| _ = self.settle(j));
                }
                // A carry into this very block calls for another look at it.
                if self.table.powers[k].depth() < next {
                    next = k + 1;
                    break;
                }
            }
            j = next;
        }
    }

    /// Brings the exponent of g_j below p, and returns it.
    #[inline]
    fn settle(&mut self, j: usize) -> Digit {
        let sum = u32::from(*self.at(j)) + self.spilled.get_mut(j).map_or(0, std::mem::take);
        let carry = ((u128::from(sum) * u128::from(self.reciprocal)) >> 64) as u32;
        let digit = sum - carry * self.p;
        *self.at(j) = digit as u16;
        match self.table.powers.get(j).filter(|power| carry > 0 && !power.is_empty()) {
            Some(power) if carry < SHORT_CARRY => self.add(power, carry),
            Some(_) => self.add_long_carry(j, carry),
            None => {}
        }
        digit
    }

    /// Carries grow from layer to layer, so a large one is split into digits.
    fn add_long_carry(&mut self, j: usize, mut carry: u32) {
        let (table, radix) = (self.table, self.p.pow(SHORT_CARRY.ilog(self.p)));
        self.add(&table.powers[j], carry % radix);
        // Tails have order p.
        for level in (1..).take_while(|_| table.powers[j].depth() < table.base()) {
            carry /= radix;
            if carry == 0 {
                break;
            }
            self.add(&table.long_carry(j, radix, level), carry % radix);
        }
    }

    /// The normal form of the product.
    pub(super) fn finish(&mut self) -> Row {
        self.settle_up_to(self.table.base());
        let (p, head) = (self.p as u16, self.table.head.div_ceil(WIDTH));
        let stretches = [0..head, head.max(self.low / WIDTH)..self.sums.len()];
        let mut blocks = Vec::with_capacity(stretches[0].len() + stretches[1].len());
        self.table.instructions.compile(
            #[inline(always)]
            || {
                for number in stretches.into_iter().flatten() {
                    let digits = digits_of(&self.sums[number], |_, sum| residue(sum, p) as u8);
                    if digits != [0; WIDTH] {
                        blocks.push(Block { number: number as u32, digits });
                    }
                }
            },
        );
        Row::from_blocks(blocks)
    }
}

/// A carry below this is added at once. With p at most 31, over thirty fit between two spills.
const SHORT_CARRY: u32 = 64;

/// Barrett's reduction, in a form that vector instructions have.
#[inline(always)]
fn residue(sum: u16, p: u16) -> u16 {
    let reciprocal = ((1 << 16) / u32::from(p)) as u16;
    let rest = sum - ((u32::from(sum) * u32::from(reciprocal)) >> 16) as u16 * p;
    rest.min(rest.wrapping_sub(p))
}
