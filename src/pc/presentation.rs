//! Pc presentations as callers write them, and the checked group that one defines.

use std::fmt;

use malachite::Integer;

use malachite::Natural;

use super::collector::{Group, Letter, MAX_LENGTH, letters};
use super::element::Element;
use super::linear::{Digit, Prime};
use super::listed::Listed;
use super::word::Arithmetic;
use crate::error::{invalid, limit};
use crate::{Context, Result, words};

/// The left side of a pc relation. Generators count from 0 here, and from 1 in text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LeftSide {
    /// g_i^p.
    Power(usize),
    /// [g_j, g_i] = g_j⁻¹ g_i⁻¹ g_j g_i, with the generators in either order.
    Commutator(usize, usize),
    /// g_i⁻¹ g_j g_i for `Conjugate(j, i)`, where i < j.
    Conjugate(usize, usize),
}

/// A product of powers of generators, as pairs of a generator and an exponent.
pub type Syllables = Vec<(usize, i64)>;

/// A power-commutator presentation of a group of order p^n.
///
/// Each right side uses only generators after the first generator of its left side. A power or a
/// commutator that is left out is trivial. The presentation need not refine a central series.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PcPresentation {
    /// The prime p.
    pub prime: u64,
    /// The number n of generators.
    pub length: usize,
    /// The relations, in any order.
    pub relations: Vec<(LeftSide, Syllables)>,
}

impl LeftSide {
    /// The generators, the later one first.
    pub(crate) fn generators(self) -> (usize, usize) {
        match self {
            Self::Power(i) => (i, i),
            Self::Commutator(j, i) | Self::Conjugate(j, i) => (j.max(i), j.min(i)),
        }
    }
}

/// A relation as text, such as `[g2,g1] = g3*g4^2`.
pub(super) struct Shown<'a>(pub(super) u64, pub(super) &'a (LeftSide, Syllables));

impl fmt::Display for Shown<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(prime, (left, right)) = self;
        let number = |i: &usize| i.saturating_add(1);
        match left {
            LeftSide::Power(i) => write!(f, "g{}^{prime} = ", number(i))?,
            LeftSide::Commutator(j, i) => write!(f, "[g{},g{}] = ", number(j), number(i))?,
            LeftSide::Conjugate(j, i) => write!(f, "g{}^g{} = ", number(j), number(i))?,
        }
        f.write_str(&words::short_word(right))
    }
}

impl PcPresentation {
    /// A presentation on `length` generators of relative order `prime`.
    pub fn new(prime: u64, length: usize, relations: Vec<(LeftSide, Syllables)>) -> Self {
        Self { prime, length, relations }
    }

    /// The relations as text, such as `[g2,g1] = g3*g4^2`.
    pub fn relation_texts(&self) -> impl Iterator<Item = impl fmt::Display> {
        <dyn Listed>::texts(self)
    }

    pub(crate) fn order(&self) -> Natural {
        <dyn Listed>::order(self)
    }

    /// The nontrivial powers and commutators of a group, with normal words on the right.
    pub(crate) fn of(group: &Group) -> Self {
        let syllable = |letter: Letter| (letter.index(), i64::from(letter.exponent));
        let mut relations = Vec::new();
        for j in 0..group.len() {
            if let word @ [_, ..] = group.power_word(j) {
                relations.push((LeftSide::Power(j), word.iter().copied().map(syllable).collect()));
            }
            for i in (0..j).filter(|&i| !group.conjugate_word(j, i).is_empty()) {
                let word = match group.conjugate_word(j, i) {
                    [first, rest @ ..] if *first == Letter::new(j, 1) => {
                        rest.iter().copied().map(syllable).collect()
                    }
                    _ => letters(&group.generator_commutator(j, i)).map(syllable).collect(),
                };
                relations.push((LeftSide::Commutator(j, i), word));
            }
        }
        Self::new(group.prime().get().into(), group.len(), relations)
    }

    /// The group, if the presentation is well formed and consistent.
    pub(crate) fn group(&self, context: &Context) -> Result<Group> {
        let prime = Prime::new(self.prime)?;
        check_length(self.length, context)?;
        self.relations.iter().try_for_each(|relation| self.check_shape(relation))?;
        let mut relations: Vec<_> = self.relations.iter().collect();
        relations.sort_by_key(|(left, _)| (left.generators().1, left.generators().0));

        let mut group = Group::new(prime, self.length, 0);
        for i in (0..self.length).rev() {
            let mut previous: Option<(&(LeftSide, Syllables), Element)> = None;
            while let Some(relation) = relations.pop_if(|(left, _)| left.generators().1 == i) {
                let (j, value) = (relation.0.generators().0, right_side(&group, relation));
                if let Some((other, its_value)) = &previous
                    && other.0.generators().0 == j
                    && *its_value != value
                {
                    let [a, b] = [other, relation].map(|relation| Shown(self.prime, relation));
                    return Err(invalid!("the presentation is inconsistent: it has {b} and {a}"));
                }
                if j == i {
                    group.set_power(i, letters(&value));
                } else if letters(&value).next().is_some() {
                    group.set_conjugate(j, i, letters(&value));
                } else {
                    let (shown, j) = (Shown(self.prime, relation), j + 1);
                    return Err(invalid!("the presentation is inconsistent: {shown} makes g{j} 1"));
                }
                previous = Some((relation, value));
            }
            group.close(i);
            group.check_extension(i, context)?;
        }
        Ok(group)
    }

    fn check_shape(&self, relation: &(LeftSide, Syllables)) -> Result<()> {
        let (shown, (left, right)) = (Shown(self.prime, relation), relation);
        let (j, i) = left.generators();
        let used = || right.iter().map(|&(generator, _)| generator);
        if let Some(unknown) = used().chain([j]).find(|&generator| generator >= self.length) {
            let (unknown, length) = (unknown.saturating_add(1), self.length);
            return Err(invalid!("relation {shown}: there is no g{unknown} in length {length}"));
        }
        match *left {
            LeftSide::Commutator(..) if i == j => {
                Err(invalid!("relation {shown}: a commutator needs two different generators"))
            }
            LeftSide::Conjugate(j, i) if j <= i => {
                Err(invalid!("relation {shown}: conjugate the later generator by the earlier one"))
            }
            _ if used().any(|generator| generator <= i) => Err(invalid!(
                "relation {shown}: the right side may use only generators after g{}",
                i + 1
            )),
            _ => Ok(()),
        }
    }
}

/// Refuses a group with more pc generators than the limit.
pub(super) fn check_length(length: usize, context: &Context) -> Result<()> {
    let most = context.limits().pc_length.min(MAX_LENGTH);
    if length > most {
        return Err(limit!(
            "the group has {length} pc generators, past the limit of {most}; raise `Limits::pc_length`"
        ));
    }
    Ok(())
}

/// The power or the conjugate that a relation of g_i gives, in the finished group G_(i+1).
fn right_side(group: &Group, (left, right): &(LeftSide, Syllables)) -> Element {
    let mut product = group.product();
    for &(generator, exponent) in right {
        match Digit::try_from(exponent) {
            Ok(e) if e < group.prime().get() => product.times_letter(generator, e),
            _ => product
                .times(&group.integer_power(&group.generator(generator), &Integer::from(exponent))),
        };
    }
    let value = product.finish();
    match *left {
        LeftSide::Commutator(j, i) if j > i => group.multiply(&group.generator(j), &value),
        LeftSide::Commutator(_, j) => group.multiply(&group.generator(j), &group.inverse(&value)),
        LeftSide::Power(_) | LeftSide::Conjugate(..) => value,
    }
}
