//! Polynomials. Every list of coefficients in this crate runs from the constant term up.

pub(crate) mod dense;
pub(crate) mod factor;
mod quotient;
mod sparse;

pub(crate) use quotient::Quotient;
pub use sparse::{Monomial, Polynomial, Variable};
