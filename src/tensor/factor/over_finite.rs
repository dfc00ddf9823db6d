//! Factors over GF(q) of a polynomial with nonzero roots.

use super::scaling::Scaling;
use super::splitting::{Factored, Split};
use super::table::Table;
use super::{Finding, by_parts, unless_too_large};
use crate::error::internal;
use crate::finite::{Field, Polynomial};
use crate::tensor::monic::to_finite;
use crate::{Context, Result};

/// Up to this degree the whole splitting field is built, which also tells about extensions.
const CHEAP_SPLITTING_DEGREE: usize = 128;

pub(super) fn factor(
    field: Field,
    h: &[u32],
    degrees: [usize; 2],
    context: &Context,
) -> Result<Finding<u32>> {
    let h = to_finite(field, h);
    let factored = Factored::new(&h, context)?;
    if factored.has_too_many_products(degrees, context)? {
        return Ok(Finding::None { over_closure: Some(false) });
    }
    if factored.splitting_degree() > CHEAP_SPLITTING_DEGREE {
        let undecided = Finding::None { over_closure: None };
        if factored.has_impossible_order(degrees) {
            return Ok(undecided);
        }
        let found = by_parts::factor(&h, &factored, degrees[0], context)?;
        return Ok(found.map_or(undecided, Finding::Factors));
    }
    let split = factored.split(context)?;
    let accept = |table: Table<'_>| factors_of(&split, table).map(Some);
    Ok(match split.roots.find_stable_table(degrees, context, accept)? {
        Some(factors) => Finding::Factors(factors),
        None => Finding::None {
            over_closure: unless_too_large(split.roots.have_table(degrees, context))?,
        },
    })
}

/// The factors that belong to a table which the Frobenius map permutes.
pub(super) fn factors_of(split: &Split, table: Table<'_>) -> Result<[Vec<u32>; 2]> {
    let sides = table.map(|roots| split.expand(roots));
    let descend = |c: &Polynomial| (c.degree() == 0).then(|| c.coefficient(0));
    let scaling = Scaling::new(&sides, Polynomial::is_zero);
    let factors = scaling.factors(&split.extension, &sides, &split.values[0], descend);
    factors.ok_or_else(|| internal!("a stable table has no factors over its field"))
}
