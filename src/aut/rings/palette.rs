//! Invariants that tell the vectors of one space apart.
//!
//! A colour is a hash of the ranks of the pencils at a vector, and of their *slopes*: characteristic
//! polynomials of their quotients by a fixed map. For p = 2 it takes in the type of a quadratic form,
//! or whether a square is trivial. A collision can slow the search, but not mislead it.

use std::hash::{Hash, Hasher};

use rustc_hash::FxHasher;

use super::frame::{Blocks, Frame, Space, V, stacked};
use super::ring::Ring;
use crate::finite::{Matrix, Subspace};

/// The pencils that colour the vectors of one space, modulo a submodule.
pub(super) struct Palette {
    pub(super) space: Space,
    pub(super) modulus: Matrix,
    /// Each pencil, with another pencil and a fixed vector at which that gives a map of its shape.
    pencils: Vec<(usize, Option<(usize, Matrix)>)>,
}

/// Up to this rank the rows of a quadratic form are machine words, and its type is a colour.
const TYPED_RANK: usize = u128::BITS as usize;

/// The value that a quadratic form over GF(2) takes more often, if either: its Arf invariant.
fn majority(form: &Matrix) -> Option<bool> {
    let (mut polar, mut linear, mut constant) = (vec![0u128; form.rows()], 0u128, false);
    for (i, j) in (0..form.rows()).flat_map(|i| form.support(i).map(move |(j, _)| (i, j))) {
        polar[i] ^= 1 << j;
        polar[j] ^= 1 << i;
        linear ^= u128::from(i == j) << i;
    }
    // With x_i x_j + x_i a + x_j b = (x_i + b)(x_j + a) + ab, a hyperbolic plane splits off.
    for i in 0..polar.len() {
        if polar[i] == 0 {
            continue;
        }
        let j = polar[i].trailing_zeros() as usize;
        let rest = !(1u128 << i | 1 << j);
        let [a, b] = [i, j].map(|k| std::mem::take(&mut polar[k]) & rest);
        let times = |row: u128, k: usize, other: u128| other * (row >> k & 1);
        for (k, row) in polar.iter_mut().enumerate() {
            *row = (*row & rest) ^ times(a, k, b) ^ times(b, k, a);
        }
        constant ^= linear >> i & linear >> j & 1 == 1;
        linear = (linear & rest) ^ (a & b) ^ times(linear, i, b) ^ times(linear, j, a);
    }
    (linear == 0).then_some(constant)
}

/// What the values of a brush stand for.
enum Stroke {
    /// Linear maps, to be compared with a fixed one.
    Map { fixed: Option<Box<Matrix>>, inverse: Option<Box<Matrix>> },
    /// Quadratic forms over GF(2).
    Form,
    /// For a vector v of V: the row vF for each quadratic form F, and last v itself.
    Square,
}

/// A linear function of a vector, by its values on a basis.
pub(super) struct Brush {
    pub(super) maps: Vec<Matrix>,
    stroke: Stroke,
}

impl Brush {
    /// Hashes the invariants of a value, or of the line through it.
    pub(super) fn paint(&self, map: &Matrix, is_projective: bool, hasher: &mut FxHasher) {
        let (fixed, inverse) = match &self.stroke {
            Stroke::Map { fixed, inverse } => (fixed.as_deref(), inverse.as_deref()),
            Stroke::Form => return majority(map).hash(hasher),
            Stroke::Square => {
                let last = map.rows() - 1;
                let square = &map.row_range(0..last) * &map.row(last).transposed();
                return square.is_zero().hash(hasher);
            }
        };
        map.rank().hash(hasher);
        let slope = match (inverse, fixed) {
            (Some(inverse), _) => Some(map * inverse),
            (None, fixed) => fixed.and_then(|fixed| Some(fixed * &map.inverse()?)),
        };
        let Some(polynomial) = slope.map(|slope| slope.characteristic_polynomial()) else { return };
        // Scaling the slope by t multiplies the coefficient of weight i by t^i.
        let (field, weighted) = (map.field(), (0u64..).zip(polynomial.coefficients().iter().rev()));
        let first = weighted.clone().skip(1).find(|(_, c)| **c != 0).filter(|_| is_projective);
        let (power, unit) = first.map_or((1, 1), |(weight, &c)| (weight, field.inv(c)));
        weighted
            .for_each(|(i, &c)| field.mul(field.pow(c, power), field.pow(unit, i)).hash(hasher));
    }
}

