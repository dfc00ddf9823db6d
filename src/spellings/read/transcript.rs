//! Cuts a pasted session into what was typed at each prompt, and what was printed after it.

use std::borrow::Cow;
use std::ops::Range;

use super::text::{blank_out, leading_name};

/// A longer prompt stands before one that it starts with.
const PROMPTS: [&str; 7] = ["gap>", "sage:", "julia>", ">>>", ">>", ">", "?"];
/// What Sage and Python show before the later lines of a command.
const CONTINUATIONS: [&str; 3] = ["....:", "...:", "..."];
/// What Singular writes before the name in an assignment.
const TYPES: [&str; 6] = ["ideal ", "poly ", "matrix ", "intmat ", "list ", "def "];

/// One command of a session. The text before the first prompt is the output of an empty one.
pub(super) struct Entry {
    prompt: &'static str,
    pub(super) typed: Range<usize>,
    pub(super) output: Range<usize>,
}

pub(super) struct Statement {
    pub(super) range: Range<usize>,
    /// Where the name stands that it assigns.
    pub(super) name: Option<Range<usize>>,
    /// All of it but the left side of an assignment.
    pub(super) value: Range<usize>,
    /// Whether any output under its command is its own.
    pub(super) prints: bool,
}

/// The commands in `text`, whose prompts and labels of output are blanked out.
pub(super) fn entries(text: &mut Cow<'_, str>) -> Vec<Entry> {
    let mut entries = vec![Entry { prompt: "", typed: 0..0, output: 0..text.len() }];
    let may_mark = |byte: u8| (byte == b'>') | (byte == b'?') | (byte == b'%');
    let is_marked = text.bytes().fold(false, |found, byte| found | may_mark(byte))
        || ["sage:", "Out[", "In[", "In ["].iter().any(|mark| text.contains(mark));
    if !is_marked {
        return entries;
    }
    let (mut end, mut open, mut has_bar, mut marks) = (0, 0_usize, false, Vec::new());
    for line in text.split_inclusive('\n') {
        let (start, body) = (end, line.trim_start());
        end += line.len();
        let (indent, count) = (line.len() - body.len(), entries.len());
        let last = &mut entries[count - 1];
        let typed =
            (count > 1 && last.typed.end == start).then(|| text[last.typed.clone()].trim_end());
        // A presentation's closing bracket may start a line.
        let closes = has_bar && body.trim_end().trim_end_matches(';') == ">";
        has_bar |= line.contains('|');
        let prompt = PROMPTS.iter().find(|prompt| body.starts_with(**prompt) && !closes);
        let prompt = prompt.map(|&prompt| (prompt, prompt.len()));
        let prompt =
            prompt.or_else(|| Some(("In", numbered(body, &["In[", "In ["], &["]:=", "]:"])?)));
        let continuation = CONTINUATIONS.iter().find(|mark| body.starts_with(**mark));
        let goes_on = typed.is_some_and(|typed| {
            let is_unfinished = open > 0 || typed.ends_with(['=', ',', '*', '+', '|']);
            match prompt {
                Some((">", _)) => is_unfinished || (last.prompt == "gap>" && !typed.ends_with(';')),
                Some(_) => false,
                // Output may be indented too, but is then no assignment.
                None => {
                    let is_indented = indent > last.prompt.len() && !body.is_empty();
                    is_unfinished
                        || continuation.is_some()
                        || (is_indented && (last.prompt == "julia>" || assignment(body).is_some()))
                }
            }
        });
        let mark = match prompt {
            Some((_, length)) => length,
            None if goes_on => continuation.map_or(0, |mark| mark.len()),
            None => numbered(body, &["%", "Out["], &[" =", "]=", "]:"]).unwrap_or(0),
        };
        marks.extend((mark > 0).then_some(start + indent..start + indent + mark));
        if goes_on {
            (last.typed.end, last.output.start) = (end, end);
        } else if let Some((prompt, _)) = prompt {
            (last.output.end, open) = (start, 0);
            entries.push(Entry {
                prompt,
                typed: start + indent + mark..end,
                output: end..text.len(),
            });
        } else {
            continue;
        }
        open = (open + line.matches(['(', '[', '{']).count())
            .saturating_sub(line.matches([')', ']', '}']).count());
    }
    marks.into_iter().for_each(|mark| blank_out(text, mark));
    entries
}

