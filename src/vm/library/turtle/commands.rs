//! The functions that change a turtle or draw.

use super::arguments::{channels, fractions, numbers, word};
use super::turtles::Steering;
use crate::drawing::{Align, Point};
use crate::pen::color::from_hsv;
use crate::vm::front::Hint;
use crate::vm::{Answer, Cause, Context, Fault, PrintStyle, PrintTarget, Value};

pub fn forward(context: &mut Context, arguments: &[Value]) -> Answer {
    let [distance] = numbers(context, arguments)?;
    context.act(Steering::Turning(0.0), |turtle, sink| turtle.forward(distance, sink))
}

pub fn backward(context: &mut Context, arguments: &[Value]) -> Answer {
    let [distance] = numbers(context, arguments)?;
    context.act(Steering::Turning(0.0), |turtle, sink| turtle.forward(-distance, sink))
}

pub fn right(context: &mut Context, arguments: &[Value]) -> Answer {
    let [angle] = numbers(context, arguments)?;
    context.act(Steering::Turning(angle), |turtle, _| turtle.turn(angle))
}

pub fn left(context: &mut Context, arguments: &[Value]) -> Answer {
    let [angle] = numbers(context, arguments)?;
    context.act(Steering::Turning(-angle), |turtle, _| turtle.turn(-angle))
}

pub fn heading(context: &mut Context, arguments: &[Value]) -> Answer {
    let [angle] = numbers(context, arguments)?;
    context.act(Steering::Facing, |turtle, _| turtle.set_heading(angle))
}

pub fn position(context: &mut Context, arguments: &[Value]) -> Answer {
    let [x, y] = numbers(context, arguments)?;
    context.act(Steering::Turning(0.0), |turtle, sink| turtle.go_to(Point::new(x, y), sink))
}

pub fn arc(context: &mut Context, arguments: &[Value]) -> Answer {
    let [radius, angle] = numbers(context, arguments)?;
    context.act(Steering::Turning(angle), |turtle, sink| turtle.arc(radius, angle, sink))
}

pub fn home(context: &mut Context, _: &[Value]) -> Answer {
    context.act(Steering::Facing, |turtle, sink| {
        turtle.home(sink);
        Ok(())
    })
}

pub fn up(context: &mut Context, _: &[Value]) -> Answer {
    set_pen_down(context, false)
}

pub fn down(context: &mut Context, _: &[Value]) -> Answer {
    set_pen_down(context, true)
}

fn set_pen_down(context: &mut Context, is_down: bool) -> Answer {
    context.act(Steering::Still, |turtle, _| {
        turtle.pose.is_pen_down = is_down;
        Ok(())
    })
}

pub fn width(context: &mut Context, arguments: &[Value]) -> Answer {
    let [width] = numbers(context, arguments)?;
    context.act(Steering::Still, |turtle, sink| turtle.set_width(width, sink))
}

pub fn opacity(context: &mut Context, arguments: &[Value]) -> Answer {
    let [opacity] = fractions(context, arguments)?;
    context.act(Steering::Still, |turtle, sink| turtle.set_opacity(opacity, sink))
}

pub fn circle(context: &mut Context, arguments: &[Value]) -> Answer {
    let [radius] = numbers(context, arguments)?;
    context.act(Steering::Still, |turtle, sink| turtle.circle(radius, sink))
}

pub fn dot(context: &mut Context, arguments: &[Value]) -> Answer {
    let [radius] = numbers(context, arguments)?;
    context.act(Steering::Still, |turtle, sink| turtle.dot(radius, sink))
}

pub fn color(context: &mut Context, arguments: &[Value]) -> Answer {
    let channels = channels(context, arguments)?;
    context.act(Steering::Still, |turtle, sink| turtle.set_color(channels, sink))
}

pub fn hsv(context: &mut Context, arguments: &[Value]) -> Answer {
    let ([hue], [saturation, brightness]) = (numbers(context, arguments)?, fractions(context, &arguments[1..])?);
    let channels = from_hsv([hue, saturation, brightness])?;
    context.act(Steering::Still, |turtle, sink| turtle.set_color(channels, sink))
}

pub fn background(context: &mut Context, arguments: &[Value]) -> Answer {
    let channels = channels(context, arguments)?;
    context.act(Steering::Still, |turtle, sink| turtle.set_background(channels, sink))
}

pub fn begin_fill(context: &mut Context, arguments: &[Value]) -> Answer {
    let channels = if arguments.is_empty() { None } else { Some(channels(context, arguments)?) };
    context.act_in_company(Steering::Still, &|turtle, sink| turtle.begin_fill(channels, sink))
}

pub fn end_fill(context: &mut Context, _: &[Value]) -> Answer {
    context.act_in_company(Steering::Still, &|turtle, sink| turtle.end_fill(sink))
}

pub fn text_size(context: &mut Context, arguments: &[Value]) -> Answer {
    let [size] = numbers(context, arguments)?;
    context.act(Steering::Still, |turtle, _| turtle.set_text_size(size))
}

pub fn text_angle(context: &mut Context, arguments: &[Value]) -> Answer {
    let [angle] = numbers(context, arguments)?;
    context.act(Steering::Still, |turtle, _| turtle.set_text_angle(angle))
}

pub fn text_align(context: &mut Context, arguments: &[Value]) -> Answer {
    let name = word(context, arguments[0])?;
    let align = Align::by_name(name).ok_or_else(|| {
        let message = tr!(
            "a text is aligned \"left\", \"center\" or \"right\", not {value}",
            value = context.brief(arguments[0])
        );
        Fault::caused(Cause::Value, message).advise(Hint::closest(name, Align::ALL.map(Align::name)))
    })?;
    context.act(Steering::Still, |turtle, _| {
        turtle.text_align = align;
        Ok(())
    })
}

/// Showing the values may call the program's functions, so it is a task, which ends with [`Context::draw_text`].
pub fn write(context: &mut Context, values: &[Value]) -> Answer {
    context.open_canvas();
    let style = PrintStyle { separator: " ", ending: "", target: PrintTarget::Canvas, ..*context.conventions.printing };
    context.show(values, &style)
}

impl Context<'_> {
    pub(in crate::vm) fn draw_text(&mut self, text: &str) -> Answer {
        self.charge(4 * text.len());
        self.act(Steering::Still, |turtle, sink| {
            turtle.write(text, sink);
            Ok(())
        })
    }
}

pub fn save(context: &mut Context, _: &[Value]) -> Answer {
    context.save_turtle()?;
    context.act(Steering::Still, |_, _| Ok(()))
}

pub fn restore(context: &mut Context, _: &[Value]) -> Answer {
    let saved = context.take_saved_turtle().ok_or_else(|| {
        Fault::caused(Cause::Order, tr!("there is nothing to restore"))
            .hint(tr!("each `restore()` needs a `save()` before it"))
    })?;
    context.act(Steering::Facing, |turtle, sink| {
        turtle.restore(&saved, sink);
        Ok(())
    })
}
