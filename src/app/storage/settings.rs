//! The user's preferences and the window's layout, kept between launches.

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::stored::{self, StoredPath, Unusable};
use crate::drawing::{PenWidth, Rgb};
use crate::files::FileError;
use crate::i18n::Locale;

const VERSION: u32 = 2;
const MAX_RECENT_FILES: usize = 10;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct AppSettings {
    pub theme: ThemeChoice,
    pub language: LanguageChoice,
    /// Of the editor and the console, in points.
    pub text_size: f32,
    /// Of the whole interface.
    pub zoom: f32,
    pub canvas: CanvasSettings,
    pub layout: WindowLayout,
    /// Whether a script that has been run runs again when its files change.
    pub run_on_save: bool,
    /// Whether programs may use only the language of their course, as with `--strict`.
    pub strict: bool,
    /// The latest first.
    pub recent_files: Vec<StoredPath>,
    /// Where a picture was last written.
    pub export_folder: Option<StoredPath>,
    /// Version 1 kept the tabs here. They wait for a launch that names no file.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub open_files: Vec<StoredPath>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum ThemeChoice {
    System,
    Light,
    Dark,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum LanguageChoice {
    System,
    English,
    French,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct CanvasSettings {
    pub background: Rgb,
    pub pen_width: PenWidth,
    pub grid: bool,
    pub axes: bool,
    pub turtle: bool,
    /// Whether the strokes of the command under the caret stand out.
    pub light_strokes: bool,
    /// Of the timeline, from 0 (a crawl) to 1 (instant).
    pub speed: f64,
}

/// The background and the pen of one tab. Those of [`CanvasSettings`] are what a new tab starts with.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Looks {
    pub background: Rgb,
    pub pen_width: PenWidth,
}

impl Looks {
    /// Brings back into range what was edited out of it.
    pub fn made_sane(mut self) -> Self {
        if let PenWidth::Units(width) = &mut self.pen_width {
            *width = width.clamp(*AppSettings::PEN_WIDTHS.start(), *AppSettings::PEN_WIDTHS.end());
        }
        self
    }

    pub fn of(settings: &CanvasSettings) -> Self {
        Self { background: settings.background, pen_width: settings.pen_width }
    }
}

/// Sizes are in points.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct WindowLayout {
    pub window_size: [f32; 2],
    pub maximized: bool,
    pub editor_width: Option<f32>,
    pub console_height: Option<f32>,
    pub inspector_width: Option<f32>,
    pub help_width: Option<f32>,
    pub inspector: bool,
}

impl Default for AppSettings {
    fn default() -> Self {
        Self {
            theme: ThemeChoice::System,
            language: LanguageChoice::System,
            text_size: 14.0,
            zoom: 1.0,
            canvas: CanvasSettings::default(),
            layout: WindowLayout::default(),
            run_on_save: true,
            strict: false,
            recent_files: Vec::new(),
            export_folder: None,
            open_files: Vec::new(),
        }
    }
}

impl Default for CanvasSettings {
    fn default() -> Self {
        let (background, pen_width) = (Rgb::WHITE, PenWidth::Automatic);
        Self { background, pen_width, grid: false, axes: false, turtle: true, light_strokes: true, speed: 0.5 }
    }
}

impl Default for WindowLayout {
    fn default() -> Self {
        Self {
            window_size: [1280.0, 800.0],
            maximized: false,
            editor_width: None,
            console_height: None,
            inspector_width: None,
            help_width: None,
            inspector: true,
        }
    }
}

impl AppSettings {
    pub const TEXT_SIZES: RangeInclusive<f32> = 8.0..=40.0;
    pub const ZOOMS: [f32; 10] = [0.8, 0.9, 1.0, 1.1, 1.25, 1.5, 1.75, 2.0, 2.5, 3.0];
    pub const PEN_WIDTHS: RangeInclusive<f64> = 0.001..=1000.0;

    pub fn resize_text(&mut self, size: f32) {
        self.text_size = size.clamp(*Self::TEXT_SIZES.start(), *Self::TEXT_SIZES.end());
    }

    pub fn remember(&mut self, path: &Path) {
        self.recent_files.retain(|recent| recent.0 != path);
        self.recent_files.insert(0, StoredPath(path.to_owned()));
        self.recent_files.truncate(MAX_RECENT_FILES);
    }

    /// Brings back into range whatever was edited out of it.
    fn made_sane(mut self) -> Self {
        self.resize_text(self.text_size);
        self.canvas.speed = self.canvas.speed.clamp(0.0, 1.0);
        self.canvas.pen_width = Looks::of(&self.canvas).made_sane().pen_width;
        self.layout.window_size = self.layout.window_size.map(|side| side.clamp(400.0, 8000.0));
        self
    }
}

impl LanguageChoice {
    pub fn locale(self) -> Locale {
        match self {
            Self::System => Locale::of_system(),
            Self::English => Locale::English,
            Self::French => Locale::French,
        }
    }
}

/// The file that holds the settings.
pub struct SettingsFile {
    /// `None` if it must be left alone.
    path: Option<PathBuf>,
    /// As last read or written.
    pub stored: AppSettings,
}

