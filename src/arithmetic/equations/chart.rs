//! The solutions, with as many variables solved for as can be done by polynomials.
//!
//! A chart is a matrix M(y) of polynomials in some coordinates y, and linear forms π in the entries
//! of a matrix, with π(M(y)) = y. The solutions are the M(y) at which the remaining equations hold.
//! An equation f is used up when its derivative in some constant direction v is 1: each line in
//! that direction then holds exactly one of its zeros, y - f(y)v.

use std::collections::BTreeMap;

use malachite::Rational;
use rustc_hash::FxHashMap;

use super::linear::LinearEquations;
use super::polynomials::{self, Substitution, gradient, product, scaled, substitute};
use super::units::{Units, as_relation};
use super::{at_identity, entry, place};
use crate::rational::Matrix;
use crate::{Context, Monomial, Polynomial, Result, Variable};

pub(super) struct Chart {
    degree: usize,
    /// M(y), row by row. Each coordinate is named after an entry.
    entries: Vec<Polynomial>,
    /// π.
    coordinates: Substitution,
    /// None is zero.
    equations: Vec<Polynomial>,
}

impl Chart {
    /// The chart of the linear equations, cut by the others.
    pub(super) fn new(
        linear: &LinearEquations,
        others: &[&Polynomial],
        context: &Context,
    ) -> Result<Self> {
        let degree = linear.degree;
        let (mut terms, mut coordinates) = (vec![Vec::new(); degree * degree], Substitution::new());
        (0..degree).for_each(|i| terms[i * degree + i].push((Monomial::default(), 1.into())));
        for (free, member) in &linear.basis {
            let y = entry(free.row(), free.column());
            coordinates.insert(y, y.into());
            for (at, numerator) in member.numerators() {
                let (terms, c) =
                    (&mut terms[at.row() * degree + at.column()], member.value(numerator));
                terms.extend([
                    (Monomial::default(), -&c * at_identity(y)),
                    (Monomial::new([(y, 1)]), c),
                ]);
            }
        }
        let entries: Vec<_> = terms.into_iter().map(Polynomial::from_terms).collect();
        let images = by_entry(entries.iter().cloned(), degree);
        let equations =
            others.iter().map(|f| substitute(f, &images, context)).collect::<Result<_>>()?;
        let mut chart = Self { degree, entries, coordinates, equations };
        context.report("solving the equations", 0, None)?;
        while chart.eliminate(context)?
            || chart.eliminate_over_units(context)?
            || chart.divide_equations(context)?
        {}
        Ok(chart)
    }

    pub(super) fn entries(&self) -> &[Polynomial] {
        &self.entries
    }

    pub(super) fn equations(&self) -> &[Polynomial] {
        &self.equations
    }

    pub(super) fn coordinates(&self) -> impl ExactSizeIterator<Item = Variable> {
        self.coordinates.keys().copied()
    }

    /// The value of a polynomial in the coordinates at the identity matrix.
    pub(super) fn at_identity(&self, f: &Polynomial) -> Rational {
        polynomials::value(f, |y| polynomials::value(&self.coordinates[&y], at_identity))
    }

    pub(super) fn is_singular_at_identity(&self, f: &Polynomial) -> bool {
        gradient(f).values().all(|partial| self.at_identity(partial) == 0)
    }

    /// Goes once through the equations, uses up those that it can, and says whether there were any.
    fn eliminate(&mut self, context: &Context) -> Result<bool> {
        let mut pending = std::mem::take(&mut self.equations);
        pending.sort_by_key(|f| std::cmp::Reverse((f.degree(), f.terms().len())));
        let before = self.coordinates.len();
        while let Some(mut f) = pending.pop() {
            if f.is_zero() {
                continue;
            }
            if self.is_singular_at_identity(&f) {
                f = polynomials::without_powers(&f, context)?;
            }
            let Some(direction) = unit_direction(&f, context)? else {
                self.equations.push(f);
                continue;
            };
            let images = self.solve_along(&f, &direction, context)?;
            for g in pending.iter_mut().chain(&mut self.equations).chain(&mut self.entries) {
                if g.variables().any(|y| images.contains_key(&y)) {
                    *g = substitute(g, &images, context)?;
                }
            }
        }
        Ok(self.coordinates.len() < before)
    }

