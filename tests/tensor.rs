//! Tensor products, their factors and their ideals, through the public API and the program.

use std::collections::{BTreeMap, HashSet};
use std::time::Duration;

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;
use stabgen::tensor::factor::{self, Shape, Subject};
use stabgen::tensor::{ideal, product};
use stabgen::{Context, Error, Field, FiniteMatrix, Polynomial, Rational, RationalMatrix};

fn read(text: &str) -> Polynomial {
    text.parse().unwrap()
}

fn gf(order: u64) -> Option<Field> {
    Some(Field::new(order).unwrap())
}

fn tensor(f: &Polynomial, g: &Polynomial, field: Option<Field>) -> Polynomial {
    let problem = product::Problem::new(f.clone(), g.clone(), field);
    product::solve(&problem, &Context::default()).unwrap().polynomial
}

fn solve_factor(subject: Subject, degrees: Option<[usize; 2]>) -> stabgen::Result<factor::Answer> {
    factor::solve(&factor::Problem::new(subject, degrees), &Context::default())
}

/// The verdict on one shape, with any factors checked.
fn shape(h: &Polynomial, field: Option<Field>, degrees: [usize; 2]) -> Shape {
    let answer = solve_factor(Subject::Polynomial(h.clone(), field), Some(degrees));
    let shape = answer.unwrap_or_else(|error| panic!("{h}: {error}")).shapes.remove(0);
    if let Some([f, g]) = &shape.factors {
        assert_eq!([f, g].map(|f| f.degree() as usize), degrees);
        assert_eq!(tensor(f, g, field), *h);
    }
    shape
}

fn monic<T: Into<Rational> + From<u8>>(lower: impl IntoIterator<Item = T>) -> Polynomial {
    Polynomial::from_coefficients(lower.into_iter().chain([1.into()]))
}

fn all_monic(order: u64, degree: usize) -> impl Iterator<Item = Polynomial> + Clone {
    let digits = move |n| (0..degree as u32).map(move |i| n / order.pow(i) % order);
    (0..order.pow(degree as u32)).map(move |n| monic(digits(n)))
}

fn square<T>(size: usize, mut entry: impl FnMut() -> T) -> Vec<Vec<T>> {
    (0..size).map(|_| (0..size).map(|_| entry()).collect()).collect()
}

fn kronecker<T>(a: &[Vec<T>], b: &[Vec<T>], mul: impl Fn(&T, &T) -> T) -> Vec<Vec<T>> {
    let row = |u: &[T], v: &[T]| u.iter().flat_map(|x| v.iter().map(|y| mul(x, y))).collect();
    a.iter().flat_map(|u| b.iter().map(|v| row(u, v))).collect()
}

fn characteristic(subject: Subject, size: usize) -> Polynomial {
    solve_factor(subject, Some([1, size])).unwrap().polynomial
}

#[test]
fn products_have_their_known_values() {
    for (f, g, field, h) in [
        ("(x - 2)*(x - 3)", "(x - 5)*(x + 1/7)", None, "(x - 10)*(x - 15)*(x + 2/7)*(x + 3/7)"),
        ("x^2 - 3", "x^3 - 5", None, "x^6 - 675"),
        ("x^2 + x + 1", "x^2 + x + 1", gf(2), "x^4 + x^3 + x + 1"),
        ("x + 2", "x + 2", gf(4), "x + 3"),
        ("x - 1/2", "x^2 + 8*x", gf(7), "x^2 + 4*x"),
    ] {
        assert_eq!(tensor(&read(f), &read(g), field), read(h));
    }
}

