//! Groups given by equations, against the same groups given by their Lie algebras.

use std::collections::HashMap;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;
use stabgen::arithmetic::{Answer, Group, Problem, solve};
use stabgen::{Context, Error, Polynomial, Rational, RationalMatrix, Variable};

type Square = Vec<Vec<i64>>;

/// Equations in the entries of a matrix, as they come out for any matrix of polynomials.
type Equations<'a> = &'a dyn Fn(&[Vec<Polynomial>]) -> Vec<Polynomial>;

fn constant(c: i64) -> Polynomial {
    Rational::from(c).into()
}

fn generic(n: usize) -> Vec<Vec<Polynomial>> {
    let entry = |i, j| Variable::Entry(i as u16, j as u16).into();
    (1..=n).map(|i| (1..=n).map(|j| entry(i, j)).collect()).collect()
}

/// The equations in `text`, parted by semicolons, with these polynomials for the entries.
fn spelt(text: &str, x: &[Vec<Polynomial>]) -> Vec<Polynomial> {
    let mut pieces = text.split('x');
    let mut expanded = pieces.next().unwrap().to_owned();
    for piece in pieces {
        let [i, j] = [0, 1].map(|k| usize::from(piece.as_bytes()[k] - b'1'));
        expanded += &format!("({}){}", x[i][j], &piece[2..]);
    }
    expanded.split(';').map(|f| f.parse().unwrap()).collect()
}

fn by_equations(
    equations: Vec<Polynomial>,
    degree: usize,
    component: bool,
) -> stabgen::Result<Answer> {
    let mut problem = Problem::new(Group::Equations(equations));
    (problem.degree, problem.identity_component) = (Some(degree), component);
    solve(&problem, &Context::default())
}

fn unit(n: usize, entries: &[(usize, usize, i64)]) -> Square {
    let mut matrix = vec![vec![0; n]; n];
    entries.iter().for_each(|&(i, j, c)| matrix[i - 1][j - 1] = c);
    matrix
}

/// Conjugates by the elementary matrix that adds c times row j to row i.
fn conjugate<T: Clone>(
    x: &mut [Vec<T>],
    (i, j, c): (usize, usize, i64),
    add: impl Fn(&T, i64, &T) -> T,
) {
    x[i] = x[i].iter().zip(&x[j]).map(|(a, b)| add(a, c, b)).collect();
    x.iter_mut().for_each(|row| row[j] = add(&row[j], -c, &row[i]));
}

/// Checks that the equations and the Lie algebra give one group, as they stand and after conjugating
/// both: each answer's generators must be members for the other.
fn check(name: &str, equations: Equations<'_>, algebra: &[Square], degree: usize, component: bool) {
    let mut random = Random::seed_from_u64(degree as u64);
    for length in [0, degree + 1] {
        let mut step = || {
            let i = random.random_range(0..degree);
            (i, (i + random.random_range(1..degree)) % degree, [-1, 1][random.random_range(0..2)])
        };
        let steps: Vec<_> = (0..length).map(|_| step()).collect();
        let (mut x, mut algebra) = (generic(degree), algebra.to_vec());
        for &(i, j, c) in steps.iter().rev() {
            conjugate(&mut x, (i, j, -c), |a, c, b| a.clone() + &constant(c) * b);
        }
        for member in &mut algebra {
            steps.iter().for_each(|&step| conjugate(member, step, |a, c, b| a + c * b));
        }

        let found = by_equations(equations(&x), degree, component)
            .unwrap_or_else(|e| panic!("{name}: {e}"));
        let matrices = algebra.into_iter().map(|rows| RationalMatrix::from_rows(rows).unwrap());
        let mut problem = Problem::new(Group::LieAlgebra(matrices.collect()));
        problem.degree = Some(degree);
        let expected = solve(&problem, &Context::default()).unwrap();
        assert_eq!((found.kind, found.dimension), (expected.kind, expected.dimension), "{name}");
        assert_eq!(found.relative_orders, expected.relative_orders, "{name}");
        if found.generators != expected.generators {
            problem.elements = Some(found.generators);
            let members = solve(&problem, &Context::default()).unwrap().exponents.unwrap();
            assert!(members.iter().all(Option::is_some), "{name}");
        }
    }
}

