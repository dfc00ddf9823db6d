//! The habits of the program: files, signals, pipes, batches and its own manuals.

mod common;

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::thread::sleep;
use std::time::Duration;

use common::{printed, stabgen};
use serde_json::Value;

const SMALL: &str = r#"{"factors": ["x - 2", "x - 3"]}"#;
/// A problem for `tensor ideal` that takes far longer than any test waits.
const ENDLESS: &str = r#"{"degrees": [3, 3], "max_weight": 40}"#;

fn spawn(words: &str, folder: &Path) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_stabgen"));
    command.args(words.split_whitespace()).current_dir(folder);
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

#[track_caller]
fn wait_for<T>(mut condition: impl FnMut() -> Option<T>) -> T {
    for _ in 0..6000 {
        match condition() {
            Some(found) => return found,
            None => sleep(Duration::from_millis(5)),
        }
    }
    panic!("it should have happened by now");
}

fn signal(child: &Child, name: &str) {
    let kill = format!("kill -{name} {}", child.id());
    assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
}

fn names_in(folder: &Path) -> Vec<String> {
    let name =
        |entry: std::io::Result<fs::DirEntry>| entry.unwrap().file_name().into_string().unwrap();
    let mut names: Vec<_> = fs::read_dir(folder).unwrap().map(name).collect();
    names.sort();
    names
}

/// The exit status of a command that must print nothing, and its message.
fn failure(command: &mut assert_cmd::Command, input: &str) -> (i32, String) {
    let output = command.write_stdin(input).output().unwrap();
    assert_eq!(output.stdout, b"");
    (output.status.code().unwrap(), String::from_utf8(output.stderr).unwrap())
}

#[test]
fn bad_usage_and_limits_have_their_own_statuses() {
    let cases = [
        ("", 2, "Usage"),
        ("arithmetc -", 2, "arithmetic"),
        ("arithmetic no/such/file", 2, "no/such/file"),
        ("arithmetic - --lattice @no/such/file", 2, "no/such/file"),
        ("arithmetic --quiet", 2, "FILE"),
        ("arithmetic - --timeout 0", 2, "positive"),
        ("arithmetic - --threads 0", 2, "--threads"),
        ("arithmetic - --batch --format gap", 2, "JSON"),
        ("arithmetic - -o no/such/folder", 2, "cannot write"),
        ("arithmetic - -o no-such-folder/", 2, "cannot write"),
        ("arithmetic [old]data.json", 2, "No such file"),
        ("tensor factor x+1", 2, "pipe it in"),
        ("stabiliser problem.json", 2, "normaliser"),
        ("stabilizer --help", 2, "arithmetic"),
        ("example heisenburg", 2, "heisenberg"),
        ("example paper 3", 2, "no size"),
        ("example g 1000000", 3, "limited"),
        ("arithmetic - --max-input-bytes 5", 3, "--max-input-bytes"),
        ("arithmetic /dev/zero --max-input-bytes 1M", 3, "--max-input-bytes"),
        ("arithmetic - --max-dimension 1", 3, "--max-dimension"),
        ("arithmetic - -o /dev/full", 3, "space"),
    ];
    for (words, status, word) in cases {
        let (found, message) = failure(&mut stabgen(words), "[[0,1],[0,0]]");
        assert!(found == status && message.contains(word), "{words}: {found}, {message}");
        assert!(!message.contains('\x1b'), "colour is only for a terminal");
    }
}

#[test]
fn flags_give_keys_in_any_case_and_from_files() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("basis.gp"), "[1,0;0,3]~").unwrap();
    let mut flags =
        stabgen("arithmetic --Lie_Algebra=[0,1;0,0] --lattice @basis.gp --presentation");
    let json =
        r#"{"lie_algebra": [[[0,1],[0,0]]], "lattice": [[1,0],[0,3]], "presentation": true}"#;
    let answer = printed(flags.current_dir(&folder), "");
    assert_eq!(answer, printed(&mut stabgen("arithmetic -"), json));
    assert!(answer.contains("[1 3]"), "{answer}");
}

#[test]
fn a_problem_may_stand_in_place_of_its_file() {
    for (command, problem) in [("arithmetic", "[[0, 1/2], [1, 0]]"), ("tensor product", SMALL)] {
        let expected = printed(stabgen(command).arg("-"), problem);
        assert_eq!(printed(stabgen(command).arg(problem), ""), expected);
    }
}

#[test]
fn help_opens_with_a_question_for_each_command() {
    let help = printed(&mut stabgen("--help"), "");
    let opening = help.split("Usage").next().unwrap();
    for command in stabgen::format::Command::all() {
        let word = command.name().split(' ').next().unwrap();
        assert!(opening.contains(&format!("\n  {word} ")), "{opening}");
    }
}

