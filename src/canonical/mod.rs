//! Canonical forms of vectors and subspaces under a p-subgroup P of GL(d,q), where p divides q.
//!
//! This is Chapter 3 of Schwingel's thesis. In a suitable basis P is upper unitriangular, and each
//! orbit has one least point. A *base* of P, a list whose tails generate a chief series, leads to that
//! point one coordinate at a time, and what remains of the base is a base of the stabiliser. No orbit
//! is listed and no choice is random. A [`Group`] holds the base, which is most of the work.
//!
//! ```
//! use stabgen::canonical::{Point, Problem, solve};
//! use stabgen::{Context, Field, FiniteMatrix};
//!
//! // The unitriangular group of order 8 on GF(2)^3: Schwingel's example 3.3.1.
//! let matrix = |rows: &[[u32; 3]]| FiniteMatrix::from_rows(Field::new(2)?, 3, rows);
//! let a = matrix(&[[1, 1, 0], [0, 1, 0], [0, 0, 1]])?;
//! let b = matrix(&[[1, 0, 0], [0, 1, 1], [0, 0, 1]])?;
//! let problem = Problem::new(vec![a, b], Point::Vector(matrix(&[[0, 1, 1]])?));
//! let answer = solve(&problem, &Context::default())?;
//! assert_eq!(answer.canonical, Point::Vector(matrix(&[[0, 1, 0]])?));
//! assert!(answer.group_order == 8 && answer.stabiliser_order == 4);
//! # Ok::<(), stabgen::Error>(())
//! ```

mod base;
mod flag;
mod multiplier;
mod orbit;
pub(crate) mod stabilise;
#[cfg(test)]
mod tests;

use malachite::Natural;
use malachite::base::num::arithmetic::traits::Pow;

pub(crate) use self::base::Sieve;
pub(crate) use self::orbit::least;
use crate::error::{internal, invalid};
use crate::finite::{Field, Matrix, Subspace, check_dimension};
use crate::{Action, Context, Result};

/// What the group moves.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Point {
    /// A vector, as a matrix with one row.
    Vector(Matrix),
    /// The span of the rows. In an answer they are in reduced row echelon form.
    Subspace(Matrix),
}

impl Point {
    /// The vector, or the vectors that span the subspace.
    pub fn rows(&self) -> &Matrix {
        let (Self::Vector(rows) | Self::Subspace(rows)) = self;
        rows
    }

    /// The point of the same kind that `rows` give, in the form that is unique to it.
    fn with_rows(&self, rows: Matrix) -> Self {
        match self {
            Self::Vector(_) => Self::Vector(rows),
            Self::Subspace(_) => Self::Subspace(Subspace::span(rows).into_basis()),
        }
    }

    fn moved(&self, g: &Matrix) -> Self {
        self.with_rows(self.rows() * g)
    }
}

/// A p-group and a point.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Problem {
    /// Any generators of the group, in any basis.
    pub generators: Vec<Matrix>,
    /// The point. It also gives the field and the dimension.
    pub point: Point,
    /// The side on which the matrices of the problem and of the answer act.
    pub action: Action,
}

impl Problem {
    /// The problem in which the generators act on rows.
    pub fn new(generators: Vec<Matrix>, point: Point) -> Self {
        Self { generators, point, action: Action::Row }
    }
}

/// A canonical form, all in the caller's coordinates.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Answer {
    /// The point that stands for the orbit. It depends only on the group and the orbit.
    pub canonical: Point,
    /// An element of the group that takes the given point to `canonical`.
    pub transporter: Matrix,
    /// A base of the stabiliser of `canonical`: one generator for each factor p of its order.
    pub stabiliser: Vec<Matrix>,
    /// The order of the group.
    pub group_order: Natural,
    /// The order of the stabiliser.
    pub stabiliser_order: Natural,
}

/// Finds the canonical form of one point. For several, prepare a [`Group`].
pub fn solve(problem: &Problem, context: &Context) -> Result<Answer> {
    let Problem { generators, point, action } = problem;
    let dimension = generators.first().unwrap_or(point.rows()).columns();
    check_point(point, point.rows().field(), dimension)?;
    Group::new(point.rows().field(), dimension, generators, *action, context)?
        .canonical(point, context)
}

