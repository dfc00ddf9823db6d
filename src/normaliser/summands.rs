//! The decomposition of a system of subspaces into indecomposable summands.
//!
//! Written in a basis through the summands so far, a random endomorphism has a random homomorphism
//! in each block. A diagonal block may split its summand by Fitting's lemma. Invertible blocks in both
//! directions identify two summands; one alone would not, as it may take a subspace into a larger one.
//! Otherwise the blocks add to the spaces of homomorphisms.
//!
//! The result is then proved. The spaces are complete when their dimensions add up to the upper bound
//! that the equations give. A summand is indecomposable when its endomorphisms are a [`Local`]
//! algebra. Two such summands are not isomorphic when a basis of the homomorphisms in one direction
//! is all singular, for those that are not isomorphisms form a subspace.

use std::collections::BTreeMap;
use std::ops::Range;

use super::endomorphisms::Sampler;
use super::local::Local;
use crate::context::Random;
use crate::error::internal;
use crate::finite::{Matrix, Sifter, check_memory};
use crate::{Context, Result};

/// Bases of spaces of homomorphisms, by the classes of source and target. Zero spaces are left out.
pub(super) type Maps = BTreeMap<(usize, usize), Vec<Matrix>>;

/// Equal summands.
pub(super) struct Copies {
    /// Their bases, one after the other, in which they have the same subspaces.
    pub(super) rows: Matrix,
    pub(super) size: usize,
    /// How many endomorphisms in succession have failed to split them.
    attempts: usize,
}

/// A proved decomposition.
pub(super) struct Summands {
    pub(super) classes: Vec<Copies>,
    /// All their rows.
    pub(super) basis: Matrix,
    pub(super) inverse: Matrix,
    pub(super) locals: Vec<Local>,
    /// The homomorphisms, endomorphisms included.
    pub(super) maps: Maps,
    pub(super) dimension: usize,
}

/// A decomposition, and the homomorphisms that have been seen since it last changed.
struct Search {
    classes: Vec<Copies>,
    starts: Vec<usize>,
    basis: Matrix,
    inverse: Matrix,
    maps: Maps,
    spans: BTreeMap<(usize, usize), Sifter>,
    /// The dimension of the part of the algebra that `maps` account for.
    dimension: usize,
    bytes: u64,
}

impl Copies {
    pub(super) fn single(rows: Matrix) -> Self {
        Self { size: rows.rows(), rows, attempts: 0 }
    }

    pub(super) fn count(&self) -> usize {
        self.rows.rows() / self.size
    }

    pub(super) fn copy(&self, index: usize) -> Matrix {
        self.rows.row_range(index * self.size..(index + 1) * self.size)
    }

    /// The vectors with these coordinates, in each copy in turn.
    fn in_each(&self, coordinates: &Matrix) -> Matrix {
        let mut rows = Matrix::zero(self.rows.field(), 0, self.rows.columns());
        (0..self.count()).for_each(|index| rows.append(&(coordinates * &self.copy(index))));
        rows
    }
}

/// Refines `start`, a decomposition of the system, into indecomposable summands.
pub(super) fn decompose(
    start: Vec<Copies>,
    endomorphisms: &mut impl Sampler,
    random: &mut Random,
    context: &Context,
) -> Result<Summands> {
    let mut search = Search::new(start);
    loop {
        let matrix = &(&search.basis * &endomorphisms.draw(random)?) * &search.inverse;
        context.report("summand", search.classes.iter().map(Copies::count).sum(), None)?;
        if search.refine(&matrix, random, context)? {
            search = Search::new(search.classes);
            continue;
        }
        search.record(&matrix, context)?;
        if search.dimension == endomorphisms.dimension_bound()
            && let Some(locals) = search.prove(random, context)?
        {
            // A wrong bound would show as spaces that are not closed under products.
            search.record(&(&matrix * &matrix), context)?;
            if search.dimension > endomorphisms.dimension_bound() {
                return Err(internal!("the endomorphisms are not an algebra"));
            }
            let Search { classes, basis, inverse, maps, dimension, .. } = search;
            return Ok(Summands { classes, basis, inverse, locals, maps, dimension });
        }
    }
}

fn is_invertible(map: &Matrix) -> bool {
    map.rows() == map.columns() && !map.is_zero() && map.rank() == map.rows()
}

