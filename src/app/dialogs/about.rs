//! The version, and who is owed thanks.

use egui::Ui;

use super::Outcome;
use super::question::ask;

pub fn show(ui: &Ui) -> Outcome<()> {
    let text = [
        tr!("Turtle graphics with a live canvas, and four small languages in a console."),
        tr!("Plastron is free software under the MIT licence. Each language's manual names its author."),
        tr!(
            "Text is set in Inter, by Rasmus Andersson, and in Hack. The icons are from Phosphor, by Tobias Fried and Helena Zhang."
        ),
    ];
    ask(ui, concat!("Plastron ", env!("CARGO_PKG_VERSION")), &text.join("\n\n"), &[(tr!("Close"), ())])
}
