//! The MeatAxe: submodules and composition series of a module given by matrices.
//!
//! Take a random element X of the algebra, and an irreducible factor f of its minimal polynomial. If
//! a vector in the nullspace of f(X) generates a proper submodule, or one in the nullspace of the
//! transpose does so in the dual, the module splits. If neither does and the nullity is the degree
//! of f, the module is simple (Norton's test, in the form of Holt and Rees; see Schwingel, section
//! 2.4). Both verdicts are proofs, so the random choices affect only the time. One attempt takes
//! O(t d^3) field operations for t generators, and few attempts are expected.

use std::ops::Range;

use rand::RngExt;

use super::{Cyclic, Factors, Field, Matrix, Polynomial, Sifter, Simple, Subspace};
use crate::context::Random;
use crate::{Context, Result};

/// The row vectors of one length, under the algebra that some square matrices and 1 generate.
#[derive(Clone, Debug)]
pub(crate) struct Module {
    pub(super) field: Field,
    pub(super) dimension: usize,
    pub(super) generators: Vec<Matrix>,
}

/// A composition series, from the top down.
pub(crate) struct Series {
    /// The rows from the start of any block on span a submodule.
    pub(crate) basis: Matrix,
    /// The rows of `basis` that belong to each factor.
    pub(crate) blocks: Vec<Range<usize>>,
    /// The factors, in those bases.
    pub(crate) factors: Vec<Simple>,
}

/// An element of the free algebra: a linear combination of the generators and of some products, each
/// of two earlier terms.
#[derive(Clone, Debug, Default)]
pub(super) struct Word {
    products: Vec<(usize, usize)>,
    coefficients: Vec<u32>,
}

impl Word {
    /// The value in `module`. `known` holds the values of the first products, and gains the others.
    pub(super) fn value(&self, module: &Module, known: &mut Vec<Matrix>) -> Matrix {
        let generators = &module.generators;
        for &(i, j) in &self.products[known.len()..] {
            let term = |n: usize| generators.get(n).unwrap_or_else(|| &known[n - generators.len()]);
            known.push(term(i) * term(j));
        }
        let mut sum = Matrix::zero(module.field, module.dimension, module.dimension);
        for (term, &coefficient) in generators.iter().chain(&*known).zip(&self.coefficients) {
            sum.add_multiple(term, coefficient);
        }
        sum
    }

    /// Adds one random product, and draws all coefficients afresh.
    fn redraw(&mut self, module: &Module, random: &mut Random) {
        let terms = module.generators.len() + self.products.len();
        if terms > 0 {
            self.products.push((random.random_range(0..terms), random.random_range(0..terms)));
            self.coefficients = (0..=terms).map(|_| module.field.random(random)).collect();
        }
    }
}

/// A word X and an irreducible f such that the nullity of f(X) is the degree of f.
#[derive(Clone, Debug)]
pub(super) struct Witness {
    pub(super) word: Word,
    pub(super) factor: Polynomial,
    /// A vector in that nullspace, which generates the module.
    pub(super) vector: Matrix,
}

enum Verdict {
    Submodule(Subspace),
    Simple(Witness),
}

impl Module {
    /// The module on which `generators`, all `dimension` by `dimension`, act.
    pub(crate) fn new(field: Field, dimension: usize, generators: Vec<Matrix>) -> Self {
        Self { field, dimension, generators }
    }