/// A p-subgroup of GL(d,q), prepared to serve many points.
///
/// ```
/// use stabgen::canonical::{Group, Point};
/// use stabgen::{Action, Context, Field, FiniteMatrix};
///
/// let (field, context) = (Field::new(5)?, Context::default());
/// let shear = FiniteMatrix::from_rows(field, 2, &[[1, 1], [0, 1]])?;
/// let group = Group::new(field, 2, &[shear], Action::Row, &context)?;
/// let mut forms = std::collections::HashSet::new();
/// for n in 0..25 {
///     let point = Point::Vector(FiniteMatrix::from_rows(field, 2, &[[n / 5, n % 5]])?);
///     forms.insert(group.canonical(&point, &context)?.canonical);
/// }
/// assert_eq!(forms.len(), 9, "5 fixed vectors, and 4 orbits of length 5");
/// # Ok::<(), stabgen::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Group {
    action: Action,
    /// The rows of `flag` are the basis in which `base` is written, acting on rows.
    flag: Matrix,
    flag_inverse: Matrix,
    base: Vec<Matrix>,
}

impl Group {
    /// Prepares the group that `generators` generate, and refuses it if it is not a p-group.
    pub fn new(
        field: Field,
        dimension: usize,
        generators: &[Matrix],
        action: Action,
        context: &Context,
    ) -> Result<Self> {
        check_dimension(dimension, context)?;
        for (n, g) in (1..).zip(generators) {
            if g.field() != field {
                return Err(invalid!("generator {n} is over the field {}, not {field}", g.field()));
            } else if (g.rows(), g.columns()) != (dimension, dimension) {
                let (rows, columns) = (g.rows(), g.columns());
                return Err(invalid!(
                    "generator {n} has size {rows} by {columns}, but the dimension is {dimension}"
                ));
            }
        }
        let generators: Vec<Matrix> = generators.iter().map(|g| g.clone().acting(action)).collect();
        let flag = flag::flag_basis(field, dimension, &generators, context)?;
        let flag_inverse = flag.inverse().ok_or_else(|| internal!("the flag is not a basis"))?;
        let triangular = generators.iter().map(|g| &(&flag * g) * &flag_inverse).collect();
        let base = base::base(field, dimension, triangular, context)?;
        Ok(Self { action, flag, flag_inverse, base })
    }

    /// The order of the group.
    pub fn order(&self) -> Natural {
        self.order_of(&self.base)
    }

    fn order_of(&self, base: &[Matrix]) -> Natural {
        Natural::from(self.flag.field().characteristic()).pow(base.len() as u64)
    }

    /// The canonical form of `point`, with a transporter and the stabiliser, all checked.
    pub fn canonical(&self, point: &Point, context: &Context) -> Result<Answer> {
        check_point(point, self.flag.field(), self.flag.rows())?;
        let least = least(&self.base, point.moved(&self.flag_inverse).rows(), context)?;
        let canonical = point.with_rows(&least.form * &self.flag);
        let there = &least.transporter * &self.flag;
        let back = there.inverse().ok_or_else(|| internal!("the transporter is singular"))?;
        let transporter = &self.flag_inverse * &there;
        let mut stabiliser = least.stabiliser;
        for g in &mut stabiliser {
            context.check()?;
            *g = &back * &(&*g * &there);
        }
        check(point, &canonical, &transporter, &stabiliser, context)?;
        let stabiliser: Vec<_> = stabiliser.into_iter().map(|g| g.acting(self.action)).collect();
        Ok(Answer {
            canonical,
            transporter: transporter.acting(self.action),
            group_order: self.order(),
            stabiliser_order: self.order_of(&stabiliser),
            stabiliser,
        })
    }
}

/// The self-check, for matrices that act on rows.
fn check(
    point: &Point,
    canonical: &Point,
    transporter: &Matrix,
    stabiliser: &[Matrix],
    context: &Context,
) -> Result<()> {
    if point.moved(transporter) != *canonical {
        return Err(internal!("the transporter misses the canonical form"));
    }
    let equations = canonical.rows().clone().right_nullspace().transposed();
    for g in stabiliser {
        context.check()?;
        let is_fixed = match canonical {
            Point::Vector(vector) => &(vector * g) == vector,
            Point::Subspace(basis) => (&(basis * g) * &equations).is_zero(),
        };
        if !is_fixed {
            return Err(internal!("an element of the stabiliser moves the canonical form"));
        }
    }
    Ok(())
}

fn check_point(point: &Point, field: Field, dimension: usize) -> Result<()> {
    let rows = point.rows();
    let name = if let Point::Vector(_) = point { "the vector" } else { "the subspace" };
    if matches!(point, Point::Vector(_)) && rows.rows() != 1 {
        Err(invalid!("the vector has {} rows, not one", rows.rows()))
    } else if rows.field() != field {
        Err(invalid!("{name} is over the field {}, not {field}", rows.field()))
    } else if rows.columns() != dimension {
        let length = rows.columns();
        Err(invalid!("{name} has length {length}, but the generators have dimension {dimension}"))
    } else {
        Ok(())
    }
}
