//! The one grammar of words, for presentations and pc relations, quoted or not.
//!
//! ```text
//! presentation = "<" [ name { "," name } ] [ "|" [ equation { "," equation } ] ] ">"
//! equation     = word { "=" word }
//! word         = factor { "*" factor }
//! factor       = atom [ ("^" | "**") ( exponent | atom ) ]
//! atom         = name | identity | [ "Comm" ] "(" word { "," word } ")" | "[" word "," word { "," word } "]"
//! exponent     = [ "-" ] digits | "(" [ "-" ] digits [ "^" digits ] ")"
//! identity     = "1" | "id" | "Id(" name ")" | "One(" name ")" | "<identity> of ..."
//! ```
//!
//! Round brackets with commas are Magma's commutators. Nothing is multiplied out.

use malachite::Integer;
use malachite::base::num::arithmetic::traits::Pow;
use malachite::base::num::logic::traits::SignificantBits;
use rustc_hash::FxHashMap;

use super::super::fault::{Place, Reading, refuse, too_large};
use super::super::text::{excerpt, is_digit, is_space, leading_name};
use super::super::value::{MAX_NESTING, Value, Words};
use super::parser::Parser;
use crate::pc::{FinitePresentation, Word};
use crate::spellings::Kind;

/// The most bits in an exponent.
const MAX_EXPONENT_BITS: u64 = 4096;

/// What the names in a word stand for.
pub(super) trait Alphabet {
    /// What to do about a name that stands for nothing.
    const ADVICE: &str;
    /// Whether `[a, b]` is a commutator.
    const HAS_SQUARE_BRACKETS: bool = true;

    fn letter(
        &mut self,
        parser: &mut Parser<'_>,
        place: Place,
        name: &str,
    ) -> Reading<Option<Word>>;
}

/// The generators that a presentation declares.
impl Alphabet for FxHashMap<String, usize> {
    const ADVICE: &str = "part generators by `*`";

    fn letter(&mut self, _: &mut Parser<'_>, _: Place, name: &str) -> Reading<Option<Word>> {
        Ok(self.get(name).copied().map(Word::Generator))
    }
}

/// The number of each of `names`, which must all differ.
pub(super) fn declare(place: Place, names: &[String]) -> Reading<FxHashMap<String, usize>> {
    let mut letters = FxHashMap::default();
    match names
        .iter()
        .zip(0..)
        .find(|&(name, number)| letters.insert(name.clone(), number).is_some())
    {
        Some((name, _)) => refuse!(place, "the generator `{}` is named twice", excerpt(name)),
        None => Ok(letters),
    }
}

/// The name that `text` starts with, where it may have points in it, as `P.1` has.
pub(super) fn leading_letter(text: &str) -> &str {
    let is_part = |next: char| next.is_alphanumeric() || matches!(next, '_' | '$' | '.');
    let length = text.find(|next| !is_part(next)).unwrap_or(text.len());
    if leading_name(text).is_empty() { "" } else { &text[..length] }
}

impl<'p> Parser<'p> {
    /// Whether the `<` that comes next opens a presentation, rather than one of GAP's descriptions.
    pub(super) fn is_at_presentation(&self) -> bool {
        let inside = self.rest()[1..].trim_start();
        let after = inside[leading_letter(inside).len()..].trim_start();
        self.reader.wants(&[Kind::Text]) && (self.is_quoted || after.starts_with([',', '|', '>']))
    }

    pub(super) fn angle_presentation(&mut self) -> Reading<Value> {
        let (place, mut generators) = (self.place(), Vec::new());
        self.expect("<")?;
        while !matches!(self.byte(self.after(self.at(), is_space)), b'|' | b'>') {
            if !generators.is_empty() && !self.eat(",") {
                return self.unexpected("`,` or `|`");
            }
            generators.push(self.letter_name()?.to_owned());
        }
        self.eat("|");
        let relators = self.relators(">", &mut declare(place, &generators)?)?;
        Value::words(place, Words::Group(FinitePresentation::new(generators, relators)))
    }

    /// The words that equal 1 by the equations up to `close`.
    pub(super) fn relators(
        &mut self,
        close: &str,
        alphabet: &mut impl Alphabet,
    ) -> Reading<Vec<Word>> {
        let equations = self.separated(close, |parser| parser.word_equation(alphabet))?;
        Ok(equations.into_iter().flatten().collect())
    }

