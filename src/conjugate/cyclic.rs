//! A quick search for a matrix with a cyclic vector v, which never writes down all solutions.
//!
//! A solution X of AX = XB is known from w = vX. It is integral only if w meets a congruence, whose
//! modulus is near the determinant of the vAʲ and so has about n² digits. The leading digits are
//! enough to single out a short w, so LLL is fed them a few at a time, as van Hoeij and Novocin do
//! for knapsacks. One congruence may admit strangers, which the search then rejects.

use malachite::Natural;
use malachite::base::num::arithmetic::traits::PowerOf2;
use malachite::base::num::logic::traits::SignificantBits;

use super::jordan::levels;
use super::search;
use crate::pari::Pari;
use crate::rational::{Matrix, random_residues};
use crate::{Context, Result};

/// Each round reaches vectors whose entries are longer by this many bits.
const STEP_BITS: usize = 4;
/// The short solutions are mostly X, AX, A²X and so on. If so many do not give X, more seldom will.
const MOST_SOLUTIONS: usize = 8;

/// A conjugator for integer matrices with one characteristic polynomial, if a short one turns up.
pub(super) fn conjugator(
    [a, b]: [&Matrix; 2],
    special: bool,
    pari: &Pari<'_>,
    context: &Context,
) -> Result<Option<Matrix>> {
    let (n, mut random) = (a.rows(), context.random());
    let mut draw = |bits| random_residues(&mut random, (1, n), &Natural::power_of_2(bits));
    let images = |v: &Matrix, x: &Matrix| Matrix::stack(n, &levels(v, x, n));
    let krylov = images(&draw(1), a);
    if pari.integer_determinant(&krylov)? == 0 {
        return Ok(None);
    }
    // For random vectors u and c, the integer uXc is w·f(B)·c, where u = v·f(A).
    let f = krylov.coordinates(&draw(16), context)?;
    let form = (&f * &images(&draw(16), &b.transpose())).modulo(&1_u32.into());
    let form = Matrix::join(1, &[form, Matrix::identity(1)]).transpose();

    let (mut basis, mut tried) = (Matrix::identity(n + 1), 0);
    let total = form.denominator().significant_bits() as usize;
    for bits in (0..total).step_by(STEP_BITS * n).map(|done| done + STEP_BITS * n) {
        context.report("bit of a congruence", bits.min(total), Some(total))?;
        let errors = (&basis * &form).scaled(Natural::power_of_2(bits as u64)).rounded();
        let step = pari.lll(&Matrix::join(n + 1, &[basis.column_range(0..n), errors]))?;
        // PARI leaves rows out if rounding has cost rank.
        if step.rows() <= n {
            break;
        }
        basis = &step * &basis;
        let exact = basis.nonzero_rows().filter(|row| (row * &form).is_zero());
        let exact: Vec<_> = exact.take(MOST_SOLUTIONS).collect();
        if exact.len() > tried {
            tried = exact.len();
            let solution = |row: &Matrix| {
                let columns = images(&row.column_range(0..n), b).transpose();
                Ok(krylov.transpose().coordinates(&columns, context)?.transpose().primitive())
            };
            let solutions = exact.iter().map(solution).collect::<Result<Vec<_>>>()?;
            let found = search::conjugator(&solutions, special, pari, context)?;
            if found.is_some() || tried == MOST_SOLUTIONS {
                return Ok(found);
            }
        }
    }
    Ok(None)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::pari;

    #[test]
    fn half_of_some_planted_conjugators_are_found() {
        let context = Context::default();
        let mut random = context.random();
        let found = (5..17).filter(|&n| {
            let mut draw = || random_residues(&mut random, (n, n), &2_u32.into());
            let [lower, upper] = [draw().masked(|i, j| i > j), draw().masked(|i, j| i < j)];
            let (x, a) = (&lower.plus_scalar(1) * &upper.plus_scalar(1), &draw() - &draw());
            let b = &(&x.inverse(&context).unwrap() * &a) * &x;
            let y = pari::session(&context, |pari| conjugator([&a, &b], false, pari, &context));
            y.unwrap().inspect(|y| assert_eq!(&a * y, y * &b)).is_some()
        });
        let count = found.count();
        assert!(count >= 6, "only {count} were found");
    }
}
