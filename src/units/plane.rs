//! The image in a factor SL(2,Z), by as few generators as it can have, or one more.
//!
//! Modulo ±1 the group is the free product of ⟨S⟩ of order 2 and ⟨U⟩ of order 3. So the cosets of a
//! subgroup form a graph of triangles joined by edges. By Kurosh's theorem a spanning tree leaves one
//! independent generator for each other edge, and one for each coset that S or U fixes.

use rustc_hash::FxHashMap;

use super::completion::Completion;
use super::cosets::{Coset, Cosets};
use super::short::{Generators, distance};
use crate::order::{Embedding, Residues};
use crate::rational::Matrix;
use crate::{Context, Result};

/// Adds generators for the factor just before `later`, which are 1 in the earlier ones and have
/// determinant 1 in all.
pub(super) fn generate(
    embedding: &Embedding<'_>,
    later: &Residues<'_>,
    found: &mut Generators,
    context: &Context,
) -> Result<()> {
    let factor = later.first - 1;
    let completion = Completion::new(embedding, factor, later, None, context)?;
    let mut cosets = Cosets::new(embedding, factor..later.first, Some(&completion), context);
    let mut heads = subgroup(
        |g, count| {
            let g = embedding.placed_unit(g, factor);
            cosets.require_room(count, &g, context)?;
            cosets.of(&g, context)
        },
        context,
    )?;
    heads.sort_by_cached_key(distance);
    for (done, g) in heads.iter().enumerate() {
        context.report("generator in SL(2,Z)", done, Some(heads.len()))?;
        let g = completion.complete(&embedding.placed_unit(g, factor), context)?;
        // A short head alone leaves nothing to gain.
        if embedding.placed_unit(&embedding.block(&g, factor), factor) == g {
            found.push(g, context)?;
        } else {
            found.push_short(g, context)?;
        }
    }
    Ok(())
}

/// Generators of the subgroup whose cosets `coset` names. It is also told how many are listed.
fn subgroup(
    mut coset: impl FnMut(&Matrix, usize) -> Result<Coset>,
    context: &Context,
) -> Result<Vec<Matrix>> {
    let (s, u) = (Matrix::from_rows([[0, -1], [1, 0]])?, Matrix::from_rows([[0, -1], [1, 1]])?);
    let one = Matrix::identity(2);
    let has_minus_one = coset(&one, 0)? == coset(&-&one, 0)?;
    // Each coset of the subgroup, with its element up to a sign, and its number modulo ±1.
    let mut known: FxHashMap<Coset, (Matrix, usize)> = FxHashMap::default();
    let (mut elements, mut generators, mut has_torsion) = (Vec::new(), Vec::new(), false);
    let (mut next, mut done) = (Some((coset(&one, 0)?, one.clone())), 0);
    loop {
        // A new coset brings its whole triangle.
        if let Some((mut name, mut g)) = next.take() {
            for corner in 0..3 {
                if let Some((first, _)) = known.get(&name) {
                    let turn = &g * &first.inverse(context)?;
                    // Of the two signs, one has order 6 and gives −1.
                    let has_order_six = turn.trace_of_product(&one) == 1;
                    generators.push(if has_minus_one && !has_order_six { -&turn } else { turn });
                    has_torsion = true;
                    break;
                }
                if !has_minus_one {
                    known.insert(coset(&-&g, elements.len())?, (-&g, elements.len()));
                }
                known.insert(name.clone(), (g.clone(), elements.len()));
                elements.push(g.clone());
                if corner < 2 {
                    g = &g * &u;
                    name = coset(&g, elements.len())?;
                }
            }
        }
        let Some(g) = elements.get(done).map(|g| g * &s) else { break };
        context.report("coset in SL(2,Z)", done, None)?;
        let name = coset(&g, elements.len())?;
        match known.get(&name) {
            None => next = Some((name, g)),
            // An edge is met from both ends, and the first time serves.
            Some((first, number)) if *number >= done => {
                generators.push(&g * &first.inverse(context)?);
                has_torsion |= *number == done;
            }
            Some(_) => {}
        }
        done += 1;
    }
    generators.extend((has_minus_one && !has_torsion).then(|| -&one));
    Ok(generators)
}
