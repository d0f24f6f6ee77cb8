//! Neon's words: what each one is to the lexer, and what the editor says of it.

use super::{built_ins, exceptions};
use crate::i18n::Message;
use crate::runtime::{Role, Word};
use crate::vm::front::{Lexicon, TokenKind, is_name_part, is_name_start};

/// Each character with the letter that stands for it after a backslash.
pub const ESCAPES: [(char, char); 8] =
    [('\x07', 'a'), ('\x08', 'b'), ('\x0c', 'f'), ('\n', 'n'), ('\r', 'r'), ('\t', 't'), ('\x0b', 'v'), ('\\', '\\')];

/// How many of the reserved words are not values.
const STATEMENT_WORDS: usize = 29;

const RESERVED: [&str; 34] = [
    "if", "then", "elif", "else", "end", "while", "do", "for", "foreach", "break", "continue", "pass", "function",
    "method", "return", "local", "import", "try", "except", "await", "atomic", "parallel", "and", "or", "xor", "not",
    "in", "del", "EE", "True", "False", "None", "Infinity", "NaN",
];

/// The reserved words, then the built-in exceptions.
static KEYWORDS: [&str; RESERVED.len() + exceptions::BUILT_IN.len()] = {
    let mut all = [""; RESERVED.len() + exceptions::BUILT_IN.len()];
    let (reserved, exceptions) = all.split_at_mut(RESERVED.len());
    reserved.copy_from_slice(&RESERVED);
    exceptions.copy_from_slice(&exceptions::BUILT_IN);
    all
};

pub static LEXICON: Lexicon = Lexicon {
    keywords: &KEYWORDS,
    constants: KEYWORDS.split_at(STATEMENT_WORDS).1,
    definers: &["function", "method"],
    symbols: &[
        "<->", "...", "**", "//", "==", "!=", "<=", ">=", "=>", "->", "<-", ">>", "++", "--", "+=", "-=", "*=", "/=",
        ":=", "+", "-", "*", "/", "%", "<", ">", "=", ",", ";", ":", ".", "&", "@", "(", ")", "[", "]", "{", "}",
    ],
    line_comment: "#",
    block_comment: Some(["$", "$"]),
    word,
    strings_span_lines: true,
    quotes_escape: false,
    has_line_ends: true,
    predefined: |name| match name {
        "define" => Some(Role::Keyword),
        _ if VARIABLES.iter().any(|(known, _)| *known == name) => Some(Role::Constant),
        _ => built_ins::all().any(|entry| entry.built_in.native.name == name).then_some(Role::BuiltIn),
    },
};

fn word(text: &str) -> Option<(TokenKind, usize)> {
    let run = |from: usize, belongs: fn(char) -> bool| {
        text[from..].find(|c| !belongs(c)).map_or(text.len(), |end| from + end)
    };
    if text.starts_with(is_name_start) {
        return Some((TokenKind::Name, run(0, |c| is_name_part(c) || c == '\'' || c == '~')));
    }
    let mut end = text.starts_with(|c: char| c.is_ascii_digit()).then(|| run(0, is_name_part))?;
    while let [b'.', b'0'..=b'9', ..] = text.as_bytes()[end..] {
        end = run(end + 1, is_name_part);
    }
    Some((if number(&text[..end]).is_some() { TokenKind::Number } else { TokenKind::MalformedNumber }, end))
}

/// The value of a number as programs write it.
pub fn number(text: &str) -> Option<f64> {
    match text.as_bytes() {
        [b'0', b'x', _, ..] => in_radix(&text[2..], 16),
        [b'0', b'b', _, ..] => in_radix(&text[2..], 2),
        bytes => text.parse().ok().filter(|_| bytes.iter().all(|&byte| byte.is_ascii_digit() || byte == b'.')),
    }
}

/// Rounded once, as long as it fits 128 bits.
pub fn in_radix(digits: &str, radix: u32) -> Option<f64> {
    let rough = digits
        .chars()
        .try_fold(0.0, |value, digit| Some(value * f64::from(radix) + f64::from(digit.to_digit(radix)?)))?;
    Some(u128::from_str_radix(digits, radix).map_or(rough, |exact| exact as f64))
}