impl Entry {
    /// The typed statements, which end at a semicolon, or before a line that assigns.
    pub(super) fn statements(&self, text: &str) -> Vec<Statement> {
        let (mut statements, mut start, mut open, mut in_string) =
            (Vec::new(), self.typed.start, 0_usize, false);
        for (end, byte) in (self.typed.start + 1..).zip(text[self.typed.clone()].bytes()) {
            match byte {
                b'"' => in_string = !in_string,
                b'(' | b'[' | b'{' if !in_string => open += 1,
                b')' | b']' | b'}' if !in_string => open = open.saturating_sub(1),
                _ => {}
            }
            let is_end = || match byte {
                b';' => !text[end..].starts_with(';'),
                b'\n' => assignment(text[end..self.typed.end].trim_start_matches(' ')).is_some(),
                _ => false,
            };
            if end == self.typed.end || (open == 0 && !in_string && is_end()) {
                statements.extend(self.statement(text, std::mem::replace(&mut start, end)..end));
            }
        }
        // Only GAP, Magma and Singular print more than a command's last value.
        let (output, last) =
            (text[self.output.clone()].trim_start(), statements.len().saturating_sub(1));
        for (index, statement) in statements.iter_mut().enumerate() {
            let own_name = statement.name.clone().map(|name| &text[name]);
            let assigns_other = own_name
                .zip(assignment(output))
                .is_some_and(|(own, (name, _))| *own != output[name]);
            statement.prints &= !assigns_other
                && (index == last
                    || self.prompt == "gap>"
                    || (self.prompt == ">" && own_name.is_none()));
        }
        statements
    }

    fn statement(&self, text: &str, range: Range<usize>) -> Option<Statement> {
        let typed = Some(text[range.clone()].trim_start()).filter(|typed| !typed.is_empty())?;
        let start = range.end - typed.len();
        let (name, length) = assignment(typed).unzip();
        Some(Statement {
            range: start..range.end,
            name: name.map(|name| start + name.start..start + name.end),
            value: start + length.unwrap_or(0)..range.end,
            prints: !typed.trim_end().ends_with(";;"),
        })
    }
}

/// If `text` starts with the left side of an assignment: where the name is, and the side's length.
fn assignment(text: &str) -> Option<(Range<usize>, usize)> {
    let start = TYPES
        .iter()
        .find(|kind| text.strip_prefix(**kind).is_some_and(|rest| !leading_name(rest).is_empty()))
        .map_or(0, |kind| kind.len());
    let name = start..start + leading_name(&text[start..]).len();
    let mut rest = &text[name.end..];
    if start > 0 || rest.starts_with('<') || rest.starts_with(".<") {
        rest = rest
            .trim_start_matches(|next: char| next.is_alphanumeric() || "[]<>,._ ".contains(next));
    }
    let rest = rest.trim_start_matches(' ');
    let rest =
        rest.strip_prefix(":=").or(rest.strip_prefix('=').filter(|rest| !rest.starts_with('=')))?;
    (!name.is_empty()).then(|| (name, text.len() - rest.len()))
}

/// The length of one of `opens`, digits and one of `closes`, if `line` starts so.
fn numbered(line: &str, opens: &[&str], closes: &[&str]) -> Option<usize> {
    let rest = opens.iter().find_map(|open| line.strip_prefix(open))?;
    let digits = rest.bytes().take_while(u8::is_ascii_digit).count();
    let close = closes.iter().find(|close| digits > 0 && rest[digits..].starts_with(**close))?;
    Some(line.len() - rest.len() + digits + close.len())
}
