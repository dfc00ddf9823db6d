//! A weighted presentation with long relations.
//!
//! In class c the generators of weight over c/2 commute, and the others are the *head*. A generator
//! of weight w passes those of weight over c - w unseen.

use std::cell::{OnceCell, RefCell};

use super::super::collector::{Letter, empty_cells};
use super::super::linear::{Digit, Prime};
use super::row::Row;
use super::sums::{MOST_AT_ONCE, Scratch, Sums};
use crate::finite::counters::{Divisor, WIDTH};
use crate::instructions::Instructions;

/// The generators are those of a base group, and then central *tails* of order p.
pub(super) struct Table {
    pub(super) prime: Prime,
    pub(super) divisor: Divisor,
    pub(super) instructions: Instructions,
    /// The number of generators, with the tails.
    pub(super) length: usize,
    /// The number of generators that are not in the abelian part.
    pub(super) head: usize,
    /// For each generator of the base, the first one from which on all commute with it by weight.
    pub(super) reach: Vec<usize>,
    /// The p-th powers of the generators of the base.
    pub(super) powers: Vec<Row>,
    /// [g_j, g_i] is at `[i][j - i - 1]`, for g_i in the head and g_j within its reach.
    pub(super) commutators: Vec<Vec<Row>>,
    /// For each block of the base, a bit for each generator whose p-th power is not trivial.
    pub(super) carrying: Vec<u32>,
    /// [g_j^f, g_i^e], by i, then by e and f, and then by j.
    power_commutators: Memo<Memo<Memo<Row>>>,
    /// By generator and by level.
    long_carries: Memo<Memo<Row>>,
    pub(super) scratch: RefCell<Vec<Scratch>>,
}

/// Values that are found on first use. So is the room for them.
struct Memo<T>(OnceCell<Vec<OnceCell<T>>>);

impl<T> Memo<T> {
    fn new() -> Self {
        Self(OnceCell::new())
    }

    #[inline(always)]
    fn get(&self, index: usize, count: usize, find: impl FnOnce() -> T) -> &T {
        self.0.get_or_init(|| empty_cells(count))[index].get_or_init(find)
    }

    /// Passes each value that has been found, with its index, and forgets those that are refused.
    fn retain(&mut self, mut keep: impl FnMut(usize, &mut T) -> bool) {
        for (index, cell) in self.0.get_mut().into_iter().flatten().enumerate() {
            if cell.get_mut().is_some_and(|value| !keep(index, value)) {
                cell.take();
            }
        }
    }

    fn each(&mut self, mut visit: impl FnMut(usize, &mut T)) {
        self.retain(|index, value| {
            visit(index, value);
            true
        });
    }
}

impl Table {
    /// The elementary abelian group, whose generators are all tails.
    pub(super) fn elementary(prime: Prime, length: usize, instructions: Instructions) -> Self {
        let (reach, powers, commutators, carrying, scratch) = Default::default();
        Self {
            prime,
            divisor: Divisor::new(prime.get() as u8),
            instructions,
            length,
            head: 0,
            reach,
            powers,
            commutators,
            carrying,
            power_commutators: Memo::new(),
            long_carries: Memo::new(),
            scratch,
        }
    }

    /// Renews what follows from the relations. Whoever changes those has to call it. `keep` is
    /// passed the kept commutators of powers of g_j and g_i, and the kept powers of g_j with i = 0.
    pub(super) fn refresh(&mut self, mut keep: impl FnMut(usize, usize, &mut Row) -> bool) {
        let carrying = |powers: &[Row]| {
            powers.iter().rev().fold(0, |bits, power| bits << 1 | u32::from(!power.is_empty()))
        };
        self.carrying = self.powers.chunks(WIDTH).map(carrying).collect();
        self.power_commutators.each(|i, by_exponents| {
            by_exponents.each(|_, rows| rows.retain(|k, row| keep(i + 1 + k, i, row)));
        });
        self.long_carries.each(|j, rows| rows.retain(|_, row| keep(j, 0, row)));
    }

    /// The same when the generators have changed too.
    pub(super) fn reset(&mut self) {
        (self.power_commutators, self.long_carries) = (Memo::new(), Memo::new());
        self.refresh(|_, _, _| false);
    }

    /// The number of generators of the base.
    #[inline]
    pub(super) fn base(&self) -> usize {
        self.powers.len()
    }

    /// [g_j, g_i], for g_j within the reach of g_i.
    #[inline(always)]
    pub(super) fn commutator(&self, j: usize, i: usize) -> &Row {
        &self.commutators[i][j - i - 1]
    }

    /// The conjugate of g_j by g_i, for i < j.
    #[inline]
    pub(super) fn image(&self, j: usize, i: usize) -> Sums<'_> {
        let mut image = self.sums();
        image.push(j, 1);
        if j < self.reach[i] {
            image.push_row(self.commutator(j, i));
        }
        image
    }

    /// The commutator of a letter in the abelian part with g_i^e, as a power of a word.
    #[inline(always)]
    pub(super) fn linear_commutator(&self, letter: Letter, i: usize, e: Digit) -> (&Row, Digit) {
        let (j, f) = (letter.index(), letter.exponent);
        let row = self.commutator(j, i);
        let fits = e * f * self.prime.negate(1) <= MOST_AT_ONCE;
        if e == 1 || fits && row.depth() >= self.reach[i] {
            (row, e * f)
        } else {
            (self.power_commutator(j, 1, i, e), f)
        }
    }

    /// The same for a letter in the head. Only a word in the abelian part has an exponent over 1.
    #[inline(always)]
    pub(super) fn letter_commutator(&self, letter: Letter, i: usize, e: Digit) -> (&Row, Digit) {
        let (j, f) = (letter.index(), letter.exponent);
        let row = self.commutator(j, i);
        if row.depth() >= self.reach[j] {
            self.linear_commutator(letter, i, e)
        } else if e == 1 && f == 1 {
            (row, 1)
        } else {
            (self.power_commutator(j, f, i, e), 1)
        }
    }

    /// [g_j^f, g_i^e], where e or f is over 1. If f is, then g_j is in the head.
    #[inline(always)]
    fn power_commutator(&self, j: usize, f: Digit, i: usize, e: Digit) -> &Row {
        let (p, end) = (self.prime.get() as usize, if f > 1 { self.head } else { self.reach[i] });
        let by_exponents = self.power_commutators.get(i, self.head, Memo::new);
        let by_generator = by_exponents.get(f as usize * p + e as usize, p * p, Memo::new);
        by_generator.get(j - i - 1, end - i - 1, || {
            let mut sums = self.sums();
            if f > 1 {
                sums.push_conjugate(Row::letter(j, f / 2).blocks(), i, e);
                sums.push_conjugate(Row::letter(j, f - f / 2).blocks(), i, e);
            } else {
                sums.push_conjugate(Row::letter(j, 1).blocks(), i, e / 2);
                sums.conjugate(i, e - e / 2);
            }
            *sums.at(j) = 0;
            sums.finish()
        })
    }

    /// The p-th power of g_j, in the abelian part, raised to `radix` to the positive `level`.
    pub(super) fn long_carry(&self, j: usize, radix: u32, level: usize) -> &Row {
        let levels = self.long_carries.get(j, self.base(), Memo::new);
        levels.get(level - 1, u32::MAX.ilog(radix) as usize, || {
            let root =
                if level == 1 { &self.powers[j] } else { self.long_carry(j, radix, level - 1) };
            self.sums().plus(root, radix).finish()
        })
    }
}
