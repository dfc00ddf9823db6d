//! Integers and decimals.

use malachite::base::num::arithmetic::traits::{Abs, Pow};
use malachite::{Natural, Rational};

use super::super::fault::{Place, Reading, refuse};
use super::super::reader::Reader;
use super::super::text::{is_digit, is_grouped, is_missing, split_digits};
use super::super::value::Value;
use super::parser::{Parser, refuse_missing};

/// So many digits always fit an `i64`.
const WORD_DIGITS: usize = 18;
/// A decimal that is a multiple of 1/1024 and below 2^53 is exact in floating point, and is
/// unlikely to have come from rounding.
const DECIMAL_GRAIN: u32 = 1024;
const DECIMAL_BOUND: u64 = 1 << 53;
/// Such a decimal has at most so many digits before its point, and so many after.
const DECIMAL_PLACES: (i64, i64) = (16, 10);

impl Parser<'_> {
    /// A short integer that is plainly a whole entry, as nearly all entries are.
    #[inline]
    pub(super) fn plain_integer(&mut self) -> Option<Value> {
        let negative = self.peek() == b'-';
        let start = self.at() + usize::from(negative);
        let (mut end, mut size) = (start, 0);
        while is_digit(self.byte(end)) && end - start < WORD_DIGITS {
            size = size * 10 + i64::from(self.byte(end) - b'0');
            end += 1;
        }
        let is_whole = match self.byte(end) {
            b',' | b']' | b';' | b'}' | b')' => true,
            b' ' | b'\t' | b'\n' => is_digit(self.byte(end + 1)),
            _ => false,
        };
        (is_whole && end > start).then(|| {
            let value = Value::Small(self.place(), if negative { -size } else { size });
            self.trade((value, end - self.at()))
        })
    }

    /// An unsigned integer or decimal.
    pub(super) fn number(&mut self) -> Reading<Value> {
        let number = leading_number(self.reader, self.place(), self.rest())?;
        Ok(self.trade(number))
    }

    /// Digits that count or index something, after any space.
    pub(super) fn index(&mut self) -> Reading<usize> {
        self.skip_space();
        match (self.place(), self.take(is_digit)) {
            (_, "") => self.unexpected("a whole number"),
            (place, digits) => self.reader.count(&integer(self.reader, place, digits)?),
        }
    }
}

/// The number in a string such as `"-3/4"`.
pub(in super::super) fn quoted_number(
    reader: &Reader<'_>,
    place: Place,
    text: &str,
) -> Reading<Value> {
    let signed = |text: &str| {
        let digits = text.trim().strip_prefix(['-', '+']).unwrap_or(text.trim());
        if digits.starts_with(|first: char| first.is_ascii_digit() || first == '.')
            && let (size, length) = leading_number(reader, place, digits)?
            && length == digits.len()
            && digits != "."
        {
            return if text.trim().starts_with('-') {
                reader.negate(place, size)
            } else {
                Ok(size)
            };
        }
        match text.trim() {
            "" => refuse!(place, "this cell is empty; write 0 for zero"),
            word if is_missing(word) => refuse_missing(place, word),
            word if is_grouped(word, &[',', ' ', '\'', '’']) => refuse_thousands(place),
            _ => refuse!(place, "expected a number; write an integer, or a fraction such as -3/4"),
        }
    };
    match text.split_once("//").or(text.split_once('/')) {
        Some((above, below)) => reader.fraction(&signed(above)?, &signed(below)?),
        None => signed(text),
    }
}

/// The unsigned number that `text` starts with, and its length. A point alone is 0.
fn leading_number(reader: &Reader<'_>, place: Place, text: &str) -> Reading<(Value, usize)> {
    let (whole, mut rest) = split_digits(text);
    let mut decimals = "";
    if let Some(after) = rest.strip_prefix('.').filter(|after| !after.starts_with('.')) {
        (decimals, rest) = split_digits(after);
    }
    let mut exponent = 0;
    if let Some(signed) = rest.strip_prefix(['e', 'E'])
        && let (digits, after) = split_digits(signed.strip_prefix(['+', '-']).unwrap_or(signed))
        && !digits.is_empty()
    {
        let size = i64::from(digits.parse().unwrap_or(u32::MAX));
        (exponent, rest) = (if signed.starts_with('-') { -size } else { size }, after);
    }
    let length = text.len() - rest.len();
    if length == whole.len() {
        return Ok((integer(reader, place, whole)?, length));
    }
    let has_groups = is_grouped(text, &['.']);
    match exact_decimal(whole, decimals, exponent) {
        _ if has_groups && rest.starts_with('.') && is_grouped(&format!("1{rest:.5}"), &['.']) => {
            refuse_thousands(place)
        }
        None if has_groups => refuse!(
            place,
            "this may have been rounded, or the point may mark thousands; write an integer, or a \
             fraction such as 1/3"
        ),
        Some(value) => Ok((Value::number(place, value), length)),
        None => refuse!(
            place,
            "this decimal may have been rounded; write an integer, or a fraction such as 1/3"
        ),
    }
}

pub(super) fn refuse_thousands<T>(place: Place) -> Reading<T> {
    refuse!(place, "this mark may group thousands; write the digits alone, or a fraction")
}

fn integer(reader: &Reader<'_>, place: Place, digits: &str) -> Reading<Value> {
    if let Ok(small) = digits.parse() {
        return Ok(Value::Small(place, small));
    }
    reader.check_digits(place, digits.len() as u64)?;
    reader.advance(place, digits.len() as u64)?;
    match digits.parse::<Natural>() {
        Ok(natural) => Ok(Value::number(place, natural.into())),
        Err(()) => refuse!(place, "expected a number"),
    }
}

/// The value of `whole`.`decimals` × 10^`exponent`, if it can be trusted not to be rounded.
fn exact_decimal(whole: &str, decimals: &str, exponent: i64) -> Option<Rational> {
    let last_place = exponent - decimals.len() as i64;
    if last_place > 0 {
        return None;
    }
    let digits = [whole, decimals].concat();
    let significant = digits.trim_matches('0');
    if significant.is_empty() {
        return Some(0.into());
    }
    let lowest = last_place + (digits.len() - digits.trim_end_matches('0').len()) as i64;
    if lowest + significant.len() as i64 > DECIMAL_PLACES.0 || lowest < -DECIMAL_PLACES.1 {
        return None;
    }
    let value =
        Rational::from(significant.parse::<Natural>().ok()?) * Rational::from(10).pow(lowest);
    let is_exact = *(&value * Rational::from(DECIMAL_GRAIN)).denominator_ref() == 1;
    (is_exact && (&value).abs() < DECIMAL_BOUND).then_some(value)
}
