//! Weighted pc presentations, which refine the lower exponent-p central series.
//!
//! That series is P_1 = P and P_(k+1) = [P_k, P] P_k^p. The generators of weight k are a basis of
//! the layer P_k / P_(k+1). The d of weight 1 generate P, and each of the others is *defined*: it
//! is the p-th power of a generator of the weight before, or its commutator with one of the d.
//! So the images of the first d generators determine a homomorphism.

use std::ops::{Deref, Range};

use super::collector::{Group, Letter};
use super::element::Element;
use super::linear::{Digit, Prime, Vector};

/// The left side of a relation that has to be checked in a weighted presentation. The relations
/// for the other commutators follow from these.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Relator {
    /// g_j^p.
    Power(usize),
    /// [g_j, g_i], where i < j and g_i has weight 1.
    Commutator(usize, usize),
}

impl Relator {
    /// The value of the left side in `group`, with `images` for the generators.
    pub(crate) fn evaluate(self, group: &Group, images: &[Element]) -> Element {
        match self {
            Self::Power(j) => group.power(&images[j], group.prime().get()),
            Self::Commutator(j, i) => group.commutator(&images[j], &images[i]),
        }
    }
}

/// A group with a weighted presentation.
#[derive(Clone, Debug)]
pub(crate) struct Weighted {
    pub(crate) group: Group,
    pub(super) grading: Grading,
}

/// The weights and definitions of the generators of a weighted presentation.
#[derive(Clone, Debug)]
pub(crate) struct Grading {
    /// `ends[k]` generators have weight at most k.
    pub(super) ends: Vec<usize>,
    /// The definitions of the generators after the first d.
    pub(super) definitions: Vec<Relator>,
}

impl Deref for Weighted {
    type Target = Grading;

    #[inline]
    fn deref(&self) -> &Grading {
        &self.grading
    }
}

impl Grading {
    /// The exponent-p class: the number of layers.
    #[inline]
    pub(crate) fn class(&self) -> usize {
        self.ends.len() - 1
    }

    /// The least number d of generators.
    #[inline]
    pub(crate) fn rank(&self) -> usize {
        self.end(1)
    }

    /// How many generators have at most the given weight.
    #[inline]
    pub(crate) fn end(&self, weight: usize) -> usize {
        self.ends[weight.min(self.class())]
    }

    /// The generators of the given weight, which is at least 1.
    #[inline]
    pub(crate) fn layer(&self, weight: usize) -> Range<usize> {
        self.end(weight - 1)..self.end(weight)
    }

    /// The rank of each layer.
    pub(crate) fn layer_ranks(&self) -> Vec<usize> {
        (1..=self.class()).map(|weight| self.layer(weight).len()).collect()
    }

    pub(crate) fn weight(&self, generator: usize) -> usize {
        self.ends.partition_point(|&end| end <= generator)
    }

    pub(crate) fn definition(&self, generator: usize) -> Relator {
        self.definitions[generator - self.rank()]
    }

    /// The weight that a relator has because of its form.
    pub(crate) fn relator_weight(&self, relator: Relator) -> usize {
        let (Relator::Power(j) | Relator::Commutator(j, _)) = relator;
        self.weight(j) + 1
    }

    /// The relators whose values lie in P_weight because of their form. The weight is at least 2.
    pub(crate) fn relators(&self, weight: usize) -> impl Iterator<Item = Relator> + use<> {
        relators(self.layer(weight - 1), self.rank())
    }

    /// Those of [`Self::relators`] that are not definitions.
    pub(crate) fn proper_relators(&self, weight: usize) -> impl Iterator<Item = Relator> {
        let (layer, rank) = (self.layer(weight), self.rank());
        let definitions = &self.definitions[layer.start - rank..layer.end - rank];
        self.relators(weight).filter(|relator| !definitions.contains(relator))
    }
}

impl Weighted {
    pub(crate) fn trivial(prime: Prime) -> Self {
        Self {
            group: Group::new(prime, 0, 0),
            grading: Grading { ends: vec![0], definitions: Vec::new() },
        }
    }

    /// The elementary abelian group of a positive rank.
    pub(crate) fn elementary(prime: Prime, rank: usize) -> Self {
        let mut group = Group::new(prime, rank, 0);
        (0..rank).rev().for_each(|i| group.close(i));
        Self { group, grading: Grading { ends: vec![0, rank], definitions: Vec::new() } }
    }

    #[inline]
    pub(crate) fn prime(&self) -> Prime {
        self.group.prime()
    }

    /// The largest quotient of at most the given class.
    pub(crate) fn quotient(&self, class: usize) -> Self {
        let (length, ends) = (self.end(class), self.ends[..=class.min(self.class())].to_vec());
        let definitions = self.definitions[..length.saturating_sub(self.rank())].to_vec();
        Self { group: self.group.quotient(length), grading: Grading { ends, definitions } }
    }

    /// The normal word that a relator equals.
    pub(crate) fn value(&self, relator: Relator) -> &[Letter] {
        match relator {
            Relator::Power(j) => self.group.power_word(j),
            Relator::Commutator(j, i) => self.group.conjugate_word(j, i).get(1..).unwrap_or(&[]),
        }
    }

    /// The value of a relator in the layer of its weight.
    pub(crate) fn leading_value(&self, relator: Relator) -> Vector {
        let layer = self.layer(self.relator_weight(relator));
        let mut vector = Vector::zero(layer.len());
        for letter in self.value(relator).iter().take_while(|letter| letter.index() < layer.end) {
            vector[letter.index() - layer.start] = letter.exponent;
        }
        vector
    }

    /// The commutator of g_j with g_i, of weight 1, in the layer after that of g_j.
    pub(crate) fn bracket(&self, j: usize, i: usize) -> Vector {
        if j == i {
            return Vector::zero(self.layer(2).len());
        }
        let mut value = self.leading_value(Relator::Commutator(j.max(i), j.min(i)));
        self.prime().scale(&mut value, if j < i { self.prime().negate(1) } else { 1 });
        value
    }
}

/// The powers of the generators in `layer`, then their commutators with the first `rank`.
pub(super) fn relators(layer: Range<usize>, rank: usize) -> impl Iterator<Item = Relator> {
    let commutators = move |j: usize| (0..rank.min(j)).map(move |i| Relator::Commutator(j, i));
    layer.clone().map(Relator::Power).chain(layer.flat_map(commutators))
}

impl Group {
    /// Sets [g_j, g_i] to a normal word in G_(i+1), which is closed. Tells whether the conjugate
    /// of g_j is then nontrivial, as it must be.
    pub(super) fn set_commutator(&mut self, j: usize, i: usize, word: &[Letter]) -> bool {
        let first = Letter::new(j, 1);
        if word.first().is_none_or(|letter| letter.index() > j) {
            self.set_conjugate(j, i, std::iter::once(first).chain(word.iter().copied()));
            return true;
        }
        let conjugate = self.starting(&self.generator(j)).times_word(word).finish();
        self.set_conjugate(j, i, super::collector::letters(&conjugate));
        conjugate.iter().any(|&exponent: &Digit| exponent != 0)
    }
}
