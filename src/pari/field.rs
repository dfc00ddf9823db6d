//! Number fields. An element is a row of coordinates in an integral basis that starts with 1.

use std::ffi::c_void;

use malachite::base::num::arithmetic::traits::{PowerOf2, UnsignedAbs};
use malachite::{Integer, Natural};

use super::{Pari, Value};
use crate::Result;
use crate::rational::Matrix;

unsafe extern "C" {
    fn stabgen_field(arguments: *mut c_void) -> *mut c_void;
    fn stabgen_describe(arguments: *mut c_void) -> *mut c_void;
    fn stabgen_multiplication(arguments: *mut c_void) -> *mut c_void;
    fn stabgen_roots(arguments: *mut c_void) -> *mut c_void;
    fn stabgen_orbits(arguments: *mut c_void) -> *mut c_void;
    fn stabgen_element_logs(arguments: *mut c_void) -> *mut c_void;
    fn stabgen_unit_modulo(arguments: *mut c_void) -> *mut c_void;
    fn stabgen_norm_modulo(arguments: *mut c_void) -> *mut c_void;
}

/// A number field with an order that holds all its units, and its complex embeddings in a fixed order.
#[derive(Clone)]
pub(crate) struct NumberField<'a> {
    pub(super) pari: &'a Pari<'a>,
    pub(super) handle: Value,
    pub(crate) degree: usize,
    pub(crate) complex_places: usize,
    /// The number of roots of unity.
    pub(crate) torsion: usize,
    /// The absolute value of the order's discriminant.
    pub(crate) discriminant: Natural,
    /// Whether the order is proved to be the ring of integers.
    pub(crate) is_maximal: bool,
}

/// The orbits on the embeddings of a field F of the Galois group of a base field K: one for each
/// factor of K ⊗ F.
pub(crate) struct Orbits {
    /// For each orbit, the map F → K that sums the embeddings in it.
    pub(crate) traces: Vec<Matrix>,
    /// `labels[σ][τ]` is the orbit of the embedding τ of F, when K is embedded by σ.
    pub(crate) labels: Vec<Vec<usize>>,
}

/// Complex logarithms, one row for each element and one column for each embedding.
pub(crate) struct Logarithms {
    /// log|σ(x)|.
    pub(crate) sizes: Matrix,
    /// arg σ(x) / 2π, which matters modulo 1 only.
    pub(crate) turns: Matrix,
}

impl Logarithms {
    pub(super) fn read(rows: Value, degree: usize, bits: u64) -> Self {
        let pairs = rows.list(|row| row.tuple::<2>().map(Value::row));
        let part = |k: usize| {
            let rows: Vec<_> = pairs.iter().map(|pair| &pair[k]).collect();
            Matrix::stack(degree, &rows).divided(&Natural::power_of_2(bits))
        };
        Self { sizes: part(0), turns: part(1) }
    }
}

impl Pari<'_> {
    /// The field of a monic irreducible f with its ring of integers, and a root of f in it.
    pub(crate) fn number_field(&self, f: &[Integer]) -> Result<(NumberField<'_>, Matrix)> {
        self.field(f, &Matrix::zero((0, f.len() - 1)), Integer::from(0).into())
    }

    /// As [`Self::number_field`], but where that would take hard factoring and the units do not, the
    /// order is sure to be maximal only at the primes below 2^16 and at `primes`.
    ///
    /// `known` has no rows, or is a lower triangular basis of an order in the powers of the root.
    pub(crate) fn field_for_units(
        &self,
        f: &[Integer],
        known: &Matrix,
        primes: &[Natural],
    ) -> Result<(NumberField<'_>, Matrix)> {
        self.field(f, known, Value::List(primes.iter().map(Value::from).collect()))
    }

    fn field(
        &self,
        f: &[Integer],
        known: &Matrix,
        primes: Value,
    ) -> Result<(NumberField<'_>, Matrix)> {
        let arguments = [f.into(), known.into(), known.denominator().into(), primes];
        let handle = self.keep(stabgen_field, arguments)?;
        let [root, complex_places, torsion, discriminant, is_maximal] =
            self.call(stabgen_describe, [handle.clone()])?.tuple();
        let field = NumberField {
            pari: self,
            handle,
            degree: f.len() - 1,
            complex_places: complex_places.count(),
            torsion: torsion.count(),
            discriminant: discriminant.integer().unsigned_abs(),
            is_maximal: is_maximal.count() == 1,
        };
        Ok((field, root.row()))
    }
}

impl NumberField<'_> {
    /// The rank of the unit group.
    pub(crate) fn unit_rank(&self) -> usize {
        self.degree - self.complex_places - 1
    }

    /// The matrix of multiplication by an element.
    pub(crate) fn multiplication(&self, x: &Matrix) -> Result<Matrix> {
        let rows =
            self.pari.call(stabgen_multiplication, [self.handle.clone(), Value::from_row(x)]);
        Ok(rows?.matrix(self.degree).divided(x.denominator()))
    }

    /// A root in the order of a monic irreducible f, if there is one.
    pub(crate) fn root(&self, f: &[Integer]) -> Result<Option<Matrix>> {
        let roots = self.pari.call(stabgen_roots, [self.handle.clone(), f.into()])?;
        Ok(roots.list(Value::row).into_iter().next())
    }

    /// The orbits of this field's Galois group on the embeddings of `other`.
    pub(crate) fn orbits(&self, other: &Self) -> Result<Orbits> {
        let [traces, labels] =
            self.pari.call(stabgen_orbits, [self.handle.clone(), other.handle.clone()])?.tuple();
        Ok(Orbits {
            traces: traces.list(|trace| trace.matrix(self.degree)),
            labels: labels.list(|row| row.list(Value::count)),
        })
    }

    /// The logarithms of nonzero algebraic integers, each within 2^−`bits`.
    pub(crate) fn logs(&self, elements: &Matrix, bits: u64) -> Result<Logarithms> {
        let arguments = [self.handle.clone(), elements.into(), Integer::from(bits).into()];
        Ok(Logarithms::read(self.pari.call(stabgen_element_logs, arguments)?, self.degree, bits))
    }

    /// The product of the nonzero integral rows of `factors`, to the powers in the row `exponents`,
    /// modulo `modulus`; `None` unless it is a unit. The norms of the factors must be smooth.
    pub(crate) fn unit_modulo(
        &self,
        factors: &Matrix,
        exponents: &Matrix,
        modulus: &Natural,
    ) -> Result<Option<Matrix>> {
        let arguments =
            [self.handle.clone(), factors.into(), Value::from_row(exponents), modulus.into()];
        Ok(self.pari.call(stabgen_unit_modulo, arguments)?.list(Value::row).pop())
    }

    /// Whether `x` is integral with norm ±1 modulo a large prime. Every unit passes.
    pub(crate) fn may_be_unit(&self, x: &Matrix) -> Result<bool> {
        const PRIME: u64 = (1 << 61) - 1;
        let arguments = [self.handle.clone(), Value::from_row(x), Integer::from(PRIME).into()];
        let norm = self.pari.call(stabgen_norm_modulo, arguments)?.integer();
        Ok(x.is_integral() && (norm == 1 || norm == PRIME - 1))
    }
}
