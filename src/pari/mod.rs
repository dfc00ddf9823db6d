//! Number fields, factoring and LLL, through libpari.
//!
//! PARI's state is per thread, so each [`session`] runs on a thread of its own with a fresh stack,
//! and sessions never meet. The caller's thread watches the context meanwhile, and breaks into a
//! running PARI function with a signal. Only numbers are passed in, never text.
#![allow(unsafe_code)]

pub(crate) mod classes;
mod field;
pub(crate) mod ideals;
mod integers;
pub(crate) mod modular;
mod parallel;
mod units;
mod wire;

use std::ffi::{CStr, c_char, c_int, c_void};
use std::marker::PhantomData;
use std::sync::Once;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;
use std::{panic, ptr, slice, thread};

pub(crate) use field::{Logarithms, NumberField, Orbits};
pub(crate) use units::{LocalLogs, UnitGroup};
use wire::Value;

use crate::error::{internal, limit};
use crate::{Context, Error, Result};

/// Ignored by default, so a stray one harms nobody.
const STOP_SIGNAL: c_int = libc::SIGURG;
const WATCH_INTERVAL: Duration = Duration::from_millis(20);
/// PARI recurses deeply, and does not check the C stack of a thread.
const C_STACK: usize = 64 << 20;

type Operation = unsafe extern "C" fn(*mut c_void) -> *mut c_void;

#[repr(C)]
struct Reply {
    words: *const u64,
    length: usize,
    message: [c_char; 256],
}

unsafe extern "C" {
    fn stabgen_start(stop_signal: c_int);
    fn stabgen_enter(bytes: usize) -> c_int;
    fn stabgen_leave();
    fn stabgen_call(op: Operation, arguments: *const u64, keep: c_int, reply: *mut Reply) -> c_int;
}

/// Access to PARI, on the thread of one [`session`].
pub(crate) struct Pari<'a> {
    context: &'a Context,
    /// The size of the thread pool from which the session was started, if it was.
    threads: Option<usize>,
    stays_on_its_thread: PhantomData<*mut ()>,
}

