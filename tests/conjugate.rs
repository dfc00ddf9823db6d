//! `conjugate`, through the public API and the program.

mod common;

use std::collections::{BTreeMap, HashSet};

use common::{printed, stabgen};
use serde_json::{Value, json};
use stabgen::arithmetic::Proof;
use stabgen::conjugate::{Answer, Problem, Reason, solve};
use stabgen::{Context, RationalMatrix as Matrix};

fn answer<const N: usize>(pair: [[[i64; N]; N]; 2], special: bool) -> Answer {
    let [a, b] = pair.map(|rows| Matrix::from_rows(rows).unwrap());
    let mut problem = Problem::new(vec![a.clone()], vec![b.clone()]);
    problem.special = special;
    let answer = solve(&problem, &Context::default()).unwrap();
    assert!(answer.conjugator.iter().all(|x| &a * x == x * &b));
    assert_ne!(answer.conjugator.is_some(), answer.reason.is_some());
    answer
}

fn run(words: &str, problem: &str) -> Value {
    serde_json::from_str(&printed(stabgen(words).args(["-", "--format", "json"]), problem)).unwrap()
}

#[test]
fn each_reason_is_given_where_it_is_the_first() {
    let cases = [
        ([[[1, 1], [0, 1]], [[1, 0], [0, 1]]], Reason::Rational),
        ([[[0, 1], [1, 0]], [[1, 0], [0, -1]]], Reason::Prime(2_u32.into())),
        ([[[0, 1], [-5, 0]], [[1, 2], [-3, -1]]], Reason::IdealClass),
        // Only the sign of the corner can change, and multiples of 7 can be added to it.
        ([[[0, 1], [0, 7]], [[0, 2], [0, 7]]], Reason::Congruence),
        // No integers have x² − 3y² = −1.
        ([[[0, 1], [3, 0]], [[0, -1], [-3, 0]]], Reason::Determinant),
    ];
    for (pair, reason) in cases {
        let found = answer(pair, true);
        assert_eq!(answer(pair, false).conjugator.is_some(), reason == Reason::Determinant);
        assert_eq!((found.reason, found.proof), (Some(reason), Proof::Proved));
    }
}

/// The form ax² + bxy + cy².
type Form = [i64; 3];

/// The forms that Gauss's steps reach. Reducing a form never leaves the box, nor does a cycle of
/// reduced forms with a discriminant below its side.
fn proper_class(start: Form) -> HashSet<Form> {
    let (mut class, mut pending) = (HashSet::from([start]), vec![start]);
    while let Some([a, b, c]) = pending.pop() {
        let steps = [[c, -b, a], [a, b + 2 * a, a + b + c], [a, b - 2 * a, a - b + c]];
        let inside = steps.into_iter().filter(|form| form.iter().all(|x| x.abs() <= 200));
        pending.extend(inside.filter(|&form| class.insert(form)));
    }
    class
}

/// By Latimer and MacDuffee. The forms need not be primitive, and squares are discriminants too.
#[test]
fn classes_of_two_by_two_matrices_are_those_of_binary_quadratic_forms() {
    let mut discriminants = BTreeMap::<i64, Vec<Form>>::new();
    for [a, b, c] in (0..15 * 15 * 15).map(|k| [k / 225 - 7, k / 15 % 15 - 7, k % 15 - 7]) {
        discriminants.entry(b * b - 4 * a * c).or_default().push([a, b, c]);
    }
    let matrix =
        |[a, b, c]: Form| [[(b.rem_euclid(2) - b) / 2, -c], [a, (b.rem_euclid(2) + b) / 2]];
    let mut verdicts = [0, 0];
    for (_, forms) in discriminants.range(-64..=64) {
        let mut classes: Vec<(Form, HashSet<Form>)> = Vec::new();
        for &form in forms {
            if !classes.iter().any(|(_, class)| class.contains(&form)) {
                classes.push((form, proper_class(form)));
            }
        }
        for (i, (first, class)) in classes.iter().enumerate() {
            for (_, other) in classes.iter().skip(i).take(4) {
                let form @ [a, b, c] = *forms.iter().rfind(|&form| other.contains(form)).unwrap();
                let (pair, is_proper) = ([*first, form].map(matrix), class.contains(&form));
                let expected = [is_proper, is_proper || class.contains(&[-a, b, -c])];
                let found = [true, false].map(|special| answer(pair, special).conjugator.is_some());
                assert_eq!(found, expected, "{first:?} and {form:?}");
                verdicts[usize::from(found[1])] += 1;
            }
        }
    }
    assert!(verdicts.iter().all(|&count| count > 200), "{verdicts:?}");
}

#[test]
fn copies_of_an_ideal_of_order_two_are_free_in_pairs() {
    for copies in 1..=7 {
        let problem = printed(&mut stabgen(&format!("example ideal-classes {copies}")), "");
        let test = if copies % 2 == 1 { json!("ideal class") } else { Value::Null };
        let found = run("conjugate", &problem);
        assert_eq!((&found["test"], found["conjugator"].is_null()), (&test, copies % 2 == 1));
    }
}

/// The class group of this field is far out of reach.
#[test]
fn a_random_matrix_of_size_thirty_has_its_short_conjugator_found() {
    let found = run("conjugate --special", &printed(&mut stabgen("example disguised 30"), ""));
    let rows: Vec<Vec<i64>> = serde_json::from_value(found["conjugator"].clone()).unwrap();
    assert!(rows.len() == 30 && rows.concat().iter().all(|x| x.abs() < 1000));
}

#[test]
fn a_no_names_the_riemann_hypothesis_until_it_is_certified() {
    // The forms x² + 10000019y² and 3x² + 2xy + 3333340y² are both reduced.
    let problem = "[[0,1],[-10000019,0]]; [[1,3],[-3333340,-1]]";
    for (words, proof) in [("conjugate", "grh"), ("conjugate --certify", "proved")] {
        let found = run(words, problem);
        assert_eq!((&found["conjugator"], &found["proof"]), (&Value::Null, &json!(proof)));
    }
    assert!(printed(&mut stabgen("conjugate -"), problem).contains("Riemann hypothesis"));
}

#[test]
fn refusals_say_what_is_wrong() {
    let one = json!([[1, 0], [0, 1]]);
    // The quaternions with i² = −1 and j² = 3, and their image under a map of determinant −1.
    let indefinite = |s: i32| {
        json!([
            [[0, s, 0, 0], [-s, 0, 0, 0], [0, 0, 0, -1], [0, 0, 1, 0]],
            [[0, 0, s, 0], [0, 0, 0, 1], [3 * s, 0, 0, 0], [0, 3, 0, 0]]
        ])
    };
    let cases = [
        (json!([one]), json!([one, one]), 2, "number of images is 2"),
        (json!([one]), json!([[[1]]]), 2, "image 1 has size 1"),
        (json!([[[1, 2]]]), json!([[[1, 2]]]), 2, "square"),
        (json!([]), json!([]), 2, "matrices"),
        (indefinite(1), indefinite(-1), 3, "not totally definite"),
    ];
    for (matrices, images, status, words) in cases {
        let problem = json!({"matrices": matrices, "images": images}).to_string();
        let output = stabgen("conjugate - --special").write_stdin(problem).output().unwrap();
        let message = String::from_utf8(output.stderr).unwrap();
        assert!(output.status.code() == Some(status) && message.contains(words), "{message}");
    }
}
