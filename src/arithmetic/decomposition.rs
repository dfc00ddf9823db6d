//! A connected solvable group that is not unipotent, as T·U in a basis of the lattice.

use super::frame::{Flag, Frame};
use super::hull::Hull;
use super::lie::LieAlgebra;
use super::torus::{Part, split};
use super::unipotent::Unipotent;
use crate::error::internal;
use crate::order::commute;
use crate::pari::Pari;
use crate::rational::{Matrix, Span, are_dense, random_combination};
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
        let (degree, is_dense) = (lattice.rows(), are_dense(generators));
        let better = if is_dense { triangularised(generators, lattice, context)? } else { None };
        let (start, generators) = match &better {
            Some((frame, generators)) => (frame, &generators[..]),
            None => (&Frame::standard(degree), generators),
        };
        let is_abelian = commute(generators, context)?;
        // A torus shows itself in the splitting, which spares it the Jordan decompositions.
        if is_abelian
            && let Some(torus) = Self::from_parts(generators, &[], (start, lattice), pari, context)?
        {
            return Ok(torus);
        }
        let algebra = match is_abelian {
            true => LieAlgebra { span: Span::of(generators, context)?, derived: Span::default() },
            false => LieAlgebra::closure(generators, is_dense, |at| at, context)?,
        };
        let complement = match is_dense {
            true => algebra.complement_among(generators, context)?,
            false => algebra.echelon_complement(),
        };
        let Hull { semisimple, nilpotent } =
            Hull::new(&algebra, complement, degree, pari, context)?;
        Self::from_parts(&semisimple, &nilpotent, (start, lattice), pari, context)?
            .ok_or_else(|| internal!("the Jordan parts of a Lie algebra are wrong"))
    }

    /// `None` unless the matrices are indeed semisimple, and span a unipotent algebra.
    fn from_parts(
        semisimple: &[Matrix],
        nilpotent: &[Matrix],
        (start, lattice): (&Frame, &Matrix),
        pari: &Pari<'_>,
        context: &Context,
    ) -> Result<Option<Self>> {
        let Some(flag) = Flag::new(nilpotent, start.degree(), context)? else { return Ok(None) };
        let (frame, inner) = start.refined(flag, lattice, context)?;
        let semisimple: Vec<_> = semisimple.iter().map(|x| inner.enter(x)).collect();
        let Some(parts) = split(&semisimple, pari, context)? else { return Ok(None) };
        let nilpotent: Vec<_> = nilpotent.iter().map(|x| inner.enter(x)).collect();
        let radical = Span::ranked(&nilpotent, |at| frame.rank(at), context)?;
        Ok(Some(Self { radical: Unipotent::new(&radical, &frame), frame, semisimple, parts }))
    }
}

/// A basis in which dense generators are likely to be block triangular, and they in it; `None` if
/// that makes them much longer. It goes through the flag of a few random brackets.
///
/// Any basis would be right. But the larger the algebra is, the sparser is its echelon basis in this one.
fn triangularised(
    generators: &[Matrix],
    lattice: &Matrix,
    context: &Context,
) -> Result<Option<(Frame, Vec<Matrix>)>> {
    let mut random = context.random();
    let [x, y, z] = [(); 3].map(|()| random_combination(generators, &mut random));
    let mut brackets = vec![x.bracket(&y), y.bracket(&z), z.bracket(&x)];
    brackets.extend([brackets[0].bracket(&z), brackets[1].bracket(&x)]);
    let Some(flag) = Flag::new(&brackets, lattice.rows(), context)? else { return Ok(None) };
    let frame = Frame::new(flag, lattice, context)?;
    let is_short = frame.enter(&x).words() <= 2 * x.words();
    Ok(is_short
        .then(|| generators.iter().map(|x| frame.enter(x)).collect())
        .map(|all| (frame, all)))
}
