//! A simple module for each simple factor of a semisimple algebra.
//!
//! The centre cuts the space into parts, on each of which the algebra is simple. Within a part, the
//! kernel of a zero divisor is a smaller space, on which a corner of the algebra acts. Once the
//! corner is a division algebra, any vector generates a simple module. Zero divisors are sought
//! among short elements, and in a quaternion algebra by solving its conic.

use std::ops::ControlFlow::{self, Break, Continue};

use malachite::Integer;
use rand::RngExt;

use super::filtered::Order;
use super::lattice::{Lattice, combinations, short_basis};
use crate::context::Random;
use crate::pari::ideals::Quaternions;
use crate::pari::{NumberField, Pari};
use crate::rational::Matrix;
use crate::{Context, Result};

/// How many short elements are tried in a quaternion algebra, before its conic is solved.
const TRIES_BEFORE_CONIC: usize = 40;
/// How many are tried in a larger algebra. Each costs a characteristic polynomial.
const TRIES: usize = 5000;

/// A subspace in reduced echelon form, with matrices restricted to it.
#[derive(Clone)]
pub(super) struct Piece {
    pub(super) basis: Matrix,
    pub(super) actions: Vec<Matrix>,
}

/// The division algebra D of a factor M_k(D).
pub(super) enum Division {
    Field,
    Quaternions(Quaternions),
    /// The search ended at a corner of this dimension over the centre.
    Unknown(usize),
}

/// A part of the space on which the algebra is simple.
pub(super) struct Part<'a> {
    pub(super) field: NumberField<'a>,
    /// The subspace, with the integral basis of the centre acting on it.
    pub(super) scalars: Piece,
}

impl Piece {
    /// The same on an invariant subspace, given in echelon form in this one's coordinates.
    pub(super) fn restrict(&self, subspace: &Matrix) -> Self {
        Self { basis: subspace * &self.basis, actions: restrict(&self.actions, subspace) }
    }
}

/// Matrices on an invariant subspace in reduced echelon form.
pub(super) fn restrict(actions: &[Matrix], subspace: &Matrix) -> Vec<Matrix> {
    let pivots = subspace.pivots();
    actions.iter().map(|action| subspace * &action.select_columns(&pivots)).collect()
}

/// One part for each simple factor. It lies within one layer, the one where it is smallest.
pub(super) fn parts<'a>(
    order: &Order,
    pari: &'a Pari<'a>,
    context: &Context,
) -> Result<Vec<Part<'a>>> {
    let mut pending =
        vec![Piece { basis: Matrix::identity(order.degree()), actions: centre(order, context)? }];
    let (mut parts, mut random) = (Vec::new(), context.random());
    while let Some(piece) = pending.pop() {
        context.report("simple factor", parts.len(), None)?;
        let centre = short_integral_basis(&piece.actions, pari, context)?;
        for z in (0..).map(|attempt| short_element(&centre, attempt, &mut random)) {
            let polynomials = pari.eigenvalue_polynomials(&z)?;
            if let [f] = &polynomials[..] {
                if f.len() > centre.len() {
                    let piece = Piece { actions: vec![z], ..piece };
                    parts.push(Part::new(
                        piece.restrict(&least_layer(&piece, order)),
                        f,
                        pari,
                        context,
                    )?);
                    break;
                }
            } else {
                for f in &polynomials {
                    pending.push(piece.restrict(&kernel(f, &z, context)?));
                }
                break;
            }
        }
    }
    Ok(parts)
}

/// Matrices that span the centre of the algebra modulo its radical.
fn centre(order: &Order, context: &Context) -> Result<Vec<Matrix>> {
    let mut centre = order.quotient.clone();
    for generator in &order.generators {
        context.check()?;
        let brackets: Vec<_> = centre.iter().map(|z| z.bracket(generator)).collect();
        if !brackets.iter().all(Matrix::is_zero) {
            let solutions = Matrix::flatten(&brackets).kernel(context)?;
            centre = combinations(&solutions, &centre, order.degree());
        }
    }
    Ok(centre)
}

/// The rows of the identity that pick out the layer in which the piece has the fewest vectors.
fn least_layer(piece: &Piece, order: &Order) -> Matrix {
    let layers: Vec<_> = piece.basis.pivots().into_iter().map(|j| order.layers[j]).collect();
    let run = layers.chunk_by(|a, b| a == b).min_by_key(|run| run.len()).unwrap_or_default();
    let start = layers.partition_point(|layer| layer < &run[0]);
    Matrix::identity(layers.len()).row_range(start..start + run.len())
}

impl<'a> Part<'a> {
    /// From a generator of the centre, with its minimal polynomial.
    fn new(piece: Piece, f: &[Integer], pari: &'a Pari<'a>, context: &Context) -> Result<Self> {
        let (field, root) = pari.number_field(f)?;
        let powers = |x: &Matrix| -> Vec<_> {
            let all = std::iter::successors(Some(Matrix::identity(x.rows())), |y| Some(y * x));
            all.take(field.degree).collect()
        };
        let in_field: Vec<_> =
            powers(&field.multiplication(&root)?).iter().map(|x| x.row(0)).collect();
        let integral_basis = Matrix::stack(field.degree, &in_field).inverse(context)?;
        let actions = combinations(&integral_basis, &powers(&piece.actions[0]), piece.basis.rows());
        Ok(Self { field, scalars: Piece { actions, ..piece } })
    }

