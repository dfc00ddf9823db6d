//! The outermost level of a text: assignments, and the values and displays between them.

use super::super::fault::{Place, Reading, refuse};
use super::super::session::{Output, Passage};
use super::super::text::{excerpt, is_blank, is_space, leading_name};
use super::super::value::{Member, Shape, Value, Words, key_name};
use super::expression::Signs;
use super::names::refuse_program;
use super::parser::Parser;
use super::parts::{Datum, Document, Gap};
use super::records::leading_words;
use crate::spellings::key::Bare;
use crate::spellings::{Key, Kind};

/// The left side of an assignment.
pub(super) struct Target<'p> {
    name: &'p str,
    /// The `w` of Magma's `F<w> :=` and Sage's `F.<w> =`, or several such.
    generators: Option<&'p str>,
    /// Whether the sign is `:=`, after which line ends mean nothing.
    is_free_form: bool,
    /// The offset after the sign.
    end: usize,
}

impl<'p> Parser<'p> {
    pub(super) fn document(mut self, passages: &[Passage]) -> Reading<Document> {
        let whole = self.text;
        for Passage { range, output } in passages {
            self.enter(whole, range);
            let earlier = self.used.len();
            self.statements()?;
            if let Some(output) = output {
                self.name_output(whole, output, earlier)?;
            }
        }
        let mut used = self.used.into_iter();
        self.document.data.retain(|_| used.next() == Some(false));
        Ok(self.document)
    }

    fn statements(&mut self) -> Reading<()> {
        // One line with no list holds no matrix, but for one of size 1.
        let is_one_line = || !self.rest().trim().contains(['\n', '[', '{']);
        self.names_are_variables = match self.flag.and_then(|name| self.reader.key(name)) {
            Some(key) => key.holds_polynomials(),
            None => {
                let has_finite_matrices = self.reader.wants(&[Kind::Field])
                    && self.reader.wants(&[Kind::Matrix, Kind::Matrices]);
                self.reads_polynomials() && (!has_finite_matrices || is_one_line())
            }
        };
        self.skip_titles();
        let mut gap = self.gap().before_first_row();
        while !self.is_at_end() {
            self.statement(gap)?;
            gap = self.gap();
            if !gap.is_parting() && !self.is_at_end() {
                return self.unexpected("`;` or the end of the line");
            }
        }
        Ok(())
    }

    /// Makes the data after the first `earlier` into the value of the statement that printed them.
    fn name_output(&mut self, whole: &'p str, output: &Output, earlier: usize) -> Reading<()> {
        let unused: Vec<_> =
            (earlier..self.used.len()).filter(|&index| !self.used[index]).collect();
        let name = output
            .name
            .clone()
            .map(|range| (Place(self.start.0 + range.start as u32), &whole[range]));
        let is_key = name.is_some_and(|(_, name)| self.key_named(name).is_some());
        let mut values: Vec<_> =
            unused.iter().map(|&index| self.document.data[index].value.clone()).collect();
        let mut value = match values.len() {
            1 => values.remove(0),
            2.. if is_key => Value::list(values[0].place(), Shape::Parts, values)?,
            _ => return Ok(()),
        };
        unused.into_iter().for_each(|index| self.used[index] = true);
        let tells_groups = self.reader.keys.iter().any(|key| key.bare == Bare::Groups);
        if output.is_from_group
            && tells_groups
            && !is_key
            && value.children().any(|row| row.as_list().is_some())
        {
            value = Value::list(value.place(), Shape::Group, vec![value])?;
        }
        match name {
            Some((place, name)) => self.bind(place, name, value),
            None => self.push(None, value),
        }
        Ok(())
    }

    fn statement(&mut self, gap: Gap) -> Reading<()> {
        if leading_name(self.rest()) == "return" {
            self.skip("return".len());
            self.skip_space();
            let value = self.sum(Signs::Join)?;
            self.push(None, value);
        } else if self.eat("AssignGeneratorVariables(") {
            // The generators of a free group go by their names already.
            self.skip_space();
            self.skip(leading_name(self.rest()).len());
            self.expect(")")?;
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
        } else if self.is_at_pc_relations() {
            self.pc_relations().map(Some)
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
        let (mut end, mut generators) = (self.at() + name.len(), None);
        let rest = &self.text[end..];
        if let Some(inside) = rest.strip_prefix(".<").or(rest.strip_prefix('<')) {
            let after = inside
                .trim_start_matches(|next: char| next.is_alphanumeric() || "_, ".contains(next));
            let declared = &inside[..inside.len() - after.len()];
            (end, generators) = (self.text.len() - after.strip_prefix('>')?.len(), Some(declared));
        }
        let sign = self.after(end, is_space);
        let length = match (self.byte(sign), self.byte(sign + 1)) {
            (b':', b'=') => 2,
            (b'=', next) if next != b'=' => 1,
            (b':', _) if self.reader.key(&key_name(name)).is_some() => 1,
            _ => return None,
        };
        Some(Target { name, generators, is_free_form: length == 2, end: sign + length })
    }

    fn key_named(&self, name: &str) -> Option<&'static Key> {
        self.reader.key(&key_name(name)).filter(|_| self.flag.is_none())
    }

    /// A sum, as the value of `key` if that is one.
    pub(super) fn value_for(&mut self, key: Option<&Key>, signs: Signs) -> Reading<Value> {
        let outside = self.names_are_variables;
        self.names_are_variables = key.map_or(outside, Key::holds_polynomials);
        let value = self.sum(signs);
        self.names_are_variables = outside;
        value
    }

    fn assignment(&mut self, target: &Target<'p>) -> Reading<()> {
        let (place, name, key) = (self.place(), target.name, self.key_named(target.name));
        if key.is_none() && name.contains(' ') {
            return refuse_program(place, name);
        }
        self.has_free_form |= target.is_free_form;
        self.move_to(self.after(target.end, is_blank));
        let starts_below = self.peek() == b'\n';
        let gap = if starts_below { self.gap() } else { Gap::default() };
        let declared: Vec<_> =
            target.generators.iter().flat_map(|all| all.split(',')).map(str::trim).collect();
        let (value, next) = match (starts_below, target.is_free_form) {
            _ if !declared.is_empty() && self.eat("FreeGroup") => {
                (self.free_group(place, &declared)?, None)
            }
            (true, false) => self.display(gap, true)?,
            (true, true) if self.peek() == b'[' => self.display(gap, true)?,
            (_, true) => (self.value_for(key, Signs::Join)?, None),
            (_, false) => (self.value_for(key, Signs::JoinOnOneLine)?, None),
        };
        match (&declared[..], &value) {
            ([], _) => {}
            (_, Value::Words(_, words)) if matches!(words.0, Words::Group(_)) => {}
            ([root], Value::Ring(_, Some(_))) => {
                _ = self.names.insert(root, (self.root_of(&value)?, None))
            }
            _ => {
                return refuse!(
                    place,
                    "`{}` must be a literal finite field, such as GF(8)",
                    excerpt(name)
                );
            }
        }
        self.bind(place, name, value);
        next.into_iter().for_each(|value| self.push(None, value));
        Ok(())
    }

    /// Gives `name` its value, which goes to the key of that name, or else among the data.
    fn bind(&mut self, place: Place, name: &'p str, value: Value) {
        let key = self.key_named(name);
        self.names.insert(name, (value.clone(), key.is_none().then_some(self.used.len())));
        match key {
            Some(key) => {
                self.reader.note_key(key, &value);
                self.document.members.push(Member { place, key: key.name().to_owned(), value });
            }
            None => self.push(Some((place, name.to_owned())), value),
        }
    }
}
