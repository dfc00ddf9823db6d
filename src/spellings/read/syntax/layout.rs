//! Displays: which cells make a row, and which rows a matrix.
//!
//! A line is a row. A blank line, or a comma after a row, ends a band of lines. A band is one
//! matrix, unless Sage has set several side by side: then the column in which a row starts tells
//! which of them it belongs to.

use super::super::fault::{Reading, refuse};
use super::super::text::{is_missing, leading_name, names};
use super::super::value::{Shape, Term, Value};
use super::expression::Signs;
use super::parser::Parser;
use super::parts::{Cell, Gap};

impl Gap {
    /// Several commas after a row are only a spreadsheet's padding.
    fn ends_band(self) -> bool {
        self.has_blank_line() || (self.line_ends > 0 && self.commas == 1)
    }
}

impl Parser<'_> {
    /// A value, or as many rows of a display as follow one another. If it took reading the value
    /// after them to see that it is no row, that is returned too.
    pub(super) fn display(
        &mut self,
        gap: Gap,
        is_assigned: bool,
    ) -> Reading<(Value, Option<Value>)> {
        let first = self.sum(Signs::StartEntries)?;
        if !self.is_part_of_row(&first) {
            return Ok((first, None));
        }
        let (mut rows, mut line, mut next) = (Vec::new(), vec![Cell { gap, value: first }], None);
        let mut last = Gap::default();
        while next.is_none() {
            let (end, gap) = (self.at(), self.gap());
            let is_closed = is_assigned && gap.semicolons > 0 && gap.line_ends > 0;
            if gap.is_empty() || is_closed || !self.may_be_in_display(gap) {
                self.move_to(end);
                last = gap;
                break;
            }
            match self.sum(Signs::StartEntries)? {
                value if self.is_part_of_row(&value) => {
                    if gap.line_ends > 0 {
                        self.finish_line(&mut line, &mut rows)?;
                    }
                    self.reader.check_dimension(value.place(), line.len() + 1)?;
                    line.push(Cell { gap, value });
                }
                value if gap.is_parting() => next = Some(value),
                value => {
                    return refuse!(
                        value.place(),
                        "expected an entry, but found {}",
                        value.describe()
                    );
                }
            }
        }
        if rows.is_empty() && line.len() == 1 {
            return Ok((line.remove(0).value, next));
        }
        let ends_with_comma = last.commas > 0 && line[0].value.is_scalar();
        self.finish_line(&mut line, &mut rows)?;
        self.check_ends(&rows, last)?;
        // A comma after every row, the last too, is a spreadsheet's empty column and parts nothing.
        if ends_with_comma && rows[1..].iter().all(|row| row.gap.commas > 0) {
            rows.iter_mut().for_each(|row| row.gap.commas = 0);
        }
        Ok((self.arrange(rows)?, next))
    }

    /// Whether what comes next, after `gap`, could be the next cell of a display.
    #[inline]
    pub(super) fn may_be_in_display(&self, gap: Gap) -> bool {
        match self.peek() {
            b'0'..=b'9' | b'-' if gap.line_ends == 0 => true,
            b']' | b')' | b'}' => false,
            _ if self.is_at_end() => false,
            _ if gap.line_ends == 0 && gap.semicolons == 0 => true,
            _ => {
                !(self.target().is_some()
                    || matches!(leading_name(self.rest()), "return" | "MatrixGroup")
                    || self.is_at_group_heading()
                    || (matches!(self.peek(), b'1' | b'm') && self.is_at_meataxe())
                    || self.is_at_singular_label()
                    || self.is_at_pc_relations())
            }
        }
    }

    /// Whether `value` is an entry or a row of a matrix.
    fn is_part_of_row(&self, value: &Value) -> bool {
        let is_entry = |value: &Value| match value {
            Value::Text(_, text) => {
                is_missing(text) || !(text.contains(['(', '<']) || names(text).next().is_some())
            }
            _ if matches!(value.as_term(), Some(Term::Name(_))) => true,
            _ => value.is_scalar() && !self.has_variable(value),
        };
        match value.as_list() {
            Some(list) => {
                matches!(list.shape, Shape::Plain | Shape::Tuple)
                    && value.is_vector()
                    && list.items.iter().all(is_entry)
            }
            None => is_entry(value),
        }
    }

    /// The matrix or matrices that `rows` display. One row is a vector.
    pub(super) fn arrange(&self, mut rows: Vec<Cell>) -> Reading<Value> {
        if rows.len() == 1 {
            return Ok(rows.remove(0).value);
        }
        let mut stacks = Vec::new();
        for band in rows.chunk_by(|_, next| !next.gap.ends_band()) {
            self.reader.advance(band[0].value.place(), band.len() as u64)?;
            for matrix in self.matrices_in(band)? {
                let place = matrix[0].place();
                stacks.push(Value::list(place, Shape::Stack, matrix)?);
            }
        }
        match stacks.len() {
            1 => Ok(stacks.remove(0)),
            _ => Value::list(stacks[0].place(), Shape::Blocks, stacks),
        }
    }

    /// The rows of each matrix in a band.
    fn matrices_in(&self, band: &[Cell]) -> Reading<Vec<Vec<Value>>> {
        let lines: Vec<_> = band.chunk_by(|_, next| next.gap.line_ends == 0).collect();
        let widest = lines.iter().copied().max_by_key(|line| line.len()).unwrap_or(band);
        let starts = if lines.len() > 1 { self.columns(widest) } else { Vec::new() };
        let mut neighbours = lines.iter().flat_map(|line| &line[1..]);
        let is_side_by_side = neighbours.any(|row| row.gap.commas == 0 && row.gap.semicolons == 0)
            || (lines.len() > 1 && starts[1..].contains(&self.columns(lines[0])[0]));
        if !is_side_by_side {
            let values = |rows: &[Cell]| rows.iter().map(|row| row.value.clone()).collect();
            return Ok(band.chunk_by(|_, next| next.gap.commas != 1).map(values).collect());
        }
        let mut matrices = vec![Vec::new(); widest.len()];
        for line in lines {
            let own = (line.len() < widest.len()).then(|| self.columns(line));
            for (index, row) in line.iter().enumerate() {
                let matrix =
                    own.as_ref().map_or(Ok(index), |own| starts.binary_search(&own[index]));
                let Ok(matrix) = matrix else {
                    return refuse!(
                        row.value.place(),
                        "this row lines up with none of the matrices beside it; set them one \
                         under another, with a blank line between"
                    );
                };
                matrices[matrix].push(row.value.clone());
            }
        }
        Ok(matrices)
    }

    /// How far from the start of their line these rows begin.
    fn columns(&self, line: &[Cell]) -> Vec<usize> {
        let offset = |row: &Cell| self.offset(row.value.place());
        let line_start = self.text[..offset(&line[0])].rfind('\n').map_or(0, |end| end + 1);
        line.iter().map(|row| offset(row).saturating_sub(line_start)).collect()
    }
}
