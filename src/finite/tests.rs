use malachite::base::num::factorization::traits::Factor;
use rand::{RngExt, SeedableRng};
use rustc_hash::FxHashSet;

use super::{Field, Matrix, Polynomial, Subspace};
use crate::context::Random;
use crate::{Context, Error};

const ORDERS: [u64; 13] = [2, 3, 4, 5, 7, 8, 9, 101, 125, 256, 59049, 65537, 2_147_483_647];

fn fields() -> impl Iterator<Item = (Field, Random)> {
    ORDERS.into_iter().map(|q| (Field::new(q).unwrap(), Random::seed_from_u64(q)))
}

fn is_identity(matrix: &Matrix) -> bool {
    *matrix == Matrix::identity(matrix.field(), matrix.rows())
}

pub(crate) fn invertible(field: Field, size: usize, random: &mut Random) -> Matrix {
    let mut draws = std::iter::repeat_with(|| Matrix::random(field, size, size, random));
    draws.find(|g| g.rank() == size).unwrap()
}

/// A matrix of the greatest possible order, q^size - 1.
pub(crate) fn primitive_matrix(field: Field, size: usize, random: &mut Random) -> Matrix {
    let units = u64::from(field.order()).pow(size as u32) - 1;
    let is_primitive = |g: &Matrix| {
        let mut primes = units.factor().into_iter();
        is_identity(&g.pow(units)) && primes.all(|(r, _)| !is_identity(&g.pow(units / r)))
    };
    std::iter::repeat_with(|| Matrix::random(field, size, size, random)).find(is_primitive).unwrap()
}

/// Lists the group that the matrices generate.
pub(crate) fn elements(field: Field, size: usize, generators: &[Matrix]) -> FxHashSet<Matrix> {
    let mut pending = vec![Matrix::identity(field, size)];
    let mut listed = FxHashSet::from_iter(pending.clone());
    while let Some(g) = pending.pop() {
        pending.extend(generators.iter().map(|x| &g * x).filter(|h| listed.insert(h.clone())));
    }
    listed
}

/// A matrix of random rank, with some zero columns so that pivots have gaps.
fn degenerate(field: Field, rows: usize, columns: usize, random: &mut Random) -> Matrix {
    let rank = random.random_range(0..=rows.min(columns) + 3);
    let kept: Vec<bool> = (0..columns).map(|_| random.random_ratio(9, 10)).collect();
    let right =
        Matrix::from_fn(field, rank, columns, |_, j| u32::from(kept[j]) * field.random(random));
    &Matrix::random(field, rows, rank, random) * &right
}

fn plain_echelon(field: Field, mut rows: Vec<Vec<u32>>, columns: usize) -> Vec<Vec<u32>> {
    let mut done: Vec<Vec<u32>> = Vec::new();
    for j in 0..columns {
        if let Some(i) = rows.iter().position(|row| row[j] != 0) {
            let row = rows.swap_remove(i);
            let inverse = field.inv(row[j]);
            let row: Vec<u32> = row.iter().map(|&x| field.mul(x, inverse)).collect();
            for other in rows.iter_mut().chain(&mut done) {
                let scalar = other[j];
                other
                    .iter_mut()
                    .zip(&row)
                    .for_each(|(y, &x)| *y = field.sub(*y, field.mul(scalar, x)));
            }
            done.push(row);
        }
    }
    done
}

#[test]
fn sizes_that_give_no_field_are_refused() {
    for order in [0, 1, 6, 100, 65535, u64::MAX] {
        assert!(matches!(Field::new(order), Err(Error::Invalid(m)) if m.contains("prime power")));
    }
    for order in [1 << 17, 257 * 257, 2_147_483_659] {
        assert!(matches!(Field::new(order), Err(Error::Limit(_))), "{order}");
    }
}

#[test]
fn fields_obey_the_axioms_and_add_by_digits() {
    for (field, mut random) in fields() {
        for _ in 0..300 {
            let [a, b, c] = [(); 3].map(|()| field.random(&mut random));
            let prime = field.characteristic();
            let sums = field.digits(a).zip(field.digits(b)).map(|(x, y)| (x + y) % prime);
            assert!(field.digits(field.add(a, b)).eq(sums), "{a} + {b} in {field}");
            assert_eq!(field.mul(a, field.add(b, c)), field.dot([(a, b), (c, a)].into_iter()));
            assert_eq!(field.mul(a, field.mul(b, c)), field.mul(field.mul(a, b), c));
            assert_eq!(field.add(field.sub(a, b), b), a);
            assert_eq!(field.pow(a, field.order().into()), a);
            assert!(a == 0 || field.mul(a, field.inv(a)) == 1);
        }
    }
}

#[test]
fn subfields_embed_as_rings() {
    for (small, large) in [(4, 64), (8, 64), (9, 6561), (5, 125), (256, 65536)] {
        let (small, large) = (Field::new(small).unwrap(), Field::new(large).unwrap());
        let embed = |x| large.embed(small, x);
        for (a, b) in (0..small.order()).flat_map(|a| (0..small.order()).map(move |b| (a, b))) {
            assert_eq!(embed(small.add(a, b)), large.add(embed(a), embed(b)));
            assert_eq!(embed(small.mul(a, b)), large.mul(embed(a), embed(b)));
        }
    }
}

