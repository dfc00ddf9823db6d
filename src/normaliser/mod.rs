//! The subgroup of GL(d,q) that fixes each of a list of subspaces, and transporters between lists.
//!
//! As in Chapter 2 of Schwingel's thesis, the group is the group of units of the algebra of all
//! matrices that keep the subspaces. Here the algebra is described through the decomposition of the
//! system of subspaces into indecomposable summands, so no basis of it is ever written down. If the
//! subspaces generate a distributive lattice, the summands are lines and one elimination for each
//! subspace finds them. Otherwise random endomorphisms do, and the result is then proved.
//!
//! ```
//! use stabgen::normaliser::{Problem, solve};
//! use stabgen::{Context, Field, FiniteMatrix};
//!
//! // GL(3,2) has order 168, and moves the 7 points of the Fano plane transitively.
//! let field = Field::new(2)?;
//! let point = FiniteMatrix::from_rows(field, 3, &[[1, 1, 0]])?;
//! let answer = solve(&Problem::new(field, 3, vec![point]), &Context::default())?;
//! assert!(answer.order == 24 && answer.unipotent_order == 4);
//! # Ok::<(), stabgen::Error>(())
//! ```

mod adapted;
mod algebra;
mod check;
mod endomorphisms;
mod links;
mod local;
mod primitive;
mod program;
mod quiver;
pub(crate) mod structure;
mod summands;
#[cfg(test)]
mod tests;
mod transporter;

use malachite::Natural;

use self::adapted::Adapted;
use self::algebra::Algebra;
use self::endomorphisms::Endomorphisms;
pub(crate) use self::primitive::UnitGroup;
use self::summands::Copies;
use crate::error::{invalid, limit};
use crate::finite::{Field, Matrix, Subspace, check_dimension, check_memory};
use crate::{Action, Context, Result};

/// A list of subspaces of GF(q)^d.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Problem {
    /// GF(q).
    pub field: Field,
    /// d.
    pub dimension: usize,
    /// Each is spanned by the rows of its matrix, which may be dependent or absent.
    pub subspaces: Vec<Matrix>,
    /// As many subspaces again, if a transporter to them is wanted.
    pub images: Option<Vec<Matrix>>,
    /// The side on which the matrices of the answer act.
    pub action: Action,
}

impl Problem {
    /// The problem without images, for matrices that act on rows.
    pub fn new(field: Field, dimension: usize, subspaces: Vec<Matrix>) -> Self {
        Self { field, dimension, subspaces, images: None, action: Action::Row }
    }
}

/// The group, as an extension of a normal p-subgroup by a product of general linear groups.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Answer {
    /// The order of the group, which is always proved.
    pub order: Natural,
    /// Generators of the group.
    pub generators: Vec<Matrix>,
    /// Whether it is proved that they generate all of it. This fails only if Q - 1 is too hard to
    /// factor for some factor GL(n,Q), and then the chance that they do not is below 2^-90.
    pub is_generation_proved: bool,
    /// The order of the unipotent radical 1 + J, for J the radical of the algebra.
    pub unipotent_order: Natural,
    /// The factors of the quotient by 1 + J.
    pub factors: Vec<Factor>,
    /// A block triangular form of the group.
    pub shape: Shape,
    /// A matrix that takes each subspace to its image. If the problem has images, then `None` is a
    /// proof that there is no such matrix.
    pub transporter: Option<Matrix>,
}

/// A factor GL(n,Q) of the reductive quotient.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Factor {
    /// n.
    pub dimension: usize,
    /// Q, a power of q.
    pub field: Natural,
    /// How often its natural module occurs among the composition factors of the space.
    pub multiplicity: usize,
}

/// A basis of the space through a composition series, from the top down.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Shape {
    /// The vectors, as rows.
    pub basis: Matrix,
    /// The runs into which they fall.
    pub blocks: Vec<Block>,
}

