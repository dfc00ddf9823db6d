//! Random elements by product replacement, with an accumulator (Celler et al. 1995; Leedham-Green
//! and Murray 2002). They are not proved uniform, so only the time may depend on them.

use rand::RngExt;

use super::Element;
use crate::context::Random;

/// The steps for each slot after which a caller's own generators have been forgotten.
const WARM_UP: usize = 12;

pub(crate) struct Shuffle<E> {
    slots: Vec<E>,
    product: E,
}

impl<E: Element> Shuffle<E> {
    /// For one or more generators that are random themselves.
    pub(crate) fn new(generators: &[E]) -> Self {
        let slots = generators.iter().chain(&generators[..1]).cloned().collect();
        Self { slots, product: generators[generators.len() - 1].clone() }
    }

    /// For one or more generators of any kind.
    pub(crate) fn warm(generators: &[E], random: &mut Random) -> Self {
        let mut shuffle = Self::new(generators);
        shuffle.slots.extend_from_slice(generators);
        (0..WARM_UP * shuffle.slots.len()).for_each(|_| _ = shuffle.next(random));
        shuffle
    }

    pub(crate) fn next(&mut self, random: &mut Random) -> E {
        let count = self.slots.len();
        let first = random.random_range(0..count);
        let second = (first + random.random_range(1..count)) % count;
        self.slots[first] = self.slots[first].times(&self.slots[second]);
        self.product = self.product.times(&self.slots[random.random_range(0..count)]);
        self.product.clone()
    }
}
