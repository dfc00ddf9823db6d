use rand::{RngExt, SeedableRng};
use rustc_hash::FxHashSet;

use super::{Group, Point, Problem, check, solve};
use crate::context::Random;
use crate::finite::tests::{elements, invertible};
use crate::finite::{Field, Matrix};
use crate::{Action, Context, Error};

fn matrix<const N: usize>(order: u64, rows: &[[u32; N]]) -> Matrix {
    Matrix::from_rows(Field::new(order).unwrap(), N, rows).unwrap()
}

fn unitriangular(field: Field, size: usize, density: u32, random: &mut Random) -> Matrix {
    Matrix::from_fn(field, size, size, |i, j| {
        let is_free = i < j && random.random_ratio(density, 4);
        if is_free { field.random(random) } else { u32::from(i == j) }
    })
}

fn random_point(field: Field, size: usize, random: &mut Random) -> Point {
    match random.random_range(0..=size) {
        0 => Point::Vector(Matrix::random(field, 1, size, random)),
        rows => Point::Subspace(Matrix::random(field, rows.min(size - 1), size, random)),
    }
}

/// Schwingel's Definitions 3.6 and 3.10: later rows count first, and an early zero is less.
fn zero_pattern(point: &Point) -> Vec<bool> {
    point.rows().to_rows().into_iter().rev().flatten().map(|x| x != 0).collect()
}

#[test]
fn the_thesis_example_of_a_subspace() {
    let a = matrix(2, &[[1, 1, 0], [0, 1, 0], [0, 0, 1]]);
    let b = matrix(2, &[[1, 0, 0], [0, 1, 1], [0, 0, 1]]);
    let problem = Problem::new(vec![a, b], Point::Subspace(matrix(2, &[[1, 0, 1], [0, 1, 1]])));
    let answer = solve(&problem, &Context::default()).unwrap();
    assert_eq!(answer.canonical, Point::Subspace(matrix(2, &[[1, 0, 0], [0, 1, 0]])));
    assert_eq!(answer.stabiliser, [matrix(2, &[[1, 1, 0], [0, 1, 0], [0, 0, 1]])]);
}

#[test]
fn two_shears_generate_a_group_over_the_prime_field() {
    for (order, expected) in [(5, 5u32), (4, 4), (9, 9)] {
        let shears = [matrix(order, &[[1, 1], [0, 1]]), matrix(order, &[[1, 3], [0, 1]])];
        let group = Group::new(shears[0].field(), 2, &shears, Action::Row, &Context::default());
        assert_eq!(group.unwrap().order(), expected);
    }
}

#[test]
fn generators_of_no_p_group_are_refused() {
    let upper = matrix(2, &[[1, 1], [0, 1]]);
    for (generators, cause) in [
        (vec![upper.clone(), matrix(2, &[[1, 1], [0, 0]])], "generator 2 is singular"),
        (vec![matrix(2, &[[0, 1], [1, 1]])], "generator 1 is not unipotent"),
        (vec![upper.clone(), upper.transposed()], "some product"),
        (vec![upper.clone(), matrix(2, &[[1, 1]])], "generator 2 has size 1 by 2"),
        (vec![matrix(4, &[[1, 1], [0, 1]])], "over the field GF(4)"),
        (vec![matrix(2, &[[1]])], "the vector has length 2"),
    ] {
        let problem = Problem::new(generators, Point::Vector(matrix(2, &[[1, 0]])));
        let error = solve(&problem, &Context::default()).unwrap_err();
        assert!(matches!(&error, Error::Invalid(message) if message.contains(cause)), "{error}");
    }
}

