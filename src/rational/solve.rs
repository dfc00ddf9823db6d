//! Linear algebra over Q, read off reduced echelon forms.

use malachite::base::num::basic::traits::One;
use malachite::{Integer, Natural};

use super::{Matrix, Span};
use crate::error::{internal, invalid};
use crate::{Context, Result};

impl Matrix {
    /// The reduced echelon basis of the row space.
    pub(crate) fn echelon(&self, context: &Context) -> Result<Self> {
        if self.is_dense() {
            return self.modular_echelon(context);
        }
        Ok(Span::of_rows(self, context)?.to_matrix(self.columns()))
    }

    /// The reduced echelon basis of the vectors v with v·self = 0.
    pub(crate) fn kernel(&self, context: &Context) -> Result<Self> {
        // Eliminating from the last unknown leaves the first ones free, which makes them pivots.
        let last = self.rows().saturating_sub(1);
        let equations = self.rearranged((self.columns(), self.rows()), |i, j| Some((j, last - i)));
        let solved = equations.echelon(context)?;
        let bound: Vec<_> = solved.pivots().into_iter().map(|j| last - j).collect();
        let mut is_free = vec![true; self.rows()];
        bound.iter().for_each(|&i| is_free[i] = false);
        let free: Vec<_> = (0..self.rows()).filter(|&i| is_free[i]).collect();
        let parts = [Self::identity(free.len()), -&solved];
        Ok(Self::assembled((free.len(), self.rows()), &parts, |part, i, j| match part {
            0 => Some((i, free[i])),
            _ => Some((free.binary_search(&(last - j)).ok()?, bound[i])),
        }))
    }

    /// Some x with x·self = `target`, if there is one.
    pub(crate) fn solve(&self, target: &Self, context: &Context) -> Result<Option<Self>> {
        let system = Self::stack(self.columns(), &[self, target]).transpose().echelon(context)?;
        let (pivots, unknowns) = (system.pivots(), self.rows());
        Ok(pivots.iter().all(|&pivot| pivot < unknowns).then(|| {
            let shape = (target.rows(), unknowns);
            system.rearranged(shape, |i, j| Some((j.checked_sub(unknowns)?, pivots[i])))
        }))
    }

    /// The coordinates of vectors that are known to lie in the row space.
    pub(crate) fn coordinates(&self, vectors: &Self, context: &Context) -> Result<Self> {
        self.solve(vectors, context)?.ok_or_else(|| internal!("a vector left its subspace"))
    }

    /// The inverse of a positive definite matrix, by elimination with so many binary places.
    pub(crate) fn near_inverse(&self, places: u64, context: &Context) -> Result<Self> {
        let (n, unit) = (self.rows(), Natural::ONE << places);
        let mut rows = self.scaled(&unit).rounded().to_integers();
        // Once a column is cleared, it holds that column of the inverse.
        for k in 0..n {
            context.check()?;
            let mut own = std::mem::take(&mut rows[k]);
            let pivot = std::mem::replace(&mut own[k], Integer::from(&unit));
            if pivot <= 0 {
                return Err(internal!("a Gram matrix is not positive definite"));
            }
            own.iter_mut().for_each(|x| *x = (&*x << places) / &pivot);
            for row in rows.iter_mut().filter(|row| !row.is_empty()) {
                let factor = std::mem::take(&mut row[k]);
                (0..n).for_each(|j| row[j] -= (&factor * &own[j]) >> places);
            }
            rows[k] = own;
        }
        Ok(Self::from_integers(n, rows).divided(&unit))
    }

    /// The inverse, or a refusal if there is none.
    pub fn inverse(&self, context: &Context) -> Result<Self> {
        let (rows, columns) = self.shape();
        if rows != columns {
            return Err(invalid!("a {rows} by {columns} matrix has no inverse"));
        }
        self.solve(&Self::identity(rows), context)?
            .ok_or_else(|| invalid!("the matrix is singular"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rational::random_matrix;

    #[test]
    fn a_near_inverse_is_near_the_inverse() {
        let context = Context::default();
        let mut random = context.random();
        for n in 0..12 {
            let a = random_matrix(&mut random, (n, n), 5);
            let gram = (&a * &a.transpose()).plus_scalar(1);
            let error =
                &gram.near_inverse(100, &context).unwrap() - &gram.inverse(&context).unwrap();
            assert!(error.scaled(1u128 << 80).rounded().is_zero(), "size {n}");
        }
    }

    #[test]
    fn kernels_and_solutions_satisfy_their_equations() {
        let context = Context::default();
        let (mut random, mut unsolvable) = (context.random(), 0);
        for shape in (0..360).map(|k| (k % 6, k / 6 % 6)) {
            let a = random_matrix(&mut random, shape, 3);
            let (rank, kernel) = (a.echelon(&context).unwrap().rows(), a.kernel(&context).unwrap());
            assert!((&kernel * &a).is_zero());
            assert_eq!(
                (kernel.rows() + rank, &kernel),
                (shape.0, &kernel.echelon(&context).unwrap())
            );

            let b = random_matrix(&mut random, (2, shape.1), 3);
            let joint = Matrix::stack(shape.1, &[&a, &b]).echelon(&context).unwrap().rows();
            let product = a.solve(&b, &context).unwrap().map(|x| &x * &a);
            assert_eq!(product, (joint == rank).then_some(b));
            unsolvable += usize::from(joint > rank);
        }
        assert!((100..260).contains(&unsolvable), "both outcomes were met");
    }
}
