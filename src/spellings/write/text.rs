//! Helpers for text that is read at a glance: aligned facts, and matrices that fit the page.
//!
//! A matrix that fits is drawn in aligned columns, with a dot for 0 and beside its neighbours.
//! One that does not fit is listed by its entries, if they are few or very long.

use std::fmt::Display;

use super::Out;
use super::grid::Grid;
use super::script::element_in_w;
use crate::Field;

/// The width that lines keep to where they can.
const PAGE_WIDTH: usize = 100;
/// The blanks between matrices that stand side by side.
const GUTTER: usize = 3;
/// A matrix with more rows than this does not fit, however narrow it is.
const MOST_ROWS: usize = 24;
/// A matrix that does not fit is listed if at most one entry in this many needs listing...
const SPARSE_RATIO: usize = 8;
/// ...or if one of its entries is longer than this.
const LONG_ENTRY: usize = 40;

/// A matrix, measured for drawing.
pub(super) struct Drawing<'a> {
    grid: Grid<'a>,
    pub(super) widths: Vec<usize>,
    /// Whether it is square with 1 in every place of the diagonal.
    pub(super) is_unit_diagonal: bool,
    /// How many entries are not zero, leaving out a diagonal of ones.
    listed: usize,
}

impl Out<'_> {
    /// Writes one line for each label and its value, with the values aligned.
    pub(crate) fn facts(&mut self, facts: &[(&str, &dyn Display)]) {
        let width = facts.iter().map(|(label, _)| label.chars().count()).max().unwrap_or(0);
        for (label, value) in facts {
            writeln!(self, "{label:width$}  {value}");
        }
    }

    /// Writes a table after a blank line. The rows are made twice, first for their widths.
    pub(crate) fn table<const N: usize, R: Iterator<Item = [String; N]>>(
        &mut self,
        heads: [&str; N],
        rows: impl Fn() -> R,
    ) {
        let widen = |widths: [usize; N], row: [String; N]| {
            std::array::from_fn(|i| widths[i].max(row[i].len()))
        };
        let widths = rows().fold(heads.map(str::len), widen);
        self.push("\n");
        for row in [heads.map(str::to_owned)].into_iter().chain(rows()) {
            (0..N - 1).for_each(|i| write!(self, "{:1$}  ", row[i], widths[i]));
            writeln!(self, "{}", row[N - 1]);
        }
    }

    /// Over GF(p^k), says once what the numbers stand for, as a comment after a blank line.
    pub(crate) fn numbering(&mut self, field: Option<Field>) {
        let Some(field) = field.filter(|field| field.degree() > 1 && !self.has_numbering) else {
            return;
        };
        self.has_numbering = true;
        let (q, p, k) = (field.order(), field.characteristic(), field.degree());
        writeln!(
            self,
            "\n# Over {field}, the number a + {p}*b + ... stands for a + b*w + ..., with digits below {p}."
        );
        write!(self, "# Here w is GAP's Z({q}), and w^{k} = ");
        element_in_w(self, field, field.pow(field.generator(), k as u64));
        self.push(".\n");
    }

    /// Draws one matrix under the label `name`, after a blank line.
    pub(crate) fn matrix<'g>(&mut self, name: &str, matrix: impl Into<Grid<'g>>) {
        self.labelled_matrices([(name.to_owned(), matrix)]);
    }

    /// Draws matrices under the labels `letter`1, `letter`2, ..., after a blank line.
    pub(crate) fn matrices<'g>(
        &mut self,
        letter: &str,
        matrices: impl IntoIterator<Item = impl Into<Grid<'g>>>,
    ) {
        self.labelled_matrices((1..).map(|i| format!("{letter}{i}")).zip(matrices));
    }

    /// Draws matrices under their labels, side by side where they fit, after a blank line.
    pub(crate) fn labelled_matrices<'g>(
        &mut self,
        matrices: impl IntoIterator<Item = (String, impl Into<Grid<'g>>)>,
    ) {
        let (mut band, mut band_width, mut listing) = (Vec::new(), 0, false);
        for (label, matrix) in matrices {
            let drawing = Drawing::new(matrix.into());
            self.numbering(drawing.grid.field());
            let width = drawing.width().max(label.chars().count()) + GUTTER;
            let is_listed = drawing.is_better_listed();
            if is_listed || band_width + width > PAGE_WIDTH + GUTTER {
                self.band(&band);
                (band, band_width) = (Vec::new(), 0);
            }
            if is_listed {
                self.push(if listing { "" } else { "\nE(i,j) is 1 in row i and column j.\n" });
                self.listing(&label, &drawing);
            } else {
                band.push((label, drawing, width));
                band_width += width;
            }
            listing = is_listed;
        }
        self.band(&band);
    }

    /// Draws matrices side by side, each in a column of the given width.
    fn band(&mut self, band: &[(String, Drawing<'_>, usize)]) {
        let Some(height) = band.iter().map(|(_, drawing, _)| drawing.grid.rows().max(1)).max()
        else {
            return;
        };
        self.push("\n");
        let mut line = String::new();
        for row in std::iter::once(None).chain((0..height).map(Some)) {
            line.clear();
            for (label, drawing, width) in band {
                let start = line.len();
                match row {
                    None => line.push_str(label),
                    Some(row) => drawing.draw_row(row, &mut line),
                }
                let blanks = width - line[start..].chars().count();
                pad(&mut line, blanks);
            }
            self.push(line.trim_end());
            self.push("\n");
        }
    }

    /// Writes `label = I + 2 E(1,3) - E(2,4)`, broken into lines between terms.
    fn listing(&mut self, label: &str, drawing: &Drawing<'_>) {
        let mut line = format!("{label} =");
        let mut is_first = !drawing.is_unit_diagonal;
        line.push_str(if is_first { "" } else { " I" });
        drawing.visit_listed(|row, column, negative, size| {
            if line.len() + size.len() + "+ E(0000,0000)".len() > PAGE_WIDTH && !is_first {
                writeln!(self, "{line}");
                line.replace_range(.., "   ");
            }
            line.push_str(match (negative, is_first) {
                (true, _) => " - ",
                (false, true) => " ",
                (false, false) => " + ",
            });
            if size != "1" {
                line.extend([size, " "]);
            }
            line.push_str(&format!("E({row},{column})"));
            is_first = false;
        });
        writeln!(self, "{line}{}", if is_first { " 0" } else { "" });
    }
}

impl<'a> Drawing<'a> {
    pub(super) fn new(grid: Grid<'a>) -> Self {
        let (mut widths, mut nonzero, mut ones) = (vec![1; grid.columns()], 0, 0);
        for row in 0..grid.rows() {
            grid.visit_row(row, |column, text| {
                widths[column] = widths[column].max(text.len());
                nonzero += 1;
                ones += usize::from(row == column && text == "1");
            });
        }
        let is_unit_diagonal = ones == grid.rows() && ones == grid.columns();
        let listed = if is_unit_diagonal { nonzero - ones } else { nonzero };
        Self { grid, widths, is_unit_diagonal, listed }
    }

    pub(super) fn grid(&self) -> &Grid<'a> {
        &self.grid
    }

    /// Shows `visit` the row and column from 1, the sign and the size of each entry that is
    /// neither zero nor part of a diagonal of ones.
    pub(super) fn visit_listed(&self, mut visit: impl FnMut(usize, usize, bool, &str)) {
        for row in 0..self.grid.rows() {
            self.grid.visit_row(row, |column, text| {
                if !(self.is_unit_diagonal && row == column) {
                    visit(row + 1, column + 1, text.starts_with('-'), text.trim_start_matches('-'));
                }
            });
        }
    }

    fn width(&self) -> usize {
        (self.widths.iter().sum::<usize>() + self.widths.len() + 1).max("[]".len())
    }

    fn is_better_listed(&self) -> bool {
        let (rows, columns) = (self.grid.rows(), self.grid.columns());
        let fits = self.width() <= PAGE_WIDTH && rows <= MOST_ROWS;
        let is_sparse = self.listed * SPARSE_RATIO <= rows * columns;
        !fits && rows > 0 && (is_sparse || self.widths.iter().any(|&width| width > LONG_ENTRY))
    }

    fn draw_row(&self, row: usize, line: &mut String) {
        if row >= self.grid.rows() {
            return line.push_str(if row == 0 { "[]" } else { "" });
        }
        line.push('[');
        let mut drawn = 0;
        let mut draw_up_to = |end: usize, last: &str| {
            for column in drawn..end {
                let text = if column + 1 == end { last } else { "." };
                pad(line, self.widths[column] - text.len() + usize::from(column > 0));
                line.push_str(text);
            }
            drawn = end;
        };
        self.grid.visit_row(row, |column, text| draw_up_to(column + 1, text));
        draw_up_to(self.widths.len(), ".");
        line.push(']');
    }
}

fn pad(line: &mut String, blanks: usize) {
    line.extend(std::iter::repeat_n(' ', blanks));
}

#[cfg(test)]
mod tests {
    use super::Out;
    use crate::{Rational, RationalMatrix};

    #[test]
    fn small_matrices_stand_side_by_side_and_large_sparse_ones_are_sums() {
        let half = Rational::from_signeds(-1, 2);
        let small = RationalMatrix::from_entries(2, 2, [(0, 1, half.clone()), (1, 0, 10.into())]);
        let ones = (0..99).map(|i| (i, i, 1.into()));
        let large = RationalMatrix::from_entries(99, 99, ones.chain([(0, 98, half)]));
        let matrices = [small, RationalMatrix::from_rows([[7]]), large].map(Result::unwrap);
        let expected = "
g1          g2
[ . -1/2]   [7]
[10    .]

E(i,j) is 1 in row i and column j.
g3 = I - 1/2 E(1,99)
";
        assert_eq!(Out::string(|out| out.matrices("g", &matrices)), expected);
    }
}
