//! The finitely many candidates in a totally definite quaternion factor.

use std::rc::Rc;

use malachite::Natural;
use malachite::base::num::arithmetic::traits::DivAssignMod;
use malachite::base::num::conversion::traits::ExactFrom;

use super::factor::{Centre, Factor, Kind, as_row, from_row};
use crate::error::limit;
use crate::pari::Pari;
use crate::pari::classes::Generators;
use crate::rational::{Matrix, integral_relations};
use crate::{Context, Result};

/// The quaternions act on themselves, so by matrices of this size over their centre.
const SIZE: usize = 4;
/// Each class of units is multiplied out and tried, so there may be at most so many.
const MOST_UNITS: u32 = 1 << 12;

impl<'a> Factor<'a> {
    /// The factor whose hull the `maps` span over R. Both `sides` are in one basis of its module.
    pub(super) fn quaternion(
        centre: Rc<Centre<'a>>,
        sides: [Matrix; 2],
        maps: &[Matrix],
        context: &Context,
    ) -> Result<Self> {
        let (scalars, d) = (&centre.scalars, centre.scalars.field.degree);
        let rows: Vec<_> = maps.iter().map(|x| as_row(&(&(&sides[0] * x) * &sides[1]))).collect();
        let hull = scalars.expand(&Matrix::stack(SIZE * SIZE * d, &rows)).hermite_basis(context)?;
        let dual =
            hull.transpose().coordinates(&Matrix::identity(hull.rows()), context)?.transpose();

        let basis: Vec<_> = hull.nonzero_rows().map(|row| from_row(&row, SIZE)).collect();
        let two = Natural::from(2_u32);
        let trace = |x: &Matrix| {
            let diagonal: Vec<_> =
                (0..SIZE).map(|i| x.submatrix(i..i + 1, i * d..(i + 1) * d)).collect();
            Matrix::combination((1, d), diagonal.iter().map(|entry| (1.into(), entry)))
                .divided(&two)
        };
        let pairing = |x: &Matrix, y: &Matrix| {
            &(&trace(x) * &scalars.times(&trace(y))) - &trace(&(x * &scalars.expand(y)))
        };
        let row = |x| Matrix::stack(d, &basis.iter().map(|y| pairing(x, y)).collect::<Vec<_>>());
        let form: Vec<_> = basis.iter().map(row).collect();
        let norms =
            form.iter().enumerate().flat_map(|(i, row)| [row.clone(), row.row(i).divided(&two)]);
        let norms =
            scalars.expand(&Matrix::stack(d, &norms.collect::<Vec<_>>())).hermite_basis(context)?;
        Ok(Self {
            kind: Kind::Quaternion(form),
            is_signed: false,
            sides,
            hull,
            dual,
            norms,
            centre,
        })
    }

    /// The coordinates of the elements of the hull whose norm is one of the `generators`, up to
    /// central units that are 1 modulo the conductor.
    pub(super) fn candidates(
        &self,
        form: &[Matrix],
        generators: &Generators<'_>,
        conductor: &Matrix,
        pari: &Pari<'_>,
        context: &Context,
    ) -> Result<Vec<Matrix>> {
        let (scalars, count) = (&self.centre.scalars, generators.units());
        let one = &scalars.basis[0];
        let traces = Matrix::from_rows(scalars.basis.iter().map(|x| [x.trace_of_product(one)]))?;
        let mut shortest = Vec::new();
        for exponents in exponent_box(&one.scaled(2).submatrix(0..count, 0..count))? {
            let is_odd = |member: usize| member == count || exponents.entry(0, member) == 1;
            let negatives = |place: usize| {
                (0..=count).filter(|&i| is_odd(i) && generators.signs[i][place]).count()
            };
            if (0..one.rows()).all(|place| negatives(place) % 2 == 0) {
                // The norm over this generator is a totally positive integer, and so has trace at
                // least d, with equality only at 1.
                let weights =
                    &scalars.times(&generators.generator(&exponents)?).inverse(context)? * &traces;
                let gram = Matrix::join(
                    form.len(),
                    &form.iter().map(|row| row * &weights).collect::<Vec<_>>(),
                );
                shortest
                    .extend(pari.short_vectors(&gram, &(2 * one.rows()).into())?.nonzero_rows());
            }
        }
        let residues = scalars.field.residue_units(conductor, &conductor.diagonal_product())?;
        let relations = integral_relations(&residues.unit_logs(generators)?, context)?;
        let from_generator =
            scalars.times(&generators.generator(&Matrix::zero((1, count)))?).inverse(context)?;
        let mut candidates = Vec::new();
        for exponents in exponent_box(&relations)? {
            context.check()?;
            let unit = self.times(&(&generators.generator(&exponents)? * &from_generator));
            candidates.extend(shortest.iter().map(|x| x * &unit));
        }
        Ok(candidates)
    }
}

/// One vector from each class modulo the lattice with this triangular basis.
fn exponent_box(basis: &Matrix) -> Result<Vec<Matrix>> {
    let count = basis.diagonal_product();
    if count > MOST_UNITS {
        return Err(limit!(
            "a quaternion factor has {count} classes of units to try, and the limit is {MOST_UNITS}"
        ));
    }
    let vector = |mut number: u32| {
        let digit = |i| {
            let side = u32::exact_from(&basis.entry(i, i));
            number.div_assign_mod(side)
        };
        Matrix::from_rows([(0..basis.rows()).map(digit)])
    };
    (0..u32::exact_from(&count)).map(vector).collect()
}
