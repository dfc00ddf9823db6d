//! The question: a group, a lattice, and what to say about the stabiliser.

use malachite::Natural;
use malachite::base::num::basic::traits::One;

use super::ring::{Ring, RingElement};
use crate::error::{invalid, limit};
use crate::rational::Matrix;
use crate::{Action, Context, Polynomial, Result};

/// An algebraic group G over Q: a connected solvable group, or the unit group of an algebra.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Group {
    /// The smallest algebraic group whose Lie algebra contains these matrices.
    LieAlgebra(Vec<Matrix>),
    /// The Zariski closure of the group that these unipotent matrices generate.
    ClosureOf(Vec<Matrix>),
    /// The invertible common zeros of these polynomials in `x[i,j]`. It needs [`Problem::degree`].
    Equations(Vec<Polynomial>),
    /// The invertible matrices that commute with all of these.
    CentraliserOf(Vec<Matrix>),
    /// The units of the algebra that these matrices and 1 generate.
    UnitsOf(Vec<Matrix>),
    /// The units of Q\[x\]/(f), for this monic f over Z, on the basis 1, x, x², …
    Polynomial(Polynomial),
    /// The units of QH, acting from the right on the basis H. These permutations, each the list of
    /// the images of 0, 1, …, generate H.
    GroupRing(Vec<Vec<u32>>),
    /// The invertible matrices that preserve the span of the rows of each of these matrices.
    Subspaces(Vec<Matrix>),
}

/// The algorithm for a unipotent group. Both give the same generators.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// One band of the matrices at a time, in polynomial time.
    #[default]
    Bands,
    /// De Graaf and Pavan's Algorithm 5, which is exponential in the length of the flag.
    Derived,
}

/// The stabiliser G_L of a lattice L in G(Q), to be found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Problem {
    /// The group G.
    pub group: Group,
    /// The size n of the matrices, where nothing else shows it.
    pub degree: Option<usize>,
    /// Rows that span L, which has rank n. The default is Z^n.
    pub lattice: Option<Matrix>,
    /// Keep only the elements that act trivially on L modulo this multiple of L.
    pub level: Natural,
    /// The side on which the matrices act on L.
    pub action: Action,
    /// Matrices to write as words in the generators, if they are members.
    pub elements: Option<Vec<Matrix>>,
    /// More of them, as elements of the ring that gives G. They are answered after `elements`.
    pub ring_elements: Option<Vec<RingElement>>,
    /// The algorithm for a unipotent group.
    pub method: Method,
    /// Also give a polycyclic presentation.
    pub presentation: bool,
    /// Prove the answer without the generalised Riemann hypothesis, or fail.
    pub certify: bool,
    /// Give the structure only, and multiply nothing out.
    pub summary: bool,
    /// Give the generators of a torus as products of powers, in [`Answer::compact`].
    ///
    /// [`Answer::compact`]: super::Answer::compact
    pub compact: bool,
    /// Go on with the identity component of a group whose equations give several.
    pub identity_component: bool,
}

impl Problem {
    /// The problem of finding G(Z), with no extras.
    pub fn new(group: Group) -> Self {
        Self {
            group,
            degree: None,
            lattice: None,
            level: Natural::ONE,
            action: Action::Row,
            elements: None,
            ring_elements: None,
            method: Method::Bands,
            presentation: false,
            certify: false,
            summary: false,
            compact: false,
            identity_component: false,
        }
    }

    /// The ring that gives G, if one does.
    pub(super) fn ring(&self, context: &Context) -> Result<Option<Ring>> {
        match &self.group {
            Group::Polynomial(f) => Ring::of_polynomial(f, context).map(Some),
            Group::GroupRing(permutations) => Ring::of_group(permutations, context).map(Some),
            _ if self.ring_elements.is_some() => {
                Err(invalid!("`elements` must be matrices, unless a ring gives the group"))
            }
            _ => Ok(None),
        }
    }

    /// The same problem with the elements of the ring as matrices.
    pub(super) fn in_matrices(&self, ring: &Ring, context: &Context) -> Result<Self> {
        let mut problem = self.clone();
        if let Some(given) = problem.ring_elements.take() {
            let elements = problem.elements.get_or_insert_default();
            for x in &given {
                elements.push(ring.matrix(elements.len() + 1, x, context)?);
            }
        }
        Ok(problem)
    }

