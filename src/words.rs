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

/// The same as [`word`], for exponents of one machine word, and several times as fast.
pub(crate) fn short_word(syllables: &[(usize, i64)]) -> String {
    let is_short = |&(i, exponent): &(usize, i64)| i < NAMES.len() && (1..=9).contains(&exponent);
    if syllables.is_empty() || !syllables.iter().all(is_short) {
        return word(syllables.iter().copied()).to_string();
    }
    // Each takes eight bytes, of which the next overwrites the spare ones. So no branch is guessed.
    let (mut text, mut end) = (vec![0; 8 * syllables.len()], 0);
    for &(i, exponent) in syllables {
        let name = u64::from(NAMES[i]);
        let length = 8 - name.leading_zeros() as usize / 8;
        let power =
            u64::from(u16::from_le_bytes([b'^', b'0' + exponent as u8])) | u64::from(b'*') << 16;
        let ending = if exponent == 1 { u64::from(b'*') } else { power };
        let bytes = u64::from(b'g') | (name | ending << (8 * length)) << 8;
        text[end..end + 8].copy_from_slice(&bytes.to_le_bytes());
        end += length + if exponent == 1 { 2 } else { 4 };
    }
    text.truncate(end - 1);
    String::from_utf8(text).expect("a word is ASCII")
}

/// The bytes of the decimal numbers from 1 on, the first lowest.
static NAMES: [u32; 9999] = {
    let (mut names, mut i) = ([0; 9999], 0);
    while i < names.len() {
        let mut number = i as u32 + 1;
        while number > 0 {
            names[i] = names[i] << 8 | (b'0' as u32 + number % 10);
            number /= 10;
        }
        i += 1;
    }
    names
};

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
        let all: Vec<_> = (0..9999).flat_map(|i| [1, 2, 9].map(|e| (i, e))).collect();
        for syllables in [&[][..], &[(3, 0)], &[(9, 10)], &[(9999, 9)], &[(9998, 9)], &all] {
            assert_eq!(short_word(syllables), word(syllables.iter().copied()).to_string());
        }
    }

    #[test]
    fn fixed_points_are_left_out() {
        assert_eq!(cycles(&[2, 1, 3, 0, 5, 4]).to_string(), "(1,3,4)(5,6)");
        assert_eq!(cycles(&[0, 1]).to_string(), "()");
    }
}
