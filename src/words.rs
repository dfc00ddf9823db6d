//! The one way to print a product of powers: a word, a monomial or a factored number; and of
//! cycles.

use std::fmt::{self, Display};

/// A product such as `g3^2*g4`, or `1` if it is empty. Exponents 0 and 1 are left out.
pub(crate) fn product<B: Display, E: Display + PartialEq + From<bool>>(
    powers: impl IntoIterator<Item = (B, E)> + Clone,
) -> impl Display {
    fmt::from_fn(move |f| {
        let mut times = "";
        for (base, exponent) in powers.clone().into_iter().filter(|power| power.1 != E::from(false))
        {
            write!(f, "{times}{base}")?;
            if exponent != E::from(true) {
                write!(f, "^{exponent}")?;
            }
            times = "*";
        }
        f.write_str(if times.is_empty() { "1" } else { "" })
    })
}

/// The word in g1, g2, ... with these syllables, whose generators are counted from 0.
pub(crate) fn word<E: Display + PartialEq + From<bool>>(
    syllables: impl Iterator<Item = (usize, E)> + Clone,
) -> impl Display {
    product(
        syllables.map(|(i, exponent)| (fmt::from_fn(move |f| write!(f, "g{}", i + 1)), exponent)),
    )
}

/// The same as [`word`], for exponents of one machine word, and ten times as fast.
pub(crate) fn short_word(syllables: &[(usize, i64)]) -> String {
    let mut text = Vec::with_capacity(8 * syllables.len());
    for &(i, exponent) in syllables.iter().filter(|(_, exponent)| *exponent != 0) {
        if i < 9999 && (1..=9).contains(&exponent) {
            let (bytes, length) = short_syllable(i as u32 + 1, exponent as u8);
            text.extend_from_slice(&bytes);
            text.truncate(text.len() - bytes.len() + length);
        } else {
            let mut digits = itoa::Buffer::new();
            text.extend(b"*g".iter().chain(digits.format(i.saturating_add(1)).as_bytes()));
            if exponent != 1 {
                text.extend(b"^".iter().chain(digits.format(exponent).as_bytes()));
            }
        }
    }
    if text.is_empty() {
        return "1".into();
    }
    text.remove(0);
    String::from_utf8(text).expect("a word is ASCII")
}

/// Text up to `*g9999^9` and its length. No branch depends on the numbers, which have no pattern.
fn short_syllable(number: u32, exponent: u8) -> ([u8; 8], usize) {
    let digits = [number / 1000, number / 100 % 10, number / 10 % 10, number % 10];
    let digits = digits.iter().rev().fold(0, |bytes, digit| bytes << 8 | digit);
    let zeros = digits.trailing_zeros() / 8;
    let power = u64::from(u16::from_le_bytes([b'^', b'0' + exponent]));
    let rest = (u64::from(digits | u32::from_le_bytes(*b"0000")) | power << 32) >> (8 * zeros);
    let bytes = u64::from(u16::from_le_bytes(*b"*g")) | rest << 16;
    (bytes.to_le_bytes(), 6 - zeros as usize + 2 * usize::from(exponent > 1))
}

/// A permutation of 0, 1, ... as cycles of 1, 2, ..., such as `(1,2)(3,4)`, or `()`.
pub(crate) fn cycles(images: &[u32]) -> impl Display {
    fmt::from_fn(move |f| {
        let mut is_done: Vec<_> = (0..).zip(images).map(|(point, &image)| point == image).collect();
        if !is_done.contains(&false) {
            return f.write_str("()");
        }
        for start in 0..images.len() {
            let (mut point, mut before) = (start, "(");
            while !std::mem::replace(&mut is_done[point], true) {
                write!(f, "{before}{}", point + 1)?;
                (point, before) = (images[point] as usize, ",");
            }
            f.write_str(if before == "," { ")" } else { "" })?;
        }
        Ok(())
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn trivial_exponents_are_left_out() {
        assert_eq!(word([1, 0, -1, 2].into_iter().enumerate()).to_string(), "g1*g3^-1*g4^2");
        assert_eq!(product([(2, 0)]).to_string(), "1");
    }

    #[test]
    fn short_words_are_spelt_as_any_other() {
        let all: Vec<_> = (0..10_100).flat_map(|i| [1, 2, 9, 10].map(|e| (i, e))).collect();
        for syllables in [&[][..], &[(3, 0)], &[(0, 0), (9, 1), (10, -1), (999, i64::MIN)], &all] {
            assert_eq!(short_word(syllables), word(syllables.iter().copied()).to_string());
        }
    }

    #[test]
    fn fixed_points_are_left_out() {
        assert_eq!(cycles(&[2, 1, 3, 0, 5, 4]).to_string(), "(1,3,4)(5,6)");
        assert_eq!(cycles(&[0, 1]).to_string(), "()");
    }
}
