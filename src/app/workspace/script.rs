//! A console language's program beside its console.

use egui::{Rect, Ui};

use super::{EDITOR_WIDTH, SIDE_WIDTH, STAGE_WIDTH, Workspace, inspector, side_panel};
use crate::app::editor::Marks;
use crate::app::runs::State;
use crate::app::tab::{Engine, own_range};
use crate::app::widgets::pane::{self, Pane, Side};

impl Workspace<'_> {
    pub(super) fn show_script(&mut self, ui: &mut Ui, mut free: Rect) {
        let layout = self.settings.layout;
        let width = layout.editor_width.unwrap_or((free.width() * 0.5).min(820.0));
        let editor = Pane::cut(&mut free, Side::Left, width, [EDITOR_WIDTH, STAGE_WIDTH]);
        let is_inspected = self.tab.script().is_some_and(|script| script.last_pause.is_some());
        // Where the console is narrow, the inspector goes under it.
        let side = is_inspected.then(|| match free.width() > STAGE_WIDTH + SIDE_WIDTH + 100.0 {
            true => {
                Pane::cut(&mut free, Side::Right, layout.inspector_width.unwrap_or(250.0), [SIDE_WIDTH, STAGE_WIDTH])
            }
            false => Pane::cut(&mut free, Side::Bottom, layout.inspector_width.unwrap_or(250.0), [100.0, 120.0]),
        });

        self.show_script_text(ui, editor.rect);
        self.show_console(ui, free);
        if let (Some(side), Some(script)) = (&side, self.tab.script()) {
            side_panel(ui, side.rect, |ui| {
                if !matches!(script.state, State::Paused(_)) {
                    ui.disable();
                }
                let show = |paused| inspector::show_inspection(ui, paused, &script.sources);
                self.wishes.extend(script.last_pause.as_ref().and_then(show));
            });
        }
        let layout = &mut self.settings.layout;
        editor.divide(ui, tr!("Width of the editor"), &mut layout.editor_width);
        side.inspect(|pane| pane.divide(ui, tr!("Width of the side panel"), &mut layout.inspector_width));
    }

    fn show_script_text(&mut self, ui: &mut Ui, rect: Rect) {
        let Engine::Console(script) = &self.tab.engine else { return };
        let revision = self.tab.editor.buffer.revision();
        let paused = if let State::Paused(inspection) = &script.state { Some(inspection) } else { None };
        let frames = paused.and_then(|paused| paused.processes.first()).map_or(&[][..], |process| &process.frames);
        // Inside an import, the line to mark is the call that leads there.
        let running = frames.iter().find_map(|frame| own_range(frame.span)).filter(|_| script.runs(revision));
        let locals = frames.first().into_iter().flat_map(|frame| &frame.variables);
        let variables = locals.chain(paused.into_iter().flat_map(|paused| &paused.globals));
        let running = running.map(|range| {
            let buffer = &self.tab.editor.buffer;
            range.start..range.end.min(buffer.line_range(buffer.line_of(range.start)).end)
        });
        let marks = Marks {
            faults: script.faults(revision),
            running: running.clone(),
            hovered: None,
            values: variables.map(|variable| (variable.name.as_str(), variable.value.clone())).collect(),
        };
        self.tab.editor.show(&mut pane::within(ui, "editor", rect), &marks, self.settings.text_size, self.workers);
        self.follow(running);
        self.zoom_text(ui, rect);
    }
}
