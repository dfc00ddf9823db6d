//! The lattice of the integer matrices X with AX = XB, for each A of one list and its image B.

use std::cell::OnceCell;

use crate::order::{Lattice, intertwiners};
use crate::rational::Matrix;
use crate::{Context, Result};

type Reverse<'a> = Box<dyn Fn() -> Result<Vec<Matrix>> + 'a>;

pub(super) struct Maps<'a> {
    pub(super) basis: Vec<Matrix>,
    find_reverse: Reverse<'a>,
    reverse: OnceCell<Result<Vec<Matrix>>>,
}

impl<'a> Maps<'a> {
    pub(super) fn new(basis: Vec<Matrix>, reverse: impl Fn() -> Result<Vec<Matrix>> + 'a) -> Self {
        Self { basis, find_reverse: Box::new(reverse), reverse: OnceCell::new() }
    }

    pub(super) fn between([left, right]: [&'a [Matrix]; 2], context: &'a Context) -> Result<Self> {
        Ok(Self::new(integer_maps(left, right, context)?, move || {
            integer_maps(right, left, context)
        }))
    }

    /// A basis of the maps in the other direction, which most problems never need.
    pub(super) fn reverse(&self) -> Result<&[Matrix]> {
        self.reverse.get_or_init(&self.find_reverse).as_deref().map_err(Clone::clone)
    }
}

pub(super) fn integer_maps(
    left: &[Matrix],
    right: &[Matrix],
    context: &Context,
) -> Result<Vec<Matrix>> {
    let degree = left[0].rows();
    Ok(Lattice::in_span(&intertwiners(left, right, degree, context)?, degree, context)?.basis)
}
