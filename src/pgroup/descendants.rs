//! The immediate descendants of a p-group P: the groups of one class more whose largest quotient of
//! the class of P is P.

use malachite::Natural;
use malachite::base::num::basic::traits::Zero;

use super::generation::{Goal, Harvest, Visit};
use super::{Group, Member};
use crate::error::invalid;
use crate::{Context, Result};

/// A group, and which of its descendants are wanted.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Problem {
    /// The parent P.
    pub group: Group,
    /// A positive s, if only those of p^s times the order of P are wanted.
    pub step: Option<usize>,
}

impl Problem {
    /// All the immediate descendants.
    pub fn new(group: Group) -> Self {
        Self { group, step: None }
    }
}

/// Hands `visit` one group of each isomorphism type, by increasing order, and returns their number.
///
/// ```
/// use stabgen::Context;
/// use stabgen::pgroup::Group;
/// use stabgen::pgroup::descendants::{Problem, for_each};
///
/// // The dihedral, semidihedral and quaternion groups of order 16.
/// let square = Group::from_permutations(vec![vec![1, 2, 3, 0], vec![0, 3, 2, 1]]);
/// let mut orders = Vec::new();
/// for_each(&Problem::new(square), &Context::default(), |group| Ok(orders.push(group.aut_order)))?;
/// orders.sort();
/// assert_eq!(orders, [16, 32, 32]);
/// # Ok::<(), stabgen::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Invalid`](crate::Error::Invalid) if there is no p-group, or the step is 0;
/// [`Error::Limit`](crate::Error::Limit) if there are too many orbits; and what `visit` returns.
pub fn for_each(
    problem: &Problem,
    context: &Context,
    mut visit: impl FnMut(Member) -> Result<()>,
) -> Result<Natural> {
    walk(problem, false, context, &mut visit)
}

/// The number of the descendants, none of which is built.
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
    if problem.step == Some(0) {
        return Err(invalid!("step: it is 0, but must be at least 1"));
    }
    let (parent, steps) = (
        problem.group.load(context)?.weighted,
        problem.step.map_or(1..=usize::MAX, |step| step..=step),
    );
    let goal = Goal { length: None, class: None, exponent: None, is_counting, context };
    let (mut harvest, mut count) = (Harvest::default(), Natural::ZERO);
    goal.expand(&parent, steps, None, &mut harvest)?;
    goal.finish(harvest, &mut count, visit)?;
    Ok(count)
}
