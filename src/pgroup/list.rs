//! All the groups of one order p^n, up to isomorphism. None comes from a table.

use malachite::Natural;
use malachite::base::num::arithmetic::traits::DivisibleBy;
use malachite::base::num::basic::traits::Zero;

use super::generation::{Goal, Harvest, Visit};
use super::{Group, Member};
use crate::error::invalid;
use crate::pc::{self, Weighted};
use crate::{Context, Result};

/// An order, and which of its groups are wanted.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Problem {
    /// A power of a prime.
    pub order: Natural,
    /// Their least number of generators.
    pub rank: Option<usize>,
    /// Their exponent-p class.
    pub class: Option<usize>,
    /// A positive e, if the law x^e = 1 is to hold in them.
    pub exponent: Option<Natural>,
    /// Their largest quotient of some exponent-p class, which may be their own.
    pub ancestor: Option<Group>,
}

impl Problem {
    /// All the groups of this order.
    pub fn new(order: Natural) -> Self {
        Self { order, rank: None, class: None, exponent: None, ancestor: None }
    }
}

/// Hands `visit` one group of each isomorphism type as it is found, and returns their number.
///
/// # Errors
///
/// [`Error::Invalid`](crate::Error::Invalid) for an order that is no prime power, or the exponent 0;
/// [`Error::Limit`](crate::Error::Limit) if there are too many orbits; and what `visit` returns.
pub fn for_each(
    problem: &Problem,
    context: &Context,
    mut visit: impl FnMut(Member) -> Result<()>,
) -> Result<Natural> {
    walk(problem, false, context, &mut visit)
}

/// The number of the groups. Only their ancestors are built.
///
/// ```
/// use stabgen::Context;
/// use stabgen::pgroup::list::{Problem, count};
///
/// assert_eq!(count(&Problem::new(64u32.into()), &Context::default())?, 267);
/// # Ok::<(), stabgen::Error>(())
/// ```
///
/// # Errors
///
/// As for [`for_each`].
pub fn count(problem: &Problem, context: &Context) -> Result<Natural> {
    walk(problem, true, context, &mut |_| Ok(()))
}

fn walk(
    problem: &Problem,
    is_counting: bool,
    context: &Context,
    visit: Visit<'_>,
) -> Result<Natural> {
    let Problem { order, rank, class, exponent, ancestor } = problem;
    let ((prime, length), exponent) = (pc::prime_power(order, context)?, exponent.as_ref());
    if exponent.is_some_and(|exponent| *exponent == 0) {
        return Err(invalid!("exponent: it is 0, but must be at least 1"));
    }
    let roots = match ancestor.as_ref().map(|group| group.load(context)).transpose()? {
        Some(loaded) if loaded.weighted.rank() > 0 => {
            let (group, own) = (loaded.weighted, pc::Law::new(prime, exponent.unwrap_or(order)));
            if !order.divisible_by(group.group.order()) {
                return Err(invalid!(
                    "ancestor: its order {} does not divide {order}",
                    group.group.order()
                ));
            }
            Vec::from_iter((exponent.is_none() || own.holds_in(&group, context)?).then_some(group))
        }
        _ if length == 0 => vec![Weighted::trivial(prime)],
        _ if exponent
            .is_some_and(|exponent| !exponent.divisible_by(Natural::from(prime.get()))) =>
        {
            Vec::new()
        }
        _ => (1..=length).map(|rank| Weighted::elementary(prime, rank)).collect(),
    };
    let (goal, mut count) = (
        Goal { length: Some(length), class: *class, exponent, is_counting, context },
        Natural::ZERO,
    );
    // What is past the limits nearly always shows at the roots, so all are expanded first.
    let mut harvest = Harvest::default();
    for root in roots.into_iter().filter(|root| rank.is_none_or(|rank| rank == root.rank())) {
        goal.reach(root, None, &mut harvest)?;
    }
    goal.finish(harvest, &mut count, visit)?;
    Ok(count)
}
