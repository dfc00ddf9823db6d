//! Variables that an equation "monomial = constant" makes invertible, such as the diagonal entries
//! of a classical group. An equation may be divided by them without changing the ideal.

use malachite::Rational;
use malachite::base::num::arithmetic::traits::{Pow, Reciprocal};

use super::polynomials::gradient;
use crate::{Monomial, Polynomial, Variable};

/// Monomials of degree at least 2, each with the nonzero value that it has on all solutions.
pub(super) struct Units(Vec<(Monomial, Rational)>);

impl Units {
    pub(super) fn shown_by(equations: &[Polynomial]) -> Self {
        Self(equations.iter().filter_map(as_relation).collect())
    }

    /// A variable v and an equation v + (terms without v) that can stand for f, if f is linear in a
    /// variable that is not invertible, with a coefficient that is.
    pub(super) fn isolate(&self, f: &Polynomial) -> Option<(Variable, Polynomial)> {
        gradient(f).into_iter().rev().find_map(|(v, partial)| {
            let [(coefficient, c)] = partial.terms() else { return None };
            if self.inverse(v).is_some() {
                return None;
            }
            let mut factor = Polynomial::from(c.reciprocal());
            for &(y, exponent) in coefficient.powers() {
                let inverse = self.inverse(y)?;
                (0..exponent).for_each(|_| factor = &factor * &inverse);
            }
            let rest = f.clone() - &partial * &Polynomial::from(v);
            Some((v, Polynomial::from(v) + self.reduce(&(&factor * &rest))))
        })
    }

    fn inverse(&self, y: Variable) -> Option<Polynomial> {
        let (monomial, value) = self.0.iter().find(|(monomial, _)| exponent(monomial, y) > 0)?;
        let others = monomial.powers().iter().map(|&(v, e)| (v, e - u32::from(v == y)));
        Some(Polynomial::from_terms([(Monomial::new(others), value.reciprocal())]))
    }

    /// The polynomial with the monomials replaced by their values, wherever they divide a term.
    pub(super) fn reduce(&self, f: &Polynomial) -> Polynomial {
        Polynomial::from_terms(f.terms().iter().map(|term| {
            self.0.iter().fold(term.clone(), |(term, c), (unit, value)| {
                let fits = unit.powers().iter().map(|&(v, e)| exponent(&term, v) / e);
                let times = fits.min().unwrap_or(0);
                if times == 0 {
                    return (term, c);
                }
                let left = term.powers().iter().map(|&(v, e)| (v, e - times * exponent(unit, v)));
                (Monomial::new(left), c * value.pow(u64::from(times)))
            })
        }))
    }
}

/// The monomial and its value, if the equation is of that form.
pub(super) fn as_relation(f: &Polynomial) -> Option<(Monomial, Rational)> {
    let [(monomial, a), (constant, b)] = f.terms() else { return None };
    (monomial.degree() > 1 && constant.degree() == 0).then(|| (monomial.clone(), -b / a))
}

fn exponent(monomial: &Monomial, y: Variable) -> u32 {
    monomial.powers().iter().find(|power| power.0 == y).map_or(0, |power| power.1)
}
