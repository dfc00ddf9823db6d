//! Factors over GF(q) of a polynomial with nonzero roots.

use super::Finding;
use super::scaling::Scaling;
use super::splitting::Factored;
use super::table::Table;
use crate::error::internal;
use crate::finite::{Field, Polynomial};
use crate::tensor::monic::to_finite;
use crate::{Context, Result};

/// Up to this degree a splitting field is built just to learn about factors over extensions.
const CHEAP_SPLITTING_DEGREE: usize = 200;

pub(super) fn factor(
    field: Field,
    h: &[u32],
    degrees: [usize; 2],
    context: &Context,
) -> Result<Finding<u32>> {
    let factored = Factored::new(&to_finite(field, h), context)?;
    if factored.has_too_many_products(degrees, context)? {
        return Ok(Finding::None { over_closure: Some(false) });
    }
    if factored.splitting_degree() > CHEAP_SPLITTING_DEGREE
        && factored.has_impossible_order(degrees)
    {
        return Ok(Finding::None { over_closure: None });
    }
    let split = factored.split(context)?;
    let found = split.roots.find_stable_table(degrees, context, |table: Table<'_>| {
        let sides = table.map(|roots| split.expand(roots));
        let descend = |c: &Polynomial| (c.degree() == 0).then(|| c.coefficient(0));
        let scaling = Scaling::new(&sides, Polynomial::is_zero);
        let factors = scaling.factors(&split.extension, &sides, &split.values[0], descend);
        factors.map(Some).ok_or_else(|| internal!("a stable table has no factors over {field}"))
    })?;
    Ok(match found {
        Some(factors) => Finding::Factors(factors),
        None => {
            let over_closure = super::unless_too_large(split.roots.have_table(degrees, context))?;
            Finding::None { over_closure }
        }
    })
}
