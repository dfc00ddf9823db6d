//! The kinds of characters and words that every step of reading tells apart.

/// The most characters of input that a message quotes.
const EXCERPT: usize = 30;
/// The names that the entries of a row may have, beside the field's generator.
const ENTRY_CALLS: [&str; 7] = ["Z", "Mod", "Fraction", "One", "Zero", "GF", "ZmodpZObj"];

/// What stands in a table for an entry that is not there, in lower case.
const MISSING: [&str; 7] = ["nan", "na", "n/a", "<na>", "inf", "infinity", "missing"];

pub(super) fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t')
}

pub(super) fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\n')
}

pub(super) fn is_digit(byte: u8) -> bool {
    byte.is_ascii_digit()
}

pub(super) fn first_line(text: &str) -> &str {
    text.split_once('\n').map_or(text, |(line, _)| line)
}

/// The name that `text` starts with, which may be empty.
pub(super) fn leading_name(text: &str) -> &str {
    if !text.starts_with(|first: char| first.is_alphabetic() || first == '_' || first == '$') {
        return "";
    }
    let is_part = |next: char| next.is_alphanumeric() || next == '_' || next == '$';
    &text[..text.find(|next| !is_part(next)).unwrap_or(text.len())]
}

/// The names in `text` that are not part of a number or a field element.
pub(super) fn names(text: &str) -> impl Iterator<Item = &str> {
    let words = text.split(|next: char| !next.is_alphanumeric() && next != '_');
    let is_name = |word: &&str| word.contains(char::is_alphabetic) && !ENTRY_CALLS.contains(word);
    let is_exponent = |word: &&str| {
        matches!(word.trim_matches(char::is_numeric), "e" | "E")
            && word.starts_with(char::is_numeric)
    };
    words.filter(move |word| is_name(word) && !is_exponent(word))
}

/// The runs of digits in `text` that are not part of a name.
pub(super) fn numbers(text: &str) -> impl Iterator<Item = &str> {
    let words = text.split(|next: char| !next.is_alphanumeric() && next != '_');
    words.map(|word| split_digits(word).0).filter(|digits| !digits.is_empty())
}

pub(super) fn split_digits(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(|&byte| is_digit(byte)).count())
}

/// A spreadsheet's cell without its blanks and quotes.
pub(super) fn bare_cell(cell: &str) -> &str {
    cell.trim().trim_matches('"')
}

pub(super) fn is_missing(cell: &str) -> bool {
    let word = bare_cell(cell).trim_start_matches(['+', '-']);
    MISSING.iter().any(|missing| missing.eq_ignore_ascii_case(word))
}

/// Whether `text` starts as `25.000` does, where one of `marks` may group the digits.
pub(super) fn is_grouped(text: &str, marks: &[char]) -> bool {
    let (head, rest) = split_digits(text.trim_start_matches(['"', '+', '-']));
    let group = rest.strip_prefix(marks).map(split_digits);
    (1..=3).contains(&head.len())
        && !head.starts_with('0')
        && group.is_some_and(|(digits, after)| digits.len() == 3 && !after.starts_with(['e', 'E']))
}

/// The mark that parts the cells of `line`, unless blanks do.
pub(super) fn separator(line: &str) -> Option<char> {
    [';', '\t', ','].into_iter().find(|&mark| line.contains(mark))
}

/// The cells of `line`, which `separator` or else blanks part.
pub(super) fn cells(line: &str, separator: Option<char>) -> impl Iterator<Item = &str> + Clone {
    let line = line.trim_end_matches([' ', '\t', '\n', ',', ';']);
    let cells = line.split(separator.unwrap_or(' '));
    cells.filter(move |cell| separator.is_some() || !cell.is_empty())
}

/// Overwrites `range` with a blank for each byte, so that all else keeps its place.
pub(super) fn blank_out(text: &mut std::borrow::Cow<'_, str>, range: std::ops::Range<usize>) {
    text.to_mut().replace_range(range.clone(), &" ".repeat(range.len()));
}

/// The text of a string, with plain minus signs and blanks for typeset ones.
pub(super) fn plain(mut text: String) -> String {
    if text.bytes().any(|byte| !(b' '..=b'~').contains(&byte)) {
        let is_odd_space = |next: char| next.is_whitespace() && next != '\n';
        text = text.replace(['\u{2212}', '\u{2013}'], "-").replace(is_odd_space, " ");
    }
    text
}

/// The start of `text`, made safe to print on a terminal.
pub(super) fn excerpt(text: &str) -> String {
    let printable = |character: char| if character.is_control() { ' ' } else { character };
    let start: String = text.chars().take(EXCERPT).map(printable).collect();
    let more = if text.chars().nth(EXCERPT).is_some() { "…" } else { "" };
    format!("{}{more}", start.trim_end())
}
