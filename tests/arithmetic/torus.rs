use std::collections::BTreeSet;

use rand::RngExt;
use serde_json::json;
use stabgen::arithmetic::{Kind, Proof};
use stabgen::{Rational, RationalMatrix as Matrix};

use crate::support::*;

fn cycle(n: usize) -> Matrix {
    matrix(n, n, |i, j| i64::from(j == (i + 1) % n))
}

/// All combinations of the matrices with coefficients from −bound to bound.
fn combinations(matrices: &[Matrix], bound: i64) -> Vec<Matrix> {
    let zero = scaled(&matrices[0], &Rational::from(0));
    matrices.iter().fold(vec![zero], |sums, x| {
        let multiples: Vec<_> = (-bound..=bound).map(|c| scaled(x, &Rational::from(c))).collect();
        sums.iter().flat_map(|sum| multiples.iter().map(move |multiple| sum + multiple)).collect()
    })
}

#[test]
fn pells_equation_gets_its_least_positive_solution() {
    for (n, x, y) in
        [(2, 3, 2), (5, 9, 4), (12, 7, 2), (13, 649, 180), (61, 1_766_319_049, 226_153_980)]
    {
        let answer = solve(&problem(&[companion(&[n, 0])], &identity(2), 1));
        assert_eq!(answer.generators, [rows(&[[-1, 0], [0, -1]]), rows(&[[x, y], [n * y, x]])]);
        assert_eq!((answer.kind, answer.proof, answer.dimension), (Kind::Torus, Proof::Proved, 1));
    }
}

#[test]
fn pavans_example_is_cyclic_on_his_generator() {
    let his = rows(&[
        [-215, -84, 99, 36],
        [-576, -215, 276, 99],
        [-1584, -576, 775, 276],
        [-4416, -1584, 2184, 775],
    ]);
    let answer = solve(&problem(&[companion(&[-16, 0, 10, 0])], &identity(4), 1));
    assert!(answer.generators == [his.clone()] || answer.generators == [inverse(&his)]);
}

#[test]
fn group_rings_have_higmans_rank_and_only_trivial_torsion() {
    let cyclic = (1..=16).map(|n| (1, n));
    for (m, n) in cyclic.chain([(2, 2), (2, 6), (3, 3), (2, 8), (4, 4), (2, 10)]) {
        let elements: Vec<_> = (0..m * n).map(|k| (k / n, k % n)).collect();
        let order =
            |&(a, b): &(usize, usize)| (1..).find(|k| k * a % m == 0 && k * b % n == 0).unwrap();
        let subgroup =
            |g: &(usize, usize)| (0..order(g)).map(|k| (k * g.0 % m, k * g.1 % n)).collect();
        let subgroups: BTreeSet<BTreeSet<_>> = elements.iter().map(subgroup).collect();
        let involutions = elements.iter().filter(|g| order(g) == 2).count();
        let rank = (m * n + 1 + involutions - 2 * subgroups.len()) / 2;

        let basis =
            elements.iter().map(|&(a, b)| kronecker(&powers(&cycle(m))[a], &powers(&cycle(n))[b]));
        let torus = solve(&problem(&basis.collect::<Vec<_>>(), &identity(m * n), 1)).torus.unwrap();
        assert_eq!((torus.rank, torus.torsion), (rank, (2 * m * n).into()), "C{m} x C{n}");
    }
}

#[test]
fn small_matrices_of_an_algebra_are_members_exactly_when_they_preserve_the_lattice() {
    let mut counts = [0, 0];
    for (seed, mut random) in seeds(60) {
        let n = random.random_range(2..=3);
        let x = companion(&(0..n).map(|_| random.random_range(-2..=2)).collect::<Vec<_>>());
        let (lattice, level) =
            (random_basis(n, &mut random), [1, 1, 2, 3][random.random_range(0..4)]);
        let problem = problem(&powers(&x), &lattice, level);
        let units = combinations(&powers(&x), 3).into_iter().filter(is_unimodular);
        let candidates: Vec<_> = units
            .flat_map(|u| [1, 2, 6].map(|k| evaluate(std::slice::from_ref(&u), &[k.into()], n)))
            .collect();
        for (g, exponents) in candidates.iter().zip(sift(&problem, &candidates)) {
            assert_eq!(exponents.is_some(), preserves(g, &lattice, level), "seed {seed}");
            counts[usize::from(exponents.is_some())] += 1;
        }
    }
    assert!(counts.iter().all(|&count| count > 300), "{counts:?}");
}

