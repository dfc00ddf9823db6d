//! The algebra A that a torus spans: a product of number fields, and its action on the space.
//!
//! An element is a row of coordinates in the integral bases of the fields, so the order M is
//! Z^d. It holds all units, and is maximal unless that would take factoring which they do not need.
//! Isomorphic factors share one field, and with it one unit group.

use std::ops::Range;

use malachite::Natural;
use malachite::base::num::logic::traits::SignificantBits;

use super::split::Part;
use crate::pari::{NumberField, Pari};
use crate::rational::Matrix;
use crate::{Context, Result};

/// One field of the product.
pub(super) struct Factor {
    /// An index into [`Algebra::fields`].
    pub(super) field: usize,
    /// Its coordinates in A, and also its embeddings among those of A.
    pub(super) coordinates: Range<usize>,
    /// The rows of the adapted basis that span the subspace on which it acts.
    rows: Range<usize>,
}

/// A commutative semisimple algebra of matrices.
pub(crate) struct Algebra<'a> {
    /// One field of each isomorphism type.
    pub(super) fields: Vec<NumberField<'a>>,
    pub(super) factors: Vec<Factor>,
    /// The matrices that generate the algebra, as its elements, up to positive scalars.
    pub(super) generators: Matrix,
    /// A basis in which each element acts by its multiplication matrices, down the diagonal.
    basis: Matrix,
    inverse: Matrix,
}

impl<'a> Algebra<'a> {
    /// The algebra that acts on these parts. Its order is maximal at the small primes and `primes`.
    pub(crate) fn new(
        mut parts: Vec<Part>,
        primes: &[Natural],
        pari: &'a Pari<'a>,
        context: &Context,
    ) -> Result<Self> {
        // Characters are sought over the largest fields first.
        parts.sort_by_key(|part| std::cmp::Reverse(part.polynomial.len()));
        let (mut fields, mut factors) = (Vec::new(), Vec::<Factor>::new());
        let (mut bases, mut values) = (Vec::new(), Vec::new());
        for (done, part) in parts.iter().enumerate() {
            context.report("number field", done, Some(parts.len()))?;
            let (field, root) = find_field(&mut fields, part, primes, pari, context)?;
            let (degree, times_root) = (fields[field].degree, fields[field].multiplication(&root)?);
            let powers = std::iter::successors(Some(one(degree)), |x| Some(x * &times_root));
            let powers = Matrix::stack(degree, &powers.take(degree).collect::<Vec<_>>());
            let to_integral_basis = vec![powers.inverse(context)?; part.basis.rows() / degree];
            bases.push(&Matrix::block_diagonal(&to_integral_basis) * &part.basis);
            values.push(&part.values * &powers);

            let (start, row) = factors.last().map_or((0, 0), |f| (f.coordinates.end, f.rows.end));
            let rows = row..row + part.basis.rows();
            factors.push(Factor { field, coordinates: start..start + degree, rows });
        }
        let basis = Matrix::stack(bases[0].columns(), &bases);
        let generators = Matrix::join(values[0].rows(), &values);
        Ok(Self { fields, factors, generators, inverse: basis.inverse(context)?, basis })
    }

    /// The algebra of the later factors, on their own subspace. They share no field with the others.
    pub(super) fn without_first(&self, count: usize) -> Self {
        let first = &self.factors[count];
        let lowered =
            |range: &Range<usize>, by: &Range<usize>| range.start - by.start..range.end - by.start;
        let factors = self.factors[count..].iter().map(|factor| Factor {
            field: factor.field - first.field,
            coordinates: lowered(&factor.coordinates, &first.coordinates),
            rows: lowered(&factor.rows, &first.rows),
        });
        let basis = Matrix::identity(self.basis.rows() - first.rows.start);
        Self {
            fields: self.fields[first.field..].to_vec(),
            factors: factors.collect(),
            generators: self.generators.column_range(first.coordinates.start..self.dimension()),
            inverse: basis.clone(),
            basis,
        }
    }

    pub(crate) fn dimension(&self) -> usize {
        self.generators.columns()
    }

    /// Each factor's field, with the coordinates of `elements` in it.
    pub(super) fn components(
        &self,
        elements: &Matrix,
    ) -> impl Iterator<Item = (&NumberField<'a>, Matrix)> {
        self.factors.iter().map(|factor| {
            (&self.fields[factor.field], elements.column_range(factor.coordinates.clone()))
        })
    }

    /// The matrix of an element.
    pub(crate) fn matrix(&self, element: &Matrix) -> Result<Matrix> {
        Ok(&self.inverse * &(&self.diagonal_form(element)? * &self.basis))
    }

