//! How Aut(P) acts on the multiplicator (Schwingel, section 1.2).
//!
//! An automorphism is given by the images of the generators of weight 1. It acts on *forms*, the
//! linear functionals on the tails of the cover, by f ↦ f∘α. So "α then β" is α∘β. Its matrix has a
//! block for the dual of P/Φ(P), and then one for the forms, with the last tail first. That is upper
//! triangular, with a block for each weight, and the nucleus comes first.

use std::ops::Range;

use crate::Result;
use crate::finite::{Field, Matrix};
use crate::orbits::Frame;
use crate::pc::linear::Vector;
use crate::pc::{Cover, Element, Group, Weighted};

pub(super) struct Multiplicator<'a> {
    pub(super) cover: Cover<'a>,
    pub(super) field: Field,
    /// The rank of P, which is the first column of the forms.
    pub(super) start: usize,
    /// The number of columns.
    pub(super) size: usize,
}

impl<'a> Multiplicator<'a> {
    pub(super) fn new(cover: Cover<'a>) -> Result<Self> {
        let (group, tails) = (cover.base(), cover.multiplicator_rank());
        let (field, start) = (Field::new(group.prime().get().into())?, group.rank());
        Ok(Self { cover, field, start, size: start + tails })
    }

    pub(super) fn frame(&self) -> Result<Frame> {
        Frame::new(self.field, std::iter::once(0..self.start).collect())
    }

    /// The column of a tail, and the tail of a column.
    fn opposite(&self, place: usize) -> usize {
        self.size - 1 - place
    }

    fn weight(&self, tail: usize) -> usize {
        self.cover.base().relator_weight(self.cover.relator(tail))
    }

    /// The columns of each weight, heaviest first.
    pub(super) fn blocks(&self) -> Vec<Range<usize>> {
        let columns: Vec<_> = (self.start..self.size).collect();
        let runs = columns
            .chunk_by(|&a, &b| self.weight(self.opposite(a)) == self.weight(self.opposite(b)));
        runs.map(|run| run[0]..run[0] + run.len()).collect()
    }

    /// The matrix of an automorphism.
    pub(super) fn matrix(&self, images: &[Element]) -> Matrix {
        let (group, mut matrix) = (self.cover.base(), Matrix::identity(self.field, self.size));
        let fixed = fixed_layers(group, images);
        if fixed == 0 {
            matrix.set_block(
                0,
                0,
                &Matrix::from_fn(self.field, self.start, self.start, |i, j| images[j][i]),
            );
        }
        // What is trivial modulo P_(k+1) moves the term of weight w only by that of weight w + k.
        let (heaviest_moved, target) = (group.class() + 1 - fixed, &self.cover.group);
        let table = group.table(images, group.end(heaviest_moved), target);
        for tail in
            (0..self.size - self.start).take_while(|&tail| self.weight(tail) <= heaviest_moved)
        {
            for (other, entry) in self.image(tail, target, &table).enumerate() {
                if entry != 0 || other == tail {
                    matrix.set(self.opposite(other), self.opposite(tail), entry);
                }
            }
        }
        matrix
    }

    /// The image of a tail in the central layer by which `target` extends P.
    fn image(
        &self,
        tail: usize,
        target: &Group,
        table: &[Element],
    ) -> impl Iterator<Item = u32> + use<> {
        let group = self.cover.base();
        let ((left, right), prime) =
            (group.sides(self.cover.relator(tail), target, table), group.prime());
        (group.group.len()..target.len()).map(move |k| prime.subtract(left[k], right[k]))
    }

    /// The forms that vanish on the kernel of a map from the cover onto a descendant of P.
    pub(super) fn forms(&self, descendant: &Group, images: &[Element]) -> Matrix {
        let (group, n) = (self.cover.base(), self.cover.base().group.len());
        let table = group.table(images, n, descendant);
        let mut forms = Matrix::zero(self.field, descendant.len() - n, self.size);
        for tail in 0..self.size - self.start {
            self.image(tail, descendant, &table)
                .enumerate()
                .for_each(|(k, entry)| forms.set(k, self.opposite(tail), entry));
        }
        forms
    }

    /// The quotient of the cover by the common kernel of forms that are independent on the nucleus.
    pub(super) fn descendant(&self, forms: &Matrix) -> Weighted {
        let functional =
            |row| (self.start..self.size).rev().map(|column| forms.get(row, column)).collect();
        self.cover.descendant(&(0..forms.rows()).map(functional).collect::<Vec<Vector>>())
    }
}

/// The greatest k for which an automorphism is the identity modulo P_(k+1).
fn fixed_layers(group: &Weighted, images: &[Element]) -> usize {
    let first_change = |(i, image): (usize, &Element)| {
        image.iter().enumerate().position(|(j, &exponent)| exponent != u32::from(i == j))
    };
    let first = images.iter().enumerate().filter_map(first_change).min();
    first.map_or(group.class(), |j| group.weight(j) - 1)
}
