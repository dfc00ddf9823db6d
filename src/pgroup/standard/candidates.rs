//! The vectors among which the next one of a least basis is sought.
//!
//! A product of that vector is linear in it, but for the power where p = 2. So once its coefficients
//! on the vector's own new products are fixed, it is made least by solving equations.

use super::affine::Affine;
use super::algebra::Algebra;
use crate::finite::check_memory;
use crate::pc::linear::{Basis, Digit, Echelon, Vector, transpose};
use crate::{Context, Result};

/// One system of equations takes about as long as the marks of so many vectors.
const SYSTEM: u64 = 16;

/// Past so many for one product the vectors are listed instead, which can be stopped or refused.
const MOST_SYSTEMS: u64 = 1 << 12;

/// Disjoint sets that hold the vectors of least mark outside a span.
pub(super) struct Candidates {
    parts: Vec<Affine>,
    /// Whether all those outside the span have the same products.
    pub(super) are_tied: bool,
}

impl Candidates {
    /// The earlier vectors have these `adjoints`, and these new `products`.
    pub(super) fn new(
        algebra: &Algebra,
        adjoints: &[Vec<Vector>],
        products: &Basis,
        span: &Echelon,
    ) -> Self {
        let prime = algebra.prime;
        let (mut parts, mut new) =
            (vec![Affine::whole(prime, algebra.rank())], Vec::<&[Vector]>::new());
        for map in adjoints.iter().map(Vec::as_slice).chain(algebra.linear_powers()) {
            let power = |exponent: usize| u64::from(prime.get()).saturating_pow(exponent as u32);
            let vectors = power(parts.iter().map(Affine::dimension).max().unwrap_or(0));
            let systems = power(new.len());
            if systems > (vectors / SYSTEM).clamp(1, MOST_SYSTEMS / parts.len() as u64 + 1) {
                return Self { parts, are_tied: false };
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
        Self { parts, are_tied: algebra.linear_powers().is_some() }
    }

    /// Among tied vectors, keeps only those that leave the centraliser whole, if there are any.
    pub(super) fn prefer_centralising(
        &mut self,
        algebra: &Algebra,
        centraliser: &[Vector],
        span: &Echelon,
    ) {
        if self.are_tied {
            let forms =
                || centraliser.iter().flat_map(|c| transpose(&algebra.adjoint(c), algebra.width));
            let kernel = |part: &Affine| {
                forms().try_fold(part.clone(), |part, form| part.part(&form, 0, span))
            };
            let parts: Vec<_> = self.parts.iter().filter_map(kernel).collect();
            if !parts.is_empty() {
                self.parts = parts;
            }
        }
    }

    /// Checks that there is memory for so many bytes for each vector.
    pub(super) fn check_room(
        &self,
        algebra: &Algebra,
        each: usize,
        context: &Context,
    ) -> Result<()> {
        let (p, dimension) =
            (algebra.prime.get(), self.parts.iter().map(Affine::dimension).max().unwrap_or(0));
        let count = u64::from(p).saturating_pow(dimension as u32);
        let what = format_args!("the standard form needs a list of {p}^{dimension} vectors, which");
        check_memory(count.saturating_mul((self.parts.len() * each) as u64), what, context)
    }

    pub(super) fn vectors(&self, span: &Echelon) -> impl Iterator<Item = Vector> {
        self.parts.iter().flat_map(|part| part.vectors_outside(span))
    }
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
