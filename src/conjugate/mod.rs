//! Conjugacy of matrices, or of lists of matrices, in GL(n,Z) and SL(n,Z).
//!
//! The integer X with AX = XB form a module over the order of those that commute with A, and the
//! conjugators are its generators, if it is free of rank 1. This principal ideal problem is solved
//! after Bley, Hofmann and Johnston (2022). `docs/conjugate.md` has the method and its proof.

mod answer;
mod congruence;
mod cyclic;
mod decide;
mod factor;
mod jordan;
mod lists;
mod local;
mod local_units;
mod maps;
mod module;
mod padic;
#[cfg(test)]
mod planted;
mod quaternion;
mod search;

pub use answer::{Answer, Reason};
use malachite::Natural;
use malachite::base::num::arithmetic::traits::Lcm;
use malachite::base::num::basic::traits::One;

use self::jordan::Primary;
use self::maps::Maps;
use crate::arithmetic::Proof;
use crate::error::{internal, invalid, limit};
use crate::pari::{self, Pari};
use crate::rational::Matrix;
use crate::{Context, Result};

/// Up to this rank, short elements of the module are tried even if the fields are small. At rank 24
/// that took half the time of the decision, and at rank 60 three times as long.
const SEARCHED_RANK: usize = 32;

/// Two lists of rational square matrices of one size.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Problem {
    /// The matrices A.
    pub matrices: Vec<Matrix>,
    /// For each A, the matrix B that X⁻¹AX is to be.
    pub images: Vec<Matrix>,
    /// Whether X must have determinant 1.
    pub special: bool,
    /// Whether a "no" must be proved without the generalised Riemann hypothesis, however long it takes.
    pub certify: bool,
}

impl Problem {
    /// Conjugacy in GL(n,Z).
    pub fn new(matrices: Vec<Matrix>, images: Vec<Matrix>) -> Self {
        Self { matrices, images, special: false, certify: false }
    }
}

/// Finds a conjugator and multiplies it out, or proves that there is none.
///
/// ```
/// use stabgen::conjugate::{Problem, Reason, solve};
/// use stabgen::{Context, RationalMatrix};
///
/// // Both square to -5, but they belong to the two ideal classes of Z[√-5].
/// let [a, b] = [[[0, 1], [-5, 0]], [[1, 2], [-3, -1]]].map(RationalMatrix::from_rows);
/// let answer = solve(&Problem::new(vec![a?], vec![b?]), &Context::default())?;
/// assert_eq!((answer.conjugator, answer.reason), (None, Some(Reason::IdealClass)));
/// # Ok::<(), stabgen::Error>(())
/// ```
pub fn solve(problem: &Problem, context: &Context) -> Result<Answer> {
    let lists = integral_lists(problem, context)?;
    pari::session(context, |pari| {
        let answer = find(problem, &lists, true, pari, context)?;
        answer.conjugator.iter().try_for_each(|x| check(problem, x, pari, context))?;
        Ok(answer)
    })
}

/// The lists, with each pair scaled to be integral.
fn integral_lists(problem: &Problem, context: &Context) -> Result<[Vec<Matrix>; 2]> {
    let Problem { matrices, images, .. } = problem;
    let Some(size) = matrices.first().map(Matrix::rows).filter(|&size| size > 0) else {
        return Err(invalid!("matrices: there must be one at least, and it must not be empty"));
    };
    if matrices.len() != images.len() {
        let (found, wanted) = (images.len(), matrices.len());
        return Err(invalid!("the number of images is {found}, but that of matrices is {wanted}"));
    }
    for (name, list) in [("matrix", matrices), ("image", images)] {
        for (number, (rows, columns)) in (1..).zip(list.iter().map(Matrix::shape)) {
            if rows != columns {
                return Err(invalid!(
                    "{name} {number} is {rows} by {columns}, which is not square"
                ));
            } else if rows != size {
                return Err(invalid!(
                    "{name} {number} has size {rows}, but matrix 1 has size {size}"
                ));
            }
        }
    }
    let most = context.limits().dimension;
    if size > most {
        return Err(limit!(
            "the size {size} is past the limit of {most}; raise `Limits::dimension`"
        ));
    }
    let scaled = |pair: (&Matrix, &Matrix)| {
        let denominator = pair.0.denominator().lcm(pair.1.denominator());
        (pair.0.scaled(&denominator), pair.1.scaled(&denominator))
    };
    let (left, right) = matrices.iter().zip(images).map(scaled).unzip();
    Ok([left, right])
}

