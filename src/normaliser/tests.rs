use malachite::Natural;
use malachite::base::num::arithmetic::traits::Pow;
use rand::{RngExt, SeedableRng};
use rustc_hash::FxHashSet;

use super::{Answer, Problem, solve};
use crate::context::Random;
use crate::finite::tests::{elements, invertible, primitive_matrix};
use crate::finite::{Field, Matrix, Subspace};
use crate::{Context, Error};

fn field(order: u64) -> Field {
    Field::new(order).unwrap()
}

fn answer(subspaces: &[Matrix], images: Option<&[Matrix]>, seed: u64) -> Answer {
    let mut problem =
        Problem::new(subspaces[0].field(), subspaces[0].columns(), subspaces.to_vec());
    problem.images = images.map(<[Matrix]>::to_vec);
    solve(&problem, &Context::default().with_seed(seed)).unwrap()
}

fn hidden(subspaces: &[Matrix], random: &mut Random) -> Vec<Matrix> {
    let g = invertible(subspaces[0].field(), subspaces[0].columns(), random);
    subspaces.iter().map(|rows| rows * &g).collect()
}

fn diagonal(blocks: &[Matrix]) -> Matrix {
    blocks.iter().fold(Matrix::zero(blocks[0].field(), 0, 0), |corner, block| {
        let (rows, columns) = (corner.rows() + block.rows(), corner.columns() + block.columns());
        let mut sum = Matrix::zero(block.field(), rows, columns);
        sum.set_block(0, 0, &corner);
        sum.set_block(corner.rows(), corner.columns(), block);
        sum
    })
}

fn direct_sum(systems: &[Vec<Matrix>]) -> Vec<Matrix> {
    let sum = |i: usize| diagonal(&systems.iter().map(|s| s[i].clone()).collect::<Vec<_>>());
    (0..systems[0].len()).map(sum).collect()
}

/// Two axes and the graphs of 1 and of `maps`. The normaliser is the centraliser of the maps.
fn graphs(maps: &[Matrix]) -> Vec<Matrix> {
    let one = Matrix::identity(maps[0].field(), maps[0].rows());
    let zero = one.scaled(0);
    let graphs = [&zero, &one].into_iter().chain(maps).map(|map| one.beside(map));
    graphs.chain([zero.beside(&one)]).collect()
}

/// A Jordan block with `length` copies of `eigenvalue` on its diagonal.
fn jordan(eigenvalue: &Matrix, length: usize) -> Matrix {
    let mut block = diagonal(&vec![eigenvalue.clone(); length]);
    (eigenvalue.rows()..block.rows()).for_each(|j| block.set(j - eigenvalue.rows(), j, 1));
    block
}

fn generic(field: Field, size: usize, ranks: &[usize], random: &mut Random) -> Vec<Matrix> {
    ranks.iter().map(|&rank| Matrix::random(field, rank, size, random)).collect()
}

fn random_system(field: Field, size: usize, count: usize, random: &mut Random) -> Vec<Matrix> {
    let ranks: Vec<usize> = (0..count).map(|_| random.random_range(0..=size)).collect();
    generic(field, size, &ranks, random)
}

/// The dimension of the algebra from the thesis's d^2 unknowns.
fn plain_dimension(subspaces: &[Matrix]) -> usize {
    let (field, size) = (subspaces[0].field(), subspaces[0].columns());
    let mut equations = Matrix::zero(field, 0, size * size);
    for rows in subspaces {
        let functionals = rows.clone().right_nullspace();
        let count = functionals.rows();
        equations.append(&Matrix::from_fn(field, rows.rows() * count, size * size, |n, k| {
            field.mul(rows.get(n / count, k / size), functionals.get(n % count, k % size))
        }));
    }
    size * size - equations.rank()
}

