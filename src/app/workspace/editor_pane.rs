//! The text in front, with what the run has to point out in it.

use std::ops::Range;

use egui::{Rect, Ui};

use super::{WindowRequest, Workspace};
use crate::app::console::{ReportedFile, place_of};
use crate::app::editor::Marks;
use crate::app::runs::State;
use crate::app::tab::Tab;
use crate::app::widgets::pane;
use crate::pen::show_number;
use crate::source::{Sources, Span};

impl Workspace<'_> {
    pub(super) fn show_editor(&mut self, ui: &mut Ui, rect: Rect) {
        let (tab, front) = (&*self.tab, self.front());
        let (frame, progress) = (&tab.canvas.frame, tab.progress());
        let (running, values) = match (tab.runner.state(), progress) {
            (State::Paused(paused), _) => {
                // In another file, the line to mark is the call that leads there.
                let range = self.first_in_front(paused.calls().iter().map(|call| call.span), tab.runner.sources());
                let values = paused.variables().map(|variable| (variable.name.clone(), variable.value.clone()));
                (range.map(|range| first_line(front, range)), values.collect())
            }
            (_, Some(progress)) => {
                let command = frame.moment.command.filter(|_| !frame.is_at_end);
                let values = frame.moment.variables.iter().map(|(name, value)| (name.clone(), show_number(*value)));
                (self.first_in_front(command, &progress.sources), values.collect())
            }
            _ => (None, Vec::new()),
        };
        let hovered = progress
            .zip(tab.canvas.hovered)
            .and_then(|(progress, origin)| self.first_in_front(progress.origins.spans(origin), &progress.sources));
        let faults: Vec<_> = tab.faults_in(front).into_iter().cloned().collect();
        let is_readable = progress.is_none_or(|progress| tab.canvas.is_slow(progress, &self.settings.canvas));

        let values = values.iter().map(|(name, value)| (name.as_str(), value.clone())).collect();
        let marks = Marks { faults: faults.iter().collect(), running: running.clone(), hovered, values };
        let (text_size, workers) = (self.settings.text_size, self.workers);
        let front = self.front_mut();
        front.editor.show(&mut pane::within(ui, "editor", rect), &marks, text_size, workers);
        if is_readable && front.followed != running {
            if let Some(place) = &running {
                front.editor.scroll_to(place.start);
            }
            front.followed = running;
        }
        self.follow_pause();
        self.zoom_text(ui, rect);
    }

    /// The bytes of the first of some spans that is in the text in front, unless that has been edited since.
    pub(super) fn first_in_front(
        &self,
        spans: impl IntoIterator<Item = Span>,
        sources: &Sources,
    ) -> Option<Range<usize>> {
        let file = self.front().file_among(sources, self.tab.id)?;
        spans.into_iter().find(|span| span.file == file).map(Span::range)
    }

    /// Brings to the front the file in which the run has just paused.
    fn follow_pause(&mut self) {
        let paused_at = self.tab.runner.take_new_pause();
        let Some(place) = paused_at.and_then(|span| place_of(span, self.tab.runner.sources())) else { return };
        let is_in_front = match &place.file {
            ReportedFile::Own => self.import.is_none(),
            ReportedFile::OnDisk(path) => self.front().document.is_at(path),
            ReportedFile::Carried(source) => self.import.is_some() && self.front().text() == source.text,
        };
        if !is_in_front {
            self.requests.push(WindowRequest::Visit(place));
        }
    }
}

fn first_line(tab: &Tab, range: Range<usize>) -> Range<usize> {
    let buffer = &tab.editor.buffer;
    range.start..range.end.min(buffer.line_range(buffer.line_of(range.start)).end)
}
