//! Finite p-groups, given by power-commutator presentations.
//!
//! [`Group`] collects in any consistent presentation. [`weigh`] turns it into a [`Weighted`] one,
//! which refines the lower exponent-p central series, and [`quotient`] builds such a one from a
//! finite presentation, through p-covers.

mod carry;
mod code;
mod collector;
mod concrete;
mod consistency;
mod cover;
mod dense;
mod element;
mod exponent;
mod given;
pub(crate) mod linear;
mod listed;
mod map;
mod presentation;
mod quotient;
mod runs;
mod series;
mod vector;
mod weighted;
mod word;

pub(crate) use code::prime_power;
pub(crate) use collector::{Group, Letter};
pub use concrete::Elements;
pub(crate) use cover::Cover;
pub(crate) use element::{Element, exponents};
pub(crate) use exponent::Law;
pub(crate) use given::Loaded;
pub use given::{Given, Source};
pub(crate) use listed::Listed;
pub use presentation::{LeftSide, PcPresentation, Syllables};
#[cfg(test)]
pub(crate) use quotient::p_quotient;
pub(crate) use quotient::{Written, written_quotient};
pub(crate) use series::Translation;
#[cfg(test)]
pub(crate) use series::weigh;
pub(crate) use weighted::{Relator, Weighted};
pub use word::{FinitePresentation, Word};
