//! The GAP package's process, in GAP sessions that are interrupted, forked, saved and restored.
//! `gap/tst/` tests its mathematics.

use std::fs;
use std::os::unix::fs::symlink;
use std::path::Path;

use assert_cmd::Command;
use tempfile::TempDir;

const START: &str = r#"
    LoadPackage("io", false);; LoadPackage("stabgen", false);;
    Ask := n -> StabgenRun("lattice smith", rec(matrix := [[n]])).invariants[1];;
    Say := function(value) AppendTo("said", value, "\n"); end;;
    Server := {} -> STABGEN.idle[1].stream;;
    Endless := seconds -> StabgenRun("tensor ideal",
      rec(degrees := [3, 3], max_weight := 40, timeout := seconds, threads := 1));;
"#;

fn root() -> TempDir {
    let root = tempfile::tempdir().unwrap();
    fs::create_dir(root.path().join("pkg")).unwrap();
    let package = Path::new(env!("CARGO_MANIFEST_DIR")).join("gap");
    symlink(package, root.path().join("pkg/stabgen")).unwrap();
    root
}

/// What a session passes to `Say`, and all else that it prints.
fn session(root: &TempDir, flags: &[&str], script: &str) -> (Vec<String>, String) {
    let folder = Path::new(env!("CARGO_BIN_EXE_stabgen")).parent().unwrap();
    let mut gap = Command::new("gap");
    gap.env("PATH", format!("{}:{}", folder.display(), std::env::var("PATH").unwrap()));
    gap.args(["-q", "-A", "-l", &format!("{};", root.path().display())]).args(flags);
    let said = root.path().join("said");
    fs::write(&said, "").unwrap();
    let output = gap.current_dir(root).write_stdin(script).output().unwrap();
    let text = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    (fs::read_to_string(said).unwrap().lines().map(str::to_owned).collect(), text)
}

#[test]
fn one_process_serves_until_it_must_be_replaced() {
    let script = r#"
        Say(Ask(1)); first := Server();;
        StabgenRun("lattice smith", rec(matrx := [[1]]));
        StabgenRun("lattice smyth", rec());
        Say(Ask(2)); Say(IsIdenticalObj(first, Server()));
        Endless(0.1);
        Say(Ask(3));
        Say(Ask(10^20000) = 10^20000);
        first := Server();;
        CallFuncList(function()
          local child;
          child := IO_fork();
          if child = 0 then Say(Ask(4)); Say(IsIdenticalObj(first, Server())); IO_exit(0); fi;
          IO_WaitPid(child, true);
        end, []);
        Say(Ask(5));
        SaveWorkspace("saved");;
    "#;
    let root = root();
    let (said, text) = session(&root, &["-T"], &format!("{START}{script}"));
    assert_eq!(said, ["1", "2", "true", "3", "true", "4", "false", "5"], "{text}");
    assert!(["`matrix`", "smith", "`timeout`"].iter().all(|word| text.contains(word)), "{text}");

    let (said, text) = session(&root, &["-T", "-L", "saved"], "Say(Ask(6));\n");
    assert_eq!(said, ["6"], "{text}");
}

#[test]
fn an_interrupted_call_leaves_no_reply_for_the_next() {
    // The interrupt is sent as the request is, so that it cannot come too early or too late.
    let script = r#"
        receive := STABGEN.Receive;;
        Interrupted := function(call)
          STABGEN.Receive := function(stream)
            STABGEN.Receive := receive;
            IO_kill(IO_getpid(), IO.SIGINT);
            return receive(stream);
          end;
          Say(call());
        end;;
        Interrupted({} -> Ask(1));
        quit;
        Say(Ask(2));
        Interrupted({} -> Endless(600));
        quit;
        Say(Ask(3));
        Interrupted({} -> Ask(5));
        Say(Ask(4));
        return;
        Say(Ask(6)); Say(STABGEN.busy = []);
    "#;
    let (said, text) = session(&root(), &[], &format!("{START}{script}"));
    assert_eq!(said, ["2", "3", "4", "5", "6", "true"], "{text}");
    assert_eq!(text.matches("user interrupt").count(), 3, "{text}");
}

/// The methods last for the session, so they cannot be tested beside GAP's own in `gap/tst/`.
#[test]
fn gaps_own_functions_ask_us_only_about_what_we_answer() {
    let script = r#"
        IsOurs := G -> IsStabgenAutomorphismGroup(AutomorphismGroup(G));;
        Say(IsOurs(QuaternionGroup(8)));
        StabgenInstallMethods(rec(max_pc_length := 3));
        Say(List([QuaternionGroup(8), SymmetricGroup(3), DihedralGroup(16)], IsOurs));
        STABGEN.GapsIsomorphismGroups := {P, Q} -> "GAP's";;
        Say(Size(Image(IsomorphismGroups(DihedralGroup(8), Group((1,2,3,4), (1,3))))));
        Say(IsomorphismGroups(DihedralGroup(8), QuaternionGroup(8)));
        Say(IsomorphismGroups(DihedralGroup(16), DihedralGroup(16)));
    "#;
    let (said, text) = session(&root(), &["-T"], &format!("{START}{script}"));
    assert_eq!(said, ["false", "[ true, false, false ]", "8", "fail", "GAP's"], "{text}");
}
