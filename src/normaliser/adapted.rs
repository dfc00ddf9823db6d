//! A basis in which as many of the subspaces as possible are spanned by basis vectors.
//!
//! The *pattern* of a basis vector is the set of those subspaces that contain it. A linear map keeps
//! them all exactly when it takes each basis vector into the span of those whose patterns contain its
//! own. With the basis sorted by pattern, a further subspace can join exactly when each row of its
//! echelon basis stays within that span for its pivot; those rows then replace their pivots. All the
//! subspaces join if they generate a distributive lattice, as any two chains do. Each costs O(d^3).

use std::ops::Range;

use smallvec::{SmallVec, smallvec};

use super::algebra::{Algebra, Arrow, Class};
use super::{Block, Shape};
use crate::finite::{Field, Matrix, Subspace};
use crate::{Context, Result};

/// A set of indices, as bits.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Set(SmallVec<[u64; 2]>);

impl Set {
    fn empty(bound: usize) -> Self {
        Self(smallvec![0; bound.div_ceil(64)])
    }

    fn insert(&mut self, index: usize) {
        self.0[index / 64] |= 1 << (index % 64);
    }

    fn contains(&self, index: usize) -> bool {
        self.0[index / 64] >> (index % 64) & 1 == 1
    }

    fn is_subset(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).all(|(mine, theirs)| mine & !theirs == 0)
    }
}

pub(super) struct Adapted {
    /// Equal patterns are adjacent, and no pattern comes after one that contains it.
    pub(super) basis: Matrix,
    pub(super) inverse: Matrix,
    pub(super) patterns: Vec<Set>,
    /// The rows of each pattern.
    pub(super) groups: Vec<Range<usize>>,
    /// For each group, the later ones whose patterns contain its own.
    reaches: Vec<Vec<usize>>,
    /// Whether every subspace has joined.
    pub(super) is_complete: bool,
}

impl Adapted {
    pub(super) fn new(
        field: Field,
        size: usize,
        subspaces: &[Subspace],
        context: &Context,
    ) -> Result<Self> {
        let (mut basis, mut inverse) =
            (Matrix::identity(field, size), Matrix::identity(field, size));
        let mut patterns = vec![Set::empty(subspaces.len()); size];
        let mut is_complete = true;
        for (index, subspace) in subspaces.iter().enumerate() {
            context.check()?;
            let written = subspace.image(&inverse);
            let (rows, pivots) = (written.basis(), written.pivots());
            let fits = |(row, &pivot): (usize, &usize)| {
                rows.support(row).all(|(j, _)| patterns[pivot].is_subset(&patterns[j]))
            };
            if !pivots.iter().enumerate().all(fits) {
                is_complete = false;
                continue;
            }
            let others = written.non_pivots();
            let (mut outer, inner) =
                (inverse.select_columns(&others), inverse.select_columns(pivots));
            outer.add_product(&inner, &rows.select_columns(&others).negated());
            inverse = outer.beside(&inner);
            basis = basis.select_rows(others.iter().copied()).above(&(rows * &basis));
            patterns = others.iter().chain(pivots).map(|&j| patterns[j].clone()).collect();
            patterns[others.len()..].iter_mut().for_each(|pattern| pattern.insert(index));
        }
        let mut groups: Vec<Range<usize>> = Vec::new();
        for run in patterns.chunk_by(Set::eq) {
            let start = groups.last().map_or(0, |group| group.end);
            groups.push(start..start + run.len());
        }
        let pattern = |a: usize| &patterns[groups[a].start];
        let reaches = (0..groups.len())
            .map(|a| (a + 1..groups.len()).filter(|&b| pattern(a).is_subset(pattern(b))).collect())
            .collect();
        Ok(Self { basis, inverse, patterns, groups, reaches, is_complete })
    }

    /// The rows in whose span every endomorphism leaves the vectors of a group.
    pub(super) fn target_rows(&self, group: usize) -> impl Iterator<Item = usize> {
        let reached = self.reaches[group].iter().flat_map(|&b| self.groups[b].clone());
        self.groups[group].clone().chain(reached)
    }

    /// The algebra of a complete basis. Its summands are lines, and its quiver is the Hasse diagram.
    pub(super) fn into_algebra(self) -> Algebra {
        let (field, count) = (self.basis.field(), self.groups.len());
        let dimension =
            (0..count).map(|a| self.groups[a].len() * self.target_rows(a).count()).sum();
        let mut arrows = Vec::new();
        for (from, reached) in self.reaches.iter().enumerate() {
            let mut indirect = Set::empty(count);
            for &to in reached {
                if !indirect.contains(to) {
                    arrows.push(Arrow { from, to, map: Matrix::identity(field, 1) });
                    self.reaches[to].iter().for_each(|&further| indirect.insert(further));
                }
            }
        }
        let classes = self.groups.iter().map(|rows| Class::of_lines(field, rows.clone())).collect();
        let block = |(factor, reaches)| Block { factor, repeats: 1, reaches };
        let blocks = self.reaches.into_iter().enumerate().map(block).collect();
        let shape = Shape { basis: self.basis.clone(), blocks };
        Algebra { basis: self.basis, inverse: self.inverse, classes, arrows, dimension, shape }
    }
}
