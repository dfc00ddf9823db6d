//! Maps between pc groups, each given by the images of the pc generators.

use std::ops::Deref;

use super::collector::{Group, Letter, letters};
use super::element::Element;
use super::linear::{Digit, Echelon, Prime, Vector, depth};
use super::weighted::{Grading, Relator, Weighted};
use crate::{Context, Result};

impl Group {
    /// Whether `images` in `target` keep all the relations of this group.
    pub(crate) fn maps_into(
        &self,
        target: &Self,
        images: &[Element],
        context: &Context,
    ) -> Result<bool> {
        let image = |start: &[_], word: &[Letter]| {
            target.starting(start).times_image(word.iter().copied(), images).finish()
        };
        let depths: Vec<_> = images.iter().map(|x| depth(x).unwrap_or(target.len())).collect();
        for (j, y) in images.iter().enumerate() {
            context.check()?;
            if target.power(y, self.prime().get()) != image(&[], self.power_word(j)) {
                return Ok(false);
            }
            for (i, x) in images[..j].iter().enumerate() {
                let conjugate = match self.conjugate_word(j, i) {
                    [] if target.tails_commute(depths[j], depths[i]) => continue,
                    [] => &[Letter::new(j, 1)],
                    word => word,
                };
                if target.multiply(y, x) != image(x, conjugate) {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }
}

impl Grading {
    /// Whether `elements` generate the group, as they do if they span it modulo Φ(P).
    pub(crate) fn is_generated_by(
        &self,
        prime: Prime,
        elements: &[impl Deref<Target = [Digit]>],
    ) -> bool {
        let tops: Vec<_> = elements.iter().map(|x| Vector::from(&x[..self.rank()])).collect();
        Echelon::spanned(prime, &tops).rank() == self.rank()
    }
}

impl Weighted {
    /// The images in `target` of the first `count` generators, from those of the first d.
    pub(crate) fn table(&self, images: &[Element], count: usize, target: &Group) -> Vec<Element> {
        let mut table = Vec::with_capacity(count);
        table.extend_from_slice(images);
        table.iter_mut().for_each(|image| image.resize(target.len()));
        for generator in table.len()..count {
            table.push(self.definition(generator).evaluate(target, &table));
        }
        table
    }

    /// The two sides of a relation under a map into `target`, arranged so that no inverse is needed.
    pub(crate) fn sides(
        &self,
        relator: Relator,
        target: &Group,
        table: &[Element],
    ) -> (Element, Element) {
        let word = self.value(relator).iter().copied();
        let word = word.take_while(|letter| letter.index() < target.len());
        let (left, mut right) = match relator {
            Relator::Power(_) => (relator.evaluate(target, table), target.product()),
            Relator::Commutator(j, i) => {
                let mut right = target.starting(&table[i]);
                right.times(&table[j]);
                (target.multiply(&table[j], &table[i]), right)
            }
        };
        (left, right.times_image(word, table).finish())
    }

    /// The preimages of the first `count` generators under an isomorphism from another weighted
    /// presentation onto this one. There are none if it is singular on a layer.
    pub(crate) fn preimages(&self, images: &[Element], count: usize) -> Option<Vec<Element>> {
        let (group, prime) = (&self.group, self.prime());
        let on_layer = |weight| {
            let layer = self.layer(weight);
            let rows: Vec<Vector> =
                images[layer.clone()].iter().map(|x| x[layer.clone()].into()).collect();
            Some((layer, prime.matrix_inverse(&rows)?))
        };
        let layers: Vec<_> = (1..=self.class()).map(on_layer).collect::<Option<_>>()?;
        let preimage = |j| {
            let (mut rest, mut exponents) = (group.generator(j), Vector::zero(group.len()));
            for (layer, inverse) in &layers[self.weight(j) - 1..] {
                let part = prime.combine(&rest[layer.clone()], inverse, layer.len());
                rest = group
                    .product()
                    .times_image(letters(&part), &images[layer.clone()])
                    .up_to(&rest);
                exponents[layer.clone()].copy_from_slice(&part);
            }
            exponents
        };
        Some((0..count).map(preimage).collect())
    }
}
