//! A picture in memory.

use crate::drawing::Rgb;

/// Rows from the top, of red, green, blue and alpha, with the colours multiplied by alpha.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pixmap {
    pub size: [u32; 2],
    pub pixels: Vec<[u8; 4]>,
}

impl Pixmap {
    /// Filled with a colour, or transparent.
    pub fn new(size: [u32; 2], background: Option<Rgb>) -> Self {
        let pixel = background.map_or([0; 4], |Rgb([red, green, blue])| [red, green, blue, 255]);
        Self { size, pixels: vec![pixel; size[0] as usize * size[1] as usize] }
    }

    /// The bytes with the colours no longer multiplied by alpha, as picture files hold them.
    pub fn into_straight_rgba(mut self) -> Vec<u8> {
        for pixel in self.pixels.iter_mut().filter(|pixel| !matches!(pixel[3], 0 | 255)) {
            let alpha = u32::from(pixel[3]);
            for channel in &mut pixel[..3] {
                *channel = ((u32::from(*channel) * 255 + alpha / 2) / alpha).min(255) as u8;
            }
        }
        self.pixels.into_flattened()
    }
}
