//! `normaliser` and `canonical`, through the public API and the program.

use std::time::Duration;

use assert_cmd::cargo::cargo_bin_cmd;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde_json::{Value, json};
use stabgen::{Context, Error, Field, FiniteMatrix, Limits, canonical, normaliser};

/// The exit status, standard output and standard error.
fn run(arguments: &[&str], input: &str) -> (i32, String, String) {
    let output = cargo_bin_cmd!("stabgen").args(arguments).write_stdin(input).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

fn answer(command: &str, problem: &Value) -> Value {
    let (status, output, errors) = run(&[command, "-", "--format", "json"], &problem.to_string());
    assert_eq!(status, 0, "{errors}");
    serde_json::from_str(&output).unwrap()
}

fn example(arguments: &[&str]) -> Value {
    serde_json::from_str(&run(&[&["example"], arguments].concat(), "").1).unwrap()
}

fn random_matrix(field: Field, rows: usize, columns: usize, seed: u64) -> FiniteMatrix {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    let mut row = |_| (0..columns).map(|_| random.random_range(0..field.order())).collect();
    FiniteMatrix::from_rows(field, columns, &(0..rows).map(&mut row).collect::<Vec<Vec<_>>>())
        .unwrap()
}

#[test]
fn the_examples_have_their_known_orders() {
    // 2^4 3^6, and the order of GL(3,4).
    assert_eq!(answer("normaliser", &example(&["flag", "4"]))["order"], "11664");
    let spread = answer("normalizer", &example(&["spread", "3"]));
    assert_eq!(spread["order"], "181440");
    assert_eq!(spread["factors"], json!([{"dimension": 3, "field": 4, "multiplicity": 2}]));
    assert_eq!(spread["generators"].as_array().unwrap().len(), 2);
    assert_eq!(answer("normaliser", &example(&["five-subspaces", "60"]))["order"], "2");

    let vector = answer("canonical", &example(&["thesis-vector"]));
    assert_eq!(
        (&vector["canonical"], &vector["stabiliser_order"]),
        (&json!([0, 1, 0]), &json!("4"))
    );
    let plane = answer("canonical", &example(&["thesis-subspace"]));
    assert_eq!(plane["canonical"], json!([[1, 0, 0], [0, 1, 0]]));
}

#[test]
fn four_points_of_a_line_are_equivalent_only_with_the_same_cross_ratio() {
    let points = |x: u32| json!([[[1, 0]], [[0, 1]], [[1, 1]], [[1, x]]]);
    for x in 2..7 {
        let problem = json!({"field": 7, "subspaces": points(3), "images": points(x)});
        assert_eq!(answer("normaliser", &problem)["transporter"].is_null(), x != 3);
    }
    let without = answer("normaliser", &json!({"field": 7, "subspaces": points(3)}));
    assert_eq!((without.get("transporter"), &without["order"]), (None, &json!("6")));
}

#[test]
fn the_dimension_may_come_from_the_images_or_from_its_key() {
    let problem = json!({"field": 2, "subspaces": [[]], "images": [[[0, 0, 0]]]});
    assert_eq!(answer("normaliser", &problem)["order"], "168");
    let problem = json!({"field": 2, "generators": [], "subspace": [], "dimension": 2});
    assert_eq!(answer("canonical", &problem)["transporter"], json!([[1, 0], [0, 1]]));
}

#[test]
fn matrices_on_columns_have_the_transposed_shape() {
    let shape = |action| {
        let problem = json!({"field": 2, "subspaces": [[[0, 0, 1]]], "action": action});
        run(&["normaliser", "-"], &problem.to_string()).1
    };
    assert!(shape("row").contains("[A *]\n[. B]\n"));
    assert!(shape("column").contains("[A .]\n[* B]\n"));
}

#[test]
fn bad_problems_are_refused_with_their_cause() {
    let shear = json!([[1, 1], [0, 1]]);
    let moving = |generators| json!({"field": 2, "generators": generators, "vector": [1, 0]});
    for (command, problem, status, cause) in [
        ("normaliser", json!({"field": 6, "subspaces": [[[1, 0]]]}), 2, "prime power"),
        ("normaliser", json!({"field": 2, "subspaces": [[[1, 0]], [[1]]]}), 2, "length"),
        ("normaliser", json!({"field": 2, "subspaces": [[]]}), 2, "dimension"),
        ("normaliser", json!({"field": 2, "subspaces": [], "dimension": 4000}), 3, "digits"),
        ("normaliser", json!({"field": 131_072, "subspaces": [[[1]]]}), 3, "65536"),
        ("canonical", moving(json!([shear, [[1, 1], [1, 1]]])), 2, "generator 2 is singular"),
        ("canonical", moving(json!([shear, [[1, 0], [1, 1]]])), 2, "p-group"),
        ("canonical", moving(json!([[[1]]])), 2, "length 2"),
        ("canonical", json!({"field": 2, "generators": [], "subspace": []}), 2, "dimension"),
    ] {
        let (found, output, errors) = run(&[command, "-"], &problem.to_string());
        assert!(
            found == status && output.is_empty() && errors.contains(cause),
            "{problem}: {errors}"
        );
    }
}

/// The centraliser of an irreducible matrix of size e is GF(q^e), here with a large q^e - 1.
#[test]
fn generation_is_called_proved_only_when_the_unit_group_is_factored() {
    // Both trinomials x^e + x^k + 1 are irreducible. 2^127 - 1 is prime, and 2^199 - 1 is the product
    // of a prime near 2^37 and one near 2^162, which is past the effort spent on factoring.
    for (e, k, proof, generators) in [(127, 1, "proved", 1), (199, 34, "probable", 8)] {
        let unit = |j: usize| (0..e).map(|n| u32::from(n == j)).collect::<Vec<_>>();
        let times_x = |i| {
            if i + 1 < e {
                unit(i + 1)
            } else {
                (0..e).map(|n| u32::from(n == 0 || n == k)).collect()
            }
        };
        let graph = |left: &dyn Fn(usize) -> Vec<u32>, right: &dyn Fn(usize) -> Vec<u32>| {
            (0..e).map(|i| [left(i), right(i)].concat()).collect::<Vec<_>>()
        };
        let zero = |_| unit(e);
        let subspaces =
            [graph(&unit, &zero), graph(&zero, &unit), graph(&unit, &unit), graph(&unit, &times_x)];
        let answer = answer("normaliser", &json!({"field": 2, "subspaces": subspaces}));
        let one = stabgen::Natural::from(1u8);
        assert_eq!(answer["order"], ((&one << e) - &one).to_string());
        assert_eq!(
            (&answer["proof"], answer["generators"].as_array().unwrap().len()),
            (&json!(proof), generators)
        );
    }
}

#[test]
fn a_seed_fixes_the_answer_and_never_changes_the_order() {
    let field = Field::new(4).unwrap();
    let subspaces = (0..4).map(|seed| random_matrix(field, 12, 24, seed)).collect();
    let problem = normaliser::Problem::new(field, 24, subspaces);
    let solve = |seed| normaliser::solve(&problem, &Context::default().with_seed(seed)).unwrap();
    assert_eq!(solve(1), solve(1));
    assert!((2..8).all(|seed| solve(seed).order == solve(1).order));
}

#[test]
fn limits_and_deadlines_stop_both_algorithms() {
    let field = Field::new(3).unwrap();
    let subspaces = (0..5).map(|seed| random_matrix(field, 20, 40, seed)).collect();
    let subspaces = normaliser::Problem::new(field, 40, subspaces);
    let shift = |k| -> Vec<Vec<u32>> {
        (0..40)
            .map(|i| (0..40).map(|j| u32::from(j == i || (j == i + 1 && i % k == 0))).collect())
            .collect()
    };
    let generators = [1, 3].map(|k| FiniteMatrix::from_rows(field, 40, &shift(k)).unwrap());
    let point = canonical::Point::Vector(random_matrix(field, 1, 40, 0));
    let group = canonical::Problem::new(generators.into(), point);
    let errors = |context: Context| {
        [normaliser::solve(&subspaces, &context).err(), canonical::solve(&group, &context).err()]
    };
    let mut limits = Limits::default();
    limits.memory = 10_000;
    assert!(
        errors(Context::default().with_limits(limits))
            .iter()
            .all(|e| matches!(e, Some(Error::Limit(_))))
    );
    assert_eq!(
        errors(Context::default().with_timeout(Duration::ZERO)),
        [const { Some(Error::TimedOut) }; 2]
    );
}
