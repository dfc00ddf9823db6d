//! The readers of an [`Entry`] that give vectors and matrices.

use malachite::base::num::arithmetic::traits::{DivisibleBy, LcmAssign};
use malachite::{Natural, Rational};

use super::entry::Entry;
use super::fault::{Fault, Reading, refuse};
use super::table::Table;
use super::value::Value;
use crate::finite::{self, Field};
use crate::{RationalMatrix, Result};

/// A matrix over a finite field is charged 1 for this many entries, since they are packed.
const PACKED_ENTRIES: u64 = 8;
/// What an empty row of a rational matrix is charged.
const EMPTY_ROW: u64 = 2;

impl Entry<'_> {
    /// One matrix over Q, or a list of vectors. If it has no rows, it has no columns.
    pub(crate) fn rational_matrix(self) -> Result<RationalMatrix> {
        self.read(|value| Ok(self.over_q(&[self.reader.table(value)?])?.remove(0)))
    }

    /// A list of matrices over Q, or of lists of vectors, of any shapes.
    pub(crate) fn rational_matrices(self) -> Result<Vec<RationalMatrix>> {
        self.read(|value| self.over_q(&self.reader.tables(value)?))
    }

    /// A list of square matrices over Q, all of one size.
    pub(crate) fn rational_squares(self) -> Result<Vec<RationalMatrix>> {
        self.read(|value| self.over_q(&self.reader.square_tables(value)?))
    }

    /// One vector over `field`, as a matrix of one row.
    pub(crate) fn finite_vector(self, field: Field) -> Result<finite::Matrix> {
        self.read(|value| match self.reader.table(value)? {
            table if table.rows == 1 => Ok(self.over(field, &[table], 0)?.remove(0)),
            table => refuse!(table.place, "expected one vector, but found {} rows", table.rows),
        })
    }

    /// One list of vectors over `field`. If it shows no length, it gets `length` columns.
    pub(crate) fn finite_matrix(self, field: Field, length: usize) -> Result<finite::Matrix> {
        self.read(|value| Ok(self.over(field, &[self.reader.table(value)?], length)?.remove(0)))
    }

    /// A list of square matrices over `field`, all of one size.
    pub(crate) fn finite_squares(self, field: Field) -> Result<Vec<finite::Matrix>> {
        self.read(|value| self.over(field, &self.reader.square_tables(value)?, 0))
    }

    /// Lists of vectors over `field`, all of one length: `dimension`, if that is known. Only if
    /// nothing shows the length do the matrices have no columns.
    pub(crate) fn finite_subspaces(
        self,
        field: Field,
        dimension: Option<usize>,
    ) -> Result<Vec<finite::Matrix>> {
        self.read(|value| {
            let tables = self.reader.tables(value)?;
            let dimension =
                dimension.or(tables.iter().find_map(|table| table.columns)).unwrap_or(0);
            for table in &tables {
                if let Some(length) = table.columns.filter(|&length| length != dimension) {
                    return refuse!(
                        table.place,
                        "these rows have length {length}, but the space has dimension {dimension}"
                    );
                }
            }
            self.over(field, &tables, dimension)
        })
    }

    fn over_q(self, tables: &[Table<'_>]) -> Reading<Vec<RationalMatrix>> {
        self.charge_sparse(tables, |size| size * EMPTY_ROW)?;
        let matrix = |table: &Table<'_>| {
            let mut entries = Vec::new();
            table.try_for_each(self.reader, |i, j, value: &Value| {
                entries.push((i, j, self.reader.rational(value)?));
                Ok(())
            })?;
            self.charge_denominators(table, &entries)?;
            RationalMatrix::from_entries(table.rows, table.columns.unwrap_or(0), entries)
                .map_err(|error| Fault::at(table.place, error))
        };
        tables.iter().map(matrix).collect()
    }

    /// A matrix keeps one denominator, so many different ones make every entry long.
    fn charge_denominators(
        self,
        table: &Table<'_>,
        entries: &[(usize, usize, Rational)],
    ) -> Reading<()> {
        let (mut common, mut paid) = (Natural::from(1_u8), 1);
        for (_, _, entry) in entries {
            if !(&common).divisible_by(entry.denominator_ref()) {
                common.lcm_assign(entry.denominator_ref());
                // The entry that brought a long denominator has paid for it with its own text.
                let words = common.limb_count().max(paid);
                self.reader.charge(table.place, (words - paid) * (entries.len() as u64 - 1) / 2)?;
                paid = words;
            }
        }
        Ok(())
    }

    fn over(
        self,
        field: Field,
        tables: &[Table<'_>],
        length: usize,
    ) -> Reading<Vec<finite::Matrix>> {
        self.charge_sparse(tables, |size| size.saturating_mul(size) / PACKED_ENTRIES)?;
        let matrix = |table: &Table<'_>| {
            let mut matrix =
                finite::Matrix::zero(field, table.rows, table.columns.unwrap_or(length));
            table.try_for_each(self.reader, |i, j, value| {
                matrix.set(i, j, self.reader.entry_in(value, field)?);
                Ok(())
            })?;
            Ok(matrix)
        };
        tables.iter().map(matrix).collect()
    }

    /// Pays for all the sparse matrices before any is built.
    fn charge_sparse(self, tables: &[Table<'_>], weight: fn(u64) -> u64) -> Reading<()> {
        let mut sparse = tables.iter().filter(|table| table.dense_rows().is_none());
        sparse.try_for_each(|table| self.reader.charge(table.place, weight(table.rows as u64)))
    }
}
