//! The units of the ring of integers, held in factored form so that their size costs nothing.

use std::ffi::c_void;

use malachite::base::num::arithmetic::traits::{Ceiling, FloorSqrt, PowerOf2, UnsignedAbs};
use malachite::base::num::basic::traits::{OneHalf, Zero};
use malachite::base::num::conversion::traits::RoundingFrom;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::base::rounding_modes::RoundingMode;
use malachite::{Integer, Natural, Rational};

use super::{Logarithms, NumberField, Pari, Value};
use crate::Result;
use crate::error::{internal, limit};
use crate::rational::Matrix;

unsafe extern "C" {
    fn stabgen_units(arguments: *mut c_void) -> *mut c_void;
    fn stabgen_units_with_logs(arguments: *mut c_void) -> *mut c_void;
    fn stabgen_quadratic_regulator(arguments: *mut c_void) -> *mut c_void;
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
    generators: Generators,
    degree: usize,
    /// The number of generators of infinite order.
    pub(crate) rank: usize,
}

enum Generators {
    /// A handle on them.
    Known(Value),
    /// The logarithm of the fundamental unit of a real quadratic field, and what it rests on.
    Regulator(Rational, Hypothesis),
}

/// A class group that was found under the generalised Riemann hypothesis. To certify it, PARI tests
/// the primes up to about its Minkowski bound, and those up to a multiple of its regulator.
#[derive(Clone)]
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

    /// The unit groups of those fields that are worth a thread of their own, if several are.
    pub(crate) fn large_unit_groups(fields: &[Self]) -> Result<Vec<Option<UnitGroup<'a>>>> {
        /// From this degree on a unit group takes 10 ms or more, and a session takes under 1.
        const LEAST_DEGREE: usize = 16;
        let mut groups: Vec<_> = fields.iter().map(|_| None).collect();
        let large = || fields.iter().enumerate().filter(|(_, field)| field.degree >= LEAST_DEGREE);
        if large().count() > 1 {
            let arguments = large().map(|(_, field)| field.arguments(field.unit_rank()).into());
            let handles =
                fields[0].pari.keep_each(stabgen_units, &arguments.collect::<Vec<_>>())?;
            for ((index, field), handle) in large().zip(handles) {
                groups[index] = Some(field.units(Generators::Known(handle), field.unit_rank()));
            }
        }
        Ok(groups)
    }

    /// The units of finite order alone.
    pub(crate) fn roots_of_unity(&self) -> Result<UnitGroup<'a>> {
        self.units_of_rank(0)
    }

    fn units_of_rank(&self, rank: usize) -> Result<UnitGroup<'a>> {
        Ok(self
            .units(Generators::Known(self.pari.keep(stabgen_units, self.arguments(rank))?), rank))
    }

    fn arguments(&self, rank: usize) -> [Value; 2] {
        [self.handle.clone(), Integer::from(rank).into()]
    }

    /// The units of a large real quadratic field by their logarithms alone, which are far cheaper.
    /// The signs are taken to be positive; if they matter, it is `None` unless they can be.
    pub(crate) fn units_by_regulator(&self, signs_matter: bool) -> Result<Option<UnitGroup<'a>>> {
        /// Below this many bits in the discriminant, the units themselves take milliseconds.
        const LEAST_BITS: u64 = 48;
        const PLACES: u64 = 128;
        let is_large = self.discriminant.significant_bits() >= LEAST_BITS;
        if (self.degree, self.complex_places) != (2, 0) || !is_large {
            return Ok(None);
        }
        let [signs, places] = [signs_matter.into(), PLACES].map(|x| Integer::from(x).into());
        let found =
            self.pari.call(stabgen_quadratic_regulator, [self.handle.clone(), signs, places]);
        Ok(found?.list(Value::integer).pop().map(|scaled| {
            let regulator = Rational::from(scaled) >> PLACES;
            let hypothesis = Hypothesis {
                degree: 2,
                minkowski_bound: (&self.discriminant).floor_sqrt() >> 1,
                regulator: (&regulator).ceiling().unsigned_abs(),
            };
            self.units(Generators::Regulator(regulator, hypothesis), 1)
        }))
    }

    /// The group of the roots of unity and of the units with these logarithms, which need not be
    /// independent. They must be good to `bits` places: 64 more than a trace in the basis has bits.
    pub(crate) fn units_with_logs(&self, logs: &Logarithms, bits: u64) -> Result<UnitGroup<'a>> {
        let [sizes, turns] = [&logs.sizes, &logs.turns]
            .map(|part| Value::from(&part.scaled(Natural::power_of_2(bits)).rounded()));
        let arguments = [self.handle.clone(), sizes, turns, Integer::from(bits).into()];
        let handle = self.pari.keep(stabgen_units_with_logs, arguments)?;
        Ok(self.units(Generators::Known(handle), logs.sizes.rows()))
    }

    /// The argument, in turns, of the generator of the roots of unity at the first embedding.
    pub(crate) fn root_turn(&self) -> Result<Rational> {
        Ok(self.roots_of_unity()?.logs(64)?.turns.entry(0, 0))
    }

    fn units(&self, generators: Generators, rank: usize) -> UnitGroup<'a> {
        UnitGroup { pari: self.pari, generators, degree: self.degree, rank }
    }
}

