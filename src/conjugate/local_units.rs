//! Units of an order over Z_p that generate all of them, up to those of reduced norm 1.
//!
//! Split the lattice into indecomposable summands. By Gauss's elimination the units are generated
//! by elementary matrices between summands, and by the units of each summand's own ring. That ring
//! is local, so its units come from its residue field and from 1 plus its radical.

use malachite::Natural;

use super::padic::{Local, Summand};
use crate::context::Random;
use crate::order::{combinations, trace_form};
use crate::rational::Matrix;
use crate::{Context, Result};

/// So many random elements try to split a summand before its ring is written down. Each splits a
/// ring M_2(F) with a chance of about a half, and writing it down costs a product for each of the basis.
const SPLITTERS: usize = 8;

impl Local<'_> {
    /// Elements that generate the units in 1 + S, modulo 1 + pS, `exponent`-th powers, and elementary
    /// matrices. The `basis` is one of all integer matrices in S, which is closed under products.
    pub(super) fn unit_generators(
        &self,
        basis: &[Matrix],
        exponent: &Natural,
        random: &mut Random,
        context: &Context,
    ) -> Result<Vec<Matrix>> {
        let Some(first) = basis.first() else { return Ok(Vec::new()) };
        let splitters = [(); SPLITTERS].map(|()| self.random(basis, random));
        let (mut pending, mut generators) = (vec![Summand::whole(first.rows())], Vec::new());
        'summands: while let Some(summand) = pending.pop() {
            context.report("unit modulo the conductor", generators.len(), None)?;
            let mut quick = splitters.iter().map(|x| self.restrict(&summand, x, &summand));
            let mut ring = None;
            let (unit, radical) = loop {
                context.check()?;
                let x = match (quick.next(), &ring) {
                    (Some(x), _) => x,
                    (None, Some(Corner { basis, .. })) => self.random(basis, random),
                    (None, None) => match ring.insert(self.corner(&summand, basis)?) {
                        corner if corner.residue_dimension() == 0 => break (None, &corner.radical),
                        _ => continue,
                    },
                };
                let factors = self.pari.eigenvalues_modulo(&x, &self.prime)?;
                if factors.len() > 1 {
                    pending.extend(self.fitting(&summand, &self.evaluate(&factors[0], &x))?);
                    continue 'summands;
                }
                // A unit that generates the ring modulo its radical shows it to be a field.
                if let Some(corner) = &ring
                    && factors[0].len() == corner.residue_dimension() + 1
                    && factors[0][0] != 0
                {
                    let primitive =
                        self.pari.field_generator(&factors[0], &self.prime, exponent)?;
                    break (Some(self.evaluate(&primitive, &x).plus_scalar(-1)), &corner.radical);
                }
            };
            let steps = unit.into_iter().chain(self.filtered(radical.clone())?);
            generators.extend(steps.map(|x| self.extend(&summand, &x, &summand).plus_scalar(1)));
        }
        Ok(generators)
    }

    fn corner(&self, summand: &Summand, basis: &[Matrix]) -> Result<Corner> {
        let all: Vec<_> = basis.iter().map(|x| self.restrict(summand, x, summand)).collect();
        let chosen = self.independent(&Matrix::flatten(&all))?;
        let basis: Vec<_> = chosen.into_iter().map(|i| all[i].clone()).collect();
        Ok(Corner { radical: self.radical(&basis, summand.rank())?, basis })
    }

    /// A basis of the radical modulo p, by Rónyai's method as in Cohen, Ivanyos and Wales (1997).
    ///
    /// For q = 1, p, p², … up to the degree, the function Tr(x^q)/q is linear modulo p on the ideal
    /// so far, and the next ideal is the largest on which it vanishes.
    fn radical(&self, basis: &[Matrix], degree: usize) -> Result<Vec<Matrix>> {
        let (p, one) = (&self.prime, Matrix::identity(degree));
        let multipliers = [basis, std::slice::from_ref(&one)].concat();
        let (mut ideal, mut finer) = (basis.to_vec(), Local::new(p.clone(), 1, self.pari));
        while !ideal.is_empty() && &finer.modulus / p <= degree {
            let q = &finer.modulus / p;
            let traces =
                Matrix::from_rows([ideal.iter().map(|x| finer.pow(x, &q).trace_of_product(&one))])?;
            let shape = (degree * degree, ideal.len());
            let entries = Matrix::assembled(shape, &ideal, |k, i, j| Some((j * degree + i, k)));
            // On the ideal, the function is the trace of the product with `dual`.
            let dual = self.pari.solve_modulo(&entries, &traces.divided(&q), p)?;
            let dual = dual.rearranged(one.shape(), |_, k| Some((k / degree, k % degree)));
            let products: Vec<_> = ideal.iter().map(|x| self.mul(&dual, x)).collect();
            ideal = self.killed_by(&ideal, &trace_form(&products, &multipliers))?;
            finer = Local::new(p.clone(), finer.precision + 1, self.pari);
        }
        Ok(ideal)
    }

    /// A basis of a nilpotent algebra P through the ideals P_j that map the space V into V·P^j.
    /// As P_j² lies in P_(j+1), adding 1 to each gives generators of 1 + P.
    fn filtered(&self, mut ideal: Vec<Matrix>) -> Result<Vec<Matrix>> {
        let (radical, mut basis) = (ideal.clone(), Vec::new());
        let Some(degree) = radical.first().map(Matrix::rows) else { return Ok(basis) };
        let deeper = |space: &Matrix| {
            let images: Vec<_> = radical.iter().map(|x| self.mul(space, x)).collect();
            self.row_basis(&Matrix::stack(degree, &images))
        };
        let mut space = deeper(&Matrix::identity(degree))?;
        while !ideal.is_empty() {
            space = deeper(&space)?;
            let forms = self.pari.kernel_modulo(&space.transpose(), &self.prime)?.transpose();
            let leading =
                Matrix::flatten(&ideal.iter().map(|x| self.mul(x, &forms)).collect::<Vec<_>>());
            basis.extend(self.independent(&leading)?.into_iter().map(|i| ideal[i].clone()));
            ideal = self.killed_by(&ideal, &leading)?;
        }
        Ok(basis)
    }

    /// A basis of the combinations of `matrices` on which a map with these values vanishes modulo p.
    fn killed_by(&self, matrices: &[Matrix], values: &Matrix) -> Result<Vec<Matrix>> {
        let kernel = self.pari.kernel_modulo(values, &self.prime)?;
        let sums = combinations(&kernel, matrices, matrices[0].rows());
        Ok(sums.iter().map(|x| x.modulo(&self.modulus)).collect())
    }
}

/// The ring of one summand, by bases modulo p.
struct Corner {
    basis: Vec<Matrix>,
    radical: Vec<Matrix>,
}

impl Corner {
    fn residue_dimension(&self) -> usize {
        self.basis.len() - self.radical.len()
    }
}
