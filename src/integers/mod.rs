//! Primes, trial division, and the way from residues back to integers and fractions.

mod cofactors;
mod lifting;
mod primes;

pub(crate) use lifting::{Residues, bounded_fraction, residue, signed_residue};
pub(crate) use primes::{primes_below, trial_division};
