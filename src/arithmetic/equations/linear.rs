//! Equations of degree 1.
//!
//! Their solutions are 1 + t for a subspace t. As (1 + X)(1 + Y) = 1 + X + Y + XY, the invertible
//! ones form a group exactly when t is closed under products. That takes at most (dim t)^2 products
//! of matrices, and those that are zero by their shapes are never formed.

use std::collections::BTreeMap;

use malachite::Rational;

use super::{not_closed, place};
use crate::rational::{Matrix, Position, Span};
use crate::{Context, Polynomial, Result};

/// The space t of the X for which 1 + X is a solution.
pub(super) struct LinearEquations {
    pub(super) degree: usize,
    /// For each entry that is left free, the member of t that is 1 there and 0 at the others.
    pub(super) basis: BTreeMap<Position, Matrix>,
}

impl LinearEquations {
    /// Solves equations of degree at most 1 that hold at the identity.
    pub(super) fn new(equations: &[&Polynomial], degree: usize, context: &Context) -> Result<Self> {
        let mut forms = Vec::new();
        for f in equations {
            context.report("linear equations", forms.len(), Some(equations.len()))?;
            let entries = f.terms().iter().filter_map(|(monomial, c)| {
                let (row, column) = place(monomial.powers().first()?.0);
                Some((row, column, c.clone()))
            });
            forms.push(Matrix::from_entries(degree, degree, entries)?);
        }
        // Solving for late entries leaves the first row free, as in a regular representation.
        let forms = Span::ranked(&forms, std::cmp::Reverse, context)?;

        let places = (0..degree).flat_map(|i| (0..degree).map(move |j| Position::new(i, j)));
        let mut entries: BTreeMap<_, _> =
            places.map(|at| (at, vec![(at.row(), at.column(), Rational::from(1))])).collect();
        for (pivot, form) in forms.pivoted() {
            entries.remove(&pivot);
            for (at, numerator) in form.numerators() {
                if let Some(member) = entries.get_mut(at) {
                    member.push((pivot.row(), pivot.column(), -form.value(numerator)));
                }
            }
        }
        let member = |(at, entries)| Ok((at, Matrix::from_entries(degree, degree, entries)?));
        Ok(Self { degree, basis: entries.into_iter().map(member).collect::<Result<_>>()? })
    }

    /// The basis of t, if these equations alone give a group.
    pub(super) fn lie_algebra(self, context: &Context) -> Result<Vec<Matrix>> {
        let members: Vec<_> = self.basis.values().collect();
        let mut using_row = vec![Vec::new(); self.degree];
        for (index, y) in members.iter().enumerate() {
            let rows = y.numerators().chunk_by(|a, b| a.0.row() == b.0.row());
            rows.for_each(|row| using_row[row[0].0.row()].push(index));
        }
        for (done, x) in members.iter().enumerate() {
            context.report("checking products", done, Some(members.len()))?;
            let columns = x.numerators().iter().map(|(at, _)| at.column());
            let mut partners: Vec<usize> = columns.flat_map(|j| &using_row[j]).copied().collect();
            partners.sort_unstable();
            partners.dedup();
            for y in partners {
                context.check()?;
                if !self.contains(&(*x * members[y])) {
                    return Err(not_closed());
                }
            }
        }
        Ok(self.basis.into_values().collect())
    }

    fn contains(&self, x: &Matrix) -> bool {
        let coordinates = x.numerators().iter();
        let terms = coordinates.filter_map(|(at, c)| Some((x.value(c), self.basis.get(at)?)));
        Matrix::combination(x.shape(), terms) == *x
    }
}
