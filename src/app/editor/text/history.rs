//! Undo and redo: edits gathered into the steps that a user expects.

use super::buffer::Selection;

#[derive(Clone, Debug)]
pub struct Edit {
    pub at: usize,
    pub removed: String,
    pub inserted: String,
}

/// Which edits an edit may share an undo step with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UndoGrouping {
    /// Those that typed the same word.
    Typing,
    /// Deletions next to it.
    Deleting,
    /// Those of the same drag.
    Gesture,
    Alone,
}

#[derive(Default)]
pub struct UndoHistory {
    done: Vec<UndoStep>,
    undone: Vec<UndoStep>,
    /// What the last step can still take in.
    open: Option<UndoGrouping>,
}

struct UndoStep {
    edits: Vec<Edit>,
    /// Before and after.
    selections: [Selection; 2],
}

impl UndoHistory {
    pub fn record(&mut self, edit: Edit, grouping: UndoGrouping, [before, after]: [Selection; 2]) {
        self.undone.clear();
        let is_open = self.open.replace(grouping) == Some(grouping);
        let continues = |step: &&mut UndoStep| match grouping {
            UndoGrouping::Typing | UndoGrouping::Deleting if step.selections[1] != before => false,
            UndoGrouping::Typing => step.edits.last().is_none_or(|last| last.inserted != " ") || edit.inserted == " ",
            UndoGrouping::Deleting | UndoGrouping::Gesture => true,
            UndoGrouping::Alone => false,
        };
        match self.done.last_mut().filter(|_| is_open).filter(continues) {
            Some(step) => {
                step.selections[1] = after;
                match step.edits.last_mut().filter(|last| last.at == edit.at && last.inserted == edit.removed) {
                    Some(rewritten) => rewritten.inserted = edit.inserted,
                    None => step.edits.push(edit),
                }
            }
            None => self.done.push(UndoStep { edits: vec![edit], selections: [before, after] }),
        }
    }

    pub fn seal(&mut self) {
        self.open = None;
    }

    pub fn can_undo(&self) -> bool {
        !self.done.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.undone.is_empty()
    }

    /// The edits that take the last step back, and the selection to restore.
    pub fn undo(&mut self) -> Option<(Vec<Edit>, Selection)> {
        self.seal();
        let step = self.undone.push_mut(self.done.pop()?);
        let reverse =
            |edit: &Edit| Edit { at: edit.at, removed: edit.inserted.clone(), inserted: edit.removed.clone() };
        Some((step.edits.iter().rev().map(reverse).collect(), step.selections[0]))
    }

    pub fn redo(&mut self) -> Option<(Vec<Edit>, Selection)> {
        let step = self.done.push_mut(self.undone.pop()?);
        Some((step.edits.clone(), step.selections[1]))
    }
}