fn check_text(text: &str, algebra: &[&[(usize, usize, i64)]], degree: usize, component: bool) {
    let algebra: Vec<_> = algebra.iter().map(|entries| unit(degree, entries)).collect();
    check(text, &|x| spelt(text, x), &algebra, degree, component);
}

const TRIANGULAR: &str = "x21; x31; x32";
const UNITRIANGULAR: &str = "x11 - 1; x22 - 1; x33 - 1; x44 - 1; x21; x31; x32; x41; x42; x43";

#[test]
fn groups_that_need_no_decomposition() {
    check_text("x11 - 1; x12; x21; x22 - 1; 0", &[], 2, false);
    check_text("x21", &[&[(1, 1, 1)], &[(1, 2, 1)], &[(2, 2, 1)]], 2, false);
    check_text("x21; x11*x22 - 1", &[&[(1, 1, 1), (2, 2, -1)], &[(1, 2, 1)]], 2, false);
    check_text("x21; x12; x11^3 = x22^2", &[&[(1, 1, 2), (2, 2, 3)]], 2, false);
    check_text("x21; x11 + x22 - 2; x11*x22 - 1", &[&[(1, 2, 1)]], 2, false);
    check_text(
        "x11 - x22; x21 - 13*x12; x11*x22 - x12*x21 - 1",
        &[&[(1, 2, 1), (2, 1, 13)]],
        2,
        false,
    );
    let curve = "x12 - x23; x23 - x34; x13 - x24; 2*x13 - x12^2; 3*x14 - x12*x13";
    check_text(
        &format!("{UNITRIANGULAR}; {curve}"),
        &[&[(1, 2, 1), (2, 3, 1), (3, 4, 1)]],
        4,
        false,
    );
    let powers = format!(
        "({})^2; x12^3; (x23 - x34)^2; (2*x24 - x23*x34)^2",
        UNITRIANGULAR.replace(';', ")^2; (")
    );
    check_text(&powers, &[&[(1, 3, 1)], &[(1, 4, 1)], &[(2, 3, 1), (3, 4, 1)]], 4, false);
}

#[test]
fn ideals_that_are_not_radical_or_have_singular_components() {
    check_text("x21; x11*(x11 - 1); x22^3 - x22^2", &[&[(1, 2, 1)]], 2, false);
    check_text("x21^2 + (x11 - 1)^3; x21^3; (x22 - 1)^2 + x21", &[&[(1, 2, 1)]], 2, false);
    check_text("x21*(x11*x22 - x12*x21); x11*x22 - x11", &[&[(1, 1, 1)], &[(1, 2, 1)]], 2, false);
    check_text("x21; x11^2*x22 = x11*x22^2", &[&[(1, 1, 1), (2, 2, 1)], &[(1, 2, 1)]], 2, false);
    let idempotent =
        "x21; x31; x32; x41; x42; x43; x11^2 - x11; x22^2 - x22; x33^2 - x33; x44^2 - x44; x12*x11";
    check_text(idempotent, &[&[(1, 3, 1)], &[(2, 3, 1)], &[(3, 4, 1)]], 4, false);
    let chain = format!("{TRIANGULAR}; x11*x22 - 1; x22^2*x33^3 - 1; x12; x23");
    check_text(&chain, &[&[(1, 1, 3), (2, 2, -3), (3, 3, 2)], &[(1, 3, 1)]], 3, false);
}

#[test]
fn disconnected_groups_are_refused_or_cut_down() {
    let groups: [(&str, &[&[_]], _); 6] = [
        ("x12; x21; x11^2 - 1; x22 - 1", &[], 2),
        ("x21; x11^3 - 1; x22 - 1", &[&[(1, 2, 1)]], 2),
        ("x11*x12; x21*x22; x11*x21; x12*x22", &[&[(1, 1, 1)], &[(2, 2, 1)]], 2),
        ("x11^2 + x12^2 - 1; x21^2 + x22^2 - 1; x11*x21 + x12*x22", &[&[(1, 2, 1), (2, 1, -1)]], 2),
        ("x11 - x22; x21 - 2*x12; (x11^2 - 2*x12^2)^2 - 1", &[&[(1, 2, 1), (2, 1, 2)]], 2),
        ("x21; x31; x32; x11^2 - 1; x22^2 - 1; x33^4 - 1", &[&[(1, 2, 1)], &[(2, 3, 1)]], 3),
    ];
    for (text, algebra, degree) in groups {
        assert!(refusal(text, degree, false).contains("Problem::identity_component"), "{text}");
        check_text(text, algebra, degree, true);
    }
}

