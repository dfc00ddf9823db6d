//! The keys that give G by an algebra, against the same groups given by their Lie algebras.

use rand::RngExt;
use serde_json::{Value, json};
use stabgen::arithmetic::{Group, Kind, Problem};
use stabgen::{Action, Polynomial, RationalMatrix as Matrix};

use crate::support::*;

/// The group at a random lattice and level, unless its generators are too long for a quick test.
fn posed(group: Group, degree: usize, random: &mut Random) -> Option<Problem> {
    let mut problem = Problem::new(group);
    problem.lattice = random.random_bool(0.5).then(|| random_basis(degree, random));
    problem.level = [1u32, 1, 2, 3][random.random_range(0..4)].into();
    let mut summary = problem.clone();
    summary.summary = true;
    solve(&summary).torus.is_none_or(|torus| torus.digits < 300).then_some(problem)
}

/// Checks that the Lie algebra gives the same group, and returns its kind.
fn compare_with_twin(problem: &Problem, lie_algebra: Vec<Matrix>) -> Kind {
    let mut twin = problem.clone();
    twin.group = Group::LieAlgebra(lie_algebra);
    let (own, other) = (solve(problem), solve(&twin));
    assert_eq!(
        (own.kind, own.dimension, &own.relative_orders),
        (other.kind, other.dimension, &other.relative_orders),
        "{problem:?}"
    );
    assert!(sift(&twin, &own.generators).iter().all(Option::is_some), "{problem:?}");
    assert!(sift(problem, &other.generators).iter().all(Option::is_some), "{problem:?}");
    own.kind
}

/// A monic polynomial, often with a repeated factor, and the matrix of x modulo it.
fn random_polynomial(random: &mut Random) -> (Polynomial, Matrix) {
    let mut factor = |degree| {
        let lower: Vec<i64> = (0..degree).map(|_| random.random_range(-4..=4)).collect();
        Polynomial::from_coefficients(lower.into_iter().chain([1]))
    };
    let (line, quadric, cubic, quartic) = (factor(1), factor(2), factor(3), factor(4));
    let f = match random.random_range(0..6) {
        0 => &quadric * &quadric,
        1 => &(&line * &line) * &quadric,
        2 => &line * &cubic,
        3 => quartic,
        4 => cubic,
        _ => quadric,
    };
    let mut top = vec![0; f.degree() as usize];
    for (monomial, c) in &f.terms()[1..] {
        top[monomial.degree() as usize] = -i64::try_from(c).unwrap();
    }
    (f, companion(&top))
}

/// Compares a key that gives the algebra of one matrix with its twin, on random polynomials.
fn check_cyclic_algebras(pose: impl Fn(Polynomial, Matrix, &mut Random) -> (Group, Matrix)) {
    let mut counts = [0, 0];
    for (_, mut random) in seeds(40) {
        let (f, x) = random_polynomial(&mut random);
        let (group, x) = pose(f, x, &mut random);
        if let Some(problem) = posed(group, x.rows(), &mut random) {
            counts[usize::from(compare_with_twin(&problem, powers(&x)) == Kind::Torus)] += 1;
        }
    }
    assert!(counts.iter().all(|&count| count > 7), "{counts:?}");
}

#[test]
fn a_polynomial_gives_the_group_of_the_powers_of_its_companion_matrix() {
    check_cyclic_algebras(|f, x, _| (Group::Polynomial(f), x));
}

#[test]
fn the_centraliser_of_a_cyclic_matrix_is_the_group_of_its_powers() {
    check_cyclic_algebras(|_, x, random| {
        let x = conjugate(&x, &random_basis(x.rows(), random));
        (Group::CentraliserOf(vec![x.clone()]), x)
    });
}

#[test]
fn the_units_of_a_triangular_algebra_are_the_group_of_its_basis() {
    let shapes = [[[1, 0], [0, 0]], [[0, 1], [0, 0]], [[0, 0], [0, 1]]].map(|x| rows(&x));
    let mut count = 0;
    for (_, mut random) in seeds(30) {
        let x = companion(&[random.random_range(-5..=7), random.random_range(0..=1)]);
        let change = random_basis(4, &mut random);
        let tensor = |shape: &Matrix, a: &Matrix| conjugate(&kronecker(shape, a), &change);
        let one = identity(2);
        let generators = [(&one, &x), (&shapes[0], &one), (&shapes[1], &one)];
        let group = Group::UnitsOf(generators.map(|(shape, a)| tensor(shape, a)).into());
        if let Some(problem) = posed(group, 4, &mut random) {
            let basis = shapes.iter().flat_map(|shape| [&one, &x].map(|a| tensor(shape, a)));
            assert_eq!(compare_with_twin(&problem, basis.collect()), Kind::Solvable);
            count += 1;
        }
    }
    assert!(count > 20, "{count}");
}

#[test]
fn a_group_ring_gives_the_group_of_its_regular_representation() {
    let mut count = 0;
    for (seed, mut random) in seeds(18) {
        let (a, b) = [(5, 1), (2, 2), (8, 1), (2, 4), (2, 3), (7, 1)][seed as usize % 6];
        let turn = |start: u32, length: u32| {
            let image = |i| (start..start + length).contains(&i).then(|| (i - start + 1) % length);
            (0..a + b).map(|i| image(i).map_or(i, |offset| start + offset)).collect()
        };
        let (group, n) = (Group::GroupRing(vec![turn(0, a), turn(a, b)]), (a * b) as usize);
        let Some(problem) = posed(group, n, &mut random) else { continue };
        let basis = solve(&problem).basis.unwrap();
        let regular = |g: &Vec<u32>| {
            let times = |h: &[u32]| h.iter().map(|&point| g[point as usize]).collect::<Vec<_>>();
            matrix(n, n, |i, j| i64::from(times(&basis[i]) == basis[j]))
        };
        assert_eq!(compare_with_twin(&problem, basis.iter().map(regular).collect()), Kind::Torus);
        count += 1;
    }
    assert!(count > 8, "{count}");
}

