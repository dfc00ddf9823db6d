//! A straight-line program for an endomorphism X, with few unknowns.
//!
//! Step j gives the image of the j-th vector of a basis. Either the vector is a *seed* in a small
//! invariant subspace, and its image is an unknown vector of that subspace; or it comes from the
//! earlier vectors through a [`Link`], and its image comes from theirs in the same way, plus an
//! unknown vector of the link's ambiguity. The cheapest step is always taken. This is spinning, as in
//! the MeatAxe, and it usually leaves O(d) unknowns for each summand where the matrix has d^2.
//!
//! Every endomorphism is a value of the program, though not every value is an endomorphism. Run
//! forwards, it turns unknowns into a matrix. Run backwards, it turns a linear condition on the matrix
//! into an equation in the unknowns. Either takes O(d^3) field operations and O(d^2) memory.

use std::cell::OnceCell;

use super::adapted::Adapted;
use super::links::{Lattice, Link};
use crate::context::Random;
use crate::finite::{Matrix, Sifter, check_memory};
use crate::{Context, Result};

struct Step {
    /// The link, and the combination of earlier basis vectors that it projects.
    source: Option<(usize, Matrix)>,
    /// The index of the subspace in which the unknown part of the image lies.
    freedom: usize,
}

pub(super) struct Program {
    /// Takes a vector to its coordinates in the basis.
    coordinates: Matrix,
    steps: Vec<Step>,
    /// Bases of invariant subspaces.
    spaces: Vec<Matrix>,
    projections: Vec<Matrix>,
}

/// How far one way of finding basis vectors has been used.
enum Source<'a> {
    Seeds,
    Link {
        index: usize,
        link: &'a Link,
        /// How many basis vectors have been offered to the link.
        seen: usize,
        /// Their obstructions, each beside its coordinates.
        obstructed: Box<Sifter>,
    },
}

impl Program {
    /// The program whose steps are all seeds: the vectors of the adapted basis.
    pub(super) fn of_seeds(adapted: &Adapted, context: &Context) -> Result<Self> {
        let (field, size) = (adapted.basis.field(), adapted.basis.rows());
        let rows: usize = (0..adapted.groups.len()).map(|a| adapted.target_rows(a).count()).sum();
        // Up to three programs hold the subspaces at one time.
        check_memory(3 * Matrix::bytes(field, rows, size), "the invariant subspaces", context)?;
        let groups = adapted.groups.iter().enumerate();
        let seeds = groups.flat_map(|(a, rows)| rows.clone().map(move |_| a));
        let target = |a| adapted.basis.select_rows(adapted.target_rows(a));
        Ok(Self {
            coordinates: adapted.inverse.clone(),
            steps: seeds.map(|freedom| Step { source: None, freedom }).collect(),
            spaces: (0..adapted.groups.len()).map(target).collect(),
            projections: Vec::new(),
        })
    }

    /// The program that uses the links and subspaces of `lattice`, besides the seeds of `plain`.
    pub(super) fn spin(
        plain: &Self,
        lattice: &Lattice,
        random: &mut Random,
        context: &Context,
    ) -> Result<Self> {
        let (field, size) = (plain.coordinates.field(), plain.steps.len());
        let mut spaces = plain.spaces.clone();
        spaces.extend(lattice.subspaces.iter().map(|subspace| subspace.basis().clone()));
        let mut sources: Vec<_> = (0..spaces.len()).map(|space| (space, Source::Seeds)).collect();
        for (index, link) in lattice.links.iter().enumerate() {
            let obstructed = Box::new(Sifter::new(field, link.obstruction.columns() + size));
            sources.push((spaces.len(), Source::Link { index, link, seen: 0, obstructed }));
            spaces.push(link.ambiguity.clone());
        }
        sources.sort_by_key(|(space, _)| spaces[*space].rows());

        let (mut basis, mut spanned) = (Matrix::zero(field, 0, size), Sifter::new(field, size));
        let mut steps = Vec::with_capacity(size);
        let mut at = 0;
        while steps.len() < size {
            context.check()?;
            let (freedom, source) = &mut sources[at];
            let freedom = *freedom;
            if let Some((vector, source)) =
                source.next(&spaces[freedom], &basis, &mut spanned, random)
            {
                basis.append(&vector);
                steps.push(Step { source, freedom });
                at = 0;
            } else if matches!(source, Source::Seeds) {
                sources.remove(at);
            } else {
                at += 1;
            }
        }
        let coordinates = basis.inverse().expect("each vector was new");
        let projections = lattice.links.iter().map(|link| link.projection.clone()).collect();
        Ok(Self { coordinates, steps, spaces, projections })
    }

