//! A GIF of the drawing being made.

use std::io::Write;

use super::FRAME_TIME;
use super::film::Film;
use super::pace::{GrowthStage, stages};
use crate::drawing::{Bounds, Drawing, Extent};
use crate::export::{ExportError, Exported, OnProgress, Picture, portion, report};
use crate::render::{Cores, Pixmap, Scene};

/// The finished drawing stays for a fifth of the time, and no longer than this.
const LONGEST_PAUSE: u32 = 200;

pub fn write(picture: &Picture<'_>, out: &mut dyn Write, progress: OnProgress<'_>) -> Exported<()> {
    let time = (picture.duration * 100.0).round() as u32;
    let frames = ((time - (time / 5).min(LONGEST_PAUSE)) / FRAME_TIME) as usize;
    let (drawing, layout, size) = (picture.drawing, &picture.layout, picture.size());
    let mut film = Film::new(out, size)?;
    // `ground` holds the settled marks: no area will come under them, and their paths have ended. The others are
    // painted again for each frame.
    let (mut ground, mut settled) = (Pixmap::new(size, picture.background), 0);
    for (number, GrowthStage { extent, begun, changed }) in stages(picture, frames).enumerate() {
        let paint = |scene: Scene<'_>, pixmap: &mut Pixmap| {
            let is_done = scene.paint(pixmap, Cores::All, &|| report(progress, number, frames + 1).is_err());
            is_done.then_some(()).ok_or(ExportError::Cancelled)
        };
        let from = settled;
        settled = drawing.settled(extent).max(from);
        let to = Extent { marks: settled, open_area: None };
        paint(Scene { from, to, ..layout.scene(drawing, [0, 0], size) }, &mut ground)?;

        let shown = (settled..).zip(drawing.marks_in(settled..extent.marks)).filter(|(index, _)| extent.shows(*index));
        let unsettled: Drawing = shown.map(|(_, mark)| mark).chain(begun).collect();
        let (corner, mut pixmap) =
            if number == 0 { ([0, 0], ground.clone()) } else { cut_out(&ground, changed, picture) };
        paint(layout.scene(&unsettled, corner, pixmap.size), &mut pixmap)?;
        film.add(corner, &pixmap, FRAME_TIME)?;
    }
    drop(ground);
    // Painted anew, the last frame is the still picture, with no seam where two frames met.
    let last = picture.pixmap(&portion(progress, frames as f32 / (frames + 1) as f32, 1.0))?;
    film.add([0, 0], &last, time - frames as u32 * FRAME_TIME)?;
    Ok(film.finish()?)
}

/// A copy of the pixels that a part of turtle space touches, with their corner. It is never empty.
fn cut_out(pixmap: &Pixmap, bounds: Bounds, picture: &Picture<'_>) -> ([u32; 2], Pixmap) {
    let [min, max] = [bounds.min, bounds.max].map(|corner| picture.layout.viewport.project(corner));
    let along = |low: f64, high: f64, side: u32| {
        let start = ((low - 2.0) as u32).min(side - 1);
        start as usize..((high + 3.0) as u32).clamp(start + 1, side) as usize
    };
    let (columns, rows) = (along(min.x, max.x, pixmap.size[0]), along(min.y, max.y, pixmap.size[1]));
    let mut pixels = Vec::with_capacity(columns.len() * rows.len());
    for row in pixmap.pixels.chunks(pixmap.size[0] as usize).take(rows.end).skip(rows.start) {
        pixels.extend_from_slice(&row[columns.clone()]);
    }
    ([columns.start as u32, rows.start as u32], Pixmap { size: [columns.len() as u32, rows.len() as u32], pixels })
}
