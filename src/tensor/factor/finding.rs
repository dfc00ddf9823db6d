//! What a search for factors has shown.

use crate::{Error, Result};

pub(super) enum Finding<T> {
    Factors([Vec<T>; 2]),
    /// There are none over the given field. Whether an extension has some may be unknown.
    None {
        over_closure: Option<bool>,
    },
}

/// `None` in place of a refusal for size, for a question that need not be answered.
pub(super) fn unless_too_large<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(Error::Limit(_)) => Ok(None),
        other => other.map(Some),
    }
}
