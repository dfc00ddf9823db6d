//! A base of a group of upper unitriangular matrices (Schwingel, section 3.2).
//!
//! A *place* is one coordinate over GF(p) of one entry above the diagonal. Taken band by band away
//! from the diagonal, the places define a central series of the unitriangular group, with factors of
//! order p. A sieve holds at most one element for each place, which is zero at all earlier places. If
//! every element's p-th power and conjugates by the generators pass through the later ones, then by
//! induction from the last the elements are a base.
//!
//! New elements are closed first, so the deepest bands fill early. Once all bands from some band on
//! are full, the group contains everything that lies in them: sifting stops there, and two elements
//! whose product's cross term lies there are multiplied by adding. At worst a base of length n takes
//! O(t n^2) products for t generators.

use super::multiplier::Multiplier;
use crate::finite::{Field, Matrix, check_memory};
use crate::{Context, Result};

/// An element of the sieve.
struct Member {
    multiplier: Multiplier,
    /// Minus the inverse of the coordinate at its place.
    cancels: u32,
    /// How many of its power and its conjugates have been sifted.
    closed: usize,
}

/// A group of upper unitriangular matrices, which grows one generator at a time.
pub(crate) struct Sieve<'a> {
    field: Field,
    size: usize,
    identity: Matrix,
    /// For each band that has been reached, by row and then by coordinate.
    bands: Vec<Vec<Option<Box<Member>>>>,
    /// The first of the bands that are all full.
    full: usize,
    members: usize,
    /// Each generator that has enlarged the group, with its inverse.
    generators: Vec<(Matrix, Matrix)>,
    /// The bands and places of members that may not be closed.
    open: Vec<(usize, usize)>,
    context: &'a Context,
}

/// A base of the group that the upper unitriangular `generators` generate.
pub(super) fn base(
    field: Field,
    size: usize,
    mut generators: Vec<Matrix>,
    context: &Context,
) -> Result<Vec<Matrix>> {
    let mut sieve = Sieve::new(field, size, context);
    // Shallow generators often make the deep ones redundant.
    generators.sort_by_cached_key(|g| {
        (0..size).filter_map(|i| g.support(i).find(|&(j, _)| j > i).map(|(j, _)| j - i)).min()
    });
    for generator in generators {
        sieve.add_generator(generator)?;
    }
    Ok(sieve.into_base())
}

impl<'a> Sieve<'a> {
    pub(crate) fn new(field: Field, size: usize, context: &'a Context) -> Self {
        let (identity, bands) =
            (Matrix::identity(field, size), (0..size).map(|_| Vec::new()).collect());
        let (generators, open) = Default::default();
        Self { field, size, identity, bands, full: size, members: 0, generators, open, context }
    }

    /// Tells whether the group grew.
    pub(crate) fn add_generator(&mut self, generator: Matrix) -> Result<bool> {
        if !self.absorb(generator.clone(), 1)? {
            return Ok(false);
        }
        let inverse = generator.inverse().expect("the generator is unitriangular");
        self.generators.push((generator, inverse));
        self.open.clear();
        for (band, places) in self.bands.iter().enumerate() {
            self.open.extend((0..places.len()).filter(|&n| places[n].is_some()).map(|n| (band, n)));
        }
        while let Some(&(band, place)) = self.open.last() {
            self.context.report("base element", self.members, None)?;
            if let Some(element) = self.next_consequence(band, place) {
                self.absorb(element, band)?;
            } else {
                self.open.pop();
            }
        }
        Ok(true)
    }

    /// The member's next power or conjugate that is not known to pass the sieve.
    fn next_consequence(&mut self, band: usize, place: usize) -> Option<Matrix> {
        let prime = self.field.characteristic();
        let member = self.bands[band][place].as_mut().filter(|_| band + 1 < self.full)?;
        member.closed += 1;
        if member.closed == 1 && band * prime as usize >= self.full {
            member.closed += 1;
        }
        let nilpotent = member.multiplier.nilpotent();
        let mut element = self.identity.clone();
        match member.closed.checked_sub(2) {
            // In characteristic p, (1 + a)^p = 1 + a^p.
            None => element.add_multiple(&nilpotent.pow(prime.into()), 1),
            Some(n) => {
                let (x, inverse) = self.generators.get(n)?;
                element.add_product(inverse, &(nilpotent * x));
            }
        }
        Some(element)
    }

    /// Sifts `g`, which is zero before the band `from`, and keeps what is left if anything is.
    fn absorb(&mut self, mut g: Matrix, from: usize) -> Result<bool> {
        let field = self.field;
        for band in from..self.full {
            let mut start = 0;
            while let Some((place, coordinate)) = g.next_in_band(band, start) {
                start = place + 1;
                let Some(Some(member)) = self.bands[band].get(place) else {
                    self.insert(g, band, place, coordinate)?;
                    return Ok(true);
                };
                let exponent = field.mul(coordinate, member.cancels);
                if 2 * band >= self.full {
                    g.add_multiple(member.multiplier.nilpotent(), exponent);
                } else {
                    self.context.check()?;
                    member.multiplier.apply(&mut g, exponent);
                }
            }
        }
        Ok(false)
    }

    fn insert(&mut self, g: Matrix, band: usize, place: usize, coordinate: u32) -> Result<()> {
        let (field, prime, known) = (self.field, self.field.characteristic(), self.members + 1);
        // Finding a canonical form takes a copy of the base, and multipliers.
        let bytes = 3 * Matrix::bytes(field, known * self.size, self.size);
        check_memory(
            bytes,
            format_args!("a group of order at least {prime}^{known}"),
            self.context,
        )?;
        self.members = known;
        let cancels = field.neg(field.inv(coordinate));
        let member = Member { multiplier: Multiplier::new(g.minus_one()), cancels, closed: 0 };
        self.bands[band].resize_with((self.size - band) * field.degree(), || None);
        self.bands[band][place] = Some(Box::new(member));
        self.open.push((band, place));
        let is_full = |band: &[Option<_>]| !band.is_empty() && band.iter().all(Option::is_some);
        while is_full(&self.bands[self.full - 1]) {
            self.full -= 1;
        }
        Ok(())
    }

    /// The members, with elementary matrices for those in the full bands.
    pub(crate) fn into_base(self) -> Vec<Matrix> {
        let (field, degree) = (self.field, self.field.degree());
        let mut base = Vec::with_capacity(self.members);
        for (band, places) in self.bands.into_iter().enumerate() {
            for (place, member) in places.into_iter().enumerate() {
                let Some(member) = member else { continue };
                let (i, digit) = (place / degree, (place % degree) as u32);
                let mut g = self.identity.clone();
                if band < self.full {
                    g.add_multiple(member.multiplier.nilpotent(), 1);
                } else {
                    g.set(i, i + band, field.characteristic().pow(digit));
                }
                base.push(g);
            }
        }
        base
    }
}
