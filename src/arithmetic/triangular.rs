//! The units of an order O that is commutative modulo its radical J.
//!
//! Units lift modulo a nilpotent ideal. So those in 1 + mO map onto those of O/(O ∩ J) that are 1
//! modulo m, and any preimage in 1 + mO is a lift. The kernel is 1 + m(O ∩ J). On its elements that
//! start in band k, that band is additive, so 1 + mr, for r in the Hermite basis, is a T-sequence.

use malachite::base::num::basic::traits::Zero;
use malachite::{Integer, Natural, Rational};

use super::torus::OrderUnits;
use super::{Answer, LeftSide, Problem, Relation};
use crate::error::internal;
use crate::order::Order;
use crate::pari::Pari;
use crate::rational::Matrix;
use crate::{Context, Result};

pub(super) struct Triangular<'a> {
    order: &'a Order,
    level: &'a Natural,
    /// The units modulo the radical, in the regular representation.
    top: OrderUnits<'a>,
}

/// The polycyclic sequence, in the frame of the order.
struct Sequence {
    members: Vec<Matrix>,
    inverses: Vec<Matrix>,
}

impl<'a> Triangular<'a> {
    pub(super) fn new(
        order: &'a Order,
        problem: &'a Problem,
        pari: &'a Pari<'a>,
        context: &Context,
    ) -> Result<Self> {
        let regular: Vec<_> = order.generators.iter().map(|x| order.regular(x)).collect();
        let top = OrderUnits::new(&regular, problem, pari, context)?;
        let top =
            top.ok_or_else(|| internal!("an algebra is not semisimple modulo its radical"))?;
        Ok(Self { order, level: &problem.level, top })
    }

    pub(super) fn answer(&self, problem: &Problem, context: &Context) -> Result<Answer> {
        let top = (self.top.part.clone(), &self.top.orders[..], self.top.proof);
        let mut answer = Answer::outline(self.order.degree(), self.radical().len(), Some(top));
        if problem.summary {
            return Ok(answer);
        }
        let lifts = self.lifts(context)?;
        let unipotent = self.radical().iter().map(|r| r.scaled(self.level).plus_scalar(1));
        let members: Vec<_> = lifts.iter().map(|[g, _]| g.clone()).chain(unipotent).collect();
        answer.generators = members.iter().map(|g| self.order.leave(g)).collect();
        if problem.elements.is_none() && !problem.presentation {
            return Ok(answer);
        }

        let mut inverses = Vec::new();
        for (index, g) in members.iter().enumerate() {
            inverses.push(match lifts.get(index) {
                Some([_, near]) => near * &(g * near).inverse(context)?,
                None => g.inverse(context)?,
            });
        }
        let sequence = Sequence { members, inverses };
        if let Some(elements) = &problem.elements {
            let sift = |x| self.exponents(self.order.enter(x), &sequence, context);
            answer.exponents = Some(elements.iter().map(sift).collect::<Result<_>>()?);
        }
        answer.relations =
            problem.presentation.then(|| self.relations(&sequence, context)).transpose()?;
        Ok(answer)
    }

    fn radical(&self) -> &[Matrix] {
        &self.order.elements.basis[self.order.quotient.len()..]
    }

    /// Each generator of the top, lifted, with an inverse modulo the radical that shows it a unit.
    fn lifts(&self, context: &Context) -> Result<Vec<[Matrix; 2]>> {
        let one = self.order.in_quotient(&Matrix::identity(self.order.degree()));
        let (units, inverses) =
            (self.top.images(&one, context)?, self.top.inverse_images(&one, context)?);
        let lift = |(unit, inverse)| {
            let pair = [unit, inverse].map(|x| self.order.lift(x));
            let [g, near] = pair.each_ref().map(|x| self.order.band(x, 0));
            match pair.iter().all(Matrix::is_integral) && (&g * &near).is_identity() {
                true => Ok(pair),
                false => Err(internal!("the lift of a unit failed the self-check")),
            }
        };
        units.iter().zip(&inverses).map(lift).collect()
    }

    fn exponents(
        &self,
        mut x: Matrix,
        sequence: &Sequence,
        context: &Context,
    ) -> Result<Option<Vec<Integer>>> {
        if !self.order.elements.contains(&x) {
            return Ok(None);
        }
        let Some(mut exponents) = self.top.exponents(&self.order.regular(&x), context)? else {
            return Ok(None);
        };
        for (index, e) in exponents.iter().enumerate() {
            let base = if *e < 0 { &sequence.members } else { &sequence.inverses };
            x = &super::stabiliser::power(&base[index], e.unsigned_abs_ref(), context)? * &x;
        }
        Ok(self.word(x, context)?.map(|word| {
            exponents.resize(sequence.members.len(), Integer::ZERO);
            word.into_iter().for_each(|(index, e)| exponents[index] = e);
            exponents
        }))
    }

    /// The normal word for x, if it lies in the unipotent part.
    fn word(&self, mut x: Matrix, context: &Context) -> Result<Option<Vec<(usize, Integer)>>> {
        let (pivots, mut word) = (&self.order.elements.pivots[self.order.quotient.len()..], vec![]);
        for (index, (r, at)) in (self.top.orders.len()..).zip(self.radical().iter().zip(pivots)) {
            let Some(entry) = x.numerator(*at) else { continue };
            let step = r.entry(at.row(), at.column()) * Rational::from(self.level);
            let Ok(e) = Integer::try_from(x.value(entry) / step) else { return Ok(None) };
            let one = Matrix::identity(x.rows());
            x = &one.times_binomial(&r.scaled(self.level), &-&e, context)? * &x;
            word.push((index, e));
        }
        Ok(x.is_identity().then_some(word))
    }

    /// The polycyclic presentation. It is consistent because it is read off a faithful action.
    fn relations(&self, sequence: &Sequence, context: &Context) -> Result<Vec<Relation>> {
        let (Sequence { members, inverses }, orders) = (sequence, &self.top.orders);
        let relation = |left, value| match self.word(value, context)? {
            Some(word) => Ok(Relation { left, word }),
            None => Err(internal!("the generators are not closed under {left:?}")),
        };
        let mut relations = Vec::new();
        for (b, g) in members.iter().enumerate() {
            context.report("relations", b, Some(members.len()))?;
            if let Some(&order) = orders.get(b).filter(|&&order| order > 0) {
                let power = super::stabiliser::power(g, &order.into(), context)?;
                relations.push(relation(LeftSide::Power(b, order), power)?);
            }
            for (a, h) in members.iter().enumerate().skip(b + 1) {
                context.check()?;
                let conjugate = &(&inverses[b] * h) * g;
                if conjugate != *h {
                    relations.push(match b < orders.len() && a >= orders.len() {
                        true => relation(LeftSide::Conjugate(a, b), conjugate)?,
                        false => relation(LeftSide::Commutator(a, b), &inverses[a] * &conjugate)?,
                    });
                }
            }
        }
        Ok(relations)
    }
}
