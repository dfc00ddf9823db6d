//! The p-quotient algorithm: the largest p-quotient of a finitely presented group, class by class.
//!
//! The quotient of class c + 1 is the p-cover of the quotient of class c, modulo the values that
//! the group's relators take in it. A generator that is not needed in the Frattini quotient has a
//! tail of its own on its image.

mod check;
#[cfg(test)]
mod tests;

use malachite::{Integer, Natural};

use self::check::check;
use super::cover::Cover;
use super::dense::{self, Tower};
use super::element::Element;
use super::exponent::Law;
use super::linear::{Prime, is_unit};
use super::listed::Listed;
use super::presentation::{PcPresentation, check_length};
use super::weighted::Weighted;
use super::word::{FinitePresentation, Word};
use crate::error::{internal, invalid, limit};
use crate::instructions::Instructions;
use crate::{Context, Error, RationalMatrix, Result};

/// Where no class is given, a quotient that still grows at this class is refused.
const OPEN_CLASS: usize = 100;

/// Where no class is given, a quotient that grows past this many pc generators is refused.
const OPEN_LENGTH: usize = 200;

/// A quotient grows in a dense table once its layers are wider than this on average, and it has
/// five times as many generators. For the dihedral group of class 100 that would take twice as long.
const DENSE_WIDTH: usize = 3;

/// A quotient that has passed its self-check.
pub(crate) struct Written {
    pub(crate) layers: Vec<usize>,
    pub(crate) pc: Box<dyn Listed>,
    pub(crate) epimorphism: Vec<Vec<u32>>,
}

/// A quotient and the images of the generators, in the form in which they were found.
enum Reached {
    Sparse(Box<Weighted>, Vec<Element>),
    Dense(Box<Tower>),
}

impl Reached {
    fn into_weighted(self) -> (Weighted, Vec<Element>) {
        match self {
            Self::Sparse(quotient, images) => (*quotient, images),
            Self::Dense(tower) => tower.into_weighted(),
        }
    }
}

/// The largest p-quotient of at most the given class in which the law x^exponent = 1 holds, and the
/// images of the generators in it.
pub(crate) fn p_quotient(
    presentation: &FinitePresentation,
    prime: u64,
    class: Option<usize>,
    exponent: Option<&Natural>,
    context: &Context,
) -> Result<(Weighted, Vec<Element>)> {
    Ok(reach(presentation, prime, class, exponent, context)?.into_weighted())
}

/// The same as [`p_quotient`], checked and written down.
pub(crate) fn written_quotient(
    presentation: &FinitePresentation,
    prime: u64,
    class: Option<usize>,
    exponent: Option<&Natural>,
    context: &Context,
) -> Result<Written> {
    Ok(match reach(presentation, prime, class, exponent, context)? {
        Reached::Sparse(quotient, images) => Written {
            epimorphism: check(
                presentation,
                exponent,
                (&quotient.group, &quotient, &images),
                context,
            )?,
            layers: quotient.layer_ranks(),
            pc: Box::new(PcPresentation::of(&quotient.group)),
        },
        Reached::Dense(tower) => Written {
            epimorphism: check(presentation, exponent, tower.parts(), context)?,
            layers: tower.parts().1.layer_ranks(),
            pc: tower.into_listed(),
        },
    })
}

fn reach(
    presentation: &FinitePresentation,
    prime: u64,
    class: Option<usize>,
    exponent: Option<&Natural>,
    context: &Context,
) -> Result<Reached> {
    let prime = Prime::new(prime)?;
    check_length(presentation.generators.len(), context)?;
    if exponent.is_some_and(|exponent| *exponent == 0) {
        return Err(invalid!("exponent: it is 0, but must be at least 1"));
    }
    let law = exponent.map(|exponent| Law::new(prime, exponent));
    let class = if law.is_some_and(|law| law.power() == 0) { Some(0) } else { class };
    let bounds = Bounds { prime, class, law };
    if bounds.is_open() && has_infinite_abelian_quotient(presentation, context)? {
        let p = prime.get();
        return Err(limit!(
            "the group has an infinite abelian quotient, so no largest {p}-quotient; give a class"
        ));
    }
    let dense_width = if prime.get() <= dense::MAX_PRIME { DENSE_WIDTH } else { usize::MAX };
    climb(presentation, bounds, (dense_width, Instructions::selected()?), context)
}

#[derive(Clone, Copy)]
struct Bounds {
    prime: Prime,
    class: Option<usize>,
    law: Option<Law>,
}

