//! Problems from text, and answers as text.
//!
//! A [`Request`] names a [`Command`] and holds a problem in any spelling of `docs/input.md`.
//! Solving it gives a [`Solved`], which writes itself in any [`Format`].
//!
//! ```
//! use stabgen::Context;
//! use stabgen::format::{Command, Format, Request};
//!
//! let solved = Request::new(Command::named("normaliser")?)
//!     .with_input("[ [ [ 1, 0 ] ], [ [ 0, 1 ] ] ]")
//!     .with_key("field", "GF(5)")
//!     .solve(&Context::default())?;
//! let mut json = Vec::new();
//! solved.write(Format::Json, &mut json)?;
//! assert!(String::from_utf8(json)?.contains(r#""order": "16""#));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod command;
mod commands;
#[cfg(any(test, fuzzing))]
pub mod echo;
mod example;
mod polynomial;
mod read;
mod relations;
mod request;
#[cfg(test)]
mod tests;
mod write;

pub use command::{Command, Key, Kind};
pub use example::Example;
pub use request::{Request, Solved};
pub use write::Format;

pub(crate) use example::Family;
pub(crate) use read::{Entry, Keys};
pub(crate) use write::{Item, Out, PcGroup, PcRelation, Record, Report};

/// The version of the JSON forms of problems and answers. Adding a key does not change it.
pub const VERSION: u32 = 1;

/// The one of `known` that `name` is most likely a slip for.
fn nearest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let likeness = |other: &str| strsim::jaro_winkler(name, other);
    known.into_iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b)))
}
