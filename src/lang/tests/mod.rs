//! What the conformance cases cannot show of the scripting languages, and of the machine under them.

mod console;
mod debugger;
mod drawing;
mod faults;
mod fixes;
mod joins;
mod limits;
mod order;
mod outline;
mod processes;
mod results;
mod turtles;
mod watcher;

use self::watcher::WatchingHost;
use super::cmm::Cmm;
use super::minilang::Minilang;
use super::neon::Neon;
use super::tourte::Tourte;
use crate::runtime::{Language, MemoryHost, Run, Status, Unit};

/// Short and odd, so that runs are interrupted in all sorts of places.
const BUDGET: u64 = 997;

struct TestSession {
    run: Box<dyn Run>,
    host: MemoryHost,
}

impl TestSession {
    fn new(language: &dyn Language) -> Self {
        Self { run: language.start(), host: MemoryHost::default() }
    }

    /// One that can import these files, which last as long as the folder does.
    fn beside(language: &dyn Language, files: &[(&str, &str)]) -> (Self, tempfile::TempDir) {
        let (mut session, folder) = (Self::new(language), tempfile::tempdir().unwrap());
        for (name, text) in files {
            std::fs::write(folder.path().join(name), text).unwrap();
        }
        session.host.disk = crate::runtime::Disk::in_folder(folder.path());
        (session, folder)
    }

    fn loaded(language: &dyn Language, text: &str) -> Self {
        let mut session = Self::new(language);
        assert_eq!(session.load(text, Unit::Program), Status::OutOfBudget);
        session
    }

    fn load(&mut self, text: &str, unit: Unit) -> Status {
        let source = self.host.disk.sources.add("test", None, text);
        self.run.load(&source, unit, &mut self.host).map_or_else(Status::Failed, |()| Status::OutOfBudget)
    }

    fn resume(&mut self) -> Status {
        self.run.resume(BUDGET, &mut self.host)
    }

    /// Works until it has something to say.
    fn proceed(&mut self) -> Status {
        std::iter::repeat_with(|| self.resume()).find(|status| *status != Status::OutOfBudget).unwrap()
    }

    /// The new output, then the fault's kind, line, message and hints if there is one.
    fn outcome(&mut self, status: Status) -> String {
        let status = if status == Status::OutOfBudget { self.proceed() } else { status };
        let output = std::mem::take(&mut self.host.output);
        match status {
            Status::Failed(fault) => {
                let line = self.host.disk.sources.get(fault.span.file).unwrap().line(fault.span.start);
                format!("{output}{}:{line} {} {}", fault.kind, fault.message, fault.hints.join(" "))
            }
            Status::Finished(_) | Status::Exited(_) => output.trim_end().to_owned(),
            other => format!("{output}{other:?}"),
        }
    }

    /// The primitives given since it was last asked, as a stream with no needless zeros and `; ` between its lines.
    fn drawn(&mut self) -> String {
        let mut text = Vec::new();
        crate::drawing::stream::write(&mut text, &std::mem::take(&mut self.host.primitives));
        String::from_utf8(text).unwrap().replace(".000000", "").trim_end().replace('\n', "; ")
    }

    fn enter(&mut self, entry: &str) -> String {
        let status = self.load(entry, Unit::Entry);
        self.outcome(status)
    }
}

/// Every language that runs on the shared machine.
fn scripts() -> impl Iterator<Item = &'static dyn Language> {
    super::LANGUAGES.iter().copied().filter(|language| !language.only_draws())
}

fn run(language: &dyn Language, text: &str) -> String {
    let mut session = TestSession::new(language);
    let status = session.load(text, Unit::Program);
    session.outcome(status)
}

#[track_caller]
fn check_drawing(language: &dyn Language, text: &str, expected: &str) -> TestSession {
    let mut session = TestSession::loaded(language, text);
    assert!(matches!(session.proceed(), Status::Finished(_)));
    assert_eq!(session.drawn(), expected);
    session
}

#[track_caller]
fn check(language: &dyn Language, text: &str, expected: &str) {
    assert_eq!(run(language, text), expected);
}

#[track_caller]
fn check_fault(language: &dyn Language, text: &str, start: &str, part: &str) {
    let report = run(language, text);
    assert!(report.starts_with(start) && report.contains(part), "{report}");
}
