//! Nondegenerate symplectic, unitary and quadratic forms on K^n: Witt bases, and isometries.
//!
//! The form b is linear in its first argument, and b(y, x) is ε times the conjugate of b(x, y). It
//! is given by a *half*: a sesquilinear h with b(x, y) = h(x, y) + ε conj(h(y, x)). So one set of
//! formulas serves every kind and characteristic. A Witt basis takes O(n³) operations in K.

use super::frame::stacked;
use super::scalars::{Scalars, divide};
use crate::context::Random;
use crate::finite::{Matrix, Sifter};
use crate::{Context, Result};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Symplectic,
    Unitary,
    Orthogonal,
}

pub(super) struct Form {
    pub(super) scalars: Scalars,
    pub(super) kind: Kind,
    gram: Matrix,
    half: Matrix,
    /// A Witt basis: vectors u and v of norm 0 with b(u, v) = 1, in mutually orthogonal planes.
    pub(super) planes: Vec<[Matrix; 2]>,
    /// A basis of the complement of the planes, in which only 0 has norm 0.
    pub(super) kernel: Vec<Matrix>,
}

impl Form {
    /// The form with the given Gram matrix, where h is `diagonal` on the unit vectors.
    pub(super) fn new(
        scalars: &Scalars,
        kind: Kind,
        (gram, diagonal): (Matrix, &[Matrix]),
        random: &mut Random,
        context: &Context,
    ) -> Result<Self> {
        let half = scalars.matrix(diagonal.len(), |i, j| match i.cmp(&j) {
            std::cmp::Ordering::Less => scalars.element(&scalars.coordinates(&gram, i, j)),
            std::cmp::Ordering::Equal => diagonal[i].clone(),
            std::cmp::Ordering::Greater => scalars.zero(),
        });
        let kernel = scalars.unit_vectors(diagonal.len());
        let mut form =
            Self { scalars: scalars.clone(), kind, gram, half, planes: Vec::new(), kernel };
        while let Some(vector) = form.singular_vector(random, context)? {
            form.split_off(vector);
        }
        Ok(form)
    }

    /// The column of the conjugates of a vector's entries.
    fn column(&self, y: &Matrix) -> Matrix {
        let (k, e) = (&self.scalars, self.scalars.degree());
        stacked(k.field(), e, (0..y.columns() / e).map(|j| k.conjugate(&k.coordinates(y, 0, j))))
    }

    /// The matrix of x ↦ b(x, y).
    pub(super) fn functional(&self, y: &Matrix) -> Matrix {
        &self.gram * &self.column(y)
    }

    pub(super) fn pair(&self, x: &Matrix, y: &Matrix) -> Matrix {
        x * &self.functional(y)
    }

    /// h(x, x).
    pub(super) fn half(&self, x: &Matrix) -> Matrix {
        &(x * &self.half) * &self.column(x)
    }

    /// The value of the quadratic form, or else b(x, x).
    pub(super) fn norm(&self, x: &Matrix) -> Matrix {
        if self.kind == Kind::Orthogonal { self.half(x) } else { self.pair(x, x) }
    }

    /// ε times `x`.
    pub(super) fn signed(&self, x: &Matrix) -> Matrix {
        if self.kind == Kind::Symplectic { x.negated() } else { x.clone() }
    }

    /// The Witt basis: the planes in turn, and the kernel.
    pub(super) fn basis(&self) -> Vec<Matrix> {
        self.planes.iter().flatten().chain(&self.kernel).cloned().collect()
    }

    /// A uniformly random vector in the span of the kernel.
    pub(super) fn random_vector(&self, random: &mut Random) -> Matrix {
        let terms = self.kernel.iter().map(|x| &self.scalars.random(random) * x);
        terms.reduce(|sum, term| &sum + &term).expect("the kernel is not zero")
    }

