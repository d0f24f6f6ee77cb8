//! What `run` and `check` do with their arguments, their streams and their files.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use crate::sandbox::Sandbox;

const NORTH: &str = "LineTo 0.000000 -100.000000\n";

#[test]
fn the_language_comes_from_the_extension_or_the_option() {
    let sandbox = Sandbox::with(&[("a.TURTLE", "fw 100"), ("a.txt", "fw 100")]);
    assert_eq!(sandbox.run("run a.TURTLE").succeeds(), NORTH);
    assert_eq!(sandbox.run("run a.txt --lang Turtle").succeeds(), NORTH);
    assert_eq!(sandbox.feed("run -", "fw 100").succeeds(), NORTH);
    sandbox.run("run a.txt").fails(2, &["a.txt", "--lang"]);
}

#[test]
fn wrong_calls_say_what_is_wrong() {
    let sandbox = Sandbox::with(&[("a.turtle", "fw 100"), ("b.turtle", "\0\0\0\x01\x02")]);
    for (call, parts) in [
        ("run", ["<FILE>", "is missing"]),
        ("rnu", ["no command `rnu`", "did you mean `run`?"]),
        ("run a.turtle --sed 1", ["`--sed` is not expected", "did you mean `--seed`?"]),
        ("run a.turtle --seed -1", ["`-1` does not suit `--seed", "whole number"]),
        ("run a.turtle --time-limit nan", ["--time-limit", "above 0"]),
        ("run a.turtle --lang logo", ["`logo`", "choose among turtle"]),
        ("run missing.turtle", ["missing.turtle", "no such file"]),
        ("run b.turtle", ["b.turtle", "binary"]),
        ("run .", ["cannot read .", ":"]),
    ] {
        assert_eq!(sandbox.run(call).fails(2, &parts).output, "");
    }
}

#[test]
fn help_and_version_go_to_the_standard_output() {
    let sandbox = Sandbox::with(&[]);
    assert_eq!(sandbox.run("--version").succeeds(), concat!("plastron ", env!("CARGO_PKG_VERSION"), "\n"));
    assert!(sandbox.run("--help").succeeds().contains("Open an interactive console"));
    assert!(sandbox.run("export --help").succeeds().contains("--pen-width <W>"));
    assert_eq!(sandbox.run("help run").succeeds(), sandbox.run("run -h").succeeds());
    assert!(sandbox.run("generate man").succeeds().contains("\\-\\-pen\\-width"));
    assert!(sandbox.run("generate bash").succeeds().contains("a4 a5 a6 letter"));
}

#[test]
fn a_seed_repeats_a_run() {
    let sandbox = Sandbox::with(&[("a.turtle", "fw random(0, 1000)")]);
    let [first, again, other] = [7, 7, 8].map(|seed| sandbox.run(&format!("run a.turtle --seed {seed}")).succeeds());
    assert_eq!(first, again);
    assert_ne!(first, other);
}

#[test]
fn a_fault_keeps_what_was_printed() {
    let done = Sandbox::with(&[("a.turtle", "fw 100 print 7\nfw 1 / 0")]).run("run a.turtle");
    assert_eq!(done.fails(1, &["7\nRuntimeError: division by zero", "a.turtle:2:"]).output, NORTH);
}

#[test]
fn check_runs_nothing_and_goes_through_every_file() {
    let sandbox = Sandbox::with(&[("a.turtle", "fd 1"), ("b.turtle", "fw 1 / 0"), ("c.turtle", "\nrepeat 2 {")]);
    assert_eq!(sandbox.run("check b.turtle").succeeds(), "");
    sandbox.run("check a.turtle b.turtle c.turtle").fails(1, &["a.turtle:1:1", "c.turtle:2:10"]);
    sandbox.run("check missing.turtle a.turtle").fails(2, &["missing.turtle", "a.turtle:1:1"]);
}

#[test]
fn the_time_limit_stops_an_endless_run() {
    let sandbox = Sandbox::with(&[("a.turtle", "repeat 1e15 {}")]);
    sandbox.run("run a.turtle --time-limit 0.05").fails(1, &["time limit of 0.05 s", "a.turtle"]);
    sandbox.run("export a.turtle -o a.png --time-limit 0.05").fails(1, &["time limit"]);
}

