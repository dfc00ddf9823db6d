//! Short texts that stand for too much, and long ones that do not.

use std::fmt::Write;

use super::super::echo::{self, GENERATORS, GROUP, RATIONAL};
use super::read;
use crate::commands::{Command, Request};
use crate::{Context, Error, Limits};

#[track_caller]
fn assert_limited(command: &'static Command, word: &str, text: &str) {
    match read(command, text, &[]) {
        Err(Error::Limit(message)) => {
            assert!(message.contains(word) && message.len() < 250, "{message}")
        }
        other => panic!("{other:.200?} is no limit"),
    }
}

/// `first`, and then `step` many times over, with `a` standing for the name before.
fn repeated(first: &str, step: &str, times: usize) -> String {
    (0..times).fold(format!("a := {first};"), |mut text, _| {
        write!(text, "a := {step};").unwrap();
        text
    })
}

#[test]
fn nesting() {
    for open in
        ["[", "(", "{", "{\"a\":", "Group(", "-(", "QQ[", "rec(a:=", "2^(", "1-element Vector{}:\n"]
    {
        assert_limited(&RATIONAL, "nesting", &open.repeat(100_000));
    }
    assert_limited(&RATIONAL, "nesting", &repeated("1", "[a]", 500));
    assert_limited(&RATIONAL, "nesting", &repeated("x[1,1]", "-a", 500));
    assert!(read(&RATIONAL, format!("{}1", "-".repeat(100_000)), &[]).is_ok());
}

#[test]
fn growth() {
    assert_limited(&RATIONAL, "growth", &repeated("[1]", "[a, a, a, a]", 30));
    assert_limited(&RATIONAL, "growth", &repeated("x[1,1]", "a + a", 60));
    assert_limited(&RATIONAL, "growth", &repeated("x[1,1] + x[1,2] + 1", "a * a", 17));
    assert_limited(&RATIONAL, "growth", "[1 .. 10^15]");
    assert_limited(&RATIONAL, "growth", "[-9223372036854775807 .. 9223372036854775807]");
    assert_limited(&RATIONAL, "growth", "[1 .. 100000] * 10^9999");
    assert_limited(&RATIONAL, "growth", "matrix(4000, 4000)");
    let empty = r#"{"size": 4096, "entries": []},"#;
    assert_limited(&RATIONAL, "growth", &format!("[{}]", empty.repeat(10_000)));
    assert_limited(&GENERATORS, "growth", &format!("field := 2; [{}]", empty.repeat(100)));
}

#[test]
fn digits_and_exponents() {
    assert_limited(&RATIONAL, "digits", &"9".repeat(1_000_001));
    assert_limited(&RATIONAL, "digits", &format!("[\"1/{}\"]", "9".repeat(1_000_001)));
    assert_limited(&RATIONAL, "digits", "2^10000000000");
    assert_limited(&RATIONAL, "digits", "(1/3)^-10000000");
    assert_limited(&RATIONAL, "exponent", "2^100000000000000000000");
    assert_limited(&RATIONAL, "limit", &repeated("10", "a * a", 100));
    assert!(read(&GENERATORS, "Z(5)^9000000000000000000", &[]).is_ok());
}

#[test]
fn dimension_field_and_pc_length() {
    assert_limited(&RATIONAL, "dimension", r#"[{"size": 1000000000000, "entries": []}]"#);
    assert_limited(&RATIONAL, "dimension", "[[1 .. 5000]]");
    assert_limited(&RATIONAL, "dimension", &"0 ".repeat(5000));
    assert_limited(&RATIONAL, "dimension", "Matrix(99999, 99999, [])");
    assert_limited(&GENERATORS, "dimension", "1 2 99999999 99999999\n1");
    assert_limited(&GENERATORS, "too large", "[[Z(2^17)]]");
    assert_limited(&GENERATORS, "too large", "[[Z(2^100)]]");
    assert_limited(&GENERATORS, "too large", "[[Z(2^15) * Z(2^16)]]");
    assert_limited(&GROUP, "pc_length", "g1^2 = g99999999999999999999999");
}

#[test]
fn limits_can_be_moved() {
    let long = format!("[{}", "0,".repeat(2 << 20));
    let outcome = |text: &str, limits| {
        echo::read(
            &Request::new(&RATIONAL).with_input(text),
            &Context::default().with_limits(limits),
        )
    };
    let plain = Limits::default;
    let cases = [
        ("[[1,0],[0,1]]", Limits { dimension: 1, ..plain() }, Limits { dimension: 2, ..plain() }),
        ("[[1]]", Limits { input_bytes: 4, ..plain() }, Limits { input_bytes: 5, ..plain() }),
        ("10^30", Limits { input_digits: 20, ..plain() }, Limits { input_digits: 31, ..plain() }),
        ("matrix(9,9)", Limits { growth: 10, ..plain() }, Limits { growth: 1000, ..plain() }),
    ];
    assert!(matches!(outcome(&long, Limits { dimension: 9, ..plain() }), Err(Error::Limit(_))));
    for (text, tight, enough) in cases {
        assert!(matches!(outcome(text, tight), Err(Error::Limit(_))), "{text}");
        assert!(outcome(text, enough).is_ok(), "{text}");
    }
}

#[test]
fn what_is_written_out_needs_no_budget() {
    let row = format!("[{}]", ["1"; 100].join(","));
    let text = format!("a := [{}] * Z(3); P := Group(a);", vec![row; 100].join(","));
    let context = Context::default().with_limits(Limits { growth: 0, ..Limits::default() });
    assert!(echo::read(&Request::new(&GENERATORS).with_input(&text), &context).is_ok());
}

#[test]
fn reading_can_be_stopped() {
    let (context, text) = (Context::default(), "1\n".repeat(100_000));
    context.stop_handle().stop();
    assert_eq!(
        echo::read(&Request::new(&RATIONAL).with_input(&text), &context),
        Err(Error::Interrupted)
    );
}
