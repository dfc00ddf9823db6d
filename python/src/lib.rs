//! The native half of the Python package: JSON problems in, answers as text out.
//!
//! A computation runs on threads of its own. The calling thread gives up the interpreter and looks
//! in now and then for a signal, so other Python threads go on and Ctrl-C stops the work.

mod pools;
#[path = "../../src/bin/stabgen/program/mod.rs"]
mod program;

use std::collections::HashMap;
use std::ffi::OsString;
use std::fs::File;
use std::path::PathBuf;
use std::sync::Mutex;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use pyo3::exceptions::{PyKeyboardInterrupt, PyTypeError, PyValueError};
use pyo3::import_exception;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use stabgen::format::{self, Command, Example, Key, Kind, Request};
use stabgen::{Context, Error, Limits};

use program::arguments::MOST_THREADS;
use program::output::{self, Output};
use program::{lock, respell};

import_exception!(stabgen.errors, InvalidProblem);
import_exception!(stabgen.errors, LimitReached);
import_exception!(stabgen.errors, MissingProgram);
import_exception!(stabgen.errors, TimedOut);
import_exception!(stabgen.errors, InternalError);

const SIGNAL_INTERVAL: Duration = Duration::from_millis(50);

fn with_keywords(message: impl std::fmt::Display) -> String {
    respell::with(|name| format!("`{name}{}`", if name == "class" { "_" } else { "" }), message)
}

fn exception(error: Error) -> PyErr {
    let message = with_keywords(&error);
    match error {
        Error::Invalid(_) => InvalidProblem::new_err(message),
        Error::Limit(_) => LimitReached::new_err(message),
        Error::MissingProgram(_) => MissingProgram::new_err(message),
        Error::TimedOut => TimedOut::new_err(message),
        Error::Interrupted => PyKeyboardInterrupt::new_err(message),
        _ => InternalError::new_err(message),
    }
}

/// The seed, the threads and the limits, and the time allowed for each problem.
#[pyclass(frozen)]
struct Options {
    seed: u64,
    /// How many, or 0 for one a core.
    threads: usize,
    limits: Limits,
    timeout: Option<Duration>,
}

#[pymethods]
impl Options {
    #[new]
    #[pyo3(signature = (*, seed = 0, timeout = None, threads = None, **raised))]
    fn new(
        seed: u64,
        timeout: Option<f64>,
        threads: Option<u64>,
        raised: Option<HashMap<String, usize>>,
    ) -> PyResult<Self> {
        let mut limits = Limits::default();
        for (name, value) in raised.unwrap_or_default() {
            match name.as_str() {
                "max_dimension" => limits.dimension = value,
                "max_digits" => limits.digits = value as u64,
                "max_pc_length" => limits.pc_length = value,
                "max_memory" => limits.memory = value as u64,
                "max_input_bytes" => limits.input_bytes = value as u64,
                "max_input_digits" => limits.input_digits = value as u64,
                "max_growth" => limits.growth = value as u64,
                _ => {
                    return Err(PyTypeError::new_err(format!(
                        "there is no key or option `{name}`"
                    )));
                }
            }
        }
        let timeout = timeout.map(Duration::try_from_secs_f64).transpose();
        let timeout =
            timeout.map_err(|error| PyValueError::new_err(format!("timeout: {error}")))?;
        if threads.is_some_and(|threads| !(1..=MOST_THREADS).contains(&threads)) {
            return Err(PyValueError::new_err(format!("threads: give 1 to {MOST_THREADS}")));
        }
        Ok(Self { seed, threads: threads.unwrap_or(0) as usize, limits, timeout })
    }
}

impl Options {
    /// Runs `work` with a way to solve requests, until it ends or a signal handler raises.
    fn run<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&dyn Fn(&Request<'_>) -> stabgen::Result<format::Solved>) -> T + Send,
    ) -> PyResult<T> {
        let context = Context::default().with_seed(self.seed).with_limits(self.limits.clone());
        let solve = |request: &Request<'_>| {
            let context = self.timeout.into_iter().fold(context.clone(), Context::with_timeout);
            program::solve::solve(request, &context)
        };
        let (sender, receiver) = channel();
        let receiver = Mutex::new(receiver);
        let wait = || loop {
            match py.detach(|| lock(&receiver).recv_timeout(SIGNAL_INTERVAL)) {
                Ok(value) => return Ok(value),
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(InternalError::new_err("the computation panicked"));
                }
                Err(RecvTimeoutError::Timeout) => py.check_signals().inspect_err(|_| {
                    context.stop_handle().stop();
                    py.detach(|| drop(lock(&receiver).recv()));
                })?,
            }
        };
        let outcome = pools::with(py, self.threads, |pool| {
            pool.in_place_scope(|scope| {
                scope.spawn(move |_| drop(sender.send(work(&solve))));
                wait()
            })
        });
        outcome.map_err(exception)?
    }
}

