//! The number of groups of class 2, by the lemma of Cauchy and Frobenius (Eick and O'Brien 1999).
//!
//! They are the orbits of GL(d,p) on the subspaces of the multiplicator of an elementary abelian
//! group. A conjugacy class of GL(d,p) is a partition for each irreducible polynomial but x, and so
//! is the module that it makes of the multiplicator. Birkhoff's formula counts the submodules.

use malachite::Natural;
use malachite::base::num::arithmetic::traits::{DivMod, Pow};
use malachite::base::num::basic::traits::{One, Zero};
use rayon::prelude::*;

use super::multiplicator::Multiplicator;
use crate::context::Random;
use crate::error::internal;
use crate::finite::{Factors, Field, Matrix, Polynomial, check_memory};
use crate::group::{gaussian, general_order};
use crate::pc::linear::from_finite;
use crate::{Context, Result};

/// A conjugacy class costs about as much as listing so many points: the 117,649 of GL(6,7) take about
/// as long as the 47 million lines of Λ²GF(7)^5.
const CLASS_COST: u32 = 400;

/// The same for a flag, from the ternary [9,4] codes.
const FLAG_COST: u32 = 30;

/// The classes are taken in batches of this size.
const BATCH: usize = 1 << 10;

/// Whether the classes, of which there are about p^d, cost less than the orbits of this step.
pub(super) fn are_cheaper(module: &Multiplicator<'_>, step: usize) -> bool {
    let (p, rank, tails) =
        (Natural::from(module.field.order()), module.start, module.size - module.start);
    let dimension = step.min(tails - step);
    let flags =
        gaussian(&p, tails, dimension) * (&p).pow(dimension as u64) / general_order(&p, rank);
    let points = (&p).pow((rank * (rank - 1) / 2).saturating_sub(1) as u64);
    dimension > 0
        && p.pow(rank as u64) * Natural::from(CLASS_COST)
            < points + flags * Natural::from(FLAG_COST)
}

/// The number of descendants of this step, of the elementary abelian group whose module this is.
pub(super) fn count(module: &Multiplicator<'_>, step: usize, context: &Context) -> Result<Natural> {
    let (field, rank, forms) = (module.field, module.start, module.start..module.size);
    let (order, dimension) =
        (general_order(&field.order().into(), rank), step.min(forms.len() - step));
    let (mut elements, mut fixed, mut done) = (Natural::ZERO, Natural::ZERO, 0);
    let mut batch = Vec::new();
    let mut settle = |batch: &mut Vec<(Matrix, Natural)>| {
        context.report("conjugacy class", done, None)?;
        done += batch.len();
        elements += batch.iter().map(|(_, size)| size).sum::<Natural>();
        let term = |(g, size): (Matrix, Natural)| {
            Ok(invariant_subspaces(&g, dimension, &mut context.random(), context)? * size)
        };
        fixed += batch.par_drain(..).map(term).sum::<Result<Natural>>()?;
        Ok(())
    };
    let mut visit = |g: &Matrix, centraliser: Natural| {
        let action = module.matrix(&from_finite(g)).block(forms.clone(), forms.clone());
        batch.push((action, &order / centraliser));
        if batch.len() == BATCH { settle(&mut batch) } else { Ok(()) }
    };
    each_class(
        &irreducibles(field, rank, context)?,
        (Matrix::zero(field, 0, 0), Natural::ONE),
        rank,
        &mut visit,
    )?;
    settle(&mut batch)?;
    let (count, rest) = fixed.div_mod(&order);
    if elements != order || rest != 0 {
        return Err(internal!("the classes of GL({rank},{}) do not add up", field.order()));
    }
    Ok(count)
}

/// The monic irreducible polynomials other than x, by degree up to `most`.
fn irreducibles(field: Field, most: usize, context: &Context) -> Result<Vec<Polynomial>> {
    let p = u64::from(field.order());
    let all = p.checked_pow(most as u32).unwrap_or(u64::MAX);
    check_memory(
        all.saturating_mul(64) / most as u64,
        format_args!("the classes of GL({most},{p})"),
        context,
    )?;
    let monic = |degree: u32, number: u64| {
        Polynomial::new(
            field,
            (0..degree).map(|i| (number / p.pow(i) % p) as u32).chain([1]).collect(),
        )
    };
    let number = |f: &Polynomial| {
        f.coefficients()[..f.degree()].iter().rfold(0, |n, &c| n * p as usize + c as usize)
    };
    let mut found: Vec<Polynomial> = Vec::new();
    for degree in 1..=most as u32 {
        let mut is_product = vec![false; p.pow(degree) as usize];
        for factor in found.iter().take_while(|factor| 2 * factor.degree() <= degree as usize) {
            context.check()?;
            let rest = degree - factor.degree() as u32;
            (0..p.pow(rest))
                .for_each(|other| is_product[number(&(factor * &monic(rest, other)))] = true);
        }
        found.extend(
            (0..p.pow(degree))
                .filter(|&n| n % p != 0 && !is_product[n as usize])
                .map(|n| monic(degree, n)),
        );
    }
    Ok(found)
}

