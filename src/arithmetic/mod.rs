//! The stabiliser G_L of a lattice L in an algebraic group G over Q.
//!
//! G is connected and solvable, and the answer is a polycyclic sequence for G_L. Or G is the unit
//! group of an algebra, and G_L that of an order.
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

mod algebras;
mod answer;
mod connected;
mod decomposition;
mod equations;
mod frame;
mod hull;
mod lie;
mod problem;
mod ring;
mod solvable;
mod stabiliser;
pub(crate) mod torus;
mod triangular;
mod unipotent;

pub use crate::order::SimpleFactor;
pub use answer::{Answer, Kind, LeftSide, Proof, Relation, TorusPart};
pub use problem::{Group, Method, Problem};
pub use ring::RingElement;
pub use torus::Compact;

use crate::order::Algebra;
use crate::{Action, Context, Result};
use ring::Ring;

/// Finds generators of G_L, and checks that each lies in G and preserves L.
///
/// ```
/// use stabgen::arithmetic::{Group, Problem, RingElement, solve};
///
/// // The units of Z[∛2] are ±(1 + ∛2 + ∛4)^k.
/// let problem = Problem::new(Group::Polynomial("x^3 - 2".parse()?));
/// let units = solve(&problem, &stabgen::Context::default())?.units.unwrap_or_default();
/// assert_eq!(units[1], RingElement::Polynomial("x^2 + x + 1".parse()?));
/// # Ok::<(), stabgen::Error>(())
/// ```
pub fn solve(problem: &Problem, context: &Context) -> Result<Answer> {
    let Some(ring) = problem.ring(context)? else { return in_matrices(problem, None, context) };
    let answer = in_matrices(&problem.in_matrices(&ring, context)?, Some(&ring), context)?;
    let matrices = answer.compact.as_ref().map_or(&answer.generators, |compact| &compact.bases);
    let units = (!problem.summary).then(|| matrices.iter().map(|g| ring.element(g)).collect());
    Ok(Answer { units, basis: ring.basis, ..answer })
}

fn in_matrices(problem: &Problem, ring: Option<&Ring>, context: &Context) -> Result<Answer> {
    let degree = problem.validate(ring, context)?;
    let lattice = problem.row_lattice(degree, context)?;
    let hull = |generators: &[_]| connected::solve(problem, generators, &lattice, context);
    context.report("setting up the group", 0, None)?;
    let algebra = match &problem.group {
        Group::LieAlgebra(matrices) => return hull(matrices),
        Group::ClosureOf(matrices) => return hull(&connected::logarithms(matrices, context)?),
        Group::Equations(all) => {
            return hull(&equations::lie_algebra(
                all,
                degree,
                problem.identity_component,
                context,
            )?);
        }
        Group::CentraliserOf(matrices) => Algebra::commutant(matrices, degree, context)?,
        Group::UnitsOf(matrices) => Algebra::generated_by(matrices, degree),
        Group::Polynomial(_) | Group::GroupRing(_) => {
            Algebra::generated_by(ring.map_or(&[], |ring| &ring.generators), degree)
        }
        Group::Subspaces(subspaces) => match Algebra::stabiliser(subspaces, degree, context)? {
            algebra if problem.action == Action::Column => algebra.transpose(),
            algebra => algebra,
        },
    };
    algebras::solve(problem, &algebra, &lattice, context)
}
