//! Values, derivatives, substitution, division and roots of sparse polynomials.

use std::collections::BTreeMap;

use malachite::Rational;
use malachite::base::num::arithmetic::traits::{Gcd, Pow, Reciprocal};

use crate::error::limit;
use crate::{Context, Monomial, Polynomial, Result, Variable};

/// Polynomials to put for some of the variables.
pub(super) type Substitution = BTreeMap<Variable, Polynomial>;

type Term = (Monomial, Rational);

/// The memory that is reckoned for each term of a product.
const BYTES_PER_TERM: u64 = 128;

pub(super) fn value(f: &Polynomial, point: impl Fn(Variable) -> Rational) -> Rational {
    let term = |(monomial, c): &Term| {
        monomial.powers().iter().fold(c.clone(), |x, &(v, e)| x * point(v).pow(u64::from(e)))
    };
    f.terms().iter().map(term).sum()
}

/// The partial derivatives that are not zero.
pub(super) fn gradient(f: &Polynomial) -> BTreeMap<Variable, Polynomial> {
    let mut terms = BTreeMap::<_, Vec<_>>::new();
    for (monomial, c) in f.terms() {
        for &(variable, exponent) in monomial.powers() {
            let lowered = monomial.powers().iter().map(|&(v, e)| (v, e - u32::from(v == variable)));
            let term = (Monomial::new(lowered), c * Rational::from(exponent));
            terms.entry(variable).or_default().push(term);
        }
    }
    terms.into_iter().map(|(variable, terms)| (variable, Polynomial::from_terms(terms))).collect()
}

pub(super) fn scaled(f: &Polynomial, factor: &Rational) -> Polynomial {
    Polynomial::from_terms(f.terms().iter().map(|(monomial, c)| (monomial.clone(), c * factor)))
}

/// The product, unless it could be too large for the memory that is allowed.
pub(super) fn product(f: &Polynomial, g: &Polynomial, context: &Context) -> Result<Polynomial> {
    context.check()?;
    let terms = f.terms().len() as u64 * g.terms().len() as u64;
    if terms > context.limits().memory / BYTES_PER_TERM || f.degree() + g.degree() > 1 << 20 {
        return Err(limit!("the equations grow too large when variables are eliminated from them"));
    }
    Ok(f * g)
}

fn power(f: &Polynomial, exponent: u32, context: &Context) -> Result<Polynomial> {
    (1..exponent).try_fold(f.clone(), |power, _| product(&power, f, context))
}

pub(super) fn substitute(
    f: &Polynomial,
    images: &Substitution,
    context: &Context,
) -> Result<Polynomial> {
    /// The image of terms that share their first `depth` powers, without those powers.
    fn horner(
        terms: &[Term],
        depth: usize,
        images: &Substitution,
        context: &Context,
    ) -> Result<Polynomial> {
        let next = |term: &Term| term.0.powers().get(depth).copied();
        let variable = |term: &Term| next(term).map(|power| power.0);
        let parts = terms.chunk_by(|a, b| variable(a) == variable(b)).map(|group| {
            let Some((variable, mut owed)) = next(&group[0]) else {
                return Ok(group[0].1.clone().into());
            };
            let itself = Polynomial::from(variable);
            let image = images.get(&variable).unwrap_or(&itself);
            let times = |f, count| (0..count).try_fold(f, |f, _| product(&f, image, context));
            let mut sum = Polynomial::default();
            for equal in group.chunk_by(|a, b| next(a) == next(b)).filter(|_| !image.is_zero()) {
                let exponent = equal[0].0.powers()[depth].1;
                sum = times(sum, owed - exponent)? + horner(equal, depth + 1, images, context)?;
                owed = exponent;
            }
            times(sum, owed)
        });
        parts.sum()
    }
    if f.variables().any(|variable| images.contains_key(&variable)) {
        horner(f.terms(), 0, images, context)
    } else {
        Ok(f.clone())
    }
}

/// The quotient of two terms, if it is a term.
fn quotient((top, a): (&Monomial, &Rational), (bottom, b): &Term) -> Option<Polynomial> {
    let mut powers = top.powers().to_vec();
    for &(variable, exponent) in bottom.powers() {
        let power = powers.iter_mut().find(|power| power.0 == variable)?;
        power.1 = power.1.checked_sub(exponent)?;
    }
    Some(Polynomial::from_terms([(Monomial::new(powers), a / b)]))
}

