//! From bytes to the keys of a problem, and from an answer to each output format.

#[cfg(any(test, fuzzing))]
pub mod echo;
mod key;
mod read;
#[cfg(test)]
mod tests;
pub(crate) mod write;

pub use key::{Key, Kind};
pub(crate) use read::{Entry, Keys, Texts, id_in_line};
pub use write::Format;
pub(crate) use write::{Item, Out, Record, Report, Stream};

/// The version of the JSON forms of problems and answers. Adding a key does not change it.
pub const VERSION: u32 = 1;

/// The one of `known` that `name` is most likely a slip for.
pub(crate) fn nearest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let likeness = |other: &str| strsim::jaro_winkler(name, other);
    known.into_iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b)))
}