#[test]
fn a_product_is_the_characteristic_polynomial_of_a_kronecker_product() {
    let (mut random, mut count) = (Random::seed_from_u64(1), 0);
    for (m, n) in [(1, 3), (2, 2), (2, 4), (3, 3), (4, 4), (3, 9), (5, 5), (8, 9)] {
        for order in [2, 3, 4, 5, 8, 9, 25, 27, 101, 256, 63_001, 65_536, (1 << 31) - 1] {
            let field = Field::new(order).unwrap();
            let [a, b] = [m, n].map(|size| square(size, || random.random_range(0..order) as u32));
            let of = |rows: &[Vec<u32>]| {
                let matrix = FiniteMatrix::from_rows(field, rows.len(), rows).unwrap();
                characteristic(Subject::FiniteMatrix(matrix), rows.len())
            };
            let both = kronecker(&a, &b, |&x, &y| field.mul(x, y));
            assert_eq!(tensor(&of(&a), &of(&b), Some(field)), of(&both), "over {field}");
            count += 1;
        }
        let mut entry =
            || Rational::from_signeds(random.random_range(-3..4), random.random_range(1..4));
        let [a, b] = [m, n].map(|size| square(size, &mut entry));
        let of = |rows: &[Vec<Rational>]| {
            let matrix = RationalMatrix::from_rows(rows.to_vec()).unwrap();
            characteristic(Subject::RationalMatrix(matrix), rows.len())
        };
        assert_eq!(tensor(&of(&a), &of(&b), None), of(&kronecker(&a, &b, |x, y| x * y)));
    }
    assert_eq!(count, 104);
}

#[test]
fn factors_exist_exactly_for_the_products_of_all_pairs() {
    let mut count = 0;
    let over_two = [(2, 2, 2), (2, 3, 2), (2, 2, 4), (2, 3, 3), (2, 5, 2), (2, 3, 4), (2, 2, 6)];
    let others = [(3, 2, 2), (3, 2, 3), (3, 4, 2), (4, 2, 2), (4, 2, 3), (5, 2, 2), (9, 2, 2)];
    for (order, m, n) in over_two.into_iter().chain(others) {
        let field = gf(order);
        let pairs =
            all_monic(order, m).flat_map(|f| all_monic(order, n).map(move |g| (f.clone(), g)));
        let products: HashSet<_> = pairs.map(|(f, g)| tensor(&f, &g, field)).collect();
        for h in all_monic(order, m * n) {
            let found = shape(&h, field, [m, n]).factors.is_some();
            assert_eq!(found, products.contains(&h), "{h} as {m} by {n} over GF({order})");
            count += 1;
        }
    }
    assert_eq!(count, 28_973);
}

#[test]
fn random_products_over_finite_fields_are_factorised() {
    let mut random = Random::seed_from_u64(2);
    for order in [2, 3, 4, 5, 7, 8, 9, 13, 16, 17, 101, 256, 65_537] {
        for degrees in [[2, 6], [3, 3], [4, 2], [4, 4], [3, 6], [4, 5], [6, 6]] {
            // Sparse factors have roots that differ by roots of unity.
            for density in [0.3, 0.6, 1.0] {
                let mut draw = |i| {
                    let is_present = i == 0 || random.random_bool(density);
                    if is_present { random.random_range(1..order) } else { 0 }
                };
                let [f, g] = degrees.map(|degree| monic((0..degree).map(&mut draw)));
                let h = tensor(&f, &g, gf(order));
                assert!(shape(&h, gf(order), degrees).factors.is_some(), "{f}, {g}, GF({order})");
            }
        }
    }
}

#[test]
fn products_over_q_with_degenerate_roots_are_factorised() {
    let pieces = "x, x - 1, x + 1, x - 2, x + 2, x - 4, x - 1/2, x^2 + 1, x^2 + x + 1, x^2 - x + 1, \
        x^2 - 2, x^2 + 2, x^2 - 1/2, x^2 + 3, x^2 - 2*x + 2, x^2 - 3*x + 3, x^2 - x - 1, \
        x^2 - 3*x + 1, x^3 - 2, x^3 - 4, x^3 + 1, x^3 - 3*x + 1, x^3 - x - 1, x^4 + 1, x^4 + 4, \
        x^4 - 2, x^4 - x^2 + 1, x^4 + x^3 + x^2 + x + 1, x^4 - 10*x^2 + 1, x^5 - 3, x^6 + 27, \
        x^6 + x^3 + 1, x^6 - 2, x^2 - 1048573, x^2 + 1048573*x + 1, x - 1048574";
    let pieces: Vec<_> = pieces.split(',').map(read).collect();
    let (mut random, mut count) = (Random::seed_from_u64(3), 0);
    for degrees in
        [[2, 2], [2, 3], [4, 2], [3, 3], [2, 6], [3, 4], [4, 4], [6, 3], [4, 6]].repeat(60)
    {
        let [f, g] = degrees.map(|degree| {
            let mut f = read("1");
            while f.degree() < degree as u64 {
                let piece = pieces.choose(&mut random).unwrap();
                if f.degree() + piece.degree() <= degree as u64 {
                    f = &f * piece;
                }
            }
            f
        });
        assert!(shape(&tensor(&f, &g, None), None, degrees).factors.is_some(), "{f} and {g}");
        count += 1;
    }
    assert_eq!(count, 540);
}

