//! Where in its run a drawing is shown, and how that moves as it plays.

use std::sync::Arc;

use crate::app::jobs::{Cancellation, Query, Workers};
use crate::app::runs::{Progress, RunId};
use crate::drawing::{Rgb, Stroke};
use crate::pen::Pose;
use crate::runtime::Moment;

/// How many single steps are taken in a second.
const STEPPING_RATE: f64 = 5.0;

#[derive(Default)]
pub struct Timeline {
    run: Option<RunId>,
    /// In steps, with a fraction while a command is under way. `None` at the end, however far that moves.
    position: Option<f64>,
    movement: Movement,
    moment: Query<(RunId, u64), Moment>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Movement {
    #[default]
    Still,
    Playing,
    /// Gliding to this step.
    Stepping(f64),
}

/// The timeline's controls.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Transport {
    ToStart,
    Back,
    PlayOrPause,
    Forward,
    ToEnd,
}

/// What to show.
#[derive(Clone, Default)]
pub struct Frame {
    pub moment: Moment,
    /// How much of the moment's command is done, from 0 to 1.
    pub fraction: f64,
    pub is_at_end: bool,
}

impl Timeline {
    pub fn is_playing(&self) -> bool {
        self.movement == Movement::Playing
    }

    pub fn position(&self, steps: u64) -> f64 {
        self.position.unwrap_or(steps as f64)
    }

    pub fn go_to(&mut self, step: f64) {
        (self.position, self.movement) = (Some(step), Movement::Still);
    }

    pub fn operate(&mut self, control: Transport, steps: u64) {
        let position = self.position(steps);
        let aim = if let Movement::Stepping(aim) = self.movement { aim } else { position };
        (self.position, self.movement) = match control {
            Transport::ToStart => (Some(0.0), Movement::Still),
            Transport::ToEnd => (None, Movement::Still),
            Transport::Back => (Some(aim), Movement::Stepping((aim.ceil() - 1.0).max(0.0))),
            Transport::Forward => (Some(aim), Movement::Stepping((aim.floor() + 1.0).min(steps as f64))),
            Transport::PlayOrPause if self.is_playing() => (Some(position), Movement::Stepping(position.ceil())),
            Transport::PlayOrPause => (Some(self.position.unwrap_or(0.0)), Movement::Playing),
        };
    }

    /// Lets `seconds` pass. Also says whether the timeline is still moving.
    pub fn advance(&mut self, progress: &Arc<Progress>, seconds: f64, speed: f64, workers: &Workers) -> (Frame, bool) {
        if self.run.replace(progress.run) != Some(progress.run) {
            (self.position, self.movement) = (None, Movement::Still);
        }
        let steps = progress.steps();
        let position = self.position(steps);
        let position = match self.movement {
            Movement::Still => position,
            Movement::Playing => position + rate(speed, steps).map_or(steps as f64, |rate| rate * seconds),
            Movement::Stepping(aim) => {
                aim.clamp(position - STEPPING_RATE * seconds, position + STEPPING_RATE * seconds)
            }
        };
        self.position = Some(position).filter(|&position| position < steps as f64);
        if self.movement == Movement::Stepping(position) || (self.position.is_none() && self.is_playing()) {
            self.movement = Movement::Still;
        }

        // Even at the end, so that the first step back has its moment ready.
        let (step, own) = ((position.ceil() as u64).min(steps), Arc::clone(progress));
        self.moment.ask(workers, (progress.run, step), || {
            move |is_cancelled: Cancellation<'_>| own.replay.moment(step, is_cancelled)
        });
        let known = self.moment.latest().filter(|((run, _), _)| *run == progress.run && self.position.is_some());
        let moment = known.map_or_else(|| progress.replay.latest(), |(_, moment)| moment.clone());
        let fraction =
            if moment.step.abs_diff(step) > 1 { 1.0 } else { (position + 1.0 - moment.step as f64).clamp(0.0, 1.0) };
        (Frame { moment, fraction, is_at_end: self.position.is_none() }, self.movement != Movement::Still)
    }
}

/// Steps a second, or `None` for instant. At half speed, any drawing but a short one takes about ten seconds.
pub fn rate(speed: f64, steps: u64) -> Option<f64> {
    const CRAWL: f64 = 0.5;
    let middle = (steps as f64 / 10.0).max(4.0);
    match speed {
        ..0.5 => Some(CRAWL * (middle / CRAWL).powf(speed * 2.0)),
        ..1.0 => Some(middle * 30f64.powf(speed * 2.0 - 1.0)),
        _ => None,
    }
}

impl Frame {
    /// The main turtle, part of the way through its command.
    pub fn pose(&self) -> Pose {
        self.moment.turtles.first().map_or_else(Pose::default, |main| main.pose_at(self.fraction))
    }

    /// The stroke that is being drawn.
    pub fn wet_stroke(&self) -> Option<Stroke> {
        let main = self.moment.turtles.first().filter(|main| main.mark.is_some() && self.fraction < 1.0)?;
        let (from, to, color) = (main.before.position, self.pose().position, Rgb::from_channels(main.after.color));
        Some(Stroke { from, to, color, origin: 0, joined: false })
    }

    pub fn finished_strokes(&self) -> usize {
        if self.fraction < 1.0 { self.moment.drawn_before.marks } else { self.moment.drawn.marks }
    }
}
