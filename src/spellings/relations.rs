//! Group presentations and pc relations from text.
//!
//! ```text
//! presentation = "<" [ name { "," name } ] [ "|" [ equation { "," equation } ] ] ">"
//! equation     = word { "=" word }
//! word         = factor { "*" factor }
//! factor       = atom [ "^" ( exponent | atom ) ]
//! atom         = name | identity | "(" word { "," word } ")" | "[" word "," word { "," word } "]"
//! exponent     = [ "-" ] digits | "(" [ "-" ] digits [ "^" digits ] ")"
//! identity     = "1" | "id" | "Id(" name ")" | "One(" name ")"
//! ```
//!
//! Round brackets with commas are Magma's commutators. A pc relation is one equation in `g1`, `f1`,
//! `P.1` or `$.1`, and so on. Nesting and exponents are bounded, and nothing is multiplied out.

use std::str::FromStr;

use malachite::Integer;
use malachite::base::num::arithmetic::traits::Pow;
use malachite::base::num::logic::traits::SignificantBits;
use rustc_hash::FxHashMap;

use crate::aut::{FinitePresentation, LeftSide, PcPresentation, Syllables, Word};
use crate::error::invalid;
use crate::{Error, Result};

/// The most brackets that may enclose a generator.
const MAX_NESTING: usize = 100;
/// The most bits in an exponent.
const MAX_EXPONENT_BITS: u64 = 4096;

impl FromStr for FinitePresentation {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let mut parser = Parser::new(text, Some(FxHashMap::default()));
        let (mut generators, mut relators) = (Vec::new(), Vec::new());
        parser.expect('<', "`<`, as in <a, b | a^4, b^2>")?;
        while !matches!(parser.peek(), Some('|' | '>')) {
            if !generators.is_empty() {
                parser.expect(',', "`,` or `|`")?;
            }
            generators.push(parser.declare(generators.len())?.to_owned());
        }
        let mut is_more = parser.eat('|') && parser.peek() != Some('>');
        while is_more {
            let mut sides = parser.equation()?;
            let last = sides.pop().into_iter();
            if sides.is_empty() {
                relators.extend(last);
            } else {
                let inverse = Word::Power(Box::new(Word::Product(last.collect())), (-1).into());
                relators.extend(sides.into_iter().map(|u| Word::Product(vec![u, inverse.clone()])));
            }
            is_more = parser.eat(',');
        }
        parser.expect('>', "`*`, `,` or the closing `>`")?;
        parser.finish()?;
        Ok(Self::new(generators, relators))
    }
}

impl PcPresentation {
    /// Reads relations such as `g1^2 = g3`, `[g2,g1] = g3` and `g2^g1 = g2*g3`. If not given, the
    /// prime is taken from the powers, and the length from the highest generator.
    ///
    /// ```
    /// let quaternions = ["g1^2 = g3", "g2^2 = g3", "g2^g1 = g2*g3"];
    /// let pc = stabgen::aut::PcPresentation::parse(None, None, quaternions)?;
    /// assert_eq!((pc.prime, pc.length), (2, 3));
    /// # Ok::<(), stabgen::Error>(())
    /// ```
    pub fn parse(
        mut prime: Option<u64>,
        length: Option<usize>,
        relations: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Result<Self> {
        let (mut read, mut highest) = (Vec::new(), 0);
        for text in relations {
            let mut parser = Parser::new(text.as_ref(), None);
            read.push(parser.pc_relation(&mut prime)?);
            highest = highest.max(parser.highest);
        }
        let prime = prime.ok_or_else(|| {
            invalid!("no relation shows the prime; give `prime`, or add a power such as g1^2 = id")
        })?;
        Ok(Self::new(prime, length.unwrap_or(highest), read))
    }
}

struct Parser<'a> {
    text: &'a str,
    rest: &'a str,
    /// The generators of a finite presentation. Pc generators are numbered instead.
    names: Option<FxHashMap<&'a str, usize>>,
    /// The highest number of a pc generator so far.
    highest: usize,
    nesting: usize,
}

impl<'a> Parser<'a> {
    fn new(text: &'a str, names: Option<FxHashMap<&'a str, usize>>) -> Self {
        Self { text, rest: text, names, highest: 0, nesting: 0 }
    }

