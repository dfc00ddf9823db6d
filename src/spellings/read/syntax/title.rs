//! A title or a line of column names above a display.
//!
//! Skipping a row by mistake would change the answer, so a line is a title only if it has words
//! that no entry has, and could not be a row with one slip in it.

use super::super::text::{
    bare_cell, cells, first_line, is_missing, leading_name, names, numbers, separator,
};
use super::parser::Parser;
use crate::spellings::Kind;

/// A title and a line of column names, with one to spare.
const MOST_TITLES: usize = 3;
/// The most bytes in a title, which has room for the names of some thousands of columns.
const LONGEST_TITLE: usize = 1 << 16;
impl Parser<'_> {
    pub(super) fn skip_titles(&mut self) {
        if !self.reader.wants(&[Kind::Matrices, Kind::Matrix])
            || self.rest().starts_with(['{', '['])
        {
            return;
        }
        let (start, mut titles) = (self.at(), Vec::new());
        self.gap();
        while titles.len() < MOST_TITLES && self.is_at_title() {
            titles.push((self.place(), self.take_bytes(self.line().len())));
            self.gap();
        }
        let is_above_row = self
            .rest()
            .starts_with(|first: char| first.is_ascii_digit() || "[(.+-\"$\\".contains(first))
            || self.is_at_meataxe()
            || is_row(self.line(), "");
        titles.retain(|_| is_above_row);
        self.move_to(
            titles.last().map_or(start, |&(place, title)| self.offset(place) + title.len()),
        );
        for (place, _) in titles {
            self.reader.warn(place, format_args!("this line is taken for a title, and skipped"));
        }
    }

    fn is_at_title(&self) -> bool {
        let line = self.line();
        let name = leading_name(line);
        let is_syntax = line.len() > LONGEST_TITLE
            || line.starts_with(['[', '{', '(', '<', '\\'])
            || self.is_at_pc_relations()
            || self.is_at_group_heading()
            || (!name.is_empty() && line[name.len()..].starts_with(['(', '[', '<']))
            || line.matches(['(', '[', '{']).count() != line.matches([')', ']', '}']).count()
            || [":=", "-element ", "x[", "x(", "#", "}[", " matrix over ", "...", "|", "^"]
                .iter()
                .any(|mark| line.contains(mark))
            || ["return", "for", "while", "if", "def"].contains(&name)
            || (self.target().is_some() && name != "sep")
            || self.is_at_space_heading()
            || self.is_at_meataxe();
        let below = self.rest()[line.len()..].trim_start_matches([' ', '\t', '\n', ',', ';']);
        !is_syntax && !below.is_empty() && !is_row(line, below)
    }
}

/// Whether `line` could be a row of the display that goes on `below`, perhaps with a slip in it.
fn is_row(line: &str, below: &str) -> bool {
    let mut words = names(line);
    let Some(word) = words.next() else {
        return !line.contains(['=', ':', '*']) || line.contains(char::is_numeric);
    };
    let next_line = first_line(below);
    let (length, next_length) = (pieces(line).count(), pieces(next_line).count());
    let is_short = word.chars().filter(|letter| letter.is_alphabetic()).count() <= 2;
    let is_generator = words.all(|other| other == word)
        && (is_short || names(below).any(|other| other == word))
        && !line.contains([':', '=']);
    let entries = pieces(line).filter(|piece| is_missing(piece) || names(piece).next().is_none());
    // A cell that is a number makes a row, but for a caption such as `Matrix 1` of another width.
    let mark = separator(next_line).filter(|_| !next_line.starts_with(['[', '(']));
    let is_caption = mark.is_none()
        && !is_short
        && line.starts_with(word)
        && !is_missing(word)
        && length != next_length;
    (is_generator && (length > 1 || next_length <= 1))
        || 2 * entries.count() > length
        || cells(line, mark).filter(|cell| is_number(cell)).count() > usize::from(is_caption)
}

fn pieces(line: &str) -> impl Iterator<Item = &str> {
    line.split([' ', '\t', ',', ';']).filter(|piece| !piece.is_empty())
}

fn is_number(cell: &str) -> bool {
    let is_part = |next: char| next.is_ascii_digit() || "+-./eE".contains(next);
    let text = bare_cell(cell);
    is_missing(text) || (text.chars().all(is_part) && numbers(text).next().is_some())
}
