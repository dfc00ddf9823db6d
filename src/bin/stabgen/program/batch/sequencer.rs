//! Puts the answers of a batch back in order, and writes them.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use crate::program::{failure, lock, progress};

const BUFFER_BYTES: usize = 1 << 16;
/// Behind a slow line, the workers go on until so many answers each are waiting...
const EARLY_ANSWERS: usize = 1024;
/// ...or so many bytes in all.
const EARLY_BYTES: usize = 1 << 27;

pub(super) struct Answer {
    pub(super) text: Vec<u8>,
    pub(super) warnings: Vec<String>,
    pub(super) status: u8,
    /// Whether it is to be flushed at once.
    pub(super) is_awaited: bool,
}

pub(super) struct Sequencer {
    state: Mutex<State>,
    most_early: usize,
    has_room: Condvar,
    is_over: Condvar,
}

struct State {
    sink: BufWriter<File>,
    written: usize,
    /// The answers whose turn has not come, by their index.
    early: BTreeMap<usize, Answer>,
    early_bytes: usize,
    /// How many answers there will be, once the input has ended.
    total: Option<usize>,
    status: u8,
    /// Why the batch must end at once.
    failure: Option<io::Error>,
}

impl Sequencer {
    pub(super) fn new(sink: File, workers: usize) -> Self {
        let state = State {
            sink: BufWriter::with_capacity(BUFFER_BYTES, sink),
            written: 0,
            early: BTreeMap::new(),
            early_bytes: 0,
            total: None,
            status: 0,
            failure: None,
        };
        let (has_room, is_over) = Default::default();
        Self { state: Mutex::new(state), most_early: EARLY_ANSWERS * workers, has_room, is_over }
    }

    /// Waits until another line may be begun. It is false if none should be.
    pub(super) fn wait_for_room(&self) -> bool {
        let state = self.has_room.wait_while(lock(&self.state), |state| self.is_full(state));
        state.unwrap_or_else(PoisonError::into_inner).failure.is_none()
    }

    fn is_full(&self, state: &State) -> bool {
        state.early.len() >= self.most_early || state.early_bytes >= EARLY_BYTES
    }

    /// Takes the answer with this index, and writes all whose turn has come.
    pub(super) fn put(&self, index: usize, answer: Answer) {
        let mut state = lock(&self.state);
        if index != state.written {
            state.early_bytes += answer.text.len();
            state.early.insert(index, answer);
            return;
        }
        let was_full = self.is_full(&state);
        if state.failure.is_none() {
            state.failure = state.write_from(answer).err();
        }
        if was_full {
            self.has_room.notify_all();
        }
        self.release(state);
    }

    pub(super) fn end_after(&self, total: usize) {
        let mut state = lock(&self.state);
        state.total = Some(total);
        self.release(state);
    }

    pub(super) fn abort(&self) {
        let mut state = lock(&self.state);
        state.failure.get_or_insert(io::ErrorKind::Interrupted.into());
        self.release(state);
    }

    fn release(&self, state: MutexGuard<'_, State>) {
        if state.is_over() {
            self.is_over.notify_one();
        }
    }

    /// Waits at most `time`, and flushes. Gives the worst exit status once all is written.
    pub(super) fn wait(&self, time: Duration) -> io::Result<Option<u8>> {
        let waited = self.is_over.wait_timeout_while(lock(&self.state), time, |s| !s.is_over());
        let (mut state, _) = waited.unwrap_or_else(PoisonError::into_inner);
        let flushed = state.sink.flush();
        match &state.failure {
            Some(error) => Err(io::Error::new(error.kind(), error.to_string())),
            None => flushed.map(|()| state.is_over().then_some(state.status)),
        }
    }

    pub(super) fn written(&self) -> usize {
        lock(&self.state).written
    }
}

impl State {
    fn is_over(&self) -> bool {
        self.failure.is_some() || self.total == Some(self.written)
    }

    /// Writes `answer`, and the early ones that follow it without a gap.
    fn write_from(&mut self, mut answer: Answer) -> io::Result<()> {
        loop {
            answer.warnings.iter().for_each(|warning| progress::aside(|| failure::warn(warning)));
            self.sink.write_all(&answer.text)?;
            if answer.is_awaited {
                self.sink.flush()?;
            }
            self.status = failure::worse(self.status, answer.status);
            self.written += 1;
            let Some(next) = self.early.remove(&self.written) else { return Ok(()) };
            self.early_bytes -= next.text.len();
            answer = next;
        }
    }
}
