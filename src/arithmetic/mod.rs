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
mod connected;
mod decomposition;
mod equations;
mod frame;
mod hull;
mod lie;
mod problem;
mod solvable;
mod stabiliser;
pub(crate) mod torus;
mod unipotent;

pub(crate) use answer::spell_word;
pub use answer::{Answer, Kind, LeftSide, Proof, Relation, TorusPart};
pub use problem::{Group, Method, Problem};
pub use torus::Compact;

use crate::{Context, Result};

/// Finds generators of G_L, and checks that each lies in G and preserves L.
pub fn solve(problem: &Problem, context: &Context) -> Result<Answer> {
    let degree = problem.validate(context)?;
    let lattice = problem.row_lattice(degree, context)?;
    let generators = match &problem.group {
        Group::LieAlgebra(matrices) => matrices,
        Group::ClosureOf(matrices) => &connected::logarithms(matrices, context)?,
        Group::Equations(equations) => {
            &equations::lie_algebra(equations, degree, problem.identity_component, context)?
        }
    };
    connected::solve(problem, generators, &lattice, context)
}
