//! Where in its run a drawing is shown, and how that moves as it plays.

use std::sync::Arc;

use crate::app::jobs::{Query, Workers};
use crate::app::runs::{Progress, RunId};
use crate::cancellation::IsCancelled;
use crate::drawing::{Drawing, Extent, Mark, MarkSet, Shape};
use crate::pen::Pose;
use crate::runtime::Moment;

/// How many single steps are taken in a second.
const STEPPING_RATE: f64 = 5.0;

#[derive(Default)]
pub struct Timeline {
    run: Option<RunId>,
    /// In steps, with a fraction while a command is under way. `None` at the end, however far that moves.
    position: Option<f64>,
    playback: Playback,
    moment: Query<(RunId, u64), Moment>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Playback {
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
pub struct Playhead {
    pub moment: Moment,
    /// How much of the moment's command is done, from 0 to 1.
    pub fraction: f64,
    pub is_at_end: bool,
}

impl Timeline {
    pub fn is_playing(&self) -> bool {
        self.playback == Playback::Playing
    }

    pub fn position(&self, steps: u64) -> f64 {
        self.position.unwrap_or(steps as f64)
    }

    pub fn go_to(&mut self, step: f64) {
        (self.position, self.playback) = (Some(step), Playback::Still);
    }

    pub fn operate(&mut self, control: Transport, steps: u64) {
        let position = self.position(steps);
        let target = if let Playback::Stepping(target) = self.playback { target } else { position };
        (self.position, self.playback) = match control {
            Transport::ToStart => (Some(0.0), Playback::Still),
            Transport::ToEnd => (None, Playback::Still),
            Transport::Back => (Some(target), Playback::Stepping((target.ceil() - 1.0).max(0.0))),
            Transport::Forward => (Some(target), Playback::Stepping((target.floor() + 1.0).min(steps as f64))),
            Transport::PlayOrPause if self.is_playing() => (Some(position), Playback::Stepping(position.ceil())),
            Transport::PlayOrPause => (Some(self.position.unwrap_or(0.0)), Playback::Playing),
        };
    }

    /// Lets `seconds` pass. Also says whether the timeline is still moving.
    pub fn advance(
        &mut self,
        progress: &Arc<Progress>,
        seconds: f64,
        speed: f64,
        workers: &Workers,
    ) -> (Playhead, bool) {
        if self.run.replace(progress.run) != Some(progress.run) {
            (self.position, self.playback) = (None, Playback::Still);
        }
        let steps = progress.steps();
        let position = self.position(steps);
        let position = match self.playback {
            Playback::Still => position,
            Playback::Playing => position + rate(speed, steps).map_or(steps as f64, |rate| rate * seconds),
            Playback::Stepping(target) => {
                target.clamp(position - STEPPING_RATE * seconds, position + STEPPING_RATE * seconds)
            }
        };
        self.position = Some(position).filter(|&position| position < steps as f64);
        if self.playback == Playback::Stepping(position) || (self.position.is_none() && self.is_playing()) {
            self.playback = Playback::Still;
        }

        // The moment is asked for even at the end, so that it is ready for the first step back.
        let (step, own) = ((position.ceil() as u64).min(steps), Arc::clone(progress));
        self.moment.ask(workers, (progress.run, step), || {
            move |is_cancelled: IsCancelled<'_>| own.replay.moment(step, is_cancelled)
        });
        let known = self.moment.latest().filter(|((run, _), _)| *run == progress.run && self.position.is_some());
        let moment = known.map_or_else(|| progress.replay.latest(), |(_, moment)| moment.clone());
        let fraction =
            if moment.step.abs_diff(step) > 1 { 1.0 } else { (position + 1.0 - moment.step as f64).clamp(0.0, 1.0) };
        (Playhead { moment, fraction, is_at_end: self.position.is_none() }, self.playback != Playback::Still)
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

impl Playhead {
    /// The main turtle, part of the way through its command.
    pub fn pose(&self) -> Pose {
        self.moment.turtles.first().map_or_else(Pose::default, |main| main.pose_at(self.fraction))
    }

    /// Every turtle, the main one first.
    pub fn poses(&self) -> impl DoubleEndedIterator<Item = Pose> + ExactSizeIterator {
        let turtles = &self.moment.turtles;
        (0..turtles.len().max(1))
            .map(|index| turtles.get(index).map_or_else(Pose::default, |it| it.pose_at(self.fraction)))
    }

    /// The marks that are finished. A run goes on counting past a drawing that has reached its limit.
    pub fn extent(&self, drawing: &Drawing) -> Extent {
        let extent = if self.fraction < 1.0 { self.moment.drawn_before } else { self.moment.drawn };
        if extent.marks <= drawing.len() { extent } else { drawing.extent() }
    }

    /// As much as the turtles have drawn of the strokes that they are on, each with its number.
    pub fn wet_strokes<'a>(&self, drawing: &'a Drawing) -> Vec<(usize, Mark<'a>)> {
        /// A step that makes more marks than this is too busy for the eye to follow.
        const MAX_MARKS: usize = 100_000;
        if self.fraction >= 1.0 {
            return Vec::new();
        }
        let (first, mut under_way) = (self.moment.drawn_before.marks, MarkSet::default());
        for number in self.moment.turtles.iter().filter_map(|turtle| turtle.mark?.checked_sub(first)) {
            under_way.insert(number);
        }
        let so_far = |shape: Shape<'a>| match shape {
            Shape::Arc(arc) => Shape::Arc(arc.part(0.0, arc.turn * self.fraction)),
            line => line.part(0.0..self.fraction),
        };
        (first..)
            .zip(drawing.marks_in(first..self.moment.drawn.marks).take(MAX_MARKS))
            .filter(|(number, mark)| under_way.contains(number - first) && mark.shape.is_stroke())
            .map(|(number, mark)| (number, Mark { shape: so_far(mark.shape), ..mark }))
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::drawing::Point;
    use crate::drawing::testing::drawing;
    use crate::runtime::Movement;

    fn halfway(marks: [usize; 2], under_way: &[usize]) -> Playhead {
        let [drawn_before, drawn] = marks.map(|marks| Extent { marks, open_area: None });
        let turtles = under_way.iter().map(|&mark| Movement { mark: Some(mark), ..Movement::default() }).collect();
        Playhead {
            moment: Moment { drawn_before, drawn, turtles, ..Moment::default() },
            fraction: 0.5,
            is_at_end: false,
        }
    }

    #[test]
    fn each_turtle_has_its_own_wet_stroke() {
        let drawing = drawing("LineTo 0 9; LineTo 20 9; Dot 1; MoveTo 0 0; LineArc 0 0 10 0 1080");
        let wet = halfway([1, 4], &[3, 1]).wet_strokes(&drawing);
        let ends: Vec<_> = wet.iter().map(|(number, mark)| (*number, mark.shape.ends()[1])).collect();
        assert_eq!(ends, [(1, Point::new(10.0, 9.0)), (3, Point::new(20.0, 0.0))]);
    }

    #[test]
    fn a_moment_past_the_limit_shows_what_the_drawing_holds() {
        let (drawing, frame) = (drawing("LineTo 0 9"), halfway([500, 501], &[500]));
        assert_eq!((frame.extent(&drawing), frame.wet_strokes(&drawing).len()), (drawing.extent(), 0));
    }
}
