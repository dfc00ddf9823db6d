//! Homomorphisms between simple modules: endomorphism fields and isomorphisms.
//!
//! The MeatAxe leaves a vector that generates the module, in the nullspace of some f(X). A
//! homomorphism takes it into the nullspace of f(X) in the other module, so there are only deg f
//! unknowns. Random solutions of the equations so far are tried, and each failure gives further
//! equations. Every map that is returned has been checked on all generators.

use super::meataxe::Witness;
use super::{Cyclic, Matrix, Module, Polynomial, Sifter, Subspace};
use crate::context::Random;

/// A module that is proved to be simple.
#[derive(Clone, Debug)]
pub(crate) struct Simple {
    pub(super) module: Module,
    pub(super) witness: Witness,
}

/// A space of linear maps that contains all homomorphisms between two modules.
struct Candidates<'a> {
    source: &'a Module,
    target: &'a Module,
    /// Takes a vector of the source to its coordinates in the basis spun from the witness.
    coordinates: Matrix,
    /// For each vector of that basis, its images under a basis of the candidates.
    images: Vec<Matrix>,
}

impl Simple {
    pub(crate) fn dimension(&self) -> usize {
        self.module.dimension
    }

    pub(crate) fn generators(&self) -> &[Matrix] {
        &self.module.generators
    }

    /// An invertible T with gT = Th for each generator g and its counterpart h, if there is one.
    pub(crate) fn isomorphism(&self, other: &Self, random: &mut Random) -> Option<Matrix> {
        // By Schur's lemma any homomorphism but zero will do.
        (self.dimension() == other.dimension()).then(|| self.candidates(other).draw(random))?
    }

    /// The minimal polynomial of a generator of the field of endomorphisms. Its degree is 1 exactly
    /// when the module is absolutely irreducible.
    pub(crate) fn endomorphism_field(&self, random: &mut Random) -> Polynomial {
        let mut candidates = self.candidates(self);
        loop {
            let endomorphism = candidates.draw(random).expect("the identity is a candidate");
            let polynomial = Cyclic::random(&endomorphism, random).order;
            if polynomial.degree() == candidates.dimension() {
                return polynomial;
            }
        }
    }

    fn candidates<'a>(&'a self, other: &'a Self) -> Candidates<'a> {
        let (source, target) = (&self.module, &other.module);
        let Witness { word, factor, vector } = &self.witness;
        let identity = Matrix::identity(target.field, target.dimension);
        let nullspace = factor.apply(&identity, &word.value(target, &mut Vec::new())).nullspace();
        let (mut basis, mut images) = (vector.clone(), vec![nullspace]);
        let mut spanned = Sifter::new(source.field, source.dimension);
        spanned.insert(vector.clone());
        for done in 0..source.dimension {
            for (g, h) in source.generators.iter().zip(&target.generators) {
                if images.len() < source.dimension && spanned.insert(&basis.row(done) * g) {
                    basis.append(&(&basis.row(done) * g));
                    images.push(&images[done] * h);
                }
            }
        }
        let coordinates = basis.inverse().expect("the witness generates the module");
        Candidates { source, target, coordinates, images }
    }
}

impl Candidates<'_> {
    fn dimension(&self) -> usize {
        self.images[0].rows()
    }

    /// A random homomorphism other than zero, if there is one.
    fn draw(&mut self, random: &mut Random) -> Option<Matrix> {
        let (field, size) = (self.source.field, self.source.dimension);
        while self.dimension() > 0 {
            let choice = Subspace::zero(field, self.dimension()).random_outside(random);
            let mut rows = Matrix::zero(field, 0, size);
            self.images.iter().for_each(|images| rows.append(&(&choice * images)));
            let map = &self.coordinates * &rows;
            let mut pairs = self.source.generators.iter().zip(&self.target.generators);
            let Some((g, h, row)) = pairs.find_map(|(g, h)| {
                let failure = &(g * &map) - &(&map * h);
                (0..size).find(|&i| failure.leading(i).is_some()).map(|row| (g, h, row))
            }) else {
                return Some(map);
            };
            let after = self.images_of(&(&g.row(row) * &self.coordinates));
            let survivors =
                (&after - &(&self.images_of(&self.coordinates.row(row)) * h)).nullspace();
            self.images.iter_mut().for_each(|images| *images = &survivors * images);
        }
        None
    }

    fn images_of(&self, coordinates: &Matrix) -> Matrix {
        Matrix::combination(&self.images, coordinates)
    }
}
