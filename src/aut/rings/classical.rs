//! Orders and strong generators of the general linear group of K^n, and of the isometries of a form.
//!
//! The generators are those of a BN-pair: root elements that generate a Sylow p-subgroup U,
//! reflections of the Weyl group, and a torus. The order comes from the usual formula. That the
//! two agree is not taken on trust, but shown for each answer by [`super::certificate`].

use malachite::Natural;
use malachite::base::num::arithmetic::traits::{FloorSqrt, Pow};
use malachite::base::num::basic::traits::{One, Two};

use super::form::{Form, Kind};
use super::frame::stacked;
use super::scalars::{Scalars, divide, unit_group};
use crate::context::Random;
use crate::finite::Matrix;
use crate::{Context, Result, normaliser};

/// The order of a cyclic group, with a list that includes its prime divisors.
#[derive(Clone)]
pub(super) struct Period {
    pub(super) length: Natural,
    pub(super) primes: Vec<Natural>,
}

impl Period {
    pub(super) fn new(length: Natural, primes: &[Natural]) -> Self {
        Self { primes: primes.iter().filter(|&r| &length % r == 0).cloned().collect(), length }
    }

    /// Whether this is the least positive exponent for which `returns` holds, given that those
    /// exponents are the multiples of one.
    pub(super) fn is_exact(&self, returns: impl Fn(&Natural) -> bool) -> bool {
        returns(&self.length) && self.primes.iter().all(|r| !returns(&(&self.length / r)))
    }
}

pub(super) struct Classical {
    pub(super) order: Natural,
    pub(super) generators: Vec<Matrix>,
    /// Vectors whose first so many span the members of the flag that U fixes.
    pub(super) flag: Vec<Matrix>,
    /// A base for the stabiliser of the flag modulo U: vectors, each with a cyclic orbit modulo the
    /// first so many vectors of the flag.
    pub(super) cycles: Vec<(Matrix, usize, Period)>,
}

impl Classical {
    fn new(order: Natural, flag: Vec<Matrix>, scalars: &Scalars) -> Self {
        let period = Period::new(scalars.order() - Natural::ONE, &scalars.primes);
        let cycles = flag.iter().enumerate().map(|(i, u)| (u.clone(), i, period.clone())).collect();
        Self { order, generators: Vec::new(), flag, cycles }
    }

    pub(super) fn general_linear(scalars: &Scalars, dimension: usize) -> Self {
        let basis = scalars.unit_vectors(dimension);
        let factor = normaliser::Factor { dimension, field: scalars.order(), multiplicity: 1 };
        let mut group = Self::new(factor.order(), basis.clone(), scalars);
        let mut add = |change: &dyn Fn(&mut [Matrix])| {
            let mut images = basis.clone();
            change(&mut images);
            group.generators.push(stacked(scalars.field(), basis[0].columns(), images));
        };
        (0..dimension).for_each(|i| add(&|u| u[i] = &scalars.primitive * &u[i]));
        for i in 1..dimension {
            add(&|u| u.swap(i - 1, i));
            scalars.basis.iter().for_each(|c| add(&|u| u[i] = &u[i] + &(c * &u[i - 1])));
        }
        group
    }

    pub(super) fn isometries(form: &Form, random: &mut Random, context: &Context) -> Result<Self> {
        let (scalars, rank) = (&form.scalars, form.planes.len());
        let flag = form.planes.iter().map(|[u, _]| u.clone()).collect();
        let mut group = Self::new(isometry_count(form), flag, scalars);
        let mut add = |change: &dyn Fn(&mut [Matrix])| {
            let mut images = form.basis();
            change(&mut images);
            group.generators.push(form.matrix_to(images));
        };
        let inverse = scalars.conjugate(&divide(scalars.one(), &scalars.primitive));
        for (u, v) in (0..rank).map(|i| (2 * i, 2 * i + 1)) {
            add(&|x| (x[u], x[v]) = (&scalars.primitive * &x[u], &inverse * &x[v]));
            match v + 1 == 2 * rank {
                true => add(&|x| (x[u], x[v]) = (x[v].clone(), form.signed(&x[u]))),
                false => add(&|x| x[u..u + 4].rotate_left(2)),
            }
        }
        match (&form.kernel[..], norm_one_scalars(form)) {
            ([x], (scalar, period)) => {
                add(&|x| x[2 * rank] = &scalar * &x[2 * rank]);
                group.cycles.push((x.clone(), rank, period));
            }
            ([x, y], _) => group.add_dihedral(form, (x, y), random, context)?,
            _ => {}
        }
        group.add_root_elements(form);
        Ok(group)
    }

