//! The console: what a run writes, and the line on which the user answers it.

mod log;
mod prompt;
mod report;
mod rows;

use std::ops::Range;
use std::sync::Arc;

use egui::containers::scroll_area::ScrollSource;
use egui::{CursorIcon, Event, Id, Pos2, Rect, Response, Role, ScrollArea, Sense, Ui, Vec2, WidgetInfo, vec2};

use self::log::LogPosition;
pub use self::log::{Log, LogStyle, ReportedFile, ReportedPlace, SharedLog};
pub use self::prompt::Listening;
use self::prompt::Prompt;
pub use self::report::{ENTRY_NAME, RunEnd, place_of};
use self::rows::Rows;
use super::command::Command;
use super::jobs::lock;
use super::theme::Palette;
use super::widgets::cells::{self, CellGrid};
use super::widgets::speech;
use crate::runtime::{Input, Language};

/// Around the text, in points.
const MARGIN: Vec2 = Vec2::new(12.0, 6.0);

pub struct Console {
    id: Id,
    log: SharedLog,
    rows: Rows,
    /// Its fixed end, then the end that follows the pointer.
    selection: Option<[LogPosition; 2]>,
    prompt: Prompt,
    jumps_to_end: bool,
    /// Whether the run has asked for input yet.
    has_asked: bool,
}

/// What the user asks for in the console.
pub enum ConsoleRequest {
    Entry(String),
    Input(Input),
    Visit(Arc<ReportedPlace>),
}

/// Where the rows are on the screen.
struct RowGeometry<'a> {
    grid: &'a CellGrid,
    /// The top left corner of the first row.
    corner: Pos2,
}

impl Console {
    pub fn new(id: Id) -> Self {
        let (log, rows, prompt) = Default::default();
        Self { id, log, rows, selection: None, prompt, jumps_to_end: false, has_asked: false }
    }

    pub fn log(&self) -> &SharedLog {
        &self.log
    }

    /// Shows another run's log.
    pub fn switch_to(&mut self, log: &SharedLog) {
        if !Arc::ptr_eq(&self.log, log) {
            (self.log, self.rows, self.selection, self.jumps_to_end) = (Arc::clone(log), Rows::default(), None, true);
            self.has_asked = false;
            self.prompt.abandon();
        }
    }

    /// True the first time that a run waits for input.
    pub fn starts_waiting(&mut self, is_waiting: bool) -> bool {
        is_waiting && !std::mem::replace(&mut self.has_asked, true)
    }

    pub fn text(&self) -> String {
        let log = lock(&self.log);
        log.text(log.whole())
    }

    pub fn prompt_id(&self) -> Id {
        self.id.with("prompt")
    }

    pub fn focus(&self, context: &egui::Context) {
        context.memory_mut(|memory| memory.request_focus(self.prompt_id()));
    }

