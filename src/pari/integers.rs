//! Factoring, LLL and discrete logarithms. Polynomials are lists of coefficients, lowest first.

use std::ffi::c_void;

use malachite::{Integer, Natural};

use super::{Pari, Value};
use crate::Result;
use crate::rational::Matrix;

unsafe extern "C" {
    fn stabgen_prime_divisors(arguments: *mut c_void) -> *mut c_void;
    fn stabgen_small_primes(arguments: *mut c_void) -> *mut c_void;
    fn stabgen_easy_primes(arguments: *mut c_void) -> *mut c_void;
    fn stabgen_eigenvalue_polynomials(arguments: *mut c_void) -> *mut c_void;
    fn stabgen_semisimple_polynomial(arguments: *mut c_void) -> *mut c_void;
    fn stabgen_lll(arguments: *mut c_void) -> *mut c_void;
    fn stabgen_split_modulo(arguments: *mut c_void) -> *mut c_void;
    fn stabgen_discrete_logs(arguments: *mut c_void) -> *mut c_void;
}

impl Pari<'_> {
    /// The primes that divide a positive integer, in increasing order.
    pub(crate) fn prime_divisors(&self, n: &Natural) -> Result<Vec<Natural>> {
        Ok(self.call(stabgen_prime_divisors, [n.into()])?.list(Value::natural))
    }

    /// The prime divisors below 2^16 of a positive integer. Every order is maximal at these.
    pub(crate) fn small_prime_divisors(&self, n: &Natural) -> Result<Vec<Natural>> {
        Ok(self.call(stabgen_small_primes, [n.into()])?.list(Value::natural))
    }

    /// Those prime divisors of a positive integer that a fraction of a second finds and proves.
    pub(crate) fn easy_prime_divisors(&self, n: &Natural) -> Result<Vec<Natural>> {
        Ok(self.call(stabgen_easy_primes, [n.into()])?.list(Value::natural))
    }

    /// The distinct irreducible factors of the characteristic polynomial, which must be integral.
    pub(crate) fn eigenvalue_polynomials(&self, a: &Matrix) -> Result<Vec<Vec<Integer>>> {
        let factors = self.call(stabgen_eigenvalue_polynomials, [a.into(), a.denominator().into()]);
        Ok(factors?.list(Value::integers))
    }

    /// The semisimple part of an integer matrix as a polynomial in it, over a denominator. It is
    /// found by Newton's method for a root of the squarefree part of the characteristic polynomial.
    pub(crate) fn semisimple_polynomial(&self, a: &Matrix) -> Result<(Vec<Integer>, Natural)> {
        let [numerators, denominator] =
            self.call(stabgen_semisimple_polynomial, [a.into()])?.tuple();
        Ok((numerators.integers(), denominator.natural()))
    }

    /// A unimodular u such that the rows of u·`basis`, which are independent, are LLL-reduced.
    pub(crate) fn lll(&self, basis: &Matrix) -> Result<Matrix> {
        Ok(self.call(stabgen_lll, [basis.into()])?.matrix(basis.rows()))
    }

    /// An irreducible factor modulo the prime p of the monic f, and its cofactor.
    pub(crate) fn split_modulo(&self, f: &[Integer], p: &Natural) -> Result<[Vec<Integer>; 2]> {
        Ok(self.call(stabgen_split_modulo, [f.into(), p.into()])?.tuple().map(Value::integers))
    }

    /// Rational vectors that have the same relations modulo 1 as the rows of `elements` have as
    /// units of the field GF(p)\[x\]/(f).
    pub(crate) fn discrete_logs(
        &self,
        elements: &Matrix,
        f: &[Integer],
        p: &Natural,
    ) -> Result<Matrix> {
        let sylows = self.call(stabgen_discrete_logs, [elements.into(), f.into(), p.into()])?;
        let rows = sylows.list(|sylow| {
            let [order, logs] = sylow.tuple();
            logs.row().divided(&order.natural())
        });
        Ok(Matrix::stack(elements.rows(), &rows).transpose())
    }
}
