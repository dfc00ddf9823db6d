//! A conjugator among the short integer solutions of AX = XB. Most that exist are found here.

use crate::finite::Field;
use crate::order::{over_field, short_basis};
use crate::pari::Pari;
use crate::rational::Matrix;
use crate::{Context, Result};

/// Determinants are sifted modulo this prime, the largest that the fastest kernels take.
const SIEVE: u64 = 127;
/// How often the bases of the two lattices are reduced in turn with that of the solutions.
const ROUNDS: usize = 2;

pub(super) fn conjugator(
    basis: &[Matrix],
    special: bool,
    pari: &Pari<'_>,
    context: &Context,
) -> Result<Option<Matrix>> {
    let Some(n) = basis.first().map(Matrix::rows) else { return Ok(None) };
    let (mut basis, mut frames) =
        (short_basis(basis, pari)?, [Matrix::identity(n), Matrix::identity(n)]);
    for round in 0..=ROUNDS {
        context.report("search among short matrices", round, Some(ROUNDS + 1))?;
        for x in unimodular(&basis, pari, context)? {
            let x = &(&frames[0].inverse(context)? * &x) * &frames[1].inverse(context)?;
            match !special || pari.integer_determinant(&x)? == 1 {
                true => return Ok(Some(x)),
                false if n % 2 == 1 => return Ok(Some(-&x)),
                false => {}
            }
        }
        // Where the solutions are balanced, unimodular ones are the shortest that are invertible.
        let (rows, columns) = (Matrix::join(n, &basis), Matrix::stack(n, &basis).transpose());
        if round == ROUNDS
            || [&rows, &columns]
                .iter()
                .any(|x| (*x * &x.transpose()).kernel(context).is_ok_and(|k| k.rows() > 0))
        {
            break;
        }
        let left = pari.lll(&rows)?;
        basis.iter_mut().for_each(|x| *x = &left * x);
        let right = pari.lll(&Matrix::stack(n, &basis).transpose())?.transpose();
        basis = short_basis(&basis.iter().map(|x| x * &right).collect::<Vec<_>>(), pari)?;
        frames = [&left * &frames[0], &frames[1] * &right];
    }
    Ok(None)
}

/// One of each determinant ±1 that is found among the basis, and sums and differences of two.
fn unimodular(basis: &[Matrix], pari: &Pari<'_>, context: &Context) -> Result<Vec<Matrix>> {
    let field = Field::new(SIEVE)?;
    let images: Vec<_> = basis.iter().map(|x| over_field(x, field)).collect();
    let singles = (0..basis.len()).map(|i| (i, i, 0));
    let pairs = (0..basis.len()).flat_map(|i| (0..i).flat_map(move |j| [(i, j, 1), (i, j, -1)]));
    let mut found = [None, None];
    for (i, j, sign) in singles.chain(pairs) {
        context.check()?;
        let image = &images[i] + &images[j].scaled(field.integer(sign));
        let constant = image.characteristic_polynomial().coefficient(0);
        let Some(slot) = [1, field.neg(1)].iter().position(|&unit| unit == constant) else {
            continue;
        };
        if found[slot].is_none() {
            let x = &basis[i] + &basis[j].scaled(sign);
            found[slot] = (*pari.integer_determinant(&x)?.unsigned_abs_ref() == 1).then_some(x);
        }
    }
    let mut found: Vec<_> = found.into_iter().flatten().collect();
    found.sort_by_key(Matrix::bits);
    Ok(found)
}