/// Checks that the generators have the shape, and returns the number of elements of the algebra.
fn check_shape(answer: &Answer) -> Natural {
    let (basis, blocks) = (&answer.shape.basis, &answer.shape.blocks);
    let degree =
        |q: &Natural| (1..).find(|&e| Natural::from(basis.field().order()).pow(e) == *q).unwrap();
    let mut ranges = Vec::new();
    for (index, block) in blocks.iter().enumerate() {
        let factor = &answer.factors[block.factor];
        let width = factor.dimension * degree(&factor.field) as usize;
        for _ in 0..block.repeats {
            let start = ranges.last().map_or(0, |(_, r): &(usize, std::ops::Range<usize>)| r.end);
            ranges.push((index, start..start + width));
        }
    }
    assert_eq!(ranges.last().unwrap().1.end, basis.rows());
    let inverse = basis.inverse().unwrap();
    for g in answer.generators.iter().map(|g| &(basis * g) * &inverse) {
        for ((a, rows), (b, columns)) in
            ranges.iter().flat_map(|r| ranges.iter().map(move |c| (r, c)))
        {
            let block = g.block(rows.clone(), columns.clone());
            assert!(rows == columns || blocks[*a].reaches.contains(b) || block.is_zero());
            if blocks[*a].factor == blocks[*b].factor {
                assert_eq!(
                    g.block(rows.clone(), rows.clone()),
                    g.block(columns.clone(), columns.clone())
                );
            }
        }
    }
    let matrices = answer.factors.iter().map(|f| (&f.field).pow(f.dimension.pow(2) as u64));
    matrices.product::<Natural>() * &answer.unipotent_order
}

#[test]
fn the_whole_general_linear_group_is_generated() {
    for (order, size, expected) in [
        (2, 1, 1usize),
        (2, 2, 6),
        (2, 4, 20160),
        (3, 2, 48),
        (3, 3, 11232),
        (4, 2, 180),
        (4, 3, 181_440),
        (5, 2, 480),
        (7, 2, 2016),
        (8, 2, 3528),
        (9, 2, 5760),
    ] {
        let answer =
            solve(&Problem::new(field(order), size, Vec::new()), &Context::default()).unwrap();
        assert!(answer.order == expected && answer.generators.len() <= 2);
        assert_eq!(elements(field(order), size, &answer.generators).len(), expected);
    }
}

#[test]
fn groups_and_transporters_agree_with_listing_the_general_linear_group() {
    let mut random = Random::seed_from_u64(7);
    let (mut transporters, mut refuted) = (0, 0);
    for (order, size) in [(2, 3), (2, 4), (3, 3), (4, 2), (5, 2), (9, 2)] {
        let field = field(order);
        let entry = |n: u64, k: usize| (n / order.pow(k as u32) % order) as u32;
        let matrices = (0..order.pow((size * size) as u32))
            .map(|n| Matrix::from_fn(field, size, size, |i, j| entry(n, i * size + j)));
        let all: Vec<Matrix> = matrices.filter(|g| g.rank() == size).collect();
        for round in 0..25 {
            let ranks: Vec<usize> =
                (0..1 + round % 5).map(|_| random.random_range(1..size)).collect();
            let [subspaces, images] = [(); 2].map(|()| generic(field, size, &ranks, &mut random));
            let taking_to = |targets: &[Matrix]| -> FxHashSet<Matrix> {
                let targets: Vec<Subspace> = targets.iter().cloned().map(Subspace::span).collect();
                let takes = |g: &&Matrix| {
                    subspaces.iter().zip(&targets).all(|(u, w)| Subspace::span(u * g) == *w)
                };
                all.iter().filter(takes).cloned().collect()
            };
            let (answer, group) =
                (answer(&subspaces, Some(&images), round as u64), taking_to(&subspaces));
            assert_eq!(answer.order, group.len());
            assert!(elements(field, size, &answer.generators) == group, "{subspaces:?}");
            match (answer.transporter, taking_to(&images)) {
                (Some(g), listed) => transporters += usize::from(listed.contains(&g)),
                (None, listed) => refuted += usize::from(listed.is_empty()),
            }
        }
    }
    assert!(transporters + refuted == 150 && transporters > 30 && refuted > 30, "{refuted}");
}

/// Small groups with extension fields, repeated summands and radicals, whose elements can be listed.
#[test]
fn generators_of_sums_reach_the_order() {
    let mut random = Random::seed_from_u64(8);
    let mut with_radical = 0;
    for (order, round) in [2, 3, 4, 5, 9].into_iter().flat_map(|q| (0..60).map(move |n| (q, n))) {
        let field = field(order);
        let mut summands = Vec::new();
        for _ in 0..random.random_range(1..=2) {
            let eigenvalue = primitive_matrix(field, random.random_range(1..=2), &mut random);
            let summand = match random.random_range(0..3) {
                0 => random_system(field, random.random_range(1..4), 4, &mut random),
                _ => graphs(&[jordan(&eigenvalue, random.random_range(1..=4))]),
            };
            summands.extend(vec![summand; 1 + usize::from(random.random_ratio(1, 4))]);
        }
        let subspaces = hidden(&direct_sum(&summands), &mut random);
        let answer = answer(&subspaces, None, round);
        let plain = Natural::from(order).pow(plain_dimension(&subspaces) as u64);
        assert_eq!(check_shape(&answer), plain);
        if answer.order <= 3000 {
            assert_eq!(
                answer.order,
                elements(field, subspaces[0].columns(), &answer.generators).len()
            );
            with_radical += usize::from(answer.unipotent_order > 1);
        }
    }
    assert!(with_radical > 50, "{with_radical}");
}

