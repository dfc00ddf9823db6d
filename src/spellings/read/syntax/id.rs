//! A problem's `id`, which is echoed as it was written and never interpreted.

use serde_json::Deserializer;

/// The JSON value that `text` starts with, on one line, and its length in `text`.
pub(super) fn leading_json(text: &str) -> Option<(String, usize)> {
    // The stream would not let GAP's `)` follow a number.
    let is_in_number = |next: char| next.is_ascii_digit() || "+-.eE".contains(next);
    let number = &text[..text.find(|next| !is_in_number(next)).unwrap_or(text.len())];
    let text = if number.is_empty() { text } else { number };
    let mut values = Deserializer::from_str(text).into_iter::<serde_json::Value>();
    values.next()?.ok()?;
    let length = values.byte_offset();
    Some((text[..length].replace(['\n', '\r'], " "), length))
}

/// The `id` of a JSON problem, even one that is malformed after it.
pub(crate) fn id_in_line(line: &[u8]) -> Option<String> {
    let (mut depth, mut in_string, mut is_escaped) = (0_i64, false, false);
    for (offset, &byte) in line.iter().enumerate() {
        let key = line.get(offset..offset + 4).unwrap_or_default();
        if !in_string
            && depth == 1
            && key.eq_ignore_ascii_case(b"\"id\"")
            && let Some(value) = line[offset + 4..].trim_ascii_start().strip_prefix(b":")
        {
            let value = value.trim_ascii_start().utf8_chunks().next()?.valid();
            return leading_json(value).map(|(json, _)| json);
        }
        match byte {
            b'"' if !is_escaped => in_string = !in_string,
            b'{' | b'[' if !in_string => depth += 1,
            b'}' | b']' if !in_string => depth -= 1,
            _ => {}
        }
        is_escaped = byte == b'\\' && !is_escaped;
    }
    None
}
