//! A group of known order, and the stabilisers in it.

use std::ops::Range;

use malachite::Natural;
use malachite::base::num::arithmetic::traits::{DivMod, Pow};
use malachite::base::num::basic::traits::One;

use super::{Linear, Shuffle, generators};
use crate::context::Random;
use crate::error::internal;
use crate::{Context, Result};

/// A group, as an extension of a normal p-subgroup by its top.
#[derive(Clone, Debug)]
pub(crate) struct Subgroup<E> {
    /// Generators modulo the p-subgroup. There are none if the top is trivial.
    pub(crate) tops: Vec<E>,
    pub(crate) top_order: Natural,
    /// Generators of the p-subgroup, whose tails generate a series with factors of order p.
    pub(crate) base: Vec<E>,
}

impl<E> Subgroup<E> {
    pub(crate) fn new(mut tops: Vec<E>, top_order: Natural, base: Vec<E>) -> Self {
        tops.retain(|_| top_order > Natural::ONE);
        Self { tops, top_order, base }
    }

    pub(crate) fn order(&self, prime: u32) -> Natural {
        &self.top_order * Natural::from(prime).pow(self.base.len() as u64)
    }

    /// The same group in another form.
    pub(crate) fn map<F>(&self, mut convert: impl FnMut(&E) -> F) -> Subgroup<F> {
        let tops = self.tops.iter().map(&mut convert).collect();
        Subgroup {
            tops,
            top_order: self.top_order.clone(),
            base: self.base.iter().map(convert).collect(),
        }
    }
}

impl<E: Linear> Subgroup<E> {
    /// The stabiliser of a point whose orbit is made of `index` orbits of the p-subgroup, in which
    /// its stabiliser has the given `base`. `bring_back` follows an element by one that undoes what
    /// it does to the point, and that depends on nothing else.
    pub(crate) fn stabiliser(
        &self,
        (index, base): (usize, Vec<E>),
        mut bring_back: impl FnMut(E) -> Result<E>,
        sections: &[Range<usize>],
        random: &mut Random,
        context: &Context,
    ) -> Result<Self> {
        let (top_order, rest) = (&self.top_order).div_mod(Natural::from(index));
        let tops = if rest != 0 {
            return Err(internal!(
                "an orbit of length {index} in a group of order {}",
                self.top_order
            ));
        } else if top_order == 1 {
            Vec::new()
        } else if index == 1 {
            self.tops.iter().cloned().map(bring_back).collect::<Result<_>>()?
        } else {
            let mut shuffle = Shuffle::new(&self.tops);
            let draw = |random: &mut Random| bring_back(shuffle.next(random));
            generators(sections, &top_order, draw, random, context)?
        };
        Ok(Self { tops, top_order, base })
    }
}
