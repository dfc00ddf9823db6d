//! Orders in algebras over Q.
//!
//! An [`Algebra`] of matrices and a lattice give an [`Order`] O, with its radical J split off. Each
//! simple [`Factor`] of the quotient gets a larger order over the integers of its centre. An
//! [`Embedding`] puts O/(O ∩ J) into their product, and [`Residues`] are its units modulo the
//! conductor. `docs/units.md` has the methods.

mod algebra;
mod embedding;
mod factor;
mod filtered;
mod intertwiners;
mod lattice;
mod local;
mod module;
mod residues;

pub(crate) use algebra::{Algebra, commute};
pub(crate) use embedding::Embedding;
pub use factor::SimpleFactor;
pub(crate) use factor::{Factor, simple_factors};
pub(crate) use filtered::Order;
pub(crate) use intertwiners::intertwiners;
pub(crate) use lattice::{Lattice, combinations, reducing, short_basis, short_modulo, trace_form};
pub(crate) use local::{Flag, prime_field};
pub(crate) use residues::Residues;
