//! From generators of a solvable Lie algebra to the answer.

use super::answer::Answer;
use super::decomposition::Decomposition;
use super::frame::{Flag, Frame};
use super::lie::LieAlgebra;
use super::problem::{Method, Problem};
use super::solvable::Lifter;
use super::stabiliser::{Stabiliser, Top};
use super::torus::{Given, Torus};
use super::unipotent::{Unipotent, by_bands, by_derived_representations};
use crate::error::invalid;
use crate::pari::{self, Pari};
use crate::rational::Matrix;
use crate::{Context, Result};

/// The stabiliser of the lattice with this basis, in the hull of the Lie algebra with these generators.
pub(super) fn solve(
    problem: &Problem,
    generators: &[Matrix],
    lattice: &Matrix,
    context: &Context,
) -> Result<Answer> {
    context.report("flag", 0, None)?;
    match Flag::new(generators, lattice.rows(), context)? {
        Some(flag) => {
            solve_unipotent(problem, generators, &Frame::new(flag, lattice, context)?, context)
        }
        None => pari::session(context, |pari| {
            let group = Decomposition::new(generators, lattice, pari, context)?;
            solve_solvable(problem, &group, pari, context)
        }),
    }
}

/// The logarithms of matrices, or a refusal unless they are unipotent.
pub(super) fn logarithms(matrices: &[Matrix], context: &Context) -> Result<Vec<Matrix>> {
    let log =
        |(number, g): (usize, &Matrix)| match Flag::new(&[g.plus_scalar(-1)], g.rows(), context)? {
            Some(_) => g.log(context),
            None => Err(invalid!("`closure_of`: matrix {number} is not unipotent")),
        };
    (1..).zip(matrices).map(log).collect()
}

fn solve_unipotent(
    problem: &Problem,
    generators: &[Matrix],
    frame: &Frame,
    context: &Context,
) -> Result<Answer> {
    problem.refuse_compact()?;
    let generators: Vec<_> = generators.iter().map(|x| frame.enter(x)).collect();
    let algebra = LieAlgebra::generated_by(&generators, |at| frame.rank(at), context)?;
    let group = Unipotent::new(&algebra.span, frame);
    let answer = Answer::outline(frame.degree(), group.dimension(), None);
    if problem.summary {
        return Ok(answer);
    }
    let sequence = match problem.method {
        Method::Bands => by_bands(&group, frame, &problem.level, drop, context)?,
        Method::Derived => by_derived_representations(&group, frame, &problem.level, context)?,
    };
    complete(
        answer,
        &Stabiliser::new(frame, &problem.level, (&group, sequence), None)?,
        problem,
        context,
    )
}

fn solve_solvable(
    problem: &Problem,
    group: &Decomposition,
    pari: &Pari<'_>,
    context: &Context,
) -> Result<Answer> {
    problem.refuse_derived_method()?;
    if group.radical.dimension() > 0 {
        problem.refuse_compact()?;
    }
    let (Decomposition { frame, radical, .. }, level, mut bands) =
        (group, &problem.level, Vec::new());
    let sequence = by_bands(radical, frame, level, |band| bands.push(band), context)?;
    let given = Given {
        frame,
        semisimple: &group.semisimple,
        parts: &group.parts,
        is_all_units: false,
        is_outline: problem.summary && !problem.certify && bands.is_empty(),
    };
    let mut torus = Torus::new(&given, level, pari, context)?;
    let mut lifter = Lifter::new(frame, bands, level, &torus);
    lifter.keep_liftable(&mut torus, pari, context)?;
    let basis = torus.basis(pari, context)?;

    if !problem.summary && !problem.compact {
        torus.require_size(&basis, context)?;
    }
    let top =
        (torus.describe(&basis), &basis.orders[..], torus.proof(&basis, problem.certify, context)?);
    let answer = Answer::outline(frame.degree(), radical.dimension(), Some(top));
    if problem.summary {
        return Ok(answer);
    }
    if problem.compact {
        let mut compact = torus.compact(&basis, context)?;
        compact.bases = compact.bases.iter().map(|base| frame.leave(base)).collect();
        return Ok(Answer { compact: Some(compact), ..answer });
    }
    let corrections = lifter.lifts(&torus, &basis.generators(), context)?.into_iter();
    let corrections = corrections.map(|u| sequence.reduce(u, context)).collect::<Result<_>>()?;
    context.report("multiplying out", 0, None)?;
    let top = Top { torus: &torus, basis: &basis, corrections };
    complete(
        answer,
        &Stabiliser::new(frame, level, (radical, sequence), Some(top))?,
        problem,
        context,
    )
}

/// Adds the generators, and whatever else was asked for, to the outline of an answer.
fn complete(
    outline: Answer,
    group: &Stabiliser<'_>,
    problem: &Problem,
    context: &Context,
) -> Result<Answer> {
    Ok(Answer {
        generators: group.checked_generators(context)?,
        exponents: problem.elements.as_ref().map(|x| group.exponents(x, context)).transpose()?,
        relations: problem.presentation.then(|| group.relations(context)).transpose()?,
        ..outline
    })
}
