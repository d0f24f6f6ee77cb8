//! Typing in the interactive console: history, colours and completion.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::io;
use std::path::PathBuf;

use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::history::DefaultHistory;
use rustyline::{CompletionType, Config, Context, Editor, Helper, hint::Hinter, validate::Validator};

use super::input::Lines;
use super::interruption;
use crate::cli::outcome;
use crate::runtime::{Highlight, Input, Language, Role};

const HISTORY_ENTRIES: usize = 1000;

pub struct LineEditor {
    editor: Editor<LineHelper, DefaultHistory>,
    history_file: Option<PathBuf>,
    /// Takes over from the editor, which reads only UTF-8, once the terminal has sent anything else.
    plain: Option<Lines>,
    error: Option<io::Error>,
}

struct LineHelper {
    language: &'static dyn Language,
    /// The language's words, and the names that were typed.
    words: BTreeSet<String>,
    typing: Typing,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Typing {
    Code,
    Answer,
}

impl LineEditor {
    /// `None` if the terminal cannot be set up, and lines must be read as from a pipe.
    pub fn new(language: &'static dyn Language) -> Option<Self> {
        let config = Config::builder().completion_type(CompletionType::List).max_history_size(HISTORY_ENTRIES).ok()?;
        let mut editor = Editor::with_config(config.build()).ok()?;
        let words = (language.syntax().vocabulary)().iter().map(|word| word.name.to_owned()).collect();
        editor.set_helper(Some(LineHelper { language, words, typing: Typing::Code }));
        let history_file = directories::ProjectDirs::from("", "", "plastron").map(|folders| {
            let folder = folders.state_dir().unwrap_or(folders.data_local_dir());
            folder.join(format!("history-{}.txt", language.syntax().id))
        });
        // The console works without a history.
        let _ = history_file.as_ref().map(|file| editor.load_history(file));
        Some(Self { editor, history_file, plain: None, error: None })
    }

    /// `Pending` after a Ctrl-C.
    pub fn read_code(&mut self, prompt: &str) -> Input {
        self.read(prompt, Typing::Code)
    }

    /// Reads a line for a program, which has written `prompt` already. `Pending` after a Ctrl-C.
    pub fn read_answer(&mut self, prompt: &str) -> Input {
        if outcome::takes_escapes(&io::stdout()) {
            // The editor writes the prompt again, from the start of the line.
            let _ = outcome::print(b"\r");
            return self.read(prompt, Typing::Answer);
        }
        self.read("", Typing::Answer)
    }

    /// What ended the input before its time, if anything did.
    pub fn take_error(&mut self) -> Option<io::Error> {
        self.error.take().or_else(|| self.plain.as_mut()?.error.take())
    }

    pub fn remember(&mut self, entry: &str) {
        let _ = self.editor.add_history_entry(entry.trim_end());
        if let Some(file) = &self.history_file {
            let _ = file.parent().map(std::fs::create_dir_all);
            let _ = self.editor.append_history(file);
        }
        if let Some(helper) = self.editor.helper_mut() {
            let tokens = helper.language.highlight(entry).into_iter();
            let names = tokens.filter(|token| matches!(token.role, Role::Name | Role::Function));
            helper.words.extend(names.map(|name| entry[name.range].to_owned()));
        }
    }

    fn read(&mut self, prompt: &str, typing: Typing) -> Input {
        if let Some(lines) = &mut self.plain {
            let _ = outcome::print(prompt.as_bytes());
            let input = lines.wait(interruption::is_requested);
            if !matches!(input, Input::Line(_)) {
                let _ = outcome::print(b"\n");
            }
            return input;
        }
        if let Some(helper) = self.editor.helper_mut() {
            helper.typing = typing;
        }
        match self.editor.readline(prompt) {
            Ok(line) => Input::Line(crate::source::unify_line_ends(&line).into_owned()),
            Err(ReadlineError::Interrupted) => {
                interruption::request();
                Input::Pending
            }
            Err(ReadlineError::Eof) => Input::End,
            Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                let message =
                    tr!("the terminal does not send UTF-8, so type that line again: lines are now read as they come, \
                     without history or completion");
                outcome::say(&format!("plastron: {message}\n"));
                self.plain = Some(Lines::default());
                self.read(prompt, typing)
            }
            Err(error) => {
                self.error = Some(if let ReadlineError::Io(error) = error { error } else { io::Error::other(error) });
                Input::End
            }
        }
    }
}

impl Completer for LineHelper {
    type Candidate = String;

    fn complete(&self, line: &str, caret: usize, _: &Context<'_>) -> rustyline::Result<(usize, Vec<String>)> {
        let before = &line[..caret];
        let start = before.trim_end_matches(|c: char| c.is_alphanumeric() || matches!(c, '_' | '~' | '#')).len();
        let choices = match &before[start..] {
            _ if self.typing == Typing::Answer => vec![format!("{}\t", &before[start..])],
            "" => vec![self.language.syntax().indent.to_owned()],
            begun => self.words.iter().filter(|word| word.starts_with(begun)).cloned().collect(),
        };
        Ok((start, choices))
    }
}

impl Highlighter for LineHelper {
    fn highlight<'l>(&self, line: &'l str, _caret: usize) -> Cow<'l, str> {
        if self.typing == Typing::Answer || !outcome::shows_color(&io::stdout()) {
            return Cow::Borrowed(line);
        }
        let (mut colored, mut done) = (String::new(), 0);
        for Highlight { range, role } in self.language.highlight(line) {
            let code = match role {
                Role::Comment => 90,
                Role::Keyword => 35,
                Role::BuiltIn => 34,
                Role::Constant | Role::Number => 36,
                Role::Text => 32,
                _ => continue,
            };
            colored += &format!("{}\x1b[{code}m{}\x1b[0m", &line[done..range.start], &line[range.clone()]);
            done = range.end;
        }
        Cow::Owned(colored + &line[done..])
    }

    fn highlight_char(&self, _line: &str, _caret: usize, kind: CmdKind) -> bool {
        kind != CmdKind::MoveCursor
    }
}

impl Hinter for LineHelper {
    type Hint = String;
}

impl Validator for LineHelper {}

impl Helper for LineHelper {}
