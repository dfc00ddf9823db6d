//! From the bytes of a problem to the values of its keys.
//!
//! 1. [`source`] decodes the bytes, and blanks out comments and prompts.
//! 2. [`syntax`] reads every spelling into one tree of [`Value`](value::Value)s.
//! 3. [`Keys`] assigns the values to the command's keys.
//! 4. The command asks an [`Entry`] for each value in the type that it needs.
//!
//! Time and memory are linear in the length of the text. Whatever would break that (names that
//! repeat names, ranges, powers, sparse matrices) is charged to one budget before it is built.

mod algebra;
mod clean;
mod entry;
mod fault;
mod field;
mod formula;
mod given;
mod keys;
mod matrices;
mod permutations;
mod prompts;
mod reader;
mod source;
mod syntax;
mod table;
mod value;

pub(crate) use entry::Entry;
pub(crate) use keys::{Keys, Texts};
pub(crate) use syntax::id_in_line;