    /// A message about the place where `rest` starts.
    fn describe(&self, rest: &str, cause: &str) -> String {
        let character = self.text[..self.text.len() - rest.len()].chars().count() + 1;
        if self.names.is_some() {
            return format!("at character {character} of the presentation: {cause}");
        }
        let start: String = self.text.trim().chars().take(60).collect();
        format!("at character {character} of the relation `{}`: {cause}", start.escape_debug())
    }

    fn refuse(&self, rest: &str, cause: &str) -> Error {
        Error::Invalid(self.describe(rest, cause))
    }

    fn expected(&mut self, what: &str) -> Error {
        let found = self.peek().map_or("the end".into(), |c| format!("`{}`", c.escape_debug()));
        self.refuse(self.rest, &format!("expected {what}, not {found}"))
    }

    fn peek(&mut self) -> Option<char> {
        self.rest = self.rest.trim_start();
        self.rest.chars().next()
    }

    fn eat(&mut self, symbol: char) -> bool {
        let is_there = self.peek() == Some(symbol);
        if is_there {
            self.rest = &self.rest[symbol.len_utf8()..];
        }
        is_there
    }

    fn expect(&mut self, symbol: char, what: &str) -> Result<()> {
        if self.eat(symbol) { Ok(()) } else { Err(self.expected(what)) }
    }

    fn finish(&mut self) -> Result<()> {
        if self.peek().is_none() { Ok(()) } else { Err(self.expected("the end")) }
    }

