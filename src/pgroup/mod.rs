//! Quotients, isomorphism and classification of finite p-groups (Schwingel, chapter 1).
//!
//! All of it climbs the lower exponent-p central series. A group of class c + 1 is a quotient of the
//! p-cover of its own quotient of class c, and two are isomorphic exactly when their kernels are in
//! one orbit of the automorphism group of that. `docs/pgroup.md` has the methods.

mod classes;
pub mod descendants;
mod generation;
pub mod isomorphic;
pub mod list;
mod multiplicator;
pub mod quotient;
pub mod standard;
mod step;
#[cfg(test)]
mod tests;

pub use self::generation::Member;
pub use crate::pc::{Elements, FinitePresentation, Given as Group, PcPresentation, Source};