impl UnitGroup<'_> {
    fn handle(&self) -> Result<Value> {
        match &self.generators {
            Generators::Known(handle) => Ok(handle.clone()),
            Generators::Regulator(..) => Err(internal!("a unit is known by its logarithm only")),
        }
    }

    /// What the completeness of the generators rests on, if anything.
    pub(crate) fn hypothesis(&self) -> Result<Option<Hypothesis>> {
        if let Generators::Regulator(_, hypothesis) = &self.generators {
            return Ok(Some(hypothesis.clone()));
        }
        Ok(self.pari.call(stabgen_hypothesis, [self.handle()?])?.list(Hypothesis::read).pop())
    }

    /// Each generator as a product: its integral factors, one a row, and the row of their exponents.
    pub(crate) fn factored(&self) -> Result<Vec<(Matrix, Matrix)>> {
        Ok(self.pari.call(stabgen_unit_factors, [self.handle()?])?.list(|product| {
            let [factors, exponents] = product.tuple();
            (factors.matrix(self.degree), exponents.row())
        }))
    }

    /// Proves the [`Self::hypothesis`], which there must be.
    pub(crate) fn certify(&self) -> Result<()> {
        match self.pari.call(stabgen_certify, [self.handle()?])?.count() {
            1 => Ok(()),
            _ => Err(internal!("a unit group failed its certificate")),
        }
    }

    /// The logarithms of the generators, each within 2^−`bits`.
    pub(crate) fn logs(&self, bits: u64) -> Result<Logarithms> {
        if let Generators::Regulator(log, _) = &self.generators {
            let sizes = Matrix::from_entries(2, 2, [(0, 0, log.clone()), (0, 1, -log)])?;
            let turns = Matrix::from_entries(2, 2, [0, 1].map(|j| (1, j, Rational::ONE_HALF)))?;
            return Ok(Logarithms { sizes, turns });
        }
        let arguments = [self.handle()?, Integer::from(bits).into()];
        Ok(Logarithms::read(self.pari.call(stabgen_unit_logs, arguments)?, self.degree, bits))
    }

    /// The units with these rows as exponents, modulo `modulus` if there is one.
    pub(crate) fn products(&self, exponents: &Matrix, modulus: Option<&Natural>) -> Result<Matrix> {
        let arguments =
            [self.handle()?, exponents.into(), modulus.unwrap_or(&Natural::ZERO).into()];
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
        let arguments = [self.handle()?, p.into(), numerators, denominator, elements.into()];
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
