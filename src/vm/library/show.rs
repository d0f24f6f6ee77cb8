//! Showing values as a task: a piece at a time, within the limit on memory, and through their overloads.

use dashu_int::ops::BitTest;

use super::printer::Printer;
use crate::runtime::{Channel, Input};
use crate::vm::heap::value::{Kind, Text, Value};
use crate::vm::{Answer, Context, Fallible, Fault, Machine, Native, Reply, Task, sequences};

/// The text made between two looks at the budget.
const PIECE_BYTES: usize = 1 << 16;

/// How several values are put together, and where the text goes.
#[derive(Clone, Copy)]
pub struct PrintStyle {
    pub separator: &'static str,
    pub ending: &'static str,
    /// Strings look as they do inside a collection, even when they are not in one.
    pub quotes_strings: bool,
    pub overload: Option<Overload>,
    pub target: PrintTarget,
}

impl PrintStyle {
    /// Spaces between the values, and a line break after them.
    pub const LINE: Self =
        Self { separator: " ", ending: "\n", quotes_strings: false, overload: None, target: PrintTarget::Output };
    /// The value of a console entry.
    pub const ECHO: Self = Self { quotes_strings: true, ..Self::LINE };
    pub const STRING: Self = Self { ending: "", target: PrintTarget::Text, ..Self::LINE };
}

/// Shows the value of a console entry, unless it is nothing.
pub static ECHO: Native = Native::intrinsic(|context, value| match value {
    [Value::NOTHING] => Value::NOTHING.into(),
    _ => context.show(value, &PrintStyle::ECHO),
});

/// Lets a record's own function show it.
#[derive(Clone, Copy)]
pub struct Overload {
    pub hook: usize,
    /// Gives the text that the function's result adds.
    pub text_of: fn(&Machine, Value) -> Fallible<Text>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum PrintTarget {
    Output,
    /// The text is the result.
    Text,
    /// The turtle writes it, with whatever overloads print meanwhile.
    Canvas,
    /// The text is written, and the result is a line of input. With none left, it is a fault of this kind.
    Prompt(&'static str),
}

/// Writes a string between quotes. `escapes` pairs each character to escape with the letter that stands for it.
pub fn write_quoted(text: &str, quote: char, escapes: &[(char, char)], out: &mut String) {
    out.push(quote);
    for character in text.chars() {
        match escapes.iter().find(|(escaped, _)| *escaped == character) {
            Some(&(_, letter)) => out.extend(['\\', letter]),
            None => out.push(character),
        }
    }
    out.push(quote);
}

/// About the bytes that a string takes with its quotes and its escapes.
fn quoted_length(machine: &Machine, text: Text) -> usize {
    let escaped = machine.heap.str(text).bytes().filter(|byte| matches!(byte, ..b' ' | b'"' | b'\\')).count();
    text.byte_length() + escaped + 64
}

impl Context<'_> {
    fn captured_output(&mut self) -> Option<&mut String> {
        let tasks = if self.turtles.is_open { &mut self.process.tasks[..] } else { &mut [] };
        tasks.iter_mut().rev().find_map(|(_, task)| task.captured_output())
    }

    fn write_output(&mut self, text: &str) {
        match self.captured_output() {
            // Past the limit it is refused when the overload returns.
            Some(captured) if sequences::check_bounded(captured.len()).is_err() => {}
            Some(captured) => captured.push_str(text),
            None => self.host.write(Channel::Output, text),
        }
    }

    /// Shows values as a task, which takes the budget and the limit on memory into account.
    pub fn show(&mut self, values: &[Value], style: &PrintStyle) -> Answer {
        if let (&[value], PrintTarget::Text, "") = (values, style.target, style.ending) {
            match value.kind() {
                Kind::Text(_) if !style.quotes_strings => return value.into(),
                Kind::Int(_) | Kind::Float(_) => {
                    let mut out = String::with_capacity(32);
                    self.rules.write(self, value, &mut out);
                    return self.heap.new_text(out).into();
                }
                _ => {}
            }
        }
        let values = values.iter().rev().copied().collect();
        self.start(Printing {
            values,
            style: *style,
            printer: Printer::default(),
            next: None,
            from_overload: None,
            stage: Stage::Starting,
        })
    }
}

struct Printing {
    /// Those not begun yet, the next one last.
    values: Vec<Value>,
    style: PrintStyle,
    printer: Printer,
    /// The one to write now.
    next: Option<Value>,
    /// What an overload has given, until there is room to write it.
    from_overload: Option<Text>,
    stage: Stage,
}

#[derive(PartialEq)]
enum Stage {
    Starting,
    Writing,
    Written,
}

impl Printing {
    fn is_for_output(&self) -> bool {
        !matches!(self.style.target, PrintTarget::Text | PrintTarget::Canvas)
    }

