//! The simple factors of an order modulo its radical, each within a larger order M.
//!
//! A factor has a centre K with integers R, and acts on an R-lattice P in its simple module. M is
//! all of the factor that maps P into itself. For a matrix algebra P is a sum of lines over K, so M
//! is the maximal order End_R(P), whose block (i, j) is an ideal.

use std::fmt;

use malachite::Natural;
use rand::RngExt;

use super::filtered::Order;
use super::lattice::{Lattice, short_basis, short_modulo, trace_form};
use super::module::{Division, Part, parts, restrict};
use crate::error::limit;
use crate::pari::ideals::Quaternions;
use crate::pari::{NumberField, Pari};
use crate::rational::{Matrix, Span};
use crate::{Context, Result};

/// A simple factor M_k(D) of an algebra modulo its radical.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SimpleFactor {
    /// The size k of the matrices.
    pub size: usize,
    /// The degree over Q of the centre of D.
    pub centre_degree: usize,
    /// Whether D is a quaternion algebra over its centre. If not, it is that field.
    pub quaternion: bool,
}

impl fmt::Display for SimpleFactor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.size > 1 {
            write!(f, "the {0} by {0} matrices over ", self.size)?;
        }
        f.write_str(if self.quaternion { "a quaternion algebra over " } else { "" })?;
        match self.centre_degree {
            1 => f.write_str("Q"),
            degree => write!(f, "a field of degree {degree}"),
        }
    }
}

/// A matrix algebra over a number field, or a totally definite quaternion algebra.
pub(crate) struct Factor<'a> {
    pari: &'a Pari<'a>,
    pub(crate) field: NumberField<'a>,
    pub(crate) size: usize,
    pub(crate) is_quaternion: bool,
    /// A basis of P in the frame of the order. For a matrix algebra, each run of as many rows as
    /// the degree of K spans a line.
    pub(crate) rows: Matrix,
    /// Takes a vector of P, modulo later layers, to its coordinates.
    pub(crate) columns: Matrix,
    /// The integral basis of R, acting on P.
    pub(crate) scalars: Vec<Matrix>,
    /// The order M.
    pub(crate) ring: Lattice,
    /// Takes a vector of P to its coordinates over K in the first vectors of the lines, and back.
    pub(crate) over_field: [Matrix; 2],
}

/// The simple factors, or a refusal that names one of another kind.
pub(crate) fn simple_factors<'a>(
    order: &Order,
    pari: &'a Pari<'a>,
    context: &Context,
) -> Result<Vec<Factor<'a>>> {
    let short = short_basis(&order.quotient, pari)?;
    let factor = |part| Factor::new(part, &short, pari, context);
    parts(order, pari, context)?.into_iter().map(factor).collect()
}

impl<'a> Factor<'a> {
    fn new(
        part: Part<'a>,
        order: &[Matrix],
        pari: &'a Pari<'a>,
        context: &Context,
    ) -> Result<Self> {
        let (module, division) =
            part.simple_module(&restrict(order, &part.scalars.basis), pari, context)?;
        let (module, field) = (part.scalars.restrict(&module), part.field);
        let (n, d) = (module.basis.rows(), field.degree);
        let (size, is_quaternion) = shape(&division, n, d)?;

        // P is R times the integer vectors of the module. Length is measured through the order, so
        // that elementary matrices come out short.
        let pivots = module.basis.pivots();
        let integral = module.basis.saturation(context)?.select_columns(&pivots);
        let multiples: Vec<_> = module.actions.iter().map(|scalar| &integral * scalar).collect();
        let images: Vec<_> = order.iter().map(|x| &module.basis * x).collect();
        let images = Matrix::join(n, &images);
        let reduced = |rows: Matrix| Ok(&pari.lll(&(&rows * &images))? * &rows);
        let mut basis = reduced(Matrix::stack(n, &multiples).hermite_basis(context)?)?;
        if d > 1 && !is_quaternion {
            let lines = lines(&basis, &module.actions);
            let sum = &field.pseudo_basis(&lines.coordinates(&basis, context)?)? * &lines;
            let lines = (0..size).map(|j| reduced(sum.row_range(j * d..(j + 1) * d)));
            basis = Matrix::stack(n, &lines.collect::<Result<Vec<_>>>()?);
        }

        let inverse = basis.inverse(context)?;
        let rows = &basis * &module.basis;
        let columns = inverse.rearranged((rows.columns(), n), |i, j| Some((pivots[i], j)));
        let scalars: Vec<_> = module.actions.iter().map(|x| &(&basis * x) * &inverse).collect();
        let images: Vec<_> = order.iter().map(|x| &(&rows * x) * &columns).collect();
        let ring = Lattice::in_span(&images, n, context)?;
        let lines = lines(&Matrix::identity(n), &scalars);
        let over_field = [lines.inverse(context)?, lines];
        Ok(Self { pari, field, size, is_quaternion, rows, columns, scalars, ring, over_field })
    }

