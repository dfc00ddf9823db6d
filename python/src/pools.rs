//! The threads on which computations run.
//!
//! Threads do not survive a fork, and a pool that has lost them hangs. rayon's global pool cannot be
//! replaced, so it is never used here. Each call borrows a pool for itself, and idle pools are ended
//! at a fork. Their list is locked only under the interpreter's lock, which a fork holds too.

use std::sync::Mutex;
use std::thread::{self, JoinHandle};

use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};
use stabgen::Error;

use crate::program::lock;
use crate::program::solve::STACK_BYTES;

static IDLE: Mutex<Vec<Pool>> = Mutex::new(Vec::new());

struct Pool {
    pool: ThreadPool,
    /// The number of threads that was asked for, where 0 means one a core.
    size: usize,
    threads: Vec<JoinHandle<()>>,
}

impl Pool {
    fn new(size: usize) -> Result<Self, Error> {
        let mut threads = Vec::new();
        let builder = ThreadPoolBuilder::new().num_threads(size).spawn_handler(|thread| {
            threads.push(thread::Builder::new().stack_size(STACK_BYTES).spawn(|| thread.run())?);
            Ok(())
        });
        let pool = builder.build();
        let pool = pool.map_err(|error| Error::Limit(format!("cannot start threads: {error}")))?;
        Ok(Self { pool, size, threads })
    }
}

/// Lends `task` a pool of `size` threads, or of one a core if that is 0.
pub(crate) fn with<T>(
    _: Python<'_>,
    size: usize,
    task: impl FnOnce(&ThreadPool) -> T,
) -> Result<T, Error> {
    let idle = lock(&IDLE).extract_if(.., |pool| pool.size == size).next();
    let pool = idle.map_or_else(|| Pool::new(size), Ok)?;
    let value = task(&pool.pool);
    lock(&IDLE).push(pool);
    Ok(value)
}

/// Has Python tell us of each fork.
pub(crate) fn watch_forks(module: &Bound<'_, PyModule>) -> PyResult<()> {
    let hooks = pyo3::types::PyDict::new(module.py());
    hooks.set_item("before", wrap_pyfunction!(end_idle, module)?)?;
    hooks.set_item("after_in_child", wrap_pyfunction!(forget_idle, module)?)?;
    module.py().import("os")?.call_method("register_at_fork", (), Some(&hooks)).map(drop)
}

/// Ends the idle threads, since Python warns of a fork in a process that has any.
#[pyfunction]
fn end_idle() {
    for Pool { pool, threads, .. } in lock(&IDLE).drain(..) {
        drop(pool);
        threads.into_iter().for_each(|thread| drop(thread.join()));
    }
}

/// Another thread may have given back a pool between [`end_idle`] and the fork.
#[pyfunction]
fn forget_idle() {
    lock(&IDLE).drain(..).for_each(std::mem::forget);
}
