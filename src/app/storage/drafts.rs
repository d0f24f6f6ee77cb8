//! A window's tabs and unsaved text, kept on disk so that they outlive it, even after a crash.
//!
//! Each window has one file of its own and holds a lock on a second file. The system frees the lock however the
//! process ends, so a file whose lock is free belongs to no window.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::hash::{BuildHasher, RandomState};
use std::path::{Path, PathBuf};
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::settings::Looks;
use super::stored::{self, StoredPath, Unusable};
use crate::app::jobs::{self, Job, Workers};
use crate::files::{FileError, FileProblem};
use crate::source::FileFormat;

const VERSION: u32 = 2;

/// How many closed windows have their tabs kept for a launch that names no file.
const MAX_CLOSED_WINDOWS: usize = 8;

/// The least time from one write to the next.
const PAUSE: Duration = Duration::from_millis(250);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Draft {
    pub name: String,
    pub path: Option<StoredPath>,
    pub language: String,
    pub format: FileFormat,
    pub seed: u64,
    /// `None` for those of the settings.
    pub looks: Option<Looks>,
    pub text: String,
    /// The text before the edits, which tells whether the file has changed since.
    pub base: String,
}

/// What one window keeps.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct StoredWindow {
    pub drafts: Vec<Draft>,
    #[serde(default)]
    pub open_files: Vec<StoredPath>,
    pub front: Option<StoredPath>,
}

/// What a new window takes over from those that are gone.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum RestoreScope {
    Everything,
    /// Their tabs wait for another launch.
    DraftsAlone,
}

pub struct Drafts {
    path: PathBuf,
    lock: Option<File>,
    writing: Option<Job<FileError>>,
    has_failed: bool,
}

impl Drafts {
    pub fn new(folder: &Path) -> Self {
        let path = folder.join(format!("{:016x}.json", RandomState::new().hash_one(std::process::id())));
        let lock = stored::create_folder_of(&path).ok().and_then(|()| take_lock(&path));
        Self { path, lock, writing: None, has_failed: false }
    }

    /// Takes over from the windows that are gone. Also gives what to tell the user about any problem.
    pub fn adopt(&mut self, scope: RestoreScope) -> (StoredWindow, Vec<String>) {
        let (mut own, mut problems, mut found) = (StoredWindow::default(), Vec::new(), Vec::new());
        for (orphan, lock) in orphans(&self.path) {
            match stored::read::<StoredWindow>(&orphan, VERSION) {
                Ok(window) => found.push((orphan, lock, window)),
                Err(Unusable::Missing) => remove(&orphan, Some(lock)),
                Err(Unusable::Newer) => {}
                Err(Unusable::Unreadable(error)) => problems.push(error.to_string()),
                Err(Unusable::Damaged) => problems.push(tr!(
                    "Some unsaved text could not be recovered. What is left is in {path}.",
                    path = stored::set_aside(&orphan).display()
                )),
            }
        }
        for (.., window) in &found {
            own.drafts.extend_from_slice(&window.drafts);
            if scope == RestoreScope::Everything {
                own.open_files.extend_from_slice(&window.open_files);
                own.front = window.front.clone().or(own.front);
            }
        }
        // The old files change only once their text is safe in ours.
        if let Err(error) = write(&self.path, &own) {
            problems.push(error.to_string());
            return (own, problems);
        }
        for (age, (orphan, lock, window)) in found.into_iter().rev().enumerate() {
            if scope == RestoreScope::Everything || window.open_files.is_empty() || age + 1 >= MAX_CLOSED_WINDOWS {
                remove(&orphan, Some(lock));
            } else if !window.drafts.is_empty() {
                // What cannot be taken out is only recovered once more.
                let _ = write(&orphan, &StoredWindow { drafts: Vec::new(), ..window });
            }
        }
        (own, problems)
    }

    /// Whether [`Self::keep`] may be called. When it turns true, the window is woken.
    pub fn is_ready(&self) -> bool {
        self.writing.is_none()
    }

    /// Replaces what this window keeps, in the background.
    pub fn keep(&mut self, window: StoredWindow, workers: &Workers) {
        let path = self.path.clone();
        self.writing = Some(workers.spawn(move |task| {
            let failure = write(&path, &window).err();
            task.wait(PAUSE);
            failure
        }));
    }

    /// What to tell the user, the first time that a write fails.
    pub fn poll(&mut self) -> Option<String> {
        let error = jobs::poll(&mut self.writing)?;
        let problem = tr!("Unsaved text is not protected against a crash: {error}", error = error);
        (!std::mem::replace(&mut self.has_failed, true)).then_some(problem)
    }

