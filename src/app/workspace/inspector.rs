//! The state of a run at one moment: a drawing's on its timeline, or a paused script's.

use egui::{Align, Label, Layout, RichText, Sense, Ui, Vec2};

use super::WindowRequest;
use crate::app::canvas::{Playhead, show_rounded};
use crate::app::console::{ReportedFile, place_of};
use crate::app::theme::{self, Palette};
use crate::app::widgets;
use crate::app::widgets::icons;
use crate::drawing::{PenWidth, Rgb};
use crate::i18n::grouped;
use crate::pen::show_number;
use crate::runtime::Level;
use crate::runtime::{Inspection, Process, Variable};
use crate::source::{Sources, Span};

pub fn show_moment(ui: &mut Ui, frame: &Playhead, sources: &Sources) -> Option<WindowRequest> {
    let (moment, pose) = (&frame.moment, frame.pose());
    let figure = |value| show_rounded(value, 0.01);
    heading(ui, &tr!("Turtle"));
    row(ui, &tr!("Position x"), || figure(pose.position.x));
    row(ui, &tr!("Position y"), || figure(pose.position.y));
    row(ui, &tr!("Heading"), || format!("{}°", figure((pose.heading * 100.0).round().rem_euclid(36_000.0) / 100.0)));
    row(ui, &tr!("Pen"), || if pose.is_pen_down { tr!("down") } else { tr!("up") });
    ui.horizontal(|ui| {
        ui.weak(tr!("Colour"));
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let (_, rect) = ui.allocate_space(Vec2::splat(13.0));
            widgets::paint_swatch(ui, rect, theme::color(Rgb::from_channels(pose.color)));
            value(ui, pose.color.map(figure).join(" "));
        });
    });
    if let PenWidth::Units(width) = pose.width {
        row(ui, &tr!("Pen width"), || figure(width));
    }
    if pose.opacity < 1.0 {
        row(ui, &tr!("Opacity"), || figure(pose.opacity));
    }
    if moment.turtles.len() > 1 {
        row(ui, &tr!("Turtles"), || grouped(moment.turtles.len() as u64));
    }
    if !moment.variables.is_empty() {
        heading(ui, &tr!("Variables"));
    }
    show_numbers(ui, &moment.variables);

    if !moment.levels.is_empty() {
        heading(ui, &tr!("Calls and loops"));
    }
    let mut request = None;
    for (depth, level) in moment.levels.iter().enumerate() {
        let (icon, text, span, variables) = match level {
            Level::Call { name, span, variables } => (icons::CALL, name.clone(), span, variables),
            Level::Loop { span, turn, count, variables } => {
                let text = match count {
                    Some(count) => tr!("turn {turn} of {count}", turn = grouped(*turn), count = grouped(*count)),
                    None => tr!("turn {turn}", turn = grouped(*turn)),
                };
                (icons::LOOP, text, span, variables)
            }
        };
        request = link(ui, icon, &text, *span, sources).or(request);
        if !variables.is_empty() {
            ui.indent(depth, |ui| show_numbers(ui, variables));
        }
    }
    left_out(ui, moment.levels_left_out);
    request
}

fn show_numbers(ui: &mut Ui, variables: &[(String, f64)]) {
    for (name, number) in variables {
        row(ui, name, || if number.abs() < 1e-3 { show_number(*number) } else { show_rounded(*number, 1e-6) });
    }
}

pub fn show_inspection(ui: &mut Ui, inspection: &Inspection, sources: &Sources) -> Option<WindowRequest> {
    /// The others are listed folded.
    const OPEN_PROCESSES: usize = 3;
    const MAX_PROCESSES: usize = 200;
    let mut request = None;
    if let [process] = &inspection.processes[..] {
        heading(ui, &tr!("Call stack"));
        request = show_process(ui, process, sources);
    } else {
        heading(ui, &tr!("Processes"));
        for (index, process) in inspection.processes.iter().take(MAX_PROCESSES).enumerate() {
            let title = match process.number {
                0 => tr!("Main process"),
                number => tr!("Process {number}", number = number),
            };
            let fold = egui::CollapsingHeader::new(title).default_open(index < OPEN_PROCESSES);
            request = fold.show(ui, |ui| show_process(ui, process, sources)).body_returned.flatten().or(request);
        }
        left_out(ui, inspection.processes.len().saturating_sub(MAX_PROCESSES));
    }
    if !inspection.globals.is_empty() {
        heading(ui, &tr!("Global variables"));
        show_variables(ui, &inspection.globals);
    }
    request
}

fn show_process(ui: &mut Ui, process: &Process, sources: &Sources) -> Option<WindowRequest> {
    let mut request = None;
    for (depth, frame) in process.frames.iter().enumerate() {
        let name = frame.name.clone().unwrap_or_else(|| tr!("top level"));
        request = link(ui, icons::CALL, &name, frame.span, sources).or(request);
        if !frame.variables.is_empty() {
            ui.indent(depth, |ui| show_variables(ui, &frame.variables));
        }
    }
    left_out(ui, process.frames_left_out);
    request
}

fn show_variables(ui: &mut Ui, variables: &[Variable]) {
    for variable in variables {
        row(ui, &variable.name, || variable.value.clone());
    }
}

pub fn heading(ui: &mut Ui, title: &str) {
    if ui.min_rect().height() > 0.0 {
        ui.add_space(12.0);
    }
    widgets::section(ui, title);
    ui.add_space(3.0);
}

/// A name and its value. A row out of view costs nothing, so a program may have thousands.
fn row(ui: &mut Ui, name: &str, text: impl FnOnce() -> String) {
    let size = Vec2::new(ui.available_width(), ui.spacing().interact_size.y);
    if !ui.is_rect_visible(egui::Rect::from_min_size(ui.cursor().min, size)) {
        ui.allocate_space(size);
        return;
    }
    ui.horizontal(|ui| {
        ui.scope(|ui| {
            ui.set_max_width(size.x * 0.6);
            ui.add(Label::new(RichText::new(name).weak()).truncate());
        });
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| value(ui, text()));
    });
}

fn value(ui: &mut Ui, text: String) {
    ui.add(Label::new(RichText::new(text).monospace().size(12.0)).truncate());
}

/// A call or a loop, which leads to its place when clicked.
fn link(ui: &mut Ui, icon: &str, text: &str, span: Span, sources: &Sources) -> Option<WindowRequest> {
    let place = place_of(span, sources);
    let row = widgets::from_the_right(ui, |ui| {
        if let Some(place) = &place {
            let line = place.position.line;
            let text = if matches!(place.file, ReportedFile::Own) {
                tr!("line {line}", line = line)
            } else {
                sources.place(span)
            };
            ui.scope(|ui| {
                ui.set_max_width(ui.available_width() / 2.0);
                ui.add(Label::new(RichText::new(text).small().weak()).truncate());
            });
        }
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
            ui.spacing_mut().item_spacing.x = 5.0;
            ui.weak(icon);
            ui.add(Label::new(RichText::new(text).color(Palette::of(ui).accent)).truncate().sense(Sense::click()))
        })
    });
    place.filter(|_| row.inner.on_hover_cursor(egui::CursorIcon::PointingHand).clicked()).map(WindowRequest::Visit)
}

fn left_out(ui: &mut Ui, count: usize) {
    if count > 0 {
        ui.weak(tr!("and {count} more", count = grouped(count as u64)));
    }
}
