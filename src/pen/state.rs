//! A turtle's whole state, and its commands. A command that fails changes nothing and gives no primitive.

use super::numbers::{finite, sine_and_cosine, within_a_turn};
use super::{PenFault, Pose, Quantity, color};
use crate::drawing::{Align, ArcTo, PenWidth, Point, Primitive, Text};

/// Where a command's primitives go.
pub trait Sink {
    fn put(&mut self, primitive: Primitive);
}

impl<Put: FnMut(Primitive)> Sink for Put {
    #[inline(always)]
    fn put(&mut self, primitive: Primitive) {
        self(primitive);
    }
}

/// A copy of it is all that a `branch` has to keep.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TurtleState {
    pub pose: Pose,
    pub text_size: f64,
    pub text_angle: f64,
    pub text_align: Align,
    /// Whether an area has begun and not ended.
    pub is_filling: bool,
}

impl Default for TurtleState {
    fn default() -> Self {
        Self { pose: Pose::default(), text_size: 20.0, text_angle: 0.0, text_align: Align::Center, is_filling: false }
    }
}

impl TurtleState {
    /// A negative distance goes backward.
    #[inline(always)]
    pub fn forward(&mut self, distance: f64, sink: &mut impl Sink) -> Result<(), PenFault> {
        self.go_to(self.pose.ahead(distance), sink)
    }

    #[inline(always)]
    pub fn go_to(&mut self, point: Point, sink: &mut impl Sink) -> Result<(), PenFault> {
        self.pose.position = finite_point(point)?;
        // Two calls, so that an inlined sink knows which primitive it has.
        if self.pose.is_pen_down {
            sink.put(Primitive::LineTo(point));
        } else {
            sink.put(Primitive::MoveTo(point));
        }
        Ok(())
    }

    /// Clockwise; a negative angle turns left.
    #[inline]
    pub fn turn(&mut self, degrees: f64) -> Result<(), PenFault> {
        self.pose.heading = within_a_turn(self.pose.heading + within_a_turn(finite(degrees)?));
        Ok(())
    }

    #[inline]
    pub fn set_heading(&mut self, degrees: f64) -> Result<(), PenFault> {
        self.pose.heading = within_a_turn(finite(degrees)?);
        Ok(())
    }

    /// Walks along a circle while turning clockwise.
    pub fn arc(&mut self, radius: f64, turn: f64, sink: &mut impl Sink) -> Result<(), PenFault> {
        let (radius, turn) = (Quantity::Radius.check(radius)?, finite(turn)?);
        let Pose { position, heading, .. } = self.pose;
        let last_heading = within_a_turn(heading + within_a_turn(turn));
        let to = if turn.abs() < 1.0 {
            // Along the chord, since the difference of two near sines has few digits left.
            let chord = radius * (2.0 * sine_and_cosine(turn.abs() / 2.0).0);
            Pose { heading: heading + turn / 2.0, ..self.pose }.ahead(chord)
        } else {
            let (before, after, side) =
                (sine_and_cosine(heading), sine_and_cosine(last_heading), radius.copysign(turn));
            Point::new(position.x + side * (before.1 - after.1), position.y + side * (before.0 - after.0))
        };
        let arc = ArcTo { to: finite_point(to)?, center: finite_point(self.pose.arc_center(radius, turn))?, turn };
        (self.pose.position, self.pose.heading) = (to, last_heading);
        sink.put(self.along(arc));
        Ok(())
    }

    /// Around the turtle, which stays where it is.
    pub fn circle(&self, radius: f64, sink: &mut impl Sink) -> Result<(), PenFault> {
        let center = self.pose.position;
        let top = finite_point(Point::new(center.x, center.y - Quantity::Radius.check(radius)?))?;
        sink.put(Primitive::MoveTo(top));
        sink.put(self.along(ArcTo { to: top, center, turn: 360.0 }));
        sink.put(Primitive::MoveTo(center));
        Ok(())
    }

