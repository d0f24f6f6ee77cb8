//! C--'s words: what each one is to the lexer, and what the editor says of it.

use super::built_ins::BUILT_INS;
use crate::i18n::Message;
use crate::runtime::{Role, Word};
use crate::vm::front::{Lexicon, TokenKind};

pub static LEXICON: Lexicon = Lexicon {
    keywords: &[
        "fun", "return", "if", "else", "while", "for", "break", "continue", "int", "float", "string", "char", "void",
        "#define", "#include",
    ],
    constants: &[],
    definers: &["fun"],
    symbols: &[
        "++", "--", "+=", "-=", "*=", "/=", "%=", "==", "!=", "<=", ">=", "&&", "||", "+", "-", "*", "/", "%", "<",
        ">", "=", "!", "&", "^", "|", ",", ";", ":", "(", ")", "[", "]", "{", "}",
    ],
    line_comment: "//",
    block_comment: Some(["/*", "*/"]),
    word: name_or_number,
    strings_span_lines: true,
    quotes_escape: true,
    has_line_ends: false,
    predefined: |name| BUILT_INS.iter().any(|built_in| built_in.word.name == name).then_some(Role::BuiltIn),
};

/// A name is made of anything but white space and these.
const SPECIAL: &str = "!^&()=[]{}|\\:;'\"<>,.?/`~+-*%";

fn name_or_number(text: &str) -> Option<(TokenKind, usize)> {
    let ends_a_word = |c: char| c.is_whitespace() || (c.is_ascii_punctuation() && SPECIAL.contains(c));
    let run = |text: &str| text.find(ends_a_word).unwrap_or(text.len());
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let (whole, rest) = text.split_at(run(text));
    match rest.strip_prefix('.').map(|after| &after[..run(after)]) {
        Some(fraction) if is_digits(whole) || (whole.is_empty() && is_digits(fraction)) => {
            let is_sound = is_digits(whole) && is_digits(fraction);
            Some((
                if is_sound { TokenKind::Number } else { TokenKind::MalformedNumber },
                whole.len() + 1 + fraction.len(),
            ))
        }
        _ if whole.is_empty() => None,
        _ => Some((if is_digits(whole) { TokenKind::Number } else { TokenKind::Name }, whole.len())),
    }
}

/// Whether a console entry stops after the heading of a block, whose `{` may come on the next line.
pub fn awaits_its_block(entry: &str) -> bool {
    let words =
        LEXICON.tokens(entry).filter(|token| token.kind != TokenKind::Comment).map(|token| &entry[token.range()]);
    let awaits = words.fold(false, |awaits, word| match word {
        "fun" | "if" | "else" | "while" | "for" => true,
        "{" => false,
        _ => awaits,
    });
    // An empty line gives up on it.
    awaits && !entry.ends_with('\n') && !entry.trim_end().ends_with(';')
}

const KEYWORDS: [(&str, &str, Message); 15] = [
    ("fun", "fun name(int a, int b) : int { ... }", msg!("Defines a function.")),
    ("return", "return value;", msg!("Ends the function, with this result.")),
    ("if", "if (condition) { ... }", msg!("Runs the block if the condition holds.")),
    ("else", "else { ... }", msg!("Runs the block when no condition has held.")),
    ("while", "while (condition) { ... }", msg!("Repeats the block as long as the condition holds.")),
    (
        "for",
        "for (int i = 0; i < 10; i++) { ... }",
        msg!("A loop with a start, a condition, and a step that follows each turn."),
    ),
    ("break", "break;", msg!("Leaves the innermost loop.")),
    ("continue", "continue;", msg!("Goes on to the next turn of the innermost loop.")),
    ("int", "int count = 0;", msg!("A whole number of 32 bits.")),
    ("float", "float ratio = 1.5;", msg!("A number with a fraction, to about seven digits.")),
    ("string", "string name = \"Ada\";", msg!("A text of any length.")),
    ("char", "char letter = 'a';", msg!("One Unicode character.")),
    ("void", "fun name() : void { ... }", msg!("The type of a function that gives no result.")),
    ("#define", "#define NAME expression", msg!("Makes a name stand for an expression or a type from here on.")),
    ("#include", "#include \"file.cmm\"", msg!("Inserts another file, once.")),
];

pub fn words() -> Vec<Word> {
    let keywords = KEYWORDS.into_iter().map(|(name, usage, summary)| Word { name, usage, summary });
    keywords.chain(BUILT_INS.iter().map(|built_in| built_in.word)).collect()
}
