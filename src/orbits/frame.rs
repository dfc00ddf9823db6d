//! A basis in which a group is block upper triangular, and the group's order.

use std::ops::Range;

use malachite::Natural;
use malachite::base::num::basic::traits::One;

use crate::canonical::Sieve;
use crate::context::Random;
use crate::finite::{Factors, Field, Matrix, Module, Sifter, Subspace};
use crate::group::{self, Element, Orbit, Shuffle, Subgroup};
use crate::pc::linear::Prime;
use crate::{Context, Error, Result};

/// Blocks are listed together while they have at most so many vectors. The binary [12,4] codes take
/// twice as long at 2^8, and the groups of order 729 a fifth longer at 2^16.
const JOINT_LIST: u64 = 1 << 13;

/// A section with fewer vectors than this has only short orbits. In a larger one it pays to look for
/// one: the nets of alternating forms on GF(3)^5 take 14 times as long without.
const SMALL_SECTION: u64 = 1 << 9;

/// So many random elements lend their eigenvectors to the search for a short orbit.
const LENDERS: usize = 12;

/// What all the subgroups of one group share.
pub(crate) struct Frame {
    pub(super) field: Field,
    pub(super) prime: Prime,
    /// The diagonal blocks on which the top is faithful.
    pub(super) sections: Vec<Range<usize>>,
}

impl Frame {
    pub(crate) fn new(field: Field, sections: Vec<Range<usize>>) -> Result<Self> {
        Ok(Self { field, prime: Prime::new(field.characteristic().into())?, sections })
    }

    /// The columns of the next fibre of so many rows, and the blocks that are left after it. The
    /// pivots of `modulus` are left out.
    pub(super) fn next_columns<'b>(
        &self,
        mut blocks: &'b [Range<usize>],
        (rows, modulus): (usize, &Subspace),
        group: &Subgroup<Matrix>,
    ) -> (Vec<usize>, &'b [Range<usize>]) {
        let mut columns = Vec::new();
        while let [block, rest @ ..] = blocks {
            let known = columns.len();
            columns.extend(
                block.clone().filter(|column| modulus.pivots().binary_search(column).is_err()),
            );
            let may_join =
                group.base.is_empty() && self.has_at_most(rows * columns.len(), JOINT_LIST);
            if known > 0 && columns.len() > known && !may_join {
                columns.truncate(known);
                break;
            }
            blocks = rest;
        }
        (columns, blocks)
    }

    pub(crate) fn has_at_most(&self, dimension: usize, vectors: u64) -> bool {
        u64::from(self.field.order())
            .checked_pow(dimension as u32)
            .is_some_and(|size| size <= vectors)
    }
}

/// A basis, and its blocks, in which the square `generators` are triangular with irreducible blocks.
///
/// Lines are listed in the first block and vectors in the others, so where two blocks may change
/// places the larger comes first.
pub(crate) fn triangular_basis(
    field: Field,
    size: usize,
    generators: &[Matrix],
    random: &mut Random,
    context: &Context,
) -> Result<(Matrix, Vec<Range<usize>>)> {
    let series =
        Module::new(field, size, generators.to_vec()).composition_series(random, context)?;
    let (inverse, mut order) = (series.basis.inverted(), series.blocks);
    let triangular: Vec<_> = generators.iter().map(|g| &(&series.basis * g) * &inverse).collect();
    let overtakes = |later: &Range<usize>, earlier: &Range<usize>| {
        later.len() > earlier.len()
            && triangular.iter().all(|g| g.block(earlier.clone(), later.clone()).is_zero())
    };
    for last in 1..order.len() {
        let passed =
            (0..last).rev().take_while(|&place| overtakes(&order[last], &order[place])).count();
        order[last - passed..=last].rotate_right(1);
    }
    let basis = series.basis.select_rows(order.iter().cloned().flatten());
    let block = |end: &mut usize, rows: &Range<usize>| {
        *end += rows.len();
        Some(*end - rows.len()..*end)
    };
    Ok((basis, order.iter().scan(0, block).collect()))
}

/// A group in a basis that suits it.
pub(super) struct Framed {
    pub(super) frame: Frame,
    pub(super) group: Subgroup<Matrix>,
    pub(super) basis: Matrix,
    pub(super) inverse: Matrix,
}

