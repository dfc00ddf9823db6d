//! The maps between two single matrices, from their Jordan forms over the fields of eigenvalues.
//!
//! In bases of Jordan chains a map is a sparse matrix over those fields, and its entries between
//! the tops of equally long chains are its image modulo the radical. In Hermite bases relative to
//! the chains the integer maps stay sparse, and being integral is a system of congruences.

use std::collections::VecDeque;
use std::rc::Rc;

use malachite::Integer;
use malachite::base::num::logic::traits::SignificantBits;

use super::factor::{Centre, Factor, Ideal, as_row, from_row};
use super::maps::Maps;
use super::module::Module;
use crate::finite::check_memory;
use crate::pari::Pari;
use crate::rational::{Matrix, Span, integral_relations};
use crate::{Context, Result};

/// An irreducible factor f of the characteristic polynomial of two matrices that are similar over Q.
pub(super) struct Primary<'a> {
    matrices: [&'a Matrix; 2],
    polynomial: Vec<Integer>,
    /// For each matrix A, the kernels of f(A)^j from j = 0 until they are stable.
    kernels: [Vec<Matrix>; 2],
}

/// The chains of one length for one eigenvalue, on both sides.
struct Chains<'a> {
    centre: Rc<Centre<'a>>,
    length: usize,
    /// The lattices at their tops.
    modules: Rc<[Module; 2]>,
    /// The place of the tops in the basis of all chains. Each lower level follows.
    start: usize,
}

