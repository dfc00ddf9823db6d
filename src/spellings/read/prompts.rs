//! Reduces a pasted session to its data: the output if there is any, and otherwise the typed text.

use std::borrow::Cow;
use std::ops::Range;

/// A longer prompt stands before one that it starts with.
const PROMPTS: [&str; 6] = ["gap>", "sage:", "julia>", ">>>", ">", "?"];
/// What Sage and Python show before the later lines of a command.
const CONTINUATIONS: [&str; 2] = ["....:", "..."];

/// A line of a session.
struct Line {
    range: Range<usize>,
    /// The length of its prompt, or of its label if it is output.
    prefix: usize,
    is_typed: bool,
}

/// Blanks out the prompts and labels of `text`, and all that was typed if there is output.
pub(super) fn drop_prompts(text: Cow<'_, str>) -> Cow<'_, str> {
    let may_mark = |byte: u8| (byte == b'>') | (byte == b'?') | (byte == b'%');
    let is_marked = text.bytes().fold(false, |found, byte| found | may_mark(byte))
        || ["sage:", "Out[", "In["].iter().any(|mark| text.contains(mark));
    // In a presentation, `>` at the start of a line is its closing bracket.
    if !is_marked || text.trim_start().starts_with('<') {
        return text;
    }
    let is_output = |line: &Line| !line.is_typed && !text[line.range.clone()].trim().is_empty();
    let has_output = lines(&text).any(|line| is_output(&line));
    let mut data = String::with_capacity(text.len());
    for Line { range, prefix, is_typed } in lines(&text) {
        let line = &text[range];
        let dropped = if is_typed && has_output { line.trim_end().len() } else { prefix };
        // Blanks for bytes, not characters, since the offsets of joined lines are already noted.
        data.extend(std::iter::repeat_n(' ', dropped));
        data.push_str(&line[dropped..]);
    }
    Cow::Owned(data)
}

fn lines(text: &str) -> impl Iterator<Item = Line> {
    // gp and Julia show no prompt while a command's brackets are open.
    let (mut end, mut open_brackets, mut after_typed) = (0, 0_usize, false);
    text.split_inclusive('\n').map(move |line| {
        let range = end..end + line.len();
        end = range.end;
        let continuations = if after_typed { &CONTINUATIONS[..] } else { &[] };
        let body = line.trim_start();
        let mark = PROMPTS.iter().chain(continuations).find(|mark| body.starts_with(**mark));
        let prompt = mark.map(|mark| mark.len()).or_else(|| numbered(body, "In[", &["]:=", "]:"]));
        after_typed = prompt.is_some() || open_brackets > 0;
        let label = || numbered(body, "%", &[" ="]).or(numbered(body, "Out[", &["]=", "]:"]));
        let prefix = prompt.or_else(label).map_or(0, |length| line.len() - body.len() + length);
        if after_typed {
            open_brackets += line[prefix..].matches(['(', '[', '{']).count();
            open_brackets =
                open_brackets.saturating_sub(line[prefix..].matches([')', ']', '}']).count());
        }
        Line { range, prefix, is_typed: after_typed }
    })
}

/// The length of `open`, digits and one of `closes`, if `line` starts so.
fn numbered(line: &str, open: &str, closes: &[&str]) -> Option<usize> {
    let rest = line.strip_prefix(open)?;
    let digits = rest.bytes().take_while(u8::is_ascii_digit).count();
    let close = closes.iter().find(|close| digits > 0 && rest[digits..].starts_with(**close))?;
    Some(open.len() + digits + close.len())
}
