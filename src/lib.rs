//! Generators of stabilisers in matrix groups.
//!
//! Each public module solves one kind of problem: fill in its `Problem`, call `solve` with a
//! [`Context`], and read the `Answer`. [`mod@format`] reads problems from text and writes answers
//! as text. The library neither prints nor exits.

mod action;
mod context;
mod error;
mod instructions;
mod limits;
mod words;

mod finite;
mod integers;
mod polynomial;
mod rational;

mod pari;
mod singular;

mod group;
mod order;
mod pc;

pub mod arithmetic;
pub mod aut;
pub mod canonical;
pub mod conjugate;
pub mod lattice;
pub mod normaliser;
pub mod orbits;
pub mod pgroup;
pub mod tensor;
mod units;

mod spellings;

mod commands;
pub mod format;

pub use action::Action;
pub use context::{Context, Progress, StopHandle};
pub use error::{Error, Result};
pub use finite::{Field, Matrix as FiniteMatrix};
pub use instructions::kernel;
pub use limits::Limits;
pub use malachite::{Integer, Natural, Rational};
pub use polynomial::{Monomial, Polynomial, Variable};
pub use rational::Matrix as RationalMatrix;
