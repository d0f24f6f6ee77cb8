//! Programs for other turtles. KTurtle's files also end in `.turtle`, and people paste what they find.

use super::{Report, syntax};
use crate::lang::turtle::syntax::Parser;

/// How many lines from the start are looked at.
const MAX_LINES: usize = 2000;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Foreign {
    KTurtle,
    Python,
    Logo,
}

#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
enum Evidence {
    /// It could be one slip in a Turtle program.
    Habit,
    Proof,
}

impl Parser<'_> {
    /// If the text is in another language, says which. A fault that one edit mends keeps its own account.
    pub(super) fn name_language(&self, fault: Report) -> Report {
        let lines =
            self.source.text.lines().take(MAX_LINES).map(|line| line.split('#').next().unwrap_or_default().trim());
        let signs: Vec<_> = lines.filter_map(sign_of).collect();
        let proof = signs.iter().find(|(_, evidence)| *evidence == Evidence::Proof);
        let Some(&(language, evidence)) = proof.or(signs.first()) else { return fault };
        let (name, hint) = match language {
            Foreign::KTurtle => {
                ("KTurtle", tr!("KTurtle's `learn side $x {{ turnleft $x }}` is `proc SIDE(X) {{ left X }}` in Turtle"))
            }
            Foreign::Python => (
                "Python",
                tr!("Turtle needs no import: `for i in range(4): t.forward(100)` is `repeat 4 {{ forward 100 }}`"),
            ),
            Foreign::Logo => ("Logo", tr!("Logo's `to side :x  fd :x  end` is `proc SIDE(X) {{ fw X }}` in Turtle")),
        };
        if evidence == Evidence::Habit && fault.fix.is_some() {
            return fault.hint(tr!("this looks like {language}, which is not quite Turtle", language = name));
        }
        syntax(fault.span, tr!("this program is in {language}, not in Turtle", language = name)).hint(hint)
    }
}

/// The language that a line of code belongs to, if it cannot be Turtle.
fn sign_of(line: &str) -> Option<(Foreign, Evidence)> {
    // What is in quotes proves nothing.
    let code = line.split('"').next().unwrap_or_default().to_lowercase();
    let words: Vec<_> = code
        .split(|c: char| c.is_whitespace() || "[]()".contains(c))
        .filter(|word| !word.is_empty())
        .take(20)
        .collect();
    let is_marked =
        |mark: char, word: &&str| word.strip_prefix(mark).is_some_and(|name| name.starts_with(char::is_alphabetic));
    let has = |known: &[&str]| words.iter().any(|word| known.contains(word));
    let is_method = |word: &&str| {
        let (object, method) = word.split_once('.').unwrap_or_default();
        object.starts_with(char::is_alphabetic) && method.starts_with(char::is_alphabetic) && code.contains('(')
    };
    Some(match words[..] {
        _ if code.starts_with("kturtle-script") || code.contains("@(") => (Foreign::KTurtle, Evidence::Proof),
        ["import", _, ..] | ["from", _, "import", ..] => (Foreign::Python, Evidence::Proof),
        ["for", _, "in", "range", ..] => (Foreign::Python, Evidence::Proof),
        ["for", _, "in", ..] | ["def", ..] if code.contains(':') => (Foreign::Python, Evidence::Proof),
        _ if words.iter().any(is_method) => (Foreign::Python, Evidence::Proof),
        ["learn", _, ..] | ["canvassize" | "spritehide" | "spriteshow", ..] => (Foreign::KTurtle, Evidence::Proof),
        ["to" | "pour", name, ..]
            if name.starts_with(char::is_alphabetic)
                && line.starts_with(['t', 'T', 'p', 'P'])
                && !code.contains('{')
                && words[2..].iter().all(|word| is_marked(':', word)) =>
        {
            (Foreign::Logo, Evidence::Proof)
        }
        ["make" | "donne"] if line.contains('"') => (Foreign::Logo, Evidence::Proof),
        ["cs" | "clearscreen" | "ve" | "videecran" | "ht", ..] => (Foreign::Logo, Evidence::Habit),
        _ if words.iter().any(|word| is_marked('$', word)) || has(&["turnleft", "turnright", "canvascolor"]) => {
            (Foreign::KTurtle, Evidence::Habit)
        }
        _ if words.iter().any(|word| is_marked(':', word))
            || code.contains('[') && has(&["repeat", "repete", "répète"]) =>
        {
            (Foreign::Logo, Evidence::Habit)
        }
        _ => return None,
    })
}
