//! What `-o` does to files, links and open streams.

use std::fs;
use std::os::unix::fs::{MetadataExt, chown};
use std::process::Command;

use tempfile::TempDir;

const PROBLEM: &str = r#"{"factors": ["x - 2", "x - 3"]}"#;
const ANSWER: &str = "{\"format_version\":1,\"polynomial\":\"x - 6\"}\n";

/// Runs `script` in a folder with the files `in` and `old`, where `solve` runs the program.
fn shell(folder: &TempDir, script: &str) -> i32 {
    let script = format!("solve() {{ \"$0\" tensor product --batch \"$@\"; }}; {script}");
    let mut shell = Command::new("sh");
    shell.args(["-c", &script, env!("CARGO_BIN_EXE_stabgen")]).current_dir(folder);
    shell.output().unwrap().status.code().unwrap()
}

fn folder() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("in"), PROBLEM).unwrap();
    fs::write(folder.path().join("old"), "earlier\n").unwrap();
    folder
}

fn text(folder: &TempDir, name: &str) -> String {
    fs::read_to_string(folder.path().join(name)).unwrap()
}

#[test]
fn an_input_is_spared_under_any_name() {
    for script in [
        "solve - -o in < in",
        "solve - -o /dev/stdin < in",
        "solve /dev/stdin -o in < in",
        "solve old -o in < in",
        "solve in -o /dev/fd/3 3>> in",
        "solve in >> in",
        "ln in other; solve in -o other",
    ] {
        let folder = folder();
        assert_eq!((shell(&folder, script), &*text(&folder, "in")), (2, PROBLEM), "{script}");
    }
}

#[test]
fn an_open_stream_keeps_what_it_held() {
    for script in [
        "solve in -o /dev/stderr 2>> old",
        "solve in -o /dev/stdout >> old",
        "solve in -o /dev/fd/3 3>> old",
        "solve in -o old 2>> old",
        "ln -s /dev/fd/3 link; solve in -o link 3>> old",
        "{ echo earlier; solve in -o /dev/stdout; } > old",
    ] {
        let folder = folder();
        assert_eq!(shell(&folder, script), 0, "{script}");
        assert_eq!(text(&folder, "old"), format!("earlier\n{ANSWER}"), "{script}");
    }
}

#[test]
fn every_link_leads_to_the_answer() {
    let folder = folder();
    let script = "mkdir inner; ln -s ../new inner/second; ln -s inner/second first; ln old twin
        solve in -o first && solve in -o twin && test -L first -a -L inner/second";
    assert_eq!(shell(&folder, script), 0);
    assert_eq!([text(&folder, "new"), text(&folder, "old")], [ANSWER; 2]);
    assert_eq!(shell(&folder, "ln -s loop loop; solve in -o loop"), 2);
    assert_eq!(shell(&folder, "ls -A | grep stabgen"), 1, "no draft is left");
}

#[test]
fn a_file_keeps_its_owner_and_mode() {
    let folder = folder();
    let path = folder.path().join("old");
    // Only root can give a file away. For others this is a test of the mode.
    chown(&path, Some(12345), Some(54321)).ok();
    assert_eq!(shell(&folder, "chmod 604 old"), 0);
    let about = || fs::metadata(&path).map(|file| (file.uid(), file.gid(), file.mode())).unwrap();
    let before = about();
    assert_eq!(shell(&folder, "solve in -o old"), 0);
    assert_eq!((about(), &*text(&folder, "old")), (before, ANSWER));
}
