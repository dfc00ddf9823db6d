//! Spotting a `lie_algebra` that was probably meant as an associative algebra.

use crate::finite::{self, Field};
use crate::rational::Matrix;
use crate::{Context, Result};

pub(super) const HINT: &str = "G is only the least group with these matrices in its Lie algebra; \
    for all that commute with them give --centraliser-of, and for the units of their ring --units-of";

/// Whether there is one matrix, or several that commute and span less than they and 1 generate.
///
/// A hint needs no proof, so this looks at two random members of the span, modulo a prime.
pub(super) fn may_mean_an_algebra(matrices: &[Matrix], context: &Context) -> Result<bool> {
    const PRIME: u64 = 65521;
    /// A commutative algebra is nearly always faithful on one vector.
    const PROBES: usize = 4;
    let [first, _, ..] = matrices else { return Ok(matrices.len() == 1) };
    let (field, n, mut random) = (Field::new(PRIME)?, first.rows(), context.random());
    let [a, b] = [(); 2].map(|()| {
        let weights = finite::Matrix::random(field, 1, matrices.len(), &mut random);
        let terms = weights.row_entries(0).map(Into::into).zip(matrices);
        Matrix::combination((n, n), terms).residues(field)
    });
    let probes = finite::Matrix::random(field, PROBES, n, &mut random);
    let product = &(&probes * &a) * &b;
    if product != &(&probes * &b) * &a {
        return Ok(false);
    }
    let mut images = finite::Matrix::zero(field, 0, PROBES * n);
    for x in matrices {
        context.check()?;
        images.append(&(&probes * &x.residues(field)).flattened());
    }
    Ok(images.above(&probes.flattened()).above(&product.flattened()).rank() > images.rank())
}
