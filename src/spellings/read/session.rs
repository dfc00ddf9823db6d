//! Finds the passages of a pasted session that are to be read, statement by statement.
//!
//! Output is the value of the statement that printed it. Where there is none, or only a description,
//! the typed text counts. An assignment that only feeds printed statements is stood in for by their
//! output. Typed numbers that are left out in either way get a warning, unless the output has just
//! the same.

use std::borrow::Cow;
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::text::{leading_name, names, numbers};
use super::transcript::{Entry, Statement, entries};

/// How the statements start that only prepare a session.
const PREAMBLES: [&str; 8] =
    ["import ", "from ", "using ", "load", "Read(", "LoadPackage(", "LIB ", "ring "];
/// The calls that print their argument.
const PRINTERS: [&str; 7] = ["Print", "Display", "View", "print", "display", "show", "pprint"];

/// A part of a text that is to be read.
pub(super) struct Passage {
    pub(super) range: Range<usize>,
    pub(super) output: Option<Output>,
}

/// What is known of the statement that printed a passage.
pub(super) struct Output {
    /// Where its name stands.
    pub(super) name: Option<Range<usize>>,
    /// Whether it or one that fed it speaks of a group, so that matrices are generators of one.
    pub(super) is_from_group: bool,
}

/// The state of a walk through a session, from its end to its start.
struct Walk<'t> {
    text: &'t str,
    is_key: &'t dyn Fn(&str) -> bool,
    notes: &'t mut Vec<(usize, String)>,
    /// The passages so far, the last in the text first.
    passages: Vec<Passage>,
    /// The names that later typed text needs.
    needed: FxHashSet<&'t str>,
    /// The names that feed later output, each with the index of that passage.
    shown: FxHashMap<&'t str, usize>,
    has_output: bool,
}

/// The passages of `text`, whose prompts are blanked out. `notes` gets the warnings.
pub(super) fn passages(
    text: &mut Cow<'_, str>,
    is_key: &dyn Fn(&str) -> bool,
    notes: &mut Vec<(usize, String)>,
) -> Vec<Passage> {
    let entries = entries(text);
    let (passages, needed, shown) = Default::default();
    let mut walk = Walk { text, is_key, notes, passages, needed, shown, has_output: false };
    for (index, entry) in entries.iter().enumerate().rev() {
        walk.entry(entry, &entries[..index]);
    }
    walk.notes.reverse();
    walk.passages.reverse();
    walk.passages
}

impl<'t> Walk<'t> {
    fn entry(&mut self, entry: &Entry, earlier: &[Entry]) {
        let (text, mut statements) = (self.text, entry.statements(self.text));
        let output = text[entry.output.clone()].trim();
        let mut printers: Vec<_> =
            statements.extract_if(.., |one| one.prints && !output.is_empty()).collect();
        // The name of something from outside the paste has only its description to be refused by.
        let is_known = |one: &Statement| {
            one.name.is_some()
                || self.name_of(one).is_none()
                || !earlier.iter().all(|entry| entry.typed.is_empty())
        };
        if printers.is_empty() {
            self.read(entry.output.clone());
        } else if is_description(output) && printers.iter().all(is_known) {
            self.note(
                &entry.output,
                "this only describes a value, so the typed text is read instead",
            );
            statements.append(&mut printers);
        } else {
            // Several values in one output cannot be told apart, so those of keys stay as typed.
            if printers.len() > 1
                && printers
                    .iter()
                    .any(|one| self.name_of(one).is_some_and(|name| (self.is_key)(&text[name])))
            {
                self.note(
                    &entry.output,
                    "several statements printed this, so the typed text is read instead",
                );
                statements.append(&mut printers);
            } else {
                self.printed(&printers, entry.output.clone());
            }
        }
        statements.sort_by_key(|one| one.range.start);
        statements.iter().rev().for_each(|one| self.typed(one));
    }

