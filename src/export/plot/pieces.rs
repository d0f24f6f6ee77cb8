//! The strokes, outlines and hatching of every mark, less what later marks hide.

use super::cover::Covers;
use super::figure::{PlotFigure, PlotSheet};
use super::merge::{PlotPiece, Rank};
use super::ray::HidingSide;
use super::{Pens, hatch};
use crate::drawing::{Rgb, Shape};
use crate::export::{ExportError, Exported, OnProgress, Picture, report};
use crate::i18n::grouped;
use crate::limits::MAX_STROKES;

/// How many strokes come between two reports of progress.
const BATCH: usize = 1 << 10;

pub fn visible_pieces(picture: &Picture<'_>, pens: Pens, progress: OnProgress<'_>) -> Exported<Vec<PlotPiece>> {
    let (drawing, sheet, all) = (picture.drawing, PlotSheet::new(&picture.layout), 3 * picture.drawing.len());
    let mut figures = Vec::new();
    for (index, mark) in drawing.marks().enumerate() {
        if index.is_multiple_of(BATCH) || !mark.shape.is_stroke() {
            report(progress, index, all)?;
        }
        if let Some(figure) = sheet.figure(&mark, pen_for(mark.style.color).is_none())? {
            figures.push((index as u32, mark.style, figure));
        }
    }
    let opaque = figures.iter().filter(|(_, style, _)| style.is_opaque());
    let covers = Covers::new(opaque.map(|(order, _, figure)| (*order, figure)));
    let pen_of_figure = |order: u32| pen_for(figures[figures.partition_point(|(own, ..)| *own < order)].1.color);
    let (mut left, mut pieces, mut strokes) = (figures.iter().peekable(), Vec::new(), 0usize);
    for (order, mark) in (0..).zip(drawing.marks()) {
        let figure = left.next_if(|(own, ..)| *own == order).map(|(.., figure)| figure);
        let (pen, rank) = (pen_for(mark.style.color), Rank { is_drawn: figure.is_none(), order });
        let goes_on = || report(progress, drawing.len() + 2 * order as usize, all);
        let mut add = |stroke: Shape<'static>, side: HidingSide| {
            covers.visible_parts(stroke, side, order, &mut |stroke| match (figure, pen) {
                // White is a hole in what lies under it, whose pen draws the edge.
                (Some(_), None) => covers.parts_over(stroke, order, &mut |stroke, under| {
                    pieces.extend(pen_of_figure(under).map(|color| PlotPiece { stroke, pen: Some(color), rank }));
                }),
                _ => pieces.push(PlotPiece { stroke, pen, rank }),
            });
            if pieces.len() > MAX_STROKES {
                let limit = grouped(MAX_STROKES as u64);
                return Err(ExportError::Refused(tr!(
                    "the plot would pass the limit of {limit} strokes",
                    limit = limit
                )));
            }
            strokes += 1;
            if strokes.is_multiple_of(BATCH) { goes_on() } else { Ok(()) }
        };
        match figure {
            _ if pen.is_none() && !mark.style.is_opaque() => {}
            None => sheet.center_line(&mark, &mut |stroke| add(stroke, HidingSide::Both))?,
            Some(figure) => {
                let side = match (figure, pen) {
                    (PlotFigure::Polygon { is_tangled: true, .. }, _) => HidingSide::Both,
                    (_, Some(_)) => HidingSide::Inside,
                    (_, None) => HidingSide::Outside,
                };
                figure.outline(&sheet.circles(&mark), &goes_on, &mut |stroke| add(stroke, side))?;
                if let Some(gap) = pens.hatch.filter(|_| pen.is_some()) {
                    hatch::fill(figure, gap, mark.style.is_opaque(), &mut |stroke| add(stroke, HidingSide::Both))?;
                }
            }
        }
    }
    Ok(pieces)
}

/// `None` for white, or a colour too near it to be told from the paper.
fn pen_for(color: Rgb) -> Option<Rgb> {
    color.0.iter().any(|&channel| channel < 250).then_some(color)
}
