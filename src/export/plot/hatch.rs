//! Parallel lines that fill a figure.

use std::f64::consts::FRAC_1_SQRT_2;

use super::StrokeConsumer;
use super::figure::{Circle, PlotFigure};
use crate::drawing::{Point, Shape};
use crate::export::Exported;

/// Keeps the lines off the corners of a drawing in round numbers.
const PHASE: f64 = 0.4871;

/// Gives lines `gap` apart, at 45 degrees. They lie at the same places for every figure, so that neighbours of one
/// colour merge. A translucent figure takes the other diagonal, and so crosses what shows through it.
pub fn fill(figure: &PlotFigure, gap: f64, is_opaque: bool, take: StrokeConsumer<'_>) -> Exported<()> {
    let [x, y] = [FRAC_1_SQRT_2, if is_opaque { -FRAC_1_SQRT_2 } else { FRAC_1_SQRT_2 }];
    // A length along the lines, and a level across them at which whole numbers are lines.
    let place = |point: Point| (point.x * x + point.y * y, (point.y * x - point.x * y) / gap - PHASE);
    let point = |along: f64, line: i32| {
        let across = (f64::from(line) + PHASE) * gap;
        Point::new(along * x - across * y, along * y + across * x)
    };
    let lines_between = |one: f64, other: f64| one.min(other).ceil() as i32..one.max(other).ceil() as i32;
    let mut crossings = Vec::new();
    match figure {
        PlotFigure::Disc(Circle { center, radius }) => {
            let (along, level) = place(*center);
            for line in lines_between(level - radius / gap, level + radius / gap) {
                let half = (radius.powi(2) - ((f64::from(line) - level) * gap).powi(2)).max(0.0).sqrt();
                crossings.extend([(line, along - half, 1), (line, along + half, -1)]);
            }
        }
        PlotFigure::Polygon { sides, .. } => {
            for [(start, from), (end, to)] in sides.iter().map(|side| side.map(place)) {
                let way = if from < to { 1 } else { -1 };
                let crossing = |line| (line, start + (end - start) * (f64::from(line) - from) / (to - from), way);
                crossings.extend(lines_between(from, to).map(crossing));
            }
            crossings.sort_unstable_by(|one, other| one.0.cmp(&other.0).then(one.1.total_cmp(&other.1)));
        }
    }
    let (mut winding, mut start) = (0, 0.0);
    for (line, along, way) in crossings {
        if winding == 0 {
            start = along;
        }
        winding += way;
        // The outline inks the shortest ones.
        if winding == 0 && along - start > 1.0 {
            take(Shape::Line([point(start, line), point(along, line)]))?;
        }
    }
    Ok(())
}
