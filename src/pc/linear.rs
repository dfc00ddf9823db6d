//! Short vectors over GF(p), held as the exponents of a pc word are: one `u32` a coordinate.
//!
//! The layers of a p-group have a few dimensions each, and their vectors are slices of exponent
//! vectors that arrive one at a time. So elimination here is incremental and works in place,
//! where [`crate::finite`] packs whole matrices. Reducing a vector of length n costs O(rank · n).
//! Eight vectors of GF(3)^8 take three quarters of the time that they do there, even once packed.

use malachite::base::num::factorization::traits::IsPrime;

use super::vector::LANES;
pub(crate) use super::vector::{Digit, Vector};
use crate::Result;
use crate::error::{invalid, limit};
use crate::finite::{Field, Matrix};

/// The position of the first nonzero coordinate.
#[inline]
pub(crate) fn depth(vector: &[Digit]) -> Option<usize> {
    vector.iter().position(|&digit| digit != 0)
}

/// Whether `vector` has a single 1, at `position`.
#[inline]
pub(crate) fn is_unit(vector: &[Digit], position: usize) -> bool {
    vector[position] == 1 && vector.iter().map(|&digit| u32::from(digit != 0)).sum::<u32>() == 1
}

/// A prime below 2^31, and arithmetic modulo it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Prime {
    p: Digit,
    /// ⌊2^16 / p⌋, for Barrett reduction in 16-bit lanes.
    reciprocal: u16,
}

impl Prime {
    /// Checks that `p` is prime, and small enough.
    pub(crate) fn new(p: u64) -> Result<Self> {
        if !p.is_prime() {
            return Err(invalid!("prime: {p} is not prime"));
        }
        if p >= 1 << 31 {
            return Err(limit!("prime: {p} is past the limit of 2^31"));
        }
        Ok(Self { p: p as Digit, reciprocal: ((1 << 16) / p) as u16 })
    }

    #[inline]
    pub(crate) fn get(self) -> Digit {
        self.p
    }

    #[inline]
    pub(crate) fn negate(self, a: Digit) -> Digit {
        if a == 0 { 0 } else { self.p - a }
    }

    #[inline]
    pub(crate) fn add(self, a: Digit, b: Digit) -> Digit {
        (a + b).min((a + b).wrapping_sub(self.p))
    }

    #[inline]
    pub(crate) fn subtract(self, a: Digit, b: Digit) -> Digit {
        if a >= b { a - b } else { self.p - (b - a) }
    }

    #[inline]
    pub(crate) fn multiply(self, a: Digit, b: Digit) -> Digit {
        (u64::from(a) * u64::from(b) % u64::from(self.p)) as Digit
    }

    /// The inverse of a nonzero residue.
    pub(crate) fn invert(self, a: Digit) -> Digit {
        // From p = qa + r follows 1/a = -q/r.
        if a == 1 { 1 } else { self.multiply(self.p - self.p / a, self.invert(self.p % a)) }
    }

    #[inline]
    pub(crate) fn scale(self, vector: &mut Vector, factor: Digit) {
        if factor != 1 {
            let unscaled = std::mem::replace(vector, Vector::zero(vector.len()));
            self.add_multiple(vector, &unscaled, factor);
        }
    }

    /// Adds `factor` times `source` to `target`, which is no shorter.
    #[inline]
    pub(crate) fn add_multiple(self, target: &mut Vector, source: &Vector, factor: Digit) {
        debug_assert!(source.len() <= target.len());
        match (target.lanes_mut(), source.lanes()) {
            (Some(target), Some(lanes)) if source.len() <= LANES / 2 => {
                self.add_digits(target, &lanes[..LANES / 2], factor);
            }
            (Some(target), Some(source)) => self.add_digits(target, source, factor),
            _ if factor == 0 => {}
            _ => self.add_digits(target, source, factor),
        }
    }

