//! The standard presentation of a p-group, which depends on its isomorphism type alone.
//!
//! The quotient of class 2 is presented on a least basis of P/Φ(P). Each later quotient is then the
//! descendant of the one before whose forms are the canonical ones of their orbit (Schwingel, section 1.3).
//! `docs/pgroup.md` defines both choices. People store these forms, so no later release may change
//! them under the same [`FORM_VERSION`].

mod affine;
mod algebra;
mod basis;
mod candidates;

use malachite::Natural;

use super::multiplicator::Multiplicator;
use crate::error::internal;
use crate::finite::Matrix;
use crate::group::{self, Subgroup};
use crate::pc::linear::{Vector, identity};
use crate::pc::{self, Cover, Element, Given, Loaded, PcPresentation, Source, Weighted};
use crate::{Context, Result, aut, orbits};

/// The version of the definition of the standard form.
pub const FORM_VERSION: u32 = 1;

/// The standard form of a group.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Answer {
    /// The order of the group.
    pub order: Natural,
    /// The standard presentation.
    pub pc: PcPresentation,
    /// [`FORM_VERSION`].
    pub form_version: u32,
    /// The presentation of the group as it was given.
    pub source: Source,
    /// For each pc generator of `source`, the exponents of its image in `pc`.
    pub isomorphism: Vec<Vec<u32>>,
}

impl Answer {
    /// Sixteen hexadecimal digits that stand for the presentation: the 64-bit FNV-1a hash of its
    /// order and relations. Groups with different hashes are not isomorphic.
    pub fn hash(&self) -> String {
        let text: String =
            self.pc.relation_texts().map(|relation| format!(";{relation}")).collect();
        let mix = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
        format!("{:016x}", format!("{}{text}", self.order).bytes().fold(0xcbf2_9ce4_8422_2325, mix))
    }
}

/// The standard presentation, with an isomorphism onto it that has been checked.
///
/// ```
/// use stabgen::Context;
/// use stabgen::pgroup::{Group, standard};
///
/// let square = Group::from_permutations(vec![vec![1, 2, 3, 0], vec![0, 3, 2, 1]]);
/// let dihedral = Group::from_presentation("<a, b | a^2, b^2>".parse()?, 2, Some(2));
/// let context = Context::default();
/// assert_eq!(standard::solve(&square, &context)?.pc, standard::solve(&dihedral, &context)?.pc);
/// # Ok::<(), stabgen::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Invalid`](crate::Error::Invalid) if the problem gives no p-group;
/// [`Error::Limit`](crate::Error::Limit) if the group or an orbit is too large.
pub fn solve(group: &Given, context: &Context) -> Result<Answer> {
    let loaded = group.load(context)?;
    let mut standardiser = Standardiser::new(&loaded.weighted, context);
    (2..=loaded.weighted.class()).try_for_each(|_| standardiser.advance())?;
    let (pc, inverse) = (standardiser.presentation(), standardiser.inverse()?);
    let standard = Loaded::of(standardiser.standard);
    let isomorphism = loaded.map_from_given(standard.given(), inverse);
    standard.check_isomorphism(loaded.given(), &isomorphism, context)?;
    let (order, isomorphism) = (pc.order(), pc::exponents(&isomorphism));
    Ok(Answer { order, pc, form_version: FORM_VERSION, source: loaded.source(), isomorphism })
}

/// A group that is being made standard, a class at a time.
pub(super) struct Standardiser<'a> {
    group: &'a Weighted,
    /// The standard form of its quotient of the class that has been reached.
    standard: Weighted,
    /// The images of that one's generators of weight 1, under an isomorphism onto the quotient.
    images: Vec<Element>,
    /// The automorphisms of the standard form, from class 3 on.
    automorphisms: Option<aut::Generators>,
    context: &'a Context,
}

