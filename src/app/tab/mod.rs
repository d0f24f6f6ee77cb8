//! One open program: its file, its editor, its console, its canvas, and what runs it.

mod model;
mod running;

use std::io::Read;
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use egui::Id;

pub use self::model::ModelFile;
use self::model::TabModel;
use super::canvas::Canvas;
use super::command::Command;
use super::console::Console;
use super::dialogs::export::Choices;
use super::document::Document;
use super::editor::{Editor, UndoGrouping};
use super::jobs::{Workers, lock};
use super::runs::{OpenScript, Progress, Runner, State, TypedCommands};
use super::storage::drafts::Draft;
use super::storage::settings::{CanvasSettings, Looks};
use super::storage::stored::StoredPath;
use crate::drawing::Rgb;
use crate::export::{Format, Recipe};
use crate::lang;
use crate::runtime::{Dialect, Imports, Language, Step, fresh_seed};
use crate::source::{FileId, Position, Sources, unify_line_ends};

pub struct Tab {
    pub id: Id,
    pub document: Document,
    pub editor: Editor,
    pub console: Console,
    pub runner: Runner,
    pub content: TabContent,
    pub dialect: Dialect,
    /// `None` while it has those of the settings.
    pub own_looks: Option<Looks>,
    /// What the export dialog starts from.
    pub last_export: Option<Choices>,
    /// What the editor last scrolled to, as the run went on.
    pub followed: Option<Range<usize>>,
    /// The scripts of every tab, which this one may import.
    pub open_files: Arc<[OpenScript]>,
    /// Whose run it shows, when another tab's program imports its file.
    pub importer: Importer,
    /// Shown only while [`Self::canvas`] gives it.
    pub canvas: Box<Canvas>,
    pub model: TabModel,
    seed: u64,
    /// Whether the next run that is asked for must repeat the seed and the answers, and not take new ones.
    must_repeat: bool,
    /// The Live switch of a script.
    is_live: bool,
    /// The imports that came with it out of a picture.
    carried: Option<Arc<Imports>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TabContent {
    Program,
    /// Primitives with no text behind them.
    Stream,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Importer {
    /// Any tab whose run imports it, as long as it has no run of its own.
    Any,
    /// The tab whose run led here.
    Tab(Id),
    /// The user wants it on its own.
    None,
}

impl Tab {
    pub fn new(document: Document, text: String, language: &'static dyn Language) -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        let id = Id::unique(("tab", NEXT.fetch_add(1, Ordering::Relaxed)));
        Self {
            id,
            document,
            editor: Editor::new(id.with("editor"), text, language),
            console: Console::new(id.with("console")),
            runner: Runner::default(),
            content: TabContent::Program,
            dialect: Dialect::default(),
            own_looks: None,
            last_export: None,
            followed: None,
            open_files: Arc::default(),
            importer: Importer::Any,
            canvas: Box::new(Canvas::new(id.with("canvas"))),
            model: TabModel::default(),
            seed: fresh_seed(),
            must_repeat: false,
            is_live: false,
            carried: None,
        }
    }

    /// A text that is in no file, and can be closed without a question until it is edited.
    pub fn copy_of(name: String, text: &str, language: &'static dyn Language) -> Self {
        Self::new(Document::unsaved(name, text.to_owned()), text.to_owned(), language)
    }

    pub fn of_stream(input: Box<dyn Read + Send>, workers: &Workers) -> Self {
        let tab = Self::copy_of(tr!("standard input"), "", lang::DEFAULT);
        Self { runner: Runner::of_stream(input, workers), content: TabContent::Stream, ..tab }
    }

    /// The program that a picture carried, under the picture's `name`. A script waits to be run.
    pub fn of_recipe(name: &str, format: Format, recipe: Recipe) -> Result<Self, String> {
        let language = lang::of_recipe(&recipe, name)?;
        let Recipe { program, seed, imports, answers, settings, .. } = recipe;
        let name = Path::new(name).with_extension(language.syntax().extension).to_string_lossy().into_owned();
        let mut tab = Self::copy_of(name, &unify_line_ends(&program), language);
        tab.set_seed(seed);
        tab.runner.answers = answers;
        tab.own_looks =
            Some(Looks { background: settings.background.unwrap_or(Rgb::WHITE), pen_width: settings.pen_width });
        tab.last_export = Some(Choices::new(format, settings));
        lock(tab.console.log()).list_imports(&imports);
        tab.carried = Some(Arc::new(imports));
        Ok(tab)
    }

    pub fn of_draft(draft: Draft) -> Self {
        let document = Document {
            path: draft.path.map(|path| path.0),
            format: draft.format,
            ..Document::unsaved(draft.name, draft.base)
        };
        let tab = Self::new(document, draft.text, lang::by_id(&draft.language).unwrap_or(lang::DEFAULT));
        Self { own_looks: draft.looks.map(Looks::made_sane), seed: draft.seed, ..tab }
    }

    /// The seed of a live text. A script that is run on request takes a new one each time.
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Typed commands come back as the end of the text.
    pub fn draft(&self) -> Draft {
        Draft {
            name: self.document.name.clone(),
            path: self.document.path.clone().map(StoredPath),
            language: self.language().syntax().id.to_owned(),
            format: self.document.format,
            seed: self.seed,
            looks: self.own_looks,
            text: self.text().to_owned() + &TypedCommands::sequel(self.text(), self.runner.typed.kept()),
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
            self.keep_typed_commands();
            self.editor.set_language(language);
            (self.runner, self.console) = (Runner::default(), Console::new(self.id.with("console")));
            self.set_live(false);
            if self.document.path.is_none() {
                let name = Path::new(&self.document.name).with_extension(language.syntax().extension);
                self.document.name = name.to_string_lossy().into_owned();
            }
        }
    }

    pub fn is_unsaved(&self) -> bool {
        self.document.lacks(self.text()) || !self.runner.typed.kept().is_empty()
    }

    /// Moves the commands typed in the console to the end of the text, as one edit.
    pub fn keep_typed_commands(&mut self) {
        let typed = std::mem::take(&mut self.runner.typed);
        let sequel = TypedCommands::sequel(self.text(), typed.kept());
        if !sequel.is_empty() {
            let end = self.text().len();
            self.editor.buffer.replace(end..end, &sequel, UndoGrouping::Alone);
            self.editor.scroll_to(end + sequel.len());
        }
    }

    pub fn discard_typed_commands(&mut self) {
        self.runner.typed = TypedCommands::default();
        self.runner.recheck();
    }

    /// `None` for a script that has not asked for the turtle.
    pub fn canvas(&self) -> Option<&Canvas> {
        (self.language().only_draws() || self.runner.has_canvas()).then_some(&*self.canvas)
    }

    pub fn progress(&self) -> Option<&Arc<Progress>> {
        self.runner.progress.as_ref()
    }

    /// Whether the drawing is that of another text than the tab now holds.
    pub fn is_drawing_outdated(&self) -> bool {
        let program = self.progress().and_then(|progress| progress.sources.get(FileId::default()));
        program.is_some_and(|program| program.text != self.text() && self.editor.swept().is_none())
    }

    /// Which of a run's `sources` this tab's text is, for a run of tab `owner`. `None` once it has been edited.
    pub fn file_among(&self, sources: &Sources, owner: Id) -> Option<FileId> {
        let mut files =
            sources.iter().skip(usize::from(owner != self.id)).take(if owner == self.id { 1 } else { usize::MAX });
        files.find(|source| source.text == self.text()).map(|source| source.id)
    }

    /// Whether it can be paused and stepped.
    pub fn has_debugger(&self) -> bool {
        !self.language().only_draws()
    }

    /// Whether this tab can carry out `command`. If [`Command::is_for_the_run`], ask the tab whose run is shown.
    pub fn allows(&self, command: Command) -> bool {
        let (has_text, state) = (self.content == TabContent::Program, self.runner.state());
        let is_paused = matches!(state, State::Paused(_));
        match command {
            Command::Edit(action) => has_text && self.editor.allows(action),
            Command::Save | Command::SaveAs | Command::SaveByPath | Command::Run => has_text,
            Command::Export | Command::CopyPicture => {
                self.progress().is_some_and(|progress| !progress.drawing.is_empty())
            }
            Command::Fit | Command::HomeView => self.canvas().is_some(),
            Command::NewSeed => has_text && self.canvas().is_some(),
            Command::Timeline(_) => self.progress().is_some(),
            Command::Stop => self.is_running() || self.editor.swept().is_some(),
            Command::Pause => self.has_debugger() && matches!(state, State::Running),
            Command::Continue | Command::Step(Step::Out) => is_paused,
            Command::Step(_) => is_paused || (self.has_debugger() && !self.is_running()),
            Command::ToggleBreakpoint => self.has_debugger(),
            _ => true,
        }
    }

    /// The canvas settings that hold for this tab.
    pub fn looks(&self, settings: &CanvasSettings) -> CanvasSettings {
        match self.own_looks {
            Some(Looks { background, pen_width }) => CanvasSettings { background, pen_width, ..*settings },
            None => *settings,
        }
    }

    /// Stores what the user has made of [`Self::looks`]: the background and the pen here, the rest in the settings.
    pub fn keep_looks(&mut self, chosen: CanvasSettings, settings: &mut CanvasSettings) {
        let (own, was) = (Looks::of(&chosen), Looks::of(&self.looks(settings)));
        if own != was {
            self.own_looks = Some(own);
        }
        *settings = CanvasSettings { background: settings.background, pen_width: settings.pen_width, ..chosen };
    }

    pub fn go_to(&mut self, position: Position) {
        let (buffer, line) = (&self.editor.buffer, position.line.saturating_sub(1));
        let before: usize = buffer.line(line).chars().take(position.column.saturating_sub(1)).map(char::len_utf8).sum();
        let offset = buffer.line_range(line).start + before;
        self.editor.go_to(offset..offset);
    }
}
