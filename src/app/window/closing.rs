//! Closing a tab or the window, with a question for each text that would be lost.

use egui::{Id, Ui, ViewportCommand};

use super::Window;
use crate::app::dialogs::{Outcome, question};
use crate::app::tab::Tab;
use crate::lang;

pub enum Closing {
    Tab(Id),
    Window {
        /// The tabs whose edits the user has let go.
        abandoned: Vec<Id>,
    },
}

#[derive(Clone, Copy)]
enum Answer {
    Save,
    Discard,
    Cancel,
}

impl Window {
    pub(super) fn is_abandoned(&self, tab: &Tab) -> bool {
        matches!(&self.closing, Some(Closing::Window { abandoned }) if abandoned.contains(&tab.id))
    }

    pub(super) fn go_on_closing(&mut self, ui: &Ui) {
        let at_risk = |tab: &Tab| tab.is_unsaved() && !self.is_abandoned(tab);
        if ui.input(|input| input.viewport().close_requested()) && self.tabs.iter().any(at_risk) {
            ui.send_viewport_cmd(ViewportCommand::CancelClose);
            (self.closing, self.dialog) = (Some(Closing::Window { abandoned: Vec::new() }), None);
        }
        let is_next = |tab: &Tab| match &self.closing {
            Some(Closing::Tab(id)) => tab.id == *id,
            _ => tab.is_unsaved() && !self.is_abandoned(tab),
        };
        match (&self.closing, self.tabs.iter().position(is_next)) {
            _ if self.dialog.is_some() => {}
            (None, _) => {}
            (Some(Closing::Window { .. }), None) => ui.send_viewport_cmd(ViewportCommand::Close),
            (Some(Closing::Tab(_)), None) => self.closing = None,
            (Some(_), Some(index)) if self.tabs[index].is_unsaved() => self.ask_before_closing(ui, index),
            (Some(_), Some(index)) => self.remove(index),
        }
    }

    fn ask_before_closing(&mut self, ui: &Ui, index: usize) {
        self.active = index;
        let text = tr!("{name} has changes that are not saved.", name = self.tab().document.name);
        let answers = [
            (tr!("Save and close"), Answer::Save),
            (tr!("Cancel"), Answer::Cancel),
            (tr!("Don't save"), Answer::Discard),
        ];
        match (question::ask(ui, &tr!("Save before closing?"), &text, &answers), &mut self.closing) {
            (Outcome::Open, _) => return,
            (Outcome::Answered(Answer::Save), _) => self.save(),
            (Outcome::Answered(Answer::Discard), Some(Closing::Window { abandoned })) => {
                abandoned.push(self.tabs[index].id)
            }
            (Outcome::Answered(Answer::Discard), _) => self.remove(index),
            (Outcome::Answered(Answer::Cancel) | Outcome::Cancelled, _) => self.closing = None,
        }
        ui.request_repaint();
    }

    fn remove(&mut self, index: usize) {
        self.tabs.remove(index);
        self.closing = None;
        if self.tabs.is_empty() {
            self.add_blank(lang::DEFAULT);
        }
        self.activate((self.active - usize::from(index < self.active)).min(self.tabs.len() - 1));
        self.context.request_repaint();
    }
}
