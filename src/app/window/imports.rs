//! Tabs whose files another tab's program imports. They show that program's run, and it sees their edits.

use super::Window;
use crate::app::console::{ReportedFile, ReportedPlace};
use crate::app::tab::{Importer, Tab};

impl Window {
    /// The index of the tab whose run is shown: the one in front, or one whose program imports it.
    pub(super) fn running_index(&self) -> usize {
        let front = self.tab();
        let own_name = front.document.path.as_ref().and_then(|path| path.file_name());
        let imports_front = |tab: &Tab| {
            let mut paths = tab.runner.imported().iter().filter_map(|source| source.path.as_ref());
            tab.id != front.id && paths.any(|path| path.file_name() == own_name && front.document.is_at(path))
        };
        let importer = match front.importer {
            Importer::Tab(id) => self.tabs.iter().position(|tab| tab.id == id),
            Importer::Any if front.has_debugger() && front.runner.cause().is_none() => {
                self.tabs.iter().position(imports_front)
            }
            Importer::Any | Importer::None => None,
        };
        importer.unwrap_or(self.active)
    }

    pub fn running_tab(&self) -> &Tab {
        &self.tabs[self.running_index()]
    }

    pub(super) fn running_tab_mut(&mut self) -> &mut Tab {
        let index = self.running_index();
        &mut self.tabs[index]
    }

    /// Goes to a place that the shown run names.
    pub(super) fn visit(&mut self, place: &ReportedPlace) {
        let running = self.running_index();
        let (owner, language) = (self.tabs[running].id, self.tabs[running].language());
        match &place.file {
            ReportedFile::Own => self.active = running,
            ReportedFile::OnDisk(path) => {
                self.open(path);
                if !self.tab().document.is_at(path) {
                    return;
                }
            }
            ReportedFile::Carried(source) => {
                match self.tabs.iter().position(|tab| tab.importer == Importer::Tab(owner) && tab.text() == source.text)
                {
                    Some(index) => self.active = index,
                    None => self.add(Tab::copy_of(source.name.clone(), &source.text, language)),
                }
            }
        }
        if self.tab().id != owner {
            self.tab_mut().importer = Importer::Tab(owner);
        }
        let tab = self.tab_mut();
        match place.fix.as_ref().filter(|(_, source)| source.text == tab.text()) {
            Some((fix, _)) => tab.editor.apply_fix(fix),
            None => tab.go_to(place.position),
        }
        self.activate(self.active);
    }
}