    /// As [`Self::eliminate`], for equations whose derivative in a variable is a product of units.
    fn eliminate_over_units(&mut self, context: &Context) -> Result<bool> {
        let (units, before) = (Units::shown_by(&self.equations), self.coordinates.len());
        let mut pending: Vec<_> =
            self.equations.extract_if(.., |f| as_relation(f).is_none()).collect();
        pending.sort_by_key(|f| std::cmp::Reverse(f.terms().len()));
        let mut unsolved = Vec::new();
        while let Some(f) = pending.pop() {
            let Some((v, f)) = units.isolate(&f) else {
                unsolved.push(f);
                continue;
            };
            let images = self.solve_along(&f, &[(v, 1.into())], context)?;
            for g in pending.iter_mut().chain(&mut unsolved).chain(&mut self.entries) {
                if g.variables().any(|y| y == v) {
                    *g = units.reduce(&substitute(g, &images, context)?);
                }
            }
        }
        self.equations.extend(unsolved.into_iter().filter(|f| !f.is_zero()));
        Ok(self.coordinates.len() < before)
    }

    /// Replaces each equation by its remainder on division by the earlier ones, where that does not
    /// raise its degree, and says whether any degree fell.
    fn divide_equations(&mut self, context: &Context) -> Result<bool> {
        let mut pending = std::mem::take(&mut self.equations);
        pending.sort_by_key(Polynomial::degree);
        let mut fell = false;
        for f in pending {
            let rest = polynomials::remainder(&f, &self.equations, context)?;
            if !rest.is_zero() {
                fell |= rest.degree() < f.degree();
                self.equations.push(if rest.degree() <= f.degree() { rest } else { f });
            }
        }
        Ok(fell)
    }

    /// Drops one coordinate, by projecting along the direction v onto the hyperplane where it is 0.
    /// The result is the old coordinates in terms of the new, y - f(y)v.
    fn solve_along(
        &mut self,
        f: &Polynomial,
        v: &[(Variable, Rational)],
        context: &Context,
    ) -> Result<Substitution> {
        let (dropped, speed) = &v[0];
        let on_hyperplane = substitute(f, &[(*dropped, Polynomial::default())].into(), context)?;
        let form = self.coordinates.remove(dropped).unwrap_or_default();
        let mut images = Substitution::from([(*dropped, -scaled(&on_hyperplane, speed))]);
        for (y, c) in &v[1..] {
            images.insert(*y, Polynomial::from(*y) - scaled(&on_hyperplane, c));
            let projected = self.coordinates[y].clone() - scaled(&form, &(c / speed));
            self.coordinates.insert(*y, projected);
        }
        Ok(images)
    }

    /// A basis of the tangent space at the identity of the scheme of these equations.
    pub(super) fn tangent_space(
        &self,
        equations: &[Polynomial],
        context: &Context,
    ) -> Result<Vec<Matrix>> {
        let index: BTreeMap<_, _> = self.coordinates().zip(0..).collect();
        let jacobian = |functions: &[Polynomial]| {
            let entries = functions.iter().enumerate().flat_map(|(j, f)| {
                gradient(f).into_iter().map(move |(y, partial)| (y, j, self.at_identity(&partial)))
            });
            Matrix::from_entries(
                index.len(),
                functions.len(),
                entries.map(|(y, j, x)| (index[&y], j, x)),
            )
        };
        let flat = &jacobian(equations)?.kernel(context)? * &jacobian(&self.entries)?;
        let n = self.degree;
        Ok(flat
            .nonzero_rows()
            .map(|row| row.rearranged((n, n), |_, k| Some((k / n, k % n))))
            .collect())
    }

