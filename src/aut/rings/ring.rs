//! The algebra A of all linear maps that keep a system of facts, and its submodules.
//!
//! An automorphism that keeps the facts is a unit of A. So it keeps every A-submodule of every
//! space, and the tensors turn these into further facts. With all of W fixed, A is the adjoint
//! algebra of the commutator map V × V → W.

use super::fact::{Fact, Rule, subspaces};
use super::frame::{Blocks, Frame, ONE, Space, V, stacked};
use super::restriction::Restriction;
use crate::context::Random;
use crate::finite::{Matrix, Subspace};
use crate::normaliser::structure::Structure;
use crate::{Context, Result};

/// The most facts that are added before the algebra is found again. The first few often imply the
/// others, and each costs time at every node below.
const MOST_RULES: usize = 8;

/// A fact that A moves passes for invariant with a chance below 2^-this. That can only cost time.
const SAMPLE_BITS: u32 = 8;

/// The submodule that one vector of an indecomposable summand generates. It has one maximal
/// submodule, and every submodule is a sum of such ones.
pub(super) struct Local {
    pub(super) class: usize,
    pub(super) space: Space,
    /// The vector, in the coordinates of the summand.
    pub(super) generator: Matrix,
    pub(super) whole: Subspace,
    pub(super) radical: Subspace,
}

pub(super) struct Ring<'a> {
    pub(super) frame: &'a Frame,
    pub(super) structure: Structure,
    /// Enough to span each space. The first of each class and space has a generator that the
    /// radical of the summand's endomorphisms kills.
    pub(super) locals: Vec<Local>,
    /// Random elements.
    samples: Vec<Blocks>,
}

impl<'a> Ring<'a> {
    /// The algebra of `facts`. `parent` is that of the first so many of them.
    pub(super) fn new(
        frame: &'a Frame,
        facts: &[Fact],
        parent: Option<(&Self, usize)>,
        random: &mut Random,
        context: &Context,
    ) -> Result<Self> {
        let restrict = |(parent, known): (&'_ Self, usize)| {
            let new = &facts[known..];
            let algebra = Restriction::new(
                (frame, &parent.structure),
                (new, new),
                &frame.identity(),
                context,
            )?;
            let identity = Matrix::identity(frame.field, frame.size());
            algebra
                .map(|mut algebra| Structure::of(identity, &mut algebra, random, context))
                .transpose()
        };
        let structure = match parent.map(restrict).transpose()?.flatten() {
            Some(structure) => structure,
            None => Structure::new(&subspaces(frame, facts), random, context)?,
        };
        let count = SAMPLE_BITS.div_ceil(frame.field.order().ilog2()) as usize;
        let coordinates = Matrix::random(frame.field, count, structure.dimension(), random);
        let samples =
            (0..count).map(|i| frame.split(&structure.element(&coordinates.row(i)))).collect();
        let mut ring = Self { frame, structure, locals: Vec::new(), samples };
        for space in frame.spaces() {
            context.check()?;
            (0..ring.structure.classes.len()).for_each(|class| ring.add_locals(class, space));
        }
        Ok(ring)
    }

    /// The basis of all the copies in a class.
    pub(super) fn rows(&self, class: usize) -> Matrix {
        self.structure.basis.row_range(self.structure.classes[class].rows.clone())
    }

    /// The parts in `space` of the basis of one copy.
    pub(super) fn embedding(&self, class: usize, number: usize, space: Space) -> Matrix {
        self.structure.basis.block(self.structure.copy(class, number), self.frame.range(space))
    }

    /// The vectors of `space` that have these coordinates, in each copy in turn.
    pub(super) fn in_each_copy(&self, class: usize, coordinates: &Matrix, space: Space) -> Matrix {
        let copies = (0..self.structure.copies(class))
            .map(|i| coordinates * &self.embedding(class, i, space));
        stacked(self.frame.field, self.frame.dimension(space), copies)
    }

    /// Bases of the maps in the radical that start in a class, by the class in which they end.
    pub(super) fn arrows(&self, class: usize) -> impl Iterator<Item = (usize, &[Matrix])> {
        let arrows = self.structure.radical.range((class, 0)..(class + 1, 0));
        arrows.map(|(&(_, target), maps)| (target, &maps[..]))
    }

    /// The span of the images of a vector under some maps, of which there is at least one.
    fn images(&self, vector: &Matrix, maps: &[Matrix]) -> Matrix {
        let images = stacked(self.frame.field, maps[0].columns(), maps.iter().map(|m| vector * m));
        Subspace::span(images).into_basis()
    }

    fn local(&self, class: usize, space: Space, generator: Matrix) -> Local {
        let reach = |(to, maps)| self.in_each_copy(to, &self.images(&generator, maps), space);
        let below = self.arrows(class).map(reach);
        let radical = Subspace::span(stacked(self.frame.field, self.frame.dimension(space), below));
        let mut whole = radical.clone();
        whole.extend(&reach((class, &self.structure.classes[class].endomorphisms[..])));
        Local { class, space, generator, whole, radical }
    }

    /// Goes up the socle series of the part of a summand that lies in `space`.
    fn add_locals(&mut self, class: usize, space: Space) {
        let embedding = self.embedding(class, 0, space);
        if embedding.is_zero() {
            return;
        }
        let back =
            self.structure.inverse.block(self.frame.range(space), self.structure.copy(class, 0));
        let part = Subspace::span(&embedding * &back);
        let mut spanned = Subspace::zero(self.frame.field, part.ambient());
        while spanned.dimension() < part.dimension() {
            let mut socle = part.basis().clone();
            for map in self.structure.radical.get(&(class, class)).into_iter().flatten() {
                socle = &spanned.residues(&(&socle * map)).nullspace() * &socle;
            }
            for vector in (0..socle.rows()).map(|i| socle.row(i)) {
                if !spanned.contains(&vector) {
                    spanned.extend(
                        &self.images(&vector, &self.structure.classes[class].endomorphisms),
                    );
                    self.locals.push(self.local(class, space, vector));
                }
            }
        }
    }

