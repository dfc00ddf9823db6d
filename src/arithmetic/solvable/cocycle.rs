//! A nonzero cocycle c of an abelian group Γ, and a homomorphism that vanishes wherever c does.
//!
//! Let S be the finite module that the values of c generate. On the largest quotient of S with
//! trivial action, c is itself a homomorphism. If that quotient is 0, take any simple quotient: a
//! finite field, on which Γ acts by a character χ ≠ 1. There c(γ) = x·(χ(γ) − 1) with x ≠ 0, so c
//! vanishes just where χ is 1, and discrete logarithms find that subgroup.

use malachite::base::num::basic::traits::One;
use malachite::{Integer, Natural};

use crate::arithmetic::frame::Frame;
use crate::arithmetic::unipotent::Band;
use crate::context::Random;
use crate::error::internal;
use crate::pari::Pari;
use crate::rational::{Matrix, Position, integral_relations, random_residues};
use crate::{Context, Result};

/// The module S as Z^N modulo a lattice, with the action and the value of each generator of Γ.
pub(super) struct Cocycle {
    zero: Matrix,
    actions: Vec<Matrix>,
    values: Matrix,
}

impl Cocycle {
    /// The cocycle on one band. Each generator comes as the inverse of its diagonal blocks and
    /// those blocks, with its value unless that is 0.
    pub(super) fn new<'a>(
        frame: &Frame,
        band: &Band<'_>,
        generators: impl Iterator<Item = (&'a [Matrix; 2], Option<&'a Matrix>)>,
        context: &Context,
    ) -> Result<Self> {
        let (n, layers) = (frame.degree(), &frame.layers);
        let places = (0..n * n)
            .map(|k| (k / n, k % n))
            .filter(|&(i, j)| layers[i] + band.number == layers[j]);
        let places: Vec<_> = places.collect();
        let size = places.len();
        // Bands as vectors, modulo the band of the Lie algebra.
        let vectors = |matrices: &[Matrix]| {
            let reduced: Vec<_> = matrices.iter().map(|x| x - &band.tangent(x)).collect();
            let shape = (matrices.len(), size);
            Matrix::assembled(shape, &reduced, |k, i, j| {
                Some((k, places.binary_search(&(i, j)).ok()?))
            })
        };
        let unit = |&(i, j): &_| {
            Matrix::new((n, n), vec![(Position::new(i, j), Integer::ONE)], Natural::ONE)
        };
        let (mut actions, mut values) = (Vec::new(), Vec::new());
        for ([inverse, t], value) in generators {
            context.check()?;
            actions.push(vectors(
                &places.iter().map(|at| &(inverse * &unit(at)) * t).collect::<Vec<_>>(),
            ));
            values.push(value.cloned().unwrap_or_else(|| Matrix::zero((n, n))));
        }
        let values = vectors(&values);
        let trivial = places.iter().map(unit).chain(band.steps.iter().map(|step| step.1.clone()));
        let zero =
            Matrix::stack(size, &[Matrix::identity(size), vectors(&trivial.collect::<Vec<_>>())]);

        let mut module = Matrix::stack(size, &[&zero, &values]).hermite_basis(context)?;
        loop {
            let inverse = module.inverse(context)?;
            let in_module: Vec<_> =
                actions.iter().map(|action| &(&module * action) * &inverse).collect();
            let Some(escaping) = in_module.iter().find(|action| !action.is_integral()) else {
                let zero = (&zero * &inverse).hermite_basis(context)?;
                return Ok(Self { zero, actions: in_module, values: &values * &inverse });
            };
            module =
                Matrix::stack(size, &[&module, &(escaping * &module)]).hermite_basis(context)?;
        }
    }

    /// The values on the generators of a nonzero homomorphism to (Q/Z)^k that vanishes where c does.
    pub(super) fn homomorphism(
        &self,
        pari: &Pari<'_>,
        random: &mut Random,
        context: &Context,
    ) -> Result<Matrix> {
        let size = self.zero.rows();
        let moved = self.actions.iter().map(|action| action.plus_scalar(-1));
        let relations: Vec<_> = [self.zero.clone()].into_iter().chain(moved).collect();
        let coinvariants = Matrix::stack(size, &relations).hermite_basis(context)?;
        let values = if coinvariants.is_identity() {
            self.character(pari, random, context)?
        } else {
            coinvariants.coordinates(&self.values, context)?
        };
        if values.is_integral() {
            Err(internal!("a cocycle of the torus is trivial"))
        } else {
            Ok(values)
        }
    }

    /// The discrete logarithms of the character on a simple quotient, found as a simple submodule
    /// of the dual. A vector that an irreducible polynomial in a random element kills lies in one,
    /// with fair probability, and generates it over that element.
    fn character(&self, pari: &Pari<'_>, random: &mut Random, context: &Context) -> Result<Matrix> {
        let size = self.zero.rows();
        let exponent = self.zero.inverse(context)?.denominator().clone();
        let p = pari.prime_divisors(&exponent)?.into_iter().next();
        let p = &p.ok_or_else(|| internal!("a cocycle of the torus has no values"))?;
        let actions: Vec<_> =
            self.actions.iter().map(|action| action.transpose().modulo(p)).collect();
        let forms = integral_relations(&self.zero.transpose().divided(p), context)?.modulo(p);
        let mut v = forms.nonzero_rows().next().expect("p divides the order of the module");

        let mut a = Matrix::identity(size);
        loop {
            let coefficients = random_residues(random, (2, actions.len()), p);
            let [factor, term] =
                [0, 1].map(|i| coefficients.combine_by_row(i, (size, size), &actions));
            a = (&(&a * &factor) + &term).modulo(p);

            let [f, cofactor] = pari.split_modulo(&minimal_polynomial(&v, &a, p, context)?, p)?;
            let reach = powers(&v, &a, cofactor.len(), p);
            v = (&Matrix::from_integers(cofactor.len(), [cofactor]) * &reach).modulo(p);

            // Each generator's image of v, as a polynomial in a.
            let (count, degree) = (actions.len(), f.len() - 1);
            let images = actions.iter().map(|action| -&(&v * action));
            let vectors: Vec<_> = images.chain([powers(&v, &a, degree, p)]).collect();
            let relations = integral_relations(&Matrix::stack(size, &vectors).divided(p), context)?;
            if relations.submatrix(0..count, 0..count).is_identity() {
                return pari.discrete_logs(
                    &relations.submatrix(0..count, count..count + degree),
                    &f,
                    p,
                );
            }
        }
    }
}

/// The first `count` of v, va, va², … modulo p.
fn powers(v: &Matrix, a: &Matrix, count: usize, p: &Natural) -> Matrix {
    let powers = std::iter::successors(Some(v.clone()), |v| Some((v * a).modulo(p)));
    Matrix::stack(v.columns(), &powers.take(count).collect::<Vec<_>>())
}

/// The monic f of least degree with v·f(a) = 0 modulo the prime p.
fn minimal_polynomial(
    v: &Matrix,
    a: &Matrix,
    p: &Natural,
    context: &Context,
) -> Result<Vec<Integer>> {
    let top = v.columns();
    let descending = powers(v, a, top + 1, p).rearranged((top + 1, top), |i, j| Some((top - i, j)));
    let relations = integral_relations(&descending.divided(p), context)?.to_integers();
    let monic = relations.into_iter().enumerate().rfind(|(i, relation)| relation[*i] == 1);
    let (leading, relation) = monic.expect("n + 1 vectors of length n are dependent");
    Ok(relation.into_iter().skip(leading).rev().collect())
}
