//! The tensors of a p-group: its layers, its relations, and the obstructions to lifting.
//!
//! The dual of a layer is a space of forms, by the commutators and powers that span the layer. The
//! relations among those are a space of forms on the duals. An obstruction that is a coboundary is
//! a linear map from the relations to a deeper layer, known modulo a subspace.

use super::fact::Fact;
use super::frame::{Frame, ONE, Part, Space, V, dual, folded, restricted, stacked, unflattened};
use crate::aut::graded::Graded;
use crate::error::internal;
use crate::finite::{Field, Matrix, Subspace};
use crate::pc::linear::{Vector, to_finite};
use crate::pc::{Relator, Weighted};
use crate::{Context, Result};

/// Layers after the second are taken while the sorts have at most so many dimensions together, and
/// an obstruction if it needs no more than the second number. A node costs their cube.
const MOST_DIMENSIONS: (usize, usize) = (80, 300);

/// The most entries in an obstruction that is solved for. Elimination in so many takes a second.
const MOST_ERRORS: usize = 2000;

/// The residues of some matrices in one block of errors.
pub(in crate::aut) struct Cocycle {
    pub(in crate::aut) class: usize,
    /// The weight of the relators.
    pub(in crate::aut) weight: usize,
    /// The errors that the automorphisms trivial on V can clear.
    pub(in crate::aut) ambiguity: Subspace,
    /// Generators of the group, with their residues.
    pub(in crate::aut) values: Vec<(Matrix, Matrix)>,
    /// One more member, on which the solution is checked.
    pub(in crate::aut) witness: (Matrix, Matrix),
}

pub(in crate::aut) struct Tensors<'a> {
    weighted: &'a Weighted,
    pub(super) graded: &'a Graded,
    pub(super) frame: Frame,
    /// Characteristic subspaces of V.
    pub(super) facts: Vec<Fact>,
    /// The spaces of the first layers, and of the relations of some weights.
    layers: Vec<Space>,
    relations: Vec<(usize, Space)>,
}

impl<'a> Tensors<'a> {
    /// The graded algebra, with characteristic subspaces of V.
    pub(in crate::aut) fn new(
        weighted: &'a Weighted,
        graded: &'a Graded,
        subspaces: &[Vec<Vector>],
        field: Field,
    ) -> Self {
        let (d, class) = (graded.rank, weighted.class());
        let facts =
            subspaces.iter().map(|basis| Fact::subspace(V, to_finite(field, d, basis))).collect();
        let (frame, layers, relations) = (Frame::new(field, d), vec![V], Vec::new());
        let mut tensors = Self { weighted, graded, frame, facts, layers, relations };
        let next = graded.layers.first().map_or(0, |layer| layer.next);
        let relations = d * (d + 1) / 2 - next;
        if (1..next).contains(&relations) {
            tensors.relations(2);
        }
        // In class 2 the relations say all that the second layer does.
        let is_needed = if class == 2 { next <= 2 * relations } else { next <= relations };
        let fits = |weight| weighted.end(weight) <= MOST_DIMENSIONS.0 && class > 2;
        let last =
            (2..=class).take_while(|&weight| fits(weight) || weight == 2 && is_needed).last();
        tensors.layer(last.unwrap_or(1));
        tensors
    }

    /// Whether the frame determines the graded algebra.
    pub(super) fn is_whole(&self) -> bool {
        self.layers.len() == self.weighted.class()
    }

    fn layer(&mut self, weight: usize) -> Space {
        while self.layers.len() < weight {
            let (field, d, k) = (self.frame.field, self.graded.rank, self.layers.len() - 1);
            let (layer, space) = (&self.graded.layers[k], self.layers[k]);
            let mut brackets: Vec<_> =
                (0..layer.next).map(|n| to_finite(field, d, &layer.form(n))).collect();
            let power =
                |n| Matrix::from_fn(field, layer.powers.len(), 1, |j, _| layer.powers[j][n]);
            let parts = if k == 0 && field.order() == 2 {
                for (n, form) in brackets.iter_mut().enumerate() {
                    let half = |j: usize, i: usize| {
                        if j == i { layer.powers[j][n] } else { form.get(j, i) * u32::from(i < j) }
                    };
                    *form = folded(&Matrix::from_fn(field, d, d, half));
                }
                vec![Part { is_quadratic: true, ..Part::new(V, V, brackets) }]
            } else {
                vec![
                    Part::new(space, V, brackets),
                    Part::new(space, ONE, (0..layer.next).map(power).collect()),
                ]
            };
            self.layers.push(dual(self.frame.add_sort(parts)));
        }
        self.layers[weight - 1]
    }

