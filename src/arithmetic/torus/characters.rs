//! The characters that are trivial on the torus, exactly and without a splitting field.
//!
//! They are the integer relations Σ c_τ τ(x) = 0, over the embeddings τ of A, that hold for each
//! generator x. The space Λ of these is stable under the Galois group. It is spanned by the
//! conjugates of those relations that are fixed by the Galois group of one field K of A, since the
//! projection onto Λ commutes with the Galois action and so takes each τ to such a relation. Those
//! are constant on the factors of K ⊗ A, and finding them is linear algebra in K.

use malachite::Natural;
use malachite::base::num::arithmetic::traits::Lcm;
use malachite::base::num::basic::traits::One;
use malachite::base::num::logic::traits::SignificantBits;

use super::algebra::Algebra;
use super::units::{Units, nearest_integers};
use crate::pari::Orbits;
use crate::rational::{Matrix, Span, integral_relations};
use crate::{Context, Result};

/// The lattice Λ of the characters of A* that are trivial on the torus.
pub(crate) struct Characters {
    /// The Hermite basis, with one column for each embedding of A.
    pub(super) basis: Matrix,
    /// Characters that map A* into one of its fields, and whose conjugates span Λ over Q: that
    /// field, and a row for the character followed by each of the field's embeddings.
    spanning: Vec<(usize, Matrix)>,
    /// Where the spanning characters are roots of unity, all of Λ has orders that divide this.
    order: Natural,
}

impl Characters {
    pub(crate) fn new(algebra: &Algebra<'_>, context: &Context) -> Result<Self> {
        let d = algebra.dimension();
        let generators = algebra.generators.echelon(context)?;
        let (mut span, mut independent, mut spanning) = (Span::default(), Vec::new(), Vec::new());
        let mut roots_of_unity = Natural::ONE;
        // A relation that is fixed over a subfield is fixed over the field.
        let mut is_subfield = vec![false; algebra.fields.len()];
        for (index, field) in algebra.fields.iter().enumerate() {
            if is_subfield[index] || span.dimension() + generators.rows() == d {
                continue;
            }
            context.report("characters", index, Some(algebra.fields.len()))?;
            let orbits = algebra.fields.iter().map(|other| field.orbits(other));
            let orbits = orbits.collect::<Result<Vec<_>>>()?;
            for (is_subfield, orbits) in is_subfield.iter_mut().zip(&orbits) {
                let size = |orbit| orbits.labels[0].iter().filter(|&&label| label == orbit).count();
                *is_subfield |= (0..orbits.traces.len()).any(|orbit| size(orbit) == 1);
            }
            for conjugates in fixed_relations(algebra, &generators, &orbits, context)? {
                // The span so far is stable, so it holds all the conjugates or not the first.
                if !span.contains(&conjugates.row(0)) {
                    independent
                        .extend(conjugates.nonzero_rows().filter(|c| span.insert(c).is_some()));
                    spanning.push((index, conjugates));
                    roots_of_unity = roots_of_unity.lcm(Natural::from(field.torsion));
                }
            }
        }
        let basis = span.to_matrix(d).saturation(context)?;
        let in_conjugates = Matrix::stack(d, &independent).coordinates(&basis, context)?;
        Ok(Self { basis, spanning, order: roots_of_unity * in_conjugates.denominator() })
    }

    /// No characters, for the torus of all units of the algebra.
    pub(super) fn none(algebra: &Algebra<'_>) -> Self {
        let basis = Matrix::zero((0, algebra.dimension()));
        Self { basis, spanning: Vec::new(), order: Natural::ONE }
    }

    /// Whether the units in the torus are finitely many: by Dirichlet's theorem, whether the
    /// characters vanish nowhere on the space of their logarithms.
    pub(super) fn leave_finitely_many(
        &self,
        algebra: &Algebra<'_>,
        context: &Context,
    ) -> Result<bool> {
        let logs = algebra.log_space();
        Ok(logs.rows() <= self.basis.rows()
            && (&logs * &self.basis.transpose()).echelon(context)?.rows() == logs.rows())
    }

