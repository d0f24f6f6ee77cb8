//! Hints for the habits that people bring from C and from word processors.

use super::defines::Defines;
use super::types::Type;
use super::vocabulary::LEXICON;
use crate::source::{Diagnostic, Fix, Sources, Span, describe_character};
use crate::vm::front::{Hint, TokenKind, TokenView};

/// For a name that is not declared.
pub fn on_foreign_name(name: &str) -> Option<Hint> {
    Some(match name {
        "true" | "True" => Hint::respelling("1"),
        "false" | "False" | "NULL" => Hint::respelling("0"),
        "bool" | "long" | "short" | "unsigned" | "var" | "let" => Hint::respelling("int"),
        "double" => Hint::respelling("float"),
        "elif" => Hint::respelling("else if"),
        "def" | "func" | "function" | "fn" => Hint::write("fun name() : int { ... }", |word| word.replace("fun")),
        "printf" | "puts" | "putchar" | "println" => {
            Hint::write("print(value);", |name| renamed_call(name, 1, "print"))
        }
        "scanf" | "gets" | "input" => Hint::write("string line = getline();", |name| renamed_call(name, 0, "getline")),
        "strlen" | "len" => tr!("`s[i]` is `'\\0'` past the end of a string, so count until then").into(),
        "do" | "switch" | "struct" | "const" | "goto" | "sizeof" | "typedef" => lacks(name).into(),
        _ if name.starts_with('#') => {
            let text = tr!("the directives are `#define` and `#include`, and a comment starts with `//`");
            Hint::new(text, |marker| marker.only("#")?.replace("//"))
        }
        _ => return None,
    })
}

fn renamed_call(name: TokenView, count: usize, other: &str) -> Option<Fix> {
    name.arguments().filter(|(arguments, _)| arguments.len() == count).and(name.replace(other))
}

/// For a token that has no place where it stands, given the one before it.
pub fn on_foreign_symbol(before: &str, symbol: &str) -> Option<Hint> {
    let is_number =
        symbol.contains('.') && symbol.contains(|c: char| c.is_ascii_digit()) && !symbol.starts_with(['"', '\'']);
    match (before, symbol) {
        ("<", "<") | (">", ">") => Some(lacks(&symbol.repeat(2)).into()),
        (_, "?" | "~") => Some(lacks(symbol).into()),
        _ if is_number => Some(Hint::new(
            tr!("a float has digits on both sides of its point, and nothing after them: `0.5`, `2.0`"),
            float,
        )),
        _ => None,
    }
}

fn float(number: TokenView) -> Option<Fix> {
    let (whole, fraction) = number.word().trim_end_matches(['f', 'F']).split_once('.')?;
    let text = format!("{whole:0>1}.{fraction:0<1}");
    number
        .replace(&text)
        .filter(|_| text != number.word() && text.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.'))
}

/// For the `(` of a function that is declared as in C.
pub fn heading(name: &str, result: Type) -> Hint {
    Hint::write(&format!("fun {name}(...) : {result} {{ ... }}"), move |opening| {
        let (name, closing) = (opening.previous(), opening.partner()?);
        name.previous().replace_to(closing, format!("fun {} : {result}", name.text_to(closing)))
    })
}

/// For what follows the parameters of a function that does not say its type.
pub fn result_type(name: &str) -> Hint {
    Hint::write(&format!("fun {name}(...) : int"), |body| body.only("{")?.previous().insert_after(" : int"))
}

/// For the `,` of `int a, b;`.
pub fn separate_declarations(of: Type) -> Hint {
    Hint::new(tr!("each variable has its own declaration: `int a; int b;`"), move |comma| {
        let is_in_header = comma.enclosing().next().is_some_and(|bracket| bracket.word() == "(");
        let is_name = comma.next().kind() == TokenKind::Name;
        comma.replace_to(comma.next(), format!("; {of} {}", comma.next().word())).filter(|_| is_name && !is_in_header)
    })
}

/// A fix was worked out from spliced tokens. One that touches a define's name would not mend what it stands for.
pub fn without_unsound_fix(mut fault: Box<Diagnostic>, defines: &Defines, sources: &Sources) -> Box<Diagnostic> {
    let has_define = |span: Span| {
        let text = sources.get(span.file).and_then(|source| source.text.get(span.range())).unwrap_or_default();
        LEXICON.tokens(text).any(|token| defines.find(token.kind, &text[token.range()]).is_some())
    };
    let is_in_define = has_define(fault.span);
    fault.fix.take_if(|fix| is_in_define || has_define(fix.span));
    fault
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
