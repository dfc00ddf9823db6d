//! Subspaces of a space of matrices or vectors, in reduced echelon form.
//!
//! Each basis element is 1 at its pivot, where all the others are 0. So the coordinates of a
//! member are its entries at the pivots, reducing is one linear combination, and the basis depends
//! only on the subspace and on the order in which places are offered as pivots.

use std::borrow::Borrow;
use std::collections::BTreeMap;
use std::iter::once;

use malachite::Rational;
use malachite::base::num::arithmetic::traits::Reciprocal;
use malachite::base::num::basic::traits::One;

use super::{Matrix, Places, Position};
use crate::{Context, Result};

/// The rational span of some matrices of one shape.
#[derive(Clone, Debug, Default)]
pub(crate) struct Span {
    basis: BTreeMap<Position, Matrix>,
}

impl Span {
    pub(crate) fn of<'a>(
        members: impl IntoIterator<Item = &'a Matrix>,
        context: &Context,
    ) -> Result<Self> {
        Self::ranked(&members.into_iter().collect::<Vec<_>>(), |at| at, context)
    }

    /// The span, with places offered as pivots in the order of `rank`.
    pub(crate) fn ranked<K: Ord>(
        members: &[impl Borrow<Matrix>],
        rank: impl Fn(Position) -> K + Copy,
        context: &Context,
    ) -> Result<Self> {
        let places = Places::of(members, rank);
        let rows =
            places.flatten(&members.iter().map(|x| x.borrow().primitive()).collect::<Vec<_>>());
        if rows.is_dense() {
            let shape = members[0].borrow().shape();
            return Ok(Self::from_echelon(&rows.modular_echelon(context)?, &places, shape));
        }
        let mut span = Self::default();
        for member in members {
            context.check()?;
            span.insert_by(member.borrow(), rank);
        }
        Ok(span)
    }

    /// The span of the matrices of this shape that the rows of a reduced echelon form stand for.
    pub(crate) fn from_echelon(rows: &Matrix, places: &Places, shape: (usize, usize)) -> Self {
        Self { basis: places.unflatten(rows, shape).collect() }
    }

    pub(crate) fn of_rows(matrix: &Matrix, context: &Context) -> Result<Self> {
        let mut span = Self::default();
        span.insert_rows(matrix, context)?;
        Ok(span)
    }

    /// Adds the rows of a matrix to a span of vectors.
    pub(crate) fn insert_rows(&mut self, matrix: &Matrix, context: &Context) -> Result<()> {
        for row in matrix.numerators().chunk_by(|a, b| a.0.row() == b.0.row()) {
            // Most rows of a sparse matrix are sums of unit vectors that the span already has.
            let has_unit = |at: &Position| {
                let member = self.basis.get(&Position::new(0, at.column()));
                member.is_some_and(|member| member.numerators().len() == 1)
            };
            if self.dimension() < matrix.columns() && !row.iter().all(|(at, _)| has_unit(at)) {
                context.check()?;
                self.insert(&matrix.row(row[0].0.row()));
            }
        }
        Ok(())
    }

    pub(crate) fn dimension(&self) -> usize {
        self.basis.len()
    }

    /// The pivots with their basis elements, in row-major order.
    pub(crate) fn pivoted(&self) -> impl Iterator<Item = (Position, &Matrix)> {
        self.basis.iter().map(|(pivot, member)| (*pivot, member))
    }

    pub(crate) fn has_pivot(&self, at: Position) -> bool {
        self.basis.contains_key(&at)
    }

    pub(crate) fn basis(&self) -> impl Iterator<Item = &Matrix> {
        self.basis.values()
    }

    /// For a span of vectors of this length, the matrix whose rows are the basis.
    pub(crate) fn to_matrix(&self, columns: usize) -> Matrix {
        Matrix::stack(columns, &self.basis().collect::<Vec<_>>())
    }

    /// The element of `x` + span that is 0 at every pivot.
    pub(crate) fn reduce(&self, x: &Matrix) -> Matrix {
        let multiples = x.numerators().iter().filter_map(|(at, numerator)| {
            self.basis.get(at).map(|member| (-x.value(numerator), member))
        });
        Matrix::combination(x.shape(), once((Rational::ONE, x)).chain(multiples))
    }

    pub(crate) fn contains(&self, x: &Matrix) -> bool {
        self.reduce(x).is_zero()
    }

    /// Adds `x`, and returns the new basis element if the span grew.
    pub(crate) fn insert(&mut self, x: &Matrix) -> Option<&Matrix> {
        self.insert_by(x, |at| at)
    }

    /// As [`Self::insert`], with places offered as pivots in the order of `rank`.
    pub(crate) fn insert_by<K: Ord>(
        &mut self,
        x: &Matrix,
        rank: impl Fn(Position) -> K,
    ) -> Option<&Matrix> {
        if x.is_zero() {
            return None;
        }
        let rest = self.reduce(x);
        let (pivot, leading) = rest.numerators().iter().min_by_key(|entry| rank(entry.0))?;
        let new = rest.scaled(rest.value(leading).reciprocal());
        for member in self.basis.values_mut() {
            if let Some(numerator) = member.numerator(*pivot) {
                let terms = [(Rational::ONE, &*member), (-member.value(numerator), &new)];
                *member = Matrix::combination(new.shape(), terms);
            }
        }
        Some(self.basis.entry(*pivot).or_insert(new))
    }
}
