//! The largest p-quotient of a finitely presented group, under an exponent law if one is given.

use malachite::Natural;

use crate::pc::{self, FinitePresentation, PcPresentation, Written};
use crate::{Context, Result};

/// A finitely presented group, and the kind of quotient that is wanted.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Problem {
    /// The group.
    pub presentation: FinitePresentation,
    /// The prime p.
    pub prime: u64,
    /// The greatest exponent-p class, if there is a bound.
    pub class: Option<usize>,
    /// A positive e, if the law x^e = 1 is to hold.
    pub exponent: Option<Natural>,
}

impl Problem {
    /// The largest p-quotient of all.
    pub fn new(presentation: FinitePresentation, prime: u64) -> Self {
        Self { presentation, prime, class: None, exponent: None }
    }
}

/// The quotient P.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Answer {
    /// The order of P.
    pub order: Natural,
    /// The ranks of the factors of P's lower exponent-p central series.
    pub layers: Vec<usize>,
    /// A consistent presentation of P, whose generators follow the layers.
    pub pc: PcPresentation,
    /// For each generator of the finite presentation, the exponents of its image.
    pub epimorphism: Vec<Vec<u32>>,
}

/// The largest p-quotient within the bounds of the problem.
///
/// ```
/// use stabgen::Context;
/// use stabgen::pgroup::quotient::{Problem, solve};
///
/// // The Burnside group B(2,4) has order 2^12.
/// let mut problem = Problem::new("<a, b | >".parse()?, 2);
/// problem.exponent = Some(4u32.into());
/// assert_eq!(solve(&problem, &Context::default())?.layers, [2, 3, 2, 3, 2]);
/// # Ok::<(), stabgen::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Invalid`](crate::Error::Invalid) for a prime that is none, or the exponent 0;
/// [`Error::Limit`](crate::Error::Limit) if the quotient is infinite or too large.
pub fn solve(problem: &Problem, context: &Context) -> Result<Answer> {
    let Written { layers, pc, epimorphism } = write(problem, context)?;
    Ok(Answer { order: pc.order(), layers, pc: pc.to_presentation(), epimorphism })
}

/// The same, with the relations left in the form in which they were found.
pub(crate) fn write(problem: &Problem, context: &Context) -> Result<Written> {
    let Problem { presentation, prime, class, exponent } = problem;
    pc::written_quotient(presentation, *prime, *class, exponent.as_ref(), context)
}