    /// A submodule of the radical of `local`, with a quotient as small as a greedy choice makes it.
    pub(super) fn nearly_radical(&self, local: &Local) -> Subspace {
        let mut inner = Subspace::zero(self.frame.field, local.whole.ambient());
        for (class, maps) in self.arrows(local.class) {
            let images = self.images(&local.generator, maps);
            for vector in (0..images.rows()).map(|i| images.row(i)) {
                let Local { whole, radical, .. } = self.local(class, local.space, vector);
                inner.extend(radical.basis());
                let larger = Subspace::span(inner.basis().above(whole.basis()));
                if larger.dimension() < local.radical.dimension() {
                    inner = larger;
                }
            }
        }
        inner
    }

    /// The unit that acts on the copies of each given class by its matrix, and fixes the others.
    pub(super) fn unit(&self, actions: impl IntoIterator<Item = (usize, Matrix)>) -> Blocks {
        let mut unit = Matrix::identity(self.frame.field, self.frame.size());
        for (class, action) in actions {
            let rows = self.structure.classes[class].rows.clone();
            let coordinates = self.structure.inverse.block(0..unit.rows(), rows);
            unit.add_product(&coordinates, &(&action.minus_one() * &self.rows(class)));
        }
        self.frame.split(&unit)
    }

    /// Whether the algebra seems to keep a fact.
    pub(super) fn keeps(&self, fact: &Fact) -> bool {
        self.samples.iter().all(|sample| fact.is_taken_to(fact, sample))
    }

    pub(super) fn locals_in(&self, space: Space) -> impl Iterator<Item = &Local> {
        self.locals.iter().filter(move |local| local.space == space)
    }

    /// Whether the units that fix GF(p) act trivially on a class, modulo the radical.
    pub(super) fn is_rigid(&self, class: usize) -> bool {
        let size = self.structure.copies(class) * self.structure.classes[class].degree;
        (self.frame.field.order(), size) == (2, 1) || self.locals_in(ONE).any(|l| l.class == class)
    }

    /// A basis of vectors of `space` that those units fix.
    pub(super) fn fixed_vectors(&self, space: Space) -> impl Iterator<Item = Matrix> {
        let is_fixed = |local: &&Local| local.whole.dimension() == 1 && self.is_rigid(local.class);
        self.locals_in(space).filter(is_fixed).map(|local| local.whole.basis().clone())
    }

    /// Some rules that turn fixed vectors into maps that the algebra does not keep yet.
    pub(super) fn contractions(&self) -> Vec<(Rule, Fact)> {
        let pencils = self.frame.pencils.iter().enumerate();
        let pencils = pencils.filter(|(_, pencil)| pencil.is_forward() && pencil.source != ONE);
        self.useful(pencils.flat_map(|(pencil, value)| {
            self.fixed_vectors(value.source).map(move |vector| Rule::Contract { pencil, vector })
        }))
    }

    /// Some rules that turn submodules into facts that the algebra does not keep yet.
    pub(super) fn products(&self) -> Vec<(Rule, Fact)> {
        let bases = |space| self.locals_in(space).map(|local| local.whole.basis().clone());
        let pencils = self.frame.pencils.iter().enumerate();
        let pencils = pencils.filter(|(_, pencil)| (V..=pencil.from).contains(&pencil.source));
        let products = pencils.flat_map(|(pencil, value)| {
            bases(value.source).flat_map(move |sources| {
                let rule =
                    move |arguments| Rule::Multiply { pencil, sources: sources.clone(), arguments };
                bases(value.from).map(rule)
            })
        });
        let squares = bases(V).filter(|_| self.frame.quadratic_forms().is_some());
        self.useful(products.chain(squares.map(|arguments| Rule::Square { arguments })))
    }

    /// As [`Self::contractions`], for vectors that are fixed only modulo a submodule. These tie the
    /// scalars on different summands together, which would otherwise be tried one by one.
    pub(super) fn relations(&self) -> Vec<(Rule, Fact)> {
        let is_fixed = |local: &&Local| local.radical.dimension() > 0 && self.is_rigid(local.class);
        let fixed = self.locals.iter().filter(is_fixed).filter(|local| local.space >= V);
        self.useful(fixed.flat_map(|local| {
            let pencils = self.frame.pencils.iter().enumerate();
            pencils.filter(|(_, value)| value.source == local.space).flat_map(|(pencil, value)| {
                let moved = self.locals_in(value.from).filter(|other| !self.is_rigid(other.class));
                let (vector, modulus) = (
                    self.in_each_copy(local.class, &local.generator, local.space),
                    local.radical.basis(),
                );
                moved.map(move |other| Rule::Relate {
                    pencil,
                    vector: vector.clone(),
                    modulus: modulus.clone(),
                    arguments: other.whole.basis().clone(),
                })
            })
        }))
    }

    fn useful(&self, rules: impl Iterator<Item = Rule>) -> Vec<(Rule, Fact)> {
        let (identity, mut useful) = (self.frame.identity(), Vec::<(Rule, Fact)>::new());
        for rule in rules {
            let fact = rule.apply(self.frame, &identity);
            if !self.keeps(&fact) && useful.iter().all(|(_, known)| *known != fact) {
                useful.push((rule, fact));
                if useful.len() == MOST_RULES {
                    break;
                }
            }
        }
        useful
    }
}
