//! The faults of a text that is not run, and which of them are withheld while the user is typing.

use super::ProgramSnapshot;
use crate::app::widgets::cells;
use crate::runtime::MemoryHost;
use crate::source::{Diagnostic, FileId, Severity};

#[derive(Default)]
pub struct Findings {
    pub faults: Vec<Diagnostic>,
    /// Whether a fault is left out because the user is still typing there.
    pub has_withheld: bool,
    /// Whether the program asks for the turtle. A broken text may not tell.
    pub has_canvas: Option<bool>,
}

pub fn check(snapshot: &ProgramSnapshot) -> Findings {
    let (fault, host) = load(snapshot, None);
    let has_canvas = (host.has_canvas || fault.is_none()).then_some(host.has_canvas);
    let all = fault.map(|fault| *fault).into_iter().chain(host.warnings);
    let (withheld, faults): (Vec<_>, _) = all.partition(|fault| is_being_typed(snapshot, fault, FaultStage::Loading));
    Findings { faults, has_withheld: !withheld.is_empty(), has_canvas }
}

/// When a fault was met.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FaultStage {
    Loading,
    Running,
}

/// Whether a fault is about the word, or the unfinished command, that the caret is in.
pub fn is_being_typed(snapshot: &ProgramSnapshot, fault: &Diagnostic, stage: FaultStage) -> bool {
    /// One of these carries on any unfinished command, in any language.
    const SEQUELS: [&str; 9] = [" 1", " 1, 1, 1", " X 1", " { }", ")", "]", "\"", ";", "\n}"];
    let Some(caret) = snapshot.typing_at.filter(|_| fault.span.file == FileId::default()) else { return false };
    let (text, span) = (&snapshot.text, fault.span.range());
    let Some(before) = text.get(..caret) else { return false };
    let word = before.trim_end_matches(|character| cells::is_word_character(character) || character == '.').len();
    let is_number = text[word..].starts_with(|first: char| first.is_ascii_digit() || first == '.');
    // `color 255, 0, 0` ends in a number too, and needs its hint at once.
    if word < caret && span.start <= caret && span.end > word && (!is_number || span.start >= word) {
        return true;
    }
    match (fault.severity, stage) {
        (Severity::Warning, _) => span.start <= caret && !snapshot.language.is_complete(before),
        (Severity::Error, FaultStage::Running) => false,
        // If typing on at the caret can change the fault, the command was only unfinished.
        (Severity::Error, FaultStage::Loading) => {
            let is_on_its_way =
                span.start <= caret || text.get(caret..span.start).is_some_and(|gap| gap.trim().is_empty());
            is_on_its_way
                && SEQUELS.iter().any(|sequel| {
                    let shift = if span.start >= caret { sequel.len() } else { 0 };
                    let is_same = |other: Box<Diagnostic>| {
                        other.message == fault.message && other.span.range().start == span.start + shift
                    };
                    !load(snapshot, Some((caret, sequel))).0.is_some_and(is_same)
                })
        }
    }
}

/// Loads the text, with something inserted.
fn load(snapshot: &ProgramSnapshot, insertion: Option<(usize, &str)>) -> (Option<Box<Diagnostic>>, MemoryHost) {
    let mut text = snapshot.text.clone();
    if let Some((offset, inserted)) = insertion {
        text.insert_str(offset, inserted);
    }
    let (disk, program) = snapshot.disk_with(text);
    let mut host = MemoryHost { disk, dialect: snapshot.dialect, ..MemoryHost::default() };
    (snapshot.language.check(&program, &mut host), host)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::app::runs::RunKey;
    use crate::runtime::Dialect;

    /// Whether a fault is shown while the user types at `|`.
    fn speaks(language: &str, text: &str) -> bool {
        let snapshot = ProgramSnapshot {
            name: "test".to_owned(),
            path: None,
            language: crate::lang::by_id(language).unwrap(),
            text: text.replace('|', ""),
            run_key: RunKey::default(),
            is_live: false,
            seed: 0,
            dialect: Dialect::default(),
            typing_at: text.find('|'),
            carried: None,
            open_files: [].into(),
        };
        let findings = check(&snapshot);
        assert!(findings.has_withheld || !findings.faults.is_empty(), "{text} has no fault");
        !findings.faults.is_empty()
    }

    #[test]
    fn nothing_is_said_of_the_word_or_the_unfinished_command_at_the_caret() {
        for text in [
            "fw 10\nri|",
            "ri|\nfw 10",
            "right |",
            "right |\nfw 10",
            "fw 10 + |\nrt 90",
            "color 1, |",
            "color re|",
            "set |",
            "set X |",
            "repeat 4 |",
            "repeat 4 {\n  fw 10|",
            "fw sqrt(2|",
        ] {
            assert!(!speaks("turtle", text), "{text}");
        }
        for (language, text) in
            [("tourte", "x = (1 + |"), ("tourte", "print(\"a|"), ("neon", "print(1|"), ("cmm", "fun ma|")]
        {
            assert!(!speaks(language, text), "{text}");
        }
    }

    #[test]
    fn a_fault_that_typing_on_cannot_mend_is_shown() {
        for text in ["fd 100|", "fd |", "ri\n|", "fw 10;|", "foward 10\nfw 1|", "fw 1|\nrt 90\nfoward 10", "fw\nrt 90|"]
        {
            assert!(speaks("turtle", text), "{text}");
        }
        assert!(speaks("tourte", "x = (1 +;|"));
    }
}