#[test]
fn products_transposes_and_blocks_agree_with_their_entries() {
    for (field, mut random) in fields() {
        for most in [0, 1, 3, 9, 9, 40, 70, 90] {
            let [m, k, n] = [(); 3].map(|()| random.random_range(most / 2..=most));
            let (a, b) =
                (degenerate(field, m, k, &mut random), Matrix::random(field, k, n, &mut random));
            let entry = |i, j| field.dot((0..k).map(|t| (a.get(i, t), b.get(t, j))));
            assert_eq!(&a * &b, Matrix::from_fn(field, m, n, entry));
            assert_eq!(b.transposed(), Matrix::from_fn(field, n, k, |i, j| b.get(j, i)));
            assert_eq!(b.beside(&b).block(0..k, n..2 * n), b);
            let mut entries = vec![1; n];
            for (i, row) in b.to_rows().iter().enumerate() {
                b.read_row(i, &mut entries);
                assert_eq!(&entries, row);
            }
        }
    }
}

#[test]
fn elimination_agrees_with_the_schoolbook() {
    let mut inverted = 0;
    for (field, mut random) in fields() {
        let largest = if field.order() <= 3 { 450 } else { 80 };
        for most in [0, 2, 5, 5, 9, 20, 30, 60, 70, largest] {
            let [m, n] = [(); 2].map(|()| random.random_range(most - most / 8..=most));
            let matrix = degenerate(field, m, n, &mut random);
            let span = Subspace::span(matrix.clone());
            assert_eq!(span.basis().to_rows(), plain_echelon(field, matrix.to_rows(), n));
            let mut partial = matrix.clone();
            let rank = partial.eliminate(n / 3).len();
            assert!(partial.block(rank..m, 0..n / 3).is_zero() && Subspace::span(partial) == span);
            let nullspace = matrix.nullspace();
            assert_eq!(
                (nullspace.rank(), nullspace.rows()),
                (m - span.dimension(), m - span.dimension())
            );
            assert!((&nullspace * &matrix).is_zero());
            let square = Matrix::random(field, m, m, &mut random);
            assert_eq!(square.inverse().is_some(), square.rank() == m);
            if let Some(inverse) = square.inverse() {
                assert!(is_identity(&(&square * &inverse)));
                inverted += 1;
            }
        }
    }
    assert!(inverted > 90, "{inverted}");
}

#[test]
fn subspaces_extend_by_a_complement_and_are_their_double_annihilators() {
    for (field, mut random) in fields() {
        for d in [1, 4, 9, 33, 70] {
            let [u, w] = [(); 2].map(|()| Subspace::span(degenerate(field, d, d, &mut random)));
            let mut sum = u.clone();
            let complement = sum.extend(w.basis());
            assert_eq!(sum, Subspace::span(u.basis().above(w.basis())));
            assert!(sum.contains(&complement) && sum.contains(w.basis()));
            assert_eq!(u.residues(&complement).rank(), sum.dimension() - u.dimension());
            assert!((u.basis() * &u.random_solution(&mut random).transposed()).is_zero());
            assert_eq!(Subspace::span(u.annihilator().right_nullspace()), u);
        }
    }
}

#[test]
fn the_span_of_many_rows_is_their_echelon_form() {
    for (field, mut random) in fields() {
        let mut rows = Matrix::zero(field, 0, 9);
        for _ in 0..4 {
            let line = Matrix::random(field, 1, 9, &mut random);
            rows.append(&(&Matrix::random(field, 150, 1, &mut random) * &line));
        }
        let span = Subspace::span(rows.clone());
        assert_eq!((span.pivots(), span.basis()), (&rows.echelonise()[..], &rows));
    }
}

#[test]
fn x_to_the_64_minus_x_has_the_known_factors() {
    let field = Field::new(2).unwrap();
    let polynomial =
        Polynomial::new(field, (0..=64).map(|i| u32::from(i == 1 || i == 64)).collect());
    let factors = polynomial.factor(&Context::default()).unwrap();
    let degrees: Vec<usize> = factors.iter().map(|(factor, _)| factor.degree()).collect();
    assert_eq!(degrees, [1, 1, 2, 3, 3, 6, 6, 6, 6, 6, 6, 6, 6, 6]);
}

#[test]
fn factors_multiply_back_and_do_not_split_further() {
    let context = Context::default();
    for (field, mut random) in fields() {
        for degree in 1..9 {
            let [a, b] = [(); 2].map(|()| {
                Polynomial::new(
                    field,
                    (0..degree).map(|_| field.random(&mut random)).chain([1]).collect(),
                )
            });
            let (mut rest, mut of_a) = (&(&a * &a) * &b, a.factor(&context).unwrap());
            for (factor, multiplicity) in rest.factor(&context).unwrap() {
                of_a.retain(|(other, _)| *other != factor);
                for _ in 0..multiplicity {
                    let (quotient, remainder) = rest.div_rem(&factor);
                    assert!(remainder.is_zero());
                    rest = quotient;
                }
            }
            assert!(rest.is_one() && of_a.is_empty());
        }
    }
}
