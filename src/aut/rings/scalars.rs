//! A finite field K with an involution, of any size, held as e by e matrices over GF(p).
//!
//! A vector of K^n is then an e by ne matrix, and a matrix over K a block matrix. So the linear
//! algebra over K is that of [`crate::finite`].

use malachite::Natural;
use malachite::base::num::arithmetic::traits::Pow;

use crate::context::Random;
use crate::error::limit;
use crate::finite::{Field, Matrix};
use crate::normaliser::UnitGroup;
use crate::{Context, Result};

/// The units of GF(p^`degree`), whose order has to be factored for generation to be proved.
pub(super) fn unit_group(field: Field, degree: usize, context: &Context) -> Result<UnitGroup> {
    let (units, p) = (UnitGroup::new(field, degree, context)?, field.order());
    let refusal = || {
        limit!("the group acts over GF({p}^{degree}), and {p}^{degree} - 1 is too hard to factor")
    };
    if units.is_factored() { Ok(units) } else { Err(refusal()) }
}

/// 1, x, x², ..., `count` of them.
pub(super) fn powers(x: &Matrix, count: usize) -> Vec<Matrix> {
    let one = Matrix::identity(x.field(), x.rows());
    std::iter::successors(Some(one), |power| Some(power * x)).take(count).collect()
}

/// The quotient of two elements, of which the second is not zero.
pub(super) fn divide(a: &Matrix, b: &Matrix) -> Matrix {
    a * &b.inverse().expect("the divisor is not zero")
}

#[derive(Clone)]
pub(super) struct Scalars {
    /// A generator ζ of the units: a companion matrix. So the first row of an element lists its
    /// coordinates in the basis.
    pub(super) primitive: Matrix,
    /// 1, ζ, ..., ζ^(e-1).
    pub(super) basis: Vec<Matrix>,
    /// Their images under the involution.
    conjugates: Vec<Matrix>,
    /// The primes that divide |K| - 1.
    pub(super) primes: Vec<Natural>,
}

impl Scalars {
    /// The field with the trivial involution.
    pub(super) fn new(primitive: Matrix, primes: Vec<Natural>) -> Self {
        let basis = powers(&primitive, primitive.rows());
        Self { primitive, conjugates: basis.clone(), basis, primes }
    }

    /// Makes the involution the one that takes ζ to `conjugate`.
    pub(super) fn set_involution(&mut self, conjugate: &Matrix) {
        self.conjugates = powers(conjugate, self.degree());
    }

    pub(super) fn has_involution(&self) -> bool {
        self.conjugates != self.basis
    }

    pub(super) fn field(&self) -> Field {
        self.primitive.field()
    }

    pub(super) fn degree(&self) -> usize {
        self.basis.len()
    }

    pub(super) fn order(&self) -> Natural {
        Natural::from(self.field().order()).pow(self.degree() as u64)
    }

    pub(super) fn one(&self) -> &Matrix {
        &self.basis[0]
    }

    pub(super) fn zero(&self) -> Matrix {
        self.one().scaled(0)
    }

    pub(super) fn element(&self, coordinates: &Matrix) -> Matrix {
        Matrix::combination(&self.basis, coordinates)
    }

    pub(super) fn random(&self, random: &mut Random) -> Matrix {
        self.element(&Matrix::random(self.field(), 1, self.degree(), random))
    }

    pub(super) fn conjugate(&self, x: &Matrix) -> Matrix {
        Matrix::combination(&self.conjugates, x)
    }

    /// The coordinates of entry (i, j) of a matrix over K.
    pub(super) fn coordinates(&self, matrix: &Matrix, i: usize, j: usize) -> Matrix {
        let e = self.degree();
        matrix.block(i * e..i * e + 1, j * e..(j + 1) * e)
    }

    /// The square matrix over K with these entries.
    pub(super) fn matrix(&self, size: usize, entry: impl Fn(usize, usize) -> Matrix) -> Matrix {
        let e = self.degree();
        let mut matrix = Matrix::zero(self.field(), size * e, size * e);
        (0..size * size)
            .for_each(|n| matrix.set_block(n / size * e, n % size * e, &entry(n / size, n % size)));
        matrix
    }

    /// The standard basis of K^`size`.
    pub(super) fn unit_vectors(&self, size: usize) -> Vec<Matrix> {
        let e = self.degree();
        let identity = Matrix::identity(self.field(), size * e);
        (0..size).map(|i| identity.row_range(i * e..(i + 1) * e)).collect()
    }

    /// A root of t² + bt + c, if it has two. In characteristic 2 a double root is found as well.
    pub(super) fn root(
        &self,
        (b, c): (&Matrix, &Matrix),
        random: &mut Random,
        context: &Context,
    ) -> Result<Option<Matrix>> {
        if self.field().order() == 2 && b.is_zero() {
            return Ok(Some(c.big_pow(&(self.order() >> 1u32))));
        }
        let companion = self.zero().beside(self.one()).above(&c.beside(b).negated());
        if companion.big_pow(&self.order()) != companion {
            return Ok(None);
        }
        // The algebra that K and the companion matrix generate is K × K, and splits the plane.
        loop {
            let [shift, slope] = [(); 2].map(|()| {
                let scalar = self.random(random);
                self.matrix(2, |i, j| if i == j { scalar.clone() } else { self.zero() })
            });
            if let Some(lines) = (&shift + &(&slope * &companion)).fitting_split(random, context)? {
                let entry = |j| self.element(&self.coordinates(lines[0].basis(), 0, j));
                return Ok(Some(&divide(&entry(0), &entry(1)) - b));
            }
        }
    }
}
