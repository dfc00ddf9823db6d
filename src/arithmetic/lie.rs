//! The Lie algebra that some matrices generate.
//!
//! A subspace that holds the generators and is stable under bracketing with them is the algebra.
//! So the cost is (generators needed) × (dimension) brackets, and a generator that the earlier ones
//! already give costs none.

use std::cmp::Ordering;

use crate::rational::{Matrix, Position, Span};
use crate::{Context, Result};

/// A Lie algebra g of matrices, with \[g, g\].
#[derive(Default)]
pub(super) struct LieAlgebra {
    pub(super) span: Span,
    pub(super) derived: Span,
}

impl LieAlgebra {
    /// The algebra that `matrices` generate, with pivots chosen in the order of `rank`.
    pub(super) fn generated_by<K: Ord>(
        matrices: &[Matrix],
        rank: impl Fn(Position) -> K + Copy,
        context: &Context,
    ) -> Result<Self> {
        let mut algebra = Self::default();
        // Brackets are taken of unreduced members: reducing first would compound their growth.
        let (mut members, mut generators) = (Vec::new(), Vec::new());
        for (done, matrix) in matrices.iter().enumerate() {
            context.report("Lie algebra", done, Some(matrices.len()))?;
            if algebra.span.insert_by(matrix, rank).is_none() {
                continue;
            }
            let old = members.len();
            members.push(matrix.primitive());
            generators.push(members[old].clone());
            let mut next = 0;
            while next < members.len() {
                let partners = match next.cmp(&old) {
                    Ordering::Less => &generators[generators.len() - 1..],
                    Ordering::Equal => &[],
                    Ordering::Greater => &generators[..],
                };
                for generator in partners {
                    let bracket = members[next].bracket(generator);
                    if bracket.is_zero() {
                        continue;
                    }
                    context.check()?;
                    if algebra.derived.insert_by(&bracket, rank).is_some()
                        && algebra.span.insert_by(&bracket, rank).is_some()
                    {
                        members.push(bracket.primitive());
                    }
                }
                next += 1;
            }
            context.check()?;
        }
        Ok(algebra)
    }

    /// The dimension of a Levi factor. The radical is the space orthogonal to \[g, g\] under the
    /// trace form, by Cartan's criterion.
    pub(super) fn semisimple_dimension(&self, context: &Context) -> Result<usize> {
        let mut pairings = Span::default();
        for x in self.derived.basis() {
            context.check()?;
            pairings
                .insert(&Matrix::from_rows([self.span.basis().map(|y| x.trace_of_product(y))])?);
        }
        Ok(pairings.dimension())
    }
}
