//! Syntax faults, each with a guess at what a beginner meant and the corrected text.

use std::ops::Range;

use super::lexer::{Kind, Token};
use super::parser::Parser;
use super::vocabulary::{self, COLORS, Keyword};
use crate::source::{Diagnostic, Span, closest, describe_character};

type Fault = Box<Diagnostic>;

/// The most of a line that a message quotes, in bytes.
const MAX_QUOTED: usize = 48;

/// What Logo, Python's turtle and French speakers call Turtle's commands.
const OTHER_NAMES: &[(&str, &[&str])] = &[
    ("fw", &["fd", "fwd", "av"]),
    ("forward", &["avance", "avancer", "move"]),
    ("bw", &["bk", "re"]),
    ("backward", &["back", "recule", "reculer"]),
    ("right", &["td", "droite", "tournedroite", "turnright", "turn", "tourne"]),
    ("left", &["tg", "gauche", "tournegauche", "turnleft"]),
    ("up", &["penup", "pu", "lc", "levecrayon", "lèvecrayon"]),
    ("down", &["pendown", "pd", "bc", "baissecrayon"]),
    ("position", &["goto", "setpos", "setxy", "setposition", "go"]),
    ("heading", &["seth", "setheading", "direction", "cap"]),
    ("color", &["colour", "couleur", "pencolor", "setcolor", "setpencolor"]),
    ("repeat", &["répète", "repete", "répéter", "loop"]),
    ("proc", &["to", "pour", "def", "learn", "function", "procedure"]),
    ("set", &["make", "let", "var"]),
    ("home", &["reset", "origine"]),
    ("print", &["écris", "ecris", "affiche"]),
];

const FRENCH_COLORS: [(&str, &str); 7] = [
    ("rouge", "red"),
    ("vert", "green"),
    ("bleu", "blue"),
    ("jaune", "yellow"),
    ("noir", "black"),
    ("gris", "gray"),
    ("blanc", "white"),
];

fn syntax(span: Span, message: String) -> Fault {
    Diagnostic::error("SyntaxError", span, message)
}

fn write(code: &str) -> String {
    tr!("write `{code}`", code = code)
}

fn shortened(text: &str) -> &str {
    &text[..text.floor_char_boundary(MAX_QUOTED)]
}

/// The nearest thing to `word` that is a valid name.
fn as_name(word: &str) -> String {
    let unaccented = |letter: char| {
        let plain = "ÀÂÄÇÉÈÊËÎÏÔÖÙÛÜ".chars().zip("AAACEEEEIIOOUUU".chars()).find(|(accented, _)| *accented == letter);
        plain.map_or(letter, |(_, plain)| plain)
    };
    let name: String =
        shortened(word).to_uppercase().chars().map(unaccented).filter(char::is_ascii_alphanumeric).collect();
    if name.starts_with(|c: char| c.is_ascii_uppercase()) { name } else { format!("N{name}") }
}

/// The command that a word stands for, in another letter case or another language.
fn command_called(word: &str) -> Option<&'static str> {
    let word = word.to_lowercase().replace('_', "");
    let translated = || OTHER_NAMES.iter().find(|(_, others)| others.contains(&word.as_str())).map(|&(name, _)| name);
    vocabulary::commands().find(|command| *command == word).or_else(translated)
}

