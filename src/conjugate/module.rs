//! Lattices over the integers R of a number field K, and maps between them of a given determinant.
//!
//! A vector of K^k is a row of kd coordinates, so a K-linear map is k such rows.

use std::collections::hash_map::Entry;

use rand::RngExt;
use rustc_hash::FxHashMap;

use crate::context::Random;
use crate::order::short_modulo;
use crate::pari::{NumberField, Pari};
use crate::rational::{Matrix, Span};
use crate::{Context, Result};

/// A number field, with the matrices by which its integral basis multiplies.
pub(super) struct Scalars<'a> {
    pub(super) field: NumberField<'a>,
    pub(super) basis: Vec<Matrix>,
}

/// The R-lattice ⊕ a_r·w_r in a vector space over K that is a subquotient of Q^n.
pub(super) struct Module {
    /// Vectors of Q^n above each w_r times each element of the integral basis.
    pub(super) rows: Matrix,
    /// The map from Q^n to the coordinates on the w_r.
    pub(super) columns: Matrix,
    pub(super) ideals: Vec<Matrix>,
}

impl<'a> Scalars<'a> {
    pub(super) fn new(field: NumberField<'a>) -> Result<Self> {
        let one = Matrix::identity(field.degree);
        let basis = one.nonzero_rows().map(|x| field.multiplication(&x)).collect::<Result<_>>()?;
        Ok(Self { field, basis })
    }

    /// The matrix of multiplication by an element.
    pub(super) fn times(&self, x: &Matrix) -> Matrix {
        x.combine_by_row(0, self.basis[0].shape(), &self.basis)
    }

    /// Each vector times each element of the integral basis: the rational matrix of a K-linear map.
    pub(super) fn expand(&self, vectors: &Matrix) -> Matrix {
        let (d, (count, length)) = (self.field.degree, vectors.shape());
        let multiples =
            self.basis.iter().map(|x| vectors * &Matrix::block_diagonal(&vec![x; length / d]));
        Matrix::assembled((count * d, length), &multiples.collect::<Vec<_>>(), |l, r, j| {
            Some((r * d + l, j))
        })
    }

    /// Undoes [`Self::expand`].
    pub(super) fn leading_rows(&self, x: &Matrix) -> Matrix {
        let d = self.field.degree;
        x.rearranged((x.rows() / d, x.columns()), |i, j| (i % d == 0).then_some((i / d, j)))
    }

    /// The R-span of some vectors of Q^n, in the space with coordinates `columns` on the basis `rows`.
    pub(super) fn module(
        &self,
        [rows, columns]: [&Matrix; 2],
        vectors: &Matrix,
        pari: &Pari<'_>,
        context: &Context,
    ) -> Result<Module> {
        // Short vectors as a basis over K keep the ideals small, and so the maps that are built.
        let lattice =
            self.expand(&(vectors * columns).hermite_basis(context)?).hermite_basis(context)?;
        let lattice = &pari.lll(&(&lattice * rows))? * &lattice;
        let (mut span, mut short) = (Span::default(), Vec::new());
        for vector in lattice.nonzero_rows() {
            if !span.contains(&vector) {
                short.push(self.expand(&vector));
                span.insert_rows(&short[short.len() - 1], context)?;
            }
        }
        let short = Matrix::stack(rows.rows(), &short);
        let lattice = short.coordinates(&lattice, context)?.hermite_basis(context)?;
        let (lines, d) = (&self.field.pseudo_basis(&lattice)? * &short, self.field.degree);
        let (mut basis, mut ideals) = (Vec::new(), Vec::new());
        for line in (0..lines.rows()).step_by(d).map(|start| lines.row_range(start..start + d)) {
            let multiples = self.expand(&(&pari.lll(&(&line * rows))?.row(0) * &line));
            ideals.push(multiples.coordinates(&line, context)?.hermite_basis(context)?);
            basis.push(multiples);
        }
        let basis = Matrix::stack(rows.rows(), &basis);
        Ok(Module { rows: &basis * rows, columns: columns * &basis.inverse(context)?, ideals })
    }

    /// For each r and s, the ideal in which entry (r, s) lies for the maps from one module into
    /// `ideal` times another.
    pub(super) fn maps(&self, [from, to]: [&Module; 2], ideal: &Matrix) -> Result<Vec<Matrix>> {
        let (mut known, mut entries) = (FxHashMap::<_, Matrix>::default(), Vec::new());
        for pair @ (a, b) in from.ideals.iter().flat_map(|a| to.ideals.iter().map(move |b| (a, b)))
        {
            entries.push(match known.entry(pair) {
                Entry::Occupied(entry) => entry.get().clone(),
                Entry::Vacant(entry) => {
                    entry.insert(self.field.ideal_quotient(&[b, ideal], &[a])?).clone()
                }
            });
        }
        Ok(entries)
    }

    /// A short matrix with this determinant, which differs from `near` by entries in the ideals
    /// `slack`. These are the [`Self::maps`] into some ideal f, modulo which `near` is an
    /// isomorphism with that determinant.
    ///
    /// The determinant is linear in the last row. For most choices of the others, the slack in
    /// that row reaches every value in the class modulo f.
    pub(super) fn with_determinant(
        &self,
        near: &Matrix,
        slack: &[Matrix],
        determinant: &Matrix,
        (pari, random): (&Pari<'_>, &mut Random),
        context: &Context,
    ) -> Result<Matrix> {
        let ((k, length), d) = (near.shape(), self.field.degree);
        if k == 1 {
            return Ok(determinant.clone());
        }
        let slack: Vec<_> = slack.chunks(k).map(Matrix::block_diagonal).collect();
        let centred = (0..k).map(|r| short_modulo(&near.row(r), &slack[r], context));
        let centred = centred.collect::<Result<Vec<_>>>()?;
        for attempt in 0_i64.. {
            context.report("matrix of the right determinant", attempt as usize, None)?;
            let spread = attempt.isqrt().isqrt();
            let mut moved = |(row, slack): (&Matrix, &Matrix)| {
                let steps =
                    Matrix::from_rows(
                        [(0..length).map(|_| random.random_range(-spread..=spread))],
                    )?;
                Ok(row + &(&steps * slack))
            };
            let mut rows =
                centred.iter().zip(&slack).map(&mut moved).collect::<Result<Vec<_>>>()?;
            let matrix = Matrix::stack(length, &rows);
            let present = self.field.determinants(std::slice::from_ref(&matrix))?;
            if present.is_zero() {
                continue;
            }
            // Cramer's rule: the determinant when a vector takes the place of the last row.
            let last = self.expand(&matrix).inverse(context)?.column_range(length - d..length);
            let values = (&(&slack[k - 1] * &last) * &self.times(&present)).hermite(context)?;
            let steps =
                values.form.row_range(0..d).coordinates(&(determinant - &present), context)?;
            if steps.is_integral() {
                let moves = &values.transform * &slack[k - 1];
                let (row, free) =
                    (&rows[k - 1] + &(&steps * &moves.row_range(0..d)), moves.row_range(d..length));
                rows[k - 1] = short_modulo(&row, &(&pari.lll(&free)? * &free), context)?;
                return Ok(Matrix::stack(length, &rows));
            }
        }
        unreachable!("the attempts do not end")
    }
}
