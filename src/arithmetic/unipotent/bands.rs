//! The integral points of a unipotent group, one band at a time.
//!
//! Call an entry *integral* if it is a multiple of the level. On the elements whose bands before k
//! are integral, band k is a homomorphism modulo integral matrices. So from a T-sequence for those,
//! modulo the elements that vanish before band k, step k
//!
//! 1. multiplies each member by an exponential that makes it integral at the pivots of band k,
//! 2. appends the exponential of the level times each direction with its pivot in band k, and
//! 3. passes to the kernel of band k, by de Graaf and Pavan's Lemma 5.1.
//!
//! This is the step of their Algorithm 5, without the derived representation that doubles the
//! degree. With d = dim U, each of the fewer than n steps takes O(d²) powers and products at worst,
//! and none where the band is integral already.

use malachite::Natural;
use malachite::base::num::arithmetic::traits::{DivisibleBy, Lcm};
use malachite::base::num::basic::traits::One;

use super::sequence::Member;
use super::{Direction, Element, TSequence, Unipotent};
use crate::arithmetic::frame::Frame;
use crate::rational::{Matrix, integral_relations};
use crate::{Context, Result};

/// What step k can do to band k of a matrix, by multiplying it on the right.
pub(crate) struct Band<'a> {
    pub(crate) number: usize,
    /// The directions with their pivot in this band. They move it continuously.
    directions: &'a [Direction],
    /// The members that were not integral in this band, before the kernel was taken, each with
    /// its band over the level. They move it in steps.
    pub(crate) steps: Vec<(Element, Matrix)>,
}

impl Band<'_> {
    /// The element of the Lie algebra that starts in this band and agrees with `x` at its pivots.
    pub(crate) fn tangent(&self, x: &Matrix) -> Matrix {
        let terms = self.directions.iter().filter_map(|Direction { pivot, matrix }| {
            Some((x.value(x.numerator(*pivot)?), matrix))
        });
        Matrix::combination(x.shape(), terms)
    }

    /// A common denominator of the directions and the steps.
    pub(crate) fn denominator(&self) -> Natural {
        let directions = self.directions.iter().map(|direction| &direction.matrix);
        let all = directions.chain(self.steps.iter().map(|(_, value)| value));
        all.fold(Natural::ONE, |d, x| d.lcm(x.denominator()))
    }

    fn is_integral_at_pivots(&self, x: &Matrix, level: &Natural) -> bool {
        let mut entries =
            self.directions.iter().filter_map(|direction| x.numerator(direction.pivot));
        entries.all(|entry| entry.unsigned_abs_ref().divisible_by(level * x.denominator()))
    }
}

/// The reduced T-sequence of the elements that are 1 modulo `level`. Each band is shown to `visit`.
pub(crate) fn by_bands<'a>(
    group: &'a Unipotent,
    frame: &Frame,
    level: &Natural,
    mut visit: impl FnMut(Band<'a>),
    context: &Context,
) -> Result<TSequence> {
    let mut sequence = TSequence::default();
    for number in 1..=frame.depth() {
        context.report("band", number - 1, Some(frame.depth()))?;
        let end = group.directions.partition_point(|x| frame.band_at(x.pivot) <= number);
        let directions = &group.directions[sequence.members.len()..end];
        let mut band = Band { number, directions, steps: Vec::new() };

        for Member { element, .. } in &mut sequence.members {
            if !band.is_integral_at_pivots(&element.matrix, level) {
                let correction = (-&band.tangent(&element.matrix)).exp(context)?;
                *element = (&element.matrix * &correction).into();
            }
        }
        for Direction { pivot, matrix } in directions {
            let element = Element::exp(matrix.scaled(level), context)?;
            sequence.members.push(Member { pivot: *pivot, element });
        }
        let mut offenders = Vec::new();
        for (index, element) in sequence.elements().enumerate() {
            if *level == 1 && element.matrix.is_integral() {
                continue;
            }
            let value = frame.band(&element.matrix, number).divided(level);
            if !value.is_integral() {
                offenders.push(index);
                band.steps.push((element.clone(), value));
            }
        }
        pass_to_kernel(&mut sequence, &offenders, &band.steps, context)?;
        visit(band);
    }
    sequence.reduce_members(0..sequence.members.len(), context)?;
    Ok(sequence)
}

/// Replaces the offending members by the words in them that the Hermite basis of their relations
/// gives, and reduces those at once, or the entries would explode.
fn pass_to_kernel(
    sequence: &mut TSequence,
    offenders: &[usize],
    steps: &[(Element, Matrix)],
    context: &Context,
) -> Result<()> {
    let values: Vec<_> = steps.iter().map(|(_, value)| value).collect();
    let relations = integral_relations(&Matrix::flatten(&values), context)?;
    for (row, &index) in offenders.iter().enumerate() {
        let mut product: Option<Element> = None;
        for (at, e) in relations.row_numerators(row) {
            let factor = &steps[at.column()].0;
            product = Some(match product {
                Some(product) => product.times_power(factor, e, context)?,
                None => factor.power(e, context)?,
            });
        }
        sequence.members[index].element = product.expect("the Hermite basis has no zero row");
    }
    sequence.reduce_members(offenders.iter().copied(), context)
}
