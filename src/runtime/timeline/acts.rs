//! What each turtle of a script did, command by command, in a few bytes.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Movement;
use crate::drawing::{Extent, PenWidth, Point, Primitive, Rgb};
use crate::pen::Pose;
use crate::source::Span;

/// Acts past these are not kept, which bounds their memory at about 100 MB.
pub const MAX_ACTS: usize = 1 << 20;
const CHUNK_ACTS: usize = 1024;

/// Past these, a new process takes over the turtle of the ended one whose number it has.
const MAX_TURTLES: usize = 100_000;

/// One command of one turtle.
#[derive(Clone, Copy, Debug, Default)]
pub struct Act {
    /// Its index in `Acts::turtles`.
    pub turtle: u32,
    pub step: u32,
    /// The last step in which its turtle did something that was not aside.
    pub moved_in: u32,
    pub span: Span,
    pub marks: u32,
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
    /// Whether it neither moved nor turned, and so joined the step that other turtles were taking.
    pub is_aside: bool,
}

/// What the turtles of a run have done. Cloning it shares most of that.
#[derive(Clone, Debug, Default)]
pub struct Acts {
    sealed: Vec<Arc<[Act]>>,
    tail: Vec<Act>,
    /// The number and the latest act of each turtle.
    pub turtles: Vec<(u32, Act)>,
    pub indices: FxHashMap<u32, u32>,
    pub drawn: Extent,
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
        let is_aside = self.turtles.len() > 1 && !has_stroke && from == pose.position && turn == 0.0;
        let moved_in = earlier.map_or(0, |act| act.moved_in);
        let step = if is_aside || moved_in < last_step { last_step.max(1) } else { last_step + 1 };
        let act = Act {
            turtle,
            step,
            moved_in: if is_aside { moved_in } else { step },
            is_aside,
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

    pub fn len(&self) -> usize {
        self.sealed.len() * CHUNK_ACTS + self.tail.len()
    }

    pub fn get(&self, index: usize) -> &Act {
        &self.sealed.get(index / CHUNK_ACTS).map_or(&self.tail[..], |chunk| chunk)[index % CHUNK_ACTS]
    }

    pub fn last(&self) -> Option<&Act> {
        self.len().checked_sub(1).map(|index| self.get(index))
    }

    /// How many acts come before the first that is not `is_early`.
    pub fn count(&self, is_early: impl Fn(&Act) -> bool) -> usize {
        let chunks = self.sealed.partition_point(|chunk| is_early(&chunk[CHUNK_ACTS - 1]));
        chunks * CHUNK_ACTS + self.sealed.get(chunks).map_or(&self.tail[..], |chunk| chunk).partition_point(is_early)
    }
}

impl Act {
    pub fn drawn(&self) -> Extent {
        Extent { marks: self.marks as usize, open_area: self.open_area.map(|mark| mark as usize) }
    }

    pub fn movement(&self, turtle: u32, is_under_way: bool) -> Movement {
        let after = Pose {
            position: self.to,
            heading: self.heading.into(),
            is_pen_down: self.is_pen_down,
            color: self.color.channels(),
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
