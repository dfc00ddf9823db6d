//! The automorphism group of a finite p-group P.
//!
//! Aut(P) has a normal p-subgroup K that acts trivially on V = P/Φ(P). A base of K is found by
//! lifting through the lower exponent-p central series (Schwingel, chapters 1 and 3), in polynomial
//! time. The group induced on V is found within the automorphisms of the graded algebra of that
//! series: by a search that lists V if that is small, and otherwise from rings of linear maps that
//! keep the commutators and powers. No polynomial bound is known for this.
//!
//! The order is proved. Randomness changes the generators and the time, and nothing else.

mod centre;
mod check;
mod colour;
mod generators;
mod graded;
mod lift;
mod listing;
mod obstruction;
mod radon;
mod rings;
mod search;
mod space;
#[cfg(test)]
mod tests;
mod top;

use std::borrow::Cow;
use std::sync::OnceLock;

use malachite::Natural;
use malachite::base::num::arithmetic::traits::Pow;

pub(crate) use self::generators::{Generators, of_weighted};
use self::lift::{Lifter, Map};
use crate::finite::Field;
use crate::pc::linear::Vector;
pub use crate::pc::{
    Elements, FinitePresentation, Given as Problem, LeftSide, PcPresentation, Syllables, Word,
};
use crate::pc::{Group, Source, Translation, Weighted};
use crate::{Context, Result};

/// An automorphism, given by the images of the pc generators.
#[derive(Clone, Debug)]
pub struct Automorphism {
    length: usize,
    exponents: Vec<u32>,
    narrow_exponents: OnceLock<Vec<u16>>,
}

impl PartialEq for Automorphism {
    fn eq(&self, other: &Self) -> bool {
        self.exponents == other.exponents
    }
}

impl Eq for Automorphism {}

impl Automorphism {
    /// For each pc generator, the exponents of the normal word of its image.
    pub fn wide_images(&self) -> impl ExactSizeIterator<Item = &[u32]> {
        self.exponents.chunks_exact(self.length)
    }

    /// As [`Self::wide_images`], for a prime below 2^16.
    ///
    /// # Panics
    ///
    /// If an exponent does not fit, which takes a larger prime.
    pub fn images(&self) -> impl ExactSizeIterator<Item = &[u16]> {
        let narrowed = || narrow(&self.exponents).expect("past 2^16, call `wide_images`");
        self.narrow_exponents.get_or_init(narrowed).chunks_exact(self.length)
    }
}

fn narrow(exponents: &[u32]) -> Option<Vec<u16>> {
    exponents.iter().map(|&exponent| exponent.try_into().ok()).collect()
}

/// The automorphism group of P.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Answer {
    /// The order of Aut(P).
    pub order: Natural,
    /// The order of P.
    pub group_order: Natural,
    /// The order of the group of inner automorphisms.
    pub inner_order: Natural,
    /// The order of the group that Aut(P) induces on P/Φ(P).
    pub frattini_action_order: Natural,
    /// The ranks of the factors of P's lower exponent-p central series.
    pub layers: Vec<usize>,
    /// The presentation that `generators` refer to. For a code or a pc presentation it is on the
    /// caller's own generators.
    pub pc: PcPresentation,
    /// For a finite presentation, the exponents in `pc` of the image of each of its generators.
    pub wide_epimorphism: Option<Vec<Vec<u32>>>,
    /// As `wide_epimorphism`, if the exponents fit, as they do for a prime below 2^16.
    pub epimorphism: Option<Vec<Vec<u16>>>,
    /// For permutations or matrices, the generators of `pc` as elements of the caller's group.
    pub pc_generators: Option<Elements>,
    /// Generators of Aut(P). Those that act on P/Φ(P) come first. The rest are a pc sequence for
    /// the automorphisms that do not, with one member for each factor p of its order.
    pub generators: Vec<Automorphism>,
}

