//! LaTeX's matrices and fractions. Its spacing and its brackets were blanked out with the comments.

use super::super::fault::{Reading, refuse};
use super::super::text::{is_digit, leading_name};
use super::super::value::{Shape, Term, Value};
use super::expression::Signs;
use super::parser::Parser;

/// `vmatrix` is left out, since it stands for a determinant.
const ENVIRONMENTS: [&str; 7] =
    ["pmatrix", "bmatrix", "matrix", "array", "smallmatrix", "psmallmatrix", "bsmallmatrix"];
/// The letters that may name the generator of a field.
const LETTERS: [&str; 3] = ["alpha", "omega", "zeta"];

impl Parser<'_> {
    /// An atom that starts with a backslash.
    pub(super) fn latex(&mut self) -> Reading<Value> {
        let (place, name) = (self.place(), leading_name(&self.rest()[1..]));
        if [r"\frac", r"\tfrac", r"\dfrac"].iter().any(|command| self.eat(command)) {
            let (above, below) = (self.latex_argument()?, self.latex_argument()?);
            return Ok(self.reader.fraction(&above, &below)?.moved_to(place));
        }
        match name {
            "begin" => self.nested(Self::environment),
            "dots" | "cdots" | "ldots" | "vdots" | "ddots" => self.refuse_elision(),
            _ if LETTERS.contains(&name) => {
                Term::Name(self.take_bytes(name.len() + 1)[1..].to_owned()).at(place)
            }
            _ => self.unexpected("a number or a matrix"),
        }
    }

    /// A sum in braces, or one digit.
    pub(super) fn latex_argument(&mut self) -> Reading<Value> {
        self.skip_space();
        if is_digit(self.peek()) {
            return Ok(self.trade((Value::Small(self.place(), (self.peek() - b'0').into()), 1)));
        }
        self.expect("{")?;
        self.skip_space();
        let value = self.nested(|parser| parser.sum(Signs::Join))?;
        self.expect("}").map(|()| value)
    }

    fn environment(&mut self) -> Reading<Value> {
        let place = self.place();
        self.expect(r"\begin{")?;
        let name = self.take(|byte| byte.is_ascii_alphabetic());
        if !ENVIRONMENTS.contains(&name) {
            return refuse!(
                place,
                "stabgen reads the literal matrices of pmatrix, bmatrix and array"
            );
        }
        self.expect("}")?;
        if name == "array" {
            self.expect("{")?;
            self.move_to(self.after(self.at(), |byte| b"lcr| ".contains(&byte)));
            self.expect("}")?;
        }
        let (end, mut rows) = (format!(r"\end{{{name}}}"), Vec::new());
        while !self.eat(&end) {
            rows.push(self.latex_row()?);
            if !(self.eat(r"\\") || self.eat(r"\cr") || self.rest().trim_start().starts_with(&end))
            {
                return self.unexpected(&format!(r"`&`, `\\` or `{end}`"));
            }
            // The space to leave under a row.
            if self.peek() == b'[' {
                self.skip(self.line().find(']').map_or(0, |close| close + 1));
            }
        }
        // The full stop of the sentence.
        if self.line().trim() == "." {
            self.eat(".");
        }
        Value::list(place, Shape::Matrix(None), rows)
    }

    fn latex_row(&mut self) -> Reading<Value> {
        let mut entries = Vec::new();
        while entries.is_empty() || self.eat("&") {
            self.skip_space();
            if ["&", r"\\", r"\end"].iter().any(|mark| self.rest().starts_with(mark)) {
                return refuse!(self.place(), "the cell before this is empty; write 0 for zero");
            }
            entries.push(if self.peek() == b'{' {
                self.latex_argument()?
            } else {
                self.sum(Signs::Join)?
            });
        }
        Value::list(entries[0].place(), Shape::Plain, entries)
    }
}
