//! The elements of determinant 1 in the factors SL(k,R) that have the congruence subgroup property.
//!
//! The elementary matrices in the group, with one Mennicke matrix where K is totally complex,
//! generate all of SL(k,R) that is 1 modulo N². What is left is a finite group, whose generators are
//! known modulo N² and can be lifted. Lifts are long, so transvections are offered first, and a
//! [`Sieve`] drops whatever the earlier generators already give.

use malachite::Natural;
use malachite::base::num::arithmetic::traits::{CoprimeWith, Lcm, Square};

use super::short::{Generators, distance};
use super::sieve::Sieve;
use crate::order::{Embedding, Factor, Residues, combinations, short_basis};
use crate::pari::Pari;
use crate::rational::{Matrix, integral_relations};
use crate::{Context, Result};

/// Adds generators that are 1 before the factors of `residues`, and have determinant 1 in those.
pub(super) fn generate(
    embedding: &Embedding<'_>,
    residues: &Residues<'_>,
    found: &mut Generators,
    pari: &Pari<'_>,
    context: &Context,
) -> Result<()> {
    let factors = residues.first..embedding.factors.len();
    let ideal = Ideal { embedding, inverse: embedding.ideal.inverse(context)?, pari };
    let [mut coarse, mut fine] =
        [1, 2].map(|power| Sieve::new(embedding, residues, power, context));
    let mut given = Vec::new();
    for index in factors.clone() {
        given.extend(ideal.elementary(index, found, context)?);
        if let Some(g) = mennicke(&embedding.factors[index], &embedding.conductors[index])? {
            given.push(found.push_short(embedding.placed_unit(&g, index), context)?);
        }
    }
    if residues.locals.is_empty() {
        return Ok(());
    }
    given.iter().for_each(|g| fine.insert(g));

    let transvections = ideal.transvections(residues.first, context)?;
    for (done, g) in transvections.iter().enumerate() {
        context.report("transvection", done, Some(transvections.len()))?;
        match fine.contains(g, context)? {
            Some(true) => found.note(g, context)?,
            Some(false) => {
                fine.insert(g);
                given.push(g.clone());
                found.push(g.clone(), context)?;
            }
            None => break,
        }
    }

    given.iter().for_each(|g| coarse.insert(g));
    let mut offer =
        |h: &Matrix, sieve: &mut Sieve<'_>, moduli: &[Natural]| -> Result<Option<Matrix>> {
            if sieve.contains(h, context)? == Some(true) {
                return Ok(None);
            }
            let mut g = embedding.one();
            for index in factors.clone() {
                let factor = &embedding.factors[index];
                let one = Matrix::identity(factor.field.degree).row(0);
                let lift =
                    factor.lift(&embedding.block(h, index), &one, &moduli[index], context)?;
                g = &g * &embedding.placed_unit(&lift, index);
            }
            let g = found.push_short(g, context)?;
            sieve.insert(&g);
            Ok(Some(g))
        };
    let special = residues.special_generators(context)?;
    for (done, h) in special.iter().enumerate() {
        context.report("generator modulo the conductor", done, Some(special.len()))?;
        offer(h, &mut coarse, &embedding.conductors)?.inspect(|g| fine.insert(g));
    }
    // Between N and N² the group is that of the matrices of trace 0, and the diagonal is left.
    let squares: Vec<_> = embedding.conductors.iter().map(Square::square).collect();
    for index in factors.clone() {
        let (factor, d) = (&embedding.factors[index], embedding.factors[index].field.degree);
        for (line, scalar) in
            (1..factor.size).flat_map(|j| factor.scalars.iter().map(move |x| (j, x)))
        {
            let [before, after] = [line - 1, line].map(|j| scalar.masked(|i, _| i / d == j));
            let x = (&before - &after).scaled(&embedding.conductors[index]);
            offer(&embedding.placed(&x, index).plus_scalar(1), &mut fine, &squares)?;
        }
    }
    Ok(())
}

/// The lattice I, to be met with subspaces.
struct Ideal<'a> {
    embedding: &'a Embedding<'a>,
    /// The inverse of its basis.
    inverse: Matrix,
    pari: &'a Pari<'a>,
}

