//! A pc presentation as the writers of answers read it: a relation at a time.
//!
//! A long quotient takes four times the memory as a [`PcPresentation`] that it does in its table.

use std::borrow::Cow;
use std::fmt::{self, Debug, Display};

use malachite::Natural;
use malachite::base::num::arithmetic::traits::Pow;

use super::presentation::{LeftSide, PcPresentation, Shown, Syllables};

pub(crate) trait Listed: Debug + Send + Sync {
    fn prime(&self) -> u64;

    /// The number of generators.
    fn length(&self) -> usize;

    /// The number of relations.
    fn count(&self) -> usize;

    fn relation(&self, number: usize) -> Cow<'_, (LeftSide, Syllables)>;
}

impl Listed for PcPresentation {
    fn prime(&self) -> u64 {
        self.prime
    }

    fn length(&self) -> usize {
        self.length
    }

    fn count(&self) -> usize {
        self.relations.len()
    }

    fn relation(&self, number: usize) -> Cow<'_, (LeftSide, Syllables)> {
        Cow::Borrowed(&self.relations[number])
    }
}

impl dyn Listed + '_ {
    pub(crate) fn order(&self) -> Natural {
        Natural::from(self.prime()).pow(self.length() as u64)
    }

    pub(crate) fn relations(&self) -> impl Iterator<Item = Cow<'_, (LeftSide, Syllables)>> {
        (0..self.count()).map(|number| self.relation(number))
    }

    /// The relations as text, such as `[g2,g1] = g3*g4^2`.
    pub(crate) fn texts(&self) -> impl Iterator<Item = impl Display> {
        self.relations().map(move |relation| {
            fmt::from_fn(move |f| Display::fmt(&Shown(self.prime(), &relation), f))
        })
    }

    pub(crate) fn to_presentation(&self) -> PcPresentation {
        PcPresentation::new(
            self.prime(),
            self.length(),
            self.relations().map(Cow::into_owned).collect(),
        )
    }
}
