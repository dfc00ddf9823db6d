//! The tensor product of two monic polynomials, over Q or GF(q).
//!
//! Power sums multiply, so a product of degree N costs O(N^2) operations in the field. Over Q the
//! power sums are far longer than the coefficients, so a large product is put together from its
//! images modulo primes, as many as Hadamard's bound on a resultant asks for.

use malachite::base::num::arithmetic::traits::{Pow, Square};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Natural, Rational};

use super::newton::{Integers, Ring, tensor_over};
use super::{monic, resultant};
use crate::error::limit;
use crate::integers::{Residues, primes_below, residue};
use crate::{Context, Field, Polynomial, Result};

/// Up to this degree a product over Q is formed without primes, whose cost is quadratic in the
/// length of the coefficients. With 300 digits that is twice as fast at degree 16 and a third as fast
/// at 64; longer coefficients favour it.
const DIRECT_DEGREE: usize = 64;

/// Two monic polynomials in `x`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Problem {
    /// The polynomials. Over GF(p^k), a coefficient is the number of an element, or its negative.
    pub factors: [Polynomial; 2],
    /// The field, or `None` for Q.
    pub field: Option<Field>,
}

impl Problem {
    /// The product of `f` and `g` over `field`, or over Q if that is `None`.
    pub fn new(f: Polynomial, g: Polynomial, field: Option<Field>) -> Self {
        Self { factors: [f, g], field }
    }
}

/// A tensor product.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Answer {
    /// The monic polynomial whose roots are the products of a root of each factor.
    pub polynomial: Polynomial,
}

/// Forms the tensor product, and checks its values at random points.
///
/// ```
/// use stabgen::{Context, tensor::product};
///
/// // The roots 2 and 3, times the roots 1 and -1.
/// let problem = product::Problem::new("x^2 - 5*x + 6".parse()?, "x^2 - 1".parse()?, None);
/// let answer = product::solve(&problem, &Context::default())?;
/// assert_eq!(answer.polynomial, "(x^2 - 4)*(x^2 - 9)".parse()?);
/// # Ok::<(), stabgen::Error>(())
/// ```
pub fn solve(problem: &Problem, context: &Context) -> Result<Answer> {
    let [f, g] = &problem.factors;
    let (degree, most) = (f.degree().saturating_mul(g.degree()), context.limits().dimension);
    if degree > most as u64 {
        return Err(limit!(
            "the product would have degree {degree}, and the limit is {most}; raise `Limits::dimension`"
        ));
    }
    let polynomial = if let Some(field) = problem.field {
        let f = monic::over_field(f, field, "factor 1", context)?;
        let g = monic::over_field(g, field, "factor 2", context)?;
        let h = tensor_over(field, [&f, &g], context)?;
        resultant::check(field, [&f, &g, &h], context)?;
        Polynomial::from_coefficients(h)
    } else {
        let f = monic::over_rationals(f, "factor 1", context)?;
        let g = monic::over_rationals(g, "factor 2", context)?;
        check_size(coefficient_bits([&f, &g]), degree, context)?;
        let h = rational([&f, &g], context)?;
        resultant::check_rational([&f, &g, &h], context)?;
        Polynomial::from_coefficients(h)
    };
    Ok(Answer { polynomial })
}

fn check_size(bits: u64, degree: u64, context: &Context) -> Result<()> {
    let (digits, limits) = (bits * 30_103 / 100_000, context.limits());
    if digits > limits.digits || bits / 8 * degree > limits.memory {
        return Err(limit!(
            "the product may have {degree} coefficients of {digits} digits; the limits are {} \
             digits and {} MB",
            limits.digits,
            limits.memory >> 20
        ));
    }
    Ok(())
}

/// The tensor product over Q.
pub(super) fn rational([f, g]: [&[Rational]; 2], context: &Context) -> Result<Vec<Rational>> {
    if (f.len() - 1) * (g.len() - 1) <= DIRECT_DEGREE {
        direct([f, g], context)
    } else {
        from_primes([f, g], context)
    }
}

fn direct(factors: [&[Rational]; 2], context: &Context) -> Result<Vec<Rational>> {
    let [(d, f), (e, g)] = factors.map(monic::with_integral_roots);
    let product = Integers.tensor([&f, &g], context)?;
    Ok(monic::with_roots_divided(product, &(d * e)))
}

/// If df and eg are integral, then d^n e^m (f ⊗ g) is the resultant in y of df(y) and ey^n g(x/y).
/// Its size on the unit circle, and so that of each coefficient, is at most |df|^n |eg|^m.
fn coefficient_bits([f, g]: [&[Rational]; 2]) -> u64 {
    let square_bits = |f: &[Rational]| {
        let d = Rational::from(monic::common_denominator(f));
        f.iter().map(|c| (c * &d).square().into_numerator()).sum::<Natural>().significant_bits()
    };
    (square_bits(f) * (g.len() as u64 - 1) + square_bits(g) * (f.len() as u64 - 1)).div_ceil(2)
}

fn from_primes([f, g]: [&[Rational]; 2], context: &Context) -> Result<Vec<Rational>> {
    let (m, n, bits) = (f.len() - 1, g.len() - 1, coefficient_bits([f, g]));
    let [d, e] = [f, g].map(monic::common_denominator);
    let denominator = d.pow(n as u64) * e.pow(m as u64);
    let mut residues = Residues::new(m * n + 1);
    for prime in primes_below(1 << 31) {
        if residues.determines(bits) {
            break;
        }
        context.check()?;
        let field = Field::new(prime.into())?;
        let reduce =
            |f: &[Rational]| -> Option<Vec<_>> { f.iter().map(|c| field.residue(c)).collect() };
        if let Some((f, g)) = reduce(f).zip(reduce(g)) {
            let (image, scale) =
                (tensor_over(field, [&f, &g], context)?, residue(&denominator, prime));
            residues.push(prime, image.iter().map(|&c| field.mul(c, scale)));
        }
    }
    let denominator = Rational::from(denominator);
    Ok(residues.integers().into_iter().map(|c| Rational::from(c) / &denominator).collect())
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;

    #[test]
    fn primes_agree_with_the_direct_method() {
        let context = Context::default();
        let mut random = context.random();
        for (m, n) in (1..7).flat_map(|m| (1..7).map(move |n| (m, n))) {
            // The first prime that is tried divides one of the denominators.
            let [f, g] = [m, n].map(|degree| {
                let mut draw = || {
                    let denominator = [1, 1, 2, 9, (1 << 31) - 1][random.random_range(0..5)];
                    Rational::from_signeds(random.random_range(-999..999_i64), denominator)
                };
                (0..=degree)
                    .map(|i| if i == degree { 1.into() } else { draw() })
                    .collect::<Vec<_>>()
            });
            assert_eq!(from_primes([&f, &g], &context), direct([&f, &g], &context));
        }
    }
}
