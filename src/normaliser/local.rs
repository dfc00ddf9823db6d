//! Local matrix algebras: the proof that one is local, and generators of its units.
//!
//! A finite algebra E is local when E/R is a field K, for R the radical. A faithful module then has
//! only one kind of composition factor, of dimension 1 over its endomorphism field K, and R is what
//! kills that factor (Schwingel, section 2.5). The units are an extension of 1 + R by those of K.
//!
//! The groups 1 + R^k are a central series of 1 + R, with factors R^k/R^(k+1). In each factor,
//! commutators and p-th powers from the factors above span a subspace, and only a complement to it
//! needs generators: a basis over GF(p), which one over GF(q) would not replace.

use super::algebra::Units;
use super::primitive::{SPARE_UNITS, UnitGroup};
use super::quiver::Probe;
use crate::context::Random;
use crate::finite::{Cyclic, Matrix, Module, Polynomial, Sifter};
use crate::{Context, Result};

pub(super) struct Local {
    /// The degree of K over GF(q).
    pub(super) degree: usize,
    /// A basis of R.
    pub(super) radical: Vec<Matrix>,
    /// The matrices by which the algebra's basis acts on the composition factor.
    residues: Vec<Matrix>,
}

impl Local {
    /// The structure of the algebra with this basis, if it is local.
    pub(super) fn prove(
        basis: &[Matrix],
        random: &mut Random,
        context: &Context,
    ) -> Result<Option<Self>> {
        let (field, size) = (basis[0].field(), basis[0].rows());
        if basis.len() == 1 {
            return Ok(Some(Self { degree: 1, radical: Vec::new(), residues: Vec::new() }));
        }
        let series =
            Module::new(field, size, basis.to_vec()).composition_series(random, context)?;
        let (first, others) = (&series.factors[0], &series.factors[1..]);
        let degree = first.endomorphism_field(random).degree();
        if degree < first.dimension()
            || others.iter().any(|s| first.isomorphism(s, random).is_none())
        {
            return Ok(None);
        }
        // An element of a field is zero if its first row is.
        let mut first_rows = Matrix::zero(field, 0, degree);
        first.generators().iter().for_each(|residue| first_rows.push_row(residue, 0));
        let relations = first_rows.nullspace();
        let radical = (0..relations.rows()).map(|i| Matrix::combination(basis, &relations.row(i)));
        Ok(Some(Self { degree, radical: radical.collect(), residues: first.generators().to_vec() }))
    }

    pub(super) fn units(
        &self,
        basis: &[Matrix],
        probe: &Probe,
        random: &mut Random,
        context: &Context,
    ) -> Result<Units> {
        let mut units = Units::of_scalars(basis[0].field(), basis[0].rows());
        if self.degree > 1 {
            (units.degree, units.semisimple) =
                (self.degree, self.field_units(basis, random, context)?);
        }
        units.nilpotent = unipotent_generators(&self.radical, probe, context)?;
        Ok(units)
    }

    /// Generators of the units of a subfield that maps onto K.
    fn field_units(
        &self,
        basis: &[Matrix],
        random: &mut Random,
        context: &Context,
    ) -> Result<Vec<Matrix>> {
        let (field, size) = (basis[0].field(), basis[0].rows());
        let group = UnitGroup::new(field, self.degree, context)?;
        let mut unit = loop {
            let coefficients = Matrix::random(field, 1, basis.len(), random);
            let residue = Matrix::combination(&self.residues, &coefficients);
            if group.has_primitive_root(&Cyclic::random(&residue, random).order, context)? {
                break Matrix::combination(basis, &coefficients);
            }
        };
        // Powers by p kill the unipotent part, and only conjugate the residue.
        let (prime, mut exponent) = (u64::from(field.characteristic()), 1);
        while !self.radical.is_empty() && exponent < (size / self.degree) as u64 {
            (unit, exponent) = (unit.pow(prime), exponent * prime);
        }
        let mut units = vec![unit];
        let identity = Matrix::identity(field, size);
        while !group.is_factored() && units.len() <= SPARE_UNITS {
            context.check()?;
            let coefficients = (0..self.degree).map(|_| field.random(random)).collect();
            let spare = Polynomial::new(field, coefficients).apply(&identity, &units[0]);
            units.extend(Some(spare).filter(|spare| !spare.is_zero()));
        }
        Ok(units)
    }
}

/// Elements x such that the 1 + x generate 1 + R, for R the nilpotent algebra with this basis.
fn unipotent_generators(
    radical: &[Matrix],
    probe: &Probe,
    context: &Context,
) -> Result<Vec<Matrix>> {
    let Some(field) = radical.first().map(Matrix::field) else { return Ok(Vec::new()) };
    let prime = field.characteristic() as usize;
    let prints: Vec<Matrix> = radical.iter().map(|x| probe.print(x)).collect();
    let (mut top, mut power) = products(&prints, radical, context)?;
    let first: Vec<Matrix> =
        radical.iter().filter(|x| top.insert(probe.print(x).flattened())).cloned().collect();

    // layers[k - 1] is a basis of R^k modulo R^(k+1), and `power` spans R^(k+1).
    let (mut needed, mut layers) = (first.clone(), vec![first]);
    while !power.is_empty() {
        let (first, previous, k) = (&layers[0], &layers[layers.len() - 1], layers.len() + 1);
        let (mut covered, deeper) = products(&power, first, context)?;
        let pairs = || previous.iter().flat_map(|x| first.iter().map(move |y| (x, y)));
        let mut spanned = covered.clone();
        let is_new =
            |(x, y): &(&Matrix, &Matrix)| spanned.insert((&probe.print(x) * y).flattened());
        let layer: Vec<Matrix> = pairs().filter(is_new).map(|(x, y)| x * y).collect();
        for (x, y) in pairs() {
            covered.insert((&(&probe.print(x) * y) - &(&probe.print(y) * x)).flattened());
        }
        for x in layers[(k / prime).max(1) - 1].iter().filter(|_| k % prime == 0) {
            covered.insert(probe.print(&x.pow(prime as u64)).flattened());
        }
        needed.extend(layer.iter().filter(|x| covered.insert(probe.print(x).flattened())).cloned());
        layers.push(layer);
        power = deeper;
    }
    let scalars = || (0..field.degree() as u32).map(|i| field.characteristic().pow(i));
    Ok(needed.iter().flat_map(|x| scalars().map(|scalar| x.scaled(scalar))).collect())
}

/// The span of the products of each print with each map, and a basis of it as prints.
fn products(
    prints: &[Matrix],
    maps: &[Matrix],
    context: &Context,
) -> Result<(Sifter, Vec<Matrix>)> {
    let mut span = Sifter::new(prints[0].field(), prints[0].rows() * prints[0].columns());
    let mut basis = Vec::new();
    for print in prints {
        context.check()?;
        basis.extend(maps.iter().map(|map| print * map).filter(|x| span.insert(x.flattened())));
    }
    Ok((span, basis))
}
