//! Arithmetic with the elements of a pc group, each given by the exponents of its normal word.

use malachite::Natural;
use malachite::base::num::arithmetic::traits::Pow;
use smallvec::SmallVec;

use super::collector::{Group, Letter, letters};
use super::linear::{Digit, Prime, Vector, depth};
use super::vector::{LANES, zeros};

/// The exponents of a normal word.
pub(crate) type Element = Vector;

/// Elements in the form in which answers have them.
pub(crate) fn exponents(elements: &[Element]) -> Vec<Vec<u32>> {
    elements.iter().map(|x| x.to_vec()).collect()
}

/// A product that is being collected, from left to right.
pub(crate) struct Product<'a> {
    group: &'a Group,
    exponents: SmallVec<[u64; LANES]>,
}

impl Product<'_> {
    /// Multiplies by an element. One from a quotient, with fewer exponents, is padded with zeros.
    pub(crate) fn times(&mut self, y: &[Digit]) -> &mut Self {
        let (group, x) = (self.group, &mut self.exponents[..]);
        let (head, tail) = y.split_at(group.abelian_from.min(y.len()));
        for (i, &e) in head.iter().enumerate().filter(|(_, e)| **e != 0) {
            group.push_letter(x, i, e);
        }
        x[head.len()..].iter_mut().zip(tail).for_each(|(sum, &e)| *sum += u64::from(e));
        self
    }

    pub(crate) fn times_letter(&mut self, i: usize, e: Digit) -> &mut Self {
        if e != 0 {
            self.group.push_letter(&mut self.exponents, i, e);
        }
        self
    }

    pub(crate) fn times_word(&mut self, word: &[Letter]) -> &mut Self {
        self.group.push_word(&mut self.exponents, word);
        self
    }

    pub(crate) fn times_power(&mut self, y: &[Digit], e: Digit) -> &mut Self {
        if e == 1 {
            return self.times(y);
        }
        let is_abelian = self.group.is_in_abelian_tail(y);
        if is_abelian && !self.group.is_lazy() {
            self.group.add_settled_power(&mut self.exponents, letters(y), e.into());
        } else if is_abelian {
            let add = |(sum, &f): (&mut u64, &Digit)| *sum += u64::from(e) * u64::from(f);
            self.exponents.iter_mut().zip(y).for_each(add);
        } else if e <= 3 {
            (0..e).for_each(|_| _ = self.times(y));
        } else {
            self.times_power(&self.group.multiply(y, y), e / 2).times_power(y, e % 2);
        }
        self
    }

    /// Multiplies by the image of a word, under the map that takes g_j to `images[j]`, or to
    /// itself where `images` has ended.
    pub(crate) fn times_image(
        &mut self,
        word: impl IntoIterator<Item = Letter>,
        images: &[Element],
    ) -> &mut Self {
        for letter in word {
            match images.get(letter.index()) {
                Some(image) => self.times_power(image, letter.exponent),
                None => self.times_letter(letter.index(), letter.exponent),
            };
        }
        self
    }

    /// Multiplies by the conjugate of g_j by g_i, where i < j.
    pub(super) fn times_conjugate(&mut self, j: usize, i: usize) -> &mut Self {
        match self.group.conjugate_word(j, i) {
            [] => self.times_letter(j, 1),
            word => self.times_word(word),
        }
    }

    /// Conjugates by g_i^e a product in G_(i+1).
    pub(super) fn conjugate(&mut self, i: usize, e: Digit) -> &mut Self {
        self.times_letter(i, e).exponents[i] = 0;
        self
    }

    /// Begins anew, in the same memory.
    pub(super) fn clear(&mut self) -> &mut Self {
        self.exponents.fill(0);
        self
    }

    /// The exponents of the normal form.
    #[inline]
    pub(super) fn settled(&mut self) -> &[u64] {
        let (group, x) = (self.group, &mut self.exponents[..]);
        (group.abelian_from..group.length).for_each(|j| group.settle(x, j));
        x
    }

    /// The normal form of the product.
    pub(crate) fn finish(&mut self) -> Element {
        let x = self.settled();
        let mut element = Vector::zero(x.len());
        element.iter_mut().zip(x).for_each(|(digit, e)| *digit = *e as Digit);
        element
    }

    /// The element by which the product has to be multiplied to reach `target`.
    pub(crate) fn up_to(&mut self, target: &[Digit]) -> Element {
        let (group, x) = (self.group, &mut self.exponents[..]);
        let mut quotient = Vector::zero(x.len());
        for (i, (e, &wanted)) in quotient.iter_mut().zip(target).enumerate() {
            group.settle(x, i);
            *e = group.prime.subtract(wanted, x[i] as Digit);
            if *e != 0 {
                group.push_letter(x, i, *e);
                group.settle(x, i);
            }
        }
        quotient
    }
}

