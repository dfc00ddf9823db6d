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

pub use crate::commands::{Command, Example, Request, Solved};
#[cfg(any(test, fuzzing))]
pub use crate::spellings::echo;
pub use crate::spellings::{Format, Key, Kind, VERSION};
