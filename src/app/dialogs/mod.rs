//! What opens over the window and takes its attention.

pub mod about;
pub mod export;
pub mod folder;
pub mod gallery;
pub mod path;
pub mod question;
pub mod seed;
pub mod tabs;

/// What became of a dialog in a frame.
pub enum Outcome<Answer> {
    Open,
    Cancelled,
    Answered(Answer),
}

impl<Answer> Outcome<Answer> {
    pub fn map<Other>(self, change: impl FnOnce(Answer) -> Other) -> Outcome<Other> {
        match self {
            Self::Open => Outcome::Open,
            Self::Cancelled => Outcome::Cancelled,
            Self::Answered(answer) => Outcome::Answered(change(answer)),
        }
    }
}
