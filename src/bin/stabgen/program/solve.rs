//! Runs one command: on one problem, or on a batch of them.

use std::panic::{self, AssertUnwindSafe};
use std::path::Path;

use stabgen::format::{Command, Format, Request, Solved};
use stabgen::{Context, Error, Limits};

use crate::program::arguments::Job;
use crate::program::failure::{self, Failure};
use crate::program::output::Output;
use crate::program::progress::{self, Meter};
use crate::program::{batch, input, watchdog};

/// The stack of a thread that solves: as much as the main thread has.
pub(crate) const STACK_BYTES: usize = 8 << 20;

/// A command with the keys that its flags give, which all the problems of a batch share.
pub(crate) struct Template {
    command: &'static Command,
    keys: Vec<(&'static str, Vec<u8>)>,
}

impl Template {
    fn new(job: &Job, limits: &Limits) -> Result<Self, Failure> {
        let value = |text: &str| match text.strip_prefix('@') {
            Some(path) => input::read(Path::new(path), limits),
            None => Ok(text.into()),
        };
        let keys = job.keys.iter().map(|(key, text)| Ok((*key, value(text)?)));
        Ok(Self { command: job.command, keys: keys.collect::<Result<_, Failure>>()? })
    }

    pub(crate) fn request(&self) -> Request<'_> {
        let request = Request::new(self.command);
        self.keys.iter().fold(request, |request, (key, value)| request.with_key(key, value))
    }
}

/// Runs `job`, and returns the exit status.
pub(crate) fn run(job: &Job) -> Result<u8, Failure> {
    let options = &job.options;
    if job.file.is_none() && (job.keys.is_empty() || options.batch) {
        return Err(Failure::Usage("name a FILE, or - for standard input".to_owned()));
    }
    if options.batch && options.format.is_some_and(|format| format != Format::Json) {
        return Err(Failure::Usage("--batch writes JSON; leave out --format".to_owned()));
    }
    if let Some(format) = options.format.filter(|format| !job.command.formats().contains(format)) {
        let (command, format) = (job.command.name(), format.name());
        return Err(Failure::Usage(format!(
            "`{command}` has no format {format}; leave out --format"
        )));
    }
    let paths = job.keys.iter().filter_map(|(_, value)| value.strip_prefix('@').map(Path::new));
    let output = Output::new(options.output.as_deref(), paths.chain(job.file.as_deref()))?;

    let mut context = Context::default().with_seed(options.seed).with_limits(options.limits());
    let timeout = options.timeout.filter(|_| !options.batch);
    if let Some(timeout) = timeout {
        context = context.with_timeout(timeout);
    }
    watchdog::start(context.stop_handle(), timeout)
        .map_err(|error| Failure::File("cannot watch for signals".to_owned(), error))?;
    if let Some(threads) = options.threads {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.get());
        // In a batch this thread reads and writes. Otherwise it would only wait for the others.
        let pool = if options.batch { pool } else { pool.use_current_thread() }.build_global();
        pool.map_err(|error| Error::Limit(format!("cannot start {threads} threads: {error}")))?;
    }

    let outcome = Template::new(job, &options.limits()).and_then(|template| match &job.file {
        Some(file) if options.batch => batch::run(file, template, options, context, &output),
        _ => one(job, &template, context, &output).map(|()| 0),
    });
    progress::clear();
    watchdog::end_by_signal();
    outcome
}

fn one(
    job: &Job,
    template: &Template,
    mut context: Context,
    output: &Output,
) -> Result<(), Failure> {
    let options = &job.options;
    let text =
        job.file.as_deref().map(|file| input::read_problem(file, &options.limits())).transpose()?;
    if let Some(meter) = Meter::new(options.quiet) {
        context = context.with_progress(move |progress| meter.observe(progress));
    }
    let request = text.iter().fold(template.request(), Request::with_input);
    let solved = solve(&request, &context)?;
    progress::clear();
    let written = output.write(|file| solved.write(options.format.unwrap_or_default(), file));
    // Before a long answer they would scroll out of sight.
    solved.warnings().iter().filter(|_| !options.quiet).for_each(failure::warn);
    written?;
    // The program is about to end, and freeing a large answer takes time.
    std::mem::forget(solved);
    Ok(())
}

/// Solves `request`, with a panic as an internal error. Its message has by then been printed.
pub(crate) fn solve(request: &Request<'_>, context: &Context) -> Result<Solved, Error> {
    panic::catch_unwind(AssertUnwindSafe(|| request.solve(context)))
        .unwrap_or_else(|_| Err(Error::Internal("the computation panicked".to_owned())))
}