impl<'a> Standardiser<'a> {
    /// At class 1, or 0.
    pub(super) fn new(group: &'a Weighted, context: &'a Context) -> Self {
        let standard = match group.rank() {
            // The trivial group has no prime of its own.
            0 => Weighted::trivial(pc::linear::Prime::new(2).expect("2 is prime")),
            rank => Weighted::elementary(group.prime(), rank),
        };
        Self { group, standard, images: identity(group.rank()), automorphisms: None, context }
    }

    pub(super) fn presentation(&self) -> PcPresentation {
        PcPresentation::of(&self.standard.group)
    }

    /// At the last class, the isomorphism from the standard form onto the group.
    pub(super) fn isomorphism(&self) -> Vec<Element> {
        self.standard.table(&self.images, self.standard.group.len(), &self.group.group)
    }

    /// The inverse of that.
    pub(super) fn inverse(&self) -> Result<Vec<Element>> {
        let inverse = self.group.preimages(&self.isomorphism(), self.group.group.len());
        inverse.ok_or_else(|| internal!("the standard form does not map onto the group"))
    }

    /// Goes on to the next class.
    pub(super) fn advance(&mut self) -> Result<()> {
        let (standard, class, context) = (&self.standard, self.standard.class() + 1, self.context);
        context.report("class", class - 1, Some(self.group.class()))?;
        let module = Multiplicator::new(Cover::of(standard, context)?)?;
        let quotient = self.group.group.quotient(self.group.end(class));
        if class == 2 {
            self.images = basis::least_basis(self.group, context)?;
            self.standard = module.descendant(&module.forms(&quotient, &self.images));
            return Ok(());
        }
        let known = self
            .automorphisms
            .take()
            .map_or_else(|| aut::of_weighted(standard, &context.quiet()), Ok)?;
        let acting = known.map(|images| Automorphism {
            group: standard,
            matrix: module.matrix(images),
            images: images.clone(),
        });
        let forms = module.forms(&quotient, &self.images);
        let least = orbits::least(&module.frame()?, acting, forms, &module.blocks(), context)?;
        if let Some(Automorphism { images, .. }) = &least.transporter {
            let table = standard.table(&self.images, standard.group.len(), &quotient);
            self.images = images.iter().map(|x| quotient.image(x, &table)).collect();
        }
        let descendant = module.descendant(&least.rows);
        self.automorphisms = Some(lift(&descendant, &least.group));
        self.standard = descendant;
        Ok(())
    }
}

/// An automorphism, with its matrix on the multiplicator.
#[derive(Clone)]
struct Automorphism<'a> {
    group: &'a Weighted,
    images: Vec<Element>,
    matrix: Matrix,
}

impl Automorphism<'_> {
    fn table(&self) -> Vec<Element> {
        self.group.table(&self.images, self.group.group.len(), &self.group.group)
    }
}

impl group::Linear for Automorphism<'_> {
    fn matrix(&self) -> &Matrix {
        &self.matrix
    }
}

impl group::Element for Automorphism<'_> {
    fn times(&self, other: &Self) -> Self {
        let (group, table) = (self.group, self.table());
        let images = other.images.iter().map(|x| group.group.image(x, &table)).collect();
        Self { group, images, matrix: &self.matrix * &other.matrix }
    }

    fn inverted(&self) -> Self {
        let images = self
            .group
            .preimages(&self.table(), self.images.len())
            .expect("an automorphism is onto");
        Self { group: self.group, images, matrix: self.matrix.inverted() }
    }
}

/// The automorphisms of a descendant, from the stabiliser of its forms (Schwingel, Theorem 1.1).
fn lift(descendant: &Weighted, stabiliser: &Subgroup<Automorphism<'_>>) -> aut::Generators {
    let (rank, n) = (descendant.rank(), descendant.group.len());
    let mut lifted =
        stabiliser.map(|alpha| descendant.table(&alpha.images, rank, &descendant.group));
    for j in descendant.layer(descendant.class()) {
        lifted.base.extend((0..rank).map(|i| {
            let mut images: Vec<_> = (0..rank).map(|k| Vector::unit(n, k)).collect();
            images[i][j] = 1;
            images
        }));
    }
    lifted
}
