//! Random matrices.

use malachite::base::num::arithmetic::traits::Mod;
use malachite::{Integer, Natural, Rational};
use rand::RngExt;

use super::Matrix;
use crate::context::Random;

/// A matrix of nearly uniform integers from 0 to `modulus` − 1.
pub(crate) fn random_residues(
    random: &mut Random,
    (rows, columns): (usize, usize),
    modulus: &Natural,
) -> Matrix {
    let mut residue = || {
        let limbs = (0..=modulus.limb_count()).map(|_| random.random::<u64>()).collect();
        Integer::from(Natural::from_owned_limbs_asc(limbs).mod_op(modulus))
    };
    let rows = (0..rows).map(|_| (0..columns).map(|_| residue()).collect::<Vec<_>>());
    Matrix::from_integers(columns, rows)
}

/// A combination of some matrices, at least one, that is special with a chance of about 1 in 1000.
/// Longer coefficients would only lengthen the entries.
pub(crate) fn random_combination(matrices: &[Matrix], random: &mut Random) -> Matrix {
    let terms = matrices.iter().map(|x| {
        (Rational::from(x.denominator() * Natural::from(random.random_range(1..=1024u32))), x)
    });
    Matrix::combination(matrices[0].shape(), terms)
}

/// Random matrices for property tests, with zeros enough to reach the degenerate ranks.
#[cfg(test)]
pub(crate) fn random_matrix(
    random: &mut Random,
    (rows, columns): (usize, usize),
    denominator: u32,
) -> Matrix {
    let density = random.random_range(0.2..1.0);
    let mut entry = || match random.random_bool(density) {
        true => Rational::from_signeds(
            random.random_range(-6..=6),
            i64::from(random.random_range(1..=denominator)),
        ),
        false => 0.into(),
    };
    let entries = (0..rows * columns).map(|k| (k / columns, k % columns, entry()));
    Matrix::from_entries(rows, columns, entries).expect("the entries fit the shape")
}