    fn word_equation(&mut self, alphabet: &mut impl Alphabet) -> Reading<Vec<Word>> {
        let (mut sides, mut last) = (Vec::new(), self.word(alphabet)?);
        while self.eat("=") {
            if sides.len() + 1 == MAX_NESTING as usize {
                return too_large!(
                    self.place(),
                    "an equation is past the limit of {MAX_NESTING} sides"
                );
            }
            sides.push(std::mem::replace(&mut last, self.word(alphabet)?));
        }
        if sides.is_empty() {
            return Ok(vec![last]);
        }
        let inverse = Word::Power(Box::new(Word::Product(vec![last])), (-1).into());
        Ok(sides.into_iter().map(|side| Word::Product(vec![side, inverse.clone()])).collect())
    }

    pub(super) fn word(&mut self, alphabet: &mut impl Alphabet) -> Reading<Word> {
        let mut factors = vec![self.word_factor(alphabet)?];
        while self.eat("*") {
            factors.push(self.word_factor(alphabet)?);
        }
        Ok(if factors.len() == 1 { factors.remove(0) } else { Word::Product(factors) })
    }

    fn word_factor(&mut self, alphabet: &mut impl Alphabet) -> Reading<Word> {
        self.reader.advance(self.place(), 1)?;
        let mut word = self.word_atom(alphabet)?;
        if self.eat("^") || self.eat("**") {
            word = match self.exponent()? {
                Some(exponent) => Word::Power(Box::new(word), exponent),
                None => Word::Conjugate(Box::new(word), Box::new(self.word_atom(alphabet)?)),
            };
        }
        if self.eat("^") {
            return refuse!(self.place(), "write (x^y)^z or x^(y^z), with brackets");
        }
        Ok(word)
    }

    /// An exponent, if what follows a `^` is one.
    fn exponent(&mut self) -> Reading<Option<Integer>> {
        let (start, is_bracketed, is_negative) = (self.at(), self.eat("("), self.eat("-"));
        if !is_negative && !is_digit(self.byte(self.after(self.at(), is_space))) {
            self.move_to(start);
            return Ok(None);
        }
        let mut exponent = self.exponent_digits()?;
        if is_bracketed && self.eat("^") {
            let power = u64::try_from(&self.exponent_digits()?).unwrap_or(u64::MAX);
            if power.saturating_mul(exponent.significant_bits()) > 2 * MAX_EXPONENT_BITS {
                return self.long_exponent();
            }
            exponent = exponent.pow(power);
        }
        if is_bracketed {
            self.expect(")")?;
        }
        Ok(Some(if is_negative { -exponent } else { exponent }))
    }

    fn exponent_digits(&mut self) -> Reading<Integer> {
        self.skip_space();
        match self.take(is_digit) {
            digits if digits.len() as u64 > MAX_EXPONENT_BITS * 3 / 10 => self.long_exponent(),
            digits => digits.parse().or_else(|()| self.unexpected("a number")),
        }
    }

    fn long_exponent<T>(&self) -> Reading<T> {
        too_large!(self.place(), "an exponent is past the limit of {MAX_EXPONENT_BITS} bits")
    }

    fn letter_name(&mut self) -> Reading<&'p str> {
        self.skip_space();
        match leading_letter(self.rest()) {
            "" => self.unexpected("a generator"),
            name => Ok(self.take_bytes(name.len())),
        }
    }

    fn word_atom<A: Alphabet>(&mut self, alphabet: &mut A) -> Reading<Word> {
        self.skip_space();
        let (place, is_square) = (self.place(), self.peek() == b'[');
        if is_square && !A::HAS_SQUARE_BRACKETS {
            return refuse!(
                place,
                "write a commutator as Comm(a, b), and an equation as a relator"
            );
        }
        if self.eat("(") || self.eat("[") || self.eat("Comm(") {
            let close = if is_square { "]" } else { ")" };
            let mut entries =
                self.nested(|parser| parser.separated(close, |p| p.word(alphabet)))?;
            return match entries.len() {
                2.. => Ok(Word::Commutator(entries)),
                1 if self.byte(self.offset(place)) == b'(' => Ok(entries.remove(0)),
                _ => refuse!(place, "a commutator has two entries or more"),
            };
        }
        if self.eat("1") || self.eat("<identity> of ...") || self.eat("<identity ...>") {
            return Ok(Word::Product(Vec::new()));
        }
        let name = self.letter_name()?;
        if let Some(word) = alphabet.letter(self, place, name)? {
            return Ok(word);
        }
        if matches!(name, "Id" | "One") && self.line().trim_start().starts_with('(') {
            self.expect("(")?;
            self.letter_name()?;
            self.expect(")")?;
        } else if !matches!(name, "id" | "Id") {
            return refuse!(place, "`{}` is not a generator; {}", excerpt(name), A::ADVICE);
        }
        Ok(Word::Product(Vec::new()))
    }
}
