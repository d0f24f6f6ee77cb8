//! Unsaved text, kept on disk so that it outlives a crash.
//!
//! Each window has one file of drafts and holds a lock on a second file. The system frees the lock however the
//! process ends, so drafts whose lock is free belong to no window.

use std::fs::{self, File};
use std::hash::{BuildHasher, RandomState};
use std::path::{Path, PathBuf};
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::stored::{self, StoredPath, Unusable};
use crate::app::jobs::{self, Job, Workers};
use crate::files::{FileError, FileProblem};
use crate::source::FileFormat;

const VERSION: u32 = 1;

/// The least time from one write to the next.
const PAUSE: Duration = Duration::from_millis(250);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Draft {
    pub name: String,
    pub path: Option<StoredPath>,
    pub language: String,
    pub format: FileFormat,
    pub seed: u64,
    pub text: String,
    /// The text before the edits, which tells whether the file has changed since.
    pub base: String,
}

#[derive(Serialize, Deserialize)]
struct Content {
    drafts: Vec<Draft>,
}

pub struct Drafts {
    path: PathBuf,
    lock: Option<File>,
    writing: Option<Job<FileError>>,
    has_failed: bool,
}

impl Drafts {
    /// Takes over the drafts that no window holds. Also gives them, and what to tell the user about any problem.
    pub fn open(folder: &Path) -> (Self, Vec<Draft>, Vec<String>) {
        let path = folder.join(format!("{:016x}.json", RandomState::new().hash_one(std::process::id())));
        let mut problems = Vec::new();
        let lock = stored::create_folder_of(&path).ok().and_then(|()| take_lock(&path));
        let (mut drafts, mut adopted) = (Vec::new(), Vec::new());
        for (orphan, lock) in orphans(folder, &path) {
            match stored::read::<Content>(&orphan, VERSION) {
                Ok(content) => drafts.extend(content.drafts),
                Err(Unusable::Missing) => {}
                Err(Unusable::Newer) => continue,
                Err(Unusable::Unreadable(error)) => {
                    problems.push(error.to_string());
                    continue;
                }
                Err(Unusable::Damaged) => {
                    let aside = stored::set_aside(&orphan);
                    problems.push(tr!(
                        "Some unsaved text could not be recovered. What is left is in {path}.",
                        path = aside.display()
                    ));
                }
            }
            adopted.push((orphan, lock));
        }
        // The old files go only once their text is safe in ours.
        match write(&path, drafts.clone()) {
            Ok(()) => adopted.into_iter().for_each(|(orphan, lock)| remove(&orphan, Some(lock))),
            Err(error) => problems.push(error.to_string()),
        }
        (Self { path, lock, writing: None, has_failed: false }, drafts, problems)
    }

    /// Whether [`Self::keep`] may be called. When it turns true, the window is woken.
    pub fn is_ready(&self) -> bool {
        self.writing.is_none()
    }

    /// Replaces this window's drafts, in the background.
    pub fn keep(&mut self, drafts: Vec<Draft>, workers: &Workers) {
        let path = self.path.clone();
        self.writing = Some(workers.spawn(move |task| {
            let failure = write(&path, drafts).err();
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

    /// Writes what is still unsaved as the window goes, and lets go of it.
    pub fn close(&mut self, drafts: Vec<Draft>) {
        while let Some(job) = &self.writing {
            job.cancel();
            std::thread::yield_now();
            self.poll();
        }
        if drafts.is_empty() {
            remove(&self.path, self.lock.take());
        } else if let Err(error) = write(&self.path, drafts) {
            eprintln!("{error}");
        }
    }
}

fn write(path: &Path, drafts: Vec<Draft>) -> Result<(), FileError> {
    if !drafts.is_empty() {
        return stored::write(path, VERSION, &Content { drafts });
    }
    let failure = fs::remove_file(path).err().filter(|_| path.exists());
    failure.map_or(Ok(()), |error| Err(FileError::new(path, FileProblem::Writing(error))))
}

/// `None` if another window holds it. Where the file system has no locks, the file alone stands for one.
fn take_lock(drafts: &Path) -> Option<File> {
    let file = File::options().create(true).append(true).read(true).open(drafts.with_extension("lock")).ok()?;
    (!matches!(file.try_lock(), Err(fs::TryLockError::WouldBlock))).then_some(file)
}

/// The files of drafts that no window holds, each with its lock taken. One may be missing and have left only its lock.
fn orphans(folder: &Path, own: &Path) -> Vec<(PathBuf, File)> {
    let is_ours = |path: &PathBuf| path.extension().is_some_and(|extension| extension == "json" || extension == "lock");
    let paths = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path()).filter(is_ours);
    let paths: std::collections::BTreeSet<_> = paths.map(|path| path.with_extension("json")).collect();
    paths.into_iter().filter(|path| path != own).filter_map(|path| take_lock(&path).map(|lock| (path, lock))).collect()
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

    #[test]
    fn version_1_opens_whole_and_only_in_one_window() {
        let folder = tempfile::tempdir().unwrap();
        let text = include_str!("../../../tests/stored/drafts-1.json");
        fs::write(folder.path().join("old.json"), text).unwrap();
        let (mut first, drafts, problems) = Drafts::open(folder.path());
        assert_eq!((drafts[0].text.as_str(), problems.len()), ("# carré\nfw 100\n", 0));
        let json = |text: &str| serde_json::from_str::<serde_json::Value>(text).unwrap();
        assert_eq!(json(&fs::read_to_string(&first.path).unwrap()), json(text));

        let (mut second, none, _) = Drafts::open(folder.path());
        assert_eq!(none, []);
        first.close(Vec::new());
        second.close(Vec::new());
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
    }

    #[test]
    fn drafts_that_cannot_be_read_are_never_deleted() {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("cut.json"), "{\"version\": 1, \"drafts\": [{\"text\": \"fw 1").unwrap();
        fs::write(folder.path().join("later.json"), "{\"version\": 2}").unwrap();
        let (_, drafts, problems) = Drafts::open(folder.path());
        assert_eq!((drafts.len(), problems.len()), (0, 1));
        assert!(folder.path().join("cut.json.damaged").exists() && folder.path().join("later.json").exists());
    }
}
