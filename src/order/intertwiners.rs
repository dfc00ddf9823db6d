//! The matrices X with AX = XB, for each matrix A of one list and its counterpart B in another.
//!
//! Such an X is known from its values on vectors that generate the space under the first list. So
//! the space is spun from one seed after another. Each seed brings n unknowns, and the products that
//! give no new vector bring the equations.

use super::algebra::require_dimension;
use crate::rational::{Matrix, Span};
use crate::{Context, Result};

/// Integer matrices that form a basis over Q of the solutions.
pub(crate) fn intertwiners(
    left: &[Matrix],
    right: &[Matrix],
    degree: usize,
    context: &Context,
) -> Result<Vec<Matrix>> {
    let Spun { vectors, steps, closing } = Spun::new(left, degree, context)?;
    let inverse = Matrix::stack(degree, &vectors).inverse(context)?;
    // For each vector so far, its images under a basis of the solutions so far.
    let mut images: Vec<Matrix> = Vec::new();
    for (done, step) in steps.iter().enumerate() {
        context.report("commuting matrices", done, Some(degree))?;
        if let &Some((vector, generator)) = step {
            images.push(&images[vector] * &right[generator]);
        } else {
            let known = images.first().map_or(0, Matrix::rows);
            require_dimension(known, context)?;
            let shape = (known + degree, degree);
            images.iter_mut().for_each(|x| *x = x.rearranged(shape, |i, j| Some((i, j))));
            images.push(Matrix::identity(degree).rearranged(shape, |i, j| Some((known + i, j))));
        }
        for &(vector, generator) in &closing[done] {
            let coefficients = &(&vectors[vector] * &left[generator]) * &inverse;
            let expected = coefficients.combine_by_row(0, images[0].shape(), &images);
            let error = &(&images[vector] * &right[generator]) - &expected;
            if !error.is_zero() {
                let solutions = error.kernel(context)?;
                images.iter_mut().for_each(|x| *x = &solutions * x);
            }
        }
    }
    let count = images[0].rows();
    require_dimension(count, context)?;
    let solution = |k| {
        let rows: Vec<_> = images.iter().map(|x| x.row(k)).collect();
        context.check().map(|()| (&inverse * &Matrix::stack(degree, &rows)).primitive())
    };
    (0..count).map(solution).collect()
}

/// A basis of the space, in which each vector is a seed or an earlier one times a generator.
struct Spun {
    vectors: Vec<Matrix>,
    /// For each vector, the earlier one and the generator, unless it is a seed.
    steps: Vec<Option<(usize, usize)>>,
    /// For each vector, the products that were found to lie in the span up to it.
    closing: Vec<Vec<(usize, usize)>>,
}

impl Spun {
    fn new(generators: &[Matrix], degree: usize, context: &Context) -> Result<Self> {
        let (mut vectors, mut steps, mut closing) = (Vec::new(), Vec::new(), Vec::new());
        let (mut span, mut done) = (Span::default(), 0);
        for seed in Matrix::identity(degree).nonzero_rows() {
            if span.insert(&seed).is_some() {
                vectors.push(seed);
                steps.push(None);
            }
            while done < vectors.len() {
                for (number, generator) in generators.iter().enumerate() {
                    context.check()?;
                    let product = &vectors[done] * generator;
                    if span.dimension() < degree && span.insert(&product).is_some() {
                        vectors.push(product);
                        steps.push(Some((done, number)));
                    } else {
                        closing.resize(vectors.len(), Vec::new());
                        closing[vectors.len() - 1].push((done, number));
                    }
                }
                done += 1;
            }
        }
        closing.resize(degree, Vec::new());
        Ok(Self { vectors, steps, closing })
    }
}
