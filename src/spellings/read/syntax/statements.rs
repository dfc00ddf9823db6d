//! The outermost level of a text: assignments, and the values and displays between them.

use super::super::fault::{Place, Reading, refuse};
use super::super::source::excerpt;
use super::super::value::{Member, Shape, Value, key_name};
use super::expression::Signs;
use super::names::refuse_program;
use super::records::leading_words;
use super::scanner::{is_blank, is_space, leading_name};
use super::{Cell, Datum, Document, Gap, Parser};

/// The left side of an assignment.
pub(super) struct Target<'p> {
    name: &'p str,
    /// The `w` of Magma's `F<w> :=` and Sage's `F.<w> =`.
    generator: Option<&'p str>,
    /// Whether the sign is `:=`, after which line ends mean nothing.
    is_free_form: bool,
    /// The offset after the sign.
    end: usize,
}

impl<'p> Parser<'p> {
    pub(super) fn document(mut self) -> Reading<Document> {
        if self.is_at_pc_relations() {
            let value = self.pc_relations()?;
            self.push(None, value);
        }
        let mut gap = Gap { line_ends: 1, ..Gap::default() };
        self.skip_titles();
        let start = self.gap();
        (gap.leading_commas, gap.leading_semicolons) = match start.line_ends {
            0 => (start.commas, start.semicolons),
            _ => (start.leading_commas, start.leading_semicolons),
        };
        while !self.is_at_end() {
            self.statement(gap)?;
            gap = self.gap();
            let is_parted = gap.line_ends > 0 || gap.semicolons > 0 || gap.commas > 0;
            if !is_parted && !self.is_at_end() {
                return self.unexpected("`;` or the end of the line");
            }
        }
        let mut used = self.used.into_iter();
        self.document.data.retain(|_| used.next() == Some(false));
        Ok(self.document)
    }

    fn statement(&mut self, gap: Gap) -> Reading<()> {
        if leading_name(self.rest()) == "return" {
            self.at += "return".len();
            self.skip_space();
            let value = self.sum(Signs::Join)?;
            self.push(None, value);
        } else if let Some(value) = self.listing()? {
            self.push(None, value);
        } else if let Some(target) = self.target() {
            self.assignment(&target)?;
        } else {
            let (value, next) = self.display(gap, false)?;
            [value].into_iter().chain(next).for_each(|value| self.push(None, value));
        }
        Ok(())
    }

    /// Singular's or the MeatAxe's own layout, if one comes next.
    fn listing(&mut self) -> Reading<Option<Value>> {
        if self.is_at_meataxe() {
            self.meataxe().map(Some)
        } else if self.is_at_singular_label() {
            self.singular().map(Some)
        } else {
            Ok(None)
        }
    }

    fn push(&mut self, name: Option<(Place, String)>, value: Value) {
        self.document.data.push(Datum { name, value });
        self.used.push(false);
    }

