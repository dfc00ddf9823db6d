//! A torus that is the graph of a map from its smaller fields to its larger ones, as it is in a
//! sum of a representation and its tensor powers.
//!
//! Each embedding of a larger field is then a product of powers of the others, so a unit of the
//! smaller fields has a unit as its image. The larger fields need no class group: only those images.

use malachite::base::num::logic::traits::SignificantBits;

use super::algebra::Algebra;
use super::basis::{Basis, digits};
use super::characters::Characters;
use super::units::{Units, Wanted, root_exponent};
use crate::pari::{Logarithms, Pari, UnitGroup};
use crate::rational::Matrix;
use crate::{Context, Result};

/// Below this degree a unit group usually takes a few milliseconds, and nothing is gained.
const LEAST_DEGREE: usize = 8;
/// The images are multiplied out, so longer ones are left to the factored units of their fields.
const MOST_DIGITS: u32 = 1000;

/// How the exponents in the larger fields follow from those in the smaller ones.
pub(super) struct Graph {
    /// The number of factors that belong to the larger fields. They come first.
    pub(super) dependent: usize,
    /// A basis of the exponent vectors of the torus's units in the other factors.
    domain: Matrix,
    /// The whole exponent vector for each of those.
    points: Matrix,
}

impl Graph {
    /// If the torus is a graph: this, unit groups for the fields, and a basis of the exponent
    /// vectors of the torus's units. A larger field has one generator for each of its factors and
    /// each generator of infinite order, and those may be dependent.
    pub(super) fn find<'a>(
        algebra: &Algebra<'a>,
        characters: &Characters,
        pari: &Pari<'_>,
        context: &Context,
    ) -> Result<Option<(Self, Vec<UnitGroup<'a>>, Matrix)>> {
        let Some(dependent) = dependent_factors(algebra, characters) else { return Ok(None) };
        let (larger, split) = (&algebra.factors[..dependent], &algebra.factors[dependent]);
        let start = split.coordinates.start;
        let powers = -&characters.basis.submatrix(0..start, start..algebra.dimension()).transpose();

        let smaller = Units::new(algebra.without_first(dependent), Wanted::All, context)?;
        let kernel = Characters::new(&smaller.algebra, context)?.kernel(&smaller, context)?;
        let basis = Basis::new(&smaller, &kernel, pari, context)?;
        let (domain, rank) = (&basis.lattice, basis.rank());
        let (count, loss) = (domain.rows(), domain.bits() + powers.bits());
        let length = digits(&(&(domain * &smaller.logs(loss)?.sizes) * &powers));
        let Some(length) = u32::try_from(&length).ok().filter(|&n| n <= MOST_DIGITS) else {
            return Ok(None);
        };
        let fields = &algebra.fields[..split.field];
        let bases = fields.iter().map(|field| field.discriminant.significant_bits()).max();
        let bits = 4 * u64::from(length) + bases.unwrap_or(0);
        let logs = smaller.logs(loss + bits)?;
        let [sizes, turns] = [&logs.sizes, &logs.turns].map(|part| &(domain * part) * &powers);

        let (mut groups, mut columns) = (Vec::new(), vec![Matrix::zero((0, 0)); dependent]);
        let mut orders = vec![Matrix::zero((0, 0)); dependent];
        for (index, field) in fields.iter().enumerate() {
            context.report("units of a larger field", index, Some(fields.len()))?;
            let own: Vec<_> = (0..dependent).filter(|&i| larger[i].field == index).collect();
            let images = |part: &Matrix| {
                let free =
                    |&i: &usize| part.submatrix(count - rank..count, larger[i].coordinates.clone());
                Matrix::stack(field.degree, &own.iter().map(free).collect::<Vec<_>>())
            };
            let images = Logarithms { sizes: images(&sizes), turns: images(&turns) };
            let group = field.units_with_logs(&images, bits + 96)?;
            let (root, step) = (group.rank, field.root_turn()?);
            for (position, &i) in own.iter().enumerate() {
                let mut entries = Vec::new();
                for row in 0..count - rank {
                    let turn = turns.entry(row, larger[i].coordinates.start);
                    entries.push((row, root, root_exponent(turn, &step, field.torsion)?.into()));
                }
                entries
                    .extend((0..rank).map(|k| (count - rank + k, position * rank + k, 1.into())));
                columns[i] = Matrix::from_entries(count, root + 1, entries)?;
                orders[i] = Matrix::from_entries(1, root + 1, [(0, root, field.torsion.into())])?;
            }
            groups.push(group);
        }
        columns.push(domain.clone());
        orders.push(Matrix::zero((0, domain.columns())));
        let points = Matrix::join(count, &columns);
        let subgroup =
            Matrix::stack(points.columns(), &[&points, &Matrix::block_diagonal(&orders)]);
        groups.extend(smaller.groups);
        Ok(Some((Self { dependent, domain: domain.clone(), points }, groups, subgroup)))
    }

    /// The whole exponent vector of the unit of the torus that has this one in the smaller fields.
    pub(super) fn complete(&self, exponents: &Matrix, context: &Context) -> Result<Option<Matrix>> {
        let coordinates = self.domain.solve(exponents, context)?.filter(Matrix::is_integral);
        Ok(coordinates.map(|coordinates| &coordinates * &self.points))
    }
}

/// The largest number of factors, of larger degree than all the rest, on whose embeddings the
/// Hermite basis of the characters is the identity.
fn dependent_factors(algebra: &Algebra<'_>, characters: &Characters) -> Option<usize> {
    let (factors, basis) = (&algebra.factors, &characters.basis);
    let solved = (0..basis.rows()).take_while(|&i| basis.entry(i, i) == 1).count();
    let degree = |i: usize| factors[i].coordinates.len();
    let suits = |&i: &usize| degree(i) < degree(i - 1) && factors[i].coordinates.start <= solved;
    (1..factors.len()).rfind(suits).filter(|_| degree(0) >= LEAST_DEGREE)
}