    /// Inlined, so that the loops vanish where the lengths are known.
    #[inline(always)]
    fn add_digits(self, target: &mut [Digit], source: &[Digit], factor: Digit) {
        let (length, p) = (source.len(), self.p);
        let target = &mut target[..length];
        if p == 2 {
            (0..length).for_each(|i| target[i] ^= factor.wrapping_neg() & source[i]);
        } else if p < 256 {
            let (p, factor) = (p as u16, factor as u16);
            for i in 0..length {
                let sum = target[i] as u16 + factor * source[i] as u16;
                let rest = sum - ((u32::from(sum) * u32::from(self.reciprocal)) >> 16) as u16 * p;
                target[i] = rest.min(rest.wrapping_sub(p)).into();
            }
        } else {
            self.add_large_digits(target, source, factor);
        }
    }

    #[cold]
    fn add_large_digits(self, target: &mut [Digit], source: &[Digit], factor: Digit) {
        for (a, &b) in target.iter_mut().zip(source) {
            *a = self.add(*a, self.multiply(factor, b));
        }
    }

    /// The combination of `rows`, each `length` long, with the given coefficients.
    #[inline]
    pub(crate) fn combine(self, coefficients: &[Digit], rows: &[Vector], length: usize) -> Vector {
        let mut sum = Vector::zero(length);
        for i in 0..coefficients.len().min(rows.len()) {
            self.add_multiple(&mut sum, &rows[i], coefficients[i]);
        }
        sum
    }

    /// The product of two square matrices.
    pub(crate) fn matrix_product(self, left: &[Vector], right: &[Vector]) -> Vec<Vector> {
        left.iter().map(|row| self.combine(row, right, right.len())).collect()
    }

    /// The inverse of a square matrix, if it has one.
    pub(crate) fn matrix_inverse(self, rows: &[Vector]) -> Option<Vec<Vector>> {
        let mut basis = Basis::new(self, rows.len());
        for row in rows {
            basis.express_or_add(row);
        }
        identity(rows.len()).iter().map(|row| basis.express(row)).collect()
    }

    /// A basis of the linear forms that vanish on `rows`, which are `length` long.
    pub(crate) fn annihilator(self, rows: &[Vector], length: usize) -> Vec<Vector> {
        self.kernel(&transpose(rows, length))
    }

    /// A basis of the combinations of `rows` that vanish.
    pub(crate) fn kernel(self, rows: &[Vector]) -> Vec<Vector> {
        let mut basis = Basis::new(self, rows.len());
        let mut dependency = |number: usize| {
            let mut combination = basis.express_or_label(&rows[number], number)?;
            combination[number] = self.negate(1);
            Some(combination)
        };
        (0..rows.len()).filter_map(&mut dependency).collect()
    }
}

/// The rows of the identity matrix.
pub(crate) fn identity(size: usize) -> Vec<Vector> {
    (0..size).map(|position| Vector::unit(size, position)).collect()
}

/// The packed matrix with these rows, or with their first so many `columns`.
pub(crate) fn to_finite(field: Field, columns: usize, rows: &[Vector]) -> Matrix {
    Matrix::from_fn(field, rows.len(), columns, |i, j| rows[i][j])
}

pub(crate) fn from_finite(matrix: &Matrix) -> Vec<Vector> {
    (0..matrix.rows()).map(|i| matrix.row_entries(i).collect()).collect()
}

/// The columns of a matrix.
pub(crate) fn transpose(rows: &[Vector], columns: usize) -> Vec<Vector> {
    (0..columns).map(|column| rows.iter().map(|row| row[column]).collect()).collect()
}

/// A subspace. Each row starts with a 1, its pivot, and is 0 at the pivots of the earlier rows.
#[derive(Clone, Debug)]
pub(crate) struct Echelon {
    prime: Prime,
    rows: Vec<(usize, Vector)>,
}

impl Echelon {
    pub(crate) fn new(prime: Prime) -> Self {
        Self { prime, rows: Vec::new() }
    }