    /// A vector `start` + t `step` of the given norm. It is found if the equation for t has two
    /// roots, which the involution fixes.
    fn on_line(
        &self,
        (start, step): (&Matrix, &Matrix),
        norm: &Matrix,
        random: &mut Random,
        context: &Context,
    ) -> Result<Option<Matrix>> {
        context.check()?;
        let (constant, square) = (self.norm(start), self.norm(step));
        if square.is_zero() {
            return Ok(Some(step.clone()).filter(|_| norm.is_zero()));
        }
        let linear = &(&self.norm(&(start + step)) - &constant) - &square;
        let (b, c) = (divide(&linear, &square), divide(&(&constant - norm), &square));
        let root = self.scalars.root((&b, &c), random, context)?;
        Ok(root.map(|t| start + &(&t * step)).filter(|x| self.norm(x) == *norm))
    }

    /// A nonzero vector of the given norm in the span of the kernel, which must hold one.
    fn with_norm(&self, norm: &Matrix, random: &mut Random, context: &Context) -> Result<Matrix> {
        loop {
            let line = (&self.random_vector(random), &self.random_vector(random));
            if let Some(x) = self.on_line(line, norm, random, context)?.filter(|x| !x.is_zero()) {
                return Ok(x);
            }
        }
    }

    fn singular_vector(&self, random: &mut Random, context: &Context) -> Result<Option<Matrix>> {
        let zero = self.scalars.zero();
        match (&self.kernel[..], self.kind) {
            ([] | [_], _) => Ok(None),
            ([x, y], Kind::Orthogonal) => self.on_line((x, y), &zero, random, context),
            _ => self.with_norm(&zero, random, context).map(Some),
        }
    }

    /// Moves a plane through the singular vector u out of the kernel.
    fn split_off(&mut self, u: Matrix) {
        let partner = self.kernel.iter().find(|x| !self.pair(&u, x).is_zero());
        let partner = partner.expect("the form is nondegenerate");
        let scale = self.scalars.conjugate(&divide(self.scalars.one(), &self.pair(&u, partner)));
        let v = &scale * partner;
        let v = &v - &(&self.half(&v) * &u);
        let projection = &(&self.functional(&v) * &u) + &(&self.signed(&self.functional(&u)) * &v);
        let mut span = Sifter::new(u.field(), u.columns());
        self.kernel.iter_mut().for_each(|x| *x = &*x - &(&*x * &projection));
        self.kernel.retain(|x| (0..x.rows()).all(|i| span.insert(x.row(i))));
        self.planes.push([u, v]);
    }

    /// The matrix that takes the Witt basis to `images`.
    pub(super) fn matrix_to(&self, images: Vec<Matrix>) -> Matrix {
        let rows = |vectors| stacked(self.gram.field(), self.gram.rows(), vectors);
        &rows(self.basis()).inverse().expect("it is a basis") * &rows(images)
    }

    /// An isometry from this form to another of the same kind and size, if there is one.
    pub(super) fn isometry(
        &self,
        other: &Self,
        random: &mut Random,
        context: &Context,
    ) -> Result<Option<Matrix>> {
        let kernel = match (&self.kernel[..], &other.kernel[..]) {
            ([], []) => Some(Vec::new()),
            ([x], [_]) if self.kind == Kind::Unitary => {
                Some(vec![other.with_norm(&self.norm(x), random, context)?])
            }
            ([x], [y]) => {
                other.on_line((&y.scaled(0), y), &self.norm(x), random, context)?.map(|x| vec![x])
            }
            ([x, y], [a, b]) => {
                let first = other.with_norm(&self.norm(x), random, context)?;
                let (s, t) = (other.pair(a, &first), other.pair(b, &first));
                let (value, vector) = if s.is_zero() { (&t, b) } else { (&s, a) };
                let start = &divide(&self.pair(y, x), value) * vector;
                let step = &(&t * a) - &(&s * b);
                let second = other.on_line((&start, &step), &self.norm(y), random, context)?;
                second.map(|second| vec![first, second])
            }
            _ => None,
        };
        let planes = other.planes.iter().flatten().cloned();
        Ok(kernel.map(|kernel| self.matrix_to(planes.chain(kernel).collect())))
    }
}