    pub(crate) fn describe(&self) -> SimpleFactor {
        let centre_degree = self.field.degree;
        SimpleFactor { size: self.size, centre_degree, quaternion: self.is_quaternion }
    }

    /// The rank of P over Z.
    pub(crate) fn degree(&self) -> usize {
        self.rows.rows()
    }

    /// The action on P of an element of the algebra, which is given in the frame of the order.
    pub(crate) fn image(&self, x: &Matrix) -> Matrix {
        &(&self.rows * x) * &self.columns
    }

    /// The action on P of an element of K.
    pub(crate) fn scalar(&self, x: &Matrix) -> Matrix {
        x.combine_by_row(0, (self.degree(), self.degree()), &self.scalars)
    }

    /// An element of a matrix algebra, as rows over K.
    pub(crate) fn over_field(&self, x: &Matrix) -> Matrix {
        let d = self.field.degree;
        let first = x.rearranged((self.size, x.rows()), |i, j| (i % d == 0).then_some((i / d, j)));
        &first * &self.over_field[0]
    }

    /// The element of a matrix algebra whose one entry, in place (i, j), is x.
    pub(crate) fn matrix_unit(&self, (i, j): (usize, usize), x: &Matrix) -> Result<Matrix> {
        let (d, shape) = (self.field.degree, (self.degree(), self.degree()));
        let block =
            self.field.multiplication(x)?.rearranged(shape, |a, b| Some((i * d + a, j * d + b)));
        Ok(&(&self.over_field[0] * &block) * &self.over_field[1])
    }

    /// The members of the basis of M whose one block lies at a place where `keep` holds.
    pub(crate) fn basis_at(&self, keep: impl Fn(usize, usize) -> bool) -> Vec<Matrix> {
        let (d, members) = (self.field.degree, self.ring.basis.iter().zip(&self.ring.pivots));
        members
            .filter(|(_, at)| keep(at.row() / d, at.column() / d))
            .map(|(x, _)| x.clone())
            .collect()
    }

    /// The determinants over K of elements of a matrix algebra, a row for each.
    pub(crate) fn determinants(&self, elements: &[Matrix]) -> Result<Matrix> {
        self.field.determinants(&elements.iter().map(|x| self.over_field(x)).collect::<Vec<_>>())
    }

    /// The representative of x modulo N·M with the least coordinates.
    pub(crate) fn reduced(&self, x: &Matrix, modulus: &Natural) -> Matrix {
        let multiple = self.ring.coordinates(x).divided(modulus).rounded();
        if multiple.is_zero() {
            x.clone()
        } else {
            x - &self.ring.element(&multiple.scaled(modulus))
        }
    }

    /// An element of M that is h modulo N and has this determinant, a unit that is det h modulo N.
    ///
    /// The determinant is linear in the last row. That equation can be solved once the other rows
    /// span a direct summand, as random rows do with a chance that is bounded below.
    pub(crate) fn lift(
        &self,
        h: &Matrix,
        unit: &Matrix,
        modulus: &Natural,
        context: &Context,
    ) -> Result<Matrix> {
        let (d, last) = (self.field.degree, self.size - 1);
        let diagonal = self.scalar(unit).plus_scalar(-1).masked(|i, _| i < d).plus_scalar(1);
        if (h - &diagonal).divided(modulus).is_integral() {
            return Ok(diagonal);
        }
        let [upper, lower] = [false, true].map(|is_last| {
            let basis = self.basis_at(|i, _| (i == last) == is_last);
            basis.iter().map(|x| x.scaled(modulus)).collect::<Vec<_>>()
        });
        let (start, mut random) = (self.reduced(h, modulus), context.random());
        for attempt in 0usize.. {
            context.check()?;
            let steps = (0..attempt.div_ceil(2)).map(|_| {
                (random.random_range(-1..=1).into(), &upper[random.random_range(0..upper.len())])
            });
            let h = &start + &Matrix::combination(h.shape(), steps);
            let rest = h.masked(|i, _| i / d < last);
            let cofactors =
                self.determinants(&lower.iter().map(|x| &rest + x).collect::<Vec<_>>())?;
            let (hermite, missing) =
                (cofactors.hermite(context)?, unit - &self.determinants(std::slice::from_ref(&h))?);
            let Some(solution) = hermite.form.solve(&missing, context)?.filter(Matrix::is_integral)
            else {
                continue;
            };
            let g = &h + &(&solution * &hermite.transform).combine_by_row(0, h.shape(), &lower);
            let free = hermite.transform.row_range(hermite.rank..lower.len());
            return self.nearest(&g, &super::combinations(&free, &lower, h.rows()), context);
        }
        unreachable!("the attempts do not end")
    }

