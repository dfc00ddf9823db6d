//! A power-conjugate presentation, and collection from the left in it.
//!
//! The generators are g_0, ..., g_(n-1), and G_i is the subgroup that g_i and the later ones
//! generate. Each G_(i+1) is normal of index p in G_i; the series need not be central. To multiply
//! a normal word by g_i^e, its tail after g_i is lifted off and put back conjugated. Two zones, read
//! from the relations, spare most of that work:
//!
//! - A tail G_m that is central in G_i stays in place, and a commutator that lies in it is added
//!   to it with no word moved. In class 2 nothing else happens.
//! - In the abelian tail G_a exponents are added as integers, and carries are settled last.
//!
//! Conjugates by powers are found on first use and kept. So a large p costs nothing in class 2,
//! and a factor of log² p for each level at which conjugates have to be collected in their turn.

use std::cell::OnceCell;

use smallvec::SmallVec;

use super::linear::{Digit, Prime};
use super::runs::Runs;

/// A power of a generator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Letter {
    pub(crate) generator: u16,
    pub(crate) exponent: Digit,
}

impl Letter {
    #[inline]
    pub(crate) fn new(generator: usize, exponent: Digit) -> Self {
        Self { generator: generator as u16, exponent }
    }

    #[inline]
    pub(crate) fn index(self) -> usize {
        self.generator.into()
    }
}

/// The normal word with the given exponents.
pub(crate) fn letters(exponents: &[Digit]) -> impl Iterator<Item = Letter> {
    exponents.iter().enumerate().filter(|(_, e)| **e != 0).map(|(i, &e)| Letter::new(i, e))
}

/// The most generators in a group. Each may carry 2^48 into a later exponent, which has 64 bits.
pub(crate) const MAX_LENGTH: usize = 1 << 15;

/// Up to this prime conjugates are kept for all exponents, and beyond it for powers of 2.
const SMALL_PRIME: Digit = 7;

pub(super) type Word = Box<[Letter]>;

/// Where a word lies in [`Group::letters`].
#[derive(Clone, Copy, Debug, Default)]
struct Place {
    start: u32,
    end: u32,
}

/// A group with a power-conjugate presentation.
///
/// It is built from the last generator to the first: set the relations of g_i, then
/// [`close`](Self::close) it, and arithmetic in G_i works.
#[derive(Clone, Debug)]
pub(crate) struct Group {
    pub(super) prime: Prime,
    pub(super) length: usize,
    letters: Vec<Letter>,
    powers: Vec<Place>,
    /// The conjugate of g_j by g_i at [`pair`], or the empty word if they commute.
    conjugates: Vec<Place>,
    /// The least known a for which G_a is abelian.
    pub(super) abelian_from: usize,
    /// For each i, an m such that G_m is central in G_i.
    pub(super) central_from: Vec<usize>,
    /// For each pair, the conjugates of g_j^f by g_i^e. Not used for p = 2.
    power_conjugates: OnceCell<Vec<OnceCell<Vec<OnceCell<Word>>>>>,
    /// For each generator, its p-th power raised to 2^16, 2^32 and 2^48.
    pub(super) long_carries: OnceCell<Vec<OnceCell<[Word; 3]>>>,
    /// There are none in a group with tails, whose relations still change.
    pub(super) runs: Option<Runs>,
}

#[inline]
fn pair(j: usize, i: usize) -> usize {
    j * (j - 1) / 2 + i
}

impl Group {
    /// The elementary abelian group, on `length` generators that may be given relations and then
    /// `tails` more that stay central of order p.
    #[inline]
    pub(crate) fn new(prime: Prime, length: usize, tails: usize) -> Self {
        Self {
            prime,
            length: length + tails,
            letters: Vec::with_capacity(8 * length),
            powers: vec![Place::default(); length + tails],
            conjugates: vec![Place::default(); length * length.saturating_sub(1) / 2],
            abelian_from: length,
            central_from: vec![0; length],
            power_conjugates: OnceCell::new(),
            long_carries: OnceCell::new(),
            runs: Runs::new(prime, length).filter(|_| tails == 0),
        }
    }

