//! Outlines as the text of paths.

use kurbo::PathEl;

/// Coordinates keep enough decimals for this many steps along the longer side.
const STEPS: f64 = 200_000.0;

/// Readers slow down on long paths, and XML parsers refuse long attributes.
const MAX_PATH_POINTS: usize = 4096;

/// An area cannot be cut in parts. Past this many points, it leaves out those that are too close to be told apart.
const CROWDED_POINTS: usize = 1 << 16;

/// A point in units of the last decimal.
type GridPoint = [i64; 2];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum PathSyntax {
    Svg,
    Pdf,
}

/// From a picture's pixels to a format's own numbers.
pub struct NumberGrid {
    syntax: PathSyntax,
    /// Spots to a pixel.
    scale: f64,
    decimals: u32,
    /// A ten-thousandth of the picture, in spots.
    speck: i64,
}

/// The text of some paths, of which the last is being written.
#[derive(Default)]
pub struct Paths {
    text: Vec<u8>,
    /// Where each of the earlier paths ends.
    cuts: Vec<usize>,
    /// Where the text has got to.
    end: Option<GridPoint>,
    /// A move that is written only once something is drawn from there.
    jump: Option<GridPoint>,
    points: usize,
}

impl NumberGrid {
    /// `unit` is how many of the format's units a pixel makes.
    pub fn new(syntax: PathSyntax, size: [u32; 2], unit: f64) -> Self {
        let side = f64::from(size[0].max(size[1])) * unit;
        let decimals = (STEPS / side).log10().ceil() as u32;
        let steps = 10f64.powi(decimals as i32);
        Self { syntax, scale: unit * steps, decimals, speck: (side * steps / 10_000.0) as i64 }
    }

    #[inline]
    fn spot(&self, point: kurbo::Point) -> GridPoint {
        [point.x, point.y].map(|pixels| (pixels * self.scale).round() as i64)
    }

    /// `verbs` are the command's letters in SVG and in PDF.
    #[inline]
    fn write(&self, out: &mut Vec<u8>, verbs: &[u8; 2], spots: &[GridPoint]) {
        if self.syntax == PathSyntax::Svg {
            out.push(verbs[0]);
        }
        for (index, &number) in spots.as_flattened().iter().enumerate() {
            if index > 0 {
                out.push(b' ');
            }
            self.write_number(out, number);
        }
        if self.syntax == PathSyntax::Pdf {
            out.extend([b' ', verbs[1], b'\n']);
        }
    }

    fn write_number(&self, out: &mut Vec<u8>, number: i64) {
        let (mut rest, mut decimals) = (number.unsigned_abs(), self.decimals);
        while decimals > 0 && rest.is_multiple_of(10) {
            (rest, decimals) = (rest / 10, decimals - 1);
        }
        let start = out.len();
        for place in 0.. {
            if place == decimals && place > 0 {
                out.push(b'.');
            }
            out.push(b'0' + (rest % 10) as u8);
            rest /= 10;
            if rest == 0 && place >= decimals {
                break;
            }
        }
        out.extend((number < 0).then_some(b'-'));
        out[start..].reverse();
    }
}

impl Paths {
    pub fn is_empty(&self) -> bool {
        self.text.is_empty()
    }

    pub fn is_full(&self) -> bool {
        self.points >= MAX_PATH_POINTS
    }

    pub fn iter(&self) -> impl Iterator<Item = &[u8]> {
        let starts = std::iter::once(0).chain(self.cuts.iter().copied());
        let ends = self.cuts.iter().copied().chain([self.text.len()]);
        starts.zip(ends).map(|(start, end)| &self.text[start..end]).filter(|path| !path.is_empty())
    }

    /// Starts another path.
    pub fn cut(&mut self) {
        self.cuts.push(self.text.len());
        (self.end, self.points) = (None, 0);
    }

    /// A move to where the path already is joins the two parts. A line of no length is kept only as a dot.
    #[inline]
    pub fn push(&mut self, element: PathEl, grid: &NumberGrid) {
        match element {
            PathEl::MoveTo(point) => self.jump = Some(grid.spot(point)).filter(|&spot| Some(spot) != self.end),
            PathEl::LineTo(to) | PathEl::QuadTo(_, to) => self.draw(b"Ll", &[grid.spot(to)], grid),
            PathEl::CurveTo(first, second, to) => self.draw(b"Cc", &[first, second, to].map(|it| grid.spot(it)), grid),
            PathEl::ClosePath => {
                if self.jump.take().is_none() && self.end.is_some() {
                    grid.write(&mut self.text, b"Zh", &[]);
                }
                self.end = None;
            }
        }
    }

    #[inline]
    fn draw(&mut self, verbs: &[u8; 2], spots: &[GridPoint], grid: &NumberGrid) {
        let Some([x, y]) = self.jump.or(self.end) else { return };
        let is_crowded = self.points > CROWDED_POINTS;
        let reach = if is_crowded { grid.speck } else { 0 };
        let stays = spots.iter().all(|spot| (spot[0] - x).abs() <= reach && (spot[1] - y).abs() <= reach);
        if stays && (self.jump.is_none() || is_crowded) {
            return;
        }
        if let Some(jump) = self.jump.take() {
            grid.write(&mut self.text, b"Mm", &[jump]);
            self.points += 1;
        }
        grid.write(&mut self.text, verbs, spots);
        (self.end, self.points) = (spots.last().copied(), self.points + spots.len());
    }
}

/// A number with no more digits than it needs, and never an exponent.
pub fn decimal(value: f64) -> String {
    let decimals = (4.0 - value.abs().log10().floor()).clamp(1.0, 12.0) as usize;
    format!("{:.decimals$}", value + 0.0).trim_end_matches('0').trim_end_matches('.').to_owned()
}
