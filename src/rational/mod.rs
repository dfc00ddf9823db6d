//! Matrices over Z and Q, their normal forms, and lattices.
//!
//! Vectors are rows. A list of vectors, a subspace and a lattice are all given by the rows of a
//! [`Matrix`], and every normal form is derived from two primitives: the reduced echelon form of a
//! [`Span`], and the lattice of [`integral_relations`].

mod digits;
mod hermite;
mod kernel;
mod matrix;
mod modular;
mod product;
mod random;
mod relations;
mod series;
mod shape;
mod smith;
mod solve;
mod span;

pub use hermite::Hermite;
pub use matrix::Matrix;
pub(crate) use matrix::{Position, nearest_quotient};
pub(crate) use modular::{SubspaceLift, are_dense, prime_fields};
#[cfg(test)]
pub(crate) use random::random_matrix;
pub(crate) use random::{random_combination, random_residues};
pub(crate) use relations::integral_relations;
pub(crate) use shape::Places;
pub use smith::Smith;
pub(crate) use span::Span;
