//! The one value through which a computation is seeded, limited, watched and stopped.

use std::fmt;
use std::hash::{BuildHasher, Hash};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use rand::SeedableRng;
use rustc_hash::FxBuildHasher;

use crate::{Error, Limits, Result};

/// The random generator. It is fixed, so that a seed means the same in every release.
pub(crate) type Random = rand_xoshiro::Xoshiro256PlusPlus;

type Observer = dyn Fn(Progress<'_>) + Send + Sync;

/// The seed, the limits and the deadline of a computation, and the means to watch and stop it.
///
/// Clones share one [`StopHandle`].
#[derive(Clone, Default)]
pub struct Context {
    seed: u64,
    limits: Limits,
    deadline: Option<Instant>,
    stop: StopHandle,
    observer: Option<Arc<Observer>>,
}

/// How far a long computation has come.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress<'a> {
    /// What is being counted, such as `"band"` or `"class"`.
    pub stage: &'a str,
    /// How many are finished.
    pub done: usize,
    /// How many there are, if that is known.
    pub total: Option<usize>,
}

/// Stops computations from another thread.
#[derive(Clone, Debug, Default)]
pub struct StopHandle(Arc<AtomicBool>);

impl StopHandle {
    /// Makes every computation under this handle's context return [`Error::Interrupted`].
    pub fn stop(&self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

impl Context {
    /// Sets the seed of all random choices. They change the time taken, never the truth.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Replaces the default limits.
    #[must_use]
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Makes computations return [`Error::TimedOut`] once `timeout` has passed, counted from now.
    #[must_use]
    pub fn with_timeout(self, timeout: Duration) -> Self {
        Self { deadline: Instant::now().checked_add(timeout), ..self }
    }

    /// Has long loops report to `observer`.
    #[must_use]
    pub fn with_progress(self, observer: impl Fn(Progress<'_>) + Send + Sync + 'static) -> Self {
        Self { observer: Some(Arc::new(observer)), ..self }
    }

    /// The handle that stops computations under this context and its clones.
    pub fn stop_handle(&self) -> StopHandle {
        self.stop.clone()
    }

    pub(crate) fn limits(&self) -> &Limits {
        &self.limits
    }

    /// A generator at the start of this seed's stream.
    pub(crate) fn random(&self) -> Random {
        Random::seed_from_u64(self.seed)
    }

    /// A generator for one of many tasks, whichever thread runs it and when.
    pub(crate) fn random_for(&self, task: impl Hash) -> Random {
        Random::seed_from_u64(FxBuildHasher.hash_one((self.seed, task)))
    }

    /// This context, for inner steps whose progress would hide that of the whole.
    pub(crate) fn quiet(&self) -> Self {
        Self { observer: None, ..self.clone() }
    }

    /// This context with at most so much memory, for a method that may give way to another.
    pub(crate) fn cramped(&self, memory: u64) -> Self {
        let limits = Limits { memory: memory.min(self.limits.memory), ..self.limits.clone() };
        self.clone().with_limits(limits)
    }

    /// Fails if the computation is to stop. Every long loop calls this many times a second.
    pub(crate) fn check(&self) -> Result<()> {
        if self.stop.0.load(Ordering::Relaxed) {
            Err(Error::Interrupted)
        } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            Err(Error::TimedOut)
        } else {
            Ok(())
        }
    }

    /// Reports progress, then does as [`Self::check`].
    pub(crate) fn report(&self, stage: &str, done: usize, total: Option<usize>) -> Result<()> {
        if let Some(observer) = &self.observer {
            observer(Progress { stage, done, total });
        }
        self.check()
    }
}

impl fmt::Debug for Context {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Context")
            .field("seed", &self.seed)
            .field("limits", &self.limits)
            .field("deadline", &self.deadline)
            .finish_non_exhaustive()
    }
}
