//! The timeline of a drawing whose maker cannot go back in time: it shows the turtles alone.
//!
//! A step is a round in which no turtle acts twice, so the turtles of several processes are seen to move together.
//! Where acts are not known, as in a stream, each mark is a step and a turtle is imagined along the strokes.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{IsCancelled, Moment, Movement, Replay};
use crate::drawing::{Drawing, Extent, Mark, PenWidth, Point, Primitive, Rgb, Shape};
use crate::pen::Pose;
use crate::source::Span;

/// Acts past these are not kept, which bounds their memory at about 100 MB.
const MAX_ACTS: usize = 1 << 20;
const CHUNK_ACTS: usize = 1024;

/// Past these, a new process takes over the turtle of the ended one whose number it has.
const MAX_TURTLES: usize = 100_000;

/// Among more turtles than these, one that has nothing more to do is no longer shown.
const MAX_RESTING_TURTLES: usize = 64;

/// One command of one turtle.
#[derive(Clone, Copy, Debug, Default)]
struct Act {
    /// Its index in `Acts::turtles`.
    turtle: u32,
    step: u32,
    span: Span,
    marks: u32,
    open_area: Option<u32>,
    from: Point,
    to: Point,
    /// The same as `from` unless it went along an arc.
    center: Point,
    heading: f32,
    turn: f32,
    /// NaN for the automatic pen.
    width: f32,
    opacity: f32,
    color: Rgb,
    is_pen_down: bool,
    has_stroke: bool,
}

/// What the turtles of a run have done. Cloning it shares most of that.
#[derive(Clone, Debug, Default)]
pub struct Acts {
    sealed: Vec<Arc<[Act]>>,
    tail: Vec<Act>,
    /// The number and the latest act of each turtle.
    turtles: Vec<(u32, Act)>,
    indices: FxHashMap<u32, u32>,
    drawn: Extent,
    pen: Point,
    /// The start, the centre and the ink of the last move since an act.
    last_move: Option<(Point, Option<Point>, bool)>,
}

impl Acts {
    #[inline]
    pub fn observe(&mut self, primitive: &Primitive) {
        self.drawn.advance(primitive);
        let (to, center) = match primitive {
            Primitive::MoveTo(to) | Primitive::LineTo(to) => (*to, None),
            Primitive::MoveArc(arc) | Primitive::LineArc(arc) => (arc.to, Some(arc.center)),
            _ => return,
        };
        let is_stroke = matches!(primitive, Primitive::LineTo(_) | Primitive::LineArc(_));
        self.last_move = Some((std::mem::replace(&mut self.pen, to), center, is_stroke));
    }

    /// Has the next act of this number be that of a new turtle.
    pub fn renew(&mut self, number: u32) {
        if self.turtles.len() < MAX_TURTLES {
            self.indices.remove(&number);
        }
    }

    pub fn add(&mut self, number: u32, pose: &Pose, turn: f64, span: Span) {
        let (start, center, has_stroke) = self.last_move.take().unwrap_or_default();
        let turtle = *self.indices.entry(number).or_insert(self.turtles.len() as u32);
        let earlier = self.turtles.get(turtle as usize).map(|(_, act)| act);
        let from = match earlier {
            _ if has_stroke => start,
            Some(act) => act.to,
            None if number == 0 => Point::default(),
            None => pose.position,
        };
        let last_step = self.last().map_or(0, |act| act.step);
        let act = Act {
            turtle,
            step: if earlier.is_none_or(|act| act.step < last_step) { last_step.max(1) } else { last_step + 1 },
            span,
            marks: self.drawn.marks as u32,
            open_area: self.drawn.open_area.map(|mark| mark as u32),
            from,
            to: pose.position,
            center: center.unwrap_or(from),
            heading: pose.heading as f32,
            turn: turn as f32,
            width: if let PenWidth::Units(width) = pose.width { width as f32 } else { f32::NAN },
            opacity: pose.opacity as f32,
            color: Rgb::from_channels(pose.color),
            is_pen_down: pose.is_pen_down,
            has_stroke,
        };
        match self.turtles.get_mut(turtle as usize) {
            Some((_, latest)) => *latest = act,
            None => self.turtles.push((number, act)),
        }
        if self.len() < MAX_ACTS {
            self.tail.push(act);
            if self.tail.len() == CHUNK_ACTS {
                self.sealed.push(self.tail.drain(..).collect());
            }
        }
    }

