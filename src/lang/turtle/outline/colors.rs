//! Reads a colour that is written out, and writes another in the same form.

use super::TurtleOutline;
use crate::drawing::Rgb;
use crate::pen::{color, show_number};
use crate::runtime::Role;

impl TurtleOutline<'_> {
    /// The colour that starts at token `first`, and the index after it.
    pub(super) fn color_at(&self, first: usize) -> Option<([f64; 3], usize)> {
        let word = self.word(first);
        match self.tokens.get(first)?.role {
            Role::Constant => Some((color::by_name(word)?, first + 1)),
            Role::Text => Some((color::from_hex(word.strip_prefix('"')?.strip_suffix('"')?)?, first + 1)),
            _ if word == "hsv" && self.word(first + 1) == "(" => {
                let (values, close) = self.three_numbers(first + 2).filter(|&(_, close)| self.word(close) == ")")?;
                Some((color::from_hsv(values).ok()?, close + 1))
            }
            _ => self.three_numbers(first),
        }
    }

    fn three_numbers(&self, mut next: usize) -> Option<([f64; 3], usize)> {
        let mut values = [0.0; 3];
        for (position, value) in values.iter_mut().enumerate() {
            next += usize::from(position > 0 && self.word(next) == ",");
            let (literal, after) = self.signed_literal(next).filter(|&(_, after)| !self.continues_value(after))?;
            (*value, next) = (literal.value, after);
        }
        Some((values, next))
    }
}

/// A name stays one if the colour has a name. One of the course's never becomes a form that the course lacks.
pub fn write_like(written: &str, channels: [f64; 3]) -> String {
    let rounded = |value: f64| show_number((value * 1000.0).round() / 1000.0);
    let rgb = Rgb::from_channels(channels);
    if let Some(arguments) = written.strip_prefix("hsv") {
        let [hue, saturation, brightness] = color::to_hsv(channels);
        // A grey has no hue of its own, so the one that was written stays.
        let old_hue = arguments.split(['(', ',']).nth(1).filter(|_| saturation == 0.0);
        let hue = old_hue.map_or_else(|| show_number((hue * 10.0).round() / 10.0), |old| old.trim().to_owned());
        return format!("hsv({hue}, {}, {})", rounded(saturation), rounded(brightness));
    }
    if written.starts_with('"') {
        let [red, green, blue] = rgb.0.map(|byte| byte / 17);
        let is_short = written.len() == "\"#rgb\"".len() && rgb.0.iter().all(|byte| byte % 17 == 0);
        return if is_short { format!("\"#{red:x}{green:x}{blue:x}\"") } else { format!("\"{rgb}\"") };
    }
    if color::by_name(written).is_none() {
        return channels.map(rounded).join(if written.contains(',') { ", " } else { " " });
    }
    let is_plain = color::is_in_course(written);
    let mut names = color::names().filter(|name| !is_plain || color::is_in_course(name));
    match names.find(|name| color::by_name(name).map(Rgb::from_channels) == Some(rgb)) {
        Some(name) => name.to_owned(),
        None if is_plain => channels.map(rounded).join(", "),
        None => format!("\"{rgb}\""),
    }
}
