//! Exponents of p or more, which carry a power of g_j^p into the later ones.

use super::Sums;
use crate::finite::counters::{Counters, WIDTH};
use crate::finite::ones;
use crate::instructions::Instructions;

/// When room is made, no counter stays so high.
pub(super) const HIGH: u16 = 1 << 14;

/// A carry below this is added at once.
const SHORT_CARRY: u16 = 64;

impl Sums<'_> {
    /// Spills the blocks that have a high counter. In sparse words there is seldom one.
    #[cold]
    pub(super) fn unload(&mut self) {
        let (table, first) = (self.table, self.low / WIDTH);
        table.instructions.compile(
            #[inline(always)]
            |set| {
                for (number, counters) in self.scratch.counters.iter_mut().enumerate().skip(first) {
                    if set.reaching(counters, &Counters([HIGH; WIDTH])) != 0 {
                        let carries = set.divide_counters(counters, &table.divisor);
                        self.spilled.resize(table.base().div_ceil(WIDTH), [0; WIDTH]);
                        if let Some(spilled) = self.spilled.get_mut(number) {
                            (0..WIDTH).for_each(|k| spilled[k] += u32::from(carries.0[k]));
                        }
                    }
                }
            },
        );
        self.load = HIGH.into();
    }

    /// Adds the carries from before `end`, which is in the base.
    #[inline(always)]
    pub(in crate::pc::dense) fn settle(&mut self, end: usize, set: Instructions) {
        for number in self.low / WIDTH..end.div_ceil(WIDTH) {
            self.settle_block(number, set);
        }
    }

    /// Settles one block of the base, when all before it are settled.
    #[inline(always)]
    pub(in crate::pc::dense) fn settle_block(&mut self, number: usize, set: Instructions) {
        let table = self.table;
        loop {
            if !self.spilled.is_empty() {
                self.add_spilled(number);
            }
            let counters = &mut self.scratch.counters[number];
            let places = set.reaching(counters, &table.divisor.p) & table.carrying[number];
            if places == 0 {
                return;
            }
            let carries = set.divide_counters(counters, &table.divisor);
            let (long, powers) = (
                set.reaching(&carries, &Counters([SHORT_CARRY; WIDTH])),
                &table.powers[number * WIDTH..],
            );
            self.add_each(places & !long, set, |k| (&powers[k], carries.0[k % WIDTH].into()));
            for k in ones(places & long) {
                self.add_long_carry(number * WIDTH + k, carries.0[k % WIDTH].into());
            }
        }
    }

    #[cold]
    fn add_spilled(&mut self, number: usize) {
        while self.spilled[number] != [0; WIDTH] {
            let carries = std::mem::take(&mut self.spilled[number]);
            for k in ones(self.table.carrying[number]).filter(|&k| carries[k] > 0) {
                self.add_long_carry(number * WIDTH + k, carries[k]);
            }
        }
    }

    /// Carries grow from layer to layer, so a large one is split into digits.
    #[inline(never)]
    fn add_long_carry(&mut self, j: usize, mut carry: u32) {
        let (table, p) = (self.table, self.largest + 1);
        let radix = p.pow(u32::from(SHORT_CARRY).ilog(p).max(1));
        table.instructions.compile(
            #[inline(always)]
            |set| {
                self.add_blocks(table.powers[j].blocks(), carry % radix, set);
                // Tails have order p.
                for level in (1..).take_while(|_| table.powers[j].depth() < table.base()) {
                    carry /= radix;
                    if carry == 0 {
                        break;
                    }
                    self.add_blocks(table.long_carry(j, radix, level).blocks(), carry % radix, set);
                }
            },
        );
    }
}
