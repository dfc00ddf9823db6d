//! Generators of the units among 1 + I, modulo a power of one prime p.
//!
//! Refine P/pP by a composition series under I. An element that lowers the series by t steps has
//! *weight* t, and p has the length of the series as its weight. The elements of positive weight
//! are the radical, and 1 + x is additive on each weight. Modulo the radical, I is a product of
//! matrix rings over finite fields, one for each kind of composition factor on which it acts.

use std::ops::Range;

use malachite::base::num::arithmetic::traits::{DivExact, Pow};
use malachite::base::num::basic::traits::One;
use malachite::base::num::logic::traits::BitIterable;
use malachite::{Integer, Natural};

use super::embedding::Embedding;
use super::lattice::combinations;
use crate::context::Random;
use crate::error::{internal, limit};
use crate::finite::{self, Field, Module, Sifter, Simple};
use crate::pari::Pari;
use crate::rational::{Matrix, integral_relations};
use crate::{Context, Result};

/// The lattice P of one factor, at p.
pub(crate) struct Flag {
    pub(crate) factor: usize,
    /// The power of p in the factor's modulus.
    pub(crate) exponent: u64,
    /// A basis that runs through the series modulo p, and its inverse.
    pub(crate) basis: [Matrix; 2],
    /// The rows of each composition factor. If I acts as zero, one block serves.
    pub(crate) blocks: Vec<Range<usize>>,
    /// The block of each row.
    pub(crate) layers: Vec<usize>,
}

/// The action of I on the lattices whose modulus p divides.
pub(crate) struct Local {
    pub(crate) prime: Natural,
    pub(crate) flags: Vec<Flag>,
    /// One composition factor of each kind on which I does not act as zero.
    simples: Vec<Simple>,
}

impl Local {
    /// `exponents` has the factors that matter, with the power of p in the modulus of each.
    pub(super) fn new(
        embedding: &Embedding<'_>,
        ideal: &[Matrix],
        (prime, exponents): (Natural, Vec<(usize, u64)>),
        context: &Context,
    ) -> Result<Self> {
        let (mut flags, mut simples, mut random) =
            (Vec::new(), Vec::<Simple>::new(), context.random());
        for (factor, exponent) in exponents {
            let n = embedding.factors[factor].degree();
            let actions: Vec<_> = ideal.iter().map(|x| embedding.block(x, factor)).collect();
            let (mut basis, mut blocks) = (Matrix::identity(n), std::iter::once(0..n).collect());
            if !actions.iter().all(|x| x.divided(&prime).is_integral()) {
                let field = prime_field(&prime)?;
                let module =
                    Module::new(field, n, actions.iter().map(|x| x.residues(field)).collect());
                let series = module.composition_series(&mut random, context)?;
                (basis, blocks) = (Matrix::from_rows(series.basis.to_rows())?, series.blocks);
                for simple in series.factors {
                    if !simple.generators().iter().all(finite::Matrix::is_zero)
                        && simples
                            .iter()
                            .all(|known| known.isomorphism(&simple, &mut random).is_none())
                    {
                        simples.push(simple);
                    }
                }
            }
            let layers = (0..n).map(|i| blocks.partition_point(|block| block.end <= i)).collect();
            let inverse = basis.inverse(context)?;
            flags.push(Flag { factor, exponent, basis: [basis, inverse], blocks, layers });
        }
        Ok(Self { prime, flags, simples })
    }

    /// The x in I for which the 1 + x generate the units modulo the radical. For each matrix ring
    /// come a diagonal matrix, and then elementary matrices that generate its special linear group.
    pub(super) fn reductive_generators(
        &self,
        ideal: &[Matrix],
        pari: &Pari<'_>,
        context: &Context,
    ) -> Result<Vec<Matrix>> {
        let Some(field) = self.simples.first().map(|simple| simple.generators()[0].field()) else {
            return Ok(Vec::new());
        };
        let flat = |parts: Vec<finite::Matrix>| {
            parts
                .iter()
                .fold(finite::Matrix::zero(field, 1, 0), |row, x| row.beside(&x.flattened()))
        };
        let zeros =
            self.simples.iter().map(|s| finite::Matrix::zero(field, s.dimension(), s.dimension()));
        let (zeros, mut random) = (zeros.collect::<Vec<_>>(), context.random());
        let mut system = finite::Matrix::zero(field, 0, flat(zeros.clone()).columns());
        for (index, simple) in self.simples.iter().enumerate() {
            for x in standard_generators(simple, pari, &mut random)? {
                let mut parts = zeros.clone();
                parts[index] = x;
                system.append(&flat(parts));
            }
        }
        let count = system.rows();
        for k in 0..ideal.len() {
            system.append(&flat(self.simples.iter().map(|s| s.generators()[k].clone()).collect()));
        }
        // The echelon basis of the relations starts by writing each target in the basis of I.
        let mut relations = system.nullspace();
        if relations.echelonise().get(count.max(1) - 1).is_none_or(|&pivot| pivot + 1 != count)
            && count > 0
        {
            return Err(internal!("an order does not map onto its simple factors modulo a prime"));
        }
        let solutions = relations.block(0..count, count..count + ideal.len()).to_rows();
        Ok(combinations(&-&Matrix::from_rows(solutions)?, ideal, ideal[0].rows()))
    }

