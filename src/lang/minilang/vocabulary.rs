//! minilang's words: what each one is to the lexer, and what the editor says of it.

use crate::i18n::Message;
use crate::runtime::{Role, Word};
use crate::vm::front::Lexicon;
use crate::vm::{BuiltIn, Native, PrintStyle};

pub static LEXICON: Lexicon = Lexicon {
    // The last four are only there to be refused with a hint.
    keywords: &["if", "loop", "def", "exit", "and", "or", "not", "else", "while", "for", "return"],
    constants: &[],
    definers: &["def"],
    symbols: &["//", "==", "!=", "<=", ">=", "+", "-", "*", "/", "%", "<", ">", "=", ",", ":", ".", "(", ")", "[", "]"],
    line_comment: "#",
    block_comment: None,
    word: Lexicon::name_or_decimal,
    strings_span_lines: true,
    quotes_escape: true,
    has_line_ends: true,
    predefined: |name| (name == "print").then_some(Role::BuiltIn),
};

pub static PRINT: BuiltIn = BuiltIn {
    native: Native::new("print", Native::ANY_COUNT, |context, values| context.show(values, &PrintStyle::LINE)),
    usage: "print(a, b, ...)",
    summary: msg!("Shows the values with spaces between them, then starts a new line."),
};

const KEYWORDS: [(&str, &str, Message); 7] = [
    ("if", "if condition", msg!("Runs the block if the condition holds.")),
    ("loop", "loop subject:name", msg!("Repeats the block so many times, for each element, or until `exit`.")),
    ("def", "def name(a, b)", msg!("Defines a function.")),
    ("exit", "exit value if condition", msg!("Leaves the loop or, with a value, the function.")),
    ("and", "a and b", msg!("The first value if it is false, and otherwise the second.")),
    ("or", "a or b", msg!("The first value if it is true, and otherwise the second.")),
    ("not", "not a", msg!("The opposite truth value.")),
];

pub fn words() -> Vec<Word> {
    KEYWORDS.into_iter().map(|(name, usage, summary)| Word { name, usage, summary }).chain([PRINT.word()]).collect()
}
