//! Families whose automorphism groups are known.

use malachite::base::num::arithmetic::traits::Pow;
use stabgen::Natural;
use stabgen::aut::LeftSide::{Commutator, Power};
use stabgen::aut::Problem;

use crate::{pc, quotient, solve};

fn power(p: u64, exponent: usize) -> Natural {
    Natural::from(p).pow(exponent as u64)
}

fn general_linear_order(p: u64, rank: usize) -> Natural {
    (0..rank).map(|i| power(p, rank) - power(p, i)).product()
}

#[test]
fn abelian_groups() {
    let types: [&[usize]; 7] =
        [&[1], &[6], &[1; 9], &[1, 2, 5], &[3; 5], &[1, 1, 2, 2, 2, 4], &[1, 2, 3, 4, 5, 6]];
    for (p, exponents) in [2, 3, 7].into_iter().flat_map(|p| types.map(|exponents| (p, exponents)))
    {
        let (mut relations, mut length) = (Vec::new(), 0);
        for exponent in exponents {
            relations.extend((length + 1..length + exponent).map(|i| (Power(i - 1), vec![(i, 1)])));
            length += exponent;
        }
        // The units of the endomorphism ring, whose semisimple quotient has a block for each exponent.
        let endomorphisms: usize =
            exponents.iter().flat_map(|a| exponents.iter().map(move |b| a.min(b))).sum();
        let blocks = || exponents.chunk_by(usize::eq).map(<[_]>::len);
        let radical = power(p, endomorphisms - blocks().map(|n| n * n).sum::<usize>());
        let expected = radical * blocks().map(|n| general_linear_order(p, n)).product::<Natural>();
        assert_eq!(solve(&pc(p, length, relations)).unwrap().order, expected, "{p} {exponents:?}");
    }
}

#[test]
fn extraspecial_groups() {
    let one = || Natural::from(1u32);
    let symplectic = |p, n: usize| {
        power(p, n * n) * (1..=n).map(|i| power(p, 2 * i) - one()).product::<Natural>()
    };
    for (p, n) in [(2, 1), (2, 2), (2, 3), (2, 5), (3, 1), (3, 2), (3, 3), (5, 2), (11, 1)] {
        // The first `roots` generators have the central one as their p-th power.
        let order = |roots| {
            let brackets = (0..n).map(|i| Commutator(2 * i + 1, 2 * i));
            let relations =
                brackets.chain((0..roots).map(Power)).map(|left| (left, vec![(2 * n, 1)]));
            let answer = solve(&pc(p, 2 * n + 1, relations.collect())).unwrap();
            assert_eq!(answer.inner_order, power(p, 2 * n));
            answer.order / answer.inner_order
        };
        if p == 2 {
            let common = power(2, n) * symplectic(2, n - 1);
            assert_eq!(order(0), &common * (power(2, n) - one()));
            assert_eq!(order(2), &common * (power(2, n) + one()));
        } else {
            assert_eq!(order(0), Natural::from(p - 1) * symplectic(p, n));
            assert_eq!(order(1), Natural::from(p - 1) * power(p, 2 * n - 1) * symplectic(p, n - 1));
        }
    }
}

#[test]
fn two_groups_of_maximal_class() {
    for n in [4, 5, 9, 40] {
        let order = |relators: String| {
            let answer = solve(&quotient(&format!("<a, b | {relators}>"), 2, None)).unwrap();
            assert_eq!(answer.group_order, power(2, n));
            answer.order
        };
        let (half, quarter) = (power(2, n - 1), power(2, n - 2));
        assert_eq!(order(format!("a^{half}, b^2, a^b*a")), power(2, 2 * n - 3));
        assert_eq!(order(format!("a^{quarter} = b^2, a^b*a")), power(2, 2 * n - 3));
        assert_eq!(order(format!("a^{half}, b^2, a^b*a = a^{quarter}")), power(2, 2 * n - 4));
    }
}

#[test]
fn every_choice_of_generators_is_an_automorphism_of_a_relatively_free_group() {
    for (text, rank, p, class, length) in
        [("<a, b | >", 2, 2, 4, 18), ("<a, b, c | >", 3, 3, 3, 23), ("<a, b | >", 2, 5, 3, 10)]
    {
        let answer = solve(&quotient(text, p, Some(class))).unwrap();
        assert_eq!(answer.group_order, power(p, length));
        assert_eq!(answer.frattini_action_order, general_linear_order(p, rank));
        assert_eq!(answer.order, general_linear_order(p, rank) * power(p, rank * (length - rank)));
    }
}

#[test]
fn codes_and_the_trivial_group() {
    let order = |code: u32, order: u32| {
        solve(&Problem::from_code(code.into(), order.into())).unwrap().order
    };
    assert_eq!([order(2343, 8), order(0, 8), order(0, 1)], [24u32, 168, 1]);
    for trivial in [pc(3, 0, vec![]), quotient("<a | a^2>", 3, None)] {
        let answer = solve(&trivial).unwrap();
        assert!(answer.order == 1 && answer.generators.is_empty());
    }
}