impl Bounds {
    /// Whether there may be no largest quotient. Under a law there is one, by Zelmanov's theorem.
    fn is_open(self) -> bool {
        self.class.is_none() && self.law.is_none()
    }

    /// Refuses a quotient that has grown too far, or tells whether the next class is wanted.
    fn go_on(self, reached: usize, length: usize, context: &Context) -> Result<bool> {
        check_length(length, context)?;
        if self.is_open() && (reached > OPEN_CLASS || length > OPEN_LENGTH) {
            let p = self.prime.get();
            return Err(limit!(
                "the {p}-quotient still grows at class {reached} and order {p}^{length}, \
                 and may be infinite; give a class to go past this limit"
            ));
        }
        context.report("p-quotient class", reached, self.class)?;
        Ok(self.class.is_none_or(|class| reached < class))
    }
}

/// Climbs through covers, and once the layers are wider than `dense_width` in a dense table.
fn climb(
    presentation: &FinitePresentation,
    bounds: Bounds,
    (dense_width, instructions): (usize, Instructions),
    context: &Context,
) -> Result<Reached> {
    let count = presentation.generators.len();
    let (mut quotient, mut images) =
        (Weighted::trivial(bounds.prime), vec![Element::default(); count]);
    let mut redundant: Vec<usize> = (0..count).collect();
    while bounds.go_on(quotient.class(), quotient.group.len(), context)? {
        let (mut class, mut length) = (quotient.class(), quotient.group.len());
        if length > dense_width.saturating_mul(class.max(5)) {
            let mut tower = Tower::new(&quotient, &images, instructions);
            loop {
                let rank = tower.grow(&presentation.relators, &redundant, bounds.law, context)?;
                (class, length) = (class + 1, length + rank);
                if rank == 0 || !bounds.go_on(class, length, context)? {
                    return Ok(Reached::Dense(Box::new(tower)));
                }
            }
        }
        let (mut cover, mut lifted) =
            next_layer(presentation, &quotient, &images, &redundant, context)?;
        if let Some(law) = bounds.law {
            cover.impose(law, &mut lifted, context)?;
        }
        let rank = cover.multiplicator_rank();
        if rank == 0 {
            break;
        }
        if class > 0 && rank != cover.nucleus_rank() {
            return Err(outside_the_nucleus(class + 1));
        }
        check_length(length + rank, context)?;
        quotient = cover.into_descendant(&mut lifted);
        images = lifted;
        for i in (0..rank).filter(|_| class == 0) {
            let position = redundant.iter().position(|&g| is_unit(&images[g], i));
            position.map(|position| redundant.remove(position));
        }
    }
    Ok(Reached::Sparse(Box::new(quotient), images))
}

pub(super) fn outside_the_nucleus(class: usize) -> Error {
    internal!("layer {class} of the p-quotient is not within the nucleus")
}

/// The cover of `quotient` modulo the relators, and the images of the generators in it.
fn next_layer<'a>(
    presentation: &FinitePresentation,
    quotient: &'a Weighted,
    images: &[Element],
    redundant: &[usize],
    context: &Context,
) -> Result<(Cover<'a>, Vec<Element>)> {
    let mut cover = Cover::new(quotient, redundant.len(), context)?;
    let (n, length) = (quotient.group.len(), cover.group.len());
    let mut lifted = images.to_vec();
    lifted.iter_mut().for_each(|image| image.resize(length));
    // Early tails are eliminated first, and users expect their first generators to be kept.
    for (tail, &generator) in redundant.iter().rev().enumerate() {
        lifted[generator][n + tail] = 1;
    }
    for relator in &presentation.relators {
        let value = relator.evaluate(&cover.group, &lifted, context)?;
        cover.kill(&value);
    }
    Ok((cover, lifted))
}

fn has_infinite_abelian_quotient(
    presentation: &FinitePresentation,
    context: &Context,
) -> Result<bool> {
    let count = presentation.generators.len();
    let exponent_sums = |relator: &Word| {
        let mut sums = vec![Integer::from(0); count];
        relator.add_exponent_sums(&Integer::from(1), &mut sums);
        sums
    };
    if presentation.relators.len() < count || count == 0 {
        return Ok(count > 0);
    }
    let sums = RationalMatrix::from_rows(presentation.relators.iter().map(exponent_sums))?;
    Ok(sums.echelon(context)?.pivots().len() < count)
}
