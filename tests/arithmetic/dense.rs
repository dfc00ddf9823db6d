//! Easy groups in awkward bases. The answers in a good basis, which take other paths, are the oracle.

use rand::RngExt;
use stabgen::RationalMatrix as Matrix;
use stabgen::arithmetic::Kind;

use crate::support::*;

/// A unimodular matrix with few zeros.
fn dense_basis(n: usize, random: &mut Random) -> Matrix {
    let mut lower =
        || matrix(n, n, |i, j| if i > j { random.random_range(-1..=1) } else { i64::from(i == j) });
    &lower() * &transpose(&lower())
}

fn unit(n: usize, at: (usize, usize)) -> Matrix {
    matrix(n, n, |i, j| i64::from((i, j) == at))
}

/// Sparse generators of degree 8 or 9: unitriangular, Borel, a cusp, a torus, and a repeated factor.
fn families() -> [Vec<Matrix>; 5] {
    let simple = || (0..7).map(|i| unit(8, (i, i + 1)));
    let (ring, weights) = (powers(&companion(&[1, 1, 0, 0])), rows(&[[1, 0], [0, -1]]));
    let cusp = ring.iter().flat_map(|a| [kronecker(&weights, a), kronecker(&unit(2, (0, 1)), a)]);
    [
        simple().collect(),
        simple().chain((0..8).map(|i| unit(8, (i, i)))).collect(),
        cusp.collect(),
        powers(&companion(&[1, 0, 0, 0, 0, 0, 0, 0])),
        powers(&companion(&[8, 0, 0, -12, 0, 0, 6, 0, 0])),
    ]
}

#[test]
fn a_change_of_basis_conjugates_the_group() {
    for (seed, mut random) in seeds(20) {
        let sparse = &families()[seed as usize % 5];
        let (n, level) = (sparse[0].rows(), [1, 1, 2, 1][seed as usize / 5]);
        let scales = matrix(n, n, |i, j| i64::from(i == j) << u32::from(seed >= 15 && i % 3 == 0));
        let change = &scales * &dense_basis(n, &mut random);
        let back = inverse(&change);
        let moved = |all: &[Matrix], by| all.iter().map(|x| conjugate(x, by)).collect::<Vec<_>>();
        let mut dense = moved(sparse, &change);
        for i in 1..dense.len() {
            dense[i] = &dense[i] + &dense[random.random_range(0..i)];
        }
        let (good, awkward) =
            (problem(sparse, &identity(n), level), problem(&dense, &change, level));
        let (expected, found) = (solve(&good), solve(&awkward));
        assert_eq!(
            (found.kind, found.dimension, &found.relative_orders),
            (expected.kind, expected.dimension, &expected.relative_orders),
            "seed {seed}"
        );
        let there = sift(&awkward, &moved(&expected.generators, &change));
        let here = sift(&good, &moved(&found.generators, &back));
        assert!(there.iter().chain(&here).all(Option::is_some), "seed {seed}");
    }
}

#[test]
fn the_unipotent_generators_of_a_solvable_group_are_those_of_its_radical() {
    let [radical, borel, ..] = families();
    for (seed, mut random) in seeds(6) {
        let (change, lattice) = (dense_basis(8, &mut random), random_basis(8, &mut random));
        let [radical, borel] = [&radical, &borel].map(|algebra| {
            let dense: Vec<_> = algebra.iter().map(|x| conjugate(x, &change)).collect();
            solve(&problem(&dense, &lattice, 1))
        });
        assert_eq!((borel.kind, radical.generators.len()), (Kind::Solvable, 28));
        assert!(borel.generators.ends_with(&radical.generators), "seed {seed}");
    }
}

/// The sum of two square matrices, down the diagonal.
fn direct_sum(a: &Matrix, b: &Matrix) -> Matrix {
    let (n, size) = (a.rows(), a.rows() + b.rows());
    matrix(size, size, |i, j| if i < n || j < n { a.entry(i, j) } else { b.entry(i - n, j - n) })
}

#[test]
fn a_torus_that_also_acts_on_its_tensor_square_has_the_same_units() {
    let fields: [&[i64]; 3] = [&[1, 1, 0, 0], &[-1, -1, 0, 0], &[1, 1, 0, 0, 0]];
    for (top, level) in fields.into_iter().zip([2, 3, 1]) {
        let (ring, n) = (powers(&companion(top)), top.len());
        let one = identity(n);
        let derived = |x: &Matrix| direct_sum(x, &(&kronecker(x, &one) + &kronecker(&one, x)));
        let algebra: Vec<_> = ring.iter().map(derived).collect();
        let (small, large) =
            (problem(&ring, &one, level), problem(&algebra, &identity(n + n * n), level));
        let (expected, found) = (solve(&small), solve(&large));
        assert_eq!(found.relative_orders, expected.relative_orders, "{top:?}");

        let image = |g: &Matrix| direct_sum(g, &kronecker(g, g));
        let mut candidates: Vec<_> = expected.generators.iter().map(image).collect();
        candidates.push(direct_sum(expected.generators.last().unwrap(), &identity(n * n)));
        let members: Vec<_> = sift(&large, &candidates).iter().map(Option::is_some).collect();
        assert_eq!(members, [vec![true; candidates.len() - 1], vec![false]].concat(), "{top:?}");
        let corners: Vec<_> =
            found.generators.iter().map(|g| matrix(n, n, |i, j| g.entry(i, j))).collect();
        assert!(sift(&small, &corners).iter().all(Option::is_some), "{top:?}");
    }
}
