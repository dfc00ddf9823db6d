//! The units of the ring of integers, held in factored form so that their size costs nothing.

use std::ffi::c_void;

use malachite::base::num::basic::traits::Zero;
use malachite::base::num::conversion::traits::RoundingFrom;
use malachite::base::rounding_modes::RoundingMode;
use malachite::{Integer, Natural};

use super::{Logarithms, NumberField, Pari, Value};
use crate::Result;
use crate::error::{internal, limit};
use crate::rational::Matrix;

unsafe extern "C" {
    fn stabgen_units(arguments: *mut c_void) -> *mut c_void;
    fn stabgen_hypothesis(arguments: *mut c_void) -> *mut c_void;
    fn stabgen_unit_factors(arguments: *mut c_void) -> *mut c_void;
    fn stabgen_certify(arguments: *mut c_void) -> *mut c_void;
    fn stabgen_unit_logs(arguments: *mut c_void) -> *mut c_void;
    fn stabgen_unit_products(arguments: *mut c_void) -> *mut c_void;
    fn stabgen_local_logs(arguments: *mut c_void) -> *mut c_void;
}

/// Certifying tests every prime up to about the Minkowski bound. Past this it takes many hours.
const LARGEST_MINKOWSKI_BOUND: u32 = 1_000_000_000;
/// While the Minkowski bound and the regulator sum to at most this, certifying takes a few
/// milliseconds, about as long as finding the units did (measured on fields of degree 2 to 12).
const CHEAP_CERTIFICATE: u32 = 1000;

/// Independent generators of the units of a field: the fundamental units, then a root of unity.
///
/// That they generate all units may rest on a [`Hypothesis`].
pub(crate) struct UnitGroup<'a> {
    pari: &'a Pari<'a>,
    handle: Value,
    degree: usize,
    /// The number of generators of infinite order.
    pub(crate) rank: usize,
}

/// A class group that was found under the generalised Riemann hypothesis. To certify it, PARI tests
/// the primes up to about its Minkowski bound, and those up to a multiple of its regulator.
pub(crate) struct Hypothesis {
    degree: usize,
    minkowski_bound: Natural,
    regulator: Natural,
}

impl Hypothesis {
    /// Reads what the C function `hypothesis` says of a bnf.
    pub(super) fn read(value: Value) -> Self {
        let [degree, bound, regulator] = value.tuple();
        Self {
            degree: degree.count(),
            minkowski_bound: bound.natural(),
            regulator: regulator.natural(),
        }
    }

    /// Whether a proof is cheap or `required`. One that is required and out of reach is refused.
    pub(crate) fn is_to_be_proved(&self, required: bool) -> Result<bool> {
        let Self { degree, minkowski_bound, regulator } = self;
        if required && *minkowski_bound > LARGEST_MINKOWSKI_BOUND {
            return Err(limit!(
                "cannot certify the units of a field of degree {degree} without the Riemann \
                 hypothesis: its Minkowski bound {:.1e} is past the limit of \
                 {LARGEST_MINKOWSKI_BOUND:.0e}. Leave out `Problem::certify` for an answer under \
                 that hypothesis",
                f64::rounding_from(minkowski_bound, RoundingMode::Nearest).0
            ));
        }
        Ok(required || minkowski_bound + regulator <= CHEAP_CERTIFICATE)
    }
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
        self.units_of_rank(self.unit_rank())
    }

    /// The units of finite order alone.
    pub(crate) fn roots_of_unity(&self) -> Result<UnitGroup<'a>> {
        self.units_of_rank(0)
    }

    fn units_of_rank(&self, rank: usize) -> Result<UnitGroup<'a>> {
        let arguments = [self.handle.clone(), Integer::from(rank).into()];
        let handle = self.pari.keep(stabgen_units, arguments)?;
        Ok(UnitGroup { pari: self.pari, handle, degree: self.degree, rank })
    }
}

impl UnitGroup<'_> {
    /// What the completeness of the generators rests on, if anything.
    pub(crate) fn hypothesis(&self) -> Result<Option<Hypothesis>> {
        Ok(self.pari.call(stabgen_hypothesis, [self.handle.clone()])?.list(Hypothesis::read).pop())
    }

    /// Each generator as a product: its integral factors, one a row, and the row of their exponents.
    pub(crate) fn factored(&self) -> Result<Vec<(Matrix, Matrix)>> {
        Ok(self.pari.call(stabgen_unit_factors, [self.handle.clone()])?.list(|product| {
            let [factors, exponents] = product.tuple();
            (factors.matrix(self.degree), exponents.row())
        }))
    }

    /// Proves the [`Self::hypothesis`], which there must be.
    pub(crate) fn certify(&self) -> Result<()> {
        match self.pari.call(stabgen_certify, [self.handle.clone()])?.count() {
            1 => Ok(()),
            _ => Err(internal!("a unit group failed its certificate")),
        }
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
