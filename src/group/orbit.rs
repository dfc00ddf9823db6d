//! One orbit, with a Schreier tree.

use std::hash::Hash;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::finite::check_memory;
use crate::{Context, Result};

/// The points of an orbit, numbered in the order in which they were found.
pub(crate) struct Orbit<P> {
    /// Each point, with the point and the generator from which it was reached.
    edges: IndexMap<P, (u32, u32), FxBuildHasher>,
    /// So many generators have been applied to all the points.
    generators: usize,
}

impl<P: Hash + Eq> Orbit<P> {
    pub(crate) fn new(start: P) -> Self {
        Self { edges: IndexMap::from_iter([(start, (0, 0))]), generators: 0 }
    }

    /// Closes the orbit under `generators`, of which the first may have been given before. Each
    /// point takes `bytes` of memory beyond its own size.
    pub(crate) fn close<G>(
        &mut self,
        generators: &[G],
        mut image: impl FnMut(&P, &G) -> Result<P>,
        bytes: u64,
        context: &Context,
    ) -> Result<()> {
        let (known, mut next) = (self.len(), 0);
        while next < self.len() {
            let applied = if next < known { self.generators } else { 0 };
            for (label, g) in (0..).zip(generators).skip(applied) {
                let point = image(self.point(next), g)?;
                self.edges.entry(point).or_insert((next as u32, label));
            }
            next += 1;
            if next.is_multiple_of(1 << 8) {
                // A growing table is held twice for a moment.
                let (length, each) = (self.len(), bytes + 2 * (size_of::<P>() as u64 + 24));
                let what = format_args!("an orbit of over {length} points");
                check_memory(length as u64 * each, what, context)?;
                context.report("point of an orbit", length, None)?;
            }
        }
        self.generators = generators.len();
        Ok(())
    }

    pub(crate) fn len(&self) -> usize {
        self.edges.len()
    }

    pub(crate) fn point(&self, number: usize) -> &P {
        self.edges.get_index(number).expect("the orbit has this point").0
    }

    pub(crate) fn points(&self) -> impl Iterator<Item = &P> {
        self.edges.keys()
    }

    pub(crate) fn position(&self, point: &P) -> Option<usize> {
        self.edges.get_index_of(point)
    }

    /// The point and the generator from which a point was reached, unless it is the first.
    pub(crate) fn edge(&self, number: usize) -> Option<(usize, usize)> {
        let (parent, label) = self.edges[number];
        (number > 0).then_some((parent as usize, label as usize))
    }

    /// The generators whose inverses, in turn, take a point back to the first.
    pub(crate) fn path(&self, number: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(self.edge(number), |&(parent, _)| self.edge(parent))
            .map(|edge| edge.1)
    }
}
