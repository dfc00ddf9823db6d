//! Monic polynomials over Z: their images modulo primes, their distinct roots, and their size.

use malachite::Integer;
use malachite::base::num::logic::traits::SignificantBits;

use crate::error::internal;
use crate::finite::{Field, Polynomial};
use crate::integers::{Residues, primes_below, signed_residue};
use crate::{Context, Result};

pub(super) fn reduce(f: &[Integer], field: Field) -> Polynomial {
    Polynomial::new(field, f.iter().map(|c| signed_residue(c, field.order())).collect())
}

/// A number b such that every complex root is at most 2^b in size, by Fujiwara's bound.
pub(super) fn root_bits(f: &[Integer]) -> u64 {
    let sizes = (1..).zip(f.iter().rev().skip(1)).map(|(i, c)| c.significant_bits().div_ceil(i));
    1 + sizes.max().unwrap_or(0)
}

/// The monic polynomial that has each root of `f` once.
///
/// It is f/gcd(f, f'), which is lifted from the primes at which the gcd is least. Exact division
/// shows that the gcd over Q is no smaller.
pub(super) fn radical(f: &[Integer], context: &Context) -> Result<Vec<Integer>> {
    let derivative: Vec<_> =
        f[1..].iter().zip(1..f.len()).map(|(c, power)| c * Integer::from(power)).collect();
    let (mut length, mut residues, mut guess) = (usize::MAX, Residues::new(0), Vec::new());
    for prime in primes_below(1 << 31) {
        context.check()?;
        let image = reduce(f, Field::new(prime.into())?);
        let gcd = image.gcd(&image.derivative());
        if gcd.coefficients().len() < length {
            length = gcd.coefficients().len();
            residues = Residues::new(length);
        } else if gcd.coefficients().len() > length {
            continue;
        }
        residues.push(prime, gcd.coefficients().iter().copied());
        let earlier = std::mem::replace(&mut guess, residues.integers());
        if (length == 1 || guess == earlier)
            && exact_quotient(&derivative, &guess, context)?.is_some()
            && let Some(radical) = exact_quotient(f, &guess, context)?
        {
            return Ok(radical);
        }
    }
    Err(internal!("no primes are left for a greatest common divisor"))
}

fn exact_quotient(
    f: &[Integer],
    monic: &[Integer],
    context: &Context,
) -> Result<Option<Vec<Integer>>> {
    let (mut work, degree) = (f.to_vec(), monic.len() - 1);
    for i in (degree..f.len()).rev() {
        context.check()?;
        let (rest, done) = work.split_at_mut(i);
        rest[i - degree..].iter_mut().zip(monic).for_each(|(x, c)| *x -= &done[0] * c);
    }
    let is_exact = work.drain(..degree).all(|c| c == 0);
    Ok(is_exact.then_some(work))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn roots_that_meet_only_modulo_the_first_prime_stay_apart() {
        let p = (1_i64 << 31) - 1;
        let radical = radical(&[0, 0, -p, 1].map(Integer::from), &Context::default());
        assert_eq!(radical, Ok([0, -p, 1].map(Integer::from).to_vec()));
    }
}
