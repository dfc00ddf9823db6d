//! A polynomial over GF(q) with nonzero roots: what its irreducible factors show, and its roots.

use malachite::Natural;
use malachite::base::num::arithmetic::traits::Lcm;
use malachite::base::num::basic::traits::One;
use malachite::base::num::factorization::traits::Factor;
use rustc_hash::{FxHashMap, FxHashSet};

use super::extension::Extension;
use super::scaling::{RootRing, Scaling};
use super::table::{Roots, Table};
use crate::error::{internal, limit};
use crate::finite::{Field, Polynomial};
use crate::{Context, Result};

/// The highest degree of a splitting field that is built. Finding roots there takes minutes.
const MAX_SPLITTING_DEGREE: usize = 1500;
/// The longest recurrence that is looked for, which takes seconds.
const MAX_RECURRENCE: usize = 50_000;

/// The monic irreducible factors and their multiplicities, by increasing degree.
#[derive(PartialEq)]
pub(super) struct Factored(Vec<(Polynomial, usize)>);

/// The distinct roots, in a splitting field.
pub(super) struct Split {
    pub(super) extension: Extension,
    pub(super) values: Vec<Polynomial>,
    pub(super) roots: Roots,
}

impl Factored {
    pub(super) fn new(h: &Polynomial, context: &Context) -> Result<Self> {
        h.factor(context).map(Self)
    }

    fn field(&self) -> Field {
        self.0[0].0.field()
    }

    pub(super) fn irreducibles(&self) -> impl ExactSizeIterator<Item = &Polynomial> {
        self.0.iter().map(|factor| &factor.0)
    }

    pub(super) fn degree(&self) -> usize {
        self.0.iter().map(|(factor, multiplicity)| factor.degree() * multiplicity).sum()
    }

    /// The divisor with the roots that lie in the extension of this degree.
    pub(super) fn split_in_degree(&self, degree: usize) -> Self {
        Self(self.0.iter().filter(|f| degree.is_multiple_of(f.0.degree())).cloned().collect())
    }

    pub(super) fn distinct_roots(&self) -> usize {
        self.irreducibles().map(Polynomial::degree).sum()
    }

    /// The degree of the splitting field, or the largest `usize` if it is larger.
    pub(super) fn splitting_degree(&self) -> usize {
        let degrees = self.0.iter().map(|factor| Natural::from(factor.0.degree()));
        usize::try_from(&degrees.fold(Natural::ONE, Lcm::lcm)).unwrap_or(usize::MAX)
    }

    /// Whether the Frobenius map has an order that no permutation of m rows and n columns has.
    /// Then there are no factors over GF(q).
    pub(super) fn has_impossible_order(&self, [m, n]: [usize; 2]) -> bool {
        let mut powers = FxHashMap::<usize, usize>::default();
        for (prime, exponent) in self.0.iter().flat_map(|factor| factor.0.degree().factor()) {
            let power = powers.entry(prime).or_default();
            *power = prime.pow(exponent.into()).max(*power);
        }
        // Each prime power divides the length of some cycle, and a sum is at most a product.
        powers.values().any(|&power| power > m.max(n)) || powers.values().sum::<usize>() > m + n
    }

    /// Whether it is shown, without finding the roots, that they have more products in pairs than
    /// the m(m+1)/2 times n(n+1)/2 of a table. Then there are no factors over any extension.
    ///
    /// The termwise product of two sequences with the roots as characteristic roots has a
    /// recurrence no longer than the number of those products.
    pub(super) fn has_too_many_products(
        &self,
        [m, n]: [usize; 2],
        context: &Context,
    ) -> Result<bool> {
        let pairs = |count: usize| count * (count + 1) / 2;
        let (field, most) = (self.field(), pairs(m) * pairs(n));
        if pairs(self.distinct_roots()) <= most || most > MAX_RECURRENCE {
            return Ok(false);
        }
        let radical =
            self.0.iter().fold(Polynomial::constant(field, 1), |r, factor| &r * &factor.0);
        let mut random = context.random();
        let [left, right] = [(); 2].map(|()| {
            let mut terms: Vec<_> =
                (0..radical.degree()).map(|_| field.random(&mut random)).collect();
            // Over a small field, a recurrence may hold for a few terms by chance.
            for start in 0..2 * most + 40 {
                let pairs =
                    terms[start..].iter().copied().zip(radical.coefficients().iter().copied());
                terms.push(field.neg(field.dot(pairs)));
            }
            terms
        });
        let terms: Vec<_> = left.iter().zip(right).map(|(&a, b)| field.mul(a, b)).collect();
        Ok(recurrence_length(field, &terms, context)? > most)
    }

