//! A host that keeps everything in memory, for checking programs and for tests.

use std::collections::VecDeque;

use super::{Channel, Disk, Host, Input};
use crate::drawing::Primitive;
use crate::source::{Diagnostic, Span};

/// By default it has no input and reaches no file.
#[derive(Debug, Default)]
pub struct MemoryHost {
    pub disk: Disk,
    pub seed: u64,
    /// The lines still to be read.
    pub input: VecDeque<String>,
    pub output: String,
    pub aside: String,
    pub primitives: Vec<Primitive>,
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

    fn draw(&mut self, primitive: Primitive, _span: Span) {
        self.primitives.push(primitive);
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
