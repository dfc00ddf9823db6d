//! A connected solvable group that is not unipotent, as T·U in a basis of the lattice.

use super::frame::{Flag, Frame};
use super::hull::Hull;
use super::lie::LieAlgebra;
use super::torus::{Part, split};
use super::unipotent::Unipotent;
use crate::error::internal;
use crate::pari::Pari;
use crate::rational::{Matrix, Span};
use crate::{Context, Result};

/// A maximal torus T and the unipotent radical U, written in the frame of U.
pub(super) struct Decomposition {
    pub(super) frame: Frame,
    pub(super) radical: Unipotent,
    /// Commuting semisimple matrices whose hull is T.
    pub(super) semisimple: Vec<Matrix>,
    /// How they split the space.
    pub(super) parts: Vec<Part>,
}

impl Decomposition {
    /// The hull of the Lie algebra with these generators, or a refusal if it is not solvable.
    pub(super) fn new(
        generators: &[Matrix],
        lattice: &Matrix,
        pari: &Pari<'_>,
        context: &Context,
    ) -> Result<Self> {
        let algebra = LieAlgebra::generated_by(generators, |at| at, context)?;
        // A torus shows itself in the splitting, which spares it the Jordan decompositions.
        if algebra.derived.dimension() == 0
            && let Some(torus) = Self::from_parts(generators, &[], lattice, pari, context)?
        {
            return Ok(torus);
        }
        let Hull { semisimple, nilpotent } = Hull::new(&algebra, lattice.rows(), pari, context)?;
        Self::from_parts(&semisimple, &nilpotent, lattice, pari, context)?
            .ok_or_else(|| internal!("the Jordan parts of a Lie algebra are wrong"))
    }

    /// `None` unless the matrices are indeed semisimple, and span a unipotent algebra.
    fn from_parts(
        semisimple: &[Matrix],
        nilpotent: &[Matrix],
        lattice: &Matrix,
        pari: &Pari<'_>,
        context: &Context,
    ) -> Result<Option<Self>> {
        let Some(flag) = Flag::new(nilpotent, lattice.rows(), context)? else { return Ok(None) };
        let frame = Frame::new(flag, lattice, context)?;
        let semisimple: Vec<_> = semisimple.iter().map(|x| frame.enter(x)).collect();
        let Some(parts) = split(&semisimple, pari, context)? else { return Ok(None) };
        let mut radical = Span::default();
        for x in nilpotent {
            context.check()?;
            radical.insert_by(&frame.enter(x), |at| frame.rank(at));
        }
        Ok(Some(Self { radical: Unipotent::new(&radical, &frame), frame, semisimple, parts }))
    }
}
