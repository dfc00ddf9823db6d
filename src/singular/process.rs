//! One run of the Singular program.
//!
//! The script goes in by a pipe and the output comes back by another, so no file is made.
//! Singular is started without shell escapes and links, so it has no children, and it is killed
//! and reaped on every path out of [`run`]. If we are killed first, its minder kills it.

use std::io::{self, Read, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::{self, Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;
use std::{env, fs, thread};

use crate::error::{internal, limit};
use crate::{Context, Error, Result};

const FLAGS: [&str; 7] =
    ["--quiet", "--no-rc", "--no-tty", "--no-warn", "--no-shell", "--cntrlc=q", "--random=1"];
/// The last line of the output of a script that ran to its end.
const FINISHED: &str = "finished\n";
const POLL: Duration = Duration::from_millis(20);

/// A child process that does not outlive this value.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        // Either call fails only if the child is gone already.
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

/// Starts a shell that kills `child` when we end, however we do: that closes the shell's input.
///
/// It is to be dropped before the child is reaped, after which the number may be another's.
fn minder(child: &Child) -> io::Result<Running> {
    let script = format!("trap '' HUP INT QUIT TERM; read line; kill -KILL {}", child.id());
    let mut shell = Command::new("/bin/sh");
    shell.args(["-c", &script]).stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null());
    shell.spawn().map(Running)
}

/// The program by its whole path, since `PATH` may name folders within the working one.
fn program() -> io::Result<PathBuf> {
    let can_run = |file: fs::Metadata| file.is_file() && file.permissions().mode() & 0o111 != 0;
    let Some(folders) = env::var_os("PATH") else { return Ok("Singular".into()) };
    let mut paths = env::split_paths(&folders).map(|folder| folder.join("Singular"));
    let found = paths.find(|path| fs::metadata(path).is_ok_and(can_run));
    path::absolute(found.ok_or_else(|| io::Error::other("it is not on the PATH"))?)
}

/// What Singular prints when it runs `script`. The `purpose` completes "Singular is needed to".
pub(super) fn run(script: &str, purpose: &str, context: &Context) -> Result<String> {
    context.check()?;
    let cannot_start = |cause: io::Error| missing(purpose, &cause.to_string());
    let program = program().map_err(cannot_start)?;
    let mut command = Command::new(&program);
    // Singular looks for libraries in its working folder first. Ours may hold anything, and its
    // own is as safe as the program.
    let home = program.parent().filter(|folder| folder.is_absolute());
    command.current_dir(home.unwrap_or(Path::new("/"))).args(FLAGS);
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
    let mut child = Running(command.spawn().map_err(cannot_start)?);
    let minder = minder(&child.0).map_err(|cause| limit!("cannot start /bin/sh: {cause}"))?;
    let pipes = child.0.stdin.take().zip(child.0.stdout.take());
    let (mut input, mut output) = pipes.ok_or_else(|| internal!("Singular has no pipes"))?;
    let (sender, receiver) = mpsc::channel();
    let printed = thread::scope(|scope| {
        // Dropped before the scope waits for the threads, which end when its pipes close.
        let child = child;
        let _minder = minder;
        // If writing fails then Singular has died, and its output shows that.
        scope.spawn(move || {
            input.write_all(format!("{script}\nprint(\"finished\");\nquit;\n").as_bytes())
        });
        scope.spawn(move || {
            let mut text = String::new();
            sender.send(output.read_to_string(&mut text).map(|_| text))
        });
        loop {
            match receiver.recv_timeout(POLL) {
                Ok(text) => return Ok(text),
                Err(RecvTimeoutError::Timeout) => watch(&child.0, purpose, context)?,
                Err(RecvTimeoutError::Disconnected) => return Ok(Err(io::Error::other("lost"))),
            }
        }
    })?;
    context.check()?;
    let printed = printed.map_err(|cause| internal!("cannot read from Singular: {cause}"))?;
    without_errors(&printed, purpose).map(str::to_owned)
}

/// Fails if the computation is to stop, or if Singular holds more memory than is allowed.
fn watch(child: &Child, purpose: &str, context: &Context) -> Result<()> {
    context.report("Singular", 0, None)?;
    // Only Linux has this file; elsewhere the memory goes unwatched.
    let status = fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap_or_default();
    let resident = status.lines().find_map(|line| line.strip_prefix("VmRSS:")?.strip_suffix("kB"));
    let kilobytes: u64 = resident.and_then(|size| size.trim().parse().ok()).unwrap_or(0);
    let allowed = context.limits().memory;
    if kilobytes > allowed >> 10 {
        return Err(limit!("Singular needs over {} MB of memory to {purpose}", allowed >> 20));
    }
    Ok(())
}

/// Singular carries on after an error, which it marks with a question mark.
fn without_errors<'a>(printed: &'a str, purpose: &str) -> Result<&'a str> {
    match printed.lines().find_map(|line| line.trim_start().strip_prefix("? ")) {
        Some(error) if error.contains("cannot open") || error.contains("dynl_open") => {
            Err(missing(purpose, error))
        }
        Some(error) if error.contains("OVERFLOW") || error.contains("exponent bound") => {
            Err(limit!("the degrees are too high for Singular to {purpose}"))
        }
        Some(error) => Err(internal!("Singular says: {error}")),
        None => printed.strip_suffix(FINISHED).ok_or_else(|| {
            limit!("Singular ended before it could {purpose}; it may have run out of memory")
        }),
    }
}

fn missing(purpose: &str, cause: &str) -> Error {
    Error::MissingProgram(format!(
        "the program Singular is needed to {purpose}, but cannot be run ({cause}); on Debian and \
         Ubuntu, install the packages singular-ui, singular-modules and singular-data"
    ))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Limits;

    const ENDLESS: &str = "while (1) { }";

    #[test]
    fn output_comes_back_and_errors_are_told_apart() {
        let run = |script| run(script, "add", &Context::default());
        assert_eq!(run("print(2 + 3);"), Ok("5\n".to_owned()));
        assert!(matches!(run("nothing(1);"), Err(Error::Internal(_))));
        assert!(matches!(run("quit;"), Err(Error::Limit(_))));
        let absent = run("LIB \"absent.lib\";");
        assert!(matches!(absent, Err(Error::MissingProgram(m)) if m.contains("singular-data")));
    }

    #[test]
    #[cfg(target_os = "linux")]
    fn an_endless_script_is_stopped_and_leaves_no_child() {
        let hurried = Context::default().with_timeout(Duration::from_millis(100));
        assert_eq!(run(ENDLESS, "wait", &hurried), Err(Error::TimedOut));

        let stopped = Context::default();
        let handle = stopped.stop_handle();
        let stopped = stopped.with_progress(move |_| handle.stop());
        assert_eq!(run(ENDLESS, "wait", &stopped), Err(Error::Interrupted));

        let cramped = Context::default().with_limits(Limits { memory: 1024, ..Limits::default() });
        assert!(matches!(run(ENDLESS, "wait", &cramped), Err(Error::Limit(_))));

        let children = fs::read_to_string("/proc/thread-self/children").unwrap_or_default();
        assert_eq!(children, "");
    }
}
