//! Runs every program that has an expected result: the cases, the samples and the manual's examples.
//!
//! A case is `tests/cases/LANGUAGE/NAME.EXT`, run in a copy of its folder. A sample is `samples/LANGUAGE/NAME.EXT`,
//! with its files in `tests/samples/LANGUAGE`. These files go with either:
//!
//! - `NAME.in`: the standard input.
//! - `NAME.out`: the exact standard output. A Turtle sample has none, and must draw.
//! - `NAME.err`: `LINE TEXT` or `FILE:LINE TEXT`. The report must name that place and hold that text.
//! - `NAME.status`: the exit status, if it is not 0, or 1 with a report.
//!
//! An example is a fence tagged with a language, then perhaps an `input` fence, an `output` fence, and an `error`
//! fence whose lines must be in its report. For Turtle, `output` is what `print` writes, unless it shows primitives.

use std::fs;
use std::path::{Path, PathBuf};

use crate::sandbox::{Done, Sandbox, entries, finish};

#[test]
fn cases() {
    check_each_language(check_cases);
}

#[test]
fn samples() {
    check_each_language(check_samples);
}

#[test]
fn examples() {
    check_each_language(check_examples);
}

/// The languages' ids, which the program lists when it is given an unknown one.
fn language_ids() -> Vec<String> {
    let errors = Sandbox::with(&[]).run("repl unknown").fails(2, &[]).errors;
    let list = errors.lines().find_map(|line| line.split_once("choose among ")).expect(&errors).1;
    let ids: Vec<_> = list.split(", ").map(str::to_owned).collect();
    assert!(ids.len() > 1, "{errors}");
    ids
}

/// Calls `check` with each language's id and extension, even after one has failed.
fn check_each_language(check: fn(&str, &str)) {
    let fails = |id: &String| {
        let samples = entries(&in_project(&format!("samples/{id}")));
        let extension = samples.first().and_then(|sample| sample.extension()?.to_str()).expect(id);
        std::panic::catch_unwind(|| check(id, extension)).is_err()
    };
    let failed: Vec<_> = language_ids().into_iter().filter(fails).collect();
    assert!(failed.is_empty(), "it fails for {failed:?}");
}

fn in_project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn with_extension(folder: &Path, extension: &str) -> Vec<PathBuf> {
    entries(folder).into_iter().filter(|path| path.extension().is_some_and(|own| own == extension)).collect()
}

fn name_of(path: &Path) -> &str {
    path.file_name().and_then(|name| name.to_str()).expect("a plain name")
}

/// Fails with all that went wrong, or if there was nothing to run.
fn conclude(outcomes: Vec<(String, Result<(), String>)>) {
    assert!(!outcomes.is_empty(), "no program was found");
    let failures = outcomes.iter().filter_map(|(name, outcome)| Some(format!("{name}: {}", outcome.as_ref().err()?)));
    let failures: Vec<_> = failures.collect();
    assert!(failures.is_empty(), "{} of {} failed:\n{}", failures.len(), outcomes.len(), failures.join("\n"));
}

fn check_cases(language: &str, extension: &str) {
    let folder = in_project(&format!("tests/cases/{language}"));
    let sandbox = Sandbox::with(&[]);
    copy_folder(&folder, Path::new(""), &sandbox);
    let check = |case: &PathBuf| {
        let known = entries(&sandbox.path(""));
        let outcome = compare(&run(&sandbox, name_of(case), case), case);
        // What a case writes must not be there for the next.
        for path in entries(&sandbox.path("")).iter().filter(|path| !known.contains(path)) {
            fs::remove_file(path).expect("a file that the case wrote");
        }
        (name_of(case).to_owned(), outcome)
    };
    conclude(with_extension(&folder, extension).iter().map(check).collect());
}

fn copy_folder(from: &Path, to: &Path, sandbox: &Sandbox) {
    for path in entries(from) {
        match fs::read(&path) {
            Ok(bytes) => sandbox.write(to.join(name_of(&path)), bytes),
            Err(_) => copy_folder(&path, &to.join(name_of(&path)), sandbox),
        }
    }
}

fn check_samples(language: &str, extension: &str) {
    let check = |sample: &PathBuf| {
        let (name, text) = (name_of(sample), fs::read_to_string(sample).expect("UTF-8"));
        let expected = in_project(&format!("tests/samples/{language}/{name}"));
        let done = run(&Sandbox::with(&[(name, &text)]), name, &expected);
        let outcome = match language {
            "turtle"
                if done.status == Some(0)
                    && done.errors.is_empty()
                    && ["LineTo", "LineArc", "Dot", "EndFill"].iter().any(|mark| done.output.contains(mark)) =>
            {
                Ok(())
            }
            "turtle" => Err(format!("it does not draw quietly: {}", done.errors)),
            _ => compare(&done, &expected),
        };
        (name.to_owned(), outcome)
    };
    conclude(with_extension(&in_project(&format!("samples/{language}")), extension).iter().map(check).collect());
}

