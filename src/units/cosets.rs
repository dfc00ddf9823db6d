//! Names for the right cosets of the heads that can be completed.
//!
//! Let L be the image of I in the head. The units in 1 + L have the cosets g + Lg, which a Hermite
//! form names. Within one of those, the obstruction of g times the inverse of the first element met
//! tells the cosets of its kernel apart.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::completion::Completion;
use crate::context::Random;
use crate::error::limit;
use crate::order::Embedding;
use crate::rational::Matrix;
use crate::{Context, Result};

/// A coset, by its number among those of 1 + L and its obstruction.
pub(super) type Coset = (usize, Matrix);

pub(super) struct Cosets<'a> {
    embedding: &'a Embedding<'a>,
    head: Range<usize>,
    /// A basis of L.
    lattice: Vec<Matrix>,
    /// Without it, the subgroup is all the units in 1 + L.
    completion: Option<&'a Completion<'a>>,
    /// For each coset of 1 + L so far, its number and the inverse of its first element.
    known: FxHashMap<Matrix, (usize, Matrix)>,
    random: Random,
}

impl<'a> Cosets<'a> {
    pub(super) fn new(
        embedding: &'a Embedding<'a>,
        head: Range<usize>,
        completion: Option<&'a Completion<'a>>,
        context: &Context,
    ) -> Self {
        let mut lattice = embedding.ideal_from(head.start);
        lattice.truncate(embedding.places(head.clone()).len());
        Self {
            embedding,
            head,
            lattice,
            completion,
            known: FxHashMap::default(),
            random: context.random(),
        }
    }

    /// The coset of a unit of M that is 1 outside the head.
    pub(super) fn of(&mut self, g: &Matrix, context: &Context) -> Result<Coset> {
        let embedding = self.embedding;
        let small = embedding.reduced(g, &embedding.conductors);
        let coordinates = |x: &Matrix| embedding.coordinates(x, self.head.clone());
        let rows: Vec<_> = self.lattice.iter().map(|x| coordinates(&(x * g))).collect();
        let (width, first) = (rows.len(), Matrix::identity(rows.len() + 1).column_range(0..1));
        let rows = Matrix::stack(width, &[coordinates(&small), Matrix::stack(width, &rows)]);
        let name = Matrix::join(width + 1, &[first, rows]).hermite_basis(context)?;
        if !self.known.contains_key(&name) {
            self.known.insert(name.clone(), (self.known.len(), g.inverse(context)?));
        }
        let (number, inverse) = &self.known[&name];
        Ok((
            *number,
            match self.completion {
                Some(completion) => {
                    let quotient = embedding.reduced(&(&small * inverse), &embedding.conductors);
                    completion.obstruction(&quotient, &mut self.random, context)?
                }
                None => Matrix::zero((1, 0)),
            },
        ))
    }

    /// Refuses to go on once this many cosets, each with an element like g, fill the memory.
    pub(super) fn require_room(&self, count: usize, g: &Matrix, context: &Context) -> Result<()> {
        // An entry takes 40 bytes. A coset has a name, an inverse, and a few elements.
        let entries = (self.lattice.len() + 1).pow(2) + 6 * g.numerators().len();
        match (count * entries) as u64 * (40 + g.bits() / 8) > context.limits().memory {
            true => Err(limit!(
                "the index in the units of a factor is more than {count}, and its cosets must be \
                 listed; raise `Limits::memory`"
            )),
            false => Ok(()),
        }
    }
}
