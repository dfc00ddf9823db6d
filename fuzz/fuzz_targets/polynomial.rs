//! Any text is refused with a message, or is a polynomial that prints and reads back the same.

#![no_main]

use stabgen::{Error, Polynomial};

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Ok(polynomial) = text.parse::<Polynomial>() {
        match polynomial.to_string().parse::<Polynomial>() {
            Err(Error::Limit(_)) => {}
            again => assert_eq!(again, Ok(polynomial)),
        }
    }
});
