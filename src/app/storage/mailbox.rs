//! How a launch hands its files to the window that is already running.
//!
//! The running window holds a lock in a folder that only its user can enter. Another launch leaves a letter there
//! and rings. Whichever of the two removes the letter has the files, so they are opened once and never lost.

use std::fs::{self, File};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, RandomState};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

use super::stored::{self, StoredPath};
use crate::files::{OwnFolders, Watcher};

const VERSION: u32 = 1;

/// A window that has not answered by then is taken to be stuck. One that is starting may need most of it.
const PATIENCE: Duration = Duration::from_secs(10);

#[derive(Serialize, Deserialize)]
struct Letter {
    files: Vec<StoredPath>,
}

pub struct Mailbox {
    folder: PathBuf,
    lock: File,
    is_held: bool,
    has_rung: Arc<AtomicBool>,
    watcher: Option<Watcher>,
}

impl Mailbox {
    /// That of this user, display and settings folder.
    pub fn of_desktop(own: &OwnFolders) -> Option<Self> {
        // A home folder may be shared by the machines of a classroom.
        let machine = fs::read("/proc/sys/kernel/hostname").ok();
        let display = ["WAYLAND_DISPLAY", "DISPLAY", "SESSIONNAME"].map(std::env::var_os);
        let key = BuildHasherDefault::<DefaultHasher>::default().hash_one((machine, display, &own.settings));
        let runtime = directories::BaseDirs::new().and_then(|it| Some(it.runtime_dir()?.join("plastron")));
        runtime.into_iter().chain([own.data.join("windows")]).find_map(|it| Self::at(it.join(format!("{key:016x}"))))
    }

    /// `None` if the folder cannot be made private.
    pub fn at(folder: PathBuf) -> Option<Self> {
        make_private(&folder)?;
        let lock = File::options().create(true).append(true).read(true).open(folder.join("lock")).ok()?;
        Some(Self { folder, lock, is_held: false, has_rung: Arc::new(true.into()), watcher: None })
    }

    /// True if a running window took the files. With none, it only comes to the front.
    pub fn hand_over(&mut self, files: &[PathBuf]) -> bool {
        self.hand_over_within(files, PATIENCE)
    }

    fn hand_over_within(&mut self, files: &[PathBuf], patience: Duration) -> bool {
        if !self.is_another_s() {
            return false;
        }
        let files = files.iter().filter_map(|file| std::path::absolute(file).ok()).map(StoredPath).collect();
        let path = self.folder.join(format!("{:016x}.json", RandomState::new().hash_one(std::process::id())));
        if stored::write(&path, VERSION, &Letter { files }).is_err() {
            return false;
        }
        let deadline = Instant::now() + patience;
        let has_rung = fs::write(self.folder.join("bell"), "ring").is_ok();
        while has_rung && path.exists() && Instant::now() < deadline && self.is_another_s() {
            std::thread::sleep(Duration::from_millis(20));
        }
        fs::remove_file(&path).is_err()
    }

    /// Takes the lock if it is free.
    fn is_another_s(&mut self) -> bool {
        let outcome = if self.is_held { Ok(()) } else { self.lock.try_lock() };
        self.is_held = outcome.is_ok();
        matches!(outcome, Err(fs::TryLockError::WouldBlock))
    }

    /// Becomes the window that other launches join, unless there is one. `wake` is called when a letter comes.
    pub fn listen(&mut self, wake: impl Fn() + Send + 'static) {
        if self.watcher.is_some() || self.is_another_s() {
            return;
        }
        let has_rung = Arc::clone(&self.has_rung);
        let watcher = Watcher::new(move |_| {
            has_rung.store(true, Ordering::Relaxed);
            wake();
        });
        self.watcher = watcher.and_then(|mut it| it.watch([self.folder.join("bell")]).map(|()| it)).ok();
        // A window that cannot watch the folder gives up the lock, so that no launch waits for it.
        self.is_held = self.is_held && (self.watcher.is_some() || self.lock.unlock().is_err());
    }

    /// The files of the letters that have come, or `None` if none has.
    pub fn take(&mut self) -> Option<Vec<PathBuf>> {
        if !self.is_held || !self.has_rung.swap(false, Ordering::Relaxed) {
            return None;
        }
        let paths = fs::read_dir(&self.folder).ok()?.flatten().map(|entry| entry.path());
        let mut letters = Vec::new();
        for path in paths.filter(|path| path.extension().is_some_and(|extension| extension == "json")) {
            if let Ok(Letter { files }) = stored::read(&path, VERSION)
                && fs::remove_file(&path).is_ok()
            {
                letters.push(files.into_iter().map(|file| file.0).collect::<Vec<_>>());
            }
        }
        letters.sort();
        (!letters.is_empty()).then(|| letters.concat())
    }
}

#[cfg(unix)]
fn make_private(folder: &Path) -> Option<()> {
    use std::os::unix::fs::{DirBuilderExt, MetadataExt};
    fs::DirBuilder::new().recursive(true).mode(0o700).create(folder).ok()?;
    let is_own = |path: &Path, forbidden: u32| {
        let owner = rustix::process::geteuid().as_raw();
        path.symlink_metadata().is_ok_and(|it| it.is_dir() && it.uid() == owner && it.mode() & forbidden == 0)
    };
    (is_own(folder, 0o077) && is_own(folder.parent()?, 0o022)).then_some(())
}

/// On Windows the user's local data folder is private already.
#[cfg(not(unix))]
fn make_private(folder: &Path) -> Option<()> {
    fs::create_dir_all(folder).ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn files_that_a_stuck_window_leaves_are_taken_back() {
        let home = tempfile::tempdir().unwrap();
        let [mut stuck, mut second] = [(); 2].map(|()| Mailbox::at(home.path().join("windows/box")).unwrap());
        assert!(!stuck.hand_over(&[]));
        assert!(!second.hand_over_within(&["a.turtle".into()], Duration::ZERO));
        assert_eq!(stuck.take(), None);
    }

    #[cfg(unix)]
    #[test]
    fn a_folder_that_others_could_reach_is_not_used() {
        use std::os::unix::fs::{PermissionsExt, symlink};
        let home = tempfile::tempdir().unwrap();
        let (folder, link) = (home.path().join("windows/box"), home.path().join("windows/link"));
        assert!(Mailbox::at(folder.clone()).is_some());
        assert_eq!(folder.metadata().unwrap().permissions().mode() & 0o777, 0o700);
        symlink(&folder, &link).unwrap();
        assert!(Mailbox::at(link).is_none());
        fs::set_permissions(&folder, fs::Permissions::from_mode(0o730)).unwrap();
        assert!(Mailbox::at(folder).is_none());
    }
}
