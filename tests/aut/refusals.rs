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
fn a_search_past_the_memory_limit_names_its_space() {
    // Two forms in rank 6, whose Pfaffian x³ - 2y³ has three roots on the line of forms.
    let mut relations: Vec<_> = (0..3).map(|i| (Commutator(3 + i, i), vec![(6, 1)])).collect();
    relations.extend(
        [(3, 1, 1), (4, 2, 1), (5, 0, 2)].map(|(j, i, e)| (Commutator(j, i), vec![(7, e)])),
    );
    let mut limits = Limits::default();
    limits.memory = 10_000_000;
    let result = aut::solve(&pc(1_000_003, 8, relations), &Context::default().with_limits(limits));
    let names_both = |why: &str| why.contains("GF(1000003)^2") && why.contains("Limits::memory");
    assert!(matches!(&result, Err(Error::Limit(why)) if names_both(why)), "{result:?}");
}
