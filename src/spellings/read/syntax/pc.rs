//! Pc relations, as GAP and Magma print them or as strings hold them.

use malachite::Natural;
use malachite::base::num::arithmetic::traits::Pow;

use super::super::fault::{Place, Reading, refuse};
use super::super::reader::Reader;
use super::super::text::{is_digit, leading_name};
use super::super::value::{Value, Words};
use super::parser::Parser;
use super::words::Alphabet;
use crate::pc::{LeftSide, PcPresentation, Syllables, Word};
use crate::spellings::Kind;

/// The relations so far, and what they have shown.
#[derive(Default)]
pub(in super::super) struct PcRelations {
    prime: Option<u64>,
    length: Option<usize>,
    /// The highest number of a generator.
    highest: usize,
    /// The `a` of `a1`, or nothing for the usual `g1`, `f1` and `P.1`.
    stem: Option<String>,
    relations: Vec<(LeftSide, Syllables)>,
}

impl Alphabet for PcRelations {
    const ADVICE: &str = "write g1, g2, ...";

    fn letter(
        &mut self,
        parser: &mut Parser<'_>,
        place: Place,
        name: &str,
    ) -> Reading<Option<Word>> {
        let Some((stem, digits, "")) = split_generator(name) else { return Ok(None) };
        let stem = if name.contains('.') || matches!(stem, "g" | "f") { "" } else { stem };
        if self.stem.get_or_insert_with(|| stem.to_owned()) != stem {
            return refuse!(
                place,
                "name all the generators alike, as g1, g2, ... or P.1, P.2, ..."
            );
        }
        let number = parser.reader.check_pc_length(place, digits.parse().unwrap_or(usize::MAX))?;
        self.highest = self.highest.max(number);
        Ok(number.checked_sub(1).map(Word::Generator))
    }
}

impl PcRelations {
    pub(in super::super) fn new(prime: Option<u64>, length: Option<usize>) -> Self {
        Self { prime, length, ..Self::default() }
    }

    /// Adds the relations in the `text` of a string, whose first character is at `place`.
    pub(in super::super) fn add_quoted(
        &mut self,
        reader: &Reader<'_>,
        place: Place,
        text: &str,
    ) -> Reading<()> {
        Parser::quoted(reader, place, text, |parser| parser.add_relations(self))
    }

    pub(in super::super) fn finish(self, place: Place) -> Reading<PcPresentation> {
        let Some(prime) = self.prime else {
            return refuse!(
                place,
                "no relation shows the prime; give `prime`, or add a power such as g1^2 = id"
            );
        };
        Ok(PcPresentation::new(prime, self.length.unwrap_or(self.highest), self.relations))
    }
}

