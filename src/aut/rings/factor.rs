//! What the pairing of the spaces with their duals becomes on one class of indecomposable summands.
//!
//! Modulo its radical the algebra is a product of rings M(n,K), one for each class. The pairing
//! matches each class with a dual class. A unit that keeps the pairing acts on two different dual
//! classes by any matrix of GL(n,K) and its inverse transpose, and on a self-dual class by an
//! isometry of a form on K^n. For p = 2 fixed quadratic forms on V may refine that form.

use super::classical::Classical;
use super::form::{Form, Kind};
use super::frame::{Blocks, V, folded, stacked};
use super::ring::{Local, Ring};
use super::scalars::{Scalars, divide, powers, unit_group};
use crate::context::Random;
use crate::error::internal;
use crate::finite::{Cyclic, Matrix, Subspace};
use crate::{Context, Result};

/// The residue field K of the endomorphisms of a summand, as it acts on one line of the socle.
pub(super) struct Residue {
    pub(super) scalars: Scalars,
    /// The basis s, sζ, sζ², ... of the line, in the coordinates of the summand.
    pub(super) line: Matrix,
    /// A vector of the line, times this, is its coordinates.
    solver: Matrix,
    /// An endomorphism ζ whose residue generates the units, and its first e powers.
    primitive: Matrix,
    basis: Vec<Matrix>,
}

impl Residue {
    fn new(ring: &Ring<'_>, socle: &Local, random: &mut Random, context: &Context) -> Result<Self> {
        let (field, class) = (ring.frame.field, &ring.structure.classes[socle.class]);
        let units = unit_group(field, class.degree, context)?;
        let (primitive, line) = loop {
            let coefficients = Matrix::random(field, 1, class.endomorphisms.len(), random);
            let element = Matrix::combination(&class.endomorphisms, &coefficients);
            let Cyclic { basis, order } = Cyclic::new(socle.generator.clone(), &element);
            if order.coefficient(0) != 0 && units.has_primitive_root(&order, context)? {
                break (element, basis);
            }
        };
        let pivots = line.clone().echelonise();
        let selection = Matrix::identity(field, class.size).select_columns(&pivots);
        let solver = divide(&selection, &line.select_columns(&pivots));
        let scalars = Scalars::new(&(&line * &primitive) * &solver, units.primes().to_vec());
        Ok(Self { scalars, line, solver, basis: powers(&primitive, class.degree), primitive })
    }

    fn of(&self, endomorphism: &Matrix) -> Matrix {
        &(&self.line * endomorphism) * &self.solver
    }

    /// A block matrix of endomorphisms that has the given residues.
    pub(super) fn lift(&self, matrix: &Matrix) -> Matrix {
        let (e, size) = (self.scalars.degree(), self.line.columns());
        let (rows, columns) = (matrix.rows() / e, matrix.columns() / e);
        let mut lift = Matrix::zero(matrix.field(), rows * size, columns * size);
        for (i, j) in (0..rows).flat_map(|i| (0..columns).map(move |j| (i, j))) {
            let block = Matrix::combination(&self.basis, &self.scalars.coordinates(matrix, i, j));
            lift.set_block(i * size, j * size, &block);
        }
        lift
    }
}

/// Reads a quadratic form on K^n from quadratic forms on V; see "Characteristic 2" in docs/aut.md.
struct Refinement {
    /// The quadratic maps on the summand that depend on the radical.
    noise: Subspace,
    /// Modulo those, the maps that stand for the basis of K.
    scale: Matrix,
}

/// How the form on a self-dual class is read.
struct Reading {
    kind: Kind,
    /// The inverse of the pairing of the summand with itself that serves as the unit.
    unpair: Matrix,
    /// The scalar that makes the form symmetric, alternating or hermitian.
    scale: Matrix,
    refinement: Option<Refinement>,
}

pub(super) struct Factor {
    pub(super) class: usize,
    dual: usize,
    pub(super) residue: Residue,
    /// The pairing of the class with its dual.
    gram: Matrix,
    form: Option<(Reading, Form)>,
}

/// The composites of the quadratic `forms` on V with a linear map into V, as one vector.
fn pulled_back(forms: &[Matrix], left: &Matrix, right: &Matrix) -> Matrix {
    let right = right.transposed();
    let values = forms.iter().map(|form| folded(&(&(left * form) * &right)));
    stacked(left.field(), left.rows(), values).flattened()
}

