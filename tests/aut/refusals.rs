//! Problems that give no p-group, and those past a limit.

use stabgen::aut::LeftSide::{Commutator, Power};
use stabgen::aut::{self, Problem};
use stabgen::{Context, Error, Limits};

use crate::{pc, quotient, solve};

#[test]
fn what_is_no_p_group_is_invalid() {
    let code = |code: u32, order: u32| Problem::from_code(code.into(), order.into());
    let g = |i| vec![(i, 1)];
    for (problem, cause) in [
        (pc(2, 3, vec![(Power(0), g(1)), (Commutator(1, 0), g(2))]), "overlap"),
        (pc(2, 2, vec![(Power(1), g(0))]), "only generators after g2"),
        (pc(2, 2, vec![(Power(0), g(2))]), "no g3"),
        (pc(4, 2, vec![]), "prime"),
        (code(0, 12), "prime power"),
        (code(1_000_000_000, 4), "code"),
        (quotient("<a | a^2>", 0, None), "prime"),
    ] {
        let result = solve(&problem);
        assert!(matches!(&result, Err(Error::Invalid(why)) if why.contains(cause)), "{result:?}");
    }
}

#[test]
fn a_quotient_that_does_not_end_asks_for_a_class() {
    for text in ["<a, b | a^2>", "<a, b | a^2, b^2>"] {
        let result = solve(&quotient(text, 2, None));
        assert!(
            matches!(&result, Err(Error::Limit(why)) if why.contains("give a class")),
            "{result:?}"
        );
    }
}

#[test]
fn orbits_past_the_memory_limit_are_named_with_their_class() {
    let mut limits = Limits::default();
    limits.memory = 100_000;
    let relations = (0..5).map(|i| (Commutator(2 * i + 1, 2 * i), vec![(10, 1)])).collect();
    let result = aut::solve(&pc(3, 11, relations), &Context::default().with_limits(limits));
    let names_both = |why: &str| why.contains("class 1") && why.contains("3^10");
    assert!(matches!(&result, Err(Error::Limit(why)) if names_both(why)), "{result:?}");
}