    /// Writes for the last time, as the window goes.
    pub fn close(&mut self, window: StoredWindow) {
        while let Some(job) = &self.writing {
            job.cancel();
            std::thread::yield_now();
            self.poll();
        }
        if window == StoredWindow::default() {
            remove(&self.path, self.lock.take());
        } else if let Err(error) = write(&self.path, &window) {
            eprintln!("{error}");
        }
        self.lock = None;
    }
}

fn write(path: &Path, window: &StoredWindow) -> Result<(), FileError> {
    if *window != StoredWindow::default() {
        return stored::write(path, VERSION, window);
    }
    let failure = fs::remove_file(path).err().filter(|_| path.exists());
    failure.map_or(Ok(()), |error| Err(FileError::new(path, FileProblem::Writing(error))))
}

/// `None` if another window holds it. Where the file system has no locks, the file alone stands for one.
fn take_lock(drafts: &Path) -> Option<File> {
    let file = File::options().create(true).append(true).read(true).open(drafts.with_extension("lock")).ok()?;
    (!matches!(file.try_lock(), Err(fs::TryLockError::WouldBlock))).then_some(file)
}

/// The files that no window holds, oldest first, each with its lock taken. One may have left only its lock.
fn orphans(own: &Path) -> Vec<(PathBuf, File)> {
    let is_ours = |path: &PathBuf| path.extension().is_some_and(|extension| extension == "json" || extension == "lock");
    let entries = fs::read_dir(own.with_file_name("")).into_iter().flatten().flatten();
    let paths: BTreeSet<_> = entries.map(|it| it.path()).filter(is_ours).map(|it| it.with_extension("json")).collect();
    let free = paths.into_iter().filter(|path| path != own).filter_map(|path| take_lock(&path).map(|it| (path, it)));
    let mut orphans: Vec<_> = free.collect();
    orphans.sort_by_cached_key(|(path, _)| path.metadata().and_then(|found| found.modified()).ok());
    orphans
}

fn remove(drafts: &Path, lock: Option<File>) {
    // What cannot be removed is only recovered once more.
    let _ = fs::remove_file(drafts);
    drop(lock);
    let _ = fs::remove_file(drafts.with_extension("lock"));
}

#[cfg(test)]
mod tests {
    use super::*;

    fn open(folder: &Path, scope: RestoreScope) -> (Drafts, StoredWindow, Vec<String>) {
        let mut drafts = Drafts::new(folder);
        let (window, problems) = drafts.adopt(scope);
        (drafts, window, problems)
    }

    #[test]
    fn each_version_opens_whole_and_only_in_one_window() {
        for text in
            [include_str!("../../../tests/stored/drafts-1.json"), include_str!("../../../tests/stored/drafts-2.json")]
        {
            let folder = tempfile::tempdir().unwrap();
            fs::write(folder.path().join("old.json"), text).unwrap();
            let (mut first, window, problems) = open(folder.path(), RestoreScope::Everything);
            assert_eq!((window.drafts[0].text.as_str(), problems.len()), ("# carré\nfw 100\n", 0));
            stored::assert_keeps(&first.path, text);

            let (mut second, none, _) = open(folder.path(), RestoreScope::Everything);
            assert_eq!(none, StoredWindow::default());
            first.close(StoredWindow::default());
            second.close(StoredWindow::default());
            assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
        }
    }

    #[test]
    fn drafts_that_cannot_be_read_are_never_deleted() {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("cut.json"), "{\"version\": 1, \"drafts\": [{\"text\": \"fw 1").unwrap();
        fs::write(folder.path().join("later.json"), "{\"version\": 99}").unwrap();
        let (_, window, problems) = open(folder.path(), RestoreScope::Everything);
        assert_eq!((window.drafts.len(), problems.len()), (0, 1));
        assert!(folder.path().join("cut.json.damaged").exists() && folder.path().join("later.json").exists());
    }

    #[test]
    fn the_tabs_of_closed_windows_do_not_pile_up() {
        let folder = tempfile::tempdir().unwrap();
        for number in 0..20 {
            let open_files = vec![StoredPath(number.to_string().into())];
            open(folder.path(), RestoreScope::DraftsAlone)
                .0
                .close(StoredWindow { open_files, ..StoredWindow::default() });
        }
        assert_eq!(open(folder.path(), RestoreScope::Everything).1.open_files.len(), MAX_CLOSED_WINDOWS);
    }
}
