//! The timeline of a drawing whose maker cannot go back in time: it shows the turtles alone.
//!
//! A step is a round in which no turtle acts twice, so the turtles of several processes are seen to move together.
//! Where acts are not known, as in a stream, each mark is a step and a turtle is imagined along the strokes.

use super::acts::{Act, Acts};
use super::{Moment, Movement, Replay};
use crate::cancellation::IsCancelled;
use crate::drawing::{Drawing, Mark, Point, Shape};
use crate::pen::Pose;

/// Among more turtles than these, one that has nothing more to do is no longer shown.
const MAX_RESTING_TURTLES: usize = 64;

pub struct Trace {
    acts: Acts,
    drawing: Drawing,
}

impl Trace {
    pub fn new(acts: Acts, drawing: Drawing) -> Self {
        Self { acts, drawing }
    }

    pub fn of_marks(drawing: Drawing) -> Self {
        Self::new(Acts::default(), drawing)
    }

    /// The steps that acts are known for, and the marks that those made.
    fn acted(&self) -> (u64, usize) {
        self.acts.last().map_or((0, 0), |act| (act.step.into(), act.marks as usize))
    }

    fn after_acts(&self, step: u64) -> Moment {
        let [start, end] = [step, step + 1].map(|step| self.acts.count(|act| u64::from(act.step) < step));
        let mut is_seen = vec![false; self.acts.turtles.len()];
        let is_crowd = is_seen.len() > MAX_RESTING_TURTLES;
        let (mut turtles, mut left) = (Vec::new(), is_seen.len());
        for act in (0..end).rev().map(|index| self.acts.get(index)) {
            let hides_a_move = act.is_aside && u64::from(act.moved_in) == step;
            if hides_a_move || std::mem::replace(&mut is_seen[act.turtle as usize], true) {
                continue;
            }
            let (number, latest) = self.acts.turtles[act.turtle as usize];
            if number == 0 || !is_crowd || u64::from(latest.step) >= step {
                turtles.push(act.movement(number, u64::from(act.step) == step));
            }
            left -= 1;
            if left == 0 {
                break;
            }
        }
        let last = |end: usize| end.checked_sub(1).map(|index| self.acts.get(index));
        let [drawn_before, drawn] = [start, end].map(|end| last(end).map(Act::drawn).unwrap_or_default());
        let (command, turtles) = (last(end).map(|act| act.span), self.in_order(turtles));
        Moment { step, drawn_before, drawn, command, turtles, ..Moment::default() }
    }

    /// The main turtle waits at the start, unless it never does anything while others do.
    fn in_order(&self, mut turtles: Vec<Movement>) -> Vec<Movement> {
        turtles.sort_by_key(|movement| movement.turtle);
        if turtles.first().is_none_or(|first| first.turtle != 0 && self.acts.indices.contains_key(&0)) {
            turtles.insert(0, Movement::default());
        }
        turtles
    }

    fn after_marks(&self, step: u64, marks: usize) -> Moment {
        let extent = |marks| self.drawing.extent_at(marks);
        let mark = marks.checked_sub(1);
        let movement = mark.and_then(|last| self.drawing.mark(last)).map(|Mark { shape, style, .. }| {
            let [from, to] = shape.ends();
            let (center, turn) = if let Shape::Arc(arc) = shape { (Some(arc.center), arc.turn) } else { (None, 0.0) };
            let bearing = |from: Point| (to.x - from.x).atan2(from.y - to.y).to_degrees();
            let heading = center.map_or_else(|| bearing(from), |center| bearing(center) + 90f64.copysign(turn));
            let (color, width, opacity) = (style.color.channels(), style.width, style.opacity.into());
            let after = Pose { position: to, heading, is_pen_down: true, color, width, opacity };
            let before = Pose { position: from, heading: heading - turn, ..after };
            Movement { turtle: 0, before, after, turn, center, mark: mark.filter(|_| shape.is_stroke()) }
        });
        let (drawn_before, drawn) = (extent(mark.unwrap_or(0)), extent(marks));
        Moment { step, drawn_before, drawn, turtles: vec![movement.unwrap_or_default()], ..Moment::default() }
    }
}

