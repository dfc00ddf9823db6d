//! The units of an order in a commutative semisimple algebra: the torus with no characters.

use malachite::Integer;

use super::{Basis, Compact, Given, Torus, split};
use crate::arithmetic::Problem;
use crate::arithmetic::answer::{Proof, TorusPart};
use crate::arithmetic::frame::Frame;
use crate::pari::Pari;
use crate::rational::Matrix;
use crate::{Context, Result};

/// Independent generators of the units of an order O that are 1 modulo a multiple of O.
pub(crate) struct OrderUnits<'a> {
    torus: Torus<'a>,
    basis: Basis,
    /// The order of each generator: the finite ones first, then 0 for each infinite one.
    pub(crate) orders: Vec<u64>,
    pub(crate) part: TorusPart,
    pub(crate) proof: Proof,
}

impl<'a> OrderUnits<'a> {
    /// For O, the integer matrices in the algebra that 1 and some commuting matrices generate;
    /// `None` unless those are semisimple. Nothing is multiplied out.
    ///
    /// If the problem asks for a summary, no element may be asked for.
    pub(crate) fn new(
        generators: &[Matrix],
        problem: &Problem,
        pari: &'a Pari<'a>,
        context: &Context,
    ) -> Result<Option<Self>> {
        let Problem { level, certify, summary, .. } = problem;
        let certify = *certify;
        let Some(parts) = &split(generators, pari, context)? else { return Ok(None) };
        let frame = &Frame::standard(generators[0].rows());
        let is_outline = *summary && !certify;
        let given = Given { frame, semisimple: generators, parts, is_all_units: true, is_outline };
        let torus = Torus::new(&given, level, pari, context)?;
        let basis = torus.basis(pari, context)?;
        let (part, proof) = (torus.describe(&basis), torus.proof(&basis, certify, context)?);
        Ok(Some(Self { orders: basis.orders.clone(), torus, basis, part, proof }))
    }

    /// The generators, or a refusal if they have too many digits.
    pub(crate) fn matrices(&self, context: &Context) -> Result<Vec<Matrix>> {
        self.torus.require_size(&self.basis, context)?;
        context.report("multiplying out", 0, None)?;
        self.torus.matrices(&self.basis.generators(), None)
    }

    /// Some rows times each generator, whose matrix is never formed.
    pub(crate) fn images(&self, rows: &Matrix, context: &Context) -> Result<Vec<Matrix>> {
        self.move_rows(rows, &self.basis.generators(), context)
    }

    /// Some rows times the inverse of each generator.
    pub(crate) fn inverse_images(&self, rows: &Matrix, context: &Context) -> Result<Vec<Matrix>> {
        self.move_rows(rows, &-&self.basis.generators(), context)
    }

    fn move_rows(
        &self,
        rows: &Matrix,
        exponents: &Matrix,
        context: &Context,
    ) -> Result<Vec<Matrix>> {
        self.torus.require_size(&self.basis, context)?;
        context.report("multiplying out", 0, None)?;
        let elements = self.torus.units.products(exponents, None)?;
        elements.nonzero_rows().map(|x| self.torus.units.algebra.move_rows(rows, &x)).collect()
    }

    /// The exponents of a matrix in the generators, if it is a member.
    pub(crate) fn exponents(
        &self,
        matrix: &Matrix,
        context: &Context,
    ) -> Result<Option<Vec<Integer>>> {
        context.report("membership", 0, None)?;
        let Some(exponents) = self.torus.exponents(&self.basis, matrix, context)? else {
            return Ok(None);
        };
        let word = Matrix::from_integers(exponents.len(), [exponents.clone()]);
        let product = self.torus.matrices(&(&word * &self.basis.generators()), None)?;
        Ok((product[0] == *matrix).then_some(exponents))
    }

    /// The generators as products of powers, checked.
    pub(crate) fn compact(&self, context: &Context) -> Result<Compact> {
        self.torus.compact(&self.basis, context)
    }
}
