//! The `stabgen` program, as cargo installs it.

mod program;

use std::process::ExitCode;

fn main() -> ExitCode {
    program::run(std::env::args_os()).into()
}
