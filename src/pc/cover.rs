//! The p-covering group, its multiplicator and its nucleus (Schwingel §1.2).
//!
//! If P = F/R has class c, its p-cover is F / [R,F]R^p, a central extension of P by the elementary
//! abelian *multiplicator*. Each relator that is no definition gets a new central generator, its
//! *tail*. The tails of the other commutators follow from the definitions, and the overlaps give
//! the linear relations among the tails. The *nucleus* is term c + 1 of the cover's series: the
//! span of the tails of weight c + 1. Only overlaps of weight at most c + 1 can fail.

use malachite::Natural;
use smallvec::SmallVec;

use super::collector::{Group, Letter, MAX_LENGTH, letters};
use super::consistency::Overlap;
use super::element::Element;
use super::exponent::Law;
use super::linear::{Basis, Digit, Echelon, Vector, transpose};
use super::weighted::{Grading, Relator, Weighted};
use crate::error::limit;
use crate::{Context, Result};

/// With at most so many tails, shortening the words takes longer than it saves.
const FEW_TAILS: usize = 64;

/// The p-cover of a weighted group, or a quotient of it by a subspace of the multiplicator.
pub(crate) struct Cover<'a> {
    base: &'a Weighted,
    /// The base's generators and then the tails. It is consistent modulo `relations`.
    pub(crate) group: Group,
    /// How many tails come first and belong to no relator. The caller decides what they mean.
    spare: usize,
    /// The relator of each other tail. They ascend in weight, so those of the nucleus are last.
    relators: Vec<Relator>,
    relations: Echelon,
}

impl<'a> Cover<'a> {
    /// The p-cover of `base`, with a basis of the multiplicator for its tails.
    ///
    /// The basis is chosen greedily from the last relator to the first. Standard presentations
    /// depend on that, and on the order of the relators.
    pub(crate) fn of(base: &'a Weighted, context: &Context) -> Result<Self> {
        let mut cover = Self::new(base, 0, context)?;
        cover.drop_tails(&mut []);
        Ok(cover)
    }

