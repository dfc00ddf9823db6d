//! G as the unit group of an algebra A of matrices. Then G_L is the unit group of an order.
//!
//! Nothing here needs a Lie algebra, a character or a cocycle: units lift modulo the radical.

use super::torus::OrderUnits;
use super::triangular::Triangular;
use super::{Answer, Compact, Group, Kind, LeftSide, Problem, Proof, Relation};
use crate::error::{internal, limit};
use crate::order::{Algebra, Order, commute};
use crate::pari::{self, Pari};
use crate::rational::Matrix;
use crate::units::Units;
use crate::{Action, Context, Result};

/// The units of the order of the lattice with this basis.
pub(super) fn solve(
    problem: &Problem,
    algebra: &Algebra,
    lattice: &Matrix,
    context: &Context,
) -> Result<Answer> {
    problem.refuse_derived_method()?;
    let frame = Change { inverse: lattice.inverse(context)?, basis: lattice };
    let answer = pari::session(context, |pari| {
        if commute(&algebra.generators, context)? {
            let generators: Vec<_> = algebra.generators.iter().map(|x| frame.enter(x)).collect();
            if let Some(units) = OrderUnits::new(&generators, problem, pari, context)? {
                return torus(problem, &units, &frame, context);
            }
        }
        problem.refuse_compact()?;
        let order = Order::new(algebra, lattice, pari, context)?;
        match commute(&order.generators, context)? {
            true => Triangular::new(&order, problem, pari, context)?.answer(problem, context),
            false => not_solvable(problem, &order, pari, context),
        }
    })?;
    let definition = Definition::of(problem, context)?;
    for (number, g) in (1..).zip(&answer.generators) {
        context.report("self-check", number - 1, Some(answer.generators.len()))?;
        super::stabiliser::require_digits(g, context)?;
        let has_level = frame.enter(g).plus_scalar(-1).divided(&problem.level).is_integral();
        if !has_level || !definition.is_met_by(g) {
            return Err(internal!("generator {number} failed the self-check"));
        }
    }
    Ok(answer)
}

/// What the user asked of a generator, where that can be read off without the algebra.
#[derive(Default)]
struct Definition<'a> {
    commutes_with: &'a [Matrix],
    /// Each pair (a, b) asks that agb = 0.
    annihilated: Vec<(Matrix, Matrix)>,
}

impl<'a> Definition<'a> {
    fn of(problem: &'a Problem, context: &Context) -> Result<Self> {
        let pair = |subspace: &Matrix| {
            let forms = subspace.transpose().kernel(context)?;
            Ok(match problem.action {
                Action::Row => (subspace.clone(), forms.transpose()),
                Action::Column => (forms, subspace.transpose()),
            })
        };
        Ok(match &problem.group {
            Group::CentraliserOf(matrices) => Self { commutes_with: matrices, ..Self::default() },
            Group::Subspaces(subspaces) => {
                let pairs = subspaces.iter().filter(|u| !u.is_zero()).map(pair);
                Self { annihilated: pairs.collect::<Result<_>>()?, ..Self::default() }
            }
            _ => Self::default(),
        })
    }

    fn is_met_by(&self, g: &Matrix) -> bool {
        // The identity meets every condition, and what is left of g is often sparse.
        let g = &g.plus_scalar(-1);
        self.commutes_with.iter().all(|x| x * g == g * x)
            && self.annihilated.iter().all(|(a, b)| (a * &(g * b)).is_zero())
    }
}

/// The passage between the caller's coordinates and a basis of the lattice.
struct Change<'a> {
    basis: &'a Matrix,
    inverse: Matrix,
}

impl Change<'_> {
    fn enter(&self, x: &Matrix) -> Matrix {
        if self.basis.is_identity() { x.clone() } else { &(self.basis * x) * &self.inverse }
    }

    fn leave(&self, x: Matrix) -> Matrix {
        if self.basis.is_identity() { x } else { &(&self.inverse * &x) * self.basis }
    }

    fn leave_all(&self, all: Vec<Matrix>) -> Vec<Matrix> {
        all.into_iter().map(|x| self.leave(x)).collect()
    }
}

/// A product of fields needs no basis: its generators say all.
fn torus(
    problem: &Problem,
    units: &OrderUnits<'_>,
    frame: &Change<'_>,
    context: &Context,
) -> Result<Answer> {
    let top = (units.part.clone(), &units.orders[..], units.proof);
    let mut answer = Answer::outline(frame.basis.rows(), 0, Some(top));
    if problem.compact {
        let compact = units.compact(context)?;
        answer.compact = Some(Compact { bases: frame.leave_all(compact.bases), ..compact });
    } else if !problem.summary {
        answer.generators = frame.leave_all(units.matrices(context)?);
    }
    if let Some(elements) = &problem.elements {
        let exponents = elements.iter().map(|x| units.exponents(&frame.enter(x), context));
        answer.exponents = Some(exponents.collect::<Result<_>>()?);
    }
    let finite = units.orders.iter().enumerate().filter(|(_, order)| **order > 0);
    let powers = finite.map(|(i, &n)| Relation { left: LeftSide::Power(i, n), word: Vec::new() });
    answer.relations = problem.presentation.then(|| powers.collect());
    Ok(answer)
}

fn not_solvable(
    problem: &Problem,
    order: &Order,
    pari: &Pari<'_>,
    context: &Context,
) -> Result<Answer> {
    let units = Units::new(order, &problem.level, pari, context)?;
    if problem.elements.is_some() || problem.presentation {
        let wanted = if problem.presentation { "a presentation" } else { "`elements`" };
        return Err(limit!(
            "{wanted} is available for solvable groups only, and this group is not one"
        ));
    }
    let mut answer = Answer {
        kind: Kind::Units,
        dimension: order.elements.rank(),
        factors: units.factors(),
        order: None,
        ..Answer::outline(order.degree(), 0, None)
    };
    if !problem.summary || units.is_finite() {
        let found = units.generate(problem.certify, context)?;
        answer.order = found.order;
        answer.proof = if found.is_proved { Proof::Proved } else { Proof::Grh };
        answer
            .generators
            .extend(found.generators.iter().filter(|_| !problem.summary).map(|g| order.leave(g)));
    }
    Ok(answer)
}
