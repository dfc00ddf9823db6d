//! The algebraic hull of a solvable Lie algebra g, as a torus and a unipotent part.
//!
//! The hull has the same derived algebra as g, and holds the Jordan parts of its members. Take a
//! complement y_1, y_2, … to \[g, g\]. In turn, split y_i = s_i + n_i, and move the later y_j by
//! elements of \[g, g\] until they commute with s_i. Then the s_i commute, so their hull is a
//! maximal torus, and the n_i span the unipotent part together with \[g, g\].

use malachite::Integer;

use super::frame::Flag;
use super::lie::LieAlgebra;
use crate::pari::Pari;
use crate::rational::Matrix;
use crate::{Context, Result};

/// A connected solvable group T·U.
pub(super) struct Hull {
    /// Commuting semisimple integer matrices, whose algebraic hull is T.
    pub(super) semisimple: Vec<Matrix>,
    /// Matrices that span the Lie algebra of U.
    pub(super) nilpotent: Vec<Matrix>,
}

impl Hull {
    /// The hull of an algebra of matrices of this degree, or a refusal if it is not solvable. The
    /// integer matrices in `complement` are the y_i.
    pub(super) fn new(
        algebra: &LieAlgebra,
        mut complement: Vec<Matrix>,
        degree: usize,
        pari: &Pari<'_>,
        context: &Context,
    ) -> Result<Self> {
        let derived: Vec<_> = algebra.derived.basis().map(Matrix::primitive).collect();
        // A flag shows solvability sooner than Cartan's criterion does.
        if Flag::new(&derived, degree, context)?.is_none() {
            algebra.check_solvable(context)?;
        }
        let mut hull = Self { semisimple: Vec::new(), nilpotent: derived.clone() };
        hull.take_isotropic(&mut complement, degree, context)?;

        while let Some(y) = complement.pop() {
            context.report("Jordan decomposition", hull.semisimple.len(), None)?;
            let y = y.primitive();
            let (s, eigenvalues) = semisimple_part(&y, pari, context)?;
            centralise(&mut complement, &s, &derived, context)?;
            hull.nilpotent.extend(Some(&y - &s).filter(|n| !n.is_zero()));
            hull.semisimple.extend(Some(s.primitive()).filter(|s| !s.is_zero()));
            // What commutes with a matrix of distinct eigenvalues is a polynomial in it.
            if eigenvalues == degree {
                hull.semisimple.extend(complement.drain(..).rev().map(|y| y.primitive()));
            }
        }
        Ok(hull)
    }

    /// Moves the kernel of the trace form from the complement to the nilpotent part, if it belongs
    /// there. It nearly always does, and then needs no Jordan decomposition.
    fn take_isotropic(
        &mut self,
        complement: &mut Vec<Matrix>,
        degree: usize,
        context: &Context,
    ) -> Result<()> {
        let traces = complement.iter().map(|x| complement.iter().map(|y| x.trace_of_product(y)));
        let kernel = Matrix::from_rows(traces)?.kernel(context)?;
        let members = (0..kernel.rows())
            .map(|i| kernel.combine_by_row(i, (degree, degree), complement).primitive());
        let nilpotent: Vec<_> = self.nilpotent.iter().cloned().chain(members).collect();
        if kernel.rows() > 0 && Flag::new(&nilpotent, degree, context)?.is_some() {
            self.nilpotent = nilpotent;
            kernel.pivots().into_iter().rev().for_each(|i| drop(complement.remove(i)));
        }
        Ok(())
    }
}

/// The semisimple Jordan part of an integer matrix, and the number of its distinct eigenvalues.
fn semisimple_part(y: &Matrix, pari: &Pari<'_>, context: &Context) -> Result<(Matrix, usize)> {
    let f = pari.eigenvalue_polynomials(y)?.iter().fold(vec![1.into()], |f, g| product(&f, g));
    let (one, eigenvalues) = (Matrix::identity(y.rows()), f.len() - 1);
    if eigenvalues == y.rows() || one.times_polynomial(&f, y, context)?.is_zero() {
        return Ok((y.clone(), eigenvalues));
    }
    let (numerators, denominator) = pari.semisimple_polynomial(y)?;
    Ok((one.times_polynomial(&numerators, y, context)?.divided(&denominator), eigenvalues))
}

fn product(f: &[Integer], g: &[Integer]) -> Vec<Integer> {
    let mut product = vec![Integer::default(); f.len() + g.len() - 1];
    for (i, a) in f.iter().enumerate() {
        g.iter().enumerate().for_each(|(j, b)| product[i + j] += a * b);
    }
    product
}

/// Projects each y onto the centraliser of s along the image of ad s, which lies in `derived`.
/// The projection is a polynomial in ad s, so it keeps y in every centraliser that holds s and y.
fn centralise(ys: &mut [Matrix], s: &Matrix, derived: &[Matrix], context: &Context) -> Result<()> {
    let brackets: Vec<_> = ys.iter().map(|y| s.bracket(y)).collect();
    if brackets.iter().all(Matrix::is_zero) {
        return Ok(());
    }
    let image: Vec<_> = derived.iter().map(|x| s.bracket(x)).collect();
    let equations: Vec<_> = image.iter().map(|z| s.bracket(z)).chain(brackets).collect();
    let (all, known) = (Matrix::flatten(&equations), image.len());
    let excess = all.row_range(0..known).coordinates(&all.row_range(known..all.rows()), context)?;
    for (i, y) in ys.iter_mut().enumerate() {
        *y = &*y - &excess.combine_by_row(i, s.shape(), &image);
    }
    Ok(())
}
