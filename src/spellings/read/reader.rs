//! What all steps of reading one problem share: its texts, its limits, its budget and its warnings.

use std::cell::{Cell, RefCell};

use rustc_hash::FxHashMap;

use super::fault::{Fault, Place, Reading, prefixed, too_large};
use super::source::Sources;
use super::value::Element;
use crate::finite::Field;
use crate::spellings::{Key, Kind};
use crate::{Context, Error, Limits};

/// The budget grows by this much for each byte, so that all that is written out can be named,
/// scaled, wrapped and transposed.
const BUDGET_PER_BYTE: u64 = 4;
/// The context is polled after about this many steps.
const STEPS_BETWEEN_POLLS: u64 = 1 << 14;
/// Warnings after so many are only counted as more.
const MAX_WARNINGS: usize = 10;

pub(super) struct Reader<'a> {
    pub(super) keys: &'static [Key],
    pub(super) sources: Sources<'a>,
    pub(super) fields: Fields,
    pub(super) context: &'a Context,
    budget: Cell<u64>,
    steps: Cell<u64>,
    warnings: RefCell<Vec<String>>,
}

/// What a problem's text has shown of its field so far.
#[derive(Default)]
pub(super) struct Fields {
    /// The fields that wrappers and headings name, each with its first place.
    pub(super) named: RefCell<Vec<(Place, Field)>>,
    /// The fields in `One(GF(q))`, which count only if none is named.
    pub(super) mentioned: RefCell<Vec<(Place, Field)>>,
    /// The field that the key `field` has been given so far.
    pub(super) stated: Cell<Option<Field>>,
    /// The unassigned name that is taken for Z(q).
    pub(super) generator: RefCell<Option<String>>,
    /// The field last looked up, which is nearly always the next one too.
    pub(super) recent: Cell<Option<Field>>,
    /// For fields that are not prime, those of their elements that lie in a field between.
    pub(super) lowered: RefCell<FxHashMap<u32, FxHashMap<u32, Element>>>,
}

impl<'a> Reader<'a> {
    pub(super) fn new(keys: &'static [Key], sources: Sources<'a>, context: &'a Context) -> Self {
        let budget = context.limits().growth.saturating_add(BUDGET_PER_BYTE * sources.bytes());
        let (fields, steps, warnings) = Default::default();
        Self { keys, sources, fields, context, budget: Cell::new(budget), steps, warnings }
    }

    pub(super) fn limits(&self) -> &Limits {
        self.context.limits()
    }

    pub(super) fn key(&self, name: &str) -> Option<&'static Key> {
        self.keys.iter().find(|key| key.name() == name)
    }

    /// Whether some key, of the command or of its records, has one of these kinds.
    pub(super) fn wants(&self, kinds: &[Kind]) -> bool {
        self.keys.iter().any(|key| match key.kind() {
            Kind::Records(inner) => inner.iter().any(|key| kinds.contains(&key.kind())),
            kind => kinds.contains(&kind),
        })
    }

    /// Counts `steps` of work, and now and then asks whether to stop.
    #[inline]
    pub(super) fn advance(&self, place: Place, steps: u64) -> Reading<()> {
        self.steps.update(|done| done.saturating_add(steps));
        if self.steps.get() < STEPS_BETWEEN_POLLS {
            return Ok(());
        }
        self.steps.set(0);
        self.context.check().map_err(|error| Fault::at(place, error))
    }

    /// Pays for `weight` entries that the text stands for but does not write out.
    pub(super) fn charge(&self, place: Place, weight: u64) -> Reading<()> {
        let Some(left) = self.budget.get().checked_sub(weight) else {
            let most = self.limits().growth;
            return too_large!(
                place,
                "the input grows past the limit of {most} entries; raise `Limits::growth`"
            );
        };
        self.budget.set(left);
        self.advance(place, weight)
    }

    pub(super) fn check_digits(&self, place: Place, digits: u64) -> Reading<()> {
        match self.limits().input_digits {
            most if digits > most => too_large!(
                place,
                "this number has more than the limit of {most} digits; raise `Limits::input_digits`"
            ),
            _ => Ok(()),
        }
    }

    pub(super) fn check_dimension(&self, place: Place, dimension: usize) -> Reading<usize> {
        match self.limits().dimension {
            most if dimension > most => too_large!(
                place,
                "{dimension} rows or columns are past the limit of {most}; raise `Limits::dimension`"
            ),
            _ => Ok(dimension),
        }
    }

    pub(super) fn check_pc_length(&self, place: Place, length: usize) -> Reading<usize> {
        match self.limits().pc_length {
            most if length > most => too_large!(
                place,
                "there are more generators than the limit of {most}; raise `Limits::pc_length`"
            ),
            _ => Ok(length),
        }
    }

    pub(super) fn warn(&self, place: Place, warning: std::fmt::Arguments<'_>) {
        let mut warnings = self.warnings.borrow_mut();
        if warnings.len() < MAX_WARNINGS {
            let warning = format!("{}: {warning}", self.sources.describe(place));
            if !warnings.contains(&warning) {
                warnings.push(warning);
            }
        } else if warnings.len() == MAX_WARNINGS {
            warnings.push("there are more warnings, which are left out".to_owned());
        }
    }

    pub(super) fn take_warnings(&self) -> Vec<String> {
        self.warnings.take()
    }

    /// The error that names the fault's line and column.
    pub(super) fn explain(&self, fault: Fault) -> Error {
        prefixed(&self.sources.describe(fault.place), fault.error)
    }
}
