use rand::RngExt;
use stabgen::arithmetic::{Group, Kind, Method, Problem, Proof};
use stabgen::{Action, Rational, RationalMatrix as Matrix};

use crate::support::*;

/// Generators of a unipotent Lie algebra in a random basis, a lattice and a level.
fn random_input(random: &mut Random) -> (Vec<Matrix>, Matrix, u32) {
    let n = random.random_range(2..=6);
    let (basis, density) = (random_basis(n, random), random.random_range(0.2..0.9));
    let generators = (0..random.random_range(1..=3)).map(|_| {
        let x = matrix(n, n, |i, j| {
            if i < j && random.random_bool(density) { random.random_range(-3..=3) } else { 0 }
        });
        conjugate(&x, &basis)
    });
    (generators.collect(), random_basis(n, random), [1, 1, 2, 6][random.random_range(0..4)])
}

fn exp(x: &Matrix) -> Matrix {
    let step = |sum: Matrix, k| {
        &identity(x.rows()) + &scaled(&(&sum * x), &Rational::from_unsigneds(1, k))
    };
    (1..x.rows()).rev().fold(identity(x.rows()), step)
}

#[test]
fn the_papers_example_has_the_papers_generators() {
    let at = |places: &[(usize, usize)]| matrix(4, 4, |i, j| i64::from(places.contains(&(i, j))));
    let algebra = vec![at(&[(0, 2)]), at(&[(0, 3)]), at(&[(1, 2), (2, 3)])];
    let mut problem = Problem::new(Group::LieAlgebra(algebra.clone()));
    problem.presentation = true;
    let answer = solve(&problem);
    let square = rows(&[[1, 0, 0, 0], [0, 1, 2, 2], [0, 0, 1, 2], [0, 0, 0, 1]]);
    assert_eq!(answer.generators, [exp(&algebra[0]), square, exp(&algebra[1])]);
    assert_eq!(
        (answer.kind, answer.proof, answer.hirsch_length),
        (Kind::Unipotent, Proof::Proved, 3)
    );
    let relations: Vec<_> = answer.relations.unwrap().iter().map(ToString::to_string).collect();
    assert_eq!(relations, ["[g2,g1] = g3^-2"]);
}

#[test]
fn the_shift_in_g_n_needs_the_product_of_the_primes_below_n_minus_1() {
    let answer = example("g 15", "");
    assert_eq!(answer["generators"][1][1][2], 2 * 3 * 5 * 7 * 11 * 13);
}

#[test]
fn each_family_has_its_known_dimension() {
    let families = [("g 9", 9), ("h 9", 8), ("heisenberg 3", 7), ("unitriangular 6", 15)];
    let nilradicals = [("g2", 6), ("f4", 24), ("e6", 36), ("e7", 63), ("e8", 120)];
    let nilradicals = nilradicals.map(|(name, roots)| (format!("nilradical-{name}"), roots));
    for (name, dimension) in
        families.map(|(name, d)| (name.to_owned(), d)).into_iter().chain(nilradicals)
    {
        assert_eq!(example(&name, "--summary")["dimension"], dimension, "{name}");
    }
}

#[test]
fn the_two_methods_give_the_same_generators() {
    let mut noncommutative = 0;
    for (seed, mut random) in seeds(150) {
        let (algebra, lattice, level) = random_input(&mut random);
        let mut problem = problem(&algebra, &lattice, level);
        problem.presentation = true;
        let by_bands = solve(&problem);
        problem.method = Method::Derived;
        assert_eq!(solve(&problem), by_bands, "seed {seed}");
        noncommutative += usize::from(!by_bands.relations.unwrap().is_empty());
    }
    assert!(noncommutative > 30);
}

#[test]
fn the_answer_depends_on_the_group_and_the_lattice_only() {
    for (seed, mut random) in seeds(60) {
        let (algebra, lattice, level) = random_input(&mut random);
        let answer = solve(&problem(&algebra, &lattice, level));
        let n = lattice.rows();
        let shear =
            matrix(
                n,
                n,
                |i, j| if i > j { random.random_range(-5..=5) } else { i64::from(i == j) },
            );
        let mut other =
            problem(&[], &scaled(&(&shear * &lattice), &Rational::from_signeds(-3, 7)), level);
        other.group = Group::ClosureOf(answer.generators.iter().rev().map(|g| g * g).collect());
        assert_eq!(solve(&other), answer, "seed {seed}");
    }
}

#[test]
fn a_change_of_basis_conjugates_the_group_and_the_column_action_transposes_it() {
    for (seed, mut random) in seeds(60) {
        let (algebra, lattice, level) = random_input(&mut random);
        let (first, basis) =
            (problem(&algebra, &lattice, level), random_basis(lattice.rows(), &mut random));
        let there = |list: &[Matrix]| {
            list.iter().map(|x| transpose(&conjugate(x, &basis))).collect::<Vec<_>>()
        };
        let back = |g: &Matrix| conjugate(&transpose(g), &inverse(&basis));
        let mut second = problem(&there(&algebra), &(&lattice * &basis), level);
        second.action = Action::Column;
        let returned: Vec<_> = solve(&second).generators.iter().map(back).collect();
        let members = [sift(&second, &there(&solve(&first).generators)), sift(&first, &returned)];
        assert!(members.iter().flatten().all(Option::is_some), "seed {seed}");
    }
}

#[test]
fn words_come_back_as_their_exponents() {
    for (seed, mut random) in seeds(60) {
        let (algebra, lattice, level) = random_input(&mut random);
        let problem = problem(&algebra, &lattice, level);
        let answer = solve(&problem);
        let word = random_word(&answer, &mut random);
        let element = evaluate(&answer.generators, &word, answer.degree);
        assert_eq!(sift(&problem, &[element]), [Some(word)], "seed {seed}");
    }
}

#[test]
fn a_rational_point_is_a_member_exactly_when_it_preserves_the_lattice() {
    let mut counts = [0, 0];
    for (seed, mut random) in seeds(60) {
        let (algebra, lattice, level) = random_input(&mut random);
        let multiples = [1, 2, 3, 4, 6, 12, 24, 60, 720, 720 * 720].map(Rational::from);
        let mut point = |k| {
            algebra.iter().fold(identity(lattice.rows()), |product, x| {
                &product * &exp(&scaled(x, &(k * Rational::from(random.random_range(-2..=2)))))
            })
        };
        let points: Vec<_> = multiples.iter().map(&mut point).collect();
        for (g, exponents) in points.iter().zip(sift(&problem(&algebra, &lattice, level), &points))
        {
            assert_eq!(exponents.is_some(), preserves(g, &lattice, level), "seed {seed}");
            counts[usize::from(exponents.is_some())] += 1;
        }
    }
    assert!(counts.iter().all(|&count| count > 150), "{counts:?}");
}

#[test]
fn integer_matrices_outside_the_group_are_not_members() {
    let problem = problem(&[rows(&[[0, 1, 0], [0, 0, 0], [0, 0, 0]])], &identity(3), 1);
    let strangers =
        [[[1, 1, 1], [0, 1, 0], [0, 0, 1]], [[1, 0, 0], [1, 1, 0], [0, 0, 1]], [[0; 3]; 3]];
    assert_eq!(sift(&problem, &strangers.map(|x| rows(&x))), [None, None, None]);
}
