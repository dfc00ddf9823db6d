//! The MeatAxe's text format: a header, and then the numbers of the elements.

use super::super::fault::{Reading, refuse};
use super::super::value::{Shape, Value};
use super::Parser;
use super::scanner::{first_line, is_digit, is_space};

/// No header `1 q rows columns` is longer than this, so a long row is not looked through.
const LONGEST_HEADER: usize = 80;

impl Parser<'_> {
    pub(super) fn is_at_meataxe(&self) -> bool {
        if let Some(after) = self.rest().strip_prefix("matrix ") {
            return ["field", "rows", "cols"].iter().any(|key| after.trim_start().starts_with(key));
        }
        if self.peek() != b'1' || !self.is_at_line_start() {
            return false;
        }
        // Four numbers may be a row of a display. Only unspaced digits under them make a header,
        // though the header of a matrix with no rows may come between.
        let is_digits = |line: &str| line.trim().bytes().all(is_digit);
        let mut lines =
            self.rest().lines().filter(|line| !line.trim().is_empty()).take(16).peekable();
        while let Some([_, rows, _]) = lines.next().and_then(numeric_header) {
            if rows > 0 {
                return lines.peek().is_some_and(|line| is_digits(line));
            }
        }
        false
    }

    /// All the matrices that follow one another here.
    pub(super) fn meataxe(&mut self) -> Reading<Value> {
        let (place, mut matrices) = (self.place(), Vec::new());
        loop {
            matrices.push(self.meataxe_matrix()?);
            let end = self.at;
            self.skip_space();
            if numeric_header(self.line()).is_none() && !self.is_at_meataxe() {
                if is_digit(self.peek()) {
                    return refuse!(
                        self.place(),
                        "there are more rows than the header above gives"
                    );
                }
                self.at = end;
                return match matrices.len() {
                    1 => Ok(matrices.remove(0)),
                    _ => Value::list(place, Shape::Plain, matrices),
                };
            }
        }
    }

    fn meataxe_matrix(&mut self) -> Reading<Value> {
        let (place, header) = (self.place(), self.line());
        let is_spaced = header.starts_with("matrix");
        let Some([order, rows, columns]) = numeric_header(header).or_else(|| named_header(header))
        else {
            return refuse!(place, "write the header as `matrix field=q rows=r cols=c`");
        };
        self.at += header.len();
        let field = self.reader.field_of_order(place, order as u64)?;
        self.reader.check_dimension(place, rows.max(columns))?;
        // The MeatAxe leaves out the blanks wherever every element is one digit.
        let is_unspaced = !is_spaced || order < 10;

        let mut matrix = Vec::new();
        for _ in 0..if columns > 0 { rows } else { 0 } {
            let mut row = Vec::with_capacity(columns);
            while row.len() < columns {
                let end = self.at;
                self.at = self.after(end, is_space);
                let is_new_line = self.text[end..self.at].contains('\n');
                let is_header = !is_spaced && is_new_line && self.is_at_meataxe();
                if !is_digit(self.peek()) || is_header {
                    return refuse!(
                        place,
                        "this header needs {rows} rows of length {columns} under it"
                    );
                }
                let (at, digit) = (self.place(), usize::from(self.peek() - b'0'));
                self.at += usize::from(is_unspaced);
                let number = if is_unspaced { digit } else { self.index()? };
                if number >= order {
                    return refuse!(
                        at,
                        "the elements of the field {field} are numbered 0..{}",
                        order - 1
                    );
                }
                row.push(self.reader.element(at, field, number as u32)?);
            }
            if !is_spaced && is_digit(self.peek()) {
                return refuse!(
                    row[0].place(),
                    "this row does not have the header's length, {columns}"
                );
            }
            self.reader.advance(place, columns as u64)?;
            matrix.push(Value::list(row[0].place(), Shape::Plain, row)?);
        }
        self.reader.name_field(place, field);
        Value::list(place, Shape::Matrix(Some(columns)), matrix)
    }
}

/// The q, rows and columns of `1 q rows columns`.
fn numeric_header(text: &str) -> Option<[usize; 3]> {
    let line = Some(first_line(text).trim()).filter(|line| line.len() <= LONGEST_HEADER)?;
    let mut numbers = line.split_whitespace().map(|word| word.parse().ok());
    match std::array::from_fn(|_| numbers.next()) {
        [Some(Some(1)), Some(order), Some(rows), Some(columns), None] => {
            Some([order?, rows?, columns?])
        }
        _ => None,
    }
}

/// The q, rows and columns of `matrix field=q rows=r cols=c`.
fn named_header(line: &str) -> Option<[usize; 3]> {
    let number = |key: &str| {
        let value = line.split_once(key)?.1.trim_start().strip_prefix('=')?;
        value.split_whitespace().next()?.parse().ok()
    };
    Some([number("field")?, number("rows")?, number("cols")?])
}
