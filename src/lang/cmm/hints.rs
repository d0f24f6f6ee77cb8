//! Hints for the habits that people bring from C and from word processors.

use super::vocabulary::LEXICON;
use crate::source::{Diagnostic, Sources, describe_character};
use crate::vm::front::TokenKind;

/// For a name that is not declared.
pub fn on_foreign_name(name: &str) -> Option<String> {
    let write = |code: &str| Some(tr!("write `{code}`", code = code));
    match name {
        "true" | "True" => write("1"),
        "false" | "False" | "NULL" => write("0"),
        "bool" | "long" | "short" | "unsigned" | "var" | "let" => write("int"),
        "double" => write("float"),
        "elif" => write("else if"),
        "def" | "func" | "function" | "fn" => write("fun name() : int { ... }"),
        "printf" | "puts" | "putchar" | "println" => write("print(value);"),
        "scanf" | "gets" | "input" => write("string line = getline();"),
        "strlen" | "len" => Some(tr!("`s[i]` is `'\\0'` past the end of a string, so count until then")),
        "do" | "switch" | "struct" | "const" | "goto" | "sizeof" | "typedef" => Some(lacks(name)),
        _ if name.starts_with('#') => {
            Some(tr!("the directives are `#define` and `#include`, and a comment starts with `//`"))
        }
        _ => None,
    }
}

/// For a token that has no place where it stands, given the one before it.
pub fn on_foreign_symbol(before: &str, symbol: &str) -> Option<String> {
    match (before, symbol) {
        ("<", "<") | (">", ">") => Some(lacks(&symbol.repeat(2))),
        (_, "?" | "~") => Some(lacks(symbol)),
        _ if symbol.contains('.')
            && symbol.contains(|c: char| c.is_ascii_digit())
            && !symbol.starts_with(['"', '\'']) =>
        {
            Some(tr!("a float has digits on both sides of its point, and nothing after them: `0.5`, `2.0`"))
        }
        _ => None,
    }
}

pub fn lacks(word: &str) -> String {
    tr!("C-- has no `{word}`", word = word)
}

/// Curly quotes, long dashes and invisible marks are letters in C--, so the fault that they cause does not name them.
pub fn on_pasted_characters(fault: Box<Diagnostic>, sources: &Sources) -> Box<Diagnostic> {
    let pasted = sources.get(fault.span.file).and_then(|source| {
        let line = source.line_range(source.line(fault.span.start));
        let tokens = LEXICON.tokens(&source.text).skip_while(|token| (token.start as usize) < line.start);
        let on_line = tokens.take_while(|token| (token.start as usize) < line.end);
        let names = on_line.filter(|token| token.kind == TokenKind::Name);
        names.flat_map(|name| source.text[name.range()].chars()).find(|&character| is_pasted(character))
    });
    let hint =
        |character| tr!("the {thing} on this line is read as part of a name", thing = describe_character(character));
    fault.hint(pasted.map(hint))
}

fn is_pasted(character: char) -> bool {
    character.is_control() || "“”„«»‘’‚–—−‑\u{200b}\u{200e}\u{2060}\u{feff}".contains(character)
}