    fn flush(&mut self, context: &mut Context) {
        if self.is_for_output() && !self.printer.out.is_empty() {
            context.write_output(&self.printer.out);
            context.charge(16 + self.printer.out.len() / 2);
            context.heap.was_changed = true;
            self.printer.out.clear();
        }
    }

    fn reserve(&mut self, machine: &Machine, more: usize) -> Fallible<()> {
        let out = &mut self.printer.out;
        if self.style.target == PrintTarget::Canvas {
            sequences::check_bounded(out.len() + more)?;
        }
        if out.len() > PIECE_BYTES && out.capacity() - out.len() < more || more > PIECE_BYTES {
            machine.heap.check_room(out.len() + more)?;
            out.try_reserve_exact(more.max(out.len() / 4)).map_err(|_| Fault::memory())?;
        }
        Ok(())
    }

    fn write(&mut self, context: &mut Context, value: Value) -> Fallible<()> {
        let is_raw = self.printer.open.is_empty() && !self.style.quotes_strings;
        match value.kind() {
            Kind::Text(text)
                if is_raw
                    && text.byte_length() > PIECE_BYTES
                    && self.is_for_output()
                    && context.captured_output().is_none() =>
            {
                self.flush(context);
                context.host.write(Channel::Output, context.machine.heap.str(text));
                context.charge(text.byte_length() / 2);
                return Ok(());
            }
            Kind::Text(text) if is_raw => self.reserve(context, text.byte_length() + 64)?,
            Kind::Text(text) => self.reserve(context, quoted_length(context, text))?,
            Kind::BigInt(id) => context.machine.charge(context.machine.heap.integer(id).bit_len()),
            _ => self.reserve(context, 1024)?,
        }
        match value.as_text().filter(|_| is_raw) {
            Some(text) => self.printer.out.push_str(context.heap.str(text)),
            None => self.printer.begin(context, value),
        }
        Ok(())
    }

    fn take_next(&mut self, machine: &Machine) -> Fallible<Option<Value>> {
        if let Some(key) = self.printer.next_key(machine).filter(|_| self.next.is_none()) {
            self.reserve(machine, quoted_length(machine, key))?;
        }
        Ok(self.next.or_else(|| self.printer.advance(machine, |value| value)).or_else(|| {
            let value = self.values.pop()?;
            let is_first = std::mem::replace(&mut self.stage, Stage::Writing) == Stage::Starting;
            self.printer.out.push_str(if is_first { "" } else { self.style.separator });
            Some(machine.heap.settled(value))
        }))
    }
}

impl Task for Printing {
    fn resume(&mut self, context: &mut Context, result: Option<Value>) -> Answer {
        if let Some((result, overload)) = result.zip(self.style.overload) {
            self.from_overload = Some((overload.text_of)(context, result)?);
        }
        if let Some(text) = self.from_overload {
            self.reserve(context, text.byte_length())?;
            self.printer.out.push_str(context.heap.str(text));
            self.from_overload = None;
        }
        let start = self.printer.out.len();
        while let Some(value) = self.take_next(context)? {
            self.next = Some(value);
            if self.printer.out.len() > start + PIECE_BYTES {
                context.charge(PIECE_BYTES / 2);
                self.flush(context);
                return Ok(Reply::Unfinished);
            }
            if let Some(function) =
                self.style.overload.as_ref().and_then(|overload| context.overload(value, overload.hook))
            {
                self.next = None;
                self.flush(context);
                return Ok(context.request(function, &[value]));
            }
            self.write(context, value)?;
            self.next = None;
        }
        if std::mem::replace(&mut self.stage, Stage::Written) != Stage::Written {
            self.printer.out.push_str(self.style.ending);
            self.flush(context);
        }
        match self.style.target {
            PrintTarget::Output => Value::NOTHING.into(),
            PrintTarget::Canvas => context.draw_text(&self.printer.out),
            PrintTarget::Text => {
                self.printer.out.shrink_to_fit();
                context.heap.new_text(std::mem::take(&mut self.printer.out)).into()
            }
            PrintTarget::Prompt(kind) => {
                context.heap.was_changed = true;
                let line = match context.host.read_line() {
                    Input::Line(line) if line.len() > crate::limits::MAX_HEAP_BYTES => Err(Fault::memory()),
                    Input::Line(line) => context.heap.new_text(line).into(),
                    Input::Pending => return Ok(Reply::WantsInput),
                    Input::End => Err(Fault::new(kind, tr!("there is no more input to read"))),
                };
                context.renew_turn();
                line
            }
        }
    }

    fn captured_output(&mut self) -> Option<&mut String> {
        (self.style.target == PrintTarget::Canvas).then_some(&mut self.printer.out)
    }

    fn trace(&self, mark: &mut dyn FnMut(&[Value])) {
        mark(&self.values);
        mark(self.next.as_slice());
        mark(self.from_overload.map(Value::from).as_slice());
        for &(collection, _) in &self.printer.open {
            mark(&[collection]);
        }
    }
}
