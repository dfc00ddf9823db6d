//! Lattices over the p-adic integers, known modulo a power of p, and their direct summands.

use malachite::base::num::arithmetic::traits::Pow;
use malachite::base::num::logic::traits::BitIterable;
use malachite::{Integer, Natural};

use crate::Result;
use crate::context::Random;
use crate::pari::Pari;
use crate::rational::{Matrix, random_residues};

/// Integer matrices modulo p^`precision`.
pub(super) struct Local<'a> {
    pub(super) pari: &'a Pari<'a>,
    pub(super) prime: Natural,
    pub(super) precision: u64,
    pub(super) modulus: Natural,
}

/// A direct summand of Z_p^n. The product `rows`·`columns` is 1, and the other is its projection.
pub(super) struct Summand {
    pub(super) rows: Matrix,
    pub(super) columns: Matrix,
}

impl Summand {
    pub(super) fn whole(degree: usize) -> Self {
        Self { rows: Matrix::identity(degree), columns: Matrix::identity(degree) }
    }

    pub(super) fn rank(&self) -> usize {
        self.rows.rows()
    }
}

impl<'a> Local<'a> {
    pub(super) fn new(prime: Natural, precision: u64, pari: &'a Pari<'a>) -> Self {
        Self { pari, modulus: (&prime).pow(precision), prime, precision }
    }

    pub(super) fn mul(&self, a: &Matrix, b: &Matrix) -> Matrix {
        (a * b).modulo(&self.modulus)
    }

    pub(super) fn pow(&self, x: &Matrix, exponent: &Natural) -> Matrix {
        exponent.bits().rev().fold(Matrix::identity(x.rows()), |power, bit| {
            let square = self.mul(&power, &power);
            if bit { self.mul(&square, x) } else { square }
        })
    }

    pub(super) fn inverse(&self, x: &Matrix) -> Result<Matrix> {
        self.pari.inverse_modulo(x, &self.prime, self.precision)
    }

    pub(super) fn evaluate(&self, f: &[Integer], x: &Matrix) -> Matrix {
        f.iter().rfold(Matrix::zero(x.shape()), |value, c| self.mul(&value, x).plus_scalar(c))
    }

    /// The numbers of some rows that are a basis of the row space modulo p.
    pub(super) fn independent(&self, rows: &Matrix) -> Result<Vec<usize>> {
        self.pari.independent_modulo(rows, &self.prime)
    }

    /// Some rows that are a basis of the row space modulo p.
    pub(super) fn row_basis(&self, rows: &Matrix) -> Result<Matrix> {
        Ok(rows.transpose().select_columns(&self.independent(rows)?).transpose())
    }

    /// A combination of one or more matrices, which is uniform modulo p.
    pub(super) fn random(&self, basis: &[Matrix], random: &mut Random) -> Matrix {
        let coefficients = random_residues(random, (1, basis.len()), &self.prime);
        coefficients.combine_by_row(0, basis[0].shape(), basis).modulo(&self.modulus)
    }

    /// The part of `x` that leads from one summand to another, in their bases.
    pub(super) fn restrict(&self, from: &Summand, x: &Matrix, to: &Summand) -> Matrix {
        self.mul(&self.mul(&from.rows, x), &to.columns)
    }

    /// Undoes [`Self::restrict`], with zero on the complement.
    pub(super) fn extend(&self, from: &Summand, x: &Matrix, to: &Summand) -> Matrix {
        self.mul(&self.mul(&from.columns, x), &to.rows)
    }

    /// The parts of a summand on which its endomorphism `x` is invertible and nilpotent (Fitting).
    /// Their projections are polynomials in `x`.
    pub(super) fn fitting(&self, summand: &Summand, x: &Matrix) -> Result<[Summand; 2]> {
        let exponent = (summand.rank() as u64 * self.precision).next_power_of_two();
        let invertible = self.image(&self.pow(x, &exponent.into()))?;
        let rest = (-&self.mul(&invertible.columns, &invertible.rows)).plus_scalar(1);
        Ok([invertible, self.image(&rest)?].map(|part| Summand {
            rows: self.mul(&part.rows, &summand.rows),
            columns: self.mul(&summand.columns, &part.columns),
        }))
    }

    /// The image of a matrix that is invertible on it, with the kernel as complement.
    fn image(&self, x: &Matrix) -> Result<Summand> {
        let (rows, columns) = (self.row_basis(x)?, self.row_basis(&x.transpose())?.transpose());
        let columns = self.mul(&columns, &self.inverse(&self.mul(&rows, &columns))?);
        Ok(Summand { rows, columns })
    }
}