#[test]
fn a_source_may_be_as_large_as_the_limit_and_no_larger() {
    let sandbox = Sandbox::with(&[("a.turtle", &" ".repeat(16 << 20)), ("b.turtle", &" ".repeat((16 << 20) + 1))]);
    sandbox.run("run a.turtle").succeeds();
    sandbox.run("run b.turtle").fails(1, &["b.turtle", "16 MiB"]);
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let sandbox = Sandbox::with(&[("a.turtle", "repeat 1e15 { fw 100 bw 100 }")]);
    let mut child = sandbox.command("run a.turtle").stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let first = BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    let done = child.wait_with_output().unwrap();
    assert_eq!((first.as_str(), done.status.code(), done.stderr), (NORTH.trim_end(), Some(0), Vec::new()));
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_reported() {
    let sandbox = Sandbox::with(&[("a.turtle", "fw 100")]);
    let done = sandbox.command("run a.turtle").stdout(std::fs::File::create("/dev/full").unwrap()).output().unwrap();
    assert_eq!(done.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&done.stderr).contains("the disk is full"));
    for format in ["png", "svg", "pdf", "gif"] {
        sandbox
            .run(&format!("export a.turtle --size 600x600 --format {format} -o /dev/full"))
            .fails(2, &["the disk is full"]);
    }
    sandbox.run("build a.turtle -o /dev/full").fails(2, &["the disk is full"]);
}

#[cfg(target_os = "linux")]
#[test]
fn paths_may_hold_spaces_accents_and_bytes_that_are_not_utf8() {
    use std::os::unix::ffi::OsStrExt;

    use crate::sandbox::finish;
    let path = |bytes: &'static [u8]| std::ffi::OsStr::from_bytes(bytes);
    let (sandbox, program) = (Sandbox::with(&[]), path(b"\xc3\xa9l\xc3\xa8ves 1/caf\xe9 v1.2.turtle"));
    sandbox.write(program, "fw 100");
    let mut export = sandbox.command("export --size 20 -o");
    export.args([path(b"\xff/"), program]);
    finish(export, b"").succeeds();
    let mut run = sandbox.command("run");
    run.arg(path(b"\xff/caf\xe9 v1.2.png"));
    assert_eq!(finish(run, b"").succeeds(), NORTH);
}

#[test]
fn the_time_limit_ends_a_wait_for_input() {
    let sandbox = Sandbox::with(&[("a.cmm", "print(\"? \");\ngetline();\nreturn 0;")]);
    let mut command = sandbox.command("run a.cmm --time-limit 0.2");
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
    let _still_open = child.stdin.take();
    let done = child.wait_with_output().unwrap();
    assert_eq!(done.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&done.stderr).contains("time limit of 0.2 s"));
}

/// Presses Ctrl-C once the program has written a line, and gives its status and the rest of its output.
#[cfg(unix)]
fn interrupt(name: &str, program: &str) -> (Option<i32>, String) {
    let sandbox = Sandbox::with(&[(name, program)]);
    let mut command = sandbox.command(&format!("run {name} --time-limit 100"));
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().expect("a run");
    let (_still_open, mut lines) = (child.stdin.take(), BufReader::new(child.stdout.take().expect("a pipe")).lines());
    lines.next().expect("a first line").expect("text");
    let signalled = sandbox.command_for("sh").args(["-c", &format!("kill -INT {}", child.id())]).status();
    assert!(signalled.expect("a shell").success());
    let rest = lines.map_while(Result::ok).collect();
    (child.wait().expect("an end").code(), rest)
}

#[cfg(unix)]
#[test]
fn ctrl_c_stops_a_program_unless_neon_catches_it() {
    assert_eq!(interrupt("a.turtle", "fw 1 repeat 1e15 {}"), (Some(130), String::new()));
    assert_eq!(interrupt("a.tourte", "print(1); input(); print(2);"), (Some(130), String::new()));
    for wait in ["while (True) do\npass\nend", "input()", "await (False)"] {
        let program = format!("try\nprint(1)\n{wait}\nexcept (KeyboardInterrupt) do\nprint(\"caught\")\nend\n");
        assert_eq!(interrupt("a.ne", &program), (Some(0), "caught".to_owned()), "{wait}");
    }
}