    pub(super) fn split(&self, context: &Context) -> Result<Split> {
        let (field, degree) = (self.field(), self.splitting_degree());
        if degree > MAX_SPLITTING_DEGREE {
            return Err(limit!(
                "the roots generate an extension of {field} of degree at least {degree}, and the \
                 limit is {MAX_SPLITTING_DEGREE}"
            ));
        }
        let extension = match self.0.iter().find(|factor| factor.0.degree() == degree) {
            Some((factor, _)) => Extension::new(factor.clone(), context)?,
            None => Extension::of_degree(field, degree, context)?,
        };
        let (mut values, mut multiplicities, mut frobenius) = (Vec::new(), Vec::new(), Vec::new());
        for (factor, multiplicity) in &self.0 {
            let (first, count) = (values.len(), factor.degree());
            context.report("root", first, Some(self.distinct_roots()))?;
            values.extend(extension.conjugates(extension.root(factor, context)?).take(count));
            multiplicities.resize(first + count, *multiplicity);
            frobenius.extend((1..=count).map(|i| first + i % count));
        }

        let index: FxHashMap<_, _> = values.iter().map(Polynomial::coefficients).zip(0..).collect();
        let corner_inverse = extension.inverse(&values[0]);
        let mut cells = vec![vec![None; values.len()]; values.len()];
        for (i, value) in values.iter().enumerate() {
            let ratio = extension.mul(value, &corner_inverse);
            for (j, other) in values[..=i].iter().enumerate() {
                context.check()?;
                cells[i][j] = index.get(extension.mul(&ratio, other).coefficients()).copied();
                cells[j][i] = cells[i][j];
            }
        }
        Ok(Split { extension, values, roots: Roots { multiplicities, frobenius, cells } })
    }
}

impl Split {
    /// The factors that belong to a table which the Frobenius map permutes.
    pub(super) fn factors_of(&self, table: Table<'_>) -> Result<[Vec<u32>; 2]> {
        let sides = table.map(|roots| self.expand(roots));
        let descend = |c: &Polynomial| (c.degree() == 0).then(|| c.coefficient(0));
        let scaling = Scaling::new(&sides, Polynomial::is_zero);
        let factors = scaling.factors(&self.extension, &sides, &self.values[0], descend);
        factors.ok_or_else(|| internal!("a stable table has no factors over its field"))
    }

    /// The series ∏(1 - αt) over these roots α.
    pub(super) fn expand(&self, roots: &[usize]) -> Vec<Polynomial> {
        self.extension.expand(roots.iter().map(|&i| self.values[i].clone()))
    }

    /// How many different products of two roots there are.
    pub(super) fn distinct_products(&self) -> usize {
        let pairs = self
            .values
            .iter()
            .enumerate()
            .flat_map(|(i, a)| self.values[i..].iter().map(|b| self.extension.mul(a, b)));
        pairs.collect::<FxHashSet<_>>().len()
    }
}

/// The length of the shortest linear recurrence of the terms, by Berlekamp and Massey's algorithm.
fn recurrence_length(field: Field, terms: &[u32], context: &Context) -> Result<usize> {
    let (mut current, mut length) = (vec![1], 0);
    // The recurrence before the length last grew, divided by its error, and where it made that.
    let (mut previous, mut failed_at) = (vec![1], 0);
    for end in 1..=terms.len() {
        context.check()?;
        let error = field.dot(current.iter().copied().zip(terms[..end].iter().rev().copied()));
        if error == 0 {
            continue;
        }
        let (shift, minus_error) = (end - failed_at, field.neg(error));
        let outgrown = (2 * length < end).then(|| current.clone());
        current.resize(current.len().max(shift + previous.len()), 0);
        for (x, &y) in current[shift..].iter_mut().zip(&previous) {
            *x = field.add(*x, field.mul(minus_error, y));
        }
        if let Some(outgrown) = outgrown {
            let inverse = field.inv(error);
            previous = outgrown.iter().map(|&c| field.mul(c, inverse)).collect();
            (length, failed_at) = (end - length, end);
        }
    }
    Ok(length)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tensor::newton::tensor_over;

    #[test]
    fn sums_of_k_geometric_sequences_have_recurrences_of_length_k() {
        let field = Field::new(101).unwrap();
        for k in 0..12 {
            let term = |n| (1..=k).fold(0, |sum, base| field.add(sum, field.pow(base, n)));
            let terms: Vec<_> = (0..30).map(term).collect();
            assert_eq!(recurrence_length(field, &terms, &Context::default()), Ok(k as usize));
        }
    }

    #[test]
    fn the_quick_tests_pass_every_product_and_stop_most_other_polynomials() {
        let context = Context::default();
        let (mut random, mut stopped) = (context.random(), [0, 0]);
        for order in [2, 3, 4, 9, 101].repeat(20) {
            let field = Field::new(order).unwrap();
            let [f, g, other] = [4, 5, 20].map(|degree| -> Vec<_> {
                (0..=degree)
                    .map(|i| if i % degree == 0 { 1 } else { field.random(&mut random) })
                    .collect()
            });
            let verdicts = |h: &[u32]| {
                let h = Factored::new(&Polynomial::new(field, h.to_vec()), &context).unwrap();
                [h.has_impossible_order([4, 5]), h.has_too_many_products([4, 5], &context).unwrap()]
            };
            assert_eq!(verdicts(&tensor_over(field, [&f, &g], &context).unwrap()), [false; 2]);
            stopped.iter_mut().zip(verdicts(&other)).for_each(|(n, is)| *n += usize::from(is));
        }
        assert!(stopped.iter().all(|&count| count > 50), "{stopped:?}");
    }
}
