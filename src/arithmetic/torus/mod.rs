//! The integral points of a torus T (Pavan, Chapter 4), at little more than the cost of the unit
//! groups of its fields.
//!
//! T spans a product A of number fields, in which it is the common kernel of some characters. The
//! elements of A that preserve the lattice form an order. So the group is cut out of the units of
//! the maximal order twice: by the characters, and by congruences.

mod algebra;
mod basis;
mod characters;
mod order;
mod split;
mod units;

use malachite::Natural;
use malachite::base::num::arithmetic::traits::PowerOf2;
use malachite::base::num::basic::traits::One;
use malachite::{Integer, Rational};

pub(super) use algebra::Algebra;
pub(super) use basis::Basis;
pub(super) use characters::Characters;
use order::Congruence;
pub(super) use split::{Part, split};
use units::Units;

use super::decomposition::Decomposition;
use super::{Proof, TorusPart};
use crate::error::limit;
use crate::pari::Pari;
use crate::rational::{Matrix, integral_relations};
use crate::{Context, Result};

/// A torus, with a subgroup of finite index in its units of the maximal order.
pub(super) struct Torus<'a> {
    units: Units<'a>,
    characters: Characters,
    /// A basis of the exponent vectors of the subgroup.
    pub(super) subgroup: Matrix,
    index: Natural,
    /// A common denominator of the matrices of the maximal order.
    pub(super) denominator: Natural,
}

impl<'a> Torus<'a> {
    /// The maximal torus, and its elements whose diagonal blocks are 1 modulo `level`.
    pub(super) fn new(
        Decomposition { frame, semisimple, parts, .. }: &Decomposition,
        level: &Natural,
        pari: &'a Pari<'a>,
        context: &Context,
    ) -> Result<Self> {
        let algebra = Algebra::new(parts.clone(), pari, context)?;
        let characters = Characters::new(&algebra, context)?;
        let (order, denominator) = order::multiplier_ring(&algebra, semisimple, frame, context)?;

        let units = Units::new(algebra, context)?;
        let subgroup = characters.kernel(&units, context)?;
        let obstructions =
            Congruence::new(&units, order, level, context)?.obstructions(pari, context)?;
        let mut torus = Self { units, characters, subgroup, index: Natural::ONE, denominator };
        torus.pass_to_kernel(&(&torus.subgroup * &obstructions), context)?;
        Ok(torus)
    }

    /// Shrinks the subgroup to the kernel of the homomorphism to (Q/Z)^k with these values.
    pub(super) fn pass_to_kernel(&mut self, values: &Matrix, context: &Context) -> Result<()> {
        let relations = integral_relations(values, context)?;
        self.index *= relations.diagonal_product();
        self.subgroup = (&relations * &self.subgroup).hermite_basis(context)?;
        Ok(())
    }

    /// Small independent generators of the subgroup.
    pub(super) fn basis(&self, pari: &Pari<'_>, context: &Context) -> Result<Basis> {
        Basis::new(&self.units, &self.subgroup, pari, context)
    }

    /// What the completeness of a basis rests on, once everything that `certify` asks is done.
    pub(super) fn proof(&self, basis: &Basis, certify: bool, context: &Context) -> Result<Proof> {
        // Without the hypothesis the units still have finite index, and all of the torsion.
        if basis.rank() == 0 {
            return Ok(Proof::Proved);
        }
        if certify { self.units.certify(context).map(|()| Proof::Proved) } else { Ok(Proof::Grh) }
    }

    pub(super) fn describe(&self, basis: &Basis) -> TorusPart {
        let algebra = &self.units.algebra;
        let squared_covolume = basis.squared_covolume();
        // For a field of degree n with s complex places, covolume² = regulator² · n / 2^s.
        let fields = algebra.factors.iter().map(|factor| &algebra.fields[factor.field]);
        let scale: Rational = fields
            .map(|field| {
                Rational::power_of_2(field.complex_places as u64) / Rational::from(field.degree)
            })
            .product();
        let has_full_rank = basis.rank() + algebra.factors.len() == self.units.count();
        TorusPart {
            dimension: self.characters.torus_dimension(),
            torsion: basis.orders.iter().filter(|&&n| n > 0).map(|&n| Natural::from(n)).product(),
            rank: basis.rank(),
            regulator: basis::decimal_root(&squared_covolume),
            classical_regulator: has_full_rank
                .then(|| basis::decimal_root(&(squared_covolume * scale))),
            index: self.index.clone(),
            digits: basis.digits(),
        }
    }

    /// The matrices of the units with these rows as exponent vectors. With a modulus they are only
    /// right up to that multiple of the maximal order.
    pub(super) fn matrices(
        &self,
        exponents: &Matrix,
        modulus: Option<&Natural>,
    ) -> Result<Vec<Matrix>> {
        let elements = self.units.products(exponents, modulus)?;
        (0..elements.rows()).map(|i| self.units.algebra.matrix(&elements.row(i))).collect()
    }

    /// Refuses a basis that is too large to be multiplied out.
    pub(super) fn require_size(&self, basis: &Basis, context: &Context) -> Result<()> {
        // The fundamental units that occur are multiplied out too.
        let generators = basis.generators();
        let mut occurs = vec![false; self.units.count()];
        generators.numerators().iter().for_each(|(at, _)| occurs[at.column()] = true);
        let fundamental = self.units.logs(0)?.sizes.masked(|i, _| occurs[i]);
        let (digits, most) =
            (basis.digits().max(basis::digits(&fundamental)), context.limits().digits);
        if digits > most {
            return Err(limit!(
                "the generators need numbers of about {digits} digits, and the limit is {most}; \
                 raise it with --max-digits, or use --summary for the structure alone"
            ));
        }
        Ok(())
    }

    /// The exponents in `basis` of t, given a member t·u of the stabiliser. Any other matrix gives
    /// `None` or meaningless exponents.
    pub(super) fn exponents(
        &self,
        basis: &Basis,
        matrix: &Matrix,
        context: &Context,
    ) -> Result<Option<Vec<Integer>>> {
        match self.units.exponents(&self.units.algebra.element(matrix), context)? {
            Some(unit) => basis.coordinates(&unit, context),
            None => Ok(None),
        }
    }

    /// Whether `matrix` is t·u on the rows of `probe`, for a unit t of the maximal order in T.
    pub(super) fn contains(&self, matrix: &Matrix, u: &Matrix, probe: &Matrix) -> Result<bool> {
        let algebra = &self.units.algebra;
        let t = algebra.element(matrix);
        for (field, x) in algebra.components(&t) {
            if !field.may_be_unit(&x)? {
                return Ok(false);
            }
        }
        Ok(&algebra.move_rows(probe, &t)? * u == probe * matrix
            && self.characters.hold_at(algebra, &t)?)
    }
}