    /// Whether `base`, which is not trivial, has immediate descendants.
    pub(crate) fn is_capable(base: &'a Weighted, context: &Context) -> Result<bool> {
        let mut cover = Self::with_tails(base, 0, context)?;
        for j in (0..base.group.len()).rev() {
            cover.complete(j, context)?;
            if cover.nucleus_rank() == 0 {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub(crate) fn base(&self) -> &'a Weighted {
        self.base
    }

    /// The p-cover of `base`, times `spare` cyclic factors of order p.
    pub(super) fn new(base: &'a Weighted, spare: usize, context: &Context) -> Result<Self> {
        let mut cover = Self::with_tails(base, spare, context)?;
        (0..base.group.len()).rev().try_for_each(|j| cover.complete(j, context))?;
        Ok(cover)
    }

    /// The base with a tail on each relator, and no relation among them yet.
    fn with_tails(base: &'a Weighted, spare: usize, context: &Context) -> Result<Self> {
        let (n, class) = (base.group.len(), base.class() + 1);
        let most = spare + n * (base.rank() + 1);
        if n + most > MAX_LENGTH || (most as u64).pow(2) * 4 > context.limits().memory {
            return Err(limit!("the p-cover at class {class} is past the memory limit"));
        }
        let mut relators: Vec<_> = (2..=class).flat_map(|w| base.proper_relators(w)).collect();
        // The last tails survive as definitions, and powers make the better ones.
        let nucleus = relators.len() - base.relators(class.max(2)).count();
        relators[nucleus..].reverse();

        let tails = spare + relators.len();
        let group = Group::new(base.prime(), n, tails);
        let relations = Echelon::new(base.prime());
        let mut cover = Self { base, group, spare, relators, relations };
        cover.add_tails();
        Ok(cover)
    }

    /// Finishes the conjugates of g_j, after those of the later generators. Relations are used as
    /// soon as they are found, which keeps the words short.
    fn complete(&mut self, j: usize, context: &Context) -> Result<()> {
        self.group.close(j);
        self.derive_tails(j);
        self.resolve_overlaps(j);
        if self.relators.len() > FEW_TAILS {
            self.shorten_tails(j);
        }
        context.check()
    }

    fn class(&self) -> usize {
        self.base.class() + 1
    }

    /// The generators after g_i whose commutator with it can be nontrivial.
    fn partners(&self, i: usize) -> std::ops::Range<usize> {
        i + 1..self.base.end(self.class() - self.base.weight(i))
    }

    fn add_tails(&mut self) {
        let (base, n) = (self.base, self.base.group.len());
        self.group.abelian_from = base.end(self.class() / 2);
        for i in 0..n {
            self.group.central_from[i] = self.partners(i).end;
            self.group.set_power(i, base.group.power_word(i).iter().copied());
            for j in self.partners(i) {
                self.group.set_conjugate(j, i, base.group.conjugate_word(j, i).iter().copied());
            }
        }
        for (number, &relator) in self.relators.iter().enumerate() {
            let tail = Letter::new(n + self.spare + number, 1);
            let word = base.value(relator).iter().copied().chain([tail]);
            match relator {
                Relator::Power(j) => self.group.set_power(j, word),
                Relator::Commutator(j, i) => {
                    self.group.set_conjugate(j, i, [Letter::new(j, 1)].into_iter().chain(word));
                }
            }
        }
    }

    /// The generators before g_j whose commutator with it can be nontrivial.
    fn conjugators(&self, j: usize) -> std::ops::Range<usize> {
        0..j.min(self.partners(j).end)
    }

    /// Conjugates g_j by each defined g_i in two ways, directly and through the definition. Only
    /// the direct way lacks a tail, for all else that is used has a later j or an earlier i.
    fn derive_tails(&mut self, j: usize) {
        let (base, n, p) = (self.base, self.base.group.len(), self.base.prime().get());
        for i in self.conjugators(j).skip(base.rank()) {
            let (mut left, mut right) = (self.group.product(), self.group.product());
            match base.definition(i) {
                Relator::Power(a) => {
                    left.times_conjugate(j, a).conjugate(a, p - 1);
                    right.times_conjugate(j, i);
                }
                Relator::Commutator(a, b) => {
                    left.times_conjugate(j, a).conjugate(b, 1);
                    right.times_conjugate(j, b).conjugate(a, 1).conjugate(i, 1);
                }
            }
            let tail = difference(base, left.settled(), right.settled());
            let tail =
                letters(&tail).map(|letter| Letter::new(n + letter.index(), letter.exponent));
            let commutator = base.value(Relator::Commutator(j, i)).iter().copied().chain(tail);
            self.group.set_conjugate(j, i, [Letter::new(j, 1)].into_iter().chain(commutator));
        }
    }

    /// Resolves the overlaps that need no conjugate of a generator before g_j. Since those of
    /// weight 1 generate the group, no others need end a triple.
    fn resolve_overlaps(&mut self, j: usize) {
        let (base, room) = (self.base, self.class() - self.base.weight(j));
        if room < 2 {
            return;
        }
        let mut sides = [self.group.product(), self.group.product()];
        let mut resolve = |overlap| {
            self.group.resolve(overlap, &mut sides);
            let [left, right] = &mut sides;
            let (left, right) = (left.settled(), right.settled());
            if left != right {
                self.relations.insert(difference(base, left, right));
            }
        };
        if base.weight(j) < room {
            resolve(Overlap::Power(j));
        }
        for i in 0..j.min(base.end(room - 1)) {
            resolve(Overlap::RightPower(j, i));
            if i < base.rank() {
                resolve(Overlap::LeftPower(j, i));
                (j + 1..base.end(room - 1)).for_each(|k| resolve(Overlap::Triple(k, j, i)));
            }
        }
    }

    /// Reduces the tails of the conjugates of g_j modulo the relations so far.
    fn shorten_tails(&mut self, j: usize) {
        for i in self.conjugators(j) {
            let mut image = self.group.element(self.group.conjugate_word(j, i));
            let tails = &mut image[self.base.group.len()..];
            tails.copy_from_slice(&self.relations.reduce(Vector::from(&*tails)));
            self.group.set_conjugate(j, i, letters(&image));
        }
    }

    /// Passes to the quotient in which an element, trivial in the base, is trivial.
    pub(super) fn kill(&mut self, x: &[Digit]) {
        let (in_base, tails) = x.split_at(self.base.group.len());
        debug_assert!(in_base.iter().all(|&e| e == 0));
        self.relations.insert(Vector::from(tails));
    }

    /// The tails that are a basis of what is left, last first.
    fn free_tails(&self) -> Vec<usize> {
        let mut is_free = vec![true; self.spare + self.relators.len()];
        self.relations.pivots().for_each(|tail| is_free[tail] = false);
        (0..is_free.len()).rev().filter(|&tail| is_free[tail]).collect()
    }

    /// The rank of what is left of the multiplicator and the spare factors.
    pub(crate) fn multiplicator_rank(&self) -> usize {
        self.spare + self.relators.len() - self.relations.rank()
    }

    /// The rank of what is left of the nucleus, which the last tails span.
    pub(crate) fn nucleus_rank(&self) -> usize {
        let is_lighter = |&relator: &Relator| self.base.relator_weight(relator) < self.class();
        let lighter = self.relators.partition_point(is_lighter);
        let removed = self.relations.pivots().filter(|&tail| tail >= self.spare + lighter);
        self.relators.len() - lighter - removed.count()
    }

    /// The relator that equals its value in the base times this tail.
    pub(crate) fn relator(&self, tail: usize) -> Relator {
        self.relators[tail - self.spare]
    }

    /// Passes to the quotient by all e-th powers. Those of the base must be trivial.
    pub(crate) fn impose_exponent(&mut self, e: &Natural, context: &Context) -> Result<()> {
        self.impose(Law::new(self.base.prime(), e), &mut [], context)
    }

    /// As [`Self::impose_exponent`], and maps `elements` into the quotient.
    pub(super) fn impose(
        &mut self,
        law: Law,
        elements: &mut [Element],
        context: &Context,
    ) -> Result<()> {
        self.drop_tails(elements);
        law.test_words(self.base, context, &mut |word| {
            let (group, p) = (&self.group, self.base.prime().get());
            let power = (0..law.power()).fold(group.element(word), |x, _| group.power(&x, p));
            self.kill(&power);
            self.multiplicator_rank() > 0
        })?;
        self.drop_tails(elements);
        Ok(())
    }

    /// Keeps only the free tails, which makes the group consistent, and maps `elements` along.
    fn drop_tails(&mut self, elements: &mut [Element]) {
        if self.relations.rank() == 0 {
            return;
        }
        let mut free = self.free_tails();
        free.reverse();
        self.group = self.project(&self.tails_in(&free), free.len(), elements);
        let spare = free.partition_point(|&tail| tail < self.spare);
        self.relators = free[spare..].iter().map(|&tail| self.relator(tail)).collect();
        (self.spare, self.relations) = (spare, Echelon::new(self.base.prime()));
    }

    /// Each tail in terms of the `free` ones.
    fn tails_in(&self, free: &[usize]) -> Vec<Vector> {
        let tails = self.spare + self.relators.len();
        let coordinates = |tail| {
            let vector = self.relations.reduce(Vector::unit(tails, tail));
            free.iter().map(|&column| vector[column]).collect()
        };
        (0..tails).map(coordinates).collect()
    }

    /// The group in which the tails have these `values`, in a layer of the given rank.
    fn project(&self, values: &[Vector], rank: usize, elements: &mut [Element]) -> Group {
        let (n, prime) = (self.base.group.len(), self.base.prime());
        let project = |word: &[Letter]| {
            let (head, tails) = word.split_at(word.partition_point(|letter| letter.index() < n));
            let mut sum = Vector::zero(rank);
            tails
                .iter()
                .for_each(|l| prime.add_multiple(&mut sum, &values[l.index() - n], l.exponent));
            let layer = letters(&sum).map(|l| Letter::new(n + l.index(), l.exponent));
            head.iter().copied().chain(layer).collect::<SmallVec<[Letter; 32]>>()
        };
        let mut group = Group::new(prime, n + rank, 0);
        for i in (0..n + rank).rev() {
            if i < n {
                group.set_power(i, project(self.group.power_word(i)));
                for j in self.partners(i) {
                    group.set_conjugate(j, i, project(self.group.conjugate_word(j, i)));
                }
            }
            group.close(i);
        }
        for x in elements {
            *x = group.element(&project(&letters(x).collect::<Vec<_>>()));
        }
        group
    }

    /// The quotient as a weighted group one class higher, with `elements` mapped into it. The
    /// tails that remain must be those of the nucleus, or spare ones over the trivial group.
    pub(super) fn into_descendant(self, elements: &mut [Element]) -> Weighted {
        let free = self.free_tails();
        self.extend_base(self.project(&self.tails_in(&free), free.len(), elements), &free)
    }

    /// The quotient by the common kernel of `functionals` on the tails, which are independent on
    /// the nucleus. Its new generators are the last tails that are a basis, last first.
    pub(crate) fn descendant(&self, functionals: &[Vector]) -> Weighted {
        let (prime, tails) = (self.base.prime(), self.relators.len());
        let columns = transpose(functionals, tails);
        let (mut basis, mut free) = (Basis::new(prime, functionals.len()), Vec::new());
        let mut values = vec![Vector::default(); tails];
        for tail in (0..tails).rev() {
            values[tail] = basis.express_or_add(&columns[tail]).unwrap_or_else(|| {
                free.push(tail);
                Vector::unit(functionals.len(), free.len() - 1)
            });
        }
        self.extend_base(self.project(&values, free.len(), &mut []), &free)
    }

    /// `group` as a weighted one, whose last layer the relators of the `free` tails define.
    fn extend_base(&self, group: Group, free: &[usize]) -> Weighted {
        let defined = free.iter().filter(|&&tail| tail >= self.spare).map(|&t| self.relator(t));
        let definitions = self.base.definitions.iter().copied().chain(defined).collect();
        let ends = self.base.ends.iter().copied().chain([group.len()]).collect();
        Weighted { group, grading: Grading { ends, definitions } }
    }
}

/// The tail by which two elements differ that are equal in the base.
fn difference(base: &Weighted, x: &[u64], y: &[u64]) -> Vector {
    let (n, prime) = (base.group.len(), base.prime());
    debug_assert_eq!(x[..n], y[..n]);
    let mut tail = Vector::zero(x.len() - n);
    for (digit, (&a, &b)) in tail.iter_mut().zip(x[n..].iter().zip(&y[n..])) {
        *digit = prime.subtract(a as Digit, b as Digit);
    }
    tail
}
