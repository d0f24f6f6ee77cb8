//! `--drawing`, which sends the primitives to a file.

use crate::sandbox::{Sandbox, finish};

const LINE: &str = "LineTo 0.000000 -1.000000\n";

#[test]
fn the_file_gets_the_stream_that_the_output_would() {
    let sandbox = Sandbox::with(&[("a.turtle", "repeat 5000 { fw 1 rt 1 } fw X")]);
    let stream = sandbox.run("run a.turtle").fails(1, &[]).output;
    assert_eq!(stream.lines().count(), 5000);
    assert_eq!(sandbox.run("run a.turtle --drawing a.stream").fails(1, &["a.turtle:1:30"]).output, "");
    assert_eq!(sandbox.read("a.stream"), stream);
    assert_eq!(sandbox.run("run a.turtle --drawing -").output, stream);
    assert_eq!(sandbox.feed("repl turtle --drawing b.stream", "fw 1\nfw 0\n").succeeds(), "");
    assert_eq!(sandbox.read("b.stream"), LINE.repeat(2));
}

#[test]
fn no_program_picture_or_good_stream_is_lost() {
    let sandbox = Sandbox::with(&[("a.turtle", "fw 1"), ("a.txt", "fw 1"), ("bad.turtle", "fd 1"), ("old", "old")]);
    sandbox.run("run a.turtle --drawing bad.turtle").fails(2, &["out.stream"]);
    sandbox.run("run a.turtle --drawing a.png").fails(2, &["plastron export"]);
    sandbox.run("run a.txt --lang turtle --drawing ./a.txt").fails(2, &["written over"]);
    sandbox.run("run a.turtle --drawing missing/a").fails(2, &["no such file or folder"]);
    sandbox.run("run bad.turtle --drawing old").fails(1, &["bad.turtle:1:1"]);
    assert_eq!(["a.txt", "bad.turtle", "old"].map(|name| sandbox.read(name)), ["fw 1", "fd 1", "old"]);
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_ends_the_run() {
    let sandbox = Sandbox::with(&[("a.turtle", "repeat 1e15 fw 1")]);
    sandbox.run("run a.turtle --drawing /dev/full").fails(2, &["cannot write /dev/full"]);
}

#[test]
fn a_built_program_keeps_the_option_for_itself() {
    let sandbox = Sandbox::with(&[("a.turtle", "fw 1"), ("b.ne", "print(__args__)\n")]);
    sandbox.run("build b.ne -o b").succeeds();
    let mut command = sandbox.command_for(sandbox.path("b"));
    command.args(["--drawing", "x"]);
    assert_eq!(finish(command, b"").succeeds(), "[\"--drawing\", \"x\"]\n");
    assert!(!sandbox.path("x").exists());

    sandbox.run("build a.turtle -o a --drawing built.stream").succeeds();
    for (variable, name) in [("", "built.stream"), ("other.stream", "other.stream")] {
        let mut command = sandbox.command_for(sandbox.path("a"));
        command.env("PLASTRON_DRAWING", variable);
        assert_eq!((finish(command, b"").succeeds().as_str(), sandbox.read(name).as_str()), ("", LINE));
    }
}
