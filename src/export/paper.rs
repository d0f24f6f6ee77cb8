//! Sheets of paper.

use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;

/// Sides are in tenths of a millimetre.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Paper {
    /// It is turned to suit the frame's shape.
    Named(&'static str, [u32; 2]),
    /// A width and a height, which stay as they are given, since a plotter's bed does not turn.
    Custom([u32; 2]),
}

impl Paper {
    pub const A4: Self = Self::Named("a4", [2100, 2970]);
    pub const LETTER: Self = Self::Named("letter", [2159, 2794]);
    pub const NAMED: [Self; 9] = [
        Self::Named("a0", [8410, 11890]),
        Self::Named("a1", [5940, 8410]),
        Self::Named("a2", [4200, 5940]),
        Self::Named("a3", [2970, 4200]),
        Self::A4,
        Self::Named("a5", [1480, 2100]),
        Self::Named("a6", [1050, 1480]),
        Self::LETTER,
        Self::Named("legal", [2159, 3556]),
    ];

    /// In millimetres. PDF readers take no page over 200 inches.
    pub const SIDES: RangeInclusive<f64> = 10.0..=5080.0;

    /// The one in common use where the user is.
    pub fn of_user() -> Self {
        let variable = |name| std::env::var(name).ok().filter(|value| !value.is_empty());
        variable("PAPERSIZE").and_then(|name| name.parse().ok()).unwrap_or_else(|| {
            let locale = ["LC_ALL", "LC_PAPER", "LANG"].into_iter().find_map(variable).or_else(sys_locale::get_locale);
            Self::of_locale(&locale.unwrap_or_default())
        })
    }

    /// `locale` is such as `fr_CA.UTF-8` or `en-US`.
    fn of_locale(locale: &str) -> Self {
        const USE_LETTER: [&str; 14] =
            ["BZ", "CA", "CL", "CO", "CR", "GT", "MX", "NI", "PA", "PH", "PR", "SV", "US", "VE"];
        let uses_letter = locale.split(['_', '-', '.', '@']).skip(1).any(|part| USE_LETTER.contains(&part));
        if uses_letter { Self::LETTER } else { Self::A4 }
    }

    /// Upright, if it is named.
    pub fn size(self) -> [u32; 2] {
        let (Self::Named(_, size) | Self::Custom(size)) = self;
        size
    }
}

/// `a4` or `190x270mm`
impl FromStr for Paper {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let text = text.trim().to_lowercase().replace(',', ".");
        let custom = |(unit, millimetres): (&str, f64)| {
            let (width, height) = text.strip_suffix(unit)?.split_once(['x', '×'])?;
            let side = |side: &str| {
                let side = side.trim().trim_end_matches(unit).parse::<f64>().ok()? * millimetres;
                Self::SIDES.contains(&side).then(|| (side * 10.0).round() as u32)
            };
            Some(Self::Custom([side(width)?, side(height)?]))
        };
        let named = Self::NAMED.into_iter().find(|paper| paper.to_string() == text);
        named.or_else(|| [("mm", 1.0), ("cm", 10.0), ("in", 25.4)].into_iter().find_map(custom)).ok_or_else(|| {
            let (low, high) = Self::SIDES.into_inner();
            tr!(
                "give a0 to a6, letter, legal, or a size such as 190x270mm with sides from {low} to {high} mm",
                low = low,
                high = high
            )
        })
    }
}

impl fmt::Display for Paper {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Named(name, _) => formatter.write_str(name),
            Self::Custom([width, height]) => {
                write!(formatter, "{}x{}mm", f64::from(width) / 10.0, f64::from(height) / 10.0)
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_are_read_in_any_unit_and_written_so_as_to_read_back() {
        for (text, size) in [("A6", [1050, 1480]), ("190x270,5mm", [1900, 2705]), ("8.5in x 11in", [2159, 2794])] {
            let paper: Paper = text.parse().unwrap();
            assert_eq!((paper.size(), paper.to_string().parse()), (size, Ok(paper)));
        }
        assert!(["a7", "190x270", "0x9mm", "nanxnanmm", "9x9999cm"].iter().all(|text| text.parse::<Paper>().is_err()));
    }

    #[test]
    fn the_country_picks_the_paper_and_not_the_language() {
        let uses_letter = ["fr_CA.UTF-8", "en-US", "fr_FR.UTF-8", "ca_ES", "en_GB", "C"]
            .map(|locale| Paper::of_locale(locale) == Paper::LETTER);
        assert_eq!(uses_letter, [true, true, false, false, false, false]);
    }
}