impl Ideal<'_> {
    /// The coordinates in I of some elements, a row for each.
    fn coordinates(&self, elements: &[Matrix]) -> Matrix {
        let all = 0..self.embedding.factors.len();
        let rows: Vec<_> =
            elements.iter().map(|x| self.embedding.coordinates(x, all.clone())).collect();
        &Matrix::stack(self.inverse.rows(), &rows) * &self.inverse
    }

    /// A short basis of the part of I in the lattice with this basis.
    fn meet(&self, basis: &[Matrix], context: &Context) -> Result<Vec<Matrix>> {
        let relations = integral_relations(&self.coordinates(basis), context)?;
        short_basis(&combinations(&relations, basis, self.embedding.one().rows()), self.pari)
    }

    fn basis_at(&self, factor: usize, keep: impl Fn(usize, usize) -> bool) -> Vec<Matrix> {
        let basis = self.embedding.factors[factor].basis_at(keep);
        basis.iter().map(|x| self.embedding.placed(x, factor)).collect()
    }

    /// Adds enough of a factor's elementary matrices in 1 + I to give them all, and returns those.
    ///
    /// The places (i, i + s), modulo k, are taken for s = 1, 2, …, and an entry is left out if
    /// commutators of earlier places give it.
    fn elementary(
        &self,
        factor: usize,
        found: &mut Generators,
        context: &Context,
    ) -> Result<Vec<Matrix>> {
        let k = self.embedding.factors[factor].size;
        let (mut roots, mut listed) = (vec![vec![Vec::new(); k]; k], Vec::new());
        for (step, i) in (1..k).flat_map(|step| (0..k).map(move |i| (step, i))) {
            let j = (i + step) % k;
            let mut known = Vec::new();
            for middle in (1..step).map(|s| (i + s) % k) {
                let (left, right): (&[Matrix], &[Matrix]) = (&roots[i][middle], &roots[middle][j]);
                known.extend(left.iter().flat_map(|x| right.iter().map(move |y| x * y)));
            }
            let mut known = self.coordinates(&known);
            roots[i][j] = self.meet(&self.basis_at(factor, |a, b| (a, b) == (i, j)), context)?;
            for x in &roots[i][j] {
                let (row, g) = (self.coordinates(std::slice::from_ref(x)), x.plus_scalar(1));
                if known
                    .hermite_basis(context)?
                    .solve(&row, context)?
                    .is_some_and(|c| c.is_integral())
                {
                    found.note(&g, context)?;
                } else {
                    known = Matrix::stack(row.columns(), &[known, row]);
                    listed.push(g.clone());
                    found.push(g, context)?;
                }
            }
        }
        Ok(listed)
    }

    /// Unipotent elements of 1 + I in the factors from `first` on, shortest first: triangular ones,
    /// which may join several factors, and conjugates of elementary matrices.
    fn transvections(&self, first: usize, context: &Context) -> Result<Vec<Matrix>> {
        let (factors, mut found) = (first..self.embedding.factors.len(), Vec::new());
        for side in [usize::lt, usize::gt] {
            let basis =
                factors.clone().flat_map(|factor| self.basis_at(factor, |i, j| side(&i, &j)));
            found.extend(self.meet(&basis.collect::<Vec<_>>(), context)?);
        }
        for factor in factors {
            let k = self.embedding.factors[factor].size;
            for (i, j) in (0..k * k).map(|n| (n / k, n % k)).filter(|(i, j)| i != j) {
                let root = self.basis_at(factor, |a, b| (a, b) == (i, j));
                // In large factors, neighbouring lines are enough to choose from.
                let is_near = |a: usize, b: usize| {
                    a != b && (k <= 4 || i.abs_diff(j) == 1 && (a, b) == (j, i))
                };
                let movers = self.basis_at(factor, |a, b| is_near(a, b) && (a == j || b == i));
                for y in movers.iter().flat_map(|y| [y.clone(), -y]) {
                    let (g, inverse) = (y.plus_scalar(1), (-&y).plus_scalar(1));
                    let moved: Vec<_> = root.iter().map(|x| &(&inverse * x) * &g).collect();
                    found.extend(self.meet(&moved, context)?);
                }
            }
        }
        let mut found: Vec<_> = found.iter().map(|x| x.plus_scalar(1)).collect();
        found.sort_by_cached_key(distance);
        Ok(found)
    }
}

/// A generator of the congruence kernel, unless the elementary matrices of level N contain it.
fn mennicke(factor: &Factor<'_>, conductor: &Natural) -> Result<Option<Matrix>> {
    let (field, k) = (&factor.field, factor.size);
    if 2 * field.complex_places < field.degree
        || conductor.coprime_with(Natural::from(field.torsion))
    {
        return Ok(None);
    }
    // The level at which the elementary matrices of the free module on the lines lie in N·M.
    let mut level = Natural::from(1u32);
    for place in (0..k * k).map(|n| (n / k, n % k)) {
        let one = Matrix::identity(field.degree).row(0);
        level = level.lcm(factor.matrix_unit(place, &one)?.denominator());
    }
    let entries = field.mennicke_matrix(&(level * conductor).square())?;
    let corner = (0..4).map(|n| factor.matrix_unit((n / 2, n % 2), &entries.row(n)));
    let rest = Matrix::identity(factor.degree()).masked(|i, _| i >= 2 * field.degree);
    corner.into_iter().try_fold(rest, |sum, entry| Ok(&sum + &entry?)).map(Some)
}
