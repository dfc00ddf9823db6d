//! The parsers that Rust callers see: one polynomial or presentation, apart from any problem.

use std::str::FromStr;

use super::fault::{Place, Reading};
use super::reader::Reader;
use super::source::Sources;
use super::syntax::{PcRelations, parse_quoted};
use super::text::plain;
use crate::pc::{FinitePresentation, PcPresentation};
use crate::spellings::{Key, Kind};
use crate::{Context, Error, Limits, Polynomial, Result};

const KEYS: &[Key] =
    &[Key::new("polynomial", Kind::Polynomial, ""), Key::new("presentation", Kind::Text, "")];

/// Shows `read` the `text`, as that of a string in a problem would be. The limits that a caller
/// may raise are left to whatever is done with the result.
fn alone<T>(text: &str, read: impl FnOnce(&Reader<'_>, &str) -> Reading<T>) -> Result<T> {
    let limits = Limits { input_digits: u64::MAX, pc_length: usize::MAX, ..Limits::default() };
    let (context, text) = (Context::default().with_limits(limits), plain(text.to_owned()));
    let reader = Reader::new(KEYS, Sources::verbatim(&text)?, &context);
    read(&reader, &text).map_err(|fault| reader.explain(*fault))
}

impl FromStr for Polynomial {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        alone(text, |reader, text| reader.polynomial(&parse_quoted(reader, Place(0), text)?, None))
    }
}

impl FromStr for FinitePresentation {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        alone(text, |reader, text| reader.presentation(&parse_quoted(reader, Place(0), text)?))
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
        prime: Option<u64>,
        length: Option<usize>,
        relations: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Result<Self> {
        // With one relation a line, a message's line is the number of its relation.
        let lines: Vec<_> =
            relations.into_iter().map(|text| text.as_ref().replace('\n', " ") + "\n").collect();
        alone(&lines.concat(), |reader, text| {
            let (mut pc, mut place) = (PcRelations::new(prime, length), Place(0));
            for line in text.split_inclusive('\n') {
                pc.add_quoted(reader, place, line.trim_end())?;
                place.0 += line.len() as u32;
            }
            pc.finish(Place(0))
        })
    }
}
