//! The spaces on which a matrix g on V = P/Φ(P) acts, and the tensors that it has to keep.
//!
//! A *sort* is a space together with its dual. The first is GF(p) with the trivial action, and the
//! second is V. Each later sort is a space of tuples of bilinear forms on earlier spaces, so g
//! extends to it in at most one way. Evaluation is then a trilinear form, which is held as the
//! [`Pencil`]s that contracting one of its three places gives.

use std::ops::Range;

use crate::finite::{Field, Matrix};

/// The number of a space. A sort takes an even number, and the next for its dual.
pub(super) type Space = usize;

pub(super) const ONE: Space = 0;
pub(super) const V: Space = 2;

pub(super) fn dual(space: Space) -> Space {
    space ^ 1
}

/// A linear map of each space to itself.
pub(super) type Blocks = Vec<Matrix>;

/// One entry of the tuples: a bilinear form on `left` × `right` for each basis vector of the sort.
#[derive(Clone)]
pub(super) struct Part {
    pub(super) left: Space,
    pub(super) right: Space,
    pub(super) forms: Vec<Matrix>,
    /// Whether the forms stand for the quadratic forms x ↦ xFxᵀ over GF(2). They are [`folded`].
    pub(super) is_quadratic: bool,
}

impl Part {
    pub(super) fn new(left: Space, right: Space, forms: Vec<Matrix>) -> Self {
        Self { left, right, forms, is_quadratic: false }
    }
}

/// The lower triangular matrix of the same quadratic form.
pub(super) fn folded(form: &Matrix) -> Matrix {
    let mut sum = form + &form.transposed();
    let zeros = Matrix::zero(form.field(), 1, form.columns());
    for i in 0..form.rows() {
        sum.copy_block((i, i), &zeros, 0..1, i..form.columns());
        sum.set(i, i, form.get(i, i));
    }
    sum
}

/// The matrix whose rows are those of `parts`, each with so many columns.
pub(super) fn stacked(
    field: Field,
    columns: usize,
    parts: impl IntoIterator<Item = Matrix>,
) -> Matrix {
    let mut rows = Matrix::zero(field, 0, columns);
    parts.into_iter().for_each(|part| rows.append(&part));
    rows
}

/// The inverse of [`Matrix::flattened`], for the entries of a vector from its first on.
pub(super) fn unflattened(vector: &Matrix, rows: usize, columns: usize) -> Matrix {
    let mut matrix = Matrix::zero(vector.field(), rows, columns);
    (0..rows).for_each(|i| matrix.copy_block((i, 0), vector, 0..1, i * columns..(i + 1) * columns));
    matrix
}

/// A basis of the part of the span of `rows` on which a linear function of one row vanishes.
pub(super) fn restricted(rows: Matrix, function: impl Fn(&Matrix) -> Matrix) -> Matrix {
    let values = (0..rows.rows()).map(|i| function(&rows.row(i)));
    let values = values.reduce(|mut all, value| {
        all.append(&value);
        all
    });
    match values {
        Some(values) if !values.is_zero() => &values.nullspace() * &rows,
        _ => rows,
    }
}

#[derive(Clone)]
struct Sort {
    parts: Vec<Part>,
    /// The tuples, flattened.
    tuples: Matrix,
    /// A tuple's entries at `pivots`, times `solver`, are its coordinates.
    pivots: Vec<usize>,
    solver: Matrix,
}

/// An invariant linear map from the space `source` to the linear maps from `from` to `to`.
#[derive(Clone)]
pub(super) struct Pencil {
    pub(super) source: Space,
    pub(super) from: Space,
    pub(super) to: Space,
    pub(super) maps: Vec<Matrix>,
}

impl Pencil {
    pub(super) fn at(&self, vector: &Matrix) -> Matrix {
        Matrix::combination(&self.maps, vector)
    }

    /// The images of `arguments` under the value at each of `sources` in turn.
    pub(super) fn products(&self, sources: &Matrix, arguments: &Matrix) -> Matrix {
        let images = (0..sources.rows()).map(|i| arguments * &self.at(&sources.row(i)));
        stacked(sources.field(), self.maps[0].columns(), images)
    }

    /// Holds for one of each pencil and its transpose.
    pub(super) fn is_forward(&self) -> bool {
        self.from >= dual(self.to)
    }
}

#[derive(Clone)]
pub(super) struct Frame {
    pub(super) field: Field,
    /// Where each space starts in the direct sum of them all, and where that ends.
    starts: Vec<usize>,
    /// The sorts after V.
    sorts: Vec<Sort>,
    pub(super) pencils: Vec<Pencil>,
}

impl Frame {
    pub(super) fn new(field: Field, rank: usize) -> Self {
        let starts = vec![0, 1, 2, 2 + rank, 2 + 2 * rank];
        Self { field, starts, sorts: Vec::new(), pencils: Vec::new() }
    }

    pub(super) fn spaces(&self) -> Range<Space> {
        0..self.starts.len() - 1
    }

    /// The coordinates of a space within the direct sum.
    pub(super) fn range(&self, space: Space) -> Range<usize> {
        self.starts[space]..self.starts[space + 1]
    }

