//! From the bytes of a problem to the values of its keys.
//!
//! 1. [`source`] decodes the bytes, and blanks out comments; [`session`] finds the passages that
//!    count, and [`labels`] the labels of tables.
//! 2. [`syntax`] reads every spelling into one tree of [`Value`](value::Value)s.
//! 3. [`given`] assigns the values to the command's keys.
//! 4. The command asks an [`Entry`] for each value in the type that it needs.
//!
//! No number is dropped in silence. A step that leaves out any text but a comment, a prompt or a
//! prompt's label says so in a warning: see `Parser` for how the parser is held to that.
//!
//! Time and memory are linear in the length of the text. Whatever would break that (names that
//! repeat names, ranges, powers, sparse matrices) is charged to one budget before it is built.

mod algebra;
mod alone;
mod clean;
mod entry;
mod fault;
mod field;
mod formula;
mod given;
mod keys;
mod labels;
mod matrices;
mod permutations;
mod polynomial;
mod reader;
mod session;
mod source;
mod syntax;
mod table;
mod text;
mod transcript;
mod value;

pub(crate) use entry::Entry;
pub(crate) use keys::{Keys, Texts};
pub(crate) use syntax::id_in_line;