    fn store(&mut self, word: impl IntoIterator<Item = Letter>) -> Place {
        let start = self.letters.len() as u32;
        self.letters.extend(word);
        Place { start, end: self.letters.len() as u32 }
    }

    #[inline]
    fn word(&self, place: Place) -> &[Letter] {
        &self.letters[place.start as usize..place.end as usize]
    }

    /// Sets g_i^p to a normal word in G_(i+1).
    pub(crate) fn set_power(&mut self, i: usize, word: impl IntoIterator<Item = Letter>) {
        self.powers[i] = self.store(word);
    }

    /// Sets the conjugate of g_j by g_i, for i < j, to a normal word in G_(i+1).
    pub(crate) fn set_conjugate(
        &mut self,
        j: usize,
        i: usize,
        word: impl IntoIterator<Item = Letter>,
    ) {
        let place = self.store(word);
        let commute = self.word(place) == [Letter::new(j, 1)];
        self.conjugates[pair(j, i)] = if commute { Place::default() } else { place };
    }

    /// Finds the zones of G_i, once its relations are set and G_(i+1) is closed.
    pub(crate) fn close(&mut self, i: usize) {
        self.close_before(i, self.central_from.len());
    }

    /// The same, where g_i is known to commute with the generators from `end` on.
    pub(super) fn close_before(&mut self, i: usize, end: usize) {
        let mut later = i + 1..end;
        let moved = later.rfind(|&j| !self.conjugate_word(j, i).is_empty());
        let below = self.central_from.get(i + 1).copied().unwrap_or(0);
        self.central_from[i] = below.max(moved.map_or(0, |j| j + 1));
        if self.central_from[i] == 0 {
            self.abelian_from = self.abelian_from.min(i);
        }
    }

    /// The normal word for g_i^p.
    #[inline]
    pub(crate) fn power_word(&self, i: usize) -> &[Letter] {
        self.word(self.powers[i])
    }

    /// The normal word for the conjugate of g_j by g_i, where i < j. It is empty if they commute.
    #[inline]
    pub(crate) fn conjugate_word(&self, j: usize, i: usize) -> &[Letter] {
        self.word(self.conjugates[pair(j, i)])
    }

    /// Multiplies `x` by g_i^e, for 0 < e < p. Exponents in the abelian tail are left unsettled.
    #[inline]
    pub(super) fn push_letter(&self, x: &mut [u64], i: usize, e: Digit) {
        if i >= self.abelian_from {
            x[i] += u64::from(e);
        } else {
            self.push_through(x, i, e);
        }
    }

    pub(super) fn push_word(&self, x: &mut [u64], word: &[Letter]) {
        for letter in word {
            self.push_letter(x, letter.index(), letter.exponent);
        }
    }

    /// Exponents that sum to `e` and whose conjugates are kept.
    fn pieces(&self, mut e: Digit) -> impl Iterator<Item = Digit> {
        let is_small = self.prime.get() <= SMALL_PRIME;
        std::iter::from_fn(move || {
            let piece = if is_small { e } else { e & e.wrapping_neg() };
            e -= piece;
            (piece != 0).then_some(piece)
        })
    }

    /// Moves g_i^e to its place, through the letters after it.
    fn push_through(&self, x: &mut [u64], i: usize, e: Digit) {
        let (p, central) = (u64::from(self.prime.get()), self.central_from[i]);
        let is_central = |word: &[Letter]| word.first().is_none_or(|l| l.index() >= central);
        x[i] += u64::from(e);
        let mut carry: &[Letter] = &[];
        if x[i] >= p {
            x[i] -= p;
            carry = self.power_word(i);
        }
        if !is_central(carry) {
            return self.move_tail(x, i, e, i + 1, carry);
        }
        self.add_power(x, carry, 1);
        for j in i + 1..central {
            if x[j] == 0 {
                continue;
            }
            self.settle(x, j);
            if let [first, commutator @ ..] = self.conjugate_word(j, i) {
                if *first != Letter::new(j, 1) || !is_central(commutator) {
                    return self.move_tail(x, i, e, j, &[]);
                }
                self.add_power(x, commutator, x[j] * u64::from(e));
            }
        }
    }

