//! Tensor products of polynomials.
