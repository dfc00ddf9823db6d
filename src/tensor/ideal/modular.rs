//! Minimal generators of the ideal modulo one prime.
//!
//! With c1 = 1, the monomials of weight w become those in c2, c3, ... of weight at most w, so one
//! elimination, fed weight by weight, serves all weights. The terms of top weight in the multiples
//! of earlier generators show which monomials those generators already express in terms of others.
//! These are left out, and so every dependency that remains is a new generator.

use rustc_hash::FxHashMap;

use super::elimination::Elimination;
use super::floats::Modulus;
use super::partitions::{self, Partition};
use super::points::Points;
use crate::finite::Matrix;
use crate::{Context, Field, Result};

/// How many monomials are evaluated and eliminated together. From 96 to 1536, I_32 takes one time.
const BATCH: usize = 384;

/// A polynomial in c2, c3, ..., whose first term has the top weight. Powers of c1 are implied.
pub(super) type Terms<T> = Vec<(Partition, T)>;

/// Which monomials were independent and which were not. Almost all primes agree on it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Profile {
    /// A basis modulo the ideal, in order of weight.
    pub(super) standard: Vec<Partition>,
    /// The leading monomial of each generator, and how many standard ones come before it.
    pub(super) leading: Vec<(Partition, usize)>,
}

impl Profile {
    /// The nonzero terms of a generator, given its coefficients as in [`Image::generators`].
    pub(super) fn terms<T: Clone + PartialEq<u32>>(&self, index: usize, values: &[T]) -> Terms<T> {
        let (leading, before) = &self.leading[index];
        let monomials = [leading].into_iter().chain(self.standard[..*before].iter().rev());
        let terms = monomials.zip(values).filter(|term| *term.1 != 0);
        terms.map(|(monomial, c)| (monomial.clone(), c.clone())).collect()
    }
}

/// The generators modulo a prime.
#[derive(Debug, Default)]
pub(super) struct Image {
    pub(super) profile: Profile,
    /// For each, the leading 1 and then the coefficients of the standard monomials, last first.
    pub(super) generators: Vec<Vec<u32>>,
}

/// The generators up to a weight of the ideal of the first `count` points, in c2 to c`variables`.
/// The result is `None` if the prime is unlucky for these points.
pub(super) fn generators(
    field: Field,
    (points, count): (&Points, usize),
    variables: usize,
    max_weight: usize,
    context: &Context,
) -> Result<Option<Image>> {
    let modulus = Modulus::new(field.order())?;
    let points = points.reduced(modulus);
    let mut elimination = Elimination::new(modulus, count, context);
    let (mut image, mut found) = (Image::default(), Vec::new());
    for weight in 0..=max_weight {
        let monomials = unexplained(field, &found, weight, variables);
        for batch in monomials.chunks(BATCH) {
            context.report("weight", weight, Some(max_weight))?;
            let mut rows = points.values(batch, 0..count);
            let Some(independent) = elimination.extend(&mut rows)? else { return Ok(None) };
            for ((monomial, row), is_new) in batch.iter().zip(rows.chunks(count)).zip(independent) {
                let Profile { standard, leading } = &mut image.profile;
                if is_new {
                    standard.push(monomial.clone());
                    continue;
                }
                leading.push((monomial.clone(), standard.len()));
                let rest = row[..standard.len()].iter().rev().map(|&x| modulus.canonical(-x));
                let values: Vec<_> = [1].into_iter().chain(rest).collect();
                found.push(top_terms(&image.profile.terms(found.len(), &values)));
                image.generators.push(values);
            }
        }
    }
    Ok(Some(image))
}

/// The terms in which c1 does not occur.
pub(super) fn top_terms<T: Clone>(generator: &Terms<T>) -> Terms<T> {
    let top = partitions::weight(&generator[0].0);
    generator.iter().take_while(|term| partitions::weight(&term.0) == top).cloned().collect()
}

/// The products of the homogeneous `generators` with monomials, as sparse rows in those `columns`
/// that they meet. All the columns have one weight, above that of each generator.
pub(super) fn multiples<'a, T>(
    generators: &'a [Terms<T>],
    columns: &[Partition],
    variables: usize,
) -> Vec<Vec<(usize, &'a T)>> {
    let place: FxHashMap<_, _> = columns.iter().zip(0..).collect();
    let weight = columns.first().map_or(0, partitions::weight);
    let mut rows = Vec::new();
    for generator in generators {
        let Some(gap) = weight.checked_sub(partitions::weight(&generator[0].0)) else { continue };
        for factor in partitions::of_weight(gap, variables) {
            let entry = |(monomial, c): &'a _| {
                Some((*place.get(&partitions::product(monomial, &factor))?, c))
            };
            rows.push(generator.iter().filter_map(entry).collect());
        }
    }
    rows
}

/// Sparse rows as a matrix over a prime field.
pub(super) fn to_matrix<T>(
    field: Field,
    rows: &[Vec<(usize, &T)>],
    columns: usize,
    reduce: impl Fn(&T) -> u32,
) -> Matrix {
    let mut matrix = Matrix::zero(field, rows.len(), columns);
    for (i, row) in rows.iter().enumerate() {
        row.iter().for_each(|&(j, c)| matrix.set(i, j, reduce(c)));
    }
    matrix
}

/// The monomials of a weight that lead no combination of multiples of `generators`, in order.
fn unexplained(
    field: Field,
    generators: &[Terms<u32>],
    weight: usize,
    variables: usize,
) -> Vec<Partition> {
    let mut monomials = partitions::of_weight(weight, variables);
    monomials.reverse();
    let rows = multiples(generators, &monomials, variables);
    let pivots = to_matrix(field, &rows, monomials.len(), |&c| c).echelonise();
    let free = monomials.into_iter().enumerate().filter(|(j, _)| pivots.binary_search(j).is_err());
    free.rev().map(|(_, monomial)| monomial).collect()
}
