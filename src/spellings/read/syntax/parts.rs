//! What the parser gathers: the data of a text, and the cells of lists and displays.

use super::super::fault::Place;
use super::super::value::{Member, Value};

/// What a text says.
#[derive(Default)]
pub(in super::super) struct Document {
    /// The values that statements give to the command's keys.
    pub(in super::super) members: Vec<Member>,
    /// The other values that no later statement uses.
    pub(in super::super) data: Vec<Datum>,
}

pub(in super::super) struct Datum {
    /// The name that it was assigned to, and where.
    pub(in super::super) name: Option<(Place, String)>,
    pub(in super::super) value: Value,
}

impl From<Value> for Datum {
    fn from(value: Value) -> Self {
        Self { name: None, value }
    }
}

/// A value in a list or display, with what parts it from the one before.
pub(super) struct Cell {
    pub(super) gap: Gap,
    pub(super) value: Value,
}

/// The separators between two cells. The counts stop at 255.
#[derive(Clone, Copy, Default)]
pub(super) struct Gap {
    /// Commas before the first line end.
    pub(super) commas: u8,
    /// Semicolons before the first line end.
    pub(super) semicolons: u8,
    pub(super) line_ends: u8,
    /// Commas after the last line end.
    pub(super) leading_commas: u8,
    /// Semicolons after the last line end.
    pub(super) leading_semicolons: u8,
    /// Tabs before the first line end.
    pub(super) tabs: u8,
    /// Tabs after the last line end.
    pub(super) leading_tabs: u8,
    pub(super) has_blanks: bool,
}

impl Gap {
    pub(super) fn all_commas(self) -> u8 {
        self.commas.saturating_add(self.leading_commas)
    }

    pub(super) fn all_semicolons(self) -> u8 {
        self.semicolons.saturating_add(self.leading_semicolons)
    }

    pub(super) fn is_empty(self) -> bool {
        !self.has_blanks && !self.is_parting()
    }

    /// The same at the start of a text, where no line end stands before the first row.
    pub(super) fn before_first_row(self) -> Self {
        let (leading_commas, leading_semicolons, leading_tabs) = match self.line_ends {
            0 => (self.commas, self.semicolons, self.tabs),
            _ => (self.leading_commas, self.leading_semicolons, self.leading_tabs),
        };
        Self { line_ends: 1, leading_commas, leading_semicolons, leading_tabs, ..Self::default() }
    }

    /// Whether there is more in it than blanks.
    pub(super) fn is_parting(self) -> bool {
        self.line_ends > 0 || self.commas > 0 || self.semicolons > 0
    }

    pub(super) fn has_blank_line(self) -> bool {
        self.line_ends > 1
    }
}
