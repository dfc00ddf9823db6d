//! Plain matrix algebra that shares no code with the library's, and random input.

use assert_cmd::cargo::cargo_bin_cmd;
use malachite::base::num::arithmetic::traits::Abs;
use rand::{RngExt, SeedableRng};
use serde_json::Value;
use stabgen::arithmetic::{Answer, Group, Problem};
use stabgen::{Context, Integer, Rational, RationalMatrix as Matrix};

pub(crate) type Random = rand_xoshiro::Xoshiro256PlusPlus;

pub(crate) fn seeds(count: u64) -> impl Iterator<Item = (u64, Random)> {
    (0..count).map(|seed| (seed, Random::seed_from_u64(seed)))
}

pub(crate) fn matrix<T: Into<Rational>>(
    rows: usize,
    columns: usize,
    mut entry: impl FnMut(usize, usize) -> T,
) -> Matrix {
    let entries = (0..rows * columns).map(|k| (k / columns, k % columns));
    Matrix::from_entries(rows, columns, entries.map(|(i, j)| (i, j, entry(i, j).into()))).unwrap()
}

pub(crate) fn rows<const N: usize>(rows: &[[i64; N]]) -> Matrix {
    Matrix::from_rows(rows.iter().copied()).unwrap()
}

pub(crate) fn identity(n: usize) -> Matrix {
    matrix(n, n, |i, j| i64::from(i == j))
}

pub(crate) fn scaled(a: &Matrix, factor: &Rational) -> Matrix {
    matrix(a.rows(), a.columns(), |i, j| a.entry(i, j) * factor)
}

pub(crate) fn transpose(a: &Matrix) -> Matrix {
    matrix(a.columns(), a.rows(), |i, j| a.entry(j, i))
}

pub(crate) fn kronecker(a: &Matrix, b: &Matrix) -> Matrix {
    let (n, size) = (b.rows(), a.rows() * b.rows());
    matrix(size, size, |i, j| a.entry(i / n, j / n) * b.entry(i % n, j % n))
}

pub(crate) fn is_integral(a: &Matrix) -> bool {
    a.to_rows().iter().flatten().all(|x| *x.denominator_ref() == 1)
}

/// The inverse and the size of the determinant, by Gauss and Jordan.
pub(crate) fn invert(a: &Matrix) -> Option<(Matrix, Rational)> {
    let n = a.rows();
    let mut rows: Vec<_> =
        a.to_rows().into_iter().zip(identity(n).to_rows()).map(|(a, b)| [a, b].concat()).collect();
    let mut determinant = Rational::from(1);
    for k in 0..n {
        let found = (k..n).find(|&i| rows[i][k] != 0)?;
        rows.swap(k, found);
        let pivot: Vec<_> = rows[k].iter().map(|x| x / &rows[k][k]).collect();
        determinant *= (&rows[k][k]).abs();
        for row in &mut rows {
            *row = row.iter().zip(&pivot).map(|(x, y)| x - y * &row[k]).collect();
        }
        rows[k] = pivot;
    }
    Some((matrix(n, n, |i, j| rows[i][n + j].clone()), determinant))
}

pub(crate) fn inverse(a: &Matrix) -> Matrix {
    invert(a).unwrap().0
}

pub(crate) fn is_unimodular(a: &Matrix) -> bool {
    is_integral(a) && invert(a).is_some_and(|(_, determinant)| determinant == 1)
}

pub(crate) fn conjugate(a: &Matrix, by: &Matrix) -> Matrix {
    &(&inverse(by) * a) * by
}

/// Whether g stabilises the lattice with this basis and is trivial on it modulo the level.
pub(crate) fn preserves(g: &Matrix, basis: &Matrix, level: u32) -> bool {
    let g = &(basis * g) * &inverse(basis);
    is_unimodular(&g)
        && is_integral(&scaled(&(&g - &identity(g.rows())), &Rational::from_unsigneds(1, level)))
}

pub(crate) fn evaluate(generators: &[Matrix], exponents: &[Integer], degree: usize) -> Matrix {
    generators.iter().zip(exponents).fold(identity(degree), |product, (g, e)| {
        let base = if *e < 0 { inverse(g) } else { g.clone() };
        let bits = format!("{:b}", e.unsigned_abs_ref());
        let square = |x: Matrix, bit| if bit == '1' { &(&x * &x) * &base } else { &x * &x };
        &product * &bits.chars().fold(identity(degree), square)
    })
}

/// The exponents of a random normal word.
pub(crate) fn random_word(answer: &Answer, random: &mut Random) -> Vec<Integer> {
    let mut exponent = |&n: &u64| {
        if n == 0 { random.random_range(-3..=3) } else { random.random_range(0..n as i64) }
    };
    answer.relative_orders.iter().map(|order| exponent(order).into()).collect()
}

/// An invertible integer matrix with small entries.
pub(crate) fn random_basis(n: usize, random: &mut Random) -> Matrix {
    loop {
        let mut entry =
            |i, j| if i == j || random.random_bool(0.35) { random.random_range(-3..=3) } else { 0 };
        let basis = matrix(n, n, &mut entry);
        if invert(&basis).is_some_and(|(_, determinant)| determinant <= 40) {
            return basis;
        }
    }
}

/// Multiplication by x on Z[x]/(f), where x^n has these coefficients modulo f.
pub(crate) fn companion(top: &[i64]) -> Matrix {
    let n = top.len();
    matrix(n, n, |i, j| if i + 1 == n { top[j] } else { i64::from(j == i + 1) })
}

pub(crate) fn powers(x: &Matrix) -> Vec<Matrix> {
    std::iter::successors(Some(identity(x.rows())), |power| Some(power * x))
        .take(x.rows())
        .collect()
}

pub(crate) fn problem(lie_algebra: &[Matrix], lattice: &Matrix, level: u32) -> Problem {
    let mut problem = Problem::new(Group::LieAlgebra(lie_algebra.to_vec()));
    (problem.lattice, problem.level) = (Some(lattice.clone()), level.into());
    problem
}

pub(crate) fn solve(problem: &Problem) -> Answer {
    stabgen::arithmetic::solve(problem, &Context::default())
        .unwrap_or_else(|error| panic!("{error}: {problem:?}"))
}

/// The exponents of some elements, each checked by multiplying it out.
pub(crate) fn sift(problem: &Problem, elements: &[Matrix]) -> Vec<Option<Vec<Integer>>> {
    let mut problem = problem.clone();
    problem.elements = Some(elements.to_vec());
    let answer = solve(&problem);
    for (element, exponents) in elements.iter().zip(answer.exponents.iter().flatten()) {
        if let Some(exponents) = exponents {
            assert_eq!(&evaluate(&answer.generators, exponents, answer.degree), element);
        }
    }
    answer.exponents.unwrap()
}

/// Runs the program on some input, for its exit status, output and messages.
pub(crate) fn run(arguments: &str, input: &str) -> (i32, String, String) {
    let output =
        cargo_bin_cmd!("stabgen").args(arguments.split(' ')).write_stdin(input).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

/// The program's answer to a built-in example.
pub(crate) fn example(name: &str, flags: &str) -> Value {
    let problem = run(&format!("example {name}"), "").1;
    let (status, answer, message) =
        run(format!("arithmetic - --format json {flags}").trim(), &problem);
    assert_eq!(status, 0, "{name}: {message}");
    serde_json::from_str(&answer).unwrap()
}
