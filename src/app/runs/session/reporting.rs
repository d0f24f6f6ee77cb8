//! What a session tells the window and its console.

use std::sync::Arc;

use super::Session;
use crate::app::jobs::lock;
use crate::app::runs::check::{FaultStage, is_being_typed};
use crate::app::runs::host::{ConsoleHost, MAX_WARNINGS};
use crate::app::runs::link::RunReport;
use crate::app::runs::progress::Remake;
use crate::app::runs::typed::Effect;
use crate::app::runs::{ProgramSnapshot, Progress, State, TypedCommands};
use crate::i18n::Message;

pub const UNFINISHED: Message = msg!("The picture carries no program, because this run did not get to its end.");
pub const TYPED: Message = msg!("The picture carries no program, because lines typed in the console had a part in it.");
const OUTSIDE: Message = msg!("The picture carries no program, because this one uses files or the clock.");

impl Session<'_> {
    pub(super) fn show_warnings(&mut self) {
        for warning in std::mem::take(&mut self.host.warnings).into_iter().chain(self.host.recording.take_warnings()) {
            if is_being_typed(&self.snapshot, &warning, FaultStage::Running) {
                self.has_withheld = true;
            } else if self.faults.len() < MAX_WARNINGS {
                self.host.flush();
                lock(&self.host.log).report(&warning, &self.host.disk.sources);
                self.faults.push(warning);
            }
        }
    }

    pub(super) fn report(&mut self, state: State, effect: Option<Effect>) {
        if self.is_redoing {
            return;
        }
        let has_drawing = self.host.has_canvas && !matches!(state, State::Broken | State::Unfinished);
        let progress = has_drawing.then(|| Arc::new(self.progress(&state)));
        let ConsoleHost { disk, link, answers, .. } = &mut self.host;
        let (sources, imported) = (disk.sources.clone(), disk.imported().cloned().collect());
        let (faults, has_withheld, answers) = (self.faults.clone(), self.has_withheld, answers.clone());
        link.report(RunReport { state, sources, imported, progress, faults, has_withheld, answers, effect });
    }

    fn progress(&mut self, state: &State) -> Progress {
        let ConsoleHost { disk, recording, answers, .. } = &mut self.host;
        let remake = match self.flaw {
            _ if !matches!(state, State::Ended(_)) => Err(UNFINISHED),
            Some(flaw) => Err(flaw),
            None if disk.has_used_data_files() => Err(OUTSIDE),
            None => {
                let ProgramSnapshot { language, text, seed, .. } = &self.snapshot;
                let (text, imports) = (text.clone() + &TypedCommands::sequel(text, &self.typed), disk.imports());
                Ok(Arc::new(Remake { language: *language, text, seed: *seed, imports, answers: answers.clone() }))
            }
        };
        let drawing = recording.drawing();
        let replay = self.run.replay().unwrap_or_else(|| recording.trace(&drawing));
        let turtle = replay.latest().turtles.first().map(|main| main.after.position);
        Progress {
            run: self.id,
            drawing,
            turtle,
            origins: recording.origins(),
            replay,
            sources: disk.sources.clone(),
            remake,
        }
    }
}
