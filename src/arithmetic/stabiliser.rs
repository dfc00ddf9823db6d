//! The polycyclic sequence of G_L in a frame: its self-check, words in it, and its presentation.

use malachite::base::num::arithmetic::traits::PowerOf2;
use malachite::base::num::basic::traits::{NegativeOne, Zero};
use malachite::base::num::logic::traits::BitIterable;
use malachite::{Integer, Natural};

use super::answer::{LeftSide, Relation};
use super::frame::Frame;
use super::torus::{Basis, Torus};
use super::unipotent::{TSequence, Unipotent};
use crate::error::{internal, limit};
use crate::rational::{Matrix, random_residues};
use crate::{Context, Result};

/// The generators that lift those of the image in the torus.
pub(super) struct Top<'a> {
    pub(super) torus: &'a Torus<'a>,
    pub(super) basis: &'a Basis,
    /// For each generator t of the image, the u for which t·u is its lift.
    pub(super) corrections: Vec<Matrix>,
}

/// The group G_L, by a polycyclic sequence in a frame.
pub(super) struct Stabiliser<'a> {
    frame: &'a Frame,
    level: &'a Natural,
    unipotent: &'a Unipotent,
    top: Option<Top<'a>>,
    lifts: Vec<Matrix>,
    sequence: TSequence,
}

