//! Any text, as a presentation or as pc relations, is read or is refused with a message.

#![no_main]

use stabgen::Error;
use stabgen::aut::{FinitePresentation, PcPresentation};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let errors = [
        text.parse::<FinitePresentation>().err(),
        PcPresentation::parse(None, None, text.lines()).err(),
        PcPresentation::parse(Some(3), Some(5), text.lines()).err(),
    ];
    for error in errors.into_iter().flatten() {
        assert!(matches!(error, Error::Invalid(_) | Error::Limit(_)), "{error}");
    }
});
