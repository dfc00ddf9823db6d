//! A refusal that knows its place, but has not yet been put into words.

use crate::Error;

/// An offset into the texts of a problem, laid end to end. It has 32 bits so that a value has 128.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Place(pub(super) u32);

/// The result of a step of reading. The error is boxed, so that success stays small.
pub(super) type Reading<T> = Result<T, Box<Fault>>;

#[derive(Debug)]
pub(super) struct Fault {
    pub(super) place: Place,
    pub(super) error: Error,
}

impl Fault {
    pub(super) fn at(place: Place, error: Error) -> Box<Self> {
        Box::new(Self { place, error })
    }
}

/// `error`, with `place` in front of its message if it is about the input.
pub(super) fn prefixed(place: &str, error: Error) -> Error {
    match error {
        Error::Invalid(cause) => Error::Invalid(format!("{place}: {cause}")),
        Error::Limit(cause) => Error::Limit(format!("{place}: {cause}")),
        other => other,
    }
}

/// A failed [`Reading`] for bad input at a place.
macro_rules! refuse {
    ($place:expr, $($message:tt)*) => {
        Err($crate::spellings::read::fault::Fault::at($place, $crate::error::invalid!($($message)*)))
    };
}

/// A failed [`Reading`] for a limit that is passed at a place.
macro_rules! too_large {
    ($place:expr, $($message:tt)*) => {
        Err($crate::spellings::read::fault::Fault::at($place, $crate::error::limit!($($message)*)))
    };
}

pub(super) use {refuse, too_large};
