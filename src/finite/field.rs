//! Finite fields, whose elements are plain integers.
//!
//! The base-p digits of an element of GF(p^k), lowest first, are its coordinates in the powers of a
//! root z of the Conway polynomial. Prime fields compute by Barrett's reduction, and the others by
//! tables of logarithms to the base z. Each field is built once, in O(q) steps, and then kept.

use std::collections::BTreeMap;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::{Mutex, PoisonError};

use malachite::base::num::arithmetic::traits::{ModInverse, ModPow};
use malachite::base::num::factorization::traits::Factor;
use rand::RngExt;

use super::conway::{conway, primitive_root};
use super::kernel::Kernel;
use crate::context::Random;
use crate::error::{invalid, limit};
use crate::instructions::Instructions;
use crate::integers::residue;
use crate::{Rational, Result};

/// The field GF(q), for a prime q below 2^31 or a prime power q up to 65,536.
///
/// Its elements are the integers 0..q, and every method expects them in that range. Their base-p
/// digits, lowest first, are coordinates in the powers of GAP's `Z(q)`.
///
/// ```
/// let field = stabgen::Field::new(4)?;
/// let z = field.generator();
/// assert_eq!(field.mul(z, z), field.add(z, 1));
/// # Ok::<(), stabgen::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Field(&'static Tables);

struct Tables {
    order: u32,
    prime: u32,
    degree: usize,
    kernel: Kernel,
    generator: u32,
    /// The powers of z, twice round so that logarithms add freely. Empty for a prime field.
    powers: Vec<u16>,
    logarithms: Vec<u16>,
    /// Just above 2^32 / p. It divides numbers below 2^16 exactly.
    digit_reciprocal: u64,
}

impl Tables {
    fn new(prime: u32, degree: usize, instructions: Instructions) -> Self {
        let order = prime.pow(degree as u32);
        let mut powers = if degree > 1 { powers_of_root(prime, degree) } else { Vec::new() };
        let mut logarithms = vec![0; if degree > 1 { order as usize } else { 0 }];
        powers.iter().enumerate().for_each(|(n, &x)| logarithms[usize::from(x)] = n as u16);
        powers.extend_from_within(..);
        let kernel = Kernel::new(prime, instructions);
        let generator = if degree > 1 { prime } else { primitive_root(prime) };
        let digit_reciprocal = (1 << 32) / u64::from(prime) + 1;
        Self { order, prime, degree, kernel, generator, powers, logarithms, digit_reciprocal }
    }
}

/// 1, z, ..., z^(q-2).
fn powers_of_root(prime: u32, degree: usize) -> Vec<u16> {
    let polynomial = conway(prime, degree);
    let number = |digits: &[u32]| digits.iter().rev().fold(0, |n, digit| n * prime + digit);
    let units = prime.pow(degree as u32) as usize - 1;
    if prime == 2 {
        let modulus = number(&polynomial);
        let powers = std::iter::successors(Some(1), |x| Some((2 * x).min((2 * x) ^ modulus)));
        return powers.take(units).map(|x: u32| x as u16).collect();
    }
    let overflow: Vec<Vec<u32>> = (0..prime)
        .map(|top| polynomial.iter().map(|c| (prime - c) * top % prime).collect())
        .collect();
    let mut digits: Vec<u32> = (0..degree).map(|i| u32::from(i == 0)).collect();
    let step = |_| {
        let (power, carried) = (number(&digits), &overflow[digits[degree - 1] as usize]);
        let mut below = 0;
        for (digit, carry) in digits.iter_mut().zip(carried) {
            let sum = below + carry;
            below = std::mem::replace(digit, sum.min(sum.wrapping_sub(prime)));
        }
        power as u16
    };
    (0..units).map(step).collect()
}

impl Field {
    /// The field with `order` elements.
    pub fn new(order: u64) -> Result<Self> {
        static BUILT: Mutex<BTreeMap<u64, Field>> = Mutex::new(BTreeMap::new());
        let mut built = BUILT.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(&field) = built.get(&order) {
            return Ok(field);
        }
        let factors: Vec<_> = order.max(1).factor().into_iter().collect();
        let [(prime, degree)] = factors[..] else {
            return Err(invalid!("the field size {order} is not a prime power"));
        };
        if order >= 1 << 31 || (degree > 1 && order > 1 << 16) {
            return Err(limit!(
                "GF({order}) is too large: the limits are 2^31 for a prime field and 65536 for others"
            ));
        }
        let tables = Tables::new(prime as u32, degree.into(), Instructions::selected()?);
        let field = Self(Box::leak(Box::new(tables)));
        built.insert(order, field);
        Ok(field)
    }

    /// The number q of elements.
    #[inline]
    pub fn order(self) -> u32 {
        self.0.order
    }

    /// The prime p, where q = p^k.
    #[inline]
    pub fn characteristic(self) -> u32 {
        self.0.prime
    }

    /// The exponent k, where q = p^k.
    #[inline]
    pub fn degree(self) -> usize {
        self.0.degree
    }

    /// GAP's `Z(q)`: the least primitive root of a prime field, else a root of the Conway polynomial.
    pub fn generator(self) -> u32 {
        self.0.generator
    }