    /// Whether division alone shows the [`Self::obstructions`] to be in the ideal of the equations.
    pub(super) fn is_visibly_invariant(
        &self,
        tangents: &[Matrix],
        context: &Context,
    ) -> Result<bool> {
        for f in self.obstructions(&self.equations, tangents, context)? {
            if !polynomials::remainder(&f, &self.equations, context)?.is_zero() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The nonzero derivatives, along x ↦ xX for each X, of x - M(π(x)) and of the `equations`.
    pub(super) fn obstructions(
        &self,
        equations: &[Polynomial],
        tangents: &[Matrix],
        context: &Context,
    ) -> Result<Vec<Polynomial>> {
        // Which functions depend on each coordinate, and which coordinates on each entry.
        let mut partials = BTreeMap::<_, Vec<_>>::new();
        for (k, f) in self.entries.iter().chain(equations).enumerate() {
            gradient(f)
                .into_iter()
                .for_each(|(y, partial)| partials.entry(y).or_default().push((k, partial)));
        }
        let mut forms = BTreeMap::<_, Vec<_>>::new();
        for (&y, form) in &self.coordinates {
            for (monomial, c) in form.terms() {
                let (i, j) = place(monomial.powers()[0].0);
                forms.entry(i * self.degree + j).or_default().push((y, c));
            }
        }

        let mut obstructions = Vec::new();
        for tangent in tangents {
            let motion = self.times(tangent);
            let moved = motion.iter().flat_map(|(k, w)| {
                forms.get(k).into_iter().flatten().map(move |(y, c)| (*y, scaled(w, c)))
            });
            let velocity = sums(moved);
            let mut terms: Vec<_> = motion.into_iter().map(|(k, w)| (k, -w)).collect();
            for (y, speed) in velocity {
                for (k, partial) in &partials[&y] {
                    terms.push((*k, product(partial, &speed, context)?));
                }
            }
            obstructions.extend(sums(terms.into_iter()).into_values());
        }
        Ok(obstructions)
    }

    /// The nonzero entries of M(y)X, by their index row by row.
    fn times(&self, x: &Matrix) -> BTreeMap<usize, Polynomial> {
        let n = self.degree;
        sums(x.numerators().iter().flat_map(|(at, numerator)| {
            let (c, column) =
                (x.value(numerator), (0..n).map(|i| (i, &self.entries[i * n + at.row()])));
            let nonzero = column.filter(|(_, f)| !f.is_zero());
            nonzero.map(move |(i, f)| (i * n + at.column(), scaled(f, &c)))
        }))
    }

    /// Polynomials that all vanish exactly where M(y) times `right` satisfies the equations.
    pub(super) fn product_conditions(
        &self,
        right: &[Polynomial],
        context: &Context,
    ) -> Result<Vec<Polynomial>> {
        let n = self.degree;
        let cell = |i: usize, j: usize| -> Result<Polynomial> {
            (0..n).map(|k| product(&self.entries[i * n + k], &right[k * n + j], context)).sum()
        };
        let cells: Vec<_> = (0..n * n).map(|k| cell(k / n, k % n)).collect::<Result<_>>()?;
        let matrix = by_entry(cells.iter().cloned(), n);
        let forms =
            self.coordinates.iter().map(|(&y, form)| Ok((y, substitute(form, &matrix, context)?)));
        let point: Substitution = forms.collect::<Result<_>>()?;
        let wanted = cells.into_iter().chain(std::iter::repeat(Polynomial::default()));
        let functions = self.entries.iter().chain(&self.equations).zip(wanted);
        let mut conditions: Vec<_> = functions
            .map(|(f, wanted)| Ok(substitute(f, &point, context)? - wanted))
            .collect::<Result<_>>()?;
        conditions.retain(|f| !f.is_zero());
        Ok(conditions)
    }
}

fn by_entry(entries: impl Iterator<Item = Polynomial>, degree: usize) -> Substitution {
    (0..).map(|k| entry(k / degree, k % degree)).zip(entries).collect()
}

/// The sum for each key, where that is not zero.
fn sums<K: Ord>(summands: impl Iterator<Item = (K, Polynomial)>) -> BTreeMap<K, Polynomial> {
    let mut groups = BTreeMap::<K, Vec<_>>::new();
    summands.for_each(|(key, f)| groups.entry(key).or_default().push(f));
    let sums = groups.into_iter().map(|(key, group)| (key, group.into_iter().sum::<Polynomial>()));
    sums.filter(|(_, sum)| !sum.is_zero()).collect()
}

/// The variables of `f`, and a row for each with the coefficients of that partial derivative.
/// The first column holds the constant terms.
pub(super) fn gradient_matrix(f: &Polynomial) -> Result<(Vec<Variable>, Matrix)> {
    let (gradient, constant) = (gradient(f), Monomial::default());
    let (mut columns, mut entries) = (FxHashMap::from_iter([(&constant, 0)]), Vec::new());
    for (i, partial) in gradient.values().enumerate() {
        for (monomial, c) in partial.terms() {
            let next = columns.len();
            entries.push((i, *columns.entry(monomial).or_insert(next), c.clone()));
        }
    }
    let matrix = Matrix::from_entries(gradient.len(), columns.len(), entries)?;
    Ok((gradient.into_keys().collect(), matrix))
}

/// The nonzero coordinates of a direction in which the derivative of `f` is 1, if there is one.
fn unit_direction(f: &Polynomial, context: &Context) -> Result<Option<Vec<(Variable, Rational)>>> {
    if !f.terms().iter().any(|term| term.0.degree() == 1) {
        return Ok(None);
    }
    let (variables, partials) = gradient_matrix(f)?;
    let one = Matrix::from_entries(1, partials.columns(), [(0, 0, 1.into())])?;
    let direction = partials.solve(&one, context)?;
    Ok(direction.map(|v| v.row_entries(0).map(|(i, c)| (variables[i], c)).collect()))
}
