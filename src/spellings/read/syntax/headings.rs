//! The headings that Magma, Sage and OSCAR print above matrices. They give the field and the
//! sizes, and what stands under them is checked against those.

use super::super::fault::{Place, Reading, refuse};
use super::super::value::{Shape, Value};
use super::expression::Signs;
use super::lists::as_matrix;
use super::parser::Parser;
use crate::finite::Field;

impl Parser<'_> {
    /// Magma's `MatrixGroup(n, F) of order ...`, `Generators:` and matrices, after the first word.
    pub(super) fn matrix_group(&mut self, place: Place) -> Reading<Value> {
        self.expect("(")?;
        let degree = self.index()?;
        self.expect(",")?;
        let field = self.nested(Self::field_in_words)?;
        self.expect(")")?;
        self.skip(self.line().find("Generators:").unwrap_or(self.line().len()));
        self.expect("Generators:")?;
        let gap = self.gap();
        let (generators, None) = self.nested(|parser| parser.display(gap, false))? else {
            return refuse!(place, "only matrices, one row a line, may follow this heading");
        };
        let tables = self.reader.square_tables(&generators)?;
        if let Some(table) = tables.iter().find(|table| table.rows != degree) {
            let found = table.rows;
            return refuse!(table.place, "the heading gives rows of length {degree}, not {found}");
        }
        Value::list(place, Shape::Group, vec![self.numbered_in(place, field, generators)?])
    }

    pub(super) fn is_at_space_heading(&self) -> bool {
        ["Vector space of degree ", "Free module of degree "]
            .iter()
            .any(|h| self.rest().starts_with(h))
    }

    /// Sage's `Vector space of degree d and dimension k over F`, `Basis matrix:` and k rows.
    /// Magma's heading, and Sage's for a module, differ only in their words.
    pub(super) fn vector_space(&mut self) -> Reading<Value> {
        let place = self.place();
        self.skip(self.rest().find("degree").unwrap_or(0) + "degree".len());
        let degree = self.index()?;
        if !((self.eat("and") || self.eat(",")) && (self.eat("dimension") || self.eat("rank"))) {
            return self.unexpected("`and dimension`");
        }
        let dimension = self.index()?;
        self.expect("over")?;
        let field = self.nested(Self::field_in_words)?;
        let labels =
            ["Basis matrix:", "User basis matrix:", "Echelon basis matrix:", "Echelonized basis:"];
        if !labels.iter().any(|label| self.eat(label)) && dimension > 0 {
            return self.unexpected("`Basis matrix:`");
        }
        let mut rows = Vec::new();
        while self.is_above_row(rows.is_empty()) {
            rows.push(self.nested(Self::list)?);
        }
        rows.retain(|row| row.as_list().is_none_or(|entries| !entries.items.is_empty()));
        let is_long = |row: &Value| row.is_vector() && row.children().count() == degree;
        if rows.len() != dimension || !rows.iter().all(is_long) {
            return refuse!(
                place,
                "this heading needs {dimension} rows of length {degree} under it"
            );
        }
        self.numbered_in(place, field, Value::list(place, Shape::Matrix(Some(degree)), rows)?)
    }

    /// Moves to the row in brackets on the next line, if there is one.
    fn is_above_row(&mut self, is_first: bool) -> bool {
        let (end, gap) = (self.at(), self.gap());
        let is_next = gap.all_commas() == 0 && (is_first || gap.line_ends == 1);
        let is_row = is_next && matches!(self.peek(), b'[' | b'(');
        if !is_row {
            self.move_to(end);
        }
        is_row
    }

    /// OSCAR's `k-element Vector{...}:` and k values, one a line.
    pub(super) fn oscar_vector(&mut self) -> Reading<Value> {
        let (place, count) = (self.place(), self.index()?);
        let (heading, mut items) = (self.line(), Vec::new());
        if !heading.trim_end().ends_with(':') {
            return refuse!(place, "expected a heading such as `2-element Vector{{QQMatrix}}:`");
        }
        self.skip(heading.len());
        loop {
            let (end, gap) = (self.at(), self.gap());
            let is_beyond = items.len() >= count && gap.has_blank_line();
            if gap.line_ends == 0 || is_beyond || !self.may_be_in_display(gap) {
                self.move_to(end);
                break;
            }
            let item = self.nested(|parser| parser.sum(Signs::StartEntries))?;
            items.push(if heading.contains("{Vector{") { item } else { as_matrix(item, None)? });
        }
        if items.len() != count {
            let found = items.len();
            return refuse!(
                place,
                "this heading needs {count} entries, each in a row of text, not {found}"
            );
        }
        Value::list(place, Shape::Plain, items)
    }

    /// A ring as a heading names it, or `None` for Q and Z.
    pub(super) fn field_in_words(&mut self) -> Reading<Option<Field>> {
        if self.eat("Rational Field") || self.eat("Integer Ring") {
            return Ok(None);
        }
        if self.eat("Finite Field") || self.eat("Finite field") {
            self.skip(self.line().find("of size").unwrap_or(0));
            self.expect("of size")?;
        }
        self.skip_space();
        match self.sum(Signs::StartEntries)? {
            Value::Ring(_, None) => Ok(None),
            ring => self.reader.field_from(&ring).map(Some),
        }
    }

    /// `contents` under a heading that names `field`, in which integers are elements' numbers.
    pub(super) fn numbered_in(
        &self,
        place: Place,
        field: Option<Field>,
        contents: Value,
    ) -> Reading<Value> {
        let (reader, Some(field)) = (self.reader, field) else { return Ok(contents) };
        reader.name_field(place, field);
        reader.charge(place, contents.size().weight)?;
        let element =
            |entry: Value| reader.element(entry.place(), field, reader.entry_in(&entry, field)?);
        reader.map_entries(contents, &element)
    }
}
