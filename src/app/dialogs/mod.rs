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
pub enum DialogOutcome<Answer> {
    Open,
    Cancelled,
    Answered(Answer),
}

impl<Answer> DialogOutcome<Answer> {
    pub fn map<Other>(self, change: impl FnOnce(Answer) -> Other) -> DialogOutcome<Other> {
        match self {
            Self::Open => DialogOutcome::Open,
            Self::Cancelled => DialogOutcome::Cancelled,
            Self::Answered(answer) => DialogOutcome::Answered(change(answer)),
        }
    }
}