    /// A short element of x plus the lattice with this basis.
    fn nearest(&self, x: &Matrix, basis: &[Matrix], context: &Context) -> Result<Matrix> {
        let n = self.degree();
        let flat = |x: &Matrix| x.rearranged((1, n * n), |i, j| Some((0, i * n + j)));
        let rows: Vec<_> = short_basis(basis, self.pari)?.iter().map(flat).collect();
        let short = short_modulo(&flat(x), &Matrix::stack(n * n, &rows), context)?;
        Ok(short.rearranged((n, n), |_, k| Some((k / n, k % n))))
    }

    /// The conjugates of elements of a quaternion algebra: the reflections in the centre.
    pub(crate) fn conjugates(&self, elements: &[Matrix], context: &Context) -> Result<Vec<Matrix>> {
        let traces = trace_form(elements, &self.scalars);
        let central = trace_form(&self.scalars, &self.scalars).coordinates(&traces, context)?;
        let conjugate = |(i, x)| &self.scalar(&central.row(i)).scaled(2) - x;
        Ok(elements.iter().enumerate().map(conjugate).collect())
    }

    /// One of each pair ±x in a quaternion order M whose reduced norm is the inverse of this unit.
    ///
    /// A totally positive integer has trace at least the degree, and only 1 has that trace. So
    /// these are the vectors on which the trace of nrd(x)·unit is as small as it can be.
    pub(crate) fn of_inverse_norm(&self, unit: &Matrix, context: &Context) -> Result<Vec<Matrix>> {
        let (unit, basis) = (self.scalar(unit), &self.ring.basis);
        let twisted: Vec<_> = self.conjugates(basis, context)?.iter().map(|x| x * &unit).collect();
        let vectors =
            self.pari.short_vectors(&trace_form(basis, &twisted), &self.degree().into())?;
        Ok(self.ring.elements(&vectors))
    }
}

/// The size of the matrices and whether they are over quaternions, from the rank of the simple
/// module and the degree of the centre.
fn shape(division: &Division, rank: usize, centre_degree: usize) -> Result<(usize, bool)> {
    let named = |size, quaternion| SimpleFactor { size, centre_degree, quaternion };
    match (division, rank / centre_degree) {
        (Division::Field, size) => Ok((size, false)),
        (Division::Quaternions(Quaternions::Definite), 4) => Ok((1, true)),
        (Division::Quaternions(kind), length) => Err(limit!(
            "no method is proved for a factor of the algebra: {}{}",
            named(length / 4, true),
            if *kind == Quaternions::Definite { "" } else { ", which is not totally definite" }
        )),
        (Division::Unknown(dimension), _) => Err(limit!(
            "no method is proved for a factor of the algebra: no zero divisor was found in a simple \
             algebra of dimension {dimension} over {}, so it may be a division algebra",
            named(1, false)
        )),
    }
}

/// The multiples by each scalar of those rows that are independent over K of the earlier ones.
fn lines(rows: &Matrix, scalars: &[Matrix]) -> Matrix {
    let mut span = Span::default();
    let multiples = rows.nonzero_rows().flat_map(|v| scalars.iter().map(move |x| &v * x));
    Matrix::stack(
        rows.columns(),
        &multiples.filter(|v| span.insert(v).is_some()).collect::<Vec<_>>(),
    )
}
