//! Ends the program within a second of a signal or of its deadline, whatever it is doing.
//!
//! The computation is first asked to stop, which lets it end its own child processes. If it has not
//! returned after a short while, the watchdog tidies up and ends the program itself.

use std::io::{self, Read};
use std::os::unix::net::UnixStream;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock};
use std::time::Duration;
use std::{fs, process, thread};

use signal_hook::consts::{SIGABRT, SIGHUP, SIGINT, SIGTERM, SIGXFSZ};
use signal_hook::{flag, low_level};
use stabgen::{Error, StopHandle};

use crate::program::failure::{Failure, LIMIT};
use crate::program::{output, progress};

/// How long a computation has to stop by itself.
pub(crate) const GRACE: Duration = Duration::from_millis(400);

/// The signal that has been caught, or 0.
static SIGNAL: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);

/// Starts to watch. The computation's own deadline must be no later than `timeout` from now.
pub(crate) fn start(stop: StopHandle, timeout: Option<Duration>) -> io::Result<()> {
    let (mut alarm, bell) = UnixStream::pair()?;
    alarm.set_read_timeout(timeout.map(|timeout| timeout.max(Duration::from_micros(1))))?;
    for signal in [SIGINT, SIGTERM, SIGHUP].into_iter().filter(|&signal| !is_ignored(signal)) {
        flag::register_usize(signal, Arc::clone(&SIGNAL), signal as usize)?;
        low_level::pipe::register(signal, bell.try_clone()?)?;
    }
    // Rust aborts, after saying so, when memory or stack runs out. That is a limit like any other.
    flag::register_conditional_shutdown(SIGABRT, LIMIT.into(), Arc::new(true.into()))?;
    // With a handler, passing the limit on a file's size is an error of the write, and is reported.
    flag::register(SIGXFSZ, Arc::default())?;
    thread::Builder::new().stack_size(1 << 17).spawn(move || {
        let _keep_open = bell;
        if alarm.read_exact(&mut [0]).is_ok() {
            stop.stop();
        }
        thread::sleep(GRACE);
        let _no_more_files = output::discard_unfinished();
        progress::clear();
        end_by_signal();
        low_level::exit(Failure::from(Error::TimedOut).report().into());
    })?;
    Ok(())
}

/// If a signal has been caught, ends the program by it, so that a shell's loop stops too.
pub(crate) fn end_by_signal() {
    if let signal @ 1.. = SIGNAL.load(Ordering::SeqCst) as i32 {
        low_level::emulate_default_handler(signal).ok();
        process::exit(128 + signal);
    }
}

/// Whether the program was started with `signal` ignored, as `nohup` starts it.
fn is_ignored(signal: i32) -> bool {
    static IGNORED: LazyLock<Option<u64>> = LazyLock::new(|| {
        let status = fs::read_to_string("/proc/self/status").ok()?;
        u64::from_str_radix(status.split_once("SigIgn:")?.1.split_whitespace().next()?, 16).ok()
    });
    signal == SIGHUP && IGNORED.is_none_or(|mask| mask >> (signal - 1) & 1 == 1)
}
