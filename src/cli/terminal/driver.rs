//! Takes a run to its end, and looks at Ctrl-C, the clock and the output on the way.

use std::sync::Arc;
use std::time::Duration;

use super::{Terminal, TerminalSink, interruption};
use crate::cli::outcome::Failure;
use crate::runtime::{Host, Language, NormalEnd, Run, Unit, run_slice};
use crate::source::{Diagnostic, FileId, Source};

impl Terminal {
    pub fn drive(&mut self, run: &mut dyn Run, source: &Arc<Source>, unit: Unit) -> Result<NormalEnd, Failure> {
        interruption::listen();
        let ending = match run.load(source, unit, self) {
            Ok(()) => self.sink.open(&self.disk.sources).and_then(|()| resume_to_the_end(run, self)),
            Err(fault) => Err(Failure::of_fault(&fault, &self.disk.sources)),
        };
        let tidied = self.tidy();
        ending.and_then(|ending| tidied.map(|()| ending))
    }

    /// The text that it was made for.
    pub fn program(&self) -> Arc<Source> {
        Arc::clone(self.disk.sources.get(FileId::default()).expect("a terminal that was made for a program"))
    }

    pub fn check(&mut self, language: &dyn Language) -> Result<(), Failure> {
        let fault = language.check(&self.program(), self);
        fault.map_or(Ok(()), |fault| Err(Failure::of_fault(&fault, &self.disk.sources)))
    }

    /// Runs the program into `sink`, and keeps what it reads.
    pub fn record(&mut self, language: &dyn Language, sink: TerminalSink) -> Result<(), Failure> {
        self.sink = sink;
        self.answers.start_keeping();
        let program = self.program();
        match self.drive(&mut *language.start(), &program, Unit::Program)? {
            NormalEnd::Finished(None | Some(0)) | NormalEnd::Exited(0) => Ok(()),
            NormalEnd::Finished(Some(status)) | NormalEnd::Exited(status) => {
                Err(Failure::Program(tr!("{name} ended with status {status}", name = program.name, status = status)))
            }
        }
    }
}

fn resume_to_the_end(run: &mut dyn Run, terminal: &mut Terminal) -> Result<NormalEnd, Failure> {
    loop {
        let end = run_slice(run, terminal, |terminal| terminal.sink.overflow());
        for warning in terminal.sink.take_warnings() {
            terminal.warn(warning);
        }
        if let Some(end) = end {
            return end.map_err(|fault| Failure::of_fault(&fault, &terminal.disk.sources));
        }
        terminal.flush()?;
        if terminal.sink.has_enough() {
            return Ok(NormalEnd::Finished(None));
        }
        if interruption::take() && !run.interrupt() {
            return Err(Failure::Interrupted);
        }
        if let Some(limit) = terminal.passed_time_limit() {
            return Err(out_of_time(run, limit, terminal));
        }
    }
}

/// Says where the program had got to, if its language can tell.
fn out_of_time(run: &mut dyn Run, limit: Duration, terminal: &Terminal) -> Failure {
    let message = tr!("the program ran past the time limit of {seconds} s", seconds = limit.as_secs_f64());
    let sources = &terminal.disk.sources;
    match run.debugger().and_then(|debugger| Some(debugger.inspect().processes.first()?.frames.first()?.span)) {
        Some(span) => Failure::of_fault(&Diagnostic::error("TimeLimit", span, message), sources),
        None => {
            let name = sources.iter().next().map_or("", |source| &source.name);
            Failure::Report { text: format!("TimeLimit: {message}\n --> {name}\n"), summary: message }
        }
    }
}
