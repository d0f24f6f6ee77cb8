//! Lines typed in the console, and whether the program with those lines still gives the drawing.

use std::time::Duration;

use super::reporting::{TYPED, UNFINISHED};
use super::{RunCause, Session, start_run};
use crate::app::console::{ENTRY_NAME, RunEnd};
use crate::app::runs::typed::Effect;
use crate::app::runs::{RunId, State};
use crate::runtime::{Moment, Recording, Unit};

impl Session<'_> {
    pub(super) fn enter(&mut self, entry: String) -> Option<()> {
        let mark = |session: &Self| (session.host.recording.revision(), session.variables());
        let (was, flaw) = (mark(self), self.flaw);
        (self.host.is_live, self.is_held) = (false, false);
        self.host.earlier_answers.clear();
        let (ending, has_run) = self.run_entry(&entry)?;
        let now = mark(self);
        let effect = match ending {
            RunEnd::Finished(_) if now == was && self.host.has_printed => Effect::OnlyPrinted,
            RunEnd::Finished(_) => Effect::Changed,
            _ => Effect::Failed,
        };
        match effect {
            _ if !has_run => {}
            _ if !self.snapshot.language.only_draws() => self.flaw = flaw.or((now.0 != was.0).then_some(TYPED)),
            // A run that was stopped would never end the second time either.
            Effect::Failed if flaw != Some(UNFINISHED) => self.redo()?,
            Effect::Failed => {}
            Effect::Changed | Effect::OnlyPrinted => {
                self.flaw = flaw.or((self.has_stopped_early && effect == Effect::Changed).then_some(TYPED));
                self.has_stopped_early |= ending != RunEnd::Finished(None);
                self.typed.push(entry.trim_end().to_owned());
            }
        }
        self.report(State::Ended(ending), Some(effect));
        Some(())
    }

    /// The turtle and the globals, in a language that can tell them.
    fn variables(&self) -> Option<Moment> {
        self.run.replay().map(|replay| replay.latest()).map(|moment| Moment { step: 0, ..moment })
    }

    /// Also says whether the entry was sound enough to start.
    pub(super) fn run_entry(&mut self, entry: &str) -> Option<(RunEnd, bool)> {
        let source = self.host.disk.sources.add(ENTRY_NAME, None, entry);
        self.host.has_printed = false;
        let loaded = self.run.load(&source, Unit::Entry, &mut self.host);
        let has_run = loaded.is_ok();
        let (ending, elapsed) = match loaded {
            Ok(()) => self.work()?,
            Err(fault) => (RunEnd::Failed(fault), Duration::ZERO),
        };
        self.host.conclude(Unit::Entry, &ending, elapsed);
        Some((ending, has_run))
    }

    /// Takes back what a failed entry did, by running all the rest again out of sight.
    fn redo(&mut self) -> Option<()> {
        let log = std::mem::take(&mut self.host.log);
        (self.run, self.id, self.host.recording) = (start_run(&self.snapshot), RunId::new(), Recording::default());
        (self.faults, self.is_redoing) = (Vec::new(), true);
        self.run_program(RunCause::Live)?;
        (self.host.log, self.is_redoing) = (log, false);
        Some(())
    }
}
