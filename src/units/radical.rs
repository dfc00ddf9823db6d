//! The kernel 1 + m(O ∩ J), by the generators that the others do not give.
//!
//! On the elements that start in band k, that band is additive. So it is enough to reach the whole
//! lattice of such bands, for each k in turn. Commutators of earlier bands and conjugates by the
//! other generators reach some of it for nothing.

use malachite::Natural;

use crate::order::{Order, short_basis};
use crate::pari::Pari;
use crate::rational::Matrix;
use crate::{Context, Result};

/// Conjugating by more generators than these seldom reaches more, and costs as many products.
const MOST_CONJUGATORS: usize = 64;

/// Generators of the kernel as a normal subgroup, together with `others`.
pub(super) fn generators(
    order: &Order,
    level: &Natural,
    others: &[Matrix],
    pari: &Pari<'_>,
    context: &Context,
) -> Result<Vec<Matrix>> {
    let depth = order.layers.last().copied().unwrap_or(0);
    let conjugators = others.iter().take(if depth > 0 { MOST_CONJUGATORS } else { 0 }).map(|g| {
        let g = order.band(g, 0);
        Ok([g.inverse(context)?, g])
    });
    let conjugators = conjugators.collect::<Result<Vec<_>>>()?;
    // Each r, with the band in which it starts, stands for the generator 1 + mr.
    let mut chosen: Vec<(usize, Matrix)> = Vec::new();
    for band in 1..=depth {
        context.report("band", band - 1, Some(depth))?;
        let members = order.starting_in(band);
        let coordinates = |x: &Matrix| order.elements.coordinates(x).column_range(members.clone());
        let brackets = chosen.iter().flat_map(|(start, r)| {
            let partners = &order.elements.basis[order.starting_in(band - start)];
            partners.iter().map(|s| coordinates(&r.bracket(s)).scaled(level))
        });
        let mut reached =
            Matrix::stack(members.len(), &brackets.collect::<Vec<_>>()).hermite_basis(context)?;
        for r in short_basis(&order.elements.basis[members.clone()], pari)? {
            let (mut pending, before) = (vec![order.band(&r, band)], reached.clone());
            while let Some(x) = pending.pop().filter(|_| !reached.is_identity()) {
                let row = coordinates(&x);
                if !reached.solve(&row, context)?.is_some_and(|c| c.is_integral()) {
                    reached =
                        Matrix::stack(members.len(), &[reached, row]).hermite_basis(context)?;
                    pending.splice(..0, conjugators.iter().map(|[inverse, g]| &(inverse * &x) * g));
                }
            }
            chosen.extend((reached != before).then_some((band, r)));
        }
    }
    Ok(chosen.iter().map(|(_, r)| r.scaled(level).plus_scalar(1)).collect())
}
