//! The units of the maximal order M, as exponent vectors.
//!
//! A vector has, for each factor of the algebra, the exponents of its fundamental units and then
//! that of its root of unity. A subgroup is a lattice of such vectors. Nothing is multiplied out
//! until the size of the result is known.

use std::cell::{OnceCell, RefCell};
use std::ops::Range;
use std::rc::Rc;

use malachite::base::num::arithmetic::traits::{Mod, PowerOf2};
use malachite::base::num::conversion::traits::RoundingFrom;
use malachite::base::rounding_modes::RoundingMode;
use malachite::{Integer, Natural, Rational};

use super::algebra::Algebra;
use super::graph::Graph;
use crate::arithmetic::answer::Proof;
use crate::error::internal;
use crate::pari::{Logarithms, NumberField, UnitGroup};
use crate::rational::Matrix;
use crate::{Context, Result};

/// Logarithms are good to this many binary places beyond what a caller says that it will lose.
const SPARE_BITS: u64 = 128;

/// How much must be known of the units.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Wanted {
    /// Those of finite order, which need no class group.
    Roots,
    /// The absolute values of their conjugates, and perhaps the signs.
    Logarithms {
        signs: bool,
    },
    All,
}

/// The unit group of the maximal order of an algebra, or enough of it for a torus that is a graph.
pub(super) struct Units<'a> {
    pub(super) algebra: Algebra<'a>,
    /// One for each of the algebra's fields.
    pub(super) groups: Vec<UnitGroup<'a>>,
    /// The places in an exponent vector that belong to each factor.
    pub(super) places: Vec<Range<usize>>,
    graph: Option<Graph>,
    /// The most precise logarithms so far, with the loss that they allow for.
    logs: RefCell<Option<(u64, Rc<Logarithms>)>>,
    /// For each field, a right inverse of the logarithms of its fundamental units.
    log_inverses: Vec<OnceCell<Matrix>>,
}

impl<'a> Units<'a> {
    pub(super) fn new(algebra: Algebra<'a>, wanted: Wanted, context: &Context) -> Result<Self> {
        context.report("unit groups", 0, None)?;
        let fields = if wanted == Wanted::Roots { &[] } else { &algebra.fields[..] };
        let (mut large, mut groups) = (NumberField::large_unit_groups(fields)?.into_iter(), vec![]);
        for field in &algebra.fields {
            context.report("unit group", groups.len(), Some(algebra.fields.len()))?;
            let cheap = match wanted {
                Wanted::Roots => Some(field.roots_of_unity()?),
                Wanted::Logarithms { signs } => field.units_by_regulator(signs)?,
                Wanted::All => None,
            };
            groups.push(large.next().flatten().or(cheap).map_or_else(|| field.unit_group(), Ok)?);
        }
        Ok(Self::from_groups(algebra, groups, None))
    }

    pub(super) fn from_groups(
        algebra: Algebra<'a>,
        groups: Vec<UnitGroup<'a>>,
        graph: Option<Graph>,
    ) -> Self {
        let mut places: Vec<Range<usize>> = Vec::new();
        for factor in &algebra.factors {
            let start = places.last().map_or(0, |last| last.end);
            places.push(start..start + groups[factor.field].rank + 1);
        }
        let log_inverses = vec![OnceCell::new(); groups.len()];
        Self { algebra, groups, places, graph, logs: RefCell::default(), log_inverses }
    }

    /// The length of an exponent vector.
    pub(super) fn count(&self) -> usize {
        self.places.last().map_or(0, |last| last.end)
    }

    /// Proves that the generators give all units, if that is cheap or if `required`.
    pub(super) fn certify(&self, required: bool, context: &Context) -> Result<Proof> {
        let mut open = Vec::new();
        for group in &self.groups {
            open.extend(group.hypothesis()?.map(|hypothesis| (group, hypothesis)));
        }
        for (_, hypothesis) in &open {
            if !hypothesis.is_to_be_proved(required)? {
                return Ok(Proof::Grh);
            }
        }
        for (done, (group, _)) in open.iter().enumerate() {
            context.report("certifying", done, Some(open.len()))?;
            group.certify()?;
        }
        Ok(Proof::Proved)
    }