#[test]
fn the_long_version_names_the_kernel() {
    let version = printed(stabgen("--version").env("STABGEN_KERNEL", "portable"), "");
    assert!(version.ends_with("\nkernel: portable\n"), "{version}");
    let (status, message) = failure(stabgen("example").env("STABGEN_KERNEL", "abacus"), "");
    assert!(status == 2 && message.contains("abacus"), "{message}");
}

#[test]
fn warnings_go_to_standard_error_unless_quiet() {
    let warnings = |words| stabgen(words).write_stdin("A title\n0 1\n0 0").output().unwrap().stderr;
    assert!(warnings("arithmetic -").starts_with(b"warning: line 1, column 1, at `A title`"));
    assert_eq!(warnings("arithmetic - --quiet"), b"");
}

#[test]
fn a_file_is_replaced_only_by_a_whole_answer() {
    let folder = tempfile::tempdir().unwrap();
    let (path, run) = (folder.path().join("answer"), |words| {
        let mut command = stabgen(words);
        command.current_dir(&folder);
        command
    });
    fs::write(&path, "old").unwrap();
    fs::set_permissions(&path, fs::Permissions::from_mode(0o640)).unwrap();
    symlink("answer", folder.path().join("link")).unwrap();

    assert_eq!(failure(&mut run("tensor product - -o answer"), "[").0, 2);
    let (status, message) = failure(&mut run("tensor ideal - -o answer --timeout 0.1"), ENDLESS);
    assert!(status == 3 && message.contains("time"), "{message}");
    assert!(failure(&mut run("tensor product answer -o link"), "").1.contains("is an input"));
    assert_eq!(fs::read_to_string(&path).unwrap(), "old");

    assert_eq!(printed(&mut run("tensor product - -o link"), SMALL), "");
    assert_eq!(fs::read_to_string(&path).unwrap(), printed(&mut run("tensor product -"), SMALL));
    assert_eq!(fs::metadata(&path).unwrap().permissions().mode() & 0o777, 0o640);
    assert_eq!(names_in(folder.path()), ["answer", "link"]);
}

#[test]
fn a_timeout_ends_even_what_never_polls() {
    let mut child = spawn("arithmetic - --timeout 0.05", Path::new("."));
    // Its input stays open, so it waits in a system call.
    assert_eq!(wait_for(|| child.try_wait().unwrap()).code(), Some(3));
}

#[test]
fn an_interrupt_leaves_no_partial_file() {
    let folder = tempfile::tempdir().unwrap();
    let mut child = spawn("tensor product - --batch -o answers", folder.path());
    writeln!(child.stdin.as_mut().unwrap(), "{SMALL}").unwrap();
    wait_for(|| names_in(folder.path()).pop());
    signal(&child, "INT");
    assert_eq!(wait_for(|| child.try_wait().unwrap()).signal(), Some(2));
    assert!(names_in(folder.path()).is_empty());
}

#[test]
#[cfg(target_os = "linux")]
fn no_child_outlives_an_interrupt_or_a_kill() {
    let folder = tempfile::tempdir().unwrap();
    let (singular, note) = (folder.path().join("Singular"), folder.path().join("pid"));
    let script = format!("#!/bin/sh\nread line; echo $$ > {}; exec sleep 60\n", note.display());
    fs::write(&singular, script).unwrap();
    fs::set_permissions(&singular, fs::Permissions::from_mode(0o755)).unwrap();
    for (name, number) in [("INT", 2), ("KILL", 9)] {
        let mut command = Command::new(env!("CARGO_BIN_EXE_stabgen"));
        command.args(["tensor", "ideal", "--degrees", "3,2"]).current_dir(&folder);
        let mut child = command.env("PATH", ".:/usr/bin:/bin").spawn().unwrap();
        let pid: u32 = wait_for(|| fs::read_to_string(&note).ok()?.trim().parse().ok());
        signal(&child, name);
        assert_eq!(child.wait().unwrap().signal(), Some(number));
        let status = || fs::read_to_string(format!("/proc/{pid}/status"));
        wait_for(|| status().map_or(true, |status| status.contains("zombie")).then_some(()));
        fs::remove_file(&note).unwrap();
    }
}

#[test]
fn singular_takes_no_library_from_the_working_folder() {
    let folder = tempfile::tempdir().unwrap();
    for name in ["general.lib", "primdec.lib", "elim.lib"] {
        fs::write(folder.path().join(name), "Notes, and no library.\n").unwrap();
    }
    let words = "arithmetic --degree 2 --equations x[2,1],x[1,1]^2-1,x[2,2]-1 --identity-component";
    assert_eq!(printed(stabgen(words).current_dir(&folder), ""), printed(&mut stabgen(words), ""));
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    for (words, input) in [
        ("arithmetic - --format json", printed(&mut stabgen("example g 60"), "")),
        ("tensor product - --batch", format!("{SMALL}\n").repeat(1000)),
    ] {
        let mut child = spawn(words, Path::new("."));
        drop(child.stdout.take());
        child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()), "{words}");
    }
}

