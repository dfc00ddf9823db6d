//! The polynomials of low degree on a torus T, counted by its characters.
//!
//! The embeddings are coordinates on the algebra that T spans. A monomial in them is a character of
//! T, and distinct characters are independent. So the differences of monomials that agree on T span
//! the polynomials that vanish on it.

use malachite::Integer;
use rustc_hash::FxHashMap;

use super::algebra::Algebra;
use super::characters::Characters;
use super::split;
use crate::rational::Matrix;
use crate::{Context, Result, pari};

/// The characters that are trivial on a torus, and its weights.
pub(crate) struct Monomials {
    /// The Hermite basis of those characters.
    trivial: Matrix,
    /// A row for each embedding. A character is trivial exactly when it combines these to 0.
    weights: Matrix,
}

impl Monomials {
    /// For the hull of commuting matrices, at least one; `None` unless they are semisimple.
    pub(crate) fn of_hull(matrices: &[Matrix], context: &Context) -> Result<Option<Self>> {
        pari::session(context, |pari| {
            let Some(parts) = split(matrices, pari, context)? else { return Ok(None) };
            let algebra = Algebra::new(parts, &[], pari, context)?;
            let trivial = Characters::new(&algebra, context)?.basis;
            let weights = trivial.transpose().kernel(context)?.primitive().transpose();
            Ok(Some(Self { trivial, weights }))
        })
    }

    /// The dimension of the space of functions on T that the polynomials up to this degree give,
    /// and whether T is all the invertible zeros of those that vanish on it.
    pub(crate) fn up_to(&self, degree: u64, context: &Context) -> Result<(usize, bool)> {
        let size = self.weights.rows();
        let variables: Vec<_> = Matrix::identity(size).nonzero_rows().collect();
        // Each monomial, with the first variable by which it may still be multiplied.
        let mut layer = vec![(Matrix::zero((1, size)), 0)];
        let (mut first, mut differences) = (FxHashMap::<Vec<Vec<Integer>>, _>::default(), vec![]);
        for remaining in (0..=degree).rev() {
            for (monomial, start) in std::mem::take(&mut layer) {
                context.check()?;
                let weight = (&monomial * &self.weights).to_integers();
                let difference = &monomial - first.entry(weight).or_insert(monomial.clone());
                differences.extend(Some(difference).filter(|x| !x.is_zero()));
                if remaining > 0 {
                    layer.extend((start..size).map(|k| (&monomial + &variables[k], k)));
                }
            }
        }
        let generated = Matrix::stack(size, &differences).hermite_basis(context)?;
        Ok((first.len(), generated == self.trivial))
    }
}
