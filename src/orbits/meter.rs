//! The memory that several threads take between them.

use std::sync::atomic::{AtomicU64, Ordering};

use malachite::Natural;
use malachite::base::num::conversion::traits::SaturatingFrom;

use crate::finite::check_memory;
use crate::{Context, Result};

#[derive(Default)]
pub(super) struct Meter(AtomicU64);

impl Meter {
    pub(super) fn spend(&self, bytes: u64, context: &Context) -> Result<()> {
        let total = self.0.fetch_add(bytes, Ordering::Relaxed) + bytes;
        check_memory(total, "the orbits on flags of subspaces", context)
    }
}

/// Refuses at once if `subspaces` under a group of this order make too many orbits to hold.
pub(super) fn check_estimate(
    subspaces: &Natural,
    order: &Natural,
    each: u64,
    context: &Context,
) -> Result<()> {
    let orbits = subspaces / order;
    let (bytes, digits) = (u64::saturating_from(&orbits).saturating_mul(each), orbits.to_string());
    let count = if digits.len() > 20 { format!("10^{}", digits.len() - 1) } else { digits };
    check_memory(bytes, format_args!("there are at least {count} orbits, which"), context)
}
