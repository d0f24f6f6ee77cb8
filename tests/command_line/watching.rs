//! `plastron export --watch`.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use crate::sandbox::{PATIENCE, Sandbox};

/// After the first picture, saves each file in turn, and waits for a line that holds its message.
#[track_caller]
fn watch(sandbox: &Sandbox, program: &str, input: &str, saves: &[(&str, &str, &str)]) {
    let mut command = sandbox.command(&format!("export {program} -o a.svg --watch"));
    let mut child = command.stdin(Stdio::piped()).stderr(Stdio::piped()).spawn().expect("a process");
    let (sender, messages) = std::sync::mpsc::channel();
    let lines = BufReader::new(child.stderr.take().expect("a pipe")).lines();
    std::thread::spawn(move || lines.map_while(Result::ok).try_for_each(|line| sender.send(line)));
    let sees = |part: &str| std::iter::from_fn(|| messages.recv_timeout(PATIENCE).ok()).any(|line| line.contains(part));
    let save = |name: &str, text: &str| {
        sandbox.write("new", text);
        fs::rename(sandbox.path("new"), sandbox.path(name)).is_ok()
    };
    let went_well = child.stdin.take().is_some_and(|mut pipe| pipe.write_all(input.as_bytes()).is_ok())
        && sees("Wrote a.svg")
        && saves.iter().all(|(name, text, message)| save(name, text) && sees(message));
    child.kill().and_then(|()| child.wait()).expect("its end");
    assert!(went_well);
}

#[test]
fn it_exports_at_each_save_and_outlives_a_fault() {
    let sandbox = Sandbox::with(&[("a.turtle", "fw 1")]);
    watch(
        &sandbox,
        "a.turtle",
        "",
        &[("a.turtle", "fd 1", "SyntaxError"), ("a.turtle", "color red fw 1", "Wrote a.svg")],
    );
    assert!(sandbox.read("a.svg").contains("#ff0000"));
}

#[test]
fn it_follows_imports_and_asks_no_question_twice() {
    let program = "import \"turtle\"; import \"lib/b.tourte\"; color(input()); forward(9);";
    let sandbox = Sandbox::with(&[("a.tourte", program), ("lib/b.tourte", "")]);
    let saves = [("lib/b.tourte", "import \"turtle\"; background(\"navy\");", "Wrote a.svg")];
    watch(&sandbox, "a.tourte", "red\n", &saves);
    assert!(["#000080", "#ff0000"].iter().all(|color| sandbox.read("a.svg").contains(color)));
}
