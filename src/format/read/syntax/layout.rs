//! Displays: which cells make a row, and which rows a matrix.
//!
//! A line is a row. A blank line, or a comma after a row, ends a band of lines. A band is one
//! matrix, unless Sage has set several side by side: then the column in which a row starts tells
//! which of them it belongs to.

use super::super::fault::{Reading, refuse};
use super::super::value::{Shape, Value};
use super::{Cell, Gap, Parser};

impl Gap {
    /// Several commas after a row are only a spreadsheet's padding.
    fn ends_band(self) -> bool {
        self.has_blank_line() || (self.line_ends > 0 && self.commas == 1)
    }
}

impl Parser<'_> {
    /// The matrix or matrices that `cells` display. One cell is itself, and one row is a vector.
    pub(super) fn arrange(&self, mut cells: Vec<Cell>) -> Reading<Value> {
        if cells.len() == 1 {
            return Ok(cells.remove(0).value);
        }
        self.refuse_bracketed_numbers(&cells)?;
        let mut rows = rows_of(&cells)?;
        drop(cells);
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

    /// A spreadsheet may show -3 as `(3)`.
    fn refuse_bracketed_numbers(&self, cells: &[Cell]) -> Reading<()> {
        let is_bracketed = |value: &&Value| {
            let (before, after) = self.text.as_bytes().split_at(self.source.offset(value.place()));
            before.ends_with(b"(")
                && after.first().is_some_and(u8::is_ascii_digit)
                && matches!(value, Value::Small(..) | Value::Rational(..))
        };
        match cells.iter().map(|cell| &cell.value).find(is_bracketed) {
            Some(value) => {
                refuse!(value.place(), "brackets may mean a minus; write 3 or -3, not (3)")
            }
            None => Ok(()),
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
        let offset = |row: &Cell| self.source.offset(row.value.place());
        let line_start = self.text[..offset(&line[0])].rfind('\n').map_or(0, |end| end + 1);
        line.iter().map(|row| offset(row).saturating_sub(line_start)).collect()
    }
}

/// Gathers the scalars of each line into a row. Rows in brackets stay as they are.
fn rows_of(cells: &[Cell]) -> Reading<Vec<Cell>> {
    let mut rows = Vec::new();
    let indent = |cell: &Cell| (cell.gap.leading_commas, cell.gap.leading_semicolons);
    for line in cells.chunk_by(|_, next| next.gap.line_ends == 0) {
        let first = &line[0];
        if let Some(odd) =
            line.iter().find(|cell| cell.value.is_scalar() != first.value.is_scalar())
        {
            return refuse!(odd.value.place(), "a row is either all in brackets, or has none");
        }
        if !first.value.is_scalar() {
            rows.extend(line.iter().map(|cell| Cell { gap: cell.gap, value: cell.value.clone() }));
            continue;
        }
        let is_empty = |cell: &&Cell| cell.gap.commas.saturating_add(cell.gap.semicolons) > 1;
        let shifted = Some(first).filter(|first| indent(first) != indent(&cells[0]));
        if let Some(cell) = shifted.or(line[1..].iter().find(is_empty)) {
            return refuse!(cell.value.place(), "this row has an empty cell; write 0 for zero");
        }
        // In `0,5;1` and `0,5 1` the comma may well be a decimal point.
        let tight_comma = line[1..].iter().find(|cell| cell.gap.commas > 0 && !cell.gap.has_blanks);
        if let Some(cell) =
            tight_comma.filter(|_| line[1..].iter().any(|cell| cell.gap.commas == 0))
        {
            return refuse!(
                cell.value.place(),
                "this row mixes commas with other separators; use one kind, and write a decimal \
                 comma as a fraction such as 1/2"
            );
        }
        let entries = line.iter().map(|cell| cell.value.clone()).collect();
        let value = Value::list(first.value.place(), Shape::Plain, entries)?;
        rows.push(Cell { gap: first.gap, value });
    }
    Ok(rows)
}
