//! The powers and commutators of a group of class 2, as maps from V = P/Φ(P) to W = Φ(P).

use crate::pc::linear::{Digit, Prime, Vector, transpose};
use crate::pc::{Relator, Weighted};

pub(super) struct Algebra {
    pub(super) prime: Prime,
    /// The dimension of W.
    pub(super) width: usize,
    /// `brackets[i][j]` is the product of the j-th basis vector with the i-th.
    brackets: Vec<Vec<Vector>>,
    powers: Vec<Vector>,
    /// Whether (v + w)² = v² + w² + [v, w]. Otherwise powers are linear.
    is_quadratic: bool,
}

impl Algebra {
    /// The algebra of the first two layers.
    pub(super) fn of(group: &Weighted) -> Self {
        let (prime, rank) = (group.prime(), group.rank());
        let brackets =
            (0..rank).map(|i| (0..rank).map(|j| group.bracket(j, i)).collect()).collect();
        let powers = (0..rank).map(|j| group.leading_value(Relator::Power(j))).collect();
        Self {
            prime,
            width: group.layer(2).len(),
            brackets,
            powers,
            is_quadratic: prime.get() == 2,
        }
    }

    /// The dimension of V.
    pub(super) fn rank(&self) -> usize {
        self.powers.len()
    }

    /// The algebra on V* whose products are the values on the relations of this one.
    pub(super) fn dual(&self) -> Self {
        let (prime, rank) = (self.prime, self.rank());
        let pairs = (0..rank).flat_map(|j| (0..j).map(move |i| (j, i)));
        let commutators = pairs.clone().map(|(j, i)| self.brackets[i][j].clone());
        let products: Vec<_> = self.powers.iter().cloned().chain(commutators).collect();
        let relations = prime.kernel(&products);
        let mut values = transpose(&relations, products.len()).into_iter();
        let powers: Vec<_> = values.by_ref().take(rank).collect();
        // For p = 2 a relation is a symmetric tensor, and the powers are its diagonal.
        let diagonal = |j: usize| match self.is_quadratic {
            true => powers[j].clone(),
            false => Vector::zero(relations.len()),
        };
        let mut brackets: Vec<_> = (0..rank).map(|j| vec![diagonal(j); rank]).collect();
        for ((j, i), mut value) in pairs.zip(values) {
            brackets[i][j] = value.clone();
            prime.scale(&mut value, prime.negate(1));
            brackets[j][i] = value;
        }
        Self { prime, width: relations.len(), brackets, powers, is_quadratic: false }
    }

    /// The matrix of x ↦ [x, v].
    pub(super) fn adjoint(&self, v: &[Digit]) -> Vec<Vector> {
        let mut matrix = vec![Vector::zero(self.width); self.rank()];
        for (rows, &factor) in self.brackets.iter().zip(v).filter(|(_, factor)| **factor != 0) {
            matrix
                .iter_mut()
                .zip(rows)
                .for_each(|(sum, row)| self.prime.add_multiple(sum, row, factor));
        }
        matrix
    }

    /// The matrix of the powers, if they are linear.
    pub(super) fn linear_powers(&self) -> Option<&[Vector]> {
        (!self.is_quadratic).then_some(&self.powers)
    }

    pub(super) fn power(&self, v: &[Digit]) -> Vector {
        let mut power = self.prime.combine(v, &self.powers, self.width);
        for j in (1..v.len()).filter(|&j| self.is_quadratic && v[j] != 0) {
            let cross = self.prime.combine(&v[..j], &self.brackets[j], self.width);
            self.prime.add_multiple(&mut power, &cross, 1);
        }
        power
    }
}
