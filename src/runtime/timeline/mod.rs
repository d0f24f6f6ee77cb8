//! The state of a drawing run at one step of its timeline, and the way back to any step.

mod acts;
mod trace;

use std::ops::Range;

pub use self::acts::Acts;
pub use self::trace::Trace;
use crate::cancellation::IsCancelled;
use crate::drawing::{Extent, Point};
use crate::pen::Pose;
use crate::source::Span;

/// The past of a run. It never changes, so any thread may hold it. `None` means that the work was cancelled.
pub trait Replay: Send + Sync {
    /// The length of the timeline.
    fn steps(&self) -> u64;

    /// Where the run has got to. It is quick.
    fn latest(&self) -> Moment;

    /// The state after `step` steps.
    fn moment(&self, step: u64, is_cancelled: IsCancelled<'_>) -> Option<Moment>;

    /// The step after which a mark shows.
    fn step_of_mark(&self, mark: usize, is_cancelled: IsCancelled<'_>) -> Option<u64>;

    /// The bytes of the command at a place in the first file, with its body, if the language keeps them.
    fn command_at(&self, _offset: usize) -> Option<Range<usize>> {
        None
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Moment {
    pub step: u64,
    /// What showed before the step, and what shows after it.
    pub drawn_before: Extent,
    pub drawn: Extent,
    /// The command that the step ran.
    pub command: Option<Span>,
    /// The main turtle first. Only Neon has others.
    pub turtles: Vec<Movement>,
    /// The globals that are set, in the order of the text.
    pub variables: Vec<(String, f64)>,
    /// The calls and loops in progress, innermost first.
    pub levels: Vec<Level>,
    pub levels_left_out: usize,
}

/// What one turtle did in a step, which may be nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Movement {
    /// 0 for the main turtle, or else the number of its process.
    pub turtle: u32,
    pub before: Pose,
    pub after: Pose,
    /// How far it turned, in degrees clockwise.
    pub turn: f64,
    /// The centre that it went round, through `turn`. Without one, its way was straight.
    pub center: Option<Point>,
    /// The stroke or the arc that it left on its way.
    pub mark: Option<usize>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Level {
    /// With its parameters, then the locals that are in scope.
    Call { name: String, span: Span, variables: Vec<(String, f64)> },
    /// A `while` has no `count`. The `variables` are those of a loop outside every call.
    Loop { span: Span, turn: u64, count: Option<u64>, variables: Vec<(String, f64)> },
}

impl Movement {
    pub fn still(pose: Pose) -> Self {
        Self { before: pose, after: pose, ..Self::default() }
    }

    /// The turtle at `fraction` of its way, from 0 to 1.
    pub fn pose_at(&self, fraction: f64) -> Pose {
        if fraction >= 1.0 {
            return self.after;
        }
        let (from, turn) = (self.before.position, self.turn * fraction);
        let position = match self.center {
            Some(center) => {
                let ((sine, cosine), x, y) = (turn.to_radians().sin_cos(), from.x - center.x, from.y - center.y);
                Point::new(center.x + x * cosine - y * sine, center.y + x * sine + y * cosine)
            }
            None => from.towards(self.after.position, fraction),
        };
        Pose { position, heading: self.before.heading + turn, ..self.after }
    }
}
