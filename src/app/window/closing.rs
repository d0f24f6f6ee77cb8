//! Closing tabs or the window, with one question about all the edits that would be lost.

use egui::{Id, ScrollArea, Ui, ViewportCommand};

use super::Window;
use crate::app::dialogs::{DialogOutcome, question};
use crate::app::tab::Tab;
use crate::app::widgets;
use crate::lang;

pub struct Closing {
    /// `None` for the whole window.
    tabs: Option<Vec<Id>>,
    /// Those that the user has left out of the saving, while the question is open.
    unticked: Vec<Id>,
    /// Those whose edits the user has let go.
    abandoned: Vec<Id>,
}

#[derive(Clone, Copy)]
enum ClosingAnswer {
    Save,
    Discard,
    Cancel,
}

impl Closing {
    fn takes(&self, tab: &Tab) -> bool {
        self.tabs.as_ref().is_none_or(|tabs| tabs.contains(&tab.id))
    }
}

impl Window {
    pub(super) fn close_tabs(&mut self, is_chosen: impl Fn(Id) -> bool) {
        let tabs = self.tabs.iter().map(|tab| tab.id).filter(|&id| is_chosen(id)).collect();
        self.closing = Some(Closing { tabs: Some(tabs), unticked: Vec::new(), abandoned: Vec::new() });
        self.context.request_repaint();
    }

    pub(super) fn quit(&mut self) {
        self.closing = Some(Closing { tabs: None, unticked: Vec::new(), abandoned: Vec::new() });
    }

    /// Whether it has edits that the user has not let go.
    pub(super) fn is_at_risk(&self, tab: &Tab) -> bool {
        tab.is_unsaved() && !self.closing.as_ref().is_some_and(|closing| closing.abandoned.contains(&tab.id))
    }

    /// The system asks even while the window is minimised, and the question must then be seen.
    pub(super) fn answer_close_request(&mut self) {
        let is_asked = self.context.input(|input| input.viewport().close_requested());
        if is_asked && self.tabs.iter().any(|tab| self.is_at_risk(tab)) {
            self.context.send_viewport_cmd(ViewportCommand::CancelClose);
            self.dialog = None;
            self.to_save.clear();
            self.quit();
            self.come_to_front();
        }
    }

    pub(super) fn go_on_closing(&mut self, ui: &Ui) {
        let Some(closing) = self.closing.as_ref().filter(|_| self.dialog.is_none() && self.to_save.is_empty()) else {
            return;
        };
        let is_at_risk = |&index: &usize| closing.takes(&self.tabs[index]) && self.is_at_risk(&self.tabs[index]);
        let at_risk: Vec<_> = (0..self.tabs.len()).filter(is_at_risk).collect();
        if !at_risk.is_empty() {
            self.ask_before_closing(ui, &at_risk);
        } else if let Some(tabs) = closing.tabs.clone() {
            self.closing = None;
            self.remove(&tabs);
        } else {
            ui.send_viewport_cmd(ViewportCommand::Close);
        }
    }

    fn ask_before_closing(&mut self, ui: &Ui, at_risk: &[usize]) {
        if !at_risk.contains(&self.active) {
            self.active = at_risk[0];
        }
        let labels = self.labels();
        let Some(closing) = &mut self.closing else { return };
        let edited: Vec<_> = at_risk.iter().map(|&index| (self.tabs[index].id, labels[index].to_string())).collect();
        let answers = [
            (tr!("Save and close"), ClosingAnswer::Save),
            (tr!("Don't save"), ClosingAnswer::Discard),
            (tr!("Cancel"), ClosingAnswer::Cancel),
        ];
        let list = |ui: &mut Ui| list_edited(ui, &edited, &mut closing.unticked);
        let outcome = question::ask_in(ui, &tr!("Save before closing?"), question::WIDTH, &answers, list);
        let edited = edited.into_iter().map(|(id, _)| id);
        match outcome {
            DialogOutcome::Open => return,
            DialogOutcome::Answered(ClosingAnswer::Save) => {
                closing.abandoned.append(&mut closing.unticked);
                self.to_save = edited.filter(|id| !closing.abandoned.contains(id)).collect();
            }
            DialogOutcome::Answered(ClosingAnswer::Discard) => closing.abandoned.extend(edited),
            DialogOutcome::Answered(ClosingAnswer::Cancel) | DialogOutcome::Cancelled => self.closing = None,
        }
        self.settle();
    }

    pub(super) fn remove(&mut self, tabs: &[Id]) {
        if let Err(error) = self.write_choices() {
            self.notices.problem(error);
        }
        let kept_before = self.tabs[..self.active].iter().filter(|tab| !tabs.contains(&tab.id)).count();
        self.tabs.retain(|tab| !tabs.contains(&tab.id));
        if self.tabs.is_empty() {
            self.add_blank(lang::DEFAULT);
        }
        self.activate(kept_before.min(self.tabs.len() - 1));
        self.context.request_repaint();
    }
}

fn list_edited(ui: &mut Ui, edited: &[(Id, String)], unticked: &mut Vec<Id>) {
    if let [(_, name)] = edited {
        ui.label(tr!("{name} has changes that are not saved.", name = name));
        return;
    }
    ui.label(tr!("These have changes that are not saved. Those with a tick will be saved."));
    ui.add_space(4.0);
    let height = (ui.content_rect().height() - 220.0).clamp(60.0, 280.0);
    ScrollArea::vertical().auto_shrink([false, true]).max_height(height).show(ui, |ui| {
        for (id, name) in edited {
            let mut is_ticked = !unticked.contains(id);
            let checkbox = widgets::checkbox(ui, &mut is_ticked, name);
            if checkbox.gained_focus() {
                checkbox.scroll_to_me(None);
            }
            unticked.retain(|other| other != id);
            unticked.extend((!is_ticked).then_some(id));
        }
    });
}