impl<'a> Stabiliser<'a> {
    pub(super) fn new(
        frame: &'a Frame,
        level: &'a Natural,
        (unipotent, sequence): (&'a Unipotent, TSequence),
        top: Option<Top<'a>>,
    ) -> Result<Self> {
        let mut lifts = Vec::new();
        if let Some(Top { torus, basis, corrections }) = &top {
            let elements = torus.matrices(&basis.generators(), None)?.into_iter().zip(corrections);
            lifts.extend(elements.map(|(t, u)| if u.is_identity() { t } else { &t * u }));
        }
        Ok(Self { frame, level, unipotent, top, lifts, sequence })
    }

    fn members(&self) -> impl Iterator<Item = &Matrix> {
        self.lifts.iter().chain(self.sequence.elements().map(|element| &element.matrix))
    }

    /// The generators in the caller's coordinates, each checked afresh from those coordinates: that
    /// it preserves the lattice at the level, and that it lies in G on a random vector.
    pub(super) fn checked_generators(&self, context: &Context) -> Result<Vec<Matrix>> {
        let n = self.frame.degree();
        // The last row holds no pivot, so it is free for the random vector.
        let vector = random_residues(&mut context.random(), (1, n), &Natural::power_of_2(24));
        let vector = vector.rearranged((n, n), |_, j| Some((n - 1, j)));
        let probe = &self.unipotent.pivot_rows(n) + &vector;

        let (mut generators, count) = (Vec::new(), self.members().count());
        for (index, member) in self.members().enumerate() {
            context.report("self-check", index, Some(count))?;
            let generator = self.frame.leave(member);
            require_digits(&generator, context)?;
            let g = self.frame.enter(&generator);
            let in_group = match self.top.as_ref().filter(|_| index < self.lifts.len()) {
                Some(Top { torus, corrections, .. }) => {
                    let u = &corrections[index];
                    self.unipotent.contains(u, &probe, self.frame, context)?
                        && torus.contains(&g, u, &probe)?
                }
                None => self.unipotent.contains(&g, &probe, self.frame, context)?,
            };
            if !in_group || !self.preserves_lattice(&g) {
                return Err(internal!("generator {} failed the self-check", index + 1));
            }
            generators.push(generator);
        }
        Ok(generators)
    }

    fn preserves_lattice(&self, g: &Matrix) -> bool {
        g.is_integral() && (*self.level == 1 || g.plus_scalar(-1).divided(self.level).is_integral())
    }

    fn lift_inverses(&self, context: &Context) -> Result<Vec<Matrix>> {
        let Some(Top { torus, basis, corrections }) = &self.top else { return Ok(Vec::new()) };
        let inverses = torus.matrices(&-&basis.generators(), None)?;
        inverses.iter().zip(corrections).map(|(t, u)| Ok(&u.inverse(context)? * t)).collect()
    }

    /// For each of the caller's matrices, its exponents if it is a member.
    pub(super) fn exponents(
        &self,
        elements: &[Matrix],
        context: &Context,
    ) -> Result<Vec<Option<Vec<Integer>>>> {
        context.report("membership", 0, None)?;
        let inverses = self.lift_inverses(context)?;
        elements.iter().map(|x| self.sift(self.frame.enter(x), &inverses, context)).collect()
    }

    /// The logarithms only propose the first exponents: what they leave is tested exactly.
    fn sift(
        &self,
        mut x: Matrix,
        inverses: &[Matrix],
        context: &Context,
    ) -> Result<Option<Vec<Integer>>> {
        if !self.preserves_lattice(&x) {
            return Ok(None);
        }
        let proposed = match &self.top {
            Some(top) => top.torus.exponents(top.basis, &x, context)?,
            None => Some(Vec::new()),
        };
        let Some(mut exponents) = proposed else { return Ok(None) };
        for (e, (lift, inverse)) in exponents.iter().zip(self.lifts.iter().zip(inverses)) {
            x = &power(if *e < 0 { lift } else { inverse }, e.unsigned_abs_ref(), context)? * &x;
        }
        if !self.frame.is_unitriangular(&x) {
            return Ok(None);
        }
        let word = self.sequence.word(x.inverse(context)?, &Matrix::identity(x.rows()), context)?;
        Ok(word.map(|word| {
            exponents.resize(self.members().count(), Integer::ZERO);
            word.into_iter().for_each(|(index, e)| exponents[self.lifts.len() + index] = e);
            exponents
        }))
    }

    /// The polycyclic presentation. It is consistent because it is read off a faithful action.
    pub(super) fn relations(&self, context: &Context) -> Result<Vec<Relation>> {
        let (members, top): (Vec<_>, _) = (self.members().collect(), self.lifts.len());
        let mut inverses = self.lift_inverses(context)?;
        for element in self.sequence.elements() {
            inverses.push(element.power(&Integer::NEGATIVE_ONE, context)?.matrix);
        }
        let rows = self.unipotent.pivot_rows(self.frame.degree());
        // Each left side lies in U, so the pivot rows of its inverse determine its word.
        let relation = |left, inverse| {
            let word = self.sequence.word(inverse, &rows, context)?;
            let word =
                word.ok_or_else(|| internal!("the generators are not closed under {left:?}"))?;
            Ok(Relation { left, word: word.into_iter().map(|(i, e)| (top + i, e)).collect() })
        };

        let mut relations = Vec::new();
        for b in 0..members.len() {
            context.report("relations", b, Some(members.len()))?;
            let start = &rows * &inverses[b];
            if let Some(&order) =
                self.top.iter().find_map(|top| top.basis.orders.get(b)).filter(|&&n| n > 0)
            {
                let inverse = (1..order).fold(start.clone(), |rows, _| &rows * &inverses[b]);
                relations.push(relation(LeftSide::Power(b, order), inverse)?);
            }
            for a in b + 1..members.len() {
                context.check()?;
                let conjugate = &(&start * &inverses[a]) * members[b];
                let commutator = &conjugate * members[a];
                if commutator != rows {
                    relations.push(match b < top && a >= top {
                        true => relation(LeftSide::Conjugate(a, b), conjugate)?,
                        false => relation(LeftSide::Commutator(a, b), commutator)?,
                    });
                }
            }
        }
        Ok(relations)
    }
}

pub(super) fn power(base: &Matrix, exponent: &Natural, context: &Context) -> Result<Matrix> {
    exponent.bits().rev().try_fold(Matrix::identity(base.rows()), |power, bit| {
        let square = &power * &power;
        context.check().map(|()| if bit { &square * base } else { square })
    })
}

/// Only the size of a unit is known before it is built; this catches the rest.
pub(super) fn require_digits(generator: &Matrix, context: &Context) -> Result<()> {
    let digits =
        ((generator.bits().saturating_sub(1)) as f64 * std::f64::consts::LOG10_2) as u64 + 1;
    match context.limits().digits {
        most if digits > most => Err(limit!(
            "a generator has an entry of about {digits} digits, and the limit is {most}; \
             raise `Limits::digits`"
        )),
        _ => Ok(()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Error;
    use crate::arithmetic::frame::Flag;
    use crate::arithmetic::unipotent::by_bands;
    use crate::rational::Span;

    #[test]
    fn the_self_check_catches_a_wrong_level_and_a_wrong_group() {
        let context = Context::default();
        let algebras = [1, 2].map(|c| [Matrix::from_rows([[0, 1, c], [0; 3], [0; 3]]).unwrap()]);
        let flag = Flag::new(&algebras.concat(), 3, &context).unwrap().unwrap();
        let frame = Frame::new(flag, &Matrix::identity(3), &context).unwrap();
        let groups = algebras.map(|x| Unipotent::new(&Span::of(&x, &context).unwrap(), &frame));
        let check = |group, level: u32| {
            let sequence = by_bands(&groups[0], &frame, &1u32.into(), drop, &context).unwrap();
            Stabiliser::new(&frame, &level.into(), (group, sequence), None)?
                .checked_generators(&context)
        };
        assert!(check(&groups[0], 1).is_ok());
        assert!(matches!(check(&groups[0], 2), Err(Error::Internal(_))));
        assert!(matches!(check(&groups[1], 1), Err(Error::Internal(_))));
    }
}
