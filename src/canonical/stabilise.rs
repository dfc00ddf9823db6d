//! The stabiliser of a point in a p-group, without its orbit (Schwingel, section 3.3).
//!
//! The group moves the point's coordinates over GF(p) triangularly: on the elements that fix the
//! coordinates before the j-th, the change in the j-th is a homomorphism to GF(p). The *weight* of
//! an element is the first coordinate that it changes. Of the members of a base that share a weight,
//! the last becomes the pivot and cancels that weight in the others. As each member is multiplied
//! only by later ones, those that end up fixing the point are a base of its stabiliser. For a base of
//! length n and an orbit of length p^m this takes at most nm multiplications.

use std::collections::BTreeMap;

use crate::Result;
use crate::finite::Field;

/// A p-group that acts on the coordinates of one point.
pub(crate) trait Moves {
    type Element;

    /// The first coordinate that `g` changes, and by how much; `None` if it fixes the point.
    fn weight(&mut self, g: &mut Self::Element) -> Result<Option<(usize, u32)>>;

    /// Multiplies `g` by `h` to the `exponent`, which is in 1..p. Either side will do.
    fn multiply(&mut self, g: &mut Self::Element, h: &Self::Element, exponent: u32) -> Result<()>;
}

/// A member of the base that changes the coordinate `weight` by `change`, and none before it.
pub(crate) struct Pivot<E> {
    pub(crate) weight: usize,
    pub(crate) change: u32,
    pub(crate) element: E,
}

/// A base, split by a point.
pub(crate) struct Split<E> {
    /// A base of the point's stabiliser.
    pub(crate) stabiliser: Vec<E>,
    /// One element for each factor p of the orbit's length, by increasing weight.
    pub(crate) pivots: Vec<Pivot<E>>,
}

/// Splits `base`, whose tails generate a series with factors of order p, the characteristic.
pub(crate) fn stabilise<M: Moves>(
    field: Field,
    base: Vec<M::Element>,
    moves: &mut M,
) -> Result<Split<M::Element>> {
    let mut stabiliser = Vec::with_capacity(base.len());
    let mut pivots = BTreeMap::<usize, Pivot<M::Element>>::new();
    'base: for mut element in base.into_iter().rev() {
        while let Some((weight, change)) = moves.weight(&mut element)? {
            let Some(pivot) = pivots.get(&weight) else {
                pivots.insert(weight, Pivot { weight, change, element });
                continue 'base;
            };
            let exponent = field.neg(field.div(change, pivot.change));
            moves.multiply(&mut element, &pivot.element, exponent)?;
        }
        stabiliser.push(element);
    }
    stabiliser.reverse();
    Ok(Split { stabiliser, pivots: pivots.into_values().collect() })
}
