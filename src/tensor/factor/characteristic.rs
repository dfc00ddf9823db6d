//! Characteristic polynomials.
//!
//! Over GF(q) the space is spun up one cyclic quotient at a time, in O(n^3) field operations. Over
//! Q that is done modulo as many primes as Hadamard's bound asks for.

use malachite::base::num::arithmetic::traits::Square;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Rational};

use crate::finite::{self, Field, Polynomial, Subspace};
use crate::integers::{Residues, primes_below, signed_residue};
use crate::tensor::monic;
use crate::{Context, RationalMatrix, Result};

pub(super) fn over_field(matrix: &finite::Matrix, context: &Context) -> Result<Vec<u32>> {
    let (field, size) = (matrix.field(), matrix.rows());
    let (mut invariant, mut product) =
        (Subspace::zero(field, size), Polynomial::constant(field, 1));
    while let Some(&start) = invariant.non_pivots().first() {
        let mut vector = finite::Matrix::from_fn(field, 1, size, |_, j| u32::from(j == start));
        let (before, mut powers) = (invariant.clone(), vector.clone());
        while invariant.extend(&vector).rows() > 0 {
            context.check()?;
            vector = &vector * matrix;
            powers.append(&vector);
        }
        let relation = before.residues(&powers).nullspace();
        product = &product * &Polynomial::new(field, relation.row_entries(0).collect()).monic();
    }
    Ok(product.coefficients().to_vec())
}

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
        let mut image = finite::Matrix::zero(Field::new(prime.into())?, size, size);
        for (at, x) in matrix.numerators() {
            image.set(at.row(), at.column(), signed_residue(x, prime));
        }
        residues.push(prime, over_field(&image, context)?);
    }
    Ok(monic::with_roots_divided(residues.integers(), &matrix.denominator().into()))
}
