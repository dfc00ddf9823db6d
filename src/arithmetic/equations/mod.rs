//! The Lie algebra of a group that is given by equations, with a proof that it is one.
//!
//! Let Z be the set of invertible complex solutions, and suppose that it holds the identity and is
//! smooth there, with tangent space t. The matrices g with Zg = Z form an algebraic group inside Z.
//! If every vector field x ↦ xX, for X in t, is tangent to Z, then that group has the dimension
//! of t. So where Z is irreducible it *is* that group, and is connected, with Lie algebra t.
//!
//! The work is to find the ideal of Z and its components, and it is done in the cheapest way that
//! succeeds: by linear algebra ([`linear`]), by solving for variables ([`chart`]), by a certificate
//! modulo a prime ([`irreducible`]), by counting characters ([`toric`]), and last by Singular
//! ([`components`]). `docs/equations.md` has the proofs.

mod chart;
mod components;
mod irreducible;
mod linear;
mod polynomials;
mod toric;
mod units;

use malachite::Rational;

use self::chart::Chart;
use self::linear::LinearEquations;
use super::lie::LieAlgebra;
use crate::error::{invalid, limit};
use crate::rational::Matrix;
use crate::{Context, Error, Polynomial, Result, Variable};

/// The highest degree of an equation.
const MAX_DEGREE: u64 = 1000;
/// Up to this degree, a group with too few equations to be solvable is still worked out, so that
/// the refusal can say more.
const SMALL_DEGREE: usize = 8;

/// A basis of Lie(G), where the common zeros of `equations` in GL(`degree`) are proved to be a
/// group G that is connected, or else has its identity component taken.
pub(super) fn lie_algebra(
    equations: &[Polynomial],
    degree: usize,
    identity_component: bool,
    context: &Context,
) -> Result<Vec<Matrix>> {
    validate(equations, degree)?;
    let (linear, others): (Vec<_>, Vec<_>) = equations.iter().partition(|f| f.degree() <= 1);
    let linear = LinearEquations::new(&linear, degree, context)?;
    if others.is_empty() {
        return linear.lie_algebra(context);
    }
    let chart = Chart::new(&linear, &others, context)?;
    context.report("checking that the solutions are a group", 0, None)?;
    if chart.equations().iter().all(|f| !chart.is_singular_at_identity(f)) {
        let tangents = chart.tangent_space(chart.equations(), context)?;
        let is_invariant = chart.is_visibly_invariant(&tangents, context)?;
        match (is_invariant, irreducible::generate_a_prime(&chart, context)?) {
            (true, true) => return Ok(tangents),
            (true, false) if toric::leave_only_a_torus(&chart, &tangents, context)? => {
                return Ok(tangents);
            }
            // The other components may be hard to find, and cannot make the group solvable.
            (true, false) => check_solvable(&tangents, context)?,
            // Division decides membership in a principal ideal.
            (false, true) if chart.equations().len() <= 1 => return Err(not_closed()),
            (false, _) => {}
        }
    }
    components::lie_algebra(&chart, identity_component, context)
}

fn check_solvable(basis: &[Matrix], context: &Context) -> Result<()> {
    LieAlgebra::generated_by(basis, |at| at, context)?.check_solvable(context)
}

fn validate(equations: &[Polynomial], degree: usize) -> Result<()> {
    let indices = 1..=degree;
    let is_entry = |variable: &Variable| match *variable {
        Variable::Entry(i, j) => [i, j].map(usize::from).iter().all(|k| indices.contains(k)),
        _ => false,
    };
    for (number, f) in (1..).zip(equations) {
        if let Some(stray) = f.variables().find(|variable| !is_entry(variable)) {
            return Err(invalid!(
                "equation {number}: {stray} is not an entry x[i,j] of a matrix of degree {degree}"
            ));
        }
        if f.degree() > MAX_DEGREE {
            return Err(limit!("equation {number}: its degree is above the limit of {MAX_DEGREE}"));
        }
        let value = polynomials::value(f, at_identity);
        if value != 0 {
            return Err(invalid!(
                "the identity matrix is not a solution, so the solutions are not a group: equation \
                 {number} has the value {value} there"
            ));
        }
    }
    // Each equation lowers the dimension by at most 1, and no solvable group is larger than a Borel.
    let (least, most) =
        ((degree * degree).saturating_sub(equations.len()), degree * (degree + 1) / 2);
    if least > most && degree > SMALL_DEGREE {
        return Err(invalid!(
            "the solutions are not a solvable group: they have dimension at least {least}, and a \
             solvable subgroup of GL({degree}) has dimension at most {most}"
        ));
    }
    Ok(())
}

/// The variable of the entry in this row and column, which count from 0.
fn entry(row: usize, column: usize) -> Variable {
    Variable::Entry(row as u16 + 1, column as u16 + 1)
}

/// The row and the column of a variable, counted from 0.
fn place(variable: Variable) -> (usize, usize) {
    match variable {
        Variable::Entry(i, j) => (usize::from(i) - 1, usize::from(j) - 1),
        _ => unreachable!("the equations were validated"),
    }
}

fn at_identity(variable: Variable) -> Rational {
    let (row, column) = place(variable);
    u32::from(row == column).into()
}

fn not_a_group(reason: &str) -> Error {
    invalid!("the solutions of the equations are not a group: {reason}")
}

fn not_closed() -> Error {
    not_a_group("the product of two solutions need not be a solution")
}