    pub fn dot(&self, radius: f64, sink: &mut impl Sink) -> Result<(), PenFault> {
        sink.put(Primitive::Dot(Quantity::Radius.check(radius)?));
        Ok(())
    }

    #[inline]
    pub fn set_color(&mut self, channels: [f64; 3], sink: &mut impl Sink) -> Result<(), PenFault> {
        self.pose.color = color::checked(channels)?;
        sink.put(Primitive::Color(self.pose.color));
        Ok(())
    }

    pub fn set_width(&mut self, width: f64, sink: &mut impl Sink) -> Result<(), PenFault> {
        self.pose.width = PenWidth::Units(Quantity::Width.check(width)?);
        sink.put(Primitive::Width(self.pose.width));
        Ok(())
    }

    pub fn set_opacity(&mut self, opacity: f64, sink: &mut impl Sink) -> Result<(), PenFault> {
        self.pose.opacity = Quantity::Opacity.check(opacity)?;
        sink.put(Primitive::Opacity(self.pose.opacity));
        Ok(())
    }

    pub fn set_background(&self, channels: [f64; 3], sink: &mut impl Sink) -> Result<(), PenFault> {
        sink.put(Primitive::Background(color::checked(channels)?));
        Ok(())
    }

    /// With no colour of its own, the area takes the pen's.
    pub fn begin_fill(&mut self, channels: Option<[f64; 3]>, sink: &mut impl Sink) -> Result<(), PenFault> {
        let channels = color::checked(channels.unwrap_or(self.pose.color))?;
        if std::mem::replace(&mut self.is_filling, true) {
            return Err(PenFault::FillInsideFill);
        }
        sink.put(Primitive::BeginFill(channels));
        Ok(())
    }

    pub fn end_fill(&mut self, sink: &mut impl Sink) -> Result<(), PenFault> {
        if !std::mem::take(&mut self.is_filling) {
            return Err(PenFault::NoFill);
        }
        sink.put(Primitive::EndFill);
        Ok(())
    }

    pub fn set_text_size(&mut self, size: f64) -> Result<(), PenFault> {
        self.text_size = Quantity::TextSize.check(size)?;
        Ok(())
    }

    pub fn set_text_angle(&mut self, degrees: f64) -> Result<(), PenFault> {
        self.text_angle = finite(degrees)?;
        Ok(())
    }

    /// A text is one line, so each line break becomes a space.
    pub fn write(&self, text: &str, sink: &mut impl Sink) {
        let text =
            text.replace("\r\n", " ").replace(['\n', '\r', '\u{b}', '\u{c}', '\u{85}', '\u{2028}', '\u{2029}'], " ");
        let text = Text { size: self.text_size, angle: self.text_angle, align: self.text_align, text };
        sink.put(Primitive::Text(Box::new(text)));
    }

    /// Back to the start state. An open area stays open.
    pub fn home(&mut self, sink: &mut impl Sink) {
        let start = Self { is_filling: self.is_filling, ..Self::default() };
        sink.put(Primitive::MoveTo(start.pose.position));
        sink.put(Primitive::Color(start.pose.color));
        self.pose.change_width_and_opacity(&start.pose, sink);
        *self = start;
    }

    /// The end of a branch: back to an earlier copy. An open area stays open.
    pub fn restore(&mut self, saved: &Self, sink: &mut impl Sink) {
        self.pose.change_to(&saved.pose, sink);
        *self = Self { is_filling: self.is_filling, ..*saved };
    }

    fn along(&self, arc: ArcTo) -> Primitive {
        if self.pose.is_pen_down { Primitive::LineArc(arc) } else { Primitive::MoveArc(arc) }
    }
}

#[inline]
fn finite_point(point: Point) -> Result<Point, PenFault> {
    if point.x.is_finite() && point.y.is_finite() { Ok(point) } else { Err(PenFault::NotFinite) }
}
