//! Matrices over Z and Q, their normal forms, and lattices.

mod matrix;

pub use matrix::Matrix;