    pub(super) fn unknowns(&self) -> usize {
        self.steps.iter().map(|step| self.spaces[step.freedom].rows()).sum()
    }

    /// The matrix for these values of the unknowns.
    pub(super) fn evaluate(&self, values: &Matrix) -> Matrix {
        let size = self.steps.len();
        let (mut images, mut used) = (Matrix::zero(values.field(), size, size), 0);
        for (j, step) in self.steps.iter().enumerate() {
            let space = &self.spaces[step.freedom];
            let mut image = &values.block(0..1, used..used + space.rows()) * space;
            if let Some((link, combination)) = &step.source {
                image.add_product(&(combination * &images), &self.projections[*link]);
            }
            images.set_row(j, &image, 0);
            used += space.rows();
        }
        &self.coordinates * &images
    }

    /// For each row u of `vectors` and the same row w of `functionals`, the equation uX.w = 0.
    pub(super) fn equations(
        &self,
        vectors: &Matrix,
        functionals: &Matrix,
        context: &Context,
    ) -> Result<Matrix> {
        let (field, count) = (vectors.field(), vectors.rows());
        // The condition is the sum over j of the dot product of weights[j] with the j-th image.
        let mut weights = vec![Matrix::zero(field, count, self.steps.len()); self.steps.len()];
        let coordinates = vectors * &self.coordinates;
        for n in 0..count {
            coordinates
                .support(n)
                .for_each(|(j, x)| weights[j].add_row_multiple(n, functionals, n, x));
        }
        let mut equations = Matrix::zero(field, count, self.unknowns());
        let mut unused = equations.columns();
        let spaces: Vec<OnceCell<Matrix>> = vec![OnceCell::new(); self.spaces.len()];
        let projections: Vec<OnceCell<Matrix>> = vec![OnceCell::new(); self.projections.len()];
        for step in self.steps.iter().rev() {
            context.check()?;
            let weight = weights.pop().expect("there is one for each step");
            let space = spaces[step.freedom].get_or_init(|| self.spaces[step.freedom].transposed());
            unused -= space.columns();
            equations.set_block(0, unused, &(&weight * space));
            if let Some((link, combination)) = &step.source {
                let pulled = &weight
                    * projections[*link].get_or_init(|| self.projections[*link].transposed());
                combination.support(0).for_each(|(i, x)| weights[i].add_multiple(&pulled, x));
            }
        }
        Ok(equations)
    }
}

impl Source<'_> {
    /// A vector outside `spanned`, which gains it, with the link and combination that it comes from.
    fn next(
        &mut self,
        space: &Matrix,
        basis: &Matrix,
        spanned: &mut Sifter,
        random: &mut Random,
    ) -> Option<(Matrix, Option<(usize, Matrix)>)> {
        let (field, size) = (basis.field(), basis.columns());
        let Self::Link { index, link, seen, obstructed } = self else {
            // A random seed generates most. The rows are there to show that none is left.
            let draws = std::iter::repeat_with(|| space.random_combination(random)).take(2);
            let mut seeds = draws.chain((0..space.rows()).map(|i| space.row(i)));
            return seeds.find(|seed| spanned.insert(seed.clone())).map(|seed| (seed, None));
        };
        let codimension = link.obstruction.columns();
        while *seen < basis.rows() {
            let mut row =
                (&basis.row(*seen) * &link.obstruction).beside(&Matrix::zero(field, 1, size));
            row.set(0, codimension + *seen, 1);
            *seen += 1;
            if let Some(pivot) = obstructed.sift(&mut row).filter(|&pivot| pivot < codimension) {
                obstructed.push(row, pivot);
                continue;
            }
            let combination = &row.block(0..1, codimension..codimension + basis.rows()) * basis;
            let vector = &combination * &link.projection;
            if spanned.insert(vector.clone()) {
                return Some((vector, Some((*index, row.block(0..1, codimension..row.columns())))));
            }
        }
        None
    }
}