    pub(crate) fn composition_series(
        self,
        random: &mut Random,
        context: &Context,
    ) -> Result<Series> {
        let basis = Matrix::zero(self.field, 0, self.dimension);
        let mut series = Series { basis, blocks: Vec::new(), factors: Vec::new() };
        let mut pending = vec![(Matrix::identity(self.field, self.dimension), self)];
        pending.retain(|(_, module)| module.dimension > 0);
        while let Some((rows, module)) = pending.pop() {
            match module.test(random, context)? {
                Verdict::Submodule(inner) => {
                    let outer = inner.non_pivots();
                    let lower = |g: &Matrix| inner.coordinates(&(inner.basis() * g));
                    let upper =
                        |g: &Matrix| inner.quotient_coordinates(&g.select_rows(outer.clone()));
                    pending.push((inner.basis() * &rows, module.map(inner.dimension(), lower)));
                    pending.push((rows.select_rows(outer.clone()), module.map(outer.len(), upper)));
                }
                Verdict::Simple(witness) => {
                    series.blocks.push(series.basis.rows()..series.basis.rows() + rows.rows());
                    series.basis.append(&rows);
                    series.factors.push(Simple { module, witness });
                }
            }
        }
        Ok(series)
    }

    fn map(&self, dimension: usize, action: impl Fn(&Matrix) -> Matrix) -> Self {
        Self::new(self.field, dimension, self.generators.iter().map(action).collect())
    }

    /// The submodule that `vector` generates, if it is proper.
    fn spin(&self, vector: Matrix) -> Option<Subspace> {
        let mut found = Sifter::new(self.field, self.dimension);
        found.insert(vector);
        let mut done = 0;
        while done < found.rank() {
            let vector = found.rows().row(done);
            for g in &self.generators {
                if found.insert(&vector * g) && found.rank() == self.dimension {
                    return None;
                }
            }
            done += 1;
        }
        Some(Subspace::span(found.rows().clone())).filter(Subspace::is_proper)
    }

    fn test(&self, random: &mut Random, context: &Context) -> Result<Verdict> {
        let identity = Matrix::identity(self.field, self.dimension);
        let (mut word, mut products) = (Word::default(), Vec::new());
        if self.dimension == 1 {
            let factor = Polynomial::x(self.field);
            return Ok(Verdict::Simple(Witness { word, factor, vector: identity }));
        }
        loop {
            context.check()?;
            word.redraw(self, random);
            let element = word.value(self, &mut products);
            let cyclic = Cyclic::random(&element, random);
            let factor = Factors::new(&cyclic.order).next(usize::MAX, random, context)?;
            let (factor, _) = factor.expect("only the zero vector has a constant order polynomial");
            let vector = cyclic.kernel(&factor).row(0);
            if let Some(submodule) = self.spin(vector.clone()) {
                return Ok(Verdict::Submodule(submodule));
            }
            let dual_nullspace = factor.apply(&identity, &element).right_nullspace();
            let dual = self.map(self.dimension, Matrix::transposed);
            if let Some(functionals) = dual.spin(dual_nullspace.row(0)) {
                return Ok(Verdict::Submodule(Subspace::span(functionals.annihilator())));
            } else if dual_nullspace.rows() == factor.degree() {
                return Ok(Verdict::Simple(Witness { word, factor, vector }));
            }
            word.redraw(self, random);
            let other = word.value(self, &mut products);
            if let Some(submodule) = self.spin(commutator_image(&element, factor, &other, random)) {
                return Ok(Verdict::Submodule(submodule));
            }
        }
    }
}