    fn len(&self) -> usize {
        self.sealed.len() * CHUNK_ACTS + self.tail.len()
    }

    fn get(&self, index: usize) -> &Act {
        &self.sealed.get(index / CHUNK_ACTS).map_or(&self.tail[..], |chunk| chunk)[index % CHUNK_ACTS]
    }

    fn last(&self) -> Option<&Act> {
        self.len().checked_sub(1).map(|index| self.get(index))
    }

    /// How many acts come before the first that is not `is_early`.
    fn count(&self, is_early: impl Fn(&Act) -> bool) -> usize {
        let chunks = self.sealed.partition_point(|chunk| is_early(&chunk[CHUNK_ACTS - 1]));
        chunks * CHUNK_ACTS + self.sealed.get(chunks).map_or(&self.tail[..], |chunk| chunk).partition_point(is_early)
    }
}

impl Act {
    fn drawn(&self) -> Extent {
        Extent { marks: self.marks as usize, open_area: self.open_area.map(|mark| mark as usize) }
    }

    fn movement(&self, turtle: u32, is_under_way: bool) -> Movement {
        let after = Pose {
            position: self.to,
            heading: self.heading.into(),
            is_pen_down: self.is_pen_down,
            color: channels(self.color),
            width: if self.width.is_nan() { PenWidth::Automatic } else { PenWidth::Units(self.width.into()) },
            opacity: self.opacity.into(),
        };
        if !is_under_way {
            return Movement { turtle, ..Movement::still(after) };
        }
        let turn = f64::from(self.turn);
        let before = Pose { position: self.from, heading: after.heading - turn, ..after };
        let center = Some(self.center).filter(|&center| center != self.from);
        Movement { turtle, before, after, turn, center, mark: self.has_stroke.then(|| self.marks as usize - 1) }
    }
}

fn channels(color: Rgb) -> [f64; 3] {
    color.0.map(|channel| f64::from(channel) / 255.0)
}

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
            if std::mem::replace(&mut is_seen[act.turtle as usize], true) {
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
        let extent = |marks| Extent { marks, open_area: None };
        let mark = marks.checked_sub(1);
        let movement = mark.and_then(|last| self.drawing.mark(last)).map(|Mark { shape, style, .. }| {
            let [from, to] = shape.ends();
            let (center, turn) = if let Shape::Arc(arc) = shape { (Some(arc.center), arc.turn) } else { (None, 0.0) };
            let bearing = |from: Point| (to.x - from.x).atan2(from.y - to.y).to_degrees();
            let heading = center.map_or_else(|| bearing(from), |center| bearing(center) + 90f64.copysign(turn));
            let (color, width, opacity) = (channels(style.color), style.width, style.opacity.into());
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
    use super::*;

    /// Each turtle in turn takes a stroke of 10 to the right, on a row of its own.
    fn race(turtles: u32, strokes: u32) -> Trace {
        let (mut acts, mut primitives) = (Acts::default(), Vec::new());
        for (stroke, turtle) in (0..strokes).flat_map(|stroke| (1..=turtles).map(move |turtle| (stroke, turtle))) {
            let [from, position] = [stroke, stroke + 1].map(|x| Point::new(f64::from(x) * 10.0, turtle.into()));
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
        let moment = trace.moment(700, &|| false).unwrap();
        let halfway: Vec<_> = moment.turtles.iter().map(|one| (one.pose_at(0.5).position, one.mark)).collect();
        assert_eq!(halfway, [1, 2, 3].map(|row| (Point::new(6995.0, row as f64), Some(2096 + row))));
        assert_eq!((trace.steps(), moment.drawn_before.marks, moment.drawn.marks), (1000, 2097, 2100));
        assert_eq!([2096, 2097, 2099].map(|mark| trace.step_of_mark(mark, &|| false)), [699, 700, 700].map(Some));
    }

    #[test]
    fn past_the_kept_acts_each_mark_is_a_step() {
        let trace = race(1, MAX_ACTS as u32 + 5);
        let step = MAX_ACTS as u64 + 3;
        assert_eq!((trace.steps(), trace.step_of_mark(MAX_ACTS + 2, &|| false)), (step + 2, Some(step)));
        assert_eq!(trace.moment(step, &|| false).unwrap().turtles[0].after.position.x, step as f64 * 10.0);
    }
}
