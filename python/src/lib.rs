//! The native half of the Python package: JSON problems in, answers as text out.
//!
//! A computation runs on a thread of its own. The calling thread gives up the interpreter and looks
//! in now and then for a signal, so other Python threads go on and Ctrl-C stops the work.

#[path = "../../src/bin/stabgen/program/respell.rs"]
mod respell;

use std::collections::HashMap;
use std::sync::Mutex;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::thread;
use std::time::Duration;

use pyo3::exceptions::{PyKeyboardInterrupt, PyTypeError, PyValueError};
use pyo3::import_exception;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use stabgen::format::{self, Command, Example, Request};
use stabgen::{Context, Error, Limits};

import_exception!(stabgen.errors, InvalidProblem);
import_exception!(stabgen.errors, LimitReached);
import_exception!(stabgen.errors, MissingProgram);
import_exception!(stabgen.errors, TimedOut);
import_exception!(stabgen.errors, InternalError);

const SIGNAL_INTERVAL: Duration = Duration::from_millis(50);
/// As much as the program's main thread has.
const STACK_BYTES: usize = 8 << 20;

fn exception(error: Error) -> PyErr {
    let keyword = |name: &str| format!("`{name}{}`", if name == "class" { "_" } else { "" });
    let message = respell::with(keyword, &error);
    match error {
        Error::Invalid(_) => InvalidProblem::new_err(message),
        Error::Limit(_) => LimitReached::new_err(message),
        Error::MissingProgram(_) => MissingProgram::new_err(message),
        Error::TimedOut => TimedOut::new_err(message),
        Error::Interrupted => PyKeyboardInterrupt::new_err(message),
        _ => InternalError::new_err(message),
    }
}

/// The seed and the limits, and the time allowed for each problem.
#[pyclass(frozen)]
struct Options {
    seed: u64,
    limits: Limits,
    timeout: Option<Duration>,
}

#[pymethods]
impl Options {
    #[new]
    #[pyo3(signature = (*, seed = 0, timeout = None, **raised))]
    fn new(
        seed: u64,
        timeout: Option<f64>,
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
        Ok(Self { seed, limits, timeout })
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
            request.solve(&self.timeout.into_iter().fold(context.clone(), Context::with_timeout))
        };
        thread::scope(|scope| {
            let (sender, receiver) = channel();
            let worker = thread::Builder::new().stack_size(STACK_BYTES);
            let worker = worker.spawn_scoped(scope, move || drop(sender.send(work(&solve))))?;
            let receiver = Mutex::new(receiver);
            let outcome = loop {
                let receive = || {
                    receiver.lock().expect("only this thread locks").recv_timeout(SIGNAL_INTERVAL)
                };
                match py.detach(receive) {
                    Ok(value) => break Ok(value),
                    Err(RecvTimeoutError::Disconnected) => {
                        break Err(InternalError::new_err("the computation panicked"));
                    }
                    Err(RecvTimeoutError::Timeout) => {
                        if let Err(signal) = py.check_signals() {
                            context.stop_handle().stop();
                            break Err(signal);
                        }
                    }
                }
            };
            drop(py.detach(|| worker.join()));
            outcome
        })
    }
}

/// An answer, which can be written in any format.
#[pyclass(frozen)]
struct Solved(format::Solved);

#[pymethods]
impl Solved {
    fn write(&self, py: Python<'_>, format: &str) -> PyResult<String> {
        let (format, mut text) = (format.parse().map_err(exception)?, Vec::new());
        py.detach(|| self.0.write(format, &mut text))?;
        Ok(String::from_utf8(text)?)
    }
}

/// Solves one problem.
#[pyfunction]
fn solve(py: Python<'_>, command: &str, problem: &str, options: &Options) -> PyResult<Solved> {
    let request = Request::new(Command::named(command).map_err(exception)?).with_input(problem);
    options.run(py, |solve| solve(&request))?.map(Solved).map_err(exception)
}

/// Answers numbered lines as `--batch` does, with the exit status that each line asks for.
#[pyfunction]
fn solve_lines(
    py: Python<'_>,
    command: &str,
    lines: Vec<(usize, PyBackedBytes)>,
    options: &Options,
) -> PyResult<(Vec<u8>, Vec<u8>)> {
    let command = Command::named(command).map_err(exception)?;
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
    let keys = |command: &Command| command.keys().iter().map(format::Key::name).collect();
    Command::all().map(|command| (command.name(), keys(command))).collect()
}

/// A built-in problem, as JSON.
#[pyfunction]
fn example(name: &str, size: Option<usize>) -> PyResult<String> {
    Example::named(name).and_then(|example| example.to_json(size)).map_err(exception)
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{Options, Solved, commands, example, solve, solve_lines};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