/// Runs `work` with PARI at hand. Sessions may run at the same time.
pub(crate) fn session<T: Send>(
    context: &Context,
    work: impl FnOnce(&Pari<'_>) -> Result<T> + Send,
) -> Result<T> {
    start();
    let threads = rayon::current_thread_index().map(|_| rayon::current_num_threads());
    thread::scope(|scope| {
        let (sender, receiver) = channel();
        let worker = thread::Builder::new().stack_size(C_STACK).spawn_scoped(scope, move || {
            // SAFETY: pthread_self has no preconditions.
            let _ = sender.send(unsafe { libc::pthread_self() } as usize);
            work(&Pari::enter(context, threads)?)
        });
        let worker = worker.map_err(|error| limit!("cannot start a thread for PARI: {error}"))?;
        if let Ok(id) = receiver.recv() {
            while receiver.recv_timeout(WATCH_INTERVAL) == Err(RecvTimeoutError::Timeout) {
                if context.check().is_err() {
                    // SAFETY: the worker is not yet joined, so its id is valid.
                    unsafe { libc::pthread_kill(id as libc::pthread_t, STOP_SIGNAL) };
                }
            }
        }
        worker.join().unwrap_or_else(|payload| panic::resume_unwind(payload))
    })
}

fn start() {
    static STARTED: Once = Once::new();
    STARTED.call_once(|| {
        // PARI claims the thread that starts it, and a host program may want this one.
        // SAFETY: this runs once, before any other use of PARI by this crate.
        thread::scope(|scope| drop(scope.spawn(|| unsafe { stabgen_start(STOP_SIGNAL) })));
    });
}

impl<'a> Pari<'a> {
    fn enter(context: &'a Context, threads: Option<usize>) -> Result<Self> {
        let bytes = usize::try_from(context.limits().memory).unwrap_or(usize::MAX);
        // SAFETY: PARI has been started, and this new thread has no PARI state yet.
        match unsafe { stabgen_enter(bytes) } {
            0 => Err(limit!("there is no memory for PARI's stack")),
            _ => Ok(Self { context, threads, stays_on_its_thread: PhantomData }),
        }
    }

    /// The value of an operation.
    fn call<const N: usize>(&self, operation: Operation, arguments: [Value; N]) -> Result<Value> {
        self.invoke(operation, arguments.into(), false)
    }

    /// A handle on the value of an operation, good for the rest of the session.
    fn keep<const N: usize>(&self, operation: Operation, arguments: [Value; N]) -> Result<Value> {
        self.invoke(operation, arguments.into(), true)
    }

    fn invoke(&self, operation: Operation, arguments: Vec<Value>, keep: bool) -> Result<Value> {
        self.context.check()?;
        let words = Value::List(arguments).encode();
        let mut reply = Reply { words: ptr::null(), length: 0, message: [0; 256] };
        // SAFETY: this thread has entered PARI, `words` is well formed, each caller in this module
        // passes what its operation expects, and handles live in types that borrow `self`.
        let status =
            unsafe { stabgen_call(operation, words.as_ptr(), keep.into(), &raw mut reply) };
        // SAFETY: the buffer starts as zeros, and snprintf keeps it terminated.
        let message = unsafe { CStr::from_ptr(reply.message.as_ptr()) }.to_string_lossy();
        match status {
            0 => {
                // SAFETY: on success these words are on PARI's stack, untouched until the next call.
                let mut words = unsafe { slice::from_raw_parts(reply.words, reply.length) };
                Ok(Value::decode(&mut words))
            }
            1 => Err(self.context.check().err().unwrap_or(Error::Interrupted)),
            2 => Err(limit!(
                "PARI needs more than the memory limit of {} bytes; raise `Limits::memory`",
                self.context.limits().memory
            )),
            3 => Err(limit!("a number is too large for PARI: {message}")),
            _ => Err(internal!("PARI failed: {message}")),
        }
    }
}

impl Drop for Pari<'_> {
    fn drop(&mut self) {
        // SAFETY: this thread entered PARI when `self` was made, and nothing borrows `self` now.
        unsafe { stabgen_leave() }
    }
}

#[cfg(test)]
mod tests {
    use malachite::base::num::arithmetic::traits::Pow;
    use malachite::{Integer, Natural};

    use super::*;
    use crate::Limits;

    #[test]
    fn errors_are_values_and_the_session_goes_on() {
        let primes = session(&Context::default(), |pari| {
            let reducible = [-1, 0, 1].map(Integer::from);
            assert!(matches!(pari.number_field(&reducible), Err(Error::Internal(_))));
            pari.prime_divisors(&Natural::from(360u32))
        });
        assert_eq!(primes.unwrap(), [2u32, 3, 5]);
    }

    #[test]
    fn a_full_stack_is_a_limit() {
        let context = Context::default().with_limits(Limits { memory: 1, ..Limits::default() });
        let huge = Natural::from(1u32) << (1u32 << 28);
        let result = session(&context, |pari| pari.prime_divisors(&huge));
        assert!(matches!(result, Err(Error::Limit(_))), "{result:?}");
    }

    #[test]
    fn a_timeout_breaks_into_pari_and_spares_other_sessions() {
        let mersenne = |e| Natural::from(2u32).pow(e) - Natural::from(1u32);
        let (hard, easy) = (mersenne(521) * mersenne(607), mersenne(67));
        thread::scope(|scope| {
            let factor = || session(&Context::default(), |pari| pari.prime_divisors(&easy));
            let others = [(); 4].map(|()| scope.spawn(factor));
            let hurried = Context::default().with_timeout(Duration::from_millis(100));
            assert_eq!(session(&hurried, |pari| pari.prime_divisors(&hard)), Err(Error::TimedOut));
            for other in others {
                assert_eq!(other.join().unwrap().unwrap(), [193_707_721u64, 761_838_257_287]);
            }
        });
    }
}