    /// The logarithms of the generators at the embeddings of the algebra, precise enough to be
    /// multiplied by integers of `loss` bits.
    pub(super) fn logs(&self, loss: u64) -> Result<Rc<Logarithms>> {
        let mut cache = self.logs.borrow_mut();
        if let Some((_, logs)) = cache.as_ref().filter(|(allowed, _)| *allowed >= loss) {
            return Ok(Rc::clone(logs));
        }
        let allowed = loss.next_multiple_of(64).max(64);
        let by_field = self.groups.iter().map(|group| group.logs(SPARE_BITS + allowed));
        let by_field = by_field.collect::<Result<Vec<_>>>()?;
        let assemble = |part: fn(&Logarithms) -> &Matrix| {
            let blocks = self.algebra.factors.iter().map(|factor| part(&by_field[factor.field]));
            Matrix::block_diagonal(&blocks.collect::<Vec<_>>())
        };
        let logs =
            Logarithms { sizes: assemble(|logs| &logs.sizes), turns: assemble(|logs| &logs.turns) };
        Ok(Rc::clone(&cache.insert((allowed, Rc::new(logs))).1))
    }

    /// The logarithms of one factor's own generators at its own embeddings.
    fn factor_logs(&self, factor: usize, part: &Matrix) -> Matrix {
        part.submatrix(
            self.places[factor].clone(),
            self.algebra.factors[factor].coordinates.clone(),
        )
    }

    /// The real combinations of a field's fundamental units whose logarithms are nearest `sizes`.
    pub(super) fn in_fundamental_units(
        &self,
        field: usize,
        sizes: &Matrix,
        context: &Context,
    ) -> Result<Matrix> {
        if let Some(inverse) = self.log_inverses[field].get() {
            return Ok(sizes * inverse);
        }
        let factor = self.algebra.factors.iter().position(|factor| factor.field == field);
        let logs = self.factor_logs(factor.expect("each field is a factor"), &self.logs(0)?.sizes);
        let logs = logs.row_range(0..logs.rows() - 1);
        // With more places than the Gram matrix has, rounding adds nothing to the error of `logs`.
        let gram = &logs * &logs.transpose();
        let inverse =
            &logs.transpose() * &gram.near_inverse(2 * logs.bits() + SPARE_BITS, context)?;
        Ok(sizes * self.log_inverses[field].get_or_init(|| inverse))
    }

    /// The exponent vector of a unit. Any other element gives `None` or a meaningless vector.
    pub(super) fn exponents(&self, element: &Matrix, context: &Context) -> Result<Option<Matrix>> {
        let mut exponents = Vec::new();
        let dependent = self.graph.as_ref().map_or(0, |graph| graph.dependent);
        for (index, (field, x)) in self.algebra.components(element).enumerate().skip(dependent) {
            if !field.may_be_unit(&x)? {
                return Ok(None);
            }
            let (own, field_index) =
                (field.logs(&x, SPARE_BITS)?, self.algebra.factors[index].field);
            let rank = self.groups[field_index].rank;
            let free = self.in_fundamental_units(field_index, &own.sizes, context)?.rounded();
            // What is left of x is a root of unity, which one embedding shows.
            let turns = self.factor_logs(index, &self.logs(free.bits())?.turns);
            let left = &own.turns - &(&free * &turns.row_range(0..rank));
            let power = root_exponent(left.entry(0, 0), &turns.entry(rank, 0), field.torsion)?;
            exponents.extend([free, Matrix::from_integers(1, [[power]])]);
        }
        let exponents = Matrix::join(1, &exponents);
        match &self.graph {
            Some(graph) => graph.complete(&exponents, context),
            None => Ok(Some(exponents)),
        }
    }

    /// The elements with these rows as exponent vectors, modulo `modulus`·M if that is given.
    pub(super) fn products(&self, exponents: &Matrix, modulus: Option<&Natural>) -> Result<Matrix> {
        let components = self.algebra.factors.iter().zip(&self.places).map(|(factor, places)| {
            self.groups[factor.field].products(&exponents.column_range(places.clone()), modulus)
        });
        Ok(Matrix::join(exponents.rows(), &components.collect::<Result<Vec<_>>>()?))
    }
}

/// The k for which k·`step` is `turn` modulo 1. Both are near multiples of 1/`order`.
pub(super) fn root_exponent(turn: Rational, step: &Rational, order: usize) -> Result<Integer> {
    let w = Integer::from(order);
    let [left, step] = [&turn, step]
        .map(|turn| Integer::rounding_from(turn * Rational::from(order), RoundingMode::Nearest).0);
    let power = (0..order).map(Integer::from).find(|k| (k * &step - &left).mod_op(&w) == 0);
    power.ok_or_else(|| internal!("a root of unity is not primitive"))
}

/// The integer matrix that `approximation` is known to stand for.
pub(super) fn nearest_integers(approximation: &Matrix) -> Result<Matrix> {
    let nearest = approximation.rounded();
    let error = (approximation - &nearest).scaled(Natural::power_of_2(32)).rounded();
    if error.is_zero() {
        Ok(nearest)
    } else {
        Err(internal!("logarithms of units gave no integer"))
    }
}
