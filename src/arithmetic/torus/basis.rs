//! Small independent generators of a group of units, and its invariants, from exponents alone.

use malachite::base::num::arithmetic::traits::{Abs, Ceiling, FloorSqrt, Mod, PowerOf2};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::conversion::string::options::ToSciOptions;
use malachite::base::num::conversion::traits::{ExactFrom, ToSci};
use malachite::{Integer, Natural, Rational};

use super::units::Units;
use crate::pari::Pari;
use crate::rational::Matrix;
use crate::{Context, Result};

/// Independent generators of a subgroup of the units: those of finite order, each order dividing
/// the next, and then a basis of the rest that is LLL-reduced on the logarithms.
pub(crate) struct Basis {
    /// A basis of the subgroup's lattice of exponent vectors: some that give 1, then the generators.
    pub(super) lattice: Matrix,
    /// The order of each generator; 0 means infinite.
    pub(crate) orders: Vec<u64>,
    /// log|χ(g)|, for each generator g of infinite order and each embedding χ.
    sizes: Matrix,
}

impl Basis {
    pub(super) fn new(
        units: &Units<'_>,
        subgroup: &Matrix,
        pari: &Pari<'_>,
        context: &Context,
    ) -> Result<Self> {
        context.report("reducing the units", 0, None)?;
        let (count, roots): (_, Vec<_>) =
            (units.count(), units.places.iter().map(|p| p.end - 1).collect());
        let fundamental: Vec<_> = (0..count).filter(|place| !roots.contains(place)).collect();
        let separated =
            &subgroup.select_columns(&fundamental).hermite(context)?.transform * subgroup;
        let rank = subgroup.rows() - roots.len();
        let (free, finite) =
            (separated.row_range(0..rank), separated.row_range(rank..subgroup.rows()));

        let torsion =
            units.algebra.factors.iter().map(|f| units.algebra.fields[f.field].torsion.into());
        let trivial = Matrix::diagonal(torsion.collect());
        let smith = finite.select_columns(&roots).coordinates(&trivial, context)?.smith(context)?;
        let finite = &smith.right.inverse(context)? * &finite;
        let mut orders: Vec<_> =
            smith.invariants.iter().map(u64::exact_from).filter(|&n| n > 1).collect();
        let finite_generators = finite.row_range(finite.rows() - orders.len()..finite.rows());

        let logs = units.logs(2 * free.bits())?;
        let reduced = if rank > 1 { &pari.lll(&(&free * &logs.sizes))? * &free } else { free };
        let free = tidy(units, &reduced, &finite_generators, &orders)?;
        orders.resize(orders.len() + rank, 0);
        let sizes = &free * &units.logs(free.bits())?.sizes;
        Ok(Self { lattice: Matrix::stack(count, &[finite, free]), orders, sizes })
    }

    /// The exponent vectors of the generators.
    pub(crate) fn generators(&self) -> Matrix {
        self.lattice.row_range(self.lattice.rows() - self.orders.len()..self.lattice.rows())
    }

    pub(crate) fn rank(&self) -> usize {
        self.sizes.rows()
    }

    /// The exponents in the generators of the unit with this exponent vector, if it is a member.
    pub(super) fn coordinates(
        &self,
        unit: &Matrix,
        context: &Context,
    ) -> Result<Option<Vec<Integer>>> {
        Ok(self.lattice.solve(unit, context)?.filter(Matrix::is_integral).map(|solution| {
            let all = solution.to_integers().remove(0);
            let exponents = all[all.len() - self.orders.len()..].iter().zip(&self.orders);
            exponents
                .map(|(e, &n)| if n == 0 { e.clone() } else { e.mod_op(Integer::from(n)) })
                .collect()
        }))
    }

    /// The square of the covolume of the logarithms, by Gram and Schmidt in fixed point.
    pub(super) fn squared_covolume(&self) -> Rational {
        let unit = Natural::power_of_2(128);
        let (mut rest, mut product) = (self.sizes.clone(), Rational::ONE);
        while rest.rows() > 0 {
            let (first, others) = (rest.row(0), rest.row_range(1..rest.rows()));
            let square = first.trace_of_product(&first.transpose());
            let shadows = &(&others * &first.transpose()).scaled(Rational::ONE / &square) * &first;
            rest = (&others - &shadows).scaled(&unit).rounded().divided(&unit);
            product *= square;
        }
        product
    }

    /// The number of decimal digits in the largest eigenvalue of a generator.
    pub(super) fn digits(&self) -> Natural {
        digits(&self.sizes)
    }
}

/// The number of decimal digits in the largest of the numbers with these natural logarithms.
pub(super) fn digits(logs: &Matrix) -> Natural {
    let largest =
        logs.numerators().iter().map(|(_, x)| x).max().map_or(Rational::ZERO, |x| logs.value(x));
    let digits = (largest / Rational::exact_from(std::f64::consts::LN_10)).ceiling();
    Natural::exact_from(digits.max(Integer::ONE))
}

/// The square root of a positive number, in decimal to 15 figures.
pub(super) fn decimal_root(square: &Rational) -> String {
    const GUARD: u64 = 128;
    let (numerator, denominator) = square.numerator_and_denominator_ref();
    let root = ((numerator * denominator) << (2 * GUARD)).floor_sqrt();
    let mut options = ToSciOptions::default();
    options.set_precision(15);
    Rational::from_naturals(root, denominator << GUARD).to_sci_with_options(options).to_string()
}

/// Inverts and twists generators of infinite order so that their eigenvalue at one embedding is
/// large and near the positive axis. So Pell's equation gets its least positive solution.
fn tidy(units: &Units<'_>, free: &Matrix, finite: &Matrix, orders: &[u64]) -> Result<Matrix> {
    if free.rows() == 0 {
        return Ok(free.clone());
    }
    let embedding = leading_embedding(units)?;
    let logs = units.logs(free.bits().max(finite.bits()))?;
    let at_embedding = |part: &Matrix| part.column_range(embedding..embedding + 1);
    let (sizes, turns) = (at_embedding(&logs.sizes), at_embedding(&logs.turns));
    // Rounding makes ties exact, so that they go to the earliest candidate.
    let coarse = |x: Matrix| x.scaled(1u32 << 30).rounded().entry(0, 0);
    let angle = |unit: &Matrix| {
        let turn = unit * &turns;
        coarse(&turn - &turn.rounded()).abs()
    };
    let tidied = free.nonzero_rows().map(|unit| {
        let unit = if coarse(&unit * &sizes) < 0 { -&unit } else { unit };
        finite.nonzero_rows().zip(orders).fold(unit, |unit, (root, &order)| {
            (0..order).map(|k| &unit + &root.scaled(k)).min_by_key(angle).unwrap_or(unit)
        })
    });
    Ok(Matrix::stack(free.columns(), &tidied.collect::<Vec<_>>()))
}

/// The embedding of the largest field at which the sum of the given matrices lies furthest right.
fn leading_embedding(units: &Units<'_>) -> Result<usize> {
    let algebra = &units.algebra;
    let (field, values) =
        algebra.components(&algebra.generators).next().expect("there is a factor");
    let sum = (&Matrix::from_integers(values.rows(), [vec![Integer::ONE; values.rows()]])
        * &values)
        .primitive();
    let bits = field.multiplication(&sum)?.bits() + field.degree as u64;
    let shifted =
        &sum + &algebra.one().column_range(0..field.degree).scaled(Natural::power_of_2(bits));
    let sizes = field.logs(&shifted, bits + 32)?.sizes;
    Ok((0..field.degree).max_by_key(|&embedding| sizes.entry(0, embedding)).unwrap_or(0))
}
