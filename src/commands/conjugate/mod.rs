//! The command `conjugate`.

use crate::commands::{Command, Example};

pub(super) const COMMANDS: &[Command] = &[];

pub(super) const EXAMPLES: &[Example] = &[];
