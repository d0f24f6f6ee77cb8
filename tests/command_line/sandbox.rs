//! A scratch folder in which to run the program.

use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

/// Only there so that a program that hangs fails its test.
pub const PATIENCE: Duration = Duration::from_secs(120);

pub struct Sandbox(tempfile::TempDir);

#[derive(Debug)]
pub struct Done {
    /// `None` if a signal ended it.
    pub status: Option<i32>,
    pub output: String,
    pub errors: String,
}

impl Sandbox {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let sandbox = Self(tempfile::tempdir().expect("a scratch folder"));
        for (name, text) in files {
            sandbox.write(name, text);
        }
        sandbox
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: impl AsRef<Path>, bytes: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.with_file_name("")).and_then(|()| fs::write(path, bytes)).expect("a scratch file");
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).expect(name)
    }

    /// The names in a folder, sorted.
    pub fn list(&self, folder: &str) -> Vec<String> {
        entries(&self.path(folder)).iter().filter_map(|path| Some(path.file_name()?.to_str()?.to_owned())).collect()
    }

    pub fn command_for(&self, executable: impl AsRef<OsStr>) -> Command {
        let mut command = Command::new(executable);
        command.current_dir(self.0.path()).env("LANGUAGE", "en").env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY");
        command
    }

    /// `plastron` with these arguments, which are separated by spaces.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = self.command_for(env!("CARGO_BIN_EXE_plastron"));
        command.args(arguments.split_whitespace());
        command
    }

    pub fn run(&self, arguments: &str) -> Done {
        self.feed(arguments, "")
    }

    pub fn feed(&self, arguments: &str, input: &str) -> Done {
        finish(self.command(arguments), input.as_bytes())
    }
}

pub fn finish(command: Command, input: &[u8]) -> Done {
    let done = assert_cmd::Command::from_std(command).write_stdin(input).timeout(PATIENCE).output().expect("a run");
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    Done { status: done.status.code(), output: text(&done.stdout), errors: text(&done.stderr) }
}

/// What a folder holds, sorted.
pub fn entries(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<_> = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path()).collect();
    paths.sort();
    paths
}

impl Done {
    /// Checks that all went well and quietly, and gives the standard output.
    #[track_caller]
    pub fn succeeds(self) -> String {
        assert_eq!((self.status, self.errors.as_str()), (Some(0), ""));
        self.output
    }

    /// Checks the status, and that the standard error holds each of `parts`.
    #[track_caller]
    pub fn fails(self, status: i32, parts: &[&str]) -> Self {
        assert!(self.status == Some(status) && parts.iter().all(|part| self.errors.contains(part)), "{self:#?}");
        self
    }
}
