//! What stands between brackets: vectors, matrices with `;`, lists, ranges and displays.

use super::super::fault::{Place, Reading, refuse, too_large};
use super::super::text::{is_blank, is_space};
use super::super::value::{Shape, Value};
use super::expression::Signs;
use super::parser::Parser;
use super::parts::{Cell, Gap};

/// A list may have so many items however low the limit on the dimension is set.
const LONG_LIST: usize = 1 << 20;

impl Parser<'_> {
    /// A list in any kind of brackets. One value in round brackets is just that value.
    pub(super) fn list(&mut self) -> Reading<Value> {
        let (place, start) = (self.place(), self.cells.len());
        let close = match self.peek() {
            b'[' => b']',
            b'{' => b'}',
            _ => b')',
        };
        let before = self.text[..self.at()].trim_end_matches([' ', '\t']);
        let follows_ring = self.text[..self.at()].ends_with(char::is_alphabetic);
        let may_span_lines = follows_ring || before.ends_with(['=', '(', ',']);
        self.skip(1);
        let last = self.nested(|parser| parser.cells_until(place, close))?;

        let cells = &self.cells[start..];
        let is_plain = cells.iter().skip(1).all(|cell| cell.gap.all_commas() == 1)
            && cells.iter().all(|cell| cell.gap.all_semicolons() == 0)
            && last.all_semicolons() == 0;
        if close == b')' && cells.len() == 1 && last.all_commas() == 0 {
            return Ok(self.cells.swap_remove(start).value);
        }
        if self.is_display(cells) {
            let cells = self.cells.split_off(start);
            return Ok(self.arrange(cells)?.moved_to(place));
        }
        let is_tuple = close == b')' && cells.iter().all(|cell| cell.value.is_scalar());
        let shape = if is_tuple { Shape::Tuple } else { Shape::Plain };
        if is_plain {
            let items = self.cells.drain(start..).map(|cell| cell.value).collect();
            return Value::list(place, shape, items);
        }
        let cells = self.cells.split_off(start);
        rows_or_vector(place, shape, cells, last, may_span_lines)
    }

    /// Pushes cells up to the bracket `close`, and returns the gap before that.
    fn cells_until(&mut self, open: Place, close: u8) -> Reading<Gap> {
        let start = self.cells.len();
        // The longest list that can be of use holds all the entries of the largest matrix.
        let longest = self.reader.limits().dimension.saturating_pow(2).max(LONG_LIST);
        loop {
            let gap = self.gap();
            let is_first = self.cells.len() == start;
            if gap.all_commas() > u8::from(!is_first) || gap.all_semicolons() > 1 {
                return refuse!(
                    self.place(),
                    "an entry is missing before this, or is empty; write 0 for zero"
                );
            }
            match self.peek() {
                next if next == close => {
                    self.skip(1);
                    return Ok(gap);
                }
                0 if self.is_at_end() => {
                    return refuse!(
                        open,
                        "this bracket is never closed with `{}`",
                        char::from(close)
                    );
                }
                b'.' if self.byte(self.at() + 1) == b'.' && self.byte(self.at() + 2) != b'.' => {
                    self.range(start)?;
                }
                next if matches!(next, b']' | b'}' | b')') || (gap.is_empty() && !is_first) => {
                    return self.unexpected(&format!("`,` or `{}`", char::from(close)));
                }
                _ if self.cells.len() - start == longest => {
                    return too_large!(
                        open,
                        "this list is past the limit of {longest} items; raise `Limits::dimension`"
                    );
                }
                _ => {
                    let value = self.sum(Signs::StartEntries)?;
                    if !is_first && !gap.is_parting() && value.is_polynomial() {
                        return refuse!(value.place(), "write `*` or `,` before this");
                    }
                    self.cells.push(Cell { gap, value });
                }
            }
        }
    }

    /// Completes GAP's `[first .. last]` or `[first, second .. last]`, whose cells begin at `start`.
    fn range(&mut self, start: usize) -> Reading<()> {
        let place = self.place();
        self.skip("..".len());
        let last = self.sum(Signs::Join)?;
        let bounds: Vec<_> =
            self.cells.drain(start..).map(|cell| cell.value).chain([last]).collect();
        let (first, step, last) = match bounds[..] {
            [Value::Small(_, first), Value::Small(_, last)] => (first, 1, last),
            [Value::Small(_, first), Value::Small(_, second), Value::Small(_, last)] => {
                (first, i128::from(second) - i128::from(first), last)
            }
            _ => return refuse!(place, "a range of integers is written [1 .. 5] or [1, 3 .. 9]"),
        };
        let span = i128::from(last) - i128::from(first);
        if step == 0 || span % step != 0 || self.byte(self.after(self.at(), is_space)) != b']' {
            return refuse!(
                place,
                "a range must step exactly to its last number, and end with `]`"
            );
        }
        let length = (span / step + 1).max(0);
        self.reader.charge(place, u64::try_from(length * 3).unwrap_or(u64::MAX))?;
        let gap = Gap { commas: 1, ..Gap::default() };
        let number = |index| Value::Small(place, (i128::from(first) + index * step) as i64);
        self.cells.extend((0..length).map(|index| Cell { gap, value: number(index) }));
        Ok(())
    }

    /// Whether the cells of a list are the rows of a display, as Magma, Sage and numpy print it,
    /// rather than the items of a list: there a comma ends a matrix, not a row.
    fn is_display(&self, cells: &[Cell]) -> bool {
        let [first, others @ ..] = cells else { return false };
        if others.is_empty() || !cells.iter().all(|cell| self.is_bare_row(cell)) {
            return false;
        }
        let ends_row =
            |gap: Gap| gap.has_blank_line() || (gap.line_ends > 0 && gap.all_commas() == 0);
        let has_blanks = |cell: &Cell| cell.value.children().nth(1).is_some();
        others.iter().any(|cell| ends_row(cell.gap))
            || (first.gap.line_ends > 0 && cells.iter().any(has_blanks))
    }

    /// Whether `cell` is written as `[1 0 2]`, with no commas.
    fn is_bare_row(&self, cell: &Cell) -> bool {
        let text = &self.text.as_bytes()[self.offset(cell.value.place())..];
        let mut depth = 0;
        let is_inside = |&&byte: &&u8| {
            depth +=
                i32::from(matches!(byte, b'[' | b'(')) - i32::from(matches!(byte, b']' | b')'));
            depth > 0 && !(depth == 1 && byte == b',')
        };
        cell.value.is_vector()
            && matches!(text.first(), Some(b'[' | b'('))
            && text.get(text.iter().take_while(is_inside).count()) != Some(&b',')
    }

    /// OSCAR's `QQ[1 2; 3 4]`.
    pub(super) fn matrix_over(&mut self, ring: Value) -> Reading<Value> {
        let (place, contents) = (ring.place(), self.list()?);
        Ok(self.over_ring(Some(&ring), as_matrix(contents, None)?)?.moved_to(place))
    }

    /// Whether only blanks stand between the start of the line and the parser.
    pub(super) fn is_at_line_start(&self) -> bool {
        let mut before = self.text[..self.at()].bytes().rev();
        before.find(|&byte| !is_blank(byte)).is_none_or(|byte| byte == b'\n')
    }
}

