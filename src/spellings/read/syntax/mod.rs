//! One parser for every spelling. It reads literals, and runs no programs.
//!
//! ```text
//! document  = { statement | display }
//! statement = "return" sum | name (":=" | "=") sum
//! display   = rows, one a line, each of cells or a bracketed list of them
//! sum       = product { ("+" | "-") product }
//! product   = signed { [ "*" | "/" | "//" ] signed }        no sign only as in 10x
//! signed    = { "+" | "-" } atom { "~" } [ ("^" | "**") signed atom ]
//! atom      = number | string | name | call | record | list | heading | presentation
//! list      = "[" cells "]" | "{" cells "}" | "(" cells ")"
//! ```
//!
//! A polynomial is a sum, and [`words`] has the grammar of words; a string is read by the same two.
//!
//! JSON is a subset. Whitespace can part entries, so each cell is kept with the gap before it,
//! and [`layout`] then tells from the gaps which cells make a row, and which rows a matrix. The
//! parser never backs up further than one line, and recurses only where brackets nest.

mod calls;
mod expression;
mod free;
mod groups;
mod headings;
mod id;
mod latex;
mod layout;
mod lists;
mod meataxe;
mod names;
mod number;
mod parser;
mod parts;
mod pc;
mod records;
mod sheet;
mod singular;
mod statements;
mod title;
mod words;

use super::fault::{Place, Reading};
use super::reader::Reader;
use super::source::Source;
use super::value::Value;
use parser::Parser;

pub(crate) use id::id_in_line;
pub(super) use number::quoted_number;
pub(super) use parts::{Datum, Document};
pub(super) use pc::PcRelations;

pub(super) fn parse(reader: &Reader<'_>, source: &Source<'_>) -> Reading<Document> {
    for (offset, note) in &source.notes {
        reader.warn(source.place(*offset), format_args!("{note}"));
    }
    Parser::new(reader, source.place(0), &source.text, source.flag).document(&source.passages)
}

/// The one value that the text of a string stands for. `place` is where its first character is.
pub(super) fn parse_quoted(reader: &Reader<'_>, place: Place, text: &str) -> Reading<Value> {
    Parser::quoted(reader, place, text, |parser| parser.sum(expression::Signs::Join))
}
