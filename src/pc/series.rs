//! From any consistent pc presentation to a weighted one.
//!
//! A [`Filtration`] holds one element b_j of each depth j, with a weight that is a lower bound for
//! its place in the lower exponent-p central series. Sifting the powers and commutators of the b_j
//! raises the bounds, until the b_j of weight at least k are a pc sequence of P_k for each k.
//! Definitions are then chosen layer by layer. All this takes O(n²) commutators a pass, and for
//! most presentations the weights can be read from the relations with no pass at all.

use super::collector::{Group, Letter, letters};
use super::element::Element;
use super::linear::{Basis, Digit, Vector, depth, identity, is_unit};
use super::weighted::{Grading, Relator, Weighted, relators};
use crate::error::internal;
use crate::{Context, Result};

/// An isomorphism between a given pc group and its weighted presentation.
#[derive(Debug)]
pub(crate) struct Translation {
    /// The weighted generators, as elements of the given group.
    pub(crate) to_given: Vec<Element>,
    /// The given generators, as elements of the weighted group.
    pub(crate) to_weighted: Vec<Element>,
}

/// A weighted presentation of `group`, with the isomorphism unless the generators are the same.
pub(crate) fn weigh(group: &Group, context: &Context) -> Result<(Weighted, Option<Translation>)> {
    let apparent = Filtration::apparent(group).and_then(Filtration::define);
    let layers = match apparent {
        Some(layers) => layers,
        None => (Filtration::sifted(group, context)?.define())
            .ok_or_else(|| internal!("a layer of the p-central series is not spanned"))?,
    };
    layers.present(context)
}

struct Filtration<'a> {
    group: &'a Group,
    /// The element b_j, whose first exponent is a 1 at j.
    elements: Vec<Element>,
    weights: Vec<usize>,
}

impl<'a> Filtration<'a> {
    /// The least weights of the given generators that make a p-central series, if the given series
    /// is central. It is the lower one if [`Self::define`] succeeds.
    fn apparent(group: &'a Group) -> Option<Self> {
        let mut weights = vec![1; group.len()];
        for j in 0..group.len() {
            for i in 0..=j {
                let (word, weight) = if i == j {
                    (group.power_word(j), weights[j] + 1)
                } else {
                    match group.conjugate_word(j, i) {
                        [] => continue,
                        [first, rest @ ..] if *first == Letter::new(j, 1) => {
                            (rest, weights[j] + weights[i])
                        }
                        _ => return None,
                    }
                };
                for k in word.iter().map(|letter| letter.index()) {
                    weights[k] = weights[k].max(weight).min(group.len() + 1);
                }
            }
        }
        let is_possible = weights.iter().all(|&weight| weight <= group.len());
        is_possible.then(|| Self { group, elements: identity(group.len()), weights })
    }

    /// The lower exponent-p central series.
    fn sifted(group: &'a Group, context: &Context) -> Result<Self> {
        let n = group.len();
        let mut this = Self { group, elements: identity(n), weights: vec![1; n] };
        let mut is_new = vec![true; n];
        while let Some(j) = is_new.iter().position(|&is_new| is_new) {
            context.check()?;
            is_new[j] = false;
            let power = group.power(&this.elements[j], group.prime().get());
            this.insert(power, this.weights[j] + 1, &mut is_new);
            for i in 0..n {
                // A new element meets this one when its own turn comes.
                if i != j && !is_new[i] {
                    let commutator = group.commutator(&this.elements[j], &this.elements[i]);
                    this.insert(commutator, this.weights[j] + this.weights[i], &mut is_new);
                }
            }
        }
        Ok(this)
    }

    /// Takes note that `x` lies in P_weight.
    fn insert(&mut self, mut x: Element, mut weight: usize, is_new: &mut [bool]) {
        while let Some(j) = depth(&x).filter(|_| weight > 1) {
            if self.weights[j] < weight {
                x = self.group.power(&x, self.group.prime().invert(x[j]));
                std::mem::swap(&mut x, &mut self.elements[j]);
                std::mem::swap(&mut weight, &mut self.weights[j]);
                is_new[j] = true;
            }
            self.strip(&mut x, j);
        }
    }

    /// Divides `x`, of depth j, on the left by the power of b_j that clears that exponent.
    fn strip(&self, x: &mut Element, j: usize) {
        if is_unit(&self.elements[j], j) {
            x[j] = 0;
        } else {
            *x = self.group.product().times_power(&self.elements[j], x[j]).up_to(x);
        }
    }

    /// The coordinates of an element of P_k modulo P_(k+1), where `layer` has the depths of weight k.
    fn coordinates(&self, x: &[Digit], layer: &[usize]) -> Vector {
        let (mut x, mut coordinates) = (Element::from(x), Vector::zero(layer.len()));
        let mut next = 0;
        for (coordinate, &position) in coordinates.iter_mut().zip(layer) {
            for j in next..position {
                if x[j] != 0 {
                    self.strip(&mut x, j);
                }
            }
            (*coordinate, next) = (x[position], position);
        }
        coordinates
    }

