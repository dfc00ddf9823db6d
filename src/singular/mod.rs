//! Elimination and decomposition of ideals over Q, through the Singular program.
//!
//! A script is fixed text followed by polynomials printed from their parsed form in the variables
//! `v(1)`, `v(2)`, ..., so nothing that a user typed reaches Singular. Answers come back as lines
//! of numbers. The cost is that of Gröbner bases, which has no useful bound: the context's
//! deadline and memory limit apply.

mod components;
mod process;
mod ring;

use std::ops::Range;

pub(crate) use components::{Component, invertible_components};
use ring::{Reply, Ring};

use crate::{Context, Polynomial, Result, Variable};

/// The claim that some polynomials lie in each of several ideals.
pub(crate) struct Claim {
    /// The indices of the ideals, in a list that the claims share.
    pub(crate) ideals: Range<usize>,
    /// Generators to add to each of those ideals.
    pub(crate) extra: Vec<Polynomial>,
    pub(crate) members: Vec<Polynomial>,
}

/// Whether all the claims about `ideals` are true. The `purpose` completes "Singular is needed to".
pub(crate) fn all_hold(
    ideals: &[&[Polynomial]],
    claims: &[Claim],
    purpose: &str,
    context: &Context,
) -> Result<bool> {
    if claims.iter().all(|claim| claim.members.is_empty()) {
        return Ok(true);
    }
    let own = claims.iter().flat_map(|claim| claim.extra.iter().chain(&claim.members));
    let ring = Ring::of(ideals.iter().copied().flatten().chain(own));
    let mut script =
        format!("{ring} list ideals; ideal extra; ideal members; int i; int outside;\n");
    for (number, ideal) in (1..).zip(ideals) {
        script += &format!("ideals[{number}] = {};\n", ring.ideal(ideal));
    }
    for Claim { ideals: Range { start, end }, extra, members } in claims {
        let (extra, members) = (ring.ideal(extra), ring.ideal(members));
        script += &format!(
            "extra = {extra};\nmembers = {members};\n\
             for (i = {start} + 1; i <= {end} && !outside; i++) {{\n\
             outside = size(reduce(members, std(ideals[i] + extra)));\n}}\n"
        );
    }
    script += "print(outside);";
    Ok(Reply::new(&process::run(&script, purpose, context)?).number::<u64>()? == 0)
}

/// The weights, in increasing order, of minimal generators of the relations among `images`.
///
/// Each image must be homogeneous, and of positive weight, for the given weights of its variables.
pub(crate) fn relation_weights(
    images: &[Polynomial],
    weight: impl Fn(Variable) -> u32,
    purpose: &str,
    context: &Context,
) -> Result<Vec<usize>> {
    let ring = Ring::of(images);
    let weights: Vec<_> = ring.variables().iter().map(|&v| weight(v).to_string()).collect();
    let script = format!(
        "{ring} ideal images = {};\nintvec weights = {};\n{}",
        ring.ideal(images),
        weights.join(", "),
        include_str!("relations.sing")
    );
    let printed = process::run(&script, purpose, context)?;
    let mut reply = Reply::new(&printed);
    let mut weights = reply.list(Reply::number)?;
    weights.sort_unstable();
    Ok(weights)
}

#[cfg(test)]
mod tests {
    use super::*;

    pub(super) fn polynomials(texts: &[&str]) -> Vec<Polynomial> {
        texts.iter().map(|text| text.parse().unwrap()).collect()
    }

    #[test]
    fn membership_is_in_the_ideal_and_not_its_radical() {
        let holds = |member| {
            let (extra, members) = (polynomials(&["c2 - 1/3"]), polynomials(&[member]));
            let ideals = [&polynomials(&["c1"])[..], &polynomials(&["c1^2"])];
            let claim = Claim { ideals: 0..2, extra, members };
            all_hold(&ideals, &[claim], "test", &Context::default()).unwrap()
        };
        assert!(holds("c1^3 + 3*c2 - 1"));
        assert!(!holds("c1"));
    }

    #[test]
    fn the_monomial_curve_3_4_5_has_relations_of_weights_8_9_10() {
        let images = polynomials(&["x^3", "x^4", "x^5"]);
        let weights = relation_weights(&images, |_| 1, "test", &Context::default());
        assert_eq!(weights, Ok(vec![8, 9, 10]));
    }
}
