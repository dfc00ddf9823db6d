//! The global step: ideal classes, then the congruence on determinants, then the conjugator.

use malachite::Natural;
use malachite::base::num::arithmetic::traits::ModInverse;
use malachite::base::num::factorization::traits::RemovePower;

use super::answer::{Answer, Reason};
use super::congruence::{Congruence, Principal};
use super::factor::{Factor, Ideal, Kind};
use crate::arithmetic::Proof;
use crate::context::Random;
use crate::error::internal;
use crate::order::short_modulo;
use crate::pari::Pari;
use crate::rational::{Matrix, integral_relations};
use crate::{Context, Result};

/// A generator of an ideal that has one at every prime, or the reason why there is none.
pub(super) fn generator<'a>(
    ideal: &'a Ideal<'a>,
    [special, certify]: [bool; 2],
    pari: &'a Pari<'a>,
    random: &mut Random,
    context: &Context,
) -> Result<Answer> {
    let (forms, mut parts) = (ideal.image.inverse(context)?, Vec::new());
    for (number, factor) in ideal.factors.iter().enumerate() {
        let Some(generators) = factor.centre.classes.generators(&factor.norms)? else {
            return Ok(Answer::no(
                Reason::IdealClass,
                proof(std::slice::from_ref(factor), certify)?,
            ));
        };
        let conductor = factor.conductor(&forms.row_range(ideal.places(number)), context)?;
        parts.push(Principal { factor, generators, conductor });
    }
    let no = |reason| Ok(Answer::no(reason, proof(&ideal.factors, certify)?));

    // Each start is a way to choose the coordinates in all quaternion factors.
    let (mut starts, split) = (vec![Matrix::zero((1, 0))], &parts[ideal.quaternions().0..]);
    for Principal { factor, generators, conductor } in &parts {
        let Kind::Quaternion(form) = &factor.kind else { break };
        let (candidates, mut longer) =
            (factor.candidates(form, generators, conductor, pari, context)?, Vec::new());
        if candidates.is_empty() {
            return no(Reason::IdealClass);
        }
        for start in starts
            .iter()
            .flat_map(|start| candidates.iter().map(move |x| Matrix::join(1, &[start, x])))
        {
            context.report("choice of quaternions", longer.len(), None)?;
            longer.extend(ideal.coefficients(&start, context)?.map(|_| start));
        }
        starts = longer;
    }

    context.report("factoring the conductor", 0, None)?;
    let mut congruences = Vec::new();
    for p in pari.prime_divisors(forms.denominator())? {
        let depth = forms.denominator().remove_power(&p).1;
        congruences.push(Congruence::new(ideal, split, (p, depth), (pari, random), context)?);
    }
    let (system, mut reason) = (System::new(ideal, split, congruences, pari)?, Reason::Congruence);
    for start in &starts {
        let Some((x, parity)) = system.conjugator(start, None, random, context)? else { continue };
        if !special || pari.integer_determinant(&x)? == 1 {
            return Ok(Answer::yes(x));
        } else if let Some((x, _)) = system.conjugator(start, Some(parity), random, context)? {
            return Ok(Answer::yes(x));
        }
        reason = Reason::Determinant;
    }
    no(reason)
}

/// What the class groups and the units of these factors' centres rest on.
fn proof(factors: &[Factor<'_>], certify: bool) -> Result<Proof> {
    for factor in factors {
        if !factor.centre.classes.prove(certify)? {
            return Ok(Proof::Grh);
        }
    }
    Ok(Proof::Proved)
}

/// The congruences at all primes, as linear conditions on exponents: first those of the units of
/// the centres, then those of the local units, prime by prime.
struct System<'a> {
    ideal: &'a Ideal<'a>,
    split: &'a [Principal<'a>],
    congruences: Vec<Congruence<'a>>,
    /// A row for each exponent. The last column is 1/2 where a unit changes the determinant's sign.
    logs: Matrix,
    pari: &'a Pari<'a>,
}

