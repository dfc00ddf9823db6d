//! The Lie algebra that some matrices generate.
//!
//! A subspace that holds the generators and is stable under bracketing with them is the algebra.
//! So the cost is (generators needed) × (dimension) brackets, and a generator that the earlier ones
//! already give costs none.

use std::collections::VecDeque;

use crate::error::invalid;
use crate::rational::{Matrix, Position, Span};
use crate::{Context, Error, Result};

/// Once the basis is about this large, an algebra that shows itself not solvable is refused
/// unfinished. Two random matrices of degree 6 stay below it; those of degree 12 would take seconds.
const PATIENCE_BITS: u64 = 1 << 18;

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
            let generator = matrix.primitive();
            let mut pending: VecDeque<_> =
                (0..members.len()).map(|i| (i, generators.len())).collect();
            members.push(generator.clone());
            generators.push(generator);
            while let Some((member, generator)) = pending.pop_front() {
                let bracket = members[member].bracket(&generators[generator]);
                if bracket.is_zero() {
                    continue;
                }
                context.check()?;
                if algebra.derived.insert_by(&bracket, rank).is_none() {
                    continue;
                }
                let Some(new) = algebra.span.insert_by(&bracket, rank) else { continue };
                let bits = new.bits() * (new.numerators().len() * members.len()) as u64;
                if bits > PATIENCE_BITS && members.iter().any(|x| x.trace_of_product(&bracket) != 0)
                {
                    return Err(not_solvable("at least ", algebra.trace_rank(context)?.max(3)));
                }
                pending.extend((0..generators.len()).map(|generator| (members.len(), generator)));
                members.push(bracket.primitive());
            }
        }
        Ok(algebra)
    }

    /// Refuses an algebra that is not solvable.
    pub(super) fn check_solvable(&self, context: &Context) -> Result<()> {
        match self.trace_rank(context)? {
            0 => Ok(()),
            rank => Err(not_solvable("", rank)),
        }
    }

    /// The rank of the trace form between g and \[g, g\]. By Cartan's criterion its kernel in g is
    /// the radical, so this is the dimension of a Levi factor.
    fn trace_rank(&self, context: &Context) -> Result<usize> {
        let mut pairings = Span::default();
        for x in self.derived.basis() {
            context.check()?;
            let row = self.span.basis().map(|y| x.trace_of_product(y));
            pairings.insert(&Matrix::from_rows([row])?);
        }
        Ok(pairings.dimension())
    }
}

fn not_solvable(bound: &str, dimension: usize) -> Error {
    invalid!(
        "the group is not solvable: its semisimple part has dimension {bound}{dimension}. \
         Only unipotent groups, tori and connected solvable groups are handled"
    )
}
