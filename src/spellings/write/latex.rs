//! Helpers for LaTeX. The document needs only `amsmath` and `amssymb`, so its body can be pasted.
//!
//! Everything is set as inline mathematics in ragged-right paragraphs, so that TeX breaks lines
//! between matrices, between terms, and inside long numbers.

use std::fmt::Display;

use super::Out;
use super::grid::Grid;
use super::text::Drawing;

/// The characters that a line of the page holds. A wider matrix is set as a sum.
const PAGE_WIDTH: usize = 72;
/// The rows that a page holds.
const PAGE_HEIGHT: usize = 36;
/// A long number may be broken after every so many digits.
const DIGIT_GROUP: usize = 20;
/// A break inside a term, which costs more than one after a sign.
const RELUCTANT_BREAK: &str = "\\penalty3000 ";
/// TeX holds a line of its source, and a paragraph, in memory: both are ended now and then.
const SOURCE_LINE: usize = 200;
const TERMS_IN_PARAGRAPH: usize = 2000;

pub(super) fn document(out: &mut Out<'_>, body: impl FnOnce(&mut Out<'_>)) {
    out.push(
        r"\documentclass{article}
\usepackage{amsmath,amssymb}
\addtolength{\textwidth}{3cm}\addtolength{\hoffset}{-1.5cm}
\setlength{\parindent}{0pt}\setlength{\parskip}{1ex}\setlength{\lineskip}{1ex}
\begin{document}
\raggedright
",
    );
    body(out);
    out.push("\\end{document}\n");
}

