//! The stabiliser of a lattice in a connected solvable group over Q.
