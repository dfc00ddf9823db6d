//! `arithmetic` and `lattice`, through the public API and the program.

mod dense;
mod keys;
mod lattice;
mod refusals;
mod solvable;
mod support;
mod torus;
mod unipotent;
