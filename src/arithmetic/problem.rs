//! The question: a group, a lattice, and what to say about the stabiliser.

use malachite::Natural;
use malachite::base::num::basic::traits::One;

use crate::error::{invalid, limit};
use crate::rational::Matrix;
use crate::{Action, Context, Polynomial, Result};

/// A connected solvable algebraic group G over Q, in one of three descriptions.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Group {
    /// The smallest algebraic group whose Lie algebra contains these matrices.
    LieAlgebra(Vec<Matrix>),
    /// The Zariski closure of the group that these unipotent matrices generate.
    ClosureOf(Vec<Matrix>),
    /// The invertible common zeros of these polynomials in `x[i,j]`. It needs [`Problem::degree`].
    Equations(Vec<Polynomial>),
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
    /// The algorithm for a unipotent group.
    pub method: Method,
    /// Also give a polycyclic presentation.
    pub presentation: bool,
    /// Prove the answer without the generalised Riemann hypothesis, or fail.
    pub certify: bool,
    /// Give the structure only, and multiply nothing out.
    pub summary: bool,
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
            method: Method::Bands,
            presentation: false,
            certify: false,
            summary: false,
            identity_component: false,
        }
    }

    /// Checks that the parts fit together, and returns the degree.
    pub(super) fn validate(&self, context: &Context) -> Result<usize> {
        let (key, given): (_, &[Matrix]) = match &self.group {
            Group::LieAlgebra(matrices) => ("lie_algebra", matrices),
            Group::ClosureOf(matrices) => ("closure_of", matrices),
            Group::Equations(_) => ("equations", &[]),
        };
        let shown = given.first().map(Matrix::rows).or(self.lattice.as_ref().map(Matrix::columns));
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
        require_square("elements", self.elements.as_deref().unwrap_or_default(), degree)?;
        if self.level == 0 {
            return Err(invalid!("`level` is 0; it must be a positive integer"));
        }
        if self.summary && (self.presentation || self.elements.is_some()) {
            return Err(invalid!(
                "a summary builds no generators, so it cannot go with `elements` or a presentation"
            ));
        }
        Ok(degree)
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
