//! The Lie algebra that some matrices generate.
//!
//! A subspace that holds the generators and is stable under bracketing with them is the algebra.
//! So the cost is (generators needed) × (dimension) brackets, and a generator that the earlier ones
//! already give costs none.

mod lazy;
mod modular;

use std::collections::VecDeque;

use self::lazy::LazySpan;
use crate::error::{internal, invalid};
use crate::rational::{Matrix, Position, Span, are_dense};
use crate::{Context, Error, Result};

/// Once the basis is about this large, an algebra that shows itself not solvable is refused
/// unfinished. Two random matrices of degree 6 stay below it; those of degree 12 would take seconds.
const PATIENCE_BITS: u64 = 1 << 18;

/// A Lie algebra g of matrices, with \[g, g\].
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
        Self::closure(matrices, are_dense(matrices), rank, context)
    }

    /// The same, where the caller knows whether the algebra has a dense basis.
    pub(super) fn closure<K: Ord>(
        matrices: &[Matrix],
        is_dense: bool,
        rank: impl Fn(Position) -> K + Copy,
        context: &Context,
    ) -> Result<Self> {
        if is_dense {
            if let Some(algebra) = Self::by_brackets(matrices, false, rank, context)? {
                return Ok(algebra);
            } else if let Some((span, derived)) = modular::closure(matrices, rank, context)? {
                return Ok(Self { span, derived });
            }
        }
        Self::by_brackets(matrices, true, rank, context)?
            .ok_or_else(|| internal!("a Lie algebra was left unfinished"))
    }

    /// Works over Q. Unless it `may_eliminate`, it gives up once leading places do not suffice.
    fn by_brackets<K: Ord>(
        matrices: &[Matrix],
        may_eliminate: bool,
        rank: impl Fn(Position) -> K + Copy,
        context: &Context,
    ) -> Result<Option<Self>> {
        let mut spans = [LazySpan::new(rank), LazySpan::new(rank)];
        let gives_up =
            |spans: &[LazySpan<_>]| !may_eliminate && spans.iter().any(LazySpan::has_eliminated);
        let are_triangular =
            matrices.iter().flat_map(Matrix::numerators).all(|(at, _)| at.row() <= at.column());
        // Brackets are taken of unreduced members: reducing first would compound their growth.
        let (mut members, mut generators) = (Vec::new(), Vec::new());
        for (done, matrix) in matrices.iter().enumerate() {
            context.report("Lie algebra", done, Some(matrices.len()))?;
            if gives_up(&spans) {
                return Ok(None);
            } else if spans[0].insert(matrix).is_none() {
                continue;
            }
            let generator = matrix.primitive();
            let mut pending: VecDeque<_> =
                (0..members.len()).map(|i| (i, generators.len())).collect();
            members.push(generator.clone());
            generators.push(generator);
            while let Some((member, generator)) = pending.pop_front() {
                if gives_up(&spans) {
                    return Ok(None);
                }
                let bracket = members[member].bracket(&generators[generator]);
                if bracket.is_zero() {
                    continue;
                }
                context.check()?;
                let [span, derived] = &mut spans;
                let Some(new) = derived.insert(&bracket).and_then(|_| span.insert(&bracket)) else {
                    continue;
                };
                let bits = new.bits() * (new.numerators().len() * members.len()) as u64;
                let shows = |x: &Matrix| x.trace_of_product(&bracket) != 0;
                if bits > PATIENCE_BITS && !are_triangular && members.iter().any(shows) {
                    let rank = Self::settled(spans).trace_rank(context)?;
                    return Err(not_solvable("at least ", rank.max(3)));
                }
                pending.extend((0..generators.len()).map(|generator| (members.len(), generator)));
                members.push(bracket.primitive());
            }
        }
        Ok(Some(Self::settled(spans)))
    }

    fn settled<K: Ord>(spans: [LazySpan<impl Fn(Position) -> K + Copy>; 2]) -> Self {
        let [span, derived] = spans.map(LazySpan::into_span);
        Self { span, derived }
    }

    /// The members of the echelon basis that span a complement to \[g, g\].
    pub(super) fn echelon_complement(&self) -> Vec<Matrix> {
        // The pivots of a subspace are among those of the space.
        let outside = self.span.pivoted().filter(|(pivot, _)| !self.derived.has_pivot(*pivot));
        outside.map(|(_, y)| y.primitive()).collect()
    }

    /// Some of the generators that span such a complement. If they are dense, they are shorter.
    pub(super) fn complement_among(
        &self,
        generators: &[Matrix],
        context: &Context,
    ) -> Result<Vec<Matrix>> {
        let pivots = self.span.pivoted().map(|(pivot, _)| pivot);
        let outside = pivots.filter(|&pivot| !self.derived.has_pivot(pivot)).collect::<Vec<_>>();
        let class = |x: &Matrix| {
            let rest = self.derived.reduce(x);
            outside.iter().map(move |at| rest.entry(at.row(), at.column()))
        };
        let classes = Matrix::from_rows(generators.iter().map(class))?;
        let chosen = classes.basis_among_rows(outside.len(), context)?;
        Ok(chosen.into_iter().map(|i| generators[i].primitive()).collect())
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rational::random_matrix;

    #[test]
    fn the_modular_closure_agrees_with_elimination() {
        let context = Context::default();
        let mut random = context.random();
        for (n, count) in (0..24).map(|k| (3 + k % 4, 2 + k % 3)) {
            let mut draw = || random_matrix(&mut random, (n, n), 2);
            let change = draw().masked(|i, j| i > j).plus_scalar(1);
            let back = change.inverse(&context).unwrap();
            let x = draw();
            let generators: Vec<_> = match count {
                4 => vec![&x * &x, x.plus_scalar(1), x],
                _ => {
                    (0..count).map(|_| &(&back * &draw().masked(|i, j| i <= j)) * &change).collect()
                }
            };
            let rank = std::cmp::Reverse;
            let plain =
                LieAlgebra::by_brackets(&generators, true, rank, &context).unwrap().unwrap();
            let (span, derived) = modular::closure(&generators, rank, &context).unwrap().unwrap();
            assert!(span.pivoted().eq(plain.span.pivoted()));
            assert!(derived.pivoted().eq(plain.derived.pivoted()));
        }
    }
}
