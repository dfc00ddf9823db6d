//! A pc presentation of a subgroup of a p-group with triangular coordinates.
//!
//! The sieve holds at most one element for each place. When the p-th powers and the conjugates of
//! its members pass through it, they are a pc sequence, and the ways in which those pass are the
//! relations. For a group of order p^n that takes O(n³ log p) products.

use std::collections::BTreeMap;

use super::super::collector::{Group, Letter, letters};
use super::super::linear::{Digit, Prime};
use super::super::presentation::check_length;
use super::super::series::weigh;
use super::super::weighted::{Relator, Weighted};
use super::no_p_group;
use crate::error::internal;
use crate::finite::check_memory;
use crate::group::Element;
use crate::{Context, Result};

/// Coordinates over GF(p), each of which is a homomorphism where the earlier ones vanish.
pub(super) trait Triangular<E> {
    fn prime(&self) -> Prime;

    /// The place and the value of the first coordinate that is not 0.
    fn lead(&self, g: &E) -> Option<(usize, Digit)>;

    /// The size of an element.
    fn bytes(&self) -> usize;
}

/// A normal word, with places for generators.
type Sifted = Vec<(usize, Digit)>;

struct Sieve<'a, E, T> {
    identity: &'a E,
    coordinates: &'a T,
    /// For each place, the member whose first coordinate is a 1 there, and its inverse.
    members: BTreeMap<usize, (E, E)>,
    /// The places, in the order in which they were filled.
    filled: Vec<usize>,
    context: &'a Context,
}

/// A weighted presentation of the group that `generators` generate, and its pc generators.
pub(super) fn present<E: Element + PartialEq, T: Triangular<E>>(
    identity: &E,
    coordinates: &T,
    generators: &[E],
    context: &Context,
) -> Result<(Weighted, Vec<E>)> {
    let (members, filled) = (BTreeMap::new(), Vec::new());
    let mut sieve = Sieve { identity, coordinates, members, filled, context };
    let words: Vec<_> = generators.iter().map(|g| sieve.sift(g.clone())).collect::<Result<_>>()?;
    let pc = sieve.close()?;
    let words: Vec<_> = words.iter().map(|word| pc.element(&sieve.numbered(word))).collect();

    let (weighted, translation) = weigh(&pc, context)?;
    let members: Vec<_> = sieve.members.into_values().map(|(member, _)| member).collect();
    let (elements, words) = match translation {
        None => (members, words),
        Some(translation) => (
            translation.to_given.iter().map(|x| value(identity, letters(x), &members)).collect(),
            words.iter().map(|x| weighted.group.image(x, &translation.to_weighted)).collect(),
        ),
    };
    let is_reached = |(g, word): (&E, &_)| value(identity, letters(word), &elements) == *g;
    if !generators.iter().zip(words.iter().map(|word| &word[..])).all(is_reached) {
        return Err(internal!("the pc generators do not give the caller's generators"));
    }
    check_relations(identity, &weighted, &elements, context)?;
    Ok((weighted, elements))
}

impl<E: Element + PartialEq, T: Triangular<E>> Sieve<'_, E, T> {
    /// The word of `g`. What does not pass becomes a member.
    fn sift(&mut self, mut g: E) -> Result<Sifted> {
        let mut word = Sifted::new();
        self.context.check()?;
        while let Some((place, exponent)) = self.coordinates.lead(&g) {
            if !self.members.contains_key(&place) {
                self.insert(
                    place,
                    g.power(self.coordinates.prime().invert(exponent)).into_owned(),
                )?;
            }
            g = self.members[&place].1.power(exponent).times(&g);
            word.push((place, exponent));
        }
        if g != *self.identity {
            return Err(no_p_group("the characteristic and another prime divide its order"));
        }
        Ok(word)
    }

    fn insert(&mut self, place: usize, member: E) -> Result<()> {
        self.filled.push(place);
        let (count, p) = (self.filled.len(), self.coordinates.prime().get());
        check_length(count, self.context)?;
        let bytes = 3 * count as u64 * self.coordinates.bytes() as u64;
        check_memory(bytes, format_args!("a group of order at least {p}^{count}"), self.context)?;
        let inverse = member.inverted();
        self.members.insert(place, (member, inverse));
        Ok(())
    }

    /// Sifts all powers and conjugates, and returns the presentation that they give.
    fn close(&mut self) -> Result<Group> {
        let prime = self.coordinates.prime();
        let (mut relations, mut done) = (BTreeMap::new(), 0);
        while let Some(&new) = self.filled.get(done) {
            self.context.report("pc generator", done, None)?;
            done += 1;
            for number in 0..done {
                let (i, j) = (new.min(self.filled[number]), new.max(self.filled[number]));
                let ((g, inverse), (h, _)) = (&self.members[&i], &self.members[&j]);
                let value = if i == j {
                    g.power(prime.get()).into_owned()
                } else {
                    inverse.times(h).times(g)
                };
                if value != *h {
                    relations.insert((i, j), self.sift(value)?);
                }
            }
        }
        let places: Vec<_> = self.members.keys().copied().collect();
        let mut pc = Group::new(prime, places.len(), 0);
        for i in (0..places.len()).rev() {
            for j in i..places.len() {
                let Some(word) = relations.get(&(places[i], places[j])) else { continue };
                let word = numbered(&places, word);
                if i == j { pc.set_power(i, word) } else { pc.set_conjugate(j, i, word) }
            }
            pc.close(i);
        }
        Ok(pc)
    }

    fn numbered(&self, word: &Sifted) -> Vec<Letter> {
        numbered(&self.members.keys().copied().collect::<Vec<_>>(), word)
    }
}

fn numbered(places: &[usize], word: &Sifted) -> Vec<Letter> {
    let number = |place| places.partition_point(|&earlier| earlier < place);
    word.iter().map(|&(place, exponent)| Letter::new(number(place), exponent)).collect()
}

fn value<E: Element>(identity: &E, word: impl Iterator<Item = Letter>, generators: &[E]) -> E {
    let powers = word.map(|letter| generators[letter.index()].power(letter.exponent));
    powers.fold(identity.clone(), |product, factor| product.times(&factor))
}

/// The self-check, that `elements` keep the relations. If they also give the caller's generators,
/// they map the presented group onto the caller's, which has a different element for each of its.
fn check_relations<E: Element + PartialEq>(
    identity: &E,
    weighted: &Weighted,
    elements: &[E],
    context: &Context,
) -> Result<()> {
    for relator in (2..=weighted.class() + 1).flat_map(|weight| weighted.relators(weight)) {
        context.check()?;
        let right = value(identity, weighted.value(relator).iter().copied(), elements);
        let holds = match relator {
            Relator::Power(j) => *elements[j].power(weighted.prime().get()) == right,
            Relator::Commutator(j, i) => {
                let (h, g) = (&elements[j], &elements[i]);
                h.times(g) == g.times(h).times(&right)
            }
        };
        if !holds {
            return Err(internal!("the pc generators do not keep the relations"));
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::super::tree::Tree;
    use super::*;

    #[test]
    fn the_check_rejects_spoiled_pc_generators() {
        let (one, context) = (vec![0, 1, 2, 3], Context::default());
        let dihedral = [vec![1, 2, 3, 0], vec![0, 3, 2, 1]];
        let tree = Tree::new(4, &dihedral, &context).unwrap();
        let (weighted, mut elements) = present(&one, &tree, &dihedral, &context).unwrap();
        assert!(check_relations(&one, &weighted, &elements, &context).is_ok());
        elements.swap(1, 2);
        assert!(check_relations(&one, &weighted, &elements, &context).is_err());
    }
}
