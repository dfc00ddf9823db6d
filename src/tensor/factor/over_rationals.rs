//! Factors over Q of a polynomial with nonzero roots.
//!
//! The roots are scaled to be algebraic integers. A prime is *good* if they stay nonzero and
//! distinct modulo it. Factors over Q then give a table of the roots modulo p that the Frobenius map
//! permutes, so the search lists it. Each table that is listed is lifted p-adically and scaled.
//!
//! A coefficient of the scaled factors is a quotient of two algebraic integers, all of whose
//! conjugates are at most some B in size. If it is rational, its height is at most B. So at a
//! precision above 2B^2 the factors are found if they exist, and multiplying back tells.

use std::collections::hash_map::Entry;

use malachite::{Integer, Rational};
use rustc_hash::FxHashMap;

use super::finding::{Finding, unless_too_large};
use super::padic::{Element, Unramified};
use super::scaling::{RootRing, Scaling};
use super::splitting::{Factored, Split};
use super::table::Table;
use super::{integral, tidy};
use crate::error::limit;
use crate::finite::Polynomial;
use crate::integers::primes_below;
use crate::tensor::{monic, product};
use crate::{Context, Field, Result};

/// Primes start here. They are large enough that few coincidences are accidents.
const PRIME_BOUND: u32 = 1 << 20;
/// How many good primes are compared, if one of them has a small splitting field. Each costs a
/// factorisation: with 24, random 6 by 6 products take 2.6 times as long.
const FEW_PRIMES: usize = 6;
/// How many are compared otherwise. With 75 those products take 1.4 times as long; 1200 gains nothing.
const MANY_PRIMES: usize = 300;
/// In a splitting field up to this degree, lifting is quick. With 48 they take 4 times as long.
const SMALL_SPLITTING_DEGREE: usize = 12;
/// The most distinct roots for which a table over an extension of Q is confirmed.
const MAX_CONFIRMED_ROOTS: usize = 36;

/// A problem whose roots are algebraic integers.
struct Scaled<'a> {
    h: Vec<Integer>,
    radical: Vec<Integer>,
    degrees: [usize; 2],
    context: &'a Context,
}

/// What one table leads to.
enum Lifted {
    Factors([Vec<Rational>; 2]),
    /// A coefficient that is not zero is zero modulo the prime, which has to be changed.
    Unlucky,
}

pub(super) fn factor(
    h: &[Rational],
    degrees: [usize; 2],
    context: &Context,
) -> Result<Finding<Rational>> {
    let (multiplier, h) = monic::with_integral_roots(h);
    let problem = Scaled { radical: integral::radical(&h, context)?, h, degrees, context };
    let mut primes = primes_below(PRIME_BOUND);
    loop {
        let Some(factored) = problem.choose_prime(&mut primes)? else {
            return Ok(Finding::None { over_closure: Some(false) });
        };
        if problem.is_settled_by(&factored) {
            return Ok(Finding::None { over_closure: None });
        }
        let (split, mut lifts) = (factored.split(context)?, FxHashMap::default());
        let lift = |table: Table<'_>| problem.lift(&split, table, &mut lifts);
        match split.roots.find_stable_table(degrees, context, lift)? {
            Some(Lifted::Factors([f, g])) => {
                let g = monic::scale_roots(&g, &(Rational::from(1) / multiplier));
                return Ok(Finding::Factors(tidy::balance([f, g])));
            }
            Some(Lifted::Unlucky) => {}
            None => match unless_too_large(problem.has_table(&split))? {
                Some(None) => {}
                verdict => return Ok(Finding::None { over_closure: verdict.flatten() }),
            },
        }
    }
}

