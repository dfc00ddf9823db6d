//! A weighted presentation with long relations, and collection from the left in it.
//!
//! In class c the generators of weight over c/2 commute. Their exponents are added as integers, a
//! block at a time, and carries are settled when an exponent is read. A generator of weight w
//! passes those of weight over c - w unseen.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::super::collector::Letter;
use super::super::linear::{Digit, Prime};
use super::row::Row;
use crate::instructions::Instructions;

/// The generators are those of a base group, and then central *tails* of order p.
pub(super) struct Table {
    pub(super) prime: Prime,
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
    /// Consequences of the relations. Whoever changes those has to clear it.
    pub(super) kept: RefCell<FxHashMap<Consequence, Rc<Row>>>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Consequence(u64);

impl Table {
    /// The group of as many generators, which are all tails.
    pub(super) fn elementary(&self) -> Self {
        let Self { prime, instructions, length, .. } = *self;
        let (reach, powers, commutators, kept) = Default::default();
        Self { prime, instructions, length, head: 0, reach, powers, commutators, kept }
    }

    /// The number of generators of the base.
    #[inline]
    pub(super) fn base(&self) -> usize {
        self.powers.len()
    }

    /// [g_j, g_i], for g_j within the reach of g_i.
    #[inline]
    pub(super) fn commutator(&self, j: usize, i: usize) -> &Row {
        &self.commutators[i][j - i - 1]
    }

    /// The conjugate of g_j by g_i, for i < j.
    pub(super) fn image(&self, j: usize, i: usize) -> Row {
        let mut image = Row::letter(j, 1);
        if j < self.reach[i] {
            image.append(self.commutator(j, i));
        }
        image
    }

    /// The conjugate by g_i^e of a word in the later generators.
    pub(super) fn conjugate(&self, x: Row, i: usize, e: Digit) -> Row {
        if x.depth() >= self.reach[i] {
            return x;
        }
        self.product().times_conjugate(&x, i, e).finish()
    }

    /// The tails by which two words differ that are equal in the base.
    pub(super) fn difference(&self, x: &Row, y: &Row) -> Row {
        let base = |row| Row::letters(row).take_while(|letter| letter.index() < self.base());
        debug_assert!(base(x).eq(base(y)));
        let mut product = self.product();
        product.add_from(x, self.base(), 1);
        product.add_from(y, self.base(), self.prime.negate(1));
        product.finish()
    }

    fn keep(&self, key: [usize; 4], find: impl FnOnce() -> Row) -> Rc<Row> {
        let key = Consequence(key.iter().fold(0, |key, &part| key << 16 | part as u64));
        if let Some(row) = self.kept.borrow().get(&key) {
            return Rc::clone(row);
        }
        let row = Rc::new(find());
        self.kept.borrow_mut().insert(key, Rc::clone(&row));
        row
    }

    /// [g_j^f, g_i^e], where e or f is over 1.
    pub(super) fn power_commutator(&self, j: usize, f: Digit, i: usize, e: Digit) -> Rc<Row> {
        self.keep([j, f as usize, i, e as usize], || {
            let mut product = self.product();
            if f > 1 {
                product.times_conjugate(&Row::letter(j, f - 1), i, e);
                product.times_conjugate(&Row::letter(j, 1), i, e);
            } else {
                product.times_conjugate(&self.conjugate(Row::letter(j, 1), i, e - 1), i, 1);
            }
            product.finish().letters_from(j + 1).collect()
        })
    }

    /// The p-th power of g_j, in the abelian part, raised to `radix` to the positive `level`.
    pub(super) fn long_carry(&self, j: usize, radix: u32, level: usize) -> Rc<Row> {
        self.keep([j, 0, j, level], || {
            let mut product = self.product();
            match level {
                1 => product.add(&self.powers[j], radix),
                _ => product.add(&self.long_carry(j, radix, level - 1), radix),
            }
            product.finish()
        })
    }

    /// The commutator of g_j^f with g_i^e as a row and a multiple, if no consequence is needed.
    #[inline]
    pub(super) fn linear_commutator(
        &self,
        letter: Letter,
        i: usize,
        e: Digit,
    ) -> Option<(&Row, Digit)> {
        let (j, f) = (letter.index(), letter.exponent);
        let row = self.commutator(j, i);
        let is_linear = (e == 1 || row.depth() >= self.reach[i]) && self.is_inert(row, j);
        is_linear.then_some((row, e * f))
    }

    /// Whether a word in the generators after g_j lies in the abelian part and commutes with g_j.
    #[inline]
    pub(super) fn is_inert(&self, row: &Row, j: usize) -> bool {
        j >= self.head || row.depth() >= self.reach[j]
    }
}
