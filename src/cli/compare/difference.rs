//! `--diff`: the pictures of what differs.

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use clap::ArgMatches;

use crate::cli::outcome::{CommandResult, Failure};
use crate::cli::picture_names;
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
            picture_names::from_paths(files).into_iter().map(|name| (output.join(name + ".png"), Format::Png)).collect()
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

pub fn save(drawing: &Drawing, path: &Path, format: Format) -> CommandResult {
    let folder = path.with_file_name("");
    std::fs::create_dir_all(&folder).map_err(|error| FileError::new(&folder, FileProblem::Writing(error)))?;
    let settings = Settings { size: Size::LongerSide(SIDE), ..Settings::default() };
    let saved = Picture::new(drawing, format, &settings).save(path, None, &|_| ControlFlow::Continue(()));
    saved.map(|_| 0).map_err(|error| crate::cli::export::failure(error, &path.to_string_lossy()))
}
