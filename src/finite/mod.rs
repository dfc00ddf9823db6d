//! GF(q), packed matrices, subspaces, polynomials and the MeatAxe.
//!
//! A [`Field`] is a small value that is passed beside its elements, which are plain integers.
//! Vectors are rows, and matrices act on the right.

mod conway;
mod echelon;
mod factor;
mod field;
mod kernel;
mod layout;
mod matrix;
mod polynomial;
mod product;
mod subspace;
#[cfg(test)]
mod tests;

pub(crate) use factor::Factors;
pub use field::Field;
pub use matrix::Matrix;
pub(crate) use polynomial::Polynomial;
pub(crate) use subspace::Subspace;