impl<'a> Primary<'a> {
    /// All factors, unless the matrices are not similar over Q.
    pub(super) fn of(
        matrices: [&'a Matrix; 2],
        pari: &Pari<'_>,
        context: &Context,
    ) -> Result<Option<Vec<Self>>> {
        let polynomials = pari.eigenvalue_polynomials(matrices[0])?;
        if polynomials != pari.eigenvalue_polynomials(matrices[1])? {
            return Ok(None);
        }
        let [left, right] = matrices.map(|a| kernels(&polynomials, a, context));
        let mut all = Vec::new();
        for (polynomial, (left, right)) in
            polynomials.into_iter().zip(left?.into_iter().zip(right?))
        {
            if !left.iter().map(Matrix::rows).eq(right.iter().map(Matrix::rows)) {
                return Ok(None);
            }
            all.push(Self { matrices, polynomial, kernels: [left, right] });
        }
        Ok(Some(all))
    }

    /// The dimension of this factor's part of the commutant (Frobenius).
    pub(super) fn commutant_dimension(&self) -> usize {
        let steps = self.kernels[0].windows(2).map(|pair| (pair[1].rows() - pair[0].rows()).pow(2));
        steps.sum::<usize>() / (self.polynomial.len() - 1)
    }

    /// Whether the class group of the field is sure to be cheap. At this bound on the discriminant,
    /// which admits the 23rd roots of unity and not the 37th, it takes under a second.
    pub(super) fn has_small_field(&self, pari: &Pari<'_>) -> Result<bool> {
        let bits = pari.discriminant(&self.polynomial)?.significant_bits();
        Ok(bits <= 48 + 3 * self.polynomial.len() as u64)
    }

    /// For each length that chains have on one side, that length, a basis of their tops over Q,
    /// and the nilpotent part.
    fn chains(
        &self,
        side: usize,
        to_basis: &Matrix,
        context: &Context,
    ) -> Result<Vec<(usize, Matrix, Matrix)>> {
        let (a, kernels) = (self.matrices[side], &self.kernels[side]);
        let (n, longest) = (a.rows(), kernels.len() - 1);
        let semisimple = self.semisimple_part(a, &kernels[longest], context)?;
        let (nilpotent, mut found) = (a - &semisimple, Vec::new());
        for length in 1..=longest {
            let lower = &kernels[longest.min(length + 1)] * &nilpotent;
            let lower = Matrix::stack(n, &[&kernels[length - 1], &lower]).echelon(context)?;
            let (mut span, mut tops) = (Span::of_rows(&lower, context)?, Vec::new());
            let lattice = kernels[length].saturation(context)?.through(&[&lower], context)?;
            for vector in lattice.nonzero_rows() {
                if !span.contains(&vector) {
                    let powers = std::iter::successors(Some(vector), |v| Some(v * &semisimple));
                    tops.push(
                        to_basis
                            * &Matrix::stack(n, &powers.take(to_basis.rows()).collect::<Vec<_>>()),
                    );
                    span.insert_rows(&tops[tops.len() - 1], context)?;
                }
            }
            found.extend(
                (!tops.is_empty()).then(|| (length, Matrix::stack(n, &tops), nilpotent.clone())),
            );
        }
        Ok(found)
    }

    /// A matrix that is the semisimple part of `a` on the primary component, by Newton's method.
    fn semisimple_part(&self, a: &Matrix, component: &Matrix, context: &Context) -> Result<Matrix> {
        let (f, pivots) = (&self.polynomial, component.pivots());
        let derivative: Vec<_> = (1..f.len()).map(|i| &f[i] * Integer::from(i)).collect();
        let (given, one) = (component * &a.select_columns(&pivots), Matrix::identity(pivots.len()));
        let (mut part, longest) = (given.clone(), self.kernels[0].len() - 1);
        for _ in 0..longest.next_power_of_two().ilog2() {
            let [value, slope] = [f, &derivative].map(|f| one.times_polynomial(f, &part, context));
            part = &part - &slope?.coordinates(&value?, context)?;
        }
        let correction = &(&part - &given) * component;
        Ok(a + &correction.rearranged(a.shape(), |i, j| Some((pivots[i], j))))
    }
}

/// For each irreducible factor f of the characteristic polynomial, the distinct kernels of the f(a)^j.
fn kernels(factors: &[Vec<Integer>], a: &Matrix, context: &Context) -> Result<Vec<Vec<Matrix>>> {
    let (n, one) = (a.rows(), Matrix::identity(a.rows()));
    let value = |f: &Vec<_>| match f.len() > n {
        true => Ok(Matrix::zero(a.shape())),
        false => one.times_polynomial(f, a, context),
    };
    let values = factors.iter().map(value).collect::<Result<Vec<_>>>()?;
    let (mut chains, mut done) = (vec![vec![Matrix::zero((0, n))]; factors.len()], 0);
    // The factors take turns, so that none needs a further kernel once the space is filled.
    let mut growing: VecDeque<_> = (0..factors.len()).collect();
    while let Some(i) = growing.pop_front().filter(|_| done < n) {
        context.report("Jordan form", done, Some(n))?;
        let last = &chains[i][chains[i].len() - 1];
        let next = (&values[i] * &last.transpose().kernel(context)?.transpose()).kernel(context)?;
        if next.rows() > last.rows() {
            done += next.rows() - last.rows();
            chains[i].push(next);
            growing.push_back(i);
        }
    }
    Ok(chains)
}

/// The tops, and below them their images under each power of `x`.
pub(super) fn levels(tops: &Matrix, x: &Matrix, length: usize) -> Vec<Matrix> {
    std::iter::successors(Some(tops.clone()), |level| Some(level * x)).take(length).collect()
}

pub(super) fn ideal<'a>(
    primaries: &[Primary<'_>],
    pari: &'a Pari<'a>,
    context: &'a Context,
) -> Result<Ideal<'a>> {
    let dimension: usize = primaries.iter().map(Primary::commutant_dimension).sum();
    check_memory(
        32 * (dimension as u64).pow(2),
        format_args!("a commutant of dimension {dimension}"),
        context,
    )?;
    let (n, mut owners, mut raw) =
        (primaries[0].matrices[0].rows(), Vec::new(), [Vec::new(), Vec::new()]);
    for primary in primaries {
        context.report("field of an eigenvalue", owners.len(), None)?;
        let (field, root) = pari.number_field(&primary.polynomial)?;
        let centre = Centre::new(field)?;
        let (times_root, d) = (centre.scalars.times(&root), root.columns());
        let powers = levels(&centre.scalars.basis[0].row(0), &times_root, d);
        let to_basis = Matrix::stack(d, &powers).inverse(context)?;
        for (side, chains) in raw.iter_mut().enumerate() {
            chains.extend(primary.chains(side, &to_basis, context)?);
        }
        owners.resize(raw[0].len(), (centre, primary));
    }

