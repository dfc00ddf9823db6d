//! Units as products of powers of small elements, and their check, which multiplies nothing out.

use malachite::{Integer, Natural};

use super::algebra::Algebra;
use super::characters::Characters;
use super::units::Units;
use crate::Result;
use crate::rational::Matrix;

/// Generators of a group in a torus, each as a product of powers of small matrices.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Compact {
    /// Invertible matrices of the algebra that the torus spans. They commute.
    pub bases: Vec<Matrix>,
    /// For each generator, its exponent on each base.
    pub powers: Vec<Vec<Integer>>,
}

impl Compact {
    /// The units with these rows as exponent vectors.
    pub(super) fn new(units: &Units<'_>, exponents: &Matrix) -> Result<Self> {
        let algebra = &units.algebra;
        let (mut bases, mut columns) = (Vec::new(), Vec::new());
        for (factor, places) in algebra.factors.iter().zip(&units.places) {
            let products = units.groups[factor.field].factored()?;
            let mut distinct: Vec<Matrix> = Vec::new();
            let mut powers: Vec<Matrix> = Vec::new();
            for (place, (elements, own)) in places.clone().zip(&products) {
                for (i, element) in elements.nonzero_rows().enumerate() {
                    let column = exponents.column_range(place..place + 1).scaled(own.entry(0, i));
                    match distinct.iter().position(|known| *known == element) {
                        Some(known) => powers[known] = &powers[known] + &column,
                        None => {
                            distinct.push(element);
                            powers.push(column);
                        }
                    }
                }
            }
            let elsewhere = algebra.one().masked(|_, j| !factor.coordinates.contains(&j));
            for (element, column) in distinct.iter().zip(powers).filter(|(_, e)| !e.is_zero()) {
                let shift = |_, j| Some((0, factor.coordinates.start + j));
                bases.push(
                    algebra
                        .matrix(&(&elsewhere + &element.rearranged(elsewhere.shape(), shift)))?,
                );
                columns.push(column);
            }
        }
        Ok(Self { bases, powers: Matrix::join(exponents.rows(), &columns).to_integers() })
    }

    /// Whether each product is a unit, lies in the torus, and is 1 modulo `level` as a matrix: by
    /// valuations, by logarithms, and modulo `level` times the denominator of the algebra's order.
    pub(super) fn is_sound(
        &self,
        algebra: &Algebra<'_>,
        characters: &Characters,
        level: &Natural,
        denominator: &Natural,
    ) -> Result<bool> {
        let elements: Vec<_> = self.bases.iter().map(|base| algebra.element(base)).collect();
        for (element, base) in elements.iter().zip(&self.bases) {
            let is_invertible = algebra.components(element).all(|(_, x)| !x.is_zero());
            if !is_invertible || !element.is_integral() || algebra.matrix(element)? != *base {
                return Ok(false);
            }
        }
        let (elements, modulus) =
            (Matrix::stack(algebra.dimension(), &elements), level * denominator);
        let powers = Matrix::from_integers(self.bases.len(), self.powers.iter().cloned());
        for exponents in powers.nonzero_rows() {
            let residues = algebra
                .components(&elements)
                .map(|(field, x)| field.unit_modulo(&x, &exponents, &modulus));
            let Some(residues) = residues.collect::<Result<Option<Vec<_>>>>()? else {
                return Ok(false);
            };
            let matrix = algebra.matrix(&Matrix::join(1, &residues))?;
            if !matrix.plus_scalar(-1).divided(level).is_integral() {
                return Ok(false);
            }
        }
        Ok(self.bases.is_empty() || characters.hold_at(algebra, &elements, &powers)?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arithmetic::torus::split;
    use crate::{Context, pari};

    #[test]
    fn the_check_rejects_no_unit_a_unit_outside_the_torus_and_a_wrong_level() {
        let context = Context::default();
        let root = Matrix::from_rows([[0, 1], [2, 0]]).unwrap();
        let verdicts = pari::session(&context, |pari| {
            let parts = split(std::slice::from_ref(&root), pari, &context)?.unwrap();
            let algebra = Algebra::new(parts, &[], pari, &context)?;
            let characters = Characters::new(&algebra, &context)?;
            // 2 + √2 is √2 times the unit 1 + √2, which has norm −1.
            let check = |(powers, level): ([i32; 2], u32)| {
                let bases = vec![root.plus_scalar(2), root.clone()];
                let compact = Compact { bases, powers: vec![powers.map(Integer::from).into()] };
                compact.is_sound(&algebra, &characters, &level.into(), &1u32.into())
            };
            let trials = [([2, -2], 2), ([2, -1], 1), ([1, -1], 1), ([2, -2], 3)];
            trials.into_iter().map(check).collect::<Result<Vec<_>>>()
        });
        assert_eq!(verdicts.unwrap(), [true, false, false, false]);
    }
}
