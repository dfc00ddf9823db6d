//! Polynomials from text.
//!
//! ```text
//! equation = sum [ "=" sum ]
//! sum      = product { ("+" | "-") product }
//! product  = signed { ("*" | "/" | "//") signed }        only a nonzero constant may divide
//! signed   = { "+" | "-" } atom [ ("^" | "**") digits ]
//! atom     = digits | "(" sum ")" | "x" | "x[i,j]" | "x[i][j]" | "x(i)(j)" | "c" digits
//! ```
//!
//! The text is expanded as it is read. Nesting, degrees and the work of multiplying out are all
//! bounded, and each product is charged for before it is formed.

use std::str::FromStr;

use malachite::base::num::arithmetic::traits::Reciprocal;
use malachite::base::num::basic::traits::One;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Natural, Rational};

use crate::{Error, Polynomial, Variable};

/// The most brackets that may be open at once.
const MAX_NESTING: usize = 100;
/// The highest exponent, and the highest degree of any part of the text.
const MAX_DEGREE: u64 = 1 << 20;
/// The products of short terms that any text may ask for, which take about a second.
const BASE_WORK: u64 = 1 << 22;
/// The further work allowed for each byte, so that expanded text of any length can be read.
const WORK_PER_BYTE: u64 = 16;
/// How much dearer a term is when it takes a gcd to add it.
const GCD_WORK: u64 = 8;

/// Why some text is not a polynomial.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Fault {
    /// Where, in bytes from the start of the text.
    pub(crate) offset: usize,
    /// The cause, without the place.
    pub(crate) message: String,
    /// Whether the text is sound but past a limit.
    pub(crate) is_limit: bool,
}

impl Fault {
    /// The error that names the place in `text` by its character.
    pub(crate) fn in_text(self, text: &str) -> Error {
        let character = text[..self.offset].chars().count() + 1;
        let message = format!("at character {character} of the polynomial: {}", self.message);
        if self.is_limit { Error::Limit(message) } else { Error::Invalid(message) }
    }
}

/// A polynomial, and what was seen of its spelling.
#[derive(Clone, Debug)]
pub(crate) struct Parsed {
    pub(crate) polynomial: Polynomial,
    /// Whether each coefficient stood in the text as it is, up to sign. Otherwise numbers were
    /// added or multiplied in Q, which is wrong for the numbers of the elements of GF(p^k).
    pub(crate) is_expanded: bool,
}

/// Reads all of `text` as a polynomial. An equation `f = g` stands for f - g.
pub(crate) fn parse(text: &str) -> Result<Parsed, Fault> {
    let work = BASE_WORK + WORK_PER_BYTE * text.len() as u64;
    let mut parser = Parser { text, rest: text, nesting: 0, work, is_expanded: true };
    let mut polynomial = parser.sum()?;
    if parser.eat("==") || parser.eat("=") {
        let right = parser.sum()?;
        polynomial = parser.add(vec![polynomial, -right]);
    }
    match parser.peek() {
        None => Ok(Parsed { polynomial, is_expanded: parser.is_expanded }),
        Some(_) => Err(parser.expected("+, -, * or the end of the polynomial")),
    }
}

impl FromStr for Polynomial {
    type Err = Error;

    fn from_str(text: &str) -> crate::Result<Self> {
        parse(text).map(|parsed| parsed.polynomial).map_err(|fault| fault.in_text(text))
    }
}

struct Parser<'a> {
    text: &'a str,
    rest: &'a str,
    nesting: usize,
    /// What is left of the allowance for multiplying out.
    work: u64,
    is_expanded: bool,
}

impl<'a> Parser<'a> {
    fn sum(&mut self) -> Result<Polynomial, Fault> {
        let mut summands = vec![self.product()?];
        while matches!(self.peek(), Some('+' | '-' | '−')) {
            summands.push(self.product()?);
        }
        Ok(self.add(summands))
    }

    fn product(&mut self) -> Result<Polynomial, Fault> {
        let mut product = self.signed()?;
        loop {
            let at = self.offset();
            let factor = if self.eat("*") {
                self.signed()?
            } else if self.eat("//") || self.eat("/") {
                self.is_expanded = false;
                match self.signed()?.as_constant() {
                    Some(divisor) if divisor != 0 => divisor.reciprocal().into(),
                    Some(_) => return Err(bad(at, "division by zero")),
                    None => return Err(bad(at, "only a number may divide; clear the denominator")),
                }
            } else {
                return Ok(product);
            };
            product = self.multiply(at, &product, &factor)?;
        }
    }

