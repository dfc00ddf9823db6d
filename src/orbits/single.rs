//! The stabiliser of one subspace, and a transporter to another.
//!
//! A short orbit is listed, and a long one is avoided by the ladder. Which is cheaper cannot be told
//! beforehand, so the two take turns, with ever more memory.

use super::frame::Framed;
use super::ladder::Ladder;
use crate::error::internal;
use crate::finite::{Matrix, Subspace};
use crate::group::{Element, Orbit, Subgroup};
use crate::{Context, Error, Result, canonical};

/// The memory for the first turn, in which an orbit of a few thousand subspaces is listed.
const FIRST_TURN: u64 = 1 << 20;

/// The stabiliser, and an element that takes the subspace to the image, if there is one.
pub(super) type Found = (Subgroup<Matrix>, Option<Matrix>);

type Method = fn(&Framed, &Matrix, Option<&Matrix>, &Context) -> Result<Found>;

/// Both subspaces are in echelon form, and have one dimension.
pub(super) fn stabiliser(
    framed: &Framed,
    subspace: &Matrix,
    image: Option<&Matrix>,
    context: &Context,
) -> Result<Found> {
    let (mut memory, most) = (FIRST_TURN, context.limits().memory);
    loop {
        let cramped = context.cramped(memory);
        for (method, is_last) in [(by_orbit as Method, false), (by_ladder, memory >= most)] {
            match method(framed, subspace, image, &cramped) {
                Err(Error::Limit(_)) if !is_last => {}
                outcome => return outcome,
            }
        }
        memory = memory.saturating_mul(8);
    }
}

/// Lists the orbits of the normal p-subgroup by their canonical forms (Schwingel, section 3.4).
pub(super) fn by_orbit(
    framed: &Framed,
    subspace: &Matrix,
    image: Option<&Matrix>,
    context: &Context,
) -> Result<Found> {
    let (Framed { frame, group, .. }, quiet) = (framed, context.quiet());
    let least = |rows: Matrix| canonical::least(&group.base, Subspace::span(rows).basis(), &quiet);
    let form = |rows: Matrix| match group.base[..] {
        [] => Ok(Subspace::span(rows).into_basis()),
        _ => least(rows).map(|least| least.form),
    };
    let start = least(subspace.clone())?;
    let (mut orbit, home) = (Orbit::new(start.form), start.transporter.inverted());
    let bytes = Matrix::bytes(frame.field, subspace.rows(), subspace.columns());
    orbit.close(&group.tops, |rows, g| form(rows * g), bytes, context)?;

    let inverses: Vec<_> = group.tops.iter().map(Matrix::inverted).collect();
    let bring_home = |source: &Matrix, g: Matrix| {
        let Some(point) = orbit.position(&form(source * &g)?) else { return Ok(None) };
        let g = orbit.path(point).fold(g, |g, label| &g * &inverses[label]);
        Ok(Some(&(&g * &least(source * &g)?.transporter) * &home))
    };
    let bring_back =
        |g| bring_home(subspace, g)?.ok_or_else(|| internal!("an orbit is not closed"));
    let known = (orbit.len(), start.stabiliser);
    let stabiliser =
        group.stabiliser(known, bring_back, &frame.sections, &mut context.random(), context)?;
    let identity = Matrix::identity(frame.field, subspace.columns());
    let back = image.map(|image| bring_home(image, identity)).transpose()?;
    Ok((stabiliser, back.flatten().map(|g| g.inverted())))
}

pub(super) fn by_ladder(
    framed: &Framed,
    subspace: &Matrix,
    image: Option<&Matrix>,
    context: &Context,
) -> Result<Found> {
    let Framed { frame, group, .. } = framed;
    let mut ladder = Ladder::new(frame, &frame.sections, group, context);
    let (class, there) = ladder.discover(subspace)?;
    let other = image.map(|image| ladder.discover(image)).transpose()?;
    let transporter = other.filter(|other| other.0 == class).map(|(_, g)| &there * &g.inverted());
    let stabiliser = ladder.classes[class]
        .stabiliser
        .as_ref()
        .ok_or_else(|| internal!("a class has no stabiliser"))?;
    let back = there.inverted();
    Ok((stabiliser.map(|g| &(&there * g) * &back), transporter))
}
