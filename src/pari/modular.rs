//! Linear algebra on integer matrices modulo a prime of any size.
//!
//! `finite` is far faster, but stops at 2^31, and the primes of a conductor do not.

use std::ffi::c_void;

use malachite::{Integer, Natural};

use super::{Pari, Value};
use crate::Result;
use crate::rational::Matrix;

unsafe extern "C" {
    fn stabgen_independent_modulo(arguments: *mut c_void) -> *mut c_void;
    fn stabgen_kernel_modulo(arguments: *mut c_void) -> *mut c_void;
    fn stabgen_solve_modulo(arguments: *mut c_void) -> *mut c_void;
    fn stabgen_inverse_modulo(arguments: *mut c_void) -> *mut c_void;
    fn stabgen_eigenvalues_modulo(arguments: *mut c_void) -> *mut c_void;
    fn stabgen_field_generator(arguments: *mut c_void) -> *mut c_void;
    fn stabgen_integer_determinant(arguments: *mut c_void) -> *mut c_void;
    fn stabgen_discriminant(arguments: *mut c_void) -> *mut c_void;
}

impl Pari<'_> {
    /// The numbers of some rows that are a basis of the row space modulo p, in increasing order.
    pub(crate) fn independent_modulo(&self, rows: &Matrix, p: &Natural) -> Result<Vec<usize>> {
        if rows.is_zero() {
            return Ok(Vec::new());
        }
        let numbers = self.call(stabgen_independent_modulo, [rows.into(), p.into()])?;
        Ok(numbers.list(|number| number.count() - 1))
    }

    /// A basis of the vectors v with v·`a` = 0 modulo p.
    pub(crate) fn kernel_modulo(&self, a: &Matrix, p: &Natural) -> Result<Matrix> {
        if a.is_zero() {
            return Ok(Matrix::identity(a.rows()));
        }
        Ok(self.call(stabgen_kernel_modulo, [a.into(), p.into()])?.matrix(a.rows()))
    }

    /// A vector v with v·`a` = `target` modulo p, which is known to exist.
    pub(crate) fn solve_modulo(&self, a: &Matrix, target: &Matrix, p: &Natural) -> Result<Matrix> {
        Ok(self.call(stabgen_solve_modulo, [a.into(), p.into(), Value::from_row(target)])?.row())
    }

    /// The inverse modulo p^`precision` of a matrix that is known to have one.
    pub(crate) fn inverse_modulo(&self, a: &Matrix, p: &Natural, precision: u64) -> Result<Matrix> {
        if a.rows() == 0 {
            return Ok(a.clone());
        }
        let arguments = [a.into(), p.into(), Integer::from(precision).into()];
        Ok(self.call(stabgen_inverse_modulo, arguments)?.matrix(a.rows()))
    }

    /// The distinct irreducible factors modulo p of the characteristic polynomial, by degree.
    pub(crate) fn eigenvalues_modulo(&self, a: &Matrix, p: &Natural) -> Result<Vec<Vec<Integer>>> {
        Ok(self.call(stabgen_eigenvalues_modulo, [a.into(), p.into()])?.list(Value::integers))
    }

    /// An element that generates the units of the field GF(p)\[x\]/(f) modulo `exponent`-th powers.
    pub(crate) fn field_generator(
        &self,
        f: &[Integer],
        p: &Natural,
        exponent: &Natural,
    ) -> Result<Vec<Integer>> {
        Ok(self.call(stabgen_field_generator, [f.into(), p.into(), exponent.into()])?.integers())
    }

    /// The determinant of an integer matrix.
    pub(crate) fn integer_determinant(&self, a: &Matrix) -> Result<Integer> {
        Ok(self.call(stabgen_integer_determinant, [a.into()])?.integer())
    }

    /// The discriminant of a polynomial.
    pub(crate) fn discriminant(&self, f: &[Integer]) -> Result<Integer> {
        Ok(self.call(stabgen_discriminant, [f.into()])?.integer())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rational::random_residues;
    use crate::{Context, pari};

    /// Hadamard's bound is nearly sharp for these, and they pass the size at which PARI changes method.
    #[test]
    fn a_triangular_determinant_is_the_product_of_the_diagonal() {
        let context = Context::default();
        let mut random = context.random();
        for n in 1..=60 {
            let entries = random_residues(&mut random, (n, n), &(1_u64 << 40).into());
            let a = -&entries.masked(|i, j| i == j || (i, j) == (0, n - 1)).plus_scalar(1);
            let product: Integer = a.diagonal_product().into();
            let found = pari::session(&context, |pari| pari.integer_determinant(&a));
            assert_eq!(found, Ok(if n % 2 == 0 { product } else { -product }));
        }
    }
}
