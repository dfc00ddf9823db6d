//! The integral points of a torus T (Pavan, Chapter 4), at little more than the cost of the unit
//! groups of its fields.
//!
//! T spans a product A of number fields, in which it is the common kernel of some characters. The
//! elements of A that preserve the lattice form an order. So the group is cut out of the units of
//! the maximal order twice: by the characters, and by congruences.

mod algebra;
mod basis;
mod characters;
mod compact;
mod graph;
mod monomials;
mod of_order;
mod order;
mod search;
mod split;
mod units;

use malachite::base::num::arithmetic::traits::{DivExact, DivisibleBy, PowerOf2, Square};
use malachite::base::num::basic::traits::One;
use malachite::{Integer, Natural, Rational};

use algebra::Algebra;
pub(super) use basis::Basis;
use characters::Characters;
pub use compact::Compact;
use graph::Graph;
pub(super) use monomials::Monomials;
pub(crate) use of_order::OrderUnits;
use order::{Congruence, prime_part};
use search::Search;
pub(super) use split::{Part, split};
use units::{Units, Wanted};

use super::answer::{Proof, TorusPart};
use super::frame::Frame;
use crate::error::{internal, limit};
use crate::pari::Pari;
use crate::rational::{Matrix, integral_relations};
use crate::{Context, Result};

/// A torus, by commuting semisimple matrices in a frame.
pub(super) struct Given<'a> {
    pub(super) frame: &'a Frame,
    pub(super) semisimple: &'a [Matrix],
    /// How they split the space.
    pub(super) parts: &'a [Part],
    /// Whether it is all units of the algebra that they generate, and not just their hull.
    pub(super) is_all_units: bool,
    /// Whether only the structure will be asked for: no element, no lift and no certificate.
    pub(super) is_outline: bool,
}

/// A torus, with a subgroup of finite index in its units of the maximal order.
pub(super) struct Torus<'a> {
    units: Units<'a>,
    characters: Characters,
    level: Natural,
    /// A basis of the exponent vectors of the subgroup.
    pub(super) subgroup: Matrix,
    index: Natural,
    /// A common denominator of the matrices of the maximal order.
    pub(super) denominator: Natural,
}

impl<'a> Torus<'a> {
    /// The torus, and its elements whose diagonal blocks are 1 modulo `level`.
    pub(super) fn new(
        given: &Given<'_>,
        level: &Natural,
        pari: &'a Pari<'a>,
        context: &Context,
    ) -> Result<Self> {
        let mut primes = Vec::new();
        loop {
            let algebra = Algebra::new(given.parts.to_vec(), &primes, pari, context)?;
            let characters = match given.is_all_units {
                true => Characters::none(&algebra),
                false => Characters::new(&algebra, context)?,
            };
            let (order, denominator) =
                order::multiplier_ring(&algebra, given.semisimple, given.frame, context)?;
            let wanted = if characters.leave_finitely_many(&algebra, context)? {
                Wanted::Roots
            } else if given.is_outline && *level == 1 && order.is_identity() {
                Wanted::Logarithms { signs: !characters.are_none() }
            } else {
                Wanted::All
            };
            let (units, subgroup) = units_in_torus(algebra, &characters, wanted, pari, context)?;
            let congruence = Congruence::new(&units, order, level, context)?;
            match congruent(&units, &congruence, &subgroup, pari, context)? {
                Congruent::Kernel(values) => {
                    let (level, index) = (level.clone(), Natural::ONE);
                    let mut torus = Self { units, characters, level, subgroup, index, denominator };
                    torus.pass_to_kernel(&values, context)?;
                    return Ok(torus);
                }
                Congruent::NotMaximalAt(p) => primes.push(p),
            }
        }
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

    /// What the completeness of a basis rests on, once it is proved where that is cheap or asked.
    pub(super) fn proof(&self, basis: &Basis, certify: bool, context: &Context) -> Result<Proof> {
        // Without the hypothesis the units still have finite index, and all of the torsion.
        if basis.rank() == 0 {
            return Ok(Proof::Proved);
        }
        self.units.certify(certify, context)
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
        let has_full_rank = basis.rank() == algebra.log_space().rows();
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
        let mut elements = self.units.products(exponents, modulus)?;
        // The residue of least size is the unit itself, if that is short.
        if let Some(modulus) = modulus {
            elements = &elements - &elements.divided(modulus).rounded().scaled(modulus);
        }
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
                 raise `Limits::digits`, or give `Problem::summary` for the structure alone, or for \
                 a torus `Problem::compact` for products of powers"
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
            && self.characters.hold_at(algebra, &t, &Matrix::identity(1))?)
    }