    /// A few rows times an element, whose matrix is never formed.
    pub(super) fn move_rows(&self, rows: &Matrix, element: &Matrix) -> Result<Matrix> {
        Ok(&(&(rows * &self.inverse) * &self.diagonal_form(element)?) * &self.basis)
    }

    fn diagonal_form(&self, element: &Matrix) -> Result<Matrix> {
        let mut blocks = Vec::new();
        for (factor, (field, x)) in self.factors.iter().zip(self.components(element)) {
            let degree = field.degree;
            let block = if x.is_zero() {
                Matrix::zero((degree, degree))
            } else {
                field.multiplication(&x)?
            };
            blocks.extend(std::iter::repeat_n(block, factor.rows.len() / degree));
        }
        Ok(Matrix::block_diagonal(&blocks))
    }

    /// The element t, given a matrix t·u with u unitriangular in the frame; for any other matrix,
    /// some element.
    ///
    /// Each factor's first vector lies in the deepest layer that its subspace meets, so u adds
    /// nothing to it within that subspace.
    pub(super) fn element(&self, matrix: &Matrix) -> Matrix {
        let seeds: Vec<_> = self.factors.iter().map(|f| self.basis.row(f.rows.start)).collect();
        let images = &(&Matrix::stack(self.basis.columns(), &seeds) * matrix) * &self.inverse;
        images.rearranged((1, self.dimension()), |i, j| {
            let Factor { coordinates, rows, .. } = &self.factors[i];
            let offset = j.checked_sub(rows.start).filter(|&offset| offset < coordinates.len())?;
            Some((0, coordinates.start + offset))
        })
    }

    /// A basis of the space that the logarithms of the units span, with a column for each embedding.
    pub(super) fn log_space(&self) -> Matrix {
        let blocks = self.factors.iter().map(|factor| {
            let NumberField { degree, complex_places, .. } = self.fields[factor.field];
            let (places, real) = (degree - complex_places, degree - 2 * complex_places);
            // Each place weighs 2 in all, so that differences have sum 0.
            let weight = |place, at| match place < real {
                true => 2 * i32::from(at == place),
                false => i32::from(at == place || at == place + complex_places),
            };
            let row = |place| (0..degree).map(move |at| (weight(place, at) - weight(0, at)).into());
            Matrix::from_integers(degree, (1..places).map(row))
        });
        Matrix::block_diagonal(&blocks.collect::<Vec<_>>())
    }

    /// The identity element.
    pub(super) fn one(&self) -> Matrix {
        Matrix::join(1, &self.factors.iter().map(|f| one(f.coordinates.len())).collect::<Vec<_>>())
    }
}

fn one(degree: usize) -> Matrix {
    Matrix::identity(degree).row(0)
}

/// The index of the part's field, which is added if it is new, and a root of the part's polynomial.
fn find_field<'a>(
    fields: &mut Vec<NumberField<'a>>,
    part: &Part,
    primes: &[Natural],
    pari: &'a Pari<'a>,
    context: &Context,
) -> Result<(usize, Matrix)> {
    for (index, field) in fields.iter().enumerate() {
        if field.degree + 1 == part.polynomial.len()
            && let Some(root) = field.root(&part.polynomial)?
        {
            return Ok((index, root));
        }
    }
    let (field, root) =
        pari.field_for_units(&part.polynomial, &known_order(part, context)?, primes)?;
    fields.push(field);
    Ok((fields.len() - 1, root))
}

/// A lower triangular basis, in the powers of a, of the ring of the lattice in one line over the field; or no rows
/// if the polynomial is small already. A short generator of the field is sought in this ring, which
/// may be larger than Z\[a\] by an index of thousands of digits.
fn known_order(part: &Part, context: &Context) -> Result<Matrix> {
    // Below this, PARI takes less time to reduce the polynomial than the ring would.
    const SMALL_BITS: u64 = 16;
    let degree = part.polynomial.len() - 1;
    if degree == 1 || part.polynomial.iter().all(|c| c.significant_bits() <= SMALL_BITS) {
        return Ok(Matrix::zero((0, degree)));
    }
    let last = Matrix::from_integers(degree, [part.polynomial[..degree].iter().map(|c| -c)]);
    let companion = Matrix::stack(degree, &[Matrix::identity(degree).row_range(1..degree), last]);
    let line = part.basis.row_range(0..degree);
    let coordinates = line.coordinates(&line.saturation(context)?, context)?;
    let a = coordinates.coordinates(&(&coordinates * &companion), context)?;
    let powers = std::iter::successors(Some(Matrix::identity(a.rows())), |x| Some(x * &a));
    let powers = Matrix::flatten(&powers.take(degree).collect::<Vec<_>>());
    // The ring is dual to the lattice that the columns span.
    Ok(powers.transpose().hermite_basis(context)?.inverse(context)?.transpose())
}
