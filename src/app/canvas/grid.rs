//! The grid and the axes behind the drawing.

use egui::{Align2, Color32, FontId, Painter, pos2};

use super::camera::Lens;
use crate::app::storage::settings::CanvasSettings;
use crate::drawing::Point;
use crate::pen::show_number;

/// Between two lines, in points.
const LEAST_SPACING: f64 = 48.0;

pub fn paint(painter: &Painter, lens: &Lens, settings: &CanvasSettings) {
    if !settings.grid && !settings.axes {
        return;
    }
    let ink = if settings.background.0.into_iter().map(u32::from).sum::<u32>() > 330 {
        Color32::BLACK
    } else {
        Color32::WHITE
    };
    let (faint, strong, font) = (ink.gamma_multiply(0.09), ink.gamma_multiply(0.45), FontId::proportional(10.5));
    let (rect, seen, step) = (lens.rect, lens.viewport.bounds(0.0), round_step(LEAST_SPACING / lens.zoom()));
    let origin = rect.shrink2(egui::vec2(2.0, 0.0)).clamp(lens.to_screen(Point::default()));
    // The figures follow the axes, and stay at the edge when those are out of view.
    let (row, column) = (origin.y.min(rect.bottom() - 17.0) + 2.0, origin.x.max(rect.left() + 44.0) - 4.0);
    let line_color =
        |value: f64| if settings.axes && value == 0.0 { Some(strong) } else { settings.grid.then_some(faint) };
    let mut free_from = f32::MIN;
    for value in multiples(step, seen.min.x, seen.max.x) {
        let x = painter.round_to_pixel_center(lens.to_screen(Point::new(value, seen.min.y)).x);
        painter.extend(line_color(value).map(|color| egui::Shape::vline(x, rect.y_range(), (1.0, color))));
        if settings.axes && x > free_from {
            free_from = painter
                .text(pos2(x + 3.0, row), Align2::LEFT_TOP, show_rounded(value, step), font.clone(), strong)
                .right();
        }
    }
    for value in multiples(step, seen.min.y, seen.max.y) {
        let y = painter.round_to_pixel_center(lens.to_screen(Point::new(seen.min.x, value)).y);
        painter.extend(line_color(value).map(|color| egui::Shape::hline(rect.x_range(), y, (1.0, color))));
        if settings.axes && value != 0.0 {
            painter.text(pos2(column, y - 1.0), Align2::RIGHT_BOTTOM, show_rounded(value, step), font.clone(), strong);
        }
    }
}

/// The first of 1, 2 or 5 times a power of ten that reaches `least`.
fn round_step(least: f64) -> f64 {
    let power = 10f64.powf(least.log10().floor());
    [1.0, 2.0, 5.0].into_iter().map(|factor| factor * power).find(|&step| step >= least).unwrap_or(10.0 * power)
}

fn multiples(step: f64, low: f64, high: f64) -> impl Iterator<Item = f64> {
    const MAX_LINES: u32 = 200;
    (0..MAX_LINES)
        .map(move |count| ((low / step).ceil() + f64::from(count)) * step)
        .take_while(move |&value| value <= high)
}

/// With no digit finer than `resolution`.
pub fn show_rounded(value: f64, resolution: f64) -> String {
    let digits = (value.abs().log10().floor() - resolution.log10().floor()).min(14.0);
    let rounded = if digits >= 0.0 { format!("{value:.*e}", digits as usize).parse().unwrap_or(value) } else { 0.0 };
    show_number(rounded)
}

#[cfg(test)]
mod tests {
    #[test]
    fn figures_have_no_digit_that_cannot_be_seen() {
        let shown = [(0.30000000000000004, 0.1), (-123.456, 1.0), (1e-17, 0.001), (0.0, 1.0), (3e300, 1e299)];
        assert_eq!(
            shown.map(|(value, resolution)| super::show_rounded(value, resolution)),
            ["0.3", "-123", "0", "0", "3e300"]
        );
    }
}
