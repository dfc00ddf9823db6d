//! The general case, from the components over Q that Singular finds.
//!
//! In a group, the identity is a smooth point, every component has the same dimension, and the
//! vector fields x ↦ xX of the Lie algebra are tangent to each. Where all that holds, the components
//! over C are cosets zH of the identity's. The solutions Z are then a group as soon as Zz ⊆ Z for
//! one z in each coset, and a slice of each component over Q holds such z for all its cosets.

use super::chart::Chart;
use super::polynomials::{Substitution, substitute};
use super::{entry, not_a_group, not_closed, place};
use crate::error::{internal, invalid};
use crate::rational::Matrix;
use crate::singular::{self, Claim, Component};
use crate::{Context, Polynomial, Result};

/// A basis of the Lie algebra of the solutions, if they are a group of the kind that is wanted.
pub(super) fn lie_algebra(
    chart: &Chart,
    identity_component: bool,
    context: &Context,
) -> Result<Vec<Matrix>> {
    let components = singular::invertible_components(chart.equations(), chart.entries(), context)?;
    let holds_identity = |c: &&Component| c.prime.iter().all(|f| chart.at_identity(f) == 0);
    let (first, others): (Vec<_>, Vec<_>) = components.iter().partition(holds_identity);
    let identity = first.first().ok_or_else(|| internal!("no component holds the identity"))?;

    let tangents = chart.tangent_space(&identity.prime, context)?;
    if first.len() > 1 || tangents.len() != identity.dimension() {
        return Err(not_a_group("the identity is a singular point of them, and a group is smooth"));
    }
    if others.iter().any(|other| other.dimension() != identity.dimension()) {
        return Err(not_a_group("they have components of different dimensions"));
    }

    let mut claims = Vec::new();
    for (i, component) in components.iter().enumerate() {
        let members = chart.obstructions(&component.prime, &tangents, context)?;
        claims.push(Claim { ideals: i..i + 1, extra: Vec::new(), members });
    }
    for other in &others {
        let (right, extra) = representatives(chart, other, context)?;
        let members = chart.product_conditions(&right, context)?;
        claims.push(Claim { ideals: 0..components.len(), extra, members });
    }
    let primes: Vec<_> = components.iter().map(|component| &component.prime[..]).collect();
    if !singular::all_hold(&primes, &claims, "check that the solutions are a group", context)? {
        return Err(not_closed());
    }
    if !others.is_empty() && !identity_component {
        return Err(invalid!(
            "the group is not connected: it has {} components over Q, each of dimension {}; give \
             `Problem::identity_component` to go on with the one that holds the identity",
            components.len(),
            identity.dimension()
        ));
    }
    Ok(tangents)
}

/// The matrices in the component's slice: their entries and their equations, in fresh variables.
fn representatives(
    chart: &Chart,
    component: &Component,
    context: &Context,
) -> Result<(Vec<Polynomial>, Vec<Polynomial>)> {
    let degree = chart.entries().len().isqrt();
    let fresh = |y| (y, entry(place(y).0 + degree, place(y).1).into());
    let mut images: Substitution = chart.coordinates().map(fresh).collect();
    images.extend(component.slice.iter().cloned());
    let restrict = |list: &[Polynomial]| -> Result<Vec<_>> {
        list.iter().map(|f| substitute(f, &images, context)).collect()
    };
    Ok((restrict(chart.entries())?, restrict(&component.prime)?))
}
