//! Animated GIFs, at 25 frames a second and in a loop.

mod dither;
mod film;
pub mod growth;
pub mod looping;
mod pace;

use std::io::{self, Write};

use gif::{Encoder, Repeat};

pub use self::dither::Dither;
use crate::drawing::Rgb;

/// In hundredths of a second, as all times here.
pub const FRAME_TIME: u32 = 4;

/// The index of the pixels that a frame does not paint. The colours come after it.
const CLEAR: u8 = 0;
const COLORS: usize = 255;

/// `colors` serve the frames that have none of their own.
fn start<'a>(
    out: &'a mut dyn Write,
    [width, height]: [u32; 2],
    colors: &[u8],
) -> io::Result<Encoder<&'a mut dyn Write>> {
    let mut encoder = Encoder::new(out, width as u16, height as u16, colors).map_err(cause)?;
    encoder.set_repeat(Repeat::Infinite).map_err(cause)?;
    Ok(encoder)
}

fn color_table(palette: &[Rgb]) -> Vec<u8> {
    [Rgb::BLACK].iter().chain(palette).flat_map(|color| color.0).collect()
}

/// A pixel's colour at full strength, since a GIF's pixel is opaque or not there.
#[inline]
fn solid([red, green, blue, alpha]: [u8; 4]) -> Option<Rgb> {
    let strong = |channel: u8| (u32::from(channel) * 255 / u32::from(alpha)).min(255) as u8;
    match alpha {
        255 => Some(Rgb([red, green, blue])),
        96.. => Some(Rgb([red, green, blue].map(strong))),
        _ => None,
    }
}

fn cause(error: gif::EncodingError) -> io::Error {
    match error {
        gif::EncodingError::Io(error) => error,
        other => io::Error::other(other),
    }
}
