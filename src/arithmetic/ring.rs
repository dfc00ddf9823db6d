//! The rings Q\[x\]/(f) and QH, and the passage between their elements and matrices.
//!
//! Each acts on itself from the right, in a basis that starts with 1. So the first row of a matrix
//! is its element.

use std::collections::BTreeSet;

use malachite::Rational;

use crate::error::{invalid, limit};
use crate::finite::check_memory;
use crate::rational::Matrix;
use crate::{Context, Polynomial, Result, Variable};

/// An element of the ring of [`Group::Polynomial`](super::Group::Polynomial) or
/// [`Group::GroupRing`](super::Group::GroupRing).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RingElement {
    /// A polynomial in `x`.
    Polynomial(Polynomial),
    /// The coefficients on the powers of `x`, or on [`Answer::basis`](super::Answer::basis).
    Coefficients(Vec<Rational>),
    /// A sum of multiples of permutations, each the list of the images of 0, 1, …
    Sum(Vec<(Rational, Vec<u32>)>),
}

pub(super) struct Ring {
    /// The matrix of x, or those of the generators of H.
    pub(super) generators: Vec<Matrix>,
    /// For a group ring, the elements of H in lexicographic order.
    pub(super) basis: Option<Vec<Vec<u32>>>,
}

impl Ring {
    pub(super) fn of_polynomial(f: &Polynomial, context: &Context) -> Result<Self> {
        let coefficients = coefficients("`polynomial`", f, context)?;
        let (leading, lower) = coefficients.split_last().expect("there is a constant term");
        if lower.is_empty() {
            return Err(invalid!("`polynomial` is constant; it must be monic of positive degree"));
        }
        if *leading != 1 {
            return Err(invalid!(
                "`polynomial` is not monic: its leading coefficient is {leading}"
            ));
        }
        if let Some(c) = lower.iter().find(|c| *c.denominator_ref() != 1) {
            return Err(invalid!("`polynomial` has the coefficient {c}; it must be monic over Z"));
        }
        let n = lower.len();
        let last = lower.iter().enumerate().map(|(j, c)| (n - 1, j, -c));
        let x = Matrix::from_entries(n, n, (1..n).map(|j| (j - 1, j, 1.into())).chain(last))?;
        Ok(Self { generators: vec![x], basis: None })
    }

    pub(super) fn of_group(permutations: &[Vec<u32>], context: &Context) -> Result<Self> {
        let points = permutations.iter().map(Vec::len).max().unwrap_or(0);
        for (number, images) in (1..).zip(permutations) {
            let mut sorted = images.clone();
            sorted.sort_unstable();
            if !sorted.into_iter().eq(0..images.len() as u32) {
                return Err(invalid!("`group_ring`: list {number} is not a permutation"));
            }
        }
        let generators: Vec<_> = permutations.iter().map(|g| padded(g, points)).collect();
        let (mut found, mut pending) = (BTreeSet::new(), vec![padded(&[], points)]);
        while let Some(h) = pending.pop() {
            if found.contains(&h) {
                continue;
            }
            context.check()?;
            pending.extend(generators.iter().map(|g| product(&h, g)));
            found.insert(h);
            let (held, most) = (found.len() + pending.len(), context.limits().dimension);
            check_memory(4 * (held * points) as u64, "the elements of the group", context)?;
            if found.len() > most {
                return Err(limit!(
                    "`group_ring`: the order of the group is past the limit of {most} on a \
                     dimension; raise `Limits::dimension`"
                ));
            }
        }
        let basis: Vec<_> = found.into_iter().collect();
        let one = generators.is_empty().then(|| &basis[0]);
        let generators = generators.iter().chain(one).map(|g| regular(&basis, g));
        Ok(Self { generators: generators.collect::<Result<_>>()?, basis: Some(basis) })
    }

    pub(super) fn rank(&self) -> usize {
        self.generators[0].rows()
    }