/// The entries of xᵀFx − F.
fn preserving(form: &Square, x: &[Vec<Polynomial>]) -> Vec<Polynomial> {
    let places = || (0..x.len()).flat_map(|i| (0..x.len()).map(move |j| (i, j)));
    let entry = |(i, j): (usize, usize)| {
        let terms = places().map(|(k, l)| &(&x[k][i] * &x[l][j]) * &constant(form[k][l]));
        terms.sum::<Polynomial>() - constant(form[i][j])
    };
    places().map(entry).collect()
}

#[test]
fn borel_subgroups_of_classical_groups_have_their_ranks_and_roots() {
    for (n, sign, roots) in [(4, -1, 4), (8, -1, 16), (6, 1, 6), (8, 1, 12), (5, 1, 4)] {
        let signs = (1..=n).map(|i| (i, n + 1 - i, if 2 * i > n { sign } else { 1 }));
        let (form, x) = (unit(n, &signs.collect::<Vec<_>>()), generic(n));
        let mut equations = preserving(&form, &x);
        equations.extend((0..n).flat_map(|i| x[i][..i].to_vec()));
        if n % 2 == 1 {
            let refusal = by_equations(equations.clone(), n, false).unwrap_err();
            assert!(refusal.to_string().contains("2 components"), "{refusal}");
            equations.push((0..n).fold(constant(1), |d, i| &d * &x[i][i]) - constant(1));
        }
        let answer = by_equations(equations, n, false).unwrap();
        assert_eq!((answer.dimension, answer.hirsch_length), (n / 2 + roots, roots));
        let form = RationalMatrix::from_rows(form).unwrap();
        assert!(answer.generators.iter().all(|g| &(&g.transpose() * &form) * g == form));
    }
}

#[test]
fn isometries_that_commute_with_a_rotation_are_connected_unless_it_has_a_real_eigenvalue() {
    // x is a circulant matrix, and an isometry of the standard form.
    let circulant_isometries = |n: usize, fixes_the_sum: bool| {
        let x = generic(n);
        let one = unit(n, &(1..=n).map(|i| (i, i, 1)).collect::<Vec<_>>());
        let mut equations = preserving(&one, &x);
        let shifted = |k: usize| x[k / n][k % n].clone() - x[0][(k + n - k / n) % n].clone();
        equations.extend((0..n * n).map(shifted));
        let sum = x[0].iter().cloned().sum::<Polynomial>() - constant(1);
        equations.extend(fixes_the_sum.then_some(sum));
        by_equations(equations, n, false)
    };
    for n in [5, 7, 13] {
        let answer = circulant_isometries(n, true).unwrap();
        assert_eq!((answer.dimension, answer.relative_orders), (n / 2, vec![n as u64]));
    }
    for (n, fixes_the_sum) in [(3, false), (4, true)] {
        let refusal = circulant_isometries(n, fixes_the_sum).unwrap_err();
        assert!(refusal.to_string().contains("not connected"), "{refusal}");
    }
}

#[test]
fn characters_that_generate_a_subgroup_of_finite_index_give_no_torus() {
    let diagonal = "x12; x13; x21; x23; x31; x32";
    let message = refusal(&format!("{diagonal}; x11^2 - x22^2; x22*x33 - 1"), 3, false);
    assert!(message.contains("not connected"), "{message}");
}

/// The determinant, by expanding along each row with the minors of the rows above it.
fn determinant(x: &[Vec<Polynomial>]) -> Polynomial {
    let mut minors = HashMap::from([(0_u32, constant(1))]);
    for row in x {
        let mut next = HashMap::<_, Polynomial>::new();
        for ((used, minor), j) in
            minors.iter().flat_map(|minor| (0..x.len()).map(move |j| (minor, j)))
        {
            if used >> j & 1 == 0 {
                let term = minor * &row[j];
                let sum = next.entry(used | 1 << j).or_default();
                *sum = sum.clone() + if (used >> j).count_ones() % 2 == 0 { term } else { -term };
            }
        }
        minors = next;
    }
    minors.into_values().sum()
}

