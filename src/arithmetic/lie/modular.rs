//! The Lie algebra g that dense matrices generate, found modulo primes and proved over Q.
//!
//! Modulo a prime, random brackets give the derived algebra, one dimension for each. Let D be the
//! rational space that is guessed from those, and W its sum with the generators. Dimensions cannot
//! rise modulo a prime, so D = \[g, g\] and W = g as soon as \[W, S\] lies in D, for a set S that
//! generates g.

use malachite::base::num::basic::traits::One;
use malachite::{Integer, Natural};

use crate::context::Random;
use crate::finite::{self, Field, Subspace};
use crate::rational::{Matrix, Places, Position, Span, SubspaceLift, prime_fields};
use crate::{Context, Result};

/// Brackets are tested so many at a time: enough to share the work of reading the basis of D.
const BATCH: usize = 64;

/// The algebra and its derived algebra, with pivots in the order of `rank`. `None` if it is seen
/// not to be solvable.
pub(super) fn closure<K: Ord>(
    matrices: &[Matrix],
    rank: impl Fn(Position) -> K + Copy,
    context: &Context,
) -> Result<Option<(Span, Span)>> {
    let generators: Vec<_> = matrices.iter().map(Matrix::primitive).collect();
    let places = Places::of(&[reach(&generators)], rank);
    let (mut lift, mut random) = (SubspaceLift::default(), context.random());
    for field in prime_fields() {
        let Some(image) = Image::new(&generators, &places, field?, &mut random, context)? else {
            break;
        };
        let Some(rows) = lift.push(&image.derived) else { continue };
        let derived = Span::from_echelon(&rows, &places, generators[0].shape());
        let members: Vec<_> = derived.basis().chain(&generators).collect();
        let span = Span::ranked(&members, rank, context)?;
        let spanning = if span.dimension() == image.spanned {
            &members[derived.dimension()..]
        } else {
            &members
        };
        let partners: Vec<_> = image.partners.iter().map(|&i| &generators[i]).collect();
        let pairs = deciding_pairs([span.basis().collect(), spanning.to_vec()], partners);
        if span.dimension() == image.dimension && brackets_lie_in(&rows, &places, pairs, context)? {
            return Ok(Some((span, derived)));
        }
    }
    Ok(None)
}

/// The cheapest pairs whose brackets span \[W, S\], given two lists that span W, and S.
fn deciding_pairs<'a>(
    lists: [Vec<&'a Matrix>; 2],
    partners: Vec<&'a Matrix>,
) -> impl Iterator<Item = (&'a Matrix, &'a Matrix)> {
    let size = |list: &[&Matrix]| list.iter().map(|x| x.words()).sum::<u64>();
    let [first, second] = lists;
    let mut members = if size(&second) < size(&first) { second } else { first };
    // The members before `count` meet all the later ones.
    let mut count = members.len();
    if 2 * size(&partners) < size(&members) {
        members.retain(|x| !partners.contains(x));
        count = partners.len();
        members.splice(..0, partners);
    }
    let length = members.len();
    let indices = (0..count).flat_map(move |i| (i + 1..length).map(move |j| (i, j)));
    indices.map(move |(i, j)| (members[i], members[j]))
}

fn brackets_lie_in<'a>(
    echelon: &Matrix,
    places: &Places,
    pairs: impl Iterator<Item = (&'a Matrix, &'a Matrix)>,
    context: &Context,
) -> Result<bool> {
    let mut brackets = pairs.map(|(x, y)| x.bracket(y)).filter(|z| !z.is_zero());
    for done in (0..).step_by(BATCH) {
        context.report("checking brackets", done, None)?;
        let batch: Vec<_> =
            brackets.by_ref().take(BATCH).map(|z| z.scaled(z.denominator())).collect();
        if batch.is_empty() {
            break;
        } else if !batch.iter().all(|z| places.cover(z))
            || !echelon.spans_rows_of(&places.flatten(&batch))
        {
            return Ok(false);
        }
    }
    Ok(true)
}

/// A matrix that is not zero wherever some product of the generators may not be (Warshall's method).
fn reach(generators: &[Matrix]) -> Matrix {
    let n = generators[0].rows();
    let mut reached = vec![false; n * n];
    generators
        .iter()
        .flat_map(Matrix::numerators)
        .for_each(|(at, _)| reached[at.row() * n + at.column()] = true);
    for (k, i) in (0..n * n).map(|step| (step / n, step % n)) {
        if reached[i * n + k] {
            (0..n).for_each(|j| reached[i * n + j] |= reached[k * n + j]);
        }
    }
    let ones =
        (0..n * n).filter(|&k| reached[k]).map(|k| (Position::new(k / n, k % n), Integer::ONE));
    Matrix::new((n, n), ones.collect(), Natural::ONE)
}

/// The algebra modulo a prime, or with a small chance a part of it.
struct Image {
    dimension: usize,
    /// The dimension of the span of the generators.
    spanned: usize,
    derived: Subspace,
    /// Some of the generators that generate the algebra.
    partners: Vec<usize>,
}

impl Image {
    /// `None` if Cartan's criterion shows that the algebra is not solvable.
    fn new(
        generators: &[Matrix],
        places: &Places,
        field: Field,
        random: &mut Random,
        context: &Context,
    ) -> Result<Option<Self>> {
        let (n, places) = (generators[0].rows(), places.list());
        let flat = |x: &finite::Matrix| {
            finite::Matrix::from_fn(field, 1, places.len(), |_, k| {
                x.get(places[k].row(), places[k].column())
            })
        };
        let square = |row: finite::Matrix| {
            let mut x = finite::Matrix::zero(field, n, n);
            places
                .iter()
                .enumerate()
                .for_each(|(k, at)| x.set(at.row(), at.column(), row.get(0, k)));
            x
        };
        let (mut span, mut derived) =
            (Subspace::zero(field, places.len()), Subspace::zero(field, places.len()));
        let (mut partners, mut needed) = (Vec::new(), finite::Matrix::zero(field, 0, places.len()));
        let mut given = finite::Matrix::zero(field, 0, places.len());
        for (index, generator) in generators.iter().enumerate() {
            context.report("Lie algebra", index, Some(generators.len()))?;
            let row = flat(&generator.residues(field));
            given.append(&row);
            if span.extend(&row).rows() == 0 {
                continue;
            }
            partners.push(index);
            needed.append(&row);
            loop {
                context.check()?;
                let [x, y, z] = [span.basis(), &needed, &needed]
                    .map(|rows| square(rows.random_combination(random)));
                let bracket = &(&x * &y) - &(&y * &x);
                let entries = places
                    .iter()
                    .map(|at| (bracket.get(at.row(), at.column()), z.get(at.column(), at.row())));
                if field.dot(entries) != 0 {
                    return Ok(None);
                } else if derived.extend(&flat(&bracket)).rows() == 0 {
                    break;
                }
                span.extend(&flat(&bracket));
            }
        }
        Ok(Some(Self { dimension: span.dimension(), spanned: given.rank(), derived, partners }))
    }
}
