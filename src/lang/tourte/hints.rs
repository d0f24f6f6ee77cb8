//! Hints for the habits that people bring to Tourte from other languages, with their corrections.

use super::vocabulary::LEXICON;
use crate::source::Fix;
use crate::vm::front::{Hint, TokenView};

/// For a token that has no place where it stands, given the one before it.
pub fn on_symbol(previous: &str, symbol: &str) -> Option<Hint> {
    Some(match (previous, symbol) {
        ("+" | "-" | "*" | "/" | "%" | "//" | "**", "=") => Hint::compound_assignment(previous),
        ("+", "+") => Hint::write("x = x + 1", step),
        ("-", ";") => Hint::write("x = x - 1", |end| step(end.previous())),
        (_, "=") => Hint::comparing(),
        (_, ".") => appending(|dot| {
            let (list, (items, closing)) = (dot.previous().operand_start()?, dot.next().only("append")?.arguments()?);
            dot.replace_to(closing, format!(" = {} + [{}]", list.text_to(dot.previous()), items.join(", ")))
        }),
        (_, "//") => Hint::comment_marker("#"),
        ("=" | "(" | "," | "return", "{") => Hint::new(tr!("a dictionary is written `||key:value||`"), dictionary),
        _ => return Hint::operator_word(symbol),
    })
}

/// From the second sign of `x++` or `x--`.
fn step(second: TokenView) -> Option<Fix> {
    let last = second.previous().only(second.word())?.previous();
    let (first, sign) = (last.operand_start()?, second.word());
    first.replace_to(second, format!("{0} = {0} {sign} 1", first.text_to(last)))
}

fn appending(correction: fn(TokenView) -> Option<Fix>) -> Hint {
    Hint::new(tr!("Tourte has no methods: to add to a list, write `items = items + [item]`"), correction)
}

fn dictionary(opening: TokenView) -> Option<Fix> {
    let closing = opening.partner()?;
    let mut text = opening.text_to(closing);
    for brace in closing.backwards().take_while(|token| !token.is_before(opening)) {
        if matches!(brace.word(), "{" | "}") {
            let at = (brace.span().start - opening.span().start) as usize;
            text.replace_range(at..=at, "||");
        }
    }
    opening.replace_to(closing, text)
}

/// For a token that stands where the `{` of a block should.
pub fn on_header_end(previous: &str, word: &str) -> Option<Hint> {
    match word {
        ":" => Some(tr!("a block goes between braces: `{{ ... }}`").into()),
        "if" => Some(Hint::write("elif", |word| word.previous().only("else")?.replace_to(word, "elif"))),
        _ => on_symbol(previous, word),
    }
}

/// For the first word of a statement that does not end where it should. `is_alone` if it is all that was read.
pub fn on_first_word(word: &str, is_alone: bool, is_before_block: bool) -> Option<Hint> {
    match word {
        "for" => Some(tr!("Tourte has no `for`: count with `while (i < n) {{ ... i = i + 1; }}`").into()),
        "def" | "function" | "fn" | "fun" => Some(Hint::respelling("func")),
        "let" | "var" | "const" => {
            Some(Hint::new(tr!("a variable needs no declaration: write `name = value;`"), |word| word.remove()))
        }
        "print" if is_alone => Some(Hint::bracketing("print(...);")),
        _ if is_alone || is_before_block => Hint::closest(word, LEXICON.keywords.iter().copied()),
        _ => None,
    }
}

/// For a name that holds none.
pub fn on_name(name: &str) -> Option<Hint> {
    Some(match name {
        "true" | "vrai" => Hint::respelling("True"),
        "false" | "faux" => Hint::respelling("False"),
        "None" | "null" | "nil" => Hint::respelling("none"),
        "append" => appending(|name| match name.arguments()? {
            (arguments, closing) if arguments.len() == 2 => {
                name.replace_to(closing, format!("{0} = {0} + [{1}]", arguments[0], arguments[1]))
            }
            _ => None,
        }),
        "sqrt" => Hint::write("x /// 2", |name| {
            let closing = name.arguments().filter(|(arguments, _)| arguments.len() == 1)?.1;
            let root = format!("{} /// 2", name.next().next().operand_to(closing.previous()));
            let is_in_power =
                [name.previous(), closing.next()].iter().any(|token| matches!(token.word(), "**" | "///"));
            name.replace_to(closing, if is_in_power { format!("({root})") } else { root })
        }),
        _ => return None,
    })
}

/// For `int` of a string that spells a float.
pub fn through_float() -> Hint {
    Hint::write("int(float(x))", |call| {
        let (arguments, closing) = call.only("int")?.arguments()?;
        call.replace_to(closing, format!("int(float({}))", arguments.first()?))
    })
}