    /// The x in I for which the 1 + x run through the radical, one weight after another.
    pub(super) fn radical_generators(
        &self,
        embedding: &Embedding<'_>,
        ideal: &[Matrix],
        context: &Context,
    ) -> Result<Vec<Matrix>> {
        // A denominator prime to p changes no weight.
        let entries = self.flags.iter().map(|flag| {
            let ([basis, inverse], n) = (&flag.basis, flag.layers.len());
            let inverse = inverse.scaled(inverse.denominator());
            let moved: Vec<_> = ideal
                .iter()
                .map(|x| &(basis * &embedding.block(x, flag.factor)) * &inverse)
                .collect();
            Matrix::assembled((ideal.len(), n * n), &moved, |k, i, j| Some((k, i * n + j)))
        });
        let entries: Vec<_> = entries.collect();
        let deepest = self.flags.iter().map(|flag| flag.exponent * flag.blocks.len() as u64).max();
        let with_weight = |weight: u64| {
            let scaled = self.flags.iter().zip(&entries).map(|(flag, entries)| {
                let n = flag.layers.len();
                let powers = (0..n * n).map(|k| flag.valuation(weight, k / n, k % n));
                let top = flag.exponent + 1;
                let scales = powers.map(|e| Integer::from((&self.prime).pow(top - e)));
                (entries * &Matrix::diagonal(scales.collect())).divided(&(&self.prime).pow(top))
            });
            integral_relations(&Matrix::join(ideal.len(), &scaled.collect::<Vec<_>>()), context)
        };
        let (mut generators, mut layer) = (Vec::new(), with_weight(1)?);
        for weight in 2..=deepest.unwrap_or(0) {
            let next = with_weight(weight)?;
            let rows = (0..ideal.len()).filter(|&i| layer.entry(i, i) != next.entry(i, i));
            generators.extend(rows.map(|i| layer.combine_by_row(i, ideal[0].shape(), ideal)));
            layer = next;
        }
        Ok(generators)
    }
}

impl Flag {
    /// The power of p that divides entry (i, j) of an element of this weight. Past the weight of
    /// the modulus, nothing more is asked.
    fn valuation(&self, weight: u64, i: usize, j: usize) -> u64 {
        let length = self.blocks.len() as u64;
        let weight = weight.min(self.exponent * length);
        (weight + self.layers[i] as u64).saturating_sub(self.layers[j] as u64).div_ceil(length)
    }
}

pub(crate) fn prime_field(prime: &Natural) -> Result<Field> {
    u64::try_from(prime).ok().and_then(|p| Field::new(p).ok()).ok_or_else(|| {
        limit!("the conductor of the order has the prime {prime}, which is past the limit of 2^31")
    })
}

/// The g − 1, for generators g of the group of a simple module over its field of endomorphisms.
fn standard_generators(
    simple: &Simple,
    pari: &Pari<'_>,
    random: &mut Random,
) -> Result<Vec<finite::Matrix>> {
    let (field, n) = (simple.generators()[0].field(), simple.dimension());
    let (degree, one) =
        (simple.endomorphism_field(random).degree(), finite::Matrix::identity(field, n));
    let order = Natural::from(field.order()).pow(degree as u64) - Natural::ONE;
    let cofactors: Vec<_> =
        pari.prime_divisors(&order)?.iter().map(|r| (&order).div_exact(r)).collect();
    let power = |x: &finite::Matrix, e: &Natural| {
        e.bits().rev().fold(one.clone(), |y, bit| if bit { &(&y * &y) * x } else { &y * &y })
    };
    let primitive = std::iter::repeat_with(|| simple.isomorphism(simple, random))
        .flatten()
        .find(|x| cofactors.iter().all(|e| power(x, e) != one))
        .expect("the draws do not end");

    let (mut basis, mut span) = (finite::Matrix::zero(field, 0, n), Sifter::new(field, n));
    for start in 0..n {
        let multiples = std::iter::successors(Some(one.row(start)), |v| Some(v * &primitive));
        multiples.take(degree).filter(|v| span.insert(v.clone())).for_each(|v| basis.append(&v));
    }
    let inverse = basis.inverse().expect("the lines span the module");
    let scalar = (&(&basis * &primitive) * &inverse).block(0..degree, 0..degree);
    let at = |i: usize, j: usize, block: &finite::Matrix| {
        let mut x = finite::Matrix::zero(field, n, n);
        x.set_block(i * degree, j * degree, block);
        &(&inverse * &x) * &basis
    };
    let mut entry = finite::Matrix::identity(field, degree);
    let mut generators = Vec::from_iter((order > 1).then(|| at(0, 0, &(&scalar - &entry))));
    for _ in 0..degree {
        generators
            .extend((1..n / degree).flat_map(|j| [at(j - 1, j, &entry), at(j, j - 1, &entry)]));
        entry = &entry * &scalar;
    }
    Ok(generators)
}
