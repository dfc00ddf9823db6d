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

/// The same as [`word`], for exponents of one machine word. In the profile of a quotient with a
/// million syllables, it cut their printing from 11% of the time to 3%.
pub(crate) fn short_word(syllables: &[(usize, i64)]) -> String {
    let (mut text, mut digits) = (String::with_capacity(8 * syllables.len()), itoa::Buffer::new());
    for &(i, exponent) in syllables.iter().filter(|(_, exponent)| *exponent != 0) {
        text.push_str(if text.is_empty() { "g" } else { "*g" });
        text.push_str(digits.format(i.saturating_add(1)));
        if exponent != 1 {
            text.push('^');
            text.push_str(digits.format(exponent));
        }
    }
    if text.is_empty() { "1".into() } else { text }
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
        for syllables in [&[][..], &[(3, 0)], &[(0, 0), (9, 1), (10, -1), (999, i64::MIN)]] {
            assert_eq!(short_word(syllables), word(syllables.iter().copied()).to_string());
        }
    }

    #[test]
    fn fixed_points_are_left_out() {
        assert_eq!(cycles(&[2, 1, 3, 0, 5, 4]).to_string(), "(1,3,4)(5,6)");
        assert_eq!(cycles(&[0, 1]).to_string(), "()");
    }
}