    /// The name that a statement assigns, or the one whose value it shows.
    fn name_of(&self, statement: &Statement) -> Option<Range<usize>> {
        let typed = self.text[statement.range.clone()].trim_end_matches([';', ' ', '\n']);
        let call = PRINTERS
            .iter()
            .find_map(|printer| typed.strip_prefix(printer)?.strip_prefix(['(', ' ']));
        let inside = call.map_or(typed, str::trim_start);
        let (name, start) =
            (leading_name(inside), statement.range.start + typed.len() - inside.len());
        let is_alone =
            matches!(inside[name.len()..].replace(' ', "").as_str(), "" | ")" | ",\"\\n\")");
        statement
            .name
            .clone()
            .or((is_alone && !name.is_empty()).then_some(start..start + name.len()))
    }

    /// The later output that stands in for the value of `name`, if nothing else needs that value.
    fn stand_in(&mut self, name: Option<Range<usize>>, value: &Range<usize>) -> Option<usize> {
        let name = &self.text[name?];
        let (shown, is_needed) = (self.shown.remove(name), self.needed.remove(name));
        let names_field = ["GF(", "FiniteField("]
            .iter()
            .any(|call| self.text[value.clone()].trim_start().starts_with(call));
        shown.filter(|_| !is_needed && !names_field && !(self.is_key)(name))
    }

    fn printed(&mut self, printers: &[Statement], output: Range<usize>) {
        self.has_output = true;
        let name = if let [only] = printers { self.name_of(only) } else { None };
        let later = self.stand_in(name.clone(), &output);
        let passage = later.unwrap_or(self.passages.len());
        match later {
            Some(_) => self.leave_out(&output, passage),
            None => {
                let shown = Some(Output { name, is_from_group: false });
                self.passages.push(Passage { range: output, output: shown });
            }
        }
        printers.iter().rev().for_each(|one| self.leave_out(&one.value, passage));
    }

    fn typed(&mut self, statement: &Statement) {
        let typed = &self.text[statement.range.clone()];
        if let Some(passage) = self.stand_in(statement.name.clone(), &statement.value) {
            self.leave_out(&statement.value, passage);
        } else if self.has_output && PREAMBLES.iter().any(|start| typed.starts_with(start)) {
            self.note(&statement.range, "this statement is skipped");
        } else {
            self.needed.extend(names(&self.text[statement.value.clone()]));
            self.read(statement.range.clone());
        }
    }

    /// Lets the output in `passage` stand in for the text in `range`.
    fn leave_out(&mut self, range: &Range<usize>, passage: usize) {
        let (typed, Passage { range: printed, output }) =
            (&self.text[range.clone()], &mut self.passages[passage]);
        self.shown.extend(names(typed).map(|name| (name, passage)));
        if let Some(output) = output {
            output.is_from_group |=
                ["Group", "_group(", "Generators("].iter().any(|word| typed.contains(word));
        }
        if numbers(typed).next().is_some()
            && !numbers(typed).eq(numbers(&self.text[printed.clone()]))
        {
            self.note(range, "this is skipped, and the output that it leads to is read instead");
        }
    }

    /// Adds plain text, as one passage with any that follows at once.
    fn read(&mut self, range: Range<usize>) {
        match self.passages.last_mut() {
            Some(Passage { range: next, output: None })
                if self.text[range.end..next.start].trim().is_empty() =>
            {
                next.start = range.start;
            }
            _ => self.passages.push(Passage { range, output: None }),
        }
    }

    fn note(&mut self, range: &Range<usize>, warning: &str) {
        self.notes
            .push((range.end - self.text[range.clone()].trim_start().len(), warning.to_owned()));
    }
}

/// Whether `output` is like `<pc group of size 8>` or `Finite field of size 5`.
fn is_description(output: &str) -> bool {
    let is_prose = |line: &str| {
        let mut words = line.split_whitespace().take(2);
        let is_word = |word: &&str| word.len() > 1 && word.chars().all(char::is_alphabetic);
        words.by_ref().filter(is_word).count() == 2 && !line.contains(['[', '(', '=', '^', '*'])
    };
    let is_in_angles =
        output.trim_start_matches(['[', ' ']).starts_with('<') && !output.contains('|');
    is_in_angles || output.lines().all(is_prose)
}