    /// Fills `ui`.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        language: &dyn Language,
        listening: Listening,
        text_size: f32,
    ) -> Option<ConsoleRequest> {
        let (grid, area) = (CellGrid::new(ui, text_size - 1.0), ui.available_rect_before_wrap());
        ui.painter().rect_filled(area, 0.0, Palette::of(ui).page);
        let shared = Arc::clone(&self.log);
        let mut log = lock(&shared);
        let typed = self.prompt.next_request(&mut log, language, listening);
        let width = (((area.width() - 2.0 * MARGIN.x) / grid.cell.x) as usize).max(10);
        self.rows.update(&log, width);

        // The user types right after the last line, unless little of that row is left.
        let last = self.rows.row(&log, usize::MAX);
        let used = log.line(last.line).columns - last.column;
        let (prompt_row, prompt_column) =
            if used + 8 > width { (self.rows.count(), 0) } else { (self.rows.count() - 1, used) };
        let height = (prompt_row + 1) as f32 * grid.cell.y + 2.0 * MARGIN.y;
        let mut scroll =
            ScrollArea::vertical().id_salt(self.id).auto_shrink(false).animated(false).stick_to_bottom(true);
        if std::mem::take(&mut self.jumps_to_end) || typed.is_some() {
            scroll = scroll.vertical_scroll_offset((height - area.height()).max(0.0));
        }
        let scroll =
            scroll.scroll_source(ScrollSource::SCROLL_BAR | ScrollSource::MOUSE_WHEEL).min_scrolled_height(0.0);
        let output = scroll.show_viewport(ui, |ui, viewport| {
            ui.set_min_height(height);
            let page = RowGeometry { grid: &grid, corner: area.min + MARGIN - viewport.min.to_vec2() };
            let response = ui.interact(area, self.id, Sense::CLICK | Sense::DRAG);
            let visited = self.read_pointer(ui, &response, &page, &log);
            let visible = page.row_at(area.top())..(page.row_at(area.bottom()) + 1).min(self.rows.count());
            self.paint(ui, &page, &log, visible.clone());
            self.announce(ui, &response, &page, &log, visible.start);
            self.offer_copy(ui, &response, &mut log);
            let field = grid.rect(page.origin(prompt_row), prompt_column..width);
            self.jumps_to_end |= self.prompt.show(ui, self.prompt_id(), field, &grid, language, listening);
            // After the prompt, which lets go of the focus at a click beside it.
            if response.interact_pointer_pos().is_some() && visited.is_none() {
                self.focus(ui);
            }
            visited
        });
        if self.jumps_to_end || typed.is_some() || self.prompt.has_waiting_lines(listening) {
            ui.request_repaint();
        }
        typed.or(output.inner.map(ConsoleRequest::Visit))
    }

    /// Gives the place of a fault that was clicked.
    fn read_pointer(
        &mut self,
        ui: &Ui,
        response: &Response,
        page: &RowGeometry<'_>,
        log: &Log,
    ) -> Option<Arc<ReportedPlace>> {
        let pointer = response.interact_pointer_pos().or(response.hover_pos())?;
        let spot = self.spot_at(page, log, pointer);
        let line = log.line(spot.line);
        let place = line.place.clone().filter(|_| page.row_at(pointer.y) < self.rows.count());
        ui.set_cursor_icon(if place.is_some() && !response.dragged() {
            CursorIcon::PointingHand
        } else {
            CursorIcon::Text
        });
        let spots = |bytes: Range<usize>| Some([bytes.start, bytes.end].map(|offset| LogPosition { offset, ..spot }));
        if response.triple_clicked() {
            self.selection = spots(0..line.text.len());
        } else if response.double_clicked() {
            self.selection = spots(cells::word_at(&line.text, spot.offset));
        } else if response.clicked() {
            self.selection = None;
            if place.is_some() {
                return place;
            }
        } else if response.dragged_by(egui::PointerButton::Primary) {
            let origin = || self.spot_at(page, log, pointer - response.total_drag_delta().unwrap_or_default());
            self.selection = Some([
                self.selection.filter(|_| !response.drag_started()).map_or_else(origin, |[fixed, _]| fixed),
                spot,
            ]);
            ui.scroll_with_delta(vec2(0.0, (response.rect.y_range().clamp(pointer.y) - pointer.y) / 2.0));
        }
        None
    }

    fn spot_at(&self, page: &RowGeometry<'_>, log: &Log, point: Pos2) -> LogPosition {
        let row = self.rows.row(log, page.row_at(point.y));
        let column = row.column as f32 + (point.x - page.corner.x) / page.grid.cell.x;
        LogPosition {
            line: row.line,
            offset: cells::offset_at(&log.line(row.line).text, column).clamp(row.bytes.start, row.bytes.end),
        }
    }

    fn selected(&self) -> Option<Range<LogPosition>> {
        self.selection
            .filter(|[fixed, moving]| fixed != moving)
            .map(|[fixed, moving]| fixed.min(moving)..fixed.max(moving))
    }

    fn offer_copy(&mut self, ui: &Ui, response: &Response, log: &mut Log) {
        let has_focus = ui.memory(|memory| memory.has_focus(self.prompt_id()));
        if let Some(range) =
            self.selected().filter(|_| has_focus && ui.input(|input| input.events.contains(&Event::Copy)))
        {
            ui.copy_text(log.text(range));
        }
        response.context_menu(|ui| {
            let item = |ui: &mut Ui, label: String, is_enabled| {
                let is_clicked = ui.add_enabled(is_enabled, egui::Button::new(label)).clicked();
                if is_clicked {
                    ui.close();
                }
                is_clicked
            };
            if item(ui, tr!("Copy"), self.selected().is_some()) {
                ui.copy_text(log.text(self.selected().unwrap_or(log.whole())));
            }
            if item(ui, tr!("Paste"), true) {
                self.focus(ui);
                ui.send_viewport_cmd(egui::ViewportCommand::RequestPaste);
            }
            if item(ui, tr!("Select all"), true) {
                self.selection = Some([log.whole().start, log.whole().end]);
                self.focus(ui);
            }
            if item(ui, Command::ClearConsole.label(), true) {
                log.clear();
            }
        });
    }

    fn paint(&self, ui: &Ui, page: &RowGeometry<'_>, log: &Log, visible: Range<usize>) {
        let (painter, palette) = (ui.painter(), Palette::of(ui));
        for number in visible {
            let row = self.rows.row(log, number);
            let line = log.line(row.line);
            let origin = page.origin(number) - vec2(row.column as f32 * page.grid.cell.x, 0.0);
            let on_row = |bytes: Range<usize>| {
                bytes.start.clamp(row.bytes.start, row.bytes.end)..bytes.end.clamp(row.bytes.start, row.bytes.end)
            };
            let column = |offset: usize| cells::advance(0, &line.text[..offset]);
            let rect =
                |bytes: &Range<usize>| -> Rect { page.grid.rect(origin, column(bytes.start)..column(bytes.end)) };
            if let Some(selected) = self.selected() {
                painter.rect_filled(rect(&on_row(line.part(row.line, &selected))), 2.0, palette.selection);
            }
            for (bytes, style) in
                line.runs().map(|(bytes, style)| (on_row(bytes), style)).filter(|(bytes, _)| !bytes.is_empty())
            {
                let color = match style {
                    LogStyle::Output(color) => palette.output(color),
                    LogStyle::Typed => palette.blue,
                    LogStyle::Note | LogStyle::Link => palette.weak,
                    LogStyle::Fault(severity) => palette.severity(severity),
                    LogStyle::Hint => palette.accent,
                };
                if style == LogStyle::Link {
                    painter.hline(rect(&bytes).x_range(), rect(&bytes).bottom() - 2.0, (1.0, color));
                }
                page.grid.paint(painter, origin, column(bytes.start), &line.text[bytes], color);
            }
        }
    }

    /// Screen readers get the lines around those in view.
    fn announce(&mut self, ui: &mut Ui, response: &Response, page: &RowGeometry<'_>, log: &Log, first_row: usize) {
        response.widget_info(|| WidgetInfo::labeled(Role::Document, true, tr!("Console output")));
        ui.accesskit_node_builder(self.id, |node| node.set_read_only());
        let (held, top) = (log.lines(), self.rows.row(log, first_row).line);
        let line = |index: usize| {
            let number = held.start + index;
            let origin = page.origin(first_row) + vec2(0.0, (number as f32 - top as f32) * page.grid.cell.y);
            speech::SpokenLine { number, text: &log.line(number).text, origin }
        };
        let lines = speech::lines_around(top.saturating_sub(held.start), held.len()).map(line);
        let end = LogPosition { line: held.end - 1, offset: log.line(held.end - 1).text.len() };
        let place = |spot: LogPosition| speech::SpokenPosition {
            line: spot.line,
            byte: spot.offset.min(log.line(spot.line).text.len()),
        };
        if let Some(asked) =
            speech::speak(ui, self.id, page.grid, lines, Some(self.selection.unwrap_or([end; 2]).map(place)))
        {
            self.selection = Some(asked.map(|place| LogPosition { line: place.line, offset: place.byte }));
        }
    }
}

impl RowGeometry<'_> {
    fn origin(&self, row: usize) -> Pos2 {
        self.corner + vec2(0.0, row as f32 * self.grid.cell.y)
    }

    fn row_at(&self, y: f32) -> usize {
        ((y - self.corner.y) / self.grid.cell.y) as usize
    }
}
