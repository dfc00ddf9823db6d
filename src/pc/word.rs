//! Words in a free group, and their values in other groups.

use malachite::Integer;
use malachite::base::num::logic::traits::BitIterable;

use super::collector::{Group, Letter};
use super::element::Element;
use super::linear::{Digit, Prime};
use crate::error::invalid;
use crate::{Context, Result};

/// A word in the generators of a free group, which count from 0.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Word {
    /// A generator.
    Generator(usize),
    /// A product. The empty one is the identity.
    Product(Vec<Word>),
    /// An integer power.
    Power(Box<Word>, Integer),
    /// The conjugate v⁻¹uv of u by v.
    Conjugate(Box<Word>, Box<Word>),
    /// The left-normed commutator [[u, v], ...], where [u, v] = u⁻¹v⁻¹uv.
    Commutator(Vec<Word>),
}

/// A finite presentation of a group. Text such as `<a, b | a^4, [a,b,b]>` parses into one.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FinitePresentation {
    /// The names of the generators.
    pub generators: Vec<String>,
    /// The words that equal the identity.
    pub relators: Vec<Word>,
}

impl FinitePresentation {
    /// The group with these generators and relators.
    pub fn new(generators: Vec<String>, relators: Vec<Word>) -> Self {
        Self { generators, relators }
    }
}

/// What a collector has to offer. It divides as cheaply as it multiplies.
pub(super) trait Arithmetic {
    type Element: Clone + PartialEq;

    fn prime(&self) -> Prime;

    fn identity(&self) -> Self::Element;

    /// g_i^e, for 0 < e < p.
    fn letter(&self, i: usize, e: Digit) -> Self::Element;

    fn exponents(&self, x: &Self::Element) -> Vec<Digit>;

    fn multiply(&self, x: &Self::Element, y: &Self::Element) -> Self::Element;

    /// x⁻¹y.
    fn divide(&self, x: &Self::Element, y: &Self::Element) -> Self::Element;

    fn integer_power(&self, x: &Self::Element, e: &Integer) -> Self::Element {
        let base = if *e < 0 { self.divide(x, &self.identity()) } else { x.clone() };
        e.unsigned_abs_ref().bits().rev().fold(self.identity(), |power, bit| {
            let square = self.multiply(&power, &power);
            if bit { self.multiply(&square, &base) } else { square }
        })
    }
}

impl Arithmetic for Group {
    type Element = Element;

    fn prime(&self) -> Prime {
        self.prime
    }

    fn identity(&self) -> Element {
        Element::zero(self.len())
    }

    fn letter(&self, i: usize, e: Digit) -> Element {
        self.element(&[Letter::new(i, e)])
    }

    fn exponents(&self, x: &Element) -> Vec<Digit> {
        x.to_vec()
    }

    fn multiply(&self, x: &Element, y: &Element) -> Element {
        self.multiply(x, y)
    }

    fn divide(&self, x: &Element, y: &Element) -> Element {
        self.divide(x, y)
    }
}

impl Word {
    pub(super) fn evaluate<G: Arithmetic>(
        &self,
        group: &G,
        images: &[G::Element],
        context: &Context,
    ) -> Result<G::Element> {
        let value = |word: &Self| word.evaluate(group, images, context);
        let fold = |words: &[Self], join: fn(&G, &G::Element, &G::Element) -> _| {
            let mut values = words.iter().map(value);
            let first = values.next().unwrap_or_else(|| Ok(group.identity()))?;
            values.try_fold(first, |u, v| v.map(|v| join(group, &u, &v)))
        };
        context.check()?;
        match self {
            Self::Generator(i) => images.get(*i).cloned().ok_or_else(|| {
                invalid!("presentation: there is no generator {i} among {}", images.len())
            }),
            Self::Product(factors) => fold(factors, G::multiply),
            Self::Power(base, exponent) => Ok(group.integer_power(&value(base)?, exponent)),
            Self::Conjugate(u, v) => {
                let v = value(v)?;
                Ok(group.divide(&v, &group.multiply(&value(u)?, &v)))
            }
            Self::Commutator(entries) => fold(entries, |group, u, v| {
                group.divide(&group.multiply(v, u), &group.multiply(u, v))
            }),
        }
    }

    /// Adds `times` the exponent sum of each generator to `sums`.
    pub(super) fn add_exponent_sums(&self, times: &Integer, sums: &mut [Integer]) {
        match self {
            Self::Generator(i) => sums.get_mut(*i).into_iter().for_each(|sum| *sum += times),
            Self::Power(base, exponent) => base.add_exponent_sums(&(times * exponent), sums),
            Self::Conjugate(u, _) => u.add_exponent_sums(times, sums),
            Self::Commutator(entries) if entries.len() > 1 => {}
            Self::Product(words) | Self::Commutator(words) => {
                words.iter().for_each(|word| word.add_exponent_sums(times, sums));
            }
        }
    }
}
