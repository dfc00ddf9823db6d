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
    let is_short = |&(i, exponent): &(usize, i64)| {
        i < NAMES.len() && (1..=NAMES.len() as i64).contains(&exponent)
    };
    if syllables.is_empty() || !syllables.iter().all(is_short) {
        return word(syllables.iter().copied()).to_string();
    }
    // A number takes four bytes, of which what follows overwrites the spare ones. So no branch is
    // guessed.
    let (mut text, mut end) = (vec![0; "g9999^9999*".len() * syllables.len()], 0);
    let write = |text: &mut [u8], sign: u8, name: u32| {
        text[0] = sign;
        text[1..5].copy_from_slice(&name.to_le_bytes());
        5 - name.leading_zeros() as usize / 8
    };
    for &(i, exponent) in syllables {
        end += write(&mut text[end..], b'g', NAMES[i]);
        end +=
            write(&mut text[end..], b'^', NAMES[exponent as usize - 1]) * usize::from(exponent > 1);
        text[end] = b'*';
        end += 1;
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
        let all: Vec<_> =
            (0..9999).flat_map(|i| [1, 2, 9, 10, 126, 9999].map(|e| (i, e))).collect();
        let odd = [(0, 0), (9, 1), (10, -1), (999, i64::MIN)];
        for syllables in [
            &[][..],
            &[(3, 0)],
            &odd,
            &[(0, 10_000)],
            &[(9998, 9999)],
            &[(9, 10)],
            &[(9999, 9)],
            &[(9998, 9)],
            &all,
        ] {
            assert_eq!(short_word(syllables), word(syllables.iter().copied()).to_string());
        }
    }

    #[test]
    fn fixed_points_are_left_out() {
        assert_eq!(cycles(&[2, 1, 3, 0, 5, 4]).to_string(), "(1,3,4)(5,6)");
        assert_eq!(cycles(&[0, 1]).to_string(), "()");
    }
}