impl SettingsFile {
    /// Also gives what to tell the user, if the file could not be used.
    pub fn open(path: PathBuf) -> (Self, Option<String>) {
        let (stored, is_ours, problem) = match stored::read(&path, VERSION) {
            Ok(settings) => (AppSettings::made_sane(settings), true, None),
            Err(Unusable::Missing) => (AppSettings::default(), true, None),
            Err(Unusable::Unreadable(error)) => (AppSettings::default(), false, Some(error.to_string())),
            Err(Unusable::Newer) => {
                let problem = tr!("The settings come from a later version of Plastron, so they are left as they are.");
                (AppSettings::default(), false, Some(problem))
            }
            Err(Unusable::Damaged) => {
                let aside = stored::set_aside(&path);
                let problem = tr!(
                    "The settings were damaged and have been reset. The old file is {path}.",
                    path = aside.display()
                );
                (AppSettings::default(), true, Some(problem))
            }
        };
        (Self { path: is_ours.then_some(path), stored }, problem)
    }

    /// A failure is reported once: after it, the file is left alone.
    pub fn save(&mut self, settings: &AppSettings) -> Result<(), FileError> {
        let before = std::mem::replace(&mut self.stored, settings.clone());
        let Some(path) = &self.path else { return Ok(()) };
        // Another window may have written since, and only what changed here replaces its choices.
        let on_disk: AppSettings = stored::read(path, VERSION).unwrap_or_else(|_| before.clone());
        let [before, now, on_disk] =
            [&before, settings, &on_disk].map(|it| serde_json::to_value(it).unwrap_or_default());
        stored::write(path, VERSION, &merged(&before, now, on_disk)).inspect_err(|_| self.path = None)
    }
}

/// `other`, with the changes that led from `before` to `now`.
fn merged(before: &Value, now: Value, other: Value) -> Value {
    match (now, other) {
        (now, other) if now == *before => other,
        (Value::Object(now), Value::Object(mut other)) => {
            let field = |(name, value): (String, Value)| {
                let value = merged(&before[&name], value, other.remove(&name)?);
                Some((name, value))
            };
            now.into_iter().filter_map(field).collect()
        }
        (now, _) => now,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn open(text: &str) -> (tempfile::TempDir, SettingsFile, Option<String>) {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("settings.json"), text).unwrap();
        let (file, problem) = SettingsFile::open(folder.path().join("settings.json"));
        (folder, file, problem)
    }

    #[test]
    fn each_version_opens_whole() {
        let versions = [
            include_str!("../../../tests/stored/settings-1.json"),
            include_str!("../../../tests/stored/settings-2.json"),
        ];
        for text in versions {
            let (folder, mut file, problem) = open(text);
            assert_eq!((problem, file.stored.canvas.pen_width), (None, PenWidth::Units(2.5)));
            std::fs::remove_file(folder.path().join("settings.json")).unwrap();
            file.save(&file.stored.clone()).unwrap();
            stored::assert_keeps(&folder.path().join("settings.json"), text);
        }
    }

    #[test]
    fn two_windows_keep_each_other_s_choices() {
        let (folder, mut first, _) = open("{\"version\": 1}");
        let reopen = || SettingsFile::open(folder.path().join("settings.json")).0;
        let (mut second, mut changed) = (reopen(), [AppSettings::default(), AppSettings::default()]);
        (changed[0].canvas.grid, changed[1].canvas.axes) = (true, true);
        first.save(&changed[0]).and(second.save(&changed[1])).unwrap();
        assert_eq!(reopen().stored.canvas, CanvasSettings { grid: true, axes: true, ..CanvasSettings::default() });
    }

    #[test]
    fn damaged_settings_are_set_aside_with_a_message() {
        for text in ["", "{\"version\": 1, \"theme", "{\"version\": 1, \"text_size\": \"big\"}"] {
            let (folder, file, problem) = open(text);
            assert!(problem.unwrap().contains("settings.json.damaged"));
            assert_eq!(file.stored, AppSettings::default());
            assert_eq!(std::fs::read_to_string(folder.path().join("settings.json.damaged")).unwrap(), text);
        }
    }

    #[test]
    fn a_later_release_s_settings_are_not_overwritten() {
        let (folder, mut file, problem) = open("{\"version\": 99}");
        assert!(problem.unwrap().contains("later version"));
        file.save(&AppSettings::default()).unwrap();
        assert_eq!(std::fs::read_to_string(folder.path().join("settings.json")).unwrap(), "{\"version\": 99}");
    }

    #[test]
    fn wild_values_are_brought_into_range() {
        assert_eq!(open("{\"version\": 1, \"text_size\": 1e9}").1.stored.text_size, 40.0);
    }

    #[cfg(unix)]
    #[test]
    fn a_path_that_is_not_utf8_is_remembered() {
        use std::os::unix::ffi::OsStrExt;
        let (folder, mut file, _) = open("{\"version\": 1}");
        let mut settings = AppSettings::default();
        settings.remember(std::ffi::OsStr::from_bytes(b"/carr\xe9.turtle").as_ref());
        file.save(&settings).unwrap();
        assert_eq!(SettingsFile::open(folder.path().join("settings.json")).0.stored, settings);
    }
}
