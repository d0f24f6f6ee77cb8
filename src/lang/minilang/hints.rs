//! Hints for the habits that people bring to minilang from Python, with their corrections.

use crate::source::Fix;
use crate::vm::front::{Hint, TokenView};
use crate::vm::turtle::{self, Gives};

/// For a token that has no place where it stands, given those on each side of it.
pub fn on_symbol(previous: &str, symbol: &str, next: &str) -> Option<Hint> {
    Some(match (previous, symbol) {
        ("+" | "-" | "*" | "/" | "%" | "//", "=") => Hint::compound_assignment(previous),
        ("*", "*") | (_, "^") => tr!("minilang has no powers: multiply in a `loop`").into(),
        (_, "=") => Hint::comparing(),
        (_, ":") => {
            Hint::new(tr!("no `:` ends this line: the indentation of the next ones makes the block"), drop_last)
        }
        (_, ";") => Hint::new(tr!("write one statement a line, with no `;`"), drop_last),
        (_, "{") => tr!("blocks are indented, and pairs are written `[key=value]`").into(),
        (_, "not") if next == "in" => return instead_of("in"),
        // In the middle of a line they start no statement, so there is none to rewrite.
        (_, "for") => loop_advice().into(),
        (_, "in" | "else") => return instead_of(symbol),
        _ => return Hint::operator_word(symbol),
    })
}

fn drop_last(symbol: TokenView) -> Option<Fix> {
    symbol.replace("").filter(|_| symbol.ends_line())
}

fn loop_advice() -> String {
    tr!("write `loop items:x`, or `loop 10:i` to count")
}

/// What to do instead of using one of Python's words.
pub fn instead_of(word: &str) -> Option<Hint> {
    Some(match word {
        "else" | "elif" => tr!("write another `if`, with the opposite condition").into(),
        "while" => Hint::new(tr!("write `loop`, and start its block with `exit if not (condition)`"), loop_while),
        "for" => Hint::new(loop_advice(), loop_over),
        "return" => Hint::write("exit value", |word| word.replace("exit").filter(|_| !word.ends_line())),
        "break" => Hint::respelling("exit"),
        "continue" => tr!("put the rest of the block under an `if`").into(),
        "func" | "function" => Hint::respelling("def"),
        "append" => Hint::write("table <= item", append),
        "range" => {
            Hint::write("[start:stop]", |name| range(name).and_then(|(text, closing)| name.replace_to(closing, text)))
        }
        "len" => tr!("minilang has no `len`: define it, adding 1 to a count under `loop x`").into(),
        "in" => tr!("minilang has no `in`: go through the items with `loop`").into(),
        "True" | "False" | "true" | "false" => {
            let number = if word.eq_ignore_ascii_case("true") { "1" } else { "0" };
            Hint::new(tr!("truth values have no literal: use 1 and 0, or a comparison"), move |word| {
                word.replace(number)
            })
        }
        "input" | "str" | "int" | "float" | "abs" | "min" | "max" | "sum" | "list" | "dict" | "sorted" => {
            tr!("the only built-in of minilang is `print`").into()
        }
        _ => return None,
    })
}

/// The last token of a header, with its `:` if it has one.
fn with_colon(last: TokenView) -> TokenView {
    last.next().only(":").unwrap_or(last)
}

fn loop_while(word: TokenView) -> Option<Fix> {
    let last = word.next().value_end(&[":"])?;
    let (end, condition) = (with_colon(last), word.next().operand_to(last));
    if matches!(condition.as_str(), "True" | "true" | "1") {
        return word.replace_to(end, "loop");
    }
    // The new line is indented as the first one of the block is.
    let first = end.next().only("\n")?.onwards().find(|token| token.word() != "\n")?;
    let line = first.previous().text_to(first);
    let margin = line.strip_prefix('\n')?.strip_suffix(first.word())?;
    word.replace_to(end, format!("loop\n{margin}exit if not {condition}"))
}

fn loop_over(word: TokenView) -> Option<Fix> {
    let first = word.next().next().only("in")?.next();
    let last = first.value_end(&[":"])?;
    let subject = match first.only("range").and_then(range) {
        Some((range, _)) => {
            range.strip_prefix("[:").and_then(|count| count.strip_suffix(']')).unwrap_or(&range).to_owned()
        }
        None => first.text_to(last),
    };
    word.replace_to(with_colon(last), format!("loop {subject}:{}", word.next().word()))
}

/// The table that a call of `range` stands for, and the end of the call.
fn range(name: TokenView) -> Option<(String, TokenView)> {
    let (bounds, closing) = name.arguments()?;
    match &bounds[..] {
        [stop] => Some((format!("[:{stop}]"), closing)),
        [start, stop] => Some((format!("[{start}:{stop}]"), closing)),
        _ => None,
    }
}

fn append(name: TokenView) -> Option<Fix> {
    let (arguments, closing) = name.arguments()?;
    match (&arguments[..], name.previous().only(".")) {
        ([item], Some(dot)) => dot.replace_to(closing, format!(" <= {item}")),
        ([table, item], None) => name.replace_to(closing, format!("{table} <= {item}")),
        _ => None,
    }
}

/// For the `+` of `table = table + item`.
pub fn adding_one_item() -> Hint {
    Hint::new(tr!("to add one item, write `table <= item`"), |plus| {
        let table = plus.previous().operand_start()?;
        let (equals, text) = (table.previous().only("=")?, table.text_to(plus.previous()));
        let is_same = equals.previous().operand_start()?.text_to(equals.previous()) == text;
        equals.replace_to(plus, "<=").filter(|_| is_same)
    })
}

/// For a slice that is given something other than a table.
pub fn bracketing_item() -> Hint {
    Hint::write("t[i:j] = [item]", |target| {
        let first = target.onwards().find_map(|token| token.only("="))?.next();
        let last = first.value_end(&[])?;
        first.replace_to(last, format!("[{}]", first.text_to(last)))
    })
}

/// For one of the turtle's commands, called by its bare name.
pub fn missing_turtle(name: &str) -> Option<Hint> {
    let function = turtle::find(name).filter(|function| function.gives == Gives::Nothing)?;
    let correction =
        |name: TokenView| name.next().only("(").and_then(|_| name.insert_before(format!("{}.", turtle::NAME)));
    Some(Hint::write(function.member_word().usage, correction).at_word(name).only_with_fix())
}
