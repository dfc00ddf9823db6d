//! GF(q), packed matrices, subspaces and the MeatAxe.
//!
//! A [`Field`] is a small value that is passed beside its elements, which are plain integers.
//! Vectors are rows, and matrices act on the right.

mod conway;
mod cyclic;
mod echelon;
mod entries;
mod field;
mod kernel;
mod layout;
mod matrix;
mod meataxe;
mod product;
mod sifter;
mod simple;
mod subspace;
#[cfg(test)]
pub(crate) mod tests;
mod transpose;

pub(crate) use cyclic::Cyclic;
pub use field::Field;
pub(crate) use kernel::{counters, ones};
pub use matrix::Matrix;
pub(crate) use meataxe::Module;
pub(crate) use sifter::Sifter;
pub(crate) use simple::Simple;
pub(crate) use subspace::Subspace;

use std::fmt::Display;

use crate::error::{invalid, limit};
pub(crate) use crate::polynomial::dense::Polynomial;
pub(crate) use crate::polynomial::factor::Factors;
use crate::{Context, Result};

/// Checks that GL(`dimension`, q) is a group that can be worked in.
pub(crate) fn check_dimension(dimension: usize, context: &Context) -> Result<()> {
    match (dimension, context.limits().dimension) {
        (0, _) => Err(invalid!("the dimension is 0, but must be at least 1")),
        (_, most) if dimension > most => Err(limit!(
            "the dimension {dimension} is past the limit of {most}; raise `Limits::dimension`"
        )),
        _ => Ok(()),
    }
}

/// Checks that `bytes` of memory may be taken for `what`.
pub(crate) fn check_memory(bytes: u64, what: impl Display, context: &Context) -> Result<()> {
    match context.limits().memory {
        most if bytes > most => Err(limit!(
            "{what} would take more than {most} bytes of memory; raise `Limits::memory`"
        )),
        _ => Ok(()),
    }
}
