//! The timeline of a drawing whose maker cannot go back in time: it shows the pen alone.

use super::{IsCancelled, Moment, Movement, Replay};
use crate::drawing::{Drawing, Extent};
use crate::pen::Pose;

/// It has one step for each mark, and a turtle is imagined along the strokes.
pub struct Trace(pub Drawing);

impl Trace {
    fn after(&self, marks: usize) -> Moment {
        let extent = |marks| Extent { marks, open_area: None };
        let mark = marks.checked_sub(1);
        let movement = mark.and_then(|last| self.0.stroke(last)).map(|stroke| {
            let heading = (stroke.to.x - stroke.from.x).atan2(stroke.from.y - stroke.to.y).to_degrees();
            let color = stroke.color.0.map(|channel| f64::from(channel) / 255.0);
            let after = Pose { position: stroke.to, heading, color, ..Pose::default() };
            Movement { before: Pose { position: stroke.from, ..after }, mark, ..Movement::still(after) }
        });
        let (drawn_before, drawn) = (extent(mark.unwrap_or(0)), extent(marks));
        Moment {
            step: marks as u64,
            drawn_before,
            drawn,
            turtles: vec![movement.unwrap_or_default()],
            ..Moment::default()
        }
    }
}

impl Replay for Trace {
    fn steps(&self) -> u64 {
        self.0.len() as u64
    }

    fn latest(&self) -> Moment {
        self.after(self.0.len())
    }

    fn moment(&self, step: u64, _: IsCancelled<'_>) -> Option<Moment> {
        Some(self.after(step as usize))
    }

    fn step_of_mark(&self, mark: usize, _: IsCancelled<'_>) -> Option<u64> {
        Some(mark as u64 + 1)
    }
}
