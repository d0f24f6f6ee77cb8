//! The register machine behind the four scripting languages. It names none of them.
//!
//! A language gives it a [`Compiler`], built with the parts in [`front`], and its [`Rules`].

mod code;
mod fault;
pub mod front;
mod heap;
mod interpreter;
mod library;
mod rules;
mod run;

pub use code::function::{FunctionRole, Parameter, Passing};
pub use code::globals::Name;
pub use code::instruction::Operator;
pub use code::tables::RecordShape;
pub use fault::{Cause, Fallible, Fault, FaultKinds};
pub use heap::Heap;
pub use heap::value::{FunctionId, Id, Kind, ShapeId, SymbolId, Text, Value};
pub use interpreter::{Compiler, Interpreter};
pub use library::decimal::Decimal;
pub use library::equality::{EQUALITY_HOOK, Goal};
pub use library::show::{ECHO, Overload, PrintStyle, PrintTarget, write_quoted};
pub use library::{numbers, sequences, turtle};
pub use rules::{Answer, BuiltIn, Context, Conventions, Native, Reply, Rules, Scoping, Shortcut, Task};
pub use run::dispatch::shortcuts::power;
pub use run::machine::Machine;
