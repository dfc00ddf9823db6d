//! The checks that an answer passes before it is returned.

use super::endomorphisms::Invariance;
use crate::context::Random;
use crate::error::internal;
use crate::finite::{Matrix, Subspace};
use crate::{Context, Result};

/// Up to so many generators are checked one by one, and more by so many random linear combinations,
/// which a wrong one passes with a chance of at most q^-24.
const CHECKS: usize = 24;

pub(super) fn transporter(g: &Matrix, subspaces: &[Subspace], images: &[Subspace]) -> Result<()> {
    if g.rank() < g.rows() || subspaces.iter().zip(images).any(|(u, w)| u.image(g) != *w) {
        return Err(internal!("the transporter misses an image"));
    }
    Ok(())
}

pub(super) fn generators(
    generators: &[Matrix],
    subspaces: &[Subspace],
    random: &mut Random,
    context: &Context,
) -> Result<()> {
    let conditions: Vec<_> = subspaces.iter().map(Invariance::new).collect();
    for (n, g) in generators.iter().enumerate() {
        context.check()?;
        let mut mix = || {
            Matrix::combination(generators, &Matrix::random(g.field(), 1, generators.len(), random))
        };
        let tested =
            (n < CHECKS).then(|| if generators.len() <= CHECKS { g.clone() } else { mix() });
        if g.rank() < g.rows() {
            return Err(internal!("a generator is singular"));
        } else if tested
            .is_some_and(|x| !conditions.iter().all(|condition| condition.holds_for(&x)))
        {
            return Err(internal!("a generator moves a subspace"));
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Field;

    #[test]
    fn spoiled_answers_are_rejected() {
        let (field, context) = (Field::new(3).unwrap(), Context::default());
        let matrix = |rows: &[[u32; 2]]| Matrix::from_rows(field, 2, rows).unwrap();
        let line = [Subspace::span(matrix(&[[0, 1]]))];
        let [good, moving, singular] =
            [[[1, 1], [0, 2]], [[1, 0], [1, 1]], [[0, 0], [0, 1]]].map(|rows| matrix(&rows));
        for (last, is_right) in [(&good, true), (&moving, false), (&singular, false)] {
            assert_eq!(transporter(last, &line, &line).is_ok(), is_right);
            for others in [0, 3 * CHECKS] {
                let all = [vec![good.clone(); others], vec![last.clone()]].concat();
                let verdict = generators(&all, &line, &mut context.random(), &context);
                assert_eq!(verdict.is_ok(), is_right);
            }
        }
    }
}