impl Palette {
    pub(super) fn new(ring: &Ring<'_>, space: Space, modulus: &Subspace) -> Self {
        let all = || ring.frame.pencils.iter().enumerate();
        let with_fixed = |number: usize| {
            let (from, to) = (ring.frame.pencils[number].from, ring.frame.pencils[number].to);
            let has_slopes =
                modulus.dimension() == 0 && ring.frame.dimension(from) == ring.frame.dimension(to);
            let alike =
                all().filter(|(_, other)| has_slopes && (other.from, other.to) == (from, to));
            let fixed =
                alike.flat_map(|(n, other)| ring.fixed_vectors(other.source).map(move |v| (n, v)));
            (number, fixed.max_by_key(|(n, vector)| ring.frame.pencils[*n].at(vector).rank()))
        };
        let own = all().filter(|(_, pencil)| pencil.source == space && pencil.is_forward());
        Self {
            space,
            modulus: modulus.basis().clone(),
            pencils: own.map(|(n, _)| with_fixed(n)).collect(),
        }
    }

    /// The pencils on the images of `vectors` under `x`.
    pub(super) fn brushes(&self, frame: &Frame, vectors: &Matrix, x: &Blocks) -> Vec<Brush> {
        let brush = |(number, fixed): &(usize, Option<(usize, Matrix)>)| {
            let pencil = &frame.pencils[*number];
            let values = |rows: &Matrix| {
                let moved = rows * &x[self.space];
                (0..rows.rows()).map(move |i| pencil.at(&moved.row(i)))
            };
            let ignored = Subspace::span(stacked(
                frame.field,
                frame.dimension(pencil.to),
                values(&self.modulus),
            ));
            let fixed = fixed
                .as_ref()
                .map(|(n, v)| frame.pencils[*n].at(&(v * &x[frame.pencils[*n].source])));
            let maps = values(vectors).map(|map| ignored.quotient_coordinates(&map)).collect();
            let inverse = fixed.as_ref().and_then(Matrix::inverse);
            Brush {
                maps,
                stroke: Stroke::Map { fixed: fixed.map(Box::new), inverse: inverse.map(Box::new) },
            }
        };
        self.pencils.iter().map(brush).chain(self.quadratic_brush(frame, vectors, x)).collect()
    }

    fn quadratic_brush(&self, frame: &Frame, vectors: &Matrix, x: &Blocks) -> Option<Brush> {
        let (space, forms) = frame.quadratic_forms().filter(|_| self.modulus.rows() == 0)?;
        let (moved, rank) = (vectors * &x[self.space], frame.dimension(V));
        let rows = (0..moved.rows()).map(|i| moved.row(i));
        if self.space == V {
            let map =
                |v: Matrix| stacked(frame.field, rank, forms.iter().map(|f| &v * f)).above(&v);
            return Some(Brush { maps: rows.map(map).collect(), stroke: Stroke::Square });
        }
        (self.space == space && rank <= TYPED_RANK).then(|| Brush {
            maps: rows.map(|v| Matrix::combination(forms, &v)).collect(),
            stroke: Stroke::Form,
        })
    }

    /// The colour of the image of a vector under `x`, which its multiples need not share.
    pub(super) fn colour(&self, frame: &Frame, vector: &Matrix, x: &Blocks) -> u64 {
        let mut hasher = FxHasher::default();
        self.brushes(frame, vector, x).iter().for_each(|b| b.paint(&b.maps[0], false, &mut hasher));
        hasher.finish()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Context, Field};

    #[test]
    fn the_arf_invariant_is_the_value_that_is_taken_more_often() {
        let (field, mut random) = (Field::new(2).unwrap(), Context::default().random());
        for rank in (1..8).cycle().take(200) {
            let form = Matrix::random(field, rank, rank, &mut random);
            let value = |n: u32| {
                let x = Matrix::from_fn(field, 1, rank, |_, j| n >> j & 1);
                (&(&x * &form) * &x.transposed()).get(0, 0)
            };
            let (ones, half) = ((0..1 << rank).map(value).sum::<u32>(), 1 << (rank - 1));
            assert_eq!(majority(&form), (ones != half).then_some(ones > half));
        }
    }
}
