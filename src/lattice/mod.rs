//! Normal forms of integer matrices, and the lattice algorithms of de Graaf and Pavan's §6.
//!
//! Vectors are rows. Each answer comes with the matrix that transforms the input into it or back,
//! so that one multiplication checks it. That is done on a random vector before it is returned.
//!
//! ```
//! use stabgen::{Context, RationalMatrix, lattice};
//!
//! let a = RationalMatrix::from_rows([[2, 4], [6, 8]])?;
//! let smith = lattice::smith(&a, &Context::default())?;
//! assert_eq!(smith.invariants, [2, 4]);
//! assert_eq!(&(&smith.left * &a) * &smith.right, smith.form);
//! # Ok::<(), stabgen::Error>(())
//! ```

use malachite::{Integer, Natural};

use crate::error::{internal, invalid};
pub use crate::rational::{Hermite, Smith};
use crate::rational::{Matrix, integral_relations, random_residues};
use crate::{Context, Result};

/// The integer vectors in a row space.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Saturation {
    /// Their Hermite basis.
    pub basis: Matrix,
    /// The coordinates of the given rows: `coordinates`·`basis` is the input.
    pub coordinates: Matrix,
}

/// A basis of a lattice that passes through some subspaces.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct AdaptedBasis {
    /// The basis. For each subspace its first rows span the lattice's intersection with it, and
    /// the others span a complement.
    pub basis: Matrix,
    /// How many rows lie in each subspace.
    pub ranks: Vec<usize>,
    /// The integer matrix for which `transform`·(the given rows of the lattice) is `basis`.
    pub transform: Matrix,
}

/// The relations among rational vectors modulo Z^n.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Relations {
    /// The Hermite basis of the integer vectors e for which e·(the vectors) is integral.
    pub basis: Matrix,
    /// Those integral vectors: `basis`·(the vectors).
    pub values: Matrix,
}

/// The Hermite form of a rational matrix, by row operations over Z.
pub fn hermite(matrix: &Matrix, context: &Context) -> Result<Hermite> {
    context.report("Hermite form", 0, None)?;
    let found = matrix.hermite(context)?;
    check([&found.transform], &[&found.transform, matrix], &found.form, context)?;
    Ok(found)
}

/// The Smith form of an integer matrix.
pub fn smith(matrix: &Matrix, context: &Context) -> Result<Smith> {
    let denominator = Integer::from(matrix.denominator());
    if let Some((at, x)) = matrix.numerators().iter().find(|(_, x)| x % &denominator != 0) {
        let (row, column, value) = (at.row() + 1, at.column() + 1, matrix.value(x));
        return Err(invalid!(
            "entry ({row}, {column}) is {value}, but a Smith form needs integers"
        ));
    }
    let found = matrix.smith(context)?;
    check([&found.left, &found.right], &[&found.left, matrix, &found.right], &found.form, context)?;
    Ok(found)
}

/// The integer vectors in the rational span of the rows (Algorithm 1).
pub fn saturate(vectors: &Matrix, context: &Context) -> Result<Saturation> {
    let basis = vectors.saturation(context)?;
    let coordinates = basis.coordinates(vectors, context)?;
    check([&basis], &[&coordinates, &basis], vectors, context)?;
    Ok(Saturation { basis, coordinates })
}

/// A basis of a lattice of full rank that starts with one of its intersection with the span of the
/// rows of `subspace` (Algorithm 2).
pub fn intersect(lattice: &Matrix, subspace: &Matrix, context: &Context) -> Result<AdaptedBasis> {
    complements(lattice, std::slice::from_ref(subspace), context)
}

/// A basis of a lattice of full rank through a chain of subspaces, of which each lies in the next
/// (Algorithm 3, which has two).
pub fn complements(
    lattice: &Matrix,
    subspaces: &[Matrix],
    context: &Context,
) -> Result<AdaptedBasis> {
    let (n, Hermite { form, transform, rank }) = (lattice.columns(), lattice.hermite(context)?);
    if rank < n {
        return Err(invalid!("the lattice has rank {rank}, but must have full rank {n}"));
    }
    let mut chain: Vec<Matrix> = Vec::new();
    for (number, vectors) in (1..).zip(subspaces) {
        if vectors.rows() > 0 && vectors.columns() != n {
            let length = vectors.columns();
            return Err(invalid!(
                "subspace {number} has vectors of length {length}, but the lattice's have length {n}"
            ));
        }
        let subspace = Matrix::stack(n, &[vectors]).echelon(context)?;
        if let Some(smaller) = chain.last()
            && subspace.solve(smaller, context)?.is_none()
        {
            return Err(invalid!("subspace {} does not lie in subspace {number}", number - 1));
        }
        chain.push(subspace);
    }
    let form = form.row_range(0..n);
    let descending = form.through(&chain.iter().rev().collect::<Vec<_>>(), context)?;
    let basis = descending.rearranged((n, n), |i, j| Some((n - 1 - i, j)));
    let transform = &form.coordinates(&basis, context)? * &transform.row_range(0..n);
    check([&transform], &[&transform, lattice], &basis, context)?;
    Ok(AdaptedBasis { basis, ranks: chain.iter().map(Matrix::rows).collect(), transform })
}

/// The integer combinations of the rows that are integral (Algorithm 4).
pub fn relations(vectors: &Matrix, context: &Context) -> Result<Relations> {
    let basis = integral_relations(vectors, context)?;
    let values = &basis * vectors;
    check([&basis, &values], &[&basis, vectors], &values, context)?;
    Ok(Relations { basis, values })
}

/// The self-check: that some matrices are `integral`, and that the `factors` have this product.
fn check<const N: usize>(
    integral: [&Matrix; N],
    factors: &[&Matrix],
    product: &Matrix,
    context: &Context,
) -> Result<()> {
    let modulus = Natural::from(u32::MAX);
    let vector = random_residues(&mut context.random(), (1, product.rows()), &modulus);
    let image = factors.iter().fold(vector.clone(), |image, factor| &image * factor);
    match integral.into_iter().all(Matrix::is_integral) && image == &vector * product {
        true => Ok(()),
        false => Err(internal!("the transform of a lattice failed the self-check")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_check_rejects_a_spoiled_form_and_a_transform_with_a_denominator() {
        let (context, a) = (Context::default(), Matrix::from_rows([[2, 4], [6, 8]]).unwrap());
        let Hermite { form, transform, .. } = hermite(&a, &context).unwrap();
        let passes = |x: &Matrix, form: &Matrix| check([x], &[x, &a], form, &context).is_ok();
        assert!(passes(&transform, &form) && !passes(&transform, &form.plus_scalar(1)));
        let two = Natural::from(2u32);
        assert!(!passes(&transform.divided(&two), &form.divided(&two)));
    }
}