impl Out<'_> {
    /// Writes a number, polynomial, word or relation, given in its plain spelling such as
    /// `-3/4*x^2` or `[g2,g1] = g3^-1`, as mathematics. The caller supplies the `$` signs.
    pub(crate) fn latex_math(&mut self, plain: impl Display) {
        let plain = plain.to_string();
        let (mut rest, mut line_start) = (plain.as_str(), plain.len());
        while !rest.is_empty() {
            rest = self.latex_token(rest);
            if line_start - rest.len() > SOURCE_LINE {
                self.push("\n");
                line_start = rest.len();
            }
        }
    }

    /// Writes a paragraph of one matrix, as `name = ...`, where `name` is mathematics.
    pub(crate) fn latex_matrix<'g>(&mut self, name: &str, matrix: impl Into<Grid<'g>>) {
        self.push("\n");
        self.latex_equation(name, matrix.into());
        self.push("\n\n");
    }

    /// Writes a paragraph of matrices, named `letter` with the subscripts 1, 2, ...
    pub(crate) fn latex_matrices<'g>(
        &mut self,
        letter: &str,
        matrices: impl IntoIterator<Item = impl Into<Grid<'g>>>,
    ) {
        self.push("\n");
        let mut was_sum = false;
        for (i, matrix) in (1..).zip(matrices) {
            match (i, was_sum || i % 60 == 1) {
                (1, _) => {}
                (_, true) => self.push(",\n\n"),
                (_, false) => self.push(",\\quad\n"),
            }
            was_sum = self.latex_equation(&format!("{letter}_{{{i}}}"), matrix.into());
        }
        self.push("\n\n");
    }

    /// Writes `$name = matrix$`, and tells whether it had to be a sum of matrix units.
    fn latex_equation(&mut self, name: &str, grid: Grid<'_>) -> bool {
        let drawing = Drawing::new(grid);
        let width: usize = drawing.widths.iter().map(|width| width + 2).sum();
        let is_sum = width > PAGE_WIDTH || drawing.grid().rows() > PAGE_HEIGHT;
        if is_sum {
            write!(self, "${name} = ");
            self.latex_sum(&drawing);
        } else {
            // The braces keep the name on the line of its matrix.
            write!(self, "${{{name} = ");
            self.latex_array(drawing.grid());
            self.push("}");
        }
        self.push("$");
        is_sum
    }

    fn latex_array(&mut self, grid: &Grid<'_>) {
        writeln!(self, "\\left(\\begin{{array}}{{@{{}}*{{{}}}{{r}}@{{}}}}", grid.columns().max(1));
        self.join(" \\\\\n", 0..grid.rows(), |out, row| {
            let mut cells = vec!["0".to_owned(); grid.columns()];
            grid.visit_row(row, |column, text| text.clone_into(&mut cells[column]));
            out.push(&cells.join(" & "));
        });
        self.push("\n\\end{array}\\right)");
    }

    fn latex_sum(&mut self, drawing: &Drawing<'_>) {
        let mut terms = usize::from(drawing.is_unit_diagonal);
        self.push(if terms > 0 { "I" } else { "" });
        drawing.visit_listed(|row, column, negative, size| {
            terms += 1;
            self.push(if terms % TERMS_IN_PARAGRAPH == 0 { "$\n\n${}" } else { "\n" });
            self.push(match (negative, terms) {
                (true, _) => "- ",
                (false, 1) => "",
                (false, _) => "+ ",
            });
            if size != "1" {
                self.latex_math(size);
            }
            write!(self, "E_{{{row},{column}}}");
        });
        self.push(if terms == 0 { "0" } else { "" });
    }

    /// Writes the first token of `text`, and returns what follows it.
    fn latex_token<'t>(&mut self, text: &'t str) -> &'t str {
        let mut characters = text.chars();
        let (first, rest) = (characters.next().unwrap_or(' '), characters.as_str());
        match first {
            '0'..='9' => return self.latex_number(text),
            'a'..='z' | 'A'..='Z' => {
                let (index, rest) = split_digits(rest);
                match index {
                    "" => write!(self, "{first}"),
                    _ => write!(self, "{first}_{{{index}}}"),
                }
                return rest;
            }
            '^' => {
                let (sign, mut rest) = rest.split_at(usize::from(rest.starts_with('-')));
                write!(self, "^{{{sign}");
                if rest.starts_with(|next: char| next.is_ascii_alphabetic()) {
                    rest = self.latex_token(rest);
                } else {
                    let digits;
                    (digits, rest) = split_digits(rest);
                    self.push(digits);
                }
                self.push("}");
                return rest;
            }
            '*' if rest.trim_start().starts_with(|next: char| next.is_ascii_digit()) => {
                self.push("\\cdot ")
            }
            '*' => self.push(RELUCTANT_BREAK),
            '#' | '$' | '%' | '&' | '_' | '{' | '}' => write!(self, "\\{first}"),
            '\\' => self.push("\\backslash "),
            _ if first.is_ascii_graphic() && first != '~' => write!(self, "{first}"),
            _ => self.push(" "),
        }
        rest
    }

    fn latex_number<'t>(&mut self, text: &'t str) -> &'t str {
        let (digits, rest) = split_digits(text);
        if let Some((denominator, rest)) = rest.strip_prefix('/').map(split_digits)
            && (1..=DIGIT_GROUP).contains(&denominator.len())
            && digits.len() <= DIGIT_GROUP
        {
            write!(self, "\\tfrac{{{digits}}}{{{denominator}}}");
            return rest;
        }
        let starts = (0..digits.len()).step_by(DIGIT_GROUP);
        self.join(&format!("{RELUCTANT_BREAK}\n"), starts, |out, start| {
            out.push(&digits[start..digits.len().min(start + DIGIT_GROUP)]);
        });
        rest
    }
}

fn split_digits(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
}

#[cfg(test)]
mod tests {
    use super::Out;

    #[test]
    fn plain_spellings_become_mathematics() {
        let cases = [
            ("2^3 * 3*5", r"2^{3} \cdot  3\cdot 5"),
            ("-3/4*x^12", r"-\tfrac{3}{4}\penalty3000 x^{12}"),
            ("g3^g12 = g4^-1", "g_{3}^{g_{12}} = g_{4}^{-1}"),
            (r"\input{a_b}%$", r"\backslash input\{a\_b\}\%\$"),
        ];
        for (plain, latex) in cases {
            assert_eq!(Out::string(|out| out.latex_math(plain)), latex);
        }
    }
}