/// Multiplication by the sum of the `c[k]` a^k, where a^n = 2.
fn radical_matrix<T>(c: &[T], double: impl Fn(&T, bool) -> T) -> Vec<Vec<T>> {
    let n = c.len();
    (0..n).map(|i| (0..n).map(|j| double(&c[(n + j - i) % n], j < i)).collect()).collect()
}

/// The field of an n-th root of 2, cut by `conditions` on the multiplication matrix of an element,
/// whose Lie algebra is spanned by the given powers of the root.
fn check_field(n: usize, conditions: Equations<'_>, powers: &[usize], component: bool) {
    let equations = |x: &[Vec<Polynomial>]| {
        let element = radical_matrix(&x[0], |c, wraps| c * &constant(1 + i64::from(wraps)));
        let linear =
            x.iter().flatten().zip(element.iter().flatten()).map(|(a, b)| a.clone() - b.clone());
        linear.chain(conditions(&element)).collect()
    };
    let power = |&k: &usize| {
        let coordinates: Vec<_> = (0..n).map(|i| i64::from(i == k)).collect();
        radical_matrix(&coordinates, |c, wraps| c * (1 + i64::from(wraps)))
    };
    let algebra: Vec<_> = powers.iter().map(power).collect();
    check(&format!("a torus in a field of degree {n}"), &equations, &algebra, n, component);
}

#[test]
fn norm_equations() {
    let norm_one = |x: &[Vec<Polynomial>]| vec![determinant(x) - constant(1)];
    check_field(3, &norm_one, &[1, 2], false);
    check_field(5, &norm_one, &[1, 2, 3, 4], false);
    let unit_norm = |x: &[Vec<Polynomial>]| vec![&determinant(x) * &determinant(x) - constant(1)];
    check_field(3, &unit_norm, &[1, 2], true);
    // The norm to the quadratic subfield is 1.
    let relative = |x: &[Vec<Polynomial>]| {
        spelt("x11^2 + 2*x13^2 - 4*x12*x14 - 1; 2*x11*x13 - x12^2 - 2*x14^2", x)
    };
    check_field(4, &relative, &[1, 3], false);
    // An element times its image under a ↦ -a is 1, in a field of degree 6.
    let unitary = |x: &[Vec<Polynomial>]| {
        let term = |i: usize, j: usize| &(&x[0][i] * &x[i][j]) * &constant([1, -1][i % 2]);
        let product = |j| (0..6).map(|i| term(i, j)).sum::<Polynomial>();
        (0..6).map(|j| product(j) - constant((j == 0).into())).collect()
    };
    check_field(6, &unitary, &[1, 3, 5], false);
}

fn refusal(text: &str, degree: usize, component: bool) -> String {
    match by_equations(spelt(text, &generic(9)), degree, component) {
        Err(Error::Invalid(message)) => message,
        other => panic!("{text} gave {other:?}"),
    }
}

#[test]
fn refusals_say_what_is_wrong() {
    for (text, degree, cause) in [
        ("x21; x11 - 2", 2, "equation 2 has the value -1"),
        ("x31", 2, "x[3,1] is not an entry"),
        ("x11*x22 - x12*x21 - 1", 2, "semisimple part has dimension 3"),
        (
            "x11^2 + x12^2 + x13^2 - 1; x21^2 + x22^2 + x23^2 - 1; x31^2 + x32^2 + x33^2 - 1; \
             x11*x21 + x12*x22 + x13*x23; x11*x31 + x12*x32 + x13*x33; x21*x31 + x22*x32 + x23*x33",
            3,
            "semisimple part has dimension 3",
        ),
        ("0", 3, "semisimple part has dimension 8"),
        ("x21", 4000, "not a solvable group"),
        ("x21; x31; x32; x13", 3, "the product of two solutions"),
        ("x21; x11 - 1; x22 - 1 - x12^2", 2, "the product of two solutions"),
        ("x21; x12; x11^2 + x22^2 - 2", 2, "the product of two solutions"),
        ("x21; x12; x22 - 1; (x11 - 1)*(x11 - 2)", 2, "the product of two solutions"),
        ("x21; x12; x22 - 1; (x11 - 1)*(x11^2 + 1)", 2, "the product of two solutions"),
        ("x21; x12; (x11 - 1)*(x11 + x22 + 5)", 2, "the product of two solutions"),
        ("x21; x12; (x11 - 1)*(x22 - 1)", 2, "singular point"),
        ("x21; x12; (x11 - 1)^2 + (x22 - 1)^2", 2, "singular point"),
        ("x21; x12; (x11 - 1)^2 - (x22 - 1)^3", 2, "singular point"),
        ("x21; x12; x11^2 - 1; (x11 - 1)*(x22 - 1)", 2, "different dimensions"),
    ] {
        let message = refusal(text, degree, true);
        assert!(message.contains(cause), "{text}: {message}");
    }
}

