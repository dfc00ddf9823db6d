//! Ideals of number fields, and modules and quaternion algebras over their integers R.
//!
//! A vector over a field is one row: the coordinates of its entries, one after another.

use std::ffi::c_void;

use malachite::base::num::arithmetic::traits::Pow;
use malachite::{Integer, Natural};

use super::{NumberField, Pari, Value};
use crate::Result;
use crate::rational::Matrix;

unsafe extern "C" {
    fn stabgen_pseudo_basis(arguments: *mut c_void) -> *mut c_void;
    fn stabgen_determinants(arguments: *mut c_void) -> *mut c_void;
    fn stabgen_residue_group(arguments: *mut c_void) -> *mut c_void;
    fn stabgen_residue_logs(arguments: *mut c_void) -> *mut c_void;
    fn stabgen_short_vectors(arguments: *mut c_void) -> *mut c_void;
    fn stabgen_quaternion_kind(arguments: *mut c_void) -> *mut c_void;
    fn stabgen_conic_point(arguments: *mut c_void) -> *mut c_void;
    fn stabgen_mennicke_matrix(arguments: *mut c_void) -> *mut c_void;
}

/// The units of R modulo an integer.
pub(crate) struct ResidueGroup<'a> {
    pari: &'a Pari<'a>,
    /// The field and the group.
    handles: [Value; 2],
}

/// What a quaternion algebra over a field is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Quaternions {
    Split,
    /// The field is totally real, and the algebra is a division algebra at every real place.
    Definite,
    Indefinite,
}

impl<'a> NumberField<'a> {
    /// A Z-basis of the R-module of full rank that these vectors generate. Each run of as many rows
    /// as the degree spans a line over the field.
    pub(crate) fn pseudo_basis(&self, vectors: &Matrix) -> Result<Matrix> {
        let [rows, denominator] =
            self.pari.call(stabgen_pseudo_basis, [self.handle.clone(), vectors.into()])?.tuple();
        Ok(rows.matrix(vectors.columns()).divided(&(denominator.natural() * vectors.denominator())))
    }

    /// The determinants of square matrices over the field, a row for each.
    pub(crate) fn determinants(&self, matrices: &[Matrix]) -> Result<Matrix> {
        let numerators = Value::List(matrices.iter().map(Value::from).collect());
        let values = self.pari.call(stabgen_determinants, [self.handle.clone(), numerators])?;
        let rows = values.list(Value::row).into_iter().zip(matrices);
        let rows = rows.map(|(value, x)| value.divided(&x.denominator().pow(x.rows() as u64)));
        Ok(Matrix::stack(self.degree, &rows.collect::<Vec<_>>()))
    }

    pub(crate) fn residue_group(&self, modulus: &Natural) -> Result<ResidueGroup<'a>> {
        let group = self.pari.keep(stabgen_residue_group, [self.handle.clone(), modulus.into()])?;
        Ok(ResidueGroup { pari: self.pari, handles: [self.handle.clone(), group] })
    }

    /// The algebra with i² = a, j² = b and ij = −ji, for the nonzero integers a, b in two rows.
    pub(crate) fn quaternions(&self, squares: &Matrix) -> Result<Quaternions> {
        let reply =
            self.pari.call(stabgen_quaternion_kind, [self.handle.clone(), squares.into()])?;
        Ok(match reply.tuple().map(Value::count) {
            [_, 1] => Quaternions::Split,
            [ramified, _] if ramified == self.degree => Quaternions::Definite,
            _ => Quaternions::Indefinite,
        })
    }

    /// For a split algebra, rows x, y, z with x² = ay² + bz² that are not all zero, or else no rows.
    pub(crate) fn conic_point(&self, squares: &Matrix) -> Result<Matrix> {
        let point = self.pari.call(stabgen_conic_point, [self.handle.clone(), squares.into()])?;
        Ok(point.matrix(self.degree))
    }

    /// For a totally complex field, the entries a, b, c, d of an element of SL(2,R) that is 1 modulo
    /// `level`, such that a is prime and the power residue symbol (b/a) generates the roots of unity.
    pub(crate) fn mennicke_matrix(&self, level: &Natural) -> Result<Matrix> {
        let arguments = [self.handle.clone(), level.into(), Integer::from(self.torsion).into()];
        Ok(self.pari.call(stabgen_mennicke_matrix, arguments)?.matrix(self.degree))
    }
}

impl ResidueGroup<'_> {
    /// The images of the rows, which are units modulo the integer, under an embedding in (Q/Z)^k.
    pub(crate) fn logs(&self, elements: &Matrix) -> Result<Matrix> {
        let [field, group] = self.handles.clone();
        let [orders, logs] =
            self.pari.call(stabgen_residue_logs, [field, group, elements.into()])?.tuple();
        let orders = orders.list(Value::natural);
        let logs = logs.matrix(orders.len());
        let columns = (0..).zip(&orders).map(|(j, n)| logs.column_range(j..j + 1).divided(n));
        Ok(Matrix::join(elements.rows(), &columns.collect::<Vec<_>>()))
    }
}

impl Pari<'_> {
    /// One of each pair ±v of nonzero integer vectors with v·gram·vᵀ ≤ `bound`. There are no rows
    /// if the integer matrix `gram` is not positive definite.
    pub(crate) fn short_vectors(&self, gram: &Matrix, bound: &Natural) -> Result<Matrix> {
        Ok(self.call(stabgen_short_vectors, [gram.into(), bound.into()])?.matrix(gram.rows()))
    }
}
