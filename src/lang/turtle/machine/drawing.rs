//! The commands that reach the turtle or the console.

use super::faults::Fault;
use super::{Block, Machine, Observer};
use crate::drawing::{Point, Primitive};
use crate::lang::turtle::program::{Address, Item};
use crate::lang::turtle::syntax::tree::{Motion, Output, PenCommand};
use crate::limits::MAX_SOURCE_BYTES;
use crate::pen::{PenFault, Sink, TurtleState, finite, show_number};

impl Machine {
    /// The turtle, and where the primitives of the instruction at `address` go.
    #[inline(always)]
    fn turtle_and_sink(&mut self, address: Address, observer: &mut impl Observer) -> (&mut TurtleState, impl Sink) {
        let Self { turtle, drawn, calls, .. } = self;
        (
            turtle,
            #[inline(always)]
            move |primitive: Primitive| {
                drawn.advance(&primitive);
                let unchanged = calls.note_primitive();
                observer.draw(primitive, address, &calls.list, unchanged);
            },
        )
    }

    #[inline(always)]
    pub(super) fn perform(
        &mut self,
        motion: Motion,
        amount: f64,
        address: Address,
        observer: &mut impl Observer,
    ) -> Result<(), PenFault> {
        let (turtle, mut sink) = self.turtle_and_sink(address, observer);
        let amount = if matches!(motion, Motion::Backward | Motion::Left) { -amount } else { amount };
        match motion {
            Motion::Forward | Motion::Backward => turtle.forward(amount, &mut sink),
            Motion::Right | Motion::Left => turtle.turn(amount),
            Motion::Heading => turtle.set_heading(amount),
        }
    }

    pub(super) fn command(
        &mut self,
        command: PenCommand,
        values @ [first, second, _]: [f64; 3],
        address: Address,
        observer: &mut impl Observer,
    ) -> Result<(), PenFault> {
        let (turtle, sink) = &mut self.turtle_and_sink(address, observer);
        match command {
            PenCommand::Position => turtle.go_to(Point::new(first, second), sink)?,
            PenCommand::Up => turtle.pose.is_pen_down = false,
            PenCommand::Down => turtle.pose.is_pen_down = true,
            PenCommand::Color => turtle.set_color(values, sink)?,
            PenCommand::Home => turtle.home(sink),
            PenCommand::Width => turtle.set_width(first, sink)?,
            PenCommand::Opacity => turtle.set_opacity(first, sink)?,
            PenCommand::Background => turtle.set_background(values, sink)?,
            PenCommand::Arc => turtle.arc(first, second, sink)?,
            PenCommand::Circle => turtle.circle(first, sink)?,
            PenCommand::Dot => turtle.dot(first, sink)?,
            PenCommand::TextSize => turtle.set_text_size(first)?,
            PenCommand::TextAngle => turtle.set_text_angle(first)?,
            PenCommand::TextAlign(align) => turtle.text_align = align,
        }
        Ok(())
    }

    pub(super) fn begin_fill(
        &mut self,
        color: Option<[f64; 3]>,
        address: Address,
        observer: &mut impl Observer,
    ) -> Result<(), PenFault> {
        {
            let (turtle, mut sink) = self.turtle_and_sink(address, observer);
            turtle.begin_fill(color, &mut sink)?;
        }
        self.blocks.push(Block::Fill);
        Ok(())
    }

    /// Ends the `count` innermost blocks.
    pub(super) fn close(&mut self, count: u32, address: Address, observer: &mut impl Observer) -> Result<(), PenFault> {
        for _ in 0..count {
            let Some(block) = self.blocks.pop() else { break };
            let (turtle, mut sink) = self.turtle_and_sink(address, observer);
            match block {
                Block::Fill => turtle.end_fill(&mut sink)?,
                Block::Branch(saved) => turtle.restore(&saved, &mut sink),
            }
        }
        Ok(())
    }

    /// Prints or writes some items, and gives the length of their text.
    pub(super) fn say(
        &mut self,
        output: Output,
        items: &[Item],
        registers: &[f64],
        address: Address,
        observer: &mut impl Observer,
    ) -> Result<usize, Fault> {
        let show = if output == Output::Print { show_number } else { show_rounded };
        let mut line = String::new();
        for (index, item) in items.iter().enumerate() {
            line.extend((index > 0).then_some(' '));
            match item {
                Item::Text(text) => line += text,
                Item::Value(register) => line += &show(finite(registers[*register as usize])?),
            }
            if line.len() > MAX_SOURCE_BYTES {
                return Err(Fault::TextTooLong);
            }
        }
        if output == Output::Print {
            line.push('\n');
            observer.print(&line);
        } else {
            let (turtle, mut sink) = self.turtle_and_sink(address, observer);
            turtle.write(&line, &mut sink);
        }
        Ok(line.len())
    }
}

/// With at most six decimals.
fn show_rounded(number: f64) -> String {
    match format!("{number:.6}").trim_end_matches('0').trim_end_matches('.') {
        "-0" => "0",
        text => text,
    }
    .to_owned()
}
