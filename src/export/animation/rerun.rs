//! Running an animation's program for one frame.

use std::time::Instant;

use super::{Animation, FailedFrame};
use crate::drawing::{Drawing, Primitive};
use crate::export::{ExportError, Exported, OnProgress, report};
use crate::files::FileError;
use crate::runtime::{Access, Channel, Dialect, Disk, Host, Input, Origin, Recording, Unit, WriteMode, run_slice};
use crate::source::Diagnostic;

/// It keeps the drawing alone: a frame prints nothing and writes no file.
struct FrameHost<'a> {
    animation: &'a Animation<'a>,
    disk: Disk,
    answers: std::slice::Iter<'a, String>,
    recording: Recording,
}

impl Animation<'_> {
    /// The drawing when the slider's number is `value`.
    pub(super) fn draw(&self, value: &str, progress: OnProgress<'_>) -> Exported<Drawing> {
        let mut disk = Disk::in_folder(self.folder.unwrap_or("".as_ref()));
        disk.access = if self.folder.is_some() { Access::ReadOnly } else { Access::Sealed };
        let source = disk.sources.add(self.name, None, self.sweep.rewrite(&self.recipe.program, value));
        disk.carry(&self.recipe.imports);
        let mut host =
            FrameHost { animation: self, disk, answers: self.recipe.answers.iter(), recording: Recording::default() };
        let (mut run, start) = (self.language.start(), Instant::now());
        let setting = || format!("{} = {value}", self.sweep.name);
        let mut end = run.load(&source, Unit::Program, &mut host).err().map(Err);
        loop {
            match end {
                Some(Ok(_)) => return Ok(host.recording.drawing()),
                Some(Err(fault)) => {
                    let failed = FailedFrame { setting: setting(), fault: *fault, sources: host.disk.sources };
                    return Err(ExportError::Frame(Box::new(failed)));
                }
                None => {}
            }
            report(progress, 0, 1)?;
            if let Some(limit) = self.time_limit.filter(|limit| start.elapsed() > *limit) {
                return Err(ExportError::Refused(tr!(
                    "with {setting}, the program ran past the time limit of {seconds} s",
                    setting = setting(),
                    seconds = limit.as_secs_f64()
                )));
            }
            end = run_slice(&mut *run, &mut host, |host| host.recording.overflow());
        }
    }
}

impl Host for FrameHost<'_> {
    fn disk(&self) -> &Disk {
        &self.disk
    }

    fn disk_mut(&mut self) -> &mut Disk {
        &mut self.disk
    }

    fn write(&mut self, _channel: Channel, _text: &str) {}

    fn draw(&mut self, primitive: Primitive, origin: Origin) {
        self.recording.draw(primitive, origin);
    }

    fn dialect(&self) -> Dialect {
        self.animation.dialect
    }

    fn read_line(&mut self) -> Input {
        self.answers.next().cloned().map_or(Input::End, Input::Line)
    }

    fn warn(&mut self, _warning: Diagnostic) {}

    fn seed(&self) -> u64 {
        self.animation.recipe.seed
    }

    fn write_file(&mut self, name: &str, text: &str, mode: WriteMode) -> Result<(), FileError> {
        if self.disk.access == Access::Sealed { self.disk.write(name, text, mode) } else { Ok(()) }
    }
}