    /// The generators as products of powers, checked afresh from those.
    pub(super) fn compact(&self, basis: &Basis, context: &Context) -> Result<Compact> {
        context.report("self-check", 0, None)?;
        let compact = Compact::new(&self.units, &basis.generators())?;
        match compact.is_sound(
            &self.units.algebra,
            &self.characters,
            &self.level,
            &self.denominator,
        )? {
            true => Ok(compact),
            false => Err(internal!("a product of powers failed the self-check")),
        }
    }
}

/// Units of the algebra, and a basis of the exponent vectors of those that lie in the torus.
fn units_in_torus<'a>(
    algebra: Algebra<'a>,
    characters: &Characters,
    wanted: Wanted,
    pari: &Pari<'_>,
    context: &Context,
) -> Result<(Units<'a>, Matrix)> {
    if wanted != Wanted::Roots
        && let Some((graph, groups, subgroup)) = Graph::find(&algebra, characters, pari, context)?
    {
        return Ok((Units::from_groups(algebra, groups, Some(graph)), subgroup));
    }
    let units = Units::new(algebra, wanted, context)?;
    let subgroup = characters.kernel(&units, context)?;
    Ok((units, subgroup))
}

enum Congruent {
    /// The values on the subgroup's basis of a map to (Q/Z)^k, whose kernel meets the congruence.
    Kernel(Matrix),
    /// Discrete logarithms are needed at a prime where the fields' orders must first be enlarged.
    NotMaximalAt(Natural),
}

/// Imposes the congruence on a subgroup: at small primes by discrete logarithms, and at large ones
/// by a search. Only where that leaves a generator failing is the conductor factored.
fn congruent(
    units: &Units<'_>,
    congruence: &Congruence<'_>,
    subgroup: &Matrix,
    pari: &Pari<'_>,
    context: &Context,
) -> Result<Congruent> {
    let conductor = congruence.conductor();
    let small = pari.small_prime_divisors(conductor)?;
    let mut values = subgroup * &congruence.obstructions(&small, context)?;
    let modulus =
        &small.iter().fold(conductor.clone(), |n, p| n.div_exact(prime_part(conductor, p)));
    if *modulus == 1 {
        return Ok(Congruent::Kernel(values));
    }
    let found = subgroup * &Search { units, congruence, modulus }.obstructions(context)?;
    values = Matrix::join(subgroup.rows(), &[values, found]);
    let unmet = congruence.unmet(&(&integral_relations(&values, context)? * subgroup), modulus)?;

    context.report("factoring the conductor", 0, None)?;
    let large = pari.prime_divisors(&unmet)?;
    let doubtful = units.algebra.fields.iter().filter(|field| !field.is_maximal);
    let mut squares = doubtful
        .flat_map(|field| large.iter().filter(|&p| (&field.discriminant).divisible_by(p.square())));
    if let Some(p) = squares.next() {
        return Ok(Congruent::NotMaximalAt(p.clone()));
    }
    let last = subgroup * &congruence.obstructions(&large, context)?;
    Ok(Congruent::Kernel(Matrix::join(subgroup.rows(), &[values, last])))
}
