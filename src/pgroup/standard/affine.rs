//! Affine subspaces of GF(p)^d, which are cut down by one linear condition after another.

use crate::pc::linear::{Digit, Echelon, Prime, Vector, identity};

#[derive(Clone)]
pub(super) struct Affine {
    prime: Prime,
    origin: Vector,
    directions: Vec<Vector>,
}

impl Affine {
    pub(super) fn whole(prime: Prime, dimension: usize) -> Self {
        Self { prime, origin: Vector::zero(dimension), directions: identity(dimension) }
    }

    pub(super) fn dimension(&self) -> usize {
        self.directions.len()
    }

    fn value(&self, form: &[Digit], v: &[Digit]) -> Digit {
        form.iter().zip(v).fold(0, |sum, (&a, &b)| self.prime.add(sum, self.prime.multiply(a, b)))
    }

    /// The value of a form that is constant here.
    pub(super) fn constant(&self, form: &[Digit]) -> Digit {
        self.value(form, &self.origin)
    }

    /// The part on which `form` has this value, if that has a vector outside `span`.
    pub(super) fn part(&self, form: &[Digit], value: Digit, span: &Echelon) -> Option<Self> {
        let (prime, mut part) = (self.prime, self.clone());
        let gap = prime.subtract(value, self.value(form, &self.origin));
        match self.directions.iter().position(|v| self.value(form, v) != 0) {
            None if gap != 0 => return None,
            None => {}
            Some(place) => {
                let mut unit = part.directions.swap_remove(place);
                let factor = prime.invert(self.value(form, &unit));
                prime.scale(&mut unit, factor);
                prime.add_multiple(&mut part.origin, &unit, gap);
                for v in &mut part.directions {
                    let factor = prime.negate(self.value(form, v));
                    prime.add_multiple(v, &unit, factor);
                }
            }
        }
        let escapes =
            part.directions.iter().chain([&part.origin]).any(|v| !span.reduce(v.clone()).is_zero());
        escapes.then_some(part)
    }

    /// The part on which `form` has the least value that it takes outside `span`.
    pub(super) fn least_part(self, form: &[Digit], span: &Echelon) -> Self {
        // If the form varies then it takes 0 or 1 there, since two parts span the whole.
        [0, 1].into_iter().find_map(|value| self.part(form, value, span)).unwrap_or(self)
    }

    /// The vectors outside `span`, of which one is among the first two that are tried.
    pub(super) fn vectors_outside(&self, span: &Echelon) -> impl Iterator<Item = Vector> {
        let is_outside = |v: &Vector| !span.reduce(v.clone()).is_zero();
        let mut sorted = self.clone();
        sorted.directions.sort_by_cached_key(|v| !is_outside(v));
        sorted.vectors().filter(is_outside)
    }

    pub(super) fn vectors(self) -> impl Iterator<Item = Vector> {
        let mut digits = vec![0; self.dimension()];
        std::iter::successors(Some(self.origin.clone()), move |v| {
            let mut next = v.clone();
            let has_next = digits.iter_mut().zip(&self.directions).any(|(digit, direction)| {
                self.prime.add_multiple(&mut next, direction, 1);
                *digit = self.prime.add(*digit, 1);
                *digit != 0
            });
            has_next.then_some(next)
        })
    }
}
