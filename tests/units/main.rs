//! The kind `units` of `arithmetic`, through the program.

#[path = "../common/mod.rs"]
mod common;
mod enumeration;

use std::array::from_fn;
use std::collections::HashSet;

use common::{printed, stabgen};
use serde_json::{Value, json};

type Square<const N: usize> = [[i64; N]; N];

fn solve(problem: &Value) -> Value {
    let text = printed(&mut stabgen("arithmetic - --format json"), &problem.to_string());
    let answer: Value = serde_json::from_str(&text).unwrap();
    assert_eq!((&answer["kind"], &answer["proof"]), (&json!("units"), &json!("proved")));
    answer
}

/// The upper left corner of each generator.
fn corners<const N: usize>(answer: &Value) -> Vec<Square<N>> {
    let corner = |g: &Value| from_fn(|i| from_fn(|j| g[i][j].as_i64().unwrap()));
    answer["generators"].as_array().unwrap().iter().map(corner).collect()
}

/// The order of the group that some matrices generate modulo m, by listing it.
fn order_modulo<const N: usize>(generators: &[Square<N>], m: i64) -> usize {
    let one: Square<N> = from_fn(|i| from_fn(|j| i64::from(i == j)));
    let (mut group, mut pending) = (HashSet::from([one]), vec![one]);
    while let Some(x) = pending.pop() {
        let times = |g: &Square<N>| -> Square<N> {
            from_fn(|i| from_fn(|j| (0..N).map(|k| x[i][k] * g[k][j]).sum::<i64>().rem_euclid(m)))
        };
        pending.extend(generators.iter().map(times).filter(|&y| group.insert(y)));
    }
    group.len()
}

fn grid(n: usize, entry: impl Fn(usize, usize) -> i64) -> Value {
    (0..n).map(|i| Value::from_iter((0..n).map(|j| entry(i, j)))).collect()
}

/// The matrices of size k, acting alike on Z^k and on the lattice with this basis.
fn on_two_lattices<const K: usize>(basis: Square<K>, level: i64) -> Value {
    let unit = |at| grid(2 * K, |i, j| i64::from(i / K == j / K && i % K * K + j % K == at));
    let lattice =
        grid(2 * K, |i, j| if i.min(j) < K { i64::from(i == j) } else { basis[i - K][j - K] });
    json!({"units_of": Value::from_iter((0..K * K).map(unit)), "lattice": lattice, "level": level})
}

#[test]
fn subgroups_of_gl2_have_the_index_that_counting_residues_gives() {
    let levels = (1..=13).map(|n| (n, 1)).chain((2..=6).map(|m| (1, m)));
    for (n, m) in levels.chain([(2, 2), (3, 2), (2, 3), (4, 2), (3, 3), (2, 4)]) {
        let (shift, modulus) = (n / 3, n * m);
        let is_member = |[[a, b], [c, d]]: Square<2>| {
            // The entries of g − 1, in the bases of both lattices, times n.
            let moved =
                [n * (a + shift * c - 1), b + shift * (d - a - shift * c), n * (d - shift * c - 1)];
            let plain = [a - 1, b, c, d - 1].map(|x| n * x);
            moved.iter().chain(&plain).all(|x| x % modulus == 0)
        };
        let digit = |k: i64, place: usize| k / i64::pow(modulus, place as u32) % modulus;
        let residues: Vec<Square<2>> = (0..modulus.pow(4))
            .map(|k| from_fn(|i| from_fn(|j| digit(k, 2 * i + j))))
            .filter(|[[a, b], [c, d]]| [1, -1].iter().any(|e| (a * d - b * c - e) % modulus == 0))
            .collect();
        let index = residues.len() / residues.iter().filter(|&&g| is_member(g)).count();

        let generators = corners(&solve(&on_two_lattices([[1, shift], [0, n]], m)));
        assert!(generators.iter().all(|&g| is_member(g)));
        assert_eq!(enumeration::index(&generators), index, "index {n}, level {m}");
        assert!(generators.len() <= index / 6 + 5);
    }
}