    /// The left side of the assignment that comes next, if one does.
    pub(super) fn target(&self) -> Option<Target<'p>> {
        let name = Some(leading_words(self.rest())).filter(|name| !name.is_empty())?;
        let (mut end, mut generator) = (self.at + name.len(), None);
        let rest = &self.text[end..];
        if let Some(inside) = rest.strip_prefix(".<").or(rest.strip_prefix('<')) {
            let after = inside[leading_name(inside).len()..].strip_prefix('>')?;
            (end, generator) = (self.text.len() - after.len(), Some(leading_name(inside)));
        }
        let sign = self.after(end, is_space);
        let length = match (self.byte(sign), self.byte(sign + 1)) {
            (b':', b'=') => 2,
            (b'=', next) if next != b'=' => 1,
            (b':', _) if self.reader.key(&key_name(name)).is_some() => 1,
            _ => return None,
        };
        Some(Target { name, generator, is_free_form: length == 2, end: sign + length })
    }

    fn assignment(&mut self, target: &Target<'p>) -> Reading<()> {
        let (place, name) = (self.place(), target.name);
        let key = self.reader.key(&key_name(name)).filter(|_| self.flag.is_none());
        if key.is_none() && name.contains(' ') {
            return refuse_program(place, name);
        }
        self.has_free_form |= target.is_free_form;
        self.at = self.after(target.end, is_blank);
        let starts_below = self.peek() == b'\n';
        self.skip_space();
        let (value, next) = match (starts_below, target.is_free_form) {
            (true, false) => self.display(Gap::default(), true)?,
            (true, true) if self.peek() == b'[' => self.display(Gap::default(), true)?,
            (_, true) => (self.sum(Signs::Join)?, None),
            (_, false) => (self.sum(Signs::JoinOnOneLine)?, None),
        };
        if let Some(generator) = target.generator {
            if !matches!(value, Value::Ring(_, Some(_))) {
                return refuse!(
                    place,
                    "`{}` must be a literal finite field, such as GF(8)",
                    excerpt(name)
                );
            }
            self.names.insert(generator, (self.root_of(&value)?, None));
        }
        self.names.insert(name, (value.clone(), key.is_none().then_some(self.used.len())));
        match key {
            Some(key) => {
                self.document.members.push(Member { place, key: key.name().to_owned(), value })
            }
            None => self.push(Some((place, name.to_owned())), value),
        }
        next.into_iter().for_each(|value| self.push(None, value));
        Ok(())
    }

    /// A value, or as many rows of a display as follow one another. If it took reading the value
    /// after them to see that it is no row, that is returned too.
    pub(super) fn display(
        &mut self,
        gap: Gap,
        is_assigned: bool,
    ) -> Reading<(Value, Option<Value>)> {
        let first = self.sum(Signs::StartEntries)?;
        if !is_part_of_row(&first) {
            return Ok((first, None));
        }
        let (mut rows, mut line, mut next) = (Vec::new(), vec![Cell { gap, value: first }], None);
        let mut ends_with_comma = false;
        while next.is_none() {
            let (end, gap) = (self.at, self.gap());
            let is_closed = is_assigned && gap.semicolons > 0 && gap.line_ends > 0;
            if gap.is_empty() || is_closed || !self.may_be_in_display(gap) {
                (self.at, ends_with_comma) = (end, gap.commas > 0 && line[0].value.is_scalar());
                break;
            }
            match self.sum(Signs::StartEntries)? {
                value if is_part_of_row(&value) => {
                    if gap.line_ends > 0 {
                        self.finish_line(&mut line, &mut rows)?;
                    }
                    self.reader.check_dimension(value.place(), line.len() + 1)?;
                    line.push(Cell { gap, value });
                }
                value if gap.line_ends > 0 || gap.semicolons > 0 || gap.commas > 0 => {
                    next = Some(value)
                }
                value => {
                    return refuse!(
                        value.place(),
                        "expected an entry, but found {}",
                        value.describe()
                    );
                }
            }
        }
        if rows.is_empty() && line.len() == 1 {
            return Ok((line.remove(0).value, next));
        }
        self.finish_line(&mut line, &mut rows)?;
        // A comma after every row, the last too, is a spreadsheet's empty column and parts nothing.
        if ends_with_comma && rows[1..].iter().all(|row| row.gap.commas > 0) {
            rows.iter_mut().for_each(|row| row.gap.commas = 0);
        }
        Ok((self.arrange(rows)?, next))
    }

    /// Whether what comes next, after `gap`, could be the next cell of a display.
    #[inline]
    pub(super) fn may_be_in_display(&self, gap: Gap) -> bool {
        match self.peek() {
            b'0'..=b'9' | b'-' if gap.line_ends == 0 => true,
            b']' | b')' | b'}' => false,
            _ if self.is_at_end() => false,
            _ if gap.line_ends == 0 && gap.semicolons == 0 => true,
            _ => {
                self.target().is_none()
                    && !matches!(leading_name(self.rest()), "return" | "MatrixGroup")
                    && !self.is_at_group_heading()
                    && !self.is_at_meataxe()
                    && !self.is_at_singular_label()
            }
        }
    }
}

/// Whether `value` is an entry or a row of a matrix.
fn is_part_of_row(value: &Value) -> bool {
    let is_entry = |value: &Value| match value {
        Value::Text(_, text) => !text.contains(['x', '<']),
        _ => value.is_scalar() && !value.is_polynomial(),
    };
    match value.as_list() {
        Some(list) => {
            matches!(list.shape, Shape::Plain | Shape::Tuple)
                && value.is_vector()
                && list.items.iter().all(is_entry)
        }
        None => is_entry(value),
    }
}
