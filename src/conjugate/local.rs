//! Conjugacy over Q and over the p-adic integers.

use malachite::Natural;
use malachite::base::num::arithmetic::traits::{Gcd, UnsignedAbs};
use malachite::base::num::basic::traits::Zero;
use malachite::base::num::logic::traits::SignificantBits;

use super::answer::Reason;
use super::maps::Maps;
use super::padic::{Local, Summand};
use crate::context::Random;
use crate::integers::primes_below;
use crate::pari::Pari;
use crate::rational::{Matrix, random_residues};
use crate::{Context, Result};

/// After so many random maps fail, a proof is sought that all do. Each succeeds with a chance of at
/// least 1/4 if any can, and the proof costs a product for each of the basis.
const PATIENCE: usize = 4;

/// Why there is no conjugator over Q or over some Z_p, if that is so.
pub(super) fn obstruction(
    maps: &Maps<'_>,
    pari: &Pari<'_>,
    random: &mut Random,
    context: &Context,
) -> Result<Option<Reason>> {
    let Some((_, mut divisor)) = invertible(maps, pari, random, context)? else {
        return Ok(Some(Reason::Rational));
    };
    // Only a prime that divides every determinant can fail. The others go, and spare the factoring.
    let mut unchanged = 0;
    while divisor > 1 && unchanged < PATIENCE {
        let smaller = (&divisor).gcd(sample(maps, pari, random)?.1);
        unchanged = if smaller == divisor { unchanged + 1 } else { 0 };
        divisor = smaller;
    }
    context.report("factoring a determinant", 0, None)?;
    for prime in pari.prime_divisors(&divisor)? {
        let local = Local::new(prime, 1, pari);
        if isomorphism(maps, &local, random, context)?.is_none() {
            return Ok(Some(Reason::Prime(local.prime)));
        }
    }
    Ok(None)
}

/// A random map, and the size of its determinant. By Schwartz and Zippel, at most half are
/// singular unless all are.
fn sample(maps: &Maps<'_>, pari: &Pari<'_>, random: &mut Random) -> Result<(Matrix, Natural)> {
    let shape = maps.basis[0].shape();
    let coefficients = random_residues(random, (1, maps.basis.len()), &(2 * shape.0).into());
    let x = coefficients.combine_by_row(0, shape, &maps.basis);
    let size = pari.integer_determinant(&x)?.unsigned_abs();
    Ok((x, size))
}

/// A map that is invertible over Q, with the size of its determinant, if there is one.
pub(super) fn invertible(
    maps: &Maps<'_>,
    pari: &Pari<'_>,
    random: &mut Random,
    context: &Context,
) -> Result<Option<(Matrix, Natural)>> {
    let Some(n) = maps.basis.first().map(Matrix::rows) else { return Ok(None) };
    // No sample has a determinant of this many bits, so more primes cannot divide them all.
    let entry_bits = maps.basis.iter().map(Matrix::bits).max().unwrap_or(0);
    let bits = n as u64 * (entry_bits + (2 * n * n * maps.basis.len()).significant_bits());
    let (mut primes, mut singular_bits) = (primes_below(1 << 31), 0);
    for attempt in 0.. {
        match sample(maps, pari, random)? {
            (_, Natural::ZERO) => {}
            found => return Ok(Some(found)),
        }
        if attempt >= PATIENCE {
            let local = Local::new(primes.next().unwrap_or(2).into(), 1, pari);
            let is_singular = isomorphism(maps, &local, random, context)?.is_none();
            singular_bits += if is_singular { local.prime.significant_bits() - 1 } else { 0 };
        }
        if singular_bits > bits {
            break;
        }
    }
    Ok(None)
}

/// A map that is invertible over Z_p, if there is one.
///
/// Common summands of the two lattices are split off, and by Krull and Schmidt the rests are
/// isomorphic if the wholes are. Where they have no summand in common, Nakayama's lemma shows that
/// the maps in one direction do not span the target.
pub(super) fn isomorphism(
    maps: &Maps<'_>,
    local: &Local<'_>,
    random: &mut Random,
    context: &Context,
) -> Result<Option<Matrix>> {
    let n = maps.basis[0].rows();
    for _ in 0..PATIENCE {
        let x = local.random(&maps.basis, random);
        if local.independent(&x)?.len() == n {
            return Ok(Some(x));
        }
    }
    let (mut source, mut target) = (Summand::whole(n), Summand::whole(n));
    let (mut sum, mut misses, reverse) = (Matrix::zero((n, n)), 0, maps.reverse()?);
    let spans = |from: &Summand, basis: &[Matrix], to: &Summand| -> Result<bool> {
        let images: Vec<_> = basis.iter().map(|x| local.restrict(from, x, to)).collect();
        Ok(local.independent(&Matrix::stack(to.rank(), &images))?.len() == to.rank())
    };
    while source.rank() > 0 {
        context.report("summand at a prime", n - source.rank(), Some(n))?;
        if reverse.is_empty()
            || (misses == PATIENCE
                && !(spans(&source, &maps.basis, &target)? && spans(&target, reverse, &source)?))
        {
            return Ok(None);
        }
        let x = local.random(&maps.basis, random);
        let there = local.restrict(&source, &x, &target);
        let back = local.restrict(&target, &local.random(reverse, random), &source);
        let [from, source_rest] = local.fitting(&source, &local.mul(&there, &back))?;
        let [to, target_rest] = local.fitting(&target, &local.mul(&back, &there))?;
        sum = &sum + &local.extend(&from, &local.restrict(&from, &x, &to), &to);
        misses = if from.rank() == 0 { misses + 1 } else { 0 };
        (source, target) = (source_rest, target_rest);
    }
    Ok(Some(sum))
}
