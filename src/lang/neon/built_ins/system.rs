//! The built-ins that reach the console, files and the interpreter itself.

use super::{ANY, Entry, MORE, NONE, NUMBER, STRING, bounded_string, help, number, string};
use crate::files::{FileError, FileProblem};
use crate::lang::neon::exceptions::out_of_range;
use crate::lang::neon::{compiler, rules};
use crate::runtime::{ConsoleEffect, TextColor, WriteMode};
use crate::vm::{Answer, Cause, Context, Fault, Reply, Task, Value};

/// What asking the system for something costs, in steps.
const SYSTEM_STEPS: usize = 5000;

/// The original counts a turn in nodes of its tree, and one instruction stands for about two.
const NODES_PER_INSTRUCTION: f64 = 2.0;

pub static ENTRIES: &[Entry] = &[
    Entry::new(
        "print(a, b, ...)",
        (&[MORE], NONE),
        msg!("Shows the values with spaces between them, then starts a new line."),
        |context, values| context.show(values, &rules::PRINTED),
    ),
    Entry::new(
        "output(a, b, ...)",
        (&[MORE], NONE),
        msg!("Shows the values, with nothing between or after them."),
        |context, values| context.show(values, &rules::OUTPUT),
    ),
    Entry::new(
        "input(prompt)",
        (&[MORE], STRING),
        msg!("Shows the prompt, and gives the line that the user types, as a string."),
        |context, values| context.show(values, &rules::PROMPT),
    ),
    Entry::new(
        "help(subject)",
        (&[MORE], NONE),
        msg!("Describes a value, a module, \"variables\" or \"modules\"."),
        help::help,
    ),
    Entry::new(
        "setFunctionDoc(f, text)",
        (&["Function or Method", STRING], NONE),
        msg!("Sets the text that `help` shows for a function."),
        help::set_documentation,
    ),
    Entry::new(
        "setColor(name)",
        (&[STRING], NONE),
        msg!("Colours the text that follows: \"red\", \"green\", \"blue\", or \"white\" for the usual colour."),
        set_color,
    ),
    Entry::new("clear()", (&[], NONE), msg!("Clears the console."), |context, _| {
        console_effect(context, ConsoleEffect::Clear)
    }),
    Entry::new("readFile(name)", (&[STRING], STRING), msg!("The whole text of a file."), read_file),
    Entry::new(
        "writeFile(name, text)",
        (&[STRING, STRING], NONE),
        msg!("Writes a file, in place of whatever it held."),
        write_file,
    ),
    Entry::new("time()", (&[], NUMBER), msg!("The whole seconds since the start of 1970."), |context, _| {
        Value::float(context.host.seconds_since_1970() as f64).into()
    }),
    Entry::new("eval(text)", (&[STRING], ANY), msg!("The value of the expression that a string holds."), eval),
    Entry::new(
        "loadNamespace(module)",
        (&[STRING], NONE),
        msg!("Copies each variable `Module~name` to `name`."),
        load_namespace,
    ),
    Entry::new(
        "setAtomicTime(steps)",
        (&[NUMBER], NONE),
        msg!("Sets how long each process runs before the next one has its turn."),
        set_atomic_time,
    ),
    Entry::new("gc()", (&[], NONE), msg!("Frees unused memory now. It also happens by itself."), |context, _| {
        context.collect_garbage();
        Value::NOTHING.into()
    }),
    Entry::new("exit()", (&[], NONE), msg!("Ends the program."), |_, _| Ok(Reply::Exit(0))),
];

fn console_effect(context: &mut Context, effect: ConsoleEffect) -> Answer {
    context.host.console_effect(effect);
    context.charge(100);
    Value::NOTHING.into()
}

fn set_color(context: &mut Context, arguments: &[Value]) -> Answer {
    let color = match string(context, arguments[0])? {
        "red" => TextColor::Red,
        "green" => TextColor::Green,
        "blue" => TextColor::Blue,
        "purple" => TextColor::Purple,
        "orange" => TextColor::Orange,
        "grey" => TextColor::Grey,
        "white" => TextColor::Default,
        _ => return Value::NOTHING.into(),
    };
    console_effect(context, ConsoleEffect::Color(color))
}

fn file_fault(error: FileError) -> Box<Fault> {
    let cause =
        if let FileProblem::TooLarge(_) = error.problem { Cause::Memory } else { Cause::Named("FileNotFound".into()) };
    Fault::caused(cause, error.to_string())
}

fn read_file(context: &mut Context, arguments: &[Value]) -> Answer {
    context.charge(SYSTEM_STEPS);
    let content = context.host.read_file(bounded_string(context.machine, arguments[0])?).map_err(file_fault)?;
    context.heap.check_room(content.len())?;
    context.heap.new_text(content).into()
}

fn write_file(context: &mut Context, arguments: &[Value]) -> Answer {
    let (name, content) = (bounded_string(context.machine, arguments[0])?, string(context.machine, arguments[1])?);
    let (steps, written) =
        (SYSTEM_STEPS + content.len() / 4, context.host.write_file(name, content, WriteMode::Replace));
    context.charge(steps);
    written.map_err(file_fault).map(|()| Reply::Value(Value::NOTHING))
}

fn eval(context: &mut Context, arguments: &[Value]) -> Answer {
    let text = bounded_string(context, arguments[0])?.to_owned();
    let function = compiler::evaluator(context, &text)?;
    call_atomically(context, function.into(), &[])
}

/// Makes a call that is part of a built-in, so no other process runs until it returns.
pub fn call_atomically(context: &mut Context, function: Value, arguments: &[Value]) -> Answer {
    struct Waiting;

    impl Task for Waiting {
        fn resume(&mut self, _context: &mut Context, result: Option<Value>) -> Answer {
            Ok(result.map_or(Reply::Call, Reply::Value))
        }

        fn trace(&self, _mark: &mut dyn FnMut(&[Value])) {}
    }

    context.request(function, arguments);
    context.start(Waiting)
}

fn load_namespace(context: &mut Context, arguments: &[Value]) -> Answer {
    let module = string(context, arguments[0])?;
    let members: Vec<_> =
        help::members(context, module).map(|(name, value)| (name[module.len() + 1..].to_owned(), value)).collect();
    for (bare, value) in members {
        let name = context.name(&bare);
        context.set(name, value);
    }
    context.machine.charge(4 * context.machine.globals.mentioned().len());
    Value::NOTHING.into()
}

fn set_atomic_time(context: &mut Context, arguments: &[Value]) -> Answer {
    let steps = Some(number(context, arguments[0])?).filter(|&steps| steps >= 1.0);
    let steps = steps.ok_or_else(|| {
        out_of_range(tr!("a turn lasts at least 1 step, not {value}", value = context.brief(arguments[0])))
    })?;
    context.set_turn((steps.trunc() / NODES_PER_INSTRUCTION).ceil() as u64);
    Value::NOTHING.into()
}
