//! One open program: its file, its editor, its console, and what runs it.

use std::io::Read;
use std::ops::Range;
use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering};

use egui::Id;

use super::canvas::Canvas;
use super::command::Command;
use super::console::{Console, Listening};
use super::dialogs::export::Choices;
use super::document::Document;
use super::editor::{Action, Editor};
use super::jobs::Workers;
use super::runs::{Order, Progress, Script, Sketch, Snapshot, State};
use super::storage::drafts::Draft;
use super::storage::settings::CanvasSettings;
use super::storage::stored::StoredPath;
use crate::drawing::{PenWidth, Rgb};
use crate::export::{Format, Recipe};
use crate::lang;
use crate::runtime::{Language, Step, fresh_seed};
use crate::source::{FileId, Position, Span, unify_line_ends};

pub struct Tab {
    pub id: Id,
    pub document: Document,
    pub editor: Editor,
    pub console: Console,
    pub engine: Engine,
    pub content: Content,
    /// The background and pen of the picture that it came from, which it keeps whatever the settings say.
    pub own_looks: Option<(Rgb, PenWidth)>,
    /// What the export dialog starts from.
    pub last_export: Option<Choices>,
    /// What the editor last scrolled to, as the run went on.
    pub followed: Option<Range<usize>>,
}

pub enum Engine {
    Drawing(Sketch, Box<Canvas>),
    Console(Script),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Content {
    Program,
    /// Primitives with no text behind them.
    Stream,
}

impl Tab {
    pub fn new(document: Document, text: String, language: &'static dyn Language) -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        let id = Id::unique(("tab", NEXT.fetch_add(1, Ordering::Relaxed)));
        let (editor, console) = (Editor::new(id.with("editor"), text, language), Console::new(id.with("console")));
        Self {
            id,
            document,
            editor,
            console,
            engine: Engine::new(id, language),
            content: Content::Program,
            own_looks: None,
            last_export: None,
            followed: None,
        }
    }

    /// A text that is in no file, and can be closed without a question until it is edited.
    pub fn copy_of(name: String, text: &str, language: &'static dyn Language) -> Self {
        Self::new(Document::unsaved(name, text.to_owned()), text.to_owned(), language)
    }

    pub fn of_stream(input: Box<dyn Read + Send>, workers: &Workers) -> Self {
        let tab = Self::copy_of(tr!("standard input"), "", lang::DEFAULT);
        let engine = Engine::Drawing(Sketch::of_stream(input, workers), Box::new(Canvas::new(tab.id.with("canvas"))));
        Self { engine, content: Content::Stream, ..tab }
    }

    /// The program that a picture carried, under the picture's `name`.
    pub fn of_recipe(name: &str, format: Format, Recipe { program, seed, settings }: Recipe) -> Self {
        let name = Path::new(name).with_extension(lang::DEFAULT.syntax().extension).to_string_lossy().into_owned();
        Self {
            own_looks: Some((settings.background.unwrap_or(Rgb::WHITE), settings.pen_width)),
            last_export: Some(Choices { format, settings, has_source: true }),
            ..Self::copy_of(name, &unify_line_ends(&program), lang::DEFAULT).with_seed(seed)
        }
    }

    pub fn of_draft(draft: Draft) -> Self {
        let document = Document {
            path: draft.path.map(|path| path.0),
            format: draft.format,
            ..Document::unsaved(draft.name, draft.base)
        };
        Self::new(document, draft.text, lang::by_id(&draft.language).unwrap_or(lang::DEFAULT)).with_seed(draft.seed)
    }

    pub fn with_seed(mut self, seed: u64) -> Self {
        if let Engine::Drawing(sketch, _) = &mut self.engine {
            sketch.seed = seed;
        }
        self
    }

    pub fn draft(&self) -> Draft {
        Draft {
            name: self.document.name.clone(),
            path: self.document.path.clone().map(StoredPath),
            language: self.language().syntax().id.to_owned(),
            format: self.document.format,
            seed: self.sketch().map_or(0, |sketch| sketch.seed),
            text: self.text().to_owned(),
            base: self.document.base.clone(),
        }
    }

    pub fn text(&self) -> &str {
        self.editor.buffer.text()
    }

    pub fn language(&self) -> &'static dyn Language {
        self.editor.language()
    }

    pub fn set_language(&mut self, language: &'static dyn Language) {
        if language != self.language() {
            self.editor.set_language(language);
            (self.engine, self.console) = (Engine::new(self.id, language), Console::new(self.id.with("console")));
            if self.document.path.is_none() {
                let name = Path::new(&self.document.name).with_extension(language.syntax().extension);
                self.document.name = name.to_string_lossy().into_owned();
            }
        }
    }

    pub fn is_unsaved(&self) -> bool {
        self.document.lacks(self.text())
    }

    pub fn sketch(&self) -> Option<&Sketch> {
        if let Engine::Drawing(sketch, _) = &self.engine { Some(sketch) } else { None }
    }

    pub fn canvas(&self) -> Option<&Canvas> {
        if let Engine::Drawing(_, canvas) = &self.engine { Some(canvas) } else { None }
    }

    pub fn script(&self) -> Option<&Script> {
        if let Engine::Console(script) = &self.engine { Some(script) } else { None }
    }

    pub fn progress(&self) -> Option<&Progress> {
        self.sketch()?.progress.as_deref()
    }

