//! `--batch`: one problem a line, solved on all threads and answered in order.
//!
//! Each worker takes the next line for itself, so slow lines spread evenly. An answer that is
//! early waits in a [`Sequencer`] of bounded size, which keeps memory flat. The main thread only
//! supervises: it flushes, shows progress, and gives up on a line that ignores its deadline.

mod lines;
mod sequencer;

use std::io;
use std::num::NonZeroUsize;
use std::path::Path;
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::{Duration, Instant};

use stabgen::format::Request;
use stabgen::{Context, Error};

use crate::program::arguments::Options;
use crate::program::failure::Failure;
use crate::program::output::Output;
use crate::program::progress::Meter;
use crate::program::solve::{STACK_BYTES, Template, solve};
use crate::program::watchdog::GRACE;
use crate::program::{input, lock, respell};
use lines::{Line, Lines};
use sequencer::{Answer, Sequencer};

/// How often the main thread looks in.
const TICK: Duration = Duration::from_millis(50);

struct Batch {
    template: Template,
    context: Context,
    timeout: Option<Duration>,
    quiet: bool,
    lines: Mutex<Lines>,
    sequencer: Sequencer,
}

/// The line that a worker is solving, and since when. Whoever takes it out answers that line.
type Desk = Arc<Mutex<Option<(Arc<Line>, Instant)>>>;

/// Answers every line of `file`, and returns the worst exit status.
pub(crate) fn run(
    file: &Path,
    template: Template,
    options: &Options,
    context: Context,
    output: &Output,
) -> Result<u8, Failure> {
    let lines = Lines::new(input::open_problem(file)?.0, options.limits().input_bytes);
    let lines = Mutex::new(lines.map_err(Failure::reading(file))?);
    let threads = options.threads.or(thread::available_parallelism().ok());
    let threads = threads.map_or(1, NonZeroUsize::get);
    let (timeout, quiet) = (options.timeout, options.quiet);

    let mut read_error = None;
    let written = output.write(|sink| {
        let sequencer = Sequencer::new(sink.try_clone()?, threads);
        let batch = Arc::new(Batch { template, context, timeout, quiet, lines, sequencer });
        let status = batch.supervise(threads)?;
        // Only part of the input has been answered, so this must not replace a file.
        read_error = lock(&batch.lines).take_error();
        if read_error.is_some() { Err(io::ErrorKind::Other.into()) } else { Ok(status) }
    });
    read_error.map_or(written, |error| Err(Failure::reading(file)(error)))
}

impl Batch {
    fn supervise(self: &Arc<Self>, threads: usize) -> io::Result<u8> {
        let meter = Meter::new(self.quiet);
        let mut desks = (0..threads).map(|_| self.hire()).collect::<io::Result<Vec<_>>>()?;
        loop {
            match self.sequencer.wait(TICK) {
                Ok(Some(status)) => return Ok(status),
                Ok(None) => {}
                Err(error) => {
                    self.stop(&desks);
                    return Err(error);
                }
            }
            meter.inspect(|meter| meter.show("problems", self.sequencer.written(), None));
            for desk in &mut desks {
                let is_overdue = |(_, start): &mut (_, Instant)| {
                    self.timeout
                        .is_some_and(|allowed| start.elapsed().saturating_sub(GRACE) > allowed)
                };
                let Some((line, _)) = lock(desk).take_if(is_overdue) else { continue };
                // A thread cannot be killed. This one is left to run until it next polls.
                self.sequencer.put(line.index, self.refusal(&line, &Error::TimedOut));
                *desk = self.hire()?;
            }
        }
    }

    /// Asks the workers to stop, and gives them time to end their child processes.
    fn stop(&self, desks: &[Desk]) {
        self.context.stop_handle().stop();
        let start = Instant::now();
        while start.elapsed() < GRACE && desks.iter().any(|desk| lock(desk).is_some()) {
            thread::sleep(Duration::from_millis(1));
        }
    }

    fn hire(self: &Arc<Self>) -> io::Result<Desk> {
        let desk = Desk::default();
        let (batch, own_desk) = (Arc::clone(self), Arc::clone(&desk));
        thread::Builder::new().stack_size(STACK_BYTES).spawn(move || batch.work(&own_desk))?;
        Ok(desk)
    }

    fn work(&self, desk: &Desk) {
        while self.sequencer.wait_for_room() {
            let next = lock(&self.lines).next();
            let line = match next {
                Ok(line) => Arc::new(line),
                Err(count) => return self.sequencer.end_after(count),
            };
            *lock(desk) = Some((Arc::clone(&line), Instant::now()));
            let answer = self.answer(&line);
            if lock(desk).take().is_none() {
                return;
            }
            match answer {
                Ok(answer) => self.sequencer.put(line.index, answer),
                Err(Error::Interrupted) => return self.sequencer.abort(),
                Err(error) => self.sequencer.put(line.index, self.refusal(&line, &error)),
            }
        }
    }

    fn answer(&self, line: &Line) -> Result<Answer, Error> {
        let timed = self.timeout.map(|timeout| self.context.clone().with_timeout(timeout));
        let solved = solve(&self.request(line), timed.as_ref().unwrap_or(&self.context))?;
        let mut text = Vec::new();
        solved.write_line(&mut text).expect("writing to memory cannot fail");
        let warnings = if self.quiet { Vec::new() } else { solved.warnings().to_vec() };
        Ok(Answer { text, warnings, status: 0, is_awaited: line.is_awaited })
    }

    fn refusal(&self, line: &Line, error: &Error) -> Answer {
        let (mut text, status) = (Vec::new(), error.exit_status());
        let written = self.request(line).write_error_line(&respell::for_batch(error), &mut text);
        written.expect("writing to memory cannot fail");
        Answer { text, warnings: Vec::new(), status, is_awaited: line.is_awaited }
    }

    fn request<'a>(&'a self, line: &'a Line) -> Request<'a> {
        self.template.request().with_input(&line.bytes).with_first_line(line.number)
    }
}
