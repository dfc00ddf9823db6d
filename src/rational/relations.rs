//! The relations among rational vectors modulo Z^n (de Graaf and Pavan, Algorithm 4).
//!
//! Over the denominator d these are n congruences modulo d. Each is imposed in turn on a triangular
//! basis, by gcds alone, so d is never factored and no entry exceeds it. With m vectors a
//! congruence costs O(m²) operations modulo d, and far fewer while the basis is nearly diagonal.

use malachite::base::num::arithmetic::traits::{
    AddMulAssign, DivExact, DivRound, ExtendedGcd, ModAssign, SubMulAssign,
};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::rounding_modes::RoundingMode;
use malachite::{Integer, Natural};
use rustc_hash::FxHashSet;

use super::{Matrix, Position};
use crate::{Context, Result};

/// The Hermite basis of the e in Z^m for which e·`vectors` is integral. It is square.
pub(crate) fn integral_relations(vectors: &Matrix, context: &Context) -> Result<Matrix> {
    let (size, modulus) = (vectors.rows(), Integer::from(vectors.denominator()));
    let fractions = vectors.modulo(&Natural::ONE);
    // An integral vector is a relation by itself, and occurs in no other.
    let mut involved: Vec<_> = fractions.numerators().iter().map(|(at, _)| at.row()).collect();
    involved.dedup();
    let index = |i| involved.binary_search(&i).ok();
    let shape = (vectors.columns(), involved.len());
    let congruences = fractions.rearranged(shape, |i, j| Some((j, index(i)?)));

    let mut basis = Triangular::identity(involved.len(), modulus);
    let mut seen = FxHashSet::default();
    for congruence in congruences.numerators().chunk_by(|a, b| a.0.row() == b.0.row()) {
        if seen.insert(congruence.iter().map(|(at, x)| (at.column(), x)).collect::<Vec<_>>()) {
            context.check()?;
            basis.impose(congruence);
        }
    }
    let parts = [basis.into_hermite(), Matrix::identity(size)];
    Ok(Matrix::assembled((size, size), &parts, |part, i, j| match part {
        0 => Some((involved[i], involved[j])),
        _ => index(i).is_none().then_some((i, j)),
    }))
}

/// An upper triangular basis, with positive diagonal, of a lattice that contains modulus·Z^m.
struct Triangular {
    rows: Vec<Vec<Integer>>,
    modulus: Integer,
}

impl Triangular {
    fn identity(size: usize, modulus: Integer) -> Self {
        Self { rows: Matrix::identity(size).to_integers(), modulus }
    }

    /// Passes to the sublattice on which the linear form vanishes modulo the modulus.
    fn impose(&mut self, form: &[(Position, Integer)]) {
        // The form maps the span of the later rows onto the multiples of `step`, which is its
        // value at `witness`.
        let mut step = self.modulus.clone();
        let mut witness = vec![Integer::ZERO; self.rows.len()];
        for (i, row) in self.rows.iter_mut().enumerate().rev() {
            let mut value = Integer::ZERO;
            for (at, coefficient) in form.iter().filter(|(at, _)| row[at.column()] != 0) {
                value.add_mul_assign(coefficient, &row[at.column()]);
            }
            value.mod_assign(&self.modulus);
            if value == 0 {
                continue;
            }
            let (gcd, s, t) = (&step).extended_gcd(&value);
            let gcd = Integer::from(gcd);
            let (order, excess) = ((&step).div_exact(&gcd), value.div_exact(&gcd));
            for (j, (x, w)) in row.iter_mut().zip(&mut witness).enumerate().skip(i) {
                if *x == 0 && *w == 0 {
                    continue;
                }
                let mut cut = &*x * &order;
                cut.sub_mul_assign(&excess, &*w);
                if order != 1 {
                    *w = (&*w * &s + &*x * &t) % &self.modulus;
                }
                *x = if j == i { cut } else { cut % &self.modulus };
            }
            step = gcd;
        }
    }

    fn into_hermite(mut self) -> Matrix {
        let size = self.rows.len();
        for i in (0..size).rev() {
            let (upper, lower) = self.rows.split_at_mut(i + 1);
            let row = &mut upper[i];
            for (j, below) in (i + 1..).zip(lower.iter()) {
                let quotient = (&row[j]).div_round(&below[j], RoundingMode::Floor).0;
                if quotient != 0 {
                    let pairs = row.iter_mut().zip(below).skip(j).filter(|(_, y)| **y != 0);
                    pairs.for_each(|(x, y)| x.sub_mul_assign(&quotient, y));
                }
            }
        }
        Matrix::from_integers(size, self.rows)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rational::random_matrix;

    #[test]
    fn relations_have_the_index_found_by_listing() {
        let context = Context::default();
        let (mut random, mut proper) = (context.random(), 0);
        for columns in (0..80).map(|k| k % 4) {
            let vectors = random_matrix(&mut random, (3, columns), 4);
            let basis = integral_relations(&vectors, &context).unwrap();
            assert!((&basis * &vectors).is_integral());
            let candidate = |k: u32| Matrix::from_rows([[k / 144, k / 12 % 12, k % 12]]).unwrap();
            let listed = (0..1728).filter(|&k| (&candidate(k) * &vectors).is_integral()).count();
            assert_eq!(basis.diagonal_product() * Natural::from(listed), 1728);
            proper += usize::from(listed < 1728);
        }
        assert!(proper > 40);
    }
}