/// The zeros of a product of cyclotomic polynomials are a group exactly when they are all the k-th
/// roots of unity for some k.
#[test]
fn sets_of_roots_of_unity_are_groups_exactly_when_they_should_be() {
    let cyclotomic =
        [(2, "x11 + 1"), (3, "x11^2 + x11 + 1"), (4, "x11^2 + 1"), (6, "x11^2 - x11 + 1")];
    let mut groups = 0;
    for subset in 0..16 {
        let chosen =
            || cyclotomic.iter().enumerate().filter(|(i, _)| subset >> i & 1 == 1).map(|c| c.1);
        let text = chosen().fold("(x11 - 1)".to_owned(), |text, (_, f)| format!("{text}*({f})"));
        let top = chosen().map(|c| c.0).max().unwrap_or(1);
        let is_group = chosen().map(|c| c.0).eq((2..=top).filter(|d| top % d == 0));
        assert_eq!(by_equations(spelt(&text, &generic(1)), 1, true).is_ok(), is_group, "{text}");
        groups += usize::from(is_group);
    }
    assert_eq!(groups, 5);
}

/// A subspace of triangular matrices is a group exactly when its pattern is transitive. The same set
/// is also given by equations that hide this from the linear method.
#[test]
fn patterns_of_zeros_are_groups_exactly_when_transitive() {
    let places = [(1, 2), (1, 3), (1, 4), (2, 3), (2, 4), (3, 4)];
    let mut groups = 0;
    for pattern in 0..64 {
        let is_free =
            |at| places.iter().position(|&p| p == at).is_some_and(|k| pattern >> k & 1 == 1);
        let mut triples = places.iter().flat_map(|&(i, j)| (j + 1..=4).map(move |k| (i, j, k)));
        let is_group =
            triples.all(|(i, j, k)| !is_free((i, j)) || !is_free((j, k)) || is_free((i, k)));
        for power in [1, 2] {
            let zeros = places.iter().filter(|&&at| !is_free(at));
            let text = zeros
                .fold(UNITRIANGULAR.to_owned(), |text, (i, j)| format!("{text}; x{i}{j}^{power}"));
            let dimension = by_equations(spelt(&text, &generic(4)), 4, false)
                .ok()
                .map(|answer| answer.dimension);
            assert_eq!(dimension, is_group.then_some(u32::count_ones(pattern) as usize), "{text}");
        }
        groups += usize::from(is_group);
    }
    assert_eq!(groups, 40, "the naturally labelled posets on four points");
}

#[test]
fn singular_is_asked_for_only_where_it_is_needed() {
    let without_singular = |equations: &str| {
        let arguments = ["arithmetic", "--degree", "2", "--equations", equations];
        assert_cmd::cargo::cargo_bin_cmd!("stabgen")
            .env("PATH", "")
            .args(arguments)
            .output()
            .unwrap()
    };
    for easy in ["[x[2,1]]", "[x[2,1]^2, x[1,1]^5*x[2,2]^3 - 1]"] {
        assert!(without_singular(easy).status.success(), "{easy}");
    }
    let hard = without_singular("[x[2,1], x[1,1]^2 - x[1,1]]");
    assert_eq!(hard.status.code(), Some(3));
    assert!(String::from_utf8_lossy(&hard.stderr).contains("singular-ui"));
}
