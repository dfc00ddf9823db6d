//! Multiplication on the left by the powers of one unitriangular matrix g.
//!
//! With a = g - 1, the product gh is h + ah. Most members of a base are deep in the group, so a has
//! few entries and ah is a few row operations, or a^2 = 0 and g^e is 1 + ea. Otherwise g^e is put
//! together from the repeated squares of g, which are kept.
//!
//! Any matrix here may have one more row than columns. That row holds the displacement vg - v of
//! some vector v, which obeys the same rule: vgh - v = (vh - v) + (vg - v)h.

use std::cell::OnceCell;

use crate::finite::Matrix;

/// A row, a column and a value.
type Entry = (usize, usize, u32);

/// A unitriangular matrix, prepared as a left factor.
pub(super) struct Multiplier {
    /// g - 1.
    nilpotent: Matrix,
    /// Its nonzero entries if they are few, in an order in which no row is read after it is changed.
    entries: OnceCell<Option<Vec<Entry>>>,
    /// The multiplier of g^2, or `None` if (g - 1)^2 = 0.
    square: OnceCell<Option<Box<Self>>>,
}

/// The square part of a matrix, without any displacement.
pub(super) fn square_part(g: &Matrix) -> Matrix {
    g.row_range(0..g.columns())
}

impl Multiplier {
    /// The multiplier of 1 + `nilpotent`.
    pub(super) fn new(nilpotent: Matrix) -> Self {
        Self { nilpotent, entries: OnceCell::new(), square: OnceCell::new() }
    }

    fn entries(&self) -> Option<&[Entry]> {
        let (a, size) = (&self.nilpotent, self.nilpotent.columns());
        // A product takes about as long as this many row operations.
        let few = if a.field().order() == 2 { size / 2 } else { size };
        let list = || {
            let mut entries = Vec::new();
            for i in (size..a.rows()).chain(0..size) {
                entries.extend(a.support(i).map(|(j, x)| (i, j, x)));
                if entries.len() > few {
                    return None;
                }
            }
            Some(entries)
        };
        self.entries.get_or_init(list).as_deref()
    }

    pub(super) fn nilpotent(&self) -> &Matrix {
        &self.nilpotent
    }

    /// Replaces h by g^`exponent` h, for an exponent below p.
    pub(super) fn apply(&self, h: &mut Matrix, exponent: u32) {
        match if exponent > 1 { self.square() } else { None } {
            None => self.add_multiple(h, exponent),
            Some(square) => {
                self.add_multiple(h, exponent % 2);
                square.apply(h, exponent / 2);
            }
        }
    }

    /// Adds `scalar` times ah to h.
    fn add_multiple(&self, h: &mut Matrix, scalar: u32) {
        let field = h.field();
        match (self.entries(), scalar) {
            (_, 0) => {}
            (Some(entries), _) => {
                entries.iter().for_each(|&(i, j, x)| h.add_own_row(i, j, field.mul(x, scalar)));
            }
            (None, 1) => h.add_product(&self.nilpotent, &square_part(h)),
            (None, _) => h.add_product(&self.nilpotent.scaled(scalar), &square_part(h)),
        }
    }

    fn square(&self) -> Option<&Self> {
        let square = || {
            let mut nilpotent = &self.nilpotent * &square_part(&self.nilpotent);
            (!nilpotent.is_zero()).then(|| {
                nilpotent.add_multiple(&self.nilpotent, 2);
                Box::new(Self::new(nilpotent))
            })
        };
        self.square.get_or_init(square).as_deref()
    }
}
