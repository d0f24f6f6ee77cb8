//! What to paint, and how its rows are shared among the cores.

use std::num::NonZero;
use std::sync::{LazyLock, Mutex, PoisonError};

use super::Pixmap;
use super::band::{Band, Tools};
use crate::cancellation::IsCancelled;
use crate::drawing::{Bounds, Drawing, Extent, MarkSet, Projection, Viewport};

/// What to rasterise. The background is left to the caller.
#[derive(Clone, Debug)]
pub struct Scene<'a> {
    pub drawing: &'a Drawing,
    /// The first mark. To go on from an earlier picture, end that one at [`Drawing::settled`].
    pub from: usize,
    pub to: Extent,
    /// How much of the last mark is drawn, from 0 to 1, if that is a stroke.
    pub last_share: f64,
    /// Leaves out the marks that are not in this set.
    pub only: Option<&'a MarkSet>,
    pub viewport: Viewport,
    /// That of the automatic pen, in pixels.
    pub pen_width: f64,
    /// No stroke that shows is made narrower than this, in pixels.
    pub finest_pen: f64,
    /// As in [`Projection::cropped`].
    pub crop: Option<Bounds>,
}

/// How much of the machine to take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cores {
    All,
    /// Leaves one to the window.
    AllButOne,
    /// Only the calling thread.
    One,
}

/// Bounds the working memory of a thread, whatever the picture's size.
const MAX_BAND_PIXELS: usize = 1 << 20;

/// Asking the system takes longer than painting a small scene.
static CORES: LazyLock<usize> = LazyLock::new(|| std::thread::available_parallelism().map_or(1, NonZero::get));

impl<'a> Scene<'a> {
    /// Every mark of `drawing`.
    pub fn whole(drawing: &'a Drawing, viewport: Viewport, pen_width: f64) -> Self {
        Self {
            drawing,
            from: 0,
            to: drawing.extent(),
            last_share: 1.0,
            only: None,
            viewport,
            pen_width,
            finest_pen: 0.0,
            crop: None,
        }
    }

    /// Draws over what `pixmap` holds; its size must be the viewport's. False if `is_cancelled` cut the work short.
    pub fn paint(&self, pixmap: &mut Pixmap, cores: Cores, is_cancelled: IsCancelled<'_>) -> bool {
        let [width, height] = pixmap.size.map(|side| (side as usize).max(1));
        let threads = match cores {
            Cores::All => *CORES,
            Cores::AllButOne => (*CORES - 1).max(1),
            Cores::One => 1,
        };
        // Several bands a thread even out the load, but each band goes through the index again.
        let bands = if threads == 1 { 1 } else { threads * 2 };
        let rows = height.div_ceil(bands).min(MAX_BAND_PIXELS / width).max(1);
        let queue = Mutex::new(pixmap.pixels.chunks_mut(rows * width).enumerate());
        let next = || queue.lock().unwrap_or_else(PoisonError::into_inner).next();
        let projection = Projection::new(self.viewport, self.pen_width).cropped(self.crop);
        let work = || {
            let mut tools = Tools::default();
            while let Some((number, pixels)) = next().filter(|_| !is_cancelled()) {
                let rows = (number * rows) as u32..(number * rows + pixels.len() / width) as u32;
                Band::new(self, projection, rows, pixels, &mut tools, is_cancelled).paint();
            }
        };
        std::thread::scope(|scope| {
            for _ in 1..threads {
                // If the system has no thread to give, this one does the work alone.
                let _ = std::thread::Builder::new().spawn_scoped(scope, work);
            }
            work();
        });
        !is_cancelled()
    }
}
