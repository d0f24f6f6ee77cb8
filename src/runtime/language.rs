//! What the command line and the window know of a language.

use std::ops::Range;
use std::sync::Arc;

use super::outline::Outline;
use super::{Host, Run, Unit};
use crate::i18n::Message;
use crate::source::{Diagnostic, Source};

pub trait Language: Sync {
    fn syntax(&self) -> &'static Syntax;

    /// The tokens of any text, in order and not overlapping, from the lexer that the parser uses.
    /// White space is left out, and each bracket is a token of its own.
    fn highlight(&self, text: &str) -> Vec<Highlight>;

    /// Whether a console entry can run as it is, or has a block or a bracket still open.
    fn is_complete(&self, entry: &str) -> bool;

    /// The numbers, sliders and colours of a text, from its tokens.
    fn outline<'a>(&self, _text: &'a str, _tokens: &'a [Highlight]) -> Option<Box<dyn Outline + 'a>> {
        None
    }

    /// The words that a text can use: the vocabulary, and what the text has asked for.
    fn words(&self, _text: &str, _tokens: &[Highlight]) -> Vec<Word> {
        (self.syntax().vocabulary)()
    }

    /// Whether every program is a drawing and no more: it reads nothing, writes no file, and can run at each edit.
    /// Otherwise a program draws only if it calls [`Host::open_canvas`].
    fn only_draws(&self) -> bool {
        false
    }

    /// Whether [`Dialect::Course`](super::Dialect::Course) means anything to it.
    fn has_course_dialect(&self) -> bool {
        false
    }

    /// An interpreter with nothing loaded.
    fn start(&self) -> Box<dyn Run>;

    /// The first fault that can be found without running. Warnings go to the host, which is also asked
    /// for every import that is known before the run.
    fn check(&self, source: &Arc<Source>, host: &mut dyn Host) -> Option<Box<Diagnostic>> {
        self.start().load(source, Unit::Program, host).err()
    }
}

/// A language's names and habits.
#[derive(Debug)]
pub struct Syntax {
    /// As on the command line, and the name of its folders: `cmm`.
    pub id: &'static str,
    /// As people write it: `C--`.
    pub name: &'static str,
    /// Without the dot, in lower case.
    pub extension: &'static str,
    pub line_comment: &'static str,
    pub blocks: Blocks,
    /// A line that gets a slider.
    pub slider_example: &'static str,
    /// One level of indentation.
    pub indent: &'static str,
    /// The interactive console's prompt, and its prompt while an entry is incomplete.
    pub prompts: [&'static str; 2],
    /// Its keywords and built-ins, for completion and help on hover.
    pub vocabulary: fn() -> Vec<Word>,
}

/// How blocks are written, for automatic indentation.
#[derive(Debug)]
pub enum Blocks {
    Braces,
    /// A line that starts with one of these words is followed by deeper lines.
    Indented(&'static [&'static str]),
    /// A line that ends with one of `openers` starts a block, and one that starts with one of `closers` ends it.
    Words {
        openers: &'static [&'static str],
        closers: &'static [&'static str],
    },
}

/// A keyword or a built-in.
#[derive(Clone, Copy, Debug)]
pub struct Word {
    pub name: &'static str,
    /// How it is written in a program: `sub(text, start, end)`.
    pub usage: &'static str,
    pub summary: Message,
}

/// A token, as the editor sees it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Highlight {
    pub range: Range<usize>,
    pub role: Role,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Comment,
    Keyword,
    /// A built-in function, or a Turtle command that moves, turns or paints.
    BuiltIn,
    /// A named value of the language, such as `True` or `red`.
    Constant,
    Number,
    Text,
    /// A name of the program's own.
    Name,
    /// A name of the program's own, where it is called or defined as a function or a procedure.
    Function,
    Operator,
    /// One of `( ) [ ] { }`.
    Bracket,
    /// Text that the lexer could not read.
    Invalid,
}

impl PartialEq for dyn Language {
    fn eq(&self, other: &Self) -> bool {
        self.syntax().id == other.syntax().id
    }
}

impl std::fmt::Debug for dyn Language {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(self.syntax().name)
    }
}
