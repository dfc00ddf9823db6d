//! The labels that R and pandas write above the columns of a table and before its rows.

use std::borrow::Cow;
use std::ops::Range;

use rustc_hash::FxHashSet;

use super::text::{bare_cell, blank_out, cells, excerpt, is_missing, separator};

/// Blanks out the labels of the tables in `range`, and notes each table's.
pub(super) fn drop_labels(
    text: &mut Cow<'_, str>,
    range: Range<usize>,
    notes: &mut Vec<(usize, String)>,
) {
    let passage = &text[range];
    if passage.starts_with('{') {
        return;
    }
    let span = |part: &str| {
        let start = part.as_ptr().addr() - text.as_ptr().addr();
        start..start + part.len()
    };
    let (mut lines, mut dropped) = (passage.lines(), Vec::new());
    while let Some(header) = lines.next() {
        let Some(labels) = row_labels(header, lines.clone()) else { continue };
        let shown: Vec<_> =
            labels.iter().map(|label| bare_cell(label.trim_end_matches([',', ';']))).collect();
        let shown = excerpt(&shown.join(" "));
        let start = span(header.trim_start()).start;
        notes.push((
            start,
            format!(
                "the row `{}` and the column `{shown}` are taken for labels, and skipped",
                excerpt(header.trim())
            ),
        ));
        lines.nth(labels.len() - 1);
        dropped.extend([header].into_iter().chain(labels).map(span));
    }
    dropped.into_iter().for_each(|range| blank_out(text, range));
}

/// If `header` labels the columns of the lines `below`, the label of each row with its separator.
fn row_labels<'t>(header: &str, below: impl Iterator<Item = &'t str>) -> Option<Vec<&'t str>> {
    // R prints `[,1]`, whose comma parts nothing.
    let mark = separator(header).filter(|_| !header.contains("[,"));
    let mut columns = cells(header, mark).map(bare_cell).peekable();
    let has_corner = columns.next_if_eq(&"").is_some();
    if !(has_corner || header.starts_with([' ', '"'])) || columns.peek().is_none() {
        return None;
    }
    // Numbers are labels only if they count up, since a matrix may have lost its first entry.
    let (is_named, first_number) = (are_names(columns.clone()), counts_from(columns.clone()));
    if !is_named && first_number.is_none() {
        return None;
    }
    let mut rows = below
        .take_while(|line| {
            cells(line, mark).any(|cell| !cell.trim().is_empty()) && !line.contains('=')
        })
        .peekable();
    if cells(rows.peek()?, mark).count() != columns.count() + 1 {
        return None;
    }
    let label = |line: &'t str| {
        let line = line.trim_start_matches(' ');
        &line[..line.find(mark.unwrap_or(' ')).map_or(line.len(), |end| end + 1)]
    };
    let labels: Vec<_> = rows.map(label).collect();
    let texts = labels.iter().map(|label| bare_cell(label.trim_end_matches([',', ';'])));
    let rises = texts
        .clone()
        .map(|text| text.parse::<u64>().ok())
        .is_sorted_by(|a, b| a.is_some() && a < b);
    let is_index = counts_from(texts.clone()).is_some();
    let are_labels = match first_number {
        None => has_corner || is_index || are_names(texts) || header.starts_with('"'),
        Some(0) => is_index || are_names(texts) || (rises && labels.len() > 1),
        Some(_) => counts_from(texts.clone()) == Some(1) || are_names(texts),
    };
    are_labels.then_some(labels)
}

/// Whether `labels` are different words, or R's `[,1]` or `[1,]`.
fn are_names<'t>(mut labels: impl Iterator<Item = &'t str>) -> bool {
    let mut seen = FxHashSet::default();
    labels.all(|label| {
        let is_word = label.starts_with(char::is_alphabetic)
            && !label.contains(['(', '[', '=', '^', '*', '+']);
        (label.starts_with("[,") || label.ends_with(",]") || (is_word && !is_missing(label)))
            && seen.insert(label)
    })
}

/// The first of `labels`, if they count up from 0 or from 1.
fn counts_from<'t>(mut labels: impl Iterator<Item = &'t str>) -> Option<u64> {
    let first = labels.next()?.parse().ok().filter(|&first| first < 2)?;
    labels.zip(first + 1..).all(|(label, number)| label.parse() == Ok(number)).then_some(first)
}
