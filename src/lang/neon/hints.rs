//! Hints for the habits that people bring to Neon from other languages, with their corrections.

use super::vocabulary::LEXICON;
use crate::source::Fix;
use crate::vm::front::{Hint, TokenKind, TokenView};

/// For a token that has no place where it stands, given the one before it.
pub fn on_symbol(previous: &str, kind: TokenKind, symbol: &str) -> Option<Hint> {
    Some(match (previous, symbol) {
        ("%" | "//" | "**", "=") => Hint::compound_assignment(previous),
        (_, "//") => Hint::comment_marker("#"),
        _ if kind == TokenKind::MalformedNumber && symbol.contains(['e', 'E']) => Hint::write("2 EE 3", exponent),
        _ => return Hint::operator_word(symbol),
    })
}

/// The lexer ends `1e-3` at its sign.
fn exponent(number: TokenView) -> Option<Fix> {
    let last = if number.word().ends_with(['e', 'E']) { number.next().next() } else { number };
    let text = number.text_to(last).replace("EE", "e");
    let (mantissa, exponent) = text.split_once(['e', 'E']).filter(|_| text.parse::<f64>().is_ok())?;
    let power = format!("{mantissa} EE {}", exponent.trim_start_matches('+'));
    let is_in_power = number.previous().word() == "**" || last.next().word() == ".";
    number.replace_to(last, if is_in_power { format!("({power})") } else { power })
}

/// For the first word of a statement that does not end where it should. `is_alone` if it is all that was read.
pub fn on_first_word(word: &str, is_alone: bool) -> Option<Hint> {
    match word {
        "return" => Some(Hint::bracketing("return (value)")),
        "def" | "func" | "fun" => Some(Hint::respelling("function")),
        "print" if is_alone => Some(Hint::bracketing("print(...)")),
        _ => None,
    }
}

pub fn misspelt_keyword(word: &str) -> Option<Hint> {
    Hint::closest(word, LEXICON.keywords.iter().copied())
}

/// For a keyword whose brackets are missing.
pub fn opening(usage: &str) -> Hint {
    if usage.starts_with("for") { loop_header(usage) } else { Hint::bracketing(usage) }
}

/// For a `for` or a `foreach` that is written with `in`, or with no brackets.
pub fn loop_header(usage: &str) -> Hint {
    Hint::write(usage, |keyword| {
        let opening = keyword.next().only("(");
        let variable = opening.unwrap_or(keyword).next();
        let (link, first) = (variable.next(), variable.next().next());
        let last = first.value_end(&[":"]).filter(|_| link.word() == "in").or_else(|| first.values_end())?;
        let (word, values) = match (link.word(), first.only("range").and_then(TokenView::arguments)) {
            ("in", Some((bounds, _))) => ("for", bounds.join(", ")),
            ("in", None) => ("foreach", first.text_to(last)),
            (",", _) => (keyword.word(), first.text_to(last)),
            _ => return None,
        };
        keyword.replace_to(
            opening.map_or(Some(last), TokenView::partner)?,
            format!("{word} ({}, {values})", variable.word()),
        )
    })
}

/// For a `return` with several values.
pub fn returning_a_list() -> Hint {
    Hint::write("return ([a, b])", |keyword| {
        let (values, closing) = keyword.arguments()?;
        keyword.next().replace_to(closing, format!("([{}])", values.join(", ")))
    })
}

/// For a name that has no value.
pub fn on_name(name: &str) -> Option<Hint> {
    Some(match name {
        "true" => Hint::respelling("True"),
        "false" => Hint::respelling("False"),
        "none" | "null" | "nil" => Hint::respelling("None"),
        "float" => Hint::respelling("nbr"),
        "sort" => Hint::write("sortAsc(list)", |name| name.replace("sortAsc")),
        // It sorts in place, and gives None.
        "sorted" => Hint::pattern("sortAsc(list)"),
        "range" => Hint::write("for (i, start, stop)", |name| {
            let (bounds, closing) = name.arguments()?;
            let keyword = name.enclosing().next()?.previous().only("foreach")?;
            keyword.replace_to(closing, format!("for ({}, {}", keyword.next().next().word(), bounds.join(", ")))
        }),
        "random" => Hint::write("randint(a, b)", |name| {
            name.arguments().filter(|(bounds, _)| bounds.len() == 2).and(name.replace("randint"))
        }),
        _ => return None,
    })
}

/// For an index of -1.
pub fn last_item() -> Hint {
    Hint::write("l[len(l) - 1]", |start| {
        let opening = start.onwards().find_map(|token| token.only("["))?;
        let (one, list) = (opening.next().only("-")?.next().only("1")?, opening.previous().operand_start()?);
        opening.next().replace_to(one, format!("len({}) - 1", list.text_to(opening.previous())))
    })
}

/// For a condition that is an assignment.
pub fn comparing() -> Hint {
    Hint::new(tr!("an assignment gives None: to compare, write `==`"), |start| {
        start
            .onwards()
            .take_while(|token| !matches!(token.word(), "then" | "do" | "{" | "\n" | ";"))
            .find_map(|token| token.only("="))?
            .replace("==")
    })
}

/// For an `in` with a string on its right.
pub fn counting() -> Hint {
    Hint::write("count(text, part) > 0", |word| {
        let part = word.only("in")?.previous().operand_start()?;
        let is_whole = part.previous().kind() != TokenKind::Symbol
            || matches!(part.previous().word(), "(" | "[" | "," | "=" | ";");
        let last = word.next().value_end(&["and", "or", "xor", "=>", "->", "==", "!="]).filter(|_| is_whole)?;
        part.replace_to(last, format!("count({}, {}) > 0", word.next().text_to(last), part.text_to(word.previous())))
    })
}

/// For the name of a file that has its extension.
pub fn bare_import(name: &str) -> Option<Hint> {
    let bare = name.strip_suffix(".ne")?.to_owned();
    let hint = Hint::write(&format!("import (\"{bare}\")"), move |text| {
        text.replace(format!("{0}{bare}{0}", text.word().get(..1)?))
    });
    Some(hint.at_word(name))
}
