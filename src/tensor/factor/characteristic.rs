//! The characteristic polynomial over Q, from its images modulo as many primes as Hadamard's bound
//! asks for.

use malachite::base::num::arithmetic::traits::Square;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Rational};

use crate::finite::{self, Field};
use crate::integers::{Residues, primes_below, signed_residue};
use crate::tensor::monic;
use crate::{Context, RationalMatrix, Result};

pub(super) fn over_rationals(matrix: &RationalMatrix, context: &Context) -> Result<Vec<Rational>> {
    let size = matrix.rows();
    // A coefficient is a sum of principal minors, so at most the product of 1 + |row| over the rows.
    let row_bits = |i| {
        let length: Integer = matrix.row_numerators(i).iter().map(|(_, x)| x.square()).sum();
        length.significant_bits().div_ceil(2) + 1
    };
    let (bits, mut residues) = ((0..size).map(row_bits).sum(), Residues::new(size + 1));
    for prime in primes_below(1 << 31) {
        if residues.determines(bits) {
            break;
        }
        context.check()?;
        let mut image = finite::Matrix::zero(Field::new(prime.into())?, size, size);
        for (at, x) in matrix.numerators() {
            image.set(at.row(), at.column(), signed_residue(x, prime));
        }
        residues.push(prime, image.characteristic_polynomial().coefficients().iter().copied());
    }
    Ok(monic::with_roots_divided(residues.integers(), &matrix.denominator().into()))
}