/// Visits a matrix of each class that extends the given one by `room` dimensions with some of these
/// `polynomials`, and the order of its centraliser.
fn each_class(
    polynomials: &[Polynomial],
    (matrix, centraliser): (Matrix, Natural),
    room: usize,
    visit: &mut impl FnMut(&Matrix, Natural) -> Result<()>,
) -> Result<()> {
    if room == 0 {
        return visit(&matrix, centraliser);
    }
    for (number, f) in polynomials.iter().enumerate().take_while(|(_, f)| f.degree() <= room) {
        for size in 1..=room / f.degree() {
            for parts in partitions(size, size) {
                let power = |&part: &usize| (1..part).fold(f.clone(), |power, _| &power * f);
                let larger = parts
                    .iter()
                    .map(power)
                    .fold(matrix.clone(), |sum, power| sum.direct_sum(&companion(&power)));
                let q = Natural::from(f.field().order()).pow(f.degree() as u64);
                let class = (larger, &centraliser * automorphisms(&q, &parts));
                each_class(&polynomials[number + 1..], class, room - size * f.degree(), visit)?;
            }
        }
    }
    Ok(())
}

/// The partitions of `size` into decreasing parts of at most `largest`.
fn partitions(size: usize, largest: usize) -> Vec<Vec<usize>> {
    let starting = |first: usize| {
        partitions(size - first, first).into_iter().map(move |rest| [vec![first], rest].concat())
    };
    if size == 0 { vec![Vec::new()] } else { (1..=size.min(largest)).flat_map(starting).collect() }
}

fn companion(f: &Polynomial) -> Matrix {
    let (field, n) = (f.field(), f.degree());
    Matrix::from_fn(field, n, n, |i, j| {
        if i + 1 == n { field.neg(f.coefficient(j)) } else { (j == i + 1).into() }
    })
}

/// The number of automorphisms of the module of this type, over a local ring with q residues.
fn automorphisms(q: &Natural, parts: &[usize]) -> Natural {
    let endomorphisms: usize = parts.iter().flat_map(|a| parts.iter().map(move |b| a.min(b))).sum();
    let copies = || parts.chunk_by(PartialEq::eq).map(<[usize]>::len);
    let radical = endomorphisms - copies().map(|count| count * count).sum::<usize>();
    q.pow(radical as u64) * copies().map(|count| general_order(q, count)).product::<Natural>()
}

/// The number of subspaces of this dimension that `g` keeps.
fn invariant_subspaces(
    g: &Matrix,
    dimension: usize,
    random: &mut Random,
    context: &Context,
) -> Result<Natural> {
    let (field, size) = (g.field(), g.rows());
    let mut counts = vec![Natural::ZERO; dimension + 1];
    counts[0] = Natural::ONE;
    let mut factors = Factors::new(&g.characteristic_polynomial());
    while let Some((f, multiplicity)) = factors.next(dimension, random, context)? {
        let (degree, most) = (f.degree(), multiplicity.min(dimension / f.degree()));
        // The ranks of the layers of the socle series, as far as a submodule can reach.
        let (mut layers, mut rows) = (Vec::new(), Matrix::identity(field, size));
        while layers.len() < most && multiplicity > 1 {
            let before = rows.rows();
            rows = f.apply(&rows, g);
            layers.push((before - rows.echelonise().len()) / degree);
        }
        layers.extend((multiplicity == 1).then_some(1));
        let q = Natural::from(field.order()).pow(degree as u64);
        let of_length: Vec<Natural> =
            (0..=most).map(|length| submodules(&q, &layers, length)).collect();
        let terms = |total: usize| {
            (0..=most.min(total / degree))
                .map(|k| &of_length[k] * &counts[total - k * degree])
                .sum()
        };
        counts = (0..=dimension).map(terms).collect();
    }
    Ok(counts.swap_remove(dimension))
}

/// The number of submodules of this length in a module whose socle series has these `layers`.
fn submodules(q: &Natural, layers: &[usize], length: usize) -> Natural {
    let of_type = |inner: &Vec<usize>| {
        let factor = |(i, (&own, &layer)): (usize, (&usize, &usize))| {
            let next = inner.get(i + 1).copied().unwrap_or(0);
            q.pow((next * (layer - own)) as u64) * gaussian(q, layer - next, own - next)
        };
        inner.iter().zip(layers).enumerate().map(factor).product::<Natural>()
    };
    let fits = |inner: &&Vec<usize>| {
        inner.len() <= layers.len() && inner.iter().zip(layers).all(|(own, layer)| own <= layer)
    };
    partitions(length, length).iter().filter(fits).map(of_type).sum()
}