/// An answer, which can be written in any format.
#[pyclass(frozen)]
struct Solved(format::Solved, &'static Command);

#[pymethods]
impl Solved {
    fn write(&self, py: Python<'_>, format: &str) -> PyResult<String> {
        let (format, mut text) = (format.parse().map_err(exception)?, Vec::new());
        py.detach(|| self.0.write(format, &mut text))?;
        Ok(String::from_utf8(text)?)
    }

    /// Writes to a file, without holding the text.
    fn save(&self, py: Python<'_>, format: &str, path: PathBuf) -> PyResult<()> {
        let format = format.parse().map_err(exception)?;
        Ok(py.detach(|| self.0.write(format, File::create(path)?))?)
    }

    fn formats(&self) -> Vec<&'static str> {
        self.1.formats().iter().map(|format| format.name()).collect()
    }

    fn warnings(&self) -> Vec<String> {
        self.0.warnings().iter().map(with_keywords).collect()
    }
}

/// Solves one problem.
#[pyfunction]
fn solve(py: Python<'_>, command: &str, problem: &str, options: &Options) -> PyResult<Solved> {
    stabgen::kernel().map_err(exception)?;
    let command = Command::named(command).map_err(exception)?;
    let request = Request::new(command).with_input(problem);
    Ok(Solved(options.run(py, |solve| solve(&request))?.map_err(exception)?, command))
}

/// Answers numbered lines as `--batch` does, with the exit status that each line asks for.
#[pyfunction]
fn solve_lines(
    py: Python<'_>,
    command: &str,
    lines: Vec<(usize, PyBackedBytes)>,
    options: &Options,
) -> PyResult<(Vec<u8>, Vec<u8>)> {
    let command = stabgen::kernel().and(Command::named(command)).map_err(exception)?;
    options.run(py, |solve| {
        let (mut answers, mut statuses) = (Vec::new(), Vec::new());
        for (number, line) in &lines {
            let request = Request::new(command).with_input(&line[..]).with_first_line(*number);
            let outcome = solve(&request);
            statuses.push(outcome.as_ref().err().map_or(0, Error::exit_status));
            match outcome {
                Ok(solved) => solved.write_line(&mut answers)?,
                Err(Error::Interrupted) => break,
                Err(error) => {
                    request.write_error_line(&respell::for_batch(&error), &mut answers)?
                }
            }
        }
        Ok((answers, statuses))
    })?
}

/// The names of the keys of each command.
#[pyfunction]
fn commands() -> HashMap<&'static str, Vec<&'static str>> {
    let keys = |command: &Command| command.keys().iter().map(Key::name).collect();
    Command::all().map(|command| (command.name(), keys(command))).collect()
}

/// A key's name, its meaning, and whether Python gives its value as a string.
type KeyHelp = (&'static str, &'static str, bool);

/// A command's keys, its help for the shell, and the name of its first built-in problem.
#[pyfunction]
fn describe(command: &str) -> PyResult<(Vec<KeyHelp>, &'static str, Option<&'static str>)> {
    let command = Command::named(command).map_err(exception)?;
    let is_text = |key: &Key| matches!(key.kind(), Kind::Text | Kind::Polynomial | Kind::Choice(_));
    let keys = command.keys().iter().map(|key| (key.name(), key.help(), is_text(key)));
    let example = Example::all().find(|example| example.command() == command.name());
    Ok((keys.collect(), command.help(), example.map(Example::name)))
}

/// Runs the program, and returns its exit status. The process must then end.
#[pyfunction]
fn run_program(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    py.detach(|| program::run(arguments))
}

/// Checks `path` as `-o` does. Gives the file that it leads to, or `None` for a stream.
#[pyfunction]
fn output_file(path: PathBuf, input: PathBuf) -> PyResult<Option<PathBuf>> {
    match Output::new(Some(&path), [input.as_path()].into_iter()) {
        Ok(Output::File(file)) => Ok(Some(file)),
        Ok(_) => Ok(None),
        Err(failure) => Err(InvalidProblem::new_err(failure.explain().1)),
    }
}

/// Replaces `target` by `draft`, as `-o` does.
#[pyfunction]
fn put_in_place(draft: PathBuf, target: PathBuf) -> PyResult<()> {
    Ok(output::put_in_place(&mut File::open(&draft)?, &draft, &target)?)
}

/// A built-in problem, as JSON.
#[pyfunction]
fn example(name: &str, size: Option<usize>) -> PyResult<String> {
    Example::named(name).and_then(|example| example.to_json(size)).map_err(exception)
}

#[pymodule]
mod _native {
    use pyo3::prelude::*;

    #[pymodule_export]
    use super::{
        Options, Solved, commands, describe, example, output_file, put_in_place, run_program,
        solve, solve_lines,
    };

    #[pymodule_init]
    fn init(module: &Bound<'_, PyModule>) -> PyResult<()> {
        super::pools::watch_forks(module)
    }

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
