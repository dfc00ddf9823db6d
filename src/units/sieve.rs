//! Recognising members of a group of units modulo a power of the conductor.
//!
//! This is a stabiliser chain, filled with random elements. Its first levels are orbits of vectors
//! in the composition factors. Below those the group is nilpotent, and a level is one digit of one
//! entry, in the order of their weights. "Yes" is always right, since the element has been written
//! in the generators. A wrong "no" costs a redundant generator, and never the truth.

use std::collections::BTreeMap;
use std::ops::Range;
use std::rc::Rc;

use malachite::base::num::arithmetic::traits::{CheckedPow, Mod, ModInverse};
use malachite::base::num::conversion::traits::ExactFrom;
use malachite::{Integer, Natural};
use rand::RngExt;
use rustc_hash::FxHashMap;

use crate::context::Random;
use crate::finite::{self, Field};
use crate::order::{Embedding, Flag, Residues, prime_field};
use crate::rational::Matrix;
use crate::{Context, Result};

/// A chain that misses part of the group passes this many random elements in about 2^-12 of cases.
const QUIET_DRAWS: usize = 12;
/// The most words of memory for the orbits, and the most word products for filling the chain: about
/// 64 MB and ten seconds.
const ORBIT_WORDS: usize = 1 << 23;
const WORK: u64 = 1 << 32;

/// A matrix for each component, row by row.
type Element = Vec<Vec<u64>>;

/// One factor's lattice, modulo a prime power.
struct Component<'a> {
    flag: &'a Flag,
    size: usize,
    prime: u64,
    /// At most 2^56, so that sums of products fit in 128 bits.
    modulus: u64,
}

/// The orbit of one basis vector of a composition factor.
struct Orbit {
    component: usize,
    block: Range<usize>,
    row: usize,
    field: Field,
    /// Generators, each with the inverse of its block.
    generators: Vec<(Rc<Element>, finite::Matrix)>,
    /// For each point, an element that takes it to the basis vector.
    back: FxHashMap<Vec<u32>, Element>,
    points: Vec<Vec<u32>>,
}

/// A prime, a weight, a component, and a place in it.
type Digit = (u64, u64, usize, usize);

pub(super) struct Sieve<'a> {
    embedding: &'a Embedding<'a>,
    /// `None` if a modulus is too large.
    components: Option<Vec<Component<'a>>>,
    orbits: Vec<Orbit>,
    /// Elements whose first nonzero digit is the key, and is 1.
    digits: BTreeMap<Digit, Element>,
    /// Generators, which product replacement keeps random.
    slots: Vec<Element>,
    is_closed: bool,
    is_exhausted: bool,
    work: u64,
    random: Random,
}

impl<'a> Sieve<'a> {
    /// The trivial group, modulo this power of the conductor.
    pub(super) fn new(
        embedding: &'a Embedding<'a>,
        residues: &'a Residues<'a>,
        power: u64,
        context: &Context,
    ) -> Self {
        let flags = residues
            .locals
            .iter()
            .flat_map(|local| local.flags.iter().map(move |flag| (local, flag)));
        let (mut orbits, mut components) = (Vec::new(), Some(Vec::new()));
        for (component, (local, flag)) in flags.enumerate() {
            let field = prime_field(&local.prime).ok();
            let prime = field.map_or(u64::MAX, |field| field.order().into());
            let modulus =
                CheckedPow::checked_pow(prime, power * flag.exponent).filter(|&m| m <= 1 << 56);
            let (Some(field), Some(modulus), Some(all)) = (field, modulus, &mut components) else {
                components = None;
                break;
            };
            all.push(Component { flag, size: flag.layers.len(), prime, modulus });
            for (row, &layer) in flag.layers.iter().enumerate() {
                let (block, back) = (flag.blocks[layer].clone(), FxHashMap::default());
                orbits.push(Orbit {
                    component,
                    block,
                    row,
                    field,
                    generators: Vec::new(),
                    back,
                    points: Vec::new(),
                });
            }
        }
        let (digits, slots, random) = (BTreeMap::new(), Vec::new(), context.random());
        Self {
            embedding,
            components,
            orbits,
            digits,
            slots,
            is_closed: true,
            is_exhausted: false,
            work: 0,
            random,
        }
    }

