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
    /// The hull of an algebra of matrices of this degree, or a refusal if it is not solvable.
    pub(super) fn new(
        algebra: &LieAlgebra,
        degree: usize,
        pari: &Pari<'_>,
        context: &Context,
    ) -> Result<Self> {
        let derived: Vec<_> = algebra.derived.basis().cloned().collect();
        // A flag shows solvability sooner than Cartan's criterion does.
        if Flag::new(&derived, degree, context)?.is_none() {
            algebra.check_solvable(context)?;
        }
        let mut spanned = algebra.derived.clone();
        let independent = algebra.span.basis().filter(|y| spanned.insert(y).is_some());
        let mut complement: Vec<_> = independent.cloned().collect();

        let mut hull = Self { semisimple: Vec::new(), nilpotent: derived.clone() };
        while let Some(y) = complement.pop() {
            let y = y.primitive();
            let s = semisimple_part(&y, pari, context)?;
            centralise(&mut complement, &s, &derived, context)?;
            hull.nilpotent.extend(Some(&y - &s).filter(|n| !n.is_zero()));
            hull.semisimple.extend(Some(s.primitive()).filter(|s| !s.is_zero()));
        }
        Ok(hull)
    }
}

/// The semisimple Jordan part of an integer matrix, by Newton's method for a root of the
/// squarefree part f of its characteristic polynomial. Each step squares the nilpotent error f(s).
fn semisimple_part(y: &Matrix, pari: &Pari<'_>, context: &Context) -> Result<Matrix> {
    let f = pari.eigenvalue_polynomials(y)?.iter().fold(vec![1.into()], |f, g| product(&f, g));
    let derivative: Vec<_> =
        f.iter().zip(0u32..).skip(1).map(|(c, k)| c * Integer::from(k)).collect();
    let (one, mut s) = (Matrix::identity(y.rows()), y.clone());
    loop {
        let error = one.times_polynomial(&f, &s, context)?;
        if error.is_zero() {
            return Ok(s);
        }
        s = &s - &one.times_polynomial(&derivative, &s, context)?.coordinates(&error, context)?;
    }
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
