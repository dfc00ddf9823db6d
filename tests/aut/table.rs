//! Small p-groups as multiplication tables, sharing no code with the library.

use std::collections::HashSet;

use rand::seq::IndexedRandom;
use rand_xoshiro::Xoshiro256PlusPlus;
use stabgen::aut::{LeftSide, PcPresentation, Syllables};

/// Element number e_1 + e_2 p + e_3 p² + ... is g_1^e_1 g_2^e_2 g_3^e_3 ...
pub(crate) struct Table {
    prime: usize,
    length: usize,
    products: Vec<Vec<usize>>,
}

impl Table {
    /// The group of a presentation that has powers and commutators, with normal words.
    pub(crate) fn new(pc: &PcPresentation) -> Self {
        let (prime, length) = (pc.prime as usize, pc.length);
        let order = prime.pow(length as u32);
        let letters = |x: usize| {
            (0..length).flat_map(move |i| std::iter::repeat_n(i, x / prime.pow(i as u32) % prime))
        };
        let value = |left: LeftSide| {
            let words = pc.relations.iter().filter(move |(other, _)| *other == left);
            let syllables = words.flat_map(|(_, word)| word);
            syllables.flat_map(|&(i, exponent)| std::iter::repeat_n(i, exponent as usize))
        };

        // x g_i = head g_i (tail)^(g_i), where only later generators move the head.
        let mut steps = vec![Vec::new(); length];
        for i in (0..length).rev() {
            let unit = prime.pow(i as u32);
            let step = |x: usize| {
                let head = x % (unit * prime);
                let wraps = head / unit == prime - 1;
                let power = value(LeftSide::Power(i)).filter(|_| wraps);
                let conjugate = |j| std::iter::once(j).chain(value(LeftSide::Commutator(j, i)));
                let start = if wraps { head % unit } else { head + unit };
                power.chain(letters(x - head).flat_map(conjugate)).fold(start, |y, j| steps[j][y])
            };
            steps[i] = (0..order).map(step).collect();
        }
        let row = |x| (0..order).map(|y| letters(y).fold(x, |z, j| steps[j][z])).collect();
        Self { prime, length, products: (0..order).map(row).collect() }
    }

    pub(crate) fn order(&self) -> usize {
        self.products.len()
    }

    pub(crate) fn generator(&self, i: usize) -> usize {
        self.prime.pow(i as u32)
    }

    pub(crate) fn element(&self, exponents: &[u16]) -> usize {
        exponents.iter().rev().fold(0, |x, &e| x * self.prime + usize::from(e))
    }

    fn power(&self, x: usize, exponent: usize) -> usize {
        (0..exponent).fold(0, |y, _| self.products[y][x])
    }

    fn commutator(&self, x: usize, y: usize) -> usize {
        let row = &self.products[self.products[y][x]];
        row.iter().position(|&z| z == self.products[x][y]).unwrap()
    }

    pub(crate) fn centre_order(&self) -> usize {
        let commute = |x: usize, y: usize| self.products[x][y] == self.products[y][x];
        (0..self.order())
            .filter(|&x| (0..self.length).all(|i| commute(x, self.generator(i))))
            .count()
    }

    /// The automorphism that takes the first pc generators to `images`, as a permutation.
    pub(crate) fn automorphism(&self, images: &[usize]) -> Option<Vec<usize>> {
        let (mut map, mut reached) = (vec![None; self.order()], vec![0]);
        map[0] = Some(0);
        for next in 0..self.order() {
            let x = reached[next];
            for (i, &image) in images.iter().enumerate() {
                let (y, z) = (self.products[x][self.generator(i)], self.products[map[x]?][image]);
                match map[y].replace(z) {
                    None if z != 0 => reached.push(y),
                    Some(old) if old == z => {}
                    _ => return None,
                }
            }
        }
        map.into_iter().collect()
    }

    /// The presentation along a random composition series, which is seldom central.
    pub(crate) fn random_presentation(&self, random: &mut Xoshiro256PlusPlus) -> PcPresentation {
        let (mut subgroup, mut sequence) = (vec![0], Vec::new());
        while subgroup.len() < self.order() {
            let members: HashSet<_> = subgroup.iter().copied().collect();
            let extends = |&x: &usize| {
                !members.contains(&x)
                    && members.contains(&self.power(x, self.prime))
                    && sequence.iter().all(|&y| members.contains(&self.commutator(y, x)))
            };
            let choices: Vec<_> = (0..self.order()).filter(extends).collect();
            let x = *choices.choose(random).unwrap();
            let coset = |y| (0..self.prime).map(move |e| self.products[self.power(x, e)][y]);
            subgroup = subgroup.into_iter().flat_map(coset).collect();
            sequence.insert(0, x);
        }
        let word = |x: usize| -> Syllables {
            let number = subgroup.iter().position(|&y| y == x).unwrap();
            let syllable = |i| (i, (number / self.generator(i) % self.prime) as i64);
            (0..self.length).map(syllable).filter(|&(_, exponent)| exponent != 0).collect()
        };
        let mut relations = Vec::new();
        for (j, &x) in sequence.iter().enumerate() {
            relations.push((LeftSide::Power(j), word(self.power(x, self.prime))));
            for (i, &y) in sequence[..j].iter().enumerate() {
                relations.push((LeftSide::Commutator(j, i), word(self.commutator(x, y))));
            }
        }
        PcPresentation::new(self.prime as u64, self.length, relations)
    }
}
