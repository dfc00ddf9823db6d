//! T-sequences in echelon form: their normal form, and words in them.

use malachite::Integer;
use malachite::base::num::basic::traits::NegativeOne;

use super::{Element, Unipotent};
use crate::error::internal;
use crate::rational::{Matrix, Position, nearest_quotient};
use crate::{Context, Result};

/// A member of a T-sequence. It agrees with the identity before its pivot, and its entry there is
/// a positive integer.
pub(super) struct Member {
    pub(super) pivot: Position,
    pub(super) element: Element,
}

/// A T-sequence with one member for each pivot of the Lie algebra so far, in order.
///
/// It is *reduced* if each member's entry at each later pivot lies in (−c/2, c/2], where c is the
/// entry of that pivot's own member. A group has just one reduced sequence.
#[derive(Default)]
pub(crate) struct TSequence {
    pub(super) members: Vec<Member>,
}

impl TSequence {
    /// The reduced sequence of the group with a T-sequence that runs through the bands in order.
    pub(super) fn from_matrices(
        matrices: Vec<Matrix>,
        group: &Unipotent,
        context: &Context,
    ) -> Result<Self> {
        let mut rest: Vec<_> = matrices.into_iter().map(Element::from).collect();
        let mut sequence = Self::default();
        for pivot in group.directions.iter().map(|direction| direction.pivot) {
            let leads = |element: &Element| element.matrix.numerator(pivot).is_some();
            let mut leading: Vec<_> = rest.extract_if(.., |element| leads(element)).collect();
            let mut element =
                leading.pop().ok_or_else(|| internal!("a T-sequence is too short"))?;
            // Euclid's algorithm on the entries at the pivot.
            let member = loop {
                if element.matrix.entry(pivot.row(), pivot.column()) < 0 {
                    element = element.power(&Integer::NEGATIVE_ONE, context)?;
                }
                let member = Member { pivot, element };
                let Some(other) = leading.pop() else { break member };
                let other = member.reduce(other, context)?;
                element = if leads(&other) {
                    leading.push(member.element);
                    other
                } else {
                    rest.push(other);
                    member.element
                };
            };
            sequence.members.push(member);
        }
        sequence.reduce_members(0..sequence.members.len(), context)?;
        Ok(sequence)
    }

    pub(crate) fn elements(&self) -> impl Iterator<Item = &Element> {
        self.members.iter().map(|member| &member.element)
    }

    /// Reduces the members with these increasing indices, each modulo all the later ones.
    pub(super) fn reduce_members(
        &mut self,
        indices: impl DoubleEndedIterator<Item = usize>,
        context: &Context,
    ) -> Result<()> {
        for index in indices.rev() {
            let (earlier, later) = self.members.split_at_mut(index + 1);
            let element = &mut earlier[index].element;
            for member in later {
                if let Some(e) = member.reducing_exponent(&element.matrix) {
                    *element = element.times_power(&member.element, &e, context)?;
                }
            }
        }
        Ok(())
    }

    /// The reduced element of the coset u·⟨sequence⟩, for a rational point u of the group.
    pub(crate) fn reduce(&self, u: Matrix, context: &Context) -> Result<Matrix> {
        let reduced = self.members.iter().try_fold(u.into(), |u, member| member.reduce(u, context));
        Ok(reduced?.matrix)
    }

    /// The word for x, given `rows`·x⁻¹, where `rows` is diagonal and includes the pivot rows.
    /// `None` if no word agrees with x on those rows.
    pub(crate) fn word(
        &self,
        mut inverse: Matrix,
        rows: &Matrix,
        context: &Context,
    ) -> Result<Option<Vec<(usize, Integer)>>> {
        let mut word = Vec::new();
        for (index, member) in self.members.iter().enumerate() {
            if let Some(e) = member.reducing_exponent(&inverse) {
                inverse = member.element.move_rows(&inverse, &e, context)?;
                word.push((index, e));
            }
            if inverse.numerator(member.pivot).is_some() {
                return Ok(None);
            }
        }
        Ok((inverse == *rows).then_some(word))
    }
}

impl Member {
    /// The nonzero e, if any, for which x·self^e is reduced at the pivot.
    fn reducing_exponent(&self, x: &Matrix) -> Option<Integer> {
        let (entry, own) = (x.numerator(self.pivot)?, &self.element.matrix);
        let step = own.numerator(self.pivot)? * Integer::from(x.denominator());
        let quotient = nearest_quotient(&(entry * Integer::from(own.denominator())), &step);
        (quotient != 0).then(|| -quotient)
    }

    fn reduce(&self, x: Element, context: &Context) -> Result<Element> {
        match self.reducing_exponent(&x.matrix) {
            Some(e) => x.times_power(&self.element, &e, context),
            None => Ok(x),
        }
    }
}
