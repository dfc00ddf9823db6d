//! The units of the ring of integers, held in factored form so that their size costs nothing.

use std::ffi::c_void;

use malachite::base::num::basic::traits::Zero;
use malachite::{Integer, Natural};

use super::{Logarithms, NumberField, Pari, Value};
use crate::Result;
use crate::rational::Matrix;

unsafe extern "C" {
    fn stabgen_units(arguments: *mut c_void) -> *mut c_void;
    fn stabgen_certify(arguments: *mut c_void) -> *mut c_void;
    fn stabgen_unit_logs(arguments: *mut c_void) -> *mut c_void;
    fn stabgen_unit_products(arguments: *mut c_void) -> *mut c_void;
    fn stabgen_local_logs(arguments: *mut c_void) -> *mut c_void;
}

/// Independent generators of the units of a field: the fundamental units, then a root of unity.
///
/// That they generate all units rests on the generalised Riemann hypothesis, until certified.
pub(crate) struct UnitGroup<'a> {
    pari: &'a Pari<'a>,
    handle: Value,
    degree: usize,
}

/// Discrete logarithms in the units modulo a power of a prime ideal, in its cyclic decomposition.
pub(crate) struct LocalLogs {
    /// A lower triangular basis of the prime ideal.
    pub(crate) prime: Matrix,
    /// The orders of the cyclic factors.
    pub(crate) orders: Vec<Integer>,
    /// A row for each generator of the unit group.
    pub(crate) units: Matrix,
    /// A row for each element asked about; zero for one that lies in the prime.
    pub(crate) elements: Matrix,
}

impl<'a> NumberField<'a> {
    pub(crate) fn unit_group(&self) -> Result<UnitGroup<'a>> {
        let handle = self.pari.keep(stabgen_units, [self.handle.clone()])?;
        Ok(UnitGroup { pari: self.pari, handle, degree: self.degree })
    }
}

impl UnitGroup<'_> {
    /// Proves that the generators, of which one at least is of infinite order, give all units.
    pub(crate) fn certify(&self) -> Result<bool> {
        Ok(self.pari.call(stabgen_certify, [self.handle.clone()])?.integer() == 1)
    }

    /// The logarithms of the generators, each within 2^−`bits`.
    pub(crate) fn logs(&self, bits: u64) -> Result<Logarithms> {
        let arguments = [self.handle.clone(), Integer::from(bits).into()];
        Ok(Logarithms::read(self.pari.call(stabgen_unit_logs, arguments)?, self.degree, bits))
    }

    /// The units with these rows as exponents, modulo `modulus` if there is one.
    pub(crate) fn products(&self, exponents: &Matrix, modulus: Option<&Natural>) -> Result<Matrix> {
        let arguments =
            [self.handle.clone(), exponents.into(), modulus.unwrap_or(&Natural::ZERO).into()];
        Ok(self.pari.call(stabgen_unit_products, arguments)?.matrix(self.degree))
    }

    /// Logarithms modulo each prime power over p that exactly divides the largest ideal on which
    /// the linear forms in the columns of `forms` are integral.
    pub(crate) fn local_logs(
        &self,
        p: &Natural,
        forms: &Matrix,
        elements: &Matrix,
    ) -> Result<Vec<LocalLogs>> {
        let (numerators, denominator) = ((&forms.transpose()).into(), forms.denominator().into());
        let arguments = [self.handle.clone(), p.into(), numerators, denominator, elements.into()];
        Ok(self.pari.call(stabgen_local_logs, arguments)?.list(|local| {
            let [prime, orders, units, elements] = local.tuple();
            let orders = orders.integers();
            LocalLogs {
                prime: prime.matrix(self.degree),
                units: units.matrix(orders.len()),
                elements: elements.matrix(orders.len()),
                orders,
            }
        }))
    }
}
