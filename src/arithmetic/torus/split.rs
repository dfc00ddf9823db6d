//! Splitting a space into the parts on which commuting semisimple matrices generate a field.
//!
//! There is no primitive element for the whole algebra, whose polynomial would be large. Each
//! part gets its own, and the given matrices are tried first, so the polynomials are the ones that
//! the user would have written down: cyclotomic for a group ring.

use std::iter::{once, once_with};

use malachite::Integer;

use crate::pari::Pari;
use crate::rational::{Matrix, Span};
use crate::{Context, Result};

/// A part of the space, on which the matrices generate the field Q(a).
#[derive(Clone)]
pub(crate) struct Part {
    /// The minimal polynomial of a, which is monic and integral.
    pub(super) polynomial: Vec<Integer>,
    /// The vectors v, va, va², … for each v of a basis over the field. The first v is the one with
    /// the most leading zeros.
    pub(super) basis: Matrix,
    /// Row i is matrix i as a polynomial in a.
    pub(super) values: Matrix,
}

/// An invariant subspace in reduced echelon form, and the matrices restricted to it.
struct Piece {
    basis: Matrix,
    actions: Vec<Matrix>,
}

enum Refinement {
    Field(Part),
    Sum(Vec<Piece>),
    NotSemisimple,
}

/// The parts under commuting matrices, at least one; `None` unless all are semisimple.
pub(crate) fn split(
    matrices: &[Matrix],
    pari: &Pari<'_>,
    context: &Context,
) -> Result<Option<Vec<Part>>> {
    let actions = matrices.iter().map(Matrix::primitive).collect();
    let mut pieces = vec![Piece { basis: Matrix::identity(matrices[0].rows()), actions }];
    let mut parts = Vec::new();
    while let Some(piece) = pieces.pop() {
        context.report("splitting into fields", parts.len(), None)?;
        match piece.refine(pari, context)? {
            Refinement::Field(part) => parts.push(part),
            Refinement::Sum(summands) => pieces.extend(summands),
            Refinement::NotSemisimple => return Ok(None),
        }
    }
    Ok(Some(parts))
}

impl Piece {
    fn refine(&self, pari: &Pari<'_>, context: &Context) -> Result<Refinement> {
        let size = self.basis.rows();
        let mut field = Cyclic::new(Matrix::zero((size, size)), vec![0.into(), 1.into()], context)?;
        'larger_field: loop {
            let mut values = Vec::new();
            for action in &self.actions {
                if let Some(value) = field.express(action) {
                    values.push(value);
                    continue;
                }
                // All but a few of the sums generate both the action and the field. But a product
                // of roots of unity is another, and needs no reduction.
                let is_unit = *field.polynomial[0].unsigned_abs_ref() == 1;
                let product = once_with(|| action * &field.generator).take(is_unit.into());
                let sums = (1u32..).map(|k| action + &field.generator.scaled(k));
                for candidate in once(action.clone()).chain(product).chain(sums) {
                    let mut factors = pari.eigenvalue_polynomials(&candidate)?;
                    let kernels = factors.iter().map(|f| kernel(f, &candidate, context));
                    let kernels = kernels.collect::<Result<Vec<_>>>()?;
                    if kernels.iter().map(Matrix::rows).sum::<usize>() < size {
                        return Ok(Refinement::NotSemisimple);
                    }
                    if kernels.len() > 1 {
                        return Ok(Refinement::Sum(
                            kernels.iter().map(|k| self.restrict(k)).collect(),
                        ));
                    }
                    if factors[0].len() > field.polynomial.len() {
                        field = Cyclic::new(candidate, factors.remove(0), context)?;
                        continue 'larger_field;
                    }
                }
            }
            let (values, basis) =
                (Matrix::stack(field.degree(), &values), &field.basis * &self.basis);
            return Ok(Refinement::Field(Part { polynomial: field.polynomial, basis, values }));
        }
    }

    fn restrict(&self, subspace: &Matrix) -> Self {
        let pivots = subspace.pivots();
        let actions = self.actions.iter().map(|action| subspace * &action.select_columns(&pivots));
        Self { basis: subspace * &self.basis, actions: actions.collect() }
    }
}

/// The kernel of f(a), for a factor f of the characteristic polynomial.
fn kernel(f: &[Integer], a: &Matrix, context: &Context) -> Result<Matrix> {
    let one = Matrix::identity(a.rows());
    if f.len() > a.rows() { Ok(one) } else { one.times_polynomial(f, a, context)?.kernel(context) }
}

/// A piece as a vector space over the field that one matrix generates.
struct Cyclic {
    generator: Matrix,
    polynomial: Vec<Integer>,
    /// A basis over the field.
    seeds: Matrix,
    /// Each seed times the powers of the generator.
    basis: Matrix,
    inverse: Matrix,
}

impl Cyclic {
    fn new(generator: Matrix, polynomial: Vec<Integer>, context: &Context) -> Result<Self> {
        let size = generator.rows();
        let (mut seeds, mut rows, mut span) = (Vec::new(), Vec::new(), Span::default());
        let units: Vec<_> = Matrix::identity(size).nonzero_rows().collect();
        for seed in units.into_iter().rev() {
            if span.contains(&seed) {
                continue;
            }
            let powers = std::iter::successors(Some(seed.clone()), |v| Some(v * &generator));
            for vector in powers.take(polynomial.len() - 1) {
                context.check()?;
                span.insert(&vector);
                rows.push(vector);
            }
            seeds.push(seed);
        }
        let (seeds, basis) = (Matrix::stack(size, &seeds), Matrix::stack(size, &rows));
        Ok(Self { generator, polynomial, seeds, inverse: basis.inverse(context)?, basis })
    }

    fn degree(&self) -> usize {
        self.polynomial.len() - 1
    }

    /// A matrix that commutes with the generator, as a polynomial in it, if it is one.
    fn express(&self, matrix: &Matrix) -> Option<Matrix> {
        let images = &(&self.seeds * matrix) * &self.inverse;
        let value = images.submatrix(0..1, 0..self.degree());
        (images == Matrix::block_diagonal(&vec![&value; self.seeds.rows()])).then_some(value)
    }
}
