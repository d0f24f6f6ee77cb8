//! The picture, and what leads from it to the text and back.

use std::ops::Range;

use egui::{Align2, FontId, Rect, Ui, vec2};

use super::{WindowRequest, Workspace, WorkspaceArea, verdict_bar};
use crate::app::canvas::{Canvas, CanvasContent};
use crate::app::console::place_of;
use crate::app::editor::Editor;
use crate::app::runs::{Progress, State};
use crate::app::storage::settings::Looks;
use crate::app::theme::Palette;
use crate::app::widgets::{self, pane};
use crate::source::{FileId, Span};

impl Workspace<'_> {
    pub(super) fn show_canvas(&mut self, ui: &mut Ui, mut rect: Rect) {
        self.requests.extend(verdict_bar::show(ui, &mut rect, self.tab));
        let model = self.tab.model.get().and_then(|model| model.as_ref().ok()).cloned();
        let (progress, mut settings) = (self.tab.progress().cloned(), self.tab.looks(&self.settings.canvas));
        let editor = &self.front().editor;
        let is_editing = settings.light_strokes && ui.memory(|memory| memory.has_focus(editor.id));
        let lit = progress.as_ref().filter(|_| is_editing).and_then(|progress| {
            pointed_code(editor, progress, self.front().file_among(&progress.sources, self.tab.id)?)
        });
        let is_broken = matches!(self.tab.runner.state(), State::Broken);
        let is_typing = editor.typing_at().is_some();
        let content = CanvasContent {
            progress: progress.as_ref(),
            is_outdated: is_broken,
            lit,
            is_typing,
            is_slider_playing: self.tab.editor.swept().is_some(),
            model: model.as_ref(),
            is_finished: !self.tab.is_running(),
        };

        let (canvas, mut inner) = (&mut self.tab.canvas, pane::within(ui, "canvas", rect));
        let seen = |canvas: &Canvas| (canvas.hovered, canvas.frame.moment.step, canvas.verdict().is_some());
        let was = seen(canvas);
        let clicked = canvas.show(&mut inner, &content, &mut settings, self.workers);
        // A canvas that is alone always has the focus.
        if let Some(lens) = canvas.lens.filter(|_| self.area != WorkspaceArea::CanvasAlone) {
            widgets::mark_focus(&inner, canvas.id, lens.rect);
        }
        // The editor has been painted already, and must hear of this.
        if clicked.is_some() || was != seen(canvas) {
            ui.request_repaint();
        }
        let becomes_default = std::mem::take(&mut canvas.wants_looks_as_default);
        self.tab.keep_looks(settings, &mut self.settings.canvas);
        if becomes_default {
            self.requests.push(WindowRequest::DefaultLooks(Looks::of(&settings)));
        }
        if let Some((progress, origin)) = progress.as_ref().zip(clicked) {
            self.go_to_origin(ui, progress, origin);
        }

        let hovered = progress.as_ref().zip(self.tab.canvas.hovered);
        let caption = match hovered.and_then(|(progress, origin)| self.describe(progress, origin)) {
            _ if is_broken && progress.is_some() => Some(tr!("Last drawing before the error")),
            Some(command) => Some(command),
            None if lit.is_some() && self.tab.canvas.has_lit_strokes() => {
                Some(tr!("Strokes of the command at the caret"))
            }
            None if self.tab.is_live() || self.tab.is_running() => None,
            None if progress.is_none() => Some(tr!("Press Run (F5) to draw")),
            None => {
                self.tab.is_drawing_outdated().then(|| tr!("Drawn before your edits. Press Run (F5), or tick Live"))
            }
        };
        if let Some(caption) = caption {
            paint_caption(&inner, rect, caption);
        }
    }

    fn go_to_origin(&mut self, ui: &Ui, progress: &Progress, origin: u32) {
        let Some(span) = progress.origins.span(origin) else { return };
        match self.first_in_front([span], &progress.sources) {
            Some(range) => {
                let editor = &mut self.front_mut().editor;
                editor.go_to(range.start..range.start);
                editor.focus(ui);
            }
            // The text in front has been edited since.
            None if self.import.is_none() && span.file == FileId::default() => {}
            None => self.requests.extend(place_of(span, &progress.sources).map(WindowRequest::Visit)),
        }
    }

    /// The place and the start of the command that drew a mark.
    fn describe(&self, progress: &Progress, origin: u32) -> Option<String> {
        let span = progress.origins.span(origin)?;
        let source = progress.sources.get(span.file)?;
        let command: String = source.text.get(span.range())?.lines().next()?.chars().take(40).collect();
        let line = source.line(span.start);
        Some(match self.first_in_front([span], &progress.sources) {
            Some(_) => tr!("Line {line}: {command}", line = line, command = command),
            None if place_of(span, &progress.sources).is_none() => tr!("In the console: {command}", command = command),
            None => {
                let name = std::path::Path::new(&source.name).file_name().unwrap_or_default().display();
                tr!("{name}, line {line}: {command}", name = name, line = line, command = command)
            }
        })
    }
}

/// The command at the caret or, on a procedure's name, that procedure.
fn pointed_code(editor: &Editor, progress: &Progress, file: FileId) -> Option<Span> {
    let caret = editor.pointed_at()?;
    let outline = || editor.language().outline(editor.buffer.text(), editor.tokens());
    let definition = editor.function_at(caret).and_then(|name| outline()?.definition(name));
    let offset = definition.map_or(caret, |name| name.start);
    let known = if editor.language().only_draws() {
        progress.replay.command_at(offset)
    } else {
        progress.origins.innermost_at(file, offset).map(Span::range).or_else(|| block_at(editor, offset))
    };
    Some(Span::new(file, known?))
}

/// The line that holds `offset`, with the deeper lines that follow it.
fn block_at(editor: &Editor, offset: usize) -> Option<Range<usize>> {
    let (buffer, first) = (&editor.buffer, editor.buffer.line_of(offset));
    let depth = |line| buffer.line(line).find(|character: char| !character.is_whitespace());
    let own = depth(first)?;
    let last = (first + 1..buffer.line_count()).take_while(|&line| depth(line).is_none_or(|depth| depth > own)).last();
    Some(buffer.line_range(first).start..buffer.line_range(last.unwrap_or(first)).end)
}

/// A few words in the canvas's corner, on what it shows.
fn paint_caption(ui: &Ui, canvas: Rect, text: String) {
    let palette = Palette::of(ui);
    let galley = ui.painter().layout(text, FontId::proportional(12.0), palette.text, canvas.width() - 84.0);
    let rect = Align2::LEFT_TOP.anchor_size(canvas.min + vec2(18.0, 13.0), galley.size());
    ui.painter().rect(
        rect.expand2(vec2(9.0, 5.0)),
        6.0,
        palette.chrome,
        (1.0, palette.border),
        egui::StrokeKind::Inside,
    );
    ui.painter().galley(rect.min, galley, palette.text);
}