    /// Checks that the parts fit together, and returns the degree.
    pub(super) fn validate(&self, ring: Option<&Ring>, context: &Context) -> Result<usize> {
        let (key, given): (_, &[Matrix]) = match &self.group {
            Group::LieAlgebra(matrices) => ("lie_algebra", matrices),
            Group::ClosureOf(matrices) => ("closure_of", matrices),
            Group::Equations(_) => ("equations", &[]),
            Group::CentraliserOf(matrices) => ("centraliser_of", matrices),
            Group::UnitsOf(matrices) => ("units_of", matrices),
            Group::Polynomial(_) => ("polynomial", &[]),
            Group::GroupRing(_) => ("group_ring", &[]),
            Group::Subspaces(_) => ("subspaces", &[]),
        };
        let subspaces: &[_] = if let Group::Subspaces(all) = &self.group { all } else { &[] };
        let lengths = (1..).zip(subspaces).filter(|(_, vectors)| vectors.rows() > 0);
        let mut lengths = lengths.map(|(number, vectors)| (number, vectors.columns()));
        let shown = (given.first().map(Matrix::rows))
            .or(ring.map(Ring::rank))
            .or(lengths.clone().next().map(|(_, length)| length))
            .or(self.lattice.as_ref().map(Matrix::columns));
        let degree = self.degree.or(shown).ok_or_else(|| {
            invalid!("`{key}` does not show the size of the matrices; give it as `degree`")
        })?;
        if degree == 0 {
            return Err(invalid!("the degree is 0; matrices have at least one row"));
        }
        let most = context.limits().dimension;
        if degree > most {
            return Err(limit!("the degree {degree} is past the limit of {most} on a dimension"));
        }
        require_square(key, given, degree)?;
        if let Some(rank) = ring.map(Ring::rank).filter(|&rank| rank != degree) {
            return Err(invalid!(
                "`{key}` gives a ring of rank {rank}, but the degree is {degree}"
            ));
        }
        if let Some((number, length)) = lengths.find(|&(_, length)| length != degree) {
            return Err(invalid!(
                "`subspaces`: the vectors of subspace {number} have length {length}, not {degree}"
            ));
        }
        require_square("elements", self.elements.as_deref().unwrap_or_default(), degree)?;
        if self.level == 0 {
            return Err(invalid!("`level` is 0; it must be a positive integer"));
        }
        if self.summary && (self.presentation || self.elements.is_some()) {
            return Err(invalid!(
                "a summary builds no generators, so it cannot go with `elements` or a presentation"
            ));
        }
        if self.compact && (self.summary || self.presentation || self.elements.is_some()) {
            return Err(invalid!(
                "a compact answer cannot go with a summary, `elements` or a presentation"
            ));
        }
        Ok(degree)
    }

    /// Fails if a compact answer is asked for. It is called once G is known to be no torus.
    pub(super) fn refuse_compact(&self) -> Result<()> {
        match self.compact {
            true => Err(invalid!("a compact answer is for a torus, and this group is not one")),
            false => Ok(()),
        }
    }

    /// Fails if the derived method is asked for. It is called once G is known not to be unipotent.
    pub(super) fn refuse_derived_method(&self) -> Result<()> {
        match self.method {
            Method::Derived => Err(invalid!(
                "the derived method is for unipotent groups, and this group is not one"
            )),
            Method::Bands => Ok(()),
        }
    }

    /// A basis of a lattice whose stabiliser under the row action is the group asked for.
    pub(super) fn row_lattice(&self, degree: usize, context: &Context) -> Result<Matrix> {
        let Some(vectors) = &self.lattice else { return Ok(Matrix::identity(degree)) };
        if vectors.rows() > 0 && vectors.columns() != degree {
            let length = vectors.columns();
            return Err(invalid!(
                "`lattice`: its vectors have length {length}, but the matrices have size {degree}"
            ));
        }
        let basis = vectors.hermite_basis(context)?;
        if basis.rows() < degree {
            let rank = basis.rows();
            return Err(invalid!("`lattice` has rank {rank}, but must have full rank {degree}"));
        }
        match self.action {
            Action::Row => Ok(basis),
            // g fixes L as columns exactly when it fixes the dual of L as rows, at any level.
            Action::Column => basis.inverse(context)?.transpose().hermite_basis(context),
        }
    }
}

fn require_square(key: &str, matrices: &[Matrix], degree: usize) -> Result<()> {
    for (number, (rows, columns)) in (1..).zip(matrices.iter().map(Matrix::shape)) {
        if rows != columns {
            return Err(invalid!("`{key}`: matrix {number} is {rows} by {columns}, not square"));
        }
        if rows != degree {
            return Err(invalid!(
                "`{key}`: matrix {number} has size {rows}, but the degree is {degree}"
            ));
        }
    }
    Ok(())
}
