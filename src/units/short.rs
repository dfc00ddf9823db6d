//! A growing list of generators, each made short by multiplying it with members already known.

use malachite::base::num::arithmetic::traits::Square;
use malachite::{Integer, Natural};

use crate::rational::{Matrix, nearest_quotient};
use crate::{Context, Result};

/// Only this many members, the latest, are tried as moves that are no transvections. Generators of
/// a subgroup of SL(2,Z) are as many as its index, and trying all would be quadratic in that.
const MOST_MOVES: usize = 48;

/// Generators of a group of integer matrices.
#[derive(Default)]
pub(super) struct Generators {
    list: Vec<Matrix>,
    /// The x with x² = 0 for which 1 + x is known to be a member.
    transvections: Vec<Matrix>,
    /// Other members, each followed by its inverse.
    moves: Vec<Matrix>,
}

impl Generators {
    /// Notes that g will lie in the group, whether or not it is listed.
    pub(super) fn note(&mut self, g: &Matrix, context: &Context) -> Result<()> {
        match g.plus_scalar(-1) {
            x if (&x * &x).is_zero() => self.transvections.push(x),
            _ => self.moves.extend([g.clone(), g.inverse(context)?]),
        }
        Ok(())
    }

    /// Lists g as it is.
    pub(super) fn push(&mut self, g: Matrix, context: &Context) -> Result<()> {
        self.note(&g, context).map(|()| self.list.push(g))
    }

    /// Lists a short element of the double coset of g, and returns it.
    pub(super) fn push_short(&mut self, g: Matrix, context: &Context) -> Result<Matrix> {
        let g = self.shortened(g, context)?;
        if !g.is_identity() {
            self.push(g.clone(), context)?;
        }
        Ok(g)
    }

    /// The generators, latest first.
    pub(super) fn into_list(self) -> Vec<Matrix> {
        self.list.into_iter().rev().collect()
    }

    /// Takes the best move, from either side, for as long as that brings g nearer to 1.
    fn shortened(&self, mut g: Matrix, context: &Context) -> Result<Matrix> {
        let moves = &self.moves[self.moves.len().saturating_sub(2 * MOST_MOVES)..];
        let transvections = &self.transvections[..self.transvections.len().min(16 * MOST_MOVES)];
        let mut length = distance(&g);
        // Each round should gain a bit at least; this ends a crawl.
        for _ in 0..16 + 4 * g.bits() {
            context.check()?;
            let before = length.clone();
            for x in transvections {
                for on_left in [false, true] {
                    let step = if on_left { x * &g } else { &g * x };
                    let multiple =
                        nearest_quotient(&dot(&g.plus_scalar(-1), &step), &dot(&step, &step));
                    if multiple != 0 {
                        g = &g - &step.scaled(multiple);
                    }
                }
            }
            length = distance(&g);
            let products = moves.iter().flat_map(|h| [&g * h, h * &g]);
            if let Some(best) = products.min_by_key(distance).filter(|best| distance(best) < length)
            {
                (length, g) = (distance(&best), best);
            }
            if length == before {
                break;
            }
        }
        Ok(g)
    }
}

/// The square of the distance of an integer matrix from 1.
pub(super) fn distance(g: &Matrix) -> Natural {
    g.plus_scalar(-1).numerators().iter().map(|(_, x)| x.unsigned_abs_ref().square()).sum()
}

fn dot(a: &Matrix, b: &Matrix) -> Integer {
    b.numerators().iter().filter_map(|(at, x)| Some(a.numerator(*at)? * x)).sum()
}
