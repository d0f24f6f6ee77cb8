//! A diagnostic as text for a terminal.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use super::{CallSite, Diagnostic, Severity, Source, Sources};

/// Past this many bytes, a line is not quoted: it would bury the message.
const MAX_QUOTED_LINE: usize = 4000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Styling {
    Plain,
    Colored,
}

/// The kind and message, the place, the source line, the hints and the call trace, ending in a line break.
pub fn render(diagnostic: &Diagnostic, sources: &Sources, styling: Styling) -> String {
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
    };
    let mut group = Group::with_title(level.with_name(&*diagnostic.kind).primary_title(&diagnostic.message));
    if let Some(source) = sources.get(diagnostic.span.file) {
        let position = source.position(diagnostic.span.start);
        let line = source.line_range(position.line);
        group = if line.len() > MAX_QUOTED_LINE {
            group
                .element(annotate_snippets::Origin::path(&source.name).line(position.line).char_column(position.column))
        } else {
            let marked = AnnotationKind::Primary.span(within(source, &line, diagnostic.span.range()));
            let snippet = Snippet::source(&source.text[line]).line_start(position.line).path(&source.name);
            group.element(snippet.annotation(marked))
        };
    }
    let hints = diagnostic.hints.iter().map(|hint| Level::HELP.with_name(tr!("hint")).message(hint));
    let calls = diagnostic.trace.iter().map(|call| call.describe(sources)).chain(diagnostic.trace_end());
    group = group.elements(hints).elements(calls.map(|call| Level::NOTE.no_name().message(call)));
    let renderer = match styling {
        Styling::Plain => Renderer::plain(),
        Styling::Colored => Renderer::styled(),
    };
    renderer.render(&[group]) + "\n"
}

/// The part of `span` that lies on `line`, counted from the line's start.
fn within(source: &Source, line: &Range<usize>, span: Range<usize>) -> Range<usize> {
    let clamp = |offset: usize| source.text.floor_char_boundary(offset.clamp(line.start, line.end)) - line.start;
    clamp(span.start)..clamp(span.end.max(span.start))
}

impl CallSite {
    pub fn describe(&self, sources: &Sources) -> String {
        let place = sources.place(self.span);
        trn!(
            "in {name}, called at {place}",
            "in {name}, called at {place} ({n} times)",
            self.times,
            name = self.name,
            place = place
        )
    }
}

impl Diagnostic {
    /// The line that stands for the calls left out of the trace, if any are.
    pub fn trace_end(&self) -> Option<String> {
        (self.calls_left_out > 0).then(|| trn!("and {n} more call", "and {n} more calls", self.calls_left_out))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check(text: &str, range: Range<usize>, expected: &[&str]) {
        let mut sources = Sources::default();
        let span = sources.add("a.turtle", None, text).span(range);
        let fault = Diagnostic::error("SyntaxError", span, "bad".into()).hint("mend".to_owned());
        let report = render(&fault.traced([("F", span); 3]), &sources, Styling::Plain);
        for part in expected {
            assert!(report.contains(part), "{part:?} is not in:\n{report}");
        }
    }

    #[test]
    fn a_report_names_the_kind_the_place_and_the_calls() {
        check("up\né fd 10\n", 6..8, &["SyntaxError: bad", "a.turtle:2:3", "é fd 10", "^^", "hint: mend", "(3 times)"]);
    }

    #[test]
    fn any_span_can_be_reported() {
        check("", 0..0, &["--> a.turtle:1:1"]);
        check("up\n", 3..3, &["--> a.turtle:2:1"]);
        check("up\ndown", 1..99, &["--> a.turtle:1:2"]);
        check(&"x".repeat(100_000), 70_000..70_001, &["--> a.turtle:1:70001"]);
    }
}
