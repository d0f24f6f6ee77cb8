//! What a language tells the machine: its habits, its operations and its built-ins.

use std::ops::{Deref, DerefMut, RangeInclusive};

use crate::i18n::Message;
use crate::runtime::{Host, Word};
use crate::vm::code::globals::Name;
use crate::vm::code::instruction::Operator;
use crate::vm::front::{Hint, Lexicon, Numbers};
use crate::vm::heap::value::{Kind, Value};
use crate::vm::{Fallible, Fault, FaultKinds, Heap, Machine, PrintStyle};

/// Whatever the instructions' own fast paths do not cover. Operands are never unset, nor promises that are kept.
pub trait Rules: Sync {
    fn conventions(&self) -> &'static Conventions;

    fn binary(&self, context: &mut Context, operator: Operator, left: Value, right: Value) -> Answer;

    fn negate(&self, context: &mut Context, operand: Value) -> Answer;

    /// By default, zero, nothing and whatever is empty are false.
    fn truth(&self, machine: &Machine, value: Value) -> Fallible<bool> {
        Ok(match value.kind() {
            Kind::Bool(truth) => truth,
            Kind::Nothing => false,
            Kind::Int(int) => int != 0,
            Kind::Float(float) => float != 0.0,
            Kind::Single(single) => single != 0.0,
            Kind::Char(character) => character != '\0',
            Kind::Text(text) => text.byte_length() > 0,
            Kind::List(id) | Kind::Dictionary(id) => machine.heap.item_count(id) + machine.heap.pairs(id).len() > 0,
            _ => true,
        })
    }

    fn index(&self, machine: &mut Machine, subject: Value, index: Value) -> Fallible<Value>;

    fn set_index(&self, machine: &mut Machine, subject: Value, index: Value, value: Value) -> Fallible<()>;

    /// The fault for a subject that is no record, or that lacks the field.
    fn missing_field(&self, machine: &Machine, _subject: Value, field: Name) -> Box<Fault> {
        Fault::unset(machine.globals.text(field))
    }

    /// Calls something that is not a function.
    fn call(&self, context: &mut Context, callee: Value, _arguments: &[Value]) -> Answer {
        Err(context.not_callable(callee))
    }

    /// Writes a value that is not a collection, as it looks inside one.
    fn write(&self, machine: &Machine, value: Value, out: &mut String);

    /// What opens a collection, what closes it, and what stands for it inside itself.
    fn brackets(&self, _collection: Value) -> [&'static str; 3] {
        ["[", "]", "[...]"]
    }

    /// Writes what comes before the value of a pair.
    fn write_key(&self, machine: &Machine, key: Value, out: &mut String) {
        self.write(machine, key, out);
        out.push(':');
    }

    /// Whether a handler that lists this value takes the fault.
    fn catches(&self, _machine: &Machine, _fault: &Fault, _listed: Value) -> Fallible<bool> {
        Ok(false)
    }

    /// Adds the language's hints to a fault about values of the wrong type.
    fn explain_wrong_type(&self, _machine: &Machine, fault: Box<Fault>, _values: &[Value]) -> Box<Fault> {
        fault
    }

    /// A hint for a name that has no value, if it is a habit from another language.
    fn foreign_name(&self, _name: &str) -> Option<Hint> {
        None
    }

    /// A hint for a name that has no value, if the turtle has a command of that name.
    fn missing_turtle(&self, _name: &str) -> Option<Hint> {
        None
    }
}

/// A language's fixed habits.
pub struct Conventions {
    /// What a variable holds before it is assigned.
    pub blank: Value,
    pub scoping: Scoping,
    pub lexicon: &'static Lexicon,
    /// What the shared functions give as a number.
    pub numbers: Numbers,
    /// How its `print` shows values.
    pub printing: &'static PrintStyle,
    pub kinds: FaultKinds,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scoping {
    /// A function's variables are its own, and inner functions can read them.
    Lexical,
    /// As `Lexical`, where the language has checked that no variable is read before it is set.
    Checked,
    /// Each name has one slot. A call saves its old value, and callees see the new one.
    Dynamic,
}

/// The machine and the host, as an operation sees them.
pub struct Context<'a> {
    pub machine: &'a mut Machine,
    pub host: &'a mut dyn Host,
}

impl Deref for Context<'_> {
    type Target = Machine;

    fn deref(&self) -> &Machine {
        self.machine
    }
}

impl DerefMut for Context<'_> {
    fn deref_mut(&mut self) -> &mut Machine {
        self.machine
    }
}

pub type Answer = Fallible<Reply>;

/// How an operation ends.
#[derive(Clone, Copy, Debug)]
pub enum Reply {
    Value(Value),
    /// From [`Machine::request`]. The result of that call goes to the running task, or else is the operation's.
    Call,
    /// A task has more to do, and lets the budget be checked.
    Unfinished,
    /// The host has no line yet. The operation is tried again later.
    WantsInput,
    Exit(i32),
}

impl From<Value> for Answer {
    #[inline]
    fn from(value: Value) -> Self {
        Ok(Reply::Value(value))
    }
}

/// An operation that may call the program's functions, or take long. It keeps its state here, not on the
/// native stack. Start one with [`Context::start`].
pub trait Task {
    /// Works on, with the result of the call that it last requested, if it has not had it yet.
    fn resume(&mut self, context: &mut Context, result: Option<Value>) -> Answer;

    /// Shows the collector every value that it holds.
    fn trace(&self, mark: &mut dyn FnMut(&[Value]));

    /// Where the program's output goes while it is at work, if not to the host.
    fn captured_output(&mut self) -> Option<&mut String> {
        None
    }

    /// Whether other processes must wait until it is done.
    fn is_atomic(&self) -> bool {
        true
    }
}

/// A function of the language's own: a built-in, or a piece of syntax that compiles to a call.
pub struct Native {
    pub name: &'static str,
    pub arity: RangeInclusive<usize>,
    pub run: fn(&mut Context, &[Value]) -> Answer,
    /// Tried first, inside the dispatch loop, for a call with the least number of arguments.
    pub shortcut: Option<Shortcut>,
    /// An unset variable may be passed to it.
    pub takes_unset: bool,
}

/// Takes up to two arguments, and gives `None` unless the case is a common one that takes constant time.
pub type Shortcut = fn(&mut Heap, Value, Value) -> Option<Value>;

impl Native {
    pub const ANY_COUNT: RangeInclusive<usize> = 0..=usize::MAX;

    pub const fn new(
        name: &'static str,
        arity: RangeInclusive<usize>,
        run: fn(&mut Context, &[Value]) -> Answer,
    ) -> Self {
        Self { name, arity, run, shortcut: None, takes_unset: false }
    }

    /// The name that a usage such as `len(x)` starts with.
    pub const fn name_in(usage: &'static str) -> &'static str {
        let mut length = 0;
        while usage.as_bytes()[length] != b'(' {
            length += 1;
        }
        usage.split_at(length).0
    }

    /// One that the compiler calls, always with the right arguments.
    pub const fn intrinsic(run: fn(&mut Context, &[Value]) -> Answer) -> Self {
        Self::new("", Self::ANY_COUNT, run)
    }

    pub const fn with_shortcut(self, shortcut: Shortcut) -> Self {
        Self { shortcut: Some(shortcut), ..self }
    }
}

/// A [`Native`] that programs know by name, with its help.
pub struct BuiltIn {
    pub native: Native,
    pub usage: &'static str,
    pub summary: Message,
}

impl BuiltIn {
    pub fn word(&self) -> Word {
        Word { name: self.native.name, usage: self.usage, summary: self.summary }
    }
}