/// Marks `value` as surely one matrix, so that a vector becomes its one row.
pub(super) fn as_matrix(value: Value, columns: Option<usize>) -> Reading<Value> {
    let place = value.place();
    let rows = match value.as_list() {
        Some(_) if value.is_vector() => vec![value],
        Some(list) if matches!(list.shape, Shape::Plain | Shape::Stack) => list.items.clone(),
        _ => return Ok(value),
    };
    Value::list(place, Shape::Matrix(columns), rows)
}

/// The cells of a list that is not simply parted by commas. A semicolon ends a row, and so does a
/// line end, as in Julia, if the list `may_span_lines` and has no commas.
fn rows_or_vector(
    place: Place,
    shape: Shape,
    cells: Vec<Cell>,
    last: Gap,
    may_span_lines: bool,
) -> Reading<Value> {
    let are_scalars = cells.iter().all(|cell| cell.value.is_scalar());
    let has_commas = cells.iter().any(|cell| cell.gap.all_commas() > 0);
    let has_semicolons =
        last.all_semicolons() > 0 || cells.iter().any(|cell| cell.gap.all_semicolons() > 0);
    let lines_are_rows = may_span_lines && are_scalars && !has_commas && !has_semicolons;
    let ends_row = |gap: Gap| gap.all_semicolons() > 0 || (lines_are_rows && gap.line_ends > 0);

    if !are_scalars
        && has_commas
        && let Some(cell) = cells[1..].iter().find(|c| c.gap.all_commas() == 0)
    {
        return refuse!(cell.value.place(), "a comma is missing before this");
    }
    if !are_scalars || !(has_semicolons || cells.iter().skip(1).any(|cell| ends_row(cell.gap))) {
        return Value::list(place, shape, cells.into_iter().map(|cell| cell.value).collect());
    }
    let row = |cells: &[Cell]| {
        let entries = cells.iter().map(|cell| cell.value.clone()).collect();
        Value::list(cells[0].value.place(), Shape::Plain, entries)
    };
    let rows = cells.chunk_by(|_, next| !ends_row(next.gap)).map(row).collect::<Reading<_>>()?;
    Value::list(place, Shape::Matrix(None), rows)
}
