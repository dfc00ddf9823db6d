//! De Graaf and Pavan's Algorithm 5, the oracle and the baseline of the band algorithm.
//!
//! The derived representation acts on the quotient by the last layer and on the subspace without
//! the first, side by side. Its flag is shorter by one and its degree nearly double, so the cost is
//! exponential in the length of the flag. Numbered steps are the paper's.

use malachite::Natural;

use super::{Element, TSequence, Unipotent};
use crate::arithmetic::frame::Frame;
use crate::error::limit;
use crate::rational::{Matrix, Span, integral_relations};
use crate::{Context, Result};

/// The most for the last derived degree times dim U. At this size g_n and h_n take some seconds.
const LARGEST_SIZE: usize = 1 << 18;

/// The reduced T-sequence of the elements that are 1 modulo `level`.
pub(crate) fn by_derived_representations(
    group: &Unipotent,
    frame: &Frame,
    level: &Natural,
    context: &Context,
) -> Result<TSequence> {
    let (n, mut layers) = (frame.degree(), frame.layers.clone());
    let mut algebra: Vec<_> = group.directions.iter().map(|x| x.matrix.clone()).collect();
    if *level != 1 {
        // The action of g ⊕ 1 on the pairs (v, w) with v ≡ w modulo the level.
        let widen = |x: &Matrix| {
            let parts = [x.clone(), -&x.divided(level)];
            Matrix::assembled((2 * n, 2 * n), &parts, |part, i, j| Some((i, part * n + j)))
        };
        algebra = algebra.iter().map(widen).collect();
        layers.resize(2 * n, frame.depth());
    }
    require_feasible(&layers, frame.depth(), algebra.len())?;
    let matrices = recurse(&algebra, &layers, frame.depth(), context)?;
    let matrices = matrices.iter().map(|g| g.submatrix(0..n, 0..n)).collect();
    TSequence::from_matrices(matrices, group, context)
}

fn require_feasible(layers: &[usize], depth: usize, dimension: usize) -> Result<()> {
    let mut sizes = vec![0usize; depth + 1];
    layers.iter().for_each(|&layer| sizes[layer] += 1);
    while sizes.len() > 1 {
        sizes = sizes.windows(2).map(|pair| pair[0].saturating_add(pair[1])).collect();
    }
    if sizes[0].saturating_mul(dimension) > LARGEST_SIZE {
        return Err(limit!(
            "the derived method doubles the degree at each of {depth} steps, and cannot finish at \
             this size; leave out `Problem::method` to use the default method, `bands`"
        ));
    }
    Ok(())
}

/// A T-sequence for the group with this basis of its Lie algebra, where coordinate i lies in
/// `layers[i]`, which is at most `depth`.
fn recurse(
    algebra: &[Matrix],
    layers: &[usize],
    depth: usize,
    context: &Context,
) -> Result<Vec<Matrix>> {
    if algebra.is_empty() {
        return Ok(Vec::new());
    }
    let shape = algebra[0].shape();
    // Steps 2 to 4: the derived action, its image and kernel, and the recursion.
    let derived = Derived::new(layers, depth);
    let images: Vec<_> = algebra.iter().map(|x| derived.action(x)).collect();
    let basis: Vec<_> = Span::of(&images, context)?.basis().cloned().collect();
    let quotient = recurse(&basis, &derived.layers, depth - 1, context)?;
    context.report("derived representation", depth, None)?;

    // Step 7: preimages, through the logarithms.
    let logs = quotient.iter().map(|q| q.log(context)).collect::<Result<Vec<_>>>()?;
    let flat = Matrix::flatten(&images.iter().chain(&logs).collect::<Vec<_>>());
    let action = flat.row_range(0..images.len());
    let preimages = action.coordinates(&flat.row_range(images.len()..flat.rows()), context)?;
    let lift = |i| preimages.combine_by_row(i, shape, algebra).exp(context).map(Element::from);
    let lifts = (0..logs.len()).map(lift).collect::<Result<Vec<_>>>()?;
    let kernel = action.kernel(context)?;
    let kernel: Vec<_> =
        (0..kernel.rows()).map(|i| kernel.combine_by_row(i, shape, algebra)).collect();

    // Steps 5, 6 and 8: the errors, in a basis of Γ that ends with one of Γ ∩ W'.
    let error = |x: &Matrix| x.masked(|i, j| layers[i] == 0 && layers[j] == depth);
    let errors = lifts.iter().map(|g| &g.matrix).chain(&kernel).map(error);
    let errors = Matrix::flatten(&errors.collect::<Vec<_>>());
    let central = errors.row_range(lifts.len()..errors.rows());
    let gamma = Matrix::identity(errors.columns()).through(&[&central], context)?;
    let (size, outside) = (gamma.rows(), gamma.rows() - kernel.len());
    let n_l = central.coordinates(&gamma.row_range(outside..size), context)?;
    let n_l: Vec<_> = (0..kernel.len()).map(|i| n_l.combine_by_row(i, shape, &kernel)).collect();
    let coordinates = gamma.coordinates(&errors.row_range(0..lifts.len()), context)?;

    // Steps 9 to 11: the relations modulo Γ + W', and the corrected products.
    let relations = integral_relations(&coordinates.column_range(0..outside), context)?;
    let excess = &relations * &coordinates.column_range(outside..size);
    let mut sequence = Vec::new();
    for i in 0..lifts.len() {
        let mut g = Element::from((-&excess.combine_by_row(i, shape, &n_l)).plus_scalar(1));
        for (at, e) in relations.row_numerators(i) {
            g = g.times_power(&lifts[at.column()], e, context)?;
        }
        sequence.push(g.matrix);
    }
    sequence.extend(n_l.iter().map(|x| x.plus_scalar(1)));
    Ok(sequence)
}

/// The derived space (§2), with the chain V_i ⊕ V_(i+1)/V_1 as in Pavan's thesis.
struct Derived {
    /// Where each coordinate goes in the quotient and in the subspace, if it occurs there.
    places: [Vec<Option<usize>>; 2],
    layers: Vec<usize>,
}

impl Derived {
    fn new(old: &[usize], depth: usize) -> Self {
        let mut layers = Vec::new();
        let places = [0, 1].map(|shift| {
            let place = |layer: &usize| {
                layers.push(layer.checked_sub(shift).filter(|&layer| layer < depth)?);
                Some(layers.len() - 1)
            };
            old.iter().map(place).collect()
        });
        Self { places, layers }
    }

    fn action(&self, x: &Matrix) -> Matrix {
        let shape = (self.layers.len(), self.layers.len());
        Matrix::assembled(shape, &[x, x], |part, i, j| {
            self.places[part][i].zip(self.places[part][j])
        })
    }
}