/// The automorphism group of a finite p-group.
///
/// ```
/// use stabgen::{Context, aut};
///
/// // The quaternion group has 24 automorphisms, which induce all of GL(2,2) modulo its centre.
/// let quaternions = "<a, b | a^2 = b^2, a^b = a^-1>".parse()?;
/// let problem = aut::Problem::from_presentation(quaternions, 2, None);
/// let answer = aut::solve(&problem, &Context::default())?;
/// assert_eq!(answer.order, 24);
/// assert_eq!(answer.inner_order, 4);
/// assert_eq!(answer.frattini_action_order, 6);
/// # Ok::<(), stabgen::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Invalid`](crate::Error::Invalid) if the problem gives no p-group, as when a presentation
/// is inconsistent; [`Error::Limit`](crate::Error::Limit) if the group, an orbit or a search is
/// too large.
pub fn solve(problem: &Problem, context: &Context) -> Result<Answer> {
    let loaded = problem.load(context)?;
    let (given, weighted, translation) = (loaded.given(), &loaded.weighted, loaded.translation());
    let Source { pc, epimorphism, pc_generators } = loaded.source();
    let (n, d, p) = (given.len(), weighted.rank(), given.prime().get());
    let power_of_p = |exponent: usize| Natural::from(p).pow(exponent as u64);
    let mut answer = Answer {
        order: Natural::from(1u32),
        group_order: power_of_p(n),
        inner_order: Natural::from(1u32),
        frattini_action_order: Natural::from(1u32),
        layers: weighted.layer_ranks(),
        pc,
        epimorphism: epimorphism
            .as_ref()
            .and_then(|images| images.iter().map(|image| narrow(image)).collect()),
        wide_epimorphism: epimorphism,
        pc_generators,
        generators: Vec::new(),
    };
    if n == 0 {
        return Ok(answer);
    }

    let field = Field::new(p.into())?;
    let lifter = Lifter::new(weighted, field, context)?;
    let centres = centre::centres(weighted, field, context)?;
    let settings = (field, top::CUTOFFS);
    let top = top::induced_group(weighted, &centres.subspaces, &lifter, settings, context)?;
    answer.order = &top.order * power_of_p(lifter.kernel.len());
    answer.inner_order = power_of_p(centres.inner_length);
    answer.frattini_action_order = top.order.clone();

    for map in top.maps.iter().chain(&lifter.kernel) {
        if n > 16 {
            context.check()?;
        }
        answer.generators.push(write_out(map, given, weighted, translation));
    }
    let frattini = |j: usize| match translation {
        Some(translation) => Vector::from(&translation.to_weighted[j][..d]),
        None if j < d => Vector::unit(d, j),
        None => Vector::zero(d),
    };
    let frattini: Vec<_> = (0..n).map(frattini).collect();
    let maps: Vec<_> = answer.generators.iter().map(|map| &map.exponents[..]).collect();
    check::automorphisms(given, &frattini, &maps, context)?;
    check::sequence(&lifter.kernel, d)?;
    if let Some(certificate) = &top.certificate {
        let matrices = check::matrices(field, &frattini, &maps[..top.maps.len()]);
        certificate.check(&matrices, &top.order, context)?;
    }
    Ok(answer)
}

/// The images of the caller's pc generators under an automorphism.
fn write_out(
    map: &Map,
    given: &Group,
    weighted: &Weighted,
    translation: Option<&Translation>,
) -> Automorphism {
    let (group, n) = (&weighted.group, given.len());
    let table = map.table(weighted, group, weighted.class());
    let mut exponents = vec![0; n * n];
    for (j, row) in exponents.chunks_exact_mut(n).enumerate() {
        let moved = match translation {
            None => table.get(j).map(Cow::Borrowed),
            Some(Translation { to_given, to_weighted }) => {
                let image = group.image(&to_weighted[j], &table);
                (image != to_weighted[j]).then(|| Cow::Owned(given.image(&image, to_given)))
            }
        };
        match moved {
            Some(image) => row.copy_from_slice(&image),
            None => row[j] = 1,
        }
    }
    Automorphism { length: n, exponents, narrow_exponents: OnceLock::new() }
}
