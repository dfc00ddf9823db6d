//! The space as a module for one matrix X: cyclic subspaces and primary components.
//!
//! The vectors v, vX, vX^2, ... identify the subspace that they span with GF(q)\[x\] modulo the
//! order polynomial of v. So a polynomial in X is applied to v by one row of a product, and all
//! primary components together take O(d^3) field operations besides the factorisation.

use super::{Factors, Matrix, Polynomial, Subspace};
use crate::context::Random;
use crate::{Context, Result};

/// The least subspace that contains a vector v and is invariant under a matrix X.
pub(crate) struct Cyclic {
    /// The basis v, vX, vX^2, ...
    pub(crate) basis: Matrix,
    /// The least monic polynomial f with v f(X) = 0.
    pub(crate) order: Polynomial,
}

impl Cyclic {
    pub(crate) fn new(vector: Matrix, matrix: &Matrix) -> Self {
        let field = matrix.field();
        let (mut basis, mut last) = (vector.clone(), vector);
        loop {
            for _ in basis.rows()..(4 * basis.rows()).min(matrix.rows() + 1) {
                last = &last * matrix;
                basis.append(&last);
            }
            let mut relations = basis.transposed();
            let degree = relations.echelonise().len();
            if degree < basis.rows() {
                let lower = (0..degree).map(|i| field.neg(relations.get(i, degree)));
                basis.truncate(degree);
                return Self { basis, order: Polynomial::new(field, lower.chain([1]).collect()) };
            }
        }
    }

    /// The cyclic subspace of a random vector that is not zero.
    pub(crate) fn random(matrix: &Matrix, random: &mut Random) -> Self {
        let whole = Subspace::zero(matrix.field(), matrix.rows());
        Self::new(whole.random_outside(random), matrix)
    }

    /// A basis of the vectors here that `divisor`(X) kills, for a divisor of the order polynomial.
    pub(crate) fn kernel(&self, divisor: &Polynomial) -> Matrix {
        let cofactor = self.order.div_rem(divisor).0;
        let shifted = |i: usize, j: usize| j.checked_sub(i).map_or(0, |n| cofactor.coefficient(n));
        &Matrix::from_fn(divisor.field(), divisor.degree(), self.basis.rows(), shifted)
            * &self.basis
    }
}

impl Matrix {
    /// The characteristic polynomial: the product of the orders of the unit vectors, each modulo
    /// what the earlier ones generate.
    pub(crate) fn characteristic_polynomial(&self) -> Polynomial {
        let (field, size) = (self.field(), self.rows());
        let (mut product, mut quotient) = (Polynomial::constant(field, 1), self.clone());
        while product.degree() < size {
            let first = Self::from_fn(field, 1, quotient.rows(), |_, j| u32::from(j == 0));
            let Cyclic { basis, order } = Cyclic::new(first, &quotient);
            product = &product * &order;
            if product.degree() < size {
                let inner = Subspace::span(basis);
                quotient = inner.quotient_coordinates(&quotient.select_rows(inner.non_pivots()));
            }
        }
        product
    }

    /// For each of some distinct irreducible polynomials f, the vectors that a power of f(X) kills;
    /// and last, the invariant complement to them all.
    pub(crate) fn primary_components(
        &self,
        factors: &[Polynomial],
        random: &mut Random,
    ) -> Vec<Subspace> {
        let mut spanned = Subspace::zero(self.field(), self.rows());
        let mut spanning = vec![spanned.basis().clone(); factors.len() + 1];
        while spanned.dimension() < self.rows() {
            let cyclic = Cyclic::new(spanned.random_outside(random), self);
            spanned.extend(&cyclic.basis);
            let mut rest = cyclic.order.clone();
            for (rows, factor) in spanning.iter_mut().zip(factors) {
                let before = rest.clone();
                if rest.divide_out(factor) > 0 {
                    rows.append(&cyclic.kernel(&before.div_rem(&rest).0));
                }
            }
            spanning[factors.len()].append(&cyclic.kernel(&rest));
        }
        spanning.into_iter().map(Subspace::span).collect()
    }

    /// Two or more invariant subspaces, each the kernel of a polynomial in X, whose direct sum is the
    /// whole space (Fitting's lemma); or `None` if a random vector shows no such splitting.
    pub(crate) fn fitting_split(
        &self,
        random: &mut Random,
        context: &Context,
    ) -> Result<Option<Vec<Subspace>>> {
        let order = Cyclic::random(self, random).order;
        let (mut unknown, mut factors) = (Factors::new(&order), Vec::new());
        // Factors of high degree are dear, and another matrix will split their sum more cheaply.
        let most = |found: &[_]| if found.is_empty() { usize::MAX } else { 4 + order.degree() / 8 };
        while let Some((factor, multiplicity)) = unknown.next(most(&factors), random, context)? {
            if factor.degree() * multiplicity == order.degree() {
                return Ok(None);
            }
            factors.push(factor);
        }
        let mut components = self.primary_components(&factors, random);
        components.retain(|component| component.dimension() > 0);
        Ok(Some(components))
    }
}
