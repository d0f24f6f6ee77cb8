//! A slider that plays. Its value stands in for its number in each run, and the text stays as it is.

use std::ops::RangeInclusive;
use std::time::Duration;

use super::Editor;
use crate::export::Sweep;
use crate::runtime::outline::Parameter;

/// From one end of the range to the other.
const SECONDS_A_PASS: f64 = 5.0;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Repetition {
    #[default]
    Loop,
    BackAndForth,
}

pub struct Playing {
    name: String,
    /// How many sliders of the same name come before it.
    namesakes: usize,
    /// The slider's range when it started, unless the text gives one.
    range: RangeInclusive<f64>,
    /// In passes, from 0 to 2. Only a slider that goes back and forth tells the second from the first.
    progress: f64,
    /// The window's clock at the last move.
    moved_at: Option<f64>,
    /// As a program writes it.
    value: String,
}

impl Editor {
    /// Plays slider number `index` through `range`, from where it is.
    pub fn play(&mut self, index: usize, range: RangeInclusive<f64>) {
        let Some(Parameter { name, literal, .. }) = self.parameters.get(index) else { return };
        let namesakes = self.parameters[..index].iter().filter(|other| other.name == *name).count();
        let share = (literal.value - range.start()) / (range.end() - range.start());
        let progress = if (0.0..1.0).contains(&share) { share } else { 0.0 };
        let value = self.buffer.text().get(literal.range.clone()).unwrap_or_default().to_owned();
        self.playing = Some(Playing { name: name.clone(), namesakes, range, progress, moved_at: None, value });
    }

    pub fn stop_playing(&mut self) {
        self.playing = None;
    }

    /// The slider that plays, and the number that stands in for its own.
    pub fn swept(&self) -> Option<(&Parameter, &str)> {
        let playing = self.playing.as_ref()?;
        let slider = self.parameters.iter().filter(|slider| slider.name == playing.name).nth(playing.namesakes)?;
        Some((slider, &playing.value))
    }

    pub fn set_repetition(&mut self, repetition: Repetition) {
        if let Some(playing) = &mut self.playing {
            let is_going_back = self.repetition == Repetition::BackAndForth && playing.progress > 1.0;
            playing.progress = if is_going_back { 2.0 - playing.progress } else { playing.progress % 1.0 };
        }
        self.repetition = repetition;
    }

    pub fn repetition(&self) -> Repetition {
        self.repetition
    }

    /// Moves the slider that plays. Call it only once its last value has been drawn, so that a slow drawing skips
    /// values instead of never being finished.
    pub fn play_on(&mut self, context: &egui::Context) {
        /// After a longer wait, such as in another tab, it goes on from where it was.
        const LONGEST_SKIP: f64 = 0.5;
        let slider = self.swept().map(|(slider, _)| slider.clone());
        let (Some(slider), Some(playing)) = (slider, &mut self.playing) else { return self.stop_playing() };
        let now = context.input(|input| input.time);
        let seconds = (now - playing.moved_at.replace(now).unwrap_or(now)).min(LONGEST_SKIP);
        playing.progress = (playing.progress + seconds / SECONDS_A_PASS) % 2.0;
        let mut sweep =
            Sweep::of(&Parameter { bounds: slider.bounds.clone().or(Some(playing.range.clone())), ..slider });
        sweep.is_back_and_forth = self.repetition == Repetition::BackAndForth;
        playing.value =
            sweep.value_at(if sweep.is_back_and_forth { playing.progress / 2.0 } else { playing.progress % 1.0 });
        context.request_repaint_after(Duration::from_millis(16));
    }
}
