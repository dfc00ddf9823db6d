//! The `stabgen` program: arguments, files, progress and exit status. The rest is the library's.

mod arguments;
mod batch;
mod failure;
mod input;
mod manual;
mod output;
mod progress;
mod solve;
mod watchdog;

use std::process::ExitCode;

use arguments::Task;
use failure::Failure;

fn main() -> ExitCode {
    run().unwrap_or_else(Failure::report).into()
}

/// Does what the arguments ask, and returns the exit status.
fn run() -> Result<u8, Failure> {
    match arguments::parse()? {
        Task::Solve(job) => return solve::run(&job),
        Task::Examples => manual::examples(),
        Task::Example { name, size } => manual::example(&name, size),
        Task::Completions(shell) => manual::completions(shell),
        Task::Man => manual::man_page(),
    }?;
    Ok(0)
}
