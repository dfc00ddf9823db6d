//! A stabiliser chain for a matrix group of known order.
//!
//! The base is the line of e_0, then e_0, then the line of e_1, and so on. The product of the orbit
//! lengths never exceeds the order of the group that the sifted matrices generate, so when it
//! reaches the known order they generate everything, however they were found.

use malachite::Natural;
use rustc_hash::FxHashMap;

use crate::error::{internal, limit};
use crate::pc::linear::{Prime, Vector, depth, identity};
use crate::{Context, Result};

struct Level {
    row: usize,
    is_projective: bool,
    /// The generators that this level caught, each with its inverse.
    generators: Vec<(Vec<Vector>, Vec<Vector>)>,
    /// For each point of the orbit but the first, a matrix that takes it back to the first.
    back: FxHashMap<Vector, Vec<Vector>>,
}

impl Level {
    fn point(&self, prime: Prime, mut vector: Vector) -> Vector {
        if let Some(first) = depth(&vector).filter(|_| self.is_projective) {
            let factor = prime.invert(vector[first]);
            prime.scale(&mut vector, factor);
        }
        vector
    }

    fn add(&mut self, prime: Prime, matrix: Vec<Vector>, context: &Context) -> Result<()> {
        let d = matrix.len();
        let inverse =
            prime.matrix_inverse(&matrix).ok_or_else(|| internal!("a singular matrix"))?;
        self.generators.push((matrix, inverse));
        let start = Vector::unit(d, self.row);
        let mut waiting: Vec<_> = self.back.keys().chain([&start]).cloned().collect();
        while let Some(point) = waiting.pop() {
            for (matrix, inverse) in &self.generators {
                let image = self.point(prime, prime.combine(&point, matrix, d));
                if image == start || self.back.contains_key(&image) {
                    continue;
                }
                let back = match self.back.get(&point) {
                    Some(back) => prime.matrix_product(inverse, back),
                    None => inverse.clone(),
                };
                self.back.insert(image.clone(), back);
                waiting.push(image);
                if self.back.len().is_multiple_of(1 << 10) {
                    context.check()?;
                    let bytes = self.back.len() * (d + 3) * (size_of::<Vector>() + 4 * d);
                    if bytes as u64 > context.limits().memory / 2 {
                        let length = self.back.len();
                        return Err(limit!(
                            "an orbit of over {length} lines is past the memory limit"
                        ));
                    }
                }
            }
        }
        Ok(())
    }
}

/// Generators of a subgroup of GL(dimension, p) of the given order, from a stream of its elements
/// in which each comes sooner or later.
pub(super) fn generators(
    prime: Prime,
    dimension: usize,
    order: &Natural,
    mut next: impl FnMut() -> Vec<Vector>,
    context: &Context,
) -> Result<Vec<Vec<Vector>>> {
    let kinds: &[bool] = if prime.get() == 2 { &[false] } else { &[true, false] };
    let level = |row, is_projective| Level {
        row,
        is_projective,
        generators: Vec::new(),
        back: FxHashMap::default(),
    };
    let mut levels: Vec<_> =
        (0..dimension).flat_map(|row| kinds.iter().map(move |&kind| level(row, kind))).collect();
    let (one, mut reached) = (identity(dimension), Natural::from(1u32));
    while reached < *order {
        context.check()?;
        let mut matrix = next();
        for level in &mut levels {
            let point = level.point(prime, matrix[level.row].clone());
            if let Some(back) = level.back.get(&point) {
                matrix = prime.matrix_product(&matrix, back);
            } else if point != one[level.row] {
                level.add(prime, matrix, context)?;
                break;
            }
        }
        reached = levels.iter().map(|level| Natural::from(level.back.len() + 1)).product();
    }
    if reached != *order {
        return Err(internal!("a stabiliser has order {reached} or more, not {order}"));
    }
    Ok(levels.into_iter().flat_map(|level| level.generators).map(|(matrix, _)| matrix).collect())
}
