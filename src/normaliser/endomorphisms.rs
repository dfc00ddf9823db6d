//! Random endomorphisms of a system of subspaces, without a basis of their algebra.
//!
//! An endomorphism is a matrix X with UX inside U for every subspace U (Schwingel, section 2.3). Only
//! the equations on the unknowns of a [`Program`] are kept, and only as many as turn out to matter: a
//! random solution is tested on all subspaces, and if it fails then random conditions from the
//! subspaces that it moves are added. With n unknowns and r independent equations that takes
//! O(r d^3 + r^2 n) field operations in all.

use rand::RngExt;

use super::adapted::Adapted;
use super::links::Lattice;
use super::program::Program;
use crate::context::Random;
use crate::finite::{Matrix, Subspace, check_memory};
use crate::{Context, Result};

/// One link takes about as long to find and to spin as this many equations. From 2 to 16, a mixed
/// batch of systems takes the same time, though five generic subspaces favour the low end.
const EQUATIONS_PER_LINK: usize = 16;
/// Up to this dimension any program is good enough: 4 and 64 time alike in dimensions 12 and 24.
const SMALL: usize = 16;
/// More links than this seldom lead to a better program: 64 and 1024 time alike in dimension 400.
const MOST_LINKS: usize = 256;
/// Equations are made in batches whose weights take about this many bytes. A quarter or four
/// times as many time alike on `five-subspaces 200`.
const BATCH_BYTES: u64 = 1 << 21;

/// The conditions that a matrix keeps one subspace.
pub(super) struct Invariance {
    basis: Matrix,
    /// Its columns are a basis of the subspace's annihilator.
    functionals: Matrix,
}

impl Invariance {
    pub(super) fn new(subspace: &Subspace) -> Self {
        Self { basis: subspace.basis().clone(), functionals: subspace.annihilator().transposed() }
    }

    pub(super) fn holds_for(&self, matrix: &Matrix) -> bool {
        (&(&self.basis * matrix) * &self.functionals).is_zero()
    }
}

/// An algebra of matrices, known by its random elements.
pub(crate) trait Sampler {
    /// An upper bound on the dimension of the algebra. Drawing brings it down to the truth.
    fn dimension_bound(&self) -> usize;

    /// A uniformly random element.
    fn draw(&mut self, random: &mut Random) -> Result<Matrix>;
}

pub(super) struct Endomorphisms<'a> {
    conditions: Vec<Invariance>,
    /// Whether the conditions and the program are for the annihilators, and so for the transpose.
    is_dual: bool,
    program: Program,
    equations: Subspace,
    context: &'a Context,
}

impl<'a> Endomorphisms<'a> {
    pub(super) fn new(
        subspaces: &[Subspace],
        adapted: &Adapted,
        random: &mut Random,
        context: &'a Context,
    ) -> Result<Self> {
        let (field, size) = (adapted.basis.field(), adapted.basis.rows());
        // Small subspaces meet in little, and so give the better links.
        let total: usize = subspaces.iter().map(Subspace::dimension).sum();
        if size > SMALL && 2 * total > subspaces.len() * size {
            let duals: Vec<_> = subspaces.iter().map(|u| Subspace::span(u.annihilator())).collect();
            let adapted = Adapted::new(field, size, &duals, context)?;
            return Ok(Self { is_dual: true, ..Self::new(&duals, &adapted, random, context)? });
        }
        let program = best_program(subspaces, adapted, random, context)?;
        let conditions = subspaces.iter().map(Invariance::new).collect();
        let equations = Subspace::zero(field, program.unknowns());
        Ok(Self { conditions, is_dual: false, program, equations, context })
    }
}

impl Sampler for Endomorphisms<'_> {
    fn dimension_bound(&self) -> usize {
        self.equations.ambient() - self.equations.dimension()
    }

    fn draw(&mut self, random: &mut Random) -> Result<Matrix> {
        loop {
            self.context.check()?;
            let matrix = self.program.evaluate(&self.equations.random_solution(random));
            let moved: Vec<usize> = (0..self.conditions.len())
                .filter(|&i| !self.conditions[i].holds_for(&matrix))
                .collect();
            if moved.is_empty() {
                return Ok(if self.is_dual { matrix.transposed() } else { matrix });
            }
            while self.add_equations(&moved, matrix.rows(), random)? {}
        }
    }
}

impl Endomorphisms<'_> {
    /// Adds a batch of equations from these subspaces, and tells whether another is likely to pay.
    fn add_equations(&mut self, moved: &[usize], size: usize, random: &mut Random) -> Result<bool> {
        let (field, context) = (self.equations.field(), self.context);
        let (known, unknowns) = (self.equations.dimension(), self.equations.ambient());
        let fitting = (BATCH_BYTES / Matrix::bytes(field, size, size)) as usize;
        let count = fitting.clamp(16, 128).min(self.dimension_bound() + 4);
        context.report("equation", known, None)?;
        let bytes = Matrix::bytes(field, known + count, unknowns)
            + Matrix::bytes(field, count * size, size);
        check_memory(2 * bytes, format_args!("the equations in {unknowns} unknowns"), context)?;
        let mut vectors = Matrix::zero(field, 0, size);
        let mut functionals = vectors.clone();
        let start = random.random_range(0..moved.len());
        for turn in 0..moved.len().min(count) {
            let condition = &self.conditions[moved[(start + turn) % moved.len()]];
            let share = (count - turn).div_ceil(moved.len());
            let left = Matrix::random(field, share, condition.basis.rows(), random);
            let right = Matrix::random(field, condition.functionals.columns(), share, random);
            vectors.append(&(&left * &condition.basis));
            functionals.append(&(&condition.functionals * &right).transposed());
        }
        let new =
            self.equations.extend(&self.program.equations(&vectors, &functionals, context)?);
        Ok(4 * new.rows() >= 3 * count && self.dimension_bound() > 1)
    }
}

/// Explores the lattice for as long as the equations that it may save would cost more.
fn best_program(
    subspaces: &[Subspace],
    adapted: &Adapted,
    random: &mut Random,
    context: &Context,
) -> Result<Program> {
    let (field, size) = (adapted.basis.field(), adapted.basis.rows());
    let conditions: usize = subspaces.iter().map(|u| u.dimension() * (size - u.dimension())).sum();
    let most_equations =
        |program: &Program| program.unknowns() - size.pow(2).saturating_sub(conditions);
    // A link keeps a projection, an obstruction, an ambiguity and two subspaces, some of them twice.
    let affordable = context.limits().memory / (8 * Matrix::bytes(field, size, size));
    let (plain, mut lattice) = (Program::of_seeds(adapted, context)?, Lattice::new(subspaces));
    let (mut best, mut effort) = (None, 4);
    while effort <= MOST_LINKS.min(affordable as usize)
        && most_equations(best.as_ref().unwrap_or(&plain)) > 2 * effort * EQUATIONS_PER_LINK
    {
        let known = lattice.links.len();
        for _ in 0..effort.div_ceil(2).max(4) {
            context.check()?;
            lattice.explore(random);
        }
        if lattice.links.len() > known {
            let program = Program::spin(&plain, &lattice, random, context)?;
            if program.unknowns() < best.as_ref().unwrap_or(&plain).unknowns() {
                best = Some(program);
            }
        }
        effort *= 2;
    }
    Ok(best.unwrap_or(plain))
}
