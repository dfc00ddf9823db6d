//! Linear conditions on a map of all the spaces, and the rules by which tensors give them.
//!
//! A *fact* is a subspace of one space, or of the sum of two. So it may be a linear map, by its
//! graph, or a vector, as a map from GF(p). A map that keeps the pairings and a fact also keeps the
//! annihilator of that fact in the dual spaces.

use super::frame::{Blocks, Frame, ONE, Space, V, dual};
use crate::finite::{Matrix, Subspace};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Fact {
    pub(super) first: Space,
    pub(super) second: Option<Space>,
    pub(super) span: Subspace,
}

impl Fact {
    pub(super) fn subspace(space: Space, rows: Matrix) -> Self {
        Self { first: space, second: None, span: Subspace::span(rows) }
    }

    /// The linear relation that takes each of `rows` to its image, modulo `modulus`.
    pub(super) fn relation(
        (from, rows): (Space, &Matrix),
        (to, images): (Space, &Matrix),
        modulus: &Matrix,
    ) -> Self {
        let zeros = Matrix::zero(rows.field(), modulus.rows(), rows.columns());
        let span = Subspace::span(rows.beside(images).above(&zeros.beside(modulus)));
        Self { first: from, second: Some(to), span }
    }

    pub(super) fn map(from: Space, to: Space, map: &Matrix) -> Self {
        let identity = Matrix::identity(map.field(), map.rows());
        Self::relation((from, &identity), (to, map), &map.row_range(0..0))
    }

    /// That a vector is fixed modulo the span of `modulus`.
    pub(super) fn vector(space: Space, vector: &Matrix, modulus: &Matrix) -> Self {
        Self::relation((ONE, &Matrix::identity(vector.field(), 1)), (space, vector), modulus)
    }

    /// The images of some rows that lie in the same spaces as this fact.
    pub(super) fn moved_rows(&self, rows: &Matrix, x: &Blocks) -> Matrix {
        let first = &x[self.first];
        let Some(second) = self.second else { return rows * first };
        let part = |columns| rows.block(0..rows.rows(), columns);
        (&part(0..first.rows()) * first).beside(&(&part(first.rows()..rows.columns()) * &x[second]))
    }

    pub(super) fn moved(&self, x: &Blocks) -> Self {
        Self { span: Subspace::span(self.moved_rows(self.span.basis(), x)), ..*self }
    }

    /// Whether `x` maps this fact into `other`.
    pub(super) fn is_taken_to(&self, other: &Self, x: &Blocks) -> bool {
        other.span.contains(&self.moved_rows(self.span.basis(), x))
    }

    /// The annihilator.
    pub(super) fn dual(&self) -> Self {
        let span = Subspace::span(self.span.annihilator());
        Self { first: dual(self.first), second: self.second.map(dual), span }
    }

    /// Some rows that lie in the same spaces as this fact, in the direct sum of all the spaces.
    pub(super) fn embedded(&self, rows: &Matrix, frame: &Frame) -> Matrix {
        let (mut wide, mut start) = (Matrix::zero(frame.field, rows.rows(), frame.size()), 0);
        for range in [self.first].into_iter().chain(self.second).map(|space| frame.range(space)) {
            wide.copy_block((0, range.start), rows, 0..rows.rows(), start..start + range.len());
            start += range.len();
        }
        wide
    }
}

/// A way to derive a fact from vectors and subspaces that are known to be invariant.
pub(super) enum Rule {
    /// The value of a pencil at a vector.
    Contract { pencil: usize, vector: Matrix },
    /// The span of the images of one subspace under the values of a pencil at another.
    Multiply { pencil: usize, sources: Matrix, arguments: Matrix },
    /// The value of a pencil at a vector that is fixed modulo a subspace, on another subspace.
    Relate { pencil: usize, vector: Matrix, modulus: Matrix, arguments: Matrix },
    /// The squares of a subspace of V, which modulo its commutators are linear.
    Square { arguments: Matrix },
}

impl Rule {
    /// The fact that follows from the images of the premises under `x`.
    pub(super) fn apply(&self, frame: &Frame, x: &Blocks) -> Fact {
        match self {
            Self::Contract { pencil, vector } => {
                let pencil = &frame.pencils[*pencil];
                Fact::map(pencil.from, pencil.to, &pencil.at(&(vector * &x[pencil.source])))
            }
            Self::Multiply { pencil, sources, arguments } => {
                let pencil = &frame.pencils[*pencil];
                let (sources, rows) = (sources * &x[pencil.source], arguments * &x[pencil.from]);
                Fact::subspace(pencil.to, pencil.products(&sources, &rows))
            }
            Self::Relate { pencil, vector, modulus, arguments } => {
                let pencil = &frame.pencils[*pencil];
                let rows = arguments * &x[pencil.from];
                let [images, modulus] =
                    [vector, modulus].map(|v| pencil.products(&(v * &x[pencil.source]), &rows));
                Fact::relation((pencil.from, &rows), (pencil.to, &images), &modulus)
            }
            Self::Square { arguments } => {
                let (space, forms) = frame.quadratic_forms().expect("the rule is for such a frame");
                let (rows, field) = (arguments * &x[V], frame.field);
                let forms: Vec<_> =
                    forms.iter().map(|f| &(&rows * f) * &rows.transposed()).collect();
                let (n, width) = (rows.rows(), forms.len());
                let squares = Matrix::from_fn(field, n, width, |i, k| forms[k].get(i, i));
                let commutators = Matrix::from_fn(field, n * n, width, |i, k| {
                    forms[k].get(i / n, i % n) ^ forms[k].get(i % n, i / n)
                });
                Fact::relation((V, &rows), (dual(space), &squares), &commutators)
            }
        }
    }
}

/// The linear maps between the spaces that the frame holds. Every system of facts starts with them.
pub(super) fn links(frame: &Frame) -> Vec<Fact> {
    let links = frame.pencils.iter().filter(|pencil| pencil.source == ONE);
    let one = Fact::map(ONE, dual(ONE), &Matrix::identity(frame.field, 1));
    links.map(|link| Fact::map(link.from, link.to, &link.maps[0])).chain([one]).collect()
}

/// The spaces, the facts and their annihilators, as subspaces of the direct sum of the spaces.
pub(super) fn subspaces(frame: &Frame, facts: &[Fact]) -> Vec<Subspace> {
    let whole = Matrix::identity(frame.field, frame.size());
    let spaces = frame.spaces().map(|space| whole.row_range(frame.range(space)));
    let both = facts.iter().flat_map(|fact| [fact.clone(), fact.dual()]);
    spaces
        .chain(both.map(|fact| fact.embedded(fact.span.basis(), frame)))
        .map(Subspace::span)
        .collect()
}
