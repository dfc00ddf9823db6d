//! The Lie algebra of a group that is given by equations.

use crate::error::invalid;
use crate::rational::Matrix;
use crate::{Context, Polynomial, Result};

/// A basis of the Lie algebra of the connected group that the equations define.
pub(super) fn lie_algebra(
    _equations: &[Polynomial],
    _degree: usize,
    _identity_component: bool,
    _context: &Context,
) -> Result<Vec<Matrix>> {
    Err(invalid!("groups given by equations are not handled; give `lie_algebra`"))
}
