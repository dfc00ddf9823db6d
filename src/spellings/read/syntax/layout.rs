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

    /// Moves the cells of one `line` to `rows`: scalars as one row, and rows as they are.
    pub(super) fn finish_line(&self, line: &mut Vec<Cell>, rows: &mut Vec<Cell>) -> Reading<()> {
        let (gap, place, is_scalar) =
            (line[0].gap, line[0].value.place(), line[0].value.is_scalar());
        if let Some(odd) = line.iter().find(|cell| cell.value.is_scalar() != is_scalar) {
            return refuse!(odd.value.place(), "a row is either all in brackets, or has none");
        }
        if is_scalar {
            check_separators(line, rows.first().map_or(gap, |first| first.gap))?;
            line.iter().try_for_each(|cell| self.check_sign(&cell.value))?;
            let entries = line.drain(..).map(|cell| cell.value).collect();
            rows.push(Cell { gap, value: Value::list(place, Shape::Plain, entries)? });
        }
        rows.append(line);
        Ok(())
    }

    /// A spreadsheet may show -3 as `(3)`.
    fn check_sign(&self, entry: &Value) -> Reading<()> {
        let offset = self.offset(entry.place());
        if matches!(entry, Value::Small(..) | Value::Rational(..))
            && self.text.as_bytes()[..offset].ends_with(b"(")
            && self.byte(offset).is_ascii_digit()
        {
            return refuse!(entry.place(), "brackets may mean a minus; write 3 or -3, not (3)");
        }
        Ok(())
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

/// Refuses a line of scalars that could be parted in two ways. `above` is the gap before the
/// display's first row, whose empty cells every row may share.
fn check_separators(line: &[Cell], above: Gap) -> Reading<()> {
    let (first, others) = (&line[0], &line[1..]);
    let indent = |gap: Gap| (gap.leading_commas, gap.leading_semicolons);
    let shifted = Some(first).filter(|first| indent(first.gap) != indent(above));
    let follows_empty = |cell: &&Cell| cell.gap.commas.saturating_add(cell.gap.semicolons) > 1;
    if let Some(cell) = shifted.or(others.iter().find(follows_empty)) {
        return refuse!(cell.value.place(), "this row has an empty cell; write 0 for zero");
    }
    // In `0,5;1` and `0,5 1` the comma may well be a decimal point.
    let tight_comma = others.iter().find(|cell| cell.gap.commas > 0 && !cell.gap.has_blanks);
    match tight_comma.filter(|_| others.iter().any(|cell| cell.gap.commas == 0)) {
        Some(cell) => refuse!(
            cell.value.place(),
            "this row mixes commas with other separators; use one kind, and write a decimal \
             comma as a fraction such as 1/2"
        ),
        None => Ok(()),
    }
}