/// The class that is dual to `class`, a copy in it whose pairing with the first is an isomorphism,
/// and the inverse of that pairing. A bijection is one only if it has a bijection going back.
pub(super) fn dual_class(ring: &Ring<'_>, class: usize) -> Result<(usize, usize, Matrix)> {
    let (structure, first) = (&ring.structure, ring.structure.copy(class, 0));
    let with_first = |rows: &Matrix| ring.frame.gram(&rows.row_range(first.clone()), rows);
    let (gram, back) = (with_first(&structure.basis), with_first(&structure.inverse.transposed()));
    let classes =
        (0..structure.classes.len()).filter(|&b| ring.structure.copy(b, 0).len() == first.len());
    let mut copies = classes.flat_map(|b| (0..ring.structure.copies(b)).map(move |j| (b, j)));
    let perfect = |(b, j)| {
        let inverse =
            |matrix: &Matrix| matrix.block(0..first.len(), ring.structure.copy(b, j)).inverse();
        Some((b, j, inverse(&back).and(inverse(&gram))?))
    };
    copies.find_map(perfect).ok_or_else(|| internal!("a summand has no dual"))
}

impl Factor {
    /// The factor of the class of `socle`, where the `quadratic` forms on V are to be kept as well.
    /// Their polar forms must be facts. There is none if p = 2 and the form is of no known kind.
    pub(super) fn new(
        ring: &Ring<'_>,
        socle: &Local,
        quadratic: &[Matrix],
        random: &mut Random,
        context: &Context,
    ) -> Result<Option<Self>> {
        let (class, identity) = (socle.class, ring.frame.identity());
        let (dual, partner, unpair) = dual_class(ring, class)?;
        let gram = ring.frame.gram(&ring.rows(class), &ring.rows(dual));
        let residue = Residue::new(ring, socle, random, context)?;
        let mut factor = Self { class, dual, residue, gram, form: None };
        if dual != class {
            return Ok(Some(factor));
        }
        let mut reading = factor.reading(unpair);
        if reading.kind == Kind::Symplectic && !quadratic.is_empty() {
            reading.refinement = factor.refinement(ring, partner, quadratic);
            reading.kind =
                if reading.refinement.is_some() { Kind::Orthogonal } else { reading.kind };
        }
        let form = factor.read(ring, &reading, (&identity, quadratic), random, context)?;
        Ok(form.map(|form| Self { form: Some((reading, form)), ..factor }))
    }

    pub(super) fn form(&self) -> Option<&Form> {
        self.form.as_ref().map(|(_, form)| form)
    }

    fn reading(&mut self, unpair: Matrix) -> Reading {
        let (pairing, residue) = (unpair.inverse().expect("it is an inverse"), &mut self.residue);
        let conjugate = residue.of(&(&(&pairing * &residue.primitive.transposed()) * &unpair));
        residue.scalars.set_involution(&conjugate);
        let (k, sign) = (&residue.scalars, residue.of(&(&pairing.transposed() * &unpair)));
        let scale = |c: &Matrix| &k.conjugate(c) + &(&k.conjugate(&sign) * c);
        let (kind, scale) = match k.has_involution() {
            true if scale(k.one()).is_zero() => (Kind::Unitary, scale(&k.primitive)),
            true => (Kind::Unitary, scale(k.one())),
            // Over GF(2) a single copy is never alternating.
            false if sign != k.one().negated() || self.gram.rows() == unpair.rows() => {
                (Kind::Orthogonal, k.one().clone())
            }
            false => (Kind::Symplectic, k.one().clone()),
        };
        Reading { kind, unpair, scale, refinement: None }
    }

    fn refinement(
        &self,
        ring: &Ring<'_>,
        partner: usize,
        quadratic: &[Matrix],
    ) -> Option<Refinement> {
        let polars: Vec<_> = quadratic.iter().map(|form| form + &form.transposed()).collect();
        let [first, second] = [0, partner].map(|copy| ring.embedding(self.class, copy, V));
        let cross_term = |map: &Matrix| pulled_back(&polars, &(map * &first), &second);
        let (field, length) = (ring.frame.field, quadratic.len() * first.rows().pow(2));
        let mut noise = Matrix::zero(field, 0, length);
        for (to, maps) in ring.arrows(self.class) {
            for embedding in (0..ring.structure.copies(to)).map(|copy| ring.embedding(to, copy, V))
            {
                let images = maps.iter().map(|map| map * &embedding);
                images.for_each(|y| noise.append(&pulled_back(quadratic, &y, &y)));
            }
            maps.iter().filter(|_| to == self.class).for_each(|map| noise.append(&cross_term(map)));
        }
        let noise = Subspace::span(noise);
        let scale =
            noise.residues(&stacked(field, length, self.residue.basis.iter().map(cross_term)));
        (!scale.is_zero()).then_some(Refinement { noise, scale })
    }

