//! The congruence at large primes, where it can be met without factoring or discrete logarithms.
//!
//! A unit of 1 + mO lies in the image of 1 + mO in any one or two factors of the algebra, and there
//! its few candidates can be tested. For roots of unity, and primes that do not divide their orders,
//! the pairs of factors decide. `docs/methods.md` has the proof.

use malachite::Natural;
use malachite::base::num::arithmetic::traits::CoprimeWith;
use malachite::base::num::logic::traits::SignificantBits;

use super::order::Congruence;
use super::units::Units;
use crate::rational::Matrix;
use crate::{Context, Result};

/// Tests units against the congruence at the primes of `modulus`, a part of the conductor.
pub(super) struct Search<'a> {
    pub(super) units: &'a Units<'a>,
    pub(super) congruence: &'a Congruence<'a>,
    pub(super) modulus: &'a Natural,
}

impl Search<'_> {
    /// A row for each generator of the units. A unit that meets the congruence gives an integral
    /// combination of them, and so does no other if all units have finite order.
    pub(super) fn obstructions(&self, context: &Context) -> Result<Matrix> {
        let (places, count) = (&self.units.places, self.units.count());
        let mut columns = Vec::new();
        let mut impose = |places: Vec<usize>, members: Matrix| -> Result<()> {
            let forms = members.hermite_basis(context)?.inverse(context)?;
            columns.push(forms.rearranged((count, places.len()), |i, j| Some((places[i], j))));
            Ok(())
        };
        for (i, own) in places.iter().enumerate() {
            context.report("factor at the conductor", i, Some(places.len()))?;
            if let Some(members) = self.within(i, context)? {
                impose(own.clone().collect(), members)?;
            }
            for j in (0..i).filter(|&j| own.len() == 1 && places[j].len() == 1) {
                impose(vec![places[j].start, own.start], self.across([j, i], context)?)?;
            }
        }
        Ok(Matrix::join(count, &columns))
    }

    /// Generators of the exponents of the factor's units that pass, if its rank is at most 1 and a
    /// short walk finds them.
    fn within(&self, factor: usize, context: &Context) -> Result<Option<Matrix>> {
        let rank = self.units.places[factor].len() - 1;
        if rank > 1 {
            return Ok(None);
        }
        let index = self.units.algebra.factors[factor].field;
        let (field, forms) = (
            &self.units.algebra.fields[index],
            self.congruence.projected_forms(&[factor], context)?,
        );
        let mut units = self.roots_of_unity(factor)?;
        let one = units.row(0);
        let passing = |units: &Matrix| -> Vec<usize> {
            (0..units.rows())
                .filter(|&b| self.passes(&(&(&units.row(b) - &one) * &forms)))
                .collect()
        };
        let roots = passing(&units).into_iter().chain([field.torsion]);
        if rank == 0 {
            return Ok(Some(Matrix::from_rows(roots.map(|b| [b]))?));
        }
        let fundamental =
            self.units.groups[index].products(&Matrix::from_rows([[1, 0]])?, Some(self.modulus))?;
        let step = field.multiplication(&fundamental)?;
        // This reaches every unit whose size is at most the square of the conductor, as is the case
        // when the order was made from a unit: a step adds half a bit at least.
        for k in 1..4 * self.modulus.significant_bits() as usize {
            context.check()?;
            units = (&units * &step).modulo(self.modulus);
            if let Some(&b) = passing(&units).first() {
                return Ok(Some(Matrix::from_rows(roots.map(|b| [0, b]).chain([[k, b]]))?));
            }
        }
        Ok(None)
    }

    /// Generators of the exponents of the pairs of roots of unity that pass.
    fn across(&self, factors: [usize; 2], context: &Context) -> Result<Matrix> {
        let forms = self.congruence.projected_forms(&factors, context)?;
        let (first, second) = (self.roots_of_unity(factors[0])?, self.roots_of_unity(factors[1])?);
        let errors = |roots: &Matrix, start: usize| {
            let values = roots * &forms.row_range(start..start + roots.columns());
            (0..values.rows()).map(|b| &values.row(b) - &values.row(0)).collect::<Vec<_>>()
        };
        let mut members = vec![[first.rows(), 0], [0, second.rows()]];
        let others = errors(&second, first.columns());
        for (a, x) in errors(&first, 0).iter().enumerate() {
            context.check()?;
            members.extend(
                (0..others.len()).filter(|&b| self.passes(&(x + &others[b]))).map(|b| [a, b]),
            );
        }
        Matrix::from_rows(members)
    }

    /// The powers of a factor's root of unity, from 1 on.
    fn roots_of_unity(&self, factor: usize) -> Result<Matrix> {
        let index = self.units.algebra.factors[factor].field;
        let (group, order) = (&self.units.groups[index], self.units.algebra.fields[index].torsion);
        let exponents = (0..order).map(|b| std::iter::repeat_n(0, group.rank).chain([b]));
        group.products(&Matrix::from_rows(exponents)?, None)
    }

    fn passes(&self, values: &Matrix) -> bool {
        values.denominator().coprime_with(self.modulus)
    }
}