    /// A submodule, in echelon form in the part's coordinates, under the algebra that `actions`
    /// span. It is simple unless the division algebra is unknown.
    pub(super) fn simple_module(
        &self,
        actions: &[Matrix],
        pari: &Pari<'_>,
        context: &Context,
    ) -> Result<(Matrix, Division)> {
        let (n, d) = (self.scalars.basis.rows(), self.field.degree);
        let mut corner = Piece { basis: Matrix::identity(n), actions: actions.to_vec() };
        let division = loop {
            let dimension = Matrix::flatten(&corner.actions).echelon(context)?.rows() / d;
            // A space no larger than the columns of a matrix algebra is simple already.
            if dimension == 1 || (n / d).pow(2) == dimension {
                break Division::Field;
            }
            match self.zero_divisor_kernel(&corner, dimension, pari, context)? {
                Continue(subspace) => corner = corner_on(&corner, &subspace, context)?,
                Break(division) => break division,
            }
        };
        let images: Vec<_> = actions.iter().map(|x| &corner.basis.row(0) * x).collect();
        Ok((Matrix::stack(n, &images).echelon(context)?, division))
    }

    /// The kernel of a zero divisor in a corner of this dimension, or what is known if none is found.
    fn zero_divisor_kernel(
        &self,
        corner: &Piece,
        dimension: usize,
        pari: &Pari<'_>,
        context: &Context,
    ) -> Result<ControlFlow<Division, Matrix>> {
        let basis = short_integral_basis(&corner.actions, pari, context)?;
        let scalars = restrict(&self.scalars.actions, &corner.basis);
        let (central, mut random) =
            (short_integral_basis(&scalars, pari, context)?, context.random());
        for attempt in 0..if dimension == 4 { TRIES_BEFORE_CONIC } else { TRIES } {
            context.report("search for a zero divisor", attempt, None)?;
            // A central summand makes factors over the centre show over Q.
            let shift = short_element(&central, central.len() + attempt, &mut random);
            let x = &short_element(&basis, attempt, &mut random) + &shift;
            let f = pari.eigenvalue_polynomials(&x)?.swap_remove(0);
            let subspace = kernel(&f, &x, context)?;
            if subspace.rows() < x.rows() {
                return Ok(Continue(subspace));
            }
        }
        if dimension > 4 {
            return Ok(Break(Division::Unknown(dimension)));
        }

        // A bracket has reduced trace 0, and so anticommutes with its own brackets.
        let bracket = |x: &Matrix| basis.iter().map(|y| x.bracket(y)).find(|z| !z.is_zero());
        let i = basis.iter().find_map(bracket).expect("the algebra is not commutative");
        let [i, j] = [bracket(&i).expect("a bracket is not central"), i].map(|x| x.primitive());
        if let Some(nilpotent) = [&i, &j].into_iter().find(|&x| (x * x).is_zero()) {
            return nilpotent.kernel(context).map(Continue);
        }
        let first_rows = |all: &[Matrix]| {
            Matrix::stack(i.rows(), &all.iter().map(|x| x.row(0)).collect::<Vec<_>>())
        };
        let squares =
            first_rows(&scalars).coordinates(&first_rows(&[&i * &i, &j * &j]), context)?;
        let kind = self.field.quaternions(&squares)?;
        if kind != Quaternions::Split {
            return Ok(Break(Division::Quaternions(kind)));
        }
        let point = combinations(&self.field.conic_point(&squares)?, &scalars, i.rows());
        let [x, y, z] = &point[..] else { return Ok(Break(Division::Unknown(4))) };
        let subspace = (&(x + &(y * &i)) + &(z * &j)).kernel(context)?;
        Ok(if 2 * subspace.rows() == i.rows() {
            Continue(subspace)
        } else {
            Break(Division::Unknown(4))
        })
    }
}

/// The elements that map all of the piece into a subspace, restricted to it.
fn corner_on(piece: &Piece, subspace: &Matrix, context: &Context) -> Result<Piece> {
    let forms = subspace.transpose().kernel(context)?.transpose();
    let values: Vec<_> = piece.actions.iter().map(|x| x * &forms).collect();
    let solutions = Matrix::flatten(&values).kernel(context)?;
    let actions = combinations(&solutions, &piece.actions, piece.basis.rows());
    Ok(Piece { basis: piece.basis.clone(), actions }.restrict(subspace))
}

/// A reduced basis of the integer matrices in the span of some.
fn short_integral_basis(
    matrices: &[Matrix],
    pari: &Pari<'_>,
    context: &Context,
) -> Result<Vec<Matrix>> {
    short_basis(&Lattice::in_span(matrices, matrices[0].rows(), context)?.basis, pari)
}

/// The members of a basis in turn, and then ever longer random sums of them.
fn short_element(basis: &[Matrix], attempt: usize, random: &mut Random) -> Matrix {
    basis.get(attempt).cloned().unwrap_or_else(|| {
        let terms = (0..2 + (attempt - basis.len()).isqrt() / 2).map(|_| {
            let sign = if random.random() { 1 } else { -1 };
            (sign.into(), &basis[random.random_range(0..basis.len())])
        });
        Matrix::combination(basis[0].shape(), terms)
    })
}

/// The kernel of f(x), for a factor f of the characteristic polynomial.
fn kernel(f: &[Integer], x: &Matrix, context: &Context) -> Result<Matrix> {
    Matrix::identity(x.rows()).times_polynomial(f, x, context)?.kernel(context)
}