impl<'a> System<'a> {
    fn new(
        ideal: &'a Ideal<'a>,
        split: &'a [Principal<'a>],
        congruences: Vec<Congruence<'a>>,
        pari: &'a Pari<'a>,
    ) -> Result<Self> {
        let signs = split.iter().flat_map(|Principal { factor, generators, .. }| {
            let negatives = generators.signs[..generators.units()]
                .iter()
                .map(|signs| signs.iter().filter(|&&is| is).count());
            negatives.map(|count| usize::from(factor.is_signed) * count % 2)
        });
        let signs = Matrix::from_rows([signs])?.transpose().divided(&2_u32.into());
        let mut global =
            congruences.iter().map(|at| Ok(-&at.global_logs()?)).collect::<Result<Vec<_>>>()?;
        let mut local: Vec<_> = congruences.iter().map(|at| at.unit_logs.clone()).collect();
        let rows = signs.rows();
        global.push(signs);
        local.push(Matrix::zero((0, 1)));
        let (global, local) = (Matrix::join(rows, &global), Matrix::block_diagonal(&local));
        Ok(Self {
            ideal,
            split,
            congruences,
            logs: Matrix::stack(global.columns(), &[global, local]),
            pari,
        })
    }

    /// A conjugator whose coordinates start so, with the parity that its units give to its sign.
    /// If one parity is `unwanted`, it has the other.
    fn conjugator(
        &self,
        start: &Matrix,
        unwanted: Option<Matrix>,
        random: &mut Random,
        context: &Context,
    ) -> Result<Option<(Matrix, Matrix)>> {
        let lift = self.ideal.map(&self.coefficients(start, context)?);
        let locals = self
            .congruences
            .iter()
            .map(|at| at.agreeing_with(&lift))
            .collect::<Result<Vec<_>>>()?;
        let mut target = self
            .congruences
            .iter()
            .zip(&locals)
            .map(|(at, x)| at.logs(x))
            .collect::<Result<Vec<_>>>()?;
        target.extend(unwanted.map(|parity| &parity + &Matrix::identity(1).divided(&2_u32.into())));
        let Some(exponents) = self.solve(&Matrix::join(1, &target), context)? else {
            return Ok(None);
        };
        let parity =
            (&exponents * &self.logs).column_range(self.logs.columns() - 1..self.logs.columns());

        let mut done = 0;
        let mut take = |count: usize| {
            done += count;
            exponents.column_range(done - count..done)
        };
        let determinants =
            self.split.iter().map(|part| part.generators.generator(&take(part.generators.units())));
        let determinants = determinants.collect::<Result<Vec<_>>>()?;
        let modulus: Natural = self.congruences.iter().map(|at| &at.local.modulus).product();
        let mut near = Matrix::zero(lift.shape());
        for (at, x) in self.congruences.iter().zip(&locals) {
            let x = at.twisted(&take(at.unit_logs.rows()), x);
            near =
                &near + &x.scaled(one_modulo(&(&modulus / &at.local.modulus), &at.local.modulus)?);
        }

        let mut coordinates = vec![start.clone()];
        for (Principal { factor, conductor, .. }, determinant) in
            self.split.iter().zip(&determinants)
        {
            let (Kind::Split(modules), scalars) = (&factor.kind, &factor.centre.scalars) else {
                continue;
            };
            let near = factor.coordinates(&factor.matrix(&near));
            let near = factor.matrix_at(&near.scaled(one_modulo(near.denominator(), &modulus)?));
            let slack = scalars.maps([&modules[0], &modules[1]], conductor)?;
            coordinates.push(factor.coordinates(&scalars.with_determinant(
                &near,
                &slack,
                determinant,
                (self.pari, random),
                context,
            )?));
        }
        let x = self.ideal.map(&self.coefficients(&Matrix::join(1, &coordinates), context)?);
        Ok(Some((self.ideal.shortened(&x, self.pari, context)?, parity)))
    }

    fn coefficients(&self, coordinates: &Matrix, context: &Context) -> Result<Matrix> {
        self.ideal
            .coefficients(coordinates, context)?
            .ok_or_else(|| internal!("a generator left its ideal"))
    }

    /// Exponents that cancel the `target` in its columns, with the smallest determinants.
    fn solve(&self, target: &Matrix, context: &Context) -> Result<Option<Matrix>> {
        let (width, count) = (target.columns(), self.logs.rows());
        let relations = integral_relations(
            &Matrix::stack(width, &[target, &self.logs.column_range(0..width)]),
            context,
        )?;
        if relations.entry(0, 0) != 1 {
            return Ok(None);
        }
        let sizes = self
            .split
            .iter()
            .map(|part| part.generators.sizes.row_range(0..part.generators.units()));
        let origins =
            self.split.iter().map(|part| part.generators.sizes.row(part.generators.units()));
        let (sizes, origin) = (
            Matrix::block_diagonal(&sizes.collect::<Vec<_>>()),
            Matrix::join(1, &origins.collect::<Vec<_>>()),
        );
        let units = sizes.rows();
        let (found, free) = (
            relations.submatrix(0..1, 1..count + 1),
            relations.submatrix(1..units + 1, 1..count + 1),
        );
        if units == 0 {
            return Ok(Some(found));
        }
        // Roots of unity have no size, so the exponents themselves weigh a little.
        let sizes =
            Matrix::join(units, &[sizes, Matrix::identity(units).divided(&1024_u32.into())]);
        let size = |exponents: &Matrix| &exponents.column_range(0..units) * &sizes;
        let free = &self.pari.lll(&size(&free))? * &free;
        let point = &size(&found) + &Matrix::join(1, &[origin, Matrix::zero((1, units))]);
        let excess = size(&free)
            .coordinates(&(&point - &short_modulo(&point, &size(&free), context)?), context)?;
        Ok(Some(&found - &(&excess * &free)))
    }
}

/// The multiple of `n` that is 1 modulo `modulus`.
fn one_modulo(n: &Natural, modulus: &Natural) -> Result<Natural> {
    let residue = n % modulus;
    let inverse = if residue == 0 {
        (*modulus == 1).then_some(residue)
    } else {
        residue.mod_inverse(modulus)
    };
    Ok(n * inverse.ok_or_else(|| internal!("a local conjugator has too little precision"))?)
}