/// Adjacent composition factors of one kind, on all of which an element acts by the same matrix.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Block {
    /// The index of their [`Factor`] GL(n,q^e). Each takes ne vectors of the basis.
    pub factor: usize,
    /// How many there are.
    pub repeats: usize,
    /// The later blocks in which the images of these vectors may have a component.
    pub reaches: Vec<usize>,
}

/// Finds the group, and a transporter if the problem has images. Both are checked.
pub fn solve(problem: &Problem, context: &Context) -> Result<Answer> {
    let (field, size, mut random) = (problem.field, problem.dimension, context.random());
    check_dimension(size, context)?;
    let subspaces = spans(problem, &problem.subspaces, "subspace", context)?;
    let images =
        problem.images.as_ref().map(|w| spans(problem, w, "image", context)).transpose()?;
    if let Some(images) = images.as_ref().filter(|images| images.len() != subspaces.len()) {
        let (found, wanted) = (images.len(), subspaces.len());
        return Err(invalid!("the number of images is {found}, but that of subspaces is {wanted}"));
    }

    let adapted = Adapted::new(field, size, &subspaces, context)?;
    let transporter = match &images {
        Some(images) => {
            transporter::transporter((&subspaces, &adapted), images, &mut random, context)?
        }
        None => None,
    };
    if let (Some(g), Some(images)) = (&transporter, &images) {
        check::transporter(g, &subspaces, images)?;
    }

    let algebra = if adapted.is_complete {
        adapted.into_algebra()
    } else {
        let mut endomorphisms = Endomorphisms::new(&subspaces, &adapted, &mut random, context)?;
        let whole = vec![Copies::single(Matrix::identity(field, size))];
        let summands = summands::decompose(whole, &mut endomorphisms, &mut random, context)?;
        quiver::algebra(summands, &mut random, context)?
    };
    check_size(&algebra, context)?;
    let generators = algebra.generators().map(|g| context.check().map(|()| g));
    let generators = generators.collect::<Result<Vec<_>>>()?;
    check::generators(&generators, &subspaces, &mut random, context)?;
    let (factors, unipotent_order) = (algebra.factors(), algebra.unipotent_order());
    Ok(Answer {
        order: factors.iter().map(Factor::order).product::<Natural>() * &unipotent_order,
        generators: generators.into_iter().map(|g| g.acting(problem.action)).collect(),
        is_generation_proved: algebra.classes.iter().all(|c| c.units.semisimple.len() <= 1),
        unipotent_order,
        factors,
        shape: algebra.shape,
        transporter: transporter.map(|g| g.acting(problem.action)),
    })
}

fn spans(
    problem: &Problem,
    list: &[Matrix],
    name: &str,
    context: &Context,
) -> Result<Vec<Subspace>> {
    let (field, size) = (problem.field, problem.dimension);
    let span = |(n, rows): (usize, &Matrix)| {
        context.check()?;
        if rows.field() != field {
            Err(invalid!("{name} {n} is over the field {}, not {field}", rows.field()))
        } else if rows.columns() != size {
            let length = rows.columns();
            Err(invalid!("{name} {n} has vectors of length {length}, but the dimension is {size}"))
        } else {
            Ok(Subspace::span(rows.clone()))
        }
    };
    (1..).zip(list).map(span).collect()
}

fn check_size(algebra: &Algebra, context: &Context) -> Result<()> {
    let (field, size, most) =
        (algebra.basis.field(), algebra.basis.rows(), context.limits().digits);
    let digits = (algebra.dimension as f64 * f64::from(field.order()).log10()) as u64;
    if digits > most {
        return Err(limit!(
            "the order has about {digits} digits, past the limit of {most}; raise `Limits::digits`"
        ));
    }
    let count = algebra.generator_bound();
    check_memory(
        Matrix::bytes(field, count * size, size),
        format_args!("about {count} generators"),
        context,
    )
}
