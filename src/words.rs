//! The one way to print a product of powers: a word, a monomial or a factored number.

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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn trivial_exponents_are_left_out() {
        assert_eq!(word([1, 0, -1, 2].into_iter().enumerate()).to_string(), "g1*g3^-1*g4^2");
        assert_eq!(product([(2, 0)]).to_string(), "1");
    }
}
