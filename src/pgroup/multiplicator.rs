//! How Aut(P) acts on the multiplicator, and how a stabiliser gives the automorphisms of a
//! descendant (Schwingel, section 1.2).
//!
//! An automorphism is given by the images of the generators of weight 1. It acts on *forms*, the
//! linear functionals on the tails of the cover, by f ↦ f∘α. So "α then β" is α∘β, and the matrices
//! here are transposes.

use crate::aut::Generators;
use crate::finite::{Field, Matrix};
use crate::pc::linear::{Vector, depth};
use crate::pc::{Cover, Element, Group, Relator, Weighted};

/// The images in `target` of the first `count` pc generators.
pub(crate) fn table(
    group: &Weighted,
    images: &[Element],
    count: usize,
    target: &Group,
) -> Vec<Element> {
    let mut table = Vec::with_capacity(count);
    table.extend_from_slice(images);
    table.iter_mut().for_each(|image| image.resize(target.len()));
    group.extend_images(&mut table, count, target);
    table
}

/// The matrix of an automorphism on the forms.
pub(crate) fn action(
    group: &Weighted,
    cover: &Cover<'_>,
    field: Field,
    images: &[Element],
) -> Matrix {
    let (n, rank, prime) = (group.group.len(), cover.multiplicator_rank(), group.prime());
    // What is trivial modulo P_(k+1) moves the term of weight w only by that of weight w + k.
    let heaviest_moved = group.class() + 1 - fixed_layers(group, images);
    let table = table(group, images, group.end(heaviest_moved), &cover.group);
    let mut matrix = Matrix::identity(field, rank);
    for tail in 0..rank {
        let relator = cover.relator(tail);
        if group.relator_weight(relator) > heaviest_moved {
            break;
        }
        // For [x, y] = w, the sides xy and yxw need no inverse.
        let (left, mut right) = match relator {
            Relator::Power(_) => (relator.evaluate(&cover.group, &table), cover.group.product()),
            Relator::Commutator(j, i) => {
                let mut right = cover.group.starting(&table[i]);
                right.times(&table[j]);
                (cover.group.multiply(&table[j], &table[i]), right)
            }
        };
        let right = right.times_image(group.value(relator).iter().copied(), &table).finish();
        for (row, (&a, &b)) in left[n..].iter().zip(&right[n..]).enumerate() {
            if a != b || row == tail {
                matrix.set(row, tail, prime.subtract(a, b));
            }
        }
    }
    matrix
}

/// The greatest k for which an automorphism is the identity modulo P_(k+1).
fn fixed_layers(group: &Weighted, images: &[Element]) -> usize {
    let first_change = |(i, image): (usize, &Element)| {
        image.iter().enumerate().position(|(j, &exponent)| exponent != u32::from(i == j))
    };
    let first = images.iter().enumerate().filter_map(first_change).min();
    first.map_or(group.class(), |j| group.weight(j) - 1)
}

/// The matrix of an automorphism on the dual of P/Φ(P).
pub(crate) fn top(field: Field, images: &[Element]) -> Matrix {
    Matrix::from_fn(field, images.len(), images.len(), |i, j| images[j][i])
}

/// The automorphism of an elementary abelian group that has this [`top`].
pub(crate) fn with_top(top: &Matrix) -> Vec<Element> {
    let column = |j| (0..top.rows()).map(|i| top.get(i, j)).collect();
    (0..top.columns()).map(column).collect()
}

/// α∘β.
pub(crate) fn compose(group: &Weighted, alpha: &[Element], beta: &[Element]) -> Vec<Element> {
    let table = table(group, alpha, group.group.len(), &group.group);
    beta.iter().map(|x| group.group.image(x, &table)).collect()
}

/// The inverse of an automorphism, found layer by layer.
pub(crate) fn invert(group: &Weighted, images: &[Element]) -> Vec<Element> {
    let (arithmetic, prime, n) = (&group.group, group.prime(), group.group.len());
    let table = table(group, images, n, arithmetic);
    let mut preimages = vec![Vector::zero(n); images.len()];
    for layer in (1..=group.class()).map(|weight| group.layer(weight)) {
        let rows: Vec<Vector> =
            table[layer.clone()].iter().map(|x| x[layer.clone()].into()).collect();
        let inverse = prime.matrix_inverse(&rows).expect("an automorphism is onto each layer");
        for (i, preimage) in preimages.iter_mut().enumerate() {
            let reached = arithmetic.image(preimage, &table);
            let rest = arithmetic.divide(&reached, &arithmetic.generator(i));
            debug_assert!(depth(&rest).is_none_or(|j| j >= layer.start));
            let step = prime.combine(&rest[layer.clone()], &inverse, layer.len());
            preimage[layer.clone()].copy_from_slice(&step);
        }
    }
    preimages
}

/// The automorphisms of a descendant, from the stabiliser of its allowable subgroup
/// (Schwingel, Theorem 1.1).
pub(crate) fn lift(descendant: &Weighted, mut stabiliser: Generators) -> Generators {
    let (rank, n) = (descendant.rank(), descendant.group.len());
    let Generators { tops, base, .. } = &mut stabiliser;
    tops.iter_mut().chain(&mut *base).flatten().for_each(|image| image.resize(n));
    for j in descendant.layer(descendant.class()) {
        base.extend((0..rank).map(|i| {
            let mut images: Vec<_> = (0..rank).map(|k| Vector::unit(n, k)).collect();
            images[i][j] = 1;
            images
        }));
    }
    stabiliser
}