    /// Lifts off the letters from `start` on, and multiplies by `carry` and by their conjugates
    /// under g_i^e.
    fn move_tail(&self, x: &mut [u64], i: usize, mut e: Digit, start: usize, carry: &[Letter]) {
        let mut tail: SmallVec<[Letter; 32]> = SmallVec::new();
        for j in start..self.central_from[i] {
            self.settle(x, j);
            if x[j] != 0 {
                tail.push(Letter::new(j, std::mem::take(&mut x[j]) as Digit));
            }
        }
        while self.prime.get() > SMALL_PRIME && !e.is_power_of_two() {
            let (mut conjugate, piece) = (vec![0; self.length], e & e.wrapping_neg());
            self.push_conjugate(&mut conjugate, &tail, i, piece);
            tail = self.settled_letters(&mut conjugate, i + 1).collect();
            e -= piece;
        }
        self.push_word(x, carry);
        match &self.runs {
            Some(runs) => self.push_runs(runs, x, &tail, Letter::new(i, e)),
            None => self.push_conjugate(x, &tail, i, e),
        }
    }

    /// Multiplies `x` by the conjugate of a word under g_i^e, for a kept exponent e.
    #[inline]
    pub(super) fn push_conjugate(&self, x: &mut [u64], word: &[Letter], i: usize, e: Digit) {
        for letter in word {
            let (j, f) = (letter.index(), letter.exponent);
            if j >= self.central_from[i] || self.conjugate_word(j, i).is_empty() {
                self.push_letter(x, j, f);
                continue;
            }
            match self.power_conjugate(j, 1, i, e) {
                image @ [first, ..] if first.index() >= self.abelian_from => {
                    self.add_power(x, image, f.into());
                }
                image if f == 1 => self.push_word(x, image),
                [first, rest @ ..]
                    if *first == Letter::new(j, 1)
                        && rest.first().is_none_or(|l| l.index() >= self.central_from[j]) =>
                {
                    self.push_letter(x, j, f);
                    self.add_power(x, rest, f.into());
                }
                _ => {
                    self.pieces(f)
                        .for_each(|f| self.push_word(x, self.power_conjugate(j, f, i, e)));
                }
            }
        }
    }

    /// The conjugate of g_j^f by g_i^e, for generators that do not commute and kept exponents.
    #[inline]
    fn power_conjugate(&self, j: usize, f: Digit, i: usize, e: Digit) -> &[Letter] {
        if e == 1 && f == 1 { self.conjugate_word(j, i) } else { self.kept_conjugate(j, f, i, e) }
    }

    fn kept_conjugate(&self, j: usize, f: Digit, i: usize, e: Digit) -> &[Letter] {
        let p = self.prime.get();
        let slot = |e: Digit| if p <= SMALL_PRIME { e as usize - 1 } else { e.ilog2() as usize };
        let slots = slot(p - 1) + 1;
        let pairs = self.power_conjugates.get_or_init(|| empty_cells(self.conjugates.len()));
        let cells = pairs[pair(j, i)].get_or_init(|| empty_cells(slots * slots));
        cells[slot(e) * slots + slot(f)].get_or_init(|| {
            let mut x = vec![0; self.length];
            if f > 1 {
                self.push_word(&mut x, self.power_conjugate(j, f / 2, i, e));
                self.push_word(&mut x, self.power_conjugate(j, f - f / 2, i, e));
            } else {
                self.push_word(&mut x, self.power_conjugate(j, 1, i, e / 2));
                self.push_through(&mut x, i, e - e / 2);
            }
            self.settled_letters(&mut x, i + 1).collect()
        })
    }
}

pub(super) fn empty_cells<T>(count: usize) -> Vec<OnceCell<T>> {
    std::iter::repeat_with(OnceCell::new).take(count).collect()
}
