//! GF(q), packed matrices, polynomials and the MeatAxe.