impl Parser<'_> {
    pub fn not_a_command(&self) -> Fault {
        let token = self.peek();
        let (span, text) = (self.span(token), shortened(self.text(token)));
        if let Some(word) = self.word() {
            return self.unknown_command(word);
        }
        match token.kind {
            Kind::Stray => self.stray(),
            Kind::CloseBrace | Kind::CloseParen => {
                syntax(span, tr!("this `{bracket}` closes nothing", bracket = text)).hint(tr!("remove it"))
            }
            Kind::Comma => syntax(span, tr!("unexpected comma")).hint(self.decimal_comma().or_else(|| self.usage())),
            _ => syntax(span, tr!("expected a command, found `{text}`", text = text)).hint(self.usage()),
        }
    }

    fn unknown_command(&self, range: Range<usize>) -> Fault {
        let (word, span) = (shortened(&self.source.text[range.clone()]), self.source.span(range.clone()));
        // The lexer cut a word such as `Size` in two, and its first part went for a name.
        if range.start < self.peek().start as usize
            && self.previous().kind == Kind::Name
            && command_called(word).is_none()
        {
            return self.bad_name(range);
        }
        let rest = self.rest_of_line(range.end);
        let with_rest = |command: &str| {
            let plain = rest.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
            write(format!("{command} {}", plain.unwrap_or(rest)).trim_end())
        };
        let name = as_name(word);
        let mut pairs = self.tokens.windows(2);
        let is_procedure = pairs.any(|pair| pair[0].kind == Kind::Keyword(Keyword::Proc) && self.text(pair[1]) == name);
        let hint = if let Some(value) = rest.strip_prefix('=').or_else(|| rest.strip_prefix(":=")) {
            Some(write(&format!("set {name} {}", value.trim())))
        } else if is_procedure {
            Some(write(&format!("call {name}")))
        } else if let Some(command) = command_called(word).or_else(|| closest(word, vocabulary::commands())) {
            Some(with_rest(command))
        } else if matches!(word, "if" | "si" | "while" | "for") {
            Some(tr!("use `repeat`, which skips its block when the count is below 1: `repeat 4 {{ fw 100 }}`"))
        } else if matches!(self.peek().kind, Kind::Keyword(Keyword::ColorName(_))) {
            Some(write(&format!("color {word}")))
        } else if word == name {
            Some(tr!("to run a procedure, write `call {name}`", name = name))
        } else {
            let starts_with = |command: &&str| word.strip_prefix(command).and_then(vocabulary::keyword).is_some();
            vocabulary::commands()
                .find(starts_with)
                .map(|first| with_rest(&format!("{first} {}", &word[first.len()..])))
        };
        syntax(span, tr!("`{word}` is not a command", word = word)).hint(hint)
    }

    pub fn not_a_name(&self) -> Fault {
        let starts_next_command = matches!(self.peek().kind, Kind::Keyword(_)) && self.is_on_a_later_line();
        match self.word().filter(|_| !starts_next_command) {
            Some(word) => self.bad_name(word),
            None if self.peek().kind == Kind::Stray => self.stray(),
            None => self.incomplete(tr!("a name")),
        }
    }

    fn bad_name(&self, range: Range<usize>) -> Fault {
        let word = shortened(&self.source.text[range.clone()]);
        let corrected = self.command_with(range.clone(), &as_name(word));
        syntax(self.source.span(range), tr!("`{word}` cannot be a name", word = word))
            .hint(tr!("a name has only capital letters and digits: write `{code}`", code = corrected))
    }

    pub fn not_a_value(&self) -> Fault {
        let token = self.peek();
        let is_glued = self.previous().kind == Kind::Name && self.previous().end == token.start;
        let starts_command = matches!(token.kind, Kind::Keyword(keyword) if keyword.starts_command());
        match self.word() {
            Some(word) if is_glued => self.bad_name(word),
            Some(range) if !starts_command && !self.is_on_a_later_line() => {
                let word = shortened(&self.source.text[range.clone()]);
                let is_called = self.rest_of_line(range.end).starts_with('(');
                let functions = ["sin", "cos", "tan", "sqrt", "random"];
                let hint = match closest(word, functions).filter(|_| is_called) {
                    Some(function) => write(&self.command_with(range.clone(), function)),
                    None if is_called => tr!("the functions are `sin`, `cos`, `tan`, `sqrt` and `random`"),
                    None => {
                        let code = self.command_with(range.clone(), &as_name(word));
                        tr!("a name has only capital letters and digits: write `{code}`", code = code)
                    }
                };
                syntax(self.source.span(range), tr!("`{word}` is not a value", word = word)).hint(hint)
            }
            None if token.kind == Kind::Stray => self.stray(),
            _ if token.kind == Kind::Star && self.previous().kind == Kind::Star => {
                let corrected = self.command_with(self.previous().start as usize..token.end as usize, "^");
                syntax(self.span(token), tr!("a power is written with `^`")).hint(write(&corrected))
            }
            _ if token.kind == Kind::Slash && self.previous().kind == Kind::Slash => {
                syntax(self.span(token), tr!("Turtle has no `//`")).hint(tr!("a comment starts with `#`"))
            }
            _ => self.incomplete(tr!("a number")),
        }
    }

    /// A fault for a word after `color` that is neither a colour nor the start of a number.
    pub fn unknown_color(&self) -> Option<Fault> {
        let range = self.word().filter(|_| !self.is_on_a_later_line())?;
        let (word, rest) = (shortened(&self.source.text[range.clone()]), self.rest_of_line(range.end));
        let lower = word.to_lowercase();
        let stands_alone = rest.is_empty() || rest.starts_with(|c: char| c.is_ascii_lowercase() || c == '}');
        let names = || COLORS.iter().map(|&(name, _)| name);
        let french = FRENCH_COLORS.iter().find(|(french, _)| *french == lower).map(|&(_, name)| name);
        let named = french.or_else(|| names().find(|name| *name == lower || (lower == "grey" && *name == "gray")));
        let mixed = csscolorparser::parse(&lower)
            .ok()
            .filter(|_| lower.len() > 2 && !lower.bytes().all(|byte| byte.is_ascii_hexdigit()));
        match self.peek().kind {
            Kind::Keyword(_) => return None,
            // `color RED, GREEN, BLUE` may well be three variables.
            Kind::Name if self.text(self.peek()) == word && !(stands_alone && self.is_last_argument()) => return None,
            _ if !stands_alone => return None,
            _ => {}
        }
        let hint = match (named, mixed) {
            (None, Some(color)) => {
                let [red, green, blue] = [color.r, color.g, color.b].map(|channel| (channel * 100.0).round() / 100.0);
                write(&format!("color {red}, {green}, {blue}"))
            }
            _ => match named.or_else(|| closest(word, names())) {
                Some(name) => write(&format!("color {name}")),
                None => tr!(
                    "the colours are {names}; mix any other, as in `color 1, 0.5, 0`",
                    names = names().collect::<Vec<_>>().join(", ")
                ),
            },
        };
        Some(syntax(self.source.span(range), tr!("`{word}` is not one of Turtle's colours", word = word)).hint(hint))
    }

    /// Whether nothing that continues an argument list follows the next token.
    fn is_last_argument(&self) -> bool {
        match self.following().kind {
            Kind::Keyword(keyword) => keyword.starts_command(),
            kind => matches!(kind, Kind::End | Kind::CloseBrace | Kind::OpenBrace),
        }
    }

    fn stray(&self) -> Fault {
        let token = self.peek();
        let character = self.text(token).chars().next().unwrap_or_default();
        let without = || self.command_with(token.range(), "").split_whitespace().collect::<Vec<_>>().join(" ");
        let hint = match character {
            '[' | ']' => {
                let code = self.command_with(token.range(), self.text(token)).replace('[', "{").replace(']', "}");
                Some(tr!("a block goes between braces: write `{code}`", code = code))
            }
            ';' => Some(tr!("a command needs no `;`: write `{code}`", code = without())),
            '=' | ':' | '°' | '$' => Some(write(&without())),
            '×' => Some(write(&self.command_with(token.range(), "*"))),
            '÷' => Some(write(&self.command_with(token.range(), "/"))),
            '—' | '‑' => Some(write(&self.command_with(token.range(), "-"))),
            '"' | '\'' | '“' | '”' | '‘' | '’' | '«' | '»' => {
                Some(tr!("Turtle has only numbers, so it needs no quotes"))
            }
            _ => None,
        };
        syntax(self.span(token), tr!("unexpected {character}", character = describe_character(character))).hint(hint)
    }

    /// The command being read lacks something. It is reported there, and not at whatever comes next.
    pub fn incomplete(&self, lacking: String) -> Fault {
        let first = self.tokens[self.command_at];
        let message = tr!("`{command}` lacks {something}", command = self.text(first), something = lacking);
        syntax(self.span_from(first), message).hint(self.usage())
    }

    pub fn wrong_arguments(&self, count: usize) -> Fault {
        let first = self.tokens[self.command_at];
        let message = tr!(
            "`{command}` takes {count} numbers, with commas between all of them or none",
            command = self.text(first),
            count = count
        );
        syntax(self.span_from(first), message).hint(self.usage())
    }

    pub fn wrong_call(&self, function: Token) -> Fault {
        let name = self.text(function);
        let message = match function.kind {
            Kind::Keyword(Keyword::Random) => tr!("`random` takes two numbers in brackets, with a comma between them"),
            _ => tr!("`{name}` takes a number in brackets", name = name),
        };
        syntax(self.span_from(function), message).hint(vocabulary::example(name).map(write))
    }

    pub fn unclosed(&self, bracket: Token) -> Fault {
        let (opening, closing) = if bracket.kind == Kind::OpenBrace { ('{', '}') } else { ('(', ')') };
        match self.peek().kind {
            Kind::Stray => self.stray(),
            Kind::Comma => {
                let unbracketed = || self.usage();
                syntax(self.span(self.peek()), tr!("unexpected comma")).hint(self.decimal_comma().or_else(unbracketed))
            }
            _ => syntax(self.span(bracket), tr!("this `{bracket}` is never closed", bracket = opening))
                .hint(tr!("add a `{bracket}` where it ends", bracket = closing)),
        }
    }

    pub fn nested_procedure(&self) -> Fault {
        syntax(self.span(self.previous()), tr!("a `proc` cannot stand inside another"))
            .hint(tr!("move it out, or close the first one with `}}`"))
    }

    fn decimal_comma(&self) -> Option<String> {
        let (before, comma, after) = (self.previous(), self.peek(), self.following());
        let is_in_number = [before.kind, after.kind] == [Kind::Number; 2] && before.end + 1 == after.start;
        is_in_number
            .then(|| tr!("decimals follow a point: write `{code}`", code = self.command_with(comma.range(), ".")))
    }

    /// An example of the command being read.
    fn usage(&self) -> Option<String> {
        let example = vocabulary::example(self.text(self.tokens[self.command_at]))?;
        Some(tr!("it is written like this: `{code}`", code = example))
    }

    /// What a person would see as the word at the next token, where the lexer may see several.
    fn word(&self) -> Option<Range<usize>> {
        let (text, token) = (&self.source.text, self.peek());
        let is_part = |c: char| c.is_alphanumeric() || c == '_';
        let at = token.start as usize;
        if token.kind == Kind::End || !text[at..].starts_with(|c: char| c.is_alphabetic() || c == '_') {
            return None;
        }
        let before = self.previous();
        let start = if before.kind == Kind::Name && before.end == token.start { before.start as usize } else { at };
        let word = text[at..].split(|c| !is_part(c)).next().unwrap_or_default();
        // Digits belong to a name, but after a command, as in `fd10`, they are its argument.
        let letters = word.trim_end_matches(|c: char| c.is_ascii_digit());
        Some(start..at + if command_called(letters).is_some() { letters.len() } else { word.len() })
    }

    fn is_on_a_later_line(&self) -> bool {
        self.source.line(self.peek().start) > self.source.line(self.previous().start)
    }

    fn rest_of_line(&self, from: usize) -> &str {
        shortened(self.source.text[from..].split(['\n', '#']).next().unwrap_or_default().trim()).trim_end_matches(';')
    }

    /// The current command up to the end of the line, with `range` replaced.
    fn command_with(&self, range: Range<usize>, replacement: &str) -> String {
        let text = &self.source.text;
        let start = (self.tokens[self.command_at].start as usize).min(range.start);
        let before = text[start..range.start].rsplit('\n').next().unwrap_or_default();
        let before = &before[before.ceil_char_boundary(before.len().saturating_sub(MAX_QUOTED))..];
        let after = shortened(text[range.end..].split(['\n', '#']).next().unwrap_or_default());
        format!("{before}{replacement}{after}").trim().to_owned()
    }
}