impl Parser<'_> {
    pub(super) fn is_at_pc_relations(&self) -> bool {
        self.reader.wants(&[Kind::Pc])
            && (["GrpPC", "PC-Relations"].iter().any(|heading| self.rest().starts_with(heading))
                || (self.is_at_relation() && has_equals(self.rest())))
    }

    fn is_at_relation(&self) -> bool {
        let first = self.rest().trim_start_matches(['[', '(', ' ', '\t', '\n']);
        split_generator(first).is_some_and(|(_, _, rest)| rest.trim_start().starts_with(['^', ',']))
            && self.letters.is_none()
            && !self.names.contains_key(leading_name(first))
    }

    pub(super) fn pc_relations(&mut self) -> Reading<Value> {
        let (place, mut pc) = (self.place(), PcRelations::default());
        self.add_relations(&mut pc)?;
        // GAP's PrintPcPresentation ends so.
        self.eat("true");
        Value::words(place, Words::Pc(pc.finish(place)?))
    }

    /// Perhaps Magma's heading, and then relations: in a list, one a line, or parted by commas.
    fn add_relations(&mut self, pc: &mut PcRelations) -> Reading<()> {
        let has_heading = self.pc_heading(pc)? | self.eat("PC-Relations:");
        if has_heading && !self.is_at_relation() {
            return Ok(());
        }
        self.skip_space();
        let inside = self.rest().strip_prefix('[').map(str::trim_start);
        let is_commutator = |inside| {
            split_generator(inside).is_some_and(|(.., rest)| rest.trim_start().starts_with(','))
        };
        let is_listed = inside.is_some_and(|inside| !is_commutator(inside)) && self.eat("[");
        loop {
            self.pc_relation(pc)?;
            let (end, gap) = (self.at(), self.gap());
            if !gap.is_parting() || !self.is_at_relation() {
                if is_listed {
                    return self.expect("]");
                }
                self.move_to(end);
                return Ok(());
            }
        }
    }

    /// Reads the prime and the length from Magma's `GrpPC : P of order 81 = 3^4`.
    fn pc_heading(&mut self, pc: &mut PcRelations) -> Reading<bool> {
        if !self.eat("GrpPC") {
            return Ok(false);
        }
        self.skip(self.line().find("of order").unwrap_or(0));
        self.expect("of order")?;
        self.skip_space();
        let (place, start, order) = (self.place(), self.at(), self.take(is_digit));
        let is_factored = self.eat("=");
        if !is_factored {
            self.move_to(start);
        }
        let prime = self.index()?;
        let length = if self.eat("^") { self.index()? } else { usize::from(prime != 1) };
        let power = Natural::from(prime)
            .pow(self.reader.check_pc_length(place, length)?.min(4 * order.len()) as u64);
        if self.eat("*") || (is_factored && power.to_string() != order) {
            return refuse!(place, "this order is not the power of one prime that a p-group has");
        }
        (pc.prime, pc.length) = (Some(prime.max(2) as u64), Some(length));
        Ok(true)
    }

    /// One pc relation. A power fixes the prime, or has to agree with it.
    fn pc_relation(&mut self, pc: &mut PcRelations) -> Reading<()> {
        self.skip_space();
        let generator = |word: &Word| if let Word::Generator(i) = *word { Some(i) } else { None };
        let pair = |u, v| generator(u).zip(generator(v));
        let (place, word) = (self.place(), self.word(pc)?);
        let left = match &word {
            Word::Power(base, exponent) => {
                let exponent = u64::try_from(exponent).unwrap_or(0);
                let prime = *pc.prime.get_or_insert(exponent);
                if exponent != prime {
                    return refuse!(place, "the prime is {prime}; use that power");
                }
                generator(base).map(LeftSide::Power)
            }
            Word::Conjugate(u, v) => pair(u, v).map(|(j, i)| LeftSide::Conjugate(j, i)),
            Word::Commutator(entries) if let [u, v] = &entries[..] => {
                pair(u, v).map(|(j, i)| LeftSide::Commutator(j, i))
            }
            _ => None,
        };
        let Some(left) = left else {
            return refuse!(place, "the left side must be like g1^p, [g2,g1] or g2^g1");
        };
        let mut right = Syllables::new();
        if self.eat("=") && add_syllables(&self.word(pc)?, &mut right).is_none() {
            return refuse!(
                place,
                "the right side must be a product of small powers of generators"
            );
        }
        pc.relations.push((left, right));
        Ok(())
    }
}

/// Whether the first two lines of `text` hold the `=` of a relation, which no row of a matrix has.
fn has_equals(text: &str) -> bool {
    text.lines().take(2).any(|line| line.contains('=') && !line.contains(":="))
}

fn add_syllables(word: &Word, syllables: &mut Syllables) -> Option<()> {
    match word {
        Word::Generator(i) => syllables.push((*i, 1)),
        Word::Power(base, exponent) => {
            let Word::Generator(i) = **base else { return None };
            syllables.push((i, exponent.try_into().ok()?));
        }
        Word::Product(factors) => factors.iter().try_for_each(|f| add_syllables(f, syllables))?,
        Word::Conjugate(..) | Word::Commutator(_) => return None,
    }
    Some(())
}

/// The stem and digits of the `g1` or `P.1` that `text` starts with, and what follows it.
fn split_generator(text: &str) -> Option<(&str, &str, &str)> {
    let name = leading_name(text);
    let (stem, number) = match text[name.len()..].strip_prefix('.') {
        Some(number) => (name, number),
        None => text.split_at(name.trim_end_matches(|last: char| last.is_ascii_digit()).len()),
    };
    let (digits, rest) = number.split_at(number.bytes().take_while(|&byte| is_digit(byte)).count());
    (!stem.is_empty() && !digits.is_empty()).then_some((stem, digits, rest))
}
