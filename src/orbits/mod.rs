//! The orbits of any subgroup of GL(d,q) on subspaces.
//!
//! The cost follows the number of orbits, and not that of the subspaces. The group's order is proved
//! by Schreier and Sims. Every later order is known before its generators are, so chance changes the
//! time and the choice of representatives, and never the truth. `docs/orbits.md` has the method.
//!
//! ```
//! use stabgen::orbits::{Problem, Question, solve};
//! use stabgen::{Context, Field};
//!
//! // Up to equivalence there are 6 binary codes of length 4 and dimension 2.
//! let symmetric = [vec![1, 0, 2, 3], vec![1, 2, 3, 0]];
//! let problem = Problem::from_permutations(Field::new(2)?, 4, &symmetric, Question::Orbits(2))?;
//! let answer = solve(&problem, &Context::default())?;
//! assert_eq!(answer.count, 6);
//! assert_eq!(answer.group_order, 24);
//! # Ok::<(), stabgen::Error>(())
//! ```

mod complements;
mod fibre;
mod flags;
mod frame;
mod hyperplanes;
mod ladder;
mod least;
mod meter;
mod partition;
mod single;
mod split;
#[cfg(test)]
mod tests;

use malachite::Natural;
use rayon::prelude::*;

pub(crate) use self::complements::{Complements, Tally};
use self::frame::Framed;
pub(crate) use self::frame::{Frame, triangular_basis};
use self::ladder::{Class, Ladder, Want};
pub(crate) use self::least::least;
use crate::error::{internal, invalid};
use crate::finite::{Field, Matrix, Subspace, check_dimension};
use crate::group::{self, Element, Subgroup};
use crate::{Action, Context, Result};

/// What is asked of the group.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Question {
    /// All its orbits on the subspaces of this dimension.
    Orbits(usize),
    /// Their number.
    Count(usize),
    /// The orbit of the span of these rows.
    Stabiliser(Matrix),
    /// The orbit of the first span, and an element that takes it to the second.
    Transporter(Matrix, Matrix),
}

/// A subgroup H of GL(d,q), and a question.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Problem {
    /// GF(q).
    pub field: Field,
    /// The dimension d of the whole space.
    pub degree: usize,
    /// Any generators of H.
    pub generators: Vec<Matrix>,
    /// What is asked.
    pub question: Question,
    /// The side on which the matrices of the problem and of the answer act.
    pub action: Action,
}

impl Problem {
    /// The problem in which the generators act on rows.
    pub fn new(field: Field, degree: usize, generators: Vec<Matrix>, question: Question) -> Self {
        Self { field, degree, generators, question, action: Action::Row }
    }

    /// The problem in which H permutes the coordinates. Each permutation lists the images of 0, 1,
    /// and so on, and fixes the coordinates that it does not reach.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`](crate::Error::Invalid) for a list that is no permutation, or is too long.
    pub fn from_permutations(
        field: Field,
        degree: usize,
        permutations: &[Vec<u32>],
        question: Question,
    ) -> Result<Self> {
        let matrix = |(number, images): (usize, &Vec<u32>)| {
            let mut sorted = images.clone();
            sorted.sort_unstable();
            if images.len() > degree || !(0..).zip(sorted).all(|(point, image)| point == image) {
                return Err(invalid!("generator {number} is no permutation of {degree} points"));
            }
            let mut matrix = Matrix::zero(field, degree, degree);
            (0..degree).for_each(|i| matrix.set(i, images.get(i).map_or(i, |&j| j as usize), 1));
            Ok(matrix)
        };
        Ok(Self::new(
            field,
            degree,
            (1..).zip(permutations).map(matrix).collect::<Result<_>>()?,
            question,
        ))
    }
}

/// One orbit.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Orbit {
    /// The basis of one of its subspaces, in reduced row echelon form.
    pub representative: Matrix,
    /// The number of its subspaces.
    pub length: Natural,
    /// Generators of the stabiliser of the representative in H.
    pub stabiliser: Vec<Matrix>,
}

/// The orbits, in the caller's coordinates.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Answer {
    /// The order of H.
    pub group_order: Natural,
    /// The number of orbits that were asked for.
    pub count: usize,
    /// The orbits, shortest first. There are none for [`Question::Count`].
    pub orbits: Vec<Orbit>,
    /// For [`Question::Transporter`], an element of H that does it, if there is one.
    pub transporter: Option<Matrix>,
}

/// Answers the question.
///
/// # Errors
///
/// [`Error::Invalid`](crate::Error::Invalid) for a singular generator or sizes that do not fit;
/// [`Error::Limit`](crate::Error::Limit) if there are too many orbits or points to hold.
pub fn solve(problem: &Problem, context: &Context) -> Result<Answer> {
    check_problem(problem, context)?;
    let span = |rows: &Matrix| Subspace::span(rows.clone());
    let (subspace, image) = match &problem.question {
        Question::Orbits(dimension) => {
            return View::new(problem, *dimension, context)?.all(true, context);
        }
        Question::Count(dimension) => {
            return View::new(problem, *dimension, context)?.all(false, context);
        }
        Question::Stabiliser(rows) => (span(rows), None),
        Question::Transporter(rows, image) => (span(rows), Some(span(image))),
    };
    let view = View::new(problem, subspace.dimension(), context)?;
    let image = image.filter(|image| image.dimension() == subspace.dimension());
    let (rows, goal) = (view.inward(&subspace), image.as_ref().map(|image| view.inward(image)));
    let (stabiliser, transporter) =
        single::stabiliser(&view.framed, &rows, goal.as_ref(), context)?;
    let transporter = transporter.map(|g| view.element(&g));
    if transporter.as_ref().is_some_and(|g| Some(subspace.image(g)) != image) {
        return Err(internal!("the transporter misses the image"));
    }
    Ok(Answer {
        group_order: view.order(),
        count: 1,
        orbits: vec![view.orbit(subspace, &stabiliser)?],
        transporter: transporter.map(|g| g.acting(problem.action)),
    })
}

