//! `stabgen serve`: the one process that the GAP package keeps. The two are released together, so
//! this protocol is not promised to others.
//!
//! A request is a line: a command with its flags, a tab, and the problem. The reply is a line
//! `warning TEXT` for each warning, a line `STATUS LENGTH`, and that many bytes of answer or message.
//!
//! GAP notices Ctrl-C only when a read returns. So while we work we send a beat, an empty line, at
//! each tick, and GAP sends one back. If it stops doing so, it has left the call, and we stop too.

use std::ffi::OsString;
use std::io::{self, BufRead, Write};
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::SeqCst};
use std::sync::{Arc, Mutex, mpsc};
use std::thread;
use std::time::{Duration, Instant};

use rayon::ThreadPool;
use signal_hook::consts::{SIGINT, SIGTSTP};
use stabgen::format::Request;
use stabgen::{Context, Error, StopHandle};

use crate::program::arguments::{self, Job, Task};
use crate::program::failure::Failure;
use crate::program::output::Output;
use crate::program::solve::{self, STACK_BYTES};
use crate::program::watchdog::GRACE;
use crate::program::{lock, respell};

const TICK: Duration = Duration::from_millis(100);
/// Ten seconds of beats, which is longer than GAP pauses to collect the garbage of a large heap.
const MOST_UNANSWERED: u32 = 100;

#[derive(Default)]
struct Server {
    /// The request in hand. Whoever takes it out replies to it.
    work: Mutex<Option<Work>>,
    unanswered: AtomicU32,
    interrupted: Arc<AtomicBool>,
    /// Whether Ctrl-Z has stopped GAP, which is then silent but still wants its answer.
    suspended: Arc<AtomicBool>,
}

struct Work {
    stop: StopHandle,
    /// When the computation is to have ended by itself, and why.
    due: Option<(Instant, Error)>,
}

/// The meaning of a request's words, which is kept because a loop repeats them.
struct Settings {
    words: Vec<u8>,
    job: Box<Job>,
    pool: Option<ThreadPool>,
}

/// Serves until standard input or output is closed.
pub(super) fn run() -> Result<(), Failure> {
    Output::Standard.write(|sink| {
        let server = Arc::new(Server::default());
        // A terminal sends these to GAP's children too.
        signal_hook::flag::register(SIGINT, Arc::clone(&server.interrupted))?;
        signal_hook::flag::register(SIGTSTP, Arc::clone(&server.suspended))?;

        let (sender, requests) = mpsc::channel();
        let listener = Arc::clone(&server);
        thread::Builder::new().spawn(move || listener.listen(&sender))?;
        let (worker, replies) = (Arc::clone(&server), sink.try_clone()?);
        let worker = thread::Builder::new()
            .stack_size(STACK_BYTES)
            .spawn(move || worker.work(requests, replies))?;
        while !worker.is_finished() && server.look_in(sink)? {
            thread::sleep(TICK);
        }
        Ok(())
    })
}

impl Server {
    fn listen(&self, requests: &mpsc::Sender<Vec<u8>>) {
        for line in io::stdin().lock().split(b'\n').map_while(Result::ok) {
            self.unanswered.store(0, SeqCst);
            self.suspended.store(false, SeqCst);
            if !line.is_empty() && requests.send(line).is_err() {
                return;
            }
        }
    }

    fn work(&self, requests: mpsc::Receiver<Vec<u8>>, mut sink: impl Write) -> io::Result<()> {
        let mut settings = None;
        for line in requests {
            self.interrupted.store(false, SeqCst);
            let mut parts = line.splitn(2, |&byte| byte == b'\t');
            let (words, problem) = (parts.next().unwrap_or_default(), parts.next());
            let reply = match Settings::update(&mut settings, words) {
                Ok(settings) => {
                    let reply = self.answer(settings, problem.unwrap_or_default());
                    let Some(_) = lock(&self.work).take() else { break };
                    reply
                }
                Err(failure) => Err(failure),
            };
            sink.write_all(&reply.unwrap_or_else(refusal))?;
        }
        Ok(())
    }

