//! Factors over GF(q) of a polynomial with nonzero roots.

use super::by_parts;
use super::finding::{Finding, unless_too_large};
use super::splitting::Factored;
use super::table::Table;
use crate::finite::{Field, Polynomial};
use crate::{Context, Result};

/// Up to this degree the whole splitting field is built, which also tells about extensions. On
/// 12 by 12 products over GF(101) that adds 14% to the time with 32, where 512 makes it 6 times.
const CHEAP_SPLITTING_DEGREE: usize = 128;

pub(super) fn factor(
    field: Field,
    h: &[u32],
    degrees: [usize; 2],
    context: &Context,
) -> Result<Finding<u32>> {
    let h = Polynomial::new(field, h.to_vec());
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
    let accept = |table: Table<'_>| split.factors_of(table).map(Some);
    Ok(match split.roots.find_stable_table(degrees, context, accept)? {
        Some(factors) => Finding::Factors(factors),
        None => Finding::None {
            over_closure: unless_too_large(split.roots.have_table(degrees, context))?,
        },
    })
}