    /// a + b.
    #[inline]
    pub fn add(self, a: u32, b: u32) -> u32 {
        let prime = self.0.prime;
        if prime == 2 {
            a ^ b
        } else if self.degree() == 1 {
            (a + b).min((a + b).wrapping_sub(prime))
        } else if a == 0 {
            b
        } else {
            // a + b = a (1 + b/a), and adding 1 changes only the lowest digit.
            let ratio = self.div(b, a);
            let wraps = self.split_digit(ratio).1 == prime - 1;
            self.mul(a, if wraps { ratio + 1 - prime } else { ratio + 1 })
        }
    }

    /// -a.
    #[inline]
    pub fn neg(self, a: u32) -> u32 {
        match (self.degree(), a) {
            (_, 0) => 0,
            (1, _) => self.0.prime - a,
            _ => self.mul(a, self.0.prime - 1),
        }
    }

    /// a - b.
    #[inline]
    pub fn sub(self, a: u32, b: u32) -> u32 {
        self.add(a, self.neg(b))
    }

    /// ab.
    #[inline]
    pub fn mul(self, a: u32, b: u32) -> u32 {
        if self.degree() == 1 {
            self.0.kernel.reduce(u64::from(a) * u64::from(b))
        } else if a == 0 || b == 0 {
            0
        } else {
            self.0.powers[self.logarithm(a) + self.logarithm(b)].into()
        }
    }

    /// 1/a.
    ///
    /// # Panics
    /// If `a` is zero.
    #[inline]
    pub fn inv(self, a: u32) -> u32 {
        assert!(a != 0, "division by zero in {self}");
        if self.degree() > 1 {
            self.0.powers[self.order() as usize - 1 - self.logarithm(a)].into()
        } else if a == 1 || a == self.0.prime - 1 {
            a
        } else {
            a.mod_inverse(self.0.prime).expect("the modulus is prime")
        }
    }

    /// a^`exponent`, where 0^0 is 1.
    pub fn pow(self, a: u32, exponent: u64) -> u32 {
        if self.degree() == 1 {
            a.mod_pow(exponent, self.0.prime)
        } else if a == 0 {
            u32::from(exponent == 0)
        } else {
            let units = u64::from(self.order() - 1);
            self.0.powers[(self.logarithm(a) as u64 * (exponent % units) % units) as usize].into()
        }
    }

    /// a/b, for b not zero.
    #[inline]
    pub(crate) fn div(self, a: u32, b: u32) -> u32 {
        self.mul(a, self.inv(b))
    }

    /// The sum of `n` ones.
    pub(crate) fn integer(self, n: i64) -> u32 {
        n.rem_euclid(self.0.prime.into()) as u32
    }

    /// The image of a rational number, unless the characteristic divides its denominator.
    pub(crate) fn residue(self, c: &Rational) -> Option<u32> {
        let [top, bottom] =
            [c.numerator_ref(), c.denominator_ref()].map(|x| residue(x, self.0.prime));
        (bottom != 0).then(|| self.div(if *c < 0 { self.neg(top) } else { top }, bottom))
    }

    /// Whether this field contains `other`.
    pub(crate) fn contains(self, other: Self) -> bool {
        self.0.prime == other.0.prime && self.degree().is_multiple_of(other.degree())
    }

    /// The element `x` of `subfield` as an element of this field, which must contain it.
    pub(crate) fn embed(self, subfield: Self, x: u32) -> u32 {
        debug_assert!(self.contains(subfield));
        if x < self.0.prime {
            return x;
        }
        let index = (self.order() - 1) / (subfield.order() - 1);
        self.0.powers[subfield.logarithm(x) * index as usize].into()
    }

    pub(crate) fn random(self, random: &mut Random) -> u32 {
        random.random_range(0..self.order())
    }

    /// The sum of the products of the pairs.
    #[inline]
    pub(crate) fn dot(self, pairs: impl Iterator<Item = (u32, u32)>) -> u32 {
        if self.degree() > 1 {
            return pairs.fold(0, |sum, (a, b)| self.add(sum, self.mul(a, b)));
        }
        let products = pairs.map(|(a, b)| u64::from(a) * u64::from(b));
        let (high, low) = products.fold((0, 0), |(h, l), x| (h + (x >> 32), l + (x & 0xffff_ffff)));
        let kernel = self.kernel();
        kernel.reduce((u64::from(kernel.reduce(high + (low >> 32))) << 32) + (low & 0xffff_ffff))
    }

    /// The k coordinates of `x` over GF(p).
    #[inline]
    pub(crate) fn digits(self, mut x: u32) -> impl Iterator<Item = u32> {
        (1..self.degree() + 1).map(move |place| {
            let (rest, digit) = if place == self.degree() { (0, x) } else { self.split_digit(x) };
            x = rest;
            digit
        })
    }

    #[inline]
    fn split_digit(self, x: u32) -> (u32, u32) {
        let rest = ((u64::from(x) * self.0.digit_reciprocal) >> 32) as u32;
        (rest, x - rest * self.0.prime)
    }

    #[inline]
    fn logarithm(self, x: u32) -> usize {
        self.0.logarithms[x as usize].into()
    }

    #[inline]
    pub(super) fn kernel(self) -> &'static Kernel {
        &self.0.kernel
    }
}

impl PartialEq for Field {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for Field {}

impl Hash for Field {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.order().hash(state);
    }
}

impl fmt::Display for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "GF({})", self.order())
    }
}

impl fmt::Debug for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
