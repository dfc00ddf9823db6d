//! The commands under `stabgen pgroup`.

mod isomorphic;
mod lists;
mod quotient;
mod spool;
mod standard;

use crate::commands::{Command, Example};

pub(super) const COMMANDS: &[Command] =
    &[quotient::COMMAND, standard::COMMAND, isomorphic::COMMAND, lists::DESCENDANTS, lists::LIST];

/// The commands whose answers are trees.
pub(super) const TREES: [&str; 2] = [lists::DESCENDANTS.name, lists::LIST.name];

pub(super) const EXAMPLES: &[Example] = &[
    quotient::EXAMPLE,
    standard::EXAMPLE,
    isomorphic::EXAMPLE,
    lists::DESCENDANTS_EXAMPLE,
    lists::LIST_EXAMPLE,
];
