//! A program's imports in a form that travels with it, in a picture or an executable.
//!
//! Files are numbered: 0 is the program, and the others count from 1. No name here is ever a place on a disk.

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Imports {
    pub files: Vec<ImportedFile>,
    pub requests: Vec<Import>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct ImportedFile {
    /// What reports call it.
    pub name: String,
    pub text: String,
}

/// What a program asked for, and what it got.
#[derive(Clone, Debug, PartialEq)]
pub struct Import {
    /// The file beside which it was looked for, or `None` for the working folder.
    pub beside: Option<usize>,
    pub name: String,
    pub found: Option<usize>,
}
