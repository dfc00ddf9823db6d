//! The stabiliser in GL(d,q) of a list of subspaces.
