//! The isometries in 1 + J, for J the radical of the algebra as it acts on V and its dual.
//!
//! In a basis through the radical series of V, an element of 1 + J is a pair of lower unitriangular
//! matrices: its action g on V, and the transpose k of its action on the dual. It takes the pairing
//! to gk. So 1 + J moves the entries of the pairing triangularly, and after them the values of
//! quadratic forms on the basis. Schwingel's algorithm gives the stabiliser, and its pivots decide
//! whether a map that is an isometry modulo J can be made one. That holds in any characteristic.

use super::frame::{Blocks, V, dual, stacked, unflattened};
use super::ring::Ring;
use crate::canonical::stabilise::{Moves, Pivot, stabilise};
use crate::finite::{Matrix, Subspace, check_memory};
use crate::{Context, Result};

/// The matrices g and k.
type Pair = [Matrix; 2];

/// Compares what a pair pulls back with the pairing and the quadratic forms in the basis.
struct Defect<'a> {
    /// The quadratic forms in the basis, and those on the image.
    wanted: &'a [Matrix],
    pulled: &'a [Matrix],
    context: &'a Context,
}

impl Moves for Defect<'_> {
    type Element = Pair;

    fn weight(&mut self, [g, k]: &mut Pair) -> Result<Option<(usize, u32)>> {
        self.context.check()?;
        let (d, change) = (g.rows(), (&*g * &*k).minus_one());
        let last_entry = |i| change.support(i).last().map(|(j, entry)| (i * d + d - 1 - j, entry));
        if let Some(found) = (0..d).find_map(last_entry) {
            return Ok(Some(found));
        }
        let first_change = |(n, (wanted, pulled)): (usize, (&Matrix, &Matrix))| {
            let form = &(&*g * pulled) * &g.transposed();
            let i = (0..d).find(|&i| form.get(i, i) != wanted.get(i, i))?;
            Some(((d + n) * d + i, 1))
        };
        Ok(self.wanted.iter().zip(self.pulled).enumerate().find_map(first_change))
    }

    fn multiply(&mut self, [g, k]: &mut Pair, pivot: &Pair, exponent: u32) -> Result<()> {
        (*g, *k) = (&pivot[0].pow(exponent.into()) * &*g, &*k * &pivot[1].pow(exponent.into()));
        Ok(())
    }
}

pub(super) struct Radical {
    /// The basis, from the bottom of the series up, and its inverse.
    flag: Matrix,
    inverse: Matrix,
    /// The quadratic forms in that basis.
    quadratic: Vec<Matrix>,
    pivots: Vec<Pivot<Pair>>,
    /// The actions on V of the isometries: one for each factor p of their number.
    pub(super) generators: Vec<Matrix>,
}

/// Elements that span J, as pairs in the standard basis.
fn spanning_set(ring: &Ring<'_>, context: &Context) -> Result<Vec<Pair>> {
    let (frame, mut pairs) = (ring.frame, Vec::new());
    let is_seen = |class| [V, dual(V)].iter().any(|&s| ring.locals_in(s).any(|l| l.class == class));
    let arrows = ring.structure.radical.iter().filter(|&(&(a, b), _)| is_seen(a) && is_seen(b));
    for (&(a, b), maps) in arrows {
        let (d, count) =
            (frame.dimension(V), maps.len() * ring.structure.copies(a) * ring.structure.copies(b));
        let bytes = 8 * Matrix::bytes(frame.field, (pairs.len() + count) * d, d);
        check_memory(bytes, "the radical of the adjoint algebra", context)?;
        for (i, j) in (0..ring.structure.copies(a))
            .flat_map(|i| (0..ring.structure.copies(b)).map(move |j| (i, j)))
        {
            context.check()?;
            let on = |space, map: &Matrix| {
                let coordinates =
                    ring.structure.inverse.block(frame.range(space), ring.structure.copy(a, i));
                &(&coordinates * map) * &ring.embedding(b, j, space)
            };
            pairs.extend(maps.iter().map(|map| [on(V, map), on(dual(V), map).transposed()]));
        }
    }
    Ok(pairs)
}

impl Radical {
    /// The isometries that also keep the `quadratic` forms, whose polar forms must be facts.
    pub(super) fn new(ring: &Ring<'_>, quadratic: &[Matrix], context: &Context) -> Result<Self> {
        let (field, d, pairs) =
            (ring.frame.field, ring.frame.dimension(V), spanning_set(ring, context)?);
        let (mut flag, mut upper) = (Matrix::zero(field, 0, d), Subspace::whole(field, d));
        while upper.dimension() > 0 {
            context.check()?;
            let lower =
                Subspace::span(stacked(field, d, pairs.iter().map(|[g, _]| upper.basis() * g)));
            (flag, upper) = (upper.complement_of(&lower).above(&flag), lower);
        }
        let inverse = flag.inverse().expect("the radical is nilpotent");

        // With each row read backwards, the tails of an echelon basis span ideals.
        let backwards: Vec<_> = (0..d).rev().collect();
        let reversed = inverse.select_columns(&backwards);
        let entries = |[g, k]: &Pair| (&(&flag * g) * &reversed).above(&(&(&flag * k) * &reversed));
        let basis =
            Subspace::span(stacked(field, 2 * d * d, pairs.iter().map(|x| entries(x).flattened())));
        let member = |i| {
            let both = unflattened(&basis.basis().row(i), 2 * d, d).select_columns(&backwards);
            [0..d, d..2 * d].map(|rows| &both.row_range(rows) + &Matrix::identity(field, d))
        };
        let quadratic: Vec<_> =
            quadratic.iter().map(|f| &(&flag * f) * &flag.transposed()).collect();
        let mut defect = Defect { wanted: &quadratic, pulled: &quadratic, context };
        let split = stabilise(field, (0..basis.dimension()).map(member).collect(), &mut defect)?;
        let generators = split.stabiliser.iter().map(|[g, _]| &(&inverse * g) * &flag).collect();
        Ok(Self { flag, inverse, quadratic, pivots: split.pivots, generators })
    }

    /// The action on V of an isometry in (1 + J)x that takes the quadratic forms to `quadratic`,
    /// if there is one.
    pub(super) fn lift(
        &self,
        x: &Blocks,
        quadratic: &[Matrix],
        context: &Context,
    ) -> Result<Option<Matrix>> {
        let mut pair = [&self.flag * &x[V], &x[dual(V)].transposed() * &self.inverse];
        let mut defect = Defect { wanted: &self.quadratic, pulled: quadratic, context };
        while let Some((weight, change)) = defect.weight(&mut pair)? {
            let Ok(found) = self.pivots.binary_search_by_key(&weight, |pivot| pivot.weight) else {
                return Ok(None);
            };
            let (field, pivot) = (self.flag.field(), &self.pivots[found]);
            defect.multiply(
                &mut pair,
                &pivot.element,
                field.neg(field.div(change, pivot.change)),
            )?;
        }
        Ok(Some(&self.inverse * &pair[0]))
    }
}
