//! Conjugacy in GL(n,Z).
