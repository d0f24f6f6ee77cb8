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

/// Lays a colour over a pixel, by `alpha` out of 255.
#[inline(always)]
pub(super) fn blend(pixel: &mut [u8; 4], Rgb([red, green, blue]): Rgb, alpha: u8) {
    // Two channels at a time, each in its own half of a word.
    const HALVES: u32 = 0x00ff_00ff;
    let (over, under, alpha) =
        (u32::from_le_bytes([red, green, blue, 255]), u32::from_le_bytes(*pixel), u32::from(alpha));
    let mix = |over: u32, under: u32| {
        let sum = (over & HALVES) * alpha + (under & HALVES) * (255 - alpha) + 0x0080_0080;
        (sum + (sum >> 8 & HALVES)) >> 8 & HALVES
    };
    *pixel = (mix(over, under) | mix(over >> 8, under >> 8) << 8).to_le_bytes();
}

/// Lays a colour over some pixels, by each of `alphas` in turn.
#[inline(always)]
pub(super) fn blend_all(pixels: &mut [[u8; 4]], color: Rgb, alphas: [u8; 4]) {
    let over = [color.0[0], color.0[1], color.0[2], 255];
    if alphas == [u8::MAX; 4] {
        return pixels.fill(over);
    }
    // Written byte by byte, so that the compiler does sixteen at once.
    let shares: [u16; 16] = std::array::from_fn(|index| alphas[index / 4].into());
    let (blocks, rest) = pixels.as_chunks_mut::<4>();
    for block in blocks {
        let bytes = block.as_flattened_mut();
        for index in 0..16 {
            let sum =
                u16::from(over[index % 4]) * shares[index] + u16::from(bytes[index]) * (255 - shares[index]) + 128;
            bytes[index] = ((sum + (sum >> 8)) >> 8) as u8;
        }
    }
    for (pixel, alpha) in rest.iter_mut().zip(alphas) {
        blend(pixel, color, alpha);
    }
}
