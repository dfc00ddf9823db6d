//! A conjugator among the short integer solutions of AX = XB. Most that exist are found here.

use crate::finite::Field;
use crate::order::{reducing, short_basis};
use crate::pari::Pari;
use crate::rational::Matrix;
use crate::{Context, Result};

/// Determinants are sifted modulo this prime, the largest that the fastest kernels take.
const SIEVE: u64 = 127;
/// How often the bases of the two lattices are reduced in turn with that of the solutions.
const ROUNDS: usize = 2;

/// A conjugator in the lattice with this basis, if a short one turns up.
pub(super) fn conjugator(
    basis: &[Matrix],
    special: bool,
    pari: &Pari<'_>,
    context: &Context,
) -> Result<Option<Matrix>> {
    let Some(n) = basis.first().map(Matrix::rows) else { return Ok(None) };
    let (mut basis, one) = (short_basis(basis, pari)?, Matrix::identity(n));
    // A matrix X here stands for `frames[0]`·X·`frames[1]`.
    let mut frames = [one.clone(), one];
    for round in 0..=ROUNDS {
        context.report("search among short matrices", round, Some(ROUNDS + 1))?;
        for x in sifted(&basis, context)? {
            let x = &(&frames[0] * &x?) * &frames[1];
            match i8::try_from(&pari.integer_determinant(&x)?) {
                Ok(1) => return Ok(Some(x)),
                Ok(-1) if !special => return Ok(Some(x)),
                Ok(-1) if n % 2 == 1 => return Ok(Some(-&x)),
                _ => {}
            }
        }
        // Where the solutions are balanced, unimodular ones are the shortest that are invertible.
        let (rows, columns) = (Matrix::join(n, &basis), Matrix::stack(n, &basis).transpose());
        let rank = |x| pari.independent_modulo(x, &SIEVE.into()).map(|rows| rows.len());
        if round == ROUNDS || rank(&rows)? < n || rank(&columns)? < n {
            break;
        }
        let left = reducing(&rows, pari)?;
        basis.iter_mut().for_each(|x| *x = &left * x);
        let right = reducing(&Matrix::stack(n, &basis).transpose(), pari)?.transpose();
        basis = short_basis(&basis.iter().map(|x| x * &right).collect::<Vec<_>>(), pari)?;
        frames = [&frames[0] * &left.inverse(context)?, &right.inverse(context)? * &frames[1]];
    }
    Ok(None)
}

/// The members of the basis, then their sums and differences, that pass the sieve for determinant ±1.
fn sifted(basis: &[Matrix], context: &Context) -> Result<impl Iterator<Item = Result<Matrix>>> {
    let field = Field::new(SIEVE)?;
    let images: Vec<_> = basis.iter().map(|x| x.residues(field)).collect();
    let singles = (0..basis.len()).map(|i| (i, i, 0));
    let pairs = (0..basis.len()).flat_map(|i| (0..i).flat_map(move |j| [(i, j, 1), (i, j, -1)]));
    Ok(singles.chain(pairs).filter_map(move |(i, j, sign)| {
        let image = &images[i] + &images[j].scaled(field.integer(sign));
        let passes = image.rank() == image.rows()
            && [1, field.neg(1)].contains(&image.characteristic_polynomial().coefficient(0));
        context.check().map(|()| passes.then(|| &basis[i] + &basis[j].scaled(sign))).transpose()
    }))
}
