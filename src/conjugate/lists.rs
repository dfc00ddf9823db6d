//! The maps between two lists, through the simple factors of the commutant of the first.

use std::rc::Rc;

use malachite::base::num::arithmetic::traits::Parity;

use super::factor::{Centre, Factor, Ideal};
use super::local::invertible;
use super::maps::Maps;
use crate::context::Random;
use crate::error::internal;
use crate::order::{Algebra, Order, combinations, simple_factors};
use crate::pari::Pari;
use crate::rational::Matrix;
use crate::{Context, Result};

pub(super) fn ideal<'a>(
    list: &[Matrix],
    mut maps: Maps<'a>,
    pari: &'a Pari<'a>,
    random: &mut Random,
    context: &Context,
) -> Result<Ideal<'a>> {
    let (n, one) = (list[0].rows(), Matrix::identity(list[0].rows()));
    let order = Order::new(&Algebra::commutant(list, n, context)?, &one, pari, context)?;
    let ring: Vec<_> = order.elements.basis.iter().map(|x| order.leave(x)).collect();
    // Any map that is invertible over Q carries the simple modules to the other side.
    let (across, _) = invertible(&maps, pari, random, context)?
        .ok_or_else(|| internal!("an invertible map was lost"))?;
    let back = across.inverse(context)?;

    let mut simple = simple_factors(&order, pari, context)?;
    simple.sort_by_key(|factor| !factor.is_quaternion);
    // The trace on Q^n is the sum of those on its composition factors.
    let traces = |of: &dyn Fn(&Matrix) -> Matrix| {
        Matrix::from_rows([order
            .quotient
            .iter()
            .map(of)
            .map(|x| x.trace_of_product(&Matrix::identity(x.rows())))])
    };
    let characters =
        simple.iter().map(|factor| traces(&|x| factor.image(x))).collect::<Result<Vec<_>>>()?;
    let multiplicities = Matrix::stack(order.quotient.len(), &characters)
        .coordinates(&traces(&Matrix::clone)?, context)?;

    let mut factors = Vec::new();
    for (number, factor) in simple.into_iter().enumerate() {
        let rows = &(&factor.over_field[1] * &factor.rows) * &order.frame[0];
        let columns = &(&order.frame[1] * &factor.columns) * &factor.over_field[0];
        let (centre, far) = (Centre::new(factor.field)?, [&rows * &across, &back * &columns]);
        if factor.is_quaternion {
            let sides = [centre.scalars.leading_rows(&rows), far[1].clone()];
            factors.push(Factor::quaternion(centre, sides, &maps.basis, context)?);
            continue;
        }
        let module = |frame, basis: &[Matrix]| {
            let images: Vec<_> = basis.iter().map(|x| &rows.row(0) * x).collect();
            centre.scalars.module(frame, &Matrix::stack(n, &images), pari, context)
        };
        let modules =
            Rc::new([module([&rows, &columns], &ring)?, module([&far[0], &far[1]], &maps.basis)?]);
        let is_odd = multiplicities.entry(0, number).into_numerator().odd();
        factors.push(Factor::split(centre, modules, is_odd, context)?);
    }

    let row = |x| {
        Matrix::join(
            1,
            &factors.iter().map(|factor| factor.coordinates(&factor.matrix(x))).collect::<Vec<_>>(),
        )
    };
    let image =
        Matrix::stack(order.quotient.len(), &maps.basis.iter().map(row).collect::<Vec<_>>())
            .hermite(context)?;
    maps.basis = combinations(&image.transform, &maps.basis, n);
    Ok(Ideal {
        maps,
        factors,
        image: image.form.row_range(0..image.rank),
        frames: [one.clone(), one],
    })
}
