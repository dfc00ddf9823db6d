//! Generators of the units of an order whose algebra is not commutative modulo its radical.
//!
//! The group Γ of the units in 1 + mO has a normal series, whose factors are its images in
//!
//! 1. the totally definite quaternion factors, finite modulo their centres;
//! 2. the units of the centres of the other factors, under the determinant;
//! 3. SL(2,Z), for each factor M_2(Q) in turn;
//! 4. the other special linear groups, which have the congruence subgroup property;
//!
//! and last comes 1 + m(O ∩ J). Each image is described modulo the conductor, and each generator of
//! it is completed to an element of Γ by strong approximation. `docs/units.md` has the proof.

mod centre;
mod completion;
mod cosets;
mod higher;
mod plane;
mod quaternion;
mod radical;
mod short;
mod sieve;

use malachite::Natural;

use crate::error::{internal, limit};
use crate::order::{Embedding, Factor, Order, Residues, SimpleFactor, simple_factors};
use crate::pari::Pari;
use crate::rational::Matrix;
use crate::{Context, Result};
use centre::Centres;
use short::Generators;

/// The units of an order that are 1 modulo a level.
pub(crate) struct Units<'a> {
    order: &'a Order,
    level: &'a Natural,
    pari: &'a Pari<'a>,
    /// Its factors are sorted by their [`Sort`].
    embedding: Embedding<'a>,
}

/// What was found of the group.
pub(crate) struct Generated {
    /// In the frame of the order.
    pub(crate) generators: Vec<Matrix>,
    pub(crate) order: Option<Natural>,
    /// Whether it is complete without the generalised Riemann hypothesis.
    pub(crate) is_proved: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Sort {
    Quaternions,
    Field,
    Plane,
    Higher,
}

impl Sort {
    fn of(factor: &Factor<'_>) -> Self {
        match (factor.size, factor.field.degree) {
            _ if factor.is_quaternion => Self::Quaternions,
            (1, _) => Self::Field,
            (2, 1) => Self::Plane,
            _ => Self::Higher,
        }
    }
}

impl<'a> Units<'a> {
    /// Finds the simple factors, and refuses one for which no method is proved.
    pub(crate) fn new(
        order: &'a Order,
        level: &'a Natural,
        pari: &'a Pari<'a>,
        context: &Context,
    ) -> Result<Self> {
        let mut factors = simple_factors(order, pari, context)?;
        if let Some(Factor { field, .. }) = factors.iter().find(|factor| {
            Sort::of(factor) == Sort::Higher && factor.size == 2 && factor.field.unit_rank() == 0
        }) {
            return Err(limit!(
                "no method is proved for a factor of the algebra: M_2(K), for K the imaginary \
                 quadratic field of discriminant -{}, whose units need a fundamental domain",
                field.discriminant
            ));
        }
        factors.sort_by_key(|factor| (Sort::of(factor), factor.size, factor.field.degree));
        Ok(Self { order, level, pari, embedding: Embedding::new(order, factors, level, context)? })
    }

    pub(crate) fn factors(&self) -> Vec<SimpleFactor> {
        self.embedding.factors.iter().map(Factor::describe).collect()
    }

    pub(crate) fn is_finite(&self) -> bool {
        let is_finite = |factor: &Factor<'_>| factor.size == 1 && factor.field.unit_rank() == 0;
        self.order.quotient.len() == self.order.elements.rank()
            && self.embedding.factors.iter().all(is_finite)
    }

    /// The factors are taken from the last, so that each generator is shortened by those below it.
    pub(crate) fn generate(&self, certify: bool, context: &Context) -> Result<Generated> {
        let embedding = &self.embedding;
        let first = |sort| embedding.factors.partition_point(|factor| Sort::of(factor) < sort);
        let residues = |first| Residues::new(embedding, first, self.pari, context);
        let mut found = Generators::default();

        let mut later = residues(first(Sort::Higher))?;
        higher::generate(embedding, &later, &mut found, self.pari, context)?;
        for plane in (first(Sort::Plane)..first(Sort::Higher)).rev() {
            plane::generate(embedding, &later, &mut found, context)?;
            later = residues(plane)?;
        }
        if first(Sort::Field) < later.first {
            later = residues(first(Sort::Field))?;
        }
        let centres = Centres::new(embedding, &later, context)?;
        let abelian = centres.generate(&mut found, self.pari, context)?;
        let definite = quaternion::generate(embedding, &centres, &mut found, context)?;

        let lift = |g: Matrix| self.order.lift(&embedding.preimage(&g));
        let mut generators: Vec<_> = found.into_list().into_iter().map(lift).collect();
        generators.extend(radical::generators(
            self.order,
            self.level,
            &generators,
            self.pari,
            context,
        )?);
        require_units(self.order, &generators, context)?;
        let order = self.is_finite().then(|| abelian * Natural::from(definite));
        Ok(Generated { generators, order, is_proved: centres.certify(certify, context)? })
    }
}

/// The self-check that each generator lies in the order together with its inverse.
fn require_units(order: &Order, generators: &[Matrix], context: &Context) -> Result<()> {
    for (number, g) in (1..).zip(generators) {
        let inverse = g.solve(&Matrix::identity(g.rows()), context)?;
        if !order.elements.contains(g) || !inverse.is_some_and(|inverse| inverse.is_integral()) {
            return Err(internal!("generator {number} failed the self-check"));
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::order::Algebra;
    use crate::{Error, pari};

    #[test]
    fn the_self_check_rejects_a_non_unit_and_a_stranger() {
        let (context, matrix) =
            (Context::default(), |rows: [[i32; 2]; 2]| Matrix::from_rows(rows).unwrap());
        let algebra = Algebra::generated_by(&[matrix([[0, 1], [2, 0]])], 2);
        let order = pari::session(&context, |pari| {
            Order::new(&algebra, &Matrix::identity(2), pari, &context)
        })
        .unwrap();
        let check = |rows| require_units(&order, &[order.enter(&matrix(rows))], &context);
        assert_eq!(check([[1, 1], [2, 1]]), Ok(()));
        for spoiled in [[[2, 1], [2, 2]], [[1, 1], [0, 1]]] {
            assert!(matches!(check(spoiled), Err(Error::Internal(_))));
        }
    }
}
