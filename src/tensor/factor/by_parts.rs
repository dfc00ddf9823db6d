//! Factors over GF(q) where the splitting field is too large to build.
//!
//! Suppose that h = f ⊗ g, and that a field K holds the roots of f and some root of h. The roots of
//! h in K are then those of f ⊗ g', for a divisor g' of g. So f can be read from a table of that
//! part of h, and there are few fields K to try. Given f, the irreducible factors of g are found one
//! at a time over GF(q) itself: each divides the tensor product of a factor of h with the polynomial
//! whose roots are the inverses of those of f.

use std::collections::BTreeSet;

use malachite::base::num::arithmetic::traits::{Gcd, Lcm};

use super::splitting::Factored;
use super::table::Table;
use crate::finite::{Factors, Polynomial};
use crate::tensor::newton::tensor_over;
use crate::{Context, Result};

/// Factors of `h` of which the first, and smaller, has degree `m`, if there are any.
pub(super) fn factor(
    h: &Polynomial,
    factored: &Factored,
    m: usize,
    context: &Context,
) -> Result<Option<[Vec<u32>; 2]>> {
    let least = factored.irreducibles().map(Polynomial::degree).min().unwrap_or(1);
    let mut parts = Vec::new();
    for order in permutation_orders(m) {
        let part = factored.split_in_degree(order.lcm(least));
        if part.degree().is_multiple_of(m) && !parts.contains(&part) {
            parts.push(part);
        }
    }
    parts.sort_by_key(Factored::splitting_degree);

    for part in parts {
        let (split, mut seen) = (part.split(context)?, BTreeSet::new());
        let complete = |table: Table<'_>| {
            if !seen.insert(table[0].to_vec()) {
                return Ok(None);
            }
            let [f, _] = split.factors_of(table)?;
            for f in twists(f, h) {
                if let Some(g) = cofactor(&f, h, factored, context)? {
                    return Ok(Some([f, g.coefficients().to_vec()]));
                }
            }
            Ok(None)
        };
        let found = split.roots.find_stable_table([m, part.degree() / m], context, complete)?;
        if found.is_some() {
            return Ok(found);
        }
    }
    Ok(None)
}

/// The orders of the permutations of so many points.
fn permutation_orders(points: usize) -> BTreeSet<usize> {
    let mut orders = vec![BTreeSet::from([1_usize])];
    for count in 1..=points {
        let with_cycle = |length: usize| orders[count - length].iter().map(move |n| n.lcm(length));
        orders.push((1..=count).flat_map(with_cycle).collect());
    }
    orders.swap_remove(points)
}

/// The polynomials over the field of `h` whose roots are a multiple of those of `f`, up to
/// multiples in that field. There are several where `f` is a polynomial in a power of x.
fn twists(f: Vec<u32>, h: &Polynomial) -> impl Iterator<Item = Vec<u32>> {
    let field = h.field();
    let step = (0_u64..)
        .zip(f.iter().rev())
        .filter(|term| *term.1 != 0)
        .fold(0, |step, term| step.gcd(term.0));
    (0..step.gcd(u64::from(field.order() - 1))).map(move |k| {
        let twisted =
            |(i, &c): (u64, _)| field.mul(c, field.pow(field.generator(), k * (i / step)));
        (0..f.len() as u64).rev().zip(&f).map(twisted).collect()
    })
}

/// Some g with f ⊗ g = `rest`, which is a product of irreducibles of `factored`.
fn cofactor(
    f: &[u32],
    rest: &Polynomial,
    factored: &Factored,
    context: &Context,
) -> Result<Option<Polynomial>> {
    let field = rest.field();
    let Some(next) = factored.irreducibles().find(|&factor| (rest % factor).is_zero()) else {
        return Ok(Some(rest.clone()));
    };
    let tensor = |a: &[u32], b: &Polynomial| -> Result<_> {
        Ok(Polynomial::new(field, tensor_over(field, [a, b.coefficients()], context)?))
    };
    let inverse = Polynomial::new(field, f.iter().rev().copied().collect()).monic();
    let (mut candidates, mut random) =
        (Factors::new(&tensor(inverse.coefficients(), next)?), context.random());
    let most = rest.degree() / (f.len() - 1);
    while let Some((candidate, _)) = candidates.next(most, &mut random, context)? {
        let (quotient, remainder) = rest.div_rem(&tensor(f, &candidate)?);
        if remainder.is_zero()
            && let Some(others) = cofactor(f, &quotient, factored, context)?
        {
            return Ok(Some(&others * &candidate));
        }
    }
    Ok(None)
}

#[cfg(test)]
mod tests {
    use super::super::{Finding, over_finite};
    use super::*;
    use crate::Field;

    #[test]
    fn parts_agree_with_the_whole_splitting_field() {
        let (context, mut products) = (Context::default(), 0);
        for (order, degrees) in
            [(2_u32, [3, 4]), (2, [2, 5]), (3, [2, 4]), (4, [2, 3]), (9, [2, 2])]
        {
            let (field, degree) = (Field::new(order.into()).unwrap(), degrees[0] * degrees[1]);
            for number in (0..order.pow(degree as u32)).filter(|number| number % order != 0) {
                let lower = (0..degree as u32).map(|i| number / order.pow(i) % order);
                let h = Polynomial::new(field, lower.chain([1]).collect());
                let factored = Factored::new(&h, &context).unwrap();
                let found = factor(&h, &factored, degrees[0], &context).unwrap();
                let whole =
                    over_finite::factor(field, h.coefficients(), degrees, &context).unwrap();
                assert_eq!(found.is_some(), matches!(whole, Finding::Factors(_)), "{h:?}");
                if let Some([f, g]) = found {
                    assert_eq!(tensor_over(field, [&f, &g], &context).unwrap(), h.coefficients());
                    products += 1;
                }
            }
        }
        assert!(products > 500, "{products}");
    }
}
