//! The self-check: each generator of the answer keeps the caller's relations and is bijective.
//!
//! It sees only the finished images. A homomorphism of a p-group is bijective exactly when it is
//! onto the Frattini quotient. That the generators generate is checked in two parts: here for those
//! that are trivial on that quotient, and by a certificate for the matrices that the others induce.

use super::lift::Map;
use crate::error::internal;
use crate::finite::{Field, Matrix};
use crate::pc::linear::{Digit, Echelon, Vector, depth, is_unit, to_finite};
use crate::pc::{Group, Letter};
use crate::{Context, Result};

/// Checks `maps`, each of which lists the exponents of all the images. `frattini` has the coordinates
/// of each pc generator modulo Φ(P).
pub(super) fn automorphisms(
    group: &Group,
    frattini: &[Vector],
    maps: &[&[Digit]],
    context: &Context,
) -> Result<()> {
    for (number, map) in (1..).zip(maps) {
        let images: Vec<_> = map.chunks_exact(group.len()).collect();
        if !keeps_relations(group, &images, context)? {
            return Err(internal!("generator {number} does not keep the relations"));
        }
        if !is_onto(group, frattini, &images) {
            return Err(internal!("generator {number} is not bijective"));
        }
    }
    Ok(())
}

/// Checks that `maps` are trivial on the first `rank` generators' quotient, and that they generate a
/// group with a factor p for each. That holds if their leading places increase.
pub(super) fn sequence(maps: &[Map], rank: usize) -> Result<()> {
    let mut last = (rank - 1, usize::MAX);
    for (number, map) in (1..).zip(maps) {
        last = (map.leading_place().filter(|&place| place > last))
            .ok_or_else(|| internal!("member {number} of the pc sequence is out of order"))?;
    }
    Ok(())
}

/// The matrices that `maps` induce on P/Φ(P).
pub(super) fn matrices(field: Field, frattini: &[Vector], maps: &[&[Digit]]) -> Vec<Matrix> {
    let (n, coordinates) = (frattini.len(), to_finite(field, frattini[0].len(), frattini));
    let basis = coordinates.transposed().echelonise();
    let inverse = coordinates.select_rows(basis.clone()).inverse().expect("the rows are a basis");
    let images =
        |map: &[Digit]| Matrix::from_fn(field, basis.len(), n, |i, j| map[basis[i] * n + j]);
    maps.iter().map(|map| &inverse * &(&images(map) * &coordinates)).collect()
}

fn keeps_relations(group: &Group, images: &[&[Digit]], context: &Context) -> Result<bool> {
    let n = group.len();
    let is_fixed: Vec<_> = (0..n).map(|j| is_unit(images[j], j)).collect();
    let depths: Vec<_> = images.iter().map(|image| depth(image).unwrap_or(n)).collect();
    let fixes = |word: &[Letter]| word.iter().all(|letter| is_fixed[letter.index()]);
    // The image of a word, after `start`.
    let image = |start: &[Digit], word: &[Letter]| {
        let mut product = group.starting(start);
        word.iter().for_each(|l| _ = product.times_power(images[l.index()], l.exponent));
        product.finish()
    };
    for j in 0..n {
        if n > 16 {
            context.check()?;
        }
        let word = group.power_word(j);
        if !(is_fixed[j] && fixes(word))
            && group.power(images[j], group.prime().get()) != image(&[], word)
        {
            return Ok(false);
        }
        for i in 0..j {
            let (word, itself) = (group.conjugate_word(j, i), [Letter::new(j, 1)]);
            if is_fixed[j] && is_fixed[i] && fixes(word)
                || word.is_empty() && group.tails_commute(depths[j], depths[i])
            {
                continue;
            }
            let word = if word.is_empty() { &itself } else { word };
            if group.multiply(images[j], images[i]) != image(images[i], word) {
                return Ok(false);
            }
        }
    }
    Ok(true)
}

fn is_onto(group: &Group, frattini: &[Vector], images: &[&[Digit]]) -> bool {
    let rank = frattini.first().map_or(0, |vector| vector.len());
    let mut span = Echelon::new(group.prime());
    images.iter().any(|image| {
        span.insert(group.prime().combine(image, frattini, rank));
        span.rank() == rank
    })
}
