//! The elements t of a maximal torus for which some u in U makes t·u integral.
//!
//! Suppose that every element of a subgroup Γ of the torus lifts through the bands before k. What
//! remains of band k, modulo all that U can still do to it, is a cocycle on Γ with values in a
//! finite module, and t lifts through band k exactly when that cocycle vanishes at t. So Γ shrinks,
//! by kernels of homomorphisms, until all its generators lift. No coset is listed.
//!
//! A generator may have 10⁹ digits, so it is only ever held modulo q times the maximal order.
//! If t′ ≡ t, then t·u − t′·u is integral once q is a multiple of the denominators, which is checked
//! afterwards. So the u found for t′ serves t.

mod cocycle;

use std::rc::Rc;

use malachite::Natural;
use malachite::base::num::arithmetic::traits::{DivisibleBy, Lcm, Pow};
use malachite::base::num::basic::traits::One;
use rustc_hash::FxHashMap;

use super::frame::Frame;
use super::torus::Torus;
use super::unipotent::Band;
use crate::error::internal;
use crate::pari::Pari;
use crate::rational::{Matrix, integral_relations};
use crate::{Context, Result};
use cocycle::Cocycle;

/// Lifts elements of the torus through the bands of the unipotent part.
pub(super) struct Lifter<'a> {
    frame: &'a Frame,
    bands: Vec<Band<'a>>,
    level: &'a Natural,
    /// Covers the denominators that an error in t can meet, other than those of u.
    margin: Natural,
    modulus: Natural,
    /// The attempts so far, by t and its inverse. A short unit stays the same as the modulus grows.
    attempts: FxHashMap<[Matrix; 2], Rc<Attempt>>,
}

/// How far an element of the torus lifts.
struct Attempt {
    /// The inverse of its diagonal blocks, and those blocks.
    diagonal: [Matrix; 2],
    u: Matrix,
    /// The first band that stays fractional, and what remains of it, over the level.
    obstruction: Option<(usize, Matrix)>,
    /// A common denominator of u at every stage.
    denominator: Natural,
}

impl<'a> Lifter<'a> {
    pub(super) fn new(
        frame: &'a Frame,
        bands: Vec<Band<'a>>,
        level: &'a Natural,
        torus: &Torus<'_>,
    ) -> Self {
        let moves = bands.iter().fold(Natural::ONE, |d, band| d.lcm(band.denominator()));
        // Let m be the level, and d, s and δ the denominators of M, of the moves and of u. Modulo q,
        // the entries of t and of its inverse are known modulo q/d.
        // - A value of the cocycle multiplies both, and u, and a direction, and is divided by m.
        //   So it needs m·d²·s·δ to divide q.
        // - The values and the steps, reduced by the directions, have the denominator m·d·s²·δ. An
        //   action is reduced in the same way, and so is known modulo q/(ds). It needs m·d²·s³·δ.
        // The margin is the least square that holds m·d²·s³.
        let margin = (level * &torus.denominator).pow(2) * moves.pow(4);
        Self {
            frame,
            bands,
            level,
            modulus: &margin * &torus.denominator,
            margin,
            attempts: FxHashMap::default(),
        }
    }

    /// Shrinks the subgroup of the torus to the elements that lift.
    pub(super) fn keep_liftable(
        &mut self,
        torus: &mut Torus<'_>,
        pari: &Pari<'_>,
        context: &Context,
    ) -> Result<()> {
        let mut random = context.random();
        loop {
            let attempts = self.attempt_all(torus, &torus.subgroup, context)?;
            let first = attempts.iter().filter_map(|a| Some(a.obstruction.as_ref()?.0)).min();
            let Some(number) = first else { return Ok(()) };
            context.report("lifting through band", number - 1, Some(self.bands.len()))?;
            let values = attempts.iter().map(|attempt| {
                let here = attempt.obstruction.as_ref().filter(|(band, _)| *band == number);
                (&attempt.diagonal, here.map(|(_, value)| value))
            });
            let cocycle = Cocycle::new(self.frame, &self.bands[number - 1], values, context)?;
            torus.pass_to_kernel(&cocycle.homomorphism(pari, &mut random, context)?, context)?;
        }
    }

    /// For each exponent vector of a t that lifts, a u that makes t·u integral.
    pub(super) fn lifts(
        &mut self,
        torus: &Torus<'_>,
        exponents: &Matrix,
        context: &Context,
    ) -> Result<Vec<Matrix>> {
        let lift = |attempt: Rc<Attempt>| match attempt.obstruction {
            None => Ok(attempt.u.clone()),
            Some(_) => Err(internal!("a product of elements that lift does not")),
        };
        self.attempt_all(torus, exponents, context)?.into_iter().map(lift).collect()
    }

    fn attempt_all(
        &mut self,
        torus: &Torus<'_>,
        exponents: &Matrix,
        context: &Context,
    ) -> Result<Vec<Rc<Attempt>>> {
        if self.bands.is_empty() || self.margin == 1 {
            // Either there is no band to mend, or the torus is integral as it stands.
            let one = Matrix::identity(self.frame.degree());
            let shared = Rc::new(self.attempt(&one, &one, context)?);
            return Ok(vec![shared; exponents.rows()]);
        }
        loop {
            let elements = torus.matrices(exponents, Some(&self.modulus))?;
            let inverses = torus.matrices(&-exponents, Some(&self.modulus))?;
            let mut attempts = Vec::new();
            for pair in elements.into_iter().zip(inverses).map(<[_; 2]>::from) {
                context.report("lifting units", attempts.len(), Some(exponents.rows()))?;
                if !self.attempts.contains_key(&pair) {
                    let attempt = Rc::new(self.attempt(&pair[0], &pair[1], context)?);
                    self.attempts.insert(pair.clone(), attempt);
                }
                attempts.push(Rc::clone(&self.attempts[&pair]));
            }
            let denominator = attempts.iter().fold(Natural::ONE, |d, a| d.lcm(&a.denominator));
            if (&self.modulus).divisible_by(&self.margin * &denominator) {
                return Ok(attempts);
            }
            self.modulus *= denominator;
        }
    }

    fn attempt(&self, t: &Matrix, inverse: &Matrix, context: &Context) -> Result<Attempt> {
        let mut attempt = Attempt {
            diagonal: [inverse, t].map(|x| self.frame.band(x, 0)),
            u: Matrix::identity(self.frame.degree()),
            obstruction: None,
            denominator: Natural::ONE,
        };
        let mut g = t.clone();
        for band in &self.bands {
            // Multiplying g by v on the right adds the band of v to this.
            let error = &attempt.diagonal[0] * &self.frame.band(&g, band.number);
            if error.divided(self.level).is_integral() {
                continue;
            }
            let tangent = band.tangent(&error);
            let rest = (&error - &self.frame.band(&tangent, band.number)).divided(self.level);
            let values: Vec<_> =
                [&rest].into_iter().chain(band.steps.iter().map(|step| &step.1)).collect();
            let relations = integral_relations(&Matrix::flatten(&values), context)?;
            if relations.entry(0, 0) != 1 {
                attempt.obstruction = Some((band.number, rest));
                break;
            }
            let mut v = (-&tangent).exp(context)?;
            for (at, e) in &relations.row_numerators(0)[1..] {
                v = &v * &band.steps[at.column() - 1].0.power(e, context)?.matrix;
            }
            (g, attempt.u) = (&g * &v, &attempt.u * &v);
            attempt.denominator = attempt.denominator.lcm(attempt.u.denominator());
        }
        Ok(attempt)
    }
}