    /// The element whose matrix this is.
    pub(super) fn element(&self, matrix: &Matrix) -> RingElement {
        let coefficients = matrix.row(0).to_rows().remove(0);
        match self.basis {
            Some(_) => RingElement::Coefficients(coefficients),
            None => RingElement::Polynomial(Polynomial::from_coefficients(coefficients)),
        }
    }

    /// The matrix of an element, which messages call by its `number`.
    pub(super) fn matrix(
        &self,
        number: usize,
        x: &RingElement,
        context: &Context,
    ) -> Result<Matrix> {
        let (n, name) = (self.rank(), format!("`elements`: element {number}"));
        let in_powers = |c| Matrix::identity(n).times_series(&self.generators[0], c, context);
        let terms: Vec<_> = match (x, &self.basis) {
            (RingElement::Coefficients(c), _) if c.len() != n => {
                return Err(invalid!(
                    "{name} has {} coefficients, but the ring has rank {n}",
                    c.len()
                ));
            }
            (RingElement::Coefficients(c), None) => return in_powers(c.clone()),
            (RingElement::Polynomial(f), None) => {
                return in_powers(coefficients(&name, f, context)?);
            }
            (RingElement::Sum(_), None) => return Err(invalid!("{name} is not a polynomial")),
            (RingElement::Polynomial(_), Some(_)) => {
                return Err(invalid!("{name} is not a sum of permutations"));
            }
            (RingElement::Coefficients(c), Some(basis)) => c.iter().zip(basis.clone()).collect(),
            (RingElement::Sum(terms), Some(basis)) => {
                terms.iter().map(|(c, g)| (c, padded(g, basis[0].len()))).collect()
            }
        };
        let (basis, mut summands) = (self.basis.as_deref().unwrap_or_default(), Vec::new());
        for (c, g) in terms.into_iter().filter(|(c, _)| **c != 0) {
            context.check()?;
            if basis.binary_search(&g).is_err() {
                return Err(invalid!("{name} has a permutation that is not in the group"));
            }
            summands.push((c, regular(basis, &g)?));
        }
        Ok(Matrix::combination((n, n), summands.iter().map(|&(c, ref g)| (c.clone(), g))))
    }
}

/// The coefficients of a polynomial in x alone, from the constant term up.
fn coefficients(name: &str, f: &Polynomial, context: &Context) -> Result<Vec<Rational>> {
    if f.variables().any(|variable| variable != Variable::X) {
        return Err(invalid!("{name} must be a polynomial in the one variable x"));
    }
    let (degree, most) = (f.degree(), context.limits().dimension);
    if degree > most as u64 {
        return Err(limit!(
            "{name} has degree {degree}, past the limit of {most}; raise `Limits::dimension`"
        ));
    }
    let mut coefficients = vec![Rational::default(); degree as usize + 1];
    for (monomial, c) in f.terms() {
        coefficients[monomial.degree() as usize] = c.clone();
    }
    Ok(coefficients)
}

/// The same permutation on this many points, or on more if it moves them.
fn padded(images: &[u32], points: usize) -> Vec<u32> {
    let moved = (0..images.len()).rfind(|&i| images[i] as usize != i).map_or(0, |i| i + 1);
    images[..moved].iter().copied().chain(moved as u32..points as u32).collect()
}

fn product(first: &[u32], second: &[u32]) -> Vec<u32> {
    first.iter().map(|&point| second[point as usize]).collect()
}

/// Multiplication from the right by g, on the sorted elements of a group that holds it.
fn regular(basis: &[Vec<u32>], g: &[u32]) -> Result<Matrix> {
    let place = |h: Vec<u32>| basis.partition_point(|other| *other < h);
    let entries = basis.iter().enumerate().map(|(i, h)| (i, place(product(h, g)), 1.into()));
    Matrix::from_entries(basis.len(), basis.len(), entries)
}