    /// Whether the torus is all units of its algebra.
    pub(super) fn are_none(&self) -> bool {
        self.basis.rows() == 0
    }

    /// The dimension of the torus.
    pub(crate) fn torus_dimension(&self) -> usize {
        self.basis.columns() - self.basis.rows()
    }

    /// A basis of the exponent vectors of the units that lie in the torus.
    ///
    /// Floating point only names integers here: the exponents of a unit, and then a root of unity.
    pub(super) fn kernel(&self, units: &Units<'_>, context: &Context) -> Result<Matrix> {
        if self.spanning.is_empty() {
            return Ok(Matrix::identity(units.count()));
        }
        context.report("units in the torus", 0, None)?;
        let size = self.spanning.iter().map(|(_, conjugates)| conjugates.bits()).max().unwrap_or(0);
        let logs = units.logs(size)?;
        let images = self.spanning.iter().map(|(field, conjugates)| {
            nearest_integers(&units.in_fundamental_units(
                *field,
                &(&logs.sizes * &conjugates.transpose()),
                context,
            )?)
        });
        let images = Matrix::join(units.count(), &images.collect::<Result<Vec<_>>>()?);
        let finite = images.kernel(context)?.saturation(context)?;

        let logs = units.logs(finite.bits() + self.basis.bits() + self.order.significant_bits())?;
        let turns = (&(&finite * &logs.turns) * &self.basis.transpose()).scaled(&self.order);
        Ok(&integral_relations(&nearest_integers(&turns)?.divided(&self.order), context)? * &finite)
    }

    /// Whether the products of integral elements that are nonzero in each field, to the powers in
    /// each row of `exponents`, lie in the torus to 32 binary places.
    pub(super) fn hold_at(
        &self,
        algebra: &Algebra<'_>,
        elements: &Matrix,
        exponents: &Matrix,
    ) -> Result<bool> {
        if self.spanning.is_empty() {
            return Ok(true);
        }
        let bits = 96 + self.basis.bits() + exponents.bits();
        let logs = algebra.components(elements).map(|(field, x)| field.logs(&x, bits));
        let (sizes, turns): (Vec<_>, Vec<_>) =
            logs.map(|logs| logs.map(|logs| (logs.sizes, logs.turns))).collect::<Result<_>>()?;
        let value = |logs| {
            nearest_integers(
                &(&(exponents * &Matrix::join(elements.rows(), logs)) * &self.basis.transpose()),
            )
        };
        Ok(value(&sizes).is_ok_and(|sizes| sizes.is_zero()) && value(&turns).is_ok())
    }
}

/// For each member of a basis of the relations that are constant on the orbits, its conjugates.
fn fixed_relations(
    algebra: &Algebra<'_>,
    generators: &Matrix,
    orbits: &[Orbits],
    context: &Context,
) -> Result<Vec<Matrix>> {
    // The orbits of all factors are numbered through. `labels[σ][τ]` is the orbit of τ.
    let (mut sums, mut labels) = (Vec::new(), vec![Vec::new(); orbits[0].labels.len()]);
    for (factor, (_, values)) in algebra.factors.iter().zip(algebra.components(generators)) {
        let orbits = &orbits[factor.field];
        for (all, own) in labels.iter_mut().zip(&orbits.labels) {
            all.extend(own.iter().map(|label| sums.len() + label));
        }
        sums.extend(orbits.traces.iter().map(|trace| &values * trace));
    }
    let relations = Matrix::flatten(&sums).kernel(context)?;
    let conjugates = |relation: Matrix| {
        let c = relation.primitive().to_integers().remove(0);
        let rows = labels.iter().map(|row| row.iter().map(|&orbit| c[orbit].clone()));
        Matrix::from_integers(algebra.dimension(), rows)
    };
    Ok(relations.nonzero_rows().map(conjugates).collect())
}