    /// The form that `x` pulls back from the pairing and from the `quadratic` forms on its image.
    fn read(
        &self,
        ring: &Ring<'_>,
        Reading { kind, unpair, scale, refinement }: &Reading,
        (x, quadratic): (&Blocks, &[Matrix]),
        random: &mut Random,
        context: &Context,
    ) -> Result<Option<Form>> {
        let (k, size, rows) =
            (&self.residue.scalars, unpair.rows(), ring.frame.moved(&ring.rows(self.class), x));
        let (pairing, copies) = (ring.frame.gram(&rows, &rows), ring.structure.copies(self.class));
        let entry = |i: usize, j: usize| {
            let block = pairing.block(i * size..(i + 1) * size, j * size..(j + 1) * size);
            scale * &self.residue.of(&(&block * unpair))
        };
        let half = |i: usize| match (refinement, kind, k.field().order()) {
            (Some(Refinement { noise, scale }), ..) => {
                let copy = &ring.embedding(self.class, i, V) * &x[V];
                let value = noise.residues(&pulled_back(quadratic, &copy, &copy));
                let relation = scale.above(&value).nullspace();
                let is_solved = relation.rows() == 1 && entry(i, i).is_zero();
                is_solved.then(|| k.element(&relation.block(0..1, 0..k.degree())))
            }
            (_, Kind::Symplectic, _) => Some(entry(i, i)).filter(Matrix::is_zero),
            (_, Kind::Orthogonal, 2) => Some(entry(i, i)),
            (_, Kind::Unitary, 2) => {
                let trace = &k.primitive + &k.conjugate(&k.primitive);
                Some(&entry(i, i) * &divide(&k.primitive, &trace))
            }
            _ => Some(entry(i, i).scaled(k.field().inv(2))),
        };
        let Some(diagonal) = (0..copies).map(half).collect::<Option<Vec<_>>>() else {
            return Ok(None);
        };
        Form::new(k, *kind, (k.matrix(copies, entry), &diagonal), random, context).map(Some)
    }

    /// An action on the class after which `x` keeps the pairing there, and takes the quadratic
    /// forms to `quadratic`, modulo the radical; if there is one.
    pub(super) fn correction(
        &self,
        ring: &Ring<'_>,
        (x, quadratic): (&Blocks, &[Matrix]),
        random: &mut Random,
        context: &Context,
    ) -> Result<Option<Matrix>> {
        let Some((reading, form)) = &self.form else {
            let [left, right] = [self.class, self.dual].map(|c| ring.frame.moved(&ring.rows(c), x));
            let gram = ring.frame.gram(&left, &right);
            return Ok(Some(divide(&self.gram, &gram)));
        };
        let Some(image) = self.read(ring, reading, (x, quadratic), random, context)? else {
            return Ok(None);
        };
        Ok(form.isometry(&image, random, context)?.map(|matrix| self.residue.lift(&matrix)))
    }

    pub(super) fn group(
        &self,
        ring: &Ring<'_>,
        random: &mut Random,
        context: &Context,
    ) -> Result<Classical> {
        match self.form() {
            Some(form) => Classical::isometries(form, random, context),
            None => Ok(Classical::general_linear(
                &self.residue.scalars,
                ring.structure.copies(self.class),
            )),
        }
    }

    /// The unit of the algebra for a member of [`Self::group`].
    pub(super) fn unit(&self, ring: &Ring<'_>, matrix: &Matrix) -> Blocks {
        let action = self.residue.lift(matrix);
        let on_dual = (self.dual != self.class).then(|| {
            let inverse = (&action * &self.gram).inverse().expect("the pairing is perfect");
            (self.dual, (&inverse * &self.gram).transposed())
        });
        ring.unit(on_dual.into_iter().chain([(self.class, action)]))
    }
}
