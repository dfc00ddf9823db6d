//! Aut(P) for a weighted presentation, in the form in which other algorithms use it.

use super::lift::{Lifter, Map};
use super::{centre, top};
use crate::finite::Field;
use crate::group::Subgroup;
use crate::pc::{Element, Weighted};
use crate::{Context, Result};

/// A group of automorphisms, each as the images of the generators of weight 1. Its top is what it
/// induces on P/Φ(P), and its base is listed shallowest first.
pub(crate) type Generators = Subgroup<Vec<Element>>;

/// The automorphisms of a group that is not trivial.
pub(crate) fn of_weighted(weighted: &Weighted, context: &Context) -> Result<Generators> {
    let field = Field::new(weighted.prime().get().into())?;
    let lifter = Lifter::new(weighted, field, context)?;
    let centres = centre::centres(weighted, field, context)?;
    let settings = (field, top::CUTOFFS);
    let top = top::induced_group(weighted, &centres.subspaces, &lifter, settings, context)?;
    let images = |maps: Vec<Map>| maps.into_iter().map(|map| map.into_images(weighted)).collect();
    Ok(Subgroup::new(images(top.maps), top.order, images(lifter.kernel)))
}
