//! The table of commands and examples.
//!
//! Each file here turns the keys of a problem into a call of one algorithm, and its answer into
//! a [`Report`](super::Report). The command line, its help, the man page and the schemas all
//! come from these tables.

mod arithmetic;
mod aut;
mod canonical;
mod lattice;
mod normaliser;
mod tensor;

use super::{Command, Example};

pub(super) const COMMANDS: &[&[Command]] = &[
    arithmetic::COMMANDS,
    normaliser::COMMANDS,
    canonical::COMMANDS,
    aut::COMMANDS,
    tensor::COMMANDS,
    lattice::COMMANDS,
];

pub(super) const EXAMPLES: &[&[Example]] = &[
    arithmetic::EXAMPLES,
    normaliser::EXAMPLES,
    canonical::EXAMPLES,
    aut::EXAMPLES,
    tensor::EXAMPLES,
    lattice::EXAMPLES,
];