#[test]
fn the_stabiliser_of_a_full_flag_is_a_borel_subgroup_on_either_side() {
    for (seed, mut random) in seeds(24) {
        let n = random.random_range(2..=4);
        let change = random_basis(n, &mut random);
        let flag = (1..n).map(|k| matrix(k, n, |i, j| change.entry(i, j)));
        let mut problem = posed(Group::Subspaces(flag.collect()), n, &mut random).unwrap();
        let places = (0..n).flat_map(|i| (0..=i).map(move |j| (i, j)));
        let unit = |at| conjugate(&matrix(n, n, |i, j| i64::from((i, j) == at)), &change);
        let mut borel: Vec<_> = places.map(unit).collect();
        if seed % 2 == 1 {
            (problem.action, borel) = (Action::Column, borel.iter().map(transpose).collect());
        }
        assert_eq!(compare_with_twin(&problem, borel), Kind::Solvable);
    }
}

#[test]
fn a_compact_answer_multiplies_out_to_the_plain_one() {
    let (mut count, mut products) = (0, 0);
    for (seed, mut random) in seeds(48) {
        let (f, x) = match seed % 4 {
            // These units are long enough to be held as true products.
            0 => {
                let d = 4 * random.random_range(200_000..2_000_000) + 3;
                (Polynomial::from_coefficients([-d, 0, 1]), companion(&[d, 0]))
            }
            1 => {
                let d = random.random_range(20..400);
                (Polynomial::from_coefficients([-d, 0, 0, 1]), companion(&[d, 0, 0]))
            }
            _ => random_polynomial(&mut random),
        };
        let degree = x.rows();
        let group = if seed % 3 == 0 { Group::LieAlgebra(vec![x]) } else { Group::Polynomial(f) };
        let Some(mut problem) = posed(group, degree, &mut random) else { continue };
        let plain = solve(&problem);
        if plain.kind != Kind::Torus {
            continue;
        }
        problem.compact = true;
        let answer = solve(&problem);
        let compact = answer.compact.unwrap();
        let multiplied: Vec<_> =
            compact.powers.iter().map(|e| evaluate(&compact.bases, e, degree)).collect();
        assert_eq!(multiplied, plain.generators, "seed {seed}");
        assert_eq!(answer.relative_orders, plain.relative_orders, "seed {seed}");
        assert!(answer.generators.is_empty());
        count += 1;
        products += usize::from(compact.bases.len() > multiplied.len());
    }
    assert!(count > 15 && products > 2, "{count} {products}");
}

#[test]
fn a_unit_of_97_million_digits_is_refused_plain_and_short_when_compact() {
    let pell = "x^2 - 345678901234567891";
    let (status, _, message) = run("arithmetic -", pell);
    assert!(status == 3 && message.contains("--compact"), "{message}");

    let (status, text, _) = run("arithmetic - --compact --format json", pell);
    assert!(status == 0 && text.len() < 200_000);
    let answer: Value = serde_json::from_str(&text).unwrap();
    assert_eq!(answer["torus"]["classical_regulator"], "224161289.920497");
    assert_eq!((&answer["generators"], &answer["relative_orders"]), (&json!(null), &json!([2, 0])));
    let length = |list: &Value| list.as_array().unwrap().len();
    assert_eq!(length(&answer["powers"][1]), length(&answer["bases"]));
}

#[test]
fn every_format_writes_a_compact_answer() {
    for (format, base) in [
        ("text", "221064*x + 2143295"),
        ("latex", "b_{1}"),
        ("gap", "[[2143295,221064],[20780016,2143295]]"),
        ("gp", "[2143295,221064;20780016,2143295]"),
        ("magma", "2143295,221064, 20780016,2143295"),
    ] {
        let (status, text, _) = run(&format!("arithmetic - --compact --format {format}"), "x^2-94");
        assert!(status == 0 && text.contains(base) && !text.contains("generators"), "{text}");
    }
    let (status, _, message) = run("arithmetic - --compact", "x^2");
    assert!(status == 2 && message.contains("for a torus"), "{message}");
}

/// Its fields of degree 16 and 32 are worked at the same time.
#[test]
fn a_group_ring_with_large_fields_has_the_same_units_on_any_number_of_threads() {
    let problem = json!({"group_ring": [Vec::from_iter((2..=64).chain([1]))]}).to_string();
    let [one, three] =
        [1, 3].map(|n| run(&format!("arithmetic - --format json --threads {n}"), &problem).1);
    assert_eq!(one, three);
    // Higman: the torsion is ±H, and the rank is (64 + 1 + 1)/2 less the 7 cyclic subgroups.
    let answer: Value = serde_json::from_str(&one).unwrap();
    assert_eq!(
        (&answer["torus"]["torsion"], &answer["torus"]["rank"]),
        (&json!("128"), &json!(26))
    );
}
