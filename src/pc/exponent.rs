//! The words on which an exponent law has to be tested (Higman 1959; `docs/pgroup.md` has proofs).
//!
//! Let Q have exponent dividing e = p^k, and let its cover have class at most c. If the law holds
//! on the subwords of a word of r letters and total weight W, the e-th power of the word is a
//! product of powers of commutators in all r letters. So only light words can fail. Since e-th
//! powers are central, a word that starts with x in the first layer may also be replaced by a
//! conjugate of a power prime to p, which needs no letter from [Q, x] or from the powers of x^p.

use malachite::base::num::arithmetic::traits::Pow;
use malachite::base::num::factorization::traits::RemovePowerAssign;
use malachite::{Integer, Natural};

use super::collector::{Group, Letter};
use super::linear::{Echelon, Prime, Vector};
use super::weighted::Weighted;
use crate::{Context, Result};

/// The law x^(p^k) = 1.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Law {
    p: usize,
    k: usize,
}

/// Takes a normal word, and tells whether to go on.
pub(super) type Visit<'a> = dyn FnMut(&[Letter]) -> bool + 'a;

/// The total weight of a word, its number of letters, and the least weight of one.
#[derive(Clone, Copy)]
struct Size {
    weight: usize,
    letters: usize,
    lightest: usize,
}

impl Size {
    fn of_letter(weight: usize) -> Self {
        Self { weight, letters: 1, lightest: weight }
    }

    fn plus(self, weight: usize) -> Self {
        Self { weight: self.weight + weight, letters: self.letters + 1, ..self }
    }
}

impl Law {
    /// What x^e = 1 says in a p-group, for a positive e.
    pub(crate) fn new(prime: Prime, e: &Natural) -> Self {
        let k = e.clone().remove_power_assign(&Natural::from(prime.get()));
        Self { p: prime.get() as usize, k: k as usize }
    }

    /// The number k of times that a p-th power is taken.
    pub(super) fn power(self) -> usize {
        self.k
    }

    /// The number p^k.
    pub(super) fn exponent(self) -> Integer {
        Integer::from(self.p).pow(self.k as u64)
    }

    /// A lower bound for the weight of what the power of a word adds to those of its subwords. It
    /// never falls when a letter is added.
    fn depth(self, size: Size) -> usize {
        if size.letters == 1 {
            return size.weight + self.k;
        }
        // Commutators of fewer than p entries come in e-th powers, which are known to vanish.
        let entries = size.letters.max(self.p);
        let powers = self.k.saturating_sub(entries.ilog(self.p) as usize);
        size.weight + (entries - size.letters) * size.lightest + powers
    }

    /// Whether the law holds in a group that is not trivial. It is tested in one quotient after
    /// another, each of which is a quotient of the cover of the one before.
    pub(crate) fn holds_in(self, group: &Weighted, context: &Context) -> Result<bool> {
        let mut holds = self.k > 0;
        for class in 2..=group.class() {
            let larger = group.group.quotient(group.end(class));
            self.test_words(&group.quotient(class - 1), context, &mut |word| {
                let power =
                    (0..self.k).fold(larger.element(word), |x, _| larger.power(&x, self.p as u32));
                holds &= power.is_zero();
                holds
            })?;
        }
        Ok(holds)
    }

    /// Visits words whose powers generate all the powers in the cover of `base`.
    pub(super) fn test_words(
        self,
        base: &Weighted,
        context: &Context,
        visit: &mut Visit<'_>,
    ) -> Result<()> {
        let (rank, class) = (base.rank(), base.class() + 1);
        let all: Vec<_> = (0..base.group.len()).map(|j| (j, base.weight(j))).collect();
        let (words, mut status, mut done) =
            (Words { law: self, class, top: base.quotient(self.k).group }, Ok(()), 0);
        let mut visit = |word: &[Letter]| {
            done += 1;
            if done % 16 == 0 {
                status = context.report("test word", done, None);
            }
            status.is_ok() && visit(word)
        };
        let from = |first: usize, end: usize, most: usize, visit: &mut Visit<'_>| {
            let (word, size) =
                (&mut vec![Letter::new(first, 1)], Size::of_letter(base.weight(first)));
            words.extend(word, size, (&all[first + 1..end], most), visit)
        };
        // Short starts give the most relations for the least work, and the rest then have few tails.
        let mut goes_on =
            (rank..all.len()).rev().all(|first| from(first, all.len(), class, &mut visit));
        for length in 1..=rank.min(class) {
            let mut of_start =
                |start: &[Letter]| start.len() < length || words.of_coset(base, start, &mut visit);
            goes_on =
                goes_on && (0..rank).rev().all(|first| from(first, rank, length, &mut of_start));
        }
        status
    }
}

struct Words {
    law: Law,
    class: usize,
    /// The base's quotient of class k, which shows the leading terms of the powers of x.
    top: Group,
}

impl Words {
    /// Visits `word` and its extensions by `letters`, with their weights, while they are light and
    /// have at `most` so many.
    fn extend(
        &self,
        word: &mut Vec<Letter>,
        size: Size,
        (letters, most): (&[(usize, usize)], usize),
        visit: &mut Visit<'_>,
    ) -> bool {
        let is_light = |size| self.law.depth(size) <= self.class;
        if !is_light(size) {
            return true;
        }
        if !visit(word) {
            return false;
        } else if word.len() == most {
            return true;
        }
        for (position, &(j, weight)) in letters.iter().enumerate() {
            let sizes = std::iter::successors(Some(size.plus(weight)), |s| Some(s.plus(weight)));
            for (exponent, size) in (1..self.law.p as u32).zip(sizes.take_while(|&s| is_light(s))) {
                word.push(Letter::new(j, exponent));
                let goes_on = self.extend(word, size, (&letters[position + 1..], most), visit);
                word.pop();
                if !goes_on {
                    return false;
                }
            }
            if !is_light(size.plus(weight)) {
                break;
            }
        }
        true
    }

    /// Visits the words that begin with `start`, in the first layer, and go on with letters that
    /// conjugates and powers cannot remove.
    fn of_coset(&self, base: &Weighted, start: &[Letter], visit: &mut Visit<'_>) -> bool {
        let length = start.iter().map(|letter| letter.exponent as usize).sum();
        let size = Size { weight: length, letters: length, lightest: 1 };
        let weights = (2..self.class).take_while(|&w| self.law.depth(size.plus(w)) <= self.class);
        let kept: Vec<_> =
            weights.flat_map(|weight| self.irremovable(base, start, weight)).collect();
        self.extend(&mut start.to_vec(), size, (&kept, self.class), visit)
    }

    /// Generators of one weight that span their layer modulo the commutators with `x`, and its power.
    fn irremovable(&self, base: &Weighted, x: &[Letter], weight: usize) -> Vec<(usize, usize)> {
        let (prime, layer) = (base.prime(), base.layer(weight));
        let mut removable = Echelon::new(prime);
        for j in base.layer(weight - 1) {
            let mut sum = Vector::zero(layer.len());
            x.iter().for_each(|l| {
                prime.add_multiple(&mut sum, &base.bracket(j, l.index()), l.exponent)
            });
            removable.insert(sum);
        }
        if layer.end <= self.top.len() {
            let power =
                (1..weight).fold(self.top.element(x), |x, _| self.top.power(&x, prime.get()));
            removable.insert(Vector::from(&power[layer.clone()]));
        }
        let mut is_kept = vec![true; layer.len()];
        removable.pivots().for_each(|pivot| is_kept[pivot] = false);
        layer.zip(is_kept).filter_map(|(j, is_kept)| is_kept.then_some((j, weight))).collect()
    }
}
