//! Tensor factors of a monic polynomial over Q or GF(q), or a proof that it has none.
//!
//! The zero roots are shared out first. The others are found in a finite field, where an exhaustive
//! search sets them out as a multiplication table. Scaling rows against columns then gives factors
//! over the given field, if that table has any. Over Q the table is lifted from a prime to a
//! precision that is proved to be enough. Factors are multiplied back before they are returned.
//!
//! For degree N and a splitting field of degree L, the roots cost O(N^2 L^2 log q) field operations.

mod by_parts;
mod characteristic;
mod extension;
mod finding;
mod integral;
mod over_finite;
mod over_rationals;
mod padic;
mod scaling;
mod splitting;
mod table;
mod tidy;

use malachite::Rational;

use self::finding::Finding;
use super::{monic, newton, product};
use crate::error::{internal, invalid, limit};
use crate::{Context, Field, FiniteMatrix, Polynomial, RationalMatrix, Result};

/// What is to be factorised.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Subject {
    /// A monic polynomial in `x`, over the field or else over Q. Over GF(p^k), a coefficient is the
    /// number of an element, or its negative.
    Polynomial(Polynomial, Option<Field>),
    /// The characteristic polynomial of a matrix over Q.
    RationalMatrix(RationalMatrix),
    /// The characteristic polynomial of a matrix over GF(q).
    FiniteMatrix(FiniteMatrix),
}

/// A polynomial, and the degrees of the factors that are wanted.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Problem {
    /// The polynomial, or a matrix that stands for it.
    pub subject: Subject,
    /// The degrees m and n, or `None` to try every shape with 2 ≤ m ≤ n.
    pub degrees: Option<[usize; 2]>,
}

impl Problem {
    /// Factors of these degrees, or of every shape.
    pub fn new(subject: Subject, degrees: Option<[usize; 2]>) -> Self {
        Self { subject, degrees }
    }
}

/// What holds for one pair of degrees.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Shape {
    /// The degrees m and n.
    pub degrees: [usize; 2],
    /// Monic factors of those degrees over the given field, or `None` if provably there are none.
    pub factors: Option<[Polynomial; 2]>,
    /// Whether there are factors over an algebraic closure, or `None` if that is too costly to tell.
    pub over_closure: Option<bool>,
}

/// The tensor factors of a polynomial.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Answer {
    /// The polynomial that was factorised.
    pub polynomial: Polynomial,
    /// Each shape that was tried, by increasing m.
    pub shapes: Vec<Shape>,
}

impl Answer {
    /// The factors of the first shape that has any.
    pub fn factors(&self) -> Option<&[Polynomial; 2]> {
        self.shapes.iter().find_map(|shape| shape.factors.as_ref())
    }
}

/// Finds tensor factors, or proves that there are none.
///
/// ```
/// use stabgen::Context;
/// use stabgen::tensor::factor::{Problem, Subject, solve};
///
/// let problem = |text: &str| -> stabgen::Result<_> {
///     Ok(Problem::new(Subject::Polynomial(text.parse()?, None), Some([2, 2])))
/// };
/// // The roots ±2 and ±3 are 2 and 3, times 1 and -1.
/// assert!(solve(&problem("(x^2 - 4)*(x^2 - 9)")?, &Context::default())?.factors().is_some());
///
/// // The fourth roots of 2 form a table, but no scaling makes both its factors rational.
/// let shape = &solve(&problem("x^4 - 2")?, &Context::default())?.shapes[0];
/// assert_eq!((&shape.factors, shape.over_closure), (&None, Some(true)));
/// # Ok::<(), stabgen::Error>(())
/// ```
pub fn solve(problem: &Problem, context: &Context) -> Result<Answer> {
    let degrees = problem.degrees;
    match &problem.subject {
        Subject::Polynomial(h, None) => answer(
            &Rationals,
            monic::over_rationals(h, "the polynomial", context)?,
            degrees,
            context,
        ),
        Subject::Polynomial(h, Some(field)) => answer(
            field,
            monic::over_field(h, *field, "the polynomial", context)?,
            degrees,
            context,
        ),
        Subject::RationalMatrix(matrix) => {
            check_matrix(matrix.rows(), matrix.columns(), degrees, context)?;
            answer(&Rationals, characteristic::over_rationals(matrix, context)?, degrees, context)
        }
        Subject::FiniteMatrix(matrix) => {
            check_matrix(matrix.rows(), matrix.columns(), degrees, context)?;
            let h = matrix.characteristic_polynomial().coefficients().to_vec();
            answer(&matrix.field(), h, degrees, context)
        }
    }
}

/// The field that the factors are to lie over.
trait Base {
    type Element: Clone + PartialEq + From<u32> + Into<Rational>;

    fn minus_one(&self) -> Self::Element;

    fn tensor(
        &self,
        factors: [&[Self::Element]; 2],
        context: &Context,
    ) -> Result<Vec<Self::Element>>;

    /// Factors of degrees 2 ≤ m ≤ n of a polynomial with nonzero roots.
    fn factor(
        &self,
        h: &[Self::Element],
        degrees: [usize; 2],
        context: &Context,
    ) -> Result<Finding<Self::Element>>;
}

struct Rationals;

impl Base for Rationals {
    type Element = Rational;