    pub fn allows(&self, command: Command) -> bool {
        let (has_text, state) = (self.content == Content::Program, self.script().map(|script| &script.state));
        let is_paused = matches!(state, Some(State::Paused(_)));
        match command {
            Command::Edit(Action::Undo) => self.editor.buffer.can_undo(),
            Command::Edit(Action::Redo) => self.editor.buffer.can_redo(),
            Command::Save | Command::SaveAs | Command::SaveByPath | Command::Edit(_) | Command::Run => has_text,
            Command::Export | Command::CopyPicture => {
                self.progress().is_some_and(|progress| !progress.drawing.is_empty())
            }
            Command::Fit => self.sketch().is_some(),
            Command::NewSeed => has_text && self.sketch().is_some(),
            Command::Timeline(_) => self.progress().is_some(),
            Command::Stop => self.is_running(),
            Command::Pause => matches!(state, Some(State::Running)),
            Command::Continue | Command::Step(Step::Out) => is_paused,
            Command::Step(_) => is_paused || (state.is_some() && !self.is_running()),
            Command::ToggleBreakpoint => state.is_some(),
            _ => true,
        }
    }

    /// The canvas settings that hold for this tab.
    pub fn looks(&self, settings: &CanvasSettings) -> CanvasSettings {
        let (background, pen_width) = self.own_looks.unwrap_or((settings.background, settings.pen_width));
        CanvasSettings { background, pen_width, ..*settings }
    }

    /// Stores what the user has made of [`Self::looks`].
    pub fn keep_looks(&mut self, mut looks: CanvasSettings, settings: &mut CanvasSettings) {
        if let Some(own) = &mut self.own_looks {
            *own = (looks.background, looks.pen_width);
            (looks.background, looks.pen_width) = (settings.background, settings.pen_width);
        }
        *settings = looks;
    }

    pub fn is_running(&self) -> bool {
        match &self.engine {
            Engine::Drawing(sketch, _) => sketch.is_running(),
            Engine::Console(script) => script.is_running(),
        }
    }

    /// Whether the canvas shows all that the text gives, as sharp as it will get.
    pub fn is_settled(&self) -> bool {
        let Engine::Drawing(sketch, canvas) = &self.engine else { return true };
        sketch.is_settled(self.editor.buffer.revision()) && (sketch.progress.is_none() || canvas.is_sharp())
    }

    /// Takes in the workers' news.
    pub fn poll(&mut self) {
        match &mut self.engine {
            Engine::Drawing(sketch, _) => sketch.poll().into_iter().for_each(|log| self.console.switch_to(&log)),
            Engine::Console(script) => script.poll(),
        }
    }

    /// Starts whatever work the text now calls for.
    pub fn follow_text(&mut self, workers: &Workers) {
        self.editor.catch_up(workers);
        let (revision, snapshot) = (self.editor.buffer.revision(), || snapshot(&self.document, &self.editor));
        match &mut self.engine {
            Engine::Drawing(..) if self.content == Content::Stream => {}
            Engine::Drawing(sketch, _) => sketch.follow(revision, snapshot, workers),
            Engine::Console(script) => {
                script.follow(revision, snapshot, workers);
                if script.runs(revision) {
                    script.set_breakpoints(self.editor.breakpoints());
                }
            }
        }
    }

    /// Has its faults worded again, after a change of the user's language.
    pub fn renew_messages(&mut self) {
        match &mut self.engine {
            Engine::Drawing(sketch, _) => sketch.recheck(),
            Engine::Console(script) => script.recheck(),
        }
    }

    pub fn run(&mut self, first: Option<Step>, workers: &Workers) {
        let snapshot = snapshot(&self.document, &self.editor);
        match &mut self.engine {
            Engine::Drawing(sketch, _) => sketch.run(snapshot, workers),
            Engine::Console(script) => {
                self.console.switch_to(&script.run(snapshot, self.editor.breakpoints(), first, workers))
            }
        }
    }

    pub fn stop(&mut self) {
        match &mut self.engine {
            Engine::Drawing(sketch, _) => sketch.stop(),
            Engine::Console(script) => script.order(Order::Stop),
        }
    }

    pub fn listening(&self) -> Listening {
        match &self.engine {
            Engine::Drawing(..) if self.content == Content::Stream => Listening::Never,
            Engine::Drawing(sketch, _) if sketch.is_busy() => Listening::Later,
            Engine::Console(Script { state: State::WantsInput, .. }) => Listening::ForInput,
            Engine::Console(script) if script.is_running() => Listening::Later,
            _ => Listening::ForEntry,
        }
    }

    pub fn enter(&mut self, entry: String, workers: &Workers) {
        match &mut self.engine {
            Engine::Drawing(sketch, _) => sketch.enter(entry, self.console.log(), workers),
            Engine::Console(script) => {
                script.enter(entry, || snapshot(&self.document, &self.editor), self.console.log(), workers)
            }
        }
    }

    pub fn order(&mut self, order: Order) {
        if let Engine::Console(script) = &mut self.engine {
            script.order(order);
        }
    }

    pub fn go_to(&mut self, position: Position) {
        let (buffer, line) = (&self.editor.buffer, position.line.saturating_sub(1));
        let before: usize = buffer.line(line).chars().take(position.column.saturating_sub(1)).map(char::len_utf8).sum();
        let offset = buffer.line_range(line).start + before;
        self.editor.go_to(offset..offset);
    }
}

impl Engine {
    fn new(id: Id, language: &dyn Language) -> Self {
        if language.only_draws() {
            Self::Drawing(Sketch::new(fresh_seed()), Box::new(Canvas::new(id.with("canvas"))))
        } else {
            Self::Console(Script::default())
        }
    }
}

fn snapshot(document: &Document, editor: &Editor) -> Snapshot {
    let (name, path, buffer) = (document.name.clone(), document.path.clone(), &editor.buffer);
    Snapshot { name, path, language: editor.language(), text: buffer.text().to_owned(), revision: buffer.revision() }
}

/// The bytes of a span, if it is in the tab's own text.
pub fn own_range(span: Span) -> Option<Range<usize>> {
    (span.file == FileId::default()).then(|| span.range())
}
