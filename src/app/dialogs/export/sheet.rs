//! The choices of size: pixels, or a sheet of paper, and what a plotter does with that.

use egui::{ComboBox, Ui};

use super::fields::{Field, choose, heading};
use crate::app::widgets;
use crate::drawing::Drawing;
use crate::export::{Format, Paper, Picture, Settings, Size};
use crate::limits::MAX_PICTURE_SIDE;

pub fn show_size(ui: &mut Ui, format: Format, settings: &mut Settings, drawing: &Drawing) {
    heading(ui, &tr!("Size"));
    let mut is_on_paper = settings.paper_for(format).is_some();
    if format != Format::Gif && choose(ui, &mut is_on_paper, [(tr!("Pixels"), false), (tr!("Paper"), true)]) {
        settings.paper = is_on_paper.then(|| settings.paper.unwrap_or_else(Paper::of_user));
        settings.dpi = (is_on_paper && format == Format::Png).then_some(Settings::DEFAULT_DPI);
    }
    let fitted = Picture::new(drawing, format, &Settings { scale: None, ..*settings }).scale_on_paper();
    let (Some(paper), Some(fitted)) = (&mut settings.paper, fitted) else { return show_pixels(ui, &mut settings.size) };
    ui.horizontal(|ui| show_paper(ui, paper));
    ui.horizontal(|ui| {
        Field { label: &tr!("Margin"), unit: "mm", range: Settings::MARGINS, step: 0.5 }
            .show_labelled(ui, &mut settings.margin);
        if let Some(dpi) = settings.dpi.as_mut().filter(|_| format == Format::Png) {
            ui.add_space(6.0);
            Field { label: &tr!("Density"), unit: &tr!("dpi"), range: Settings::DPIS, step: 1.0 }
                .show_labelled(ui, dpi);
        }
    });
    // A round number that fits.
    let first = 10f64.powf(fitted.log10().floor()).clamp(1e-6, 1e6);
    let scale = Field { label: &tr!("Scale"), unit: &tr!("mm a unit"), range: 1e-6..=1e6, step: first / 100.0 };
    scale.show_optional(ui, tr!("True size"), &mut settings.scale, first);
}

pub fn show_plotter(ui: &mut Ui, settings: &mut Settings) {
    heading(ui, &tr!("Pen plotter"));
    let hatch = Field { label: &tr!("Gap between the lines"), unit: "mm", range: Settings::HATCHES, step: 0.01 };
    hatch.show_optional(ui, tr!("Hatch the areas"), &mut settings.hatch, 1.0);
    let pens = Field { label: &tr!("Number of pens"), unit: "", range: Settings::PENS, step: 0.1 };
    pens.show_optional(ui, tr!("Limit the pens"), &mut settings.pens, 4);
    ui.weak(tr!("One layer for each colour. White is the bare paper."));
}

fn show_paper(ui: &mut Ui, paper: &mut Paper) {
    let title = |paper: Paper| match paper {
        Paper::Named(name, _) => name[..1].to_uppercase() + &name[1..],
        Paper::Custom(_) => tr!("Other size"),
    };
    let list = ComboBox::from_id_salt("paper").selected_text(title(*paper)).height(320.0).show_ui(ui, |ui| {
        for option in Paper::NAMED.into_iter().chain([Paper::Custom(paper.size())]) {
            if ui.selectable_value(paper, option, title(option)).clicked() {
                ui.close();
            }
        }
    });
    list.response.accessible_name(tr!("Paper size"));
    if let Paper::Custom(sides) = paper {
        for (side, label) in sides.iter_mut().zip([tr!("Width"), tr!("Height")]) {
            let mut millimetres = f64::from(*side) / 10.0;
            Field { label: &label, unit: "mm", range: Paper::SIDES, step: 1.0 }.show(ui, &mut millimetres);
            *side = (millimetres * 10.0).round() as u32;
        }
    }
}

fn show_pixels(ui: &mut Ui, size: &mut Size) {
    let field = |ui: &mut Ui, side: &mut u32, label: String| {
        Field { label: &label, unit: "px", range: 1..=MAX_PICTURE_SIDE, step: 8.0 }.show(ui, side);
    };
    ui.horizontal_wrapped(|ui| {
        let longer = match size {
            Size::LongerSide(side) => {
                field(ui, side, tr!("Longer side"));
                *side
            }
            Size::Exact([width, height]) => {
                field(ui, width, tr!("Width"));
                field(ui, height, tr!("Height"));
                *width.max(height)
            }
        };
        let mut is_exact = matches!(size, Size::Exact(_));
        if widgets::checkbox(ui, &mut is_exact, tr!("Set both sides")).changed() {
            *size = if is_exact { Size::Exact([longer; 2]) } else { Size::LongerSide(longer) };
        }
    });
}