    /// Adds a generator.
    pub(super) fn insert(&mut self, g: &Matrix) {
        if let Some(g) = self.element(g) {
            self.slots.push(g.clone());
            self.absorb(g);
            self.is_closed = false;
        }
    }

    /// Whether g is a member, or `None` if it was not recognised and the budget is spent.
    pub(super) fn contains(&mut self, g: &Matrix, context: &Context) -> Result<Option<bool>> {
        let Some(g) = self.element(g) else { return Ok(None) };
        if self.sift(g.clone()).is_none() {
            return Ok(Some(true));
        }
        let mut quiet = 0;
        while !self.is_closed && !self.is_exhausted {
            context.check()?;
            let draw = self.draw();
            quiet = if self.absorb(draw) { 0 } else { quiet + 1 };
            self.is_closed = quiet == QUIET_DRAWS;
            self.is_exhausted |= self.work > WORK;
        }
        let is_member = self.sift(g).is_none();
        Ok((is_member || !self.is_exhausted).then_some(is_member))
    }

    fn components(&self) -> &[Component<'a>] {
        self.components.as_deref().unwrap_or_default()
    }

    fn element(&self, g: &Matrix) -> Option<Element> {
        let residues = |Component { flag, modulus, .. }: &Component<'_>| {
            let x = &(&flag.basis[0] * &self.embedding.block(g, flag.factor)) * &flag.basis[1];
            let modulus = Natural::from(*modulus);
            let scale = x
                .denominator()
                .mod_op(&modulus)
                .mod_inverse(&modulus)
                .expect("the basis is one modulo p");
            let (scale, modulus) = (Integer::from(scale), Integer::from(modulus));
            x.to_integers()
                .into_iter()
                .flatten()
                .map(|e| u64::exact_from(&(e * &scale).mod_op(&modulus)))
                .collect()
        };
        Some(self.components.as_ref()?.iter().map(residues).collect())
    }

    fn product(&mut self, a: &Element, b: &Element) -> Element {
        let mut work = 0;
        let parts = self.components().iter().zip(a.iter().zip(b)).map(|(component, (a, b))| {
            let (n, mut product) = (component.size, Vec::with_capacity(a.len()));
            let mut sums = vec![0u128; n];
            for row in a.chunks(n) {
                for (&x, other) in row.iter().zip(b.chunks(n)).filter(|(x, _)| **x != 0) {
                    sums.iter_mut()
                        .zip(other)
                        .for_each(|(sum, &y)| *sum += u128::from(x) * u128::from(y));
                    work += n;
                }
                product.extend(
                    sums.iter_mut()
                        .map(|sum| (std::mem::take(sum) % u128::from(component.modulus)) as u64),
                );
            }
            work += 8 * n * n;
            product
        });
        let product = parts.collect();
        self.work += work as u64;
        product
    }

    fn power(&mut self, g: &Element, exponent: u64) -> Element {
        (0..exponent.ilog2()).rev().fold(g.clone(), |power, bit| {
            let square = self.product(&power, &power);
            if exponent >> bit & 1 == 1 { self.product(g, &square) } else { square }
        })
    }

    /// A random subproduct of the slots, one of which is first multiplied by another.
    fn draw(&mut self) -> Element {
        let mut slots = std::mem::take(&mut self.slots);
        let (i, j) =
            (self.random.random_range(0..slots.len()), self.random.random_range(0..slots.len()));
        if i != j {
            slots[i] = self.product(&slots[j], &slots[i]);
        }
        let mut g = slots[i].clone();
        for _ in 0..slots.len() + 8 {
            let factor = &slots[self.random.random_range(0..slots.len())];
            g = self.product(factor, &g);
        }
        self.slots = slots;
        g
    }

    /// What is left of g where the chain stops, with the number of that orbit; `None` for a member.
    fn sift(&mut self, mut g: Element) -> Option<(usize, Element)> {
        for level in 0..self.orbits.len() {
            let point = self.orbits[level].image(&g, self.components());
            if point != self.orbits[level].base() {
                let Some(back) = self.orbits[level].back.get(&point).cloned() else {
                    return Some((level, g));
                };
                g = self.product(&g, &back);
            }
        }
        while let Some((digit, value)) = self.first_digit(&g) {
            let Some(known) = self.digits.get(&digit).cloned() else {
                return Some((self.orbits.len(), g));
            };
            let power = self.power(&known, digit.0 - value);
            g = self.product(&power, &g);
        }
        None
    }

    /// The first nonzero digit of g − 1, for a g that fixes the composition factors, and its value.
    fn first_digit(&self, g: &Element) -> Option<(Digit, u64)> {
        let digits = self.components().iter().zip(g).enumerate().flat_map(
            |(index, (component, entries))| {
                let &Component { flag, size, prime, modulus } = component;
                entries.iter().enumerate().filter_map(move |(place, &entry)| {
                    let (i, j) = (place / size, place % size);
                    let mut x = if i == j { (entry + modulus - 1) % modulus } else { entry };
                    let mut weight = flag.layers[j];
                    while x != 0 && x % prime == 0 {
                        (x, weight) = (x / prime, weight + flag.blocks.len());
                    }
                    (x != 0).then(|| {
                        ((prime, (weight - flag.layers[i]) as u64, index, place), x % prime)
                    })
                })
            },
        );
        digits.min()
    }

    /// Extends the chain so that it passes g, and says whether that changed it.
    fn absorb(&mut self, g: Element) -> bool {
        let Some((level, g)) = self.sift(g) else { return false };
        if level < self.orbits.len() {
            let g = Rc::new(g);
            (0..=level).for_each(|level| self.extend_orbit(level, &g));
        } else if let Some((digit, value)) = self.first_digit(&g) {
            let power = self.power(&g, value.mod_inverse(digit.0).expect("a digit is less than p"));
            self.digits.insert(digit, power);
        }
        true
    }

    fn extend_orbit(&mut self, level: usize, g: &Rc<Element>) {
        let mut orbits = std::mem::take(&mut self.orbits);
        let words: usize = g.iter().map(Vec::len).sum();
        let room = (ORBIT_WORDS / (words + 16))
            .saturating_sub(orbits.iter().map(|orbit| orbit.points.len()).sum());
        let orbit = &mut orbits[level];
        let inverse = orbit.block_of(g, self.components()).inverse().expect("g is a unit");
        orbit.generators.push((Rc::clone(g), inverse));
        if orbit.points.is_empty() {
            let one = |c: &Component<'_>| {
                (0..c.size * c.size).map(|k| u64::from(k % (c.size + 1) == 0)).collect()
            };
            orbit.back.insert(orbit.base(), self.components().iter().map(one).collect());
            orbit.points.push(orbit.base());
        }
        let (old, mut done) = (orbit.points.len(), 0);
        while done < orbit.points.len() && !self.is_exhausted {
            let point = orbit.points[done].clone();
            let row = finite::Matrix::from_fn(orbit.field, 1, point.len(), |_, j| point[j]);
            for (g, inverse) in
                &orbit.generators[if done < old { orbit.generators.len() - 1 } else { 0 }..]
            {
                let image: Vec<_> = (&row * inverse).row_entries(0).collect();
                if !orbit.back.contains_key(&image) {
                    orbit.back.insert(image.clone(), self.product(g, &orbit.back[&point]));
                    orbit.points.push(image);
                }
            }
            self.is_exhausted |= orbit.points.len() > old + room;
            done += 1;
        }
        self.orbits = orbits;
    }
}

impl Orbit {
    fn base(&self) -> Vec<u32> {
        self.block.clone().map(|j| u32::from(j == self.row)).collect()
    }

    fn image(&self, g: &Element, components: &[Component<'_>]) -> Vec<u32> {
        let Component { size, prime, .. } = components[self.component];
        self.block
            .clone()
            .map(|j| (g[self.component][self.row * size + j] % prime) as u32)
            .collect()
    }

    fn block_of(&self, g: &Element, components: &[Component<'_>]) -> finite::Matrix {
        let (Component { size, prime, .. }, start) =
            (&components[self.component], self.block.start);
        let entry = |i, j| (g[self.component][(start + i) * size + start + j] % prime) as u32;
        finite::Matrix::from_fn(self.field, self.block.len(), self.block.len(), entry)
    }
}