    pub(crate) fn spanned<'a>(prime: Prime, vectors: impl IntoIterator<Item = &'a Vector>) -> Self {
        let mut span = Self { prime, rows: Vec::with_capacity(8) };
        vectors.into_iter().for_each(|vector| _ = span.insert(vector.clone()));
        span
    }

    pub(crate) fn rank(&self) -> usize {
        self.rows.len()
    }

    pub(crate) fn pivots(&self) -> impl Iterator<Item = usize> {
        self.rows.iter().map(|(pivot, _)| *pivot)
    }

    /// The member of the coset of `vector` that is 0 at every pivot.
    #[inline]
    pub(crate) fn reduce(&self, mut vector: Vector) -> Vector {
        for (pivot, row) in &self.rows {
            let factor = self.prime.negate(vector[*pivot]);
            self.prime.add_multiple(&mut vector, row, factor);
        }
        vector
    }

    /// Adds `vector` to the subspace, and tells whether that grew.
    pub(crate) fn insert(&mut self, vector: Vector) -> bool {
        let mut row = self.reduce(vector);
        let Some(pivot) = depth(&row) else { return false };
        let factor = self.prime.invert(row[pivot]);
        self.prime.scale(&mut row, factor);
        self.rows.push((pivot, row));
        true
    }
}

/// Independent vectors, and the means to write others in terms of them.
#[derive(Clone, Debug)]
pub(crate) struct Basis {
    prime: Prime,
    /// The length of a vector of coefficients.
    capacity: usize,
    /// Rows as in [`Echelon`], each with its coefficients.
    rows: Vec<(usize, Vector, Vector)>,
}

impl Basis {
    /// An empty basis with room for `capacity` vectors.
    pub(crate) fn new(prime: Prime, capacity: usize) -> Self {
        Self { prime, capacity, rows: Vec::with_capacity(capacity.min(8)) }
    }

    pub(crate) fn len(&self) -> usize {
        self.rows.len()
    }

    /// Forgets all but the first `length` vectors.
    pub(crate) fn truncate(&mut self, length: usize) {
        self.rows.truncate(length);
    }

    /// The coefficients of `vector`, padded with zeros to the capacity, if it lies in the span.
    pub(crate) fn express(&self, vector: &Vector) -> Option<Vector> {
        let (rest, coefficients) = self.split(vector);
        rest.is_zero().then_some(coefficients)
    }

    /// As [`Self::express`], but a vector outside the span joins the basis.
    #[inline]
    pub(crate) fn express_or_add(&mut self, vector: &Vector) -> Option<Vector> {
        self.express_or_label(vector, self.len())
    }

    /// As [`Self::express_or_add`], where a new vector's coefficient is to stand at `label`.
    fn express_or_label(&mut self, vector: &Vector, label: usize) -> Option<Vector> {
        let (mut rest, mut coefficients) = self.split(vector);
        if rest.is_zero() {
            return Some(coefficients);
        }
        let pivot = depth(&rest)?;
        let factor = self.prime.invert(rest[pivot]);
        coefficients[label] = self.prime.negate(1);
        self.prime.scale(&mut rest, factor);
        self.prime.scale(&mut coefficients, self.prime.negate(factor));
        self.rows.push((pivot, rest, coefficients));
        None
    }

    /// What is left of `vector` modulo the span, and the coefficients of what was taken off.
    #[inline]
    pub(crate) fn split(&self, vector: &Vector) -> (Vector, Vector) {
        let (mut rest, mut coefficients) = (vector.clone(), Vector::zero(self.capacity));
        for (pivot, row, of_row) in &self.rows {
            let factor = rest[*pivot];
            self.prime.add_multiple(&mut rest, row, self.prime.negate(factor));
            self.prime.add_multiple(&mut coefficients, of_row, factor);
        }
        (rest, coefficients)
    }
}
