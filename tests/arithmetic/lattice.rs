use rand::RngExt;
use stabgen::{Context, Integer, Rational, RationalMatrix as Matrix, lattice};

use crate::support::*;

/// An integer matrix of random shape and rank.
fn random_matrix(random: &mut Random) -> Matrix {
    let [m, r, n] = [(); 3].map(|()| random.random_range(1..=5));
    let mut factor = |rows, columns| matrix(rows, columns, |_, _| random.random_range(-3..=3));
    &factor(m, r) * &factor(r, n)
}

fn first_rows(a: &Matrix, count: usize) -> Matrix {
    matrix(count, a.columns(), |i, j| a.entry(i, j))
}

#[test]
fn hermite_forms_are_reduced_and_their_transforms_unimodular() {
    for (seed, mut random) in seeds(200) {
        let a = scaled(&random_matrix(&mut random), &Rational::from_unsigneds(1, 1 + seed % 3));
        let lattice::Hermite { form, transform, rank, .. } =
            lattice::hermite(&a, &Context::default()).unwrap();
        assert!(is_unimodular(&transform) && &transform * &a == form, "seed {seed}");
        let pivots: Vec<_> = (0..a.rows()).map_while(|i| form.row_entries(i).next()).collect();
        assert!(pivots.len() == rank && pivots.is_sorted_by(|a, b| a.0 < b.0));
        for (i, (j, pivot)) in pivots.iter().enumerate() {
            assert!(
                *pivot > 0
                    && (0..i)
                        .all(|k| (Rational::from(0)..pivot.clone()).contains(&form.entry(k, *j)))
            );
        }
    }
}

#[test]
fn smith_forms_are_divisor_chains_and_their_transforms_unimodular() {
    let known = lattice::smith(&rows(&[[6, 0, 0], [0, 10, 0], [0, 0, 15]]), &Context::default());
    assert_eq!(known.unwrap().invariants, [1, 30, 30]);
    for (seed, mut random) in seeds(200) {
        let a = random_matrix(&mut random);
        let smith = lattice::smith(&a, &Context::default()).unwrap();
        let diagonal =
            |i, j| smith.invariants.get(i).filter(|_| i == j).cloned().unwrap_or_default();
        assert_eq!(
            &(&smith.left * &a) * &smith.right,
            matrix(a.rows(), a.columns(), diagonal),
            "seed {seed}"
        );
        assert!(is_unimodular(&smith.left) && is_unimodular(&smith.right));
        assert!(smith.invariants.is_sorted_by(|a, b| *a > 0 && b % a == 0));
    }
}

#[test]
fn a_saturation_has_the_same_span_and_trivial_invariants() {
    let context = Context::default();
    for (seed, mut random) in seeds(100) {
        let a = random_matrix(&mut random);
        let saturation = lattice::saturate(&a, &context).unwrap();
        assert_eq!(&saturation.coordinates * &saturation.basis, a, "seed {seed}");
        let rank = lattice::smith(&a, &context).unwrap().invariants.len();
        assert_eq!(
            lattice::smith(&saturation.basis, &context).unwrap().invariants,
            vec![Integer::from(1); rank]
        );
    }
}

#[test]
fn an_adapted_basis_spans_the_lattice_and_starts_in_each_subspace() {
    let context = Context::default();
    for (seed, mut random) in seeds(100) {
        let large = random_matrix(&mut random);
        let (chain, basis) =
            ([first_rows(&large, 1), large.clone()], random_basis(large.columns(), &mut random));
        let adapted = lattice::complements(&basis, &chain, &context).unwrap();
        assert!(is_unimodular(&adapted.transform) && &adapted.transform * &basis == adapted.basis);
        let span = |a: &Matrix| lattice::saturate(a, &context).unwrap().basis;
        for (subspace, &rank) in chain.iter().zip(&adapted.ranks) {
            assert_eq!(span(&first_rows(&adapted.basis, rank)), span(subspace), "seed {seed}");
        }
    }
}

#[test]
fn the_commands_give_known_values() {
    for (command, input, key, expected) in [
        ("saturate", "[[2,4,6],[0,3,3]]", "basis", "[[1,0,1],[0,1,1]]"),
        ("intersect --lattice [[2,0],[0,3]]", "[[1,1]]", "basis", "[[6,6],[2,3]]"),
        ("complements", "[[[2,0,0]],[[1,1,0],[1,0,0]]]", "ranks", "[1,2]"),
        ("relations", "[[1/2,0],[1/6,1/3]]", "basis", "[[1,3],[0,6]]"),
        ("hermite", "[[2,4],[6,8],[1,1]]", "form", "[[1,1],[0,2],[0,0]]"),
        ("smith", "[[2,4],[6,8]]", "invariants", "[2,4]"),
    ] {
        let answer: serde_json::Value =
            serde_json::from_str(&run(&format!("lattice {command} - --format json"), input).1)
                .unwrap();
        assert_eq!(answer[key].to_string(), expected, "{command}");
    }
}
