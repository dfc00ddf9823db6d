//! The command `pgroup`.

use crate::commands::{Command, Example};

pub(super) const COMMANDS: &[Command] = &[];

pub(super) const EXAMPLES: &[Example] = &[];