impl Replay for Trace {
    fn steps(&self) -> u64 {
        let (steps, marks) = self.acted();
        steps + self.drawing.len().saturating_sub(marks) as u64
    }

    fn latest(&self) -> Moment {
        let (Acts { turtles, drawn, .. }, step) = (&self.acts, self.steps());
        if turtles.is_empty() {
            return self.after_marks(step, self.drawing.len());
        }
        let is_crowd = turtles.len() > MAX_RESTING_TURTLES;
        let shown = turtles.iter().filter(|(number, _)| *number == 0 || !is_crowd);
        let turtles = self.in_order(shown.map(|(number, act)| act.movement(*number, false)).collect());
        Moment { step, drawn_before: *drawn, drawn: *drawn, turtles, ..Moment::default() }
    }

    fn moment(&self, step: u64, _: IsCancelled<'_>) -> Option<Moment> {
        let (steps, marks) = self.acted();
        Some(if step <= steps {
            self.after_acts(step)
        } else {
            self.after_marks(step, marks + (step - steps) as usize)
        })
    }

    fn step_of_mark(&self, mark: usize, _: IsCancelled<'_>) -> Option<u64> {
        let ((steps, marks), index) = (self.acted(), self.acts.count(|act| !act.drawn().shows(mark)));
        let past_the_acts = || steps + (mark + 1).saturating_sub(marks) as u64;
        Some(if index < self.acts.len() { self.acts.get(index).step.into() } else { past_the_acts() })
    }
}

#[cfg(test)]
mod tests {
    use super::super::acts::MAX_ACTS;
    use super::*;
    use crate::drawing::Primitive;
    use crate::source::Span;

    /// Each turtle in turn changes colour and takes a stroke of 10 to the right, on a row of its own.
    fn race(turtles: u32, strokes: u32) -> Trace {
        let (mut acts, mut primitives) = (Acts::default(), Vec::new());
        for (stroke, turtle) in (0..strokes).flat_map(|stroke| (1..=turtles).map(move |turtle| (stroke, turtle))) {
            let [from, position] = [stroke, stroke + 1].map(|x| Point::new(f64::from(x) * 10.0, turtle.into()));
            if turtles > 1 && stroke > 0 {
                acts.add(turtle, &Pose { position: from, color: [1.0; 3], ..Pose::default() }, 0.0, Span::default());
            }
            for primitive in [Primitive::MoveTo(from), Primitive::LineTo(position)] {
                acts.observe(&primitive);
                primitives.push(primitive);
            }
            acts.add(turtle, &Pose { position, ..Pose::default() }, 0.0, Span::default());
        }
        Trace::new(acts, primitives.into_iter().collect())
    }

    #[test]
    fn turtles_that_take_turns_glide_in_the_same_step() {
        let trace = race(3, 1000);
        let step = trace.step_of_mark(2100, &|| false).unwrap();
        let moment = trace.moment(step, &|| false).unwrap();
        let halfway: Vec<_> = moment.turtles.iter().map(|one| (one.pose_at(0.5).position, one.mark)).collect();
        assert_eq!(halfway, [1, 2, 3].map(|row| (Point::new(7005.0, row as f64), Some(2099 + row))));
        assert_eq!((step, moment.drawn_before.marks, moment.drawn.marks), (701, 2100, 2103));
    }

    #[test]
    fn past_the_kept_acts_each_mark_is_a_step() {
        let trace = race(1, MAX_ACTS as u32 + 5);
        let step = MAX_ACTS as u64 + 3;
        assert_eq!((trace.steps(), trace.step_of_mark(MAX_ACTS + 2, &|| false)), (step + 2, Some(step)));
        assert_eq!(trace.moment(step, &|| false).unwrap().turtles[0].after.position.x, step as f64 * 10.0);
    }
}
