//! Sparse polynomials over Q in several variables.
//!
//! A polynomial is its list of nonzero terms, from the greatest monomial down, so equal
//! polynomials are equal values and print alike. A product of s terms by t terms costs O(st) term
//! operations, and a sort of the result.

use std::cmp::{Ordering, Reverse};
use std::fmt;
use std::iter::Sum;
use std::ops::{Add, Mul, Neg, Sub};

use malachite::Rational;
use malachite::base::num::arithmetic::traits::Abs;
use malachite::base::num::basic::traits::{One, Zero};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::words;

/// An indeterminate. Indices count from 1, as they are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Variable {
    /// `x`, the variable of a univariate polynomial.
    X,
    /// `x[i,j]`, the entry of a matrix in row i and column j.
    Entry(u16, u16),
    /// `ci`, the i-th elementary symmetric function of the roots of a polynomial.
    Coefficient(u16),
}

/// A product of variables, which are kept in increasing order and have positive exponents.
///
/// Monomials are ordered lexicographically, with earlier variables the greater.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Monomial(SmallVec<[(Variable, u32); 2]>);

/// A polynomial over Q. It is read from text with [`str::parse`], and printed expanded.
///
/// ```
/// let square: stabgen::Polynomial = "(x[1,1] - 1/2)^2".parse()?;
/// assert_eq!(square.to_string(), "x[1,1]^2 - x[1,1] + 1/4");
/// # Ok::<(), stabgen::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Polynomial(Vec<(Monomial, Rational)>);

impl Monomial {
    /// The product of these powers.
    ///
    /// # Panics
    /// If the exponents of one variable add up to 2^32 or more.
    pub fn new(powers: impl IntoIterator<Item = (Variable, u32)>) -> Self {
        let mut powers: SmallVec<[_; 2]> = powers.into_iter().filter(|power| power.1 > 0).collect();
        powers.sort_unstable();
        powers.dedup_by(|later, earlier| {
            let same = later.0 == earlier.0;
            if same {
                earlier.1 = earlier.1.strict_add(later.1);
            }
            same
        });
        Self(powers)
    }

    /// The variables that occur, in increasing order, each with its exponent.
    pub fn powers(&self) -> &[(Variable, u32)] {
        &self.0
    }

    /// The sum of the exponents.
    pub fn degree(&self) -> u64 {
        self.0.iter().map(|power| u64::from(power.1)).sum()
    }
}

impl Ord for Monomial {
    fn cmp(&self, other: &Self) -> Ordering {
        let key = |&(variable, exponent): &(Variable, u32)| (Reverse(variable), exponent);
        self.0.iter().map(key).cmp(other.0.iter().map(key))
    }
}

impl PartialOrd for Monomial {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Polynomial {
    /// The sum of these terms, which may come in any order and repeat a monomial.
    pub fn from_terms(terms: impl IntoIterator<Item = (Monomial, Rational)>) -> Self {
        let mut terms: Vec<_> = terms.into_iter().collect();
        terms.sort_by(|a, b| b.0.cmp(&a.0));
        terms.dedup_by(|later, earlier| {
            let same = later.0 == earlier.0;
            if same {
                earlier.1 += &later.1;
            }
            same
        });
        terms.retain(|term| term.1 != 0);
        Self(terms)
    }

    /// The polynomial in `x` with these coefficients, from the constant term up.
    pub fn from_coefficients<T: Into<Rational>>(coefficients: impl IntoIterator<Item = T>) -> Self {
        let term = |(exponent, c): (u32, T)| (Monomial::new([(Variable::X, exponent)]), c.into());
        Self::from_terms((0..).zip(coefficients).map(term))
    }

    /// The nonzero terms, from the greatest monomial down.
    pub fn terms(&self) -> &[(Monomial, Rational)] {
        &self.0
    }

    /// The highest degree of a term, or 0 if there is none.
    pub fn degree(&self) -> u64 {
        self.0.iter().map(|term| term.0.degree()).max().unwrap_or(0)
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// Its value, if no variable occurs.
    pub(crate) fn as_constant(&self) -> Option<Rational> {
        match self.terms() {
            [] => Some(Rational::ZERO),
            [(monomial, value)] if monomial.0.is_empty() => Some(value.clone()),
            _ => None,
        }
    }

    /// The variables of each term in turn, so with repeats.
    pub(crate) fn variables(&self) -> impl Iterator<Item = Variable> {
        self.0.iter().flat_map(|term| term.0.powers()).map(|power| power.0)
    }

    /// The expanded text, with each variable spelt by `name`.
    pub(crate) fn display_with<N: fmt::Display>(
        &self,
        name: impl Fn(Variable) -> N,
    ) -> impl fmt::Display {
        fmt::from_fn(move |f| {
            if self.is_zero() {
                return f.write_str("0");
            }
            for (index, (monomial, coefficient)) in self.0.iter().enumerate() {
                let signs = if index == 0 { ["", "-"] } else { [" + ", " - "] };
                f.write_str(signs[usize::from(*coefficient < 0)])?;
                let size = coefficient.abs();
                let powers = words::product(monomial.0.iter().map(|&(x, power)| (name(x), power)));
                match (size == 1, monomial.0.is_empty()) {
                    (true, _) => write!(f, "{powers}")?,
                    (false, true) => write!(f, "{size}")?,
                    (false, false) => write!(f, "{size}*{powers}")?,
                }
            }
            Ok(())
        })
    }
}

impl From<Rational> for Polynomial {
    fn from(value: Rational) -> Self {
        Self::from_terms([(Monomial::default(), value)])
    }
}

impl From<Variable> for Polynomial {
    fn from(variable: Variable) -> Self {
        Self(vec![(Monomial::new([(variable, 1)]), Rational::ONE)])
    }
}

impl Sum for Polynomial {
    fn sum<I: Iterator<Item = Self>>(summands: I) -> Self {
        Self::from_terms(summands.flat_map(|summand| summand.0))
    }
}

impl Neg for Polynomial {
    type Output = Self;

    fn neg(self) -> Self {
        Self(self.0.into_iter().map(|(monomial, value)| (monomial, -value)).collect())
    }
}

impl Add for Polynomial {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        [self, other].into_iter().sum()
    }
}

impl Sub for Polynomial {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for &Polynomial {
    type Output = Polynomial;

    fn mul(self, other: Self) -> Polynomial {
        let mut terms = FxHashMap::<Monomial, Rational>::default();
        for (left, a) in self.terms() {
            for (right, b) in other.terms() {
                let monomial = Monomial::new(left.0.iter().chain(&right.0).copied());
                *terms.entry(monomial).or_default() += a * b;
            }
        }
        Polynomial::from_terms(terms)
    }
}

impl fmt::Display for Variable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::X => f.write_str("x"),
            Self::Entry(row, column) => write!(f, "x[{row},{column}]"),
            Self::Coefficient(index) => write!(f, "c{index}"),
        }
    }
}

impl fmt::Display for Polynomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.display_with(|variable| variable).fmt(f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn products_collect_and_cancel_terms() {
        let [a, b] = [1, 2].map(|i| Polynomial::from(Variable::Coefficient(i)));
        let product = &(a.clone() + b.clone()) * &(b - a);
        assert_eq!(product.to_string(), "-c1^2 + c2^2");
        assert_eq!((product.clone() - product).to_string(), "0");
    }

    #[test]
    fn univariate_terms_print_from_the_highest_power_down() {
        assert_eq!(Polynomial::from_coefficients([-1, 0, -3, 1]).to_string(), "x^3 - 3*x^2 - 1");
    }
}
