//! `--diff`: the pictures of what differs.

use std::ops::ControlFlow;
use std::path::{Component, Path, PathBuf};

use clap::ArgMatches;

use crate::cli::outcome::{CommandResult, Failure};
use crate::cli::program::{self, is_standard_stream};
use crate::drawing::Drawing;
use crate::export::{Format, Picture, Settings, Size};
use crate::files::{FileError, FileProblem};

const SIDE: u32 = 1024;

/// Where `--diff` draws each file's differences.
pub fn pictures(matches: &ArgMatches, model: &Path, files: &[PathBuf]) -> Result<Vec<(PathBuf, Format)>, Failure> {
    let Some(output) = matches.get_one::<PathBuf>("diff") else { return Ok(Vec::new()) };
    let is_folder = output.is_dir() || output.to_string_lossy().ends_with(std::path::is_separator);
    let pictures = match Format::of_path(output).filter(|_| !is_folder) {
        Some(_) if files.len() > 1 => {
            return Err(Failure::Call(tr!("with several files, the output must be a folder")));
        }
        Some(format) => vec![(output.clone(), format)],
        None if is_folder || (output.extension().is_none() && !is_standard_stream(output)) => {
            picture_names(files).into_iter().map(|name| (output.join(name + ".png"), Format::Png)).collect()
        }
        None => {
            let name = output.display();
            return Err(Failure::Call(tr!(
                "the format of {name} is not known: use .png, .svg, .pdf or .gif",
                name = name
            )));
        }
    };
    let is_picture = |path: &&Path| Format::of_path(path).is_some();
    for input in files.iter().map(PathBuf::as_path).chain([model]).filter(is_picture) {
        for (picture, _) in &pictures {
            program::keep_apart(input, picture)?;
        }
    }
    Ok(pictures)
}

/// A name for each file, from the parts of its path that tell it from the others: `ada-house`.
fn picture_names(files: &[PathBuf]) -> Vec<String> {
    let parts = |file: &PathBuf| -> Vec<String> {
        let file = if is_standard_stream(file) { "stdin".into() } else { file.with_extension("") };
        let names = file.components().filter(|part| matches!(part, Component::Normal(_)));
        names.map(|part| part.as_os_str().to_string_lossy().into_owned()).collect()
    };
    let paths: Vec<_> = files.iter().map(parts).collect();
    let is_shared = |depth: &usize| paths.iter().all(|path| depth + 1 < path.len() && path[*depth] == paths[0][*depth]);
    let shared = (0..).take_while(is_shared).count();
    let mut taken = std::collections::HashSet::new();
    let name = |path: &Vec<String>| {
        let name = path[shared..].join("-");
        let numbered = (2..).map(|number| format!("{name}-{number}"));
        [name.clone()].into_iter().chain(numbered).find(|name| taken.insert(name.to_lowercase())).unwrap_or_default()
    };
    paths.iter().map(name).collect()
}

pub fn save(drawing: &Drawing, path: &Path, format: Format) -> CommandResult {
    let folder = path.with_file_name("");
    std::fs::create_dir_all(&folder).map_err(|error| FileError::new(&folder, FileProblem::Writing(error)))?;
    let settings = Settings { size: Size::LongerSide(SIDE), ..Settings::default() };
    let saved = Picture::new(drawing, format, &settings).save(path, None, &|_| ControlFlow::Continue(()));
    saved.map(|_| 0).map_err(|error| crate::cli::export::failure(error, &path.to_string_lossy()))
}