    fn answer(&self, settings: &Settings, problem: &[u8]) -> Result<Vec<u8>, Failure> {
        let Job { command, options, .. } = &*settings.job;
        let context = Context::default().with_seed(options.seed).with_limits(options.limits());
        let context = options.timeout.into_iter().fold(context, Context::with_timeout);
        let deadline = options.timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        let due = deadline.map(|deadline| (deadline, Error::TimedOut));
        *lock(&self.work) = Some(Work { stop: context.stop_handle(), due });

        let request = Request::new(command).with_input(problem);
        let keys = settings.job.keys.iter();
        let request = keys.fold(request, |request, (key, value)| request.with_key(key, value));
        let solve = || solve::solve(&request, &context);
        let solved = settings.pool.as_ref().map_or_else(solve, |pool| pool.install(solve));
        // Ctrl-C also reaches Singular, whose end would pass for a limit.
        let solved = solved.map_err(|error| {
            if self.interrupted.load(SeqCst) { Error::Interrupted } else { error }
        })?;

        let mut answer = Vec::new();
        let written = solved.write(options.format.unwrap_or_default(), &mut answer);
        written.map_err(|error| Failure::Usage(error.to_string()))?;
        let line = |text| format!("warning {}\n", with_keywords(text).replace('\n', " "));
        let warnings = solved.warnings().iter().filter(|_| !options.quiet);
        let warnings: String = warnings.map(|text| line(text)).collect();
        Ok([warnings.as_bytes(), &frame(0, &answer)].concat())
    }

    /// Beats, and stops work that is not wanted. It is false if the work would not stop, so that
    /// the process must.
    fn look_in(&self, sink: &mut impl Write) -> io::Result<bool> {
        let mut slot = lock(&self.work);
        let Some(work) = &mut *slot else { return Ok(true) };
        let now = Instant::now();
        if let Some((due, error)) = work.due.as_ref().filter(|(due, _)| *due <= now) {
            if now - *due <= GRACE {
                return Ok(true);
            }
            sink.write_all(&refusal(error.clone().into()))?;
            *slot = None;
            return Ok(false);
        }
        if self.interrupted.load(SeqCst) || self.unanswered.load(SeqCst) >= MOST_UNANSWERED {
            work.stop.stop();
            work.due = Some((now, Error::Interrupted));
        } else if !self.suspended.load(SeqCst) {
            self.unanswered.fetch_add(1, SeqCst);
            sink.write_all(b"\n")?;
        }
        Ok(true)
    }
}

impl Settings {
    fn update<'a>(last: &'a mut Option<Self>, words: &[u8]) -> Result<&'a Self, Failure> {
        let settings = last.take().filter(|last| last.words == words);
        Ok(last.insert(settings.map_or_else(|| Self::new(words), Ok)?))
    }

    fn new(words: &[u8]) -> Result<Self, Failure> {
        let line = format!("stabgen {} -", String::from_utf8_lossy(words));
        let Task::Solve(job) = arguments::parse(line.split_whitespace().map(OsString::from))?
        else {
            return Err(Failure::Usage("this command solves no problem".to_owned()));
        };
        let pool = job.options.threads.map(|threads| {
            let builder = rayon::ThreadPoolBuilder::new().num_threads(threads.get());
            let pool = builder.stack_size(STACK_BYTES).build();
            pool.map_err(|error| Error::Limit(format!("cannot start {threads} threads: {error}")))
        });
        Ok(Self { words: words.to_owned(), job, pool: pool.transpose()? })
    }
}

fn refusal(failure: Failure) -> Vec<u8> {
    let (status, message) = failure.explain();
    frame(status, with_keywords(&message).as_bytes())
}

fn frame(status: u8, body: &[u8]) -> Vec<u8> {
    [format!("{status} {}\n", body.len()).as_bytes(), body].concat()
}

/// In GAP, a setting is a component of a record.
fn with_keywords(message: &str) -> String {
    respell::with(|keyword| format!("`{keyword}`"), message)
}