#[test]
fn small_units_lie_in_a_subtorus_exactly_when_its_equations_say_so() {
    // Lie algebra, the algebra that it spans, and equations that were derived by hand.
    let (root, weights) = (companion(&[2, 0]), rows(&[[1, 0], [0, 2]]));
    let norm = |g: &Matrix| g.entry(0, 0) * g.entry(1, 1) - g.entry(0, 1) * g.entry(1, 0);
    let block = |g: &Matrix, k: usize| matrix(2, 2, |i, j| g.entry(2 * k + i, 2 * k + j));
    let pairs = [rows(&[[1, 0], [0, 0]]), rows(&[[0, 0], [0, 1]])]
        .map(|e| powers(&root).into_iter().map(move |x| kronecker(&e, &x)));
    let pairs: Vec<_> = pairs.into_iter().flatten().collect();
    let is_square = |g: &Matrix| block(g, 1) == &block(g, 0) * &block(g, 0);
    type Membership<'a> = &'a dyn Fn(&Matrix) -> bool;
    let cases: [(_, Membership<'_>); 3] = [
        (powers(&root).iter().map(|x| kronecker(&weights, x)).collect(), &is_square),
        (vec![kronecker(&weights, &root)], &|g| is_square(g) && norm(&block(g, 0)) == 1),
        (vec![pairs[1].clone(), &pairs[0] + &pairs[2]], &|g| {
            let scalar = g.entry(2, 2);
            block(g, 1) == scaled(&identity(2), &scalar) && norm(&block(g, 0)) == &scalar * &scalar
        }),
    ];
    let units: Vec<_> = combinations(&pairs, 3).into_iter().filter(is_unimodular).collect();
    for (algebra, holds) in cases {
        let found = sift(&problem(&algebra, &identity(4), 1), &units);
        assert!(found.iter().flatten().count() > 1);
        assert!(units.iter().zip(found).all(|(g, exponents)| holds(g) == exponents.is_some()));
    }
}

#[test]
fn words_come_back_and_generators_have_their_orders() {
    for (seed, mut random) in seeds(40) {
        let x = [
            cycle(5),
            cycle(6),
            companion(&[-16, 0, 10, 0]),
            companion(&[-1, 0, 0, 0]),
            companion(&[1, 1, 0]),
        ][seed as usize % 5]
            .clone();
        let algebra = if seed % 2 == 0 { powers(&x) } else { vec![x.clone()] };
        let problem = problem(&algebra, &identity(x.rows()), random.random_range(1..=2));
        let answer = solve(&problem);
        let word = random_word(&answer, &mut random);
        assert_eq!(
            sift(&problem, &[evaluate(&answer.generators, &word, x.rows())]),
            [Some(word)],
            "seed {seed}"
        );
        for (g, &order) in answer.generators.iter().zip(&answer.relative_orders) {
            assert_eq!(
                evaluate(std::slice::from_ref(g), &[order.into()], x.rows()),
                identity(x.rows())
            );
        }
    }
}

#[test]
fn a_field_with_a_huge_splitting_field_gives_its_norm_one_torus() {
    let answer = solve(&problem(&[companion(&[&[1, 1][..], &[0; 9]].concat())], &identity(11), 1));
    assert_eq!((answer.dimension, answer.relative_orders), (10, vec![0; 5]));
}

#[test]
fn certifying_removes_the_hypothesis_and_a_finite_group_never_needs_it() {
    assert_eq!(example("order 5", "")["proof"], "proved");
    assert_eq!(example("order 13", "")["proof"], "grh");
    assert_eq!(example("order 13", "--certify")["proof"], "proved");
    assert_eq!(example("group-ring 6", "")["proof"], "proved");
}

#[test]
fn a_summary_needs_no_digits() {
    // The fundamental unit 1 + √2 has the logarithm asinh 1.
    let summary = example("conductor 1000000007", "--summary");
    assert_eq!(summary["relative_orders"], json!([2, 0]));
    assert_eq!(summary["generators"], json!(null));
    let index: f64 = summary["torus"]["index"].as_str().unwrap().parse().unwrap();
    assert_eq!(index, order_modulo_rationals([1, 1], 2, 1_000_000_007) as f64);
    let regulator: f64 = summary["torus"]["classical_regulator"].as_str().unwrap().parse().unwrap();
    assert!((regulator / index / 1f64.asinh() - 1.0).abs() < 1e-13);
    assert_eq!(summary["torus"]["digits"], (regulator / 10f64.ln()).ceil() as u64);
}

#[test]
fn a_regulator_alone_agrees_with_that_of_the_unit() {
    let torus = |arguments: &str, input: &str| {
        let (status, answer, message) =
            run(&format!("arithmetic - --format json {arguments}"), input);
        assert_eq!(status, 0, "{message}");
        let answer: serde_json::Value = serde_json::from_str(&answer).unwrap();
        [&answer["torus"], &answer["relative_orders"], &answer["proof"]].map(Clone::clone)
    };
    // The primes that are 1 modulo 4 have a unit of norm −1.
    for d in [1_000_000_000_000_037u64, 1_000_000_000_000_091, 1_000_000_000_000_002] {
        for input in
            [format!("x^2 - {d}"), format!("[[0,1],[{d},0]]"), format!("[[0,1],[{},0]]", 4 * d)]
        {
            assert_eq!(torus("--summary", &input), torus("--compact", &input), "{input}");
        }
    }
    let [large, ..] = torus("--summary", "x^2 - (10^24 + 7)");
    assert!(large["classical_regulator"].as_str().unwrap().starts_with("164217395527.031"));
}

/// The least k for which (a + b√d)^k is rational modulo the prime p. It divides p − 1, p or p + 1.
pub(crate) fn order_modulo_rationals(unit: [u128; 2], d: u128, p: u128) -> u128 {
    let times = |x: [u128; 2], y: [u128; 2]| {
        [(x[0] * y[0] + d * x[1] * y[1]) % p, (x[0] * y[1] + x[1] * y[0]) % p]
    };
    let power = |k: u128| {
        (0..64).rev().fold([1, 0], |x, bit| {
            times(times(x, x), if k >> bit & 1 == 1 { unit } else { [1, 0] })
        })
    };
    let divisors = |n: u128| {
        (1..=n.isqrt()).filter(move |k| n.is_multiple_of(*k)).flat_map(move |k| [k, n / k])
    };
    divisors(p - 1).chain(divisors(p + 1)).chain([p]).filter(|&k| power(k)[1] == 0).min().unwrap()
}