    pub(super) fn dimension(&self, space: Space) -> usize {
        self.range(space).len()
    }

    /// The dimension of the direct sum.
    pub(super) fn size(&self) -> usize {
        self.starts[self.starts.len() - 1]
    }

    /// Adds the sort that has these tuples, which are independent, as its basis.
    pub(super) fn add_sort(&mut self, mut parts: Vec<Part>) -> Space {
        let (space, count, size) = (self.spaces().end, parts[0].forms.len(), self.size());
        self.starts.extend([size + count, size + 2 * count]);
        parts.retain(|part| part.forms.iter().any(|form| !form.is_zero()));
        parts.iter().for_each(|part| self.add_pencils(space, part));
        let tuples = self.tuples(&parts, |_, form| form.clone());
        let pivots = tuples.clone().echelonise();
        let solver = tuples.select_columns(&pivots).inverse().expect("the tuples are independent");
        self.sorts.push(Sort { parts, tuples, pivots, solver });
        space
    }

    fn tuples(&self, parts: &[Part], change: impl Fn(&Part, &Matrix) -> Matrix) -> Matrix {
        let flattened = |part: &Part| {
            let length = self.dimension(part.left) * self.dimension(part.right);
            stacked(
                self.field,
                length,
                part.forms.iter().map(|form| change(part, form).flattened()),
            )
        };
        parts.iter().map(flattened).reduce(|a, b| a.beside(&b)).expect("a sort has a part")
    }

    fn add_pencils(&mut self, space: Space, part: &Part) {
        let polar = |f: &Matrix| if part.is_quadratic { f + &f.transposed() } else { f.clone() };
        let forms: Vec<_> = part.forms.iter().map(polar).collect();
        let (spaces, first) = ([space, part.left, part.right], self.pencils.len());
        let orders = [[2, 0, 1], [2, 1, 0], [1, 0, 2], [1, 2, 0], [0, 1, 2], [0, 2, 1]];
        // A part with values in GF(p) is one linear map.
        for order in orders.into_iter().take(if part.right == ONE { 1 } else { 6 }) {
            let [source, from, other] = order.map(|place| spaces[place]);
            let is_twin = |p: &Pencil| (p.source, p.from, p.to) == (source, from, dual(other));
            if self.pencils[first..].iter().any(is_twin) {
                continue;
            }
            let map = |i| {
                Matrix::from_fn(self.field, self.dimension(from), self.dimension(other), |j, k| {
                    let mut at = [0; 3];
                    (at[order[0]], at[order[1]], at[order[2]]) = (i, j, k);
                    forms[at[0]].get(at[1], at[2])
                })
            };
            let maps = (0..self.dimension(source)).map(map).collect();
            self.pencils.push(Pencil { source, from, to: dual(other), maps });
        }
    }

    /// The sort of quadratic forms on V, if there is one, with its basis.
    pub(super) fn quadratic_forms(&self) -> Option<(Space, &[Matrix])> {
        (2..).zip(&self.sorts).find_map(|(number, sort)| {
            let part = sort.parts.iter().find(|part| part.is_quadratic)?;
            Some((2 * number, &part.forms[..]))
        })
    }

    /// The action of a matrix on all the spaces, if it is invertible and keeps every sort.
    pub(super) fn extend(&self, matrix: &Matrix) -> Option<Blocks> {
        let one = Matrix::identity(self.field, 1);
        let mut blocks = vec![one.clone(), one, matrix.clone(), matrix.inverse()?.transposed()];
        for sort in &self.sorts {
            let lefts: Vec<_> = blocks.iter().map(Matrix::transposed).collect();
            let moved = self.tuples(&sort.parts, |part, form| {
                let form = &(&lefts[dual(part.left)] * form) * &blocks[dual(part.right)];
                if part.is_quadratic { folded(&form) } else { form }
            });
            let action = &moved.select_columns(&sort.pivots) * &sort.solver;
            if &action * &sort.tuples != moved {
                return None;
            }
            let on_dual = action.inverse()?.transposed();
            blocks.extend([action, on_dual]);
        }
        Some(blocks)
    }

    pub(super) fn identity(&self) -> Blocks {
        self.spaces().map(|space| Matrix::identity(self.field, self.dimension(space))).collect()
    }

    /// The blocks of a matrix on the direct sum that keeps each space.
    pub(super) fn split(&self, matrix: &Matrix) -> Blocks {
        self.spaces().map(|space| matrix.block(self.range(space), self.range(space))).collect()
    }

    /// The images of some rows of the direct sum.
    pub(super) fn moved(&self, rows: &Matrix, x: &Blocks) -> Matrix {
        let mut images = rows.clone();
        for (range, block) in self.spaces().map(|space| self.range(space)).zip(x) {
            images.set_block(0, range.start, &(&rows.block(0..rows.rows(), range) * block));
        }
        images
    }

    /// The Gram matrix of some rows of the direct sum, under the pairing of each space with its dual.
    pub(super) fn gram(&self, left: &Matrix, right: &Matrix) -> Matrix {
        let partners: Vec<_> = self.spaces().flat_map(|space| self.range(dual(space))).collect();
        left * &right.select_columns(&partners).transposed()
    }
}
