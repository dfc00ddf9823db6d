//! Hermite normal forms of lattices, and saturation.
//!
//! A lattice in Z^r with basis S is the lattice of integral relations among the rows of S⁻¹. That
//! turns every question here into one inversion and some congruences, whose entries stay below a
//! determinant: the growth of the classical elimination never arises.

use malachite::Natural;

use super::{Matrix, Span, integral_relations};
use crate::{Context, Result};

/// A matrix a brought to Hermite form: `transform`·a = `form`, with `transform` unimodular.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hermite {
    /// In echelon form, with positive pivots, the entries above a pivot p in [0, p), and the zero
    /// rows last.
    pub form: Matrix,
    /// Its rows that give zero are the Hermite basis of the integer kernel of a, and the others
    /// are reduced modulo them.
    pub transform: Matrix,
    /// The number of nonzero rows in `form`.
    pub rank: usize,
}

impl Matrix {
    /// The Hermite basis of the lattice that the rows span.
    pub(crate) fn hermite_basis(&self, context: &Context) -> Result<Self> {
        let integral = self.scaled(self.denominator());
        let (independent, echelon) = integral.independent_rows(context)?;
        let pivots = echelon.pivots();
        let square = independent.select_columns(&pivots);
        // The columns of `dual` span the linear forms that are integral on the lattice.
        let mut dual = square.inverse(context)?;
        if independent.rows() < self.rows() {
            let values = &integral.select_columns(&pivots) * &dual;
            dual = &dual * &integral_relations(&values.transpose(), context)?.transpose();
        }
        Ok((&integral_relations(&dual, context)? * &echelon).divided(self.denominator()))
    }

    /// Some rows that are a basis of the row space, and its reduced echelon basis.
    fn independent_rows(&self, context: &Context) -> Result<(Self, Self)> {
        if self.is_dense() {
            let echelon = self.echelon(context)?;
            let chosen = self.basis_among_rows(echelon.rows(), context)?;
            let place = |i, j| Some((chosen.binary_search(&i).ok()?, j));
            return Ok((self.rearranged(echelon.shape(), place), echelon));
        }
        let (mut span, mut independent) = (Span::default(), Vec::new());
        for row in self.nonzero_rows() {
            context.check()?;
            if span.dimension() < self.columns() && span.insert(&row).is_some() {
                independent.push(row);
            }
        }
        Ok((Self::stack(self.columns(), &independent), span.to_matrix(self.columns())))
    }

    /// The Hermite form with its transform.
    pub(crate) fn hermite(&self, context: &Context) -> Result<Hermite> {
        let (rows, columns) = self.shape();
        if rows == columns
            && self.is_integral()
            && self.is_dense()
            && let Some(inverse) = self.solve(&Self::identity(rows), context)?
        {
            let form = integral_relations(&inverse, context)?;
            return Ok(Hermite { transform: &form * &inverse, form, rank: rows });
        }
        let both = Self::join(rows, &[self, &Self::identity(rows)]).hermite_basis(context)?;
        let transform = both.column_range(columns..columns + rows);
        let form = both.column_range(0..columns);
        Ok(Hermite { rank: form.pivots().len(), form, transform })
    }

    /// The Hermite basis of the integer vectors in the row space (de Graaf and Pavan, Algorithm 1).
    pub(crate) fn saturation(&self, context: &Context) -> Result<Self> {
        let echelon = self.echelon(context)?;
        Ok(&integral_relations(&echelon, context)? * &echelon)
    }

    /// A basis of the lattice with this basis, in which each tail spans the lattice's intersection
    /// with the span of the same tail of `flag`, a basis of the space (Algorithms 2 and 3).
    ///
    /// The result depends on the lattice and on `flag` only.
    pub(crate) fn adapted_to(&self, flag: &Self, context: &Context) -> Result<Self> {
        Ok(&flag.coordinates(self, context)?.hermite_basis(context)? * flag)
    }

    /// A basis of the lattice with this basis that ends with one of its intersection with each of
    /// the row spaces in `chain`, of which each contains the next.
    pub(crate) fn through(&self, chain: &[&Self], context: &Context) -> Result<Self> {
        let (mut span, mut flag) = (Span::default(), Vec::new());
        for subspace in chain.iter().rev().chain([&self]) {
            let rows: Vec<_> = subspace.echelon(context)?.nonzero_rows().collect();
            flag.extend(rows.into_iter().rev().filter(|row| span.insert(row).is_some()));
        }
        flag.reverse();
        self.adapted_to(&Self::stack(self.columns(), &flag), context)
    }

    /// The index in Z^n of the lattice with this triangular basis.
    pub(crate) fn diagonal_product(&self) -> Natural {
        (0..self.rows()).map(|i| self.entry(i, i).into_numerator()).product()
    }
}