/// The map from pairs of factors is finite, so its image is the whole hypersurface.
#[test]
fn quartics_have_factors_over_the_closure_exactly_on_the_hypersurface() {
    let mut only_over_extensions = 0;
    for (order, range) in [(0, -2..3), (2, 0..2), (3, 0..3), (7, 0..7_i64)] {
        let size = range.end - range.start;
        for n in 0..size.pow(4) {
            let [c4, c3, c2, c1] = [0, 1, 2, 3].map(|i| range.start + n / size.pow(i) % size);
            let value = c1 * c1 * c4 - c3 * c3;
            let field = if order == 0 { None } else { gf(order as u64) };
            let found = shape(&monic([c4, c3, c2, c1]), field, [2, 2]);
            assert_eq!(found.over_closure, Some(value.checked_rem(order).unwrap_or(value) == 0));
            only_over_extensions += usize::from(found.factors.is_none() && value == 0);
        }
    }
    assert!(only_over_extensions > 50);
}

#[test]
fn every_shape_is_tried_without_degrees() {
    let h = tensor(&read("x^3 - x - 1"), &read("x^4 + 2*x + 5"), None);
    let answer = solve_factor(Subject::Polynomial(h, None), None).unwrap();
    let verdicts: Vec<_> = answer.shapes.iter().map(|s| (s.degrees, s.factors.is_some())).collect();
    assert_eq!(verdicts, [([2, 6], false), ([3, 4], true)]);
    let prime_degree = solve_factor(Subject::Polynomial(read("x^7 - 1"), None), None).unwrap();
    assert_eq!(prime_degree.factors(), None);
}

fn counts_by_weight(degrees: [usize; 2], bound: Option<usize>) -> (Vec<(usize, usize)>, bool) {
    let answer = ideal::solve(&ideal::Problem::new(degrees, bound), &Context::default()).unwrap();
    let mut counts = BTreeMap::new();
    answer
        .generators
        .iter()
        .for_each(|generator| *counts.entry(generator.weight).or_default() += 1);
    (Vec::from_iter(counts), answer.complete)
}

#[test]
fn the_ideals_are_those_of_the_thesis() {
    assert_eq!(counts_by_weight([1, 9], None), (vec![], true));
    assert_eq!(counts_by_weight([2, 2], Some(5)), (vec![], false));
    assert_eq!(counts_by_weight([2, 2], Some(usize::MAX)), (vec![(6, 1)], true));
    assert_eq!(counts_by_weight([2, 3], Some(21)), (vec![(19, 1), (20, 1), (21, 2)], false));
    assert_eq!(counts_by_weight([1000, 1000], Some(12)), (vec![], false));
    assert_eq!(counts_by_weight([3, 3], Some(0)), (vec![], false));

    let (counts, complete) = counts_by_weight([3, 2], None);
    assert_eq!(counts.iter().map(|count| count.1).sum::<usize>(), 16);
    assert_eq!((counts[0].0, counts[counts.len() - 1].0, complete), (19, 30, true));
}

#[test]
fn the_generators_do_not_depend_on_the_seed() {
    let problem = ideal::Problem::new([3, 2], Some(24));
    let [a, b] = [1, 2].map(|seed| ideal::solve(&problem, &Context::default().with_seed(seed)));
    assert_eq!(a.unwrap(), b.unwrap());
}

