//! The projective points of a section of one space.

use std::hash::Hasher;

use rustc_hash::FxHasher;

use super::fact::Fact;
use super::frame::{Blocks, Frame, Space};
use super::palette::Palette;
use super::ring::{Local, Ring};
use crate::finite::{Field, Matrix, Subspace};
use crate::{Context, Result};

/// The points of a local submodule that lie outside its radical, modulo a submodule of that radical.
///
/// They are numbered by their coordinates, which start with zeros and then a 1.
pub(super) struct Points {
    palette: Palette,
    /// A basis modulo the submodule, in which the vectors of the radical come last.
    basis: Matrix,
    /// For each place at which the 1 can stand, the number of points that have it there.
    charts: Vec<usize>,
}

/// How many [`Points`] there are, if that is a `usize`.
pub(super) fn count(field: Field, local: &Local, modulus: &Subspace) -> Option<usize> {
    let size = |space: &Subspace| {
        (field.order() as usize).checked_pow((space.dimension() - modulus.dimension()) as u32)
    };
    Some((size(&local.whole)? - size(&local.radical)?) / (field.order() as usize - 1))
}

impl Points {
    pub(super) fn new(ring: &Ring<'_>, local: &Local, modulus: &Subspace) -> Self {
        let top = local.whole.complement_of(&local.radical);
        let basis = top.above(&local.radical.complement_of(modulus));
        let p = ring.frame.field.order() as usize;
        let charts = (1..=top.rows()).map(|i| p.pow((basis.rows() - i) as u32)).collect();
        Self { palette: Palette::new(ring, local.space, modulus), basis, charts }
    }

    pub(super) fn space(&self) -> Space {
        self.palette.space
    }

    fn coordinates(&self, mut point: usize) -> Matrix {
        let (p, mut place) = (self.basis.field().order() as usize, 0);
        while point >= self.charts[place] {
            (point, place) = (point - self.charts[place], place + 1);
        }
        let mut vector = Matrix::zero(self.basis.field(), 1, self.basis.rows());
        vector.set(0, place, 1);
        for j in place + 1..vector.columns() {
            vector.set(0, j, (point % p) as u32);
            point /= p;
        }
        vector
    }

    fn number(&self, vector: &Matrix) -> usize {
        let (field, place) = (vector.field(), vector.leading(0).expect("a point is not zero"));
        let (p, scale) = (field.order() as usize, field.inv(vector.get(0, place)));
        let digits =
            (place + 1..vector.columns()).rev().map(|j| field.mul(vector.get(0, j), scale));
        self.charts[..place].iter().sum::<usize>()
            + digits.fold(0, |n, digit| n * p + digit as usize)
    }

    /// That the image of a point under `x` is fixed.
    pub(super) fn fact(&self, point: usize, x: &Blocks) -> Fact {
        let Palette { space, modulus, .. } = &self.palette;
        Fact::subspace(
            *space,
            &(&self.coordinates(point) * &self.basis).above(modulus) * &x[*space],
        )
    }

    /// How a unit of the algebra permutes the points.
    pub(super) fn permutation(&self, unit: &Blocks) -> impl Fn(usize) -> usize {
        let all = self.basis.above(&self.palette.modulus);
        let pivots = all.clone().echelonise();
        let solver = all.select_columns(&pivots).inverse().expect("the rows are independent");
        let images = &(&self.basis * &unit[self.palette.space]).select_columns(&pivots) * &solver;
        let action = images.block(0..images.rows(), 0..images.rows());
        move |point| self.number(&(&self.coordinates(point) * &action))
    }

    /// The colours of the images of the points under `x`.
    pub(super) fn colours(&self, frame: &Frame, x: &Blocks, context: &Context) -> Result<Vec<u64>> {
        let (brushes, p) =
            (self.palette.brushes(frame, &self.basis, x), frame.field.order() as usize);
        let (mut colours, total) = (Vec::new(), self.charts.iter().sum());
        for (place, &size) in self.charts.iter().enumerate() {
            let mut values: Vec<_> =
                brushes.iter().map(|brush| brush.maps[place].clone()).collect();
            for point in 1..=size {
                if colours.len() % 1024 == 1023 {
                    context.report("point", colours.len(), Some(total))?;
                }
                let mut hasher = FxHasher::default();
                brushes.iter().zip(&values).for_each(|(b, map)| b.paint(map, true, &mut hasher));
                colours.push(hasher.finish());
                // Each digit that changes goes up by 1 modulo p.
                let carries = std::iter::successors(Some(point), |n| (n % p == 0).then_some(n / p));
                for (j, _) in (place + 1..self.basis.rows()).zip(carries) {
                    values
                        .iter_mut()
                        .zip(&brushes)
                        .for_each(|(map, b)| map.add_multiple(&b.maps[j], 1));
                }
            }
        }
        Ok(colours)
    }
}
