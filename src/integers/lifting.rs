//! From residues modulo primes to integers and fractions.
//!
//! Primes are taken in one at a time, since callers stop as soon as a guess holds. The residues are
//! only stored, and a guess that comes too early fails after it has combined a few entries.

use malachite::base::num::arithmetic::traits::{CoprimeWith, DivMod, Mod, ModInverse, UnsignedAbs};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::logic::traits::{LowMask, SignificantBits};
use malachite::{Integer, Natural, Rational};

use super::cofactors::Cofactors;

/// A guess is believed only if its numbers are this many bits shorter than the modulus.
const MARGIN: u64 = 6;

pub(crate) fn residue(x: &Natural, prime: u32) -> u32 {
    u32::try_from(&(x % Natural::from(prime))).expect("a residue is below its modulus")
}

pub(crate) fn signed_residue(x: &Integer, prime: u32) -> u32 {
    let size = residue(x.unsigned_abs_ref(), prime);
    if *x < 0 && size != 0 { prime - size } else { size }
}

/// A vector that is known modulo a growing product of distinct primes.
#[derive(Clone, Debug)]
pub(crate) struct Residues {
    modulus: Natural,
    length: usize,
    primes: Vec<u32>,
    /// The modulus over each prime, modulo that prime.
    cofactors: Vec<u32>,
    /// The images, one after the other.
    images: Vec<u32>,
}

impl Residues {
    /// A vector of which nothing is known but the length.
    pub(crate) fn new(length: usize) -> Self {
        Self { modulus: Natural::ONE, length, primes: vec![], cofactors: vec![], images: vec![] }
    }

    /// Takes in the vector's image modulo a new prime.
    pub(crate) fn push(&mut self, prime: u32, image: impl IntoIterator<Item = u32>) {
        for (cofactor, &p) in self.cofactors.iter_mut().zip(&self.primes) {
            *cofactor = (u64::from(*cofactor) * u64::from(prime) % u64::from(p)) as u32;
        }
        self.cofactors.push(residue(&self.modulus, prime));
        self.primes.push(prime);
        self.images.extend(image.into_iter().chain(std::iter::repeat(0)).take(self.length));
        self.modulus *= Natural::from(prime);
    }

    /// Whether [`Self::integers`] is certain for integers below 2^`bits` in size.
    pub(crate) fn determines(&self, bits: u64) -> bool {
        self.modulus.significant_bits() > bits + 1
    }

    /// The integers of least size.
    pub(crate) fn integers(&self) -> Vec<Integer> {
        let cofactors = Cofactors::new(&self.primes);
        (0..self.length).map(self.multiple(&Natural::ONE, &cofactors)).collect()
    }

    /// A guess at the rational vector, times a common denominator prime to the modulus.
    pub(crate) fn guess_multiple(&self) -> Option<Vec<Integer>> {
        let is_short = |bits: u64| bits + MARGIN < self.modulus.significant_bits();
        let (cofactors, mut denominator) = (Cofactors::new(&self.primes), Natural::ONE);
        let mut entry = self.multiple(&denominator, &cofactors);
        // The entries before `stale` were found with a smaller denominator.
        let (mut guess, mut stale) = (Vec::new(), 0);
        for index in 0..self.length {
            guess.push(entry(index));
            if !is_short(guess[index].significant_bits()) {
                let length =
                    |(a, b): &(Natural, Integer)| (a * b.unsigned_abs_ref()).significant_bits();
                let residue = guess[index].unsigned_abs_ref();
                let best = fractions(residue, &self.modulus).min_by_key(length)?;
                denominator *= best.1.unsigned_abs();
                is_short(denominator.significant_bits()).then_some(())?;
                (entry, stale) = (self.multiple(&denominator, &cofactors), index + 1);
                is_short(entry(index).significant_bits()).then_some(())?;
            }
        }
        (&denominator).coprime_with(&self.modulus).then_some(())?;
        for (index, x) in guess[..stale].iter_mut().enumerate() {
            *x = Some(entry(index)).filter(|x| is_short(x.significant_bits()))?;
        }
        Some(guess)
    }

