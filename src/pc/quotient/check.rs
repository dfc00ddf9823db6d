//! The self-check of a p-quotient.

use malachite::Natural;
use rand::RngExt;

use super::super::exponent::Law;
use super::super::weighted::Grading;
use super::super::word::{Arithmetic, FinitePresentation, Word};
use crate::error::internal;
use crate::{Context, Result};

/// So many random overlaps of the finished quotient are resolved.
const SAMPLE: usize = 32;

/// Checks that `images` generate the quotient and keep the relators, that their product keeps the
/// law, and that some random overlaps resolve. Returns their exponents.
pub(super) fn check<G: Arithmetic>(
    presentation: &FinitePresentation,
    exponent: Option<&Natural>,
    (group, grading, images): (&G, &Grading, &[G::Element]),
    context: &Context,
) -> Result<Vec<Vec<u32>>> {
    let exponents: Vec<_> = images.iter().map(|image| group.exponents(image)).collect();
    if !grading.is_generated_by(group.prime(), &exponents) {
        return Err(internal!("the images do not generate the quotient"));
    }
    let product = Word::Product((0..images.len()).map(Word::Generator).collect());
    let power = |e| Word::Power(Box::new(product), Law::new(group.prime(), e).exponent());
    for relator in presentation.relators.iter().chain(&exponent.map(power)) {
        if relator.evaluate(group, images, context)? != group.identity() {
            return Err(internal!("a relator does not hold in the quotient"));
        }
    }
    check_overlaps(group, grading, context)?;
    Ok(exponents)
}

fn check_overlaps<G: Arithmetic>(group: &G, grading: &Grading, context: &Context) -> Result<()> {
    let (mut random, class, last) = (context.random(), grading.class(), group.prime().negate(1));
    for _ in (0..SAMPLE).filter(|_| class > 2) {
        context.check()?;
        let j = random.random_range(0..grading.end((class - 1) / 2));
        let k = random.random_range(j..grading.end(class - 1 - grading.weight(j)));
        let letters = match random.random_range(0..j.min(grading.rank()) + 2) {
            number if k == j || number == 0 => [(k, last), (k, 1), (j, 1)],
            1 => [(k, 1), (j, 1), (j, last)],
            number => [(k, 1), (j, 1), (number - 2, 1)],
        };
        let [x, y, z] = letters.map(|(i, e)| group.letter(i, e));
        if group.multiply(&group.multiply(&x, &y), &z)
            != group.multiply(&x, &group.multiply(&y, &z))
        {
            return Err(internal!("the presentation of the quotient is inconsistent"));
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::super::super::collector::{Group, Letter};
    use super::super::p_quotient;
    use super::*;

    #[test]
    fn spoiled_answers_are_rejected() {
        let (context, presentation) =
            (Context::default(), "<a, b | a^4, b^2, (a*b)^2>".parse().unwrap());
        let (dihedral, images) = p_quotient(&presentation, 2, None, None, &context).unwrap();
        let fault = |[a, b]: [usize; 2], exponent: u32| {
            let images = [images[a].clone(), images[b].clone()];
            let quotient = (&dihedral.group, &*dihedral, &images[..]);
            check(&presentation, Some(&exponent.into()), quotient, &context)
                .err()
                .map(|e| e.to_string())
        };
        assert_eq!(fault([0, 1], 4), None);
        assert!(fault([1, 0], 4).unwrap().contains("a relator does not hold"));
        assert!(fault([0, 1], 1).unwrap().contains("a relator does not hold"));
        assert!(fault([1, 1], 4).unwrap().contains("do not generate"));

        // Here g_0 does not commute with its square g_2.
        let (mut group, letter) = (Group::new(dihedral.prime(), 4, 0), |i| Letter::new(i, 1));
        group.set_power(0, [letter(2)]);
        group.set_conjugate(2, 0, [letter(2), letter(3)]);
        (0..4).rev().for_each(|i| group.close(i));
        let grading = Grading { ends: vec![0, 2, 3, 4], definitions: Vec::new() };
        assert!(check_overlaps(&group, &grading, &context).is_err());
    }
}
