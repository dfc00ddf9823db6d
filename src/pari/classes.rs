//! Ideal classes of the integers R of a number field, and the generators of a principal ideal.
//!
//! A fractional ideal is the matrix of any Z-basis.

use std::ffi::c_void;

use malachite::base::num::arithmetic::traits::PowerOf2;
use malachite::{Integer, Natural};

use super::units::Hypothesis;
use super::{NumberField, Pari, Value};
use crate::Result;
use crate::error::limit;
use crate::rational::Matrix;

unsafe extern "C" {
    fn stabgen_ideal_quotient(arguments: *mut c_void) -> *mut c_void;
    fn stabgen_class_hypothesis(arguments: *mut c_void) -> *mut c_void;
    fn stabgen_class_group(arguments: *mut c_void) -> *mut c_void;
    fn stabgen_certify_classes(arguments: *mut c_void) -> *mut c_void;
    fn stabgen_is_principal(arguments: *mut c_void) -> *mut c_void;
    fn stabgen_ideal_generators(arguments: *mut c_void) -> *mut c_void;
    fn stabgen_describe_generators(arguments: *mut c_void) -> *mut c_void;
    fn stabgen_multiply_out(arguments: *mut c_void) -> *mut c_void;
    fn stabgen_residue_units(arguments: *mut c_void) -> *mut c_void;
    fn stabgen_residue_orders(arguments: *mut c_void) -> *mut c_void;
    fn stabgen_residue_unit_logs(arguments: *mut c_void) -> *mut c_void;
    fn stabgen_generator_log(arguments: *mut c_void) -> *mut c_void;
    fn stabgen_quotient_log(arguments: *mut c_void) -> *mut c_void;
}

/// Sizes only choose among right answers, so this many bits after the point are plenty.
const SIZE_BITS: u64 = 16;

/// The class group and the units of a field. They rest on GRH until they are certified.
pub(crate) struct ClassGroup<'a> {
    pari: &'a Pari<'a>,
    handle: Value,
}

/// All generators of a principal ideal: one of them, δ, times the units.
///
/// Its *members* are the fundamental units, a root of unity that generates the rest, and δ. They
/// are held as products, so that their size costs nothing.
pub(crate) struct Generators<'a> {
    pari: &'a Pari<'a>,
    handle: Value,
    denominator: Natural,
    /// For each member and each real place, whether it is negative there.
    pub(crate) signs: Vec<Vec<bool>>,
    /// For each member, roughly the logarithms of its absolute values.
    pub(crate) sizes: Matrix,
}

/// The units of R modulo an ideal. A logarithm is a vector of fractions that matter modulo 1.
pub(crate) struct ResidueUnits<'a> {
    pari: &'a Pari<'a>,
    field: Value,
    handle: Value,
    /// The diagonal matrix of the reciprocals of the orders of the cyclic factors.
    pub(crate) steps: Matrix,
}

fn fraction(x: &Matrix) -> Value {
    Value::List(vec![x.into(), x.denominator().into()])
}

fn rational(value: Value, columns: usize) -> Matrix {
    let [numerators, denominator] = value.tuple();
    numerators.matrix(columns).divided(&denominator.natural())
}

impl<'a> NumberField<'a> {
    /// A short basis of the product of the ideals `above`, divided by that of those `below`.
    pub(crate) fn ideal_quotient(&self, above: &[&Matrix], below: &[&Matrix]) -> Result<Matrix> {
        let [above, below] = [above, below]
            .map(|ideals| Value::List(ideals.iter().copied().map(fraction).collect()));
        let quotient =
            self.pari.call(stabgen_ideal_quotient, [self.handle.clone(), above, below])?;
        Ok(rational(quotient, self.degree))
    }

    pub(crate) fn class_group(&self) -> Result<ClassGroup<'a>> {
        self.pari.context.report("class group", 0, None)?;
        Ok(ClassGroup {
            pari: self.pari,
            handle: self.pari.keep(stabgen_class_group, [self.handle.clone()])?,
        })
    }

    /// The units modulo the sum of an integral ideal and the ideal of `modulus`.
    pub(crate) fn residue_units(
        &self,
        ideal: &Matrix,
        modulus: &Natural,
    ) -> Result<ResidueUnits<'a>> {
        let arguments = [self.handle.clone(), fraction(ideal), modulus.into()];
        let handle = self.pari.keep(stabgen_residue_units, arguments)?;
        let orders = self.pari.call(stabgen_residue_orders, [handle.clone()])?.integers();
        let steps = Matrix::diagonal(orders).inverse(self.pari.context)?;
        Ok(ResidueUnits { pari: self.pari, field: self.handle.clone(), handle, steps })
    }
}

