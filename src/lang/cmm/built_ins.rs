//! C--'s built-in functions, and the natives that its syntax compiles to. Their arguments' types are already checked.

use super::rules::{int, out_of_range, text};
use super::types::{Type, type_error};
use crate::files::FileError;
use crate::runtime::{Input, Word, WriteMode};
use crate::source::{SourceResult, Span};
use crate::vm::turtle::{self, Gives, TurtleFunction};
use crate::vm::{Answer, Context, Fault, Heap, Kind, Native, PrintStyle, Reply, Value, sequences};

/// What using the disk costs, in steps.
const FILE_STEPS: usize = 5000;

static PRINT: PrintStyle = PrintStyle { ending: "", ..PrintStyle::LINE };

pub struct BuiltIn {
    pub word: Word,
    pub takes: Takes,
    pub result: Type,
    pub native: Native,
}

pub enum Takes {
    These(&'static [Type]),
    AnyOne,
}

/// A native, with the types that it takes and gives in one call.
pub struct Typed {
    pub parameters: Vec<Type>,
    pub result: Type,
    pub native: &'static Native,
    pub usage: &'static str,
}

/// The type in which a value is shown. A char is written as a string is, without its quotes.
fn as_shown(of: Type) -> Type {
    if of.is_text() { Type::String } else { of }
}

impl BuiltIn {
    pub fn typed(&'static self, given: &[Type]) -> Typed {
        let parameters = match self.takes {
            Takes::These(parameters) => parameters.to_vec(),
            Takes::AnyOne => vec![given.first().copied().map_or(Type::String, as_shown)],
        };
        Typed { parameters, result: self.result, native: &self.native, usage: self.word.usage }
    }
}

impl Typed {
    pub fn of_turtle(function: &'static TurtleFunction, given: &[Type], span: Span) -> SourceResult<Self> {
        use turtle::Takes::{Color, ColorOrNothing, Numbers, Values, Word};
        let stays_whole = function.gives == Gives::Same && given.iter().all(|of| of.is_whole());
        let number = if stays_whole { Type::Int } else { Type::Float };
        let parameters = match (function.takes, given) {
            (Numbers(count), _) => vec![number; count],
            (Values, _) => given.iter().copied().map(as_shown).collect(),
            (Word, _) | (Color | ColorOrNothing, [Type::String]) => vec![Type::String],
            (Color | ColorOrNothing, [_, _, _]) | (ColorOrNothing, []) => vec![Type::Float; given.len()],
            (Color | ColorOrNothing, _) => return Err(type_error(span, turtle::color_message())),
        };
        let result = if function.gives == Gives::Nothing { Type::Void } else { number };
        Ok(Self { parameters, result, native: &function.native, usage: function.word().usage })
    }
}

pub static BUILT_INS: [BuiltIn; 6] = [
    BuiltIn {
        word: Word { name: "print", usage: "print(value)", summary: msg!("Shows one value, and starts no new line.") },
        takes: Takes::AnyOne,
        result: Type::Void,
        native: Native::intrinsic(|context, value| context.show(value, &PRINT)),
    },
    BuiltIn {
        word: Word {
            name: "getline",
            usage: "getline()",
            summary: msg!("The next line of input, or an empty string when there is none left."),
        },
        takes: Takes::These(&[]),
        result: Type::String,
        native: Native::intrinsic(|context, _| match context.host.read_line() {
            Input::Line(line) => context.heap.new_text(line).into(),
            Input::End => context.heap.intern("").into(),
            Input::Pending => Ok(Reply::WantsInput),
        }),
    },
    BuiltIn {
        word: Word {
            name: "exit",
            usage: "exit(status)",
            summary: msg!("Ends the program at once, with this status."),
        },
        takes: Takes::These(&[Type::Int]),
        result: Type::Void,
        native: Native::intrinsic(|_, status| Ok(Reply::Exit(int(status[0])))),
    },
    BuiltIn {
        word: Word { name: "readFile", usage: "readFile(path)", summary: msg!("The whole text of a file.") },
        takes: Takes::These(&[Type::String]),
        result: Type::String,
        native: Native::intrinsic(|context, path| {
            context.charge(FILE_STEPS);
            let path = sequences::bounded_str(&context.machine.heap, text(path[0]))?;
            let content = context.host.read_file(path).map_err(file_error)?;
            context.heap.check_room(content.len())?;
            context.heap.new_text(content).into()
        }),
    },
    BuiltIn {
        word: Word {
            name: "writeInFile",
            usage: "writeInFile(path, text)",
            summary: msg!("Replaces the text of a file, or creates it."),
        },
        takes: Takes::These(&[Type::String; 2]),
        result: Type::Void,
        native: Native::intrinsic(|context, arguments| write(context, arguments, WriteMode::Replace)),
    },
    BuiltIn {
        word: Word {
            name: "appendInFile",
            usage: "appendInFile(path, text)",
            summary: msg!("Adds text at the end of a file, or creates it."),
        },
        takes: Takes::These(&[Type::String; 2]),
        result: Type::Void,
        native: Native::intrinsic(|context, arguments| write(context, arguments, WriteMode::Append)),
    },
];

fn write(context: &mut Context, arguments: &[Value], mode: WriteMode) -> Answer {
    let (path, content) = (text(arguments[0]), text(arguments[1]));
    context.charge(FILE_STEPS + content.byte_length() / 8);
    let heap = &context.machine.heap;
    context.host.write_file(sequences::bounded_str(heap, path)?, heap.str(content), mode).map_err(file_error)?;
    Value::NOTHING.into()
}

fn file_error(error: FileError) -> Box<Fault> {
    Fault::new("FileError", error.to_string())
}

/// Shows the value of a console entry.
pub static ECHO: Native = Native::intrinsic(|context, value| context.show(value, &PrintStyle::ECHO));

pub static CHAR_OF_INT: Native = Native::new("", 1..=1, |context, code| {
    let no_character = || Fault::new("ValueError", tr!("{value} is not the code of a character", value = int(code[0])));
    char_of_int(&mut context.heap, code[0], Value::NOTHING).ok_or_else(no_character)?.into()
})
.with_shortcut(char_of_int);

fn char_of_int(_: &mut Heap, code: Value, _: Value) -> Option<Value> {
    char::from_u32(int(code) as u32).map(Value::char)
}

pub static STRING_OF_CHAR: Native =
    Native::new("", 1..=1, |context, value| context.heap.char_text(character(value[0])).into())
        .with_shortcut(|heap, value, _| Some(heap.char_text(character(value))));

fn character(value: Value) -> char {
    if let Kind::Char(character) = value.kind() { character } else { '\0' }
}

/// `s + n`
pub static SKIP: Native = Native::intrinsic(|context, operands| {
    let length = context.heap.text_length(text(operands[0]));
    match usize::try_from(int(operands[1])).ok().filter(|&skipped| skipped <= length) {
        Some(skipped) => context.heap.substring(text(operands[0]), skipped..length)?.into(),
        None => Err(out_of_range(context, operands[1], length)),
    }
});
