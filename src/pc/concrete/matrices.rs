//! Triangular coordinates on a p-group of matrices.
//!
//! If p is the characteristic, the group is unitriangular along a composition series. Otherwise it
//! acts faithfully on the composition factors, and so on one orbit of vectors from each.

use std::collections::BTreeSet;
use std::ops::Range;

use malachite::Natural;
use malachite::base::num::arithmetic::traits::Pow;

use super::super::linear::{Digit, Prime};
use super::super::weighted::Weighted;
use super::blocks::vector_in_a_block;
use super::no_p_group;
use super::sieve::{self, Triangular};
use super::tree::Tree;
use crate::error::invalid;
use crate::finite::{Field, Matrix, Module, Polynomial, check_dimension};
use crate::group::{Element, Orbit};
use crate::integers::trial_division;
use crate::{Context, Result};

/// Primes up to here are looked for in the orders of the generators, which takes milliseconds.
const TRIAL_BOUND: u32 = 1 << 12;

/// A weighted presentation of the group that `generators` generate, and its pc generators.
pub(super) fn present(generators: &[Matrix], context: &Context) -> Result<(Weighted, Vec<Matrix>)> {
    let Some(first) = generators.iter().find(|g| **g != Matrix::identity(g.field(), g.rows()))
    else {
        return Ok((Weighted::trivial(Prime::new(2)?), Vec::new()));
    };
    let (field, size) = (first.field(), first.rows());
    check_dimension(size, context)?;
    for (number, g) in (1..).zip(generators) {
        if (g.field(), g.rows(), g.columns()) != (field, size, size) {
            return Err(invalid!("generator {number} is no {size} by {size} matrix over {field}"));
        }
        if g.rank() < size {
            return Err(invalid!("generator {number} is singular"));
        }
    }
    let (identity, mut random) = (Matrix::identity(field, size), context.random());
    let series =
        Module::new(field, size, generators.to_vec()).composition_series(&mut random, context)?;
    let (basis, inverse) = (&series.basis, series.basis.inverted());
    let adapted: Vec<_> = generators.iter().map(|g| &(basis * g) * &inverse).collect();

    let (mut orbits, mut permutations) = (Vec::new(), vec![Vec::new(); generators.len()]);
    for (block, factor) in series.blocks.iter().zip(&series.factors) {
        let (one, on_factor) = (Matrix::identity(field, block.len()), factor.generators());
        if on_factor.iter().any(|g| *g != one) {
            check_orders(field, on_factor, context)?;
            let mut orbit = Orbit::new(vector_in_a_block(on_factor, &mut random, context)?);
            orbit.close(
                on_factor,
                |vector, g| Ok(vector * g),
                Matrix::bytes(field, 1, block.len()),
                context,
            )?;
            let part = Part { block: block.clone(), first: permutations[0].len(), orbit };
            for (images, g) in permutations.iter_mut().zip(on_factor) {
                images.extend((0..part.orbit.len()).map(|number| part.image(number, g) as u32));
            }
            orbits.push(part);
        }
    }
    let bytes = Matrix::bytes(field, size, size) as usize;
    let (weighted, elements) = if orbits.is_empty() {
        let bands = Bands { prime: Prime::new(field.characteristic().into())?, bytes };
        sieve::present(&identity, &bands, &adapted, context)?
    } else {
        let tree = Tree::new(permutations[0].len(), &permutations, context)?;
        sieve::present(&identity, &OnVectors { parts: orbits, tree, bytes }, &adapted, context)?
    };
    Ok((weighted, elements.iter().map(|g| &(&inverse * g) * basis).collect()))
}

/// The entries of a unitriangular matrix, band by band away from the diagonal.
struct Bands {
    prime: Prime,
    bytes: usize,
}

impl Triangular<Matrix> for Bands {
    fn prime(&self) -> Prime {
        self.prime
    }

    fn lead(&self, g: &Matrix) -> Option<(usize, Digit)> {
        let length = g.rows() * g.field().degree();
        let in_band = |band| g.next_in_band(band, 0).map(|(place, e)| (band * length + place, e));
        (1..g.rows()).find_map(in_band)
    }

    fn bytes(&self) -> usize {
        self.bytes
    }
}

/// An orbit in one composition factor, whose points are numbered from `first`.
struct Part {
    block: Range<usize>,
    first: usize,
    orbit: Orbit<Matrix>,
}

impl Part {
    fn image(&self, number: usize, on_factor: &Matrix) -> usize {
        let image = self.orbit.position(&(self.orbit.point(number) * on_factor));
        self.first + image.expect("the orbit is closed")
    }
}

/// The shifts in the tree of some orbits.
struct OnVectors {
    parts: Vec<Part>,
    tree: Tree,
    bytes: usize,
}

impl Triangular<Matrix> for OnVectors {
    fn prime(&self) -> Prime {
        self.tree.prime
    }

    fn lead(&self, g: &Matrix) -> Option<(usize, Digit)> {
        let on_factor = |part: &Part| g.block(part.block.clone(), part.block.clone());
        let blocks: Vec<_> = self.parts.iter().map(on_factor).collect();
        // Most nodes of a long orbit need not be looked at.
        if blocks.iter().all(|block| *block == Matrix::identity(g.field(), block.rows())) {
            return None;
        }
        self.tree.first_shift(|point| {
            let k = self.parts.partition_point(|part| part.first <= point) - 1;
            self.parts[k].image(point - self.parts[k].first, &blocks[k])
        })
    }

    fn bytes(&self) -> usize {
        self.bytes
    }
}

/// Refuses generators whose eigenvalues plainly have orders with two prime factors, before a long
/// orbit has to show it.
fn check_orders(field: Field, generators: &[Matrix], context: &Context) -> Result<()> {
    let (x, mut primes) = (Polynomial::x(field), BTreeSet::new());
    for g in generators {
        for (factor, _) in g.characteristic_polynomial().factor(context)? {
            let units =
                Natural::from(field.order()).pow(factor.degree() as u64) - Natural::from(1u32);
            let (small, rest) = trial_division(&units, TRIAL_BOUND);
            let parts =
                small.into_iter().map(|(prime, e)| (Some(prime), Natural::from(prime).pow(e)));
            for (prime, part) in parts.chain([(None, rest)]) {
                context.check()?;
                if !x.pow_mod(&(&units / part), &factor).is_one()
                    && primes.insert(prime)
                    && primes.len() > 1
                {
                    return Err(no_p_group("their orders are not the powers of one prime"));
                }
            }
        }
    }
    Ok(())
}