#[test]
fn subgroups_of_gl3_fill_their_finite_quotients() {
    // The orders of the matrices of determinant ±1 modulo 3 and modulo 4.
    let (three, four) = (2 * 5616, 2 * 168 * 256);
    let cases =
        [(1, 1, 3, three), (2, 1, 4, four / 7), (3, 1, 3, three / 13), (4, 1, 4, four / 28)];
    let congruent = [(1, 2, 4, four / 168), (1, 2, 3, three), (1, 3, 9, 3_usize.pow(8))];
    for (n, level, modulus, order) in cases.into_iter().chain(congruent) {
        let answer = solve(&on_two_lattices([[1, 0, 0], [0, 1, 0], [0, 0, n]], level));
        assert_eq!(order_modulo::<3>(&corners(&answer), modulus), order, "{n}, {level}");
    }
}

#[test]
fn a_centraliser_and_a_parabolic_subgroup_fill_their_finite_quotients() {
    // Z[√2]/3 is the field of 9 elements, whose units 1 + √2 generates.
    let root = json!([[0, 1, 0, 0], [2, 0, 0, 0], [0, 0, 0, 1], [0, 0, 2, 0]]);
    let answer = solve(&json!({"centraliser_of": [root]}));
    assert_eq!(answer["factors"], json!([{"size": 2, "centre_degree": 2, "quaternion": false}]));
    assert_eq!(order_modulo::<4>(&corners(&answer), 3), 80 * 72);

    let answer = solve(&json!({"subspaces": [[[1, 2, 3]]]}));
    assert_eq!(order_modulo::<3>(&corners(&answer), 5), 2 * 240 * 25);
}

#[test]
fn finite_groups_of_units_have_their_known_orders() {
    let i = json!([[0, 1, 0, 0], [-1, 0, 0, 0], [0, 0, 0, -1], [0, 0, 1, 0]]);
    let j = json!([[0, 0, 1, 0], [0, 0, 0, 1], [-1, 0, 0, 0], [0, -1, 0, 0]]);
    let lipschitz = solve(&json!({"units_of": [i, j]}));
    assert_eq!((&lipschitz["order"], order_modulo::<4>(&corners(&lipschitz), 3)), (&json!("8"), 8));
    let lattice = json!([[2, 0, 0, 0], [0, 2, 0, 0], [0, 0, 2, 0], [1, 1, 1, 1]]);
    assert_eq!(solve(&json!({"units_of": [i, j], "lattice": lattice}))["order"], "24");

    // By Higman's theorem, the units of ZQ8 are ±Q8.
    let ring = solve(&json!({"group_ring": [[2, 3, 4, 1, 6, 7, 8, 5], [5, 8, 7, 6, 3, 2, 1, 4]]}));
    assert_eq!((&ring["order"], order_modulo::<8>(&corners(&ring), 3)), (&json!("16"), 16));
}

#[test]
fn what_has_no_proved_method_is_refused_by_name() {
    let i = json!([[0, 1, 0, 0], [-1, 0, 0, 0], [0, 0, 0, -1], [0, 0, 1, 0]]);
    let j = json!([[0, 0, 1, 0], [0, 0, 0, 1], [3, 0, 0, 0], [0, 3, 0, 0]]);
    let one = json!([[1, 0], [0, 1]]);
    let cases = [
        (json!({"centraliser_of": [i]}), "imaginary quadratic field of discriminant -4"),
        (json!({"units_of": [i, j]}), "not totally definite"),
        (json!({"centraliser_of": [one], "elements": [one]}), "solvable groups only"),
        (json!({"centraliser_of": [one], "presentation": true}), "solvable groups only"),
    ];
    for (problem, words) in cases {
        let output = stabgen("arithmetic -").write_stdin(problem.to_string()).output().unwrap();
        let message = String::from_utf8(output.stderr).unwrap();
        assert!(output.status.code() == Some(3) && message.contains(words), "{message}");
    }
}