fn beside(path: &Path, extension: &str) -> String {
    fs::read_to_string(path.with_extension(extension)).unwrap_or_default()
}

fn run(sandbox: &Sandbox, name: &str, expected: &Path) -> Done {
    let mut command = sandbox.command("run --seed 1");
    command.arg(name);
    finish(command, &fs::read(expected.with_extension("in")).unwrap_or_default())
}

fn compare(done: &Done, expected: &Path) -> Result<(), String> {
    let report = beside(expected, "err");
    let status = match beside(expected, "status").trim() {
        "" => i32::from(!report.is_empty()),
        given => given.parse().expect("a number in the status file"),
    };
    if done.status != Some(status) {
        return Err(format!("the status is {:?}, not {status}\n{}", done.status, done.errors));
    }
    compare_text(&done.output, &beside(expected, "out"))?;
    if report.is_empty() {
        return Ok(());
    }
    let (place, text) = report.trim().split_once(' ').unwrap_or((report.trim(), ""));
    let place = if place.contains(':') { format!("{place}:") } else { format!("{}:{place}:", name_of(expected)) };
    let errors = done.errors.replace('\\', "/");
    let is_there = errors.contains(&place) && done.errors.contains(text);
    is_there.then_some(()).ok_or_else(|| format!("the report lacks {place:?} or {text:?}\n{errors}"))
}

fn compare_text(got: &str, expected: &str) -> Result<(), String> {
    if got == expected {
        return Ok(());
    }
    let same = got.split('\n').zip(expected.split('\n')).take_while(|(got, expected)| got == expected).count();
    let [got, expected] = [got, expected].map(|text| text.split('\n').nth(same));
    Err(format!("line {} of the output is {got:?}, not {expected:?}", same + 1))
}

struct Fence {
    line: usize,
    tag: String,
    text: String,
}

fn fences(page: &str) -> Vec<Fence> {
    let (mut fences, mut lines) = (Vec::new(), (1..).zip(page.lines()));
    while let Some((line, opening)) = lines.find(|(_, text)| text.trim_start().starts_with("```")) {
        let (indent, tag) = opening.split_once("```").unwrap_or_default();
        let inside = lines.by_ref().map(|(_, text)| text).take_while(|text| text.trim() != "```");
        let text = inside.map(|text| format!("{}\n", text.strip_prefix(indent).unwrap_or(text))).collect();
        fences.push(Fence { line, tag: tag.trim().to_owned(), text });
    }
    fences
}

fn check_examples(language: &str, extension: &str) {
    let mut outcomes = Vec::new();
    for page in with_extension(&in_project("docs"), "md").into_iter().chain([in_project("README.md")]) {
        let fences = fences(&fs::read_to_string(&page).expect("a page in UTF-8"));
        for (index, example) in fences.iter().enumerate().filter(|(_, fence)| fence.tag == language) {
            let companions =
                fences[index + 1..].iter().take_while(|fence| matches!(&*fence.tag, "input" | "output" | "error"));
            let part = |tag: &str| companions.clone().find(|fence| fence.tag == tag).map(|fence| fence.text.as_str());
            let name = format!("example.{extension}");
            let sandbox = Sandbox::with(&[(&name, &example.text)]);
            let done = sandbox.feed(&format!("run --seed 1 {name}"), part("input").unwrap_or_default());
            let outcome = judge_example(language, &done, part("output"), part("error"));
            outcomes.push((format!("{}:{}", name_of(&page), example.line), outcome));
        }
    }
    conclude(outcomes);
}

fn judge_example(language: &str, done: &Done, output: Option<&str>, error: Option<&str>) -> Result<(), String> {
    let is_as_told = match error {
        Some(error) => done.status == Some(1) && error.lines().all(|line| done.errors.contains(line.trim())),
        // A C-- program chooses its status.
        None if language == "cmm" => done.status.is_some() && done.errors.is_empty(),
        None => done.status == Some(0) && !done.errors.contains("-->"),
    };
    if !is_as_told {
        return Err(format!("the status is {:?}\n{}", done.status, done.errors));
    }
    output.map_or(Ok(()), |expected| {
        let is_printed_aside = language == "turtle" && !expected.contains("To ");
        compare_text(if is_printed_aside { &done.errors } else { &done.output }.trim_end(), expected.trim_end())
    })
}