    /// Eichler transformations for the simple roots, and for two more that GF(2) needs.
    fn add_root_elements(&mut self, form: &Form) {
        let (scalars, Some([last, _])) = (&form.scalars, form.planes.last()) else { return };
        let neighbours = form.planes.windows(2).map(|pair| (&pair[0][0], &pair[1][1]));
        let extra = form.planes.windows(2).last().map(|pair| (&pair[0][0], last));
        let roots = neighbours.chain(extra).chain(form.kernel.iter().map(|w| (last, w)));
        let one = Matrix::identity(scalars.field(), last.columns());
        for (u, w) in roots {
            for w in scalars.basis.iter().map(|c| c * w) {
                let back = &form.functional(&w) + &(&form.functional(u) * &form.half(&w));
                let change = &(&form.functional(u) * &w) - &form.signed(&(&back * u));
                self.generators.push(&one + &change);
            }
        }
        for [u, _] in form.planes.iter().rev().take(2).filter(|_| form.kind != Kind::Orthogonal) {
            for c in &scalars.basis {
                let is_unitary = form.kind == Kind::Unitary;
                let skew = if is_unitary { c - &scalars.conjugate(c) } else { c.clone() };
                self.generators.push(&one + &(&form.functional(u) * &(&skew * u)));
            }
        }
    }

    /// The isometries of a plane without singular vectors: a rotation of order q + 1, which is a
    /// product of two reflections, and the reflection that fixes x.
    fn add_dihedral(
        &mut self,
        form: &Form,
        (x, y): (&Matrix, &Matrix),
        random: &mut Random,
        context: &Context,
    ) -> Result<()> {
        let (scalars, rank) = (&form.scalars, form.planes.len());
        let one = Matrix::identity(scalars.field(), x.columns());
        let reflection = |w: &Matrix| &one - &(&divide(&form.functional(w), &form.norm(w)) * w);
        let mirror = reflection(&(&(&form.pair(y, x) * x) - &(&form.pair(x, x) * y)));
        let units = unit_group(scalars.field(), 2 * scalars.degree(), context)?;
        let period = Period::new(scalars.order() + Natural::ONE, units.primes());
        let rotation = loop {
            context.check()?;
            let w = Some(form.random_vector(random)).filter(|w| !w.is_zero());
            let rotation = w.map(|w| &reflection(&w) * &mirror);
            if let Some(rotation) = rotation.filter(|g| period.is_exact(|n| g.big_pow(n) == one)) {
                break rotation;
            }
        };
        self.generators.extend([rotation, mirror]);
        let flip = Period::new(Natural::TWO, &[Natural::TWO]);
        self.cycles.extend([(x.clone(), rank, period), (y.clone(), rank, flip)]);
        Ok(())
    }
}

/// A generator of the scalars that are isometries, and its order.
pub(super) fn norm_one_scalars(form: &Form) -> (Matrix, Period) {
    let scalars = &form.scalars;
    let (generator, length) = match (form.kind, scalars.field().order()) {
        (Kind::Unitary, _) => {
            let quotient = divide(&scalars.primitive, &scalars.conjugate(&scalars.primitive));
            (quotient, scalars.order().floor_sqrt() + Natural::ONE)
        }
        (_, 2) => (scalars.one().clone(), Natural::ONE),
        _ => (scalars.one().negated(), Natural::TWO),
    };
    (generator, Period::new(length, &scalars.primes))
}

fn isometry_count(form: &Form) -> Natural {
    let (q, rank) = (form.scalars.order(), form.planes.len() as u64);
    let n = 2 * rank + form.kernel.len() as u64;
    let offset =
        |power: Natural, is_plus| if is_plus { power + Natural::ONE } else { power - Natural::ONE };
    let even =
        |count: u64| (1..=count).map(|i| offset((&q).pow(2 * i), false)).product::<Natural>();
    match (form.kind, form.kernel.len()) {
        (Kind::Symplectic, _) => (&q).pow(rank * rank) * even(rank),
        (Kind::Unitary, _) => {
            let root = (&q).floor_sqrt();
            let factors = (1..=n).map(|i| offset((&root).pow(i), i % 2 == 1));
            (&root).pow(n * (n - 1) / 2) * factors.product::<Natural>()
        }
        (Kind::Orthogonal, 1) => {
            (&q).pow(rank * rank) * even(rank) * norm_one_scalars(form).1.length
        }
        (Kind::Orthogonal, defect) => {
            let m = n / 2;
            Natural::TWO * (&q).pow(m * (m - 1)) * offset((&q).pow(m), defect == 2) * even(m - 1)
        }
    }
}
