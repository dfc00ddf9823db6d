//! The image in the totally definite quaternion factors.
//!
//! There a group of units has a finite subgroup of reduced norm 1, which is listed, and the reduced
//! norm embeds the quotient in a free abelian group. The factors are added one at a time, and each
//! time Schreier's lemma cuts the group down to the elements that the order allows.

use malachite::Integer;
use rustc_hash::{FxHashMap, FxHashSet};

use super::centre::Centres;
use super::completion::Completion;
use super::cosets::Cosets;
use super::short::{Generators, distance};
use crate::order::Embedding;
use crate::rational::Matrix;
use crate::{Context, Result};

struct Group {
    /// The elements of reduced norm 1.
    finite: Vec<Matrix>,
    /// Generators modulo those, each with the exponents of its reduced norm.
    free: Vec<(Matrix, Matrix)>,
}

/// Adds generators for the quaternion factors, and returns how many heads have reduced norm 1.
pub(super) fn generate(
    embedding: &Embedding<'_>,
    centres: &Centres<'_>,
    found: &mut Generators,
    context: &Context,
) -> Result<usize> {
    let count = centres.split.first;
    let completion = Completion::new(embedding, 0, centres.split, Some(centres), context)?;
    let mut group = Group { finite: vec![embedding.one()], free: Vec::new() };
    let width = embedding.factors[..count].iter().map(|factor| factor.field.unit_rank()).sum();
    let mut start = 0;
    for factor in 0..count {
        context.report("quaternion factor", factor, Some(count))?;
        let mut new = Group::of_factor(embedding, factor, centres, context)?;
        for (_, norm) in &mut new.free {
            *norm = norm.rearranged((1, width), |_, j| Some((0, start + j)));
        }
        start += embedding.factors[factor].field.unit_rank();
        let is_last = factor + 1 == count;
        let mut cosets =
            Cosets::new(embedding, 0..factor + 1, is_last.then_some(&completion), context);
        group = group.subgroup_of_product(new, &mut cosets, context)?;
    }
    let free = group.free.iter().map(|(g, _)| g.clone());
    for g in few_generators(&group.finite, context)?.into_iter().chain(free) {
        found.push_short(completion.complete(&g, context)?, context)?;
    }
    Ok(group.finite.len())
}

impl Group {
    /// The units of M in one factor. Modulo the centre, a reduced norm matters only up to squares.
    fn of_factor(
        embedding: &Embedding<'_>,
        index: usize,
        centres: &Centres<'_>,
        context: &Context,
    ) -> Result<Self> {
        let (factor, units) = (&embedding.factors[index], centres.multiplied_out(index, context)?);
        let (rank, placed) =
            (factor.field.unit_rank(), |g: &Matrix| embedding.placed_unit(g, index));
        let mut group = Self { finite: Vec::new(), free: Vec::new() };
        let mut exponents = vec![0; rank + 1];
        loop {
            let row =
                Matrix::from_integers(rank + 1, [exponents.iter().copied().map(Integer::from)]);
            let found =
                factor.of_inverse_norm(&centres.groups[index].products(&row, None)?, context)?;
            if row.is_zero() {
                group.finite = found.iter().flat_map(|x| [placed(x), placed(&-x)]).collect();
            } else if let Some(x) = found.first() {
                group.free.push((placed(&x.inverse(context)?), row.column_range(0..rank)));
            }
            let Some(carry) = exponents.iter().position(|&e| e == 0) else { break };
            exponents[..carry].fill(0);
            exponents[carry] = 1;
        }
        let squares = Matrix::identity(rank).scaled(2);
        group
            .free
            .extend((0..rank).map(|i| (placed(&factor.scalar(&units.row(i))), squares.row(i))));
        Ok(group)
    }

    /// The subgroup whose cosets are given, in the product with the group of the next factor.
    fn subgroup_of_product(
        self,
        other: Self,
        cosets: &mut Cosets<'_>,
        context: &Context,
    ) -> Result<Self> {
        let one = Matrix::identity(self.finite[0].rows());
        let (own, mut finite) = (cosets.of(&one, context)?, Vec::new());
        for g in self.finite.iter().flat_map(|a| other.finite.iter().map(move |b| a * b)) {
            cosets.require_room(finite.len(), &g, context)?;
            if cosets.of(&g, context)? == own {
                finite.push(g);
            }
        }
        let mut generators = [self.free, other.free].concat();
        let Some(zero) = generators.first().map(|(_, norm)| Matrix::zero(norm.shape())) else {
            return Ok(Self { finite, free: Vec::new() });
        };
        for part in [&self.finite, &other.finite] {
            generators
                .extend(few_generators(part, context)?.into_iter().map(|g| (g, zero.clone())));
        }

        let mut numbers = FxHashMap::from_iter([(own, 0)]);
        let (mut norms, mut free) = (Matrix::zero((0, zero.columns())), Vec::new());
        let (mut elements, mut done) = (vec![(one, zero)], 0);
        while done < elements.len() {
            context.report("coset of quaternion units", done, None)?;
            for (g, norm) in &generators {
                let (g, norm) = (&elements[done].0 * g, &elements[done].1 + norm);
                cosets.require_room(elements.len(), &g, context)?;
                let number = *numbers.entry(cosets.of(&g, context)?).or_insert(elements.len());
                let Some((first, first_norm)) = elements.get(number) else {
                    elements.push((g, norm));
                    continue;
                };
                let norm = &norm - first_norm;
                if !norms.solve(&norm, context)?.is_some_and(|x| x.is_integral()) {
                    norms =
                        Matrix::stack(norm.columns(), &[&norms, &norm]).hermite_basis(context)?;
                    free.push((&g * &first.inverse(context)?, norm));
                }
            }
            done += 1;
        }
        Ok(Self { finite, free: without_redundant(free, context)? })
    }
}

/// Drops each generator whose norm the others give.
fn without_redundant(
    mut free: Vec<(Matrix, Matrix)>,
    context: &Context,
) -> Result<Vec<(Matrix, Matrix)>> {
    for index in (0..free.len()).rev() {
        let candidate = free.remove(index);
        let others: Vec<_> = free.iter().map(|(_, norm)| norm).collect();
        let lattice = Matrix::stack(candidate.1.columns(), &others).hermite_basis(context)?;
        if !lattice.solve(&candidate.1, context)?.is_some_and(|x| x.is_integral()) {
            free.insert(index, candidate);
        }
    }
    Ok(free)
}

/// Generators of a finite group that is listed. Each at least doubles the subgroup so far.
fn few_generators(elements: &[Matrix], context: &Context) -> Result<Vec<Matrix>> {
    let one = Matrix::identity(elements[0].rows());
    let order =
        |g: &Matrix| std::iter::successors(Some(g.clone()), |x| (*x != one).then(|| x * g)).count();
    let mut candidates: Vec<_> = elements.iter().collect();
    candidates.sort_by_cached_key(|g| (std::cmp::Reverse(order(g)), distance(g)));
    let (mut generators, mut reached) = (Vec::new(), FxHashSet::from_iter([one.clone()]));
    for g in candidates {
        if reached.contains(g) {
            continue;
        }
        generators.push(g.clone());
        let mut pending: Vec<_> = reached.iter().cloned().collect();
        while let Some(x) = pending.pop() {
            context.check()?;
            pending.extend(generators.iter().map(|g| &x * g).filter(|y| reached.insert(y.clone())));
        }
    }
    Ok(generators)
}
