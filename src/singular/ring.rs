//! Polynomials into a script, and out of Singular's reply.

use std::collections::BTreeSet;
use std::fmt;
use std::str::{FromStr, Split};

use crate::error::internal;
use crate::{Monomial, Polynomial, Result, Variable};

/// The variables that `v(1)`, `v(2)`, ... stand for. It prints as the declaration of `given`.
pub(super) struct Ring(Vec<Variable>);

impl Ring {
    /// The ring of the variables in these polynomials.
    pub(super) fn of<'a>(polynomials: impl IntoIterator<Item = &'a Polynomial>) -> Self {
        let variables: BTreeSet<_> =
            polynomials.into_iter().flat_map(Polynomial::variables).collect();
        // Singular has no ring without a variable.
        Self(if variables.is_empty() { vec![Variable::X] } else { Vec::from_iter(variables) })
    }

    pub(super) fn variables(&self) -> &[Variable] {
        &self.0
    }

    /// An expression for the ideal with these generators, in their order.
    pub(super) fn ideal(&self, generators: &[Polynomial]) -> String {
        let name = |variable| format!("v({})", self.0.partition_point(|&v| v <= variable));
        // Singular divides machine integers with remainder, and adds a long sum in quadratic time.
        let term = |(monomial, coefficient): &(Monomial, _)| {
            let monomial = Polynomial::from_terms([(monomial.clone(), 1.into())]);
            let (top, bottom) = crate::Rational::to_numerator_and_denominator(coefficient);
            let sign = if *coefficient < 0 { "-" } else { "" };
            format!("{sign}number({top})/{bottom}*{}", monomial.display_with(name))
        };
        let texts: Vec<_> = generators.iter().map(|f| balanced_sum(f.terms(), &term)).collect();
        format!("ideal({})", if texts.is_empty() { "0".to_owned() } else { texts.join(",\n") })
    }
}

fn balanced_sum<T>(terms: &[T], text: &impl Fn(&T) -> String) -> String {
    match terms {
        [] => "0".to_owned(),
        [term] => text(term),
        _ => {
            let (left, right) = terms.split_at(terms.len() / 2);
            format!("({})+({})", balanced_sum(left, text), balanced_sum(right, text))
        }
    }
}

impl fmt::Display for Ring {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "ring given = 0, v(1..{}), dp;", self.0.len())
    }
}

/// The numbers that a script printed, parted by commas and line ends.
pub(super) struct Reply<'a>(Split<'a, [char; 2]>);

impl<'a> Reply<'a> {
    pub(super) fn new(printed: &'a str) -> Self {
        Self(printed.split([',', '\n']))
    }

    pub(super) fn number<T: FromStr>(&mut self) -> Result<T> {
        let word = self.0.next().unwrap_or_default();
        word.parse().map_err(|_| internal!("Singular printed {word:.60?} in place of a number"))
    }

    /// A count, then that many items.
    pub(super) fn list<T>(&mut self, item: impl Fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        (0..self.number::<usize>()?).map(|_| item(self)).collect()
    }

    /// A list of terms, each an exponent for every variable and then a coefficient.
    pub(super) fn polynomial(&mut self, ring: &Ring) -> Result<Polynomial> {
        let terms = self.list(|reply| {
            let powers = ring.0.iter().map(|&variable| Ok((variable, reply.number()?)));
            let monomial = Monomial::new(powers.collect::<Result<Vec<_>>>()?);
            Ok((monomial, reply.number()?))
        })?;
        Ok(Polynomial::from_terms(terms))
    }
}
