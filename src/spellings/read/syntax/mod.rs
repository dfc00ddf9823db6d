//! One parser for every spelling. It reads literals, and runs no programs.
//!
//! ```text
//! document  = { statement | display }
//! statement = "return" sum | name (":=" | "=") sum
//! display   = rows, one a line, each of cells or a bracketed list of them
//! sum       = product { ("+" | "-") product }
//! product   = signed { ("*" | "/" | "//") signed }
//! signed    = { "+" | "-" } atom { "~" } [ ("^" | "**") signed atom ]
//! atom      = number | string | name | call | record | list | heading
//! list      = "[" cells "]" | "{" cells "}" | "(" cells ")"
//! ```
//!
//! JSON is a subset. Whitespace can part entries, so each cell is kept with the [`Gap`] before it,
//! and [`layout`] then tells from the gaps which cells make a row, and which rows a matrix. The
//! parser never backs up further than one line, and recurses only where brackets nest.

mod calls;
mod expression;
mod groups;
mod headings;
mod id;
mod layout;
mod lists;
mod meataxe;
mod names;
mod number;
mod pc;
mod records;
mod scanner;
mod singular;
mod statements;
mod title;

use rustc_hash::FxHashMap;

use super::fault::{Place, Reading};
use super::reader::Reader;
use super::source::Source;
use super::value::{Member, Value};

pub(crate) use id::id_in_line;
pub(super) use number::quoted_number;

/// What a text says.
#[derive(Default)]
pub(super) struct Document {
    /// The values that statements give to the command's keys.
    pub(super) members: Vec<Member>,
    /// The other values that no later statement uses.
    pub(super) data: Vec<Datum>,
}

pub(super) struct Datum {
    /// The name that it was assigned to, and where.
    pub(super) name: Option<(Place, String)>,
    pub(super) value: Value,
}

impl From<Value> for Datum {
    fn from(value: Value) -> Self {
        Self { name: None, value }
    }
}

struct Parser<'p> {
    reader: &'p Reader<'p>,
    /// The place of the start of `text`.
    start: Place,
    /// The key whose flag gave the text.
    flag: Option<&'static str>,
    text: &'p str,
    /// The offset of the next byte.
    at: usize,
    /// How many brackets are open.
    depth: u32,
    /// Whether a statement has had `:=`, which tells Magma from Sage.
    has_free_form: bool,
    /// The cells of all the lists that are open.
    cells: Vec<Cell>,
    document: Document,
    /// For each of the document's data, whether a later statement uses it.
    used: Vec<bool>,
    /// The value of each name, and its index among the data if it is there.
    names: FxHashMap<&'p str, (Value, Option<usize>)>,
}

/// A value in a list or display, with what parts it from the one before.
struct Cell {
    gap: Gap,
    value: Value,
}

/// The separators between two cells. The counts stop at 255.
#[derive(Clone, Copy, Default)]
struct Gap {
    /// Commas before the first line end.
    commas: u8,
    /// Semicolons before the first line end.
    semicolons: u8,
    line_ends: u8,
    /// Commas after the last line end.
    leading_commas: u8,
    /// Semicolons after the last line end.
    leading_semicolons: u8,
    has_blanks: bool,
}

/// The one value that the text of a string stands for. `place` is where its first character is.
pub(super) fn parse_quoted(reader: &Reader<'_>, place: Place, text: &str) -> Reading<Value> {
    let mut parser = Parser::new(reader, place, text, None);
    parser.skip_space();
    let value = parser.nested(|parser| parser.sum(expression::Signs::Join))?;
    parser.skip_space();
    if parser.is_at_end() { Ok(value) } else { parser.unexpected("the end of the string") }
}

pub(super) fn parse(reader: &Reader<'_>, source: &Source<'_>) -> Reading<Document> {
    Parser::new(reader, source.place(0), &source.text, source.flag).document()
}

impl<'p> Parser<'p> {
    fn new(
        reader: &'p Reader<'p>,
        start: Place,
        text: &'p str,
        flag: Option<&'static str>,
    ) -> Self {
        let (at, depth, has_free_form, cells, document, used, names) = Default::default();
        Self { reader, start, flag, text, at, depth, has_free_form, cells, document, used, names }
    }
}
