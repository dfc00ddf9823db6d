//! The check of a tensor product by its values, which are resultants and need no power sums.

use crate::error::internal;
use crate::finite::{Field, Polynomial};
use crate::integers::primes_below;
use crate::{Context, Rational, Result};

/// The points are drawn from a field of at least this order, whose tables take microseconds.
const LEAST_ORDER: u64 = 64;
const POINTS: usize = 3;

/// Checks that `h` is `f` ⊗ `g` at random points.
pub(super) fn check(field: Field, [f, g, h]: [&[u32]; 3], context: &Context) -> Result<()> {
    let mut order = u64::from(field.order());
    while order < LEAST_ORDER {
        order *= u64::from(field.order());
    }
    let (large, mut random) = (Field::new(order)?, context.random());
    let [f, g, h] = [f, g, h].map(|f| Vec::from_iter(f.iter().map(|&c| large.embed(field, c))));
    let mut agrees = |_| {
        let t = large.random(&mut random);
        // The value at a root α of f is the product of t - αβ over the roots β of g.
        let terms = g.iter().enumerate().rev().map(|(j, &c)| large.mul(c, large.pow(t, j as u64)));
        let value = h.iter().rfold(0, |value, &c| large.add(large.mul(value, t), c));
        value == norm(Polynomial::new(large, f.clone()), Polynomial::new(large, terms.collect()))
    };
    (0..POINTS)
        .all(&mut agrees)
        .then_some(())
        .ok_or_else(|| internal!("the product is no resultant"))
}

/// Does as [`check`] modulo a prime, which is smaller than those that products are lifted from.
pub(super) fn check_rational(polynomials: [&[Rational]; 3], context: &Context) -> Result<()> {
    for prime in primes_below(1 << 16).chain(primes_below(1 << 30)) {
        let field = Field::new(prime.into())?;
        let reduce =
            |f: &[Rational]| f.iter().map(|c| field.residue(c)).collect::<Option<Vec<_>>>();
        if let [Some(f), Some(g), Some(h)] = polynomials.map(reduce) {
            return check(field, [&f, &g, &h], context);
        }
    }
    Err(internal!("every prime divides a denominator"))
}

/// The product of the values of `g` at the roots of the monic `f`, by Euclid's algorithm.
fn norm(mut f: Polynomial, mut g: Polynomial) -> u32 {
    let (field, mut product) = (f.field(), 1);
    while f.degree() > 0 && product != 0 {
        let rest = &g % &f;
        let leading = rest.coefficient(rest.degree());
        let signed = if rest.degree().is_multiple_of(2) { leading } else { field.neg(leading) };
        product = field.mul(product, field.pow(signed, f.degree() as u64));
        (f, g) = (rest.monic(), f);
    }
    product
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_check_rejects_a_spoiled_product() {
        let context = Context::default();
        let [f, g] = [[6, -5, 1], [-1, 0, 1]].map(|f| f.map(Rational::from));
        let holds =
            |c| check_rational([&f, &g, &[36, 0, c, 0, 1].map(Rational::from)], &context).is_ok();
        assert_eq!([-13, 13].map(holds), [true, false]);
        // The spoiled one has the right values at both points of GF(2).
        let (binary, f) = (Field::new(2).unwrap(), [1, 1, 1]);
        let holds = |h: [u32; 5]| check(binary, [&f, &f, &h], &context).is_ok();
        assert_eq!([[1, 1, 0, 1, 1], [1, 0, 1, 1, 1]].map(holds), [true, false]);
    }
}
