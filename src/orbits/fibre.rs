//! The ways to continue some rows through one more block of columns.
//!
//! The group keeps what is known of the rows, so it acts on the new entries by affine maps. Its
//! normal p-subgroup is trivial on the block, and so acts by translations. Those are dealt with by
//! linear algebra (Schwingel, section 3.3), and only the entries that they leave free are listed.

use std::sync::Arc;

use crate::Result;
use crate::canonical::stabilise::{Moves, Pivot, stabilise};
use crate::finite::{Matrix, Subspace};
use crate::group::{Element, Linear};
use crate::pc::linear::{Prime, Vector, depth};

/// Rows that are known up to some column, and zero from there on.
#[derive(Clone)]
pub(super) struct Stem {
    pub(super) rows: Matrix,
    /// The columns in which the rows are the identity. There are none while nothing is known.
    pub(super) pivots: Vec<usize>,
    /// An invariant subspace, modulo which the rows are taken.
    pub(super) modulus: Arc<Subspace>,
}

/// The entries in some columns, as coordinates over GF(p): by row, by column, and then by digit.
pub(super) struct Fibre<E> {
    pub(super) prime: Prime,
    pub(super) stem: Stem,
    pub(super) columns: Vec<usize>,
    translations: Vec<Pivot<Shift<E>>>,
    /// The coordinates at which no translation leads.
    pub(super) free: Vec<usize>,
}

struct Shift<E> {
    element: E,
    by: Vector,
}

struct Shifts<E>(Prime, std::marker::PhantomData<E>);

impl<E: Linear> Moves for Shifts<E> {
    type Element = Shift<E>;

    fn weight(&mut self, g: &mut Shift<E>) -> Result<Option<(usize, u32)>> {
        Ok(depth(&g.by).map(|first| (first, g.by[first])))
    }

    fn multiply(&mut self, g: &mut Shift<E>, h: &Shift<E>, exponent: u32) -> Result<()> {
        g.element = g.element.times(&h.element.power(exponent));
        self.0.add_multiple(&mut g.by, &h.by, exponent);
        Ok(())
    }
}

impl<E: Linear> Fibre<E> {
    /// The fibre, and a base of the subgroup of `base` that is trivial on it.
    pub(super) fn new(
        prime: Prime,
        stem: Stem,
        columns: Vec<usize>,
        base: Vec<E>,
    ) -> Result<(Self, Vec<E>)> {
        let mut fibre = Self { prime, stem, columns, translations: Vec::new(), free: Vec::new() };
        let shift = |element: E| Shift {
            by: fibre.coordinates(&fibre.stem.rows * element.matrix()),
            element,
        };
        let shifts = base.into_iter().map(shift).collect();
        let split =
            stabilise(fibre.stem.rows.field(), shifts, &mut Shifts(prime, Default::default()))?;
        let mut leaders = split.pivots.iter().map(|pivot| pivot.weight).peekable();
        fibre.free =
            (0..fibre.dimension()).filter(|place| leaders.next_if_eq(place).is_none()).collect();
        fibre.translations = split.pivots;
        Ok((fibre, split.stabiliser.into_iter().map(|shift| shift.element).collect()))
    }

    pub(super) fn dimension(&self) -> usize {
        self.stem.rows.rows() * self.columns.len() * self.stem.rows.field().degree()
    }

    /// The coordinates of the span of `rows`, which continues the stem.
    fn coordinates(&self, mut rows: Matrix) -> Vector {
        let field = rows.field();
        self.stem.modulus.reduce(&mut rows);
        match self.stem.pivots[..] {
            [] => {}
            [pivot] => rows.scale_row(0, field.inv(rows.get(0, pivot))),
            ref pivots => rows = &rows.select_columns(pivots).inverted() * &rows,
        }
        let mut coordinates = Vector::zero(self.dimension());
        let mut places = coordinates.iter_mut();
        for row in 0..rows.rows() {
            for &column in &self.columns {
                for (digit, place) in (0..field.degree()).zip(&mut places) {
                    *place = rows.digit(row, column, digit);
                }
            }
        }
        coordinates
    }

    /// The least point to which `rows` can be translated. `apply` gets the elements that do so.
    fn settle(&self, rows: Matrix, mut apply: impl FnMut(&E, u32)) -> Vector {
        let (field, mut coordinates) = (rows.field(), self.coordinates(rows));
        for Pivot { weight, change, element } in &self.translations {
            if coordinates[*weight] != 0 {
                let exponent = field.neg(field.div(coordinates[*weight], *change));
                self.prime.add_multiple(&mut coordinates, &element.by, exponent);
                apply(&element.element, exponent);
            }
        }
        coordinates
    }

    /// The free coordinates of `rows`, modulo the translations.
    pub(super) fn point(&self, rows: Matrix) -> Vector {
        let coordinates = self.settle(rows, |_, _| {});
        if self.translations.is_empty() {
            return coordinates;
        }
        self.free.iter().map(|&place| coordinates[place]).collect()
    }

    /// Hands `apply` the elements that, in turn, take `rows` to the rows of their point.
    pub(super) fn translate(&self, rows: Matrix, mut apply: impl FnMut(&E)) {
        self.settle(rows, |element, exponent| apply(&element.power(exponent)));
    }

    pub(super) fn has_translations(&self) -> bool {
        !self.translations.is_empty()
    }

    /// The stem, continued by a 1 at one free coordinate.
    pub(super) fn unit(&self, place: usize) -> Matrix {
        self.rows((0..=place).map(|other| (other == place).into()))
    }

    /// The stem, continued by these free coordinates and by zeros.
    pub(super) fn rows(&self, point: impl IntoIterator<Item = u32>) -> Matrix {
        let mut rows = self.stem.rows.clone();
        let (degree, width) = (rows.field().degree(), self.columns.len());
        for (place, value) in self.free.iter().zip(point).filter(|(_, value)| *value != 0) {
            let (row, column) = (place / degree / width, self.columns[place / degree % width]);
            let term = value * self.prime.get().pow((place % degree) as u32);
            rows.set(row, column, rows.get(row, column) + term);
        }
        rows
    }
}