impl<'a> ClassGroup<'a> {
    /// Whether the class group and the units are proved without GRH. The proof is tried if it is
    /// cheap or `required`.
    pub(crate) fn prove(&self, required: bool) -> Result<bool> {
        let hypothesis =
            Hypothesis::read(self.pari.call(stabgen_class_hypothesis, [self.handle.clone()])?);
        self.pari.context.report("certificate of the class group", 0, None)?;
        Ok(hypothesis.is_to_be_proved(required)?
            && self.pari.call(stabgen_certify_classes, [self.handle.clone()])?.integer() == 1)
    }

    /// The generators of an ideal, if it is principal.
    pub(crate) fn generators(&self, ideal: &Matrix) -> Result<Option<Generators<'a>>> {
        let (pari, arguments) = (self.pari, [self.handle.clone(), fraction(ideal)]);
        if pari.call(stabgen_is_principal, arguments.clone())?.integer() == 0 {
            return Ok(None);
        }
        let handle = pari.keep(stabgen_ideal_generators, arguments)?;
        let arguments = [handle.clone(), Integer::from(SIZE_BITS).into()];
        let [signs, sizes] = pari.call(stabgen_describe_generators, arguments)?.tuple();
        let signs = signs.list(|member| member.list(|sign| sign.count() == 1));
        let sizes = sizes.matrix(signs.len() - 1).divided(&Natural::power_of_2(SIZE_BITS));
        Ok(Some(Generators {
            pari,
            handle,
            denominator: ideal.denominator().clone(),
            signs,
            sizes,
        }))
    }
}

impl Generators<'_> {
    /// The number of members that are units.
    pub(crate) fn units(&self) -> usize {
        self.signs.len() - 1
    }

    /// δ times the unit with these exponents.
    pub(crate) fn generator(&self, exponents: &Matrix) -> Result<Matrix> {
        let digits = self.pari.context.limits().digits;
        let exponents = Value::from_row(&Matrix::join(1, &[exponents, &Matrix::identity(1)]));
        // A digit is less than 4 bits, and the size at a complex place counts twice.
        let most_bits = Integer::from(digits) * Integer::from(8);
        let arguments =
            [self.handle.clone(), exponents, (&self.denominator).into(), most_bits.into()];
        match self.pari.call(stabgen_multiply_out, arguments)?.row() {
            row if row.columns() == 0 => Err(limit!(
                "the generator of an ideal has more than the limit of {digits} digits; raise `Limits::digits`"
            )),
            row => Ok(row.divided(&self.denominator)),
        }
    }
}

impl ResidueUnits<'_> {
    /// The logarithms of the units among the members, a row for each.
    pub(crate) fn unit_logs(&self, generators: &Generators<'_>) -> Result<Matrix> {
        let logs = self
            .pari
            .call(stabgen_residue_unit_logs, [generators.handle.clone(), self.handle.clone()])?;
        Ok(&logs.matrix(self.steps.rows()) * &self.steps)
    }

    /// The logarithm of x/δ, which must be prime to the ideal.
    pub(crate) fn log(&self, x: &Matrix, generators: &Generators<'_>) -> Result<Matrix> {
        let arguments = [generators.handle.clone(), self.handle.clone(), fraction(x)];
        Ok(&self.pari.call(stabgen_generator_log, arguments)?.row() * &self.steps)
    }

    /// The logarithm of x/y, which must be prime to the ideal.
    pub(crate) fn quotient_log(&self, x: &Matrix, y: &Matrix) -> Result<Matrix> {
        let arguments = [self.field.clone(), self.handle.clone(), fraction(x), fraction(y)];
        Ok(&self.pari.call(stabgen_quotient_log, arguments)?.row() * &self.steps)
    }
}
