//! Aut(P) for a weighted presentation, in the form in which other algorithms use it.

use malachite::Natural;

use super::graded::Graded;
use super::lift::{Lifter, Map};
use super::{centre, top};
use crate::finite::Field;
use crate::pc::{Element, Weighted};
use crate::{Context, Result};

/// Generators of Aut(P), each as the images of the generators of weight 1.
pub(crate) struct Generators {
    /// Their actions on P/Φ(P) generate the group that Aut(P) induces there.
    pub(crate) tops: Vec<Vec<Element>>,
    /// The order of that group.
    pub(crate) top_order: Natural,
    /// A pc sequence for the automorphisms that are trivial on P/Φ(P), shallowest first.
    pub(crate) base: Vec<Vec<Element>>,
}

/// The automorphisms of a group that is not trivial.
pub(crate) fn of_weighted(weighted: &Weighted, context: &Context) -> Result<Generators> {
    let field = Field::new(weighted.prime().get().into())?;
    let lifter = Lifter::new(weighted, field, context)?;
    let centres = centre::centres(weighted, field, context)?;
    let graded = Graded::new(weighted);
    let (top, top_order) =
        top::induced_group(&graded, &centres.subspaces, &lifter, field, context)?;
    let images = |maps: Vec<Map>| maps.into_iter().map(|map| map.into_images(weighted)).collect();
    Ok(Generators { tops: images(top), top_order, base: images(lifter.kernel) })
}
