//! Any bytes are refused with a message, or are read as a problem whose JSON reads back the same.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| stabgen::format::echo::check_round_trip(bytes));
