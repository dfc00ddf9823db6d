//! The `stabgen` program: arguments, files, progress and exit status. The rest is the library's.
//!
//! The Python module compiles this folder too, so that a wheel holds the same program.

pub(crate) mod arguments;
mod batch;
pub(crate) mod failure;
mod guide;
mod input;
mod manual;
pub(crate) mod output;
mod progress;
pub(crate) mod respell;
mod serve;
pub(crate) mod solve;
mod watchdog;

use std::ffi::OsString;
use std::sync::{Mutex, MutexGuard, PoisonError};

use arguments::Task;
use failure::Failure;

/// Does what the arguments ask, and returns the exit status. A process may call this only once.
pub(crate) fn run(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    arguments::parse(arguments).and_then(perform).unwrap_or_else(Failure::report)
}

fn perform(task: Task) -> Result<u8, Failure> {
    match task {
        Task::Solve(job) => return solve::run(&job),
        Task::Serve => serve::run(),
        Task::Examples => manual::examples(),
        Task::Example { name, size } => manual::example(&name, size),
        Task::Completions(shell) => manual::completions(shell),
        Task::Man => manual::man_page(),
    }?;
    Ok(0)
}

/// A panic while solving is caught before it can hold a lock, so no state is left half changed.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