    fn take_while(&mut self, is_wanted: impl Fn(char) -> bool) -> &'a str {
        self.peek();
        let end = self.rest.find(|c| !is_wanted(c)).unwrap_or(self.rest.len());
        let (taken, rest) = self.rest.split_at(end);
        self.rest = rest;
        taken
    }

    fn name(&mut self) -> Result<&'a str> {
        if !self.peek().is_some_and(|c| c.is_alphabetic() || matches!(c, '_' | '$')) {
            return Err(self.expected("a generator"));
        }
        Ok(self.take_while(|c| c.is_alphanumeric() || matches!(c, '_' | '$' | '.')))
    }

    fn declare(&mut self, number: usize) -> Result<&'a str> {
        let (start, name) = (self.rest.trim_start(), self.name()?);
        match self.names.as_mut().and_then(|names| names.insert(name, number)) {
            Some(_) => Err(self.refuse(start, &format!("the generator `{name}` is named twice"))),
            None => Ok(name),
        }
    }

    fn equation(&mut self) -> Result<Vec<Word>> {
        let mut sides = vec![self.word()?];
        while self.eat('=') {
            if sides.len() == MAX_NESTING {
                return Err(self.past_limit(&format!("an equation has over {MAX_NESTING} sides")));
            }
            sides.push(self.word()?);
        }
        Ok(sides)
    }

    fn word(&mut self) -> Result<Word> {
        let mut factors = vec![self.factor()?];
        while self.eat('*') {
            factors.push(self.factor()?);
        }
        Ok(if factors.len() == 1 { factors.remove(0) } else { Word::Product(factors) })
    }

    fn past_limit(&self, cause: &str) -> Error {
        Error::Limit(self.describe(self.rest, &format!("{cause}, which is the limit")))
    }

    fn factor(&mut self) -> Result<Word> {
        self.nesting += 1;
        if self.nesting > MAX_NESTING {
            return Err(self.past_limit(&format!("brackets are nested over {MAX_NESTING} deep")));
        }
        let mut word = self.atom()?;
        if self.eat('^') {
            word = match self.exponent()? {
                Some(exponent) => Word::Power(Box::new(word), exponent),
                None => Word::Conjugate(Box::new(word), Box::new(self.atom()?)),
            };
        }
        if self.peek() == Some('^') {
            return Err(self.refuse(self.rest, "write (x^y)^z or x^(y^z), with brackets"));
        }
        self.nesting -= 1;
        Ok(word)
    }

    /// An exponent, if what follows a `^` is one.
    fn exponent(&mut self) -> Result<Option<Integer>> {
        let start = self.rest;
        let is_bracketed = self.eat('(');
        let is_negative = self.eat('-') || self.eat('−');
        if !is_negative && !self.peek().is_some_and(|c| c.is_ascii_digit()) {
            self.rest = start;
            return Ok(None);
        }
        let mut exponent = self.number()?;
        if is_bracketed && self.eat('^') {
            let power = u64::try_from(&self.number()?).unwrap_or(u64::MAX);
            if power.saturating_mul(exponent.significant_bits()) > 2 * MAX_EXPONENT_BITS {
                return Err(self.long_exponent());
            }
            exponent = exponent.pow(power);
        }
        if is_bracketed {
            self.expect(')', "the closing bracket `)`")?;
        }
        Ok(Some(if is_negative { -exponent } else { exponent }))
    }

    fn long_exponent(&self) -> Error {
        self.past_limit(&format!("an exponent has over {MAX_EXPONENT_BITS} bits"))
    }

    fn number(&mut self) -> Result<Integer> {
        let digits = self.take_while(|c| c.is_ascii_digit());
        if digits.len() as u64 > MAX_EXPONENT_BITS * 3 / 10 {
            return Err(self.long_exponent());
        }
        digits.parse().map_err(|()| self.expected("a number"))
    }

    fn atom(&mut self) -> Result<Word> {
        for (open, close) in [('(', ')'), ('[', ']')] {
            if !self.eat(open) {
                continue;
            }
            let mut entries = vec![self.word()?];
            while self.eat(',') {
                entries.push(self.word()?);
            }
            if open == '[' && entries.len() == 1 {
                return Err(self.expected("`,` and the second entry of the commutator"));
            }
            self.expect(close, &format!("the closing bracket `{close}`"))?;
            return Ok(if entries.len() == 1 {
                entries.remove(0)
            } else {
                Word::Commutator(entries)
            });
        }
        if self.eat('1') {
            return Ok(Word::Product(Vec::new()));
        }
        let (start, name) = (self.rest, self.name()?);
        if let Some(generator) = self.generator(name) {
            return Ok(Word::Generator(generator));
        }
        if matches!(name, "Id" | "One") && self.eat('(') {
            self.name()?;
            self.expect(')', "the closing bracket `)`")?;
        } else if !matches!(name, "id" | "Id") {
            let name: String = name.chars().take(40).collect();
            let hint =
                if self.names.is_some() { "part generators by `*`" } else { "write g1, g2, ..." };
            return Err(self.refuse(start, &format!("`{name}` is not a generator; {hint}")));
        }
        Ok(Word::Product(Vec::new()))
    }

    fn generator(&mut self, name: &str) -> Option<usize> {
        if let Some(names) = &self.names {
            return names.get(name).copied();
        }
        let digits = name.split_once('.').map(|(_, digits)| digits);
        let number: usize = digits.or_else(|| name.strip_prefix(['g', 'f']))?.parse().ok()?;
        self.highest = self.highest.max(number);
        number.checked_sub(1)
    }

    /// One pc relation. A power fixes `prime`, or has to agree with it.
    fn pc_relation(&mut self, prime: &mut Option<u64>) -> Result<(LeftSide, Syllables)> {
        let left = self.word()?;
        let generator = |word: &Word| if let Word::Generator(i) = *word { Some(i) } else { None };
        let left = match &left {
            Word::Power(base, exponent) => {
                let exponent = u64::try_from(exponent).unwrap_or(0);
                let prime = *prime.get_or_insert(exponent);
                if exponent != prime {
                    return Err(
                        self.refuse(self.text, &format!("the prime is {prime}; use that power"))
                    );
                }
                generator(base).map(LeftSide::Power)
            }
            Word::Conjugate(u, v) => {
                generator(u).zip(generator(v)).map(|(j, i)| LeftSide::Conjugate(j, i))
            }
            Word::Commutator(entries) if entries.len() == 2 => {
                let pair = generator(&entries[0]).zip(generator(&entries[1]));
                pair.map(|(j, i)| LeftSide::Commutator(j, i))
            }
            _ => None,
        };
        let left = left.ok_or_else(|| {
            self.refuse(self.text, "the left side must be like g1^p, [g2,g1] or g2^g1")
        })?;
        let mut right = Syllables::new();
        if self.eat('=') {
            let (start, word) = (self.rest.trim_start(), self.word()?);
            add_syllables(&word, &mut right).ok_or_else(|| {
                self.refuse(start, "the right side must be a product of small powers of generators")
            })?;
        }
        self.finish()?;
        Ok((left, right))
    }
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
