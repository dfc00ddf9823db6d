//! The MeatAxe's text format: a header, and then the numbers of the elements.

use super::super::fault::{Reading, refuse};
use super::super::text::{first_line, is_digit, is_space, numbers};
use super::super::value::{Shape, Value};
use super::parser::Parser;
use crate::spellings::Kind;

/// No header `mode q rows columns` is longer than this, so a long row is not looked through.
const LONGEST_HEADER: usize = 80;
/// The mode that the header `matrix field=q rows=r cols=c` is given here.
const NAMED: usize = 0;

impl Parser<'_> {
    pub(super) fn is_at_meataxe(&self) -> bool {
        if let Some(after) = self.rest().strip_prefix("matrix ") {
            return ["field", "rows", "cols"].iter().any(|key| after.trim_start().starts_with(key));
        }
        if !matches!(self.peek(), b'1' | b'3' | b'6') || !self.is_at_line_start() {
            return false;
        }
        // Four numbers may be a row of a display. Only unspaced digits under them make a header,
        // though the header of a matrix with no rows may come between.
        let is_digits = |line: &str| line.trim().bytes().all(is_digit);
        let mut lines =
            self.rest().lines().filter(|line| !line.trim().is_empty()).take(16).peekable();
        while let Some([mode, order, rows, columns]) = lines.next().and_then(numeric_header) {
            if mode != 1 {
                return self.is_integer_header(order, rows, columns);
            }
            if rows > 0 {
                return lines.peek().is_some_and(|line| is_digits(line));
            }
        }
        false
    }

    /// Whether a header of mode 3 or 6 is here: its q is the problem's field, or
    /// may be, and just as many elements follow as it says.
    fn is_integer_header(&self, order: usize, rows: usize, columns: usize) -> bool {
        let stated = self.reader.fields.stated.get();
        let Ok(field) = self.reader.field_of_order(self.place(), order as u64) else {
            return false;
        };
        if !self.reader.wants(&[Kind::Field])
            || stated.is_some_and(|stated| !stated.contains(field))
        {
            return false;
        }
        let (mut left, mut lines) =
            (rows.saturating_mul(columns), self.rest().lines().skip(1).map(str::trim));
        while left > 0 {
            let is_element = |word: &str| word.parse().is_ok_and(|number: usize| number < order);
            match lines.next().map(str::split_whitespace) {
                Some(words) if words.clone().all(is_element) && words.clone().count() <= left => {
                    left -= words.count()
                }
                _ => return stated == Some(field),
            }
        }
        let next = lines
            .find(|line| !line.is_empty())
            .filter(|line| line.starts_with(|first: char| first.is_ascii_digit()));
        stated == Some(field)
            || (rows > 0 && columns > 0 && next.is_none_or(|line| numeric_header(line).is_some()))
    }

    /// All the matrices that follow one another here.
    pub(super) fn meataxe(&mut self) -> Reading<Value> {
        let (place, mut matrices) = (self.place(), Vec::new());
        loop {
            matrices.push(self.meataxe_matrix()?);
            let end = self.at();
            self.skip_space();
            if numeric_header(self.line()).is_none() && !self.is_at_meataxe() {
                if is_digit(self.peek()) {
                    return refuse!(
                        self.place(),
                        "there are more rows than the header above gives"
                    );
                }
                self.move_to(end);
                return match matrices.len() {
                    1 => Ok(matrices.remove(0)),
                    _ => Value::list(place, Shape::Plain, matrices),
                };
            }
        }
    }

    fn meataxe_matrix(&mut self) -> Reading<Value> {
        let (place, header) = (self.place(), self.take_bytes(self.line().len()));
        let Some([mode, order, rows, columns]) =
            numeric_header(header).or_else(|| named_header(header))
        else {
            return refuse!(place, "write the header as `matrix field=q rows=r cols=c`");
        };
        let is_spaced = mode != 1;
        if is_spaced && columns == 4 && mode != NAMED && self.reader.fields.stated.get().is_none() {
            self.reader.warn(
                place,
                format_args!("this is taken for a header of the MeatAxe, not for a row"),
            );
        }
        let field = self.reader.field_of_order(place, order as u64)?;
        self.reader.check_dimension(place, rows.max(columns))?;
        // The MeatAxe leaves out the blanks wherever every element is one digit.
        let is_unspaced = !is_spaced || (mode == NAMED && order < 10);

        let mut matrix = Vec::new();
        for _ in 0..if columns > 0 { rows } else { 0 } {
            let mut row = Vec::with_capacity(columns);
            while row.len() < columns {
                let end = self.at();
                self.move_to(self.after(end, is_space));
                let is_new_line = self.text[end..self.at()].contains('\n');
                let is_header = !is_spaced && is_new_line && self.is_at_meataxe();
                if !is_digit(self.peek()) || is_header {
                    return refuse!(
                        place,
                        "this header needs {rows} rows of length {columns} under it"
                    );
                }
                let (at, digit) = (self.place(), usize::from(self.peek() - b'0'));
                let number = if is_unspaced { self.trade((digit, 1)) } else { self.index()? };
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

/// The four numbers of `mode q rows columns`, where the mode is 1, 3 or 6.
fn numeric_header(text: &str) -> Option<[usize; 4]> {
    let line = Some(first_line(text).trim()).filter(|line| line.len() <= LONGEST_HEADER)?;
    let mut numbers = line.split_whitespace().map(|word| word.parse().ok());
    match std::array::from_fn(|_| numbers.next()) {
        [Some(Some(mode @ (1 | 3 | 6))), Some(order), Some(rows), Some(columns), None] => {
            Some([mode, order?, rows?, columns?])
        }
        _ => None,
    }
}

/// The same for `matrix field=q rows=r cols=c`, which may hold no other number.
fn named_header(line: &str) -> Option<[usize; 4]> {
    let number = |key: &str| {
        let value = line.split_once(key)?.1.trim_start().strip_prefix('=')?;
        value.split_whitespace().next()?.parse().ok()
    };
    Some([NAMED, number("field")?, number("rows")?, number("cols")?])
        .filter(|_| numbers(line).count() == 3)
}