    /// The space with a basis vector for each relator of the weight that is no definition.
    fn relations(&mut self, weight: usize) -> Space {
        if let Some(&(_, space)) = self.relations.iter().find(|(known, _)| *known == weight) {
            return space;
        }
        let (weighted, field, left) =
            (self.weighted, self.frame.field, dual(self.layer(weight - 1)));
        let (before, d) = (weighted.layer(weight - 1), weighted.rank());
        let tuple = |relator| {
            let (mut form, mut vector) =
                (Matrix::zero(field, before.len(), d), Matrix::zero(field, before.len(), 1));
            let value =
                weighted.value(relator).iter().take_while(|l| l.index() < weighted.end(weight));
            let definitions =
                value.map(|l| (weighted.definition(l.index()), field.neg(l.exponent)));
            for (term, coefficient) in definitions.chain([(relator, 1)]) {
                match term {
                    Relator::Power(j) => {
                        vector.set(j - before.start, 0, coefficient);
                        // For p = 2 the square of x is x ⊗ x.
                        if weight == 2 && field.order() == 2 {
                            form.set(j, j, coefficient);
                        }
                    }
                    Relator::Commutator(j, i) => {
                        form.set(j - before.start, i, coefficient);
                        if weight == 2 {
                            form.set(i, j, field.neg(coefficient));
                        }
                    }
                }
            }
            (form, vector)
        };
        let (forms, vectors) = weighted.proper_relators(weight).map(tuple).unzip();
        let space = self
            .frame
            .add_sort(vec![Part::new(left, dual(V), forms), Part::new(left, ONE, vectors)]);
        self.relations.push((weight, space));
        space
    }

    /// Adds a tensor whose stabiliser is the set on which a cocycle vanishes, and tells whether
    /// there is one. The cocycle's group must be the stabiliser of the tensors so far.
    pub(in crate::aut) fn add_obstruction(
        &mut self,
        cocycle: &Cocycle,
        context: &Context,
    ) -> Result<bool> {
        let Cocycle { class, weight, ambiguity, values, witness } = cocycle;
        let (field, errors, cleared) =
            (self.frame.field, ambiguity.ambient(), ambiguity.dimension());
        let columns = self.weighted.layer(*class).len();
        let (rows, smaller) = (errors / columns, (cleared + 1).min(errors - cleared));
        if errors > MOST_ERRORS || self.weighted.end(*class) + rows + smaller > MOST_DIMENSIONS.1 {
            return Ok(false);
        }
        let (relations, layer) = (self.relations(*weight), self.layer(*class));

        // The pairs of a map T and a scalar t for which g T g⁻¹ - T is t times the residue of g.
        let solve = |pairs: Matrix, (matrix, residue): &(Matrix, Matrix)| {
            context.check()?;
            let g =
                self.frame.extend(matrix).ok_or_else(|| internal!("a generator moves a tensor"))?;
            let back = g[dual(layer)].transposed();
            Ok(restricted(pairs, |pair| {
                let map = unflattened(pair, rows, columns);
                let change = (&(&(&g[relations] * &map) * &back) - &map).flattened();
                ambiguity.quotient_coordinates(&(&change - &residue.scaled(pair.get(0, errors))))
            }))
        };
        let pairs = values.iter().try_fold(Matrix::identity(field, errors + 1), solve)?;
        let Some(found) = (0..pairs.rows()).find(|&i| pairs.get(i, errors) != 0) else {
            return Ok(false);
        };
        if solve(pairs.row(found), witness)?.rows() == 0 {
            return Err(internal!("the residues in class {class} are no cocycle"));
        }

        // The coset of T is held by its span or by its annihilator, whichever is smaller.
        let map = pairs.block(found..found + 1, 0..errors);
        let (spaces, basis, marks) = if smaller == cleared + 1 {
            let marks = Matrix::from_fn(field, smaller, 1, |i, _| u32::from(i == 0));
            (
                (relations, dual(layer)),
                stacked(field, errors, [map, ambiguity.basis().clone()]),
                marks,
            )
        } else {
            let basis = ambiguity.annihilator();
            let marks = &basis * &map.transposed();
            ((dual(relations), layer), basis, marks)
        };
        let forms = (0..smaller).map(|i| unflattened(&basis.row(i), rows, columns)).collect();
        let marks = (0..smaller).map(|i| marks.row(i)).collect();
        self.frame.add_sort(vec![Part::new(spaces.0, spaces.1, forms), Part::new(ONE, ONE, marks)]);
        Ok(true)
    }
}