    /// Chooses generators with definitions, if the powers and commutators span each layer.
    fn define(self) -> Option<Layers<'a>> {
        let (group, class) = (self.group, self.weights.iter().copied().max().unwrap_or(0));
        let (mut generators, mut definitions) = (Vec::with_capacity(group.len()), Vec::new());
        let (mut ends, mut layers) = (vec![0], Vec::with_capacity(class));
        for weight in 1..=class {
            let depths: Vec<_> = (0..group.len()).filter(|&j| self.weights[j] == weight).collect();
            if weight == 1 {
                generators.extend(depths.iter().map(|&j| self.elements[j].clone()));
            } else {
                let candidates = relators(ends[weight - 2]..ends[weight - 1], ends[1]);
                for (relator, value) in self.choose(candidates, &generators, &depths)? {
                    definitions.push(relator);
                    generators.push(value);
                }
            }
            let mut basis = Basis::new(group.prime(), depths.len());
            for generator in &generators[ends[weight - 1]..] {
                basis.express_or_add(&self.coordinates(generator, &depths));
            }
            ends.push(generators.len());
            layers.push((depths, basis));
        }
        Some(Layers { filtration: self, layers, generators, definitions, ends })
    }

    /// Relators whose values are a basis of a layer. Given generators are preferred, so that a
    /// weighted presentation is kept, and then powers, which keep carries short.
    fn choose(
        &self,
        candidates: impl Iterator<Item = Relator>,
        generators: &[Element],
        depths: &[usize],
    ) -> Option<Vec<(Relator, Element)>> {
        let is_given = |x: &Element| depth(x).is_some_and(|j| is_unit(x, j));
        let evaluated = candidates.map(|relator| (relator, value(self.group, relator, generators)));
        let mut candidates: Vec<_> = evaluated.filter(|(_, x)| !x.is_zero()).collect();
        candidates.sort_by_cached_key(|(_, x)| !is_given(x));
        let mut basis = Basis::new(self.group.prime(), depths.len());
        candidates.retain(|(_, x)| {
            basis.len() < depths.len()
                && basis.express_or_add(&self.coordinates(x, depths)).is_none()
        });
        candidates.sort_by_key(|(_, x)| depth(x));
        (candidates.len() == depths.len()).then_some(candidates)
    }
}

/// The value of a relator, read from the presentation where it is one of the given relations.
fn value(group: &Group, relator: Relator, generators: &[Element]) -> Element {
    let is_given = |j: usize| is_unit(&generators[j], j);
    match relator {
        Relator::Power(j) if is_given(j) => group.element(group.power_word(j)),
        Relator::Commutator(j, i) if is_given(j) && is_given(i) => group.generator_commutator(j, i),
        _ => relator.evaluate(group, generators),
    }
}

/// Weighted generators inside the given group.
struct Layers<'a> {
    filtration: Filtration<'a>,
    /// For each weight, the depths of its b_j, and its generators in their coordinates.
    layers: Vec<(Vec<usize>, Basis)>,
    generators: Vec<Element>,
    definitions: Vec<Relator>,
    ends: Vec<usize>,
}

impl Layers<'_> {
    /// The exponents in the weighted generators of an element of P_weight.
    fn express(&self, mut x: Element, weight: usize) -> Result<Element> {
        let group = self.filtration.group;
        let mut exponents = Vector::zero(group.len());
        for (k, (depths, basis)) in self.layers.iter().enumerate().skip(weight - 1) {
            if x.is_zero() {
                break;
            }
            let layer = self.ends[k]..self.ends[k + 1];
            let coefficients = (basis.express(&self.filtration.coordinates(&x, depths)))
                .ok_or_else(|| internal!("the generators of a layer are dependent"))?;
            if k + 1 < self.layers.len() && !coefficients.is_zero() {
                let generators = &self.generators[layer.clone()];
                x = group.product().times_image(letters(&coefficients), generators).up_to(&x);
            }
            exponents[layer].copy_from_slice(&coefficients);
        }
        Ok(exponents)
    }

    fn present(self, context: &Context) -> Result<(Weighted, Option<Translation>)> {
        let (given, n) = (self.filtration.group, self.generators.len());
        if (0..n).all(|j| is_unit(&self.generators[j], j)) {
            let Self { ends, definitions, .. } = self;
            return Ok((
                Weighted { group: given.clone(), grading: Grading { ends, definitions } },
                None,
            ));
        }
        let weight = |j: usize| self.ends.partition_point(|&end| end <= j);
        let mut group = Group::new(given.prime(), n, 0);
        for i in (0..n).rev() {
            context.check()?;
            let power = value(given, Relator::Power(i), &self.generators);
            group.set_power(i, letters(&self.express(power, weight(i) + 1)?));
            for j in (i + 1..n).take_while(|&j| weight(j) + weight(i) <= self.layers.len()) {
                let commutator = value(given, Relator::Commutator(j, i), &self.generators);
                let mut conjugate = self.express(commutator, weight(j) + weight(i))?;
                conjugate[j] = 1;
                group.set_conjugate(j, i, letters(&conjugate));
            }
            group.close(i);
        }
        let to_weighted = (0..n).map(|j| self.express(given.generator(j), 1));
        let to_weighted = to_weighted.collect::<Result<_>>()?;
        let Self { ends, definitions, generators: to_given, .. } = self;
        Ok((
            Weighted { group, grading: Grading { ends, definitions } },
            Some(Translation { to_given, to_weighted }),
        ))
    }
}
