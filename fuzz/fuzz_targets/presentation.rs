//! Any text, as a presentation or as pc relations, is answered or refused with a message.

#![no_main]

use std::time::Duration;

use stabgen::format::{Command, Request};
use stabgen::{Context, Error, Limits};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let request = Request::new(Command::named("aut").expect("it is a command"));
    let quoted = |text: &str| format!("\"{}\"", text.replace(['"', '\\'], " "));
    let relations: Vec<_> = text.lines().map(quoted).collect();
    let pc = format!("{{prime: 3, length: 5, relations: [{}]}}", relations.join(","));
    let presented = request.clone().with_key("prime", "2").with_key("class", "2");

    // Small limits keep the time in the parsers, and out of the algorithms behind them.
    let mut limits = Limits::default();
    limits.pc_length = 6;
    for request in [presented.with_key("presentation", text), request.with_key("pc", &pc)] {
        let context = Context::default().with_limits(limits.clone());
        let outcome = request.solve(&context.with_timeout(Duration::from_millis(20)));
        assert!(!matches!(outcome, Err(Error::Internal(_))), "{outcome:?}");
    }
});