fn check_problem(
    Problem { field, degree, generators, question, .. }: &Problem,
    context: &Context,
) -> Result<()> {
    check_dimension(*degree, context)?;
    let check =
        |name: &dyn std::fmt::Display, matrix: &Matrix| match (matrix.field(), matrix.columns()) {
            (other, _) if other != *field => {
                Err(invalid!("{name} is over the field {other}, not {field}"))
            }
            (_, length) if length != *degree => {
                Err(invalid!("{name} has rows of length {length}, not {degree}"))
            }
            _ => Ok(()),
        };
    for (number, g) in (1..).zip(generators) {
        check(&format_args!("generator {number}"), g)?;
        if g.rows() != *degree || g.rank() < *degree {
            return Err(invalid!("generator {number} is singular, so it lies in no group"));
        }
    }
    match question {
        Question::Orbits(dimension) | Question::Count(dimension) if dimension > degree => {
            Err(invalid!("dimension: {field}^{degree} has no subspace of dimension {dimension}"))
        }
        Question::Orbits(_) | Question::Count(_) => Ok(()),
        Question::Stabiliser(rows) => check(&"the subspace", rows),
        Question::Transporter(rows, image) => {
            check(&"the subspace", rows).and(check(&"the image", image))
        }
    }
}

/// The group as the methods see it: on rows, in its own basis, and above half the dimension on the
/// dual space.
struct View {
    framed: Framed,
    action: Action,
    is_dual: bool,
    dimension: usize,
}

impl View {
    fn new(problem: &Problem, dimension: usize, context: &Context) -> Result<Self> {
        let &Problem { field, degree, action, .. } = problem;
        let is_dual = 2 * dimension > degree;
        let generators: Vec<_> =
            problem.generators.iter().map(|g| dual(g.clone().acting(action), is_dual)).collect();
        let framed = Framed::new(field, degree, &generators, context)?;
        Ok(Self { framed, action, is_dual, dimension: dimension.min(degree - dimension) })
    }

    fn order(&self) -> Natural {
        self.framed.group.order(self.framed.frame.prime.get())
    }

    fn inward(&self, subspace: &Subspace) -> Matrix {
        let rows = if self.is_dual { subspace.annihilator() } else { subspace.basis().clone() };
        Subspace::span(&rows * &self.framed.inverse).into_basis()
    }

    fn outward(&self, subspace: &Subspace) -> Subspace {
        let subspace = subspace.image(&self.framed.basis);
        if self.is_dual { Subspace::span(subspace.annihilator()) } else { subspace }
    }

    /// An element on the caller's rows.
    fn element(&self, g: &Matrix) -> Matrix {
        dual(self.framed.restore(g), self.is_dual)
    }

    /// The orbit of one of the caller's subspaces, with its stabiliser checked.
    fn orbit(&self, subspace: Subspace, stabiliser: &Subgroup<Matrix>) -> Result<Orbit> {
        let generators: Vec<_> =
            stabiliser.tops.iter().chain(&stabiliser.base).map(|g| self.element(g)).collect();
        if generators.iter().any(|g| !subspace.contains(&(subspace.basis() * g))) {
            return Err(internal!("an element of a stabiliser moves its subspace"));
        }
        Ok(Orbit {
            representative: subspace.into_basis(),
            length: self.order() / stabiliser.order(self.framed.frame.prime.get()),
            stabiliser: generators.into_iter().map(|g| g.acting(self.action)).collect(),
        })
    }

    fn all(&self, is_listing: bool, context: &Context) -> Result<Answer> {
        let Framed { frame, group, basis, .. } = &self.framed;
        let subspaces = group::gaussian(&frame.field.order().into(), basis.rows(), self.dimension);
        meter::check_estimate(&subspaces, &self.order(), size_of::<Class>() as u64, context)?;
        let mut ladder = Ladder::new(frame, &frame.sections, group, context);
        let last = if is_listing { Want::Stabilisers } else { Want::Orders };
        for dimension in 1..=self.dimension {
            ladder.climb(if dimension < self.dimension { Want::Fusions } else { last })?;
        }
        let classes = std::mem::take(&mut ladder.classes);
        drop(ladder);
        let count = classes.len();
        let orbit =
            |class: Class| {
                Some(self.orbit(
                    self.outward(&class.subspace),
                    &class.stabiliser.filter(|_| is_listing)?,
                ))
            };
        let mut orbits: Vec<_> =
            classes.into_par_iter().filter_map(orbit).collect::<Result<_>>()?;
        orbits.sort_by_cached_key(|orbit| orbit.length.clone());
        Ok(Answer { group_order: self.order(), count, orbits, transporter: None })
    }
}

/// The matrix on the dual space, if that is wanted.
fn dual(g: Matrix, is_dual: bool) -> Matrix {
    if is_dual { g.inverted().transposed() } else { g }
}
