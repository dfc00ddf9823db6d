//! Runs every `console` block of the README and of docs/, and follows their links.
//!
//! A line that starts with `$ ` goes to the shell, in a scratch folder that has `examples/` and
//! with the program on the path. The lines after it are its output and messages, exactly, except
//! that a line `...` stands for any lines.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

fn pages(root: &Path) -> Vec<PathBuf> {
    let docs = fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    docs.chain([root.join("README.md"), root.join("CONTRIBUTING.md")])
        .filter(|path| path.extension().is_some_and(|x| x == "md"))
        .collect()
}

/// Each command of a page, with the lines that it should print.
fn transcripts(page: &str) -> Vec<(String, Vec<&str>)> {
    let (mut found, mut inside): (Vec<(String, Vec<&str>)>, _) = (Vec::new(), false);
    for line in page.lines() {
        if line.starts_with("```") {
            inside = line == "```console";
        } else if let Some(command) = line.strip_prefix("$ ").filter(|_| inside) {
            found.push((command.to_owned(), Vec::new()));
        } else if inside {
            match found.last_mut().expect("a console block starts with a command") {
                (command, _) if command.ends_with('\\') => command.extend(["\n", line]),
                (_, output) => output.push(line),
            }
        }
    }
    found
}

fn fits(expected: &[&str], printed: &[&str]) -> bool {
    match expected.split_first() {
        None => printed.is_empty(),
        Some((&"...", rest)) => (0..=printed.len()).any(|skipped| fits(rest, &printed[skipped..])),
        Some((line, rest)) => printed.first() == Some(line) && fits(rest, &printed[1..]),
    }
}

#[test]
fn every_example_prints_what_the_manual_shows() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let program = Path::new(env!("CARGO_BIN_EXE_stabgen")).parent().unwrap();
    let path = format!("{}:{}", program.display(), env::var("PATH").unwrap());
    let (mut count, mut faults) = (0, Vec::new());
    for page in pages(root) {
        let scratch = tempfile::tempdir().unwrap();
        std::os::unix::fs::symlink(root.join("examples"), scratch.path().join("examples")).unwrap();
        for (command, expected) in transcripts(&fs::read_to_string(&page).unwrap()) {
            let mut shell = Command::new("sh");
            shell
                .args(["-c", &format!("exec 2>&1\n{command}")])
                .env("PATH", &path)
                .current_dir(&scratch);
            let printed = String::from_utf8(shell.output().unwrap().stdout).unwrap();
            if !fits(&expected, &printed.lines().collect::<Vec<_>>()) {
                faults.push(format!("{}\n$ {command}\n{printed}", page.display()));
            }
            count += 1;
        }
    }
    assert!(faults.is_empty(), "these print something else:\n\n{}", faults.join("\n"));
    assert!(count > 0, "the manual has examples");
}

/// The targets of a page's links, as a path and the name of a heading. Either may be empty.
fn links(page: &str) -> impl Iterator<Item = (&str, &str)> {
    let prose = page.split("```").step_by(2).flat_map(|text| text.split('`').step_by(2));
    let targets = prose.flat_map(|text| text.split("](").skip(1));
    let is_local = |target: &&str| !target.starts_with("http") && target.contains(['.', '#']);
    let targets = targets.filter_map(|rest| rest.split(')').next()).filter(is_local);
    targets.map(|target| target.split_once('#').unwrap_or((target, "")))
}

fn has_heading(page: &str, name: &str) -> bool {
    let kept = |c: &char| c.is_alphanumeric() || " -_".contains(*c);
    page.lines().filter(|line| line.starts_with('#')).any(|line| {
        let words: String = line.chars().filter(kept).collect();
        words.trim().to_lowercase().replace(' ', "-") == name
    })
}

#[test]
fn every_link_leads_somewhere_and_every_page_is_in_the_contents() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let contents = fs::read_to_string(root.join("docs/SUMMARY.md")).unwrap();
    let mut faults = Vec::new();
    for page in pages(root) {
        let name = page.file_name().unwrap().to_str().unwrap();
        if name != "SUMMARY.md" && !links(&contents).any(|(path, _)| path.ends_with(name)) {
            faults.push(format!("{name} is not in docs/SUMMARY.md"));
        }
        for (path, heading) in links(&fs::read_to_string(&page).unwrap()) {
            let target = if path.is_empty() { page.clone() } else { page.with_file_name(path) };
            let text = fs::read_to_string(target);
            if !text.is_ok_and(|text| heading.is_empty() || has_heading(&text, heading)) {
                faults.push(format!("{name} links to {path}#{heading}"));
            }
        }
    }
    assert_eq!(faults, [""; 0]);
}
