//! Normal forms of integer matrices, and lattices.
