//! The stabiliser G_L of a lattice L in a connected solvable algebraic group G over Q.
//!
//! G is a maximal torus T times its unipotent radical U, but G_L is in general larger than
//! T_L·U_L. The answer is a polycyclic sequence for all of it.
//!
//! ```
//! use stabgen::arithmetic::{Group, Problem, solve};
//! use stabgen::{Context, RationalMatrix};
//!
//! // The solutions of x² − 2y² = 1 are ±(3 + 2√2)^k.
//! let root_two = RationalMatrix::from_rows([[0, 1], [2, 0]])?;
//! let answer = solve(&Problem::new(Group::LieAlgebra(vec![root_two])), &Context::default())?;
//! assert_eq!(answer.relative_orders, [2, 0]);
//! assert_eq!(answer.generators[1], RationalMatrix::from_rows([[3, 2], [4, 3]])?);
//! # Ok::<(), stabgen::Error>(())
//! ```

mod answer;
mod decomposition;
mod equations;
mod frame;
mod hull;
mod lie;
mod problem;
mod solvable;
mod stabiliser;
mod torus;
mod unipotent;

pub(crate) use answer::spell_word;
pub use answer::{Answer, Kind, LeftSide, Proof, Relation, TorusPart};
pub use problem::{Group, Method, Problem};

use crate::error::invalid;
use crate::pari::{self, Pari};
use crate::rational::Matrix;
use crate::{Context, Result};
use decomposition::Decomposition;
use frame::{Flag, Frame};
use lie::LieAlgebra;
use solvable::Lifter;
use stabiliser::{Stabiliser, Top};
use torus::Torus;
use unipotent::{Unipotent, by_bands, by_derived_representations};

/// Finds generators of G_L, and checks that each lies in G and preserves L.
pub fn solve(problem: &Problem, context: &Context) -> Result<Answer> {
    let degree = problem.validate(context)?;
    let lattice = problem.row_lattice(degree, context)?;
    let generators = match &problem.group {
        Group::LieAlgebra(matrices) => matrices,
        Group::ClosureOf(matrices) => &logarithms(matrices, context)?,
        Group::Equations(equations) => {
            &equations::lie_algebra(equations, degree, problem.identity_component, context)?
        }
    };
    match Flag::new(generators, degree, context)? {
        Some(flag) => {
            solve_unipotent(problem, generators, &Frame::new(flag, &lattice, context)?, context)
        }
        None => pari::session(context, |pari| {
            let group = Decomposition::new(generators, &lattice, pari, context)?;
            solve_solvable(problem, &group, pari, context)
        }),
    }
}

fn logarithms(matrices: &[Matrix], context: &Context) -> Result<Vec<Matrix>> {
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
    if problem.method == Method::Derived {
        return Err(invalid!(
            "the derived method is for unipotent groups, and this group is not one"
        ));
    }
    let (Decomposition { frame, radical, .. }, level, mut bands) =
        (group, &problem.level, Vec::new());
    let sequence = by_bands(radical, frame, level, |band| bands.push(band), context)?;
    let mut torus = Torus::new(group, level, pari, context)?;
    let mut lifter = Lifter::new(frame, bands, level, &torus);
    lifter.keep_liftable(&mut torus, pari, context)?;
    let basis = torus.basis(pari, context)?;

    if !problem.summary {
        torus.require_size(&basis, context)?;
    }
    let top =
        (torus.describe(&basis), &basis.orders[..], torus.proof(&basis, problem.certify, context)?);
    let answer = Answer::outline(frame.degree(), radical.dimension(), Some(top));
    if problem.summary {
        return Ok(answer);
    }
    let corrections = lifter.lifts(&torus, &basis.generators(), context)?.into_iter();
    let corrections = corrections.map(|u| sequence.reduce(u, context)).collect::<Result<_>>()?;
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
