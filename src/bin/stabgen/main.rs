//! The `stabgen` command.

fn main() {}
