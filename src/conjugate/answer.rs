//! A conjugator, or the reason why there is none.

use std::fmt;

use crate::arithmetic::Proof;
use crate::{Natural, RationalMatrix};

/// Whether two lists are conjugate.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Answer {
    /// An X with X⁻¹AX = B for each matrix A and its image B, if there is one.
    pub conjugator: Option<RationalMatrix>,
    /// If there is none, the first test that failed.
    pub reason: Option<Reason>,
    /// What the answer rests on. A conjugator is its own proof.
    pub proof: Proof,
}

/// Why there is no conjugator. Each reason implies that the earlier ones do not hold.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    /// There is none over Q.
    Rational,
    /// There is none over the p-adic integers, for this prime.
    Prime(Natural),
    /// There is none even when the lattices are extended to the integers of the fields involved.
    IdealClass,
    /// There is one between the extended lattices, but none meets the congruence modulo the conductor.
    Congruence,
    /// All have determinant −1, and 1 was asked for.
    Determinant,
}

impl Answer {
    pub(super) fn yes(conjugator: RationalMatrix) -> Self {
        Self { conjugator: Some(conjugator), reason: None, proof: Proof::Proved }
    }

    pub(super) fn no(reason: Reason, proof: Proof) -> Self {
        Self { conjugator: None, reason: Some(reason), proof }
    }
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Rational => write!(f, "they are not conjugate over Q"),
            Self::Prime(p) => {
                write!(f, "they are conjugate over Q, but not over the {p}-adic integers")
            }
            Self::IdealClass => {
                write!(f, "they are conjugate at every prime, but lie in different ideal classes")
            }
            Self::Congruence => write!(
                f,
                "the ideal classes agree, but no unit meets a congruence modulo the conductor"
            ),
            Self::Determinant => write!(f, "every conjugator over Z has determinant -1"),
        }
    }
}
