//! Finite groups with a stabiliser chain.