impl Framed {
    /// The group that invertible matrices generate. Its sections are its composition factors, so its
    /// base generates its largest normal p-subgroup.
    pub(super) fn new(
        field: Field,
        size: usize,
        generators: &[Matrix],
        context: &Context,
    ) -> Result<Self> {
        let random = &mut context.random();
        let (series, sections) = triangular_basis(field, size, generators, random, context)?;
        let frame = Frame::new(field, sections)?;
        let (back, mut within) = (series.inverted(), Matrix::identity(field, size));
        for section in
            frame.sections.iter().filter(|rows| !frame.has_at_most(rows.len(), SMALL_SECTION))
        {
            let (rows, columns) =
                (series.row_range(section.clone()), back.block(0..size, section.clone()));
            let actions: Vec<_> = generators.iter().map(|g| &(&rows * g) * &columns).collect();
            within.set_block(
                section.start,
                section.start,
                &short_basis(&actions, random, context)?,
            );
        }
        let basis = &within * &series;
        let inverse = basis.inverted();
        let generators: Vec<_> = generators.iter().map(|g| &(&basis * g) * &inverse).collect();
        let group = structure(&frame, generators, random, context)?;
        Ok(Self { frame, group, basis, inverse })
    }

    /// An element in the caller's basis.
    pub(super) fn restore(&self, g: &Matrix) -> Matrix {
        &(&self.inverse * g) * &self.basis
    }
}

fn structure(
    frame: &Frame,
    generators: Vec<Matrix>,
    random: &mut Random,
    context: &Context,
) -> Result<Subgroup<Matrix>> {
    let Some(size) = generators.first().map(Matrix::rows) else {
        return Ok(Subgroup::new(Vec::new(), Natural::ONE, Vec::new()));
    };
    let inverses: Vec<_> = generators.iter().map(Matrix::inverted).collect();
    let (mut kernel, identity) =
        (Sieve::new(frame.field, size, context), Matrix::identity(frame.field, size));
    let close = |residue: Matrix| {
        let mut pending = Vec::from_iter((residue != identity).then_some(residue));
        while let Some(x) = pending.pop() {
            if kernel.add_generator(x.clone())? {
                pending.extend(
                    generators.iter().zip(&inverses).map(|(g, inverse)| &(inverse * &x) * g),
                );
            }
        }
        Ok(())
    };
    let order = group::proved_order(&generators, &frame.sections, close, random, context)?;
    let mut shuffle = Shuffle::warm(&generators, random);
    let tops = group::generators(
        &frame.sections,
        &order,
        |random| Ok(shuffle.next(random)),
        random,
        context,
    )?;
    Ok(Subgroup::new(tops, order, kernel.into_base()))
}

/// A basis of an irreducible module within one short orbit of lines, so that a stabiliser chain is
/// small. Eigenvectors tend to have short orbits (Murray and O'Brien 1995).
fn short_basis(generators: &[Matrix], random: &mut Random, context: &Context) -> Result<Matrix> {
    let (field, size) = (generators[0].field(), generators[0].rows());
    let (identity, mut shuffle) =
        (Matrix::identity(field, size), Shuffle::warm(generators, random));
    let mut lenders = generators[..generators.len().min(LENDERS)].to_vec();
    lenders.extend((0..LENDERS).map(|_| shuffle.next(random)));
    let mut eigenspaces = vec![identity.clone()];
    for g in &lenders {
        let mut factors = Factors::new(&g.characteristic_polynomial());
        while let Some((factor, _)) = factors.next(1, random, context)? {
            eigenspaces.push(factor.apply(&identity, g).nullspace());
        }
    }
    eigenspaces.sort_by_key(Matrix::rows);
    let line = |vector: Matrix| Subspace::span(vector).into_basis();
    let mut orbits: Vec<Orbit<Matrix>> = Vec::new();
    // The candidates race, with ever more memory.
    let mut memory = 1 << 17;
    while orbits.is_empty() && memory < context.limits().memory / 16 {
        let cramped = context.cramped(memory);
        for start in eigenspaces.iter().take(LENDERS).map(|space| line(space.row(0))) {
            if orbits.iter().all(|orbit| orbit.position(&start).is_none()) {
                let mut orbit = Orbit::new(start);
                match orbit.close(generators, |v, g| Ok(line(v * g)), 0, &cramped) {
                    Err(Error::Limit(_)) => {}
                    closed => closed.map(|()| orbits.push(orbit))?,
                }
            }
        }
        memory *= 4;
    }
    let Some(shortest) = orbits.iter().min_by_key(|orbit| orbit.len()) else { return Ok(identity) };
    let (mut span, mut basis) = (Sifter::new(field, size), Matrix::zero(field, 0, size));
    shortest.points().filter(|&v| span.insert(v.clone())).take(size).for_each(|v| basis.append(v));
    Ok(basis)
}