    fn signed(&mut self) -> Result<Polynomial, Fault> {
        let mut negative = false;
        loop {
            if self.eat("-") || self.eat("−") {
                negative = !negative;
            } else if !self.eat("+") {
                break;
            }
        }
        let mut value = self.atom()?;
        let at = self.offset();
        if self.eat("^") || self.eat("**") {
            let exponent = self.digits("an exponent, which is a whole number")?.parse().ok();
            let exponent = exponent.filter(|&exponent| exponent <= MAX_DEGREE);
            value = self.power(at, &value, exponent.ok_or_else(|| degree_too_high(at))?)?;
        }
        Ok(if negative { -value } else { value })
    }

    fn atom(&mut self) -> Result<Polynomial, Fault> {
        let at = self.offset();
        if self.eat("(") {
            self.nesting += 1;
            if self.nesting > MAX_NESTING {
                return Err(too_large(at, format!("brackets nest more than {MAX_NESTING} deep")));
            }
            let inner = self.sum()?;
            self.nesting -= 1;
            self.require(")")?;
            return Ok(inner);
        }
        if self.peek().is_some_and(|c| c.is_alphabetic() || c == '_') {
            return self.variable().map(Polynomial::from);
        }
        let digits = self.digits("a number, a variable or (")?;
        if self.rest.starts_with('.') {
            return Err(bad(at, "a decimal may have been rounded; write a fraction such as 3/4"));
        }
        let number = Natural::from_str(digits).map_err(|()| bad(at, "this is not a number"))?;
        Ok(Rational::from(number).into())
    }

    fn variable(&mut self) -> Result<Variable, Fault> {
        let at = self.offset();
        let name = self.take_while(|c| c.is_alphanumeric() || c == '_');
        if let Some(Ok(index @ 1..)) = name.strip_prefix('c').map(str::parse) {
            return Ok(Variable::Coefficient(index));
        }
        if name != "x" {
            let advice = "write x, or x[i,j] for an entry of a matrix";
            return Err(bad(at, format!("unknown variable {name:.40}; {advice}")));
        }
        let Some((open, close)) = [("[", "]"), ("(", ")")].into_iter().find(|b| self.eat(b.0))
        else {
            return Ok(Variable::X);
        };
        let row = self.index()?;
        if !self.eat(",") {
            self.require(close)?;
            self.require(open)?;
        }
        let column = self.index()?;
        self.require(close)?;
        Ok(Variable::Entry(row, column))
    }

    fn index(&mut self) -> Result<u16, Fault> {
        let at = self.offset();
        match self.digits("the number of a row or column")?.parse() {
            Ok(0) => Err(bad(at, "rows and columns count from 1")),
            Ok(index) => Ok(index),
            Err(_) => Err(bad(at, "this index is larger than the degree of any matrix")),
        }
    }

    fn add(&mut self, summands: Vec<Polynomial>) -> Polynomial {
        let terms: usize = summands.iter().map(|summand| summand.terms().len()).sum();
        let sum: Polynomial = summands.into_iter().sum();
        self.is_expanded &= sum.terms().len() == terms;
        sum
    }

    fn multiply(&mut self, at: usize, f: &Polynomial, g: &Polynomial) -> Result<Polynomial, Fault> {
        if f.degree() + g.degree() > MAX_DEGREE {
            return Err(degree_too_high(at));
        }
        let left = self.work.checked_sub(cost(f, g));
        self.work = left.ok_or_else(|| too_large(at, "this is too large to multiply out"))?;
        let is_monomial = |p: &Polynomial| matches!(p.terms(), [(_, c)] if *c == 1 || *c == -1);
        self.is_expanded &= is_monomial(f) || is_monomial(g);
        Ok(f * g)
    }

    fn power(&mut self, at: usize, base: &Polynomial, exponent: u64) -> Result<Polynomial, Fault> {
        let mut power = Polynomial::from(Rational::ONE);
        for bit in (0..exponent.significant_bits()).rev() {
            power = self.multiply(at, &power, &power)?;
            if exponent >> bit & 1 == 1 {
                power = self.multiply(at, &power, base)?;
            }
        }
        Ok(power)
    }

    /// Skips blanks, and gives the next character.
    fn peek(&mut self) -> Option<char> {
        self.rest = self.rest.trim_start();
        self.rest.chars().next()
    }

    /// Skips blanks, and gives the place of the next character.
    fn offset(&mut self) -> usize {
        self.peek();
        self.text.len() - self.rest.len()
    }

    fn eat(&mut self, token: &str) -> bool {
        self.peek();
        self.rest.strip_prefix(token).map(|rest| self.rest = rest).is_some()
    }

