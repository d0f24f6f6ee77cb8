//! How far a drawing has got at each frame, for a pen that moves at an even speed across the picture.

use crate::drawing::{Bounds, Extent, Mark, Paint, Shape};
use crate::export::Picture;

/// Even a point takes the time of this many pixels.
const SHORTEST_MARK: f64 = 0.01;

/// What one frame shows.
pub struct GrowthStage<'a> {
    pub extent: Extent,
    /// The start of the stroke that is being drawn.
    pub begun: Option<Mark<'a>>,
    /// Around all that has changed since the frame before.
    pub changed: Bounds,
}

/// One mark coming into sight.
#[derive(Clone, Copy)]
struct Appearance<'a> {
    mark: Mark<'a>,
    /// The marks that show during this step. A stroke that is being drawn is not among them yet.
    extent: Extent,
    /// In pixels of the pen's way.
    time: f64,
    bounds: Bounds,
}

/// The stages before the finished drawing, which would come after one more.
pub fn stages<'a>(picture: &Picture<'a>, count: usize) -> impl Iterator<Item = GrowthStage<'a>> {
    let share = steps(*picture).map(|step| step.time).sum::<f64>() / (count + 1) as f64;
    let (mut steps, mut spent, whole) = (steps(*picture).peekable(), 0.0, picture.drawing.extent());
    let projection = picture.layout.projection();
    (0..count).map(move |_| {
        let mut changed = Bounds::EMPTY;
        spent += share;
        while let Some(step) = steps.next_if(|step| step.time <= spent) {
            (spent, changed) = (spent - step.time, changed.union(step.bounds));
        }
        let Some(step) = steps.peek() else { return GrowthStage { extent: whole, begun: None, changed } };
        let shape = match (step.mark.shape, projection.paint(&step.mark)) {
            // The time is that of the part in sight.
            (Shape::Line([from, to]), Some(Paint::Stroke(width))) => {
                let [start, end] = projection.inked_by(width).clip(from, to).unwrap_or([from, to]);
                Shape::Line([from, start.towards(end, spent / step.time)])
            }
            (shape, _) => shape.part(0.0..spent / step.time),
        };
        let begun = shape.is_stroke().then_some(Mark { shape, ..step.mark });
        GrowthStage { extent: step.extent, begun, changed: changed.union(step.bounds) }
    })
}

/// An area comes after the marks that were made in its block, as on the timeline.
fn steps(picture: Picture<'_>) -> impl Iterator<Item = Appearance<'_>> {
    let mut open: Option<(usize, Mark<'_>, usize)> = None;
    picture.drawing.marks().enumerate().flat_map(move |(index, mark)| {
        let own = if let Shape::Area(area) = mark.shape {
            open = Some((index, mark, index + area.inner_marks));
            None
        } else {
            let marks = index + usize::from(!mark.shape.is_stroke());
            step(&picture, mark, Extent { marks, open_area: open.map(|(area, ..)| area) })
        };
        let ended = open.take_if(|(.., last)| *last == index);
        own.into_iter()
            .chain(ended.and_then(|(_, area, _)| step(&picture, area, Extent { marks: index + 1, open_area: None })))
    })
}

/// `None` for a mark that leaves no ink on the picture.
fn step<'a>(picture: &Picture<'_>, mark: Mark<'a>, extent: Extent) -> Option<Appearance<'a>> {
    let (projection, viewport) = (picture.layout.projection(), &picture.layout.viewport);
    let (seen, bounds) = match projection.paint(&mark)? {
        Paint::Stroke(width) => (projection.inked_by(width), mark.shape.bounds().grown(width / 2.0 / viewport.scale)),
        Paint::Fill if mark.shape.is_stroke() => (viewport.bounds(0.0), viewport.bounds(0.0)),
        Paint::Fill => (viewport.bounds(0.0), mark.shape.bounds()),
    };
    if !bounds.touches(&seen) {
        return None;
    }
    let girth = || bounds.intersection(seen).half_size().iter().map(|half| half * viewport.scale * 2.0).sum::<f64>();
    let time = match mark.shape {
        Shape::Line([from, to]) => match seen.clip(from, to) {
            Some([from, to]) => viewport.project(from).distance(viewport.project(to)),
            None => 0.0,
        },
        Shape::Arc(_) => (mark.shape.length() * viewport.scale).min(4.0 * girth()),
        // Its outline has taken the time.
        Shape::Area(area) if area.inner_marks > 0 => 0.0,
        _ => girth(),
    };
    Some(Appearance { mark, extent, time: time.max(SHORTEST_MARK), bounds })
}
