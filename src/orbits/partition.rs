//! All the orbits on a listed space, each with a Schreier tree.

use crate::error::limit;
use crate::finite::{Field, check_memory};
use crate::group::{Packed, Packing, Permutation};
use crate::pc::linear::{Prime, Vector};
use crate::{Context, Result};

/// A label, a parent, and a place in the queue.
pub(super) const POINT_BYTES: u64 = 10;

/// The greatest depth of a tree in a long list. Two generators of GL(5,7) stay within it.
const MAX_DEPTH: usize = 80;

/// In a list of at most so many points the trees are this shallow, which spares the ladder a fifth
/// of its time for the binary [12,4] codes.
const SHORT_LIST: (u32, usize) = (1 << 15, 12);

/// The images of so many points are found before any is looked up, so that the lookups overlap.
const CHUNK: usize = 64;

const ROOT: u16 = 0;

/// The vectors of GF(p)^n, or the lines of GF(q)^(n/k). A point's number is the index of its vector,
/// which for a line is the one whose last nonzero entry is 1.
pub(super) struct Points {
    pub(super) packing: Packing,
    /// The field of the lines.
    scalars: Option<Field>,
    /// The inverse of each scalar, if there is more than one line.
    inverses: Vec<u32>,
    pub(super) count: u32,
}

impl Points {
    pub(super) fn new(
        prime: Prime,
        dimension: usize,
        scalars: Option<Field>,
        context: &Context,
    ) -> Result<Self> {
        let p = prime.get();
        let vectors = u64::from(p).checked_pow(dimension as u32).unwrap_or(u64::MAX);
        let count = scalars.map_or(vectors, |field| (vectors - 1) / u64::from(field.order() - 1));
        let packing = Packing::new(prime, dimension).filter(|_| count < 1 << 31);
        let bytes = if packing.is_some() { count * POINT_BYTES } else { u64::MAX };
        check_memory(bytes, format_args!("the orbits on {p}^{dimension} vectors"), context)?;
        let invert = |field: Field| (1..field.order()).map(|x| field.inv(x)).collect();
        let inverses = scalars.filter(|_| count > 1).map(invert).unwrap_or_default();
        let packing = packing.ok_or_else(|| limit!("{p}^{dimension} vectors cannot be listed"))?;
        Ok(Self { packing, scalars, inverses, count: count as u32 })
    }

    /// The numbers of the points, as increasing ranges.
    fn numbers(&self) -> Vec<std::ops::Range<u32>> {
        let Some(field) = self.scalars else { return std::iter::once(0..self.count).collect() };
        let places = 0..(self.packing.dimension / field.degree()) as u32;
        places.map(|place| field.order().pow(place)).map(|unit| unit..2 * unit).collect()
    }

    pub(super) fn number(&self, mut vector: Packed) -> u32 {
        self.number_all(std::slice::from_mut(&mut vector));
        vector as u32
    }

    /// Replaces each vector by the number of its point.
    #[inline(always)]
    fn number_all(&self, vectors: &mut [Packed]) {
        let (packing, scalars) = (&self.packing, self.scalars.filter(|field| field.order() > 2));
        if scalars.is_some() && self.count == 1 {
            return vectors.fill(1);
        } else if scalars.is_some_and(|field| field.degree() == 1) {
            let inverse = |vector| self.inverses[packing.last(vector) as usize - 1];
            vectors.iter_mut().for_each(|v| *v = packing.multiple(*v, inverse(*v)));
        }
        packing.index_all(vectors);
        if let Some(field) = scalars.filter(|field| field.degree() > 1) {
            vectors
                .iter_mut()
                .for_each(|v| *v = self.line_over_extension(field, *v as usize).into());
        }
    }

    fn line_over_extension(&self, field: Field, index: usize) -> u32 {
        let q = field.order() as usize;
        let entries = (0..=index.ilog(q)).rev().map(|place| (index / q.pow(place) % q) as u32);
        let mut entries = entries.peekable();
        let inverse = entries.peek().map_or(1, |&last| self.inverses[last as usize - 1]);
        entries.fold(0, |number, entry| number * field.order() + field.mul(entry, inverse))
    }

    pub(super) fn vector(&self, mut number: u32) -> Vector {
        let p = self.packing.prime.get();
        let digit = |_| {
            let digit = number % p;
            number /= p;
            digit
        };
        (0..self.packing.dimension).map(digit).collect()
    }
}

pub(super) struct Partition {
    /// The least point and the length of each orbit.
    pub(super) orbits: Vec<(u32, u32)>,
    /// One more than the generator by which each point was reached.
    labels: Vec<u16>,
    /// The point from which each was reached, or for a root the number of its orbit.
    parents: Vec<u32>,
}

impl Partition {
    /// The orbits, unless some tree is too deep.
    pub(super) fn new(
        points: &Points,
        generators: &[Permutation],
        context: &Context,
    ) -> Result<Option<Self>> {
        let numbers = points.numbers();
        let max_depth = if points.count <= SHORT_LIST.0 { SHORT_LIST.1 } else { MAX_DEPTH };
        // The pages between the ranges are never touched.
        let size = numbers.last().map_or(0, |last| last.end) as usize;
        let (mut labels, mut parents, mut seen) =
            (vec![ROOT; size], vec![0; size], vec![0u64; size.div_ceil(64)]);
        let mut is_new = |point: u32| {
            let (word, bit) = (&mut seen[point as usize / 64], 1 << (point % 64));
            std::mem::replace(word, *word | bit) & bit == 0
        };
        let (mut orbits, mut queue, mut left) = (Vec::new(), Vec::new(), points.count as usize);
        let (mut images, mut chunks) = ([0; CHUNK], 0usize);
        for start in numbers.into_iter().flatten() {
            if left == 0 {
                break;
            } else if !is_new(start) {
                continue;
            }
            parents[start as usize] = orbits.len() as u32;
            queue.clear();
            queue.push(start);
            let (mut next, mut depth, mut depth_ends) = (0, 0, 1);
            while next < queue.len() && queue.len() < left {
                if next == depth_ends {
                    (depth, depth_ends) = (depth + 1, queue.len());
                    if depth > max_depth {
                        return Ok(None);
                    }
                }
                let chunk = next..depth_ends.min(next + CHUNK);
                for (label, g) in (1..).zip(generators) {
                    let images = &mut images[..chunk.len()];
                    for (image, &point) in images.iter_mut().zip(&queue[chunk.clone()]) {
                        *image = g.apply_at(&points.packing, point);
                    }
                    points.number_all(images);
                    for (image, place) in
                        images.iter().map(|&image| image as u32).zip(chunk.clone())
                    {
                        if is_new(image) {
                            (labels[image as usize], parents[image as usize]) =
                                (label, queue[place]);
                            queue.push(image);
                        }
                    }
                }
                (next, chunks) = (chunk.end, chunks + 1);
                if chunks.is_multiple_of(1 << 12) {
                    let total = points.count as usize;
                    context.report("point", total - left + next, Some(total))?;
                }
            }
            left -= queue.len();
            orbits.push((start, queue.len() as u32));
        }
        Ok(Some(Self { orbits, labels, parents }))
    }

    /// The orbit of a point. `step` gets the generators whose inverses take it to the least point.
    #[inline]
    pub(super) fn walk(&self, point: u32, mut step: impl FnMut(usize)) -> usize {
        let mut point = point as usize;
        while self.labels[point] != ROOT {
            step(usize::from(self.labels[point]) - 1);
            point = self.parents[point] as usize;
        }
        self.parents[point] as usize
    }
}
