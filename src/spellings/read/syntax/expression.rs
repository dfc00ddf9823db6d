//! Sums, products, powers and the atoms between them.

use super::super::algebra::Operation;
use super::super::fault::Reading;
use super::super::text::{is_blank, is_digit, is_space, leading_name, names};
use super::super::value::Value;
use super::parser::Parser;
use crate::spellings::Kind;

/// What a sign means when it has space before it and none after, as in `1 -2`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Signs {
    /// It starts the next entry, unless a polynomial is being read.
    StartEntries,
    /// It subtracts or adds, unless it starts a line.
    JoinOnOneLine,
    /// It subtracts or adds.
    Join,
}

impl Parser<'_> {
    #[inline]
    pub(super) fn sum(&mut self, signs: Signs) -> Reading<Value> {
        self.reader.advance(self.place(), 1)?;
        match self.plain_integer() {
            Some(integer) => Ok(integer),
            None if self.is_at_words() => self.word_list(),
            None => self.equation(if self.is_quoted { Signs::Join } else { signs }),
        }
    }

    /// A sum, or for polynomials `f = g`, which stands for f - g.
    fn equation(&mut self, signs: Signs) -> Reading<Value> {
        let left = self.terms(signs)?;
        let (end, is_scalar) = (self.at(), left.is_scalar());
        if !(is_scalar && (self.eat("==") || self.eat("="))) {
            return Ok(left);
        }
        let right = self.terms(signs)?;
        if !(self.is_quoted || self.has_variable(&left) || self.has_variable(&right)) {
            self.move_to(end);
            return self.unexpected("the end of this value");
        }
        self.reader.binary(Operation::Add, left, self.reader.negate(right.place(), right)?)
    }

    /// Whether `value` is a polynomial, as far as can be told before the field is known.
    pub(super) fn has_variable(&self, value: &Value) -> bool {
        value.is_polynomial() || (self.names_are_variables && matches!(value, Value::Formula(..)))
    }

    /// Marks an integer that was worked out where it may be taken for an element's number.
    fn computed(&self, value: Value) -> Value {
        match value {
            Value::Small(place, integer)
                if self.names_are_variables && self.reader.wants(&[Kind::Field]) =>
            {
                Value::Scaled(place, integer)
            }
            _ => value,
        }
    }

    fn terms(&mut self, signs: Signs) -> Reading<Value> {
        let first = self.product()?;
        let mut is_polynomial = self.has_variable(&first);
        if !self.sum_goes_on(signs, is_polynomial) {
            return Ok(first);
        }
        let mut terms = vec![first];
        while self.sum_goes_on(signs, is_polynomial) {
            let term = self.product()?;
            is_polynomial |= self.has_variable(&term);
            terms.push(term);
        }
        Ok(self.computed(self.reader.combine(Operation::Add, terms)?))
    }

    fn sum_goes_on(&self, signs: Signs, is_polynomial: bool) -> bool {
        let sign = self.after(self.at(), is_space);
        if !matches!(self.byte(sign), b'+' | b'-') {
            return false;
        }
        if sign == self.at() || is_space(self.byte(sign + 1)) || signs == Signs::Join {
            return true;
        }
        if self.depth == 0 && self.text[self.at()..sign].contains('\n') {
            return is_polynomial && self.byte(sign) == b'+';
        }
        let term = sign..self.after(sign, |byte| !is_space(byte) && !b",;]})".contains(&byte));
        let has_variable = || names(&self.text[term]).any(|name| self.is_variable(name));
        signs == Signs::JoinOnOneLine || is_polynomial || has_variable()
    }

    fn is_variable(&self, name: &str) -> bool {
        let name = name.trim_start_matches(|first: char| first.is_ascii_digit());
        !self.names.contains_key(name)
            && (self.names_are_variables || (name == "x" && self.reads_polynomials()))
    }

    /// Whether a factor comes at `next` with no `*` after `last`, as in `10t`, `10 x` and `2(x + 1)`.
    fn is_before_factor(&self, last: &Value, next: usize) -> bool {
        let (name, is_tight) = (|| leading_name(&self.text[next..]), next == self.at());
        match self.byte(next) {
            b'0'..=b'9' | b',' | b']' | b'-' => false,
            b'\\' => last.is_scalar() && self.text[next..].starts_with("\\begin"),
            _ if !last.is_scalar() || !self.reads_polynomials() => false,
            b'(' => is_tight && self.byte(next + 1) != b'*',
            _ if is_tight => !name().is_empty(),
            _ => {
                last.as_rational().is_some()
                    && next == self.after(self.at(), is_blank)
                    && !name().is_empty()
                    && (name() == "x" || self.is_quoted || self.reader.wants(&[Kind::Field]))
                    && names(name()).any(|name| self.is_variable(name))
            }
        }
    }

    fn product(&mut self) -> Reading<Value> {
        let mut last = self.signed()?;
        let mut factors = Vec::new();
        loop {
            self.reader.advance(self.place(), 1)?;
            let next = self.after(self.at(), is_space);
            let factor = match (self.byte(next), self.byte(next + 1)) {
                (b'*', _) => {
                    self.move_to(next + 1);
                    self.signed()?
                }
                (b'/', second) if second != b'*' => {
                    self.move_to(next + 1 + usize::from(second == b'/'));
                    let divisor = self.signed()?;
                    if let (
                        Value::Small(..) | Value::Rational(..),
                        Value::Small(..) | Value::Rational(..),
                    ) = (&last, &divisor)
                        && factors.is_empty()
                    {
                        last = self.computed(self.reader.fraction(&last, &divisor)?);
                        continue;
                    }
                    self.reader.raise(divisor, &Value::Small(self.place(), -1))?
                }
                _ if self.is_before_factor(&last, next) => self.signed()?,
                _ if factors.is_empty() => return Ok(last),
                _ => break,
            };
            factors.push(std::mem::replace(&mut last, factor));
        }
        factors.push(last);
        Ok(self.computed(self.reader.combine(Operation::Multiply, factors)?))
    }

    fn signed(&mut self) -> Reading<Value> {
        self.with_signs(|parser| {
            let base = parser.postfixed()?;
            if !(parser.eat("^") || parser.eat("**")) {
                return Ok(base);
            }
            let exponent = match parser.peek() {
                b'{' => parser.latex_argument()?,
                _ => parser.with_signs(Self::postfixed)?,
            };
            Ok(parser.computed(parser.reader.raise(base, &exponent)?))
        })
    }

    fn with_signs(&mut self, parse: impl FnOnce(&mut Self) -> Reading<Value>) -> Reading<Value> {
        self.skip_space();
        let place = self.place();
        let signs = self.take(|byte| matches!(byte, b'+' | b'-') || is_space(byte));
        let value = parse(self)?;
        let is_negative = signs.bytes().filter(|&sign| sign == b'-').count() % 2 == 1;
        if is_negative { self.reader.negate(place, value) } else { Ok(value) }
    }

    fn postfixed(&mut self) -> Reading<Value> {
        let mut value = self.atom()?;
        if let (Value::Ring(..), b'[') = (&value, self.peek()) {
            value = self.matrix_over(value)?;
        }
        while self.eat("~") {
            value = self.reader.transpose(&value)?;
        }
        Ok(value)
    }

    fn atom(&mut self) -> Reading<Value> {
        match (self.peek(), self.byte(self.at() + 1)) {
            (b'0'..=b'9', _) => {
                let after_digits = &self.text[self.after(self.at(), is_digit)..];
                if after_digits.starts_with("-element ") {
                    self.oscar_vector()
                } else if is_sage_summary(after_digits) {
                    self.refuse_elision()
                } else {
                    self.number()
                }
            }
            (b'.', second) if second != b'.' => self.number(),
            (b'"' | b'\'', _) => Ok(Value::text(self.place(), self.string()?)),
            (b'{', _) if self.is_at_record() => self.record("{", "}"),
            (b'[' | b'{', _) => self.list(),
            (b'(', second) if second != b'*' => self.round_brackets(),
            (b'<', _) if self.is_at_presentation() => self.angle_presentation(),
            (b'\\', _) => self.latex(),
            _ if !leading_name(self.rest()).is_empty() => self.named(),
            _ => self.unexpected("a number, a list or a name"),
        }
    }
}

/// Whether `text` is the rest of Sage's `20 x 20 dense matrix over Rational Field`.
fn is_sage_summary(text: &str) -> bool {
    let after_size = text.strip_prefix(" x ").map(|rest| rest.trim_start_matches(char::is_numeric));
    after_size.is_some_and(|rest| rest.starts_with(" dense ") || rest.starts_with(" sparse "))
}
