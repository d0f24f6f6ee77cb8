//! A Turtle program beside its picture, and what leads from each to the other.

use std::ops::Range;

use egui::{Align2, FontId, Rect, Ui, vec2};

use super::{EDITOR_WIDTH, SIDE_WIDTH, STAGE_WIDTH, Workspace, inspector, side_panel, sliders};
use crate::app::canvas::Showing;
use crate::app::editor::{Editor, Marks};
use crate::app::runs::Progress;
use crate::app::tab::{Content, Engine, own_range};
use crate::app::theme::Palette;
use crate::app::widgets::pane::{self, Pane, Side};
use crate::pen::show_number;
use crate::source::{FileId, Span};

impl Workspace<'_> {
    pub(super) fn show_drawing(&mut self, ui: &mut Ui, mut free: Rect) {
        let (layout, whole) = (self.settings.layout, free.size());
        let side = (layout.inspector && self.has_room).then(|| {
            let width = layout.inspector_width.unwrap_or((whole.x * 0.17).clamp(196.0, 260.0));
            Pane::cut(&mut free, Side::Right, width, [SIDE_WIDTH, EDITOR_WIDTH + STAGE_WIDTH])
        });
        let height = layout.console_height.unwrap_or((whole.y * 0.17).clamp(96.0, 170.0));
        let console = Pane::cut(&mut free, Side::Bottom, height, [30.0, 180.0]);
        let width = layout.editor_width.unwrap_or((free.width() * 0.44).min(680.0));
        let editor = (self.tab.content == Content::Program)
            .then(|| Pane::cut(&mut free, Side::Left, width, [EDITOR_WIDTH, STAGE_WIDTH]));

        if let Some(editor) = &editor {
            self.show_turtle_text(ui, editor.rect);
        }
        self.show_canvas(ui, free);
        self.show_console(ui, console.rect);
        if let Some(side) = &side {
            side_panel(ui, side.rect, |ui| self.show_turtle_panel(ui));
        }
        let layout = &mut self.settings.layout;
        editor.inspect(|pane| pane.divide(ui, tr!("Width of the editor"), &mut layout.editor_width));
        console.divide(ui, tr!("Height of the console"), &mut layout.console_height);
        side.inspect(|pane| pane.divide(ui, tr!("Width of the side panel"), &mut layout.inspector_width));
    }

    fn show_turtle_text(&mut self, ui: &mut Ui, rect: Rect) {
        let Engine::Drawing(sketch, canvas) = &self.tab.engine else { return };
        let (revision, frame) = (self.tab.editor.buffer.revision(), &canvas.frame);
        let recorded = sketch.recorded(revision).and(sketch.progress.as_deref());
        let running = recorded.and(frame.moment.command).filter(|_| !frame.is_at_end).and_then(own_range);
        let marks = Marks {
            faults: sketch.faults(revision).into_iter().filter(|fault| own_range(fault.span).is_some()).collect(),
            running: running.clone(),
            hovered: recorded.zip(canvas.hovered).and_then(|(recorded, command)| command_range(recorded, command)),
            values: frame.moment.variables.iter().map(|(name, value)| (name.as_str(), show_number(*value))).collect(),
        };
        self.tab.editor.show(&mut pane::within(ui, "editor", rect), &marks, self.settings.text_size, self.workers);
        if sketch.progress.as_ref().is_some_and(|progress| canvas.is_slow(progress, &self.settings.canvas)) {
            self.follow(running);
        }
        self.zoom_text(ui, rect);
    }

    fn show_canvas(&mut self, ui: &mut Ui, rect: Rect) {
        let mut settings = self.tab.looks(&self.settings.canvas);
        let (Engine::Drawing(sketch, canvas), editor) = (&mut self.tab.engine, &mut self.tab.editor) else { return };
        let recorded = sketch.recorded(editor.buffer.revision()).and(sketch.progress.as_deref());
        let is_editing = ui.memory(|memory| memory.has_focus(editor.id));
        let lit = recorded.filter(|_| settings.light_strokes && is_editing).and_then(|run| pointed_code(editor, run));
        let showing = Showing { progress: sketch.progress.as_ref(), is_outdated: sketch.is_broken(), lit };
        let was = (canvas.hovered, canvas.frame.moment.step);
        let mut inner = pane::within(ui, "canvas", rect);
        let clicked = canvas.show(&mut inner, &showing, &mut settings, self.workers);
        if let Some(range) = recorded.zip(clicked).and_then(|(recorded, command)| command_range(recorded, command)) {
            editor.go_to(range.start..range.start);
            editor.focus(ui);
        }
        // The editor has been painted already, and must hear of this.
        if clicked.is_some() || was != (canvas.hovered, canvas.frame.moment.step) {
            ui.request_repaint();
        }

        let hovered = recorded.zip(canvas.hovered).and_then(|(recorded, command)| command_range(recorded, command));
        let caption = match hovered {
            _ if sketch.is_broken() && sketch.progress.is_some() => Some(tr!("Last drawing before the fault")),
            Some(range) => {
                let command = editor.buffer.text()[range.clone()].lines().next().unwrap_or_default();
                let command: String = command.chars().take(40).collect();
                Some(tr!("Line {line}: {command}", line = editor.buffer.line_of(range.start) + 1, command = command))
            }
            None if showing.lit.is_some() && canvas.has_lit_strokes() => {
                Some(tr!("Strokes of the command at the caret"))
            }
            None => None,
        };
        caption.into_iter().for_each(|caption| paint_caption(&inner, rect, caption));
        self.tab.keep_looks(settings, &mut self.settings.canvas);
    }

    fn show_turtle_panel(&mut self, ui: &mut Ui) {
        if self.tab.content == Content::Program {
            sliders::show(ui, &mut self.tab.editor);
        }
        let Engine::Drawing(sketch, canvas) = &self.tab.engine else { return };
        let Some(progress) = &sketch.progress else { return };
        let sources = progress.program.as_ref().map(|program| &program.sources);
        self.wishes.extend(inspector::show_moment(ui, &canvas.frame, sources));
    }
}

fn command_range(progress: &Progress, origin: u32) -> Option<Range<usize>> {
    own_range(progress.origins.span(origin)?)
}

/// The command at the caret or, on a procedure's name, that procedure.
fn pointed_code(editor: &Editor, progress: &Progress) -> Option<Span> {
    let caret = editor.pointed_at()?;
    let definition = editor.function_at(caret).and_then(|name| editor.outline()?.definition(name));
    Some(Span::new(FileId::default(), progress.replay.command_at(definition.map_or(caret, |name| name.start))?))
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
