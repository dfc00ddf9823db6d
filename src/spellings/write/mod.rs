//! Answers as text.
//!
//! A command describes its answer once, as a [`Record`], and JSON, GAP, Magma and gp are written
//! from that. Text and LaTeX are for people, so the command lays them out itself, with the helpers
//! on [`Out`]. Output is streamed: no format holds a whole answer in memory.

mod gap;
mod gp;
mod grid;
mod item;
mod json;
mod latex;
mod magma;
mod out;
mod script;
mod text;

use std::io;
use std::str::FromStr;

use crate::error::invalid;
use crate::{Error, Result};

pub(crate) use item::{Item, Record, Stream};
pub(crate) use json::{answer_line, error_line, problem_json};
pub(crate) use out::Out;

/// A form in which an answer can be written. `docs/output.md` describes each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// For reading.
    #[default]
    Text,
    /// For programs. `schema/` describes it.
    Json,
    /// For GAP's `Read`.
    Gap,
    /// For Magma's `load`.
    Magma,
    /// For gp's `read`.
    Gp,
    /// A LaTeX document.
    Latex,
    /// A tree for Graphviz, which only some commands have: see [`Command::formats`](crate::format::Command::formats).
    Dot,
}

impl Format {
    /// The formats that every command has.
    pub const ALL: &[Self] =
        &[Self::Text, Self::Json, Self::Gap, Self::Magma, Self::Gp, Self::Latex];

    /// Those, and the one for trees.
    pub(crate) const WITH_TREES: &[Self] =
        &[Self::Text, Self::Json, Self::Gap, Self::Magma, Self::Gp, Self::Latex, Self::Dot];

    /// Its name, which [`str::parse`] reads.
    pub fn name(self) -> &'static str {
        match self {
            Self::Text => "text",
            Self::Json => "json",
            Self::Gap => "gap",
            Self::Magma => "magma",
            Self::Gp => "gp",
            Self::Latex => "latex",
            Self::Dot => "dot",
        }
    }
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        Self::WITH_TREES.iter().copied().find(|format| format.name() == name).ok_or_else(|| {
            let names: Vec<_> = Self::WITH_TREES.iter().map(|format| format.name()).collect();
            invalid!("there is no format `{name}`; choose from {}", names.join(", "))
        })
    }
}

/// An answer, as its command presents it.
pub(crate) trait Report: Send + Sync {
    /// The keys of the answer, in order.
    fn record(&self) -> Record<'_>;

    /// Writes whole lines of text that a mathematician reads at a glance.
    fn text(&self, out: &mut Out<'_>);

    /// Writes the body of a LaTeX document that has loaded `amsmath` and `amssymb`.
    fn latex(&self, out: &mut Out<'_>);

    /// Writes a graph for Graphviz.
    fn dot(&self, out: &mut Out<'_>) {
        out.fail(io::Error::new(io::ErrorKind::Unsupported, "this answer is no tree"));
    }
}

pub(crate) fn answer(
    command: &str,
    id: Option<&str>,
    report: &dyn Report,
    format: Format,
    sink: &mut dyn io::Write,
) -> io::Result<()> {
    let origin = format_args!("stabgen {} {command}", env!("CARGO_PKG_VERSION"));
    Out::to(sink, |out| match format {
        Format::Text => report.text(out),
        Format::Json => json::answer(out, id, &report.record()),
        Format::Gap => {
            writeln!(out, "# From {origin}. Reading this file assigns the record `answer`.");
            gap::answer(out, &report.record());
        }
        Format::Magma => {
            writeln!(out, "// From {origin}. Loading this file assigns the record `answer`.");
            magma::answer(out, &report.record());
        }
        Format::Gp => {
            writeln!(out, "\\\\ From {origin}. Reading this file assigns the Map `answer`.");
            gp::answer(out, &report.record());
        }
        Format::Dot => report.dot(out),
        Format::Latex => {
            writeln!(out, "% From {origin}.");
            latex::document(out, |out| report.latex(out));
        }
    })
}