impl Search {
    fn new(classes: Vec<Copies>) -> Self {
        let (field, size) = (classes[0].rows.field(), classes[0].rows.columns());
        let (mut basis, mut starts) = (Matrix::zero(field, 0, size), Vec::new());
        for class in &classes {
            starts.push(basis.rows());
            basis.append(&class.rows);
        }
        let inverse = basis.inverse().expect("the sum is direct");
        let (maps, spans) = (Maps::new(), BTreeMap::new());
        let mut search =
            Self { classes, starts, basis, inverse, maps, spans, dimension: 0, bytes: 0 };
        for a in 0..search.classes.len() {
            search.insert(a, a, Matrix::identity(field, search.classes[a].size));
        }
        search
    }

    /// The block of `matrix` from copy i of class a to copy j of class b.
    fn block(&self, matrix: &Matrix, (a, i): (usize, usize), (b, j): (usize, usize)) -> Matrix {
        let rows = |class: usize, copy: usize| -> Range<usize> {
            let (start, size) = (self.starts[class], self.classes[class].size);
            start + copy * size..start + (copy + 1) * size
        };
        matrix.block(rows(a, i), rows(b, j))
    }

    /// Merges and splits classes as far as this endomorphism shows how, and tells whether it did.
    fn refine(&mut self, matrix: &Matrix, random: &mut Random, context: &Context) -> Result<bool> {
        // An endomorphism splits a decomposable system with a chance that grows with q.
        let patience = 3 + 12 / matrix.field().order().ilog2() as usize;
        let mut kept: Vec<usize> = Vec::new();
        let mut merged = Vec::new();
        for b in 0..self.classes.len() {
            let alike = kept.iter().filter(|&&a| self.classes[a].size == self.classes[b].size);
            let map = |a, b| self.block(matrix, (a, 0), (b, 0));
            match alike.copied().find(|&a| is_invertible(&map(a, b)) && is_invertible(&map(b, a))) {
                Some(a) => merged.push((a, self.classes[b].in_each(&map(a, b)))),
                None => kept.push(b),
            }
        }
        let mut has_changed = !merged.is_empty();
        merged.iter().for_each(|(a, rows)| self.classes[*a].rows.append(rows));

        let mut refined = Vec::with_capacity(kept.len());
        for a in kept {
            let Copies { ref rows, size, attempts } = self.classes[a];
            let parts = match size > 1 && attempts < patience {
                true => self.block(matrix, (a, 0), (a, 0)).fitting_split(random, context)?,
                false => None,
            };
            has_changed |= parts.is_some();
            match parts {
                None => refined.push(Copies { rows: rows.clone(), size, attempts: attempts + 1 }),
                Some(parts) => refined.extend(parts.iter().map(|part| Copies {
                    rows: self.classes[a].in_each(part.basis()),
                    size: part.dimension(),
                    attempts: 0,
                })),
            }
        }
        self.classes = refined;
        Ok(has_changed)
    }

    /// Takes the homomorphisms in an endomorphism's blocks, for as long as they are new.
    fn record(&mut self, matrix: &Matrix, context: &Context) -> Result<()> {
        let count = self.classes.len();
        for (a, b) in (0..count).flat_map(|a| (0..count).map(move |b| (a, b))) {
            let (sources, targets) = (self.classes[a].count(), self.classes[b].count());
            let mut misses = 0;
            for n in 0..sources * targets {
                let map = self.block(matrix, (a, n / targets), (b, n % targets));
                misses += usize::from(map.is_zero() || !self.insert(a, b, map));
                if misses == 4 {
                    break;
                }
            }
        }
        check_memory(self.bytes, "the maps between the indecomposable summands", context)
    }

    fn insert(&mut self, a: usize, b: usize, map: Matrix) -> bool {
        let (field, vector) = (map.field(), map.flattened());
        let span = self.spans.entry((a, b)).or_insert_with(|| Sifter::new(field, vector.columns()));
        let is_new = span.insert(vector);
        if is_new {
            self.dimension += self.classes[a].count() * self.classes[b].count();
            self.bytes += 3 * Matrix::bytes(field, map.rows(), map.columns());
            self.maps.entry((a, b)).or_default().push(map);
        }
        is_new
    }

    /// The summands' local algebras, if they are indecomposable and in different classes.
    fn prove(&mut self, random: &mut Random, context: &Context) -> Result<Option<Vec<Local>>> {
        let embeds =
            |a, b| self.maps.get(&(a, b)).is_some_and(|maps| maps.iter().any(is_invertible));
        if self.maps.keys().any(|&(a, b)| a < b && embeds(a, b) && embeds(b, a)) {
            return Ok(None);
        }
        let mut locals = Vec::with_capacity(self.classes.len());
        for (a, class) in self.classes.iter_mut().enumerate() {
            let Some(local) = Local::prove(&self.maps[&(a, a)], random, context)? else {
                class.attempts = 0;
                return Ok(None);
            };
            locals.push(local);
        }
        Ok(Some(locals))
    }
}
