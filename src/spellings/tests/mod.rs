//! Tests of reading, through the commands that echo their problem.

mod grammars;
mod groups;
mod limits;
mod mutations;
mod pastes;
mod properties;
mod refusals;
mod spellings;

use super::echo;
use crate::commands::{Command, Request};
use crate::{Context, Error, Result};

/// The keys that flags give.
type Flags<'a> = &'a [(&'a str, &'a str)];

/// What `text` is read as: the keys of the problem as JSON with no blanks, and the warnings.
fn read(
    command: &'static Command,
    text: impl AsRef<[u8]>,
    flags: Flags<'_>,
) -> Result<(String, Vec<String>)> {
    let request = Request::new(command).with_input(&text);
    let request = flags.iter().fold(request, |request, (key, value)| request.with_key(key, value));
    let (json, warnings) = echo::read(&request, &Context::default())?;
    let json = json.replace([' ', '\n'], "");
    let keys = json.trim_start_matches("{\"format_version\":1").trim_start_matches(',');
    Ok((keys[..keys.len() - 1].to_owned(), warnings))
}

/// Checks that each of `texts` is read as `expected`.
#[track_caller]
fn assert_read(command: &'static Command, flags: Flags<'_>, texts: &[&str], expected: &str) {
    let wrong: Vec<_> = texts
        .iter()
        .map(|text| (text, read(command, text, flags).map(|(json, _)| json)))
        .filter(|(_, found)| found.as_deref() != Ok(expected))
        .collect();
    assert!(wrong.is_empty(), "expected {expected}, but {wrong:#?}");
}

/// Checks that each of `texts` is bad input, with a line, a column and `word` in its message.
#[track_caller]
fn assert_refused(command: &'static Command, flags: Flags<'_>, word: &str, texts: &[&str]) {
    let is_right = |found: &Result<_>| {
        matches!(found, Err(Error::Invalid(message))
            if [word, "line ", ", column "].iter().all(|part| message.contains(part)))
    };
    let found = texts.iter().map(|text| (text, read(command, text, flags)));
    let wrong: Vec<_> = found.filter(|(_, found)| !is_right(found)).collect();
    assert!(wrong.is_empty(), "expected `{word}`, but {wrong:#?}");
}