    /// The function that gives an entry of the vector times `factor`, as the integer of least size.
    fn multiple<'a>(
        &'a self,
        factor: &Natural,
        cofactors: &'a Cofactors,
    ) -> impl FnMut(usize) -> Integer + use<'a> {
        // Each weight comes with its quotient by the prime, for Shoup's multiplication.
        let weight = |(&prime, cofactor): (&u32, &u32)| {
            let inverse = cofactor.mod_inverse(prime).expect("the primes are distinct");
            let (p, factor) = (u64::from(prime), u64::from(residue(factor, prime)));
            let weight = factor * u64::from(inverse) % p;
            (p, weight, (weight << 32) / p)
        };
        let weights: Vec<_> = self.primes.iter().zip(&self.cofactors).map(weight).collect();
        let mut coefficients = vec![0; weights.len()];
        move |index| {
            for (i, &(p, weight, quotient)) in weights.iter().enumerate() {
                let x = u64::from(self.images[i * self.length + index]);
                coefficients[i] = x * weight - ((x * quotient) >> 32) * p;
            }
            match coefficients.iter().all(|&c| c == 0) {
                true => Integer::ZERO,
                false => self.centred(cofactors.combine(&coefficients) % &self.modulus),
            }
        }
    }

    fn centred(&self, x: Natural) -> Integer {
        let is_small = x.significant_bits() + 1 < self.modulus.significant_bits();
        if is_small || &x << 1 <= self.modulus {
            x.into()
        } else {
            -Integer::from(&self.modulus - x)
        }
    }
}

/// The fraction congruent to `x` whose two parts are below 2^`bits` in size, if there is one.
/// The modulus must exceed 2^(2 `bits` + 1).
pub(crate) fn bounded_fraction(x: &Natural, modulus: &Natural, bits: u64) -> Option<Rational> {
    let bound = Natural::low_mask(bits);
    Rational::reconstruct_with_bounds_ref(x, modulus, &bound, &bound)
}

/// The pairs (a, b) with a ≡ bx that Euclid's algorithm meets: a falls and |b| grows. The shortest
/// is a guess that needs no bound on either part.
fn fractions(x: &Natural, modulus: &Natural) -> impl Iterator<Item = (Natural, Integer)> + use<> {
    let mut before = (modulus.clone(), Integer::ZERO);
    let mut current = (x.mod_op(modulus), Integer::ONE);
    std::iter::from_fn(move || {
        (current.0 != 0).then(|| {
            let (quotient, remainder) = (&before.0).div_mod(&current.0);
            let next = (remainder, &before.1 - Integer::from(quotient) * &current.1);
            before = std::mem::replace(&mut current, next);
            before.clone()
        })
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Field;
    use crate::integers::primes_below;

    #[test]
    fn a_rational_vector_is_guessed_once_there_are_enough_primes() {
        let multiple = [7_000_021_i64, -123_456_789_012, 0, 21, 5].map(Integer::from);
        let mut residues = Residues::new(multiple.len());
        let guesses = primes_below(1 << 20).take(4).map(|prime| {
            let field = Field::new(prime.into()).unwrap();
            let image = multiple.each_ref().map(|x| signed_residue(x, prime));
            residues.push(prime, image.map(|x| field.div(x, image[0])));
            residues.guess_multiple()
        });
        let guesses: Vec<_> = guesses.collect();
        assert_eq!((&guesses[0], &guesses[3]), (&None, &Some(multiple.to_vec())));
    }

    #[test]
    fn every_small_fraction_is_recovered() {
        let field = Field::new(521).unwrap();
        for (top, bottom) in (-15..16).flat_map(|a| (1..16).map(move |b| (a, b))) {
            let x = field.div(field.integer(top), field.integer(bottom));
            let found = bounded_fraction(&x.into(), &521_u32.into(), 4);
            assert_eq!(found, Some(Rational::from_signeds(top, bottom)));
        }
    }
}
