//! The library's messages name Rust's fields, as in "raise `Limits::memory`". Each front end names
//! the same settings in its own way.

use std::fmt::Display;

use stabgen::Error;

/// How the library's name for a setting starts, and how its keyword does.
const PREFIXES: [(&str, &str); 3] =
    [("`Limits::", "max_"), ("`Problem::", ""), ("`Context::with_", "")];

/// `message`, with each setting named as `spell` writes its keyword, such as `max_memory`.
pub(crate) fn with(spell: impl Fn(&str) -> String, message: impl Display) -> String {
    PREFIXES.iter().fold(message.to_string(), |message, (prefix, start)| {
        let mut parts = message.split(prefix);
        let first = parts.next().unwrap_or_default().to_owned();
        parts.fold(first, |done, part| match part.split_once('`') {
            Some((field, rest)) if is_name(field) => {
                done + &spell(&format!("{start}{field}")) + rest
            }
            _ => done + prefix + part,
        })
    })
}

/// `message`, with each setting named by its flag.
pub(crate) fn with_flags(message: impl Display) -> String {
    with(|keyword| format!("--{}", keyword.replace('_', "-")), message)
}

/// An error whose text is that of `error` with flags, for a line of a batch.
pub(crate) fn for_batch(error: &Error) -> Error {
    Error::Invalid(with_flags(error))
}

fn is_name(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_lowercase() || byte == b'_')
}

#[cfg(test)]
mod tests {
    use super::with_flags;

    #[test]
    fn fields_become_flags_and_other_text_stays() {
        assert_eq!(
            with_flags(
                "raise `Limits::pc_length` or `Context::with_timeout`; give `Problem::max_weight`"
            ),
            "raise --max-pc-length or --timeout; give --max-weight"
        );
        let quoted = "at `Limits::[1, 2]`, `Problem::` and `Limits::memory";
        assert_eq!(with_flags(quoted), quoted);
    }
}