#[test]
fn answers_agree_with_listing_the_group_and_the_orbit() {
    let (mut random, context) = (Random::seed_from_u64(3), Context::default());
    let mut proper_stabilisers = 0;
    for (order, size) in [(2, 5), (2, 6), (3, 4), (3, 5), (4, 4), (5, 4), (9, 3), (13, 3)] {
        let field = Field::new(order).unwrap();
        for round in 0..24 {
            let is_hidden = round % 2 == 1;
            let identity = Matrix::identity(field, size);
            let basis = if is_hidden { invertible(field, size, &mut random) } else { identity };
            let generators: Vec<Matrix> = (0..1 + round % 3)
                .map(|_| unitriangular(field, size, 1 + round % 4, &mut random))
                .map(|g| &(&basis * &g) * &basis.inverse().unwrap())
                .collect();
            let listed = elements(field, size, &generators);
            let point = random_point(field, size, &mut random);
            let answer = solve(&Problem::new(generators.clone(), point.clone()), &context).unwrap();
            assert_eq!(answer.group_order, listed.len());
            assert!(listed.contains(&answer.transporter));

            let fixes = |g: &&Matrix| answer.canonical.moved(g) == answer.canonical;
            let stabiliser: FxHashSet<Matrix> = listed.iter().filter(fixes).cloned().collect();
            assert_eq!(answer.stabiliser_order, stabiliser.len());
            assert_eq!(elements(field, size, &answer.stabiliser), stabiliser);
            for (n, g) in answer.stabiliser.iter().enumerate() {
                let tail = elements(field, size, &answer.stabiliser[n + 1..]);
                let commutator = |h| &(g * h) * &(h * g).inverse().unwrap();
                assert!(answer.stabiliser.iter().all(|h| tail.contains(&commutator(h))));
            }
            proper_stabilisers +=
                usize::from(1 < stabiliser.len() && stabiliser.len() < listed.len());

            if !is_hidden && field.degree() == 1 {
                let least = listed.iter().map(|g| point.moved(g)).min_by_key(zero_pattern);
                assert_eq!(least.as_ref(), Some(&answer.canonical));
            }
            let mut others = generators.clone();
            others.insert(0, &generators[0] * &answer.transporter);
            others.reverse();
            let mut again = Problem::new(others.iter().map(Matrix::transposed).collect(), point);
            (again.point, again.action) = (again.point.moved(&others[0]), Action::Column);
            assert_eq!(solve(&again, &context).unwrap().canonical, answer.canonical);
        }
    }
    assert!(proper_stabilisers > 50, "{proper_stabilisers}");
}

/// Groups this large fill their deep bands, which the listed ones seldom do. Doubling each generator
/// gives an isomorphic group that fills none, and so takes the plain path.
#[test]
fn full_bands_do_not_change_the_order() {
    let (mut random, context) = (Random::seed_from_u64(4), Context::default());
    for (order, size) in [(2, 14), (2, 18), (3, 12), (4, 9), (7, 10), (65537, 9)] {
        let field = Field::new(order).unwrap();
        let generators = [(); 2].map(|()| unitriangular(field, size, 4, &mut random));
        let doubled = generators.each_ref().map(|g| {
            let mut double = Matrix::zero(field, 2 * size, 2 * size);
            [0, size].into_iter().for_each(|corner| double.set_block(corner, corner, g));
            double
        });
        let group = Group::new(field, size, &generators, Action::Row, &context).unwrap();
        let plain = Group::new(field, 2 * size, &doubled, Action::Row, &context).unwrap();
        assert_eq!(group.order(), plain.order());
        assert!(group.base.len() > size);
        let point = random_point(field, size, &mut random);
        let [first, second] = [point.moved(&generators[0]), point]
            .map(|point| group.canonical(&point, &context).unwrap());
        assert_eq!(first.canonical, second.canonical);
    }
}

#[test]
fn the_check_rejects_a_spoiled_transporter_and_a_spoiled_stabiliser() {
    let (one, shear) = (matrix(3, &[[1, 0], [0, 1]]), matrix(3, &[[1, 1], [0, 1]]));
    for kind in [Point::Vector, Point::Subspace] {
        let [point, form] = [[1, 2], [1, 0]].map(|row| kind(matrix(3, &[row])));
        let passes = |transporter, g: &Matrix| {
            check(&point, &form, transporter, std::slice::from_ref(g), &Context::default()).is_ok()
        };
        assert!(passes(&shear, &one) && !passes(&one, &one) && !passes(&shear, &shear));
    }
}
