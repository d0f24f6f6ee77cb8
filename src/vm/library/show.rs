//! Values as text, however deep or cyclic they are, a piece at a time.

use dashu_int::ops::BitTest;
use rustc_hash::FxHashSet;

use crate::runtime::{Channel, Input};
use crate::vm::heap::value::{Id, Kind, Text, Value};
use crate::vm::{Answer, Context, Fallible, Fault, Machine, Native, Outcome, Task, sequences};

/// The text made between two looks at the budget.
const PIECE_BYTES: usize = 1 << 16;

/// Where a value is cut short in a report or in the inspector.
const BRIEF_CHARACTERS: usize = 120;

/// How several values are put together, and where the text goes.
#[derive(Clone, Copy)]
pub struct Style {
    pub separator: &'static str,
    pub ending: &'static str,
    /// Strings look as they do inside a collection, even when they are not in one.
    pub quotes_strings: bool,
    pub overload: Option<Overload>,
    pub sink: Sink,
}

impl Style {
    /// Spaces between the values, and a line break after them.
    pub const LINE: Self =
        Self { separator: " ", ending: "\n", quotes_strings: false, overload: None, sink: Sink::Output };
    /// The value of a console entry.
    pub const ECHO: Self = Self { quotes_strings: true, ..Self::LINE };
    pub const STRING: Self = Self { ending: "", sink: Sink::Text, ..Self::LINE };
}

/// Shows the value of a console entry, unless it is nothing.
pub static ECHO: Native = Native::intrinsic(|context, value| match value {
    [Value::NOTHING] => Value::NOTHING.into(),
    _ => context.show(value, &Style::ECHO),
});

/// Lets a record's own function show it.
#[derive(Clone, Copy)]
pub struct Overload {
    pub hook: usize,
    /// Gives the text that the function's result adds.
    pub text_of: fn(&Machine, Value) -> Fallible<Text>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sink {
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

/// Walks through a value.
#[derive(Default)]
struct Printer {
    out: String,
    /// The collections that are open, each with the position of its next element.
    open: Vec<(Value, usize)>,
    inside: FxHashSet<Id>,
}

impl Printer {
    /// Writes a value, or the start of it if it is a collection.
    fn begin(&mut self, machine: &Machine, value: Value) {
        let Some(id) = value.as_collection() else { return machine.rules.write(machine, value, &mut self.out) };
        let [opening, _, again] = machine.rules.brackets(value);
        if !self.inside.insert(id) {
            return self.out.push_str(again);
        }
        if let Kind::Record(_, shape) = value.kind() {
            self.out.push_str(machine.globals.text(machine.shape(shape).name));
        }
        self.out.push_str(opening);
        self.open.push((value, 0));
    }

    /// The string that [`Self::advance`] is about to write as a key, if it does.
    fn next_key(&self, machine: &Machine) -> Option<Text> {
        let mut open = self.open.iter().rev().filter_map(|(collection, at)| Some((collection.as_collection()?, *at)));
        let (id, position) = open.find(|&(id, at)| at < machine.heap.item_count(id) + machine.heap.pairs(id).len())?;
        machine.heap.pairs(id).get(position.checked_sub(machine.heap.item_count(id))?)?.key.as_text()
    }

    /// Writes up to the next element and gives it, closing the collections that have no more.
    fn advance(&mut self, machine: &Machine, shorten: impl Fn(Value) -> Value) -> Option<Value> {
        loop {
            let (collection, position) = self.open.last_mut()?;
            let id = collection.as_collection()?;
            let (items, pairs) = (machine.heap.items(id), machine.heap.pairs(id));
            if *position >= items.len() + pairs.len() {
                self.out.push_str(machine.rules.brackets(*collection)[1]);
                self.inside.remove(&id);
                self.open.pop();
                continue;
            }
            self.out.push_str(if *position > 0 { ", " } else { "" });
            if let Kind::Record(_, shape) = collection.kind() {
                self.out.extend([machine.globals.text(machine.shape(shape).fields[*position]), ": "]);
            }
            let element = items.get(*position).copied().unwrap_or_else(|| {
                let pair = pairs[*position - items.len()];
                machine.rules.write_key(machine, shorten(pair.key), &mut self.out);
                pair.value
            });
            *position += 1;
            return Some(shorten(machine.heap.settled(element)));
        }
    }
}

impl Machine {
    /// A value as it looks inside a collection, cut short if it is long. It runs no overloads.
    pub fn brief(&self, value: Value) -> String {
        let shorten = |value: Value| match value.as_text() {
            Some(text) => {
                Text { bytes: self.heap.str(text).floor_char_boundary(4 * BRIEF_CHARACTERS) as u32, ..text }.into()
            }
            None => value,
        };
        let mut printer = Printer::default();
        let mut next = Some(shorten(self.heap.settled(value)));
        while let Some(value) = next.filter(|_| printer.out.len() <= 4 * BRIEF_CHARACTERS) {
            match value.kind() {
                // Even its first digits would take long to find.
                Kind::BigInt(id) if self.heap.integer(id).bit_len() > 10_000 => {
                    let bits = crate::i18n::grouped(self.heap.integer(id).bit_len() as u64);
                    printer.out.push_str(&tr!("<an integer of {bits} bits>", bits = bits));
                }
                _ => printer.begin(self, value),
            }
            next = printer.advance(self, shorten);
        }
        match printer.out.char_indices().nth(BRIEF_CHARACTERS) {
            Some((end, _)) => format!("{}…", &printer.out[..end]),
            None => printer.out,
        }
    }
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
    pub fn show(&mut self, values: &[Value], style: &Style) -> Answer {
        if let (&[value], Sink::Text, "") = (values, style.sink, style.ending) {
            match value.kind() {
                Kind::Text(_) if !style.quotes_strings => return value.into(),
                Kind::Int(_) | Kind::Float(_) => {
                    let mut out = std::mem::take(&mut self.scratch);
                    out.clear();
                    self.rules.write(self, value, &mut out);
                    let text = self.heap.new_text(out.as_str());
                    self.scratch = out;
                    return text.into();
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
    style: Style,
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
        !matches!(self.style.sink, Sink::Text | Sink::Canvas)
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
        if self.style.sink == Sink::Canvas {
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
                return Ok(Outcome::Unfinished);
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
        match self.style.sink {
            Sink::Output => Value::NOTHING.into(),
            Sink::Canvas => context.draw_text(&self.printer.out),
            Sink::Text => {
                self.printer.out.shrink_to_fit();
                context.heap.new_text(std::mem::take(&mut self.printer.out)).into()
            }
            Sink::Prompt(kind) => {
                context.heap.was_changed = true;
                let line = match context.host.read_line() {
                    Input::Line(line) if line.len() > crate::limits::MAX_HEAP_BYTES => Err(Fault::memory()),
                    Input::Line(line) => context.heap.new_text(line).into(),
                    Input::Pending => return Ok(Outcome::WantsInput),
                    Input::End => Err(Fault::new(kind, tr!("there is no more input to read"))),
                };
                context.renew_turn();
                line
            }
        }
    }

    fn captured_output(&mut self) -> Option<&mut String> {
        (self.style.sink == Sink::Canvas).then_some(&mut self.printer.out)
    }

    fn trace(&self, mark: &mut dyn FnMut(&[Value])) {
        mark(&self.values);
        mark(self.next.as_slice());
        mark(self.from_overload.map(Value::from).as_slice());
        self.printer.open.iter().for_each(|&(collection, _)| mark(&[collection]));
    }
}