/// A random vector in the image of the commutator of X and eYe, where e projects on the primary
/// component of X for `factor`.
///
/// When a simple module with a large endomorphism field is glued to a copy of itself, nullspaces
/// almost never meet the submodule. But there eAe is often commutative modulo its radical, so this
/// vector lies in the radical of the module. The device is due to Ivanyos and Lux.
fn commutator_image(x: &Matrix, factor: Polynomial, y: &Matrix, random: &mut Random) -> Matrix {
    let components = x.primary_components(&[factor], random);
    let (kept, killed) = (components[0].basis(), components[1].basis());
    let coordinates = kept.above(killed).inverse().expect("the components are complementary");
    let projection = &coordinates.block(0..x.rows(), 0..kept.rows()) * kept;
    let vector = kept.random_combination(random);
    &(&(&(&vector * x) * y) - &(&(&vector * y) * x)) * &projection
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;

    use super::*;
    use crate::finite::tests::{invertible, primitive_matrix};

    /// A matrix of `size` by `size` blocks, each a random polynomial in `scalar`.
    fn over_extension(scalar: &Matrix, size: usize, random: &mut Random) -> Matrix {
        let (field, e) = (scalar.field(), scalar.rows());
        let mut matrix = Matrix::zero(field, size * e, size * e);
        for n in 0..size * size {
            let entry = scalar.pow(random.random_range(0..1 << 20)).scaled(field.random(random));
            matrix.set_block(n / size * e, n % size * e, &entry);
        }
        matrix
    }

    fn hidden(generators: &[Matrix], random: &mut Random) -> Module {
        let (field, size) = (generators[0].field(), generators[0].rows());
        let basis = invertible(field, size, random);
        let conjugate = |g| &(&basis * g) * &basis.inverse().unwrap();
        Module::new(field, size, generators.iter().map(conjugate).collect())
    }

    #[test]
    fn planted_factors_are_found_with_their_fields_and_isomorphisms() {
        let (mut random, context) = (Random::seed_from_u64(5), Context::default());
        for (order, n, e) in [(2, 1, 1), (2, 3, 2), (3, 2, 3), (4, 2, 2), (5, 4, 1), (9, 1, 3)] {
            let field = Field::new(order).unwrap();
            let (scalar, m) = (primitive_matrix(field, e, &mut random), n * e);
            // Two copies of one simple module with another of the same kind between them.
            let generators: Vec<Matrix> = (0..24)
                .map(|_| {
                    let [a, b] = [(); 2].map(|()| over_extension(&scalar, n, &mut random));
                    let above = |i, j| if i / m < j / m { field.random(&mut random) } else { 0 };
                    let mut g = Matrix::from_fn(field, 3 * m, 3 * m, above);
                    [&a, &b, &a].iter().zip(0..).for_each(|(x, k)| g.set_block(k * m, k * m, x));
                    g
                })
                .collect();
            let module = hidden(&generators, &mut random);
            let series = module.clone().composition_series(&mut random, &context).unwrap();
            assert_eq!(series.blocks, [0..m, m..2 * m, 2 * m..3 * m]);
            for (block, factor) in series.blocks.iter().zip(&series.factors) {
                assert_eq!(factor.endomorphism_field(&mut random).degree(), e);
                for (g, action) in module.generators.iter().zip(factor.generators()) {
                    let moved = &(&series.basis * g) * &series.basis.inverse().unwrap();
                    assert!(moved.block(block.clone(), 0..block.start).is_zero());
                    assert_eq!(moved.block(block.clone(), block.clone()), *action);
                }
            }
            let [a, b, c] = &series.factors[..] else { unreachable!() };
            assert!(a.isomorphism(b, &mut random).is_none());
            let map = a.isomorphism(c, &mut random).unwrap();
            assert_eq!(map.rank(), m);
            assert!(a.generators().iter().zip(c.generators()).all(|(x, y)| x * &map == &map * y));
        }
    }

    /// Here a nullspace vector lies in the one submodule with probability 2^-24.
    #[test]
    fn a_twisted_self_extension_over_a_large_field_splits() {
        let (mut random, field, e) = (Random::seed_from_u64(6), Field::new(2).unwrap(), 24);
        let (scalar, identity) =
            (primitive_matrix(field, e, &mut random), Matrix::identity(field, e));
        let mut generators = [(); 2].map(|()| Matrix::zero(field, 2 * e, 2 * e));
        generators[0].set_block(0, 0, &scalar);
        generators[0].set_block(e, e, &scalar.pow(2));
        generators[1].set_block(0, e, &identity);
        let series =
            hidden(&generators, &mut random).composition_series(&mut random, &Context::default());
        assert_eq!(series.unwrap().blocks, [0..e, e..2 * e]);
    }
}