    let (mut modules, mut lattices, mut frames) =
        ([Vec::new(), Vec::new()], Vec::new(), Vec::new());
    for (side, raw) in raw.iter().enumerate() {
        let all = raw.iter().flat_map(|(length, tops, nilpotent)| levels(tops, nilpotent, *length));
        let (inverse, mut vectors) =
            (Matrix::stack(n, &all.collect::<Vec<_>>()).inverse(context)?, Vec::new());
        let mut start = 0;
        for ((length, tops, nilpotent), (centre, primary)) in raw.iter().zip(&owners) {
            let columns = inverse.column_range(start..start + tops.rows());
            let lattice = primary.kernels[side][*length].saturation(context)?;
            let module = centre.scalars.module([tops, &columns], &lattice, pari, context)?;
            vectors.extend(levels(&module.rows, nilpotent, *length));
            modules[side].push(module);
            start += length * tops.rows();
        }
        let vectors = Matrix::stack(n, &vectors);
        lattices.push(vectors.inverse(context)?.hermite_basis(context)?);
        frames.push(&lattices[side] * &vectors);
    }

    let inverses = [frames[0].inverse(context)?, frames[1].inverse(context)?];
    let (mut chains, mut factors, mut start) = (Vec::new(), Vec::new(), 0);
    let [sources, targets] = modules;
    for ((pair, (length, ..)), (centre, _)) in
        sources.into_iter().zip(targets).zip(&raw[0]).zip(owners)
    {
        let modules = Rc::new([(pair.0, 0), (pair.1, 1)].map(|(module, side)| Module {
            rows: &module.rows * &inverses[side],
            columns: &frames[side] * &module.columns,
            ideals: module.ideals,
        }));
        let (length, size) = (*length, modules[0].rows.rows());
        factors.push(Factor::split(centre.clone(), modules.clone(), length % 2 == 1, context)?);
        chains.push(Chains { centre, length, modules, start });
        start += length * size;
    }
    let (basis, image) = integer_maps(&chains, &lattices, [0, 1], context)?;
    let maps = Maps::new(basis, move || Ok(integer_maps(&chains, &lattices, [1, 0], context)?.0));
    let [back, _] = inverses;
    Ok(Ideal { maps, factors, image, frames: [back, frames.swap_remove(1)] })
}

/// A basis of the integer maps from one side to the other, and one of their image in the hulls.
/// The `lattices` are given in the bases of chains.
fn integer_maps(
    chains: &[Chains<'_>],
    lattices: &[Matrix],
    [from, to]: [usize; 2],
    context: &Context,
) -> Result<(Vec<Matrix>, Matrix)> {
    let (source, target, n) = (&lattices[from], lattices[to].inverse(context)?, lattices[0].rows());
    // No entry of an integer map has a denominator that this does not clear.
    let denominator = source.inverse(context)?.denominator() * lattices[to].denominator();
    let (mut tops, mut radical) = (Vec::new(), Vec::new());
    for (a, b) in chains.iter().flat_map(|a| chains.iter().map(move |b| (a, b))) {
        if !Rc::ptr_eq(&a.centre, &b.centre) {
            continue;
        }
        let (scalars, modules) = (&a.centre.scalars, [&a.modules[from], &b.modules[to]]);
        let (d, [height, width]) = (scalars.field.degree, modules.map(|module| module.rows.rows()));
        for shift in b.length.saturating_sub(a.length)..b.length {
            context.report("commuting matrices", tops.len() + radical.len(), None)?;
            let (list, entries) = match a.length == b.length && shift == 0 {
                true => (&mut tops, scalars.maps(modules, &scalars.basis[0])?),
                false => (
                    &mut radical,
                    vec![scalars.basis[0].divided(&denominator); height * width / (d * d)],
                ),
            };
            for (place, ideal) in entries.iter().enumerate() {
                let (row, column) =
                    (a.start + place / (width / d) * d, b.start + place % (width / d) * d);
                list.extend(ideal.nonzero_rows().map(|x| {
                    let at = |level, i, j| {
                        Some((row + level * height + i, column + (level + shift) * width + j))
                    };
                    let map =
                        Matrix::assembled((n, n), &vec![scalars.times(&x); b.length - shift], at);
                    as_row(&(&(source * &map) * &target))
                }));
            }
        }
    }
    let (rank, rows) = (tops.len(), Matrix::stack(n * n, &[tops, radical].concat()));
    context.report("integer maps", 0, None)?;
    let relations = integral_relations(&rows, context)?;
    let basis = (&relations * &rows).nonzero_rows().map(|row| from_row(&row, n)).collect();
    Ok((basis, relations.submatrix(0..rank, 0..rank)))
}