impl Scaled<'_> {
    /// Whether these factors modulo a prime rule out factors over Q, and no more is to be learnt.
    fn is_settled_by(&self, factored: &Factored) -> bool {
        factored.has_impossible_order(self.degrees)
            && factored.distinct_roots() > MAX_CONFIRMED_ROOTS
    }

    /// The factors modulo a good prime, or `None` if some prime rules out every table.
    ///
    /// A small splitting field makes lifting cheap, and long orbits of roots make the search short.
    fn choose_prime(&self, primes: &mut impl Iterator<Item = u32>) -> Result<Option<Factored>> {
        // Long coefficients make lifting dear, and so pay for a longer search for a smaller field.
        let patience = integral::root_bits(&self.h) as usize / 32;
        let small = SMALL_SPLITTING_DEGREE / (1 + patience);
        let cost = |f: &Factored| (f.splitting_degree().max(small), f.irreducibles().len());
        let (mut best, mut seen) = (None::<Factored>, 0);
        for prime in primes {
            let image = integral::reduce(&self.h, Field::new(prime.into())?);
            let factored = Factored::new(&image, self.context)?;
            if image.coefficient(0) == 0 || factored.distinct_roots() != self.radical.len() - 1 {
                continue;
            }
            if seen == 0 && factored.has_too_many_products(self.degrees, self.context)? {
                return Ok(None);
            }
            seen += 1;
            let settles = self.is_settled_by(&factored);
            let chosen = best.filter(|best| !settles && cost(best) <= cost(&factored));
            let chosen = chosen.unwrap_or(factored);
            // The longer the search for a prime has gone on, the more it settles for.
            let is_good_enough = seen >= FEW_PRIMES + 4 * patience
                && cost(&chosen).0 <= SMALL_SPLITTING_DEGREE + seen;
            if settles || is_good_enough || seen == MANY_PRIMES {
                return Ok(Some(chosen));
            }
            best = Some(chosen);
        }
        Err(limit!("two roots meet modulo every prime below {PRIME_BOUND}"))
    }

    /// The factors over Q that have this table, if there are any. `lifts` holds the roots that have
    /// been lifted, by index and precision.
    fn lift(
        &self,
        split: &Split,
        table: Table<'_>,
        lifts: &mut FxHashMap<(usize, u64), Element>,
    ) -> Result<Option<Lifted>> {
        let residues = table.map(|roots| split.expand(roots));
        let scaling = Scaling::new(&residues, Polynomial::is_zero);
        // For roots up to R in size, the i-th coefficient of a side of length n is at most (nR)^i.
        let longer = self.degrees[0].max(self.degrees[1]).next_power_of_two();
        let root_bits = integral::root_bits(&self.h) + u64::from(longer.ilog2());
        let height = scaling.degree(self.degrees) * root_bits + 1;
        let (digits, most) = (height * 30_103 / 100_000, self.context.limits().digits);
        if digits > most {
            return Err(limit!(
                "the factors may have {digits} digits, and the limit is {most}; raise `Limits::digits`"
            ));
        }

        let ring = Unramified::new(&split.extension, 2 * height + 2);
        for &root in table.into_iter().flatten() {
            if let Entry::Vacant(entry) = lifts.entry((root, height)) {
                entry.insert(ring.lift_root(&self.radical, &split.values[root], self.context)?);
            }
        }
        let sides =
            table.map(|roots| ring.expand(roots.iter().map(|&i| lifts[&(i, height)].clone())));
        let mut coefficients = residues.iter().flatten().zip(sides.iter().flatten());
        if coefficients.any(|(residue, c)| residue.is_zero() && c.iter().any(|x| *x != 0)) {
            return Ok(Some(Lifted::Unlucky));
        }

        let descend = |c: &Element| ring.to_rational(c, height);
        let Some([f, g]) = scaling.factors(&ring, &sides, &lifts[&(0, height)], descend) else {
            return Ok(None);
        };
        let is_product = product::rational([&f, &g], self.context)? == self.h;
        Ok(is_product.then_some(Lifted::Factors([f, g])))
    }

    /// Whether the complex roots form a table, or `None` if this prime cannot tell.
    ///
    /// If the products of pairs of roots are no fewer modulo p than over Q, then every coincidence
    /// among them modulo p is a true one, and so is every table.
    fn has_table(&self, split: &Split) -> Result<Option<bool>> {
        if !split.roots.have_table(self.degrees, self.context)? {
            return Ok(Some(false));
        }
        if split.values.len() > MAX_CONFIRMED_ROOTS {
            return Err(limit!("there are too many roots to confirm their table"));
        }
        let radical: Vec<_> = self.radical.iter().map(Rational::from).collect();
        let square = product::rational([&radical, &radical], self.context)?;
        let (_, square) = monic::with_integral_roots(&square);
        let products = integral::radical(&square, self.context)?.len() - 1;
        Ok((products == split.distinct_products()).then_some(true))
    }
}
