//! The integer that GAP's `CodePcGroup` makes of a pc presentation, for a group of order p^n.
//!
//! Its lowest n(n+1)/2 - 1 bits mark the nontrivial relations: first the powers of g_1 to g_(n-1),
//! then the commutators [g_j, g_i] in order of i and then of j. Above them lie the right sides of
//! those relations, lowest first, each a digit in base p^n whose own digits in base p, highest
//! first, are the exponents of a normal word.

use malachite::Natural;
use malachite::base::num::conversion::traits::Digits;
use malachite::base::num::factorization::traits::{ExpressAsPower, IsPrime};
use malachite::base::num::logic::traits::{BitAccess, SignificantBits};

use super::collector::{Group, Letter};
use super::linear::{Digit, Prime};
use super::presentation::check_length;
use crate::error::{invalid, limit};
use crate::{Context, Error, Result};

/// The group with the given code and order.
pub(crate) fn decode(code: &Natural, order: &Natural, context: &Context) -> Result<Group> {
    let (prime, n) = prime_power(order, context)?;
    let misfit = |why: &str| invalid!("the code does not fit a group of order {order}: {why}");
    let marks = (n * (n + 1) / 2).saturating_sub(1);
    let marked = (0..marks).filter(|&mark| code.get_bit(mark as u64)).count();
    let words = code >> marks;
    let mut digits: Vec<Digit> = Vec::new();
    if words.significant_bits() <= marked as u64 * order.significant_bits() {
        digits = words.to_digits_asc(&prime.get());
    }
    if digits.len() > marked * n || (digits.is_empty() && words != 0) {
        return Err(misfit("it is too long"));
    }
    digits.resize(marked * n, 0);

    // The relations of the last generators are needed first, and their words lie highest.
    let powers = (0..n.saturating_sub(1)).filter(|&i| code.get_bit(i as u64)).count();
    let (power_words, commutator_words) = digits.split_at(powers * n);
    let mut power_words = power_words.rchunks(n.max(1));
    let mut commutator_words = commutator_words.rchunks(n.max(1));
    let mut group = Group::new(prime, n, 0);
    let mut mark = marks as u64;
    for i in (0..n).rev() {
        let word = |digits: Option<&[Digit]>| {
            let exponents = digits.unwrap_or_default().iter().rev().enumerate();
            let word: Vec<_> =
                exponents.filter(|(_, e)| **e != 0).map(|(k, &e)| Letter::new(k, e)).collect();
            match word.first() {
                Some(first) if first.index() > i => Ok(word),
                Some(_) => Err(misfit("a relation uses too early a generator")),
                None => Err(misfit("it is too short")),
            }
        };
        if i + 1 < n && code.get_bit(i as u64) {
            group.set_power(i, word(power_words.next())?);
        }
        for j in (i + 1..n).rev() {
            mark -= 1;
            if code.get_bit(mark) {
                let commutator = word(commutator_words.next())?;
                if !group.set_commutator(j, i, &commutator) {
                    return Err(misfit("a relation makes a generator trivial"));
                }
            }
        }
        group.close(i);
        group.check_extension(i, context).map_err(|error| match error {
            Error::Invalid(why) => misfit(&why),
            other => other,
        })?;
    }
    Ok(group)
}

/// The p and n for which `order` is p^n. The trivial group is taken for a 2-group.
pub(crate) fn prime_power(order: &Natural, context: &Context) -> Result<(Prime, usize)> {
    let no_power = || invalid!("order: {order} is not a prime power, so this is no p-group");
    if *order == 0 {
        return Err(no_power());
    }
    let most = context.limits().pc_length as u64;
    if order.significant_bits() > 31 * most {
        return Err(limit!("order: it is past the limit of {most} pc generators"));
    }
    if *order == 1 {
        return Ok((Prime::new(2)?, 0));
    }
    let (mut base, mut n) = (order.clone(), 1);
    while let Some((root, exponent)) = base.express_as_power() {
        (base, n) = (root, n * exponent as usize);
    }
    let p = u64::try_from(&base)
        .map_err(|_| invalid!("order: {order} is not a prime power p^n with p below 2^31"))?;
    if !p.is_prime() {
        return Err(no_power());
    }
    check_length(n, context)?;
    Ok((Prime::new(p)?, n))
}
