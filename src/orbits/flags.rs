//! The orbits of the stabiliser of U on the points of V/U, which are those of the flags U < W.
//!
//! A point is followed down a series of the module. Its first block that is not zero gives a line,
//! and each later block a vector, on which the stabiliser of what came before acts. So no more is
//! listed at once than one composition factor.

use std::ops::Range;
use std::sync::Arc;

use super::fibre::Stem;
use super::frame::Frame;
use super::meter::Meter;
use super::split::Split;
use crate::context::Random;
use crate::finite::{Matrix, Subspace};
use crate::group::Subgroup;
use crate::{Context, Result};

/// The orbits, numbered from 0.
pub(super) struct Flags {
    modulus: Arc<Subspace>,
    /// A tree for each fibre in which a point may lead, with the last column of that fibre.
    roots: Vec<(usize, Node)>,
    count: usize,
}

struct Node {
    split: Split,
    /// The number of the first orbit under this node.
    first: usize,
    /// One for each orbit of the split, or none at the last fibre.
    children: Vec<Node>,
}

struct Builder<'a> {
    frame: &'a Frame,
    meter: &'a Meter,
    random: &'a mut Random,
    context: &'a Context,
    count: usize,
}

impl Builder<'_> {
    fn node(
        &mut self,
        fibre: (Stem, Vec<usize>),
        group: Subgroup<Matrix>,
        rest: &[Range<usize>],
    ) -> Result<Node> {
        let (frame, context, first) = (self.frame, self.context, self.count);
        context.check()?;
        let split = Split::new(frame, fibre, group, self.random, context)?;
        self.meter.spend(split.bytes(), context)?;
        let mut children = Vec::new();
        if rest.is_empty() {
            self.count += split.len();
        } else {
            for orbit in 0..split.len() {
                let (stem, group) =
                    (split.stem(orbit), split.stabiliser(orbit, frame, self.random, context)?);
                let (columns, rest) = frame.next_columns(rest, (1, &stem.modulus), &group);
                children.push(self.node((stem, columns), group, rest)?);
            }
        }
        Ok(Node { split, first, children })
    }
}

impl Flags {
    pub(super) fn new(
        (frame, mut blocks): (&Frame, &[Range<usize>]),
        (subspace, group): (&Subspace, &Subgroup<Matrix>),
        meter: &Meter,
        random: &mut Random,
        context: &Context,
    ) -> Result<Self> {
        let modulus = Arc::new(subspace.clone());
        let rows = Matrix::zero(frame.field, 1, subspace.ambient());
        let stem = Stem { rows, pivots: Vec::new(), modulus: modulus.clone() };
        let (mut builder, mut roots) =
            (Builder { frame, meter, random, context, count: 0 }, Vec::new());
        while !blocks.is_empty() {
            let columns;
            (columns, blocks) = frame.next_columns(blocks, (1, subspace), group);
            if let Some(&last) = columns.last() {
                roots.push((last, builder.node((stem.clone(), columns), group.clone(), blocks)?));
            }
        }
        Ok(Self { modulus, roots, count: builder.count })
    }

    pub(super) fn len(&self) -> usize {
        self.count
    }

    /// The last split on the way to an orbit, and its number there.
    pub(super) fn get(&self, flag: usize) -> (&Split, usize) {
        let mut node =
            &self.roots[self.roots.partition_point(|(_, root)| root.first <= flag) - 1].1;
        while !node.children.is_empty() {
            node = &node.children[node.children.partition_point(|child| child.first <= flag) - 1];
        }
        (&node.split, flag - node.first)
    }

    /// The orbit of one row of `matrix`, which is multiplied by an element that takes that row to
    /// the representative, up to a scalar and modulo U.
    pub(super) fn locate(&self, matrix: &mut Matrix, row: usize) -> usize {
        let mut node = match &self.roots[..] {
            [(_, only)] => only,
            roots => {
                let leading = self.modulus.residues(&matrix.row(row)).leading(0);
                &roots[roots.partition_point(|&(last, _)| Some(last) < leading)].1
            }
        };
        loop {
            let orbit = node.split.locate(matrix, |matrix| matrix.row(row));
            match node.children.get(orbit) {
                Some(child) => node = child,
                None => return node.first + orbit,
            }
        }
    }
}
