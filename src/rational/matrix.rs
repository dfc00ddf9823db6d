//! Rational matrices, held as their nonzero numerators over one denominator.
//!
//! The numerators are in row-major order and share no factor with the denominator, so equal
//! matrices are equal as values, and a matrix is at the same time a sparse vector.

use std::fmt;

use malachite::base::num::arithmetic::traits::{
    DivExact, DivExactAssign, DivRound, DivisibleBy, GcdAssign, Lcm, Mod,
};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::base::rounding_modes::RoundingMode;
use malachite::{Integer, Natural, Rational};

use crate::Result;
use crate::error::{invalid, limit};

/// A place in a matrix. Places are ordered row by row.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Position(u64);

impl Position {
    pub(crate) fn new(row: usize, column: usize) -> Self {
        Self((row as u64) << 32 | column as u64)
    }

    pub(crate) fn row(self) -> usize {
        (self.0 >> 32) as usize
    }

    pub(crate) fn column(self) -> usize {
        self.0 as u32 as usize
    }
}

/// A matrix over Q. Rows and columns count from 0, and only nonzero entries take memory.
///
/// ```
/// use stabgen::{Rational, RationalMatrix};
///
/// let a = RationalMatrix::from_rows([[1, 2], [0, 1]])?;
/// assert_eq!(a.entry(0, 1), Rational::from(2));
/// assert!(RationalMatrix::from_rows([vec![1, 2], vec![3]]).is_err());
/// # Ok::<(), stabgen::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Matrix {
    rows: usize,
    columns: usize,
    numerators: Vec<(Position, Integer)>,
    denominator: Natural,
}

impl Matrix {
    /// The matrix with these rows, which must be equally long.
    pub fn from_rows<R, T>(rows: impl IntoIterator<Item = R>) -> Result<Self>
    where
        R: IntoIterator<Item = T>,
        T: Into<Rational>,
    {
        let (mut entries, mut height, mut width) = (Vec::new(), 0, None);
        for (i, row) in rows.into_iter().enumerate() {
            let mut length = 0;
            for value in row.into_iter().map(Into::into) {
                if value != 0 {
                    entries.push((i, length, value));
                }
                length += 1;
            }
            let first = *width.get_or_insert(length);
            if length != first {
                return Err(invalid!("row {} has {length} entries, but row 1 has {first}", i + 1));
            }
            height += 1;
        }
        Self::from_entries(height, width.unwrap_or(0), entries)
    }

