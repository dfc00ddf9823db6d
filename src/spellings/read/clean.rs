//! Takes out of a text what no spelling gives meaning to: comments, joined lines, colour codes
//! and variant characters. Every character that stays keeps its line and column.

use std::borrow::Cow;

use super::text::split_digits;

/// These start as comments do, but stand where an entry should.
const SPREADSHEET_ERRORS: [&str; 7] =
    ["#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!"];
/// What LaTeX sets around matrices and their entries, and means nothing.
const LATEX_LAYOUT: [&str; 31] = [
    r"\left(",
    r"\right)",
    r"\left[",
    r"\right]",
    r"\[",
    r"\]",
    r"\(",
    r"\)",
    r"\,",
    r"\;",
    r"\:",
    r"\!",
    r"\ ",
    r"\hline",
    r"\phantom{-}",
    r"\phantom-",
    r"\displaystyle",
    r"\begin{equation}",
    r"\end{equation}",
    r"\begin{equation*}",
    r"\end{equation*}",
    r"\begin{gather*}",
    r"\end{gather*}",
    r"\begin{displaymath}",
    r"\end{displaymath}",
    r"\begin{center}",
    r"\end{center}",
    r"\bigl(",
    r"\bigr)",
    r"\noindent",
    "$",
];
const ESCAPE: u8 = 0x1b;

/// The cleaned text, and the offsets in it at which two lines were joined.
pub(super) fn clean(text: Cow<'_, str>) -> (Cow<'_, str>, Vec<usize>) {
    if !needs_cleaning(text.as_bytes()) {
        return (text, Vec::new());
    }
    let (mut cleaned, mut joins) = (String::with_capacity(text.len()), Vec::new());
    let (mut rest, mut in_string, is_latex) = (&*text, false, text.contains(r"\begin{"));
    loop {
        let plain = rest.bytes().take_while(|&byte| !is_special(byte)).count();
        cleaned.push_str(&rest[..plain]);
        rest = &rest[plain..];
        let Some(character) = rest.chars().next() else { break };

        if is_latex && let Some((length, stand_in)) = latex_mark(rest) {
            cleaned.push_str(&stand_in);
            cleaned.extend(std::iter::repeat_n(' ', length - stand_in.len()));
            rest = &rest[length..];
            continue;
        }
        if !in_string && let Some(length) = comment_length(&cleaned, rest) {
            if length == 0 {
                cleaned.push_str(rest);
                break;
            }
            let mut comment = rest[..length].chars().peekable();
            while let Some(character) = comment.next() {
                let ends_line = character == '\r' && comment.peek() != Some(&'\n');
                cleaned.push(if character == '\n' || ends_line { '\n' } else { ' ' });
            }
            rest = &rest[length..];
            continue;
        }
        rest = &rest[character.len_utf8()..];
        match character {
            '\\' if rest.starts_with(['\n', '\r']) => {
                joins.push(cleaned.len());
                rest = rest.strip_prefix("\r\n").unwrap_or(&rest[1..]);
            }
            '\\' if in_string && rest.starts_with(['\\', '"']) => {
                cleaned.extend(["\\", &rest[..1]]);
                rest = &rest[1..];
            }
            '\r' if rest.starts_with('\n') => {}
            '\r' | '\n' => {
                cleaned.push('\n');
                in_string = false;
            }
            '"' => {
                cleaned.push('"');
                in_string = !in_string;
            }
            // The second stroke of a fraction bar must not start a comment `/*` or `//`.
            '/' if rest.starts_with('/') => {
                cleaned.push_str("//");
                rest = &rest[1..];
            }
            _ if in_string => cleaned.push(character),
            '\x1b' if let Some(after) = after_colour_code(rest) => rest = after,
            '\u{2212}' | '\u{2013}' => cleaned.push('-'),
            '\u{a0}' | '\u{2009}' | '\u{202f}' | '\u{feff}' | '\u{c}' => cleaned.push(' '),
            _ => cleaned.push(character),
        }
    }
    (Cow::Owned(cleaned), joins)
}

fn is_special(byte: u8) -> bool {
    matches!(
        byte,
        b'#' | b'$'
            | b'%'
            | b'_'
            | b'\\'
            | b'/'
            | b'('
            | b'"'
            | b'\r'
            | b'\n'
            | b'`'
            | 0xc
            | ESCAPE
            | 0x80..
    )
}

/// A test without branches, which lets most JSON through without a copy.
fn needs_cleaning(bytes: &[u8]) -> bool {
    let is_odd =
        |byte: u8| b"#\\`\r\x0c\x1b".iter().fold(false, |found, &odd| found | (byte == odd));
    let opens_comment = |first: u8, second: u8| {
        ((first == b'/') & (second == b'/'))
            | (((first == b'/') | (first == b'(')) & (second == b'*'))
    };
    let pairs = bytes.iter().zip(bytes.get(1..).unwrap_or_default());
    !bytes.is_ascii()
        || bytes.iter().fold(false, |found, &byte| found | is_odd(byte))
        || pairs.fold(false, |found, (&first, &second)| found | opens_comment(first, second))
}

/// The length of the mark of LaTeX's that `rest` starts with, and what is to stand for it.
fn latex_mark(rest: &str) -> Option<(usize, String)> {
    if let Some(mark) = [r"\quad", r"\qquad"].into_iter().find(|mark| rest.starts_with(mark)) {
        return Some((mark.len(), ";".to_owned()));
    }
    match rest.as_bytes() {
        [b'\\', b'\\', ..] => Some((2, r"\\".to_owned())),
        [b'%', ..] => Some((rest.find(['\n', '\r']).unwrap_or(rest.len()), String::new())),
        // `A_{12}` is one name.
        [b'_', b'{', ..] => {
            let (index, after) = split_digits(&rest[2..]);
            after.starts_with('}').then(|| (index.len() + 3, format!("_{index}")))
        }
        _ => LATEX_LAYOUT
            .iter()
            .find(|mark| rest.starts_with(**mark))
            .map(|mark| (mark.len(), String::new())),
    }
}

/// What follows a terminal's colour code, if `rest` is one less its first character.
fn after_colour_code(rest: &str) -> Option<&str> {
    let is_parameter = |next: char| next.is_ascii_digit() || next == ';';
    rest.strip_prefix('[')?.trim_start_matches(is_parameter).strip_prefix('m')
}

/// The length of the comment that `rest` starts with, if it starts with one. It is 0 if the
/// comment is never closed: that would hide data, so the text is kept for the parser to refuse.
fn comment_length(before: &str, rest: &str) -> Option<usize> {
    let to_line_end = || Some(rest.find(['\n', '\r']).unwrap_or(rest.len()));
    let to_mark = |mark: &str| Some(rest[2..].find(mark).map_or(0, |length| length + 4));
    match rest.as_bytes() {
        [b'/', b'/', b'0'..=b'9', ..]
            if before.ends_with(|last: char| last.is_alphanumeric() || ")]".contains(last)) =>
        {
            None
        }
        [b'#', ..] if SPREADSHEET_ERRORS.iter().any(|error| rest.starts_with(error)) => None,
        // Markdown's fence around code is dropped as a comment is.
        [b'`', b'`', b'`', ..] | [b'#', ..] | [b'\\', b'\\', ..] | [b'/', b'/', ..] => {
            to_line_end()
        }
        [b'/', b'*', ..] => to_mark("*/"),
        [b'(', b'*', ..] => to_mark("*)"),
        _ => None,
    }
}
