//! The turtle of a script: one table of functions over the pen, and a turtle for each process.

mod arguments;
mod commands;
mod functions;
mod readings;
mod stream;
mod trail;
mod turtles;

pub use arguments::color_message;
pub use functions::{FUNCTIONS, Gives, Takes, TurtleFunction, find};
pub(in crate::vm) use turtles::Turtles;

use crate::vm::Context;

/// What a script imports, includes or names to get the turtle.
pub const NAME: &str = "turtle";

impl Context<'_> {
    /// Tells the host that the script draws. Saying it again does nothing.
    pub fn open_canvas(&mut self) {
        if !std::mem::replace(&mut self.turtles.is_open, true) {
            self.host.open_canvas();
        }
    }

    /// Makes each of the turtle's functions a global, unless the language or the script has a use for its name.
    pub fn import_turtle(&mut self) {
        self.open_canvas();
        for function in FUNCTIONS {
            let value = self.natives.value(&function.native);
            self.predefine_unless_set(function.native.name, value);
        }
    }
}
