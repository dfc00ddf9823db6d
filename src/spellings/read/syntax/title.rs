//! A title or a line of column names above a display.
//!
//! Skipping a row by mistake would change the answer, so a line is a title only if it has words
//! that no entry has, and could not be a row with one slip in it.

use super::Parser;
use super::scanner::leading_name;
use crate::spellings::Kind;

/// A title and a line of column names, with one to spare.
const MOST_TITLES: usize = 3;
/// The most bytes in a title, which has room for the names of some thousands of columns.
const LONGEST_TITLE: usize = 1 << 16;
/// The names that the entries of a row may have, beside the field's generator.
const ENTRY_CALLS: [&str; 7] = ["Z", "Mod", "Fraction", "One", "Zero", "GF", "ZmodpZObj"];

impl Parser<'_> {
    pub(super) fn skip_titles(&mut self) {
        if !self.reader.wants(&[Kind::Matrices, Kind::Matrix])
            || self.is_at_group_heading()
            || self.rest().starts_with(['{', '['])
        {
            return;
        }
        let start = self.at;
        let mut titles = Vec::new();
        while titles.len() < MOST_TITLES {
            self.gap();
            if !self.is_at_title() {
                break;
            }
            titles.push(self.place());
            self.at += self.line().len();
        }
        let end = titles.last().map(|&last| self.offset(last));
        self.gap();
        let is_above_row = self
            .rest()
            .starts_with(|first: char| first.is_ascii_digit() || "[(.+-\"$".contains(first))
            || self.is_at_meataxe()
            || is_row(self.line(), "");
        self.at = match end.filter(|_| is_above_row) {
            Some(last) => last + self.text[last..].find('\n').unwrap_or(0),
            None => start,
        };
        for title in titles.into_iter().filter(|_| is_above_row) {
            self.reader.warn(title, format_args!("this line is taken for a title, and skipped"));
        }
    }

    fn is_at_title(&self) -> bool {
        let line = self.line();
        let name = leading_name(line);
        let is_syntax = line.len() > LONGEST_TITLE
            || line.starts_with(['[', '{', '(', '<'])
            || (!name.is_empty() && line[name.len()..].starts_with(['(', '[']))
            || line.matches(['(', '[', '{']).count() != line.matches([')', ']', '}']).count()
            || [":=", "-element ", "x[", "x(", "#", " matrix over ", "..."]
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
    let next_line = below.lines().next().unwrap_or_default();
    let (length, next_length) = (cells(line).count(), cells(next_line).count());
    let is_short = word.chars().filter(|letter| letter.is_alphabetic()).count() <= 2;
    let is_generator = words.all(|other| other == word)
        && (is_short || names(below).any(|other| other == word))
        && !line.contains([':', '=']);
    let numbers = cells(line).filter(|cell| names(cell).next().is_none()).count();
    (is_generator && (length > 1 || next_length <= 1)) || 2 * numbers > length
}

fn cells(line: &str) -> impl Iterator<Item = &str> {
    line.split([' ', '\t', ',', ';']).filter(|cell| !cell.is_empty())
}

/// The names in `text` that are not part of a number or a field element.
fn names(text: &str) -> impl Iterator<Item = &str> {
    let words = text.split(|next: char| !next.is_alphanumeric() && next != '_');
    let is_name = |word: &&str| word.contains(char::is_alphabetic) && !ENTRY_CALLS.contains(word);
    let is_exponent = |word: &&str| {
        matches!(word.trim_matches(char::is_numeric), "e" | "E")
            && word.starts_with(char::is_numeric)
    };
    words.filter(move |word| is_name(word) && !is_exponent(word))
}
