//! Factorisation over GF(q), by the method of Cantor and Zassenhaus.
//!
//! The irreducible factors of degree m divide x^(q^m) - x, so one gcd collects them, and random
//! elements then tell them apart. Factors appear in order of degree and on demand, because the
//! MeatAxe mostly wants only the first. All of them cost O(n^3 log q) field operations.

use malachite::Natural;
use malachite::base::num::arithmetic::traits::Pow;

use super::dense::Polynomial;
use crate::context::Random;
use crate::{Context, Result};

/// A factorisation in progress.
pub(crate) struct Factors {
    /// What is left when the factors of degree at most `degree` are divided out.
    rest: Polynomial,
    degree: usize,
    /// x^(q^degree) modulo `rest`.
    frobenius: Polynomial,
    ready: Vec<(Polynomial, usize)>,
}

impl Factors {
    /// Starts on a polynomial that is not zero.
    pub(crate) fn new(polynomial: &Polynomial) -> Self {
        let frobenius = Polynomial::x(polynomial.field());
        Self { rest: polynomial.monic(), degree: 0, frobenius, ready: Vec::new() }
    }

    /// The next monic irreducible factor and its multiplicity, unless its degree exceeds `most`.
    pub(crate) fn next(
        &mut self,
        most: usize,
        random: &mut Random,
        context: &Context,
    ) -> Result<Option<(Polynomial, usize)>> {
        let field = self.rest.field();
        while self.ready.is_empty() && self.rest.degree() > 0 && self.degree < most {
            context.check()?;
            self.degree += 1;
            if self.rest.degree() < 2 * self.degree {
                let last = std::mem::replace(&mut self.rest, Polynomial::constant(field, 1));
                self.ready.push((last, 1));
                break;
            }
            self.frobenius = self.frobenius.pow_mod(&field.order().into(), &self.rest);
            let product = self.rest.gcd(&(&self.frobenius - &Polynomial::x(field)));
            for factor in split(product, self.degree, random, context)? {
                let multiplicity = self.rest.divide_out(&factor);
                self.ready.push((factor, multiplicity));
            }
        }
        Ok(self.ready.pop_if(|(factor, _)| factor.degree() <= most))
    }
}

/// The factors of a product of distinct irreducibles of one degree, in decreasing order.
fn split(
    product: Polynomial,
    degree: usize,
    random: &mut Random,
    context: &Context,
) -> Result<Vec<Polynomial>> {
    let (mut pending, mut factors) = (vec![product], Vec::new());
    while let Some(product) = pending.pop() {
        context.check()?;
        if product.degree() > degree {
            let divisor = product.gcd(&vanishing_on_half(&product, degree, random));
            pending.extend([product.div_rem(&divisor).0, divisor]);
        } else if product.degree() == degree {
            factors.push(product);
        }
    }
    factors.sort_by(|a, b| b.coefficients().cmp(a.coefficients()));
    Ok(factors)
}

/// A residue that each irreducible factor of `product` divides with probability about 1/2.
fn vanishing_on_half(product: &Polynomial, degree: usize, random: &mut Random) -> Polynomial {
    let field = product.field();
    let a = Polynomial::new(field, (0..product.degree()).map(|_| field.random(random)).collect());
    if field.characteristic() == 2 {
        // The trace to GF(2).
        (1..degree * field.degree()).fold(a.clone(), |sum, _| &sum.mul_mod(&sum, product) + &a)
    } else {
        let half = Natural::from(field.order()).pow(degree as u64) >> 1;
        &a.pow_mod(&half, product) - &Polynomial::constant(field, 1)
    }
}

impl Polynomial {
    /// Divides by `factor` as often as possible, and returns how often that is.
    pub(crate) fn divide_out(&mut self, factor: &Self) -> usize {
        let mut multiplicity = 0;
        loop {
            let (quotient, remainder) = self.div_rem(factor);
            if !remainder.is_zero() {
                return multiplicity;
            }
            (*self, multiplicity) = (quotient, multiplicity + 1);
        }
    }

    /// The monic irreducible factors with their multiplicities, by degree and then by coefficients.
    pub(crate) fn factor(&self, context: &Context) -> Result<Vec<(Self, usize)>> {
        let (mut factors, mut random) = (Factors::new(self), context.random());
        std::iter::from_fn(|| factors.next(usize::MAX, &mut random, context).transpose()).collect()
    }
}
