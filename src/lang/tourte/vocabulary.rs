//! Tourte's words: what each one is to the lexer, and what the editor says of it.

use super::built_ins::BUILT_INS;
use crate::i18n::Message;
use crate::runtime::{Role, Word};
use crate::vm::BuiltIn;
use crate::vm::front::Lexicon;

pub static LEXICON: Lexicon = Lexicon {
    keywords: &[
        "func", "return", "if", "elif", "else", "while", "break", "continue", "import", "and", "or", "not", "in",
        "True", "False", "none",
    ],
    constants: &["True", "False", "none"],
    definers: &["func"],
    symbols: &[
        "///", "//", "**", "==", "!=", "<=", ">=", "||", "+", "-", "*", "/", "%", "<", ">", "=", ",", ";", ":", "(",
        ")", "[", "]", "{", "}",
    ],
    line_comment: "#",
    block_comment: None,
    word: Lexicon::name_or_decimal,
    strings_span_lines: false,
    quotes_escape: true,
    has_line_ends: false,
    predefined: |name| BUILT_INS.iter().any(|built_in| built_in.native.name == name).then_some(Role::BuiltIn),
};

const KEYWORDS: [(&str, &str, Message); 16] = [
    ("func", "func name(a, b) { ... };", msg!("Defines a function.")),
    ("return", "return value;", msg!("Ends the function, with this result.")),
    ("if", "if (condition) { ... };", msg!("Runs the block if the condition holds.")),
    ("elif", "elif (condition) { ... };", msg!("Tries another condition when those before it have failed.")),
    ("else", "else { ... };", msg!("Runs the block when no condition has held.")),
    ("while", "while (condition) { ... };", msg!("Repeats the block as long as the condition holds.")),
    ("break", "break;", msg!("Leaves the innermost loop.")),
    ("continue", "continue;", msg!("Goes on to the next turn of the innermost loop.")),
    ("import", "import \"name\";", msg!("Runs another file, once, and shares its variables and functions.")),
    ("and", "a and b", msg!("True if both are. The second is evaluated only if it is needed.")),
    ("or", "a or b", msg!("True if either is. The second is evaluated only if it is needed.")),
    ("not", "not a", msg!("The opposite truth value.")),
    ("in", "item in collection", msg!("Looks for an item in a list, a key in a dictionary or a part in a string.")),
    ("True", "True", msg!("The truth value of a condition that holds.")),
    ("False", "False", msg!("The truth value of a condition that does not hold.")),
    ("none", "none", msg!("The absence of a value.")),
];

pub fn words() -> Vec<Word> {
    let keywords = KEYWORDS.into_iter().map(|(name, usage, summary)| Word { name, usage, summary });
    keywords.chain(BUILT_INS.iter().map(BuiltIn::word)).collect()
}
