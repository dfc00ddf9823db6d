//! Finite p-groups, given by power-commutator presentations.
//!
//! [`Group`] collects in any consistent presentation. [`weigh`] turns it into a [`Weighted`] one,
//! which refines the lower exponent-p central series, and [`p_quotient`] builds such a one from a
//! finite presentation, through p-covers.

mod carry;
mod code;
mod collector;
mod consistency;
mod cover;
mod element;
mod exponent;
pub(crate) mod linear;
mod presentation;
mod quotient;
mod series;
mod vector;
mod weighted;

pub(crate) use code::decode;
pub(crate) use collector::{Group, Letter, letters};
pub(crate) use cover::Cover;
pub(crate) use element::Element;
pub use presentation::{LeftSide, PcPresentation, Syllables};
pub(crate) use quotient::p_quotient;
pub use quotient::{FinitePresentation, Word};
pub(crate) use series::{Translation, weigh};
pub(crate) use weighted::{Relator, Weighted};