const STATEMENTS: [(&str, &str, Message); 36] = [
    ("if", "if (condition) then ... end", msg!("Runs the block if the condition holds.")),
    ("then", "if (condition) then ... end", msg!("Starts a block.")),
    ("elif", "elif (condition) then ...", msg!("Tries another condition when those before it have failed.")),
    ("else", "else ... end", msg!("Runs the block when no condition has held.")),
    ("end", "end", msg!("Ends a block.")),
    ("while", "while (condition) do ... end", msg!("Repeats the block as long as the condition holds.")),
    ("do", "while (condition) do ... end", msg!("Starts a block.")),
    ("for", "for (i, start, stop, step) do ... end", msg!("Counts from start up to stop, which is left out.")),
    ("foreach", "foreach (x, list) do ... end", msg!("Goes through a list or a string.")),
    ("break", "break", msg!("Leaves the innermost loop.")),
    ("continue", "continue", msg!("Goes on to the next turn of the innermost loop.")),
    ("pass", "pass", msg!("Does nothing.")),
    ("function", "function name(a, b := 2) do ... end", msg!("Defines a function.")),
    ("method", "method name(self) do ... end", msg!("Defines a function that can change its first argument.")),
    ("return", "return (value)", msg!("Ends the function, with this result.")),
    ("local", "local (a, b)", msg!("Makes variables local to the function, the branch or the `for` loop.")),
    ("import", "import (\"name\")", msg!("Runs another file, with the same variables.")),
    ("try", "try ... except (Error) do ... end", msg!("Runs a block whose exceptions can be caught.")),
    ("except", "except (A, B) do ...", msg!("Catches the exceptions listed, or all of them if none is.")),
    ("await", "await (condition)", msg!("Lets the other processes run until the condition holds.")),
    ("atomic", "atomic ... end", msg!("Runs a block that no other process can interrupt.")),
    ("parallel", "parallel f(a, b)", msg!("Starts a call as a new process, and gives a promise of its result.")),
    ("define", "define (A, B)", msg!("Makes constants, each equal only to itself.")),
    ("and", "a and b", msg!("True if both are. The second is evaluated only if it is needed.")),
    ("or", "a or b", msg!("True if either is. The second is evaluated only if it is needed.")),
    ("xor", "a xor b", msg!("True if exactly one of the two is.")),
    ("not", "not a", msg!("The opposite truth value.")),
    ("in", "item in list", msg!("Tells whether a list holds an item.")),
    ("is", "value is Type", msg!("Tells whether a value is of the type with that name.")),
    ("del", "del name", msg!("Takes a variable's value away.")),
    ("EE", "a EE b", msg!("The first number, times 10 to the power of the second.")),
    ("True", "True", msg!("The truth value of a condition that holds.")),
    ("False", "False", msg!("The truth value of a condition that does not hold.")),
    ("None", "None", msg!("The absence of a value.")),
    ("Infinity", "Infinity", msg!("A number greater than any other.")),
    ("NaN", "NaN", msg!("The result of a calculation that has none, such as 0 / 0.")),
];

const VARIABLES: [(&str, Message); 7] = [
    ("pi", msg!("Half a turn, in radians.")),
    ("Pi", msg!("Half a turn, in radians.")),
    ("__name__", msg!("\"__main__\", or the name of the file being imported.")),
    ("__args__", msg!("The arguments on the command line, as a list of strings.")),
    ("__local_args__", msg!("The list of the arguments that `...` has gathered.")),
    ("__version__", msg!("The version of the language.")),
    ("__platform__", msg!("The name of the operating system.")),
];

pub fn words() -> Vec<Word> {
    let statements = STATEMENTS.into_iter().map(|(name, usage, summary)| Word { name, usage, summary });
    let variables = VARIABLES.into_iter().map(|(name, summary)| Word { name, usage: name, summary });
    let summary = msg!("An exception, which `except` can catch and `raise` can raise.");
    let exceptions = exceptions::BUILT_IN.into_iter().map(|name| Word { name, usage: name, summary });
    statements.chain(variables).chain(exceptions).chain(built_ins::all().map(|entry| entry.built_in.word())).collect()
}
