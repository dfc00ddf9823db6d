//! A progress bar on a terminal, which appears only once the work has proved to be long.

use std::io::{self, IsTerminal};
use std::sync::OnceLock;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use stabgen::Progress;

const DELAY: Duration = Duration::from_millis(500);
const TICK: Duration = Duration::from_millis(200);

static BAR: OnceLock<ProgressBar> = OnceLock::new();

/// Shows how far the work has come.
#[derive(Clone, Copy)]
pub(crate) struct Meter {
    start: Instant,
}

impl Meter {
    /// A meter, if standard error is a terminal and the user has not asked for quiet.
    pub(crate) fn new(quiet: bool) -> Option<Self> {
        (!quiet && io::stderr().is_terminal()).then(|| Self { start: Instant::now() })
    }

    pub(crate) fn observe(self, progress: Progress<'_>) {
        self.show(progress.stage, progress.done, progress.total);
    }

    pub(crate) fn show(self, stage: &str, done: usize, total: Option<usize>) {
        if self.start.elapsed() < DELAY {
            return;
        }
        let bar = BAR.get_or_init(|| {
            let bar = ProgressBar::no_length().with_elapsed(self.start.elapsed());
            bar.enable_steady_tick(TICK);
            bar
        });
        let total = total.map(|total| total as u64);
        if bar.message() != stage || bar.length() != total {
            let template = match total {
                Some(_) => "{elapsed:>4} {msg} {pos}/{len} [{bar:40}]",
                None => "{elapsed:>4} {msg} {pos} {spinner}",
            };
            let style = ProgressStyle::with_template(template).expect("the template is sound");
            bar.set_style(style.progress_chars("=> "));
            total.map_or_else(|| bar.unset_length(), |total| bar.set_length(total));
            bar.set_message(stage.to_owned());
        }
        bar.set_position(done as u64);
    }
}

/// Runs `write` with the bar out of the way.
pub(crate) fn aside<T>(write: impl FnOnce() -> T) -> T {
    match BAR.get() {
        Some(bar) => bar.suspend(write),
        None => write(),
    }
}

/// Takes the bar off the screen for good.
pub(crate) fn clear() {
    BAR.get().inspect(|bar| bar.finish_and_clear());
}
