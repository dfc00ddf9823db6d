//! Algebras of rational matrices with 1, from the ways in which they are given.

use std::borrow::Cow;

use super::intertwiners::intertwiners;
use crate::error::limit;
use crate::finite::{self, Field, check_memory};
use crate::rational::{Matrix, Span, are_dense, random_combination};
use crate::{Context, Result};

/// A subalgebra of the square matrices of one degree.
pub(crate) struct Algebra {
    pub(crate) degree: usize,
    /// Integer matrices, at least one, that generate it together with 1.
    pub(crate) generators: Vec<Matrix>,
    generators_span: bool,
}

impl Algebra {
    /// The algebra that these matrices and 1 generate. No basis is found until it is needed.
    pub(crate) fn generated_by(matrices: &[Matrix], degree: usize) -> Self {
        let mut generators: Vec<_> = matrices.iter().map(Matrix::primitive).collect();
        generators.extend(matrices.is_empty().then(|| Matrix::identity(degree)));
        Self { degree, generators, generators_span: false }
    }

    /// The span of these matrices, which is known to be an algebra with 1.
    pub(crate) fn spanned_by(matrices: &[Matrix], degree: usize) -> Self {
        Self { generators_span: true, ..Self::generated_by(matrices, degree) }
    }

    /// The matrices that commute with all of these.
    pub(crate) fn commutant(matrices: &[Matrix], degree: usize, context: &Context) -> Result<Self> {
        let matrices: Vec<_> = matrices.iter().map(Matrix::primitive).collect();
        match &matrices[..] {
            [only] if shows_cyclic_vector(only, context)? => {
                Ok(Self::generated_by(&matrices, degree))
            }
            _ => {
                Ok(Self::spanned_by(&intertwiners(&matrices, &matrices, degree, context)?, degree))
            }
        }
    }

    /// The matrices that map each of these row spaces into itself.
    pub(crate) fn stabiliser(subspaces: &[Matrix], n: usize, context: &Context) -> Result<Self> {
        check_memory(64 * (n as u64).pow(3), "the equations of the subspaces", context)?;
        let subspaces = subspaces.iter().filter(|u| !u.is_zero()).map(|u| u.echelon(context));
        let mut subspaces = subspaces.collect::<Result<Vec<_>>>()?;
        subspaces.sort_by_key(Matrix::rows);
        // In a basis drawn from the subspaces, the equations of a flag or a sum have one term each.
        let (mut span, whole) = (Span::default(), Matrix::identity(n));
        let vectors = subspaces.iter().chain([&whole]).flat_map(Matrix::nonzero_rows);
        let vectors = vectors.filter(|v| span.insert(v).is_some()).map(|v| v.primitive());
        let basis = Matrix::stack(n, &vectors.collect::<Vec<_>>());
        let inverse = basis.inverse(context)?;

        let mut equations = Vec::new();
        for subspace in &subspaces {
            let vectors = (subspace * &inverse).echelon(context)?;
            let forms = vectors.transpose().kernel(context)?;
            for vector in vectors.nonzero_rows().map(|v| v.transpose()) {
                context.check()?;
                let products = forms.nonzero_rows().map(|form| &vector * &form);
                equations.extend(
                    products.map(|x| x.rearranged((1, n * n), |i, j| Some((0, i * n + j)))),
                );
            }
        }
        let solutions = Matrix::stack(n * n, &equations).transpose().kernel(context)?;
        require_dimension(solutions.rows(), context)?;
        let unfolded = solutions.nonzero_rows().map(|row| {
            let x = row.rearranged((n, n), |_, k| Some((k / n, k % n)));
            context.check().map(|()| &(&inverse * &x) * &basis)
        });
        Ok(Self::spanned_by(&unfolded.collect::<Result<Vec<_>>>()?, n))
    }

    /// The algebra of the transposes.
    pub(crate) fn transpose(self) -> Self {
        Self { generators: self.generators.iter().map(Matrix::transpose).collect(), ..self }
    }

    /// Matrices that span it.
    pub(crate) fn spanning_set(&self, context: &Context) -> Result<Cow<'_, [Matrix]>> {
        if self.generators_span {
            return Ok(Cow::Borrowed(&self.generators));
        }
        let mut basis = vec![Matrix::identity(self.degree)];
        let (mut span, mut needed) = (Span::of(&basis, context)?, Vec::new());
        for generator in &self.generators {
            if span.contains(generator) {
                continue;
            }
            needed.push(generator);
            // The basis so far is closed under the earlier generators.
            let (closed, mut done) = (basis.len(), 0);
            while done < basis.len() {
                context.report("basis of the algebra", done, None)?;
                for &factor in &needed[if done < closed { needed.len() - 1 } else { 0 }..] {
                    let product = &basis[done] * factor;
                    basis.extend(span.insert(&product).is_some().then(|| product.primitive()));
                }
                require_dimension(basis.len(), context)?;
                done += 1;
            }
        }
        Ok(Cow::Owned(basis))
    }
}

/// Whether these matrices commute with each other.
pub(crate) fn commute(matrices: &[Matrix], context: &Context) -> Result<bool> {
    if matrices.len() > 4 && are_dense(matrices) {
        let x = random_combination(matrices, &mut context.random()).primitive();
        if matrices.iter().any(|a| a * &x != &x * a) {
            return Ok(false);
        } else if shows_cyclic_vector(&x, context)? {
            return Ok(true);
        }
    }
    for (i, a) in matrices.iter().enumerate() {
        context.check()?;
        if matrices[..i].iter().any(|b| a * b != b * a) {
            return Ok(false);
        }
    }
    Ok(true)
}

pub(super) fn require_dimension(dimension: usize, context: &Context) -> Result<()> {
    match context.limits().dimension {
        most if dimension > most => Err(limit!(
            "the dimension of the algebra is past the limit of {most}; raise `Limits::dimension`"
        )),
        _ => Ok(()),
    }
}

/// Whether a random vector is cyclic modulo a prime. If so, one is over Q, and then only the
/// polynomials in the matrix commute with it.
fn shows_cyclic_vector(x: &Matrix, context: &Context) -> Result<bool> {
    const PRIME: u64 = 65521;
    let field = Field::new(PRIME)?;
    let (x, mut rows) = (x.residues(field), finite::Matrix::zero(field, 0, x.rows()));
    let mut vector = finite::Matrix::random(field, 1, x.rows(), &mut context.random());
    for _ in 0..x.rows() {
        context.check()?;
        rows.append(&vector);
        vector = &vector * &x;
    }
    Ok(rows.rank() == x.rows())
}
