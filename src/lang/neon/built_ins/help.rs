//! `help`, and the documentation of a program's own functions.

use indexmap::IndexSet;

use super::{ANY, Entry, MORE, NONE, NUMBER, STRING, all, bounded_string};
use crate::lang::neon::VERSION;
use crate::lang::neon::exceptions::{incorrect_type, needs};
use crate::lang::neon::rules::{QUOTED, type_name};
use crate::runtime::{Channel, Word};
use crate::vm::turtle::{self, Gives, Takes, TurtleFunction};
use crate::vm::{Answer, Context, FunctionId, Id, Kind, Machine, Native, Passing, Task, Value};

/// The key under which a function value keeps its text.
const DOCUMENTATION: Value = Value::NOTHING;

pub fn set_documentation(context: &mut Context, arguments: &[Value]) -> Answer {
    bounded_string(context, arguments[1])?;
    let Kind::Function(id, _) = arguments[0].kind() else {
        return Err(incorrect_type(needs(context, "Function/Method", arguments[0])));
    };
    context.heap.insert(id, DOCUMENTATION, arguments[1])?;
    Value::NOTHING.into()
}

pub fn help(context: &mut Context, subjects: &[Value]) -> Answer {
    if subjects.is_empty() {
        let hints = [
            ("help(value)", tr!("describes a function, or any other value")),
            ("help(\"variables\")", tr!("lists the variables and the built-ins")),
            ("help(\"modules\")", tr!("lists the modules")),
            ("help(\"Name\")", tr!("lists what a module holds")),
        ];
        let lines: String = hints.map(|(call, effect)| format!("{call:18} {effect}\n")).concat();
        context
            .host
            .write(Channel::Output, &format!("Neon {VERSION} (Plastron {})\n{lines}", env!("CARGO_PKG_VERSION")));
    }
    context.start(Helping { subjects: subjects.to_vec(), next: 0 })
}

/// Describes each subject. Showing a plain value may run overloads.
struct Helping {
    subjects: Vec<Value>,
    next: usize,
}

impl Task for Helping {
    fn resume(&mut self, context: &mut Context, shown: Option<Value>) -> Answer {
        static SHOW: Native = Native::intrinsic(|context, value| context.show(value, &QUOTED));
        if shown.is_some() {
            let ending = format!(" of type {}\n", type_name(context, self.subjects[self.next - 1]));
            context.host.write(Channel::Output, &ending);
        }
        while let Some(&subject) = self.subjects.get(self.next) {
            let description = describe(context, subject);
            context.host.write(Channel::Output, if self.next > 0 { "---\n" } else { "" });
            context.host.write(Channel::Output, description.as_deref().unwrap_or("Object "));
            context.machine.charge(16 * context.machine.globals.mentioned().len());
            self.next += 1;
            if description.is_none() {
                let show = context.natives.value(&SHOW);
                return Ok(context.request(show, &[subject]));
            }
        }
        Value::NOTHING.into()
    }

    fn trace(&self, mark: &mut dyn FnMut(&[Value])) {
        mark(&self.subjects);
    }
}

/// The variables that are set, in the order of their first mention.
fn variables(machine: &Machine) -> impl Iterator<Item = (&str, Value)> {
    machine.globals.mentioned().iter().filter_map(|&name| Some((machine.globals.text(name), machine.get(name)?)))
}

pub fn members<'a>(machine: &'a Machine, module: &'a str) -> impl Iterator<Item = (&'a str, Value)> {
    variables(machine).filter(move |(name, _)| name.strip_prefix(module).is_some_and(|rest| rest.starts_with('~')))
}

/// `None` for a value that is only shown, with its type.
fn describe(machine: &Machine, subject: Value) -> Option<String> {
    let line = |(name, value)| format!("{name}: {}\n", type_name(machine, value));
    match subject.kind() {
        Kind::Function(held, id) => Some(describe_function(machine, subject, held, id)),
        Kind::Native(id) => {
            let own = all().find(|entry| std::ptr::eq(&raw const entry.built_in.native, machine.natives[id]));
            own.map(describe_built_in).or_else(|| turtle::find(machine.natives[id].name).map(describe_turtle_function))
        }
        Kind::Text(text) => match machine.heap.str(text) {
            "variables" => {
                Some(format!("List of all existing variables :\n{}", variables(machine).map(line).collect::<String>()))
            }
            "modules" => {
                let modules: IndexSet<&str> =
                    variables(machine).filter_map(|(name, _)| Some(name.split_once('~')?.0)).collect();
                let names =
                    if modules.is_empty() { "No module found".to_owned() } else { Vec::from_iter(modules).join("\n") };
                Some(format!("List of all existing modules :\n{names}\n"))
            }
            module => {
                let lines: String = members(machine, module).map(line).collect();
                (!lines.is_empty()).then(|| format!("Module {module} :\n{lines}"))
            }
        },
        _ => None,
    }
}

fn describe_function(machine: &Machine, value: Value, held: Id, id: FunctionId) -> String {
    let (function, mut defaults) = (machine.function(id), machine.heap.items(held).iter());
    let parameters =
        function.parameters.iter().map(|parameter| match (parameter.passing, machine.globals.text(parameter.name)) {
            (Passing::Required, name) => name.to_owned(),
            (Passing::Optional, name) => {
                format!("{name} := {}", defaults.next().map(|&default| machine.brief(default)).unwrap_or_default())
            }
            (Passing::Rest, _) => MORE.to_owned(),
        });
    let documentation = machine.heap.lookup(held, DOCUMENTATION).and_then(Value::as_text);
    format!(
        "{} {}({})\n{}\n",
        type_name(machine, value).to_lowercase(),
        function.name,
        parameters.collect::<Vec<_>>().join(", "),
        documentation.map_or("No documentation available for this function.", |text| machine.heap.str(text)),
    )
}

fn describe_built_in(Entry { built_in, types, result }: &Entry) -> String {
    let arity = &built_in.native.arity;
    let listed = types.join(", ").replace(MORE, &format!("{ANY}{MORE}"));
    let arguments = match (*arity.start(), *arity.end()) {
        (0, 0) => "0".to_owned(),
        (0, _) => format!("any number ({listed})"),
        (least, usize::MAX) => format!("{least} or more ({listed})"),
        (count, _) => format!("{count} ({listed})"),
    };
    describe_word(built_in.word(), &arguments, result)
}

fn describe_turtle_function(function: &TurtleFunction) -> String {
    let arguments = match function.takes {
        Takes::Numbers(0) => "0".to_owned(),
        Takes::Numbers(count) => format!("{count} ({})", vec![NUMBER; count].join(", ")),
        Takes::Color => format!("1 ({STRING}) or 3 ({NUMBER}, {NUMBER}, {NUMBER})"),
        Takes::ColorOrNothing => format!("0, 1 ({STRING}) or 3 ({NUMBER}, {NUMBER}, {NUMBER})"),
        Takes::Word => format!("1 ({STRING})"),
        Takes::Values => format!("any number ({ANY}{MORE})"),
    };
    describe_word(function.word(), &arguments, if function.gives == Gives::Nothing { NONE } else { NUMBER })
}

fn describe_word(Word { name, summary, .. }: Word, arguments: &str, result: &str) -> String {
    format!("built-in function {name}\nArguments : {arguments}\nReturn type : {result}\n{}\n", summary.text())
}
