//! The vectors among which the next one of a least basis is sought.
//!
//! A product of that vector is linear in it, but for the power where p = 2. So once its coefficients
//! on the vector's own new products are fixed, it is made least by solving equations.

use super::affine::Affine;
use super::algebra::Algebra;
use crate::pc::linear::{Basis, Digit, Echelon, Vector, transpose};

/// One system of equations takes about as long as the marks of so many vectors.
const SYSTEM: u64 = 16;

/// Disjoint sets that hold the vectors of least mark outside `span`. The earlier vectors have these
/// `adjoints`, and these new `products`.
pub(super) fn candidates(
    algebra: &Algebra,
    adjoints: &[Vec<Vector>],
    products: &Basis,
    span: &Echelon,
) -> Vec<Affine> {
    let prime = algebra.prime;
    let (mut parts, mut new) =
        (vec![Affine::whole(prime, algebra.rank())], Vec::<&[Vector]>::new());
    for map in adjoints.iter().map(Vec::as_slice).chain(algebra.linear_powers()) {
        let spared = parts.iter().map(|part| part.dimension().saturating_sub(new.len())).max();
        if !new.is_empty()
            && u64::from(prime.get()).saturating_pow(spared.unwrap_or(0) as u32) < SYSTEM
        {
            break;
        }
        let mut found = Vec::new();
        for own in Affine::whole(prime, new.len()).vectors() {
            let mut rest = map.to_vec();
            for (other, &coefficient) in new.iter().zip(own.iter()) {
                let rows = rest.iter_mut().zip(*other);
                rows.for_each(|(row, other)| {
                    prime.add_multiple(row, other, prime.negate(coefficient))
                });
            }
            let least = least_old(algebra, &rest, products, &parts, span);
            found.extend(least.map(|(old, part)| ((old, own.clone()), part)));
        }
        match found.iter().map(|(product, _)| product).min().cloned() {
            Some(least) => {
                found.retain(|(product, _)| *product == least);
                parts = found.into_iter().map(|(_, part)| part).collect();
            }
            None => new.push(map),
        }
    }
    parts
}

/// In each part, the least combination of `products` that `map` takes, and where it takes it.
fn least_old(
    algebra: &Algebra,
    map: &[Vector],
    products: &Basis,
    parts: &[Affine],
    span: &Echelon,
) -> impl Iterator<Item = (Vec<Digit>, Affine)> {
    let (rests, coefficients): (Vec<_>, Vec<_>) = map.iter().map(|row| products.split(row)).unzip();
    let (rests, coefficients) =
        (transpose(&rests, algebra.width), transpose(&coefficients, products.len()));
    parts.iter().filter_map(move |part| {
        let old = rests.iter().try_fold(part.clone(), |part, form| part.part(form, 0, span))?;
        let least = coefficients.iter().fold(old, |part, form| part.least_part(form, span));
        Some((coefficients.iter().map(|form| least.constant(form)).collect(), least))
    })
}