#[test]
fn bad_problems_are_refused_with_their_cause() {
    for (h, field, degrees, cause) in [
        ("3*x^4 + 1", None, [2, 2], "not monic"),
        ("5*x^4 + 2*x", gf(5), [2, 2], "not monic"),
        ("1", None, [1, 1], "constant"),
        ("x^5 + 1", None, [2, 3], "2 times 3 is not 5"),
        ("x^4", None, [0, 4], "at least 1"),
        ("x^4", None, [usize::MAX, 2], "is not 4"),
        ("x^4 + x[1,2]", None, [2, 2], "unknown variable x[1,2]"),
        ("x^4 + 4", gf(4), [2, 2], "not in GF(4)"),
        ("x^4 + 1/5", gf(5), [2, 2], "divisible by 5"),
    ] {
        let error = solve_factor(Subject::Polynomial(read(h), field), Some(degrees)).unwrap_err();
        assert!(matches!(&error, Error::Invalid(m) if m.contains(cause)), "{h}: {error}");
    }
    let unbounded = ideal::solve(&ideal::Problem::new([4, 2], None), &Context::default());
    assert!(matches!(unbounded, Err(Error::Invalid(m)) if m.contains("max_weight")));
}

#[test]
fn sizes_that_cannot_finish_are_refused_and_long_runs_stop() {
    let context = Context::default();
    for bound in [60, usize::MAX] {
        let huge = ideal::solve(&ideal::Problem::new([usize::MAX, 3], Some(bound)), &context);
        assert!(matches!(huge, Err(Error::Limit(_))));
    }
    let long = product::Problem::new(read("x^1000 + 1"), read("x^1000 + x"), None);
    assert!(matches!(product::solve(&long, &context), Err(Error::Limit(_))));

    let hurried = context.with_timeout(Duration::from_millis(50));
    assert_eq!(
        ideal::solve(&ideal::Problem::new([3, 3], Some(38)), &hurried),
        Err(Error::TimedOut)
    );
}

#[test]
fn a_huge_splitting_field_is_avoided() {
    let (mut random, field) = (Random::seed_from_u64(4), gf(101));
    for degrees in [[2, 40], [30, 3]] {
        let [f, g] = degrees.map(|degree| monic((0..degree).map(|_| random.random_range(1..101))));
        assert!(shape(&tensor(&f, &g, field), field, degrees).factors.is_some(), "{f} and {g}");
    }
}

/// The exit status of the program on a problem, and all that it prints.
fn run(command: &str, problem: &str) -> (Option<i32>, String) {
    let mut program = assert_cmd::cargo::cargo_bin_cmd!("stabgen");
    let output = program.args(["tensor", command, "-"]).write_stdin(problem).output().unwrap();
    (output.status.code(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

#[test]
fn the_program_answers_and_refuses() {
    for (command, problem, status, words) in [
        ("product", r#"{"field": 9, "factors": ["x + 3", "x + 3"]}"#, 0, "x + 8"),
        ("product", r#"{"field": 4, "factors": ["(x + 2)^2", "x"]}"#, 2, "expanded"),
        ("product", r#"{"factors": ["x^2 + zed", "x"]}"#, 2, "unknown variable zed"),
        ("product", r#"{"factors": ["x"]}"#, 2, "two are needed"),
        ("factor", r#"{"field": 5, "polynomial": "x^4 + 2"}"#, 0, "only over an extension"),
        ("factor", r#"{"polynomial": "x^4 + x + 1"}"#, 0, "nor over any extension"),
        ("factor", r#"{"matrix": [[1, 2], [3, 4]]}"#, 0, "x^2 - 5*x - 2"),
        ("factor", r#"{"matrix": [[1, 2]]}"#, 2, "square"),
        ("factor", r#"{"polynomial": "x^5000"}"#, 3, "limit"),
        ("ideal", r#"{"degrees": [2, 2]}"#, 0, "c1^2*c4 - c3^2"),
        ("ideal", r#"{"degrees": [3, 3], "max_weight": 42}"#, 3, "reaches weight 41"),
    ] {
        let (code, printed) = run(command, problem);
        assert!(code == Some(status) && printed.contains(words), "{problem}: {code:?}, {printed}");
    }
}
