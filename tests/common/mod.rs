//! What the tests of the program share.

use assert_cmd::Command;
use assert_cmd::cargo::cargo_bin_cmd;

/// The program, with `words` parted at blanks for its arguments.
pub(crate) fn stabgen(words: &str) -> Command {
    let mut command = cargo_bin_cmd!("stabgen");
    command.args(words.split_whitespace());
    command
}

/// What a command that must succeed prints for `input`.
#[track_caller]
pub(crate) fn printed(command: &mut Command, input: &str) -> String {
    let output = command.write_stdin(input).assert().success().get_output().stdout.clone();
    String::from_utf8(output).expect("the output is text")
}