    fn require(&mut self, token: &str) -> Result<(), Fault> {
        if self.eat(token) { Ok(()) } else { Err(self.expected(token)) }
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        self.peek();
        let length = self.rest.find(|c| !wanted(c)).unwrap_or(self.rest.len());
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest;
        taken
    }

    fn digits(&mut self, what: &str) -> Result<&'a str, Fault> {
        match self.take_while(|c| c.is_ascii_digit()) {
            "" => Err(self.expected(what)),
            digits => Ok(digits),
        }
    }

    fn expected(&mut self, what: &str) -> Fault {
        let found = self.peek().map_or("the end".to_owned(), |c| format!("{c:?}"));
        bad(self.offset(), format!("expected {what}, but found {found}"))
    }
}

/// The work of a product, in products of short terms.
fn cost(f: &Polynomial, g: &Polynomial) -> u64 {
    let has_fraction = |p: &Polynomial| p.terms().iter().any(|(_, c)| *c.denominator_ref() != 1);
    let adds_fractions =
        f.terms().len().min(g.terms().len()) > 1 && (has_fraction(f) || has_fraction(g));
    size(f).saturating_mul(size(g)).saturating_mul(if adds_fractions { GCD_WORK } else { 1 })
}

/// The number of terms, with long ones counted several times over.
fn size(polynomial: &Polynomial) -> u64 {
    let sizes = polynomial.terms().iter().map(|(monomial, coefficient)| {
        1 + monomial.powers().len() as u64 / 8 + coefficient.significant_bits() / 256
    });
    sizes.sum()
}

fn bad(offset: usize, message: impl Into<String>) -> Fault {
    Fault { offset, message: message.into(), is_limit: false }
}

fn too_large(offset: usize, message: impl Into<String>) -> Fault {
    Fault { is_limit: true, ..bad(offset, message) }
}

fn degree_too_high(offset: usize) -> Fault {
    too_large(offset, format!("exponents and degrees are limited to {MAX_DEGREE}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spellings_expand_to_one_form_that_reads_back() {
        for (text, expanded) in [
            ("-3/4*x^2 + x**3 − 1//2", "x^3 - 3/4*x^2 - 1/2"),
            ("-x^2 - -2^3", "-x^2 + 8"),
            ("(x - 1)^3/2", "1/2*x^3 - 3/2*x^2 + 3/2*x - 1/2"),
            ("x(2)(1)*x[1][2] = x[ 1, 1 ]^0", "x[1,2]*x[2,1] - 1"),
            ("c4*c1^2 - c3*c3", "c1^2*c4 - c3^2"),
            ("0*x", "0"),
        ] {
            let polynomial: Polynomial = text.parse().unwrap();
            assert_eq!(polynomial.to_string(), expanded);
            assert_eq!(expanded.parse(), Ok(polynomial));
        }
    }

    #[test]
    fn faults_name_the_place_and_the_cause() {
        for (text, offset, cause) in [
            ("x^2 + zed", 6, "unknown variable zed"),
            ("x + 0.5", 4, "fraction"),
            ("1/x", 1, "only a number"),
            ("x/(1 - 1)", 1, "division by zero"),
            ("x^-1", 2, "whole number"),
            ("x[0,1]", 2, "count from 1"),
            ("(x + 1", 6, "expected )"),
            ("2x", 1, "found 'x'"),
            ("x; quit", 1, "found ';'"),
            ("", 0, "found the end"),
        ] {
            let fault = parse(text).unwrap_err();
            assert!(fault.message.contains(cause), "{text}: {}", fault.message);
            assert_eq!((fault.offset, fault.is_limit), (offset, false), "{text}");
        }
    }

    #[test]
    fn nesting_degrees_and_expansion_are_bounded() {
        let (deep, wide) = ("(".repeat(10_000), "(x[1,1] + x[1,2] + x[2,1] + x[2,2] + 1)^1000");
        for text in [&deep, wide, "x^99999999999999999999", "(x^9999)^9999", "(9^9999)^9999"] {
            assert!(parse(text).unwrap_err().is_limit, "{text:.40}");
        }
        assert!(parse("(x + 1/19)^600").unwrap_err().is_limit);
        assert!(parse("(x + 19)^600").is_ok() && parse("(x + 1/19)^200").is_ok());
    }

    #[test]
    fn arithmetic_on_coefficients_is_noticed() {
        assert!(parse("x^3 - 2*x^2 + x*7 + 3").unwrap().is_expanded);
        for text in ["x + x", "2*3*x", "(x + 2)*(x + 3)", "x + 2^2", "x + 4/2"] {
            assert!(!parse(text).unwrap().is_expanded, "{text}");
        }
    }
}
