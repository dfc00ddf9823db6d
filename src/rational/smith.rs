//! The Smith normal form, by Hermite forms of the rows and of the columns in turn (Kannan and
//! Bachem's method). Each round clears a further row and column or shrinks a pivot; two or three
//! rounds are usual.

use malachite::Integer;
use malachite::base::num::arithmetic::traits::{DivExact, DivisibleBy, ExtendedGcd};

use super::Matrix;
use crate::{Context, Result};

/// An integer matrix a brought to Smith form: `left`·a·`right` = `form`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Smith {
    /// The diagonal matrix.
    pub form: Matrix,
    /// The nonzero diagonal entries. They are positive, and each divides the next.
    pub invariants: Vec<Integer>,
    /// The row operations, a unimodular matrix.
    pub left: Matrix,
    /// The column operations, a unimodular matrix.
    pub right: Matrix,
}

impl Matrix {
    /// The Smith form of an integer matrix.
    pub(crate) fn smith(&self, context: &Context) -> Result<Smith> {
        let (rows, columns) = self.shape();
        // The second transform is held transposed, so that both grow by row operations.
        let mut transforms = [Self::identity(rows), Self::identity(columns)];
        let mut form = self.clone();
        for round in 0.. {
            context.report("Smith form", round, None)?;
            for transform in &mut transforms {
                let step = form.hermite(context)?;
                *transform = &step.transform * transform;
                form = step.form.transpose();
            }
            if form.numerators().iter().all(|(at, _)| at.row() == at.column()) {
                break;
            }
        }
        let mut invariants: Vec<_> = form.numerators().iter().map(|(_, x)| x.clone()).collect();
        let [mut left, mut right] = transforms.map(|transform| transform.to_integers());
        for i in 0..invariants.len() {
            context.check()?;
            for j in i + 1..invariants.len() {
                let (a, b) = (&invariants[i], &invariants[j]);
                if b.divisible_by(a) {
                    continue;
                }
                // diag(a, b) becomes diag(gcd, lcm).
                let (gcd, s, t) = a.extended_gcd(b);
                let gcd = Integer::from(gcd);
                let (a, b) = (a.div_exact(&gcd), b.div_exact(&gcd));
                mix(&mut right, (i, j), [1.into(), 1.into(), -&t * &b, &s * &a]);
                mix(&mut left, (i, j), [s, t, -&b, a.clone()]);
                (invariants[j], invariants[i]) = (a * b * &gcd, gcd);
            }
        }
        let right = Self::from_integers(columns, right).transpose();
        let form = Self::diagonal(invariants.clone()).rearranged(self.shape(), |i, j| Some((i, j)));
        Ok(Smith { form, invariants, left: Self::from_integers(rows, left), right })
    }
}

/// Multiplies rows i < j on the left by a 2 by 2 matrix.
fn mix(rows: &mut [Vec<Integer>], (i, j): (usize, usize), [a, b, c, d]: [Integer; 4]) {
    let (upper, lower) = rows.split_at_mut(j);
    for (x, y) in upper[i].iter_mut().zip(&mut lower[0]) {
        (*x, *y) = (&a * &*x + &b * &*y, &c * &*x + &d * &*y);
    }
}