fn find(
    problem: &Problem,
    [left, right]: &[Vec<Matrix>; 2],
    may_search: bool,
    pari: &Pari<'_>,
    context: &Context,
) -> Result<Answer> {
    if left == right {
        return Ok(Answer::yes(Matrix::identity(left[0].rows())));
    }
    let mut random = context.random();
    let primaries = match (&left[..], &right[..]) {
        ([a], [b]) => match Primary::of([a, b], pari, context)? {
            None => return Ok(Answer::no(Reason::Rational, Proof::Proved)),
            found => found,
        },
        _ => None,
    };
    let rank = primaries.as_ref().map(|all| all.iter().map(Primary::commutant_dimension).sum());
    let (size, are_small) = (left[0].rows(), has_small_fields(primaries.as_deref(), pari)?);
    if may_search
        && !are_small
        && rank == Some(size)
        && let Some(x) = cyclic::conjugator([&left[0], &right[0]], problem.special, pari, context)?
    {
        return Ok(Answer::yes(x));
    }
    // Where a field is large, nothing but the search may be within reach.
    let most = if are_small { SEARCHED_RANK } else { size.max(factor::REDUCED_RANK) };
    let is_searched = |rank| may_search && rank <= most;
    let mut maps = None;
    if rank.is_none_or(is_searched) {
        let maps = maps.insert(Maps::between([left, right], context)?);
        if is_searched(maps.basis.len())
            && let Some(x) = search::conjugator(&maps.basis, problem.special, pari, context)?
        {
            return Ok(Answer::yes(x));
        }
        if let Some(reason) = local::obstruction(maps, pari, &mut random, context)? {
            return Ok(Answer::no(reason, Proof::Proved));
        }
    }
    let ideal = match (primaries, maps) {
        (Some(primaries), tested) => {
            let ideal = jordan::ideal(&primaries, pari, context)?;
            if tested.is_none()
                && let Some(reason) = local::obstruction(&ideal.maps, pari, &mut random, context)?
            {
                return Ok(Answer::no(reason, Proof::Proved));
            }
            ideal
        }
        (None, maps) => {
            lists::ideal(left, maps.expect("lists have their maps"), pari, &mut random, context)?
        }
    };
    decide::generator(&ideal, [problem.special, problem.certify], pari, &mut random, context)
}

/// Whether the fields are known, and all have cheap class groups.
fn has_small_fields(primaries: Option<&[Primary<'_>]>, pari: &Pari<'_>) -> Result<bool> {
    let Some(primaries) = primaries else { return Ok(false) };
    primaries.iter().try_fold(true, |all, primary| Ok(all && primary.has_small_field(pari)?))
}

/// Multiplies the conjugator out.
fn check(problem: &Problem, x: &Matrix, pari: &Pari<'_>, context: &Context) -> Result<()> {
    let most = context.limits().digits;
    if x.bits() * 30_103 / 100_000 > most {
        return Err(limit!(
            "the conjugator has more than the limit of {most} digits; raise `Limits::digits`"
        ));
    }
    let determinant = pari.integer_determinant(x)?;
    let is_unimodular = x.is_integral() && *determinant.unsigned_abs_ref() == Natural::ONE;
    if !is_unimodular || (problem.special && determinant < 0) {
        return Err(internal!("the conjugator is not in the group"));
    } else if problem.matrices.iter().zip(&problem.images).any(|(a, b)| a * x != x * b) {
        return Err(internal!("the conjugator misses an image"));
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_check_rejects_spoiled_conjugators() {
        let context = Context::default();
        let matrix = |rows: [[i32; 2]; 2]| Matrix::from_rows(rows).unwrap();
        let mut problem =
            Problem::new(vec![matrix([[1, 0], [0, 2]])], vec![matrix([[2, 0], [0, 1]])]);
        problem.special = true;
        let candidates = [[[0, 1], [-1, 0]], [[0, 1], [1, 0]], [[0, 2], [-1, 0]], [[1, 0], [0, 1]]];
        let verdicts = pari::session(&context, |pari| {
            Ok(candidates.map(|x| check(&problem, &matrix(x), pari, &context).is_ok()))
        });
        assert_eq!(verdicts, Ok([true, false, false, false]));
    }
}
