//! A span that puts off elimination for as long as its members start at different places.
//!
//! A basis through a flag keeps the leading band of each root vector, however dense it makes the
//! rest. So such members are seen to be independent at once. Taken from the last to the first,
//! they then reduce against a basis that is already final, and nothing is rewritten.

use std::collections::BTreeMap;

use malachite::Rational;
use malachite::base::num::basic::traits::One;

use crate::rational::{Matrix, Position, Span};

/// A matrix that so many waiting members do not settle is left to elimination. A root vector needs
/// one, and each step rewrites the whole matrix.
const STEPS: usize = 4;

/// The places by diagonals, from the lowest.
fn diagonal_order(at: Position) -> (isize, Position) {
    (at.column() as isize - at.row() as isize, at)
}

pub(super) struct LazySpan<R> {
    reduced: Span,
    /// Members that are 0 at the pivots of `reduced`, by their first place in [`diagonal_order`].
    waiting: BTreeMap<(isize, Position), Matrix>,
    /// The order in which places are offered as pivots.
    rank: R,
    has_eliminated: bool,
}

impl<K: Ord, R: Fn(Position) -> K + Copy> LazySpan<R> {
    pub(super) fn new(rank: R) -> Self {
        Self { reduced: Span::default(), waiting: BTreeMap::new(), rank, has_eliminated: false }
    }

    /// Whether some matrix has needed more than its leading places.
    pub(super) fn has_eliminated(&self) -> bool {
        self.has_eliminated
    }

    /// Adds `x`, and returns the new basis element if the span grew.
    pub(super) fn insert(&mut self, x: &Matrix) -> Option<&Matrix> {
        let mut rest = self.reduced.reduce(x);
        for _ in 0..STEPS {
            let first = rest.numerators().iter().map(|(at, _)| diagonal_order(*at)).min()?;
            let Some(member) = self.waiting.get(&first) else {
                return Some(self.waiting.entry(first).or_insert(rest.primitive()));
            };
            let [own, other] = [&rest, member].map(|y| y.entry(first.1.row(), first.1.column()));
            rest = Matrix::combination(x.shape(), [(Rational::ONE, &rest), (-own / other, member)]);
        }
        self.has_eliminated = true;
        self.settle();
        self.reduced.insert_by(&rest, self.rank)
    }

    pub(super) fn into_span(mut self) -> Span {
        self.settle();
        self.reduced
    }

    fn settle(&mut self) {
        for member in std::mem::take(&mut self.waiting).into_values().rev() {
            self.reduced.insert_by(&member, self.rank);
        }
    }
}