/// `f` less multiples of the nonzero `divisors`, until none of them divides its leading term.
/// With one divisor, the result is zero exactly for its multiples.
pub(super) fn remainder(
    f: &Polynomial,
    divisors: &[Polynomial],
    context: &Context,
) -> Result<Polynomial> {
    let mut rest: BTreeMap<_, _> = f.terms().iter().cloned().collect();
    while let Some((monomial, c)) = rest.pop_last() {
        if c == 0 {
            continue;
        }
        let step =
            divisors.iter().find_map(|g| Some((quotient((&monomial, &c), &g.terms()[0])?, g)));
        let Some((multiplier, divisor)) = step else {
            rest.insert(monomial, c);
            break;
        };
        for (monomial, c) in &product(&multiplier, divisor, context)?.terms()[1..] {
            *rest.entry(monomial.clone()).or_default() -= c;
        }
    }
    Ok(Polynomial::from_terms(rest))
}

/// A polynomial with the zeros of the nonzero `f`: a root of it, if it is seen to be a power.
pub(super) fn without_powers(f: &Polynomial, context: &Context) -> Result<Polynomial> {
    let f = scaled(f, &(&f.terms()[0].1).reciprocal());
    let ends = [&f.terms()[0].0, &f.terms()[f.terms().len() - 1].0];
    let common = ends.iter().flat_map(|end| end.powers()).fold(0, |gcd, power| gcd.gcd(power.1));
    for exponent in (2..=common).filter(|&exponent| common.is_multiple_of(exponent)) {
        if let Some(root) = root(&f, exponent, context)? {
            return without_powers(&root, context);
        }
    }
    Ok(f)
}

/// A root of a monic polynomial, found from its leading term down, unless that grows too long.
fn root(f: &Polynomial, exponent: u32, context: &Context) -> Result<Option<Polynomial>> {
    let leading = |times: u32| {
        Monomial::new(f.terms()[0].0.powers().iter().map(|&(v, e)| (v, e / exponent * times)))
    };
    let slope = (leading(exponent - 1), Rational::from(exponent));
    let mut root = Polynomial::from_terms([(leading(1), 1.into())]);
    while root.terms().len() <= f.terms().len() {
        let error = f.clone() - power(&root, exponent, context)?;
        let Some((monomial, c)) = error.terms().first() else { return Ok(Some(root)) };
        match quotient((monomial, c), &slope) {
            Some(term) if error.terms().len() <= 2 * f.terms().len() => root = root + term,
            _ => break,
        }
    }
    Ok(None)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> Polynomial {
        text.parse().unwrap()
    }

    #[test]
    fn powers_are_undone_and_near_powers_are_not() {
        let simplified = |text| without_powers(&read(text), &Context::default()).unwrap();
        assert_eq!(simplified("-5*(2*c1*c2 - c3^2 + 1)^6"), read("c1*c2 - c3^2/2 + 1/2"));
        assert_eq!(simplified("c1^4"), read("c1"));
        assert_eq!(simplified("(c1 + c2)^2 - 1"), read("(c1 + c2)^2 - 1"));
    }

    #[test]
    fn substitution_is_simultaneous() {
        let swap = [(1, "c2 + 1"), (2, "c1")].map(|(i, f)| (Variable::Coefficient(i), read(f)));
        let image = substitute(&read("c1^2*c2*c3 - c1^2 + 7"), &swap.into(), &Context::default());
        assert_eq!(image, Ok(read("(c2 + 1)^2*(c1*c3 - 1) + 7")));
    }

    #[test]
    fn division_finds_multiples_only() {
        let rest = |text| remainder(&read(text), &[read("c1*c2 - 3")], &Context::default());
        assert_eq!(rest("(c1*c2 - 3)*(c1^2 - c2/7)"), Ok(read("0")));
        assert_eq!(rest("(c1*c2 - 3)*(c1^2 - c2/7) + c2"), Ok(read("c2")));
    }
}
