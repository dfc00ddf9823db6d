//! Planted conjugators, with the search turned off so that every step of the decision runs.
//!
//! A "yes" is multiplied out, so the only wrong answer that can occur is a "no" to such a pair.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use super::{Problem, check, find, integral_lists};
use crate::context::Random;
use crate::rational::Matrix;
use crate::{Context, pari};

/// The coefficients of x^d modulo some polynomials. The fields have between them class groups,
/// roots of unity, and units of either norm.
const POWERS: &[&[i32]] =
    &[&[0], &[1], &[-4], &[-1, 0], &[-5, 0], &[2, 0], &[79, 0], &[-1, -1], &[-6, 1], &[11, 0, 0]];

fn square(n: usize, mut entry: impl FnMut(usize, usize) -> i32) -> Matrix {
    Matrix::from_rows((0..n).map(|i| Vec::from_iter((0..n).map(|j| entry(i, j))))).unwrap()
}

fn companion(top: &[i32]) -> Matrix {
    square(top.len(), |i, j| if i + 1 == top.len() { top[j] } else { i32::from(j == i + 1) })
}

/// The i and j of the quaternions with these squares, and multiplication by a root of `centre`.
fn quaternions(a: i32, b: i32, centre: &[i32]) -> [Matrix; 3] {
    let i = [[0, 1, 0, 0], [a, 0, 0, 0], [0, 0, 0, -1], [0, 0, -a, 0]];
    let j = [[0, 0, 1, 0], [0, 0, 0, 1], [b, 0, 0, 0], [0, b, 0, 0]];
    let d = centre.len();
    let [i, j] = [i, j].map(|x| square(4 * d, |r, s| x[r / d][s / d] * i32::from(r % d == s % d)));
    [i, j, Matrix::block_diagonal(&vec![companion(centre); 4])]
}

/// A product of elementary matrices.
fn shear(n: usize, random: &mut Random) -> Matrix {
    (0..3 * n).fold(Matrix::identity(n), |x, _| {
        let (i, step) = (random.random_range(0..n), random.random_range(1..n));
        &x * &square(n, |r, s| i32::from(r == s) - i32::from((r, s) == (i, (i + step) % n)))
    })
}

/// Passes to a random sublattice, and asks for a conjugator to the same in another basis.
fn require_found(mut list: Vec<Matrix>, random: &mut Random) {
    let (context, n) = (Context::default(), list[0].rows());
    let moved = |list: &[Matrix], x: Matrix| -> Vec<_> {
        list.iter().map(|a| &(&x * a) * &x.inverse(&context).unwrap()).collect()
    };
    for _ in 0..random.random_range(0..3) {
        let index = *[2, 3, 4, 5, 7, 8, 9, 13, 1009].choose(random).unwrap();
        let scale = square(n, |i, j| if i + j == 0 { index } else { i32::from(i == j) });
        list = moved(&list, &scale * &shear(n, random));
    }
    let images = moved(&list, shear(n, random));
    let problem = Problem { special: random.random(), ..Problem::new(list, images) };
    let lists = integral_lists(&problem, &context).unwrap();
    let outcome = pari::session(&context, |pari| {
        let answer = find(&problem, &lists, false, pari, &context)?;
        answer.conjugator.iter().try_for_each(|x| check(&problem, x, pari, &context))?;
        Ok((answer.conjugator.is_some(), answer.reason))
    });
    assert_eq!(outcome, Ok((true, None)), "{problem:?}");
}

#[test]
fn a_conjugator_is_found_for_any_jordan_form() {
    for mut random in (0..150).map(Random::seed_from_u64) {
        let kinds = [(); 2].map(|()| *POWERS.choose(&mut random).unwrap());
        let (mut blocks, mut owners) = (Vec::new(), Vec::new());
        for number in 0..random.random_range(2..=4) {
            let top = kinds.choose(&mut random).unwrap();
            blocks.push(companion(top));
            owners.extend(vec![number; top.len()]);
        }
        let density = *[0.0, 0.2, 1.0].choose(&mut random).unwrap();
        let above = square(owners.len(), |i, j| {
            let is_filled = owners[i] < owners[j] && random.random_bool(density);
            i32::from(is_filled) * random.random_range(-6..=6)
        });
        require_found(vec![&Matrix::block_diagonal(&blocks) + &above], &mut random);
    }
}

#[test]
fn a_conjugator_is_found_for_lists_with_split_and_definite_factors() {
    let plane = |rows: [[[i32; 2]; 2]; 3]| rows.map(|x| Matrix::from_rows(x).unwrap());
    let split = [
        [1, 1, 0].map(|x| companion(&[x])),
        [1, -1, 0].map(|x| companion(&[x])),
        plane([[[0, 1], [1, 0]], [[0, 1], [-1, -1]], [[0, 0], [0, 0]]]),
        plane([[[0, 1], [-5, 0]], [[1, 0], [0, 1]], [[0, 0], [0, 0]]]),
        plane([[[1, 0], [0, 1]], [[1, 0], [0, 1]], [[0, 1], [0, 0]]]),
        quaternions(-1, 2, &[0]),
    ];
    let definite =
        [quaternions(-1, -1, &[0]), quaternions(-1, -11, &[0]), quaternions(-1, -1, &[3, 0])];
    for mut random in (0..60).map(Random::seed_from_u64) {
        let count = random.random_range(0..=2);
        let first = random.random_range(0..3);
        let mut parts: Vec<_> = definite.iter().cycle().skip(first).take(count).collect();
        parts.extend((count..3).map(|_| split.choose(&mut random).unwrap()));
        let sum = |k| Matrix::block_diagonal(&Vec::from_iter(parts.iter().map(|part| &part[k])));
        require_found((0..3).map(sum).collect(), &mut random);
    }
}
