//! Rows of plain cells, and the habits of spreadsheets that would change them in silence: empty
//! cells, marks that group digits, decimal commas and brackets for a minus.

use super::super::fault::{Reading, refuse};
use super::super::text::{is_digit, is_grouped};
use super::super::value::{Shape, Value};
use super::number::refuse_thousands;
use super::parser::Parser;
use super::parts::{Cell, Gap};

impl Gap {
    /// How many cells it ends before its first line end. Beside other marks a tab is only space.
    fn marks(self) -> usize {
        match usize::from(self.commas) + usize::from(self.semicolons) {
            0 => self.tabs.into(),
            marks => marks,
        }
    }

    /// The marks that start the next row.
    fn indent(self) -> [u8; 3] {
        [self.leading_commas, self.leading_semicolons, self.leading_tabs]
    }
}

impl<'p> Parser<'p> {
    /// Moves the cells of one `line` to `rows`: scalars as one row, and rows as they are.
    pub(super) fn finish_line(&self, line: &mut Vec<Cell>, rows: &mut Vec<Cell>) -> Reading<()> {
        let (gap, place, is_scalar) =
            (line[0].gap, line[0].value.place(), line[0].value.is_scalar());
        if let Some(odd) = line.iter().find(|cell| cell.value.is_scalar() != is_scalar) {
            return refuse!(odd.value.place(), "a row is either all in brackets, or has none");
        }
        if is_scalar {
            self.check_empty_cells(line, rows.first().map(|first| first.gap))?;
            self.check_marks(line)?;
            let entries = line.drain(..).map(|cell| cell.value).collect();
            rows.push(Cell { gap, value: Value::list(place, Shape::Plain, entries)? });
        }
        rows.append(line);
        Ok(())
    }

    fn text_from(&self, cell: &Cell) -> &'p str {
        self.text.get(self.offset(cell.value.place())..).unwrap_or_default()
    }

    /// `above` is the gap before the display's first row, whose empty cells every row may share.
    fn check_empty_cells(&self, line: &[Cell], above: Option<Gap>) -> Reading<()> {
        let (first, others) = (&line[0], &line[1..]);
        // Where blanks part the cells, tabs only indent.
        let kinds = if others.iter().all(|cell| cell.gap.tabs > 0) { 3 } else { 2 };
        let indent = &first.gap.indent()[..kinds];
        if above.is_none() && indent.iter().any(|&marks| marks > 0) {
            let warning = format_args!("the empty cells that start each row are skipped");
            self.reader.warn(first.value.place(), warning);
        }
        let shifted = above.filter(|above| above.indent()[..kinds] != *indent).map(|_| first);
        match shifted.or(others.iter().find(|cell| cell.gap.marks() > 1)) {
            Some(cell) => refuse_empty(cell),
            None => Ok(()),
        }
    }

    /// Checks the empty cells that end `rows`. `last` is the gap after the last of them.
    pub(super) fn check_ends(&self, rows: &[Cell], last: Gap) -> Reading<()> {
        let length = |row: &Cell| row.value.as_list().map_or(0, |list| list.items.len());
        let width = rows.iter().map(length).max().unwrap_or(0);
        let ends = || rows.iter().zip(rows[1..].iter().map(|next| next.gap).chain([last]));
        if let Some((row, _)) =
            ends().find(|(row, end)| length(row) < width && length(row) + end.marks() >= width)
        {
            return refuse_empty(row);
        }
        let is_plain = !self.text_from(&rows[0]).starts_with(['[', '(', '{']);
        // One semicolon may just end the row.
        let is_padded = |end: Gap| end.marks() > usize::from(end.semicolons > 0);
        if is_plain && rows.len() > 1 && ends().all(|(_, end)| is_padded(end)) {
            let warning = format_args!("the empty cells that end each row are skipped");
            self.reader.warn(rows[rows.len() - 1].value.place(), warning);
        }
        let counts_up =
            |(entry, index): (&Value, i64)| matches!(*entry, Value::Small(_, at) if at == index);
        if rows.len() != width
            && self.text_from(&rows[0]).starts_with("0,1")
            && rows[0].value.children().zip(0..).all(counts_up)
        {
            let warning = format_args!("this is read as a row; remove it if it labels the columns");
            self.reader.warn(rows[0].value.place(), warning);
        }
        Ok(())
    }

    /// Refuses a line whose marks could be read in two ways.
    fn check_marks(&self, line: &[Cell]) -> Reading<()> {
        let any_gap = |test: fn(Gap) -> bool| line[1..].iter().any(|cell| test(cell.gap));
        let has_commas = any_gap(|gap| gap.commas > 0);
        let has_semicolons = any_gap(|gap| gap.semicolons > 0);
        let has_tabs = any_gap(|gap| gap.tabs > 0);
        let has_point = |cell: &Cell| {
            let text = self.text_from(cell).trim_start_matches(['"', '-', '+']);
            text.bytes().find(|&byte| !is_digit(byte)) == Some(b'.')
        };
        let (is_mixed, is_decimal) = (any_gap(|gap| gap.commas == 0), line.iter().all(has_point));
        for (index, cell) in line.iter().enumerate() {
            let (place, gap, text) = (cell.value.place(), cell.gap, self.text_from(cell));
            let before = &self.text.as_bytes()[..self.text.len() - text.len()];
            if before.ends_with(b"(")
                && cell.value.as_rational().is_some()
                && text.starts_with(|first: char| first.is_ascii_digit())
            {
                return refuse!(place, "brackets may mean a minus; write 3 or -3, not (3)");
            }
            if is_grouped(text, &['.']) && (!has_commas || text.starts_with('"')) {
                if has_semicolons || has_commas || (has_tabs && !is_decimal) {
                    return refuse_thousands(place);
                }
                self.reader.warn(
                    place,
                    format_args!(
                        "this point is read as a decimal point, not as a mark of thousands"
                    ),
                );
            }
            if index == 0 {
                continue;
            }
            // The comma of `0,5;1`, or the blank of `1 000;2`, may lie inside a number.
            let is_tight_comma = gap.commas > 0 && !gap.has_blanks;
            let is_odd = match gap.marks() {
                0 => has_commas || has_semicolons || has_tabs,
                _ => is_tight_comma && is_mixed,
            };
            if (is_odd || text.starts_with('0'))
                && is_grouped(self.text_from(&line[index - 1]), &[',', ' '])
            {
                return refuse_thousands(line[index - 1].value.place());
            }
            if is_odd && (is_tight_comma || has_semicolons) {
                return refuse!(
                    place,
                    "this row mixes separators; use one kind, and write a decimal comma as a \
                     fraction such as 1/2"
                );
            }
        }
        Ok(())
    }
}

fn refuse_empty(cell: &Cell) -> Reading<()> {
    refuse!(cell.value.place(), "this row has an empty cell; write 0 for zero")
}
