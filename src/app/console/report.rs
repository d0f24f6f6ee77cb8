//! Faults and the end of a run, as lines of the console.

use std::sync::Arc;
use std::time::Duration;

use super::log::{Log, LogStyle, ReportedFile, ReportedPlace};
use crate::i18n::Locale;
use crate::runtime::{Imports, TextColor};
use crate::source::{Diagnostic, FileId, Severity, Sources, Span};

/// What reports call a console entry.
pub const ENTRY_NAME: &str = "<console>";

/// How a run came to its end.
#[derive(Clone, Debug, PartialEq)]
pub enum RunEnd {
    /// With the exit status, if the language has one.
    Finished(Option<i32>),
    Failed(Box<Diagnostic>),
    Stopped,
}

impl RunEnd {
    pub fn fault(&self) -> Option<&Diagnostic> {
        if let Self::Failed(fault) = self { Some(fault) } else { None }
    }

    pub fn describe(&self, elapsed: Duration) -> String {
        let time = show_duration(elapsed);
        match self {
            Self::Finished(None | Some(0)) => tr!("Finished in {time}", time = time),
            Self::Finished(Some(status)) => {
                tr!("Finished with status {status} in {time}", status = status, time = time)
            }
            Self::Failed(_) => tr!("Failed after {time}", time = time),
            Self::Stopped => tr!("Stopped after {time}", time = time),
        }
    }
}

fn show_duration(elapsed: Duration) -> String {
    let text = match elapsed.as_secs_f64() {
        seconds @ ..0.01 => format!("{:.1} ms", (seconds * 1000.0).max(0.1)),
        seconds @ ..1.0 => format!("{:.0} ms", seconds * 1000.0),
        seconds => format!("{seconds:.2} s"),
    };
    if Locale::current() == Locale::French { text.replace('.', ",") } else { text }
}

impl Log {
    pub fn report(&mut self, fault: &Diagnostic, sources: &Sources) {
        const MAX_QUOTED_BYTES: usize = 200;
        let (place, where_) = (place_of(fault.span, sources), sources.place(fault.span));
        let title = tr!("{kind}: {message}", kind = fault.kind, message = fault.message);
        let link = if place.is_some() { where_.as_str() } else { "" };
        self.write_line(
            &[(&title, LogStyle::Fault(fault.severity)), ("  ", LogStyle::Note), (link, LogStyle::Link)],
            place.clone(),
        );
        // The tab's own text and what was just typed are already in sight.
        if let Some((source, place)) = sources
            .get(fault.span.file)
            .zip(place.clone())
            .filter(|(_, place)| !matches!(place.file, ReportedFile::Own))
        {
            let line = source.text[source.line_range(place.position.line)].trim();
            let quoted = &line[..line.floor_char_boundary(MAX_QUOTED_BYTES)];
            self.write_line(&[("  | ", LogStyle::Note), (quoted, LogStyle::Output(TextColor::Default))], Some(place));
        }
        let fix = fault.fix.clone().zip(sources.get(fault.span.file).cloned());
        let mut fixing =
            place.as_deref().filter(|_| fix.is_some()).map(|place| Arc::new(ReportedPlace { fix, ..place.clone() }));
        for hint in &fault.hints {
            let offer = fixing.as_ref().map(|_| tr!("Apply")).unwrap_or_default();
            let text = tr!("hint: {hint}", hint = hint);
            let gap = if offer.is_empty() { "" } else { "  " };
            let parts =
                [("  ", LogStyle::Hint), (&text, LogStyle::Hint), (gap, LogStyle::Hint), (&offer, LogStyle::Link)];
            self.write_line(&parts, fixing.take().or(place.clone()));
        }
        let calls = fault.trace.iter().map(|call| (call.describe(sources), place_of(call.span, sources)));
        for (text, place) in calls.chain(fault.trace_end().map(|text| (text, None))) {
            self.write_line(&[("  ", LogStyle::Note), (&text, LogStyle::Note)], place);
        }
    }

    /// Names the files that came with a program out of a picture. A click on one opens a copy.
    pub fn list_imports(&mut self, imports: &Imports) {
        const MAX_LISTED: usize = 20;
        let mut sources = Sources::default();
        for file in imports.files.iter().take(MAX_LISTED) {
            let source = sources.add(&file.name, None, &file.text);
            let place = ReportedPlace { position: source.position(0), file: ReportedFile::Carried(source), fix: None };
            let parts = [
                (&*tr!("The picture also carries an import:"), LogStyle::Note),
                (" ", LogStyle::Note),
                (&file.name, LogStyle::Link),
            ];
            self.write_line(&parts, Some(Arc::new(place)));
        }
    }

    /// A fault that has no place in a program.
    pub fn complain(&mut self, message: &str) {
        self.write_line(&[(message, LogStyle::Fault(Severity::Error))], None);
    }

    pub fn print(&mut self, text: &str) {
        self.write_line(&[(text, LogStyle::Output(TextColor::Default))], None);
    }

    pub fn note(&mut self, text: &str) {
        self.write_line(&[(text, LogStyle::Note)], None);
    }
}

/// `None` for a console entry.
pub fn place_of(span: Span, sources: &Sources) -> Option<Arc<ReportedPlace>> {
    let source = sources.get(span.file)?;
    let file = match &source.path {
        _ if span.file == FileId::default() => ReportedFile::Own,
        Some(path) => ReportedFile::OnDisk(path.clone()),
        None if source.name == ENTRY_NAME => return None,
        None => ReportedFile::Carried(Arc::clone(source)),
    };
    Some(Arc::new(ReportedPlace { file, position: source.position(span.start), fix: None }))
}