    /// The matrix of this shape that is zero but for the given `(row, column, value)`.
    ///
    /// A place outside the matrix, or one given twice, is refused. Messages count from 1.
    pub fn from_entries(
        rows: usize,
        columns: usize,
        entries: impl IntoIterator<Item = (usize, usize, Rational)>,
    ) -> Result<Self> {
        if u32::try_from(rows.max(columns)).is_err() {
            return Err(limit!("a {rows} by {columns} matrix is too large"));
        }
        let mut entries: Vec<_> = entries.into_iter().collect();
        entries.sort_by_key(|&(i, j, _)| (i, j));
        let (mut denominator, mut previous) = (Natural::ONE, None);
        for &(i, j, ref value) in &entries {
            let place = || format!("entry ({}, {})", i.saturating_add(1), j.saturating_add(1));
            if i >= rows || j >= columns {
                return Err(invalid!("{} is outside a {rows} by {columns} matrix", place()));
            }
            if previous.replace((i, j)) == Some((i, j)) {
                return Err(invalid!("{} is given twice", place()));
            }
            if !(&denominator).divisible_by(value.denominator_ref()) {
                denominator = denominator.lcm(value.denominator_ref());
            }
        }
        let numerators = entries.into_iter().filter(|entry| entry.2 != 0).map(|(i, j, value)| {
            let factor = (&denominator).div_exact(value.denominator_ref());
            let numerator = Integer::from_sign_and_abs(value > 0, value.into_numerator() * factor);
            (Position::new(i, j), numerator)
        });
        Ok(Self { rows, columns, numerators: numerators.collect(), denominator })
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// One entry. Outside the matrix it is 0.
    pub fn entry(&self, row: usize, column: usize) -> Rational {
        let inside = row < self.rows && column < self.columns;
        let numerator = inside.then(|| self.numerator(Position::new(row, column))).flatten();
        numerator.map_or(Rational::ZERO, |x| self.value(x))
    }

    /// The nonzero entries of a row as `(column, value)`, from left to right.
    pub fn row_entries(&self, row: usize) -> impl Iterator<Item = (usize, Rational)> {
        self.row_numerators(row).iter().map(|(at, x)| (at.column(), self.value(x)))
    }

    /// All entries, row by row.
    pub fn to_rows(&self) -> Vec<Vec<Rational>> {
        let mut rows = vec![vec![Rational::ZERO; self.columns]; self.rows];
        for (at, x) in &self.numerators {
            rows[at.row()][at.column()] = self.value(x);
        }
        rows
    }

    /// The matrix with these nonzero numerators, in row-major order, brought to lowest terms.
    pub(crate) fn new(
        (rows, columns): (usize, usize),
        mut numerators: Vec<(Position, Integer)>,
        mut denominator: Natural,
    ) -> Self {
        debug_assert!(numerators.is_sorted_by(|a, b| a.0 < b.0));
        let common = common_factor(denominator.clone(), &numerators);
        if common != 1 {
            denominator.div_exact_assign(&common);
            let common = Integer::from(common);
            numerators.iter_mut().for_each(|(_, x)| x.div_exact_assign(&common));
        }
        Self { rows, columns, numerators, denominator }
    }

    pub(crate) fn zero(shape: (usize, usize)) -> Self {
        Self::new(shape, Vec::new(), Natural::ONE)
    }

    /// The identity matrix.
    pub fn identity(size: usize) -> Self {
        Self::diagonal(vec![Integer::ONE; size])
    }

    pub(crate) fn diagonal(entries: Vec<Integer>) -> Self {
        let size = entries.len();
        let entries = entries.into_iter().enumerate().filter(|(_, x)| *x != 0);
        let numerators = entries.map(|(i, x)| (Position::new(i, i), x)).collect();
        Self::new((size, size), numerators, Natural::ONE)
    }

    /// The integer matrix with these rows, each of length `columns`.
    pub(crate) fn from_integers(
        columns: usize,
        rows: impl IntoIterator<Item = impl IntoIterator<Item = Integer>>,
    ) -> Self {
        let (mut numerators, mut height) = (Vec::new(), 0);
        for row in rows {
            let nonzero = row.into_iter().enumerate().filter(|(_, x)| *x != 0);
            numerators.extend(nonzero.map(|(j, x)| (Position::new(height, j), x)));
            height += 1;
        }
        Self::new((height, columns), numerators, Natural::ONE)
    }

    /// All numerators, row by row. They are the entries if the matrix is integral.
    pub(crate) fn to_integers(&self) -> Vec<Vec<Integer>> {
        let mut rows = vec![vec![Integer::ZERO; self.columns]; self.rows];
        for (at, x) in &self.numerators {
            rows[at.row()][at.column()] = x.clone();
        }
        rows
    }

    pub(crate) fn shape(&self) -> (usize, usize) {
        (self.rows, self.columns)
    }

    pub(crate) fn denominator(&self) -> &Natural {
        &self.denominator
    }

    /// The nonzero numerators, in row-major order.
    pub(crate) fn numerators(&self) -> &[(Position, Integer)] {
        &self.numerators
    }

    /// The nonzero numerators of one row, from left to right.
    pub(crate) fn row_numerators(&self, row: usize) -> &[(Position, Integer)] {
        let rest = &self.numerators[self.numerators.partition_point(|(at, _)| at.row() < row)..];
        &rest[..rest.partition_point(|(at, _)| at.row() == row)]
    }

    /// The numerator at a place, unless it is 0.
    pub(crate) fn numerator(&self, at: Position) -> Option<&Integer> {
        let index = self.numerators.binary_search_by_key(&at, |entry| entry.0).ok()?;
        Some(&self.numerators[index].1)
    }

    /// The entry that has this numerator.
    pub(crate) fn value(&self, numerator: &Integer) -> Rational {
        match self.is_integral() {
            true => Rational::from(numerator),
            false => Rational::from_integers(numerator.clone(), Integer::from(&self.denominator)),
        }
    }

    /// The column in which each nonzero row starts.
    pub(crate) fn pivots(&self) -> Vec<usize> {
        let rows = self.numerators().chunk_by(|a, b| a.0.row() == b.0.row());
        rows.map(|row| row[0].0.column()).collect()
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.numerators.is_empty()
    }

    pub(crate) fn is_integral(&self) -> bool {
        self.denominator == 1
    }

    pub(crate) fn is_identity(&self) -> bool {
        self.is_integral()
            && (self.rows, self.columns) == (self.numerators.len(), self.numerators.len())
            && self.numerators.iter().all(|(at, x)| at.row() == at.column() && *x == 1)
    }

    /// The length of the longest numerator.
    pub(crate) fn bits(&self) -> u64 {
        self.numerators.iter().map(|(_, x)| x.significant_bits()).max().unwrap_or(0)
    }

    /// The number of machine words that the numerators would take if each were the longest.
    pub(crate) fn words(&self) -> u64 {
        self.numerators.len() as u64 * (1 + self.bits() / 64)
    }

    /// The positive multiple whose entries are coprime integers.
    pub(crate) fn primitive(&self) -> Self {
        let content = common_factor(Natural::ZERO, &self.numerators).max(Natural::ONE);
        Self::new(self.shape(), self.numerators.clone(), content)
    }

    /// The matrix with each entry replaced by its least residue modulo `modulus`·Z.
    pub(crate) fn modulo(&self, modulus: &Natural) -> Self {
        let modulus = Integer::from(modulus * &self.denominator);
        let residues = self.numerators.iter().map(|(at, x)| (*at, x.mod_op(&modulus)));
        Self::new(
            self.shape(),
            residues.filter(|(_, x)| *x != 0).collect(),
            self.denominator.clone(),
        )
    }

    /// The nearest integer matrix.
    pub(crate) fn rounded(&self) -> Self {
        let divisor = Integer::from(&self.denominator);
        let nearest = self.numerators.iter().map(|(at, x)| (*at, nearest_quotient(x, &divisor)));
        Self::new(self.shape(), nearest.filter(|(_, x)| *x != 0).collect(), Natural::ONE)
    }
}

/// The list of rows, as in `[[1, 1/2], [0, 1]]`. The program reads this spelling.
impl fmt::Display for Matrix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let list = |items: Vec<String>| format!("[{}]", items.join(", "));
        let rows = self
            .to_rows()
            .into_iter()
            .map(|row| list(row.iter().map(Rational::to_string).collect()));
        f.write_str(&list(rows.collect()))
    }
}

/// The q with x − q·divisor in (−divisor/2, divisor/2], for a positive divisor.
pub(crate) fn nearest_quotient(x: &Integer, divisor: &Integer) -> Integer {
    ((x << 1u32) - divisor).div_round(divisor << 1u32, RoundingMode::Ceiling).0
}

fn common_factor(mut factor: Natural, numerators: &[(Position, Integer)]) -> Natural {
    for (_, x) in numerators {
        if factor == 1 {
            break;
        }
        // A division is far cheaper than a gcd, and nearly always settles the matter.
        if !x.unsigned_abs_ref().divisible_by(&factor) {
            factor.gcd_assign(x.unsigned_abs_ref());
        }
    }
    factor
}
