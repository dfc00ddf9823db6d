//! Answers and example problems as JSON.

use std::io;

use super::grid::{Grid, RowWriter, Spelling};
use super::script::are_numbers;
use super::{Item, Out, Record, Report};
use crate::Error;
use crate::pc::Listed;
use crate::spellings::VERSION;

/// A problem's square matrix is written by its entries if it has at least this many rows...
const SPARSE_FROM_SIZE: usize = 10;
/// ...and at most one entry in this many is not zero.
const SPARSE_RATIO: usize = 8;

#[derive(Clone, Copy)]
struct Json {
    /// Whether each key, and each matrix or record in a list under it, has a line to itself.
    spread: bool,
    /// Whether matrices may be written by their entries, as only problems allow.
    sparse: bool,
}

pub(crate) fn answer(out: &mut Out<'_>, id: Option<&str>, record: &Record<'_>) {
    Json { spread: true, sparse: false }.document(out, id, record);
}

pub(crate) fn answer_line(
    id: Option<&str>,
    report: &dyn Report,
    sink: &mut dyn io::Write,
) -> io::Result<()> {
    Out::to(sink, |out| Json { spread: false, sparse: false }.document(out, id, &report.record()))
}

pub(crate) fn error_line(
    id: Option<&str>,
    error: &Error,
    sink: &mut dyn io::Write,
) -> io::Result<()> {
    Out::to(sink, |out| {
        out.push("{");
        if let Some(id) = id {
            write!(out, "\"id\":{id},");
        }
        out.push("\"error\":");
        string(out, &error.to_string());
        out.push("}\n");
    })
}

pub(crate) fn problem_json(record: &Record<'_>) -> String {
    Out::string(|out| Json { spread: true, sparse: true }.document(out, None, record))
}

impl Json {
    fn document(self, out: &mut Out<'_>, id: Option<&str>, record: &Record<'_>) {
        let (before, after) = if self.spread { ("\n  \"", "\": ") } else { ("\"", "\":") };
        let key = |out: &mut Out<'_>, opening, key| {
            [opening, before, key, after].into_iter().for_each(|part| out.push(part));
        };
        key(out, "{", "format_version");
        out.integer(VERSION);
        if let Some(id) = id {
            key(out, ",", "id");
            out.push(id);
        }
        for (name, item) in &record.0 {
            key(out, ",", name);
            self.item(out, item);
        }
        out.push(if self.spread { "\n}\n" } else { "}\n" });
    }

    fn item(self, out: &mut Out<'_>, item: &Item<'_>) {
        match item {
            Item::Null => out.push("null"),
            Item::Bool(value) => write!(out, "{value}"),
            Item::Number(value) => out.number(value, Spelling::Json),
            Item::Order(order) => write!(out, "\"{order}\""),
            Item::Text(text) => string(out, text),
            Item::Polynomial(polynomial, _) => write!(out, "\"{polynomial}\""),
            Item::Vector(grid) => RowWriter::new(grid, Spelling::Json).rows(out, ["[", "]", ","]),
            Item::Matrix(grid) => self.matrix(out, grid),
            Item::List(items) if are_numbers(items) => {
                self.inline().list(out, items, Self::item);
            }
            Item::List(items) => self.list(out, items, Self::item),
            Item::Record(record) => self.inline().record(out, record),
            Item::Group(group) => self.list(out, &group.generators, Self::matrix),
            Item::Pc(group) => pc(out, *group),
            Item::Permutation(images) => out.image_list(images),
            Item::Stream(stream) => {
                let (space, close) = if self.spread { ("\n    ", "\n  ]") } else { ("", "]") };
                out.stream(["[", close], space, *stream, |out, item| self.inline().item(out, item));
            }
            Item::Automorphisms(group) => {
                self.list(out, &group.images(), |_, out, images| out.exponent_vectors(images));
            }
        }
    }

    fn inline(self) -> Self {
        Self { spread: false, ..self }
    }

    fn list<T>(self, out: &mut Out<'_>, items: &[T], write: impl Fn(Self, &mut Out<'_>, &T)) {
        let spread = self.spread && !items.is_empty();
        out.push(if spread { "[\n    " } else { "[" });
        let separator = if spread { ",\n    " } else { "," };
        out.join(separator, items, |out, item| write(self.inline(), out, item));
        out.push(if spread { "\n  ]" } else { "]" });
    }

    fn record(self, out: &mut Out<'_>, record: &Record<'_>) {
        out.push("{");
        out.join(",", &record.0, |out, (key, item)| {
            write!(out, "\"{key}\":");
            self.item(out, item);
        });
        out.push("}");
    }

    fn matrix(self, out: &mut Out<'_>, grid: &Grid<'_>) {
        if self.sparse
            && let Some(record) = by_entries(grid)
        {
            return self.record(out, &record);
        }
        out.push("[");
        RowWriter::new(grid, Spelling::Json).rows(out, ["[", "]", ","]);
        out.push("]");
    }
}

/// The relations may be megabytes, and hold nothing to escape.
fn pc(out: &mut Out<'_>, group: &dyn Listed) {
    write!(out, "{{\"prime\":{},\"length\":{},\"relations\":[", group.prime(), group.length());
    out.join(",", group.texts(), |out, relation| write!(out, "\"{relation}\""));
    out.push("]}");
}

/// The record of `size` and `entries`, if that is the better way to write a problem's matrix.
fn by_entries(grid: &Grid<'_>) -> Option<Record<'static>> {
    let size = grid.rows();
    if size < SPARSE_FROM_SIZE || grid.columns() != size {
        return None;
    }
    let mut entries = Vec::new();
    for row in 0..size {
        grid.visit_row(row, |column, text| {
            let value = Item::Number(text.parse().expect("an entry is printed as a rational"));
            entries.push(vec![(row + 1).into(), (column + 1).into(), value]);
        });
    }
    (entries.len() * SPARSE_RATIO <= size * size)
        .then(|| Record::new().with("size", size).with("entries", entries))
}

fn string(out: &mut Out<'_>, text: &str) {
    serde_json::to_writer(&mut out.buffer, text).expect("writing to memory cannot fail");
}