impl Group {
    #[inline]
    pub(crate) fn prime(&self) -> Prime {
        self.prime
    }

    /// The number of generators.
    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.length
    }

    pub(crate) fn order(&self) -> Natural {
        Natural::from(self.prime.get()).pow(self.length as u64)
    }

    #[inline]
    pub(crate) fn generator(&self, i: usize) -> Element {
        Vector::unit(self.length, i)
    }

    /// The empty product.
    #[inline]
    pub(crate) fn product(&self) -> Product<'_> {
        let exponents = match self.length {
            0..=LANES => SmallVec::from_buf_and_len([0; LANES], self.length),
            _ => SmallVec::from_vec(zeros(self.length)),
        };
        Product { group: self, exponents }
    }

    /// The product that starts with `x`.
    #[inline]
    pub(crate) fn starting(&self, x: &[Digit]) -> Product<'_> {
        let mut product = self.product();
        product.exponents.iter_mut().zip(x).for_each(|(sum, &e)| *sum = e.into());
        product
    }

    /// The element with the given normal word.
    pub(crate) fn element(&self, word: &[Letter]) -> Element {
        let mut element = Vector::zero(self.length);
        word.iter().for_each(|letter| element[letter.index()] = letter.exponent);
        element
    }

    fn is_in_abelian_tail(&self, x: &[Digit]) -> bool {
        x.iter().take(self.abelian_from).all(|&e| e == 0)
    }

    /// Whether the zones show that everything in G_i commutes with everything in G_j.
    #[inline]
    pub(crate) fn tails_commute(&self, i: usize, j: usize) -> bool {
        i.min(j) >= self.abelian_from || i.max(j) >= self.central_from[i.min(j)]
    }

    pub(crate) fn multiply(&self, x: &[Digit], y: &[Digit]) -> Element {
        self.starting(x).times(y).finish()
    }

    /// x⁻¹y.
    pub(crate) fn divide(&self, x: &[Digit], y: &[Digit]) -> Element {
        self.starting(x).up_to(y)
    }

    pub(crate) fn inverse(&self, x: &[Digit]) -> Element {
        self.divide(x, &Vector::zero(self.length))
    }

    /// x⁻¹y⁻¹xy.
    pub(crate) fn commutator(&self, x: &[Digit], y: &[Digit]) -> Element {
        match (depth(x), depth(y)) {
            (Some(i), Some(j)) if !self.tails_commute(i, j) => {
                self.starting(y).times(x).up_to(&self.multiply(x, y))
            }
            _ => Vector::zero(self.length),
        }
    }

    /// The commutator of g_j and g_i, where i < j.
    pub(crate) fn generator_commutator(&self, j: usize, i: usize) -> Element {
        match self.conjugate_word(j, i) {
            [] => Vector::zero(self.length),
            [first, rest @ ..] if *first == Letter::new(j, 1) => self.element(rest),
            word => self.divide(&self.generator(j), &self.element(word)),
        }
    }

    pub(crate) fn power(&self, x: &[Digit], e: Digit) -> Element {
        self.starting(x).times_power(x, e - 1).finish()
    }

    /// The image of `x` under the map that [`Product::times_image`] describes.
    pub(crate) fn image(&self, x: &[Digit], images: &[Element]) -> Element {
        self.product().times_image(letters(x), images).finish()
    }

    /// The quotient by G_length, which must be normal.
    pub(crate) fn quotient(&self, length: usize) -> Self {
        let kept = |letter: &Letter| letter.index() < length;
        let mut quotient = Self::new(self.prime, length, 0);
        for i in (0..length).rev() {
            quotient.set_power(i, self.power_word(i).iter().copied().take_while(kept));
            for j in i + 1..length.min(self.central_from[i]) {
                let word = self.conjugate_word(j, i).iter().copied().take_while(kept);
                quotient.set_conjugate(j, i, word);
            }
            quotient.close(i);
        }
        quotient
    }
}