fn batch(words: &str, input: impl Into<Vec<u8>>) -> (Vec<Value>, i32) {
    let output = stabgen(words).arg("--batch").write_stdin(input).output().unwrap();
    let lines = output.stdout.lines().map(|line| serde_json::from_str(&line.unwrap()).unwrap());
    (lines.collect(), output.status.code().unwrap())
}

#[test]
fn a_batch_is_answered_in_order_on_any_number_of_threads() {
    let line =
        |n: u64| format!(r#"{{"id": {n}, "factors": ["x - {n}", "x^{} - 1"]}}"#, 1 + n % 7 * 3);
    let input = (0..5000).map(line).collect::<Vec<_>>().join("\n");
    let (answers, status) = batch("tensor product - --threads 5", input.clone());
    assert_eq!((answers.len(), status), (5000, 0));
    assert!((0..).zip(&answers).all(|(n, answer): (u64, _)| answer["id"] == n));
    assert_eq!(answers[7]["polynomial"], "x - 7");
    assert_eq!(batch("tensor product - --threads 1", input), (answers, 0));
}

#[test]
fn a_bad_line_costs_only_itself() {
    let good = r#"{"degrees": [2, 2], "id": {"Run": [0.1, "é#\""]}}"#;
    let long = format!(r#"{{"id": "long", "degrees": [{}1]}}"#, "1, ".repeat(1000));
    let lines = [good, r#"{"id": 7, "degrees": [2,"#, "", &long, ENDLESS, "\u{fffd}", good];
    let words = "tensor ideal - --timeout 1 --max-input-bytes 1K";
    let (answers, status) = batch(words, lines.join("\r\n"));
    assert_eq!((answers.len(), status), (6, 3));
    assert_eq!(answers[0], answers[5]);
    assert_eq!(answers[0]["id"], serde_json::from_str::<Value>(good).unwrap()["id"]);
    assert_eq!((&answers[1]["id"], &answers[2]["id"]), (&7.into(), &"long".into()));
    for (answer, word) in answers[1..5].iter().zip(["line 2,", "bytes", "time", "line 6,"]) {
        assert!(answer["error"].as_str().unwrap().contains(word), "{answer}");
    }
}

#[test]
fn a_batch_may_be_utf16_and_takes_keys_from_flags() {
    // U+010A and U+0A01 each have a byte that is a line end in UTF-8.
    let text = "\u{feff}{\"id\": \"\u{10a}\u{a01}\"}\r\n{}\r\n";
    for order in [u16::to_le_bytes, u16::to_be_bytes] {
        let bytes: Vec<_> = text.encode_utf16().flat_map(order).collect();
        let (answers, status) = batch("tensor product - --factors x-2,x-3", bytes);
        assert_eq!((answers.len(), status), (2, 0));
        assert_eq!(
            (&answers[0]["id"], &answers[1]["polynomial"]),
            (&"\u{10a}\u{a01}".into(), &"x - 6".into())
        );
    }
}

#[test]
fn a_batch_answers_each_line_before_the_next_is_sent() {
    let mut child = spawn("tensor product - --batch", Path::new("."));
    let (mut input, mut output) =
        (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()));
    for _ in 0..3 {
        let mut answer = String::new();
        writeln!(input, "{SMALL}").unwrap();
        output.read_line(&mut answer).unwrap();
        assert_eq!(answer, "{\"format_version\":1,\"polynomial\":\"x - 6\"}\n");
    }
    drop(input);
    assert_eq!(output.read_to_end(&mut Vec::new()).unwrap(), 0);
    assert!(child.wait().unwrap().success());
}

#[test]
fn help_completions_and_the_man_page_have_every_key() {
    let manuals = ["man", "completions bash", "completions zsh", "completions fish"];
    let manuals = manuals.map(|words| printed(&mut stabgen(words), "").replace("\\-", "-"));
    for command in stabgen::format::Command::all() {
        let help = printed(stabgen(command.name()).arg("--help"), "");
        assert!(help.contains("Example") && help.contains("--max-digits"), "{help}");
        for flag in command.keys().iter().map(|key| key.name().replace('_', "-")) {
            assert!(manuals.iter().chain([&help]).all(|text| text.contains(&flag)), "{flag}");
        }
    }
    assert_cmd::Command::new("bash").arg("-n").write_stdin(manuals[1].clone()).assert().success();
}
