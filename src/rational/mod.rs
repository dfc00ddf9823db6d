//! Matrices over Z and Q, their normal forms, and lattices.
//!
//! Vectors are rows. A list of vectors, a subspace and a lattice are all given by the rows of a
//! [`Matrix`], and every normal form is derived from two primitives: the reduced echelon form of a
//! [`Span`], and the lattice of [`integral_relations`].

mod hermite;
mod matrix;
mod product;
mod relations;
mod series;
mod shape;
mod smith;
mod solve;
mod span;

pub(crate) use hermite::Hermite;
pub use matrix::Matrix;
pub(crate) use matrix::{Position, nearest_quotient};
pub(crate) use relations::integral_relations;
pub(crate) use smith::Smith;
pub(crate) use span::Span;

/// Random matrices for property tests, with zeros enough to reach the degenerate ranks.
#[cfg(test)]
pub(crate) fn random_matrix(
    random: &mut crate::context::Random,
    (rows, columns): (usize, usize),
    denominator: u32,
) -> Matrix {
    use rand::RngExt;
    let density = random.random_range(0.2..1.0);
    let mut entry = || match random.random_bool(density) {
        true => malachite::Rational::from_signeds(
            random.random_range(-6..=6),
            i64::from(random.random_range(1..=denominator)),
        ),
        false => 0.into(),
    };
    let entries = (0..rows * columns).map(|k| (k / columns, k % columns, entry()));
    Matrix::from_entries(rows, columns, entries).expect("the entries fit the shape")
}
