//! `stabgen canonical`.

use crate::format::{Command, Example};

pub(super) const COMMANDS: &[Command] = &[];

pub(super) const EXAMPLES: &[Example] = &[];