    fn minus_one(&self) -> Rational {
        Rational::from(-1)
    }

    fn tensor(&self, factors: [&[Rational]; 2], context: &Context) -> Result<Vec<Rational>> {
        product::rational(factors, context)
    }

    fn factor(
        &self,
        h: &[Rational],
        degrees: [usize; 2],
        context: &Context,
    ) -> Result<Finding<Rational>> {
        over_rationals::factor(h, degrees, context)
    }
}

impl Base for Field {
    type Element = u32;

    fn minus_one(&self) -> u32 {
        self.neg(1)
    }

    fn tensor(&self, factors: [&[u32]; 2], context: &Context) -> Result<Vec<u32>> {
        newton::tensor_over(*self, factors, context)
    }

    fn factor(&self, h: &[u32], degrees: [usize; 2], context: &Context) -> Result<Finding<u32>> {
        over_finite::factor(*self, h, degrees, context)
    }
}

fn check_matrix(
    rows: usize,
    columns: usize,
    degrees: Option<[usize; 2]>,
    context: &Context,
) -> Result<()> {
    let most = context.limits().dimension;
    if rows != columns || rows == 0 {
        Err(invalid!("matrix: it must be square and not empty, but is {rows} by {columns}"))
    } else if rows > most {
        Err(limit!(
            "matrix: it has {rows} rows, and the limit is {most}; raise `Limits::dimension`"
        ))
    } else {
        shapes(rows, degrees).map(drop)
    }
}

/// The pairs of degrees to try for a polynomial of this degree.
fn shapes(degree: usize, given: Option<[usize; 2]>) -> Result<Vec<[usize; 2]>> {
    let Some([m, n]) = given else {
        let divisors = (2..=degree.isqrt()).filter(|&m| degree.is_multiple_of(m));
        return Ok(divisors.map(|m| [m, degree / m]).collect());
    };
    super::check_degrees([m, n])?;
    if m.checked_mul(n) != Some(degree) {
        return Err(invalid!(
            "degrees: {m} times {n} is not {degree}, the degree of the polynomial"
        ));
    }
    Ok(vec![[m, n]])
}

fn answer<B: Base>(
    base: &B,
    h: Vec<B::Element>,
    degrees: Option<[usize; 2]>,
    context: &Context,
) -> Result<Answer> {
    let shape =
        |degrees| checked(base, &h, degrees, with_zero_roots(base, &h, degrees, context)?, context);
    let shapes = shapes(h.len() - 1, degrees)?.into_iter().map(shape).collect::<Result<_>>()?;
    Ok(Answer { polynomial: Polynomial::from_coefficients(h), shapes })
}

/// What a search has shown, once any factors are multiplied back.
fn checked<B: Base>(
    base: &B,
    h: &[B::Element],
    degrees: [usize; 2],
    finding: Finding<B::Element>,
    context: &Context,
) -> Result<Shape> {
    match finding {
        Finding::Factors([f, g]) if base.tensor([&f, &g], context)? != h => {
            Err(internal!("the factors do not multiply back to the polynomial"))
        }
        Finding::Factors(factors) => {
            let factors = Some(factors.map(Polynomial::from_coefficients));
            Ok(Shape { degrees, factors, over_closure: Some(true) })
        }
        Finding::None { over_closure } => Ok(Shape { degrees, factors: None, over_closure }),
    }
}

/// Tries each way to share out the zero roots: factors with k and l nonzero roots give kl.
fn with_zero_roots<B: Base>(
    base: &B,
    h: &[B::Element],
    [m, n]: [usize; 2],
    context: &Context,
) -> Result<Finding<B::Element>> {
    let padded = |[f, g]: [Vec<B::Element>; 2]| {
        let times_x = |f: Vec<_>, degree: usize| [vec![0.into(); degree + 1 - f.len()], f].concat();
        Ok(Finding::Factors([times_x(f, m), times_x(g, n)]))
    };
    let h = &h[h.iter().take_while(|&c| *c == 0.into()).count()..];
    let (nonzero, identity) = (h.len() - 1, vec![base.minus_one(), 1.into()]);
    if nonzero <= n {
        return padded([identity, h.to_vec()]);
    } else if nonzero <= m {
        return padded([h.to_vec(), identity]);
    }
    let mut verdicts = Vec::new();
    for [k, l] in shapes(nonzero, None)? {
        if k > m.min(n) || l > m.max(n) {
            continue;
        }
        match base.factor(h, [k, l], context)? {
            Finding::Factors([f, g]) => return padded(if m <= n { [f, g] } else { [g, f] }),
            Finding::None { over_closure } => verdicts.push(over_closure),
        }
    }
    let strongest = [Some(true), None].into_iter().find(|verdict| verdicts.contains(verdict));
    Ok(Finding::None { over_closure: strongest.unwrap_or(Some(false)) })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_check_rejects_spoiled_factors() {
        let (field, context) = (Field::new(7).unwrap(), Context::default());
        let h = field.tensor([&[3, 1, 1], &[2, 5, 1]], &context).unwrap();
        let check = |c| {
            checked(&field, &h, [2, 2], Finding::Factors([vec![c, 1, 1], vec![2, 5, 1]]), &context)
        };
        assert!(check(3).is_ok() && matches!(check(4), Err(crate::Error::Internal(_))));
    }
}
