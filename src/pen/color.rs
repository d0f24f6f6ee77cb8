//! The ways to give a colour. Each ends as red, green and blue from 0 to 1.

use super::numbers::{bearing, finite};
use super::{PenFault, Quantity};

/// The course's names. Its green and its gray are not those of CSS.
pub const COURSE_COLORS: [(&str, [f64; 3]); 9] = [
    ("red", [1.0, 0.0, 0.0]),
    ("green", [0.0, 1.0, 0.0]),
    ("blue", [0.0, 0.0, 1.0]),
    ("cyan", [0.0, 1.0, 1.0]),
    ("magenta", [1.0, 0.0, 1.0]),
    ("yellow", [1.0, 1.0, 0.0]),
    ("black", [0.0, 0.0, 0.0]),
    ("gray", [0.5, 0.5, 0.5]),
    ("white", [1.0, 1.0, 1.0]),
];

/// The channels, with any rounding noise clamped.
#[inline]
pub fn checked(channels: [f64; 3]) -> Result<[f64; 3], PenFault> {
    if channels.iter().all(|channel| (0.0..=1.0).contains(channel)) {
        return Ok(channels);
    }
    let [red, green, blue] = channels.map(finite);
    match [red?, green?, blue?].map(|channel| Quantity::Channel.check(channel)) {
        [Ok(red), Ok(green), Ok(blue)] => Ok([red, green, blue]),
        _ => Err(PenFault::Channels(channels)),
    }
}

/// Every name, in lower case: the course's, then the rest of CSS.
pub fn names() -> impl Iterator<Item = &'static str> {
    let css = csscolorparser::NAMED_COLORS.keys().map(|name| name.as_str());
    COURSE_COLORS.iter().map(|&(name, _)| name).chain(css.filter(|name| !is_in_course(name)))
}

pub fn is_in_course(name: &str) -> bool {
    COURSE_COLORS.iter().any(|&(known, _)| known == name)
}

/// A name in any letter case.
pub fn by_name(name: &str) -> Option<[f64; 3]> {
    let name = if name.eq_ignore_ascii_case("grey") { "gray" } else { name };
    match COURSE_COLORS.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)) {
        Some(&(_, channels)) => Some(channels),
        None => csscolorparser::NAMED_COLORS.get(name.into()).copied().map(from_bytes),
    }
}

/// `#f80` or `#ff8800`.
pub fn from_hex(text: &str) -> Option<[f64; 3]> {
    let digits = text.strip_prefix('#').filter(|digits| digits.bytes().all(|digit| digit.is_ascii_hexdigit()))?;
    let [_, red, green, blue] = u32::from_str_radix(digits, 16).ok()?.to_be_bytes();
    match digits.len() {
        3 => Some(from_bytes([green, blue >> 4, blue & 15].map(|digit| digit * 17))),
        6 => Some(from_bytes([red, green, blue])),
        _ => None,
    }
}

/// A name, or a hex value.
pub fn from_text(text: &str) -> Option<[f64; 3]> {
    from_hex(text).or_else(|| by_name(text))
}

/// From any hue in degrees.
pub fn from_hsv([hue, saturation, brightness]: [f64; 3]) -> Result<[f64; 3], PenFault> {
    let sector = bearing(finite(hue)?) / 60.0;
    let (saturation, brightness) = (Quantity::Saturation.check(saturation)?, Quantity::Brightness.check(brightness)?);
    Ok([5.0, 3.0, 1.0].map(|offset| {
        let place = if sector + offset < 6.0 { sector + offset } else { sector + offset - 6.0 };
        brightness * (1.0 - saturation * place.min(4.0 - place).clamp(0.0, 1.0))
    }))
}

/// The hue of a grey is 0.
pub fn to_hsv([red, green, blue]: [f64; 3]) -> [f64; 3] {
    let brightness = red.max(green).max(blue);
    let chroma = brightness - red.min(green).min(blue);
    let sector = match brightness {
        _ if chroma == 0.0 => return [0.0, 0.0, brightness],
        _ if brightness == red => (green - blue) / chroma,
        _ if brightness == green => (blue - red) / chroma + 2.0,
        _ => (red - green) / chroma + 4.0,
    };
    [bearing(sector * 60.0), chroma / brightness, brightness]
}

fn from_bytes(bytes: [u8; 3]) -> [f64; 3] {
    bytes.map(|byte| f64::from(byte) / 255.0)
}
