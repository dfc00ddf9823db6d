//! Whether two p-groups are isomorphic, with an isomorphism if they are.

use super::standard::Standardiser;
use crate::pc::{self, Given, Source};
use crate::{Context, Result};

/// Two groups.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Problem {
    /// The source and the target of the isomorphism that is sought.
    pub groups: [Given; 2],
}

impl Problem {
    /// The problem of finding an isomorphism from `first` to `second`.
    pub fn new(first: Given, second: Given) -> Self {
        Self { groups: [first, second] }
    }
}

/// An isomorphism, or the reason why there is none. Both are proved.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Answer {
    /// The presentations that `isomorphism` refers to.
    pub sources: [Source; 2],
    /// For each pc generator of the first group, the exponents of its image in the second.
    pub isomorphism: Option<Vec<Vec<u32>>>,
    /// If there is none, the first difference that was found.
    pub reason: Option<String>,
}

/// Makes both groups standard class by class, and stops where they differ.
///
/// ```
/// use stabgen::Context;
/// use stabgen::pgroup::Group;
/// use stabgen::pgroup::isomorphic::{Problem, solve};
///
/// let square = Group::from_permutations(vec![vec![1, 2, 3, 0], vec![0, 3, 2, 1]]);
/// for (text, is_dihedral) in [("<a, b | a^2, b^2, (a*b)^4>", true), ("<a, b | a^8>", false)] {
///     let other = Group::from_presentation(text.parse()?, 2, Some(2));
///     let answer = solve(&Problem::new(square.clone(), other), &Context::default())?;
///     assert_eq!(answer.isomorphism.is_some(), is_dihedral);
/// }
/// # Ok::<(), stabgen::Error>(())
/// ```
///
/// # Errors
///
/// As for [`super::standard::solve`].
pub fn solve(problem: &Problem, context: &Context) -> Result<Answer> {
    let (first, second) = (problem.groups[0].load(context)?, problem.groups[1].load(context)?);
    let sources = [first.source(), second.source()];
    let (from, to) = (&first.weighted, &second.weighted);
    let refuted = |reason: String| {
        Ok(Answer { sources: sources.clone(), isomorphism: None, reason: Some(reason) })
    };
    if from.group.order() != to.group.order() {
        return refuted("the orders differ".to_owned());
    } else if from.layer_ranks() != to.layer_ranks() {
        return refuted("the ranks of the p-central layers differ".to_owned());
    }
    let (mut left, mut right) = (Standardiser::new(from, context), Standardiser::new(to, context));
    for class in 2..=from.class() {
        left.advance()?;
        right.advance()?;
        if left.presentation() != right.presentation() {
            return refuted(format!("the quotients of class {class} differ"));
        }
    }
    let onward = right.isomorphism();
    let images: Vec<_> = left.inverse()?.iter().map(|x| to.group.image(x, &onward)).collect();
    let images = first.map_from_given(&to.group, images);
    let images: Vec<_> = images.into_iter().map(|x| second.in_given(x)).collect();
    second.check_isomorphism(first.given(), &images, context)?;
    Ok(Answer { sources, isomorphism: Some(pc::exponents(&images)), reason: None })
}
