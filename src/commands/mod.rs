//! The table of commands and examples.
//!
//! Each command's module turns the keys of a problem into a call of one algorithm, and its answer
//! into a report. The command line, its help, the man page and Python's calls come from this table.

mod command;
mod example;
mod factored;
mod group;
mod request;

mod arithmetic;
mod aut;
mod canonical;
mod conjugate;
mod lattice;
mod normaliser;
mod orbits;
mod pgroup;
mod tensor;

pub use command::Command;
pub use example::Example;
use example::Family;
pub use request::{Request, Solved};

const COMMANDS: &[&[Command]] = &[
    arithmetic::COMMANDS,
    conjugate::COMMANDS,
    normaliser::COMMANDS,
    canonical::COMMANDS,
    orbits::COMMANDS,
    aut::COMMANDS,
    pgroup::COMMANDS,
    tensor::COMMANDS,
    lattice::COMMANDS,
];

const EXAMPLES: &[&[Example]] = &[
    arithmetic::EXAMPLES,
    conjugate::EXAMPLES,
    normaliser::EXAMPLES,
    canonical::EXAMPLES,
    orbits::EXAMPLES,
    aut::EXAMPLES,
    pgroup::EXAMPLES,
    tensor::EXAMPLES,
    lattice::EXAMPLES,
];
