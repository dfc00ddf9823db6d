//! The finite group H of the units among 1 + I modulo the conductor, and its determinants.
//!
//! Here I is cut down to the part that is zero before some factor, from which on all factors are
//! matrix algebras. The determinants lie in the abelian group ∏ (R_i/N_i)*, which is written in
//! (Q/Z)^k. No element of H is listed.

use std::collections::BTreeMap;

use malachite::Natural;
use malachite::base::num::arithmetic::traits::{Lcm, Mod, ModInverse};
use malachite::base::num::basic::traits::One;
use malachite::base::num::factorization::traits::RemovePower;
use malachite::base::num::logic::traits::BitIterable;

use super::embedding::Embedding;
use super::local::Local;
use crate::context::Random;
use crate::pari::Pari;
use crate::pari::ideals::ResidueGroup;
use crate::rational::{Matrix, integral_relations, random_residues};
use crate::{Context, Result};

/// The group H, for the factors from `first` on.
pub(crate) struct Residues<'a> {
    embedding: &'a Embedding<'a>,
    pub(crate) first: usize,
    ideal: Vec<Matrix>,
    pub(crate) locals: Vec<Local>,
    /// A common multiple of the conductors from `first` on.
    modulus: Natural,
    /// The groups (R_i/N_i)*, from `first` on.
    groups: Vec<ResidueGroup<'a>>,
    /// Generators of H, down a subnormal series.
    generators: Vec<Matrix>,
    /// The logarithms of their determinants.
    pub(crate) logs: Matrix,
}

impl<'a> Residues<'a> {
    pub(crate) fn new(
        embedding: &'a Embedding<'a>,
        first: usize,
        pari: &Pari<'_>,
        context: &Context,
    ) -> Result<Self> {
        let (ideal, conductors) = (embedding.ideal_from(first), &embedding.conductors);
        let mut primes = BTreeMap::<_, Vec<_>>::new();
        for (factor, conductor) in conductors.iter().enumerate().skip(first) {
            for p in pari.prime_divisors(conductor)? {
                let exponent = conductor.remove_power(&p).1;
                primes.entry(p).or_default().push((factor, exponent));
            }
        }
        let modulus = conductors[first..].iter().fold(Natural::ONE, Lcm::lcm);
        let (mut locals, mut generators, count) = (Vec::new(), Vec::new(), primes.len());
        for prime in primes {
            context.report("prime of the conductor", locals.len(), Some(count))?;
            let local = Local::new(embedding, &ideal, prime, context)?;
            let mut found = local.reductive_generators(&ideal, pari, context)?;
            found.extend(local.radical_generators(embedding, &ideal, context)?);
            let only_here = indicator(&modulus, &local.prime);
            let unit =
                |x: &Matrix| embedding.reduced(&x.scaled(&only_here).plus_scalar(1), conductors);
            generators.extend(found.iter().map(unit).filter(|h| !h.is_identity()));
            locals.push(local);
        }
        let factors = embedding.factors.iter().zip(conductors).skip(first);
        let groups =
            factors.map(|(factor, n)| factor.field.residue_group(n)).collect::<Result<_>>()?;
        let logs = Matrix::zero((0, 0));
        let residues = Self { embedding, first, ideal, locals, modulus, groups, generators, logs };
        Ok(Self { logs: residues.determinant_logs(&residues.generators)?, ..residues })
    }

    /// The logarithms of elements of the R_i, which are given factor by factor, a row for each.
    pub(crate) fn logs_of(&self, values: &[Matrix]) -> Result<Vec<Matrix>> {
        self.groups.iter().zip(values).map(|(group, values)| group.logs(values)).collect()
    }

    /// The logarithms of the determinants, from `first` on, of units modulo the conductor.
    pub(crate) fn determinant_logs(&self, elements: &[Matrix]) -> Result<Matrix> {
        let values = (self.first..self.embedding.factors.len()).map(|i| {
            let blocks: Vec<_> = elements.iter().map(|h| self.embedding.block(h, i)).collect();
            self.embedding.factors[i].determinants(&blocks)
        });
        Ok(Matrix::join(elements.len(), &self.logs_of(&values.collect::<Result<Vec<_>>>()?)?))
    }

    /// Generators of the elements of H with determinant 1.
    pub(crate) fn special_generators(&self, context: &Context) -> Result<Vec<Matrix>> {
        let relations = integral_relations(&self.logs, context)?;
        relations.nonzero_rows().map(|row| self.product(&row, context)).collect()
    }

    /// The product of the generators with these exponents, which are not negative.
    pub(crate) fn product(&self, exponents: &Matrix, context: &Context) -> Result<Matrix> {
        let times =
            |a: &Matrix, b: &Matrix| self.embedding.reduced(&(a * b), &self.embedding.conductors);
        exponents.numerators().iter().try_fold(self.embedding.one(), |product, (at, e)| {
            let base = &self.generators[at.column()];
            let power =
                e.unsigned_abs_ref().bits().rev().skip(1).fold(base.clone(), |power, bit| {
                    let square = times(&power, &power);
                    if bit { times(&square, base) } else { square }
                });
            context.check().map(|()| times(&product, &power))
        })
    }

    /// Adds an element of I to h that makes it a unit modulo the conductor, from `first` on.
    ///
    /// There is one, for h in 1 + Λ that is a unit before `first`: a finite ring has stable rank 1.
    pub(crate) fn made_unit(
        &self,
        mut h: Matrix,
        random: &mut Random,
        context: &Context,
    ) -> Result<Matrix> {
        for Local { prime, flags, .. } in &self.locals {
            let only_here = indicator(&self.modulus, prime);
            let is_unit = |h: &Matrix| {
                flags.iter().try_fold(true, |all, flag| {
                    let block = self.embedding.block(h, flag.factor).divided(prime);
                    // Modulo p, only the zero vector may go to zero.
                    let kernel = integral_relations(&block, context)?;
                    Ok::<_, crate::Error>(all && kernel.divided(prime).is_integral())
                })
            };
            while !is_unit(&h)? {
                let step = random_residues(random, (1, self.ideal.len()), prime).scaled(&only_here);
                h = &h + &step.combine_by_row(0, h.shape(), &self.ideal);
            }
        }
        Ok(h)
    }
}

/// A number that is 1 modulo p, and 0 modulo the rest of the modulus.
fn indicator(modulus: &Natural, p: &Natural) -> Natural {
    let rest = modulus.remove_power(p).0;
    (&rest).mod_op(p).mod_inverse(p).expect("the rest is prime to p") * rest
}
