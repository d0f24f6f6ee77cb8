//! The register machine behind the four scripting languages. It names none of them.
//!
//! A language gives it a [`Compiler`], built with the parts in [`front`], and its [`Rules`].

mod calls;
mod debugger;
mod dispatch;
mod equality;
mod execute;
mod fault;
pub mod front;
mod function;
mod globals;
mod heap;
mod inspection;
mod instruction;
mod interpreter;
mod machine;
mod messages;
pub mod numbers;
mod process;
mod rules;
mod scheduler;
pub mod sequences;
mod show;
mod slots;
mod unwind;
mod value;

pub use dispatch::shortcuts::power;
pub use equality::{EQUALITY_HOOK, Goal};
pub use fault::{Cause, Fallible, Fault};
pub use function::{FunctionRole, Parameter, Passing};
pub use globals::Name;
pub use heap::Heap;
pub use instruction::Operator;
pub use interpreter::{Compiler, Interpreter};
pub use machine::{Machine, Shape};
pub use rules::{Answer, BuiltIn, Context, Dialect, Native, Outcome, Rules, Scoping, Shortcut, Task};
pub use show::{ECHO, Overload, Sink, Style, write_quoted};
pub use value::{FunctionId, Id, Kind, ShapeId, SymbolId, Text, Value};