/// The centraliser of a regular representation is the group algebra, which is local for a p-group.
#[test]
fn noncommutative_local_algebras_are_generated() {
    let mut random = Random::seed_from_u64(9);
    let dihedral = [[1, 2, 3, 0, 7, 4, 5, 6], [4, 5, 6, 7, 0, 1, 2, 3]];
    let quaternion = [[1, 2, 3, 0, 7, 4, 5, 6], [4, 5, 6, 7, 2, 3, 0, 1]];
    for (order, units) in [(2, 128usize), (4, 49152)] {
        let [first, second] = [dihedral, quaternion].map(|group| {
            let matrix = |images: [usize; 8]| {
                Matrix::from_fn(field(order), 8, 8, |i, j| (images[i] == j).into())
            };
            hidden(&graphs(&group.map(matrix)), &mut random)
        });
        for (subspaces, other) in [(&first, &second), (&second, &first)] {
            let answer = answer(subspaces, Some(other), order);
            assert!(answer.order == units && answer.transporter.is_none());
        }
        assert_eq!(elements(field(order), 16, &answer(&second, None, 0).generators).len(), units);
    }
}

/// These are large enough for links to be used.
#[test]
fn large_sums_agree_with_the_plain_equations_and_with_their_conjugates() {
    let mut random = Random::seed_from_u64(10);
    for (order, round) in [2, 2, 3, 4, 257].into_iter().flat_map(|q| (0..3).map(move |n| (q, n))) {
        let (count, mut summands) = (3 + round as usize % 3, Vec::new());
        for size in [2, 3, 5] {
            let summand = random_system(field(order), size, count, &mut random);
            summands.extend(vec![summand; random.random_range(2..=3)]);
        }
        let sum = direct_sum(&summands);
        let [subspaces, images] = [(); 2].map(|()| hidden(&sum, &mut random));
        let answer = answer(&subspaces, Some(&images), round);
        assert_eq!(
            check_shape(&answer),
            Natural::from(order).pow(plain_dimension(&subspaces) as u64)
        );
        assert!(answer.transporter.is_some());
    }
}

#[test]
fn equal_invariants_do_not_make_a_transporter() {
    let mut random = Random::seed_from_u64(11);
    let zero = Matrix::zero(field(3), 1, 1);
    // Both partitions have the same largest part, number of parts and centraliser dimension.
    let [first, second] = [[5, 3, 3, 3, 1, 1], [5, 4, 2, 2, 2, 1]].map(|parts| {
        hidden(&graphs(&[diagonal(&parts.map(|length| jordan(&zero, length)))]), &mut random)
    });
    assert_eq!(plain_dimension(&first), plain_dimension(&second));
    assert_eq!(answer(&first, Some(&second), 0).transporter, None);
}

#[test]
fn malformed_problems_are_refused() {
    let line = |order, size| Matrix::identity(field(order), size).row(0);
    let mut with_images = Problem::new(field(2), 2, vec![line(2, 2)]);
    with_images.images = Some(Vec::new());
    for (problem, cause) in [
        (Problem::new(field(2), 0, Vec::new()), "dimension is 0"),
        (
            Problem::new(field(2), 2, vec![line(2, 2), line(2, 3)]),
            "subspace 2 has vectors of length 3",
        ),
        (Problem::new(field(2), 2, vec![line(4, 2)]), "over the field GF(4)"),
        (with_images, "number of images is 0"),
    ] {
        let error = solve(&problem, &Context::default()).unwrap_err();
        assert!(matches!(&error, Error::Invalid(message) if message.contains(cause)), "{error}");
    }
    let huge = solve(&Problem::new(field(2), 1 << 40, Vec::new()), &Context::default());
    assert!(matches!(huge, Err(Error::Limit(_))));
}
