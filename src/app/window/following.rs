//! Keeping each tab's runs in step with its text, the other tabs and the settings.

use super::Window;
use crate::app::tab::Importer;
use crate::runtime::Dialect;

impl Window {
    /// Tells each tab what its runs must know of the other tabs and of the settings.
    pub(super) fn update_tab_contexts(&mut self) {
        let known = self.tab().open_files.clone();
        let now: Vec<_> = self.tabs.iter().filter_map(|tab| tab.as_open_file(&known)).collect();
        let shared = if *known == *now { known } else { now.into() };
        for tab in &mut self.tabs {
            tab.open_files = shared.clone();
            tab.model.of_window.clone_from(&self.model);
            let is_strict = self.settings.strict && tab.language().has_course_dialect();
            tab.dialect = if is_strict { Dialect::Course } else { Dialect::Whole };
        }
    }

    /// Has the tab in front, and the one whose run it shows, start what their texts now call for.
    pub(super) fn follow_texts(&mut self) {
        self.update_tab_contexts();
        let running = self.running_index();
        if running != self.active {
            // The link must outlast the moment in which a new run has not yet imported anything.
            self.tabs[self.active].importer = Importer::Tab(self.tabs[running].id);
            let is_live = self.tabs[running].is_live();
            self.tabs[self.active].editor.set_live(is_live);
            self.tabs[running].follow_text(&self.workers);
        }
        self.tabs[self.active].follow_text(&self.workers);
    }
}
