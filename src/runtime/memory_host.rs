//! A host that keeps everything in memory, for checking programs and for tests.

use std::collections::VecDeque;

use super::{CallPath, Channel, Dialect, Disk, Host, Input, Origin, Origins};
use crate::drawing::Primitive;
use crate::source::{Diagnostic, Span};

/// By default it has no input and reaches no file.
#[derive(Debug, Default)]
pub struct MemoryHost {
    pub disk: Disk,
    pub seed: u64,
    pub dialect: Dialect,
    /// Whether a script has asked for the turtle.
    pub has_canvas: bool,
    /// The lines still to be read.
    pub input: VecDeque<String>,
    pub output: String,
    pub aside: String,
    pub primitives: Vec<Primitive>,
    /// The number among `origins` of each primitive.
    pub drawn_by: Vec<u32>,
    pub origins: Origins,
    pub warnings: Vec<Diagnostic>,
}

impl Host for MemoryHost {
    fn disk(&self) -> &Disk {
        &self.disk
    }

    fn disk_mut(&mut self) -> &mut Disk {
        &mut self.disk
    }

    fn write(&mut self, channel: Channel, text: &str) {
        match channel {
            Channel::Output => self.output.push_str(text),
            Channel::Aside => self.aside.push_str(text),
        }
    }

    fn draw(&mut self, primitive: Primitive, origin: Origin) {
        self.primitives.push(primitive);
        self.drawn_by.push(self.origins.number(origin));
    }

    fn call_path(&mut self, outer: CallPath, call: Span) -> CallPath {
        self.origins.call_path(outer, call)
    }

    fn open_canvas(&mut self) {
        self.has_canvas = true;
    }

    fn dialect(&self) -> Dialect {
        self.dialect
    }

    fn read_line(&mut self) -> Input {
        self.input.pop_front().map_or(Input::End, Input::Line)
    }

    fn warn(&mut self, warning: Diagnostic) {
        self.warnings.push(warning);
    }

    fn seed(&self) -> u64 {
        self.seed
    }
}
